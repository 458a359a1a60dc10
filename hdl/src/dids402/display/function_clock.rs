use glasstty_block::prelude::*;

/// The display functions clock and the function-complete flip-flop (4-17.2, 4-23.3.1).
#[derive(LogicBlock, Default)]
pub struct FunctionClock {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub cts_end: Signal<In, bool>,
    pub ph3_cts1: Signal<In, bool>,
    pub delta: Signal<In, bool>,
    pub frame: Signal<In, bool>,
    pub six_hz: Signal<In, bool>,
    pub twelve_hz: Signal<In, bool>,
    /// High while a key is down; while CYCLE is; while a step key is at its second detent.
    pub any_key: Signal<In, bool>,
    pub cycle: Signal<In, bool>,
    pub second_detent: Signal<In, bool>,
    /// If high as F(Δ) begins, PB3 is put off to a later frame.
    pub hold: Signal<In, bool>,
    /// A2.8: high at the end of the CTS that ends a function.
    pub done: Signal<In, bool>,
    /// F(Δ), once for each stroke or repeat of a key.
    pub pb3: Signal<Out, bool>,
    /// High from the end of `pb3` until the key is let go or repeats.
    pub strobed: Signal<Out, bool>,
    /// High for a character time from the end of the CTS of `done`; and for the 3(CTS+1) in that time.
    pub completing: Signal<Out, bool>,
    pub function_complete: Signal<Out, bool>,
    key_a21_12: DFF<bool>,
    strobed_a21_8: DFF<bool>,
    held: DFF<bool>,
    function_complete_a40_8: DFF<bool>,
    cycle_a44_11: Signal<Local, bool>,
    detent_a44_3: Signal<Local, bool>,
}

impl Logic for FunctionClock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, key_a21_12, strobed_a21_8, held, function_complete_a40_8);
        self.strobed.next = self.strobed_a21_8.q.val();
        self.pb3.next = self.frame.val()
            && self.any_key.val()
            && self.key_a21_12.q.val()
            && !self.strobed.val()
            && !self.held.q.val();
        self.cycle_a44_11.next = self.six_hz.val() && self.cycle.val();
        self.detent_a44_3.next = self.twelve_hz.val() && self.second_detent.val();
        self.completing.next = self.function_complete_a40_8.q.val();
        self.function_complete.next = self.ph3_cts1.val() && self.completing.val();

        if !self.frame.val() {
            self.held.d.next = self.hold.val();
        }
        if self.cts_end.val() {
            self.function_complete_a40_8.d.next = self.done.val();
            if self.delta.val() {
                self.key_a21_12.d.next = true;
            }
            if self.pb3.val() {
                self.strobed_a21_8.d.next = true;
            }
        }
        if !self.any_key.val() {
            self.key_a21_12.d.next = false;
        }
        if !self.any_key.val() || self.cycle_a44_11.val() || self.detent_a44_3.val() {
            self.strobed_a21_8.d.next = false;
        }
    }
}
