//! Communications control board A12 (4-22).

mod buffer_control;
mod buffers;
mod decodes;
mod parity;
mod phase_a_gate;
mod receive_enable;
mod transmit_enable;

use buffer_control::BufferControl;
use buffers::Buffers;
use decodes::Decodes;
use glasstty_block::prelude::*;
use parity::Parity;
use phase_a_gate::PhaseAGate;
use receive_enable::ReceiveEnable;
use transmit_enable::TransmitEnable;

/// The board's circuits and its option wires.
#[derive(LogicBlock, Default)]
pub struct Communications {
    pub clock: Signal<In, Clock>,
    /// From [`TimingBoard`](super::TimingBoard).
    pub leading: Signal<In, bool>,
    pub trailing: Signal<In, bool>,
    pub phase_3: Signal<In, bool>,
    pub ph3_cts: Signal<In, bool>,
    pub ph4_cts: Signal<In, bool>,
    pub ph1_cts: Signal<In, bool>,
    pub ph3_cts1: Signal<In, bool>,
    pub ph4_cts1: Signal<In, bool>,
    pub ph1_cts1: Signal<In, bool>,
    pub fast_clock: Signal<In, bool>,
    pub shifted: Signal<In, bool>,
    pub frame: Signal<In, bool>,
    pub phase_a: Signal<In, bool>,
    pub phase_a_edge: Signal<In, bool>,
    pub stt: Signal<In, bool>,
    pub data_bit: Signal<In, bool>,
    pub par: Signal<In, bool>,
    pub stp: Signal<In, bool>,
    pub count_zero: Signal<In, bool>,
    /// To its 1200-baud circuitry: see [`PhaseAGate`].
    pub phase_a_gate: Signal<Out, bool>,
    pub stop_baud: Signal<Out, bool>,
    /// From [`DisplayLogic`](super::DisplayLogic).
    pub a56_5: Signal<In, bool>,
    pub etx_sr: Signal<In, bool>,
    pub xmit: Signal<In, bool>,
    pub function_complete: Signal<In, bool>,
    pub busy: Signal<In, bool>,
    pub master_reset: Signal<In, bool>,
    /// See [`Dids402`](super::Dids402). The inputs are synchronised.
    pub received_data: Signal<In, bool>,
    pub clear_to_send: Signal<In, bool>,
    pub transmitted_data: Signal<Out, bool>,
    pub request_to_send: Signal<Out, bool>,
    pub wait_lamp: Signal<Out, bool>,
    pub error_lamp: Signal<Out, bool>,
    pub polling: Signal<In, bool>,
    pub address: Signal<In, Bits<6>>,
    pub broadcast: Signal<In, bool>,
    pub broadcast_address: Signal<In, Bits<6>>,
    pub enq: Signal<In, bool>,
    pub eot: Signal<In, bool>,
    pub reset_after_transmit: Signal<In, bool>,
    pub advance_after_receive: Signal<In, bool>,
    /// Each is a pulse, to start the function of the code that it is named for. CRQ is a step right.
    pub crq: Signal<Out, bool>,
    pub bs: Signal<Out, bool>,
    pub cr: Signal<Out, bool>,
    pub vt: Signal<Out, bool>,
    pub ff: Signal<Out, bool>,
    pub dc1: Signal<Out, bool>,
    pub dc3: Signal<Out, bool>,
    pub can: Signal<Out, bool>,
    pub bel: Signal<Out, bool>,
    /// High at the 3(CTS+1) after an ETX has been read from memory.
    pub erase_etx: Signal<Out, bool>,
    /// High while `d3_data` goes into the loop.
    pub d3_gate: Signal<Out, bool>,
    pub d3_data: Signal<Out, bool>,
    transmit: TransmitEnable,
    receive: ReceiveEnable,
    parity: Parity,
    control: BufferControl,
    buffers: Buffers,
    decodes: Decodes,
    baud_gate: PhaseAGate,
    r: Signal<Local, bool>,
    send: Signal<Local, bool>,
    clear_baud: Signal<Local, bool>,
    end_of_message: Signal<Local, bool>,
}

