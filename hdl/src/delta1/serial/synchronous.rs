//! The synchronous interface (6.0.2): characters of eight bits with nothing between them, timed by the modem.
//!
//! As RS-232 has it, data changes as a timing signal rises and is sampled as it falls.

use crate::delta1::codes::SYN;
use crate::parts::{Const, Flop, Synchronizer};
use glasstty_block::prelude::*;

const SYN_WITH_PARITY: u64 = SYN | 0x80;

/// Hunts for two SYNs together, and then counts off characters.
#[derive(LogicBlock, Default)]
pub(super) struct SynchronousReceiver {
    pub clock: Signal<In, Clock>,
    /// A pin: circuit DD. Each level lasts four clocks or more.
    pub timing: Signal<In, bool>,
    /// The line, already synchronised.
    pub line: Signal<In, bool>,
    /// While low, an idle line or bad parity starts a new hunt. In a text, all ones is NEW LINE.
    pub in_text: Signal<In, bool>,
    /// Starts a new hunt.
    pub clear: Signal<In, bool>,
    /// `data` is valid while `strobe` is high, for one clock.
    pub data: Signal<Out, Bits<8>>,
    pub strobe: Signal<Out, bool>,
    two_syns: Const<16, { SYN_WITH_PARITY << 8 | SYN_WITH_PARITY }>,
    timing_sync: Synchronizer<false>,
    timing_was: DFF<bool>,
    sampled: DFF<bool>,
    history: DFF<Bits<16>>,
    bit_count: DFF<Bits<3>>,
    in_step: DFF<bool>,
}

impl Logic for SynchronousReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, timing_was, sampled, history, bit_count, in_step);
        clock!(self, clock, timing_sync);
        self.timing_sync.pin.next = self.timing.val();
        self.timing_was.d.next = self.timing_sync.level.val();
        self.data.next = self.history.q.val().get_bits::<8>(8);
        self.strobe.next = false;
        self.sampled.d.next = false;
        if self.timing_was.q.val() && !self.timing_sync.level.val() {
            self.history.d.next = (self.history.q.val() >> 1).replace_bit(15, self.line.val());
            self.bit_count.d.next = self.bit_count.q.val() + 1;
            self.sampled.d.next = true;
        } else if self.sampled.q.val() {
            if !self.in_step.q.val() {
                self.bit_count.d.next = 0.into();
                self.in_step.d.next = self.history.q.val() == self.two_syns.val();
            } else if self.bit_count.q.val() == 0 {
                self.strobe.next = true;
                self.in_step.d.next = self.in_text.val() || !(self.data.val().all() || self.data.val().xor());
            }
        }
        if self.clear.val() {
            self.in_step.d.next = false;
        }
    }
}

/// Sends four SYNs and then a message, with a SYN wherever a character is late.
#[derive(LogicBlock, Default)]
pub(super) struct SynchronousTransmitter {
    pub clock: Signal<In, Clock>,
    /// A pin: circuit DB. Each level lasts four clocks or more.
    pub timing: Signal<In, bool>,
    /// Bits go only while this is high.
    pub clear_to_send: Signal<In, bool>,
    /// High, with `data`, until `taken`.
    pub waiting: Signal<In, bool>,
    pub data: Signal<In, Bits<8>>,
    pub taken: Signal<Out, bool>,
    /// High while the message has more to come.
    pub more: Signal<In, bool>,
    /// Abandons the message.
    pub clear: Signal<In, bool>,
    /// High from the first character's wait until the last bit has been sampled.
    pub busy: Signal<Out, bool>,
    /// From a flip-flop; high is mark.
    pub line: Signal<Out, bool>,
    syn: Const<8, SYN_WITH_PARITY>,
    timing_sync: Synchronizer<false>,
    timing_was: DFF<bool>,
    active: DFF<bool>,
    syns_left: DFF<Bits<2>>,
    bits_left: DFF<Bits<4>>,
    register: DFF<Bits<8>>,
    level: Flop<true>,
}

impl Logic for SynchronousTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, timing_was, active, syns_left, bits_left, register, level);
        clock!(self, clock, timing_sync);
        self.timing_sync.pin.next = self.timing.val();
        self.timing_was.d.next = self.timing_sync.level.val();
        self.busy.next = self.active.q.val();
        self.line.next = self.level.q.val();
        self.taken.next = false;
        if !self.busy.val() && self.waiting.val() {
            self.active.d.next = true;
            self.register.d.next = self.syn.val();
            self.syns_left.d.next = 3.into();
            self.bits_left.d.next = 8.into();
        }
        if self.timing_sync.level.val() && !self.timing_was.q.val() {
            self.level.d.next = true;
            if self.busy.val() && self.clear_to_send.val() {
                self.level.d.next = self.register.q.val().get_bit(0);
                self.register.d.next = self.register.q.val() >> 1;
                self.bits_left.d.next = self.bits_left.q.val() - 1;
            }
        } else if self.busy.val() && !self.timing_sync.level.val() && self.bits_left.q.val() == 0 {
            self.bits_left.d.next = 8.into();
            self.register.d.next = self.syn.val();
            if self.syns_left.q.val().any() {
                self.syns_left.d.next = self.syns_left.q.val() - 1;
            } else if self.waiting.val() {
                self.register.d.next = self.data.val();
                self.taken.next = true;
            } else {
                self.active.d.next = self.more.val();
            }
        }
        if self.clear.val() {
            self.active.d.next = false;
        }
    }
}
