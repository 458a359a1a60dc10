use super::codes::*;
use super::party_line::Plug;
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Dialogue {
    // These wait for a character from the computer.
    Idle,
    FirstAddress,
    SecondAddress,
    Command,
    Selected,
    CursorAddress,
    Text,
    Lrc,
    Response,
    // These wait for the party line or the transmitter.
    Issue,
    Fetch,
    Relay,
    SendAddress,
    SendLrc,
    SendEot,
    Reopen,
    SkipAck,
    PutStx,
    PutEtx,
}

/// The IBM 2265-compatible serial controller (6.1).
///
/// It follows the dialogues of the other terminals on the line too, so that a cursor address or an
/// LRC of theirs is never taken for the start of an addressing sequence.
#[derive(LogicBlock, Default)]
pub(super) struct PolledController {
    pub clock: Signal<In, Clock>,
    /// Straps. With `fitted` low it does nothing.
    pub fitted: Signal<In, bool>,
    pub ta1: Signal<In, Bits<7>>,
    pub ta2: Signal<In, Bits<7>>,
    /// High from XMIT until the computer acknowledges the message. It locks the keyboard.
    pub transmit_mode: Signal<Out, bool>,
    /// From and to the party line. `vrcer` is high for one clock.
    pub xmitsw: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    pub vrcer: Signal<Out, bool>,
    /// To and from the `SerialInterface`.
    pub available: Signal<In, bool>,
    pub received: Signal<In, Bits<7>>,
    pub damaged: Signal<In, bool>,
    pub take: Signal<Out, bool>,
    pub in_text: Signal<Out, bool>,
    pub room: Signal<In, bool>,
    pub send: Signal<Out, bool>,
    pub character: Signal<Out, Bits<7>>,
    pub more: Signal<Out, bool>,
    pub port: Plug,
    soh: Const<7, SOH>,
    stx: Const<7, STX>,
    etx: Const<7, ETX>,
    eot: Const<7, EOT>,
    ack: Const<7, ACK>,
    nak: Const<7, NAK>,
    enter: Const<7, ENTER>,
    enter_line: Const<7, ENTER_LINE>,
    enter_position: Const<7, ENTER_POSITION>,
    transmit_display: Const<7, TRANSMIT_DISPLAY>,
    transmit_group: Const<2, TRANSMIT_GROUP>,
    listening: Signal<Local, bool>,
    new_sequence: Signal<Local, bool>,
    has_cursor_address: Signal<Local, bool>,
    after_stx: Signal<Local, Dialogue>,
    state: DFF<Dialogue>,
    addressed: DFF<bool>,
    on_line: DFF<bool>,
    command_register: DFF<Bits<7>>,
    accumulator: DFF<Bits<7>>,
    sending_text: DFF<bool>,
    xmit_pressed: DFF<bool>,
}

