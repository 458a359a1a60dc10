use glasstty_block::prelude::*;

/// Erase line and message, and insert and delete (4-23.3.6, 4-23.3.7, 4-23.3.12 to 4-23.3.15).
///
/// Each switches the delay line's input to another source, from the trailing edge of the cursor.
#[derive(LogicBlock, Default)]
pub struct Editing {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub ph3_cts: Signal<In, bool>,
    pub cts_end: Signal<In, bool>,
    pub eol: Signal<In, bool>,
    pub delta: Signal<In, bool>,
    pub frame: Signal<In, bool>,
    pub v_drive: Signal<In, bool>,
    /// Function Complete or MR.
    pub clear: Signal<In, bool>,
    /// The cursor-located flip-flop.
    pub cursor: Signal<In, bool>,
    /// A pulse on each starts its function.
    pub erase_line: Signal<In, bool>,
    pub erase_message: Signal<In, bool>,
    pub insert: Signal<In, bool>,
    pub delete: Signal<In, bool>,
    /// High while the 88-count is making an insert or delete into one of a line.
    pub whole_line: Signal<In, bool>,
    /// High while the delay line takes ones; the insert register's output; its own output.
    pub erasing: Signal<Out, bool>,
    pub inserting: Signal<Out, bool>,
    pub deleting: Signal<Out, bool>,
    /// Read during CTS: high if the character in the entry register is to be erased.
    pub doomed: Signal<Out, bool>,
    /// High for the CTS that ends an erase.
    pub erased: Signal<Out, bool>,
    /// High while an insert or a delete is under way.
    pub edit: Signal<Out, bool>,
    /// High while any of the six is.
    pub busy: Signal<Out, bool>,
    erase_line_a13_8: DFF<bool>,
    erase_message_a13_5: DFF<bool>,
    erasing_a8_12: DFF<bool>,
    /// At Δ the last place of retrace is still in the entry register. This keeps the ones coming until it has left.
    last_place: DFF<bool>,
    insert_a38_6: DFF<bool>,
    delete_a38_8: DFF<bool>,
    inserting_a30_12: DFF<bool>,
    deleting_a30_9: DFF<bool>,
    line_end_a23_3: Signal<Local, bool>,
    screen_end_a24_12: Signal<Local, bool>,
}

impl Logic for Editing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, erase_line_a13_8, erase_message_a13_5, erasing_a8_12, last_place);
        dff_setup!(self, clock, insert_a38_6, delete_a38_8, inserting_a30_12, deleting_a30_9);
        self.doomed.next = self.erasing_a8_12.q.val();
        // Inferred: vertical retrace keeps nothing, or a line pushed off the screen would come back (table 3-1).
        self.erasing.next =
            self.doomed.val() || self.last_place.q.val() || (self.whole_line.val() && !self.v_drive.val());
        self.inserting.next = self.inserting_a30_12.q.val();
        self.deleting.next = self.deleting_a30_9.q.val();
        self.erased.next =
            self.erasing_a8_12.q.val() && (self.frame.val() || (self.delta.val() && self.erase_line_a13_8.q.val()));
        self.edit.next = self.insert_a38_6.q.val() || self.delete_a38_8.q.val();
        self.busy.next = self.edit.val() || self.erase_line_a13_8.q.val() || self.erase_message_a13_5.q.val();
        self.line_end_a23_3.next = self.eol.val() && !self.whole_line.val();
        self.screen_end_a24_12.next = self.eol.val() && !self.v_drive.val();

        if self.cts_end.val() && self.cursor.val() {
            self.erasing_a8_12.d.next = self.erase_line_a13_8.q.val() || self.erase_message_a13_5.q.val();
            self.inserting_a30_12.d.next = self.insert_a38_6.q.val();
            self.deleting_a30_9.d.next = self.delete_a38_8.q.val();
        }
        if self.cts_end.val() && self.erased.val() {
            self.last_place.d.next = true;
        } else if self.ph3_cts.val() {
            self.last_place.d.next = false;
        }
        if self.erase_line.val() {
            self.erase_line_a13_8.d.next = true;
        }
        if self.erase_message.val() {
            self.erase_message_a13_5.d.next = true;
        }
        if self.insert.val() {
            self.insert_a38_6.d.next = true;
        }
        if self.delete.val() {
            self.delete_a38_8.d.next = true;
        }

        if self.clear.val() {
            self.erase_line_a13_8.d.next = false;
            self.erase_message_a13_5.d.next = false;
            self.erasing_a8_12.d.next = false;
        }
        if self.clear.val() || (self.line_end_a23_3.val() && (self.inserting.val() || self.deleting.val())) {
            self.insert_a38_6.d.next = false;
            self.delete_a38_8.d.next = false;
        }
        if self.clear.val() || self.line_end_a23_3.val() || self.screen_end_a24_12.val() {
            self.inserting_a30_12.d.next = false;
            self.deleting_a30_9.d.next = false;
        }
    }
}
