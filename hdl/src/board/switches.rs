use glasstty_block::prelude::*;

/// Brings up to eight of a board's switches on to the clock.
#[derive(LogicBlock, Default)]
pub struct Switches {
    pub clock: Signal<In, Clock>,
    /// High for each switch that is thrown. They may change at any time.
    pub pins: Signal<In, Bits<8>>,
    /// `pins`, two clocks later.
    pub thrown: Signal<Out, Bits<8>>,
    first: DFF<Bits<8>>,
    second: DFF<Bits<8>>,
}

impl Logic for Switches {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, first, second);
        self.first.d.next = self.pins.val();
        self.second.d.next = self.first.q.val();
        self.thrown.next = self.second.q.val();
    }
}
