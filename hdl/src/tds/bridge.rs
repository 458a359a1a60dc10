//! Added: a controller for connector P1 that takes its transfers from a serial line.
//!
//! A frame holds runs. A run is a header, with a routing code in its high four bits and one less than a
//! count in its low four, and then that many bytes of data. No transfer is made from a frame until all of
//! it has passed its check, so a lost byte costs one frame and puts nothing wrong on the disc.

use super::codes::bridge::{DONE, ESCAPE, ESCAPED_BIT, FCS_GOOD, FCS_POLYNOMIAL, FCS_START, FLAG, REFUSED};
use crate::parts::{Const, DffInit, Flop, FrameQueue, UartReceiver};
use glasstty_block::prelude::*;

/// In the queue, this follows the bytes of each frame.
const END_OF_FRAME: u64 = 0x100;

/// Finds frames between flags, and queues those that pass their check.
#[derive(LogicBlock, Default)]
struct Deframer {
    clock: Signal<In, Clock>,
    /// Abandons the frame in progress.
    reset: Signal<In, bool>,
    /// A byte from the line, valid with `strobe`.
    byte: Signal<In, Bits<8>>,
    strobe: Signal<In, bool>,
    /// As for the queue. `discard` is high for one clock at the end of each bad frame.
    push: Signal<Out, bool>,
    word: Signal<Out, Bits<9>>,
    commit: Signal<Out, bool>,
    discard: Signal<Out, bool>,
    full: Signal<In, bool>,
    flag: Const<8, FLAG>,
    escape: Const<8, ESCAPE>,
    escaped_bit: Const<8, ESCAPED_BIT>,
    fcs_start: Const<16, FCS_START>,
    fcs_polynomial: Const<16, FCS_POLYNOMIAL>,
    fcs_good: Const<16, FCS_GOOD>,
    end_of_frame: Const<9, END_OF_FRAME>,
    escaped: DFF<bool>,
    overflowed: DFF<bool>,
    fcs: DffInit<16, FCS_START>,
    /// The check takes a bit a clock, which is long before the next byte.
    bits_to_check: DFF<Bits<4>>,
    /// The last two bytes are held back, since they may be the check. `held` counts them.
    newer: DFF<Bits<8>>,
    older: DFF<Bits<8>>,
    held: DFF<Bits<2>>,
    plain: Signal<Local, Bits<8>>,
}

impl Logic for Deframer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, escaped, overflowed, fcs, bits_to_check, newer, older, held);
        self.plain.next = self.byte.val();
        if self.escaped.q.val() {
            self.plain.next = self.byte.val() ^ self.escaped_bit.val();
        }
        if self.bits_to_check.q.val().any() {
            self.bits_to_check.d.next = self.bits_to_check.q.val() - 1;
            self.fcs.d.next = self.fcs.q.val() >> 1;
            if self.fcs.q.val().get_bit(0) {
                self.fcs.d.next = (self.fcs.q.val() >> 1) ^ self.fcs_polynomial.val();
            }
        }

        self.push.next = false;
        self.commit.next = false;
        self.discard.next = false;
        self.word.next = bit_cast::<9, 8>(self.older.q.val());
        if self.strobe.val() {
            self.escaped.d.next = self.byte.val() == self.escape.val();
            if self.byte.val() == self.flag.val() {
                self.word.next = self.end_of_frame.val();
                self.commit.next =
                    self.fcs.q.val() == self.fcs_good.val() && !self.overflowed.q.val() && !self.full.val();
                self.push.next = self.commit.val();
                self.discard.next = !self.commit.val() && self.held.q.val().any();
            } else if self.byte.val() != self.escape.val() {
                self.fcs.d.next = self.fcs.q.val() ^ bit_cast::<16, 8>(self.plain.val());
                self.bits_to_check.d.next = 8.into();
                self.newer.d.next = self.plain.val();
                self.older.d.next = self.newer.q.val();
                self.push.next = self.held.q.val() == 2;
                self.held.d.next = self.held.q.val() + !self.push.val();
                self.overflowed.d.next = self.overflowed.q.val() || (self.push.val() && self.full.val());
            }
        }
        if self.reset.val() || (self.strobe.val() && self.byte.val() == self.flag.val()) {
            self.escaped.d.next = false;
            self.overflowed.d.next = false;
            self.fcs.d.next = self.fcs_start.val();
            self.bits_to_check.d.next = 0.into();
            self.held.d.next = 0.into();
        }
    }
}

