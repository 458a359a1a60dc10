//! The keys that a stimulus types, read back from its PS/2 wires.

use crate::verify::recording::Wave;
use glasstty_hdl::usb::scan_codes;
use glasstty_sim::bench::Ps2;
use itertools::Itertools;

const EXTENDED: u8 = 0xE0;
const RELEASE: u8 = 0xF0;

/// A key going down or coming up, by its usage in a USB keyboard's report.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stroke {
    pub clock: u64,
    pub usage: u8,
    pub down: bool,
}

/// Each byte that has a good frame, with the clock of its last bit.
fn bytes(clock: &Wave, data: &Wave) -> Vec<(u64, u8)> {
    let falls = clock.changes.iter().filter(|&&(_, level)| level == Some(0));
    let bits = falls.map(|&(at, _)| (at, u16::from(data.at(at) == Some(1))));
    let frames = bits.batching(|bits| {
        bits.find(|&(_, bit)| bit == 0)?;
        (1..11).try_fold((0, 0), |(_, frame), place| bits.next().map(|(at, bit)| (at, frame | bit << place)))
    });
    let bytes = frames.map(|(at, frame)| (at, frame, (frame >> 1) as u8));
    bytes.filter(|&(_, frame, byte)| Ps2::frame(byte) == frame).map(|(at, _, byte)| (at, byte)).collect()
}

/// Only the keys that are let go again. What else is on the wires tries the PS/2 receiver, and no USB keyboard sends it.
pub(super) fn strokes(clock: &Wave, data: &Wave) -> Vec<Stroke> {
    let (table, mut strokes, mut held) = (scan_codes(), Vec::new(), Vec::<Stroke>::new());
    let (mut prefix, mut down) = (0, true);
    for (clock, byte) in bytes(clock, data) {
        match byte {
            EXTENDED => prefix = 0x100,
            RELEASE => down = false,
            _ => {
                if let Some(usage) = table.iter().position(|&code| code == prefix | u64::from(byte) && code != 0) {
                    let stroke = Stroke { clock, usage: usage as u8, down };
                    let pressed = held.extract_if(.., |other| other.usage == stroke.usage).last();
                    match pressed {
                        Some(pressed) if !down => strokes.extend([pressed, stroke]),
                        _ => held.extend(down.then_some(stroke)),
                    }
                }
                (prefix, down) = (0, true);
            }
        }
    }
    strokes.sort_by_key(|stroke| stroke.clock);
    strokes
}
