use super::keyboard::{HeardIn, SELF_TEST_PASSED};
use crate::parts::{Const, OneShot};
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Idle,
    Sending,
    Listening,
}

/// Sets the keyboard's lamps when Caps Lock changes, and when the keyboard reports its self-test.
///
/// Some keyboards repeat that report until the host says something, and this command is the answer. Others
/// repeat it with wrong parity until the host asks for it again, so after such a one that request goes first.
#[derive(LogicBlock, Default)]
pub(super) struct KeyboardLamps {
    pub clock: Signal<In, Clock>,
    /// High for one clock every 250 us.
    pub tick: Signal<In, bool>,
    pub heard: HeardIn,
    /// To and from `Ps2Sender`.
    pub request: Signal<Out, bool>,
    pub byte: Signal<Out, Bits<8>>,
    pub sent: Signal<In, bool>,
    pub failed: Signal<In, bool>,
    self_test_passed: Const<8, SELF_TEST_PASSED>,
    set_lamps: Const<8, 0xED>,
    caps_lock_lamp: Const<8, 0x04>,
    acknowledge: Const<8, 0xFA>,
    resend: Const<8, 0xFE>,
    last_try: Const<2, 2>,
    /// 25 ms. A keyboard has 20 to reply.
    patience: OneShot<7, 100>,
    step: DFF<Step>,
    /// A report has come, and whether its frame was bad.
    unanswered: DFF<bool>,
    garbled: DFF<bool>,
    /// This turn is the request to send it again.
    asking: DFF<bool>,
    /// Caps Lock, as it was when the last command began.
    lit: DFF<bool>,
    /// The command has been acknowledged, and the lamps' byte is next.
    commanded: DFF<bool>,
    tries: DFF<Bits<2>>,
}

impl Logic for KeyboardLamps {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, unanswered, garbled, asking, lit, commanded, tries);
        clock!(self, clock, patience);
        self.patience.tick.next = self.tick.val();
        self.patience.trigger.next = self.sent.val();
        self.request.next = self.step.q.val() == Step::Sending && !self.heard.busy.val();
        if self.asking.q.val() {
            self.byte.next = self.resend.val();
        } else if !self.commanded.q.val() {
            self.byte.next = self.set_lamps.val();
        } else if self.lit.q.val() {
            self.byte.next = self.caps_lock_lamp.val();
        } else {
            self.byte.next = 0.into();
        }

        match self.step.q.val() {
            Step::Idle => {
                if self.unanswered.q.val() || self.lit.q.val() != self.heard.caps_lock.val() {
                    // Never twice running, in case it is a command that the keyboard waits for.
                    self.asking.d.next = self.garbled.q.val() && !self.asking.q.val();
                    self.unanswered.d.next = self.garbled.q.val() && !self.asking.q.val();
                    self.garbled.d.next = false;
                    self.lit.d.next = self.heard.caps_lock.val();
                    self.commanded.d.next = false;
                    self.tries.d.next = 0.into();
                    self.step.d.next = Step::Sending;
                }
            }
            Step::Sending => {
                if self.sent.val() {
                    self.step.d.next = Step::Listening;
                } else if self.failed.val() {
                    self.step.d.next = Step::Idle;
                }
            }
            Step::Listening => {
                if self.asking.q.val() {
                    if self.heard.good.val() || self.heard.bad.val() || !self.patience.active.val() {
                        self.step.d.next = Step::Idle;
                    }
                } else if self.heard.good.val() && self.heard.byte.val() == self.acknowledge.val() {
                    self.commanded.d.next = true;
                    self.step.d.next = Step::Sending;
                    if self.commanded.q.val() {
                        self.step.d.next = Step::Idle;
                    }
                } else if (self.heard.good.val() && self.heard.byte.val() == self.resend.val())
                    || !self.patience.active.val()
                {
                    // A keyboard that still waits for the lamps' byte takes a command in its place.
                    self.commanded.d.next = false;
                    self.tries.d.next = self.tries.q.val() + 1;
                    self.step.d.next = Step::Sending;
                    if self.tries.q.val() == self.last_try.val() {
                        self.step.d.next = Step::Idle;
                    }
                }
            }
        }
        if (self.heard.good.val() || self.heard.bad.val()) && self.heard.byte.val() == self.self_test_passed.val() {
            self.unanswered.d.next = true;
            self.garbled.d.next = self.heard.bad.val();
        }
    }
}
