use super::scan::{FIRST_SHOWN, FRAME, FRAME_PIXELS, PATTERN_PIXELS, SYNC, Scan, TOTAL};
use crate::parts::{Const, Preset};
use glasstty_block::prelude::*;

/// Scans the frame, and reads the picture's dots from the ring as it passes them.
#[derive(LogicBlock)]
pub(super) struct Beam {
    pub clock: Signal<In, Clock>,
    /// To and from `Ring`.
    pub read: Signal<Out, bool>,
    pub read_address: Signal<Out, Bits<13>>,
    pub read_data: Signal<In, Bits<16>>,
    /// These five describe the same pixel.
    pub hsync: Signal<Out, bool>,
    pub vsync: Signal<Out, bool>,
    pub active: Signal<Out, bool>,
    pub lit: Signal<Out, bool>,
    pub odd_row: Signal<Out, bool>,
    last_x: Const<10, { TOTAL.0 - 1 }>,
    last_y: Const<10, { TOTAL.1 - 1 }>,
    sync_pixels: Const<10, { SYNC.0 }>,
    sync_rows: Const<10, { SYNC.1 }>,
    first_shown_x: Const<10, { FIRST_SHOWN.0 }>,
    last_shown_x: Const<10, { FIRST_SHOWN.0 + FRAME.0 - 1 }>,
    first_shown_y: Const<10, { FIRST_SHOWN.1 }>,
    last_shown_y: Const<10, { FIRST_SHOWN.1 + FRAME.1 - 1 }>,
    before_picture: Constant<Bits<10>>,
    picture_right: Constant<Bits<10>>,
    above_picture: Constant<Bits<10>>,
    picture_bottom: Constant<Bits<10>>,
    /// A bit for each pixel of the pattern of widths, set if it is the last of its dot.
    dot_ends: Constant<Bits<10>>,
    line_words: Constant<Bits<13>>,
    field_words: Constant<Bits<13>>,
    woven: Constant<bool>,
    x: Preset<10>,
    y: Preset<10>,
    across: DFF<bool>,
    down: DFF<bool>,
    odd: DFF<bool>,
    /// Whether the field that the terminal is scanning is a lower one, and whether any came before it.
    lower: DFF<bool>,
    has_history: DFF<bool>,
    line_address: DFF<Bits<13>>,
    address: DFF<Bits<13>>,
    asking: DFF<bool>,
    answered: DFF<bool>,
    next_word: DFF<Bits<16>>,
    dots: DFF<Bits<16>>,
    dots_used: DFF<Bits<4>>,
    pattern: DFF<Bits<10>>,
    from_last_field: Signal<Local, bool>,
    row_starts: Signal<Local, bool>,
}

impl Beam {
    pub fn new(scan: Scan) -> Self {
        let ((width, height), corner) = (scan.size(), scan.corner());
        let (left, top) = (FIRST_SHOWN.0 + corner.0, FIRST_SHOWN.1 + corner.1);
        let start = (top * TOTAL.0 + FRAME_PIXELS - scan.first_row()) % FRAME_PIXELS;
        let edges = scan.columns().into_iter().filter(|edge| (1..=PATTERN_PIXELS).contains(edge));
        Self {
            clock: Signal::default(),
            read: Signal::default(),
            read_address: Signal::default(),
            read_data: Signal::default(),
            hsync: Signal::default(),
            vsync: Signal::default(),
            active: Signal::default(),
            lit: Signal::default(),
            odd_row: Signal::default(),
            last_x: Const::default(),
            last_y: Const::default(),
            sync_pixels: Const::default(),
            sync_rows: Const::default(),
            first_shown_x: Const::default(),
            last_shown_x: Const::default(),
            first_shown_y: Const::default(),
            last_shown_y: Const::default(),
            before_picture: Constant::new((left - 1).into()),
            picture_right: Constant::new((left + width - 1).into()),
            above_picture: Constant::new((top - 1).into()),
            picture_bottom: Constant::new((top + height - 1).into()),
            dot_ends: Constant::new(edges.map(|edge| 1_u64 << (edge - 1)).sum::<u64>().into()),
            line_words: Constant::new(scan.line_words().into()),
            field_words: Constant::new(if scan.woven { scan.line_words() * scan.lines } else { 0 }.into()),
            woven: Constant::new(scan.woven),
            x: Preset::new(start % TOTAL.0),
            y: Preset::new(start / TOTAL.0),
            across: DFF::default(),
            down: DFF::default(),
            odd: DFF::default(),
            lower: DFF::default(),
            has_history: DFF::default(),
            line_address: DFF::default(),
            address: DFF::default(),
            asking: DFF::default(),
            answered: DFF::default(),
            next_word: DFF::default(),
            dots: DFF::default(),
            dots_used: DFF::default(),
            pattern: DFF::default(),
            from_last_field: Signal::default(),
            row_starts: Signal::default(),
        }
    }
}

