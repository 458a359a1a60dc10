use super::codes;
use crate::parts::{Const, Flop, Queue, Synchronizer, UartReceiver, UartTransmitter};
use glasstty_block::prelude::*;

/// What the next byte from the host is.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Expecting {
    Character,
    Command,
    ScanCode,
    /// The one byte that follows any other command from 00 to 7F, and is passed over.
    Operand,
}

/// From the host to the terminal, through a queue of 511.
#[derive(LogicBlock, Default)]
pub struct Downlink {
    pub clock: Signal<In, Clock>,
    /// May change at any time.
    pub port: Signal<In, bool>,
    /// From a flip-flop.
    pub line: Signal<Out, bool>,
    /// High for one clock, sixteen times a bit of each.
    pub port_tick: Signal<In, bool>,
    pub line_tick: Signal<In, bool>,
    /// As on [`Link`](super::Link).
    pub two_stop_bits: Signal<In, bool>,
    pub seven_bits: Signal<In, bool>,
    pub parity_counts: Signal<In, bool>,
    pub parity_inverted: Signal<In, bool>,
    /// High for one clock, when the host is owed that answer.
    pub hello: Signal<Out, bool>,
    pub receipt: Signal<Out, bool>,
    /// High for one clock, with a byte for the keyboard's wires.
    pub key: Signal<Out, bool>,
    pub scan_code: Signal<Out, Bits<8>>,
    /// While high, the next receipt waits.
    pub receipt_owed: Signal<In, bool>,
    /// High from when the queue reaches the high-water mark until it is down to the low one.
    pub crowded: Signal<Out, bool>,
    escape_code: Const<8, { codes::ESCAPE }>,
    hello_code: Const<8, { codes::HELLO }>,
    break_code: Const<8, { codes::BREAK }>,
    receipt_code: Const<8, { codes::RECEIPT }>,
    key_code: Const<8, { codes::KEY }>,
    high_water: Const<9, { codes::HIGH_WATER }>,
    low_water: Const<9, 32>,
    /// In ticks: thirty bits of space, and then two of mark.
    break_length: Const<9, 511>,
    port_sync: Synchronizer<true>,
    receiver: UartReceiver,
    expecting: DFF<Expecting>,
    /// Bit 8 marks a command.
    queue: Queue<9, 9>,
    level: DFF<Bits<9>>,
    is_crowded: DFF<bool>,
    transmitter: UartTransmitter,
    break_left: DFF<Bits<9>>,
    line_level: Flop<true>,
    byte: Signal<Local, Bits<8>>,
    arrived: Signal<Local, bool>,
    head: Signal<Local, Bits<8>>,
    head_is_command: Signal<Local, bool>,
    push: Signal<Local, bool>,
    pop: Signal<Local, bool>,
    parity: Signal<Local, bool>,
}

impl Logic for Downlink {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, expecting, level, is_crowded, break_left, line_level);
        clock!(self, clock, port_sync, receiver, queue, transmitter);
        self.port_sync.pin.next = self.port.val();
        self.receiver.line.next = self.port_sync.level.val();
        self.receiver.tick.next = self.port_tick.val();
        self.receiver.clear.next = false;
        self.byte.next = self.receiver.data.val();
        self.scan_code.next = self.byte.val();
        self.key.next = self.receiver.strobe.val() && self.expecting.q.val() == Expecting::ScanCode;

        self.hello.next = false;
        self.arrived.next = false;
        self.queue.data_in.next = bit_cast::<9, 8>(self.byte.val());
        if self.receiver.strobe.val() {
            self.expecting.d.next = Expecting::Character;
            if self.expecting.q.val() == Expecting::Character {
                if self.byte.val() == self.escape_code.val() {
                    self.expecting.d.next = Expecting::Command;
                } else {
                    self.arrived.next = true;
                }
            } else if self.expecting.q.val() == Expecting::Command {
                if self.byte.val() == self.escape_code.val() {
                    self.arrived.next = true;
                } else if self.byte.val() == self.break_code.val() || self.byte.val() == self.receipt_code.val() {
                    self.arrived.next = true;
                    self.queue.data_in.next = bit_cast::<9, 8>(self.byte.val()) | 0x100;
                } else if self.byte.val() == self.key_code.val() {
                    self.expecting.d.next = Expecting::ScanCode;
                } else if !self.byte.val().get_bit(7) {
                    self.expecting.d.next = Expecting::Operand;
                }
                self.hello.next = self.byte.val() == self.hello_code.val();
            }
        } else if self.receiver.framing_error.val() && !self.byte.val().any() {
            // A port that can send a real break needs no command for it.
            self.arrived.next = true;
            self.queue.data_in.next = bit_cast::<9, 8>(self.break_code.val()) | 0x100;
        }

        self.head.next = self.queue.data_out.val().get_bits::<8>(0);
        self.head_is_command.next = self.queue.data_out.val().get_bit(8);
        self.push.next = self.arrived.val() && !self.level.q.val().all();
        self.pop.next = self.queue.waiting.val()
            && !self.transmitter.busy.val()
            && !self.break_left.q.val().any()
            && !(self.head_is_command.val() && self.receipt_owed.val());
        self.queue.push.next = self.push.val();
        self.queue.pop.next = self.pop.val();
        self.queue.clear.next = self.hello.val();
        if self.hello.val() {
            self.level.d.next = 0.into();
        } else if self.push.val() && !self.pop.val() {
            self.level.d.next = self.level.q.val() + 1;
        } else if self.pop.val() && !self.push.val() {
            self.level.d.next = self.level.q.val() - 1;
        }
        if self.level.q.val() >= self.high_water.val() {
            self.is_crowded.d.next = true;
        } else if self.level.q.val() < self.low_water.val() {
            self.is_crowded.d.next = false;
        }
        self.crowded.next = self.is_crowded.q.val();

        self.parity.next =
            (self.parity_counts.val() && self.head.val().get_bits::<7>(0).xor()) != self.parity_inverted.val();
        self.transmitter.data.next = self.head.val();
        if self.seven_bits.val() {
            self.transmitter.data.next = self.head.val().replace_bit(7, self.parity.val());
        }
        self.transmitter.tick.next = self.line_tick.val();
        self.transmitter.two_stop_bits.next = self.two_stop_bits.val();
        self.transmitter.load.next = self.pop.val() && !self.head_is_command.val();
        self.receipt.next = self.pop.val() && self.head_is_command.val() && self.head.val() == self.receipt_code.val();
        if self.pop.val() && self.head_is_command.val() && !self.receipt.val() {
            self.break_left.d.next = self.break_length.val();
        } else if self.line_tick.val() && self.break_left.q.val().any() {
            self.break_left.d.next = self.break_left.q.val() - 1;
        }
        self.line_level.d.next = self.transmitter.line.val() && !self.break_left.q.val().get_bits::<4>(5).any();
        self.line.next = self.line_level.q.val();
    }
}
