use glasstty_block::prelude::*;

/// The control terminal's "flickering box" (section 8), which is shown and never recorded.
///
/// It runs through the gaps round a character's matrix, and is lit for four frames in eight.
#[derive(LogicBlock, Default)]
pub(super) struct Cursor {
    pub clock: Signal<In, Clock>,
    /// While low, there is no cursor.
    pub enable: Signal<In, bool>,
    /// From `Timing`.
    pub cell: Signal<In, Bits<10>>,
    pub line: Signal<In, Bits<10>>,
    pub frame_end: Signal<In, bool>,
    /// From the Teletype interface and the function register; read between frames.
    pub cursor_line: Signal<In, Bits<9>>,
    pub cursor_column: Signal<In, Bits<7>>,
    pub graphics: Signal<In, bool>,
    pub seven_by_ten: Signal<In, bool>,
    pub span: Signal<In, Bits<7>>,
    pub column_width: Signal<In, Bits<5>>,
    pub row_height: Signal<In, Bits<5>>,
    /// High while the beam is on the box, which reaches one element outside the picture at its edges.
    pub on_box: Signal<Out, bool>,
    frames: DFF<Bits<3>>,
    /// The box's top left corner, and how far its other sides are from there.
    left: DFF<Bits<10>>,
    top: DFF<Bits<10>>,
    width: DFF<Bits<5>>,
    height: DFF<Bits<5>>,
    across: Signal<Local, Bits<10>>,
    down: Signal<Local, Bits<10>>,
    product: Signal<Local, Bits<10>>,
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, frames, left, top, width, height);
        self.product.next = 0.into();
        if self.frame_end.val() {
            // A column is 6 or 8 cells, so two shifts and a subtraction multiply by it.
            self.product.next = bit_cast::<10, 7>(self.cursor_column.val()) << 3;
            if !self.graphics.val() && !self.seven_by_ten.val() {
                self.product.next = self.product.val() - (self.product.val() >> 2);
            }
            self.frames.d.next = self.frames.q.val() + 1;
            self.left.d.next = self.product.val() - 1;
            self.top.d.next = bit_cast::<10, 9>(self.cursor_line.val()) - 1;
            self.width.d.next = self.column_width.val() + self.graphics.val();
            if self.span.val() == 2 {
                self.width.d.next = self.column_width.val() << 1;
            }
            self.height.d.next = self.row_height.val() + (self.graphics.val() || self.seven_by_ten.val());
        }

        self.across.next = self.cell.val() - self.left.q.val();
        self.down.next = self.line.val() - self.top.q.val();
        self.on_box.next = false;
        if self.enable.val() && self.frames.q.val().get_bit(2) {
            self.on_box.next = self.down.val() <= bit_cast::<10, 5>(self.height.q.val())
                && self.across.val() <= bit_cast::<10, 5>(self.width.q.val())
                && (self.down.val() == 0
                    || self.across.val() == 0
                    || self.down.val() == bit_cast::<10, 5>(self.height.q.val())
                    || self.across.val() == bit_cast::<10, 5>(self.width.q.val()));
        }
    }
}