impl Logic for Communications {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, transmit, receive, parity, control, buffers, decodes, baud_gate);
        self.r.next = self.transmit.r.val();
        self.send.next = self.transmit.t.val() && self.control.d3_full.val();
        self.clear_baud.next = self.master_reset.val() || self.transmit.initialize_a63_8.val();
        self.end_of_message.next = self.clear_baud.val() || self.decodes.etx_d3.val();
        self.transmitted_data.next = self.parity.transmitted_data.val();
        self.request_to_send.next = self.transmit.request_to_send.val();
        self.wait_lamp.next = self.transmit.wait_lamp.val();
        self.error_lamp.next = self.parity.error_lamp.val();
        self.crq.next = self.control.crq_a24_12.val() || self.decodes.ht.val();
        self.bs.next = self.decodes.bs.val();
        self.cr.next = self.decodes.cr.val() || self.decodes.lf.val() || self.buffers.lf_d1.val();
        self.vt.next = self.decodes.vt.val();
        self.ff.next = self.decodes.ff.val() || (self.transmit.message_sent.val() && self.reset_after_transmit.val());
        self.dc1.next = self.decodes.dc1.val();
        self.dc3.next = self.decodes.dc3.val();
        self.can.next = self.decodes.can.val();
        self.bel.next = self.decodes.bel.val();
        self.erase_etx.next = self.buffers.etx_read_a59_8.val();
        self.d3_gate.next = self.control.d3_to_loop.val();
        self.d3_data.next = self.buffers.last.val().get_bit(0);

        self.baud_gate.ph3_cts1.next = self.ph3_cts1.val();
        self.baud_gate.phase_a_edge.next = self.phase_a_edge.val();
        self.baud_gate.stt.next = self.stt.val();
        self.baud_gate.stp.next = self.stp.val();
        self.baud_gate.count_zero.next = self.count_zero.val();
        self.baud_gate.received_data.next = self.received_data.val();
        self.baud_gate.r.next = self.r.val();
        self.baud_gate.send.next = self.send.val();
        self.baud_gate.clear.next = self.clear_baud.val();
        self.phase_a_gate.next = self.baud_gate.open.val();
        self.stop_baud.next = self.baud_gate.stop.val();

        self.transmit.trailing.next = self.trailing.val();
        self.transmit.phase_3.next = self.phase_3.val();
        self.transmit.ph3_cts.next = self.ph3_cts.val();
        self.transmit.ph4_cts.next = self.ph4_cts.val();
        self.transmit.ph1_cts.next = self.ph1_cts.val();
        self.transmit.frame.next = self.frame.val();
        self.transmit.master_reset.next = self.master_reset.val();
        self.transmit.polling.next = self.polling.val();
        self.transmit.clear_to_send.next = self.clear_to_send.val();
        self.transmit.xmit.next = self.xmit.val();
        self.transmit.enq_d3.next = self.decodes.enq_a24_8.val() && self.enq.val();
        self.transmit.etx_d3.next = self.decodes.etx_d3.val();
        self.transmit.read.next = self.receive.read_a72_8.val();
        self.transmit.obeying.next = self.decodes.obeying.val();
        self.transmit.etx_sr.next = self.etx_sr.val();
        self.transmit.etx_d1.next = self.erase_etx.val();
        self.transmit.all_empty.next = self.control.all_empty.val();

        self.receive.eight_ar.next = self.parity.eight_ar.val();
        self.receive.checked.next = self.parity.checked.val();
        self.receive.parity_error.next = self.parity.error.val();
        self.receive.d1.next = self.buffers.first.val();
        self.receive.clear.next = self.end_of_message.val();
        self.receive.polling.next = self.polling.val();
        self.receive.address.next = self.address.val();
        self.receive.broadcast.next = self.broadcast.val();
        self.receive.broadcast_address.next = self.broadcast_address.val();
        self.receive.enq.next = self.enq.val();

        self.parity.phase_a.next = self.phase_a.val();
        self.parity.phase_a_edge.next = self.phase_a_edge.val();
        self.parity.stt.next = self.stt.val();
        self.parity.data_bit.next = self.data_bit.val();
        self.parity.par.next = self.par.val();
        self.parity.stp.next = self.stp.val();
        self.parity.r.next = self.r.val();
        self.parity.addressed.next = self.receive.addressed.val();
        self.parity.clear.next = self.clear_baud.val();
        self.parity.received_data.next = self.received_data.val();
        self.parity.d3_data.next = self.d3_data.val();

        self.control.leading.next = self.leading.val();
        self.control.trailing.next = self.trailing.val();
        self.control.ph4_cts.next = self.ph4_cts.val();
        self.control.ph4_cts1.next = self.ph4_cts1.val();
        self.control.ph1_cts1.next = self.ph1_cts1.val();
        self.control.r.next = self.r.val();
        self.control.t.next = self.transmit.t.val();
        self.control.clear.next = self.end_of_message.val();
        self.control.cursor.next = self.a56_5.val();
        self.control.hold.next = self.decodes.hold.val();
        self.control.etx_reached.next = self.transmit.etx_reached.val();
        self.control.accept.next = self.receive.accept.val();
        self.control.sent.next = self.phase_a_edge.val() && self.par.val() && !self.r.val();
        self.control.enter_header.next = self.transmit.enter_header_a77_8.val();
        self.control.polling.next = self.polling.val();
        self.control.etx_found.next = self.transmit.etx_found_a64_8.val();
        self.control.lf_d1.next = self.buffers.lf_d1.val();
        self.control.code_taken.next = self.decodes.code_taken.val();
        self.control.time_fill.next = self.decodes.time_fill_a57_8.val();

        self.buffers.fast_clock.next = self.fast_clock.val();
        self.buffers.slow_clock.next = self.phase_a_edge.val() && self.data_bit.val();
        self.buffers.shifted.next = self.shifted.val();
        self.buffers.trailing.next = self.trailing.val();
        self.buffers.ph3_cts1.next = self.ph3_cts1.val();
        self.buffers.ph4_cts1.next = self.ph4_cts1.val();
        self.buffers.r.next = self.r.val();
        self.buffers.sg12.next = self.control.shift_12.val();
        self.buffers.sg23.next = self.control.shift_23.val();
        self.buffers.sdl.next = self.control.shift_delay_line.val();
        self.buffers.received_data.next = self.received_data.val();
        self.buffers.memory_data.next = self.a56_5.val();
        self.buffers.parity_error.next = self.parity.error.val();
        self.buffers.clear.next = self.end_of_message.val();
        self.buffers.enter_header.next = self.transmit.enter_header_a77_8.val();
        self.buffers.address.next = self.address.val();
        self.buffers.etx_reached.next = self.transmit.etx_reached.val();
        self.buffers.enter_eot.next = self.eot.val();

        self.decodes.trailing.next = self.trailing.val();
        self.decodes.ph3_cts1.next = self.ph3_cts1.val();
        self.decodes.ph4_cts1.next = self.ph4_cts1.val();
        self.decodes.master_reset.next = self.master_reset.val();
        self.decodes.d3.next = self.buffers.last.val();
        self.decodes.r.next = self.r.val();
        self.decodes.re.next = self.receive.re_a78_6.val();
        self.decodes.d3_full.next = self.control.d3_full.val();
        self.decodes.sdl.next = self.control.shift_delay_line.val();
        self.decodes.storing.next = self.r.val() && self.control.crq_a24_12.val();
        self.decodes.initialize.next = self.transmit.initialize_a63_8.val();
        self.decodes.function_complete.next = self.function_complete.val();
        self.decodes.busy.next = self.busy.val();
        self.decodes.advance_after_receive.next = self.advance_after_receive.val();
    }
}
