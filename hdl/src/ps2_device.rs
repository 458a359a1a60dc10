//! The keyboard's end of PS/2, for keys that reach a board in some other way.

use crate::parts::{Const, Divider, Flop, Synchronizer};
use glasstty_block::prelude::*;

/// Four to a bit, for a clock of 15 kHz on the wire.
const QUARTER_HZ: u64 = 60_000;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Idle,
    Sending,
    Acknowledging,
    Receiving,
}

/// Sends bytes to a portable top as a PS/2 keyboard would, and acknowledges the top's own.
#[derive(LogicBlock)]
pub struct Ps2Device {
    pub clock: Signal<In, Clock>,
    /// Hold both until `taken`, which is high for one clock once the top has the whole frame.
    pub waiting: Signal<In, bool>,
    pub byte: Signal<In, Bits<8>>,
    pub taken: Signal<Out, bool>,
    /// The top's pulls, which may change at any time.
    pub clock_pull: Signal<In, bool>,
    pub data_pull: Signal<In, bool>,
    /// From flip-flops: the levels on the wires, with those pulls.
    pub ps2_clock: Signal<Out, bool>,
    pub ps2_data: Signal<Out, bool>,
    /// The lamp, as the top last set it.
    pub caps_lock: Signal<Out, bool>,
    quarter_clocks: Constant<Bits<11>>,
    set_lamps: Const<8, 0xED>,
    acknowledge: Const<8, 0xFA>,
    /// The quarter in which the clock falls for the stop bit, and the last of the pause after it.
    last_fall: Const<6, 41>,
    last_quarter: Const<6, 47>,
    quarters: Divider<11>,
    clock_pulled: Synchronizer<false>,
    data_pulled: Synchronizer<false>,
    step: DFF<Step>,
    quarter: DFF<Bits<6>>,
    command: DFF<Bits<8>>,
    owes_answer: DFF<bool>,
    lamps_next: DFF<bool>,
    lit: DFF<bool>,
    clock_level: Flop<true>,
    data_level: Flop<true>,
    bit: Signal<Local, Bits<4>>,
    outgoing: Signal<Local, Bits<8>>,
    frame: Signal<Local, Bits<16>>,
    clock_low: Signal<Local, bool>,
    data_low: Signal<Local, bool>,
}

impl Ps2Device {
    /// For a `clock` of up to 120 MHz.
    pub fn new(clock_hz: u64) -> Self {
        Self {
            clock: Signal::default(),
            waiting: Signal::default(),
            byte: Signal::default(),
            taken: Signal::default(),
            clock_pull: Signal::default(),
            data_pull: Signal::default(),
            ps2_clock: Signal::default(),
            ps2_data: Signal::default(),
            caps_lock: Signal::default(),
            quarter_clocks: Constant::new((clock_hz / QUARTER_HZ).into()),
            set_lamps: Const::default(),
            acknowledge: Const::default(),
            last_fall: Const::default(),
            last_quarter: Const::default(),
            quarters: Divider::default(),
            clock_pulled: Synchronizer::default(),
            data_pulled: Synchronizer::default(),
            step: DFF::default(),
            quarter: DFF::default(),
            command: DFF::default(),
            owes_answer: DFF::default(),
            lamps_next: DFF::default(),
            lit: DFF::default(),
            clock_level: Flop::default(),
            data_level: Flop::default(),
            bit: Signal::default(),
            outgoing: Signal::default(),
            frame: Signal::default(),
            clock_low: Signal::default(),
            data_low: Signal::default(),
        }
    }
}

impl Logic for Ps2Device {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, quarter, command, owes_answer, lamps_next, lit, clock_level, data_level);
        clock!(self, clock, quarters, clock_pulled, data_pulled);
        self.quarters.enable.next = true;
        self.quarters.modulus.next = self.quarter_clocks.val();
        self.clock_pulled.pin.next = self.clock_pull.val();
        self.data_pulled.pin.next = self.data_pull.val();
        self.ps2_clock.next = self.clock_level.q.val();
        self.ps2_data.next = self.data_level.q.val();
        self.caps_lock.next = self.lit.q.val();

        self.bit.next = self.quarter.q.val().get_bits::<4>(2);
        self.outgoing.next = self.byte.val();
        if self.step.q.val() == Step::Acknowledging {
            self.outgoing.next = self.acknowledge.val();
        }
        self.frame.next =
            ((bit_cast::<16, 8>(self.outgoing.val()) << 1) | 0xFC00).replace_bit(9, !self.outgoing.val().xor());
        self.clock_low.next =
            self.bit.val() <= 10 && self.quarter.q.val().get_bit(0) != self.quarter.q.val().get_bit(1);
        self.data_low.next = self.step.q.val() != Step::Idle && !self.frame.val().get_bit(self.bit.val().index());
        if self.step.q.val() == Step::Receiving {
            self.data_low.next = self.bit.val() == 10;
        }
        self.clock_level.d.next = !self.clock_low.val() && !self.clock_pulled.level.val();
        self.data_level.d.next = !self.data_low.val() && !self.data_pulled.level.val();

        self.taken.next = false;
        if self.quarters.tick.val() {
            self.quarter.d.next = self.quarter.q.val() + 1;
            if self.step.q.val() == Step::Idle {
                self.quarter.d.next = 0.into();
                if !self.clock_pulled.level.val() {
                    if self.data_pulled.level.val() {
                        self.step.d.next = Step::Receiving;
                    } else if self.owes_answer.q.val() {
                        self.step.d.next = Step::Acknowledging;
                    } else if self.waiting.val() {
                        self.step.d.next = Step::Sending;
                    }
                }
            } else if self.quarter.q.val() == self.last_quarter.val()
                || (self.clock_pulled.level.val() && self.quarter.q.val() < self.last_fall.val())
            {
                // A frame that the top cuts short is sent again.
                self.quarter.d.next = 0.into();
                self.step.d.next = Step::Idle;
            } else if self.quarter.q.val() == self.last_fall.val() {
                self.taken.next = self.step.q.val() == Step::Sending;
                self.owes_answer.d.next = self.step.q.val() == Step::Receiving;
                if self.step.q.val() == Step::Receiving {
                    self.lamps_next.d.next = self.command.q.val() == self.set_lamps.val();
                    if self.lamps_next.q.val() && self.command.q.val() != self.set_lamps.val() {
                        self.lit.d.next = self.command.q.val().get_bit(2);
                    }
                }
            } else if self.bit.val() < 8 && self.quarter.q.val().get_bits::<2>(0).all() {
                self.command.d.next = (self.command.q.val() >> 1).replace_bit(7, !self.data_pulled.level.val());
            }
        }
    }
}
