use crate::parts::{Const, DffInit};
use glasstty_block::prelude::*;

/// The 12-count and insert register (4-23.3.8). At rest it fills with ones: an IDLE code, and a count of none.
#[derive(LogicBlock, Default)]
pub struct InsertRegister {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub bit_end: Signal<In, bool>,
    pub cts_start: Signal<In, bool>,
    pub delta: Signal<In, bool>,
    /// High to count Δ pulses, as a twisted ring.
    pub counting_lines: Signal<In, bool>,
    /// High to take `data_in` at each `bit_end`.
    pub inserting: Signal<In, bool>,
    pub data_in: Signal<In, bool>,
    /// `data_in`, one character later.
    pub data_out: Signal<Out, bool>,
    /// High from the rise of the twelfth Δ counted, until the counting stops.
    pub twelve_count_a59_6: Signal<Out, bool>,
    /// Eight shifts fill the ring with zeros, and four more half fill it with ones.
    twelve: Const<8, 0xF0>,
    register: DffInit<8, 0xFF>,
    feed_a52_12: Signal<Local, bool>,
}

impl Logic for InsertRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register);
        self.data_out.next = self.register.q.val().get_bit(0);
        self.twelve_count_a59_6.next = self.counting_lines.val() && self.register.q.val() == self.twelve.val();
        self.feed_a52_12.next =
            !((self.inserting.val() && !self.data_in.val()) || (self.counting_lines.val() && self.data_out.val()));
        if (self.bit_end.val() && !self.counting_lines.val())
            || (self.cts_start.val() && self.delta.val() && self.counting_lines.val())
        {
            self.register.d.next = (self.register.q.val() >> 1).replace_bit(7, self.feed_a52_12.val());
        }
    }
}
