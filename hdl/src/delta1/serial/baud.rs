use crate::delta1::raster::CLOCK_HZ;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// Sixteen ticks a bit at any speed up to 115,200 baud, exact on average.
#[derive(LogicBlock, Default)]
pub(crate) struct BaudClock {
    pub clock: Signal<In, Clock>,
    /// Bits a second; zero stops it. Hold it steady.
    pub baud: Signal<In, Bits<17>>,
    /// High for one clock at a time, from a flip-flop.
    pub tick: Signal<Out, bool>,
    /// The clock rate over sixteen is not whole, so both it and the step are doubled.
    modulus: Const<21, { CLOCK_HZ / 8 }>,
    sum: Signal<Local, Bits<21>>,
    accumulator: DFF<Bits<20>>,
    carried: DFF<bool>,
}

impl Logic for BaudClock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, accumulator, carried);
        self.tick.next = self.carried.q.val();
        self.sum.next = bit_cast::<21, 20>(self.accumulator.q.val()) + (bit_cast::<21, 17>(self.baud.val()) << 1);
        self.carried.d.next = false;
        self.accumulator.d.next = bit_cast::<20, 21>(self.sum.val());
        if self.sum.val() >= self.modulus.val() {
            self.carried.d.next = true;
            self.accumulator.d.next = bit_cast::<20, 21>(self.sum.val() - self.modulus.val());
        }
    }
}
