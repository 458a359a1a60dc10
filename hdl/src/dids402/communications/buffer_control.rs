use glasstty_block::prelude::*;

/// The busy bits and the shift gates (4-22.4.1, 4-22.4.2).
///
/// In each character time SG12 and SG23 are decided at 4CTS, and SDL at 4(CTS+1). At 1(CTS+1) the busy bits take the
/// values that the transfers will make true, and the seven fast clock pulses follow.
#[derive(LogicBlock, Default)]
pub struct BufferControl {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub leading: Signal<In, bool>,
    pub trailing: Signal<In, bool>,
    pub ph4_cts: Signal<In, bool>,
    pub ph4_cts1: Signal<In, bool>,
    pub ph1_cts1: Signal<In, bool>,
    /// The steering levels: receive, and transmit.
    pub r: Signal<In, bool>,
    pub t: Signal<In, bool>,
    /// ETXD3, MR or Initialize Transmit.
    pub clear: Signal<In, bool>,
    /// A56.5: high at 4(CTS+1) if the cursor bit has just entered the entry register.
    pub cursor: Signal<In, bool>,
    /// Point B, inverted: high while a function is under way.
    pub hold: Signal<In, bool>,
    /// Point A, inverted.
    pub etx_reached: Signal<In, bool>,
    /// Read at 1(CTS+1): high if a received character is in D1.
    pub accept: Signal<In, bool>,
    /// High for one clock when the last data bit has left D3.
    pub sent: Signal<In, bool>,
    /// The header is jammed in, with ETX in D1 if `polling`; that ETX is not wanted after all.
    pub enter_header: Signal<In, bool>,
    pub polling: Signal<In, bool>,
    pub etx_found: Signal<In, bool>,
    /// High at 3(CTS+1) if LF has been read from memory into D1.
    pub lf_d1: Signal<In, bool>,
    /// High at 4(CTS+1) if D3 holds a code that has been acted on; if it holds NUL, BEL or ENQ.
    pub code_taken: Signal<In, bool>,
    pub time_fill: Signal<In, bool>,
    /// High while D3 is full, and while all three are empty.
    pub d3_full: Signal<Out, bool>,
    pub all_empty: Signal<Out, bool>,
    /// High through the fast clock pulses of a transfer: D1 to D2; D2 to D3; to or from the delay line.
    pub shift_12: Signal<Out, bool>,
    pub shift_23: Signal<Out, bool>,
    pub shift_delay_line: Signal<Out, bool>,
    /// High while D3's bits go into the loop.
    pub d3_to_loop: Signal<Out, bool>,
    /// Cursor right request: high at 1(CTS+1) for each character stored or read.
    pub crq_a24_12: Signal<Out, bool>,
    bb1: DFF<bool>,
    bb2: DFF<bool>,
    bb3: DFF<bool>,
    sg12: DFF<bool>,
    sg23: DFF<bool>,
    sdl: DFF<bool>,
    d3_gate: DFF<bool>,
    /// Point C, inverted: shuts D3 GATE on NUL, BEL and ENQ, and keeps SDL from the character after an LF.
    one_character_a13_8: DFF<bool>,
    store_a23_8: Signal<Local, bool>,
    fetch_a23_6: Signal<Local, bool>,
    transfer_a56_8: Signal<Local, bool>,
    storing: Signal<Local, bool>,
    /// SG12 and SG23, with the transfers into a D3 that 4(CTS+1) has freed (4-22.4.2.1c, 4-22.4.2.2b, 4-22.4.4.1).
    leaves_d1: Signal<Local, bool>,
    leaves_d2: Signal<Local, bool>,
}

impl Logic for BufferControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, bb1, bb2, bb3, sg12, sg23, sdl, d3_gate, one_character_a13_8);
        self.d3_full.next = self.bb3.q.val();
        self.all_empty.next = !self.bb1.q.val() && !self.bb2.q.val() && !self.bb3.q.val();
        self.shift_12.next = self.sg12.q.val();
        self.shift_23.next = self.sg23.q.val();
        self.shift_delay_line.next = self.sdl.q.val();
        self.d3_to_loop.next = self.d3_gate.q.val();
        self.crq_a24_12.next = self.ph1_cts1.val() && self.sdl.q.val() && !self.one_character_a13_8.q.val();
        self.store_a23_8.next =
            self.r.val() && self.bb3.q.val() && self.cursor.val() && !self.hold.val() && !self.code_taken.val();
        self.fetch_a23_6.next = self.t.val() && !self.etx_reached.val() && (!self.bb1.q.val() || self.sg12.q.val());
        self.transfer_a56_8.next = self.cursor.val()
            && !self.hold.val()
            && !self.one_character_a13_8.q.val()
            && (self.store_a23_8.val() || self.fetch_a23_6.val());
        self.storing.next = self.sdl.q.val() && self.r.val();
        self.leaves_d2.next =
            self.sg23.q.val() || (self.bb2.q.val() && self.r.val() && (self.storing.val() || !self.bb3.q.val()));
        self.leaves_d1.next = self.sg12.q.val() || (self.bb1.q.val() && self.leaves_d2.val());

        if self.ph4_cts.val() {
            self.sg12.d.next = self.bb1.q.val() && (!self.bb2.q.val() || !self.bb3.q.val());
            self.sg23.d.next = self.bb2.q.val() && !self.bb3.q.val();
            self.d3_gate.d.next = false;
            self.one_character_a13_8.d.next = false;
        } else if self.ph4_cts1.val() {
            if self.leading.val() {
                self.sdl.d.next = self.time_fill.val() || self.transfer_a56_8.val();
            }
            if self.code_taken.val() {
                self.bb3.d.next = false;
            }
        } else if self.ph1_cts1.val() {
            self.d3_gate.d.next = self.crq_a24_12.val() && self.r.val();
            if self.trailing.val() {
                self.sg12.d.next = self.leaves_d1.val();
                self.sg23.d.next = self.leaves_d2.val();
                self.bb1.d.next = (self.bb1.q.val() && !self.leaves_d1.val())
                    || self.accept.val()
                    || (self.sdl.q.val() && !self.r.val());
                self.bb2.d.next = (self.bb2.q.val() && !self.leaves_d2.val()) || self.leaves_d1.val();
                self.bb3.d.next = (self.bb3.q.val() && !self.storing.val()) || self.leaves_d2.val();
            }
        }

        if self.lf_d1.val() || self.time_fill.val() {
            self.one_character_a13_8.d.next = true;
        }
        if self.sent.val() {
            self.bb3.d.next = false;
        }
        if self.enter_header.val() {
            self.bb1.d.next = self.polling.val();
            self.bb2.d.next = true;
            self.bb3.d.next = true;
        }
        if self.etx_found.val() {
            self.bb1.d.next = false;
        }
        if self.clear.val() {
            self.bb1.d.next = false;
            self.bb2.d.next = false;
            self.bb3.d.next = false;
            self.sg12.d.next = false;
            self.sg23.d.next = false;
            self.sdl.d.next = false;
        }
    }
}
