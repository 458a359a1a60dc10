use glasstty_block::prelude::*;

/// Step down and step up (4-23.3.10, 4-23.3.11). A step up is steps down, repeated until the 12-count.
#[derive(LogicBlock, Default)]
pub struct VerticalSteps {
    pub clock: Signal<In, Clock>,
    /// Function Complete or MR.
    pub clear: Signal<In, bool>,
    /// MR, or a cursor reset. Function Complete does not end a step up, which has one after each count.
    pub abandon: Signal<In, bool>,
    /// The cursor-located flip-flop.
    pub cursor: Signal<In, bool>,
    /// A pulse on each starts its function.
    pub step_down: Signal<In, bool>,
    pub step_up: Signal<In, bool>,
    /// High at the twelfth Δ of a step up.
    pub twelve_count: Signal<In, bool>,
    /// High while the 88-count should start whenever the cursor is located.
    pub step_a6_6: Signal<Out, bool>,
    /// High from the cursor's first lift to `twelve_count`.
    pub counting_lines: Signal<Out, bool>,
    step_down_a5_5: DFF<bool>,
    step_up_a14_5: DFF<bool>,
    step_up_ff_a14_9: DFF<bool>,
    /// Inferred: the 12-count would lose its place each time that A14.9 is reset.
    counting: DFF<bool>,
    again: Signal<Local, bool>,
    between_a7_11: Signal<Local, bool>,
}

impl Logic for VerticalSteps {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step_down_a5_5, step_up_a14_5, step_up_ff_a14_9, counting);
        self.again.next = self.step_up_a14_5.q.val() && !self.twelve_count.val();
        self.counting_lines.next = self.counting.q.val();
        self.step_a6_6.next = self.step_down_a5_5.q.val() || self.again.val();
        self.between_a7_11.next = self.clear.val() && self.step_up_a14_5.q.val();
        if self.step_down.val() {
            self.step_down_a5_5.d.next = true;
        }
        if self.step_up.val() {
            self.step_up_a14_5.d.next = true;
        }
        if self.cursor.val() && self.again.val() {
            self.step_up_ff_a14_9.d.next = true;
        }
        if self.cursor.val() && self.again.val() && self.step_up_ff_a14_9.q.val() {
            self.counting.d.next = true;
        }
        if self.clear.val() {
            self.step_down_a5_5.d.next = false;
        }
        if self.twelve_count.val() || self.abandon.val() {
            self.step_up_a14_5.d.next = false;
            self.counting.d.next = false;
        }
        if self.between_a7_11.val() || (self.cursor.val() && !self.again.val()) || self.abandon.val() {
            self.step_up_ff_a14_9.d.next = false;
        }
    }
}
