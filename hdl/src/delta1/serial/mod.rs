//! Serial I/O Control (2.7): the part that the Teletype and the polled controller have in common.

mod baud;
mod synchronous;

pub(super) use baud::BaudClock;

use super::codes::CANCEL;
use crate::parts::{Const, Queue, Synchronizer, UartReceiver, UartTransmitter};
use glasstty_block::prelude::*;
use synchronous::{SynchronousReceiver, SynchronousTransmitter};

/// The RS-232B interface of 6.3, with even parity in both directions (6.1.5).
#[derive(LogicBlock, Default)]
pub(super) struct SerialInterface {
    pub clock: Signal<In, Clock>,
    /// Straps. The speed matters only when asynchronous.
    pub baud: Signal<In, Bits<17>>,
    pub synchronous: Signal<In, bool>,
    /// Pins, which may change at any time: circuits BB, CB, CC, CF, DD and DB.
    pub received_data: Signal<In, bool>,
    pub clear_to_send: Signal<In, bool>,
    pub data_set_ready: Signal<In, bool>,
    pub carrier: Signal<In, bool>,
    pub receive_timing: Signal<In, bool>,
    pub transmit_timing: Signal<In, bool>,
    /// Circuit BA.
    pub transmitted_data: Signal<Out, bool>,
    /// Circuit CA: high from `send` until the last character has gone and `more` is low.
    pub request_to_send: Signal<Out, bool>,
    /// While `available` is high, the oldest character: a backslash if it was `damaged`.
    pub available: Signal<Out, bool>,
    pub received: Signal<Out, Bits<7>>,
    pub damaged: Signal<Out, bool>,
    /// High for one clock to drop it.
    pub take: Signal<In, bool>,
    /// High while any character is in the queue, including the clocks on which `available` has yet to show it.
    pub unread: Signal<Out, bool>,
    /// While high, whatever arrives is lost.
    pub deaf: Signal<In, bool>,
    /// High between a received STX and its LRC.
    pub in_text: Signal<In, bool>,
    /// High for one clock, while `room` is high, to send `character`.
    pub send: Signal<In, bool>,
    pub character: Signal<In, Bits<7>>,
    pub room: Signal<Out, bool>,
    /// High while the controller has more to send.
    pub more: Signal<In, bool>,
    /// Drops everything that has been received or waits to be sent.
    pub reset: Signal<In, bool>,
    damaged_character: Const<8, { CANCEL | 0x80 }>,
    teletype_baud: Const<17, 110>,
    arrived: Signal<Local, bool>,
    frame: Signal<Local, Bits<8>>,
    start_stop_load: Signal<Local, bool>,
    line: Synchronizer<true>,
    may_send: Synchronizer<false>,
    carrier_on: Synchronizer<true>,
    baud_clock: BaudClock,
    receiver: UartReceiver,
    transmitter: UartTransmitter,
    synchronous_receiver: SynchronousReceiver,
    synchronous_transmitter: SynchronousTransmitter,
    /// Added, for speeds beyond the manual's: holds received characters while the party line is busy.
    queue: Queue<8, 8>,
    /// The queue has just been given or has just lost a character.
    stirred: DFF<bool>,
    holding: DFF<Bits<8>>,
    waiting: DFF<bool>,
    requesting: DFF<bool>,
}

impl Logic for SerialInterface {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stirred, holding, waiting, requesting);
        clock!(self, clock, line, may_send, carrier_on, baud_clock, receiver, transmitter, queue);
        clock!(self, clock, synchronous_receiver, synchronous_transmitter);
        self.line.pin.next = self.received_data.val();
        self.may_send.pin.next = self.clear_to_send.val() && self.data_set_ready.val();
        self.carrier_on.pin.next = self.carrier.val();
        self.baud_clock.baud.next = self.baud.val();

        self.receiver.tick.next = self.baud_clock.tick.val();
        self.receiver.line.next = self.line.level.val();
        self.receiver.clear.next = self.reset.val() || !self.carrier_on.level.val();
        self.synchronous_receiver.timing.next = self.receive_timing.val();
        self.synchronous_receiver.line.next = self.line.level.val();
        self.synchronous_receiver.in_text.next = self.in_text.val();
        self.synchronous_receiver.clear.next = self.reset.val() || !self.carrier_on.level.val();
        if self.synchronous.val() {
            self.arrived.next = self.synchronous_receiver.strobe.val();
            self.frame.next = self.synchronous_receiver.data.val();
        } else {
            self.arrived.next = self.receiver.strobe.val() || self.receiver.framing_error.val();
            self.frame.next = self.receiver.data.val();
        }
        self.queue.push.next = self.arrived.val() && !self.deaf.val();
        self.queue.data_in.next = self.frame.val() & 0x7F;
        if self.frame.val().xor() || (self.receiver.framing_error.val() && !self.synchronous.val()) {
            self.queue.data_in.next = self.damaged_character.val();
        }
        self.queue.pop.next = self.take.val();
        self.queue.clear.next = self.reset.val();
        self.available.next = self.queue.waiting.val();
        self.stirred.d.next = self.arrived.val() || self.take.val();
        self.unread.next = self.available.val() || self.arrived.val() || self.stirred.q.val();
        self.received.next = self.queue.data_out.val().get_bits::<7>(0);
        self.damaged.next = self.queue.data_out.val().get_bit(7);

        self.room.next = !self.waiting.q.val();
        self.start_stop_load.next = self.waiting.q.val()
            && !self.synchronous.val()
            && self.may_send.level.val()
            && !self.transmitter.busy.val();
        self.transmitter.tick.next = self.baud_clock.tick.val();
        self.transmitter.data.next = self.holding.q.val();
        self.transmitter.load.next = self.start_stop_load.val();
        self.transmitter.two_stop_bits.next = self.baud.val() == self.teletype_baud.val();
        self.synchronous_transmitter.timing.next = self.transmit_timing.val();
        self.synchronous_transmitter.clear_to_send.next = self.may_send.level.val();
        self.synchronous_transmitter.waiting.next = self.waiting.q.val() && self.synchronous.val();
        self.synchronous_transmitter.data.next = self.holding.q.val();
        self.synchronous_transmitter.more.next = self.more.val();
        self.synchronous_transmitter.clear.next = self.reset.val();
        if self.send.val() {
            self.holding.d.next = bit_cast::<8, 7>(self.character.val()).replace_bit(7, self.character.val().xor());
            self.waiting.d.next = true;
        }
        if self.start_stop_load.val() || self.synchronous_transmitter.taken.val() || self.reset.val() {
            self.waiting.d.next = false;
        }

        self.requesting.d.next = self.waiting.q.val() || self.more.val() || self.transmitter.busy.val();
        if self.synchronous.val() {
            self.transmitted_data.next = self.synchronous_transmitter.line.val();
            self.request_to_send.next = self.synchronous_transmitter.busy.val();
        } else {
            self.transmitted_data.next = self.transmitter.line.val();
            self.request_to_send.next = self.requesting.q.val();
        }
    }
}
