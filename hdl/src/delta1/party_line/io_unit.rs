use crate::delta1::codes::{ACK, ENTER, ENTER_GROUP, ENTER_LINE, ETX, NAK, STX, TRANSMIT_DISPLAY, TRANSMIT_GROUP};
use crate::delta1::edit::Order;
use crate::parts::{Const, Synchronizer};
use glasstty_block::prelude::*;

/// What the next transfer carries.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Phase {
    Command,
    Heading,
    Address,
    Text,
    // In the rest it goes to the device.
    Acknowledge,
    Verdict,
    Opening,
    Sending,
    Ending,
    /// An ETX, after which the display is sent again.
    Repeating,
}

/// The input/output unit (5.0, 5.2, 5.8): the data register, and the Delta 1's side of every dialogue.
///
/// | command | then |
/// |---|---|
/// | transmit | STX, the text and ETX go out |
/// | enter | ACK goes out; STX, an address if any, the text and ETX come in; ACK or NAK goes out |
/// | clear, edit | ACK goes out |
#[derive(LogicBlock, Default)]
pub(crate) struct IoUnit {
    pub clock: Signal<In, Clock>,
    /// The two clocks may rise at any time while `datavl` is high, and hold until `ckr`.
    pub incki: Signal<In, bool>,
    pub inckot: Signal<In, bool>,
    /// Valid from `incki` until `ckr`. Bit 0 is parity, which is ignored.
    pub idib: Signal<In, Bits<8>>,
    pub comen: Signal<In, bool>,
    pub xmiten: Signal<In, bool>,
    /// High for a clock or more at any time in a message.
    pub vrcer: Signal<In, bool>,
    /// Abandons the message.
    pub reset: Signal<In, bool>,
    /// A word with even parity from `ckr` until `inckot` falls, and otherwise zero.
    pub drive: Signal<Out, Bits<8>>,
    /// High for 250 ns, from 250 ns after either clock.
    pub ckr: Signal<Out, bool>,
    /// High if the next transfer goes to the device. Changes 500 ns after either clock.
    pub senden: Signal<Out, bool>,
    /// Low from either clock until the work that it started is done.
    pub datavl: Signal<Out, bool>,
    /// High with the last `ckr` of a message.
    pub intr: Signal<Out, bool>,
    /// To and from Edit Control.
    pub order: Signal<Out, Order>,
    pub code: Signal<Out, Bits<7>>,
    pub understood: Signal<In, bool>,
    pub busy: Signal<In, bool>,
    pub offering: Signal<In, bool>,
    pub offered: Signal<In, Bits<7>>,
    stx: Const<7, STX>,
    etx: Const<7, ETX>,
    ack: Const<7, ACK>,
    nak: Const<7, NAK>,
    enter: Const<7, ENTER>,
    enter_line: Const<7, ENTER_LINE>,
    transmit_display: Const<7, TRANSMIT_DISPLAY>,
    enter_group: Const<2, ENTER_GROUP>,
    transmit_group: Const<2, TRANSMIT_GROUP>,
    clocked: Signal<Local, bool>,
    quiet: Signal<Local, bool>,
    /// The synchronisers are also the 250 ns before `ckr`.
    in_clock: Synchronizer<false>,
    out_clock: Synchronizer<false>,
    error_sync: Synchronizer<false>,
    /// `clocked`, one and two clocks ago.
    delay: DFF<Bits<2>>,
    data_register: DFF<Bits<7>>,
    command: DFF<Bits<7>>,
    took_command: DFF<bool>,
    took_xmiten: DFF<bool>,
    phase: DFF<Phase>,
    pending: DFF<Order>,
    working: DFF<bool>,
    error_flag: DFF<bool>,
}

