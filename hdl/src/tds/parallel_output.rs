use crate::parts::OneShot;
use glasstty_block::prelude::*;

/// The keyboard's parallel output (7.3 c). The manual gives no timing, so the strobe is made long enough for a cable.
#[derive(LogicBlock, Default)]
pub(super) struct ParallelOutput {
    pub clock: Signal<In, Clock>,
    /// Takes `byte` on this clock. Leave 2 us between one and the next.
    pub load: Signal<In, bool>,
    pub byte: Signal<In, Bits<8>>,
    /// Valid from the clock after `load` until the next.
    pub data: Signal<Out, Bits<8>>,
    /// From a flip-flop: high for 1 us, from a clock after `data` changes.
    pub strobe: Signal<Out, bool>,
    register: DFF<Bits<8>>,
    pulse: OneShot<4, 10>,
    level: DFF<bool>,
}

impl Logic for ParallelOutput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register, level);
        clock!(self, clock, pulse);
        if self.load.val() {
            self.register.d.next = self.byte.val();
        }
        self.pulse.tick.next = true;
        self.pulse.trigger.next = self.load.val();
        self.level.d.next = self.pulse.active.val();
        self.data.next = self.register.q.val();
        self.strobe.next = self.level.q.val();
    }
}
