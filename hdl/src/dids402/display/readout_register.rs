use crate::dids402::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// The character readout register and its code conversions (4-23.1.5, 4-23.2).
#[derive(LogicBlock, Default)]
pub struct ReadoutRegister {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub cts_end: Signal<In, bool>,
    pub ph4_cts1: Signal<In, bool>,
    /// The entry register, read at both pulses. By the second, its code has moved down a place.
    pub entry: Signal<In, Bits<8>>,
    /// The cursor-located flip-flop.
    pub cursor: Signal<In, bool>,
    /// The 3-Hz square wave, if the wire from terminal B to C is fitted.
    pub blink: Signal<In, bool>,
    /// High while the CONTROL key is down.
    pub control: Signal<In, bool>,
    /// DAX8 to DAX1 and DAY4 to DAY1: the place on the monoscope's target, valid from 4(CTS+1) to 2CTS.
    pub code: Signal<Out, Bits<7>>,
    /// High while `code` is the place mark.
    pub all_ones: Signal<Out, bool>,
    space: Const<7, { codes::SPACE }>,
    place_mark: Const<7, { codes::PLACE_MARK }>,
    cursor_symbol: Const<7, { codes::CURSOR_SYMBOL }>,
    lower_case: Const<7, 0x60>,
    register: DFF<Bits<7>>,
    cursor_a75_9: DFF<bool>,
    del_a64_8: Signal<Local, bool>,
    blank_a55_6: Signal<Local, bool>,
    reveal_a55_8: Signal<Local, bool>,
}

impl Logic for ReadoutRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register, cursor_a75_9);
        self.code.next = self.register.q.val();
        self.all_ones.next = self.register.q.val() == self.place_mark.val();
        self.del_a64_8.next = self.ph4_cts1.val() && self.entry.val().get_bits::<7>(0).all();
        self.blank_a55_6.next = self.ph4_cts1.val() && self.entry.val().get_bits::<2>(5) == 0 && !self.control.val();
        self.reveal_a55_8.next = self.ph4_cts1.val() && self.entry.val().get_bits::<2>(5) == 0 && self.control.val();
        if self.cts_end.val() {
            self.register.d.next = self.entry.val().get_bits::<7>(1);
            self.cursor_a75_9.d.next = self.cursor.val() && self.blink.val();
        } else if self.cursor_a75_9.q.val() {
            self.register.d.next = self.cursor_symbol.val();
        } else if self.del_a64_8.val() {
            self.register.d.next = self.place_mark.val();
        } else if self.blank_a55_6.val() {
            self.register.d.next = self.space.val();
        } else if self.reveal_a55_8.val() {
            self.register.d.next = self.register.q.val() | self.lower_case.val();
        }
    }
}
