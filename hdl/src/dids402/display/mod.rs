//! Display logic board A13 (4-23).

mod count_88;
mod cursor_control;
mod editing;
mod entry_register;
mod function_clock;
mod insert_register;
mod loop_gates;
mod one_step;
mod readout_register;
mod vertical_steps;

use count_88::Count88;
use cursor_control::CursorControl;
use editing::Editing;
use entry_register::EntryRegister;
use function_clock::FunctionClock;
use glasstty_block::prelude::*;
use insert_register::InsertRegister;
use loop_gates::LoopGates;
use one_step::OneStep;
use readout_register::ReadoutRegister;
use vertical_steps::VerticalSteps;

/// The board's circuits, and the gates that start each function from a key or from a received code.
#[derive(LogicBlock, Default)]
pub struct DisplayLogic {
    pub clock: Signal<In, Clock>,
    /// From [`TimingBoard`](super::TimingBoard).
    pub leading: Signal<In, bool>,
    pub bit_end: Signal<In, bool>,
    pub cts_start: Signal<In, bool>,
    pub cts_end: Signal<In, bool>,
    pub cts: Signal<In, bool>,
    pub ph3_cts: Signal<In, bool>,
    pub ph4_cts: Signal<In, bool>,
    pub ph1_cts: Signal<In, bool>,
    pub ph2_cts: Signal<In, bool>,
    pub ph3_cts1: Signal<In, bool>,
    pub ph4_cts1: Signal<In, bool>,
    pub lwl: Signal<In, bool>,
    pub eol: Signal<In, bool>,
    pub delta: Signal<In, bool>,
    pub frame: Signal<In, bool>,
    pub v_drive: Signal<In, bool>,
    pub three_hz: Signal<In, bool>,
    pub six_hz: Signal<In, bool>,
    pub twelve_hz: Signal<In, bool>,
    /// From [`Keyboard`](super::Keyboard).
    pub master_reset: Signal<In, bool>,
    pub key_code: Signal<In, Bits<7>>,
    pub interlk: Signal<In, bool>,
    pub any_key: Signal<In, bool>,
    pub shift: Signal<In, bool>,
    pub control: Signal<In, bool>,
    pub cycle: Signal<In, bool>,
    pub second_detent: Signal<In, bool>,
    pub step_right_key: Signal<In, bool>,
    pub step_left_key: Signal<In, bool>,
    pub step_up_key: Signal<In, bool>,
    pub step_down_key: Signal<In, bool>,
    pub adv_line_key: Signal<In, bool>,
    pub cursr_reset_key: Signal<In, bool>,
    pub erase_line_key: Signal<In, bool>,
    pub erase_msg_key: Signal<In, bool>,
    pub insrt_key: Signal<In, bool>,
    pub del_key: Signal<In, bool>,
    pub xmit_key: Signal<In, bool>,
    /// From [`Communications`](super::Communications).
    pub crq: Signal<In, bool>,
    pub bs: Signal<In, bool>,
    pub cr: Signal<In, bool>,
    pub vt: Signal<In, bool>,
    pub ff: Signal<In, bool>,
    pub dc1: Signal<In, bool>,
    pub dc3: Signal<In, bool>,
    pub can: Signal<In, bool>,
    pub erase_etx: Signal<In, bool>,
    pub d3_gate: Signal<In, bool>,
    pub d3_data: Signal<In, bool>,
    /// See [`Dids402`](super::Dids402).
    pub turn_on: Signal<In, bool>,
    pub steady_cursor: Signal<In, bool>,
    pub line_reset: Signal<In, bool>,
    pub one_step: Signal<In, bool>,
    /// The two ends of the delay line.
    pub mem_data: Signal<In, bool>,
    pub to_delay_line: Signal<Out, bool>,
    /// The entry register's first stage: the cursor bit during CTS+1, and then the code.
    pub a56_5: Signal<Out, bool>,
    /// See [`EntryRegister`].
    pub cursor: Signal<Out, bool>,
    pub bell: Signal<Out, bool>,
    /// High at 3CTS for each ETX that passes, unless it is being erased.
    pub etx_sr: Signal<Out, bool>,
    /// See [`ReadoutRegister`].
    pub readout: Signal<Out, Bits<7>>,
    pub all_ones: Signal<Out, bool>,
    /// See [`FunctionClock`].
    pub function_complete: Signal<Out, bool>,
    /// The leading edge of XMIT PLSE or START XMIT: high for one clock.
    pub xmit: Signal<Out, bool>,
    /// High while any function is under way. All share Function Complete, so no other starts.
    pub busy: Signal<Out, bool>,
    /// Low from a key's going down until its function is over.
    pub key_done: Signal<Out, bool>,
    gates: LoopGates,
    entry: EntryRegister,
    readout_register: ReadoutRegister,
    function_clock: FunctionClock,
    cursor_control: CursorControl,
    steps: VerticalSteps,
    count_88: Count88,
    insert_register: InsertRegister,
    editing: Editing,
    end_sequence: OneStep,
    /// The leading edge of PB3, which clocks each function's flip-flop.
    struck: Signal<Local, bool>,
    stepping: Signal<Local, bool>,
    clear: Signal<Local, bool>,
    abandon: Signal<Local, bool>,
}

