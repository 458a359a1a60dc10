//! A low-speed USB keyboard, at its two wires (USB 2.0, chapters 7 to 9; HID 1.11, appendix B).
//!
//! It does only what a sound host needs of it. The host's own tests hold it to the rules.

use super::keys::Stroke;
use crc::{CRC_16_USB, Crc};
use itertools::Itertools;
use std::collections::VecDeque;

const BIT_HZ: f64 = 1.5e6;
/// The bit times from the end of the host's packet to the start of the answer.
const TURNAROUND: usize = 4;

// The wires' levels. D+ is bit 0, and D- bit 1.
const SE0: u64 = 0b00;
pub(super) const IDLE: u64 = 0b10;
const BOTH: u64 = 0b11;

const SYNC: u8 = 0x80;
const OUT: u8 = 0xE1;
const IN: u8 = 0x69;
const SETUP: u8 = 0x2D;
const DATA: [u8; 2] = [0xC3, 0x4B];
const ACK: u8 = 0xD2;
const NAK: u8 = 0x5A;

const DEVICE: &[u8] = &[18, 1, 0x10, 1, 0, 0, 0, 8, 0xFF, 0xFF, 0xFF, 0xFF, 0, 1, 0, 0, 0, 1];
/// With one interface, which is a boot keyboard, and its endpoint 1.
#[rustfmt::skip]
const CONFIGURATION: &[u8] = &[
    9, 2, 34, 0, 1, 1, 0, 0xA0, 50,
    9, 4, 0, 0, 1, 3, 1, 1, 0,
    9, 0x21, 0x11, 1, 0, 1, 0x22, 63, 0,
    7, 5, 0x81, 3, 8, 0, 10,
];
pub(super) const CAPS_LOCK: u8 = 0x39;
const FIRST_MODIFIER: u8 = 0xE0;
/// The most keys that one report presses or lets go. It lists six, so none is pushed out before it has been listed.
const AT_ONCE: usize = 4;

#[derive(Default)]
pub(super) struct Keyboard {
    /// A bit time, in clocks.
    bit: f64,
    /// Those that it has yet to report.
    pub strokes: VecDeque<Stroke>,
    held: Vec<u8>,
    /// How often the host has set its lamps.
    pub lamp_settings: usize,
    /// What the host has driven since it took the wires.
    heard: Vec<(u64, u64)>,
    token: u8,
    /// What is left of the answer to a request, and the next toggle of each endpoint.
    unread: &'static [u8],
    toggles: [bool; 2],
}

impl Keyboard {
    /// Every time is in clocks of `clock_hz`.
    pub fn new(clock_hz: u64, strokes: VecDeque<Stroke>) -> Self {
        Self { bit: clock_hz as f64 / BIT_HZ, strokes, ..Self::default() }
    }

    /// How long the host may run unheard. A token is 35 bits long, and must be answered soon after its end.
    pub fn patience(&self) -> u64 {
        (self.bit * if self.heard.first().is_some_and(|&(_, level)| level == IDLE) { 1.0 } else { 32.0 }) as u64
    }

    /// Takes what the host drives from a clock on, if anything. Returns the changes that it makes in answer.
    pub fn hear(&mut self, clock: u64, driven: Option<u64>) -> Vec<(u64, u64)> {
        if let Some(level) = driven {
            self.heard.push((clock, level));
            return Vec::new();
        }
        let heard = std::mem::take(&mut self.heard);
        let (Some(&(end, _)), Some(answer)) = (heard.last(), self.answer(clock, &self.packet(&heard))) else {
            return Vec::new();
        };
        (TURNAROUND..).map(|place| end + (place as f64 * self.bit).round() as u64).zip(levels(&answer)).collect()
    }

    /// The bytes after the sync pattern. A change of level is a zero, and the one after six ones is no bit.
    fn packet(&self, heard: &[(u64, u64)]) -> Vec<u8> {
        let stretches = heard.iter().skip(1).tuple_windows().take_while(|(from, _)| from.1 != SE0);
        let (mut bits, mut stuffed) = (Vec::new(), false);
        for length in stretches.map(|(from, to)| ((to.0 - from.0) as f64 / self.bit).round() as usize) {
            bits.extend((usize::from(stuffed)..length).map(|place| u8::from(place > 0)));
            stuffed = length == 7;
        }
        bits.chunks(8).skip(1).map(|bits| bits.iter().rfold(0, |byte, bit| byte << 1 | bit)).collect()
    }

    fn answer(&mut self, clock: u64, packet: &[u8]) -> Option<Vec<u8>> {
        let (&kind, rest) = packet.split_first()?;
        match (std::mem::replace(&mut self.token, kind), kind, rest) {
            (_, IN, &[low, _]) if low >> 7 == 0 => {
                let (bytes, unread) = self.unread.split_at(self.unread.len().min(8));
                self.unread = unread;
                return Some(self.data(0, bytes));
            }
            (_, IN, _) => return Some(self.report(clock).map_or(vec![NAK], |report| self.data(1, &report))),
            (_, SETUP | OUT | ACK, _) => return None,
            (SETUP, _, request) => {
                self.toggles[0] = true;
                self.unread = match request {
                    [0x80, 6, 0, 1, ..] => DEVICE,
                    [0x80, 6, 0, 2, ..] => CONFIGURATION,
                    _ => &[],
                };
            }
            // The only byte that is ever written to it.
            (OUT, _, [_lamps, _, _]) => self.lamp_settings += 1,
            _ => {}
        }
        Some(vec![ACK])
    }

    fn data(&mut self, endpoint: usize, bytes: &[u8]) -> Vec<u8> {
        let kind = DATA[usize::from(self.toggles[endpoint])];
        self.toggles[endpoint] ^= true;
        [&[kind], bytes, &Crc::<u16>::new(&CRC_16_USB).checksum(bytes).to_le_bytes()].concat()
    }

    /// The keys that are down, if any has moved.
    fn report(&mut self, clock: u64) -> Option<Vec<u8>> {
        let down = self.strokes.front().filter(|stroke| stroke.clock <= clock)?.down;
        let due = self.strokes.iter().take(AT_ONCE).take_while(|stroke| stroke.clock <= clock && stroke.down == down);
        for stroke in self.strokes.drain(..due.count()) {
            self.held.retain(|&usage| usage != stroke.usage);
            self.held.extend(down.then_some(stroke.usage));
        }
        let (modifiers, keys): (Vec<u8>, Vec<u8>) = self.held.iter().partition(|&&usage| usage >= FIRST_MODIFIER);
        let modifiers = modifiers.iter().map(|usage| 1 << (usage - FIRST_MODIFIER)).sum();
        Some([modifiers, 0].into_iter().chain(keys.into_iter().tail(6)).pad_using(8, |_| 0).collect())
    }
}

/// The level in each bit time of a packet.
fn levels(packet: &[u8]) -> Vec<u64> {
    let (mut levels, mut level, mut ones) = (Vec::new(), IDLE, 0);
    for (byte, place) in [SYNC].iter().chain(packet).cartesian_product(0..8) {
        (level, ones) = if byte >> place & 1 == 1 { (level, ones + 1) } else { (level ^ BOTH, 0) };
        levels.push(level);
        if ones == 6 {
            (level, ones) = (level ^ BOTH, 0);
            levels.push(level);
        }
    }
    [levels, vec![SE0, SE0, IDLE]].concat()
}
