//! Board 3 (Section III, "Page Memory", figure 10).

use crate::parts::{Const, ShiftMemory};
use glasstty_block::prelude::*;

/// 2,048 characters of six bits that recirculate. It has no address: only Page Control knows where it stands.
#[derive(LogicBlock, Default)]
pub struct PageMemory {
    pub clock: Signal<In, Clock>,
    /// High for one clock to move on by one character.
    pub page_clock: Signal<In, bool>,
    /// With `page_clock`, puts `data` in place of the character at the output.
    pub load: Signal<In, bool>,
    pub data: Signal<In, Bits<6>>,
    /// While either is high, spaces take the place of the characters that pass.
    pub erase: Signal<In, bool>,
    pub dead_area: Signal<In, bool>,
    /// The character at the present page memory address.
    pub page_data: Signal<Out, Bits<6>>,
    space: Const<6, 0x20>,
    shift_registers: ShiftMemory<6, 11, 2048>,
}

impl Logic for PageMemory {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, shift_registers);
        self.page_data.next = self.shift_registers.data_out.val();
        self.shift_registers.shift.next = self.page_clock.val();
        if self.erase.val() || self.dead_area.val() {
            self.shift_registers.data_in.next = self.space.val();
        } else if self.load.val() {
            self.shift_registers.data_in.next = self.data.val();
        } else {
            self.shift_registers.data_in.next = self.page_data.val();
        }
    }
}