impl Logic for IoUnit {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, delay, data_register, command, took_command, took_xmiten);
        dff_setup!(self, clock, phase, pending, working, error_flag);
        clock!(self, clock, in_clock, out_clock, error_sync);
        self.in_clock.pin.next = self.incki.val();
        self.out_clock.pin.next = self.inckot.val();
        self.error_sync.pin.next = self.vrcer.val();
        self.clocked.next = self.in_clock.level.val() || self.out_clock.level.val();
        self.delay.d.next = (self.delay.q.val() << 1).replace_bit(0, self.clocked.val());
        self.ckr.next = self.clocked.val() && !self.delay.q.val().get_bit(1);
        self.intr.next = self.ckr.val()
            && self.out_clock.level.val()
            && (self.phase.q.val() == Phase::Verdict || self.phase.q.val() == Phase::Ending);
        self.senden.next = self.phase.q.val() != Phase::Command
            && self.phase.q.val() != Phase::Heading
            && self.phase.q.val() != Phase::Address
            && self.phase.q.val() != Phase::Text;
        self.datavl.next = !self.incki.val()
            && !self.inckot.val()
            && !self.clocked.val()
            && !self.delay.q.val().any()
            && !self.working.q.val();
        self.drive.next = 0.into();
        if self.inckot.val() && self.out_clock.level.val() {
            self.drive.next =
                (bit_cast::<8, 7>(self.data_register.q.val()) << 1).replace_bit(0, self.data_register.q.val().xor());
        }

        self.quiet.next = !self.clocked.val() && !self.busy.val();
        self.order.next = Order::Nothing;
        if self.quiet.val() {
            self.order.next = self.pending.q.val();
        }
        self.code.next = self.data_register.q.val();
        if self.pending.q.val() == Order::Command {
            self.code.next = self.command.q.val();
        }
        if self.error_sync.level.val() {
            self.error_flag.d.next = true;
        }

        if self.ckr.val() && !self.delay.q.val().get_bit(0) {
            // The first half of CKR: the device still holds its lines.
            self.took_command.d.next = self.in_clock.level.val() && self.comen.val();
            self.took_xmiten.d.next = self.xmiten.val();
            if self.in_clock.level.val() && (self.comen.val() || !self.senden.val()) {
                self.data_register.d.next = self.idib.val().get_bits::<7>(1);
            }
        } else if self.ckr.val() && self.took_command.q.val() {
            self.working.d.next = true;
            self.command.d.next = self.data_register.q.val();
            self.error_flag.d.next = false;
            self.pending.d.next = Order::Command;
            self.phase.d.next = Phase::Verdict;
            if self.data_register.q.val().get_bits::<2>(5) == self.enter_group.val() {
                self.phase.d.next = Phase::Acknowledge;
            } else if self.data_register.q.val().get_bits::<2>(5) == self.transmit_group.val() {
                if self.took_xmiten.q.val() {
                    self.phase.d.next = Phase::Opening;
                } else {
                    self.pending.d.next = Order::Nothing;
                    self.error_flag.d.next = true;
                }
            }
        } else if self.ckr.val() {
            // A clock for the wrong direction gets its response and does nothing.
            if self.out_clock.level.val() == self.senden.val() {
                self.working.d.next = true;
                match self.phase.q.val() {
                    Phase::Acknowledge => self.phase.d.next = Phase::Heading,
                    Phase::Heading => {
                        if self.data_register.q.val() == self.stx.val() {
                            self.phase.d.next = Phase::Address;
                            if self.command.q.val() == self.enter.val() {
                                self.phase.d.next = Phase::Text;
                            }
                        }
                    }
                    Phase::Address => {
                        self.phase.d.next = Phase::Text;
                        self.pending.d.next = Order::PositionAddress;
                        if self.command.q.val() == self.enter_line.val() {
                            self.pending.d.next = Order::LineAddress;
                        }
                    }
                    Phase::Text => {
                        if self.data_register.q.val() != self.etx.val() {
                            self.pending.d.next = Order::Text;
                        } else {
                            self.phase.d.next = Phase::Verdict;
                            if self.error_flag.q.val() {
                                self.pending.d.next = Order::Retract;
                            }
                        }
                    }
                    Phase::Opening => self.phase.d.next = Phase::Sending,
                    Phase::Sending => {}
                    Phase::Repeating => {
                        self.error_flag.d.next = false;
                        self.pending.d.next = Order::Command;
                        self.phase.d.next = Phase::Opening;
                    }
                    _ => self.phase.d.next = Phase::Command,
                }
            }
        } else if self.quiet.val() && self.pending.q.val() != Order::Nothing {
            self.pending.d.next = Order::Nothing;
            if self.pending.q.val() == Order::Next {
                // Edit Control looks for the following character while this one waits to be fetched.
                self.working.d.next = false;
            } else if self.pending.q.val() == Order::Command && !self.understood.val() {
                self.error_flag.d.next = true;
                self.phase.d.next = Phase::Verdict;
            }
        } else if self.quiet.val() && self.working.q.val() {
            self.working.d.next = false;
            match self.phase.q.val() {
                Phase::Acknowledge => self.data_register.d.next = self.ack.val(),
                Phase::Verdict => {
                    self.data_register.d.next = self.ack.val();
                    if self.error_flag.q.val() {
                        self.data_register.d.next = self.nak.val();
                    }
                }
                Phase::Opening => self.data_register.d.next = self.stx.val(),
                Phase::Sending => {
                    if self.offering.val() {
                        self.data_register.d.next = self.offered.val();
                        self.pending.d.next = Order::Next;
                        self.working.d.next = true;
                    } else {
                        self.data_register.d.next = self.etx.val();
                        self.phase.d.next = Phase::Ending;
                        if self.error_flag.q.val() && self.command.q.val() == self.transmit_display.val() {
                            self.phase.d.next = Phase::Repeating;
                        }
                    }
                }
                _ => {}
            }
        }

        if self.reset.val() {
            self.phase.d.next = Phase::Command;
            self.pending.d.next = Order::Nothing;
            self.working.d.next = false;
        }
    }
}
