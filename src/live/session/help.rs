//! What a session tells a newcomer, and its own keys.

use super::{Chord, Request};
use crate::catalogue::Entry;
use crate::front::Setup;
use crate::live::line::{Link, Manner};
use itertools::Itertools;

/// The letters that work the session, wherever it is shown.
const COMMANDS: [(char, &str, Request); 9] = [
    ('I', "interrupt the program", Request::Interrupt),
    ('G', "pause, or go on", Request::Pause),
    ('N', "step to the next field", Request::StepField),
    ('J', "step to the next scan line", Request::StepLine),
    ('T', "turn to the next channel", Request::NextChannel),
    ('S', "screenshot", Request::Screenshot),
    ('W', "waveform of the next field", Request::Waveform),
    ('B', "bell off, or on", Request::Bell),
    ('R', "reset button", Request::Reset),
];

pub fn command(letter: char) -> Option<Request> {
    COMMANDS.into_iter().find(|&(known, ..)| known == letter.to_ascii_uppercase()).map(|(.., request)| request)
}

/// The PC's key for one of the terminal's: `End`.
pub fn pc_key(entry: &Entry, name: &str) -> String {
    let pc = entry.keys.iter().find(|key| key.name == name).map_or(name, |key| key.pc);
    pc[..1].to_owned() + &pc[1..].to_lowercase()
}

/// `To enter a line: End, then F1.`
pub fn how_to_enter(setup: &Setup) -> String {
    let keys = setup.model.operator.enter.iter().map(|name| pc_key(setup.entry, name)).join(", then ");
    format!("To enter a line: {keys}.")
}

/// How to enter a line, and what one can hold.
pub(crate) fn introduction(setup: &Setup, link: &Link) -> String {
    let operator = &setup.model.operator;
    let mut text = how_to_enter(setup);
    text.extend(operator.longest_line.map(|longest| format!(" It can have {longest} characters.")));
    let untypable = (b' '..=b'~').filter(|&character| operator.arrives_as(character).is_none()).map(char::from);
    let other_case = if link.folds_case() { "capitals" } else { "small letters" };
    let lacks = [
        (operator.capitals_only && !link.terms.capitals).then(|| other_case.into()),
        Some(untypable.collect::<String>()),
    ];
    let lacks = lacks.into_iter().flatten().filter(|lack| !lack.is_empty()).join(" or ");
    match link.terms.manner {
        Manner::Plain if !lacks.is_empty() => text + &format!(" For the host to get {lacks}, add --backslash."),
        Manner::Backslash => text + r" Type \A for A, \\ for \, and \' \( \! \) \= \, \- for ` { | } ~ ^ _.",
        _ => text,
    }
}

/// Whether a chord is one of the terminal's keys, by its name.
pub fn is_key(entry: &Entry, chord: &Chord, name: &str) -> bool {
    entry.keys.iter().any(|key| key.name == name && Chord::named(key.pc).is_some_and(|known| known.key == chord.key))
}

/// What to say of a key that is pressed while the keyboard is locked, if it is ignored.
pub fn ignored(setup: &Setup, chord: &Chord) -> Option<String> {
    let free_keys = setup.model.host.keyboard_lock()?.free_keys;
    let key =
        chord.character.filter(u8::is_ascii_graphic).map_or("a key".into(), |it| format!("the key {}", char::from(it)));
    let way_out = pc_key(setup.entry, free_keys.first()?);
    (!free_keys.iter().any(|name| is_key(setup.entry, chord, name)))
        .then(|| format!("The keyboard ignored {key}: it is locked until the host answers, or you press {way_out}."))
}

/// A line for each of the terminal's own keys.
pub fn terminal_keys(entry: &Entry) -> impl Iterator<Item = String> {
    entry.keys.iter().unique_by(|key| key.pc).map(|key| format!("{:10} {:14} {}", key.pc, key.name, key.help))
}

/// The lines that list the terminal's keys, and after `prefix` the session's letters and those of `own`.
pub fn key_list(entry: &Entry, prefix: &str, own: &[(char, &str)]) -> Vec<String> {
    let commands = COMMANDS.iter().map(|(letter, what, _)| (*letter, *what)).chain(own.iter().copied());
    let commands: Vec<String> = commands.map(|(letter, what)| format!("  {letter}  {what:30}")).collect();
    let commands = commands.chunks(2).map(|pair| pair.concat().trim_end().to_owned());
    [format!("{prefix}:")].into_iter().chain(commands).chain([String::new()]).chain(terminal_keys(entry)).collect()
}

/// Breaks text at its line ends, and between words so that its rows fit.
pub fn fold(text: &str, columns: usize) -> Vec<String> {
    let mut rows = Vec::new();
    for line in text.lines() {
        let mut row = String::new();
        for word in line.split_inclusive(' ') {
            if !row.is_empty() && row.len() + word.trim_end().len() > columns {
                rows.push(std::mem::take(&mut row));
            }
            row += word;
        }
        rows.push(row);
    }
    rows
}

/// What to say of a key that is not on a PS/2 keyboard with the US layout.
pub fn not_ascii(text: &str) -> Request {
    let codes = text.chars().map(|character| format!("U+{:04X}", u32::from(character))).join(" ");
    Request::Notice(format!("No terminal has a key for {codes}."))
}
