use glasstty_block::prelude::*;

/// Step right, step left, advance line and cursor reset (4-23.3.2 to 4-23.3.5).
///
/// Each moves the cursor by taking its bit out of the loop in one time slot and putting it back in another.
#[derive(LogicBlock, Default)]
pub struct CursorControl {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub cts: Signal<In, bool>,
    pub cts_end: Signal<In, bool>,
    pub lwl: Signal<In, bool>,
    pub delta: Signal<In, bool>,
    pub frame: Signal<In, bool>,
    /// MR, for as long as its key is down; Function Complete, at 3(CTS+1).
    pub master_reset: Signal<In, bool>,
    pub function_complete: Signal<In, bool>,
    /// The cursor-located flip-flop.
    pub cursor: Signal<In, bool>,
    /// The delay line's output.
    pub mem_data: Signal<In, bool>,
    /// High for a clock or more, each starts its function.
    pub step_right: Signal<In, bool>,
    pub step_left: Signal<In, bool>,
    pub advance_line: Signal<In, bool>,
    pub cursor_reset: Signal<In, bool>,
    /// These are read at 2CTS. High to move the cursor from the entry register's output to its input.
    pub right_a39_8: Signal<Out, bool>,
    /// High to move it from the register's input to its output.
    pub left_a46_12: Signal<Out, bool>,
    /// High to take it from the output, and high to put it in at the input.
    pub lift_a31_8: Signal<Out, bool>,
    pub drop_a27_6: Signal<Out, bool>,
    /// High to keep any cursor out of the register, and high to put one in all the same.
    pub sweep_a46_6: Signal<Out, bool>,
    pub home_a47_6: Signal<Out, bool>,
    /// High in the F(Δ) that ends a cursor reset.
    pub reset_done_a47_11: Signal<Out, bool>,
    /// High while a step right is under way, and while a cursor reset is.
    pub stepping_right: Signal<Out, bool>,
    pub resetting: Signal<Out, bool>,
    /// High while any of the four is under way.
    pub busy: Signal<Out, bool>,
    step_right_a32_9: DFF<bool>,
    step_left_a32_6: DFF<bool>,
    advance_line_a41_6: DFF<bool>,
    lifted_a41_9: DFF<bool>,
    cursor_reset_a33_8: DFF<bool>,
    /// The old cursor may be anywhere in the delay line, so the sweep runs from one F(Δ) to the next.
    past_frame: DFF<bool>,
    whole_frame_a40_12: DFF<bool>,
    stepping: Signal<Local, bool>,
    last_word_a45_8: Signal<Local, bool>,
}

impl Logic for CursorControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step_right_a32_9, step_left_a32_6, advance_line_a41_6, lifted_a41_9);
        dff_setup!(self, clock, cursor_reset_a33_8, past_frame, whole_frame_a40_12);
        self.stepping_right.next = self.step_right_a32_9.q.val();
        self.resetting.next = self.cursor_reset_a33_8.q.val();
        self.stepping.next = self.cts.val() && self.cursor.val() && self.step_right_a32_9.q.val();
        self.right_a39_8.next = self.stepping.val() && !self.lwl.val() && !self.advance_line_a41_6.q.val();
        self.last_word_a45_8.next = self.stepping.val() && self.lwl.val();
        self.sweep_a46_6.next = self.cts.val() && self.resetting.val() && !self.frame.val();
        self.left_a46_12.next =
            self.cts.val() && self.mem_data.val() && self.step_left_a32_6.q.val() && !self.resetting.val();
        self.lift_a31_8.next = self.cts.val() && self.cursor.val() && self.advance_line_a41_6.q.val();
        self.drop_a27_6.next = self.delta.val() && self.lifted_a41_9.q.val();
        self.home_a47_6.next = self.frame.val() && self.past_frame.q.val();
        self.reset_done_a47_11.next = self.frame.val() && self.whole_frame_a40_12.q.val();
        self.busy.next = self.step_right_a32_9.q.val()
            || self.step_left_a32_6.q.val()
            || self.advance_line_a41_6.q.val()
            || self.cursor_reset_a33_8.q.val();

        if self.cts_end.val() {
            if self.lift_a31_8.val() {
                self.lifted_a41_9.d.next = true;
            }
            if self.frame.val() && self.resetting.val() {
                self.past_frame.d.next = true;
            }
        }
        if self.home_a47_6.val() {
            self.whole_frame_a40_12.d.next = true;
        }
        if self.function_complete.val() || self.master_reset.val() {
            self.step_right_a32_9.d.next = false;
            self.step_left_a32_6.d.next = false;
            self.advance_line_a41_6.d.next = false;
            self.lifted_a41_9.d.next = false;
        }
        // CURSR RESET waits for no other function, and the end of one must not leave the loop with no cursor.
        if (self.function_complete.val() && self.whole_frame_a40_12.q.val()) || self.master_reset.val() {
            self.cursor_reset_a33_8.d.next = false;
            self.past_frame.d.next = false;
            self.whole_frame_a40_12.d.next = false;
        }
        if !self.master_reset.val() {
            if self.step_right.val() {
                self.step_right_a32_9.d.next = true;
            }
            if self.step_left.val() {
                self.step_left_a32_6.d.next = true;
            }
            if self.advance_line.val() || self.last_word_a45_8.val() {
                self.advance_line_a41_6.d.next = true;
            }
            if self.cursor_reset.val() {
                self.cursor_reset_a33_8.d.next = true;
            }
        }
    }
}
