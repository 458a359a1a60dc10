use crate::parts::{Const, DffInit};
use glasstty_block::prelude::*;

/// x^16 + x^14 + x^13 + x^11 + 1, which is primitive, less its first term.
pub const POLYNOMIAL: u64 = 0x6801;
/// Not zero, so that pins which stay low still show how long they did.
pub const SEED: u64 = 0xFFFF;

/// A shift register with feedback, into which sixteen pins are added on every clock.
#[derive(LogicBlock, Default)]
pub struct Signature {
    pub clock: Signal<In, Clock>,
    pub pins: Signal<In, Bits<16>>,
    /// High for one clock, whose pins are the first of a new signature.
    pub restart: Signal<In, bool>,
    /// Of all the clocks since the last `restart`, up to the one before this.
    pub value: Signal<Out, Bits<16>>,
    polynomial: Const<16, POLYNOMIAL>,
    seed: Const<16, SEED>,
    register: DffInit<16, SEED>,
    so_far: Signal<Local, Bits<16>>,
}

impl Logic for Signature {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register);
        self.value.next = self.register.q.val();
        self.so_far.next = self.register.q.val();
        if self.restart.val() {
            self.so_far.next = self.seed.val();
        }
        if self.so_far.val().get_bit(15) {
            self.register.d.next = (self.so_far.val() << 1) ^ self.pins.val() ^ self.polynomial.val();
        } else {
            self.register.d.next = (self.so_far.val() << 1) ^ self.pins.val();
        }
    }
}
