//! The servo drive (1.3 d, section 6), which keeps the disc in step with a television station or a tape recorder.
//!
//! The original changed the motor's speed. Here the clock is fixed, so the disc is made to turn faster or slower by
//! leaving out, or putting in, up to two cells at the end of each line, where there is no picture.

use super::codes::LINE_CELLS;
use crate::parts::{Const, DffInit, Flop, Synchronizer};
use glasstty_block::prelude::*;

/// A count of cells that has reached this has lost the outside sync.
const LOST: u64 = 1023;

/// Finds the lines and frames in an outside source's composite sync.
#[derive(LogicBlock, Default)]
struct SyncSeparator {
    clock: Signal<In, Clock>,
    /// A pin: 525 lines, interlaced.
    sync_n: Signal<In, bool>,
    /// High from the start of a frame until the pulses stop.
    found: Signal<Out, bool>,
    /// With `found`: where the disc should be, as the cell of a line and the line of a frame.
    dot: Signal<Out, Bits<10>>,
    line: Signal<Out, Bits<10>>,
    lost: Const<10, LOST>,
    half_line: Const<10, { LINE_CELLS / 2 }>,
    three_quarters: Const<10, { 3 * LINE_CELLS / 4 }>,
    /// Three clocks from the pin to this count, and two from the disc to the top's `sync_n`.
    delay: Const<10, 5>,
    pin: Synchronizer<false>,
    was_high: Flop<false>,
    /// Stops at 128 cells, 13 us, which only the broad pulses of field sync reach.
    width: DFF<Bits<8>>,
    last_was_broad: DFF<bool>,
    dots: DffInit<10, LOST>,
    lines: DFF<Bits<10>>,
    framed: DFF<bool>,
}

impl Logic for SyncSeparator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, width, last_was_broad, dots, lines, framed);
        clock!(self, clock, pin);
        self.pin.pin.next = self.sync_n.val();
        self.was_high.d.next = self.pin.level.val();
        self.found.next = self.framed.q.val();
        self.dot.next = self.dots.q.val();
        self.line.next = self.lines.q.val();

        // The pulses in mid-line, round field sync, start no line.
        if self.was_high.q.val() && !self.pin.level.val() && self.dots.q.val() >= self.three_quarters.val() {
            self.dots.d.next = self.delay.val();
            self.lines.d.next = self.lines.q.val() + 1;
            if self.lines.q.val() == 524 {
                self.lines.d.next = 0.into();
            }
        } else if self.dots.q.val() == self.lost.val() {
            self.framed.d.next = false;
        } else {
            self.dots.d.next = self.dots.q.val() + 1;
        }

        if self.pin.level.val() {
            self.width.d.next = 0.into();
            if !self.was_high.q.val() {
                self.last_was_broad.d.next = self.width.q.val().get_bit(7);
            }
        } else if !self.width.q.val().get_bit(7) {
            self.width.d.next = self.width.q.val() + 1;
            // Field A's first broad pulse starts its line 3. Field B's starts in mid-line.
            if self.width.q.val() == 127 && !self.last_was_broad.q.val() && self.dots.q.val() < self.half_line.val() {
                self.lines.d.next = 3.into();
                self.framed.d.next = true;
            }
        }
    }
}

