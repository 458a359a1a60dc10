use super::codes;
use crate::parts::{Const, UartReceiver, UartTransmitter};
use glasstty_block::prelude::*;

/// From the terminal to the host. The port is at least six times as fast as the line, so it needs no queue.
#[derive(LogicBlock, Default)]
pub struct Uplink {
    pub clock: Signal<In, Clock>,
    pub line: Signal<In, bool>,
    /// From a flip-flop.
    pub port: Signal<Out, bool>,
    /// High for one clock, sixteen times a bit of each.
    pub port_tick: Signal<In, bool>,
    pub line_tick: Signal<In, bool>,
    pub seven_bits: Signal<In, bool>,
    /// High for one clock, to send that answer.
    pub hello: Signal<In, bool>,
    pub receipt: Signal<In, bool>,
    pub key_played: Signal<In, bool>,
    /// High from the clock after `receipt` until it has begun to go.
    pub receipt_owed: Signal<Out, bool>,
    /// Each change is sent as X-OFF or X-ON.
    pub crowded: Signal<In, bool>,
    escape_code: Const<8, { codes::ESCAPE }>,
    hello_code: Const<8, { codes::HELLO }>,
    break_code: Const<8, { codes::BREAK }>,
    receipt_code: Const<8, { codes::RECEIPT }>,
    key_played_code: Const<8, { codes::KEY_PLAYED }>,
    x_on: Const<8, { codes::X_ON }>,
    x_off: Const<8, { codes::X_OFF }>,
    receiver: UartReceiver,
    transmitter: UartTransmitter,
    character: DFF<Bits<8>>,
    /// What follows the escape that has just been sent.
    command: DFF<Bits<8>>,
    owes_command: DFF<bool>,
    owes_character: DFF<bool>,
    owes_break: DFF<bool>,
    owes_hello: DFF<bool>,
    owes_receipt: DFF<bool>,
    owes_key: DFF<bool>,
    host_stopped: DFF<bool>,
}

impl Logic for Uplink {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, character, command, host_stopped, owes_key);
        dff_setup!(self, clock, owes_command, owes_character, owes_break, owes_hello, owes_receipt);
        clock!(self, clock, receiver, transmitter);
        self.receiver.line.next = self.line.val();
        self.receiver.tick.next = self.line_tick.val();
        self.receiver.clear.next = false;
        self.transmitter.tick.next = self.port_tick.val();
        self.transmitter.two_stop_bits.next = false;
        self.port.next = self.transmitter.line.val();
        self.receipt_owed.next = self.owes_receipt.q.val();

        self.transmitter.load.next = false;
        self.transmitter.data.next = self.escape_code.val();
        if !self.transmitter.busy.val() {
            self.transmitter.load.next = true;
            self.owes_command.d.next = true;
            if self.owes_command.q.val() {
                self.transmitter.data.next = self.command.q.val();
                self.owes_command.d.next = false;
            } else if self.owes_character.q.val() {
                self.owes_character.d.next = false;
                self.command.d.next = self.character.q.val() | 0x80;
                if self.character.q.val() != self.escape_code.val()
                    && self.character.q.val() != self.x_on.val()
                    && self.character.q.val() != self.x_off.val()
                {
                    self.transmitter.data.next = self.character.q.val();
                    self.owes_command.d.next = false;
                }
            } else if self.owes_key.q.val() {
                // The next is seven of the port's bytes away, and only a character can have gone first.
                self.owes_key.d.next = false;
                self.command.d.next = self.key_played_code.val();
            } else if self.host_stopped.q.val() != self.crowded.val() {
                self.host_stopped.d.next = self.crowded.val();
                self.owes_command.d.next = false;
                if self.crowded.val() {
                    self.transmitter.data.next = self.x_off.val();
                } else {
                    self.transmitter.data.next = self.x_on.val();
                }
            } else if self.owes_break.q.val() {
                self.owes_break.d.next = false;
                self.command.d.next = self.break_code.val();
            } else if self.owes_receipt.q.val() {
                // Before any hello, so that no receipt for an earlier host follows the answer.
                self.owes_receipt.d.next = false;
                self.command.d.next = self.receipt_code.val();
            } else if self.owes_hello.q.val() {
                self.owes_hello.d.next = false;
                self.command.d.next = self.hello_code.val();
            } else {
                self.transmitter.load.next = false;
                self.owes_command.d.next = false;
            }
        }

        if self.receiver.strobe.val() {
            self.owes_character.d.next = true;
            self.character.d.next = self.receiver.data.val();
            if self.seven_bits.val() {
                self.character.d.next = self.receiver.data.val() & 0x7F;
            }
        }
        // A break may begin in the middle of a character, so the data bits need not all be spaces.
        if self.receiver.framing_error.val() {
            self.owes_break.d.next = true;
        }
        if self.key_played.val() {
            self.owes_key.d.next = true;
        }
        if self.hello.val() {
            self.owes_hello.d.next = true;
        }
        if self.receipt.val() {
            self.owes_receipt.d.next = true;
        }
    }
}
