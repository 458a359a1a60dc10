use glasstty_block::prelude::*;

/// Feeds one pair's double-rate output register, at five times the pixel clock.
#[derive(LogicBlock, Default)]
pub struct Serialiser {
    pub clock: Signal<In, Clock>,
    /// High for one clock in five, when `symbol` is steady.
    pub load: Signal<In, bool>,
    pub symbol: Signal<In, Bits<10>>,
    /// From flip-flops: the bits for the two halves of a clock.
    pub first: Signal<Out, bool>,
    pub second: Signal<Out, bool>,
    unsent: DFF<Bits<10>>,
}

impl Logic for Serialiser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, unsent);
        self.first.next = self.unsent.q.val().get_bit(0);
        self.second.next = self.unsent.q.val().get_bit(1);
        self.unsent.d.next = self.unsent.q.val() >> 2;
        if self.load.val() {
            self.unsent.d.next = self.symbol.val();
        }
    }
}