impl Logic for DisplayLogic {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, gates, entry, readout_register, function_clock, cursor_control, steps);
        clock!(self, clock, count_88, insert_register, editing, end_sequence);
        self.struck.next = self.function_clock.pb3.val() && self.cts_start.val();
        self.stepping.next = self.steps.step_a6_6.val() || self.count_88.stepping.val();
        self.function_complete.next = self.function_clock.function_complete.val();
        self.clear.next = self.function_complete.val() || self.master_reset.val();
        self.abandon.next = self.cursor_control.resetting.val() || self.master_reset.val();
        self.cursor.next = self.entry.cursor.val();
        self.a56_5.next = self.entry.contents.val().get_bit(7);
        self.bell.next = self.entry.bell_a48_8.val();
        self.etx_sr.next = self.entry.etx_sr.val() && !self.editing.doomed.val();
        self.to_delay_line.next = self.gates.to_delay_line.val();
        self.readout.next = self.readout_register.code.val();
        self.all_ones.next = self.readout_register.all_ones.val();
        self.xmit.next = (self.struck.val() && self.xmit_key.val())
            || (self.end_sequence.start_xmit.val() && self.cts_start.val() && self.one_step.val());
        self.busy.next = self.cursor_control.busy.val()
            || self.stepping.val()
            || self.editing.busy.val()
            || self.entry.busy.val()
            || self.end_sequence.busy.val();
        self.key_done.next = !self.any_key.val() || (self.function_clock.strobed.val() && !self.busy.val());

        self.gates.cts.next = self.cts.val();
        self.gates.ph3_cts.next = self.ph3_cts.val();
        self.gates.ph3_cts1.next = self.ph3_cts1.val();
        self.gates.mem_data.next = self.mem_data.val();
        self.gates.entry_data.next = self.entry.contents.val().get_bit(0);
        self.gates.insert_data.next = self.insert_register.data_out.val();
        self.gates.d3_data.next = self.d3_data.val();
        self.gates.d3_gate.next = self.d3_gate.val();
        self.gates.lift_cursor.next = self.cursor_control.right_a39_8.val()
            || self.cursor_control.lift_a31_8.val()
            || self.count_88.lift_a15_3.val();
        self.gates.drop_cursor.next = self.cursor_control.right_a39_8.val()
            || self.cursor_control.drop_a27_6.val()
            || self.count_88.drop_a15_6.val();
        self.gates.step_left.next = self.cursor_control.left_a46_12.val();
        self.gates.sweep.next = self.cursor_control.sweep_a46_6.val();
        self.gates.home.next = self.cursor_control.home_a47_6.val();
        self.gates.erasing.next = self.editing.erasing.val();
        self.gates.inserting.next = self.editing.inserting.val();
        self.gates.deleting.next = self.editing.deleting.val();
        self.gates.erase_etx.next = self.erase_etx.val();
        self.gates.turn_on.next = self.turn_on.val();

        self.entry.bit_end.next = self.bit_end.val();
        self.entry.cts.next = self.cts.val();
        self.entry.ph3_cts.next = self.ph3_cts.val();
        self.entry.ph4_cts.next = self.ph4_cts.val();
        self.entry.ph1_cts.next = self.ph1_cts.val();
        self.entry.ph4_cts1.next = self.ph4_cts1.val();
        self.entry.function_complete.next = self.function_complete.val();
        self.entry.stepping_right.next = self.cursor_control.stepping_right.val();
        self.entry.forget_key.next = self.abandon.val();
        self.entry.data_in.next = self.gates.to_entry_register.val();
        self.entry.key_struck.next = self.struck.val() && self.interlk.val();
        self.entry.key_code.next = self.key_code.val();
        self.entry.control.next = self.control.val();

        self.readout_register.cts_end.next = self.cts_end.val();
        self.readout_register.ph4_cts1.next = self.ph4_cts1.val();
        self.readout_register.entry.next = self.entry.contents.val();
        self.readout_register.cursor.next = self.cursor.val();
        self.readout_register.blink.next = self.three_hz.val() && !self.steady_cursor.val();
        self.readout_register.control.next = self.control.val();

        self.function_clock.cts_end.next = self.cts_end.val();
        self.function_clock.ph3_cts1.next = self.ph3_cts1.val();
        self.function_clock.delta.next = self.delta.val();
        self.function_clock.frame.next = self.frame.val();
        self.function_clock.six_hz.next = self.six_hz.val();
        self.function_clock.twelve_hz.next = self.twelve_hz.val();
        self.function_clock.any_key.next = self.any_key.val();
        self.function_clock.cycle.next = self.cycle.val();
        self.function_clock.second_detent.next =
            self.second_detent.val() && (self.step_right_key.val() || self.step_left_key.val());
        // With no cursor in the loop a function never ends, so CURSR RESET must not wait for one.
        self.function_clock.hold.next = self.busy.val() && !self.cursr_reset_key.val();
        self.function_clock.done.next = self.cursor_control.right_a39_8.val()
            || self.cursor_control.left_a46_12.val()
            || self.cursor_control.drop_a27_6.val()
            || self.cursor_control.reset_done_a47_11.val()
            || self.count_88.drop_a15_6.val()
            || self.count_88.frames_done_a24_6.val()
            || self.editing.erased.val();

        self.cursor_control.cts.next = self.cts.val();
        self.cursor_control.cts_end.next = self.cts_end.val();
        self.cursor_control.lwl.next = self.lwl.val();
        self.cursor_control.delta.next = self.delta.val();
        self.cursor_control.frame.next = self.frame.val();
        self.cursor_control.master_reset.next = self.master_reset.val();
        self.cursor_control.function_complete.next = self.function_complete.val();
        self.cursor_control.cursor.next = self.cursor.val();
        self.cursor_control.mem_data.next = self.mem_data.val();
        self.cursor_control.step_right.next = (self.struck.val()
            && (self.step_right_key.val() || (self.interlk.val() && !self.entry.end_key.val())))
            || self.crq.val();
        self.cursor_control.step_left.next = (self.struck.val() && self.step_left_key.val()) || self.bs.val();
        self.cursor_control.advance_line.next = (self.struck.val() && self.adv_line_key.val())
            || self.cr.val()
            || self.entry.new_line_a49_8.val()
            || self.end_sequence.advance_line_a1_6.val();
        self.cursor_control.cursor_reset.next = (self.struck.val() && self.cursr_reset_key.val())
            || self.ff.val()
            || self.end_sequence.cursor_reset.val()
            || self.gates.clearing.val();

        self.steps.clear.next = self.clear.val();
        self.steps.abandon.next = self.abandon.val();
        self.steps.cursor.next = self.cursor.val();
        self.steps.twelve_count.next = self.insert_register.twelve_count_a59_6.val();
        self.steps.step_down.next = (self.struck.val() && self.step_down_key.val()) || self.vt.val();
        self.steps.step_up.next =
            (self.struck.val() && self.step_up_key.val()) || self.dc3.val() || self.end_sequence.step_up.val();

        self.count_88.cts.next = self.cts.val();
        self.count_88.ph2_cts.next = self.ph2_cts.val();
        self.count_88.cts_end.next = self.cts_end.val();
        self.count_88.delta.next = self.delta.val();
        self.count_88.frame.next = self.frame.val();
        self.count_88.v_drive.next = self.v_drive.val();
        self.count_88.clear.next = self.clear.val();
        self.count_88.completing.next = self.function_clock.completing.val();
        self.count_88.cursor.next = self.cursor.val();
        self.count_88.step.next = self.steps.step_a6_6.val();
        self.count_88.edit.next = self.editing.edit.val();
        self.count_88.shift.next = self.shift.val();

        self.insert_register.bit_end.next = self.bit_end.val();
        self.insert_register.cts_start.next = self.cts_start.val();
        self.insert_register.delta.next = self.delta.val();
        self.insert_register.counting_lines.next = self.steps.counting_lines.val();
        self.insert_register.inserting.next = self.editing.inserting.val();
        self.insert_register.data_in.next = self.entry.contents.val().get_bit(0);

        self.editing.ph3_cts.next = self.ph3_cts.val();
        self.editing.cts_end.next = self.cts_end.val();
        self.editing.eol.next = self.eol.val();
        self.editing.delta.next = self.delta.val();
        self.editing.frame.next = self.frame.val();
        self.editing.v_drive.next = self.v_drive.val();
        self.editing.clear.next = self.clear.val();
        self.editing.cursor.next = self.cursor.val();
        self.editing.whole_line.next = self.count_88.whole_line.val();
        self.editing.erase_line.next = (self.struck.val() && self.erase_line_key.val()) || self.dc1.val();
        self.editing.erase_message.next = (self.struck.val() && self.erase_msg_key.val()) || self.can.val();
        self.editing.insert.next = self.struck.val() && self.insrt_key.val();
        self.editing.delete.next = self.struck.val() && self.del_key.val();

        self.end_sequence.leading.next = self.leading.val();
        self.end_sequence.ph4_cts1.next = self.ph4_cts1.val();
        self.end_sequence.master_reset.next = self.master_reset.val();
        self.end_sequence.function_complete.next = self.function_complete.val();
        self.end_sequence.end_key.next = self.entry.end_a17_11.val();
        self.end_sequence.stepping.next = self.stepping.val();
        self.end_sequence.placing.next = self.cursor_control.home_a47_6.val() || self.cursor_control.drop_a27_6.val();
        self.end_sequence.line_reset.next = self.line_reset.val();
    }
}
