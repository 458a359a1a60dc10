use crate::parts::Queue;
use crate::ps2_device::Ps2Device;
use glasstty_block::prelude::*;

/// Plays the host's scan codes on the terminal's PS/2 wires. Sixteen can wait, which is enough for any one chord.
#[derive(LogicBlock)]
pub struct Keys {
    pub clock: Signal<In, Clock>,
    /// High for one clock, with each `code`.
    pub arrived: Signal<In, bool>,
    pub code: Signal<In, Bits<8>>,
    /// High for one clock, once the terminal has had a code.
    pub played: Signal<Out, bool>,
    /// From flip-flops, and high between frames.
    pub ps2_clock: Signal<Out, bool>,
    pub ps2_data: Signal<Out, bool>,
    queue: Queue<8, 4>,
    ps2: Ps2Device,
}

impl Keys {
    pub fn new(clock_hz: u64) -> Self {
        Self {
            clock: Signal::default(),
            arrived: Signal::default(),
            code: Signal::default(),
            played: Signal::default(),
            ps2_clock: Signal::default(),
            ps2_data: Signal::default(),
            queue: Queue::default(),
            ps2: Ps2Device::new(clock_hz),
        }
    }
}

impl Logic for Keys {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, queue, ps2);
        self.queue.clear.next = false;
        self.queue.push.next = self.arrived.val();
        self.queue.data_in.next = self.code.val();
        self.queue.pop.next = self.ps2.taken.val();
        self.played.next = self.ps2.taken.val();
        self.ps2.waiting.next = self.queue.waiting.val();
        self.ps2.byte.next = self.queue.data_out.val();
        // What the terminal says is for the board's own keyboard, which shares the wires.
        self.ps2.clock_pull.next = false;
        self.ps2.data_pull.next = false;
        self.ps2_clock.next = self.ps2.ps2_clock.val();
        self.ps2_data.next = self.ps2.ps2_data.val();
    }
}
