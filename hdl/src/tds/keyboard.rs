use super::codes::teletype;
use crate::parts::{Const, UartTransmitter};
use crate::shell::{KeysIn, keys};
use glasstty_block::prelude::*;

/// A display terminal's keyboard (7.3), and the panel's switches (C.1), on a PC keyboard.
#[derive(LogicBlock, Default)]
pub(super) struct KeyMap {
    pub clock: Signal<In, Clock>,
    /// Puts every switch back.
    pub reset: Signal<In, bool>,
    /// From the shell.
    pub pc_key: KeysIn,
    /// The keyboard's parallel output, valid with `strobe`.
    pub ascii: Signal<Out, Bits<8>>,
    pub strobe: Signal<Out, bool>,
    /// Which of SW1 to SW6 have been thrown, by F1 to F6.
    pub thrown: Signal<Out, Bits<6>>,
    /// SW8: high while F8 is down.
    pub frst: Signal<Out, bool>,
    /// High while SW9 has been thrown, by F7.
    pub sw9_thrown: Signal<Out, bool>,
    f1_key: Const<8, { keys::F1 }>,
    f7_key: Const<8, { keys::F7 }>,
    f8_key: Const<8, { keys::F8 }>,
    f9_key: Const<8, { keys::F9 }>,
    f10_key: Const<8, { keys::F10 }>,
    f11_key: Const<8, { keys::F11 }>,
    f12_key: Const<8, { keys::F12 }>,
    up_key: Const<8, { keys::UP }>,
    down_key: Const<8, { keys::DOWN }>,
    left_key: Const<8, { keys::LEFT }>,
    right_key: Const<8, { keys::RIGHT }>,
    home_key: Const<8, { keys::HOME }>,
    page_down_key: Const<8, { keys::PAGE_DOWN }>,
    insert_key: Const<8, { keys::INSERT }>,
    delete_key: Const<8, { keys::DELETE }>,
    /// Table 7-1. HT and CR are the PC's Tab and Enter.
    up: Const<8, { teletype::UP }>,
    down: Const<8, { teletype::LINE_FEED }>,
    left: Const<8, { teletype::LEFT }>,
    right: Const<8, { teletype::RIGHT }>,
    hom: Const<8, { teletype::HOME }>,
    vt: Const<8, 0b000_1011>,
    erase: Const<8, 0b000_0110>,
    insert: Const<8, 0b001_0111>,
    del: Const<8, 0b000_0101>,
    xmit: Const<8, 0b001_0101>,
    stx: Const<8, 0b001_0011>,
    etx: Const<8, 0b000_0100>,
    switches: DFF<Bits<6>>,
    sw9: DFF<bool>,
    switch_number: Signal<Local, Bits<8>>,
}

impl Logic for KeyMap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, switches, sw9);
        if self.pc_key.code.val() == self.up_key.val() {
            self.ascii.next = self.up.val();
        } else if self.pc_key.code.val() == self.down_key.val() {
            self.ascii.next = self.down.val();
        } else if self.pc_key.code.val() == self.left_key.val() {
            self.ascii.next = self.left.val();
        } else if self.pc_key.code.val() == self.right_key.val() {
            self.ascii.next = self.right.val();
        } else if self.pc_key.code.val() == self.home_key.val() {
            self.ascii.next = self.hom.val();
        } else if self.pc_key.code.val() == self.page_down_key.val() {
            self.ascii.next = self.vt.val();
        } else if self.pc_key.code.val() == self.insert_key.val() {
            self.ascii.next = self.insert.val();
        } else if self.pc_key.code.val() == self.delete_key.val() {
            self.ascii.next = self.del.val();
        } else if self.pc_key.code.val() == self.f9_key.val() {
            self.ascii.next = self.erase.val();
        } else if self.pc_key.code.val() == self.f10_key.val() {
            self.ascii.next = self.stx.val();
        } else if self.pc_key.code.val() == self.f11_key.val() {
            self.ascii.next = self.etx.val();
        } else if self.pc_key.code.val() == self.f12_key.val() {
            self.ascii.next = self.xmit.val();
        } else {
            self.ascii.next = self.pc_key.code.val();
        }
        self.strobe.next = self.pc_key.strobe.val() && !self.ascii.val().get_bit(7);

        self.thrown.next = self.switches.q.val();
        self.frst.next = self.pc_key.held.val() && self.pc_key.code.val() == self.f8_key.val();
        self.switch_number.next = self.pc_key.code.val() - self.f1_key.val();
        if self.reset.val() {
            self.switches.d.next = 0.into();
        } else if self.pc_key.strobe.val() && self.switch_number.val() < 6 {
            self.switches.d.next = self.switches.q.val() ^ (bits::<6>(1) << self.switch_number.val().get_bits::<3>(0));
        }
        self.sw9_thrown.next = self.sw9.q.val();
        if self.reset.val() {
            self.sw9.d.next = false;
        } else if self.pc_key.strobe.val() && self.pc_key.code.val() == self.f7_key.val() {
            self.sw9.d.next = !self.sw9.q.val();
        }
    }
}

/// The keyboard serializer (7.4). A second key waits for the first, as two-key rollover allows.
#[derive(LogicBlock, Default)]
pub(super) struct Serializer {
    pub clock: Signal<In, Clock>,
    /// Drops the key that is waiting.
    pub reset: Signal<In, bool>,
    /// Sixteen ticks a bit.
    pub tick: Signal<In, bool>,
    /// High for the Teletype's eleven-bit format.
    pub two_stop_bits: Signal<In, bool>,
    /// The keyboard's parallel output.
    pub ascii: Signal<In, Bits<8>>,
    pub strobe: Signal<In, bool>,
    /// Added: the bridge's `reply`, which goes between keys. It is held until `reply_taken`.
    pub reply_ready: Signal<In, bool>,
    pub reply: Signal<In, Bits<8>>,
    pub reply_taken: Signal<Out, bool>,
    /// From a flip-flop; high is mark.
    pub line: Signal<Out, bool>,
    /// The same without the replies.
    pub keys_line: Signal<Out, bool>,
    transmitter: UartTransmitter,
    key: DFF<Bits<8>>,
    key_waiting: DFF<bool>,
    replying: DFF<bool>,
}

impl Logic for Serializer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, key, key_waiting, replying);
        clock!(self, clock, transmitter);
        self.transmitter.tick.next = self.tick.val();
        self.transmitter.two_stop_bits.next = self.two_stop_bits.val();
        self.transmitter.load.next = self.key_waiting.q.val() || self.reply_ready.val();
        self.transmitter.data.next = self.reply.val();
        if self.key_waiting.q.val() {
            self.transmitter.data.next = self.key.q.val();
        }
        self.reply_taken.next = self.reply_ready.val() && !self.key_waiting.q.val() && !self.transmitter.busy.val();
        self.line.next = self.transmitter.line.val();
        self.replying.d.next = self.reply_taken.val() || (self.replying.q.val() && self.transmitter.busy.val());
        self.keys_line.next = self.line.val() || self.replying.q.val();

        if self.key_waiting.q.val() {
            self.key_waiting.d.next = self.transmitter.busy.val() && !self.reset.val();
        } else if self.strobe.val() {
            self.key.d.next = self.ascii.val();
            self.key_waiting.d.next = true;
        }
    }
}