/// The disc under the servo's control. With no outside sync it keeps the time that `Rs170Sync` does.
#[derive(LogicBlock, Default)]
pub(super) struct Servo {
    pub clock: Signal<In, Clock>,
    /// A pin: the outside source's composite sync.
    pub external_sync_n: Signal<In, bool>,
    /// High while the last line was within two cells of the outside source's.
    pub locked: Signal<Out, bool>,
    /// As for `Rs170Sync`, but `sync_n` does not come from a flip-flop.
    pub sync_n: Signal<Out, bool>,
    pub dot: Signal<Out, Bits<10>>,
    pub line: Signal<Out, Bits<9>>,
    pub lower_field: Signal<Out, bool>,
    /// High for the last clock of field B.
    pub frame_end: Signal<Out, bool>,
    half_line: Const<10, { LINE_CELLS / 2 }>,
    usual_last_dot: Const<10, { LINE_CELLS - 1 }>,
    /// 4.7 us.
    sync_cells: Const<10, 46>,
    outside: SyncSeparator,
    dots: DFF<Bits<10>>,
    /// Of the frame: field A has 0 to 262.
    lines: DFF<Bits<10>>,
    last_dot: DffInit<10, { LINE_CELLS - 1 }>,
    /// Set after the first frame, in which the monitors lock.
    up_to_speed: DFF<bool>,
    in_step: DFF<bool>,
    second_half: Signal<Local, bool>,
    /// Half lines since the field began, and cells since the half line did.
    half_lines: Signal<Local, Bits<11>>,
    within: Signal<Local, Bits<10>>,
    lines_behind: Signal<Local, Bits<10>>,
}

impl Logic for Servo {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dots, lines, last_dot, up_to_speed, in_step);
        clock!(self, clock, outside);
        self.outside.sync_n.next = self.external_sync_n.val();
        self.locked.next = self.in_step.q.val();
        self.dot.next = self.dots.q.val();
        self.lower_field.next = self.lines.q.val() > 262;
        self.line.next = bit_cast::<9, 10>(self.lines.q.val());
        if self.lower_field.val() {
            self.line.next = bit_cast::<9, 10>(self.lines.q.val() - 263);
        }

        self.frame_end.next = self.dots.q.val() == self.last_dot.q.val() && self.lines.q.val() == 524;
        self.dots.d.next = self.dots.q.val() + 1;
        if self.dots.q.val() == self.last_dot.q.val() {
            self.dots.d.next = 0.into();
            self.lines.d.next = self.lines.q.val() + 1;
        }
        if self.frame_end.val() {
            self.lines.d.next = 0.into();
            self.up_to_speed.d.next = true;
        }

        self.second_half.next = self.dots.q.val() >= self.half_line.val();
        self.within.next = self.dots.q.val();
        if self.second_half.val() {
            self.within.next = self.dots.q.val() - self.half_line.val();
        }
        self.half_lines.next = (bit_cast::<11, 10>(self.lines.q.val()) << 1) + self.second_half.val();
        if self.half_lines.val() >= 525 {
            self.half_lines.next = self.half_lines.val() - 525;
        }
        if self.half_lines.val() >= 18 {
            self.sync_n.next = self.dots.q.val() >= self.sync_cells.val();
        } else if self.half_lines.val() >= 6 && self.half_lines.val() < 12 {
            self.sync_n.next = self.within.val() >= self.half_line.val() - self.sync_cells.val();
        } else {
            self.sync_n.next = self.within.val() >= (self.sync_cells.val() >> 1);
        }

        // The two are compared in mid-line, where a small error leaves both on the same line.
        self.lines_behind.next = self.outside.line.val() - self.lines.q.val();
        if self.outside.line.val() < self.lines.q.val() {
            self.lines_behind.next = self.lines_behind.val() + 525;
        }
        if self.dots.q.val() == self.half_line.val() {
            self.in_step.d.next = false;
            if !self.outside.found.val() || !self.up_to_speed.q.val() {
                self.last_dot.d.next = self.usual_last_dot.val();
            } else if self.lines_behind.val() > 262
                || (self.lines_behind.val() == 0 && self.outside.dot.val() < self.half_line.val() - 2)
            {
                self.last_dot.d.next = self.usual_last_dot.val() + 2;
            } else if self.lines_behind.val() != 0 || self.outside.dot.val() > self.half_line.val() + 2 {
                self.last_dot.d.next = self.usual_last_dot.val() - 2;
            } else {
                self.last_dot.d.next = self.usual_last_dot.val() + self.half_line.val() - self.outside.dot.val();
                self.in_step.d.next = true;
            }
        }
    }
}
