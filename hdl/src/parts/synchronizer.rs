use super::Flop;
use glasstty_block::prelude::*;

/// Two flip-flops that bring an asynchronous input, resting at `IDLE`, on to the clock.
#[derive(LogicBlock, Default)]
pub struct Synchronizer<const IDLE: bool> {
    pub clock: Signal<In, Clock>,
    /// May change at any time.
    pub pin: Signal<In, bool>,
    /// `pin`, two clocks later.
    pub level: Signal<Out, bool>,
    first: Flop<IDLE>,
    second: Flop<IDLE>,
}

impl<const IDLE: bool> Logic for Synchronizer<IDLE> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, first, second);
        self.first.d.next = self.pin.val();
        self.second.d.next = self.first.q.val();
        self.level.next = self.second.q.val();
    }
}
