use super::raster::*;
use crate::parts::{Const, Rs170Sync};
use glasstty_block::prelude::*;

/// Display Control's master timing and sync generator (2.1, 4.2, 4.3).
#[derive(LogicBlock, Default)]
pub(super) struct Timing {
    pub clock: Signal<In, Clock>,
    /// Read at the end of each field.
    pub graphic_mode: Signal<In, bool>,
    pub sync_n: Signal<Out, bool>,
    /// The mode of the field being drawn.
    pub graphic: Signal<Out, bool>,
    /// Clocks since the first word of the line was due; its low three bits are the place in a cell.
    pub across: Signal<Out, Bits<9>>,
    /// The row of characters or of spots, and the scan within it. Valid during `picture_line`.
    pub row: Signal<Out, Bits<6>>,
    pub scan: Signal<Out, Bits<4>>,
    /// High throughout each line that carries the picture.
    pub picture_line: Signal<Out, bool>,
    /// High for the eight clocks in which each cell is fetched.
    pub fetching: Signal<Out, bool>,
    /// That cell, as the cursor's counters would address it.
    pub x: Signal<Out, Bits<6>>,
    pub y: Signal<Out, Bits<5>>,
    /// High while a memory cycle can start and be over before the beam is back on the screen.
    pub retrace: Signal<Out, bool>,
    /// High for 32 fields in 64 (1.1).
    pub blink_off: Signal<Out, bool>,
    /// High for the last clock of each field.
    pub field_end: Signal<Out, bool>,
    /// As on `Rs170Sync`, for the camera's signals.
    pub dot: Signal<Out, Bits<9>>,
    pub line: Signal<Out, Bits<9>>,
    pub lower_field: Signal<Out, bool>,
    text_fetch: Const<9, TEXT_FETCH>,
    text_width: Const<9, { COLUMNS * CELL_WIDTH }>,
    above_text: Const<9, { TEXT_TOP - 1 }>,
    last_text_scan: Const<4, { CELL_HEIGHT - 1 }>,
    last_text_row: Const<6, { ROWS - 1 }>,
    graphic_fetch: Const<9, GRAPHIC_FETCH>,
    graphic_width: Const<9, { SPOTS_ACROSS * SPOT_WIDTH }>,
    above_graphic: Const<9, { GRAPHIC_TOP - 1 }>,
    last_graphic_scan: Const<4, { SPOT_HEIGHT - 1 }>,
    last_graphic_row: Const<6, { SPOTS_DOWN - 1 }>,
    first_retrace_cycle: Const<9, FIRST_RETRACE_CYCLE>,
    last_retrace_cycle: Const<9, LAST_RETRACE_CYCLE>,
    field_retrace_lines: Const<9, FIELD_RETRACE_LINES>,
    line_above: Signal<Local, bool>,
    last_scan: Signal<Local, bool>,
    last_row: Signal<Local, bool>,
    sync: Rs170Sync<LINE_CLOCKS>,
    graphic_field: DFF<bool>,
    in_picture: DFF<bool>,
    scans: DFF<Bits<4>>,
    rows: DFF<Bits<6>>,
    fields: DFF<Bits<6>>,
}

impl Logic for Timing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, graphic_field, in_picture, scans, rows, fields);
        clock!(self, clock, sync);
        self.sync.interlace.next = true;
        self.sync_n.next = self.sync.sync_n.val();
        self.field_end.next = self.sync.field_end.val();
        self.graphic.next = self.graphic_field.q.val();
        self.picture_line.next = self.in_picture.q.val();
        self.row.next = self.rows.q.val();
        self.scan.next = self.scans.q.val();
        self.blink_off.next = self.fields.q.val().get_bit(5);
        self.dot.next = self.sync.dot.val().get_bits::<9>(0);
        self.line.next = self.sync.line.val();
        self.lower_field.next = self.sync.lower_field.val();
        self.retrace.next = self.dot.val() >= self.first_retrace_cycle.val()
            || self.dot.val() <= self.last_retrace_cycle.val()
            || self.sync.line.val() < self.field_retrace_lines.val();

        if self.graphic.val() {
            self.across.next = self.dot.val() - self.graphic_fetch.val();
            self.fetching.next = self.picture_line.val() && self.across.val() < self.graphic_width.val();
            // A line of the cursor's is two rows of spots.
            self.x.next = self.across.val().get_bits::<6>(3).replace_bit(5, self.row.val().get_bit(0));
            self.y.next = self.row.val().get_bits::<5>(1);
            self.line_above.next = self.sync.line.val() == self.above_graphic.val();
            self.last_scan.next = self.scan.val() == self.last_graphic_scan.val();
            self.last_row.next = self.row.val() == self.last_graphic_row.val();
        } else {
            self.across.next = self.dot.val() - self.text_fetch.val();
            self.fetching.next = self.picture_line.val() && self.across.val() < self.text_width.val();
            self.x.next = self.across.val().get_bits::<6>(3);
            self.y.next = self.row.val().get_bits::<5>(0);
            self.line_above.next = self.sync.line.val() == self.above_text.val();
            self.last_scan.next = self.scan.val() == self.last_text_scan.val();
            self.last_row.next = self.row.val() == self.last_text_row.val();
        }

        if self.sync.line_end.val() {
            if self.line_above.val() {
                self.in_picture.d.next = true;
                self.rows.d.next = 0.into();
            } else if self.picture_line.val() {
                self.scans.d.next = self.scan.val() + 1;
                if self.last_scan.val() {
                    self.scans.d.next = 0.into();
                    self.rows.d.next = self.row.val() + 1;
                    self.in_picture.d.next = !self.last_row.val();
                }
            }
            if self.field_end.val() {
                self.fields.d.next = self.fields.q.val() + 1;
                self.graphic_field.d.next = self.graphic_mode.val();
            }
        }
    }
}
