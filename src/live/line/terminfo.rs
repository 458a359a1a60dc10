//! A terminal's terminfo entry, compiled here so that `tic` is not needed. The format is that of term(5).

use crate::catalogue::Teletype;
use crate::front::Setup;
use anyhow::{Context, Result};
use std::fs;
use std::path::Path;

const MAGIC: i16 = 0o432;
const ABSENT: i16 = -1;

/// The places of the capabilities among the strings, from `<term.h>`.
const BEL: usize = 1;
const CR: usize = 2;
const CLEAR: usize = 5;
const EL: usize = 6;
const CUD1: usize = 11;
const HOME: usize = 12;
const CUB1: usize = 14;
const CUF1: usize = 17;
const CUU1: usize = 19;
const KBS: usize = 55;
const PAD: usize = 104;
const IND: usize = 129;

/// Writes the entry where `TERMINFO=folder` finds it. Returns false if the terminal can have none.
pub(super) fn install(setup: &Setup, is_raw: bool, folder: &Path) -> Result<bool> {
    let Some(teletype) = setup.model.programs.teletype() else { return Ok(false) };
    let (name, grid) = (setup.entry.name, &setup.model.screen.cells);
    // No terminal can erase to the end of its row, but the driver can, and pagers and line editors need it.
    let strings = strings(&teletype, grid.rows).into_iter().chain((!is_raw).then(|| (EL, "\x1B[K".into()))).collect();
    let entry = compile(&format!("{name}|{}", setup.entry.title), &teletype, strings, (grid.columns, grid.rows));
    // Where file names ignore case, as on macOS, the folder is the initial in hex.
    for initial in [name[..1].into(), format!("{:02x}", name.as_bytes()[0])] {
        let folder = folder.join(initial);
        fs::create_dir(&folder).and_then(|()| fs::write(folder.join(name), &entry)).context("cannot write terminfo")?;
    }
    Ok(true)
}

fn strings(teletype: &Teletype, rows: usize) -> Vec<(usize, String)> {
    let text = |code: u8| char::from(code).to_string();
    let delay = match teletype.line_time.as_micros().div_ceil(1000) {
        0 => String::new(),
        milliseconds => format!("$<{milliseconds}>"),
    };
    // Padding that returns the carriage can only follow a carriage return.
    let (cr, line_feed) =
        if teletype.pad == b'\r' { (format!("\r{delay}"), "\n".into()) } else { ("\r".into(), format!("\n{delay}")) };
    let mut strings = vec![(CUB1, text(teletype.left)), (KBS, "\x08".into())];
    strings.extend(teletype.bell.then(|| (BEL, "\x07".into())));
    strings.extend((teletype.pad != 0).then(|| (PAD, text(teletype.pad))));
    match teletype.cursor {
        // The carriage return keeps an ESC from being taken for the start of an ANSI sequence.
        Some(cursor) => {
            strings.extend([(HOME, text(cursor.home) + "\r"), (CUF1, text(cursor.right)), (CUU1, text(cursor.up))]);
        }
        None => strings.extend([(CLEAR, cr.clone() + &line_feed.repeat(rows)), (IND, line_feed.clone())]),
    }
    strings.extend([(CR, cr), (CUD1, line_feed)]);
    strings
}

fn compile(
    names: &str,
    teletype: &Teletype,
    strings: Vec<(usize, String)>,
    (columns, rows): (usize, usize),
) -> Vec<u8> {
    let (mut offsets, mut table) = (vec![ABSENT; IND + 1], Vec::new());
    for (place, string) in strings {
        offsets[place] = table.len() as i16;
        table.extend(string.bytes().chain([0]));
    }
    // `bw`, `am`, `xsb`, `xhp` and `xenl`; then `cols`, `it` and `lines`.
    let wraps = u8::from(teletype.ends_full_rows());
    let (flags, numbers) = ([0, wraps, 0, 0, wraps], [columns as i16, ABSENT, rows as i16]);
    let sizes = [names.len() + 1, flags.len(), numbers.len(), offsets.len(), table.len()].map(|size| size as i16);
    let mut entry: Vec<u8> = [MAGIC].iter().chain(&sizes).flat_map(|word| word.to_le_bytes()).collect();
    entry.extend(names.bytes().chain([0]).chain(flags));
    entry.resize(entry.len().next_multiple_of(2), 0);
    entry.extend(numbers.iter().chain(&offsets).flat_map(|word| word.to_le_bytes()).chain(table));
    entry
}
