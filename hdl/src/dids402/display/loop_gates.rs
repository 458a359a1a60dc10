use crate::parts::Flop;
use glasstty_block::prelude::*;

/// The input and output display logic (4-17.3): the only two places where anything enters or leaves the loop.
///
/// Both outputs are taken at the end of phase 2.
#[derive(LogicBlock, Default)]
pub struct LoopGates {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub cts: Signal<In, bool>,
    pub ph3_cts: Signal<In, bool>,
    pub ph3_cts1: Signal<In, bool>,
    /// The outputs of the delay line, the entry register, the insert register and D3.
    pub mem_data: Signal<In, bool>,
    pub entry_data: Signal<In, bool>,
    pub insert_data: Signal<In, bool>,
    pub d3_data: Signal<In, bool>,
    /// High for the bits that come from D3.
    pub d3_gate: Signal<In, bool>,
    /// Read during CTS: the cursor bit is taken out after the entry register, or put in before it.
    pub lift_cursor: Signal<In, bool>,
    pub drop_cursor: Signal<In, bool>,
    /// See [`CursorControl`](super::CursorControl).
    pub step_left: Signal<In, bool>,
    pub sweep: Signal<In, bool>,
    pub home: Signal<In, bool>,
    /// See [`Editing`](super::Editing).
    pub erasing: Signal<In, bool>,
    pub inserting: Signal<In, bool>,
    pub deleting: Signal<In, bool>,
    /// High at 3(CTS+1), it erases the character that is leaving the entry register (4-22.4.3.1).
    pub erase_etx: Signal<In, bool>,
    /// Added: high for a clock or more, it starts `clearing`.
    pub turn_on: Signal<In, bool>,
    /// Added: high from power-up or `turn_on` until a cursor reset has run with every position being erased.
    pub clearing: Signal<Out, bool>,
    /// The output display logic, A1.8 and A20.8.
    pub to_entry_register: Signal<Out, bool>,
    /// The input display logic, A3.8 and A4.8.
    pub to_delay_line: Signal<Out, bool>,
    erase_etx_a9_1: DFF<bool>,
    turning_on: Flop<true>,
}

impl Logic for LoopGates {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, erase_etx_a9_1, turning_on);
        self.clearing.next = self.turning_on.q.val();
        if self.ph3_cts1.val() {
            self.erase_etx_a9_1.d.next = self.erase_etx.val();
        }
        if self.turn_on.val() {
            self.turning_on.d.next = true;
        } else if self.ph3_cts.val() && self.home.val() {
            self.turning_on.d.next = false;
        }

        if self.cts.val() {
            self.to_entry_register.next = self.home.val()
                || (!self.sweep.val() && (self.drop_cursor.val() || (self.mem_data.val() && !self.step_left.val())));
            self.to_delay_line.next = self.step_left.val() || (self.entry_data.val() && !self.lift_cursor.val());
        } else {
            if self.d3_gate.val() {
                self.to_entry_register.next = self.d3_data.val();
            } else {
                self.to_entry_register.next = self.mem_data.val();
            }
            if self.erasing.val() || self.clearing.val() {
                self.to_delay_line.next = true;
            } else if self.erase_etx_a9_1.q.val() {
                self.to_delay_line.next = false;
            } else if self.inserting.val() {
                self.to_delay_line.next = self.insert_data.val();
            } else if self.deleting.val() {
                self.to_delay_line.next = self.mem_data.val();
            } else {
                self.to_delay_line.next = self.entry_data.val();
            }
        }
    }
}
