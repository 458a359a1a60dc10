//! The encoder of one channel (Digital Visual Interface, revision 1.0: the T.M.D.S. encode algorithm).

use crate::parts::DffInit;
use glasstty_block::prelude::*;

/// Counts the ones in a byte.
#[derive(LogicBlock, Default)]
struct Ones {
    pub byte: Signal<In, Bits<8>>,
    pub count: Signal<Out, Bits<4>>,
    pairs: Signal<Local, Bits<8>>,
    fours: Signal<Local, Bits<8>>,
}

impl Logic for Ones {
    #[hdl_gen]
    fn update(&mut self) {
        self.pairs.next = (self.byte.val() & 0x55) + ((self.byte.val() >> 1) & 0x55);
        self.fours.next = (self.pairs.val() & 0x33) + ((self.pairs.val() >> 2) & 0x33);
        self.count.next = self.fours.val().get_bits::<4>(0) + self.fours.val().get_bits::<4>(4);
    }
}

/// Gives a byte few transitions, and then inverts it or not so that the line has as many ones as zeros.
#[derive(LogicBlock, Default)]
pub struct TmdsEncoder {
    pub clock: Signal<In, Clock>,
    /// High to send `data`, and low to send `c0` and `c1`.
    pub active: Signal<In, bool>,
    pub data: Signal<In, Bits<8>>,
    pub c0: Signal<In, bool>,
    pub c1: Signal<In, bool>,
    /// From flip-flops, two clocks after the inputs. Bit 0 goes first.
    pub symbol: Signal<Out, Bits<10>>,
    data_ones: Ones,
    chain_ones: Ones,
    was_active: DFF<bool>,
    /// It powers up with neither sync on.
    control: DffInit<2, 3>,
    /// Each bit of the data, joined to all below it by XOR or else by XNOR.
    chain: DFF<Bits<8>>,
    by_xor: DFF<bool>,
    /// Half of the ones less the zeros that have been sent, in two's complement.
    disparity: DFF<Bits<4>>,
    sent: DFF<Bits<10>>,
    in_twos: Signal<Local, Bits<8>>,
    in_fours: Signal<Local, Bits<8>>,
    in_eights: Signal<Local, Bits<8>>,
    /// Half of the ones less the zeros in `chain`.
    excess: Signal<Local, Bits<4>>,
    invert: Signal<Local, bool>,
}

impl Logic for TmdsEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_active, control, chain, by_xor, disparity, sent);
        self.symbol.next = self.sent.q.val();
        self.was_active.d.next = self.active.val();
        self.control.d.next = bits::<2>(0).replace_bit(0, self.c0.val()).replace_bit(1, self.c1.val());

        self.data_ones.byte.next = self.data.val();
        self.in_twos.next = self.data.val() ^ (self.data.val() << 1);
        self.in_fours.next = self.in_twos.val() ^ (self.in_twos.val() << 2);
        self.in_eights.next = self.in_fours.val() ^ (self.in_fours.val() << 4);
        if self.data_ones.count.val() > 4 || (self.data_ones.count.val() == 4 && !self.data.val().get_bit(0)) {
            self.by_xor.d.next = false;
            self.chain.d.next = self.in_eights.val() ^ 0xAA;
        } else {
            self.by_xor.d.next = true;
            self.chain.d.next = self.in_eights.val();
        }

        self.chain_ones.byte.next = self.chain.q.val();
        self.excess.next = self.chain_ones.count.val() - 4;
        self.invert.next = !self.by_xor.q.val();
        if self.disparity.q.val().any() && self.excess.val().any() {
            self.invert.next = self.disparity.q.val().get_bit(3) == self.excess.val().get_bit(3);
        }
        if !self.was_active.q.val() {
            self.disparity.d.next = 0.into();
            if self.control.q.val() == 0 {
                self.sent.d.next = 0x354.into();
            } else if self.control.q.val() == 1 {
                self.sent.d.next = 0x0AB.into();
            } else if self.control.q.val() == 2 {
                self.sent.d.next = 0x154.into();
            } else {
                self.sent.d.next = 0x2AB.into();
            }
        } else if self.invert.val() {
            self.sent.d.next =
                bit_cast::<10, 8>(!self.chain.q.val()).replace_bit(8, self.by_xor.q.val()).replace_bit(9, true);
            self.disparity.d.next = self.disparity.q.val() + self.by_xor.q.val() - self.excess.val();
        } else {
            self.sent.d.next = bit_cast::<10, 8>(self.chain.q.val()).replace_bit(8, self.by_xor.q.val());
            self.disparity.d.next = self.disparity.q.val() + self.by_xor.q.val() + self.excess.val() - 1;
        }
    }
}
