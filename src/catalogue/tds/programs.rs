//! The TDS's control Teletype as a tty driver knows it.

use super::options::Options;
use super::tape;
use crate::catalogue::programs::{CursorCodes, Programs, Teletype};
use glasstty_hdl::tds::codes::{function, teletype};

/// The keys ERASE and STX (table 7-1).
const ERASE: u8 = 0x06;
const STX: u8 = 0x13;

/// To a tty, LEFT is "suspend", UP is "interrupt" and STX is "stop the output". ERASE interrupts in UP's place.
const STRAY_KEYS: &[(u8, Option<u8>)] = &[
    (teletype::LEFT as u8, Some(0x08)),
    (teletype::RIGHT as u8, None),
    (teletype::UP as u8, None),
    (STX, None),
    (ERASE, Some(0x03)),
];

pub(super) fn programs(options: &Options) -> Programs {
    if !options.teletype || options.bridge && options.computer || options.panel.has(function::GRAPHICS) {
        return Programs::Unable;
    }
    Programs::Characters(Teletype {
        line_time: tape::SHORTEST_LINE,
        pad: teletype::RETURN as u8,
        left: teletype::LEFT as u8,
        cursor: Some(CursorCodes {
            home: teletype::HOME as u8,
            up: teletype::UP as u8,
            right: teletype::RIGHT as u8,
            left_goes_round: false,
            pitch: options.panel.pitch(),
        }),
        wraps: false,
        full_row_reply: None,
        spell: tape::spell,
        bell: true,
        local_echo: options.simplex,
        adds_line_feed: false,
        stray_keys: STRAY_KEYS,
        address,
    })
}

/// The address mode takes two octal digits (C.3).
fn address(channel: usize) -> Option<Vec<u8>> {
    let mode = char::from(teletype::ADDRESS_MODE as u8);
    (channel <= 0o77).then(|| format!("{mode}{channel:02o}{mode}").into())
}
