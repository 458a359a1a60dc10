use crate::dids402::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// Buffer registers D1, D2 and D3 (4-22.4.3). Characters pass through them in that order in both directions.
#[derive(LogicBlock, Default)]
pub struct Buffers {
    pub clock: Signal<In, Clock>,
    /// Seven pulses of one clock: in each character time, and in each character on the line.
    pub fast_clock: Signal<In, bool>,
    pub slow_clock: Signal<In, bool>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub shifted: Signal<In, bool>,
    pub trailing: Signal<In, bool>,
    pub ph3_cts1: Signal<In, bool>,
    pub ph4_cts1: Signal<In, bool>,
    pub r: Signal<In, bool>,
    /// See [`BufferControl`](super::BufferControl).
    pub sg12: Signal<In, bool>,
    pub sg23: Signal<In, bool>,
    pub sdl: Signal<In, bool>,
    /// D1's two sources: circuit BB, and A56.5 of the entry register.
    pub received_data: Signal<In, bool>,
    pub memory_data: Signal<In, bool>,
    /// Each is a pulse that jams: SUB into D1; NUL into D2 and D3; the header into all three.
    pub parity_error: Signal<In, bool>,
    pub clear: Signal<In, bool>,
    pub enter_header: Signal<In, bool>,
    /// The strapped device address.
    pub address: Signal<In, Bits<6>>,
    /// Point A, inverted: high once the ETX that ends a transmission is in the registers.
    pub etx_reached: Signal<In, bool>,
    /// The strap: high with the wire from terminal AA to AB removed.
    pub enter_eot: Signal<In, bool>,
    /// The first and last registers. Bit 0 leaves first.
    pub first: Signal<Out, Bits<7>>,
    pub last: Signal<Out, Bits<7>>,
    /// High at 3(CTS+1) if the code has just been read from memory into D1.
    pub lf_d1: Signal<Out, bool>,
    pub etx_read_a59_8: Signal<Out, bool>,
    stx: Const<7, { codes::STX }>,
    etx: Const<7, { codes::ETX }>,
    eot: Const<7, { codes::EOT }>,
    lf: Const<7, { codes::LF }>,
    sub: Const<7, { codes::SUB }>,
    d1: DFF<Bits<7>>,
    d2: DFF<Bits<7>>,
    d3: DFF<Bits<7>>,
    /// Set from the 3CTS at which the last ETX has come into D3 to the 4(CTS+1) that may turn it into EOT.
    etx_a18_3: DFF<bool>,
    eot_a26_8: Signal<Local, bool>,
    fetching: Signal<Local, bool>,
    fetched_a57_12: Signal<Local, bool>,
    etx_d1_a74_8: Signal<Local, bool>,
    etx_d3_a6_8: Signal<Local, bool>,
}

impl Logic for Buffers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, d1, d2, d3, etx_a18_3);
        self.first.next = self.d1.q.val();
        self.last.next = self.d3.q.val();
        self.fetching.next = self.sdl.val() && !self.r.val();
        self.fetched_a57_12.next = self.ph3_cts1.val() && self.fetching.val();
        self.lf_d1.next = self.fetched_a57_12.val() && self.d1.q.val() == self.lf.val();
        self.etx_d1_a74_8.next = self.d1.q.val() == self.etx.val();
        self.etx_read_a59_8.next = self.fetched_a57_12.val() && self.etx_d1_a74_8.val();
        self.etx_d3_a6_8.next = self.d3.q.val() == self.etx.val();
        self.eot_a26_8.next = self.ph4_cts1.val() && self.etx_a18_3.q.val() && self.enter_eot.val();

        if self.fast_clock.val() {
            if self.sg12.val() || self.fetching.val() {
                self.d1.d.next = (self.d1.q.val() >> 1).replace_bit(6, self.fetching.val() && self.memory_data.val());
            }
            if self.sg12.val() || self.sg23.val() {
                self.d2.d.next = (self.d2.q.val() >> 1).replace_bit(6, self.sg12.val() && self.d1.q.val().get_bit(0));
            }
            if self.sg23.val() || (self.sdl.val() && self.r.val()) {
                self.d3.d.next = (self.d3.q.val() >> 1).replace_bit(6, self.sg23.val() && self.d2.q.val().get_bit(0));
            }
        } else if self.slow_clock.val() {
            if self.r.val() {
                self.d1.d.next = (self.d1.q.val() >> 1).replace_bit(6, self.received_data.val());
            } else {
                self.d3.d.next = self.d3.q.val() >> 1;
            }
        } else if self.eot_a26_8.val() {
            self.d3.d.next = self.eot.val();
        }

        if self.shifted.val() {
            // With SG12 open another character follows, so this is device address 3 and not the end.
            self.etx_a18_3.d.next =
                self.etx_reached.val() && self.sg23.val() && !self.sg12.val() && self.etx_d3_a6_8.val();
        } else if self.ph4_cts1.val() && self.trailing.val() {
            self.etx_a18_3.d.next = false;
        }

        if self.parity_error.val() {
            self.d1.d.next = self.sub.val();
        }
        if self.enter_header.val() {
            self.d1.d.next = self.etx.val();
            self.d2.d.next = bit_cast::<7, 6>(self.address.val());
            self.d3.d.next = self.stx.val();
        }
        if self.clear.val() {
            self.d2.d.next = 0.into();
            self.d3.d.next = 0.into();
            self.etx_a18_3.d.next = false;
        }
    }
}
