//! Keeps a terminal that takes a character at a time in step with the line that a host is printing.
//!
//! The host's output goes into a [`Line`], as a file's does, and the terminal is sent only what changes there. So an
//! overstrike costs no time, and cannot spoil its letter. Once the user has typed in a line, or the host has moved about
//! the screen, a line editor is at work: then the codes pass as they are, until a new line begins.

use crate::catalogue::Teletype;
use crate::catalogue::text::{BACKSPACE, ERASE, Line, NEW_ROW};
use std::collections::VecDeque;
use std::iter::repeat_n;

const BEL: u8 = 0x07;

pub(super) struct Typist {
    teletype: Teletype,
    columns: usize,
    rows: usize,
    /// Whether a line feed with no carriage return leaves the cursor in its column.
    keeps_column: bool,
    /// `None` while the codes pass as they are.
    line: Option<Line>,
    /// What the terminal has of that line, and where its cursor is in it.
    shown: Vec<u8>,
    cursor: usize,
    /// How many of the rows to come may hold text, since the host has gone up the screen.
    revisited: usize,
    last_code: u8,
    out: Vec<u8>,
}

impl Typist {
    pub fn new(teletype: Teletype, (columns, rows): (usize, usize), keeps_column: bool) -> Self {
        let (line, shown, out) = (Some(Line::of_a_host(columns)), Vec::new(), Vec::new());
        Self { teletype, columns, rows, keeps_column, line, shown, cursor: 0, revisited: 0, last_code: 0, out }
    }

    pub fn is_editing(&self) -> bool {
        self.line.is_none()
    }

    /// Takes codes from a filter, and gives those for the driver. `is_idle` says that the host has no more for now.
    pub fn follow(&mut self, codes: &[u8], is_idle: bool) -> Vec<u8> {
        codes.iter().for_each(|&code| self.take(code));
        self.catch_up(is_idle);
        std::mem::take(&mut self.out)
    }

    /// Lets the codes pass as they are, for the rest of this line.
    pub fn begin_editing(&mut self) {
        self.catch_up(true);
        self.line = None;
    }

    /// The screen has another size, or has been cleared.
    pub fn reformat(&mut self, teletype: Teletype, size: (usize, usize)) {
        self.catch_up(true);
        *self = Self { out: std::mem::take(&mut self.out), ..Self::new(teletype, size, self.keeps_column) };
    }

    fn take(&mut self, code: u8) {
        let follows_return = std::mem::replace(&mut self.last_code, code) == b'\r';
        if code < b' ' && !matches!(code, BEL | BACKSPACE | b'\t' | b'\n' | b'\r' | NEW_ROW) {
            self.begin_editing();
        }
        let Some(line) = &mut self.line else { return self.pass(code, follows_return) };
        if code == BEL {
            self.catch_up(false);
            return self.out.push(code);
        }
        let (column, mut ended) = (line.column, VecDeque::new());
        line.put(code, &mut ended);
        if code == b'\n' && self.keeps_column {
            line.column = column % self.columns;
        }
        for text in ended {
            self.show(text.as_bytes());
            if self.cursor < self.last_row() {
                self.print_to(self.shown.len(), &[]);
            }
            self.new_line();
        }
    }

    fn pass(&mut self, code: u8, follows_return: bool) {
        let (up, home) = self.teletype.cursor.map(|cursor| (cursor.up, cursor.home)).unzip();
        let returns = code == NEW_ROW || code == b'\n' && !follows_return && !self.keeps_column;
        self.out.extend(returns.then_some(b'\r').into_iter().chain([if code == NEW_ROW { b'\n' } else { code }]));
        let row_is_empty = match code {
            b'\n' | NEW_ROW => {
                self.revisited = self.revisited.saturating_sub(1);
                returns || follows_return
            }
            _ => {
                self.revisited += usize::from(Some(code) == up) + usize::from(Some(code) == home) * self.rows;
                self.revisited = self.revisited.min(self.rows);
                code == ERASE && follows_return
            }
        };
        if row_is_empty && self.revisited == 0 {
            (self.line, self.shown, self.cursor) = (Some(Line::of_a_host(self.columns)), Vec::new(), 0);
        }
    }

    fn catch_up(&mut self, is_idle: bool) {
        let Some(line) = self.line.as_ref().filter(|line| is_idle || !line.is_undecided()) else { return };
        let (text, column) = (line.text(), line.column);
        // Letters may yet be struck on the underscores at the end.
        let certain = if is_idle { text.len() } else { text.trim_end_matches(['_', ' ']).len().max(self.shown.len()) };
        self.show(&text.as_bytes()[..certain.min(text.len())]);
        if is_idle && column >= self.last_row() {
            self.go_to(column);
        }
    }

    /// Where the last row of the line begins.
    fn last_row(&self) -> usize {
        self.shown.len().saturating_sub(usize::from(!self.teletype.ends_full_rows())) / self.columns * self.columns
    }

    fn show(&mut self, text: &[u8]) {
        let at = |line: &[u8], column: usize| line.get(column).copied().unwrap_or(b' ');
        let mut changes = (0..text.len().max(self.shown.len())).filter(|&x| at(text, x) != at(&self.shown, x));
        let Some(first) = changes.next() else { return };
        let end = changes.next_back().unwrap_or(first) + 1;
        if first < self.last_row() && self.teletype.cursor.is_none() {
            // That row is out of reach, so the line is printed again.
            self.new_line();
            return self.print_to(text.len(), text);
        }
        self.go_to(first);
        let covering: Vec<u8> = (0..end).map(|column| at(text, column)).collect();
        self.print_to(end, &covering);
    }

    fn go_to(&mut self, column: usize) {
        if column < self.cursor.div_ceil(2) && self.last_row() == 0 {
            self.out.push(b'\r');
            self.cursor = 0;
        }
        self.out.extend(repeat_n(BACKSPACE, self.cursor.saturating_sub(column)));
        self.cursor = self.cursor.min(column);
        self.print_to(column, &[]);
    }

    /// Prints `text` from the cursor up to `end`, and beyond `text` whatever is there already.
    fn print_to(&mut self, end: usize, text: &[u8]) {
        self.shown.resize(self.shown.len().max(end), b' ');
        for column in self.cursor..end {
            self.shown[column] = text.get(column).copied().unwrap_or(self.shown[column]);
            self.out.push(self.shown[column]);
        }
        self.cursor = self.cursor.max(end);
    }

    fn new_line(&mut self) {
        let has_returned = self.cursor == 0 && !self.shown.is_empty();
        self.out.extend(&b"\r\n"[usize::from(has_returned)..]);
        (self.shown, self.cursor) = (Vec::new(), 0);
    }
}
