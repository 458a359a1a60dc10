//! What the interface appendix promises, bit by bit. Headings in quotes are the appendix's.
//!
//! Where it is silent, this follows the table of inferences on the terminal's page.

use super::rig::{END, ERROR_BIT, LOST, PARITY, RECEIVING, THIRD_WORD, TRANSMITTING};
use super::*;
use std::collections::{BTreeMap, VecDeque};

const SOH: u8 = 0o001;
const ETX: u8 = 0o003;
/// In the order of their numbers in status bits 9 to 11, from 1.
pub const MESSAGES: [u8; 7] = [POLL, ALERT, DIAGNOSTIC_WRITE, RESET_WRITE, CLEAR_WRITE, WRITE, GRAPHIC_WRITE];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Operation {
    #[default]
    None,
    Normal,
    Universal,
    Tape,
    Transmit,
    Print,
}

/// What lasts from one control word to the next.
#[derive(Default)]
struct Progress {
    control: u16,
    status: u16,
    packed: bool,
    /// The last sixteen bits heard, and the characters since synchronization, as they came and without SYN.
    bits: VecDeque<u8>,
    message: Option<Vec<u8>>,
    bits_of_character: usize,
    storing: bool,
    upper_half: Option<u16>,
    words: usize,
    /// The characters still to be sent, and the bits of the one on the line, the present bit first.
    to_send: VecDeque<u8>,
    on_the_line: VecDeque<u8>,
}

#[derive(Default)]
pub struct Model {
    pub site: u8,
    /// By bank and address.
    pub memory: BTreeMap<(u16, u16), u16>,
    pub a1: u16,
    pub a2: u16,
    pub operation: Operation,
    pub interrupt: bool,
    /// What is still to reach the Teletype.
    pub printing: Vec<u8>,
    off_line: bool,
    cts: bool,
    bit_4: u8,
    now: Progress,
}

fn good(byte: u8) -> bool {
    byte.count_ones() % 2 == 1
}

fn bits_of(byte: u8) -> impl Iterator<Item = u8> {
    (0..8).map(move |bit| byte >> bit & 1)
}

impl Model {
    pub fn new(site: u8) -> Self {
        Self { site, ..Self::default() }
    }

    /// "Status Register".
    pub fn status(&self) -> u16 {
        let receiving = self.operation == Operation::Tape || self.now.message.is_some();
        self.now.status | (u16::from(receiving) * RECEIVING) | (u16::from(self.now.words == 3) * THIRD_WORD)
    }

    /// SR and SD (table A3-1).
    pub fn send_lines(&self) -> (bool, u8) {
        let bit = self.now.on_the_line.front();
        (self.operation == Operation::Transmit && (!self.off_line || bit.is_some()), *bit.unwrap_or(&1))
    }

    /// The station address of any answer ("Bit 4 Response").
    pub fn station(&self) -> u8 {
        0o141 | self.bit_4
    }

    pub fn master_clear(&mut self) {
        self.select(0);
        self.bit_4 = 0;
    }

    /// "Control Register".
    pub fn select(&mut self, control: u16) {
        let digits = (control >> 9, control >> 6 & 7);
        let packed = matches!(digits, (0, 2 | 4 | 6) | (1 | 7, 0));
        (self.now, self.interrupt) = (Progress { control, packed, ..Progress::default() }, false);
        self.operation = match digits {
            _ if control & 3 == 3 || digits.0 != 0 && digits.1 != 0 => {
                self.operation = Operation::None;
                return self.end(ERROR_BIT);
            }
            (0, 0) => Operation::None,
            (0, 1 | 2) => Operation::Tape,
            (0, 3 | 4) => Operation::Print,
            (0, 5 | 6) => Operation::Universal,
            (2, _) => Operation::Normal,
            _ => Operation::Transmit,
        };
        match (self.operation, digits.0) {
            (Operation::Tape, _) if control & 0o10 != 0 => self.printing = vec![X_ON],
            (Operation::Print, _) => (self.printing, self.now.status) = (self.output_block(), TRANSMITTING),
            (Operation::Transmit, 0 | 1) => self.now.to_send = framed(&self.output_block()).into(),
            (Operation::Transmit, digit) => {
                let text = if digit >= 6 { self.output_block() } else { Vec::new() };
                let code = [ACKNOWLEDGE, REJECT, ERROR, READ, GRAPHIC_READ][usize::from(digit - 3)];
                self.now.to_send = message_to(self.site, self.station(), code, &text).into();
            }
            _ => {}
        }
        self.follow_modem();
    }

    /// The characters of the words from A1 up to A2.
    fn output_block(&mut self) -> Vec<u8> {
        let mut words = Vec::new();
        while self.a1 != self.a2 {
            words.push(self.memory[&(self.now.control & 3, self.a1)]);
            self.a1 = (self.a1 + 1) % 4096;
        }
        if self.now.packed { packed(&words) } else { words.iter().map(|word| (word & 0o177) as u8).collect() }
    }

    fn end(&mut self, faults: u16) {
        let universal = if self.operation == Operation::Universal { 0o200 << u8::from(self.now.packed) } else { 0 };
        self.now.status = self.now.status & !TRANSMITTING | END | faults | universal;
        self.interrupt |= self.now.control & 0o4 != 0;
        (self.operation, self.now.message) = (Operation::None, None);
    }

