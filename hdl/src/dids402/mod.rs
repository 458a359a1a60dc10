//! The Raytheon DIDS-400 Model 402-2AM13 Display Terminal, from its Technical Manual of August 1968.
//!
//! Paragraph numbers are the manual's. A name that ends like `_a32_9` is the gate or flip-flop A32.9 of the board
//! that it is on. Every signal is high when true; `docs/dids402-designators.md` gives the level on each pin.
//! `timing/phases.rs` says how the original's pulses and ripples are laid out on the one clock.

pub mod codes;
mod communications;
mod delay_line;
mod display;
mod key_map;
mod keyboard;
mod layout;
pub mod monoscope;
mod options;
mod scan_converter;
pub mod switches;
mod timing;
mod top;

pub use layout::Layout;
pub use options::Options;
pub use top::{CLOCK_HZ, Dids402Top};

use crate::parts::Synchronizer;
use communications::Communications;
use delay_line::DelayLine;
use display::DisplayLogic;
use glasstty_block::prelude::*;
use keyboard::Keyboard;
use timing::TimingBoard;

/// The terminal's backplane: everything up to the deflection and video amplifiers.
#[derive(LogicBlock, Default)]
pub struct Dids402 {
    pub clock: Signal<In, Clock>,
    /// Crystal X1: high for one clock, 2,457,600 times a second. Hold it high if `clock` runs at that rate.
    /// The terminal then works the same, but flip-flops keep to the manual's phases only with five clocks to each.
    pub oscillator: Signal<In, bool>,
    /// Added: high for a clock or more, it does the turn-on procedure of 3-2.2, which also runs at power-up.
    pub turn_on: Signal<In, bool>,
    /// Circuit BB; high is mark. It may change at any time.
    #[port(LineIn)]
    pub received_data: Signal<In, bool>,
    /// Circuit BA; high is mark.
    #[port(LineOut)]
    pub transmitted_data: Signal<Out, bool>,
    /// Circuit CB, high when on. Hold it high if there is no modem. It may change at any time.
    pub clear_to_send: Signal<In, bool>,
    /// Circuit CA, high when on.
    pub request_to_send: Signal<Out, bool>,
    /// The key that is down: 0 for none, a character's code without SHIFT, or one of [`switches`]. Hold it until
    /// `key_done`, which takes up to two frames for a character.
    pub key: Signal<In, Bits<7>>,
    /// High while the left SHIFT is down.
    pub left_shift: Signal<In, bool>,
    /// High while the right SHIFT is down.
    pub right_shift: Signal<In, bool>,
    /// High while CONTROL is down.
    pub control: Signal<In, bool>,
    /// High while CYCLE is down.
    pub cycle: Signal<In, bool>,
    /// High while a step key is pressed all the way.
    pub second_detent: Signal<In, bool>,
    /// Added: low from a key's going down until its function is over.
    pub key_done: Signal<Out, bool>,
    /// High while the keyboard is locked.
    #[port(Lamp)]
    pub wait_lamp: Signal<Out, bool>,
    /// High from a parity error until the next transmission or BREAK.
    #[port(Lamp)]
    pub error_lamp: Signal<Out, bool>,
    /// High while the alarm sounds.
    pub alarm: Signal<Out, bool>,
    pub options: Options,
    /// To the monoscope: the readout register, valid from the fall of `intercharacter` until it next rises.
    pub readout: Signal<Out, Bits<7>>,
    /// High for CTS+1, while the monoscope's beam moves to the next character.
    pub intercharacter: Signal<Out, bool>,
    /// 1.2288 MHz, to the diddle coil.
    pub minor_vertical: Signal<Out, bool>,
    /// Low during horizontal retrace, for 8 characters in 88.
    pub h_drive: Signal<Out, bool>,
    /// Low during vertical retrace, for one line in 14.
    pub v_drive: Signal<Out, bool>,
    /// To the video amplifier: high to cut it off.
    pub blanking: Signal<Out, bool>,
    /// High through the character that has the backward L.
    pub cursor_video: Signal<Out, bool>,
    /// To the video amplifier's second input: the pulses that paint the backward L, within `cursor_video`.
    pub cursor_strokes: Signal<Out, bool>,
    data_receiver: Synchronizer<true>,
    clear_receiver: Synchronizer<false>,
    a11: Keyboard,
    a12: Communications,
    a13: DisplayLogic,
    a14: TimingBoard,
    a15: DelayLine,
}

