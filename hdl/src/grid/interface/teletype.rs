use crate::grid::CLOCK_HZ;
use crate::parts::{Const, Divider, Synchronizer, UartReceiver, UartTransmitter};
use glasstty_block::prelude::*;

/// The speed of a Model 33 or 35 Teletype.
pub const TELETYPE_BAUD: u64 = 110;

/// The Teletype's line ("Teletype Mode"): seven bits, an eighth that is sent as zero and never checked, two stop bits.
#[derive(LogicBlock, Default)]
pub struct TeletypeLine {
    pub clock: Signal<In, Clock>,
    /// Pins, high for mark.
    pub line_in: Signal<In, bool>,
    pub line_out: Signal<Out, bool>,
    /// High while `character_out` waits to be sent.
    pub offer: Signal<In, bool>,
    pub character_out: Signal<In, Bits<7>>,
    /// High when the last character has gone; an offered one is taken then.
    pub ready: Signal<Out, bool>,
    /// High for one clock for each character received.
    pub strobe: Signal<Out, bool>,
    /// Valid at `strobe`.
    pub character_in: Signal<Out, Bits<7>>,
    sixteenth_clocks: Const<13, { (CLOCK_HZ + 8 * TELETYPE_BAUD) / (16 * TELETYPE_BAUD) }>,
    baud: Divider<13>,
    line_sync: Synchronizer<true>,
    receiver: UartReceiver,
    transmitter: UartTransmitter,
}

impl Logic for TeletypeLine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, baud, line_sync, receiver, transmitter);
        self.baud.enable.next = true;
        self.baud.modulus.next = self.sixteenth_clocks.val();

        self.line_sync.pin.next = self.line_in.val();
        self.receiver.tick.next = self.baud.tick.val();
        self.receiver.line.next = self.line_sync.level.val();
        self.receiver.clear.next = false;
        self.strobe.next = self.receiver.strobe.val();
        self.character_in.next = self.receiver.data.val().get_bits::<7>(0);

        self.transmitter.tick.next = self.baud.tick.val();
        self.transmitter.data.next = bit_cast::<8, 7>(self.character_out.val());
        self.transmitter.load.next = self.offer.val();
        self.transmitter.two_stop_bits.next = true;
        self.ready.next = !self.transmitter.busy.val();
        self.line_out.next = self.transmitter.line.val();
    }
}
