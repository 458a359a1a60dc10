use super::codes::BIT_HZ;
use crate::parts::Synchronizer;
use glasstty_block::prelude::*;

/// Reads the two wires, and finds the middle of each bit. At low speed J is D- high, and K is D+ high.
///
/// The wires do not change together: both may be low, or high, for up to 210 ns as they cross.
#[derive(LogicBlock)]
pub(super) struct BusState {
    pub clock: Signal<In, Clock>,
    /// Pins, which may change at any time.
    pub dp: Signal<In, bool>,
    pub dn: Signal<In, bool>,
    /// High while the wires are at J.
    pub idle: Signal<Out, bool>,
    /// Whether K, and not J, was the last of the two to be seen.
    pub k: Signal<Out, bool>,
    /// High for one clock, half a bit after each change of `k` and every bit from then on.
    pub sample: Signal<Out, bool>,
    /// Single-ended zero: high once both wires have been low for 440 ns, until either rises.
    pub se0: Signal<Out, bool>,
    step: Constant<Bits<13>>,
    /// Half a bit, and the two clocks that it takes to see a change and load this.
    after_change: Constant<Bits<13>>,
    se0_clocks: Constant<Bits<6>>,
    dp_sync: Synchronizer<false>,
    dn_sync: Synchronizer<false>,
    last_k: DFF<bool>,
    changed: DFF<bool>,
    /// The top bit is the carry.
    phase: DFF<Bits<13>>,
    low_for: DFF<Bits<6>>,
}

impl BusState {
    pub fn new(clock_hz: u64) -> Self {
        let step = ((BIT_HZ << 12) + clock_hz / 2) / clock_hz;
        Self {
            clock: Signal::default(),
            dp: Signal::default(),
            dn: Signal::default(),
            idle: Signal::default(),
            k: Signal::default(),
            sample: Signal::default(),
            se0: Signal::default(),
            step: Constant::new(step.into()),
            after_change: Constant::new(((1 << 11) + 2 * step).into()),
            se0_clocks: Constant::new((clock_hz * 440 / 1_000_000_000).into()),
            dp_sync: Synchronizer::default(),
            dn_sync: Synchronizer::default(),
            last_k: DFF::default(),
            changed: DFF::default(),
            phase: DFF::default(),
            low_for: DFF::default(),
        }
    }
}

impl Logic for BusState {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_k, changed, phase, low_for);
        clock!(self, clock, dp_sync, dn_sync);
        self.dp_sync.pin.next = self.dp.val();
        self.dn_sync.pin.next = self.dn.val();
        self.idle.next = self.dn_sync.level.val() && !self.dp_sync.level.val();
        self.k.next = self.last_k.q.val();
        self.sample.next = self.phase.q.val().get_bit(12);
        self.se0.next = self.low_for.q.val() == self.se0_clocks.val();

        self.changed.d.next = false;
        if self.dp_sync.level.val() != self.dn_sync.level.val() {
            self.last_k.d.next = self.dp_sync.level.val();
            self.changed.d.next = self.last_k.q.val() != self.dp_sync.level.val();
        }
        self.phase.d.next = (self.phase.q.val() & 0xFFF) + self.step.val();
        if self.changed.q.val() {
            self.phase.d.next = self.after_change.val();
        }
        if self.dp_sync.level.val() || self.dn_sync.level.val() {
            self.low_for.d.next = 0.into();
        } else if !self.se0.val() {
            self.low_for.d.next = self.low_for.q.val() + 1;
        }
    }
}
