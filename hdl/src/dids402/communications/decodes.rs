use crate::dids402::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// The decodes of D3, and the ESC and communications control code flip-flops (4-22.4.4, table 4-2).
#[derive(LogicBlock, Default)]
pub struct Decodes {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub trailing: Signal<In, bool>,
    pub ph3_cts1: Signal<In, bool>,
    pub ph4_cts1: Signal<In, bool>,
    /// MR: high for as long as its key is down.
    pub master_reset: Signal<In, bool>,
    pub d3: Signal<In, Bits<7>>,
    /// The steering levels R and RE, and BB3.
    pub r: Signal<In, bool>,
    pub re: Signal<In, bool>,
    pub d3_full: Signal<In, bool>,
    pub sdl: Signal<In, bool>,
    /// High at 1(CTS+1) as a received character starts into the loop.
    pub storing: Signal<In, bool>,
    /// Initialize Transmit.
    pub initialize: Signal<In, bool>,
    /// From the display logic.
    pub function_complete: Signal<In, bool>,
    pub busy: Signal<In, bool>,
    /// The wire from terminal ET to NL.
    pub advance_after_receive: Signal<In, bool>,
    /// Each pulses when its code is acted on: `lf` with `storing`, and the rest within 4(CTS+1).
    pub bs: Signal<Out, bool>,
    pub ht: Signal<Out, bool>,
    pub lf: Signal<Out, bool>,
    pub vt: Signal<Out, bool>,
    pub ff: Signal<Out, bool>,
    pub cr: Signal<Out, bool>,
    pub dc1: Signal<Out, bool>,
    pub dc3: Signal<Out, bool>,
    pub can: Signal<Out, bool>,
    pub bel: Signal<Out, bool>,
    pub enq_a24_8: Signal<Out, bool>,
    pub etx_d3: Signal<Out, bool>,
    /// See [`BufferControl`](super::BufferControl).
    pub code_taken: Signal<Out, bool>,
    pub time_fill_a57_8: Signal<Out, bool>,
    pub hold: Signal<Out, bool>,
    /// High until the functions that the host has asked for are done.
    pub obeying: Signal<Out, bool>,
    no_code: Const<7, { codes::IDLE }>,
    nul_code: Const<7, { codes::NUL }>,
    stx_code: Const<7, { codes::STX }>,
    etx_code: Const<7, { codes::ETX }>,
    enq_code: Const<7, { codes::ENQ }>,
    bel_code: Const<7, { codes::BEL }>,
    bs_code: Const<7, { codes::BS }>,
    ht_code: Const<7, { codes::HT }>,
    lf_code: Const<7, { codes::LF }>,
    vt_code: Const<7, { codes::VT }>,
    ff_code: Const<7, { codes::FF }>,
    cr_code: Const<7, { codes::CR }>,
    dc1_code: Const<7, { codes::DC1 }>,
    dc3_code: Const<7, { codes::DC3 }>,
    can_code: Const<7, { codes::CAN }>,
    esc_code: Const<7, { codes::ESC }>,
    esc: DFF<bool>,
    ccc_a17_13: DFF<bool>,
    etx_a1_11: DFF<bool>,
    /// BB3 as 4(CTS+1) found it, since a decode clears BB3 before that pulse ends.
    was_full: DFF<bool>,
    /// An ETX has come with the wire from ET to NL fitted, and another function is still under way.
    new_line_due: DFF<bool>,
    code: Signal<Local, Bits<7>>,
    unescaped_a19_6: Signal<Local, bool>,
    enable_a15_6: Signal<Local, bool>,
    esc_a12_8: Signal<Local, bool>,
    etx_a18_11: Signal<Local, bool>,
    wants_new_line: Signal<Local, bool>,
    new_line: Signal<Local, bool>,
    function_a11: Signal<Local, bool>,
}

