use super::connectors::{FromChannels, LineDriverPorts};
use crate::parts::Flop;
use glasstty_block::prelude::*;

/// The digital video connectors' jumper plug, and the display terminals' line drivers (5.3, section 11).
///
/// With the plug in, every output is its input. With it out, every output is a clock later, so that the signal has a
/// whole cell in which to go through a switching network.
#[derive(LogicBlock, Default)]
pub(super) struct LineDrivers {
    pub clock: Signal<In, Clock>,
    /// High while the jumper plug is out. Hold it steady.
    pub unplugged: Signal<In, bool>,
    /// From `Timing`.
    pub picture: Signal<In, bool>,
    /// From the distribution, a clock behind the heads.
    pub channels: FromChannels,
    pub channel_sync_n: Signal<In, bool>,
    pub channel_video: Signal<In, bool>,
    pub addressed_video: Signal<In, bool>,
    /// The terminal on `video`. With `monitor_follows`, that is the control monitor, which no network feeds.
    pub monitor: Signal<In, Bits<7>>,
    pub monitor_follows: Signal<In, bool>,
    pub terminals: LineDriverPorts,
    pub sync_n: Signal<Out, bool>,
    pub video: Signal<Out, bool>,
    pub control_video: Signal<Out, bool>,
    unblanked: DFF<bool>,
    drivers: [DFF<Bits<32>>; 4],
    late_sync: Flop<false>,
    late_video: DFF<bool>,
    late_control_video: DFF<bool>,
    blanking: Signal<Local, Bits<32>>,
    shown_unit: Signal<Local, Bits<32>>,
}

impl Logic for LineDrivers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, unblanked, late_sync, late_video, late_control_video);
        self.unblanked.d.next = self.picture.val();
        self.late_sync.d.next = self.channel_sync_n.val();
        self.late_video.d.next = self.channel_video.val();
        self.late_control_video.d.next = self.addressed_video.val();

        // Whatever is on an input, it must not light the retrace or spoil sync.
        self.blanking.next = 0.into();
        if !self.unblanked.q.val() {
            self.blanking.next = !self.blanking.val();
        }
        self.drivers[0].d.next = self.terminals.dvi_0.val() & !self.blanking.val();
        self.drivers[1].d.next = self.terminals.dvi_1.val() & !self.blanking.val();
        self.drivers[2].d.next = self.terminals.dvi_2.val() & !self.blanking.val();
        self.drivers[3].d.next = self.terminals.dvi_3.val() & !self.blanking.val();
        self.shown_unit.next = 0.into();
        for i in 0..4 {
            self.drivers[i].clock.next = self.clock.val();
            if (bits::<4>(1) << self.monitor.val().get_bits::<2>(5)).get_bit(i) {
                self.shown_unit.next = self.drivers[i].q.val();
            }
        }

        if self.unplugged.val() {
            self.terminals.cvo_0.next = self.drivers[0].q.val();
            self.terminals.cvo_1.next = self.drivers[1].q.val();
            self.terminals.cvo_2.next = self.drivers[2].q.val();
            self.terminals.cvo_3.next = self.drivers[3].q.val();
            self.sync_n.next = self.late_sync.q.val();
            self.control_video.next = self.late_control_video.q.val();
            self.video.next = (self.shown_unit.val() >> self.monitor.val().get_bits::<5>(0)).get_bit(0);
            if self.monitor_follows.val() {
                self.video.next = self.late_video.q.val();
            }
        } else {
            self.terminals.cvo_0.next = self.channels.dvo_0.val();
            self.terminals.cvo_1.next = self.channels.dvo_1.val();
            self.terminals.cvo_2.next = self.channels.dvo_2.val();
            self.terminals.cvo_3.next = self.channels.dvo_3.val();
            self.sync_n.next = self.channel_sync_n.val();
            self.control_video.next = self.addressed_video.val();
            self.video.next = self.channel_video.val();
        }
    }
}
