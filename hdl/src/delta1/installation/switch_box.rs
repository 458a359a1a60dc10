use crate::parts::Const;
use crate::shell::keys::F10;
use glasstty_block::prelude::*;

/// Added: lets the terminals of a polled line share one keyboard and monitor. The PC's F10 steps to the next.
#[derive(LogicBlock)]
pub(crate) struct SwitchBox {
    pub clock: Signal<In, Clock>,
    /// The shell's key.
    pub code: Signal<In, Bits<8>>,
    pub strobe: Signal<In, bool>,
    /// Changes on the clock after `strobe`.
    pub station: Signal<Out, Bits<3>>,
    next_key: Const<8, F10>,
    last: Constant<Bits<3>>,
    position: DFF<Bits<3>>,
}

impl SwitchBox {
    /// A box with positions from 0 to `last`.
    pub fn new(last: usize) -> Self {
        Self {
            clock: Signal::default(),
            code: Signal::default(),
            strobe: Signal::default(),
            station: Signal::default(),
            next_key: Const::default(),
            last: Constant::new((last as u64).into()),
            position: DFF::default(),
        }
    }
}

impl Logic for SwitchBox {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position);
        self.station.next = self.position.q.val();
        // With one terminal the first condition is constant, which leaves no logic.
        if self.last.val().any() && self.strobe.val() && self.code.val() == self.next_key.val() {
            self.position.d.next = self.station.val() + 1;
            if self.station.val() == self.last.val() {
                self.position.d.next = 0.into();
            }
        }
    }
}
