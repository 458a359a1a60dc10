//! Whether a build takes its keyboard on PS/2 pins, or through the USB host.

use super::board::{Board, Pin, Signal, UsbSocket};
use super::pins::{KEYBOARD, Ports};
use crate::error::wrong_call;
use anyhow::Result;
use glasstty_hdl::usb::UsbKeyboard;

/// Which kind of keyboard a build is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Keyboard {
    Ps2,
    Usb,
}

/// The USB socket, if that is asked for or the board has no other. It then takes the place of the PS/2 pins.
pub(super) fn socket<'a>(
    asked: Option<Keyboard>,
    board: &'a Board,
    pins: &mut Vec<Pin>,
    ports: &Ports,
) -> Result<Option<&'a UsbSocket>> {
    let is_ps2 =
        |pin: &Pin| KEYBOARD.iter().any(|&(wire, pull)| ports.has_role(pin, wire) || ports.has_role(pin, pull));
    let (name, crystal, has_ps2) = (&board.name, &board.clock, pins.iter().any(is_ps2));
    let socket = match (asked, &board.usb_keyboard) {
        (Some(Keyboard::Usb), Some(socket)) => socket,
        (None, Some(socket)) if !has_ps2 => socket,
        (Some(Keyboard::Usb), None) => {
            return Err(wrong_call!(
                "{name} has no USB socket for a keyboard; use PS/2, or build with `--link on` and type with `host --keys`"
            ));
        }
        (Some(Keyboard::Ps2), _) if !has_ps2 => {
            return Err(wrong_call!("{name} has no pins for a PS/2 keyboard; give it some in a board file"));
        }
        _ => return Ok(None),
    };
    if crystal.pll_pad || !UsbKeyboard::can_run_at(crystal.hz) {
        return Err(wrong_call!(
            "board {name}: the USB host needs a crystal that is not on the PLL's own pad, of 24 to 100 MHz or a \
             multiple of 1.5 MHz from 12"
        ));
    }
    pins.retain(|pin| !is_ps2(pin) && !socket.low.contains(&pin.name));
    pins.extend(socket.low.iter().map(|name| Pin { name: name.clone(), signal: Signal::Constant(false) }));
    Ok(Some(socket))
}
