use crate::parts::{Flop, Synchronizer};
use glasstty_block::prelude::*;

/// The keyboard's clock wire, synchronised, and without the ringing of a long lead.
#[derive(LogicBlock, Default)]
pub(super) struct Ps2Clock {
    pub clock: Signal<In, Clock>,
    /// May change at any time.
    pub pin: Signal<In, bool>,
    /// Follows `pin` once that has differed from it for 16 clocks running.
    pub level: Signal<Out, bool>,
    /// High for the clock before `level` falls.
    pub falling: Signal<Out, bool>,
    pin_sync: Synchronizer<true>,
    settling: DFF<Bits<4>>,
    filtered: Flop<true>,
}

impl Logic for Ps2Clock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, settling, filtered);
        clock!(self, clock, pin_sync);
        self.pin_sync.pin.next = self.pin.val();
        self.level.next = self.filtered.q.val();
        self.settling.d.next = 0.into();
        self.falling.next = false;
        if self.pin_sync.level.val() != self.filtered.q.val() {
            self.settling.d.next = self.settling.q.val() + 1;
            if self.settling.q.val().all() {
                self.filtered.d.next = self.pin_sync.level.val();
                self.falling.next = self.filtered.q.val();
            }
        }
    }
}

/// Receives PS/2 frames: a start bit, eight bits, odd parity and a stop bit. It never drives the pins.
#[derive(LogicBlock, Default)]
pub struct Ps2Receiver {
    pub clock: Signal<In, Clock>,
    /// Pins, idle high. The keyboard's clock is from 10 to 16.7 kHz.
    #[port(KeyboardClock)]
    pub ps2_clock: Signal<In, bool>,
    #[port(KeyboardData)]
    pub ps2_data: Signal<In, bool>,
    /// High for one clock every 250 us. A frame that stands still from one to the next is dropped.
    pub tick: Signal<In, bool>,
    /// Valid from `strobe` until the next frame begins.
    pub data: Signal<Out, Bits<8>>,
    /// High for one clock at the end of a good frame.
    pub strobe: Signal<Out, bool>,
    /// High for one clock at the end of a bad or cut-off frame.
    pub error: Signal<Out, bool>,
    /// High from a frame's start bit to its end.
    pub busy: Signal<Out, bool>,
    wire_clock: Ps2Clock,
    data_sync: Synchronizer<true>,
    bit_count: DFF<Bits<4>>,
    register: DFF<Bits<8>>,
    odd: DFF<bool>,
    still: DFF<bool>,
    good: DFF<bool>,
    bad: DFF<bool>,
}

impl Logic for Ps2Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, bit_count, register, odd, still, good, bad);
        clock!(self, clock, wire_clock, data_sync);
        self.wire_clock.pin.next = self.ps2_clock.val();
        self.data_sync.pin.next = self.ps2_data.val();
        self.data.next = self.register.q.val();
        self.strobe.next = self.good.q.val();
        self.error.next = self.bad.q.val();
        self.busy.next = self.bit_count.q.val().any();

        self.good.d.next = false;
        self.bad.d.next = false;
        if self.wire_clock.falling.val() {
            self.still.d.next = false;
            self.bit_count.d.next = self.bit_count.q.val() + 1;
            self.odd.d.next = self.odd.q.val() ^ self.data_sync.level.val();
            if self.bit_count.q.val() == 0 {
                self.odd.d.next = false;
                if self.data_sync.level.val() {
                    self.bit_count.d.next = 0.into();
                }
            } else if self.bit_count.q.val() == 10 {
                self.bit_count.d.next = 0.into();
                self.good.d.next = self.odd.q.val() && self.data_sync.level.val();
                self.bad.d.next = !(self.odd.q.val() && self.data_sync.level.val());
            } else if self.bit_count.q.val() != 9 {
                self.register.d.next = (self.register.q.val() >> 1).replace_bit(7, self.data_sync.level.val());
            }
        } else if self.tick.val() && self.busy.val() {
            self.still.d.next = true;
            if self.still.q.val() {
                self.bit_count.d.next = 0.into();
                self.bad.d.next = true;
            }
        }
    }
}
