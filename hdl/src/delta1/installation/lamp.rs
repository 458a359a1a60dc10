use crate::shell::LampStretch;
use glasstty_block::prelude::*;

/// Added: keeps a lamp lit for at least 50 ms, since a poll or an interrupt can be over in far less.
#[derive(LogicBlock, Default)]
pub(crate) struct Lamp {
    pub clock: Signal<In, Clock>,
    /// The shell's.
    pub tick: Signal<In, bool>,
    pub on: Signal<In, bool>,
    /// High with `on`, and for 50 ms from each time that it rises.
    pub lit: Signal<Out, bool>,
    was_on: DFF<bool>,
    stretch: LampStretch,
}

impl Logic for Lamp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_on);
        clock!(self, clock, stretch);
        self.was_on.d.next = self.on.val();
        self.stretch.tick.next = self.tick.val();
        self.stretch.trigger.next = self.on.val() && !self.was_on.q.val();
        self.lit.next = self.on.val() || self.stretch.active.val();
    }
}
