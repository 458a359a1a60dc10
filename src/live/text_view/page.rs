//! Lays out the screen's text, with the lamps and a notice under it, and draws the rows that have changed.

use crate::catalogue::operator::Phosphor;
use crate::front::Setup;
use crate::live::session::{Face, View, help};
use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::queue;
use crossterm::style::{Attribute, Color, Print, SetAttribute, SetForegroundColor};
use crossterm::terminal::{Clear, ClearType};
use itertools::Itertools;

const OWN_KEYS: [(char, &str); 2] = [('H', "this list"), ('Q', "quit")];

/// A row's text, and whether it is the strip's and not the screen's.
type Row = (String, bool);

pub(super) struct Page {
    /// Whether the last key was the prefix.
    pub awaits_letter: bool,
    colour: Color,
    hint: String,
    keys: Vec<String>,
    /// Which page of the list of keys is shown, and whether there is another.
    key_page: Option<usize>,
    has_more_keys: bool,
    /// The last picture to have been read, its text, and where its cursor was last seen.
    face: Option<Face>,
    text: Vec<String>,
    cursor: Option<(usize, usize)>,
    /// The first row of the screen to be shown, where there is no room for all.
    top: usize,
    drawn: (Vec<Row>, Option<(usize, usize)>),
    rings: u64,
}

/// Moves the start of a span no further than it must to hold `at`, within `whole`.
fn follow(start: usize, length: usize, at: usize, whole: usize) -> usize {
    start.clamp((at + 1).saturating_sub(length.max(1)), at).min(whole.saturating_sub(length))
}

impl Page {
    pub fn new(setup: &Setup, phosphor: Phosphor) -> Self {
        Self {
            awaits_letter: false,
            colour: match phosphor {
                // The user's own colour can be read on a light background too.
                Phosphor::White => Color::Reset,
                Phosphor::Green => Color::DarkGreen,
                Phosphor::Amber => Color::DarkYellow,
            },
            hint: help::how_to_enter(setup) + " Ctrl+] then H lists the keys, and Q quits.",
            keys: help::key_list(setup.entry, "Ctrl+] and then", &OWN_KEYS),
            key_page: None,
            has_more_keys: false,
            face: None,
            text: Vec::new(),
            cursor: None,
            top: 0,
            drawn: (Vec::new(), None),
            rings: 0,
        }
    }

    pub fn shows_keys(&self) -> bool {
        self.key_page.is_some()
    }

    /// Opens the list of keys, turns its page, or closes it.
    pub fn turn_keys(&mut self) {
        self.key_page = self.key_page.map_or(Some(0), |page| self.has_more_keys.then_some(page + 1));
    }

    /// Has everything drawn again.
    pub fn forget(&mut self) {
        self.drawn.0.clear();
    }

    fn read(&mut self, view: &View) {
        if let Some(face) = &view.face
            && !self.face.as_ref().is_some_and(|last| face.reads_as(last))
        {
            (self.text, self.cursor, self.face) = (face.text(), face.cursor().or(self.cursor), Some(face.clone()));
        }
    }

    /// The rows under the screen. The lamps and the switches are there only if they hide none of it.
    fn strip(&self, view: &View, (width, height): (usize, usize)) -> Vec<String> {
        // Its name was printed too, but on the screen that this one hides.
        let hint = view.device.iter().map(|device| format!("The host's pty is {device}.\n")).join("") + &self.hint;
        let notice = match &view.notice[..] {
            _ if self.awaits_letter => "Now a letter: I interrupts, G pauses, H lists the rest, Q quits.",
            _ if self.shows_keys() => "Press any key to go on.",
            "" => &hint,
            notice => notice,
        };
        // The heartbeat would keep a slow connection busy for nothing.
        let lamps = view.lamps.iter().filter(|(name, _)| name != "HEARTBEAT");
        let lamps = lamps.map(|(name, lit)| format!("({}) {name}", if *lit { '*' } else { '-' })).join("  ");
        let (notice, mut rows) = (help::fold(notice, width), help::fold(&lamps, width));
        rows.extend(help::fold(&view.switches.join("  "), width));
        rows.truncate(height.saturating_sub(self.text.len() + notice.len()));
        [rows, notice].concat()
    }

    /// Every row of the user's terminal, and where its cursor goes.
    fn lay_out(&mut self, view: &View, (width, height): (usize, usize)) -> (Vec<Row>, Option<(usize, usize)>) {
        let strip = self.strip(view, (width, height));
        let room = height.saturating_sub(strip.len());
        let (mut rows, cursor): (Vec<String>, _) = if let Some(page) = self.key_page {
            self.has_more_keys = self.keys.len() > (page + 1) * room.max(1);
            (self.keys.iter().skip(page * room).take(room).cloned().collect(), None)
        } else {
            let (column, row) =
                self.cursor.unwrap_or((0, self.text.iter().rposition(|row| !row.is_empty()).unwrap_or(0)));
            let left = follow(0, width, column, usize::MAX);
            self.top = follow(self.top, room, row, self.text.len());
            let rows = self.text.iter().skip(self.top).take(room).map(|row| row.chars().skip(left).collect());
            (rows.collect(), self.cursor.map(|_| (column - left, row - self.top)))
        };
        rows.resize(if self.shows_keys() { room } else { room.min(self.text.len()) }, String::new());
        let rows = rows.into_iter().map(|row| (row, false)).chain(strip.into_iter().map(|row| (row, true)));
        let rows = rows.pad_using(height, |_| (String::new(), false)).take(height);
        let fit = |text: String| text.chars().filter(|character| !character.is_control()).take(width).collect();
        (rows.map(|(text, is_strip)| (fit(text), is_strip)).collect(), cursor)
    }

    /// The bytes that bring a terminal of this size up to date.
    pub fn draw(&mut self, view: &View, (width, height): (u16, u16)) -> std::io::Result<Vec<u8>> {
        self.read(view);
        // A serial console may not know its size.
        let size = if width == 0 || height == 0 { (80, 24) } else { (width.into(), height.into()) };
        let (wanted, mut bytes) = (self.lay_out(view, size), Vec::new());
        bytes.extend((std::mem::replace(&mut self.rings, view.rings) != view.rings).then_some(0x07));
        if wanted == self.drawn {
            return Ok(bytes);
        }
        queue!(bytes, Hide)?;
        for (number, row) in wanted.0.iter().enumerate().filter(|&(number, row)| self.drawn.0.get(number) != Some(row))
        {
            queue!(bytes, MoveTo(0, number as u16), Clear(ClearType::CurrentLine))?;
            match row {
                (text, true) => queue!(bytes, SetAttribute(Attribute::Reverse), Print(text))?,
                (text, false) => queue!(bytes, SetForegroundColor(self.colour), Print(text))?,
            }
            queue!(bytes, SetAttribute(Attribute::Reset))?;
        }
        if let Some((column, row)) = wanted.1 {
            queue!(bytes, MoveTo(column as u16, row as u16), Show)?;
        }
        self.drawn = wanted;
        Ok(bytes)
    }
}
