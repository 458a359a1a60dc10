//! The rules by which any text is made fit for a terminal of the period, whether it comes from a file or from a host.
//!
//! A [`Filter`] leaves ASCII, and a [`Line`] works out what its overstrikes leave. Whatever either changes is counted
//! in [`Losses`]. None of them holds more than a line.

mod escapes;
mod filter;
mod line;
mod losses;
mod nearest;
#[cfg(test)]
mod tests;

#[cfg(feature = "cli")]
pub(crate) use filter::{BACKSPACE, ERASE};
pub(crate) use filter::{Filter, NEW_ROW};
pub(crate) use line::Line;
pub(crate) use losses::Losses;

use std::collections::VecDeque;
use std::iter::{from_fn, repeat_n};
use std::str::Chars;

pub(crate) const TAB_STOP: usize = 8;

/// Lines of printing ASCII, made as they are asked for.
pub(crate) type Lines<'a> = Box<dyn Iterator<Item = String> + 'a>;

/// The lines of a text of our own, which loses nothing.
pub(crate) fn lines(text: &str) -> Lines<'_> {
    Box::new(Reader::new(text, usize::MAX, std::convert::identity))
}

/// Gives the lines of a whole text.
pub(crate) struct Reader<'a> {
    rest: Chars<'a>,
    /// A text with no line feed in it ends its lines with carriage returns alone.
    returns_end_lines: bool,
    printable: fn(u8) -> u8,
    filter: Filter,
    codes: Vec<u8>,
    line: Line,
    ready: VecDeque<String>,
}

impl<'a> Reader<'a> {
    /// For a screen of so many `columns`, whose nearest character to each is `printable`.
    pub fn new(text: &'a str, columns: usize, printable: fn(u8) -> u8) -> Self {
        Self {
            rest: text.chars(),
            returns_end_lines: !text.contains('\n'),
            printable,
            filter: Filter::default(),
            codes: Vec::new(),
            line: Line::of_a_file(columns),
            ready: VecDeque::new(),
        }
    }

    /// What the lines so far have lost.
    pub fn losses(&self) -> Losses {
        Losses { printed_over: self.line.printed_over, ..self.filter.losses.clone() }
    }
}

impl Iterator for Reader<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        while self.ready.is_empty() {
            let next = self.rest.next();
            match next {
                Some('\r') if self.returns_end_lines => self.filter.push('\n', &mut self.codes),
                Some(character) => self.filter.push(character, &mut self.codes),
                None => {
                    self.filter.flush(&mut self.codes);
                    self.codes.push(NEW_ROW);
                }
            }
            for &code in &self.codes {
                self.line.put(code, &mut self.ready);
            }
            self.codes.clear();
            if next.is_none() {
                break;
            }
        }
        let line = self.ready.pop_front()?;
        self.filter.losses.note_shown(line.as_bytes(), self.printable);
        Some(line)
    }
}

/// The rows that show one line, cut at the screen's width.
pub(crate) fn cut(line: &str, columns: usize) -> impl Iterator<Item = String> {
    (0..line.len().max(1)).step_by(columns).map(move |start| line[start..line.len().min(start + columns)].into())
}

/// The rows that show some lines, on a screen whose nearest character to each is `printable`.
pub(crate) fn rows(lines: Lines, columns: usize, printable: fn(u8) -> u8) -> impl Iterator<Item = Vec<u8>> {
    lines.flat_map(move |line| cut(&line, columns).map(|row| row.bytes().map(printable).collect()).collect::<Vec<_>>())
}

/// Rows in pages of `length`. Empty rows at the end get no page of their own, which would only wipe the last.
pub(crate) fn pages(mut rows: impl Iterator<Item = Vec<u8>>, length: usize) -> impl Iterator<Item = Vec<Vec<u8>>> {
    let mut is_first = true;
    let next_with_text = move || {
        for empty_pages in 0.. {
            let page: Vec<Vec<u8>> = rows.by_ref().take(length).collect();
            if page.is_empty() {
                break;
            }
            if std::mem::take(&mut is_first) || page.iter().any(|row| !row.is_empty()) {
                return Some(repeat_n(vec![Vec::new(); length], empty_pages).chain([page]));
            }
        }
        None
    };
    from_fn(next_with_text).flatten()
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
