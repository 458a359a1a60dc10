//! Video distribution (sections 5 and 11): write selection, each channel's video, and read selection.

use super::connectors::DigitalVideo;
use super::disc::{Spindle, Tracks};
use crate::parts::Flop;
use glasstty_block::prelude::*;

const UNIT_CHANNELS: usize = 32;

/// One video distribution unit, with the disc memory that holds its channels (section 6).
#[derive(LogicBlock, Default)]
struct Unit {
    clock: Signal<In, Clock>,
    /// From the `Spindle`.
    fetch: Signal<In, bool>,
    arrive: Signal<In, bool>,
    store: Signal<In, bool>,
    address: Signal<In, Bits<14>>,
    written: Signal<In, Bits<16>>,
    white: Signal<In, Bits<16>>,
    /// A bit for each channel: those that are addressed.
    selected: Signal<In, Bits<UNIT_CHANNELS>>,
    /// With `arrive`: the word arriving on channel `watched`, or zero if that is not fitted.
    watched: Signal<In, Bits<5>>,
    watched_word: Signal<Out, Bits<16>>,
    /// Which cell of each word is under its head; those cells, a bit for each channel; and the channels fitted.
    head: Signal<In, Bits<4>>,
    cells: Signal<Out, Bits<UNIT_CHANNELS>>,
    fitted: Signal<Out, Bits<UNIT_CHANNELS>>,
    channels: Vec<Tracks>,
}

impl Logic for Unit {
    #[hdl_gen]
    fn update(&mut self) {
        self.watched_word.next = 0.into();
        self.cells.next = 0.into();
        self.fitted.next = 0.into();
        for i in 0..self.channels.len() {
            self.channels[i].clock.next = self.clock.val();
            self.channels[i].fetch.next = self.fetch.val();
            self.channels[i].arrive.next = self.arrive.val();
            self.channels[i].store.next = self.store.val();
            self.channels[i].address.next = self.address.val();
            self.channels[i].written.next = self.written.val();
            self.channels[i].white.next = self.white.val();
            self.channels[i].selected.next = self.selected.val().get_bit(i);
            if (bits::<32>(1) << self.watched.val()).get_bit(i) {
                self.watched_word.next = self.channels[i].arriving.val();
            }
            self.cells.next =
                self.cells.val().replace_bit(i, (self.channels[i].passing.val() >> self.head.val()).get_bit(0));
            self.fitted.next = self.fitted.val().replace_bit(i, true);
        }
    }
}

/// Up to four units, and the read selection for one display monitor and for the control monitor.
#[derive(LogicBlock, Default)]
pub(super) struct Distribution {
    pub clock: Signal<In, Clock>,
    /// From `Timing`.
    pub cell: Signal<In, Bits<10>>,
    pub line: Signal<In, Bits<10>>,
    pub visible_line: Signal<In, bool>,
    pub picture: Signal<In, bool>,
    pub raster_sync_n: Signal<In, bool>,
    /// From the video generator.
    pub channel: Signal<In, Bits<7>>,
    pub all_channels: Signal<In, bool>,
    pub display: Signal<In, bool>,
    pub write_enable: Signal<In, bool>,
    pub write_data: Signal<In, bool>,
    /// Shows the cursor on the addressed channel, in the colour of its text.
    pub on_cursor: Signal<In, bool>,
    pub dark_on_light: Signal<In, bool>,
    /// Feeds `control_video`, and keeps the cursor off all but the control monitor (section 8).
    pub control_monitor: Signal<In, bool>,
    /// The channel on `video`. With `monitor_follows`, it is the addressed one instead.
    pub monitor: Signal<In, Bits<7>>,
    pub monitor_follows: Signal<In, bool>,
    /// The composite output, from flip-flops, one clock behind the heads.
    pub sync_n: Signal<Out, bool>,
    pub video: Signal<Out, bool>,
    /// In step with `video`: the addressed channel with the cursor, and every channel's digital video (5.3).
    pub control_video: Signal<Out, bool>,
    pub digital_video: DigitalVideo,
    spindle: Spindle,
    units: [Unit; 4],
    unit_video: [DFF<Bits<UNIT_CHANNELS>>; 4],
    monitor_word: DFF<Bits<16>>,
    monitor_sync: Flop<false>,
    monitor_video: DFF<bool>,
    control_monitor_video: DFF<bool>,
    shown_channel: Signal<Local, Bits<7>>,
    selected: Signal<Local, Bits<UNIT_CHANNELS>>,
    /// What takes the place of the addressed channel's recorded cell on a display monitor, and on the control monitor.
    overlay: Signal<Local, bool>,
    overlay_white: Signal<Local, bool>,
    control_overlay: Signal<Local, bool>,
    control_white: Signal<Local, bool>,
    addressed_cell: Signal<Local, bool>,
    recorded: Signal<Local, Bits<UNIT_CHANNELS>>,
}

