//! Timing and discrete board A14 (4-24).

mod baud;
mod cursor_video;
mod phases;
mod raster;

use crate::parts::{Const, Divider, OneShot};
use baud::BaudClock;
use cursor_video::CursorVideo;
use glasstty_block::prelude::*;
use phases::PhaseCounter;
use raster::RasterCounters;

/// The counters, and the small circuits round them. The 12-Hz multivibrator and the alarm count lines of 1.146 ms.
///
/// `ph3_cts1` is the manual's 3(CTS+1), and so on. Every such pulse lasts as long as its phase.
#[derive(LogicBlock, Default)]
pub struct TimingBoard {
    pub clock: Signal<In, Clock>,
    /// See [`PhaseCounter`].
    pub oscillator: Signal<In, bool>,
    pub minor_vertical: Signal<Out, bool>,
    pub leading: Signal<Out, bool>,
    pub trailing: Signal<Out, bool>,
    pub phase_3: Signal<Out, bool>,
    pub cts: Signal<Out, bool>,
    pub cts_1: Signal<Out, bool>,
    pub ph3_cts: Signal<Out, bool>,
    pub ph4_cts: Signal<Out, bool>,
    pub ph1_cts: Signal<Out, bool>,
    pub ph2_cts: Signal<Out, bool>,
    pub ph3_cts1: Signal<Out, bool>,
    pub ph4_cts1: Signal<Out, bool>,
    pub ph1_cts1: Signal<Out, bool>,
    /// Edges, each high for one clock: the end of every bit; the start of CTS; its end.
    pub bit_end: Signal<Out, bool>,
    pub cts_start: Signal<Out, bool>,
    pub cts_end: Signal<Out, bool>,
    /// Seven leading edges a character, from 3(CTS+2) to 3CTS.
    pub fast_clock: Signal<Out, bool>,
    /// High for the clock after the seventh, when a buffer register first holds its whole character.
    pub shifted: Signal<Out, bool>,
    /// See [`RasterCounters`].
    pub lwl: Signal<Out, bool>,
    pub eol: Signal<Out, bool>,
    pub delta: Signal<Out, bool>,
    pub frame: Signal<Out, bool>,
    pub h_drive: Signal<Out, bool>,
    pub v_drive: Signal<Out, bool>,
    /// See [`BaudClock`].
    pub phase_a_gate: Signal<In, bool>,
    pub stop_baud: Signal<In, bool>,
    pub count_zero: Signal<Out, bool>,
    pub phase_a: Signal<Out, bool>,
    pub phase_a_edge: Signal<Out, bool>,
    pub stt: Signal<Out, bool>,
    pub data_bit: Signal<Out, bool>,
    pub par: Signal<Out, bool>,
    pub stp: Signal<Out, bool>,
    /// High for one clock, twelve and six times a second (4-18.10).
    pub twelve_hz: Signal<Out, bool>,
    pub six_hz: Signal<Out, bool>,
    /// A square wave.
    pub three_hz: Signal<Out, bool>,
    /// A pulse on either starts the alarm.
    pub bel: Signal<In, bool>,
    pub bell_key: Signal<In, bool>,
    /// High for 170 ms.
    pub alarm: Signal<Out, bool>,
    /// The cursor-located flip-flop, read at 3(CTS+1).
    pub cursor: Signal<In, bool>,
    /// The strap for the backward L.
    pub steady_cursor: Signal<In, bool>,
    /// The two outputs of [`CursorVideo`].
    pub cursor_video: Signal<Out, bool>,
    pub cursor_strokes: Signal<Out, bool>,
    /// High while the readout register holds the place mark.
    pub all_ones: Signal<In, bool>,
    /// High while the video amplifier is cut off (4-24.10.2).
    pub blanking: Signal<Out, bool>,
    twelve_hz_lines: Const<7, 73>,
    phases: PhaseCounter,
    was_cts: DFF<bool>,
    was_last_shift: DFF<bool>,
    raster: RasterCounters,
    baud: BaudClock,
    multivibrator: Divider<7>,
    cycle_counter: DFF<Bits<2>>,
    alarm_time: OneShot<8, 149>,
    bracket: CursorVideo,
    each_line: Signal<Local, bool>,
}

