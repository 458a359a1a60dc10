//! Board 5's clocks (Section III, "Function Control"; Section V, switches S1 to S3).

use crate::parts::{Const, Divider};
use glasstty_block::prelude::*;

/// The speeds, in order of switch position. Position 0 is the last.
pub const SPEEDS: [u32; 10] = [9600, 110, 150, 300, 600, 1200, 1800, 2400, 4800, 7200];

/// One speed switch.
#[derive(LogicBlock, Default)]
struct SpeedSwitch {
    /// As in [`SPEEDS`].
    position: Signal<In, Bits<4>>,
    /// 460.8 kHz over sixteen times the speed.
    modulus: Signal<Out, Bits<9>>,
    /// Equal for speeds that the comparison circuit cannot tell apart. Zero is 110 baud.
    group: Signal<Out, Bits<3>>,
}

impl Logic for SpeedSwitch {
    #[hdl_gen]
    fn update(&mut self) {
        match self.position.val().index() {
            1 => self.modulus.next = 262.into(),
            2 => self.modulus.next = 192.into(),
            3 => self.modulus.next = 96.into(),
            4 => self.modulus.next = 48.into(),
            5 => self.modulus.next = 24.into(),
            6 => self.modulus.next = 16.into(),
            7 => self.modulus.next = 12.into(),
            8 => self.modulus.next = 6.into(),
            9 => self.modulus.next = 4.into(),
            _ => self.modulus.next = 3.into(),
        }
        match self.position.val().index() {
            1 => self.group.next = 0.into(),
            2 => self.group.next = 1.into(),
            3 => self.group.next = 2.into(),
            4 => self.group.next = 3.into(),
            5 => self.group.next = 4.into(),
            6 => self.group.next = 4.into(),
            7 => self.group.next = 5.into(),
            _ => self.group.next = 6.into(),
        }
    }
}

/// The receiver's and the transmitter's clocks, and the circuit that compares their speeds.
#[derive(LogicBlock, Default)]
pub struct SpeedControl {
    pub clock: Signal<In, Clock>,
    /// S2 and S3, as in [`SPEEDS`].
    pub receive_speed: Signal<In, Bits<4>>,
    pub transmit_speed: Signal<In, Bits<4>>,
    /// S1 down: 110 baud both ways.
    pub teletype: Signal<In, bool>,
    /// High in local mode.
    pub local: Signal<In, bool>,
    /// High for one clock, sixteen times a bit.
    pub receive_clock: Signal<Out, bool>,
    pub transmit_clock: Signal<Out, bool>,
    /// High if the comparison circuit sees two speeds.
    pub split: Signal<Out, bool>,
    position_110: Const<4, 1>,
    /// 11.9808 MHz to 460.8 kHz, which is 48 times 9600.
    prescale: Const<5, 26>,
    prescaler: Divider<5>,
    receive_switch: SpeedSwitch,
    transmit_switch: SpeedSwitch,
    receive_divider: Divider<9>,
    transmit_divider: Divider<9>,
}

impl Logic for SpeedControl {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, prescaler, receive_divider, transmit_divider);
        if self.teletype.val() {
            self.receive_switch.position.next = self.position_110.val();
            self.transmit_switch.position.next = self.position_110.val();
        } else {
            self.receive_switch.position.next = self.receive_speed.val();
            self.transmit_switch.position.next = self.transmit_speed.val();
        }
        self.split.next = self.receive_switch.group.val() != self.transmit_switch.group.val();

        self.prescaler.enable.next = true;
        self.prescaler.modulus.next = self.prescale.val();
        self.receive_divider.enable.next = self.prescaler.tick.val();
        self.receive_divider.modulus.next = self.receive_switch.modulus.val();
        self.transmit_divider.enable.next = self.prescaler.tick.val();
        self.transmit_divider.modulus.next = self.transmit_switch.modulus.val();
        self.receive_clock.next = self.receive_divider.tick.val();
        // Local mode locks the clocks together, except in the combinations that the manual says show garbage.
        if self.local.val()
            && self.split.val()
            && self.receive_switch.group.val() != 0
            && self.transmit_switch.group.val() != 0
        {
            self.transmit_clock.next = self.receive_divider.tick.val();
        } else {
            self.transmit_clock.next = self.transmit_divider.tick.val();
        }
    }
}
