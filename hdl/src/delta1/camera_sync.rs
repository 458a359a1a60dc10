use super::connectors::CameraConnector;
use super::raster::{FIELD_RETRACE_LINES, FIRST_RETRACE_CYCLE, LINE_CLOCKS, LINE_RETRACE_END, LINE_SYNC_END};
use crate::parts::Const;
use glasstty_block::prelude::*;

/// The optional source of synchronisation for cameras and other closed circuit equipment (2.1, 4.3).
///
/// Each drive starts with its blanking. The line's ends with line sync, and the field's with the equalising pulses.
#[derive(LogicBlock, Default)]
pub(super) struct CameraSync {
    pub clock: Signal<In, Clock>,
    /// A strap. While it is low the connector's lines stay high.
    pub fitted: Signal<In, bool>,
    /// The outputs of `Timing`.
    pub sync_n: Signal<In, bool>,
    pub dot: Signal<In, Bits<9>>,
    pub line: Signal<In, Bits<9>>,
    pub lower_field: Signal<In, bool>,
    pub connector: CameraConnector,
    mid_line: Const<9, { LINE_CLOCKS / 2 }>,
    retrace_start: Const<9, FIRST_RETRACE_CYCLE>,
    retrace_end: Const<9, LINE_RETRACE_END>,
    sync_end: Const<9, LINE_SYNC_END>,
    frame_lines: Const<10, 525>,
    blanked_half_lines: Const<10, { 2 * FIELD_RETRACE_LINES }>,
    driven_half_lines: Const<10, 18>,
    /// Since the first equalising pulse. The lower field's comes in the middle of the upper field's last line.
    half_lines: Signal<Local, Bits<10>>,
    lower_field_begun: Signal<Local, bool>,
    front_porch: Signal<Local, bool>,
    sync: DFF<bool>,
    blanking: DFF<bool>,
    horizontal_drive: DFF<bool>,
    vertical_drive: DFF<bool>,
}

impl Logic for CameraSync {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sync, blanking, horizontal_drive, vertical_drive);
        self.half_lines.next = (bit_cast::<10, 9>(self.line.val()) << 1)
            .replace_bit(0, self.dot.val() >= self.mid_line.val())
            + self.lower_field.val();
        self.lower_field_begun.next = !self.lower_field.val() && self.half_lines.val() == self.frame_lines.val();
        self.front_porch.next = self.dot.val() >= self.retrace_start.val();

        self.sync.d.next = self.fitted.val() && !self.sync_n.val();
        self.horizontal_drive.d.next =
            self.fitted.val() && (self.front_porch.val() || self.dot.val() < self.sync_end.val());
        self.vertical_drive.d.next =
            self.fitted.val() && (self.lower_field_begun.val() || self.half_lines.val() < self.driven_half_lines.val());
        self.blanking.d.next = self.fitted.val()
            && (self.front_porch.val()
                || self.dot.val() < self.retrace_end.val()
                || self.lower_field_begun.val()
                || self.half_lines.val() < self.blanked_half_lines.val());

        self.connector.camera_sync_n.next = !self.sync.q.val();
        self.connector.camera_blanking_n.next = !self.blanking.q.val();
        self.connector.horizontal_drive_n.next = !self.horizontal_drive.q.val();
        self.connector.vertical_drive_n.next = !self.vertical_drive.q.val();
    }
}
