use glasstty_block::prelude::*;

/// Keeps the last word that a single-port RAM read, for a RAM that does not hold it while it rests.
#[derive(LogicBlock, Default)]
pub struct HeldWord {
    pub clock: Signal<In, Clock>,
    /// These three are as the RAM has them.
    pub reset: Signal<In, bool>,
    pub enable: Signal<In, bool>,
    pub write: Signal<In, bool>,
    /// Steady: high if a write also changes the RAM's output.
    pub write_shows: Signal<In, bool>,
    /// From the RAM. It need only be valid for the clock after an access.
    pub word: Signal<In, Bits<36>>,
    /// Valid until the next access.
    pub kept: Signal<Out, Bits<36>>,
    fresh: DFF<bool>,
    held: DFF<Bits<36>>,
}

impl Logic for HeldWord {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, fresh, held);
        self.fresh.d.next = self.reset.val() || (self.enable.val() && (!self.write.val() || self.write_shows.val()));
        self.kept.next = self.held.q.val();
        if self.fresh.q.val() {
            self.kept.next = self.word.val();
            self.held.d.next = self.word.val();
        }
    }
}
