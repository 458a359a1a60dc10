use crate::parts::Synchronizer;
use glasstty_block::prelude::*;

/// The input/output unit's part of the priority interrupt system (5.9): the interrupt flip-flop and ICL.
#[derive(LogicBlock, Default)]
pub(crate) struct InterruptUnit {
    pub clock: Signal<In, Clock>,
    /// Counts clocks, four to a period of ICL.
    pub phase: Signal<In, Bits<2>>,
    /// IREQ and ICP from the devices inside the terminal.
    pub own_ireq: Signal<In, bool>,
    pub own_icp: Signal<In, bool>,
    /// The same from the connector, where they may change at any time.
    pub outside_ireq: Signal<In, bool>,
    pub outside_icp: Signal<In, bool>,
    /// High while any device signals that it has finished.
    pub icp: Signal<Out, bool>,
    /// A square wave of about 2 MHz, absent while `iack` is high.
    pub icl: Signal<Out, bool>,
    /// High for the clock that ends with a trailing edge of `icl`.
    pub icl_ending: Signal<Out, bool>,
    /// Follows IREQ between two pulses of `icl`. It is the first device's INTK.
    pub iack: Signal<Out, bool>,
    ireq_sync: Synchronizer<false>,
    icp_sync: Synchronizer<false>,
    interrupt_ff: DFF<bool>,
}

impl Logic for InterruptUnit {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, interrupt_ff);
        clock!(self, clock, ireq_sync, icp_sync);
        self.ireq_sync.pin.next = self.outside_ireq.val();
        self.icp_sync.pin.next = self.outside_icp.val();
        self.icp.next = self.own_icp.val() || self.icp_sync.level.val();
        self.iack.next = self.interrupt_ff.q.val();
        self.icl.next = self.phase.val().get_bit(1) && !self.iack.val();
        self.icl_ending.next = self.icl.val() && self.phase.val().get_bit(0);
        if self.phase.val() == 1 {
            self.interrupt_ff.d.next = self.own_ireq.val() || self.ireq_sync.level.val();
        }
    }
}
