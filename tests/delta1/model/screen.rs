//! The screen, the cursor, the stored address and the modes (sections 3 and 5).

use crate::codes::*;
use std::iter::successors;

/// A position and a line.
pub type Place = (usize, usize);
const ORIGIN: Place = (0, 0);
const CHARACTERS: Place = (40, 24);
/// What the address counters can hold. Graphic mode uses it all, and otherwise the rest is imaginary (5.5.2).
const ADDRESSES: Place = (64, 32);

#[derive(Clone, Copy, PartialEq)]
struct Cell {
    /// As it is transmitted.
    character: u8,
    blink: bool,
    fixed: bool,
}

#[derive(Clone, PartialEq)]
pub struct Screen {
    /// Whether a set of 96 characters is fitted (1.0 A).
    pub lower_case: bool,
    size: Place,
    cells: Vec<Cell>,
    pub cursor: Place,
    pub format: bool,
    pub conversation: bool,
    pub display_on: bool,
    /// The register of 3.1.
    stored: Place,
    /// The end of message symbol that was entered last (6.2.2).
    latest: Place,
}

impl Screen {
    pub fn new(lower_case: bool) -> Self {
        let (format, conversation, display_on) = (false, false, true);
        let (size, cells, [cursor, stored, latest]) = (CHARACTERS, Vec::new(), [ORIGIN; 3]);
        let mut screen = Self { lower_case, size, cells, cursor, format, conversation, display_on, stored, latest };
        screen.blank_out(CHARACTERS);
        screen
    }

    pub fn graphic(&self) -> bool {
        self.size == ADDRESSES
    }

    fn blank(&self) -> Cell {
        Cell { character: if self.graphic() { b'@' } else { b' ' }, blink: false, fixed: false }
    }

    /// Characters and spots have no relation (3.4), so the model is right only across a change on a clear memory.
    fn blank_out(&mut self, size: Place) {
        if size != self.size {
            self.cursor = ORIGIN;
        }
        if size != self.size || self.cells.is_empty() {
            self.size = size;
            self.cells = vec![self.blank(); size.0 * size.1];
        }
    }

    fn real(&self, (x, y): Place) -> bool {
        x < self.size.0 && y < self.size.1
    }

    fn get(&self, place: Place) -> Cell {
        if self.real(place) { self.cells[place.1 * self.size.0 + place.0] } else { self.blank() }
    }

    fn set(&mut self, place: Place, cell: Cell) {
        if self.real(place) {
            self.cells[place.1 * self.size.0 + place.0] = cell;
        }
    }

    fn right(&self, x: usize) -> usize {
        if x + 1 == self.size.0 { 0 } else { (x + 1) % ADDRESSES.0 }
    }

    /// The first line comes after the last (the note to 5.5.3).
    fn down(&self, y: usize) -> usize {
        if y + 1 == self.size.1 { 0 } else { (y + 1) % ADDRESSES.1 }
    }

    fn next(&self, (x, y): Place) -> Place {
        if self.right(x) == 0 { (0, self.down(y)) } else { (x + 1, y) }
    }

    /// The places from one on, up to but not including the first that `stops`.
    fn places(&self, from: Place, stops: impl Fn(Place) -> bool) -> Vec<Place> {
        successors(Some(from), |&place| Some(self.next(place)).filter(|&next| !stops(next))).collect()
    }

    fn rest_of_screen(&self, from: Place) -> Vec<Place> {
        self.places(from, |place| place == ORIGIN)
    }

    fn rest_of_line(&self) -> Vec<Place> {
        self.places(self.cursor, |place| place.0 == 0)
    }

    fn protecting(&self) -> bool {
        self.format && !self.graphic()
    }

    fn protected(&self, place: Place) -> bool {
        self.protecting() && self.get(place).fixed
    }

    fn is_eom(&self, place: Place) -> bool {
        self.get(place).character == EOM
    }

    fn is_new_line(&self, place: Place) -> bool {
        self.get(place).character == if self.lower_case { b'_' } else { NEW_LINE }
    }

