//! The raster and the character generator.

use glasstty::parts::{Const, DffInit, Font, Rom, Rs170Sync};
use glasstty::prelude::*;

/// 63.5 us at 12 MHz.
pub const LINE_CLOCKS: u64 = 762;
/// The dot and the line of the raster at which the text starts.
pub const LEFT: u64 = 176;
pub const TOP: u64 = 43;

/// Draws each character in a cell of 8 dots by 12 scans, and underlines the cursor's.
#[derive(LogicBlock)]
pub struct Video {
    pub clock: Signal<In, Clock>,
    /// Steady: high for two fields to a frame.
    pub interlace: Signal<In, bool>,
    /// The place whose character is wanted in `code` on the next clock.
    pub beam_row: Signal<Out, Bits<4>>,
    pub beam_column: Signal<Out, Bits<6>>,
    pub code: Signal<In, Bits<7>>,
    pub cursor_row: Signal<In, Bits<4>>,
    pub cursor_column: Signal<In, Bits<7>>,
    /// Both come from flip-flops.
    pub sync_n: Signal<Out, bool>,
    pub video: Signal<Out, bool>,
    /// The page, the glyphs and `lit` take a clock each, so a row is read three dots early.
    first_read: Const<12, { LEFT - 3 }>,
    line_above: Const<9, { TOP - 1 }>,
    raster: Rs170Sync<LINE_CLOCKS>,
    glyphs: Rom<5, 10>,
    scan: DFF<Bits<4>>,
    /// It rests at 16 outside the text.
    row: DffInit<5, 16>,
    lit: DFF<bool>,
    /// Dots from the left of the text: of the character that is being read, and of the glyph that has come.
    early: Signal<Local, Bits<12>>,
    late: Signal<Local, Bits<12>>,
}

impl Default for Video {
    fn default() -> Self {
        // Eight words for each code. The control codes are blank, and so is a page of zeros.
        let glyphs = Font::five_by_seven().rom(('\0'..='~').map(|code| code.max(' ')), 8, 0);
        Self {
            clock: Signal::default(),
            interlace: Signal::default(),
            beam_row: Signal::default(),
            beam_column: Signal::default(),
            code: Signal::default(),
            cursor_row: Signal::default(),
            cursor_column: Signal::default(),
            sync_n: Signal::default(),
            video: Signal::default(),
            first_read: Const::default(),
            line_above: Const::default(),
            raster: Rs170Sync::default(),
            glyphs: Rom::new(glyphs),
            scan: DFF::default(),
            row: DffInit::default(),
            lit: DFF::default(),
            early: Signal::default(),
            late: Signal::default(),
        }
    }
}

impl Logic for Video {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, scan, row, lit);
        clock!(self, clock, raster, glyphs);
        self.raster.interlace.next = self.interlace.val();
        self.sync_n.next = self.raster.sync_n.val();
        self.video.next = self.lit.q.val();

        if self.raster.line_end.val() {
            if self.raster.line.val() == self.line_above.val() {
                self.row.d.next = 0.into();
            } else if self.scan.q.val() == 11 {
                self.scan.d.next = 0.into();
                self.row.d.next = self.row.q.val() + 1;
            } else if self.row.q.val() < 16 {
                self.scan.d.next = self.scan.q.val() + 1;
            }
        }

        self.early.next = self.raster.dot.val() - self.first_read.val();
        self.late.next = self.early.val() - 2;
        self.beam_row.next = self.row.q.val().get_bits::<4>(0);
        self.beam_column.next = self.early.val().get_bits::<6>(3);
        self.glyphs.enable.next = true;
        self.glyphs.address.next =
            (bit_cast::<10, 7>(self.code.val()) << 3) | bit_cast::<10, 3>(self.scan.q.val().get_bits::<3>(0));

        self.lit.d.next = false;
        if self.row.q.val() < 16 && self.late.val() < 512 {
            if self.scan.q.val() < 7 {
                self.lit.d.next = (self.glyphs.data.val() << self.late.val().get_bits::<3>(0)).get_bit(4);
            } else if self.scan.q.val() == 8 {
                self.lit.d.next = self.beam_row.val() == self.cursor_row.val()
                    && self.late.val().get_bits::<7>(3) == self.cursor_column.val();
            }
        }
    }
}
