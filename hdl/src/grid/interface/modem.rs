//! The synchronous line of table A3-1. Inferred: the low bit goes first, and parity last.

use crate::grid::codes;
use crate::parts::{Const, DffInit, Flop, Synchronizer};
use glasstty_block::prelude::*;

/// Finds two SYN codes running at any bit position, and then frames characters.
#[derive(LogicBlock, Default)]
pub struct Deserializer {
    pub clock: Signal<In, Clock>,
    /// Pins. RD is sampled as SCR falls.
    pub scr: Signal<In, bool>,
    pub rd: Signal<In, bool>,
    pub co: Signal<In, bool>,
    /// High throughout a receive operation.
    pub enable: Signal<In, bool>,
    /// High for one clock, to search for SYN again.
    pub hunt: Signal<In, bool>,
    /// CO, synchronised.
    pub carrier: Signal<Out, bool>,
    /// High from the second SYN until `hunt`, or until `enable` or the carrier falls.
    pub synchronized: Signal<Out, bool>,
    /// High for one clock for each character after those two.
    pub strobe: Signal<Out, bool>,
    /// Valid at `strobe`.
    pub character: Signal<Out, Bits<7>>,
    pub parity_good: Signal<Out, bool>,
    /// SYN has three ones, so its parity bit is zero.
    two_syn: Const<16, { codes::SYN << 8 | codes::SYN }>,
    scr_sync: Synchronizer<false>,
    rd_sync: Synchronizer<true>,
    co_sync: Synchronizer<false>,
    scr_was: DFF<bool>,
    window: DffInit<16, 0xFFFF>,
    bit_count: DFF<Bits<3>>,
    framed: DFF<bool>,
    complete: DFF<bool>,
    shifted: Signal<Local, Bits<16>>,
}

impl Logic for Deserializer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, scr_was, window, bit_count, framed, complete);
        clock!(self, clock, scr_sync, rd_sync, co_sync);
        self.scr_sync.pin.next = self.scr.val();
        self.rd_sync.pin.next = self.rd.val();
        self.co_sync.pin.next = self.co.val();
        self.scr_was.d.next = self.scr_sync.level.val();
        self.carrier.next = self.co_sync.level.val();
        self.synchronized.next = self.framed.q.val();
        self.strobe.next = self.complete.q.val();
        self.character.next = self.window.q.val().get_bits::<7>(8);
        self.parity_good.next = self.window.q.val().get_bits::<8>(8).xor();
        self.shifted.next = (self.window.q.val() >> 1).replace_bit(15, self.rd_sync.level.val());

        self.complete.d.next = false;
        if !self.enable.val() || !self.carrier.val() {
            self.framed.d.next = false;
            self.window.d.next = 0xFFFF.into();
        } else if self.hunt.val() {
            self.framed.d.next = false;
        } else if self.scr_was.q.val() && !self.scr_sync.level.val() {
            self.window.d.next = self.shifted.val();
            if self.framed.q.val() {
                self.bit_count.d.next = self.bit_count.q.val() + 1;
                self.complete.d.next = self.bit_count.q.val().all();
            } else {
                self.bit_count.d.next = 0.into();
                self.framed.d.next = self.shifted.val() == self.two_syn.val();
            }
        }
    }
}

/// Sends characters end to end with odd parity, a bit at each rise of SCT.
///
/// Off line it finishes the character that it has taken, and takes no other: only the modem would know how many of a
/// character's bits had gone, if SR fell in the middle.
#[derive(LogicBlock, Default)]
pub struct Serializer {
    pub clock: Signal<In, Clock>,
    /// Pins. SR and SD come from flip-flops, and SD rests at mark.
    pub sct: Signal<In, bool>,
    pub cts: Signal<In, bool>,
    pub sr: Signal<Out, bool>,
    pub sd: Signal<Out, bool>,
    /// High throughout a transmit operation.
    pub enable: Signal<In, bool>,
    /// The ON LINE switch, synchronised.
    pub on_line: Signal<In, bool>,
    /// High while `character` waits to be sent.
    pub offer: Signal<In, bool>,
    pub character: Signal<In, Bits<7>>,
    /// High for one clock when the last character has gone; an offered one is taken then.
    pub ready: Signal<Out, bool>,
    /// High from CTS until SR falls.
    pub cleared: Signal<Out, bool>,
    sct_sync: Synchronizer<false>,
    cts_sync: Synchronizer<false>,
    sct_was: DFF<bool>,
    requesting: DFF<bool>,
    granted: DFF<bool>,
    /// High from a character's first bit to the end of its last.
    sending: DFF<bool>,
    register: DFF<Bits<7>>,
    bits_left: DFF<Bits<3>>,
    level: Flop<true>,
    advance: Signal<Local, bool>,
    between_characters: Signal<Local, bool>,
    connected: Signal<Local, bool>,
}

impl Logic for Serializer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sct_was, requesting, granted, sending, register, bits_left, level);
        clock!(self, clock, sct_sync, cts_sync);
        self.sct_sync.pin.next = self.sct.val();
        self.cts_sync.pin.next = self.cts.val();
        self.sct_was.d.next = self.sct_sync.level.val();
        self.sr.next = self.requesting.q.val();
        self.sd.next = self.level.q.val();
        self.cleared.next = self.enable.val() && self.granted.q.val();
        self.advance.next =
            self.requesting.q.val() && self.cts_sync.level.val() && self.sct_sync.level.val() && !self.sct_was.q.val();
        self.between_characters.next = self.advance.val() && !self.bits_left.q.val().any();
        self.ready.next = self.between_characters.val() && (self.on_line.val() || !self.offer.val());
        self.connected.next =
            self.enable.val() && (self.on_line.val() || (self.sending.q.val() && !self.between_characters.val()));
        self.requesting.d.next = self.connected.val();

        if !self.connected.val() {
            self.granted.d.next = false;
            self.sending.d.next = false;
            self.bits_left.d.next = 0.into();
            self.level.d.next = true;
        } else {
            if self.cts_sync.level.val() {
                self.granted.d.next = true;
            }
            if self.ready.val() {
                self.sending.d.next = self.offer.val();
                if self.offer.val() {
                    self.level.d.next = self.character.val().get_bit(0);
                    self.register.d.next = (self.character.val() >> 1).replace_bit(6, !self.character.val().xor());
                    self.bits_left.d.next = 7.into();
                }
            } else if self.advance.val() {
                self.level.d.next = self.register.q.val().get_bit(0);
                self.register.d.next = self.register.q.val() >> 1;
                self.bits_left.d.next = self.bits_left.q.val() - 1;
            }
        }
    }
}
