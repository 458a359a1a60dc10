//! The keyboard register. **Added**: what we have of the manual says nothing of the keyboard.

use crate::parts::Queue;
use glasstty_block::prelude::*;

/// Keeps sixteen keys, so that none is lost while the program is busy with a long message.
#[derive(LogicBlock, Default)]
pub struct KeyboardRegister {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, bool>,
    /// High for one clock, to take `code`.
    pub strobe: Signal<In, bool>,
    pub code: Signal<In, Bits<7>>,
    /// The oldest key, or zero.
    pub key: Signal<Out, Bits<7>>,
    /// High for one clock, when `key` has been read.
    pub taken: Signal<In, bool>,
    keys: Queue<7, 4>,
}

impl Logic for KeyboardRegister {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, keys);
        self.keys.clear.next = self.reset.val();
        self.keys.push.next = self.strobe.val();
        self.keys.data_in.next = self.code.val();
        self.keys.pop.next = self.taken.val();
        self.key.next = 0.into();
        if self.keys.waiting.val() {
            self.key.next = self.keys.data_out.val();
        }
    }
}
