//! A low-speed USB host for one boot-protocol keyboard. All of it is ours; `docs/usb-keyboard.md` describes it.

mod bus;
mod bus_state;
mod codes;
mod descriptors;
mod receiver;
mod reports;
mod sequencer;
mod time_base;
mod transaction;
mod transfer;
mod transmitter;
mod usages;

pub use usages::scan_codes;

use crate::ps2_device::Ps2Device;
use bus::Bus;
use descriptors::Descriptors;
use glasstty_block::prelude::*;
use reports::Reports;
use sequencer::Sequencer;
use transfer::Transfer;

/// Makes a USB keyboard look like a PS/2 one. Every input may change at any time, so it can have a clock of its own.
#[derive(LogicBlock)]
pub struct UsbKeyboard {
    pub clock: Signal<In, Clock>,
    /// The levels on D+ and D-, which each need 15 kilohms to ground.
    pub dp: Signal<In, bool>,
    pub dn: Signal<In, bool>,
    /// From flip-flops. While `drive` is high, put the other two on the wires.
    pub drive: Signal<Out, bool>,
    pub dp_out: Signal<Out, bool>,
    pub dn_out: Signal<Out, bool>,
    /// To and from a portable top's ports of the same names.
    #[port(KeyboardClock)]
    pub ps2_clock: Signal<Out, bool>,
    #[port(KeyboardData)]
    pub ps2_data: Signal<Out, bool>,
    #[port(KeyboardClockPull)]
    pub ps2_clock_pull: Signal<In, bool>,
    #[port(KeyboardDataPull)]
    pub ps2_data_pull: Signal<In, bool>,
    bus: Bus,
    transfer: Transfer,
    sequencer: Sequencer,
    descriptors: Descriptors,
    reports: Reports,
    ps2: Ps2Device,
}

impl UsbKeyboard {
    /// Whether a clock can place every edge within the 45 ns that a keyboard must tolerate, and fits the counters.
    pub fn can_run_at(clock_hz: u64) -> bool {
        let least = if clock_hz.is_multiple_of(codes::BIT_HZ) { 12_000_000 } else { 24_000_000 };
        (least..=100_000_000).contains(&clock_hz)
    }

    /// For a clock that [`UsbKeyboard::can_run_at`] allows.
    pub fn new(clock_hz: u64) -> Self {
        Self {
            clock: Signal::default(),
            dp: Signal::default(),
            dn: Signal::default(),
            drive: Signal::default(),
            dp_out: Signal::default(),
            dn_out: Signal::default(),
            ps2_clock: Signal::default(),
            ps2_data: Signal::default(),
            ps2_clock_pull: Signal::default(),
            ps2_data_pull: Signal::default(),
            bus: Bus::new(clock_hz),
            transfer: Transfer::default(),
            sequencer: Sequencer::default(),
            descriptors: Descriptors::default(),
            reports: Reports::default(),
            ps2: Ps2Device::new(clock_hz),
        }
    }
}

impl Logic for UsbKeyboard {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, bus, transfer, sequencer, descriptors, reports, ps2);
        self.bus.dp.next = self.dp.val();
        self.bus.dn.next = self.dn.val();
        self.bus.reset.next = self.sequencer.reset.val();
        self.bus.enable.next = self.sequencer.enable.val();
        self.bus.wanted.next = self.sequencer.wanted.val();
        self.bus.address.next = self.sequencer.address.val();
        self.bus.endpoint.next = self.sequencer.endpoint.val();
        self.bus.token.next = self.transfer.token.val();
        self.bus.data1.next = self.transfer.data1.val();
        self.bus.payload.next = self.transfer.payload.val();
        self.bus.length.next = self.transfer.length.val();
        self.drive.next = self.bus.drive.val();
        self.dp_out.next = self.bus.dp_out.val();
        self.dn_out.next = self.bus.dn_out.val();

        self.transfer.control.next = self.sequencer.control.val();
        self.transfer.request.next = self.sequencer.request.val();
        self.transfer.byte.next = self.sequencer.byte.val();
        self.transfer.passed.next = self.bus.passed.val();
        self.transfer.put_off.next = self.bus.put_off.val();
        self.transfer.stalled.next = self.bus.stalled.val();
        self.transfer.failed.next = self.bus.failed.val();
        self.transfer.got_length.next = self.bus.got_length.val();
        self.transfer.got_data1.next = self.bus.got_data1.val();

        self.sequencer.frame.next = self.bus.frame.val();
        self.sequencer.idle.next = self.bus.idle.val();
        self.sequencer.se0.next = self.bus.se0.val();
        self.sequencer.finished.next = self.transfer.finished.val();
        self.sequencer.refused.next = self.transfer.refused.val();
        self.sequencer.lost.next = self.transfer.lost.val();
        self.sequencer.found.next = self.descriptors.found.val();
        self.sequencer.configuration.next = self.descriptors.configuration.val();
        self.sequencer.interface.next = self.descriptors.interface.val();
        self.sequencer.report_endpoint.next = self.descriptors.endpoint.val();
        self.sequencer.busy.next = self.reports.busy.val();
        self.sequencer.caps_lock.next = self.ps2.caps_lock.val();

        self.descriptors.clear.next = self.sequencer.reset.val();
        self.descriptors.arrived.next = self.transfer.arrived.val() && self.sequencer.searching.val();
        self.descriptors.packet.next = self.bus.got.val();
        self.descriptors.length.next = self.bus.got_length.val();

        self.reports.arrived.next =
            self.transfer.arrived.val() && self.sequencer.polling.val() && self.bus.got_length.val() == 8;
        self.reports.report.next = self.bus.got.val();
        self.reports.unplugged.next = !self.sequencer.enable.val();
        self.reports.taken.next = self.ps2.taken.val();

        self.ps2.byte.next = self.reports.byte.val();
        self.ps2.waiting.next = self.reports.waiting.val();
        self.ps2.clock_pull.next = self.ps2_clock_pull.val();
        self.ps2.data_pull.next = self.ps2_data_pull.val();
        self.ps2_clock.next = self.ps2.ps2_clock.val();
        self.ps2_data.next = self.ps2.ps2_data.val();
    }
}
