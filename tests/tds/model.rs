//! What the manual promises of a TDS, with no time in it: each transfer or key acts whole, and in order.
//!
//! Numbers in brackets are the manual's paragraphs. "Inferred" is a choice that the terminal's pages give.

use super::*;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

pub const A_CT: u8 = 0x01;
pub const C_CT: u8 = 0x03;
pub const R_CT: u8 = 0x12;
pub const X_CT: u8 = 0x18;
pub const Z_CT: u8 = 0x1A;
pub const ALT_MODE: [u8; 3] = [0x7D, 0x7E, 0x1B];

static FONTS: LazyLock<[Font; 2]> = LazyLock::new(|| [Font::five_by_seven(), Font::seven_by_ten()]);

/// Which of a row's scan lines an execute writes (2.3.1, 2.3.2).
#[derive(Clone, Copy, PartialEq)]
pub enum Fields {
    Both,
    A,
    B,
}

/// A function code (table 4-2), and the page format that it selects (appendix A).
#[derive(Clone, Copy, Default)]
pub struct Function(pub u8);

impl Function {
    pub fn has(self, bits: u8) -> bool {
        self.0 & bits == bits
    }

    pub fn graphics(self) -> bool {
        self.has(GRAPHICS)
    }

    /// In picture elements (B.8).
    pub fn column_width(self) -> usize {
        if self.graphics() || self.has(LARGE) { 8 } else { 6 }
    }

    /// The columns that a character covers.
    fn span(self) -> usize {
        if !self.graphics() && self.has(WIDE) { 2 } else { 1 }
    }

    /// The scan lines that a row is written on (4.3.5), and those from row to row.
    fn height_and_pitch(self) -> (usize, usize) {
        match (self.graphics(), self.has(LARGE), self.has(SINGLE)) {
            (true, ..) => (1, 1),
            (_, false, true) => (8, 10),
            (_, false, false) => (16, 20),
            (_, true, true) => (10, 12),
            (_, true, false) => (20, 24),
        }
    }

    fn fits(self, column: usize) -> bool {
        (column + self.span()) * self.column_width() <= 512
    }

    /// Characters start on even lines (2.3 f).
    fn top(self, line: usize) -> usize {
        if self.graphics() { line } else { line & !1 }
    }

    /// Whether the element at `x` and `y` in a byte's place is a "1".
    fn shape(self, byte: u8) -> Box<dyn Fn(usize, usize) -> bool> {
        if self.graphics() {
            return Box::new(move |x, _| byte << x & 0x80 != 0);
        }
        let code = match byte & 0x7F {
            control @ ..0x20 => control + 0x40,
            small @ 0x60.. if !self.has(LARGE) => small - 0x20,
            other => other,
        };
        let arrows = [(0x5E, '↑'), (0x5F, '←'), (0x7E, '↓'), (0x7F, '→')];
        let character = arrows.iter().find(|arrow| arrow.0 == code).map_or(code.into(), |arrow| arrow.1);
        let font = &FONTS[usize::from(self.has(LARGE))];
        let (rows, width) = (font.rows(character), font.width);
        let (wide, tall) = (self.span(), if self.has(SINGLE) { 1 } else { 2 });
        Box::new(move |x, y| {
            x / wide < width && rows.get(y / tall).is_some_and(|row| row >> (width - 1 - x / wide) & 1 == 1)
        })
    }
}

#[derive(Default)]
struct RowBuffer {
    text: BTreeMap<usize, u8>,
    start: usize,
    next: usize,
    executed: bool,
    /// Something that prints has been loaded since the last execute.
    begun: bool,
}

/// The control Teletype's state (C.3).
#[derive(Default)]
struct Teletype {
    line: usize,
    column: usize,
    lower_case: bool,
    /// The digits so far, in the address mode.
    address: Option<u8>,
}

