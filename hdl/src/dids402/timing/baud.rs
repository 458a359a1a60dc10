use crate::parts::Const;
use glasstty_block::prelude::*;

/// The 1200-baud circuitry and the 10-bit decimal counter (4-24.8, 4-24.9).
///
/// One counter serves both directions, which is why the terminal is half duplex.
#[derive(LogicBlock, Default)]
pub struct BaudClock {
    pub clock: Signal<In, Clock>,
    /// High for one clock each character time, 76,800 times a second.
    pub cts_end: Signal<In, bool>,
    /// The ØA gate of board A12: high while the counters run.
    pub gate: Signal<In, bool>,
    /// Resets both counters on any clock.
    pub clear: Signal<In, bool>,
    /// ØA: high for a character time, from the middle of a received bit or the start of a sent one.
    pub phase_a: Signal<Out, bool>,
    /// High for its first clock.
    pub phase_a_edge: Signal<Out, bool>,
    /// Which bit `phase_a` belongs to. They change as it rises.
    pub stt: Signal<Out, bool>,
    pub data_bit: Signal<Out, bool>,
    pub par: Signal<Out, bool>,
    pub stp: Signal<Out, bool>,
    /// High for the first of the countdown's 64 states, half a bit from `phase_a`.
    pub count_zero: Signal<Out, bool>,
    half_bit: Const<6, 32>,
    parity_count: Const<4, 9>,
    countdown_a36_a37: DFF<Bits<6>>,
    was_phase_a: DFF<bool>,
    decimal_counter: DFF<Bits<4>>,
}

impl Logic for BaudClock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, countdown_a36_a37, was_phase_a, decimal_counter);
        self.stp.next = self.decimal_counter.q.val() == 0;
        self.stt.next = self.decimal_counter.q.val() == 1;
        self.par.next = self.decimal_counter.q.val() == self.parity_count.val();
        self.data_bit.next = !self.stp.val() && !self.stt.val() && !self.par.val();
        self.phase_a.next = self.countdown_a36_a37.q.val() == self.half_bit.val();
        self.phase_a_edge.next = self.phase_a.val() && !self.was_phase_a.q.val();
        self.count_zero.next = self.countdown_a36_a37.q.val() == 0;
        self.was_phase_a.d.next = self.phase_a.val();

        if self.clear.val() {
            self.countdown_a36_a37.d.next = 0.into();
            self.decimal_counter.d.next = 0.into();
        } else if self.cts_end.val() && self.gate.val() {
            self.countdown_a36_a37.d.next = self.countdown_a36_a37.q.val() + 1;
            if self.countdown_a36_a37.q.val() == self.half_bit.val() - 1 {
                self.decimal_counter.d.next = self.decimal_counter.q.val() + 1;
                if self.par.val() {
                    self.decimal_counter.d.next = 0.into();
                }
            }
        }
    }
}
