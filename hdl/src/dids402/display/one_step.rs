use glasstty_block::prelude::*;

/// What follows the END key: a frame or line reset, and the one-step transmit option (4-22.1.3.2).
#[derive(LogicBlock, Default)]
pub struct OneStep {
    pub clock: Signal<In, Clock>,
    /// MR, for as long as its key is down; Function Complete, for one clock.
    pub master_reset: Signal<In, bool>,
    pub function_complete: Signal<In, bool>,
    /// High for one clock as END writes its ETX.
    pub end_key: Signal<In, bool>,
    /// High with the wire from terminal D to F, low with it from D to E.
    pub line_reset: Signal<In, bool>,
    /// Each is high for one clock. A line reset is a step up and then an advance line.
    pub cursor_reset: Signal<Out, bool>,
    pub step_up: Signal<Out, bool>,
    pub advance_line_a1_6: Signal<Out, bool>,
    /// High for one clock once the cursor is at the start of the message.
    pub start_xmit: Signal<Out, bool>,
    one_step_a25_9: DFF<bool>,
    stepping_up: DFF<bool>,
}

impl Logic for OneStep {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, one_step_a25_9, stepping_up);
        self.cursor_reset.next = self.end_key.val() && !self.line_reset.val();
        self.step_up.next = self.end_key.val() && self.line_reset.val();
        self.advance_line_a1_6.next = self.function_complete.val() && self.stepping_up.q.val();
        self.start_xmit.next = self.function_complete.val() && self.one_step_a25_9.q.val() && !self.stepping_up.q.val();
        if self.master_reset.val() {
            self.one_step_a25_9.d.next = false;
            self.stepping_up.d.next = false;
        } else if self.end_key.val() {
            self.one_step_a25_9.d.next = true;
            self.stepping_up.d.next = self.line_reset.val();
        } else if self.function_complete.val() {
            self.one_step_a25_9.d.next = self.stepping_up.q.val();
            self.stepping_up.d.next = false;
        }
    }
}