#[derive(Default)]
pub struct Model {
    pub disc: Vec<Page>,
    /// The elements and lines that the cursor keeps to.
    pub page: (usize, usize),
    pub function: Function,
    pub channel: usize,
    line: usize,
    /// Where line feeds have put the next row.
    fed_line: usize,
    column: usize,
    /// Where the next byte of direct text goes.
    place: usize,
    buffer: RowBuffer,
    /// The last column address or text was for the row buffer.
    buffer_addressed: bool,
    teletype: Teletype,
}

impl Model {
    /// At power-up, with the panel's `switches` in the function register.
    pub fn new(channels: usize, page: (usize, usize), switches: u8) -> Self {
        let function = Function(switches);
        Self { disc: vec![background(function); channels], page, function, ..Self::default() }
    }

    /// The scan lines that ARL marks (4.3.5).
    pub fn addressed_lines(&self) -> Range<usize> {
        let top = self.function.top(self.line);
        top.min(480)..(top + self.function.height_and_pitch().0).min(480)
    }

    /// The column that ACN marks (4.3.4).
    pub fn addressed_column(&self) -> usize {
        if self.buffer_addressed { self.buffer.start } else { self.place }
    }

    pub fn in_address_mode(&self) -> bool {
        self.teletype.address.is_some()
    }

    /// Whether the row buffer has text that no execute has written.
    pub fn row_waiting(&self) -> bool {
        self.buffer.begun
    }

    /// Any transfer but an execute (table 4-2).
    pub fn transfer(&mut self, routing: u8, data: u8) {
        let seven_bits = usize::from(data & 0x7F);
        match routing {
            FUNCTION => {
                self.function = Function(data);
                if self.function.has(ERASE) {
                    self.erase();
                }
            }
            CHANNEL => self.channel = seven_bits,
            COLUMN => {
                self.transfer(BUFFER_COLUMN, data);
                (self.column, self.place, self.buffer_addressed) = (seven_bits, seven_bits, false);
            }
            BUFFER_COLUMN => {
                (self.buffer.start, self.buffer.next, self.buffer_addressed) = (seven_bits, seven_bits, true)
            }
            LINE_A => self.address_line(seven_bits % 32 * 16 + self.line % 16),
            LINE_B => self.address_line(self.line / 16 * 16 + seven_bits % 16),
            DIRECT | LOAD => self.text(routing == LOAD, data),
            _ => {}
        }
    }

    /// A new line needs no new column address (2.4 e, f).
    fn address_line(&mut self, line: usize) {
        (self.line, self.fed_line, self.place) = (line, line, self.column);
    }

    fn text(&mut self, buffered: bool, byte: u8) {
        let function = self.function;
        self.buffer_addressed = buffered;
        if buffered && std::mem::take(&mut self.buffer.executed) {
            self.buffer.text.clear();
        }
        // Typewriter text needs no reformatting (1.2).
        match byte & 0x7F {
            b'\r' if !function.graphics() => self.transfer(if buffered { BUFFER_COLUMN } else { COLUMN }, 0),
            b'\n' if !function.graphics() => {
                let (height, pitch) = function.height_and_pitch();
                let below = self.fed_line + pitch;
                self.fed_line = if function.top(below) + height <= 480 { below } else { 0 };
            }
            _ if buffered => {
                if !std::mem::replace(&mut self.buffer.begun, true) {
                    self.line = self.fed_line;
                }
                // From one to 85 characters (2.3 e).
                if self.buffer.next < 85 {
                    self.buffer.text.insert(self.buffer.next, byte);
                    self.buffer.next += function.span();
                }
            }
            _ => {
                self.line = self.fed_line;
                if function.fits(self.place) {
                    self.write(self.place, byte, Fields::Both);
                    self.place += function.span();
                }
            }
        }
    }

