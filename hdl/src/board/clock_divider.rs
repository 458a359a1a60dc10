use crate::parts::Synchronizer;
use glasstty_block::prelude::*;

/// Divides a PLL's clock, from 1,024 clocks after it has locked.
///
/// A terminal relies on its power-up values, which the stray edges of an unlocked PLL would spoil. Stopping the clock
/// at a flip-flop protects all of them, and needs no reset. The wait is for an iCE40's block RAM, which reads as zero
/// for its first 3 us.
#[derive(LogicBlock)]
pub struct ClockDivider {
    pub clock: Signal<In, Clock>,
    /// May change at any time. Once the divider has started, it is ignored.
    pub locked: Signal<In, bool>,
    /// From a flip-flop that nothing here reads: nextpnr for Gowin cuts off any logic on a clock buffer's input.
    pub divided: Signal<Out, bool>,
    /// In a division by five, high for the clock that ends four after `divided` rises, and one before it rises again.
    pub load: Signal<Out, bool>,
    last_phase: Constant<Bits<32>>,
    high_phase: Constant<Bits<32>>,
    lock: Synchronizer<false>,
    settle: DFF<Bits<11>>,
    running: DFF<bool>,
    /// It gains a one on each clock, since an iCE40's carry chain is too slow. Synthesis drops the bits after the last.
    phase: DFF<Bits<32>>,
    high: DFF<bool>,
    loading: DFF<bool>,
}

impl ClockDivider {
    pub const MOST: u32 = 32;

    /// By a number from 2 to [`ClockDivider::MOST`].
    pub fn new(divide: u32) -> Self {
        let from_phase = |phase: u32| Constant::new((1_u64 << (phase - 1)).into());
        Self {
            clock: Signal::default(),
            locked: Signal::default(),
            divided: Signal::default(),
            load: Signal::default(),
            last_phase: from_phase(divide - 1),
            high_phase: from_phase(divide.div_ceil(2)),
            lock: Synchronizer::default(),
            settle: DFF::default(),
            running: DFF::default(),
            phase: DFF::default(),
            high: DFF::default(),
            loading: DFF::default(),
        }
    }
}

impl Logic for ClockDivider {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, lock, settle, running, phase, high, loading);
        self.lock.pin.next = self.locked.val();
        self.settle.d.next = 0.into();
        if self.lock.level.val() {
            self.settle.d.next = self.settle.q.val() + 1;
        }
        self.running.d.next = self.running.q.val() || self.settle.q.val().get_bit(10);

        self.phase.d.next = 0.into();
        if self.running.q.val() && !(self.phase.q.val() & self.last_phase.val()).any() {
            self.phase.d.next = (self.phase.q.val() << 1) | 1;
        }
        self.high.d.next = (self.phase.q.val() & self.high_phase.val()).any();
        self.loading.d.next = self.phase.q.val().get_bits::<2>(0) == 1;
        self.divided.next = self.high.q.val();
        self.load.next = self.loading.q.val();
    }
}
