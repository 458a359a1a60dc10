use glasstty_block::prelude::*;

/// Drives a resistor ladder that makes the composite signal. Sync is code zero.
#[derive(LogicBlock)]
pub struct Ladder {
    pub clock: Signal<In, Clock>,
    pub sync_n: Signal<In, bool>,
    pub video: Signal<In, bool>,
    /// One clock later, from flip-flops, so that the steps of the ladder switch together.
    pub code: Signal<Out, Bits<16>>,
    black: Constant<Bits<16>>,
    white: Constant<Bits<16>>,
    steps: DFF<Bits<16>>,
}

impl Ladder {
    pub fn new(black: u64, white: u64) -> Self {
        Self {
            clock: Signal::default(),
            sync_n: Signal::default(),
            video: Signal::default(),
            code: Signal::default(),
            black: Constant::new(black.into()),
            white: Constant::new(white.into()),
            steps: DFF::default(),
        }
    }
}

impl Logic for Ladder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, steps);
        if !self.sync_n.val() {
            self.steps.d.next = 0.into();
        } else if self.video.val() {
            self.steps.d.next = self.white.val();
        } else {
            self.steps.d.next = self.black.val();
        }
        self.code.next = self.steps.q.val();
    }
}
