use super::codes::BIT_HZ;
use crate::parts::{Const, Divider};
use glasstty_block::prelude::*;

/// Makes the host's bit times and frames. Each is exact on average, and begins on the nearest clock.
#[derive(LogicBlock)]
pub(super) struct TimeBase {
    pub clock: Signal<In, Clock>,
    /// High for one clock: 1.5 million times a second, and once a millisecond.
    pub bit: Signal<Out, bool>,
    pub frame: Signal<Out, bool>,
    /// The clock's rate less the bits', in kHz.
    surplus: Constant<Bits<17>>,
    bit_khz: Const<17, { BIT_HZ / 1000 }>,
    frame_bits: Const<11, { BIT_HZ / 1000 }>,
    phase: DFF<Bits<17>>,
    carry: DFF<bool>,
    frames: Divider<11>,
    frame_due: DFF<bool>,
}

impl TimeBase {
    pub fn new(clock_hz: u64) -> Self {
        Self {
            clock: Signal::default(),
            bit: Signal::default(),
            frame: Signal::default(),
            surplus: Constant::new(((clock_hz - BIT_HZ + 500) / 1000).into()),
            bit_khz: Const::default(),
            frame_bits: Const::default(),
            phase: DFF::default(),
            carry: DFF::default(),
            frames: Divider::default(),
            frame_due: DFF::default(),
        }
    }
}

impl Logic for TimeBase {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, carry, frame_due);
        clock!(self, clock, frames);
        self.carry.d.next = self.phase.q.val() >= self.surplus.val();
        if self.phase.q.val() >= self.surplus.val() {
            self.phase.d.next = self.phase.q.val() - self.surplus.val();
        } else {
            self.phase.d.next = self.phase.q.val() + self.bit_khz.val();
        }
        self.bit.next = self.carry.q.val();
        self.frames.enable.next = self.carry.q.val();
        self.frames.modulus.next = self.frame_bits.val();
        self.frame_due.d.next = self.frames.tick.val();
        self.frame.next = self.frame_due.q.val();
    }
}
