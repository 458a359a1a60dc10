use crate::parts::{DffInit, Ram};
use crate::shell::window::{Area, Window};
use glasstty_block::prelude::*;

/// How a picture is made smaller. A scan or a dot that goes is laid over the one before it, so no light is lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Squeeze {
    /// Where the core's picture falls on the stage's raster. It must start after line 0, end a line or more before
    /// it is shown, and never be 16,384 dots ahead.
    pub source: Area,
    /// The last of every so many scans goes.
    pub row_scans: u64,
    /// Two dots of each line that go, by their places on the stage's raster.
    pub closed_gaps: Option<[u64; 2]>,
}

/// A ring of dots. The core starts to fill it early in the field, and the beam catches up by a line in every row.
#[derive(LogicBlock)]
pub(super) struct Store {
    pub clock: Signal<In, Clock>,
    /// From `Raster`.
    pub dot: Signal<In, Bits<12>>,
    pub line: Signal<In, Bits<9>>,
    pub core_video: Signal<In, bool>,
    /// Takes the next dot, which is on `video` from the next clock.
    pub read: Signal<In, bool>,
    pub video: Signal<Out, bool>,
    last_scan: Constant<Bits<4>>,
    first_gap: Constant<Bits<12>>,
    second_gap: Constant<Bits<12>>,
    line_dots: Constant<Bits<14>>,
    source: Window,
    ring: Ram<1, 14>,
    was_inside: DFF<bool>,
    scan: DFF<Bits<4>>,
    last_written: DffInit<14, 0x3FFF>,
    next_read: DFF<Bits<14>>,
    in_gap: Signal<Local, bool>,
    place: Signal<Local, Bits<14>>,
}

impl Store {
    pub fn new(squeeze: Squeeze) -> Self {
        // Dot 0 is in sync, and so is never in the picture.
        let [first_gap, second_gap] = squeeze.closed_gaps.unwrap_or_default();
        let line_dots = squeeze.source.size().0 - squeeze.closed_gaps.map_or(0, |gaps| gaps.len() as u64);
        Self {
            clock: Signal::default(),
            dot: Signal::default(),
            line: Signal::default(),
            core_video: Signal::default(),
            read: Signal::default(),
            video: Signal::default(),
            last_scan: Constant::new((squeeze.row_scans - 1).into()),
            first_gap: Constant::new(first_gap.into()),
            second_gap: Constant::new(second_gap.into()),
            line_dots: Constant::new(line_dots.into()),
            source: Window::new(squeeze.source),
            ring: Ram::default(),
            was_inside: DFF::default(),
            scan: DFF::default(),
            last_written: DffInit::default(),
            next_read: DFF::default(),
            in_gap: Signal::default(),
            place: Signal::default(),
        }
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_inside, scan, last_written, next_read);
        clock!(self, clock, source, ring);
        self.source.enable.next = true;
        self.source.dot.next = self.dot.val();
        self.source.line.next = self.line.val();
        self.was_inside.d.next = self.source.inside.val();

        self.in_gap.next = self.dot.val() == self.first_gap.val() || self.dot.val() == self.second_gap.val();
        self.place.next = self.last_written.q.val() + !self.in_gap.val();
        self.ring.write_address.next = self.place.val();
        self.ring.write_data.next = bits::<1>(0) + self.core_video.val();
        // Writing only the lit dots lays them over those that are there, with no need to read.
        self.ring.write_enable.next = self.source.inside.val()
            && (self.core_video.val() || !(self.in_gap.val() || self.scan.q.val() == self.last_scan.val()));
        if self.source.inside.val() {
            self.last_written.d.next = self.place.val();
        } else if self.was_inside.q.val() {
            self.scan.d.next = self.scan.q.val() + 1;
            if self.scan.q.val() == self.last_scan.val() {
                self.scan.d.next = 0.into();
            } else if self.scan.q.val() == self.last_scan.val() - 1 {
                self.last_written.d.next = self.last_written.q.val() - self.line_dots.val();
            }
        }

        self.ring.read_enable.next = self.read.val();
        self.ring.read_address.next = self.next_read.q.val();
        self.video.next = self.ring.read_data.val().any();
        if self.read.val() {
            self.next_read.d.next = self.next_read.q.val() + 1;
        }

        if self.line.val() == 0 {
            self.scan.d.next = 0.into();
            self.last_written.d.next = 0x3FFF.into();
            self.next_read.d.next = 0.into();
        }
    }
}
