//! Makes any text fit for a terminal of the period: printing ASCII, in lines that fit the screen.

use super::escapes::{Escapes, Piece};

pub(crate) const TAB_STOP: usize = 8;

/// Lines of printing ASCII, and how many characters had no equivalent.
pub(crate) struct PlainText {
    pub lines: Vec<String>,
    pub dropped: usize,
}

impl PlainText {
    /// What to tell the user of the characters that were left out, if any were.
    pub fn warning(&self) -> Option<String> {
        (self.dropped > 0).then(|| format!("{} of the text's characters had no equivalent on the screen", self.dropped))
    }
}

/// The printing ASCII that stands for a character, if it has an equivalent.
pub(crate) fn nearest_ascii(character: char) -> Option<impl Iterator<Item = u8>> {
    let ascii = deunicode::deunicode_char(character)?;
    (ascii != "[?]" && character != char::REPLACEMENT_CHARACTER)
        .then(|| ascii.bytes().filter(|byte| !byte.is_ascii_control()))
}

/// Expands tabs and gives other characters their nearest ASCII. Control characters are left out, so that none can act
/// as protocol, and so are ANSI colour codes; anything else with no equivalent becomes `?`.
pub(crate) fn plain(text: &str) -> PlainText {
    let mut dropped = 0;
    let line = |source: &str| {
        let mut line = String::new();
        for character in without_colour(source).chars() {
            match nearest_ascii(character) {
                _ if character == '\t' => line.extend(std::iter::repeat_n(' ', TAB_STOP - line.len() % TAB_STOP)),
                _ if character.is_control() => dropped += 1,
                Some(ascii) => line.extend(ascii.map(char::from)),
                None => {
                    line.push('?');
                    dropped += 1;
                }
            }
        }
        line.trim_end().into()
    };
    let lines = text.lines().map(line).collect();
    PlainText { lines, dropped }
}

/// A line with each colour code cut down to its ESC, which then counts as one character left out.
fn without_colour(line: &str) -> String {
    let mut escapes = Escapes::default();
    let pieces = escapes.split(line).into_iter().chain(escapes.break_off());
    let text = |piece: Piece| match piece {
        Piece::Character(character) => character.into(),
        Piece::Colour => "\x1B".into(),
        Piece::Sequence(text) => text,
    };
    pieces.map(text).collect()
}

/// Cuts ASCII lines at the screen's width.
pub(crate) fn wrap(lines: &[String], columns: usize) -> Vec<String> {
    let pieces = |line: &String| -> Vec<String> {
        (0..line.len().max(1))
            .step_by(columns)
            .map(|start| line[start..line.len().min(start + columns)].into())
            .collect()
    };
    lines.iter().flat_map(pieces).collect()
}

/// The nearest character in columns 2 to 5 of the code chart.
pub(crate) fn upper_case(character: u8) -> u8 {
    match character {
        b'`' => b'\'',
        b'{' => b'(',
        b'}' => b')',
        b'|' => b'!',
        b'~' => b'-',
        _ => character.to_ascii_uppercase(),
    }
}