impl Logic for PolledController {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, addressed, on_line, command_register, accumulator, sending_text, xmit_pressed);
        self.transmit_mode.next = self.xmit_pressed.q.val();
        self.port.request.next = self.on_line.q.val();
        self.more.next = self.sending_text.q.val();
        self.has_cursor_address.next = self.command_register.q.val() == self.enter_line.val()
            || self.command_register.q.val() == self.enter_position.val();
        self.after_stx.next = Dialogue::Text;
        if self.has_cursor_address.val() {
            self.after_stx.next = Dialogue::CursorAddress;
        }
        self.in_text.next = self.state.q.val() == Dialogue::CursorAddress
            || self.state.q.val() == Dialogue::Text
            || self.state.q.val() == Dialogue::Lrc;
        self.listening.next = self.in_text.val()
            || self.state.q.val() == Dialogue::Idle
            || self.state.q.val() == Dialogue::FirstAddress
            || self.state.q.val() == Dialogue::SecondAddress
            || self.state.q.val() == Dialogue::Command
            || self.state.q.val() == Dialogue::Selected
            || self.state.q.val() == Dialogue::Response;
        self.take.next = self.fitted.val()
            && self.available.val()
            && self.listening.val()
            && (self.port.ready.val() || !self.on_line.q.val());
        // The second address character (6.0), a cursor address and an LRC can be any code.
        self.new_sequence.next = (self.received.val() == self.soh.val() || self.received.val() == self.eot.val())
            && self.state.q.val() != Dialogue::SecondAddress
            && self.state.q.val() != Dialogue::CursorAddress
            && self.state.q.val() != Dialogue::Lrc;

        self.vrcer.next = false;
        self.send.next = false;
        self.character.next = self.port.fetched.val();
        self.port.put.next = false;
        self.port.get.next = false;
        self.port.command.next = false;
        self.port.word.next = self.received.val();
        if self.xmitsw.val() && self.fitted.val() {
            self.xmit_pressed.d.next = true;
        }

        if self.take.val() && self.new_sequence.val() {
            self.on_line.d.next = false;
            self.state.d.next = Dialogue::FirstAddress;
        } else if self.take.val() {
            self.accumulator.d.next = self.accumulator.q.val() ^ self.received.val();
            self.vrcer.next = self.on_line.q.val() && self.in_text.val() && self.damaged.val();
            match self.state.q.val() {
                Dialogue::FirstAddress => {
                    self.addressed.d.next = self.received.val() == self.ta1.val() && !self.damaged.val();
                    self.state.d.next = Dialogue::SecondAddress;
                }
                Dialogue::SecondAddress => {
                    self.addressed.d.next =
                        self.addressed.q.val() && self.received.val() == self.ta2.val() && !self.damaged.val();
                    self.state.d.next = Dialogue::Command;
                }
                Dialogue::Command => {
                    self.command_register.d.next = self.received.val();
                    if self.damaged.val() || !self.addressed.q.val() {
                        self.state.d.next = Dialogue::Selected;
                    } else if self.received.val().get_bits::<2>(5) == self.transmit_group.val()
                        && !self.transmit_mode.val()
                    {
                        self.state.d.next = Dialogue::SendEot;
                    } else {
                        self.on_line.d.next = true;
                        self.state.d.next = Dialogue::Issue;
                    }
                }
                Dialogue::Selected => {
                    if self.received.val() == self.stx.val() {
                        self.accumulator.d.next = 0.into();
                        if !self.on_line.q.val() {
                            self.state.d.next = self.after_stx.val();
                        } else if self.port.last.val() {
                            self.state.d.next = Dialogue::Reopen;
                        } else {
                            self.state.d.next = Dialogue::PutStx;
                        }
                    }
                }
                Dialogue::CursorAddress => {
                    self.port.put.next = self.on_line.q.val();
                    self.state.d.next = Dialogue::Text;
                }
                Dialogue::Text => {
                    if self.received.val() == self.etx.val() {
                        // The Delta 1 gives its verdict at ETX, so that is held back until the LRC is checked.
                        self.state.d.next = Dialogue::Lrc;
                    } else {
                        self.port.put.next = self.on_line.q.val();
                    }
                }
                Dialogue::Lrc => {
                    self.state.d.next = Dialogue::Selected;
                    if self.on_line.q.val() {
                        self.vrcer.next = self.damaged.val() || self.received.val() != self.accumulator.q.val();
                        self.state.d.next = Dialogue::PutEtx;
                    }
                }
                Dialogue::Response => {
                    if self.received.val() == self.ack.val() {
                        self.xmit_pressed.d.next = false;
                        self.state.d.next = Dialogue::SendEot;
                    } else if self.received.val() == self.nak.val() {
                        self.state.d.next = Dialogue::SendEot;
                        if self.command_register.q.val() == self.transmit_display.val() {
                            self.state.d.next = Dialogue::Issue;
                        }
                    }
                }
                _ => {}
            }
        } else if self.room.val() && (self.port.ready.val() || !self.on_line.q.val()) {
            match self.state.q.val() {
                Dialogue::Issue => {
                    self.port.put.next = true;
                    self.port.command.next = true;
                    self.port.word.next = self.command_register.q.val();
                    self.state.d.next = Dialogue::Fetch;
                }
                Dialogue::Fetch => {
                    self.port.get.next = true;
                    self.state.d.next = Dialogue::Relay;
                }
                Dialogue::Relay => {
                    self.send.next = true;
                    self.accumulator.d.next = self.accumulator.q.val() ^ self.port.fetched.val();
                    if self.sending_text.q.val() {
                        self.state.d.next = Dialogue::Fetch;
                        if self.port.last.val() {
                            self.state.d.next = Dialogue::SendLrc;
                        }
                    } else if self.port.fetched.val() == self.stx.val() {
                        self.sending_text.d.next = true;
                        self.state.d.next = Dialogue::SendAddress;
                    } else {
                        self.state.d.next = Dialogue::Selected;
                    }
                }
                Dialogue::SendAddress => {
                    self.send.next = true;
                    self.character.next = self.ta2.val();
                    self.accumulator.d.next = self.ta2.val();
                    self.state.d.next = Dialogue::Fetch;
                }
                Dialogue::SendLrc => {
                    self.send.next = true;
                    self.character.next = self.accumulator.q.val();
                    self.sending_text.d.next = false;
                    self.state.d.next = Dialogue::Response;
                }
                Dialogue::SendEot => {
                    self.send.next = true;
                    self.character.next = self.eot.val();
                    self.on_line.d.next = false;
                    self.state.d.next = Dialogue::Idle;
                }
                Dialogue::Reopen => {
                    // A retransmission, a further block, or text after a clear as in the 2265's erase and write.
                    self.port.put.next = true;
                    self.port.command.next = true;
                    self.port.word.next = self.enter.val();
                    if self.has_cursor_address.val() {
                        self.port.word.next = self.command_register.q.val();
                    }
                    self.state.d.next = Dialogue::SkipAck;
                }
                Dialogue::SkipAck => {
                    self.port.get.next = true;
                    self.state.d.next = Dialogue::PutStx;
                }
                Dialogue::PutStx => {
                    self.port.put.next = true;
                    self.port.word.next = self.stx.val();
                    self.state.d.next = self.after_stx.val();
                }
                Dialogue::PutEtx => {
                    self.port.put.next = true;
                    self.port.word.next = self.etx.val();
                    self.state.d.next = Dialogue::Fetch;
                }
                _ => {}
            }
        }

        if self.reset.val() {
            self.state.d.next = Dialogue::Idle;
            self.on_line.d.next = false;
            self.sending_text.d.next = false;
            self.xmit_pressed.d.next = false;
        }
    }
}