impl Logic for Beam {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, x, y, across, down, odd, lower, has_history, line_address, address);
        dff_setup!(self, clock, asking, answered, next_word, dots, dots_used, pattern);
        self.hsync.next = self.x.q.val() < self.sync_pixels.val();
        self.vsync.next = self.y.q.val() < self.sync_rows.val();
        self.active.next = self.x.q.val() >= self.first_shown_x.val()
            && self.x.q.val() <= self.last_shown_x.val()
            && self.y.q.val() >= self.first_shown_y.val()
            && self.y.q.val() <= self.last_shown_y.val();
        self.odd_row.next = self.odd.q.val();
        self.from_last_field.next = self.woven.val() && self.odd.q.val() != self.lower.q.val();
        // The ring has no power-up contents.
        self.lit.next = self.across.q.val()
            && (self.has_history.q.val() || !self.from_last_field.val())
            && self.dots.q.val().get_bit(0);

        self.x.d.next = self.x.q.val() + 1;
        if self.x.q.val() == self.last_x.val() {
            self.x.d.next = 0.into();
            self.y.d.next = self.y.q.val() + 1;
            if self.y.q.val() == self.last_y.val() {
                self.y.d.next = 0.into();
            }
            if self.y.q.val() == self.above_picture.val() {
                self.down.d.next = true;
            }
            if self.down.q.val() {
                self.odd.d.next = !self.odd.q.val();
                if self.odd.q.val() {
                    self.line_address.d.next = self.line_address.q.val() + self.line_words.val();
                }
                if self.y.q.val() == self.picture_bottom.val() {
                    self.down.d.next = false;
                    self.lower.d.next = !self.lower.q.val();
                    self.has_history.d.next = true;
                }
            }
        }

        self.read.next = self.asking.q.val();
        self.read_address.next = self.address.q.val();
        self.asking.d.next = false;
        self.answered.d.next = self.asking.q.val();
        if self.asking.q.val() {
            self.address.d.next = self.address.q.val() + 1;
        }
        if self.answered.q.val() {
            self.next_word.d.next = self.read_data.val();
        }
        if self.down.q.val() && self.x.q.val() == self.sync_pixels.val() {
            self.asking.d.next = true;
            self.address.d.next = self.line_address.q.val();
            if self.from_last_field.val() {
                self.address.d.next = self.line_address.q.val() - self.field_words.val();
            }
        }

        self.row_starts.next = self.down.q.val() && self.x.q.val() == self.before_picture.val();
        if self.across.q.val() {
            self.pattern.d.next = (self.pattern.q.val() >> 1).replace_bit(9, self.pattern.q.val().get_bit(0));
            if self.pattern.q.val().get_bit(0) {
                self.dots.d.next = self.dots.q.val() >> 1;
                self.dots_used.d.next = self.dots_used.q.val() + 1;
            }
            self.across.d.next = self.x.q.val() != self.picture_right.val();
        } else {
            self.pattern.d.next = self.dot_ends.val();
            self.dots_used.d.next = 0.into();
            self.across.d.next = self.row_starts.val();
        }
        if self.row_starts.val()
            || (self.across.q.val() && self.pattern.q.val().get_bit(0) && self.dots_used.q.val().all())
        {
            self.dots.d.next = self.next_word.q.val();
            self.asking.d.next = true;
        }
    }
}
