//! What the manual promises an operator and a host: tables 1-3, 3-1 and 4-2, and 4-10 to 4-12.
//!
//! It has no clock, buffers or flip-flops. Where the manual is silent it takes the readings of `docs/dids402.md`, and
//! where those are silent too it answers `None`, and the caller leaves that step out.

use glasstty_hdl::dids402::switches::*;

pub const NUL: u8 = 0x00;
pub const STX: u8 = 0x02;
pub const ETX: u8 = 0x03;
pub const EOT: u8 = 0x04;
pub const ENQ: u8 = 0x05;
pub const BEL: u8 = 0x07;
pub const BS: u8 = 0x08;
pub const HT: u8 = 0x09;
pub const LF: u8 = 0x0A;
pub const VT: u8 = 0x0B;
pub const FF: u8 = 0x0C;
pub const CR: u8 = 0x0D;
pub const DC1: u8 = 0x11;
pub const DC3: u8 = 0x13;
pub const CAN: u8 = 0x18;
pub const SUB: u8 = 0x1A;
pub const ESC: u8 = 0x1B;
pub const IDLE: u8 = 0x7F;
/// The top bit of an address, which in polling makes a read directive.
pub const READ: u8 = 0x40;

pub const ROWS: usize = 13;
pub const COLUMNS: usize = 80;
/// A line's places in memory, with the eight of retrace.
const PLACES: usize = 88;
/// No test has time for a longer message. One that never reaches its ETX is longer too.
const LONGEST_MESSAGE: usize = 170;

/// Table 1-3.
#[derive(Clone, Default)]
pub struct Straps {
    pub polling: bool,
    pub address: u8,
    pub broadcast: Option<u8>,
    pub reset_after_transmit: bool,
    pub one_step: bool,
    pub line_reset: bool,
    pub eot: bool,
    pub advance_after_receive: bool,
    pub enq: bool,
}

/// How far a message from the host has come.
#[derive(Clone, Copy, PartialEq)]
enum Message {
    /// There is none, or it is another terminal's.
    NotOurs,
    Write,
    /// A read address, and so far nothing else.
    Poll,
    /// A read address, and then the codes of 4-12.3.
    Directive,
}

#[derive(Clone)]
pub struct Model {
    straps: Straps,
    /// The last line, and the places past [`COLUMNS`], are retrace.
    pub memory: [[u8; PLACES]; ROWS + 1],
    pub row: usize,
    pub column: usize,
    pub wait_lamp: bool,
    pub error_lamp: bool,
    /// Whether the alarm has sounded since this was last cleared.
    pub rang: bool,
    /// All that has gone to the host.
    pub sent: Vec<u8>,
    /// XMIT has been pressed, and a poll is awaited.
    available: bool,
    message: Message,
}

impl Model {
    pub fn new(straps: Straps) -> Self {
        Self {
            straps,
            memory: [[IDLE; PLACES]; ROWS + 1],
            row: 0,
            column: 0,
            wait_lamp: false,
            error_lamp: false,
            rang: false,
            sent: Vec::new(),
            available: false,
            message: Message::NotOurs,
        }
    }

    /// The visible places, with `unused` for an idle one, and a blank for a control code (4-23.2).
    pub fn cells(&self, unused: char) -> Vec<Vec<char>> {
        let shown = |&code: &u8| if code == IDLE { unused } else { char::from(code.max(b' ')) };
        self.memory[..ROWS].iter().map(|line| line[..COLUMNS].iter().map(shown).collect()).collect()
    }

    pub fn cursor_is_visible(&self) -> bool {
        self.column < COLUMNS
    }

    fn has_etx(&self) -> bool {
        self.memory.as_flattened().contains(&ETX)
    }

    /// One of the display functions of 4-23.3, by its key.
    fn function(&mut self, key: u64, shift: bool) -> Option<()> {
        let (row, column) = (self.row, self.column);
        let line = &mut self.memory[row];
        match key {
            CURSR_RESET => (self.row, self.column) = (0, 0),
            STEP_RIGHT if column == COLUMNS - 1 => self.function(ADV_LINE, false)?,
            STEP_RIGHT if column == PLACES - 1 => (self.row, self.column) = ((row + 1) % (ROWS + 1), 0),
            STEP_RIGHT => self.column += 1,
            STEP_LEFT if column == 0 => (self.row, self.column) = ((row + ROWS) % (ROWS + 1), PLACES - 1),
            STEP_LEFT if (row, column) != (ROWS, COLUMNS) => self.column -= 1,
            // Nothing is promised of the other functions while the cursor is out of sight.
            _ if column >= COLUMNS => return None,
            STEP_UP => self.row = (row + ROWS - 1) % ROWS,
            STEP_DOWN => self.row = (row + 1) % ROWS,
            ADV_LINE => (self.row, self.column) = ((row + 1) % ROWS, 0),
            ERASE_LINE if row < ROWS - 1 => line[column..].fill(IDLE),
            // No Δ follows the last line, so an erase line runs on to F(Δ) there (4-23.3.6).
            ERASE_LINE | ERASE_MSG => self.memory.as_flattened_mut()[row * PLACES + column..].fill(IDLE),
            INSRT if shift && column == 0 => {
                self.memory[row..ROWS].rotate_right(1);
                self.memory[row].fill(IDLE);
                self.memory[ROWS - 1][COLUMNS..].fill(IDLE);
            }
            DEL if shift && column == 0 => {
                self.memory[row..ROWS].rotate_left(1);
                self.memory[ROWS - 1].fill(IDLE);
            }
            INSRT => {
                line.copy_within(column..COLUMNS - 1, column + 1);
                line[column] = IDLE;
            }
            // The first place of retrace follows the rest in (4-23.3.14).
            DEL => line.copy_within(column + 1..=COLUMNS, column),
            _ => unreachable!("key {key:02X} starts no function"),
        }
        Some(())
    }