impl Logic for TimingBoard {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_cts, was_last_shift, cycle_counter);
        clock!(self, clock, phases, raster, baud, multivibrator, alarm_time, bracket);

        self.phases.oscillator.next = self.oscillator.val();
        self.phases.v_drive.next = self.raster.v_drive.val();
        self.minor_vertical.next = self.phases.minor_vertical.val();
        self.leading.next = self.phases.leading.val();
        self.trailing.next = self.phases.trailing.val();
        self.phase_3.next = self.phases.phase_3.val();
        self.cts.next = self.phases.cts.val();
        self.cts_1.next = self.phases.cts_1.val();
        self.ph3_cts.next = self.phases.phase_3.val() && self.cts.val();
        self.ph4_cts.next = self.phases.phase_4.val() && self.cts.val();
        self.ph1_cts.next = self.phases.phase_1.val() && self.cts.val();
        self.ph2_cts.next = self.phases.phase_2.val() && self.cts.val();
        self.ph3_cts1.next = self.phases.phase_3.val() && self.cts_1.val();
        self.ph4_cts1.next = self.phases.phase_4.val() && self.cts_1.val();
        self.ph1_cts1.next = self.phases.phase_1.val() && self.cts_1.val();
        self.bit_end.next = self.phases.phase_2.val() && self.trailing.val();
        self.cts_start.next = self.cts.val() && !self.was_cts.q.val();
        self.cts_end.next = self.cts.val() && self.bit_end.val();
        self.fast_clock.next = self.phase_3.val() && self.leading.val() && !self.cts_1.val();
        self.shifted.next = self.was_last_shift.q.val();
        self.was_cts.d.next = self.cts.val();
        self.was_last_shift.d.next = self.fast_clock.val() && self.cts.val();

        self.raster.cts.next = self.cts.val();
        self.raster.ph3_cts.next = self.ph3_cts.val();
        self.raster.cts_end.next = self.cts_end.val();
        self.lwl.next = self.raster.lwl.val();
        self.eol.next = self.raster.eol.val();
        self.delta.next = self.raster.delta.val();
        self.frame.next = self.raster.frame.val();
        self.h_drive.next = self.raster.h_drive.val();
        self.v_drive.next = self.raster.v_drive.val();

        self.baud.cts_end.next = self.cts_end.val();
        self.baud.gate.next = self.phase_a_gate.val();
        self.baud.clear.next = self.stop_baud.val();
        self.count_zero.next = self.baud.count_zero.val();
        self.phase_a_edge.next = self.baud.phase_a_edge.val();
        self.phase_a.next = self.baud.phase_a.val();
        self.stt.next = self.baud.stt.val();
        self.data_bit.next = self.baud.data_bit.val();
        self.par.next = self.baud.par.val();
        self.stp.next = self.baud.stp.val();

        self.each_line.next = self.eol.val() && self.leading.val();
        self.multivibrator.enable.next = self.each_line.val();
        self.multivibrator.modulus.next = self.twelve_hz_lines.val();
        self.twelve_hz.next = self.multivibrator.tick.val();
        self.six_hz.next = self.twelve_hz.val() && self.cycle_counter.q.val().get_bit(0);
        self.three_hz.next = self.cycle_counter.q.val().get_bit(1);
        if self.twelve_hz.val() {
            self.cycle_counter.d.next = self.cycle_counter.q.val() + 1;
        }

        self.alarm_time.tick.next = self.each_line.val();
        self.alarm_time.trigger.next = self.bel.val() || self.bell_key.val();
        self.alarm.next = self.alarm_time.active.val();

        self.bracket.ph3_cts1.next = self.ph3_cts1.val();
        self.bracket.cts.next = self.cts.val();
        self.bracket.cts_1.next = self.cts_1.val();
        self.bracket.phase_12.next = self.phases.phase_12.val();
        self.bracket.unblanking.next = self.trailing.val() && !self.minor_vertical.val();
        self.bracket.cursor.next = self.cursor.val();
        self.bracket.steady_cursor.next = self.steady_cursor.val();
        self.cursor_video.next = self.bracket.window.val();
        self.cursor_strokes.next = self.bracket.strokes_a28_6.val();

        self.blanking.next = self.cts_1.val()
            || !self.h_drive.val()
            || !self.v_drive.val()
            || (self.all_ones.val() && self.phases.cts_4_5.val());
    }
}
