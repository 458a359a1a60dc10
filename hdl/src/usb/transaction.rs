use super::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Idle,
    KeepAlive,
    Token,
    Data,
    Listening,
    Acknowledging,
}

/// Begins each frame with a keep-alive, and then makes at most one transaction: a token, data and a handshake.
#[derive(LogicBlock, Default)]
pub(super) struct Transaction {
    pub clock: Signal<In, Clock>,
    /// High for one clock, to begin a frame. An answer that has not come by then has failed.
    pub frame: Signal<In, bool>,
    /// Whether this frame has a transaction. It is read a few bit times after `frame`.
    pub wanted: Signal<In, bool>,
    /// Hold these from then until the outcome. The last three are for SETUP and OUT, and `length` is in bits.
    pub token: Signal<In, Bits<4>>,
    pub address: Signal<In, Bits<7>>,
    pub endpoint: Signal<In, Bits<4>>,
    pub data1: Signal<In, bool>,
    pub payload: Signal<In, Bits<64>>,
    pub length: Signal<In, Bits<7>>,
    /// One of these is high for one clock at the end: the data passed; NAK; STALL; no good answer.
    pub passed: Signal<Out, bool>,
    pub put_off: Signal<Out, bool>,
    pub stalled: Signal<Out, bool>,
    pub failed: Signal<Out, bool>,
    /// To and from `Transmitter`.
    pub send: Signal<Out, bool>,
    pub send_keep_alive: Signal<Out, bool>,
    pub send_pid: Signal<Out, Bits<4>>,
    pub send_payload: Signal<Out, Bits<64>>,
    pub send_length: Signal<Out, Bits<7>>,
    pub sent: Signal<In, bool>,
    /// To and from `Receiver`.
    pub listen: Signal<Out, bool>,
    pub heard: Signal<In, bool>,
    pub heard_good: Signal<In, bool>,
    pub heard_pid: Signal<In, Bits<4>>,
    in_pid: Const<4, { codes::IN }>,
    data0_pid: Const<4, { codes::DATA0 }>,
    data1_pid: Const<4, { codes::DATA1 }>,
    ack_pid: Const<4, { codes::ACK }>,
    nak_pid: Const<4, { codes::NAK }>,
    stall_pid: Const<4, { codes::STALL }>,
    step: DFF<Step>,
    reading: Signal<Local, bool>,
    is_data: Signal<Local, bool>,
}

impl Logic for Transaction {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step);
        self.reading.next = self.token.val() == self.in_pid.val();
        self.is_data.next =
            self.heard_pid.val() == self.data0_pid.val() || self.heard_pid.val() == self.data1_pid.val();
        self.listen.next = self.step.q.val() == Step::Listening;
        self.send_keep_alive.next = self.frame.val();
        self.send_payload.next = self.payload.val();
        self.send_length.next = self.length.val();
        if self.step.q.val() == Step::Token {
            self.send_pid.next = self.token.val();
            self.send_payload.next =
                (bit_cast::<64, 4>(self.endpoint.val()) << 7) | bit_cast::<64, 7>(self.address.val());
            self.send_length.next = 11.into();
        } else if self.step.q.val() == Step::Acknowledging {
            self.send_pid.next = self.ack_pid.val();
        } else if self.data1.val() {
            self.send_pid.next = self.data1_pid.val();
        } else {
            self.send_pid.next = self.data0_pid.val();
        }

        self.send.next = false;
        self.passed.next = false;
        self.put_off.next = false;
        self.stalled.next = false;
        self.failed.next = false;
        if self.frame.val() {
            self.failed.next = self.step.q.val() != Step::Idle;
            self.step.d.next = Step::KeepAlive;
        } else if self.sent.val() {
            self.step.d.next = Step::Idle;
            if self.step.q.val() == Step::KeepAlive && self.wanted.val() {
                self.send.next = true;
                self.step.d.next = Step::Token;
            } else if self.step.q.val() == Step::Token && !self.reading.val() {
                self.send.next = true;
                self.step.d.next = Step::Data;
            } else if self.step.q.val() == Step::Token || self.step.q.val() == Step::Data {
                self.step.d.next = Step::Listening;
            }
            self.passed.next = self.step.q.val() == Step::Acknowledging;
        } else if self.listen.val() && self.heard.val() {
            self.step.d.next = Step::Idle;
            if !self.heard_good.val() {
                self.failed.next = true;
            } else if self.reading.val() && self.is_data.val() {
                self.send.next = true;
                self.step.d.next = Step::Acknowledging;
            } else if !self.reading.val() && self.heard_pid.val() == self.ack_pid.val() {
                self.passed.next = true;
            } else if self.heard_pid.val() == self.nak_pid.val() {
                self.put_off.next = true;
            } else if self.heard_pid.val() == self.stall_pid.val() {
                self.stalled.next = true;
            } else {
                self.failed.next = true;
            }
        }
    }
}