    fn store(&mut self, code: u8) {
        let word = match (self.now.packed, self.now.upper_half.take()) {
            (false, _) => code.into(),
            (true, Some(upper)) => upper << 6 | u16::from(code & 0o77),
            (true, None) => return self.now.upper_half = Some(u16::from(code & 0o77)),
        };
        self.memory.insert((self.now.control & 3, self.a1), word);
        self.a1 = (self.a1 + 1) % 4096;
        if self.operation != Operation::Tape {
            self.now.words += 1;
            self.interrupt |= self.now.words == 3 && self.now.control & 0o20 != 0;
        }
    }

    /// The Teletype has had time for all that was sent to it.
    pub fn printed(&mut self) -> Vec<u8> {
        if self.operation == Operation::Print || self.operation == Operation::Tape && self.a1 == self.a2 {
            self.end(0);
        }
        std::mem::take(&mut self.printing)
    }

    /// "Keyboard or Tape Reader Input".
    pub fn tape_frame(&mut self, frame: u8) {
        if self.operation == Operation::Tape {
            if frame & 0o177 != X_OFF {
                self.store(frame & 0o177);
            }
            if frame & 0o177 == X_OFF || self.a1 == self.a2 {
                self.end(0);
            }
        }
    }

    pub fn switch(&mut self, off_line: bool) {
        self.off_line = off_line;
        if off_line {
            self.carrier_off();
        }
        self.follow_modem();
    }

    pub fn clear_to_send(&mut self, on: bool) {
        self.cts = on;
        self.follow_modem();
    }

    /// Bit 5 sets with CTS, and lasts as long as SR.
    fn follow_modem(&mut self) {
        if self.operation == Operation::Transmit {
            let active = self.send_lines().0 && (self.cts || self.now.status == TRANSMITTING);
            self.now.status = u16::from(active) * TRANSMITTING;
        }
    }

    /// SCT rises.
    pub fn transmit_clock(&mut self) {
        if !self.send_lines().0 || !self.cts {
            return;
        }
        self.now.on_the_line.pop_front();
        if self.now.on_the_line.is_empty() {
            if self.now.to_send.is_empty() {
                self.end(0);
            } else if !self.off_line {
                self.now.on_the_line = bits_of(with_parity(self.now.to_send.pop_front().as_slice())[0]).collect();
            }
        }
        self.follow_modem();
    }

    /// "Lost Character".
    pub fn carrier_off(&mut self) {
        self.now.bits.clear();
        if self.now.message.is_some() {
            self.end(if self.operation == Operation::Universal && self.a1 == self.a2 { PARITY } else { LOST });
        }
    }

    /// Characters on RD, with their parity bits as given.
    pub fn receive(&mut self, bytes: &[u8]) {
        bytes.iter().flat_map(|&byte| bits_of(byte)).for_each(|bit| self.receive_bit(bit));
    }

    /// "Normal Mode Receive Operation", step 1.
    pub fn receive_bit(&mut self, bit: u8) {
        if self.off_line || !matches!(self.operation, Operation::Normal | Operation::Universal) {
            return;
        }
        let now = &mut self.now;
        now.bits.push_back(bit);
        now.bits.drain(..now.bits.len().saturating_sub(16));
        now.bits_of_character += 1;
        if now.message.is_none() && now.bits.iter().copied().eq(bits_of(SYN).chain(bits_of(SYN))) {
            (now.message, now.bits_of_character) = (Some(Vec::new()), 0);
        } else if now.bits_of_character.is_multiple_of(8)
            && let Some(before) = now.message.clone()
        {
            let byte = now.bits.iter().rev().take(8).fold(0, |byte, bit| byte << 1 | bit);
            self.character(&before, byte);
        }
    }

    fn character(&mut self, before: &[u8], byte: u8) {
        let (normal, full, code) = (self.operation == Operation::Normal, self.a1 == self.a2, byte & 0o177);
        let etx = with_parity(&[ETX])[0];
        if if normal { before.len() > 4 && before.ends_with(&[etx]) } else { full } {
            // Step 7: each column is odd.
            let passed = good(byte) && before.iter().fold(byte, |sum, byte| sum ^ byte) & 0o177 == 0o177;
            self.end(if passed { 0 } else { PARITY });
            if normal && self.now.status & (PARITY | ERROR_BIT) == 0 && before[3] & 0o177 != POLL {
                self.bit_4 = before[2] & 0o20;
            }
            return;
        }
        if byte == SYN {
            return;
        }
        self.now.message = Some([before, &[byte]].concat());
        match before.len() {
            _ if !normal => self.store(code),
            // Steps 2 and 3. Parity counts from the site address on.
            0 if code == SOH => return,
            1 if code == self.site => {}
            0 | 1 => return self.now.message = None,
            2 if [0o140, 0o141, 0o160, 0o161].contains(&code) => {}
            2 => self.now.status |= ERROR_BIT,
            3 if good(byte) => self.control_code(before[2] & 0o177, code),
            _ if byte == etx || !self.now.storing => {}
            _ if full => self.end(LOST),
            _ => self.store(if good(byte) || self.now.packed { code } else { 0o133 }),
        }
        self.now.status |= u16::from(!good(byte)) * PARITY;
    }

    /// Steps 4 and 5.
    fn control_code(&mut self, station: u8, code: u8) {
        let suits = if code == POLL { [0o140, 0o160] } else { [0o141, 0o161] }.contains(&station);
        let number = (1..).zip(MESSAGES).find(|message| message.1 == code).map_or(0, |message| message.0);
        if suits || code != POLL {
            self.now.status |= number << 9;
        }
        if !suits || number == 0 {
            self.now.status |= ERROR_BIT;
        }
        (self.now.storing, self.now.packed) = (suits && number > 2, code == GRAPHIC_WRITE);
    }
}
