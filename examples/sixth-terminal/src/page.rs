//! The page memory and the cursor.

use glasstty::parts::{Const, Ram};
use glasstty::prelude::*;

/// Holds 16 rows of 64 characters, and acts on each character that arrives.
#[derive(LogicBlock, Default)]
pub struct Page {
    pub clock: Signal<In, Clock>,
    /// Read while `strobe` is high, which is for one clock.
    pub character: Signal<In, Bits<7>>,
    pub strobe: Signal<In, bool>,
    /// Clears the page as a form feed does, in 1,024 clocks.
    pub erase: Signal<In, bool>,
    /// A place on the screen. `code` has its character on the next clock.
    pub beam_row: Signal<In, Bits<4>>,
    pub beam_column: Signal<In, Bits<6>>,
    pub code: Signal<Out, Bits<7>>,
    /// The column is 64 when the row is full, and further characters are lost.
    pub cursor_row: Signal<Out, Bits<4>>,
    pub cursor_column: Signal<Out, Bits<7>>,
    /// High with the `strobe` of a BEL.
    pub ring: Signal<Out, bool>,
    bel: Const<7, 0x07>,
    bs: Const<7, 0x08>,
    lf: Const<7, 0x0A>,
    ff: Const<7, 0x0C>,
    cr: Const<7, 0x0D>,
    memory: Ram<7, 10>,
    /// The memory's row that is at the top of the screen. Scrolling moves this, and no text.
    first: DFF<Bits<4>>,
    row: DFF<Bits<4>>,
    column: DFF<Bits<7>>,
    /// The next address to be blanked, and how many are left.
    wipe: DFF<Bits<10>>,
    to_wipe: DFF<Bits<11>>,
}

impl Logic for Page {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first, row, column, wipe, to_wipe);
        clock!(self, clock, memory);
        self.cursor_row.next = self.row.q.val();
        self.cursor_column.next = self.column.q.val();
        self.ring.next = self.strobe.val() && self.character.val() == self.bel.val();

        self.memory.read_enable.next = true;
        self.memory.read_address.next = (bit_cast::<10, 4>(self.first.q.val() + self.beam_row.val()) << 6)
            | bit_cast::<10, 6>(self.beam_column.val());
        self.code.next = self.memory.read_data.val();

        self.memory.write_enable.next = false;
        self.memory.write_address.next =
            (bit_cast::<10, 4>(self.first.q.val() + self.row.q.val()) << 6) | bit_cast::<10, 7>(self.column.q.val());
        self.memory.write_data.next = self.character.val();
        if self.to_wipe.q.val().any() {
            self.memory.write_enable.next = true;
            self.memory.write_address.next = self.wipe.q.val();
            self.memory.write_data.next = 0.into();
            self.wipe.d.next = self.wipe.q.val() + 1;
            self.to_wipe.d.next = self.to_wipe.q.val() - 1;
        } else if self.strobe.val() {
            if self.character.val() >= 0x20 && !self.character.val().all() && self.column.q.val() < 64 {
                self.memory.write_enable.next = true;
                self.column.d.next = self.column.q.val() + 1;
            } else if self.character.val() == self.cr.val() {
                self.column.d.next = 0.into();
            } else if self.character.val() == self.bs.val() && self.column.q.val().any() {
                self.column.d.next = self.column.q.val() - 1;
            } else if self.character.val() == self.lf.val() && self.row.q.val() < 15 {
                self.row.d.next = self.row.q.val() + 1;
            } else if self.character.val() == self.lf.val() {
                // The top row is blanked, and comes round as the bottom one.
                self.first.d.next = self.first.q.val() + 1;
                self.wipe.d.next = bit_cast::<10, 4>(self.first.q.val()) << 6;
                self.to_wipe.d.next = 64.into();
            }
        }
        if self.erase.val() || (self.strobe.val() && self.character.val() == self.ff.val()) {
            self.row.d.next = 0.into();
            self.column.d.next = 0.into();
            self.to_wipe.d.next = 1024.into();
        }
    }
}