impl Distribution {
    /// Distribution for channels 0 to `channels - 1`.
    pub(super) fn new(channels: usize) -> Self {
        let mut distribution = Self::default();
        for channel in 0..channels {
            distribution.units[channel / UNIT_CHANNELS].channels.push(Tracks::default());
        }
        distribution
    }
}

impl Logic for Distribution {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, monitor_word, monitor_sync, monitor_video, control_monitor_video);
        clock!(self, clock, spindle);
        self.spindle.cell.next = self.cell.val();
        self.spindle.line.next = self.line.val();
        self.spindle.visible_line.next = self.visible_line.val();
        self.spindle.write_enable.next = self.write_enable.val();
        self.spindle.write_data.next = self.write_data.val();

        self.shown_channel.next = self.monitor.val();
        if self.monitor_follows.val() {
            self.shown_channel.next = self.channel.val();
        }
        self.control_overlay.next = self.display.val() || self.on_cursor.val();
        self.control_white.next = self.write_data.val();
        if self.on_cursor.val() {
            self.control_white.next = !self.dark_on_light.val();
        }
        self.overlay.next = self.control_overlay.val();
        self.overlay_white.next = self.control_white.val();
        if self.control_monitor.val() {
            self.overlay.next = self.display.val();
            self.overlay_white.next = self.write_data.val();
        }

        self.addressed_cell.next = false;
        for i in 0..4 {
            self.selected.next = 0.into();
            if self.all_channels.val() {
                self.selected.next = !self.selected.val();
            } else if (bits::<4>(1) << self.channel.val().get_bits::<2>(5)).get_bit(i) {
                self.selected.next = bits::<32>(1) << self.channel.val().get_bits::<5>(0);
            }
            self.units[i].clock.next = self.clock.val();
            self.units[i].fetch.next = self.spindle.fetch.val();
            self.units[i].arrive.next = self.spindle.arrive.val();
            self.units[i].store.next = self.spindle.store.val();
            self.units[i].address.next = self.spindle.address.val();
            self.units[i].written.next = self.spindle.written.val();
            self.units[i].white.next = self.spindle.white.val();
            self.units[i].selected.next = self.selected.val();
            self.units[i].watched.next = self.shown_channel.val().get_bits::<5>(0);
            self.units[i].head.next = self.cell.val().get_bits::<4>(0);
            if self.spindle.arrive.val() && (bits::<4>(1) << self.shown_channel.val().get_bits::<2>(5)).get_bit(i) {
                self.monitor_word.d.next = self.units[i].watched_word.val();
            }

            self.recorded.next = 0.into();
            if self.picture.val() {
                self.recorded.next = self.units[i].cells.val();
            }
            self.addressed_cell.next = self.addressed_cell.val() || (self.recorded.val() & self.selected.val()).any();
            self.unit_video[i].clock.next = self.clock.val();
            if !self.overlay.val() {
                self.unit_video[i].d.next = self.recorded.val();
            } else if self.overlay_white.val() {
                self.unit_video[i].d.next = self.recorded.val() | (self.selected.val() & self.units[i].fitted.val());
            } else {
                self.unit_video[i].d.next = self.recorded.val() & !self.selected.val();
            }
        }
        self.digital_video.dvo_0.next = self.unit_video[0].q.val();
        self.digital_video.dvo_1.next = self.unit_video[1].q.val();
        self.digital_video.dvo_2.next = self.unit_video[2].q.val();
        self.digital_video.dvo_3.next = self.unit_video[3].q.val();

        self.monitor_sync.d.next = self.raster_sync_n.val();
        if self.monitor_follows.val() && self.control_overlay.val() {
            self.monitor_video.d.next = self.control_white.val();
        } else if self.overlay.val() && (self.all_channels.val() || self.shown_channel.val() == self.channel.val()) {
            self.monitor_video.d.next = self.overlay_white.val();
        } else {
            self.monitor_video.d.next =
                self.picture.val() && (self.monitor_word.q.val() >> self.cell.val().get_bits::<4>(0)).get_bit(0);
        }
        self.sync_n.next = self.monitor_sync.q.val();
        self.video.next = self.monitor_video.q.val();

        if self.control_overlay.val() {
            self.control_monitor_video.d.next = self.control_white.val();
        } else {
            self.control_monitor_video.d.next = self.addressed_cell.val();
        }
        self.control_video.next = self.control_monitor.val() && self.control_monitor_video.q.val();
    }
}