    /// Writes the loaded columns, and no others (2.3 e). The buffer keeps them (2.3.1).
    pub fn execute(&mut self, fields: Fields) {
        for (column, byte) in self.buffer.text.clone() {
            if self.function.fits(column) {
                self.write(column, byte, fields);
            }
        }
        (self.buffer.executed, self.buffer.begun, self.buffer.next) = (true, false, self.buffer.start);
    }

    /// The picture that writing reaches: none for display only (2.2 d), or for a channel that is not fitted.
    fn tracks(&mut self) -> Option<&mut Page> {
        self.disc.get_mut(self.channel).filter(|_| self.function.has(WRITE))
    }

    fn erase(&mut self) {
        let function = self.function;
        self.tracks().into_iter().for_each(|page| *page = background(function));
    }

    /// Replaces what was in a character's place (2.3 g, 2.4 b), or adds a graphic byte's ones (2.4 c).
    fn write(&mut self, column: usize, byte: u8, fields: Fields) {
        let (function, lines) = (self.function, self.addressed_lines());
        let Some(page) = self.tracks() else { return };
        let (shape, width) = (function.shape(byte), function.column_width());
        for (line, x) in iproduct!(lines.clone(), 0..width * function.span()) {
            let one = shape(x, line - lines.start);
            if [Fields::Both, [Fields::A, Fields::B][line % 2]].contains(&fields)
                && (one || !function.has(GRAPHICS | ADD))
            {
                let at = column * width + x;
                let (cell, bit) = (&mut page[line][at / 8], 0x80 >> (at % 8));
                *cell = if one != function.has(DARK_ON_LIGHT) { *cell | bit } else { *cell & !bit };
            }
        }
    }

    /// A key of the control Teletype (C.3). Returns whether it printed.
    pub fn key(&mut self, byte: u8) -> bool {
        let function = self.function;
        let key = if function.graphics() { byte } else { byte & 0x7F };
        let (span, pitch) = (function.span(), function.height_and_pitch().1);
        let (last_line, last_column) =
            ((self.page.1 / pitch - 1) * pitch, self.page.0 / function.column_width() - span);
        let teletype = &mut self.teletype;
        let (line, column) = (function.top(teletype.line).min(last_line), teletype.column.min(last_column));
        let right = if column + span <= last_column { column + span } else { column };
        match (key, teletype.address) {
            (A_CT, address) => teletype.address = address.xor(Some(0)),
            (_, Some(digits)) if matches!(key & 0x7F, b'0'..=b'7') => {
                let channel = digits % 8 * 8 + key % 8;
                (teletype.address, self.channel) = (Some(channel), channel.into());
            }
            (_, Some(_)) => {}
            (b'\r', _) => teletype.column = 0,
            (b'\n', _) => teletype.line = if line + pitch <= last_line { line + pitch } else { 0 },
            (C_CT, _) => teletype.line = line.checked_sub(pitch).unwrap_or(last_line),
            (Z_CT, _) => teletype.column = column.saturating_sub(span),
            (X_CT, _) => teletype.column = right,
            (R_CT, _) => {
                (teletype.line, teletype.column) = (0, 0);
                // SW4 is both ERS and 2W.
                if function.has(WIDE) {
                    self.erase();
                }
            }
            _ if !function.graphics() && ALT_MODE.contains(&key) => teletype.lower_case ^= true,
            // BREAK prints (C.4), and is a character of zeros.
            (1..0x20, _) if !function.graphics() => {}
            _ => {
                let shifted = teletype.lower_case && !function.graphics() && function.has(LARGE) && key >= 0x40;
                teletype.column = right;
                // The Teletype has the computer's registers and row buffer (section 10).
                self.address_line(line);
                self.transfer(BUFFER_COLUMN, column as u8);
                self.transfer(LOAD, if shifted { key | 0x20 } else { key });
                self.execute(Fields::Both);
                return true;
            }
        }
        false
    }
}

fn background(function: Function) -> Page {
    vec![vec![if function.has(DARK_ON_LIGHT) { 0xFF } else { 0 }; 64]; 480]
}
