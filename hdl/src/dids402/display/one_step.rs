use glasstty_block::prelude::*;

/// What follows the END key: a frame or line reset, and the one-step transmit option (4-22.1.3.2).
#[derive(LogicBlock, Default)]
pub struct OneStep {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub leading: Signal<In, bool>,
    pub ph4_cts1: Signal<In, bool>,
    /// MR, for as long as its key is down; Function Complete, at 3(CTS+1).
    pub master_reset: Signal<In, bool>,
    pub function_complete: Signal<In, bool>,
    /// A17.11: a pulse in the 3CTS at which the ETX of END has come round.
    pub end_key: Signal<In, bool>,
    /// High while a step up is under way.
    pub stepping: Signal<In, bool>,
    /// High for the CTS in which a cursor reset or an advance line puts the cursor in.
    pub placing: Signal<In, bool>,
    /// High with the wire from terminal D to F, low with it from D to E.
    pub line_reset: Signal<In, bool>,
    /// Each is a pulse. A line reset is a step up and then an advance line.
    pub cursor_reset: Signal<Out, bool>,
    pub step_up: Signal<Out, bool>,
    pub advance_line_a1_6: Signal<Out, bool>,
    /// High with the `placing` that puts the cursor at the start of the message.
    pub start_xmit: Signal<Out, bool>,
    /// High from `end_key` until then.
    pub busy: Signal<Out, bool>,
    one_step_a25_9: DFF<bool>,
}

impl Logic for OneStep {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, one_step_a25_9);
        self.busy.next = self.one_step_a25_9.q.val();
        self.cursor_reset.next = self.end_key.val() && !self.line_reset.val();
        self.step_up.next = self.end_key.val() && self.line_reset.val();
        self.advance_line_a1_6.next =
            self.ph4_cts1.val() && self.busy.val() && self.line_reset.val() && !self.stepping.val();
        self.start_xmit.next = self.busy.val() && self.placing.val();
        // The step up's last Function Complete ends `stepping` before it is over itself, so only its edge will do.
        if self.master_reset.val() || (self.function_complete.val() && self.leading.val() && !self.stepping.val()) {
            self.one_step_a25_9.d.next = false;
        } else if self.end_key.val() {
            self.one_step_a25_9.d.next = true;
        }
    }
}
