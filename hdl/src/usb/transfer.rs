use super::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Stage {
    Setup,
    Read,
    Write,
    StatusIn,
    StatusOut,
}

/// Chooses each frame's transaction: the next of a control transfer, or else a poll.
#[derive(LogicBlock, Default)]
pub(super) struct Transfer {
    pub clock: Signal<In, Clock>,
    /// While high, `request` is made. Hold that, and the one `byte` that it may write, until `finished` or `refused`.
    pub control: Signal<In, bool>,
    pub request: Signal<In, Bits<64>>,
    pub byte: Signal<In, Bits<8>>,
    /// High for one clock when the bus has a packet that was asked for.
    pub arrived: Signal<Out, bool>,
    /// High for one clock: the request is done; or the answer was STALL, or NAK for a whole second.
    pub finished: Signal<Out, bool>,
    pub refused: Signal<Out, bool>,
    /// High for one clock, when eight transactions running have had no good answer.
    pub lost: Signal<Out, bool>,
    /// To and from `Bus`.
    pub token: Signal<Out, Bits<4>>,
    pub data1: Signal<Out, bool>,
    pub payload: Signal<Out, Bits<64>>,
    pub length: Signal<Out, Bits<7>>,
    pub passed: Signal<In, bool>,
    pub put_off: Signal<In, bool>,
    pub stalled: Signal<In, bool>,
    pub failed: Signal<In, bool>,
    pub got_length: Signal<In, Bits<4>>,
    pub got_data1: Signal<In, bool>,
    setup_pid: Const<4, { codes::SETUP }>,
    in_pid: Const<4, { codes::IN }>,
    out_pid: Const<4, { codes::OUT }>,
    stage: DFF<Stage>,
    expects_data1: DFF<bool>,
    /// The transactions that this request has had. One that never ends, for whatever reason, is given up.
    turns: DFF<Bits<10>>,
    failures: DFF<Bits<3>>,
    answered: Signal<Local, bool>,
}

impl Logic for Transfer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage, expects_data1, turns, failures);
        self.token.next = self.out_pid.val();
        self.data1.next = self.stage.q.val() != Stage::Setup;
        self.payload.next = bit_cast::<64, 8>(self.byte.val());
        self.length.next = 0.into();
        if !self.control.val() || self.stage.q.val() == Stage::Read || self.stage.q.val() == Stage::StatusIn {
            self.token.next = self.in_pid.val();
        } else if self.stage.q.val() == Stage::Setup {
            self.token.next = self.setup_pid.val();
            self.payload.next = self.request.val();
            self.length.next = 64.into();
        } else if self.stage.q.val() == Stage::Write {
            self.length.next = 8.into();
        }

        self.answered.next = self.passed.val() || self.put_off.val() || self.stalled.val();
        self.lost.next = self.failed.val() && self.failures.q.val().all();
        if self.failed.val() {
            self.failures.d.next = self.failures.q.val() + 1;
        } else if self.answered.val() {
            self.failures.d.next = 0.into();
            self.turns.d.next = self.turns.q.val() + 1;
        }

        // A report that comes twice, because our ACK was lost, says the same again: so a poll ignores the toggle.
        self.arrived.next = self.passed.val() && !self.control.val();
        self.finished.next = false;
        if self.passed.val() && self.control.val() {
            match self.stage.q.val() {
                Stage::Setup => {
                    self.expects_data1.d.next = true;
                    if self.request.val().get_bit(7) {
                        self.stage.d.next = Stage::Read;
                    } else if self.request.val().get_bits::<8>(48).any() {
                        self.stage.d.next = Stage::Write;
                    } else {
                        self.stage.d.next = Stage::StatusIn;
                    }
                }
                Stage::Read => {
                    if self.got_data1.val() == self.expects_data1.q.val() {
                        self.arrived.next = true;
                        self.expects_data1.d.next = !self.expects_data1.q.val();
                        if self.got_length.val() != 8 {
                            self.stage.d.next = Stage::StatusOut;
                        }
                    }
                }
                Stage::Write => {
                    self.stage.d.next = Stage::StatusIn;
                }
                _ => {
                    self.finished.next = true;
                }
            }
        }
        self.refused.next =
            self.stalled.val() || (self.answered.val() && self.turns.q.val().all() && !self.finished.val());
        if !self.control.val() || self.finished.val() || self.refused.val() {
            self.stage.d.next = Stage::Setup;
            self.turns.d.next = 0.into();
        }
    }
}