    /// Leaves out what follows a new line symbol on its line (5.3), or in format mode in its field (5.7.8).
    fn in_use(&self, mut places: Vec<Place>) -> Vec<Place> {
        let mut ended = false;
        places.retain(|&place| {
            let new_line = self.is_new_line(place);
            let used = !ended || place.0 == 0 || (self.protected(place) && !new_line);
            ended = !used || new_line;
            used
        });
        places
    }

    /// 5.7.11.
    fn next_field(&self) -> Place {
        let variable = |place: &Place| !self.protected(*place) && !self.is_new_line(*place);
        let later = self.in_use(self.rest_of_screen(self.cursor)).into_iter().skip_while(variable).find(variable);
        later.or_else(|| self.in_use(self.rest_of_screen(ORIGIN)).into_iter().find(variable)).unwrap_or(ORIGIN)
    }

    /// 3.1.
    pub fn store_address(&mut self) {
        (self.stored, self.latest) = (self.cursor, self.cursor);
    }

    /// RESET (5.8).
    pub fn reset(&mut self) {
        (self.format, self.conversation, self.display_on) = (false, false, true);
        self.blank_out(CHARACTERS);
    }

    /// A character, or a control of 5.7. Says whether the code means anything.
    pub fn text(&mut self, code: u8) -> bool {
        let ((x, y), cell) = (self.cursor, self.get(self.cursor));
        match code {
            BACKSPACE | LEFT => self.cursor.0 = x.checked_sub(1).unwrap_or(self.size.0 - 1),
            RIGHT => self.cursor.0 = self.right(x),
            UP => self.cursor.1 = y.checked_sub(1).unwrap_or(self.size.1 - 1),
            DOWN => self.cursor.1 = self.down(y),
            RETURN => self.cursor = (0, self.down(y)),
            HOME => self.cursor = ORIGIN,
            TAB if self.protecting() => self.cursor = self.next_field(),
            TAB => {}
            NORMAL | FORMAT => self.format = code == FORMAT,
            DISPLAY_ON | DISPLAY_OFF => self.display_on = code == DISPLAY_ON,
            ALPHANUMERIC => self.blank_out(CHARACTERS),
            GRAPHIC => self.blank_out(ADDRESSES),
            SET_BLINK | CLEAR_BLINK => {
                self.set(self.cursor, Cell { blink: code == SET_BLINK && !self.lower_case && !self.graphic(), ..cell });
                self.cursor = self.next(self.cursor);
            }
            b' '.. => {
                let character = match code {
                    _ if self.graphic() => b'@' | code & 0x0F,
                    _ if self.lower_case => code,
                    0x5F | 0x7F => NEW_LINE,
                    0x60.. => code - 0x20,
                    _ => code,
                };
                if !self.protected(self.cursor) {
                    self.set(self.cursor, Cell { character, fixed: !self.format, ..cell });
                    if self.is_eom(self.cursor) {
                        self.latest = self.cursor;
                    }
                }
                self.cursor = self.next(self.cursor);
            }
            _ => return false,
        }
        true
    }

    /// The first character of the text of 5.5.2 or 5.5.3.
    pub fn address(&mut self, command: u8, address: u8) {
        match command {
            ENTER_LINE => self.cursor = (0, usize::from(address) % ADDRESSES.1),
            _ => self.cursor.0 = usize::from(address) % ADDRESSES.0,
        }
    }

    /// A position goes on blinking (1.1).
    fn clear(&mut self, places: &[Place]) {
        for &place in places {
            if !self.protected(place) {
                self.set(place, Cell { blink: self.get(place).blink, ..self.blank() });
            }
        }
    }

    /// Moves each cell `by` places towards the last. Those that fall off are lost, and blanks come in.
    fn shift(&mut self, places: &[Place], by: usize) {
        let latest = places.iter().position(|&place| place == self.latest && self.is_eom(place));
        self.latest = latest.and_then(|index| places.get(index + by)).map_or(self.latest, |&place| place);
        for index in (0..places.len()).rev() {
            self.set(places[index], index.checked_sub(by).map_or(self.blank(), |from| self.get(places[from])));
        }
    }

