//! The TEC 440's keyboard (Section II), played by a PC's.

use crate::parts::Const;
use crate::shell::{KeysIn, keys};
use glasstty_block::prelude::*;

/// Turns the shell's key codes into the signals of the keyboard connector, J3.
#[derive(LogicBlock, Default)]
pub struct TtyKeyboard {
    pub clock: Signal<In, Clock>,
    /// From the shell. Alt is the REPEAT key.
    pub pc_key: KeysIn,
    /// The ports of the same names on [`Tec440`](super::Tec440), seen from the other side.
    pub key_acknowledge: Signal<In, bool>,
    pub key_data: Signal<Out, Bits<7>>,
    pub key_strobe: Signal<Out, bool>,
    pub key_clear_screen: Signal<Out, bool>,
    pub key_break: Signal<Out, bool>,
    line_feed_key: Const<8, { keys::DOWN }>,
    rub_out_key: Const<8, { keys::DELETE }>,
    erase_key: Const<8, { keys::HOME }>,
    break_key: Const<8, { keys::END }>,
    lf: Const<7, 0x0A>,
    rub_out: Const<7, 0x7F>,
    data: DFF<Bits<7>>,
    strobe: DFF<bool>,
    /// The interface has acknowledged the last character.
    ready: DFF<bool>,
    send: Signal<Local, bool>,
}

impl Logic for TtyKeyboard {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, data, strobe, ready);
        self.key_data.next = self.data.q.val();
        self.key_strobe.next = self.strobe.q.val();
        self.key_clear_screen.next =
            self.pc_key.held.val() && self.pc_key.shift.val() && self.pc_key.code.val() == self.erase_key.val();
        self.key_break.next = self.pc_key.held.val() && self.pc_key.code.val() == self.break_key.val();

        self.send.next =
            self.pc_key.strobe.val() || (self.pc_key.held.val() && self.pc_key.alt.val() && self.ready.q.val());
        self.strobe.d.next = false;
        if self.send.val() {
            self.ready.d.next = false;
            self.strobe.d.next = true;
            if self.pc_key.code.val() == self.line_feed_key.val() {
                self.data.d.next = self.lf.val();
            } else if self.pc_key.code.val() == self.rub_out_key.val() {
                self.data.d.next = self.rub_out.val();
            } else if self.pc_key.code.val() < 0x60 {
                self.data.d.next = self.pc_key.code.val().get_bits::<7>(0);
            } else if self.pc_key.code.val() != 0x60 && self.pc_key.code.val() <= 0x7A {
                // Letters give the same code, shifted or not; the rest of columns 6 and 7 have no key.
                self.data.d.next = self.pc_key.code.val().get_bits::<7>(0).replace_bit(5, false);
            } else {
                self.strobe.d.next = false;
            }
        } else if self.key_acknowledge.val() {
            self.ready.d.next = true;
        }
    }
}