impl Logic for Decodes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, esc, ccc_a17_13, etx_a1_11, was_full, new_line_due);
        self.obeying.next = self.ccc_a17_13.q.val() || self.new_line_due.q.val();
        self.hold.next = self.obeying.val() || self.busy.val();
        self.etx_d3.next = self.etx_a1_11.q.val();
        self.code.next = self.no_code.val();
        if self.r.val() && self.was_full.q.val() && !self.etx_d3.val() {
            self.code.next = self.d3.val();
        }
        self.unescaped_a19_6.next =
            self.ph4_cts1.val() && self.r.val() && (self.re.val() || self.was_full.q.val()) && !self.esc.q.val();
        self.enable_a15_6.next = self.unescaped_a19_6.val() && !self.hold.val();
        self.wants_new_line.next = self.new_line_due.q.val() || (self.etx_d3.val() && self.advance_after_receive.val());
        self.new_line.next = self.ph4_cts1.val()
            && self.trailing.val()
            && self.wants_new_line.val()
            && !self.ccc_a17_13.q.val()
            && !self.busy.val();

        self.bel.next = self.ph4_cts1.val() && self.code.val() == self.bel_code.val();
        self.enq_a24_8.next = self.ph4_cts1.val() && self.code.val() == self.enq_code.val();
        self.time_fill_a57_8.next = self.bel.val()
            || self.enq_a24_8.val()
            || (self.ph4_cts1.val()
                && (self.code.val() == self.nul_code.val() || self.code.val() == self.stx_code.val()));
        self.esc_a12_8.next = self.unescaped_a19_6.val() && self.code.val() == self.esc_code.val();
        self.etx_a18_11.next = self.unescaped_a19_6.val() && self.code.val() == self.etx_code.val();
        self.lf.next = self.storing.val() && !self.esc.q.val() && self.d3.val() == self.lf_code.val();
        self.bs.next = self.enable_a15_6.val() && self.code.val() == self.bs_code.val();
        self.ht.next = self.enable_a15_6.val() && self.code.val() == self.ht_code.val();
        self.vt.next = self.enable_a15_6.val() && self.code.val() == self.vt_code.val();
        self.ff.next = self.enable_a15_6.val() && self.code.val() == self.ff_code.val();
        self.dc3.next = self.enable_a15_6.val() && self.code.val() == self.dc3_code.val();
        self.can.next = self.enable_a15_6.val() && self.code.val() == self.can_code.val();
        self.cr.next = self.new_line.val() || (self.enable_a15_6.val() && self.code.val() == self.cr_code.val());
        self.dc1.next = self.new_line.val() || (self.enable_a15_6.val() && self.code.val() == self.dc1_code.val());
        self.function_a11.next = self.bs.val()
            || self.ht.val()
            || self.vt.val()
            || self.ff.val()
            || self.cr.val()
            || self.dc1.val()
            || self.dc3.val()
            || self.can.val();
        self.code_taken.next =
            self.esc_a12_8.val() || self.etx_a18_11.val() || (self.enable_a15_6.val() && self.function_a11.val());

        if !self.ph4_cts1.val() {
            self.was_full.d.next = self.d3_full.val();
        }
        if self.function_a11.val() {
            self.ccc_a17_13.d.next = true;
        }
        if self.etx_a18_11.val() {
            self.etx_a1_11.d.next = true;
        } else if self.trailing.val() {
            self.etx_a1_11.d.next = false;
        }
        if self.trailing.val() {
            self.new_line_due.d.next = self.wants_new_line.val() && !self.new_line.val();
            if self.esc_a12_8.val() {
                self.esc.d.next = true;
            }
        }
        if (self.ph3_cts1.val() && self.sdl.val()) || self.initialize.val() || self.master_reset.val() {
            self.esc.d.next = false;
        }
        if self.function_complete.val() || self.master_reset.val() {
            self.ccc_a17_13.d.next = false;
        }
        if self.master_reset.val() {
            self.new_line_due.d.next = false;
        }
    }
}
