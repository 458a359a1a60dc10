//! The serial link, for a board whose USB port cannot carry the terminal's line. `docs/link.md` has its protocol.

pub mod codes;
mod downlink;
mod keys;
mod uplink;

use super::port_clock::PortClock;
use crate::parts::Divider;
use downlink::Downlink;
use glasstty_block::prelude::*;
use keys::Keys;
use uplink::Uplink;

/// Joins a plain port at [`PORT_BAUD`](super::PORT_BAUD) to a terminal's line of up to 19,200 baud.
#[derive(LogicBlock)]
pub struct Link {
    pub clock: Signal<In, Clock>,
    /// The board's serial port, idle high. `rx` may change at any time.
    #[port(LineIn)]
    pub rx: Signal<In, bool>,
    #[port(LineOut)]
    pub tx: Signal<Out, bool>,
    /// The terminal's own `rx` and `tx`, which are on the same clock.
    pub line_rx: Signal<Out, bool>,
    pub line_tx: Signal<In, bool>,
    /// The host's keys. Each is high between frames, so AND it with the same wire of any other keyboard.
    #[port(KeyboardClock)]
    pub ps2_clock: Signal<Out, bool>,
    #[port(KeyboardData)]
    pub ps2_data: Signal<Out, bool>,
    /// The port's speed over the line's, to the terminal and from it. Hold these and the rest steady.
    pub down_ratio: Signal<In, Bits<11>>,
    pub up_ratio: Signal<In, Bits<11>>,
    pub two_stop_bits: Signal<In, bool>,
    /// High if the line's eighth bit is parity, which the link adds and takes away.
    pub seven_bits: Signal<In, bool>,
    /// Neither is space parity, the first alone even, the second alone mark, and both odd.
    pub parity_counts: Signal<In, bool>,
    pub parity_inverted: Signal<In, bool>,
    port_clock: PortClock,
    down_clock: Divider<11>,
    up_clock: Divider<11>,
    down: Downlink,
    up: Uplink,
    keys: Keys,
}

impl Link {
    /// A link whose `clock` runs at `clock_hz`.
    pub fn new(clock_hz: u64) -> Self {
        Self {
            clock: Signal::default(),
            rx: Signal::default(),
            tx: Signal::default(),
            line_rx: Signal::default(),
            line_tx: Signal::default(),
            ps2_clock: Signal::default(),
            ps2_data: Signal::default(),
            down_ratio: Signal::default(),
            up_ratio: Signal::default(),
            two_stop_bits: Signal::default(),
            seven_bits: Signal::default(),
            parity_counts: Signal::default(),
            parity_inverted: Signal::default(),
            port_clock: PortClock::new(clock_hz),
            down_clock: Divider::default(),
            up_clock: Divider::default(),
            down: Downlink::default(),
            up: Uplink::default(),
            keys: Keys::new(clock_hz),
        }
    }
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, port_clock, down_clock, up_clock, down, up, keys);
        self.down_clock.enable.next = self.port_clock.tick.val();
        self.down_clock.modulus.next = self.down_ratio.val();
        self.up_clock.enable.next = self.port_clock.tick.val();
        self.up_clock.modulus.next = self.up_ratio.val();

        self.down.port.next = self.rx.val();
        self.down.port_tick.next = self.port_clock.tick.val();
        self.down.line_tick.next = self.down_clock.tick.val();
        self.down.two_stop_bits.next = self.two_stop_bits.val();
        self.down.seven_bits.next = self.seven_bits.val();
        self.down.parity_counts.next = self.parity_counts.val();
        self.down.parity_inverted.next = self.parity_inverted.val();
        self.down.receipt_owed.next = self.up.receipt_owed.val();
        self.line_rx.next = self.down.line.val();

        self.up.line.next = self.line_tx.val();
        self.up.port_tick.next = self.port_clock.tick.val();
        self.up.line_tick.next = self.up_clock.tick.val();
        self.up.seven_bits.next = self.seven_bits.val();
        self.up.hello.next = self.down.hello.val();
        self.up.receipt.next = self.down.receipt.val();
        self.up.crowded.next = self.down.crowded.val();
        self.up.key_played.next = self.keys.played.val();
        self.tx.next = self.up.port.val();

        self.keys.arrived.next = self.down.key.val();
        self.keys.code.next = self.down.scan_code.val();
        self.ps2_clock.next = self.keys.ps2_clock.val();
        self.ps2_data.next = self.keys.ps2_data.val();
    }
}
