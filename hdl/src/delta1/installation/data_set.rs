use crate::delta1::serial::BaudClock;
use crate::parts::{Flop, Synchronizer, UartReceiver, UartTransmitter};
use glasstty_block::prelude::*;

/// Added: stands where the synchronous modem would, so that a PC's start-stop port can be the computer.
///
/// It clocks eight bits through the terminal's synchronous interface for each character, and stops in between.
/// SYNs pass through like any other character.
#[derive(LogicBlock, Default)]
pub(crate) struct DataSet {
    pub clock: Signal<In, Clock>,
    /// A strap; zero stops it.
    pub baud: Signal<In, Bits<17>>,
    /// The start-stop line's pins.
    pub rx: Signal<In, bool>,
    pub tx: Signal<Out, bool>,
    /// Abandons the character being received.
    pub reset: Signal<In, bool>,
    /// Circuits BB, DD, BA, DB and CA. Each level of a timing signal lasts a sixteenth of a start-stop bit.
    pub received_data: Signal<Out, bool>,
    pub receive_timing: Signal<Out, bool>,
    pub transmitted_data: Signal<In, bool>,
    pub transmit_timing: Signal<Out, bool>,
    pub request_to_send: Signal<In, bool>,
    baud_clock: BaudClock,
    line: Synchronizer<true>,
    receiver: UartReceiver,
    transmitter: UartTransmitter,
    /// Half bits left of a character, in each direction.
    receive_time: DFF<Bits<5>>,
    transmit_time: DFF<Bits<5>>,
    incoming: DFF<Bits<8>>,
    outgoing: DFF<Bits<8>>,
    gathered: DFF<bool>,
    level: Flop<true>,
}

impl Logic for DataSet {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, receive_time, transmit_time, incoming, outgoing, gathered, level);
        clock!(self, clock, baud_clock, line, receiver, transmitter);
        self.baud_clock.baud.next = self.baud.val();
        self.line.pin.next = self.rx.val();
        self.receiver.tick.next = self.baud_clock.tick.val();
        self.receiver.line.next = self.line.level.val();
        self.receiver.clear.next = self.reset.val();
        self.transmitter.tick.next = self.baud_clock.tick.val();
        self.transmitter.two_stop_bits.next = false;
        self.transmitter.data.next = self.outgoing.q.val();
        self.transmitter.load.next = self.gathered.q.val();
        self.tx.next = self.transmitter.line.val();
        self.received_data.next = self.level.q.val();
        self.receive_timing.next = self.receive_time.q.val().get_bit(0);
        self.transmit_timing.next = self.transmit_time.q.val().get_bit(0);

        if self.gathered.q.val() && !self.transmitter.busy.val() {
            self.gathered.d.next = false;
        }
        if self.baud_clock.tick.val() {
            if self.receiver.strobe.val() {
                self.incoming.d.next = self.receiver.data.val();
                self.receive_time.d.next = 16.into();
            } else if self.receive_time.q.val().any() {
                self.receive_time.d.next = self.receive_time.q.val() - 1;
                if !self.receive_timing.val() {
                    self.level.d.next = self.incoming.q.val().get_bit(0);
                    self.incoming.d.next = self.incoming.q.val() >> 1;
                }
            }

            if self.transmit_time.q.val().any() {
                self.transmit_time.d.next = self.transmit_time.q.val() - 1;
                self.gathered.d.next = self.transmit_time.q.val() == 1;
                if self.transmit_timing.val() {
                    self.outgoing.d.next = (self.outgoing.q.val() >> 1).replace_bit(7, self.transmitted_data.val());
                }
            } else if self.request_to_send.val() && !self.gathered.q.val() {
                self.transmit_time.d.next = 16.into();
            }
        }
    }
}
