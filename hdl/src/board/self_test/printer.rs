use crate::parts::{Const, UartTransmitter};
use glasstty_block::prelude::*;

/// Prints words as four hex digits each, with a space after each and CR LF after the last.
#[derive(LogicBlock, Default)]
pub struct Printer {
    pub clock: Signal<In, Clock>,
    /// High for one clock, sixteen times a bit.
    pub tick: Signal<In, bool>,
    pub enable: Signal<In, bool>,
    /// Steady from `enable`, or from a few clocks after `taken`, until the next `taken`.
    pub word: Signal<In, Bits<16>>,
    pub is_last: Signal<In, bool>,
    /// High for one clock, when the word is done with.
    pub taken: Signal<Out, bool>,
    pub line: Signal<Out, bool>,
    space: Const<8, 0x20>,
    carriage_return: Const<8, 0x0D>,
    line_feed: Const<8, 0x0A>,
    digit_zero: Const<8, 0x30>,
    /// Ten before `A`.
    letter_zero: Const<8, 0x37>,
    transmitter: UartTransmitter,
    /// The four digits, and then what ends them.
    position: DFF<Bits<3>>,
    digit: Signal<Local, Bits<4>>,
    load: Signal<Local, bool>,
}

impl Logic for Printer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position);
        clock!(self, clock, transmitter);
        self.load.next = self.enable.val() && !self.transmitter.busy.val();
        self.transmitter.load.next = self.load.val();
        self.transmitter.tick.next = self.tick.val();
        // The second stop bit lets a receiver that joins in the middle of a line fall into step.
        self.transmitter.two_stop_bits.next = true;
        self.line.next = self.transmitter.line.val();

        if self.position.q.val() == 0 {
            self.digit.next = self.word.val().get_bits::<4>(12);
        } else if self.position.q.val() == 1 {
            self.digit.next = self.word.val().get_bits::<4>(8);
        } else if self.position.q.val() == 2 {
            self.digit.next = self.word.val().get_bits::<4>(4);
        } else {
            self.digit.next = self.word.val().get_bits::<4>(0);
        }
        self.taken.next = false;
        if self.position.q.val() == 5 {
            self.transmitter.data.next = self.line_feed.val();
            self.taken.next = self.load.val();
        } else if self.position.q.val() == 4 && self.is_last.val() {
            self.transmitter.data.next = self.carriage_return.val();
        } else if self.position.q.val() == 4 {
            self.transmitter.data.next = self.space.val();
            self.taken.next = self.load.val();
        } else if self.digit.val() < 10 {
            self.transmitter.data.next = bit_cast::<8, 4>(self.digit.val()) + self.digit_zero.val();
        } else {
            self.transmitter.data.next = bit_cast::<8, 4>(self.digit.val()) + self.letter_zero.val();
        }
        if self.taken.val() {
            self.position.d.next = 0.into();
        } else if self.load.val() {
            self.position.d.next = self.position.q.val() + 1;
        }
    }
}
