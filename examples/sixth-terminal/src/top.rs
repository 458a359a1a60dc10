//! The portable top.

use crate::sixth::Sixth;
use glasstty::parts::{Parameters, SharedPins, Shell};
use glasstty::prelude::*;

/// The core inside the shell, with the pins that every top has, and the core's switches.
#[derive(LogicBlock)]
pub struct Top {
    pub clock: Signal<In, Clock>,
    pub pins: SharedPins,
    #[port(Strap)]
    pub divisor: Signal<In, Bits<12>>,
    #[port(Strap)]
    pub half_duplex: Signal<In, bool>,
    shell: Shell,
    core: Sixth,
}

impl Top {
    pub fn new(shell: Parameters) -> Self {
        Self {
            clock: Signal::default(),
            pins: SharedPins::default(),
            divisor: Signal::default(),
            half_duplex: Signal::default(),
            shell: Shell::new(shell),
            core: Sixth::default(),
        }
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, shell, core);
        SharedPins::link(&mut self.pins, &mut self.shell.pins);
        self.core.divisor.next = self.divisor.val();
        self.core.half_duplex.next = self.half_duplex.val();
        self.core.rx.next = self.pins.rx.val();

        self.core.reset.next = self.shell.core_reset.val();
        self.core.key_code.next = self.shell.key.code.val();
        self.core.key_strobe.next = self.shell.key.strobe.val();
        self.core.interlace.next = self.shell.raster.interlace.val();

        self.shell.core_tx.next = self.core.tx.val();
        self.shell.core_sync_n.next = self.core.sync_n.val();
        self.shell.core_video.next = self.core.video.val();
        self.shell.ring.next = self.core.ring.val();
    }
}
