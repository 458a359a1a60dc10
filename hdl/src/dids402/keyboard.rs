use super::switches;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// Keyboard assembly A11: the diode matrix (4-15.1.1, table 4-3) and the function keys' lines.
#[derive(LogicBlock, Default)]
pub struct Keyboard {
    pub clock: Signal<In, Clock>,
    /// The key that is down (see [`switches`]), for as long as it is down.
    pub key: Signal<In, Bits<7>>,
    /// High while the key is down.
    pub left_shift: Signal<In, bool>,
    pub right_shift: Signal<In, bool>,
    pub control: Signal<In, bool>,
    /// WAIT: while high, only BREAK and CONTROL with CURSR RESET get through.
    pub locked: Signal<In, bool>,
    /// Added: acts as BREAK, and lets go of SHIFT LOCK.
    pub turn_on: Signal<In, bool>,
    /// FX1 to FY4, valid during `interlk`.
    pub code: Signal<Out, Bits<7>>,
    /// High while a key that gives a code is down.
    pub interlk: Signal<Out, bool>,
    /// A19.8 of the display logic: high while a character key or a function key is down.
    pub any_key: Signal<Out, bool>,
    /// High while either SHIFT or SHIFT LOCK is down.
    pub shift: Signal<Out, bool>,
    /// MR: high while BREAK, or CONTROL with CURSR RESET, is down.
    pub master_reset: Signal<Out, bool>,
    /// High while the key is down.
    pub step_right: Signal<Out, bool>,
    pub step_left: Signal<Out, bool>,
    pub step_up: Signal<Out, bool>,
    pub step_down: Signal<Out, bool>,
    pub adv_line: Signal<Out, bool>,
    pub cursr_reset: Signal<Out, bool>,
    pub erase_line: Signal<Out, bool>,
    pub erase_msg: Signal<Out, bool>,
    pub insrt: Signal<Out, bool>,
    pub del: Signal<Out, bool>,
    pub xmit: Signal<Out, bool>,
    step_right_key: Const<7, { switches::STEP_RIGHT }>,
    step_left_key: Const<7, { switches::STEP_LEFT }>,
    step_up_key: Const<7, { switches::STEP_UP }>,
    step_down_key: Const<7, { switches::STEP_DOWN }>,
    adv_line_key: Const<7, { switches::ADV_LINE }>,
    cursr_reset_key: Const<7, { switches::CURSR_RESET }>,
    erase_line_key: Const<7, { switches::ERASE_LINE }>,
    erase_msg_key: Const<7, { switches::ERASE_MSG }>,
    insrt_key: Const<7, { switches::INSRT }>,
    del_key: Const<7, { switches::DEL }>,
    xmit_key: Const<7, { switches::XMIT }>,
    break_key: Const<7, { switches::BREAK }>,
    shift_lock_key: Const<7, { switches::SHIFT_LOCK }>,
    shift_lock: DFF<bool>,
    /// The digits 1 to 9, colon, semicolon, minus and stroke: the keys outside columns 4 to 7 that shift.
    shifts_a_column: Signal<Local, bool>,
}

impl Logic for Keyboard {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shift_lock);
        if self.left_shift.val() || self.turn_on.val() {
            self.shift_lock.d.next = false;
        } else if self.key.val() == self.shift_lock_key.val() {
            self.shift_lock.d.next = true;
        }
        self.shift.next = self.left_shift.val() || self.right_shift.val() || self.shift_lock.q.val();

        self.shifts_a_column.next =
            (self.key.val() >= 0x31 && self.key.val() <= 0x3B) || self.key.val() == 0x2D || self.key.val() == 0x2F;
        self.code.next = self.key.val();
        if self.key.val().get_bit(6) {
            if self.control.val() {
                self.code.next = self.key.val() & 0x1F;
            } else if self.shift.val() {
                self.code.next = self.key.val() ^ 0x20;
            }
        } else if self.shift.val() && self.shifts_a_column.val() {
            self.code.next = self.key.val() ^ 0x10;
        }

        self.step_right.next = self.key.val() == self.step_right_key.val();
        self.step_left.next = self.key.val() == self.step_left_key.val();
        self.step_up.next = self.key.val() == self.step_up_key.val();
        self.step_down.next = self.key.val() == self.step_down_key.val();
        self.adv_line.next = self.key.val() == self.adv_line_key.val();
        self.cursr_reset.next = self.key.val() == self.cursr_reset_key.val();
        self.erase_line.next = self.key.val() == self.erase_line_key.val();
        self.erase_msg.next = self.key.val() == self.erase_msg_key.val();
        self.insrt.next = self.key.val() == self.insrt_key.val();
        self.del.next = self.key.val() == self.del_key.val();
        self.xmit.next = self.key.val() == self.xmit_key.val();
        self.master_reset.next = self.turn_on.val()
            || self.key.val() == self.break_key.val()
            || (self.control.val() && self.cursr_reset.val());
        self.interlk.next = self.key.val().any() && self.key.val().get_bits::<3>(4) != 1;
        self.any_key.next = self.key.val().any()
            && self.key.val() != self.shift_lock_key.val()
            && !self.master_reset.val()
            && !self.locked.val();
    }
}
