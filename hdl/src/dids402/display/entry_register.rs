use crate::dids402::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// The character entry register, its keyboard strobe gates and its decodes (4-23.1).
///
/// Bits enter at A56.5, bit 7, and leave at A62.9, bit 0. During CTS it holds a code above its cursor bit.
#[derive(LogicBlock, Default)]
pub struct EntryRegister {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](crate::dids402::TimingBoard) gives them.
    pub phase_2: Signal<In, bool>,
    pub ph3_cts: Signal<In, bool>,
    pub ph4_cts: Signal<In, bool>,
    pub ph1_cts: Signal<In, bool>,
    pub ph4_cts1: Signal<In, bool>,
    /// High to drop a key that is still waiting for the cursor.
    pub forget_key: Signal<In, bool>,
    /// From the output display logic, taken at `phase_2`.
    pub data_in: Signal<In, bool>,
    /// PB3 with INTERLK: high for one clock.
    pub key_struck: Signal<In, bool>,
    /// Read when the cursor is next located.
    pub key_code: Signal<In, Bits<7>>,
    pub control: Signal<In, bool>,
    /// Changes at `phase_2`, and in the CTS in which a key is written.
    pub contents: Signal<Out, Bits<8>>,
    /// A77.8: high from 3CTS to 4(CTS+1) for the character that has the cursor.
    pub cursor: Signal<Out, bool>,
    /// A58.8: high at 1CTS for every ETX that passes.
    pub etx_sr: Signal<Out, bool>,
    /// High at 1CTS when the operator has just entered NEW LINE, BEL or END.
    pub new_line_a49_8: Signal<Out, bool>,
    pub bell_a48_8: Signal<Out, bool>,
    pub end_a17_11: Signal<Out, bool>,
    lf: Const<7, { codes::LF }>,
    bel: Const<7, { codes::BEL }>,
    etx: Const<7, { codes::ETX }>,
    register: DFF<Bits<8>>,
    cursor_located_a77_8: DFF<bool>,
    interlk_a33_6: DFF<bool>,
    code: Signal<Local, Bits<7>>,
    clear_a57_6: Signal<Local, bool>,
    write_a53_12: Signal<Local, bool>,
    written: Signal<Local, bool>,
}

impl Logic for EntryRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register, cursor_located_a77_8, interlk_a33_6);
        self.contents.next = self.register.q.val();
        self.code.next = self.register.q.val().get_bits::<7>(1);
        self.cursor.next = self.cursor_located_a77_8.q.val();
        self.clear_a57_6.next = self.ph3_cts.val() && self.interlk_a33_6.q.val() && self.register.q.val().get_bit(0);
        self.write_a53_12.next = self.ph4_cts.val() && self.interlk_a33_6.q.val() && self.cursor.val();
        self.written.next = self.ph1_cts.val() && self.interlk_a33_6.q.val() && self.cursor.val();
        self.etx_sr.next = self.ph1_cts.val() && self.code.val() == self.etx.val();
        self.new_line_a49_8.next = self.written.val() && self.code.val() == self.lf.val();
        self.bell_a48_8.next = self.written.val() && self.code.val() == self.bel.val();
        self.end_a17_11.next = self.written.val() && self.etx_sr.val() && !self.control.val();

        if self.phase_2.val() {
            self.register.d.next = (self.register.q.val() >> 1).replace_bit(7, self.data_in.val());
        } else if self.clear_a57_6.val() {
            self.register.d.next = 1.into();
        } else if self.write_a53_12.val() {
            self.register.d.next = (bit_cast::<8, 7>(self.key_code.val()) << 1) | 1;
        }

        if self.ph3_cts.val() {
            self.cursor_located_a77_8.d.next = self.register.q.val().get_bit(0);
        } else if self.ph4_cts1.val() {
            self.cursor_located_a77_8.d.next = false;
        }

        if self.written.val() || self.forget_key.val() {
            self.interlk_a33_6.d.next = false;
        } else if self.key_struck.val() {
            self.interlk_a33_6.d.next = true;
        }
    }
}
