//! Tells the user of input that a terminal cannot take as it was given.

use super::Setup;
use crate::error::wrong_call;
use crate::os::console;
use anyhow::Result;

/// Warns of bytes that will not arrive as they were given, because the line's parity takes the place of their top bit.
pub(crate) fn warn_of_eighth_bits(setup: &Setup, source: &str, bytes: &[u8]) {
    let format = setup.model.line.to_terminal;
    let changed = bytes.iter().filter(|&&byte| !byte.is_ascii() && format.encode(byte) != byte).count();
    if changed > 0 {
        console::warn(&format!(
            "{source}: this line has seven bits and parity, so {changed} of the bytes lose their top bit"
        ));
    }
}

/// Refuses characters that the terminal's keyboard would drop, or turn into others.
pub(crate) fn check_typing(setup: &Setup, characters: &[u8]) -> Result<()> {
    let (name, operator) = (setup.entry.name, &setup.model.operator);
    match characters.iter().copied().find(|&character| operator.lacks(character)).map(char::from) {
        Some(lacking) => Err(wrong_call!("{name} has no key for {lacking:?}; its keyboard lacks {}", operator.missing)),
        None => Ok(()),
    }
}
