use crate::parts::Flop;
use glasstty_block::prelude::*;

/// Parity check and generation, and the gate that forms the transmitted character (4-22.3).
#[derive(LogicBlock, Default)]
pub struct Parity {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub phase_a: Signal<In, bool>,
    pub phase_a_edge: Signal<In, bool>,
    pub stt: Signal<In, bool>,
    pub data_bit: Signal<In, bool>,
    pub par: Signal<In, bool>,
    pub stp: Signal<In, bool>,
    /// R: high to receive.
    pub r: Signal<In, bool>,
    /// High from this terminal's address to the end of the message.
    pub addressed: Signal<In, bool>,
    /// MR or Initialize Transmit.
    pub clear: Signal<In, bool>,
    /// Circuit BB and the end of D3, both read at `phase_a_edge`.
    pub received_data: Signal<In, bool>,
    pub d3_data: Signal<In, bool>,
    /// 8AR: the `phase_a` of a received parity bit.
    pub eight_ar: Signal<Out, bool>,
    /// High for the first clock of `eight_ar`; and with that, if the character's parity is odd.
    pub checked: Signal<Out, bool>,
    pub error: Signal<Out, bool>,
    /// PE: high from an error in a message for this terminal until `clear`.
    pub error_lamp: Signal<Out, bool>,
    /// Circuit BA, from a flip-flop; high is mark.
    pub transmitted_data: Signal<Out, bool>,
    parity_check: DFF<bool>,
    parity_error_a39_11: DFF<bool>,
    line_a37_8: Flop<true>,
    data: Signal<Local, bool>,
}

impl Logic for Parity {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, parity_check, parity_error_a39_11, line_a37_8);
        self.error_lamp.next = self.parity_error_a39_11.q.val();
        self.transmitted_data.next = self.line_a37_8.q.val();
        self.eight_ar.next = self.phase_a.val() && self.par.val() && self.r.val();
        self.checked.next = self.eight_ar.val() && self.phase_a_edge.val();
        self.error.next = self.checked.val() && self.parity_check.q.val() != self.received_data.val();
        self.data.next = (self.r.val() && self.received_data.val()) || (!self.r.val() && self.d3_data.val());
        if self.clear.val() {
            self.parity_error_a39_11.d.next = false;
            self.line_a37_8.d.next = true;
        } else if self.phase_a_edge.val() {
            if self.stt.val() {
                self.parity_check.d.next = false;
            } else if self.data_bit.val() && self.data.val() {
                self.parity_check.d.next = !self.parity_check.q.val();
            }
            self.line_a37_8.d.next = self.r.val()
                || self.stp.val()
                || (self.data_bit.val() && self.d3_data.val())
                || (self.par.val() && self.parity_check.q.val());
            if self.error.val() && self.addressed.val() {
                self.parity_error_a39_11.d.next = true;
            }
        }
    }
}
