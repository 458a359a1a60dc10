//! The core: the whole terminal, with connectors of its own.

use crate::page::Page;
use crate::video::Video;
use glasstty::parts::{Const, Divider, Queue, Synchronizer, UartReceiver, UartTransmitter, keys};
use glasstty::prelude::*;

pub const CLOCK_HZ: u64 = 12_000_000;

/// Shows what arrives on the line, and sends what is typed.
#[derive(LogicBlock, Default)]
pub struct Sixth {
    pub clock: Signal<In, Clock>,
    /// Clears the page.
    pub reset: Signal<In, bool>,
    /// A switch: the clocks in a sixteenth of a bit.
    #[port(Strap)]
    pub divisor: Signal<In, Bits<12>>,
    /// A switch: high for the receiver to hear the transmitter too.
    #[port(Strap)]
    pub half_duplex: Signal<In, bool>,
    /// The host line, idle high. The eighth bit is ignored, and sent as zero.
    #[port(LineIn)]
    pub rx: Signal<In, bool>,
    #[port(LineOut)]
    pub tx: Signal<Out, bool>,
    /// A key, which is read while `key_strobe` is high.
    pub key_code: Signal<In, Bits<8>>,
    pub key_strobe: Signal<In, bool>,
    /// Steady: high for two fields to a frame.
    pub interlace: Signal<In, bool>,
    #[port(Sync)]
    pub sync_n: Signal<Out, bool>,
    #[port(Video)]
    pub video: Signal<Out, bool>,
    /// High for one clock, to sound the bell.
    pub ring: Signal<Out, bool>,
    erase_key: Const<8, { keys::HOME }>,
    baud: Divider<12>,
    rx_sync: Synchronizer<true>,
    receiver: UartReceiver,
    typed: Queue<8, 4>,
    transmitter: UartTransmitter,
    page: Page,
    display: Video,
}

impl Logic for Sixth {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, baud, rx_sync, receiver, typed, transmitter, page, display);
        self.baud.enable.next = true;
        self.baud.modulus.next = self.divisor.val();

        // Keys wait their turn, since fingers can outrun a slow line. Codes above ASCII are not sent.
        self.typed.clear.next = self.reset.val();
        self.typed.push.next = self.key_strobe.val() && self.key_code.val() < 0x80;
        self.typed.data_in.next = self.key_code.val();
        self.typed.pop.next = self.typed.waiting.val() && !self.transmitter.busy.val();
        self.transmitter.tick.next = self.baud.tick.val();
        self.transmitter.load.next = self.typed.pop.val();
        self.transmitter.data.next = self.typed.data_out.val();
        self.transmitter.two_stop_bits.next = false;
        self.tx.next = self.transmitter.line.val();

        self.rx_sync.pin.next = self.rx.val();
        self.receiver.tick.next = self.baud.tick.val();
        self.receiver.line.next = self.rx_sync.level.val() && (self.tx.val() || !self.half_duplex.val());
        self.receiver.clear.next = self.reset.val();

        self.page.character.next = self.receiver.data.val().get_bits::<7>(0);
        self.page.strobe.next = self.receiver.strobe.val();
        self.page.erase.next =
            self.reset.val() || (self.key_strobe.val() && self.key_code.val() == self.erase_key.val());
        self.page.beam_row.next = self.display.beam_row.val();
        self.page.beam_column.next = self.display.beam_column.val();
        self.ring.next = self.page.ring.val();

        self.display.interlace.next = self.interlace.val();
        self.display.code.next = self.page.code.val();
        self.display.cursor_row.next = self.page.cursor_row.val();
        self.display.cursor_column.next = self.page.cursor_column.val();
        self.sync_n.next = self.display.sync_n.val();
        self.video.next = self.display.video.val();
    }
}
