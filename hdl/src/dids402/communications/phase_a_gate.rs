use crate::parts::Flop;
use glasstty_block::prelude::*;

/// The ØA gate (4-24.8), which starts and stops the 1200-baud counters of the timing board.
#[derive(LogicBlock, Default)]
pub struct PhaseAGate {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub ph3_cts1: Signal<In, bool>,
    pub phase_a_edge: Signal<In, bool>,
    pub stt: Signal<In, bool>,
    pub stp: Signal<In, bool>,
    pub count_zero: Signal<In, bool>,
    /// Circuit BB, synchronised; high is mark.
    pub received_data: Signal<In, bool>,
    /// R: high except from request-to-send to the transmit time-out.
    pub r: Signal<In, bool>,
    /// BB3 and T: high while a character is waiting to be sent, or going out.
    pub send: Signal<In, bool>,
    /// MR or Initialize Transmit.
    pub clear: Signal<In, bool>,
    /// High while the counters are to run.
    pub open: Signal<Out, bool>,
    /// High on the clock that shuts the gate before the counters have come round by themselves.
    pub stop: Signal<Out, bool>,
    was_mark: Flop<true>,
    phase_a_gate_a38_6: DFF<bool>,
    start_a41_6: Signal<Local, bool>,
    received_a47_12: Signal<Local, bool>,
    false_start: Signal<Local, bool>,
    all_sent: Signal<Local, bool>,
}

impl Logic for PhaseAGate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_mark, phase_a_gate_a38_6);
        self.open.next = self.phase_a_gate_a38_6.q.val();
        self.start_a41_6.next = self.r.val() && !self.open.val() && self.was_mark.q.val() && !self.received_data.val();
        self.received_a47_12.next = self.phase_a_edge.val() && self.r.val() && self.stp.val();
        // Changed: a start bit that is over by its middle is taken for noise.
        self.false_start.next = self.phase_a_edge.val() && self.r.val() && self.stt.val() && self.received_data.val();
        // Changed: D3 is empty as the parity bit starts, and to shut the gate then would cut that bit off.
        self.all_sent.next = self.ph3_cts1.val() && !self.r.val() && self.stp.val() && self.count_zero.val();
        self.stop.next = self.received_a47_12.val() || self.false_start.val() || self.clear.val();

        self.was_mark.d.next = self.received_data.val();
        if self.stop.val() {
            self.phase_a_gate_a38_6.d.next = false;
        } else if self.start_a41_6.val() || self.send.val() {
            self.phase_a_gate_a38_6.d.next = true;
        } else if self.all_sent.val() {
            self.phase_a_gate_a38_6.d.next = false;
        }
    }
}
