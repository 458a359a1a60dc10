use super::codes::{HEIGHT, SMALL_PAGE};
use crate::parts::Const;
use glasstty_block::prelude::*;

/// Where the control Teletype's next character goes (C.3). It stops at the sides, and wraps between bottom and top.
#[derive(LogicBlock, Default)]
pub(super) struct Carriage {
    pub clock: Signal<In, Clock>,
    /// Added: keeps to [`SMALL_PAGE`]. Hold it steady.
    pub small_page: Signal<In, bool>,
    /// From the function register.
    pub columns: Signal<In, Bits<7>>,
    pub span: Signal<In, Bits<7>>,
    pub row_pitch: Signal<In, Bits<5>>,
    /// Each is high for one clock, and moves by a whole character or row. `home` overrides the others.
    pub home: Signal<In, bool>,
    pub to_margin: Signal<In, bool>,
    pub up: Signal<In, bool>,
    pub down: Signal<In, bool>,
    pub left: Signal<In, bool>,
    pub right: Signal<In, bool>,
    /// A line address and a column address, valid from the clock after a move or a change of format.
    pub line: Signal<Out, Bits<9>>,
    pub column: Signal<Out, Bits<7>>,
    /// With them: there is no room to move `right`.
    pub at_end: Signal<Out, bool>,
    height: Const<9, { HEIGHT as u64 }>,
    /// The small page's whole columns of each width, and the lines of its whole rows of each pitch.
    narrow_columns: Const<7, { SMALL_PAGE.0 as u64 / 6 }>,
    wide_columns: Const<7, { SMALL_PAGE.0 as u64 / 8 }>,
    graphic_lines: Const<9, { SMALL_PAGE.1 as u64 }>,
    rows_of_12: Const<9, { SMALL_PAGE.1 as u64 / 12 * 12 }>,
    rows_of_24: Const<9, { SMALL_PAGE.1 as u64 / 24 * 24 }>,
    rows_of_10_or_20: Const<9, { SMALL_PAGE.1 as u64 / 20 * 20 }>,
    row: DFF<Bits<9>>,
    place: DFF<Bits<7>>,
    pitch: Signal<Local, Bits<9>>,
    page_lines: Signal<Local, Bits<9>>,
    page_columns: Signal<Local, Bits<7>>,
    last_row: Signal<Local, Bits<9>>,
    last_place: Signal<Local, Bits<7>>,
}

impl Logic for Carriage {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, row, place);
        self.pitch.next = bit_cast::<9, 5>(self.row_pitch.val());
        self.page_lines.next = self.height.val();
        self.page_columns.next = self.columns.val();
        if self.small_page.val() {
            if self.pitch.val() == 1 {
                self.page_lines.next = self.graphic_lines.val();
            } else if self.pitch.val() == 12 {
                self.page_lines.next = self.rows_of_12.val();
            } else if self.pitch.val() == 24 {
                self.page_lines.next = self.rows_of_24.val();
            } else {
                self.page_lines.next = self.rows_of_10_or_20.val();
            }
            self.page_columns.next = self.narrow_columns.val();
            if self.columns.val() == 64 {
                self.page_columns.next = self.wide_columns.val();
            }
        }
        self.last_row.next = self.page_lines.val() - self.pitch.val();
        self.last_place.next = self.page_columns.val() - self.span.val();

        // A change of format can leave the registers off the page, or text on an odd line (2.3 f).
        self.line.next = self.row.q.val().replace_bit(0, self.row.q.val().get_bit(0) && self.pitch.val() == 1);
        if self.row.q.val() > self.last_row.val() {
            self.line.next = self.last_row.val();
        }
        self.column.next = self.place.q.val();
        if self.place.q.val() > self.last_place.val() {
            self.column.next = self.last_place.val();
        }
        self.at_end.next = self.column.val() + self.span.val() > self.last_place.val();

        if self.home.val() {
            self.row.d.next = 0.into();
        } else if self.down.val() {
            self.row.d.next = self.line.val() + self.pitch.val();
            if self.line.val() + self.pitch.val() > self.last_row.val() {
                self.row.d.next = 0.into();
            }
        } else if self.up.val() {
            self.row.d.next = self.line.val() - self.pitch.val();
            if self.line.val() < self.pitch.val() {
                self.row.d.next = self.last_row.val();
            }
        }

        if self.home.val() || self.to_margin.val() || (self.left.val() && self.column.val() < self.span.val()) {
            self.place.d.next = 0.into();
        } else if self.left.val() {
            self.place.d.next = self.column.val() - self.span.val();
        } else if self.right.val() && self.at_end.val() {
            self.place.d.next = self.column.val();
        } else if self.right.val() {
            self.place.d.next = self.column.val() + self.span.val();
        }
    }
}
