use super::ps2::Ps2Clock;
use crate::parts::{OneShot, Synchronizer};
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Idle,
    /// The clock wire is pulled low, and has until the next tick and one more to fall.
    Pulling,
    Falling,
    /// It must stay low for another, which no keyboard's own clock does.
    Proving,
    /// The data wire is pulled too: the start bit.
    Starting,
    /// The keyboard clocks the bits in.
    Sending,
    /// It is acknowledging them.
    Ending,
}

/// Sends a byte to a PS/2 keyboard.
///
/// It takes the wires only when it has seen its own pull on them. So where the pulls are left unconnected, it gives up
/// at once, and hides none of the keyboard's frames.
#[derive(LogicBlock, Default)]
pub(super) struct Ps2Sender {
    pub clock: Signal<In, Clock>,
    /// Pins, idle high.
    pub ps2_clock: Signal<In, bool>,
    pub ps2_data: Signal<In, bool>,
    /// From flip-flops: high to pull each wire low.
    pub clock_pull: Signal<Out, bool>,
    pub data_pull: Signal<Out, bool>,
    /// High for one clock every 250 us.
    pub tick: Signal<In, bool>,
    /// While high, a frame starts as soon as both wires are high: a keyboard that repeats itself may leave no
    /// longer gap. `byte` is read as the start bit begins.
    pub request: Signal<In, bool>,
    pub byte: Signal<In, Bits<8>>,
    /// From a flip-flop: high while the wires carry our frame, which the receiver must not hear.
    pub talking: Signal<Out, bool>,
    /// One of these is high for one clock at the end: the keyboard clocked the whole frame in, or it did not.
    pub sent: Signal<Out, bool>,
    pub failed: Signal<Out, bool>,
    wire_clock: Ps2Clock,
    wire_data: Synchronizer<true>,
    /// 25 ms. A keyboard has 15 to start its clock, and 2 for the frame.
    patience: OneShot<7, 100>,
    step: DFF<Step>,
    bit_count: DFF<Bits<4>>,
    register: DFF<Bits<9>>,
    pulling_clock: DFF<bool>,
    pulling_data: DFF<bool>,
    has_wires: DFF<bool>,
}

impl Logic for Ps2Sender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, bit_count, register, pulling_clock, pulling_data, has_wires);
        clock!(self, clock, wire_clock, wire_data, patience);
        self.wire_clock.pin.next = self.ps2_clock.val();
        self.wire_data.pin.next = self.ps2_data.val();
        self.clock_pull.next = self.pulling_clock.q.val();
        self.data_pull.next = self.pulling_data.q.val();
        self.talking.next = self.has_wires.q.val();
        self.patience.tick.next = self.tick.val();
        self.patience.trigger.next = self.step.q.val() == Step::Starting;

        self.sent.next = false;
        self.failed.next = false;
        match self.step.q.val() {
            Step::Idle => {
                if self.request.val() && self.wire_clock.level.val() && self.wire_data.level.val() {
                    self.pulling_clock.d.next = true;
                    self.step.d.next = Step::Pulling;
                }
            }
            Step::Pulling => {
                if self.tick.val() {
                    self.step.d.next = Step::Falling;
                }
            }
            Step::Falling => {
                if self.tick.val() {
                    self.step.d.next = Step::Proving;
                }
            }
            Step::Proving => {
                self.failed.next = self.wire_clock.level.val();
                if self.tick.val() {
                    self.pulling_data.d.next = true;
                    self.has_wires.d.next = true;
                    self.bit_count.d.next = 0.into();
                    self.register.d.next = bit_cast::<9, 8>(self.byte.val()).replace_bit(8, !self.byte.val().xor());
                    self.step.d.next = Step::Starting;
                }
            }
            Step::Starting => {
                if self.tick.val() {
                    self.pulling_clock.d.next = false;
                    self.step.d.next = Step::Sending;
                }
            }
            Step::Sending => {
                self.failed.next = !self.patience.active.val();
                if self.wire_clock.falling.val() {
                    // The ones that are shifted in are the stop bit, and then leave the wire to the keyboard.
                    self.pulling_data.d.next = !self.register.q.val().get_bit(0);
                    self.register.d.next = (self.register.q.val() >> 1).replace_bit(8, true);
                    self.bit_count.d.next = self.bit_count.q.val() + 1;
                    if self.bit_count.q.val() == 10 {
                        self.step.d.next = Step::Ending;
                    }
                }
            }
            Step::Ending => {
                self.sent.next = self.wire_clock.level.val();
                self.failed.next = !self.sent.val() && !self.patience.active.val();
            }
        }
        if self.sent.val() || self.failed.val() {
            self.pulling_clock.d.next = false;
            self.pulling_data.d.next = false;
            self.has_wires.d.next = false;
            self.step.d.next = Step::Idle;
        }
    }
}