    /// A command of 5.4 or 5.6. Says whether it is one.
    pub fn edit(&mut self, command: u8) -> bool {
        match command {
            CLEAR_DISPLAY => {
                self.clear(&self.rest_of_screen(ORIGIN));
                self.cursor = ORIGIN;
                self.store_address();
            }
            CLEAR_MESSAGE => {
                let places = self.rest_of_screen(self.cursor);
                let end = places.iter().position(|&place| self.is_eom(place));
                self.clear(&places[..end.unwrap_or(places.len())]);
                self.cursor = end.map_or(ORIGIN, |end| self.next(places[end]));
            }
            CLEAR_LINE => self.clear(&self.rest_of_line()),
            INSERT | DELETE => {
                let variable = |place: &Place| !self.protected(*place);
                let mut field: Vec<Place> = self.rest_of_line().into_iter().take_while(variable).collect();
                if command == DELETE {
                    field.reverse();
                }
                self.shift(&field, 1);
            }
            INSERT_LINE | DELETE_LINE if self.protecting() => {}
            INSERT_LINE | DELETE_LINE => {
                self.cursor.0 = 0;
                let mut lines = self.rest_of_screen(self.cursor);
                if command == DELETE_LINE {
                    lines.reverse();
                }
                self.shift(&lines, self.size.0);
            }
            _ => return false,
        }
        true
    }

    /// From the stored address or the previous end of message to the latest (3.1, 5.3.1, 6.2.2). If that has been erased,
    /// the one before it stands in.
    fn inquiry(&self) -> Option<Vec<Place>> {
        let after_latest = self.next(self.on_screen(self.latest));
        let typed = self.places(self.on_screen(self.stored), |place| place == after_latest);
        typed
            .split_inclusive(|&place| self.is_eom(place))
            .rfind(|part| self.is_eom(part[part.len() - 1]))
            .map(Vec::from)
    }

    fn on_screen(&self, place: Place) -> Place {
        if self.real(place) { place } else { ORIGIN }
    }

    /// The text that a command of 5.3 sends.
    pub fn transmit(&mut self, command: u8) -> Vec<u8> {
        let places = match command {
            TRANSMIT_X => return vec![self.cursor.0 as u8],
            TRANSMIT_Y => return vec![self.cursor.1 as u8],
            TRANSMIT_DISPLAY => self.rest_of_screen(ORIGIN),
            TRANSMIT_LINE => self.rest_of_line(),
            _ if self.conversation
                && let Some(inquiry) = self.inquiry() =>
            {
                inquiry
            }
            _ => {
                let places =
                    self.rest_of_screen(if self.conversation { self.on_screen(self.stored) } else { self.cursor });
                let end = self.in_use(places.clone()).into_iter().find(|&place| self.is_eom(place));
                places.split_inclusive(|&place| Some(place) == end).next().unwrap().into()
            }
        };
        self.cursor = self.next(places[places.len() - 1]);
        // 6.2.2: of a form, only variable data and new line characters.
        let sent = self.in_use(places).into_iter().filter(|&place| !self.protected(place) || self.is_new_line(place));
        sent.map(|place| self.get(place).character).collect()
    }

    /// What is on the screen (1.0), with a blank for the two codes of the new line symbol.
    pub fn hard_copy(&self) -> Vec<u8> {
        let mut page = Vec::new();
        for row in self.cells.chunks(self.size.0).take(CHARACTERS.1) {
            let printed = |cell: &Cell| if matches!(cell.character, b'_' | NEW_LINE) { b' ' } else { cell.character };
            page.extend([row.iter().map(printed).collect::<Vec<u8>>().trim_ascii_end(), b"\r\n"].concat());
        }
        page
    }

    /// The rows that a monitor shows. In graphic mode, four spots are a letter from `@` to `O`.
    pub fn rows(&self, blink_is_dark: bool) -> Vec<String> {
        let glyph = |cell: &Cell| match cell.character {
            _ if !self.display_on || (cell.blink && blink_is_dark) => self.blank().character.into(),
            EOM => '↑',
            NEW_LINE if self.lower_case => '▒',
            b'_' | NEW_LINE => '←',
            other => char::from(other),
        };
        self.cells.chunks(self.size.0).map(|row| row.iter().map(glyph).collect::<String>().trim_end().into()).collect()
    }

    /// Where a monitor shows the cursor.
    pub fn underline(&self) -> Option<Place> {
        (self.display_on && !self.graphic() && self.real(self.cursor)).then_some(self.cursor)
    }
}
