use super::bus_state::BusState;
use super::codes;
use super::receiver::Receiver;
use super::time_base::TimeBase;
use super::transaction::Transaction;
use super::transmitter::Transmitter;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// One low-speed port, up to its transactions.
#[derive(LogicBlock)]
pub(super) struct Bus {
    pub clock: Signal<In, Clock>,
    /// As on [`UsbKeyboard`](super::UsbKeyboard).
    pub dp: Signal<In, bool>,
    pub dn: Signal<In, bool>,
    pub drive: Signal<Out, bool>,
    pub dp_out: Signal<Out, bool>,
    pub dn_out: Signal<Out, bool>,
    /// High for one clock every millisecond.
    pub frame: Signal<Out, bool>,
    /// As on `BusState`.
    pub idle: Signal<Out, bool>,
    pub se0: Signal<Out, bool>,
    /// While high: both wires are driven low; and frames are sent.
    pub reset: Signal<In, bool>,
    pub enable: Signal<In, bool>,
    /// As on `Transaction`, but that each outcome is a clock later.
    pub wanted: Signal<In, bool>,
    pub token: Signal<In, Bits<4>>,
    pub address: Signal<In, Bits<7>>,
    pub endpoint: Signal<In, Bits<4>>,
    pub data1: Signal<In, bool>,
    pub payload: Signal<In, Bits<64>>,
    pub length: Signal<In, Bits<7>>,
    pub passed: Signal<Out, bool>,
    pub put_off: Signal<Out, bool>,
    pub stalled: Signal<Out, bool>,
    pub failed: Signal<Out, bool>,
    /// What an IN brought, from `passed` to the next frame. The length is in bytes.
    pub got: Signal<Out, Bits<64>>,
    pub got_length: Signal<Out, Bits<4>>,
    pub got_data1: Signal<Out, bool>,
    data1_pid: Const<4, { codes::DATA1 }>,
    time_base: TimeBase,
    state: BusState,
    transmitter: Transmitter,
    receiver: Receiver,
    transaction: Transaction,
    has_passed: DFF<bool>,
    was_put_off: DFF<bool>,
    has_stalled: DFF<bool>,
    has_failed: DFF<bool>,
}

impl Bus {
    pub fn new(clock_hz: u64) -> Self {
        Self {
            clock: Signal::default(),
            dp: Signal::default(),
            dn: Signal::default(),
            drive: Signal::default(),
            dp_out: Signal::default(),
            dn_out: Signal::default(),
            frame: Signal::default(),
            idle: Signal::default(),
            se0: Signal::default(),
            reset: Signal::default(),
            enable: Signal::default(),
            wanted: Signal::default(),
            token: Signal::default(),
            address: Signal::default(),
            endpoint: Signal::default(),
            data1: Signal::default(),
            payload: Signal::default(),
            length: Signal::default(),
            passed: Signal::default(),
            put_off: Signal::default(),
            stalled: Signal::default(),
            failed: Signal::default(),
            got: Signal::default(),
            got_length: Signal::default(),
            got_data1: Signal::default(),
            data1_pid: Const::default(),
            time_base: TimeBase::new(clock_hz),
            state: BusState::new(clock_hz),
            transmitter: Transmitter::default(),
            receiver: Receiver::default(),
            transaction: Transaction::default(),
            has_passed: DFF::default(),
            was_put_off: DFF::default(),
            has_stalled: DFF::default(),
            has_failed: DFF::default(),
        }
    }
}

impl Logic for Bus {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, has_passed, was_put_off, has_stalled, has_failed);
        clock!(self, clock, time_base, state, transmitter, receiver, transaction);
        self.frame.next = self.time_base.frame.val();
        self.state.dp.next = self.dp.val();
        self.state.dn.next = self.dn.val();
        self.idle.next = self.state.idle.val();
        self.se0.next = self.state.se0.val();

        self.transmitter.tick.next = self.time_base.bit.val();
        self.transmitter.bus_reset.next = self.reset.val();
        self.transmitter.start.next = self.transaction.send.val();
        self.transmitter.keep_alive.next = self.transaction.send_keep_alive.val();
        self.transmitter.pid.next = self.transaction.send_pid.val();
        self.transmitter.payload.next = self.transaction.send_payload.val();
        self.transmitter.length.next = self.transaction.send_length.val();
        self.drive.next = self.transmitter.drive.val();
        self.dp_out.next = self.transmitter.dp.val();
        self.dn_out.next = self.transmitter.dn.val();

        self.receiver.idle.next = self.state.idle.val();
        self.receiver.k.next = self.state.k.val();
        self.receiver.sample.next = self.state.sample.val();
        self.receiver.se0.next = self.state.se0.val();
        self.receiver.listen.next = self.transaction.listen.val();
        self.got.next = self.receiver.data.val();
        self.got_length.next = self.receiver.length.val();
        self.got_data1.next = self.receiver.pid.val() == self.data1_pid.val();

        self.transaction.frame.next = self.time_base.frame.val() && self.enable.val();
        self.transaction.wanted.next = self.wanted.val();
        self.transaction.token.next = self.token.val();
        self.transaction.address.next = self.address.val();
        self.transaction.endpoint.next = self.endpoint.val();
        self.transaction.data1.next = self.data1.val();
        self.transaction.payload.next = self.payload.val();
        self.transaction.length.next = self.length.val();
        self.transaction.sent.next = self.transmitter.done.val();
        self.transaction.heard.next = self.receiver.done.val();
        self.transaction.heard_good.next = self.receiver.good.val();
        self.transaction.heard_pid.next = self.receiver.pid.val();
        self.has_passed.d.next = self.transaction.passed.val();
        self.was_put_off.d.next = self.transaction.put_off.val();
        self.has_stalled.d.next = self.transaction.stalled.val();
        self.has_failed.d.next = self.transaction.failed.val();
        self.passed.next = self.has_passed.q.val();
        self.put_off.next = self.was_put_off.q.val();
        self.stalled.next = self.has_stalled.q.val();
        self.failed.next = self.has_failed.q.val();
    }
}
