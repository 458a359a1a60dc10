use glasstty_block::prelude::*;

/// Step down and step up (4-23.3.10, 4-23.3.11). A step up is steps down, repeated until the 12-count.
#[derive(LogicBlock, Default)]
pub struct VerticalSteps {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub ph4_cts: Signal<In, bool>,
    /// Function Complete or MR.
    pub clear: Signal<In, bool>,
    /// The cursor-located flip-flop.
    pub cursor: Signal<In, bool>,
    /// High for one clock, each starts its function.
    pub step_down: Signal<In, bool>,
    pub step_up: Signal<In, bool>,
    /// High from the twelfth Δ of a step up.
    pub twelve_count: Signal<In, bool>,
    /// High while the 88-count should start whenever the cursor is located.
    pub step_a6_6: Signal<Out, bool>,
    /// High while another 88-count is to follow this one.
    pub again: Signal<Out, bool>,
    /// STEP UP F/F: high from the cursor's first lift to Function Complete.
    pub counting_lines: Signal<Out, bool>,
    /// High while either is under way.
    pub busy: Signal<Out, bool>,
    step_down_a5_5: DFF<bool>,
    step_up_a14_5: DFF<bool>,
    step_up_ff_a14_9: DFF<bool>,
}

impl Logic for VerticalSteps {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step_down_a5_5, step_up_a14_5, step_up_ff_a14_9);
        self.again.next = self.step_up_a14_5.q.val();
        self.counting_lines.next = self.step_up_ff_a14_9.q.val();
        self.step_a6_6.next = self.step_down_a5_5.q.val() || self.again.val();
        self.busy.next = self.step_a6_6.val() || self.counting_lines.val();
        if self.ph4_cts.val() {
            if self.again.val() && self.cursor.val() {
                self.step_up_ff_a14_9.d.next = true;
            }
            if self.twelve_count.val() {
                self.step_up_a14_5.d.next = false;
            }
        }
        if self.step_down.val() {
            self.step_down_a5_5.d.next = true;
        }
        if self.step_up.val() {
            self.step_up_a14_5.d.next = true;
        }
        if self.clear.val() {
            self.step_down_a5_5.d.next = false;
            self.step_up_a14_5.d.next = false;
            self.step_up_ff_a14_9.d.next = false;
        }
    }
}