/// The bridge. It makes a transfer every seven clocks, which keeps up with direct graphics (2.4.1).
#[derive(LogicBlock, Default)]
pub(super) struct Bridge {
    pub clock: Signal<In, Clock>,
    /// Drops every frame, with no reply.
    pub reset: Signal<In, bool>,
    /// The line, synchronised, and sixteen ticks a bit.
    pub line: Signal<In, bool>,
    pub tick: Signal<In, bool>,
    /// To and from connector P1.
    pub d_n: Signal<Out, Bits<8>>,
    pub a_n: Signal<Out, Bits<4>>,
    pub trq_n: Signal<Out, bool>,
    pub tak_n: Signal<In, bool>,
    /// High, with `reply`, until `reply_taken`: a frame was refused, or its last transfer has been made.
    pub reply_ready: Signal<Out, bool>,
    pub reply: Signal<Out, Bits<8>>,
    pub reply_taken: Signal<In, bool>,
    done: Const<8, DONE>,
    refused: Const<8, REFUSED>,
    end_of_frame: Const<9, END_OF_FRAME>,
    receiver: UartReceiver,
    deframer: Deframer,
    frames: FrameQueue<9, 10>,
    run_routing: DFF<Bits<4>>,
    run_left: DFF<Bits<5>>,
    data: DFF<Bits<8>>,
    routing: DFF<Bits<4>>,
    trq: Flop<true>,
    acknowledged: DFF<bool>,
    refusing: DFF<bool>,
    at_end: Signal<Local, bool>,
}

impl Logic for Bridge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, run_routing, run_left, data, routing, trq, acknowledged, refusing);
        clock!(self, clock, receiver, deframer, frames);
        self.receiver.line.next = self.line.val();
        self.receiver.tick.next = self.tick.val();
        self.receiver.clear.next = self.reset.val();
        self.deframer.reset.next = self.reset.val();
        self.deframer.byte.next = self.receiver.data.val();
        self.deframer.strobe.next = self.receiver.strobe.val();
        self.deframer.full.next = self.frames.full.val();
        self.frames.clear.next = self.reset.val();
        self.frames.push.next = self.deframer.push.val();
        self.frames.data_in.next = self.deframer.word.val();
        self.frames.commit.next = self.deframer.commit.val();
        self.frames.discard.next = self.deframer.discard.val();

        self.d_n.next = !self.data.q.val();
        self.a_n.next = !self.routing.q.val();
        self.trq_n.next = self.trq.q.val();
        if !self.trq.q.val() {
            self.acknowledged.d.next = !self.tak_n.val();
            self.trq.d.next = self.acknowledged.q.val() && self.tak_n.val();
        }

        self.at_end.next = self.frames.waiting.val() && self.frames.data_out.val() == self.end_of_frame.val();
        self.reply_ready.next = self.refusing.q.val() || (self.at_end.val() && self.trq.q.val());
        self.reply.next = self.done.val();
        if self.refusing.q.val() {
            self.reply.next = self.refused.val();
        }
        self.refusing.d.next = self.deframer.discard.val() || (self.refusing.q.val() && !self.reply_taken.val());

        self.frames.pop.next = false;
        if self.at_end.val() {
            self.frames.pop.next = self.reply_taken.val() && !self.refusing.q.val();
            self.run_left.d.next = 0.into();
        } else if self.frames.waiting.val() {
            if self.run_left.q.val() == 0 {
                self.frames.pop.next = true;
                self.run_routing.d.next = self.frames.data_out.val().get_bits::<4>(4);
                self.run_left.d.next = bit_cast::<5, 4>(self.frames.data_out.val().get_bits::<4>(0)) + 1;
            } else if self.trq.q.val() {
                self.frames.pop.next = true;
                self.run_left.d.next = self.run_left.q.val() - 1;
                self.data.d.next = self.frames.data_out.val().get_bits::<8>(0);
                self.routing.d.next = self.run_routing.q.val();
                self.trq.d.next = false;
            }
        }

        if self.reset.val() {
            self.run_left.d.next = 0.into();
            self.trq.d.next = true;
            self.acknowledged.d.next = false;
            self.refusing.d.next = false;
        }
    }
}
