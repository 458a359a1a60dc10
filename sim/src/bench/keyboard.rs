//! A PS/2 keyboard with the US layout, in scan code set 2.

use super::{Bench, Error};
use crate::netlist::Role;

/// The keys that type, unshifted and shifted, in order of scan code from 0E. A NUL is no such key.
const UNSHIFTED: &[u8] = b"`\0\0\0\0\0\0q1\0\0\0zsaw2\0\0cxde43\0\0 vftr5\0\0nbhgy6\0\0\0mju78\0\0,kio09\0\0./l;p-\0\0\0'\0[=\0\0\0\0\0]\0\\";
const SHIFTED: &[u8] = b"~\0\0\0\0\0\0Q!\0\0\0ZSAW@\0\0CXDE$#\0\0\0VFTR%\0\0NBHGY^\0\0\0MJU&*\0\0<KIO)(\0\0>?L:P_\0\0\0\"\0{+\0\0\0\0\0}\0|";
const FIRST_TYPING_CODE: u16 = 0x0E;

/// Keys by name. A high byte of E0 is sent as a prefix.
#[rustfmt::skip]
const NAMED: [(&str, u16); 35] = [
    ("SHIFT", 0x12), ("RIGHT_SHIFT", 0x59), ("CTRL", 0x14), ("RIGHT_CTRL", 0xE014), ("ALT", 0x11), ("RIGHT_ALT", 0xE011),
    ("CAPS_LOCK", 0x58), ("ENTER", 0x5A), ("KEYPAD_ENTER", 0xE05A), ("TAB", 0x0D), ("BACKSPACE", 0x66), ("ESC", 0x76),
    ("SPACE", 0x29), ("F1", 0x05), ("F2", 0x06), ("F3", 0x04), ("F4", 0x0C), ("F5", 0x03), ("F6", 0x0B), ("F7", 0x83),
    ("F8", 0x0A), ("F9", 0x01), ("F10", 0x09), ("F11", 0x78), ("F12", 0x07), ("UP", 0xE075), ("DOWN", 0xE072),
    ("LEFT", 0xE06B), ("RIGHT", 0xE074), ("HOME", 0xE06C), ("END", 0xE069), ("PAGE_UP", 0xE07D), ("PAGE_DOWN", 0xE07A),
    ("INSERT", 0xE070), ("DELETE", 0xE071),
];

/// One key of a PC's keyboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PcKey(u16);

impl PcKey {
    /// A key by its name (`F1`, `PAGE_UP`, `SHIFT`), or by the character on it, in either case.
    pub fn named(name: &str) -> Option<Self> {
        let named = NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, code)| Self(code));
        named.or_else(|| Self::typing(UNSHIFTED, name.parse::<char>().ok()?.to_ascii_lowercase().try_into().ok()?))
    }

    fn typing(row: &[u8], character: u8) -> Option<Self> {
        let index = row.iter().position(|&known| known == character && known != 0)?;
        Some(Self(FIRST_TYPING_CODE + index as u16))
    }

    /// The keys to hold down, in order, to type an ASCII character.
    pub fn chord(character: u8) -> Option<Vec<Self>> {
        let with = |modifier: &str, keys: Vec<Self>| Some([vec![Self::named(modifier)?], keys].concat());
        let key = |name: &str| Self::named(name).map(|key| vec![key]);
        match character {
            b'\r' => key("ENTER"),
            b'\t' => key("TAB"),
            0x08 => key("BACKSPACE"),
            0x1B => key("ESC"),
            0x7F => key("DELETE"),
            0..0x20 => with("CTRL", Self::chord((character | 0x40).to_ascii_lowercase())?),
            _ => match Self::typing(UNSHIFTED, character) {
                Some(key) => Some(vec![key]),
                None => with("SHIFT", vec![Self::typing(SHIFTED, character)?]),
            },
        }
    }

    /// What the keyboard sends when the key goes down, or comes up.
    pub fn codes(self, down: bool) -> Vec<u8> {
        let [prefix, code] = self.0.to_be_bytes();
        [(prefix != 0).then_some(prefix), (!down).then_some(0xF0), Some(code)].into_iter().flatten().collect()
    }
}

/// The keyboard's end of the `ps2_clock` and `ps2_data` wires.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ps2 {
    /// Real keyboards run at from 10 to 16.7 kHz.
    pub clock_hz: f64,
}

impl Default for Ps2 {
    fn default() -> Self {
        Self { clock_hz: 15_000.0 }
    }
}

impl Ps2 {
    /// The eleven bits that carry a byte, the first in bit 0.
    pub fn frame(byte: u8) -> u16 {
        u16::from(byte) << 1 | u16::from(byte.count_ones().is_multiple_of(2)) << 9 | 1 << 10
    }

    /// Lines up the low `count` bits of `bits` from `start`, then a pause, and returns the clock when that ends.
    pub fn queue_bits(self, bench: &mut Bench, start: u64, bits: u16, count: u32) -> Result<u64, Error> {
        let (start, quarter) = (start.max(bench.now()), bench.clock_hz() as f64 / self.clock_hz / 4.0);
        let at = |quarters: u32| start + (f64::from(quarters) * quarter) as u64;
        let (clock, data) = (&bench.port(Role::KeyboardClock)?, &bench.port(Role::KeyboardData)?);
        for bit in 0..count {
            bench.set_at(at(4 * bit), data, u64::from(bits >> bit & 1))?;
            bench.set_at(at(4 * bit + 1), clock, 0)?;
            bench.set_at(at(4 * bit + 3), clock, 1)?;
        }
        bench.set_at(at(4 * count), data, 1)?;
        Ok(at(4 * count + 4))
    }

    /// Lines up a key going down or coming up, from `start`, and returns the clock when that ends.
    pub fn queue_key(self, bench: &mut Bench, start: u64, key: PcKey, down: bool) -> Result<u64, Error> {
        key.codes(down).into_iter().try_fold(start, |start, code| self.queue_bits(bench, start, Self::frame(code), 11))
    }

    /// Lines up keys going down in order, staying down for `hold` clocks, and coming up in reverse.
    pub fn queue_chord(self, bench: &mut Bench, start: u64, keys: &[PcKey], hold: u64) -> Result<u64, Error> {
        let down = keys.iter().try_fold(start, |start, &key| self.queue_key(bench, start, key, true))?;
        keys.iter().rev().try_fold(down.saturating_add(hold), |start, &key| self.queue_key(bench, start, key, false))
    }
}
