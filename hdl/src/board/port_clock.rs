use glasstty_block::prelude::*;

/// The speed of the board's serial port, when it talks to our logic and not to the terminal. The format is 8N1.
pub const PORT_BAUD: u64 = 115_200;

/// Makes the tick of the port's UARTs. No whole divisor of a terminal's clock gives it.
#[derive(LogicBlock)]
pub struct PortClock {
    pub clock: Signal<In, Clock>,
    /// High for one clock, sixteen times a bit.
    pub tick: Signal<Out, bool>,
    step: Constant<Bits<15>>,
    /// The top bit is the carry.
    phase: DFF<Bits<15>>,
}

impl PortClock {
    /// For a `clock` of 4 MHz or more.
    pub fn new(clock_hz: u64) -> Self {
        let step = (((PORT_BAUD * 16) << 14) + clock_hz / 2) / clock_hz;
        Self {
            clock: Signal::default(),
            tick: Signal::default(),
            step: Constant::new(step.into()),
            phase: DFF::default(),
        }
    }
}

impl Logic for PortClock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase);
        self.phase.d.next = (self.phase.q.val() & 0x3FFF) + self.step.val();
        self.tick.next = self.phase.q.val().get_bit(14);
    }
}
