//! Start-stop serial characters of eight bits, least significant first. Parity is the caller's eighth bit.

use super::{DffInit, Flop};
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Receiving {
    Idle,
    Start,
    Data,
    Stop,
    Spacing,
}

/// Samples each bit in its middle. A start bit that is over by its middle is taken for noise.
#[derive(LogicBlock, Default)]
pub struct UartReceiver {
    pub clock: Signal<In, Clock>,
    /// High for one clock, sixteen times a bit.
    pub tick: Signal<In, bool>,
    /// The line, already synchronised; high is mark.
    pub line: Signal<In, bool>,
    /// Abandons the character in progress.
    pub clear: Signal<In, bool>,
    /// Valid from `strobe` until the middle of the next character's first data bit.
    pub data: Signal<Out, Bits<8>>,
    /// High for one clock in the middle of the stop bit, if that is a mark.
    pub strobe: Signal<Out, bool>,
    /// High for one clock in place of `strobe` if it is a space, as in a break.
    pub framing_error: Signal<Out, bool>,
    state: DFF<Receiving>,
    sixteenth: DFF<Bits<4>>,
    bit_count: DFF<Bits<3>>,
    register: DFF<Bits<8>>,
    middle: Signal<Local, bool>,
}

impl Logic for UartReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, sixteenth, bit_count, register);
        self.data.next = self.register.q.val();
        self.middle.next = self.tick.val() && self.sixteenth.q.val() == 7;
        self.strobe.next = self.middle.val() && self.state.q.val() == Receiving::Stop && self.line.val();
        self.framing_error.next = self.middle.val() && self.state.q.val() == Receiving::Stop && !self.line.val();
        if self.tick.val() && self.state.q.val() != Receiving::Idle {
            self.sixteenth.d.next = self.sixteenth.q.val() + 1;
        }
        match self.state.q.val() {
            Receiving::Idle => {
                if self.tick.val() && !self.line.val() {
                    self.state.d.next = Receiving::Start;
                    self.sixteenth.d.next = 0.into();
                    self.bit_count.d.next = 0.into();
                }
            }
            Receiving::Start => {
                if self.middle.val() {
                    if self.line.val() {
                        self.state.d.next = Receiving::Idle;
                    } else {
                        self.state.d.next = Receiving::Data;
                    }
                }
            }
            Receiving::Data => {
                if self.middle.val() {
                    self.register.d.next = (self.register.q.val() >> 1).replace_bit(7, self.line.val());
                    self.bit_count.d.next = self.bit_count.q.val() + 1;
                    if self.bit_count.q.val() == 7 {
                        self.state.d.next = Receiving::Stop;
                    }
                }
            }
            Receiving::Stop => {
                if self.middle.val() {
                    self.state.d.next = Receiving::Spacing;
                }
            }
            Receiving::Spacing => {
                if self.line.val() {
                    self.state.d.next = Receiving::Idle;
                }
            }
        }
        if self.clear.val() {
            self.state.d.next = Receiving::Spacing;
        }
    }
}

/// Sends a start bit, eight bits and one or two stop bits. Characters can follow with no gap.
#[derive(LogicBlock, Default)]
pub struct UartTransmitter {
    pub clock: Signal<In, Clock>,
    /// High for one clock, sixteen times a bit, and never on two clocks running.
    pub tick: Signal<In, bool>,
    /// Read at `load`.
    pub data: Signal<In, Bits<8>>,
    /// Takes `data`, on a clock when `busy` is low. The start bit begins at the next `tick`.
    pub load: Signal<In, bool>,
    /// Read at `load`.
    pub two_stop_bits: Signal<In, bool>,
    /// High from the clock after `load` until a sixteenth of a bit before the last stop bit ends.
    pub busy: Signal<Out, bool>,
    /// The line, from a flip-flop; high is mark.
    pub line: Signal<Out, bool>,
    sixteenth: DFF<Bits<4>>,
    bits_left: DFF<Bits<4>>,
    register: DffInit<9, 0x1FF>,
    level: Flop<true>,
}

impl Logic for UartTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sixteenth, bits_left, register, level);
        self.busy.next = self.bits_left.q.val().any();
        self.line.next = self.level.q.val();
        if self.busy.val() {
            if self.tick.val() {
                self.sixteenth.d.next = self.sixteenth.q.val() + 1;
                if self.sixteenth.q.val() == 0 {
                    self.level.d.next = self.register.q.val().get_bit(0);
                    self.register.d.next = (self.register.q.val() >> 1).replace_bit(8, true);
                }
                if self.sixteenth.q.val() == 15 {
                    self.bits_left.d.next = self.bits_left.q.val() - 1;
                }
            }
        } else if self.load.val() {
            self.register.d.next = bit_cast::<9, 8>(self.data.val()) << 1;
            self.bits_left.d.next = bits::<4>(10).replace_bit(0, self.two_stop_bits.val());
        }
    }
}
