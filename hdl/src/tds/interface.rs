use crate::parts::{Const, Flop, Synchronizer};
use glasstty_block::prelude::*;

/// The handshake of connector P1 (4.2), between its negative-true pins and the video generator.
///
/// A controller that answers at once makes a transfer every six clocks, 610 ns.
#[derive(LogicBlock, Default)]
pub(super) struct InputInterface {
    pub clock: Signal<In, Clock>,
    /// Pins, steady while `trq_n` is low.
    pub d_n: Signal<In, Bits<8>>,
    pub a_n: Signal<In, Bits<4>>,
    /// A pin, high for more than a clock between transfers. Held low from power-up, it asks for nothing.
    pub trq_n: Signal<In, bool>,
    /// Low for two clocks after a transfer, or ten after a clear-write.
    pub tak_n: Signal<Out, bool>,
    /// High, with `data` and `routing`, until `taken` or until TRQ is withdrawn.
    pub request: Signal<Out, bool>,
    pub data: Signal<Out, Bits<8>>,
    pub routing: Signal<Out, Bits<4>>,
    /// High on the clock that the transfer is made.
    pub taken: Signal<In, bool>,
    /// Read at `taken`.
    pub clear_write: Signal<In, bool>,
    /// Clocks of TAK after its first (figure 4-2a, note 2).
    usual_tak: Const<4, 1>,
    clear_write_tak: Const<4, 9>,
    trq: Synchronizer<false>,
    d_first: DFF<Bits<8>>,
    d_second: DFF<Bits<8>>,
    a_first: DFF<Bits<4>>,
    a_second: DFF<Bits<4>>,
    armed: DFF<bool>,
    tak: Flop<true>,
    tak_left: DFF<Bits<4>>,
}

impl Logic for InputInterface {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, d_first, d_second, a_first, a_second, armed, tak, tak_left);
        clock!(self, clock, trq);
        self.trq.pin.next = self.trq_n.val();
        self.d_first.d.next = self.d_n.val();
        self.d_second.d.next = self.d_first.q.val();
        self.a_first.d.next = self.a_n.val();
        self.a_second.d.next = self.a_first.q.val();
        self.data.next = !self.d_second.q.val();
        self.routing.next = !self.a_second.q.val();
        self.request.next = self.armed.q.val() && !self.trq.level.val();
        self.tak_n.next = self.tak.q.val();

        if self.trq.level.val() {
            self.armed.d.next = true;
        }
        if self.taken.val() {
            self.armed.d.next = false;
            self.tak.d.next = false;
            self.tak_left.d.next = self.usual_tak.val();
            if self.clear_write.val() {
                self.tak_left.d.next = self.clear_write_tak.val();
            }
        } else if !self.tak.q.val() {
            self.tak.d.next = self.tak_left.q.val() == 0;
            self.tak_left.d.next = self.tak_left.q.val() - 1;
        }
    }
}
