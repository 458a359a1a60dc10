use glasstty_block::prelude::*;

/// Transmit enable, its time-out and the WAIT lock (4-22.1).
///
/// Request-to-send, Enter Header at the next F(Δ), T one frame later, and R again two F(Δ) after the last character.
#[derive(LogicBlock, Default)]
pub struct TransmitEnable {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub trailing: Signal<In, bool>,
    pub phase_3: Signal<In, bool>,
    pub ph3_cts: Signal<In, bool>,
    pub ph4_cts: Signal<In, bool>,
    pub ph1_cts: Signal<In, bool>,
    pub frame: Signal<In, bool>,
    /// MR: high for as long as its key is down.
    pub master_reset: Signal<In, bool>,
    /// The strap.
    pub polling: Signal<In, bool>,
    /// Circuit CB, synchronised; high is ON.
    pub clear_to_send: Signal<In, bool>,
    /// Each is a pulse: XMIT; an ENQ in D3; the ETX of a message; the ETX of a read directive.
    pub xmit: Signal<In, bool>,
    pub enq_d3: Signal<In, bool>,
    pub etx_d3: Signal<In, bool>,
    pub read: Signal<In, bool>,
    /// High until the functions that the host has asked for are done.
    pub obeying: Signal<In, bool>,
    /// High at 3CTS for each ETX that passes through the entry register.
    pub etx_sr: Signal<In, bool>,
    /// High at 3(CTS+1) when an ETX has been read from memory into D1.
    pub etx_d1: Signal<In, bool>,
    /// A81.12: high while all three buffer registers are empty.
    pub all_empty: Signal<In, bool>,
    /// Circuit CA, from a flip-flop; high is ON.
    pub request_to_send: Signal<Out, bool>,
    /// The steering levels, A54.8 and A70.8.
    pub r: Signal<Out, bool>,
    pub t: Signal<Out, bool>,
    /// Each is a pulse.
    pub initialize_a63_8: Signal<Out, bool>,
    pub enter_header_a77_8: Signal<Out, bool>,
    pub etx_found_a64_8: Signal<Out, bool>,
    /// Point A, inverted: high once ETX is in the buffer registers, so that no more is read.
    pub etx_reached: Signal<Out, bool>,
    /// High for one clock as the last character of a message, but not of "no business", leaves D3.
    pub message_sent: Signal<Out, bool>,
    /// High from the finding of a message to send until the ETX of an answer.
    pub wait_lamp: Signal<Out, bool>,
    xmit_a64_12: DFF<bool>,
    available_a73_6: DFF<bool>,
    enq_a1_3: DFF<bool>,
    /// From XMIT, or the end of an ENQ directive, until an ETX is found or a whole turn of the loop has had none.
    searching: DFF<bool>,
    /// That turn has begun.
    searched: DFF<bool>,
    /// This XMIT came from ENQ, so a message that it finds does not wait for a poll.
    solicited: DFF<bool>,
    request_a70_3: DFF<bool>,
    header_a78_11: DFF<bool>,
    transmit_a70_11: DFF<bool>,
    etx_a10_8: DFF<bool>,
    etx_from_memory: DFF<bool>,
    empty_a39_8: DFF<bool>,
    time_out: DFF<bool>,
    waiting: DFF<bool>,
    enquired: Signal<Local, bool>,
    /// What a directive's own codes erase is no message, however late they do it.
    too_soon: Signal<Local, bool>,
    has_message: Signal<Local, bool>,
    frame_phase_4: Signal<Local, bool>,
    no_message: Signal<Local, bool>,
    no_business: Signal<Local, bool>,
    transmit_a69_8: Signal<Local, bool>,
    empty_a26_6: Signal<Local, bool>,
    time_out_a55_11: Signal<Local, bool>,
}

