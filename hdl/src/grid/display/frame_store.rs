use super::{FIRST_DOT, FIRST_LINE, HEIGHT, LINE_CLOCKS, WIDTH};
use crate::parts::{Const, Rs170Sync, SinglePortRam};
use glasstty_block::prelude::*;

/// Two pages of dots, one on the screen while the other is drawn, and the raster that shows them.
///
/// A word holds four neighbouring dots from each third of a line. That fills 16K words of 12 bits, which is
/// one iCE40 SPRAM or twelve Gowin block RAMs, and needs no division. Of every four clocks the raster has
/// the first, and a dot is read on the second and written on the third.
#[derive(LogicBlock, Default)]
pub struct FrameStore {
    pub clock: Signal<In, Clock>,
    /// High for 525 interlaced lines, low for 262 in every field. Steady.
    pub interlace: Signal<In, bool>,
    /// Blanks the screen until the next page is shown.
    pub reset: Signal<In, bool>,
    /// Hold one of these high until `done`: to empty the hidden page, to light the dot at `x` and `y` in it,
    /// or to show it from the next field.
    pub erase: Signal<In, bool>,
    pub plot: Signal<In, bool>,
    pub show: Signal<In, bool>,
    /// From the bottom left corner. A dot off the screen is dropped.
    pub x: Signal<In, Bits<9>>,
    pub y: Signal<In, Bits<9>>,
    /// High for one clock.
    pub done: Signal<Out, bool>,
    /// The composite signal, from flip-flops.
    pub sync_n: Signal<Out, bool>,
    pub video: Signal<Out, bool>,
    /// A word is read two clocks before its first dot is seen.
    first_read: Const<9, { FIRST_DOT - 2 }>,
    bottom_line: Const<9, { FIRST_LINE + HEIGHT - 1 }>,
    width: Const<9, WIDTH>,
    height: Const<9, HEIGHT>,
    raster: Rs170Sync<LINE_CLOCKS>,
    pages: SinglePortRam<12, 14>,
    shown_page: DFF<bool>,
    /// A chip's RAM powers up holding anything.
    unblanked: DFF<bool>,
    erased: DFF<Bits<13>>,
    scanned: DFF<bool>,
    modifying: DFF<bool>,
    dots: DFF<Bits<4>>,
    scan_x: Signal<Local, Bits<9>>,
    scan_y: Signal<Local, Bits<9>>,
    scanning: Signal<Local, bool>,
    erasing: Signal<Local, bool>,
    reading: Signal<Local, bool>,
    place: Signal<Local, Bits<13>>,
    bit_number: Signal<Local, Bits<4>>,
}

impl Logic for FrameStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shown_page, unblanked, erased, scanned, modifying, dots);
        clock!(self, clock, raster, pages);
        self.raster.interlace.next = self.interlace.val();
        self.sync_n.next = self.raster.sync_n.val();
        self.video.next = self.dots.q.val().get_bit(0);

        self.scan_x.next = self.raster.dot.val().get_bits::<9>(0) - self.first_read.val();
        self.scan_y.next = self.bottom_line.val() - self.raster.line.val();
        self.scanning.next = self.scan_x.val().get_bits::<2>(0) == 0
            && self.scan_x.val() < self.width.val()
            && self.scan_y.val() < self.height.val()
            && self.unblanked.q.val();
        self.erasing.next = self.erase.val() && !self.scanning.val();
        self.reading.next = self.plot.val() && self.scan_x.val().get_bits::<2>(0) == 1;
        self.scanned.d.next = self.scanning.val();
        self.modifying.d.next = self.reading.val();

        if self.scanning.val() {
            self.place.next =
                (bit_cast::<13, 9>(self.scan_y.val()) << 5) | bit_cast::<13, 5>(self.scan_x.val().get_bits::<5>(2));
        } else if self.erase.val() {
            self.place.next = self.erased.q.val();
        } else {
            self.place.next = (bit_cast::<13, 9>(self.y.val()) << 5) | bit_cast::<13, 5>(self.x.val().get_bits::<5>(2));
        }
        self.bit_number.next = (self.x.val().get_bits::<4>(5) & 0b1100) | (self.x.val().get_bits::<4>(0) & 0b0011);
        self.pages.address.next =
            bit_cast::<14, 13>(self.place.val()).replace_bit(13, self.shown_page.q.val() == self.scanning.val());
        self.pages.write.next =
            self.erasing.val() || (self.modifying.q.val() && self.plot.val() && self.y.val() < self.height.val());
        self.pages.enable.next = self.scanning.val() || self.reading.val() || self.pages.write.val();
        self.pages.write_data.next = 0.into();
        if self.plot.val() {
            self.pages.write_data.next =
                self.pages.read_data.val() | bit_cast::<12, 16>(bits::<16>(1) << self.bit_number.val());
        }

        self.dots.d.next = self.dots.q.val() >> 1;
        if self.scanned.q.val() {
            match self.scan_x.val().get_bits::<2>(7).index() {
                0 => self.dots.d.next = self.pages.read_data.val().get_bits::<4>(0),
                1 => self.dots.d.next = self.pages.read_data.val().get_bits::<4>(4),
                _ => self.dots.d.next = self.pages.read_data.val().get_bits::<4>(8),
            }
        }

        self.done.next = self.modifying.q.val() && self.plot.val();
        if self.erasing.val() {
            self.erased.d.next = self.erased.q.val() + 1;
            self.done.next = self.erased.q.val().all();
        } else if !self.erase.val() {
            self.erased.d.next = 0.into();
        }
        if self.show.val() && self.raster.field_end.val() {
            self.shown_page.d.next = !self.shown_page.q.val();
            self.unblanked.d.next = true;
            self.done.next = true;
        }
        if self.reset.val() {
            self.unblanked.d.next = false;
        }
    }
}
