use super::window::{Area, Window};
use crate::parts::DffInit;
use glasstty_block::prelude::*;

/// The border's thickness, in clocks and in lines.
const BORDER: (u64, u64) = (2, 1);
/// From the border's outer edge to the squares, in microseconds and in lines.
const MARGIN: (u64, u64) = (1, 5);

/// A border at the edge of the text, round a chequerboard whose squares are 4 us by 16 lines.
///
/// It is timed from the sync that goes to the pin, so that it tests the signal the terminal sends.
#[derive(LogicBlock)]
pub struct TestPicture {
    pub clock: Signal<In, Clock>,
    /// While low, nothing here moves. The picture is in place from the next field.
    pub enable: Signal<In, bool>,
    pub sync_n: Signal<In, bool>,
    /// Low whenever `sync_n` is.
    pub video: Signal<Out, bool>,
    last_square_dot: Constant<Bits<8>>,
    was_high: DFF<bool>,
    dot: DFF<Bits<12>>,
    square_dot: DFF<Bits<8>>,
    /// These two stop at their highest, and wait there for sync.
    column: DffInit<4, 15>,
    line: DffInit<9, 511>,
    text: Window,
    within_border: Window,
    squares: Window,
}

impl TestPicture {
    /// The picture for a terminal that runs at `clock_hz`, and whose text fills `text`.
    pub fn new(clock_hz: u64, text: Area) -> Self {
        Self {
            clock: Signal::default(),
            enable: Signal::default(),
            sync_n: Signal::default(),
            video: Signal::default(),
            last_square_dot: Constant::new((clock_hz.div_ceil(250_000) - 1).into()),
            was_high: DFF::default(),
            dot: DFF::default(),
            square_dot: DFF::default(),
            column: DffInit::default(),
            line: DffInit::default(),
            text: Window::new(text),
            within_border: Window::new(text.inset(BORDER.0, BORDER.1)),
            squares: Window::new(text.inset(MARGIN.0 * clock_hz / 1_000_000, MARGIN.1)),
        }
    }
}

impl Logic for TestPicture {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, dot, square_dot, column, line);
        clock!(self, clock, text, within_border, squares);
        self.text.enable.next = self.enable.val();
        self.text.dot.next = self.dot.q.val();
        self.text.line.next = self.line.q.val();
        self.within_border.enable.next = self.enable.val();
        self.within_border.dot.next = self.dot.q.val();
        self.within_border.line.next = self.line.q.val();
        self.squares.enable.next = self.enable.val();
        self.squares.dot.next = self.dot.q.val();
        self.squares.line.next = self.line.q.val();
        self.video.next = self.sync_n.val()
            && ((self.text.inside.val() && !self.within_border.inside.val())
                || (self.squares.inside.val() && self.column.q.val().get_bit(0) != self.line.q.val().get_bit(4)));

        if self.enable.val() {
            self.was_high.d.next = self.sync_n.val();
            self.dot.d.next = self.dot.q.val() + 1;
            self.square_dot.d.next = self.square_dot.q.val() + 1;
            // A pulse in the first 48 us is one of those at half lines.
            if self.was_high.q.val() && !self.sync_n.val() && self.column.q.val().get_bits::<2>(2).all() {
                self.dot.d.next = 1.into();
                self.square_dot.d.next = 1.into();
                self.column.d.next = 0.into();
                if !self.line.q.val().all() {
                    self.line.d.next = self.line.q.val() + 1;
                }
            } else if self.square_dot.q.val() == self.last_square_dot.val() {
                self.square_dot.d.next = 0.into();
                if !self.column.q.val().all() {
                    self.column.d.next = self.column.q.val() + 1;
                }
                // Only field sync is still low 20 us into a line. The first of its three lines is line 0.
                if self.column.q.val() == 4 && !self.sync_n.val() && self.line.q.val().get_bits::<7>(2).any() {
                    self.line.d.next = 0.into();
                }
            }
        } else {
            self.was_high.d.next = false;
            self.column.d.next = 15.into();
            self.line.d.next = 511.into();
        }
    }
}
