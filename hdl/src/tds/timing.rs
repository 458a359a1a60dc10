use super::codes::{HEIGHT, LEFT, LINE_CELLS, TOP, WIDTH};
use super::servo::Servo;
use crate::parts::{Const, Flop, Rs170Sync};
use glasstty_block::prelude::*;

/// Where the disc is in its turn, and so where every monitor's beam is (section 9, A.1).
#[derive(LogicBlock, Default)]
pub(super) struct Timing {
    pub clock: Signal<In, Clock>,
    /// Gives the disc to the servo drive, whose ports the next two are. Hold it steady.
    pub servo_fitted: Signal<In, bool>,
    pub external_sync_n: Signal<In, bool>,
    pub servo_locked: Signal<Out, bool>,
    /// RS-170 sync.
    pub sync_n: Signal<Out, bool>,
    /// The cell under the heads: 0 to 511 in the picture, and negative from sync until then.
    pub cell: Signal<Out, Bits<10>>,
    /// The scan line, as a line address would name it: 0 to 479 in the picture, odd in field B, negative above.
    pub line: Signal<Out, Bits<10>>,
    /// High throughout the 480 lines of the picture.
    pub visible_line: Signal<Out, bool>,
    /// High while a picture element is under the heads.
    pub picture: Signal<Out, bool>,
    /// High during cell 511 of every line, visible or not.
    pub scan_end: Signal<Out, bool>,
    /// High for the last clock of field B.
    pub frame_end: Signal<Out, bool>,
    /// FCK (4.3.1): high for field A.
    pub fck: Signal<Out, bool>,
    /// LCK (4.3.2): low for the first 4.5 us of each line.
    pub lck_n: Signal<Out, bool>,
    left: Const<10, LEFT>,
    top: Const<9, TOP>,
    last_cell: Const<10, { WIDTH as u64 - 1 }>,
    height: Const<10, { HEIGHT as u64 }>,
    lck_cells: Const<10, 44>,
    sync: Rs170Sync<LINE_CELLS>,
    servo: Servo,
    lck: Flop<true>,
    dot: Signal<Local, Bits<10>>,
    field_line: Signal<Local, Bits<9>>,
    lower_field: Signal<Local, bool>,
}

impl Logic for Timing {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sync, servo, lck);
        self.sync.interlace.next = true;
        self.servo.external_sync_n.next = self.external_sync_n.val();
        self.servo_locked.next = self.servo_fitted.val() && self.servo.locked.val();
        if self.servo_fitted.val() {
            self.sync_n.next = self.servo.sync_n.val();
            self.dot.next = self.servo.dot.val();
            self.field_line.next = self.servo.line.val();
            self.lower_field.next = self.servo.lower_field.val();
            self.frame_end.next = self.servo.frame_end.val();
        } else {
            self.sync_n.next = self.sync.sync_n.val();
            self.dot.next = bit_cast::<10, 12>(self.sync.dot.val());
            self.field_line.next = self.sync.line.val();
            self.lower_field.next = self.sync.lower_field.val();
            self.frame_end.next = self.sync.field_end.val() && self.sync.lower_field.val();
        }

        self.cell.next = self.dot.val() - self.left.val();
        self.line.next = (bit_cast::<10, 9>(self.field_line.val() - self.top.val()) << 1) + self.lower_field.val();
        self.visible_line.next = self.line.val() < self.height.val();
        self.picture.next = self.visible_line.val() && !self.cell.val().get_bit(9);
        self.scan_end.next = self.cell.val() == self.last_cell.val();
        self.fck.next = !self.lower_field.val();
        self.lck.d.next = self.dot.val() >= self.lck_cells.val();
        self.lck_n.next = self.lck.q.val();
    }
}