impl Logic for Dids402 {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, data_receiver, clear_receiver, a11, a12, a13, a14, a15);
        self.data_receiver.pin.next = self.received_data.val();
        self.clear_receiver.pin.next = self.clear_to_send.val();
        self.transmitted_data.next = self.a12.transmitted_data.val();
        self.request_to_send.next = self.a12.request_to_send.val();
        self.wait_lamp.next = self.a12.wait_lamp.val();
        self.error_lamp.next = self.a12.error_lamp.val();
        self.key_done.next = self.a13.key_done.val();
        self.readout.next = self.a13.readout.val();
        self.alarm.next = self.a14.alarm.val();
        self.intercharacter.next = self.a14.cts_1.val();
        self.minor_vertical.next = self.a14.minor_vertical.val();
        self.h_drive.next = self.a14.h_drive.val();
        self.v_drive.next = self.a14.v_drive.val();
        self.blanking.next = self.a14.blanking.val();
        self.cursor_video.next = self.a14.cursor_video.val();
        self.cursor_strokes.next = self.a14.cursor_strokes.val();

        self.a11.key.next = self.key.val();
        self.a11.left_shift.next = self.left_shift.val();
        self.a11.right_shift.next = self.right_shift.val();
        self.a11.control.next = self.control.val();
        self.a11.turn_on.next = self.turn_on.val();
        self.a11.locked.next = self.a12.wait_lamp.val();

        self.a12.leading.next = self.a14.leading.val();
        self.a12.trailing.next = self.a14.trailing.val();
        self.a12.phase_3.next = self.a14.phase_3.val();
        self.a12.ph3_cts.next = self.a14.ph3_cts.val();
        self.a12.ph4_cts.next = self.a14.ph4_cts.val();
        self.a12.ph1_cts.next = self.a14.ph1_cts.val();
        self.a12.ph3_cts1.next = self.a14.ph3_cts1.val();
        self.a12.ph4_cts1.next = self.a14.ph4_cts1.val();
        self.a12.ph1_cts1.next = self.a14.ph1_cts1.val();
        self.a12.fast_clock.next = self.a14.fast_clock.val();
        self.a12.shifted.next = self.a14.shifted.val();
        self.a12.frame.next = self.a14.frame.val();
        self.a12.phase_a.next = self.a14.phase_a.val();
        self.a12.phase_a_edge.next = self.a14.phase_a_edge.val();
        self.a12.stt.next = self.a14.stt.val();
        self.a12.data_bit.next = self.a14.data_bit.val();
        self.a12.par.next = self.a14.par.val();
        self.a12.stp.next = self.a14.stp.val();
        self.a12.count_zero.next = self.a14.count_zero.val();
        self.a12.a56_5.next = self.a13.a56_5.val();
        self.a12.etx_sr.next = self.a13.etx_sr.val();
        self.a12.xmit.next = self.a13.xmit.val();
        self.a12.function_complete.next = self.a13.function_complete.val();
        self.a12.busy.next = self.a13.busy.val();
        self.a12.master_reset.next = self.a11.master_reset.val();
        self.a12.received_data.next = self.data_receiver.level.val();
        self.a12.clear_to_send.next = self.clear_receiver.level.val();
        self.a12.polling.next = self.options.polling.val();
        self.a12.address.next = self.options.address.val();
        self.a12.broadcast.next = self.options.broadcast.val();
        self.a12.broadcast_address.next = self.options.broadcast_address.val();
        self.a12.enq.next = self.options.enq.val();
        self.a12.eot.next = self.options.eot.val();
        self.a12.reset_after_transmit.next = self.options.reset_after_transmit.val();
        self.a12.advance_after_receive.next = self.options.advance_after_receive.val();

        self.a13.leading.next = self.a14.leading.val();
        self.a13.bit_end.next = self.a14.bit_end.val();
        self.a13.cts_start.next = self.a14.cts_start.val();
        self.a13.cts_end.next = self.a14.cts_end.val();
        self.a13.cts.next = self.a14.cts.val();
        self.a13.ph3_cts.next = self.a14.ph3_cts.val();
        self.a13.ph4_cts.next = self.a14.ph4_cts.val();
        self.a13.ph1_cts.next = self.a14.ph1_cts.val();
        self.a13.ph2_cts.next = self.a14.ph2_cts.val();
        self.a13.ph3_cts1.next = self.a14.ph3_cts1.val();
        self.a13.ph4_cts1.next = self.a14.ph4_cts1.val();
        self.a13.lwl.next = self.a14.lwl.val();
        self.a13.eol.next = self.a14.eol.val();
        self.a13.delta.next = self.a14.delta.val();
        self.a13.frame.next = self.a14.frame.val();
        self.a13.v_drive.next = self.a14.v_drive.val();
        self.a13.three_hz.next = self.a14.three_hz.val();
        self.a13.six_hz.next = self.a14.six_hz.val();
        self.a13.twelve_hz.next = self.a14.twelve_hz.val();
        self.a13.key_code.next = self.a11.code.val();
        self.a13.master_reset.next = self.a11.master_reset.val();
        self.a13.interlk.next = self.a11.interlk.val();
        self.a13.any_key.next = self.a11.any_key.val();
        self.a13.shift.next = self.a11.shift.val();
        self.a13.step_right_key.next = self.a11.step_right.val();
        self.a13.step_left_key.next = self.a11.step_left.val();
        self.a13.step_up_key.next = self.a11.step_up.val();
        self.a13.step_down_key.next = self.a11.step_down.val();
        self.a13.adv_line_key.next = self.a11.adv_line.val();
        self.a13.cursr_reset_key.next = self.a11.cursr_reset.val();
        self.a13.erase_line_key.next = self.a11.erase_line.val();
        self.a13.erase_msg_key.next = self.a11.erase_msg.val();
        self.a13.insrt_key.next = self.a11.insrt.val();
        self.a13.del_key.next = self.a11.del.val();
        self.a13.xmit_key.next = self.a11.xmit.val();
        self.a13.crq.next = self.a12.crq.val();
        self.a13.bs.next = self.a12.bs.val();
        self.a13.cr.next = self.a12.cr.val();
        self.a13.vt.next = self.a12.vt.val();
        self.a13.ff.next = self.a12.ff.val();
        self.a13.dc1.next = self.a12.dc1.val();
        self.a13.dc3.next = self.a12.dc3.val();
        self.a13.can.next = self.a12.can.val();
        self.a13.erase_etx.next = self.a12.erase_etx.val();
        self.a13.d3_gate.next = self.a12.d3_gate.val();
        self.a13.d3_data.next = self.a12.d3_data.val();
        self.a13.mem_data.next = self.a15.data_out.val();
        self.a13.control.next = self.control.val();
        self.a13.cycle.next = self.cycle.val();
        self.a13.second_detent.next = self.second_detent.val();
        self.a13.turn_on.next = self.turn_on.val();
        self.a13.steady_cursor.next = self.options.steady_cursor.val();
        self.a13.line_reset.next = self.options.line_reset.val();
        self.a13.one_step.next = self.options.one_step.val();

        self.a14.oscillator.next = self.oscillator.val();
        self.a14.steady_cursor.next = self.options.steady_cursor.val();
        self.a14.phase_a_gate.next = self.a12.phase_a_gate.val();
        self.a14.stop_baud.next = self.a12.stop_baud.val();
        self.a14.bel.next = self.a12.bel.val();
        self.a14.bell_key.next = self.a13.bell.val();
        self.a14.cursor.next = self.a13.cursor.val();
        self.a14.all_ones.next = self.a13.all_ones.val();

        self.a15.bit_end.next = self.a14.bit_end.val();
        self.a15.data_in.next = self.a13.to_delay_line.val();
    }
}
