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
    pub bit_end: Signal<In, bool>,
    pub cts: Signal<In, bool>,
    pub ph3_cts: Signal<In, bool>,
    pub ph4_cts: Signal<In, bool>,
    pub ph1_cts: Signal<In, bool>,
    pub ph4_cts1: Signal<In, bool>,
    /// High at the 3(CTS+1) that ends a function.
    pub function_complete: Signal<In, bool>,
    /// High while a step right is under way.
    pub stepping_right: Signal<In, bool>,
    /// High to drop a key that is still waiting for the cursor.
    pub forget_key: Signal<In, bool>,
    /// From the output display logic, taken at `bit_end`.
    pub data_in: Signal<In, bool>,
    /// The leading edge of PB3, with INTERLK: high for one clock.
    pub key_struck: Signal<In, bool>,
    /// Read when the cursor is next located.
    pub key_code: Signal<In, Bits<7>>,
    pub control: Signal<In, bool>,
    /// Changes at `bit_end`, and in the CTS in which a key is written.
    pub contents: Signal<Out, Bits<8>>,
    /// A77.8: high from 3CTS to 4(CTS+1) for the character that has the cursor.
    pub cursor: Signal<Out, bool>,
    /// High at 3CTS for every ETX that passes, unless a key is about to replace it.
    pub etx_sr: Signal<Out, bool>,
    /// High at 1CTS when the operator has just entered NEW LINE or BEL.
    pub new_line_a49_8: Signal<Out, bool>,
    pub bell_a48_8: Signal<Out, bool>,
    /// High while the key is END, which leaves the cursor on its ETX.
    pub end_key: Signal<Out, bool>,
    /// High at 3CTS when that ETX next comes round: it was written a phase too late for the 3CTS of its first turn.
    pub end_a17_11: Signal<Out, bool>,
    /// High from `key_struck` until its step right is done, or until `end_a17_11`.
    pub busy: Signal<Out, bool>,
    lf: Const<7, { codes::LF }>,
    bel: Const<7, { codes::BEL }>,
    etx: Const<7, { codes::ETX }>,
    register: DFF<Bits<8>>,
    cursor_located_a77_8: DFF<bool>,
    interlk_a33_6: DFF<bool>,
    end_written: DFF<bool>,
    code: Signal<Local, Bits<7>>,
    has_cursor: Signal<Local, bool>,
    etx_a58_8: Signal<Local, bool>,
    keyed: Signal<Local, bool>,
    clear_a57_6: Signal<Local, bool>,
    write_a53_12: Signal<Local, bool>,
    written: Signal<Local, bool>,
}

impl Logic for EntryRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register, cursor_located_a77_8, interlk_a33_6, end_written);
        self.contents.next = self.register.q.val();
        self.code.next = self.register.q.val().get_bits::<7>(1);
        self.cursor.next = self.cursor_located_a77_8.q.val();
        self.has_cursor.next = self.register.q.val().get_bit(0);
        self.busy.next = self.interlk_a33_6.q.val() || self.end_written.q.val();
        self.keyed.next = self.interlk_a33_6.q.val() && self.cursor.val();
        self.clear_a57_6.next = self.ph3_cts.val() && self.keyed.val();
        self.write_a53_12.next = self.ph4_cts.val() && self.keyed.val();
        self.written.next = self.ph1_cts.val() && self.keyed.val();
        self.etx_a58_8.next = self.cts.val() && self.code.val() == self.etx.val();
        self.etx_sr.next =
            self.ph3_cts.val() && self.etx_a58_8.val() && !(self.interlk_a33_6.q.val() && self.has_cursor.val());
        self.new_line_a49_8.next = self.written.val() && self.code.val() == self.lf.val();
        self.bell_a48_8.next = self.written.val() && self.code.val() == self.bel.val();
        self.end_key.next = self.key_code.val() == self.etx.val() && !self.control.val();
        self.end_a17_11.next = self.etx_sr.val() && self.has_cursor.val() && self.end_written.q.val();

        if self.bit_end.val() {
            self.register.d.next = (self.register.q.val() >> 1).replace_bit(7, self.data_in.val());
        } else if self.clear_a57_6.val() {
            self.register.d.next = 1.into();
        } else if self.write_a53_12.val() {
            self.register.d.next = (bit_cast::<8, 7>(self.key_code.val()) << 1) | 1;
        }

        if self.ph3_cts.val() {
            self.cursor_located_a77_8.d.next = self.has_cursor.val();
        } else if self.ph4_cts1.val() {
            self.cursor_located_a77_8.d.next = false;
        }

        if self.function_complete.val() || self.forget_key.val() {
            self.interlk_a33_6.d.next = false;
        } else if self.key_struck.val() {
            self.interlk_a33_6.d.next = true;
        } else if self.written.val() && !self.stepping_right.val() {
            self.interlk_a33_6.d.next = false;
            self.end_written.d.next = self.etx_a58_8.val();
        }
        if (self.ph4_cts.val() && self.cursor.val()) || self.forget_key.val() {
            self.end_written.d.next = false;
        }
    }
}
