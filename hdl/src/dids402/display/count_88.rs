use crate::parts::Const;
use glasstty_block::prelude::*;

/// The 88-count circuit (4-23.3.9): 88 characters for a step down, 88 frames for a line insert or delete.
#[derive(LogicBlock, Default)]
pub struct Count88 {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub cts: Signal<In, bool>,
    pub ph2_cts: Signal<In, bool>,
    pub cts_end: Signal<In, bool>,
    pub delta: Signal<In, bool>,
    pub frame: Signal<In, bool>,
    pub v_drive: Signal<In, bool>,
    /// Function Complete or MR.
    pub clear: Signal<In, bool>,
    /// The function-complete flip-flop, which is set a phase before Function Complete.
    pub completing: Signal<In, bool>,
    /// The cursor-located flip-flop.
    pub cursor: Signal<In, bool>,
    /// A6.6: high while a step down or up wants the cursor.
    pub step: Signal<In, bool>,
    /// High while an insert or a delete is under way.
    pub edit: Signal<In, bool>,
    /// High while SHIFT is down.
    pub shift: Signal<In, bool>,
    /// Read at 2CTS: high to take the cursor from the entry register's output, and to put it in at the input.
    pub lift_a15_3: Signal<Out, bool>,
    pub drop_a15_6: Signal<Out, bool>,
    /// High while the cursor is out of the loop.
    pub stepping: Signal<Out, bool>,
    /// High from the first shift of a line insert or delete to the last.
    pub whole_line: Signal<Out, bool>,
    /// High in the 88th F(Δ).
    pub frames_done_a24_6: Signal<Out, bool>,
    line_length: Const<7, 88>,
    characters_a5_9: DFF<bool>,
    shift_at_delta_a8_9: DFF<bool>,
    frames_a29_3: DFF<bool>,
    counter_a37_a44: DFF<Bits<7>>,
    was_counting: DFF<bool>,
    character_a6_12: Signal<Local, bool>,
    frame_a29_6: Signal<Local, bool>,
    first_place_a22_12: Signal<Local, bool>,
    count_88_a36_8: Signal<Local, bool>,
}

impl Logic for Count88 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, characters_a5_9, shift_at_delta_a8_9, frames_a29_3, counter_a37_a44, was_counting);
        self.stepping.next = self.characters_a5_9.q.val();
        self.whole_line.next = self.frames_a29_3.q.val();
        // Standing still through vertical retrace is what takes the cursor from line 13 to line 1.
        self.character_a6_12.next = self.stepping.val() && self.cts.val() && self.v_drive.val();
        self.frame_a29_6.next = self.whole_line.val() && self.frame.val();
        self.first_place_a22_12.next =
            self.ph2_cts.val() && self.shift_at_delta_a8_9.q.val() && self.cursor.val() && self.edit.val();
        self.count_88_a36_8.next = self.counter_a37_a44.q.val() == self.line_length.val();
        self.lift_a15_3.next = self.stepping.val() && self.cursor.val();
        self.drop_a15_6.next = self.stepping.val() && self.count_88_a36_8.val();
        self.frames_done_a24_6.next = self.frame_a29_6.val() && self.count_88_a36_8.val();

        if self.clear.val() {
            self.characters_a5_9.d.next = false;
        } else if self.step.val() && self.cursor.val() {
            self.characters_a5_9.d.next = true;
        }
        if self.cts_end.val() {
            self.shift_at_delta_a8_9.d.next = self.shift.val() && self.delta.val();
        }
        if self.clear.val() || self.completing.val() {
            self.frames_a29_3.d.next = false;
        } else if self.first_place_a22_12.val() {
            self.frames_a29_3.d.next = true;
        }
        self.was_counting.d.next = self.character_a6_12.val() || self.frame_a29_6.val();
        if !self.stepping.val() && !self.whole_line.val() {
            self.counter_a37_a44.d.next = 0.into();
        } else if (self.character_a6_12.val() || self.frame_a29_6.val()) && !self.was_counting.q.val() {
            self.counter_a37_a44.d.next = self.counter_a37_a44.q.val() + 1;
        }
    }
}
