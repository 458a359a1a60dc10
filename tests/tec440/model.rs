//! A plain model of sections II to V of the manual, with the inferences that the terminal's page lists.
//!
//! It shares nothing with the logic, and knows no time: whoever drives it must let it finish what it transmits.

const BEL: u8 = 0x07;
pub const BS: u8 = 0x08;
pub const LF: u8 = 0x0A;
pub const CR: u8 = 0x0D;

/// The switches of section V, and Data Set Ready.
#[derive(Clone, Copy)]
pub struct Switches {
    pub receive: u32,
    pub transmit: u32,
    pub teletype: bool,
    pub full_duplex: bool,
    pub local: bool,
    pub columns: usize,
    /// The option's number in section IV, "Automatic Carriage Return & Line Feed".
    pub automatic: u8,
    pub repeat: bool,
}

impl Switches {
    /// The receiver's and the transmitter's.
    pub fn speeds(self) -> (u32, u32) {
        match self {
            Self { teletype: true, .. } => (110, 110),
            Self { local: true, .. } => (self.receive, self.receive),
            _ => (self.receive, self.transmit),
        }
    }

    pub fn half_duplex(self) -> bool {
        self.local || (!self.full_duplex && self.speeds().0 == self.speeds().1)
    }

    /// III, "Function Control": the combinations for which the manual promises only garbage.
    pub fn garbage(self) -> bool {
        let pair = (self.receive.min(self.transmit), self.receive.max(self.transmit));
        let alike = matches!(pair, (1200, 1800) | (4800, 7200 | 9600) | (7200, 9600));
        !self.teletype
            && ((alike && (self.local || !self.full_duplex)) || (self.local && pair.0 == 110 && pair.1 != 110))
    }

    fn line_feed_follows_key(self) -> bool {
        matches!(self.automatic, 1 | 4) || (matches!(self.automatic, 2 | 5) && self.local)
    }
}

/// Something on the outgoing line.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Sent {
    Code(u8),
    /// CR and LF, again and again.
    Repeats,
    Break,
}

pub struct Model {
    switches: Switches,
    rows: Vec<Vec<u8>>,
    /// On the bottom line, from zero.
    pub cursor: usize,
    pub bells: usize,
    pub printed: Vec<u8>,
    /// In local mode none of it leaves the terminal.
    pub transmitted: Vec<Sent>,
    /// While the automatic circuit repeats, the keyboard is locked out, and holds its last key.
    locked_out: Option<Option<u8>>,
}

impl Model {
    pub fn new(switches: Switches) -> Self {
        let (rows, printed, transmitted) = (vec![vec![b' '; switches.columns]; 24], Vec::new(), Vec::new());
        Self { switches, rows, cursor: 0, bells: 0, printed, transmitted, locked_out: None }
    }

    pub fn over_range(&self) -> bool {
        self.cursor == self.switches.columns
    }

    /// With the cursor's character, or in the other half of the blink without it.
    pub fn rows(&self, cursor_shows: bool) -> Vec<String> {
        let mut rows = self.rows.clone();
        if cursor_shows && !self.over_range() {
            rows[23][self.cursor] = b' ';
        }
        rows.iter().map(|row| String::from_utf8_lossy(row).trim_end().into()).collect()
    }

    /// A character from the computer. Its parity is not checked.
    pub fn receive(&mut self, byte: u8) {
        if !self.switches.local {
            self.hear(byte & 0x7F);
        }
    }

    fn hear(&mut self, code: u8) {
        self.printed.push(code);
        match code {
            BEL => self.bells += 1,
            BS => self.move_to(self.cursor.saturating_sub(1)),
            CR => self.move_to(0),
            LF => {
                self.rows.remove(0);
                self.rows.push(vec![b' '; self.switches.columns]);
            }
            0x20..0x60 if !self.over_range() => {
                self.rows[23][self.cursor] = code;
                self.move_to(self.cursor + 1);
            }
            _ => {}
        }
    }

    /// III, "Cursor Counter".
    fn move_to(&mut self, column: usize) {
        self.cursor = column;
        self.bells += usize::from(column + 8 == self.switches.columns);
        if !self.over_range() {
            if let Some(Some(key)) = self.locked_out.take() {
                self.key(key);
            }
        } else if matches!(self.switches.automatic, 3..=5) {
            // In half duplex the first CR is heard, and so ends the over-range.
            if self.switches.repeat && !self.switches.half_duplex() {
                self.transmitted.push(Sent::Repeats);
                self.locked_out = Some(None);
            } else {
                [CR, LF].into_iter().for_each(|code| self.transmit(code));
            }
        }
    }

    fn transmit(&mut self, code: u8) {
        self.transmitted.push(Sent::Code(code));
        if self.switches.half_duplex() {
            self.hear(code);
        }
    }

    pub fn key(&mut self, code: u8) {
        if let Some(held) = &mut self.locked_out {
            *held = Some(code);
            return;
        }
        self.transmit(code);
        if code == CR && self.switches.line_feed_follows_key() {
            self.transmit(LF);
        }
    }

    pub fn break_key(&mut self) {
        self.transmitted.push(Sent::Break);
        self.locked_out = None;
    }

    pub fn erase_key(&mut self) {
        self.rows.iter_mut().for_each(|row| row.fill(b' '));
        self.move_to(0);
    }
}

/// Whether the line carried what is expected. `heard` has no `Repeats`.
pub fn agrees(expected: &[Sent], heard: &[Sent]) -> bool {
    const PAIR: [Sent; 2] = [Sent::Code(CR), Sent::Code(LF)];
    match expected {
        [] => heard.is_empty(),
        [Sent::Repeats, rest @ ..] => {
            let pairs = heard.chunks(2).take_while(|&pair| pair == PAIR).count();
            // BREAK may come between a CR and its LF.
            let cut = rest.first() == Some(&Sent::Break) && heard.get(2 * pairs) == Some(&PAIR[0]);
            (2..=pairs).any(|pairs| agrees(rest, &heard[2 * pairs + usize::from(cut)..]))
        }
        [first, rest @ ..] => heard.first() == Some(first) && agrees(rest, &heard[1..]),
    }
}
