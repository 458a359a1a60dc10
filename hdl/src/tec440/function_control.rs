//! Board 5 (Section III, "Function Control", figure 12).

use super::speed_control::SpeedControl;
use crate::parts::{Const, UartReceiver};
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Strobe {
    Idle,
    /// The data register has a character to act on.
    Decode,
    /// Line feed: run to the dead area, stop there, then pass it and the top row.
    Seek,
    Stop,
    Advance,
}

/// Power-up finds the page memory at address zero, and so starts the sweep at once.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Erase {
    Sweep,
    Done,
    Wait,
}

/// The receiver, the function decoder, the strobe and line feed circuits, and the clear at power-up.
#[derive(LogicBlock, Default)]
pub struct FunctionControl {
    pub clock: Signal<In, Clock>,
    /// The inputs of [`SpeedControl`].
    pub receive_speed: Signal<In, Bits<4>>,
    pub transmit_speed: Signal<In, Bits<4>>,
    pub teletype: Signal<In, bool>,
    pub local: Signal<In, bool>,
    /// Serial data from the TTY Interface; high is mark.
    pub received_data: Signal<In, bool>,
    /// High for a clock or more to erase the page and return the cursor.
    pub clear_screen: Signal<In, bool>,
    /// As `clear_screen`, and abandons the character being received.
    pub reset: Signal<In, bool>,
    /// From the Timing Generator.
    pub scan_end: Signal<In, bool>,
    /// From Page Control.
    pub page_clock: Signal<In, bool>,
    pub page_row: Signal<In, Bits<5>>,
    pub row_start: Signal<In, bool>,
    pub dead_area: Signal<In, bool>,
    pub page_end: Signal<In, bool>,
    pub cursor_compare: Signal<In, bool>,
    pub over_range: Signal<In, bool>,
    /// The outputs of [`SpeedControl`].
    pub transmit_clock: Signal<Out, bool>,
    pub split: Signal<Out, bool>,
    /// The six stored bits of the last character; valid at `load`.
    pub data: Signal<Out, Bits<6>>,
    /// The data strobe: high with the `page_clock` that passes the cursor's address.
    pub load: Signal<Out, bool>,
    /// Function strobes, each high for one clock.
    pub backspace: Signal<Out, bool>,
    pub bell: Signal<Out, bool>,
    /// High for one clock on a carriage return, and throughout `erase`.
    pub cursor_home: Signal<Out, bool>,
    /// High while a line feed has charge of the page clock, and while it holds the memory still.
    pub line_feed: Signal<Out, bool>,
    pub line_feed_stop: Signal<Out, bool>,
    /// High for the last clock of a line feed.
    pub decrement_row: Signal<Out, bool>,
    /// High until the page memory has made a whole turn since `clear_screen`, `reset` or power-up.
    pub erase: Signal<Out, bool>,
    /// High from the end of the clear at power-up or `reset`. `clear_screen` leaves it high, or a modem would hang up.
    pub ready: Signal<Out, bool>,
    bel: Const<7, 0x07>,
    bs: Const<7, 0x08>,
    lf: Const<7, 0x0A>,
    cr: Const<7, 0x0D>,
    speed_control: SpeedControl,
    receiver: UartReceiver,
    /// The receiver has a character that the data register has not taken.
    data_ready: DFF<bool>,
    data_register: DFF<Bits<7>>,
    strobe: DFF<Strobe>,
    eraser: DFF<Erase>,
    cleared: DFF<bool>,
    decoding: Signal<Local, bool>,
    displayable: Signal<Local, bool>,
}

impl Logic for FunctionControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, data_ready, data_register, strobe, eraser, cleared);
        clock!(self, clock, speed_control, receiver);
        self.speed_control.receive_speed.next = self.receive_speed.val();
        self.speed_control.transmit_speed.next = self.transmit_speed.val();
        self.speed_control.teletype.next = self.teletype.val();
        self.speed_control.local.next = self.local.val();
        self.transmit_clock.next = self.speed_control.transmit_clock.val();
        self.split.next = self.speed_control.split.val();

        self.receiver.tick.next = self.speed_control.receive_clock.val();
        self.receiver.line.next = self.received_data.val();
        self.receiver.clear.next = self.reset.val();

        self.erase.next = self.eraser.q.val() != Erase::Done;
        self.cleared.d.next = !self.reset.val() && (self.cleared.q.val() || !self.erase.val());
        self.ready.next = self.cleared.q.val();
        self.decoding.next = self.strobe.q.val() == Strobe::Decode;
        // Columns 2 to 5 of the code chart.
        self.displayable.next = self.data_register.q.val().get_bit(6) != self.data_register.q.val().get_bit(5);
        self.data.next = self.data_register.q.val().get_bits::<6>(0);
        self.load.next = self.decoding.val()
            && self.displayable.val()
            && !self.over_range.val()
            && self.cursor_compare.val()
            && self.page_clock.val();
        self.backspace.next = self.decoding.val() && self.data_register.q.val() == self.bs.val();
        self.bell.next = self.decoding.val() && self.data_register.q.val() == self.bel.val();
        self.cursor_home.next =
            self.erase.val() || (self.decoding.val() && self.data_register.q.val() == self.cr.val());
        self.line_feed.next = self.strobe.q.val() != Strobe::Idle && !self.decoding.val();
        self.line_feed_stop.next = self.strobe.q.val() == Strobe::Stop;
        self.decrement_row.next = self.strobe.q.val() == Strobe::Advance && self.page_row.val() == 1;

        match self.strobe.q.val() {
            Strobe::Idle => {
                if self.data_ready.q.val() {
                    self.data_ready.d.next = false;
                    // The parity bit is not checked.
                    self.data_register.d.next = self.receiver.data.val().get_bits::<7>(0);
                    self.strobe.d.next = Strobe::Decode;
                }
            }
            Strobe::Decode => {
                if self.data_register.q.val() == self.lf.val() {
                    self.strobe.d.next = Strobe::Seek;
                } else if !self.displayable.val() || self.over_range.val() || self.load.val() {
                    self.strobe.d.next = Strobe::Idle;
                }
            }
            Strobe::Seek => {
                if self.dead_area.val() && self.row_start.val() {
                    self.strobe.d.next = Strobe::Stop;
                }
            }
            Strobe::Stop => {
                if self.scan_end.val() {
                    self.strobe.d.next = Strobe::Advance;
                }
            }
            // Passing the dead area first makes sure that the new bottom line is spaces.
            Strobe::Advance => {
                if self.decrement_row.val() {
                    self.strobe.d.next = Strobe::Idle;
                }
            }
        }
        if self.receiver.strobe.val() {
            self.data_ready.d.next = true;
        }

        if self.clear_screen.val() || self.reset.val() {
            self.eraser.d.next = Erase::Wait;
        } else if self.page_end.val() {
            if self.eraser.q.val() == Erase::Wait {
                self.eraser.d.next = Erase::Sweep;
            } else {
                self.eraser.d.next = Erase::Done;
            }
        }
    }
}