    /// Stores a code at the cursor, and moves on: to the next line after LF, and otherwise to the right.
    fn enter(&mut self, code: u8) -> Option<()> {
        self.memory[self.row][self.column] = code;
        self.function(if code == LF { ADV_LINE } else { STEP_RIGHT }, false)
    }

    /// Sends the header, `text` and the ending. Any transmission puts out the error lamp.
    fn send(&mut self, text: &[u8]) {
        self.sent.extend([STX, self.straps.address]);
        self.sent.extend(text);
        self.sent.push(if self.straps.eot { EOT } else { ETX });
        self.error_lamp = false;
    }

    /// Sends from the cursor to the first ETX, and erases that.
    fn transmit(&mut self) -> Option<()> {
        let mut text = Vec::new();
        while self.memory[self.row][self.column] != ETX {
            let code = self.memory[self.row][self.column];
            text.push(code);
            self.enter(code).filter(|()| text.len() < LONGEST_MESSAGE)?;
        }
        self.enter(NUL)?;
        self.send(&text);
        (self.wait_lamp, self.available) = (true, false);
        if self.straps.reset_after_transmit { self.function(CURSR_RESET, false) } else { Some(()) }
    }

    /// A key that gives a code, but for END.
    pub fn type_code(&mut self, code: u8) -> Option<()> {
        if self.wait_lamp {
            return Some(());
        }
        self.rang |= code == BEL;
        self.enter(code)
    }

    /// A key by its switch.
    pub fn press(&mut self, key: u64, shift: bool) -> Option<()> {
        match key {
            BREAK => (self.wait_lamp, self.error_lamp, self.available) = (false, false, false),
            _ if self.wait_lamp => {}
            END => {
                self.memory[self.row][self.column] = ETX;
                if self.straps.line_reset {
                    self.function(STEP_UP, false)?;
                }
                self.function(if self.straps.line_reset { ADV_LINE } else { CURSR_RESET }, false)?;
                if self.straps.one_step {
                    self.press(XMIT, false)?;
                }
            }
            XMIT if !self.has_etx() => self.available = false,
            XMIT if self.straps.polling => (self.wait_lamp, self.available) = (true, true),
            XMIT => self.transmit()?,
            STEP_RIGHT..=DEL => self.function(key, shift)?,
            _ => self.type_code(key as u8)?,
        }
        Some(())
    }

    /// STX and an address.
    pub fn open(&mut self, address: u8) {
        let (read, number) = (self.straps.polling && address & READ != 0, address & !READ);
        self.message = match (number == self.straps.address, Some(number) == self.straps.broadcast) {
            (true, _) if read => Message::Poll,
            (true, _) | (_, true) if !read => Message::Write,
            _ => Message::NotOurs,
        };
    }

    /// STX, and an address that is nobody's.
    pub fn abandon(&mut self) {
        self.message = Message::NotOurs;
    }

    /// Whether the next character is this terminal's to act on. A read address takes only what `in_directive`.
    fn takes(&mut self, in_directive: bool) -> Option<bool> {
        if matches!(self.message, Message::Poll | Message::Directive) {
            self.message = (in_directive && self.straps.enq).then_some(Message::Directive)?;
        }
        Some(self.message != Message::NotOurs)
    }

    /// A character of a message, other than STX, ETX, ENQ and ESC.
    pub fn receive(&mut self, code: u8) -> Option<()> {
        if !self.takes([BS, HT, VT, FF, CR, DC3].contains(&code))? {
            return Some(());
        }
        let key = match code {
            NUL | BEL => {
                self.rang |= code == BEL;
                return Some(());
            }
            BS => STEP_LEFT,
            HT => STEP_RIGHT,
            VT => STEP_DOWN,
            FF => CURSR_RESET,
            CR => ADV_LINE,
            DC1 => ERASE_LINE,
            DC3 => STEP_UP,
            CAN => ERASE_MSG,
            _ => return self.enter(code),
        };
        self.function(key, false)
    }

    /// ESC, and a code that can be stored.
    pub fn receive_escaped(&mut self, code: u8) -> Option<()> {
        if self.takes(code == ETX)? {
            // Sending would advance a line from it.
            (code != LF || self.cursor_is_visible()).then_some(())?;
            self.memory[self.row][self.column] = code;
            self.function(STEP_RIGHT, false)?;
        }
        Some(())
    }

    pub fn receive_bad_parity(&mut self) -> Option<()> {
        if self.takes(false)? {
            self.error_lamp = true;
            self.enter(SUB)?;
        }
        Some(())
    }

    /// The ETX of a message, with or without ENQ before it.
    pub fn close(&mut self, enq: bool) -> Option<()> {
        let enq = enq && self.straps.enq;
        match std::mem::replace(&mut self.message, Message::NotOurs) {
            Message::NotOurs => {}
            Message::Poll if !enq && self.available && self.has_etx() => self.transmit()?,
            Message::Poll if !enq => {
                self.available = false;
                self.send(&[]);
            }
            _ => {
                self.wait_lamp = false;
                if self.straps.advance_after_receive {
                    self.function(ERASE_LINE, false)?;
                    self.function(ADV_LINE, false)?;
                }
                self.available &= !enq;
                if enq && self.has_etx() {
                    self.transmit()?;
                }
            }
        }
        Some(())
    }
}
