use crate::parts::{Const, Flop};
use glasstty_block::prelude::*;

/// The column-address logic (section 10): counts columns along each scan, three cells ahead of the heads.
#[derive(LogicBlock, Default)]
pub(super) struct ColumnAddress {
    pub clock: Signal<In, Clock>,
    /// Returns to column 0.
    pub reset: Signal<In, bool>,
    /// From `Timing`.
    pub cell: Signal<In, Bits<10>>,
    /// From the function register; read as each scan begins.
    pub column_width: Signal<In, Bits<5>>,
    pub columns: Signal<In, Bits<7>>,
    pub span: Signal<In, Bits<7>>,
    /// Takes `address` as the column address.
    pub load: Signal<In, bool>,
    pub address: Signal<In, Bits<7>>,
    /// Moves the addressed column a character to the right.
    pub advance: Signal<In, bool>,
    /// Undoes every `advance` since `load`.
    pub restore: Signal<In, bool>,
    /// Each is high for one clock, with a column address or text for the disc, or for the row buffer alone.
    pub for_disc: Signal<In, bool>,
    pub for_buffer: Signal<In, bool>,
    /// The column at which the row buffer's text starts.
    pub buffer_column: Signal<In, Bits<7>>,
    /// From the control logic.
    pub writing_directly: Signal<In, bool>,
    /// The column that is about to reach the heads.
    pub column: Signal<Out, Bits<7>>,
    /// High for one clock as each column begins, and once more after the last.
    pub column_start: Signal<Out, bool>,
    /// High if a character at `column` lies wholly in the picture, and `column` was counted in the present format.
    pub writable: Signal<Out, bool>,
    /// High if `column` is the addressed one.
    pub addressed: Signal<Out, bool>,
    /// High if a character at the addressed column would pass the end of the line.
    pub out_of_range: Signal<Out, bool>,
    /// CCK (4.3.3): high for the first three cells of each column, 305 ns.
    pub cck: Signal<Out, bool>,
    /// ACN (4.3.4): low throughout the addressed column. After a transfer `for_buffer`, that is `buffer_column`.
    pub acn_n: Signal<Out, bool>,
    /// Cell -4: the row buffer and the character generator take three clocks between them.
    restart_cell: Const<10, 1020>,
    /// Half of a column of eight would pass the 400 ns of 4.3.3.
    cck_cells: Const<3, 3>,
    register: DFF<Bits<7>>,
    target: DFF<Bits<7>>,
    counting: DFF<bool>,
    counter: DFF<Bits<7>>,
    phase: DFF<Bits<3>>,
    scan_width: DFF<Bits<5>>,
    scan_columns: DFF<Bits<7>>,
    character_clock: DFF<bool>,
    acn: Flop<true>,
    buffer_addressed: DFF<bool>,
    acn_column: Signal<Local, Bits<7>>,
    inside: Signal<Local, bool>,
    last_place: Signal<Local, Bits<7>>,
}

impl Logic for ColumnAddress {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register, target, counting, counter, phase, scan_width, scan_columns);
        dff_setup!(self, clock, character_clock, acn, buffer_addressed);
        self.column.next = self.counter.q.val();
        self.column_start.next = self.counting.q.val() && self.phase.q.val() == 0;
        self.inside.next = self.counter.q.val() != self.scan_columns.q.val();
        self.last_place.next = self.columns.val() - self.span.val();
        self.writable.next =
            self.counter.q.val() <= self.last_place.val() && self.scan_width.q.val() == self.column_width.val();
        self.addressed.next = self.counter.q.val() == self.target.q.val();
        self.out_of_range.next = self.target.q.val() > self.last_place.val();
        self.character_clock.d.next = self.inside.val() && self.phase.q.val() < self.cck_cells.val();
        self.cck.next = self.character_clock.q.val();

        if self.for_disc.val() || self.for_buffer.val() {
            self.buffer_addressed.d.next = self.for_buffer.val();
        }
        self.acn_column.next = self.target.q.val();
        if self.buffer_addressed.q.val() && !self.writing_directly.val() {
            self.acn_column.next = self.buffer_column.val();
        }
        // Direct graphics move the address on as a column begins, and the pulse must last that column out.
        if self.column_start.val() {
            self.acn.d.next = !(self.inside.val() && self.counter.q.val() == self.acn_column.val());
        }
        self.acn_n.next = self.acn.q.val();

        if self.cell.val() == self.restart_cell.val() {
            self.counting.d.next = true;
            self.counter.d.next = 0.into();
            self.phase.d.next = 0.into();
            self.scan_width.d.next = self.column_width.val();
            self.scan_columns.d.next = self.columns.val();
        } else if self.counting.q.val() {
            self.counting.d.next = self.inside.val();
            self.phase.d.next = self.phase.q.val() + 1;
            if bit_cast::<5, 3>(self.phase.q.val()) + 1 == self.scan_width.q.val() {
                self.phase.d.next = 0.into();
                self.counter.d.next = self.counter.q.val() + 1;
            }
        }

        if self.reset.val() {
            self.register.d.next = 0.into();
            self.target.d.next = 0.into();
        } else if self.load.val() {
            self.register.d.next = self.address.val();
            self.target.d.next = self.address.val();
        } else if self.restore.val() {
            self.target.d.next = self.register.q.val();
        } else if self.advance.val() && !self.out_of_range.val() {
            self.target.d.next = self.target.q.val() + self.span.val();
        }
    }
}
