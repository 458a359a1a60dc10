use crate::dids402::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// A bit for each code that the ENQ directive of 4-12.3 is made of: cursor moves, their time-fill, ESC, ETX and ENQ.
const DIRECTIVE_CODES: u64 = {
    use codes::{BS, CR, DC3, ENQ, ESC, ETX, FF, HT, LF, NUL, VT};
    1 << NUL | 1 << ETX | 1 << ENQ | 1 << BS | 1 << HT | 1 << LF | 1 << VT | 1 << FF | 1 << CR | 1 << DC3 | 1 << ESC
};

/// Receive enable: the STX and ADDR flip-flops and the decodes of D1 that drive them (4-22.2).
///
/// Both set is RE. ADDR alone is a polling read directive, which neither writes text nor erases (4-22.4.3.1).
#[derive(LogicBlock, Default)]
pub struct ReceiveEnable {
    pub clock: Signal<In, Clock>,
    /// See [`Parity`](super::Parity).
    pub eight_ar: Signal<In, bool>,
    pub checked: Signal<In, bool>,
    pub parity_error: Signal<In, bool>,
    pub d1: Signal<In, Bits<7>>,
    /// A63.6: ETXD3, MR or Initialize Transmit.
    pub clear: Signal<In, bool>,
    /// Straps.
    pub polling: Signal<In, bool>,
    pub address: Signal<In, Bits<6>>,
    pub broadcast: Signal<In, bool>,
    pub broadcast_address: Signal<In, Bits<6>>,
    pub enq: Signal<In, bool>,
    /// High from this terminal's address to the end of the message.
    pub addressed: Signal<Out, bool>,
    /// RE: high while characters go on to D2.
    pub re_a78_6: Signal<Out, bool>,
    /// High after `checked`, for the rest of `eight_ar`, if this character does.
    pub accept: Signal<Out, bool>,
    /// High with `checked` for the ETX of a read directive.
    pub read_a72_8: Signal<Out, bool>,
    stx: Const<7, { codes::STX }>,
    etx: Const<7, { codes::ETX }>,
    directive_codes: Const<32, DIRECTIVE_CODES>,
    stx_a79_12: DFF<bool>,
    addr_a79_9: DFF<bool>,
    /// RE was set by an ENQ directive that has a read address.
    reading: DFF<bool>,
    accepted: DFF<bool>,
    good: Signal<Local, bool>,
    stx_a75_8: Signal<Local, bool>,
    read_bit: Signal<Local, bool>,
    address_next_a81_8: Signal<Local, bool>,
    own_address_a83_8: Signal<Local, bool>,
    address_a82_6: Signal<Local, bool>,
    polled_a81_6: Signal<Local, bool>,
    directive_code: Signal<Local, bool>,
    enq_directive: Signal<Local, bool>,
}

impl Logic for ReceiveEnable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stx_a79_12, addr_a79_9, reading, accepted);
        self.addressed.next = self.addr_a79_9.q.val();
        self.address_next_a81_8.next = self.stx_a79_12.q.val() && !self.addressed.val();
        self.re_a78_6.next = self.stx_a79_12.q.val() && self.addressed.val();
        self.polled_a81_6.next = !self.stx_a79_12.q.val() && self.addressed.val();
        self.good.next = self.checked.val() && !self.parity_error.val();
        self.read_bit.next = self.polling.val() && self.d1.val().get_bit(6);
        self.own_address_a83_8.next = self.d1.val().get_bits::<6>(0) == self.address.val();
        self.address_a82_6.next = self.good.val()
            && self.address_next_a81_8.val()
            && (self.own_address_a83_8.val()
                || (self.broadcast.val()
                    && !self.read_bit.val()
                    && self.d1.val().get_bits::<6>(0) == self.broadcast_address.val()));
        self.stx_a75_8.next = self.good.val() && self.d1.val() == self.stx.val() && !self.address_a82_6.val();
        self.read_a72_8.next = self.good.val() && self.polled_a81_6.val() && self.d1.val() == self.etx.val();
        // 4-12.3 gives the ENQ directive a read address, yet its codes are decoded in D3, which takes RE.
        self.directive_code.next = self.good.val()
            && self.d1.val().get_bits::<2>(5) == 0
            && self.directive_codes.val().get_bit(self.d1.val().get_bits::<5>(0).index());
        self.enq_directive.next =
            self.enq.val() && self.polled_a81_6.val() && self.directive_code.val() && self.d1.val() > self.etx.val();
        self.accept.next = self.eight_ar.val() && self.accepted.q.val() && !self.checked.val();

        if self.clear.val() {
            self.stx_a79_12.d.next = false;
            self.addr_a79_9.d.next = false;
            self.accepted.d.next = false;
        } else if self.checked.val() {
            // An STX within a message goes on too, as time-fill, so that it cancels only the ESC just before it.
            self.accepted.d.next = self.enq_directive.val()
                || (self.re_a78_6.val()
                    && (self.stx_a75_8.val() || self.directive_code.val() || !self.reading.q.val()));
            if self.stx_a75_8.val() {
                self.stx_a79_12.d.next = true;
                self.addr_a79_9.d.next = false;
            } else if self.address_next_a81_8.val() {
                self.stx_a79_12.d.next = self.address_a82_6.val() && !self.read_bit.val();
                self.addr_a79_9.d.next = self.address_a82_6.val();
                self.reading.d.next = self.read_bit.val();
            } else if self.enq_directive.val() {
                self.stx_a79_12.d.next = true;
            }
        }
    }
}