impl Logic for TransmitEnable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, xmit_a64_12, available_a73_6, enq_a1_3, searching, searched, solicited);
        dff_setup!(self, clock, request_a70_3, header_a78_11, transmit_a70_11);
        dff_setup!(self, clock, etx_a10_8, etx_from_memory, empty_a39_8, time_out, waiting);
        self.request_to_send.next = self.request_a70_3.q.val();
        self.r.next = !self.request_a70_3.q.val();
        self.t.next = self.transmit_a70_11.q.val() && self.clear_to_send.val();
        self.etx_reached.next = self.etx_a10_8.q.val();
        self.wait_lamp.next = self.waiting.q.val();
        self.frame_phase_4.next = self.frame.val() && self.ph4_cts.val();

        self.enquired.next = self.etx_d3.val() && self.enq_a1_3.q.val();
        self.too_soon.next = self.solicited.q.val() && self.obeying.val();
        self.has_message.next = self.etx_sr.val() && self.searching.q.val() && !self.too_soon.val();
        self.no_message.next =
            self.frame_phase_4.val() && self.trailing.val() && self.searching.q.val() && self.searched.q.val();
        self.initialize_a63_8.next = self.r.val()
            && (self.read.val() || (self.has_message.val() && (self.solicited.q.val() || !self.polling.val())));
        self.enter_header_a77_8.next = self.ph1_cts.val()
            && self.frame.val()
            && self.request_to_send.val()
            && self.clear_to_send.val()
            && !self.transmit_a70_11.q.val();
        self.etx_found_a64_8.next = self.etx_sr.val() && self.header_a78_11.q.val() && self.available_a73_6.q.val();
        self.no_business.next = self.frame_phase_4.val() && self.header_a78_11.q.val() && !self.searching.q.val();
        self.transmit_a69_8.next = self.frame.val() && self.ph3_cts.val() && self.header_a78_11.q.val();
        self.empty_a26_6.next = self.phase_3.val()
            && self.t.val()
            && self.all_empty.val()
            && self.etx_reached.val()
            && !self.time_out.q.val();
        self.message_sent.next = self.empty_a26_6.val() && self.etx_from_memory.q.val() && !self.empty_a39_8.q.val();
        self.time_out_a55_11.next = self.frame_phase_4.val() && self.time_out.q.val();

        // The asking: XMIT or ENQ, and the search for an ETX.
        if self.frame_phase_4.val() && self.trailing.val() {
            self.searched.d.next = self.searching.q.val();
        }
        if self.xmit.val() || self.enquired.val() || self.too_soon.val() {
            self.searched.d.next = false;
        }
        if self.xmit.val() || self.enquired.val() {
            self.searching.d.next = true;
        } else if self.has_message.val() || self.no_message.val() {
            self.searching.d.next = false;
        }
        self.solicited.d.next = self.enquired.val() || (self.solicited.q.val() && self.searching.q.val());
        if self.enq_d3.val() {
            self.enq_a1_3.d.next = true;
        } else if self.etx_d3.val() || self.initialize_a63_8.val() {
            self.enq_a1_3.d.next = false;
        }
        if self.polling.val() && (self.xmit.val() || self.enq_d3.val()) {
            self.xmit_a64_12.d.next = true;
        } else if self.etx_found_a64_8.val()
            || (self.no_message.val() && !self.enq_a1_3.q.val())
            || self.no_business.val()
        {
            self.xmit_a64_12.d.next = false;
            self.available_a73_6.d.next = false;
        } else if self.xmit_a64_12.q.val() {
            self.available_a73_6.d.next = true;
        }
        if self.has_message.val() || self.etx_found_a64_8.val() {
            self.waiting.d.next = true;
        } else if self.etx_d3.val() {
            self.waiting.d.next = false;
        }

        // The sending: request, header, T, the last character, and the time-out.
        if self.initialize_a63_8.val() {
            self.request_a70_3.d.next = true;
        }
        if self.enter_header_a77_8.val() {
            self.header_a78_11.d.next = true;
            self.etx_a10_8.d.next = self.polling.val();
        } else if self.frame_phase_4.val() {
            self.header_a78_11.d.next = false;
        }
        if self.transmit_a69_8.val() {
            self.transmit_a70_11.d.next = true;
        }
        if self.etx_found_a64_8.val() {
            self.etx_a10_8.d.next = false;
        }
        if self.etx_d1.val() {
            self.etx_a10_8.d.next = true;
            self.etx_from_memory.d.next = true;
        }
        if self.empty_a26_6.val() {
            self.empty_a39_8.d.next = true;
        } else if self.frame_phase_4.val() && self.trailing.val() {
            self.time_out.d.next = self.empty_a39_8.q.val();
            self.empty_a39_8.d.next = false;
        }

        if self.time_out_a55_11.val() || self.master_reset.val() {
            self.request_a70_3.d.next = false;
            self.transmit_a70_11.d.next = false;
            self.etx_a10_8.d.next = false;
            self.etx_from_memory.d.next = false;
        }
        if self.master_reset.val() {
            self.xmit_a64_12.d.next = false;
            self.available_a73_6.d.next = false;
            self.enq_a1_3.d.next = false;
            self.searching.d.next = false;
            self.header_a78_11.d.next = false;
            self.empty_a39_8.d.next = false;
            self.time_out.d.next = false;
            self.waiting.d.next = false;
        }
    }
}
