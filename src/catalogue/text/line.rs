//! One line, as a printer would have it: a place can be struck more than once, and what shows is its letter.

use super::TAB_STOP;
use super::filter::{BACKSPACE, ERASE, NEW_ROW};
use itertools::{EitherOrBoth, Itertools};
use std::collections::VecDeque;

/// A line with no end is cut after so many rows.
const MOST_ROWS: usize = 64;

#[derive(Clone, Copy, Default)]
struct Place {
    /// Any printing character but the underscore, if one has been struck here.
    letter: Option<u8>,
    underscore: bool,
}

impl Place {
    fn mark(self) -> Option<u8> {
        self.letter.filter(|&letter| letter != b' ')
    }

    fn is_marked(self) -> bool {
        self.underscore || self.mark().is_some()
    }
}

pub(crate) struct Line {
    /// What was there before the last carriage return, and what has been printed since.
    under: Vec<Place>,
    pass: Vec<Place>,
    pub column: usize,
    longest: usize,
    /// Whether a pass that would wipe out text gets a row of its own.
    keeps_all: bool,
    /// How many characters have been replaced after a backspace.
    pub(super) printed_over: usize,
}

impl Line {
    /// A program may write a line again, as for a count that goes up, and then the last version stands.
    pub fn of_a_host(columns: usize) -> Self {
        let longest = columns.saturating_mul(MOST_ROWS);
        Self { under: Vec::new(), pass: Vec::new(), column: 0, longest, keeps_all: false, printed_over: 0 }
    }

    /// Nobody sees the earlier versions of a file's line unless they are all kept.
    pub(super) fn of_a_file(columns: usize) -> Self {
        Self { keeps_all: true, ..Self::of_a_host(columns) }
    }

    pub fn is_empty(&self) -> bool {
        self.under.is_empty() && self.pass.is_empty()
    }

    /// Takes a code from a [`Filter`](super::Filter), and adds to `ended` any lines that it ends.
    pub fn put(&mut self, code: u8, ended: &mut VecDeque<String>) {
        match code {
            b' '..=b'~' => {
                if self.column >= self.longest {
                    self.put(b'\n', ended);
                }
                self.strike(code);
            }
            NEW_ROW if self.is_empty() => self.column = 0,
            b'\n' | NEW_ROW => {
                self.end_pass(ended);
                ended.push_back(trimmed(&std::mem::take(&mut self.under)));
                self.column = 0;
            }
            b'\r' => {
                self.end_pass(ended);
                self.column = 0;
            }
            b'\t' => self.column = (self.column + 1).next_multiple_of(TAB_STOP).min(self.longest),
            BACKSPACE => self.column = self.column.saturating_sub(1),
            ERASE if !self.keeps_all => {
                self.under.truncate(self.column);
                self.pass.truncate(self.column);
            }
            _ => {}
        }
    }

    /// Whether spaces are passing over text, which the next character will show to be stepped over or erased.
    pub fn is_undecided(&self) -> bool {
        !self.under.is_empty() && self.pass.last().is_some_and(|place| !place.is_marked())
    }

    /// The line as it stands, with no spaces at its end.
    pub fn text(&self) -> String {
        trimmed(&self.merged().0)
    }

    fn strike(&mut self, character: u8) {
        if self.pass.len() <= self.column {
            self.pass.resize(self.column + 1, Place::default());
        }
        let place = &mut self.pass[self.column];
        if character == b'_' {
            place.underscore = true;
        } else {
            self.printed_over += usize::from(place.mark().is_some_and(|old| old != character));
            *place = Place { letter: Some(character), underscore: place.underscore && character != b' ' };
        }
        self.column += 1;
    }

    fn end_pass(&mut self, ended: &mut VecDeque<String>) {
        if self.under.is_empty() {
            self.under = std::mem::take(&mut self.pass);
        } else if !self.pass.is_empty() {
            let ((merged, wipes), pass) = (self.merged(), std::mem::take(&mut self.pass));
            if wipes && self.keeps_all {
                ended.push_back(trimmed(&std::mem::replace(&mut self.under, pass)));
            } else {
                self.under = merged;
            }
        }
    }

    /// The pass on top of what was there, and whether that wipes any of it out.
    ///
    /// A pass that underlines, or strikes letters again, only steps over the rest with its spaces. One that changes a
    /// letter is a new version of the line, and its spaces erase; so do those at the end of one that underlines nothing.
    fn merged(&self) -> (Vec<Place>, bool) {
        let differs = |(old, new): (&Place, &Place)| old.mark().zip(new.mark()).is_some_and(|(old, new)| old != new);
        let replaces_from = if self.under.iter().zip(&self.pass).any(differs) {
            0
        } else if self.pass.iter().any(|place| place.underscore) {
            usize::MAX
        } else {
            self.pass.iter().rposition(|place| place.is_marked()).map_or(0, |last| last + 1)
        };
        let mut wipes = false;
        let merge = |(column, places): (usize, EitherOrBoth<&Place>)| {
            let (old, new) = places.map_any(Clone::clone, Clone::clone).or_default();
            if column >= replaces_from && (new.letter.is_some() || new.underscore) {
                wipes |= old.is_marked();
                return new;
            }
            Place { letter: new.mark().or(old.letter).or(new.letter), underscore: old.underscore || new.underscore }
        };
        let merged = self.under.iter().zip_longest(&self.pass).enumerate().map(merge).collect();
        (merged, wipes)
    }
}

/// An underscore shows unless it is under a letter, or under a space among underlined letters.
fn trimmed(places: &[Place]) -> String {
    let mut text = String::with_capacity(places.len());
    for run in places.chunk_by(|a, b| a.underscore == b.underscore) {
        let is_underlining = run.iter().any(|place| place.mark().is_some());
        let blank = if run[0].underscore { b'_' } else { b' ' };
        text.extend(run.iter().map(|place| char::from(place.letter.filter(|_| is_underlining).unwrap_or(blank))));
    }
    text.truncate(text.trim_end().len());
    text
}
