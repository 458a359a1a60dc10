use super::raster::{CELL_WIDTH, COLUMNS, PIPELINE, SPOT_WIDTH, SPOTS_ACROSS};
use crate::parts::{Const, Synchronizer};
use glasstty_block::prelude::*;

/// The light pen (3.4.1): notes where the beam was when the pen first saw it in each field.
#[derive(LogicBlock, Default)]
pub(super) struct LightPen {
    pub clock: Signal<In, Clock>,
    /// A pin: high for a clock or more as the beam passes the pen, if its switch is pressed.
    pub pulse: Signal<In, bool>,
    /// High for one clock to turn tracking on or off.
    pub track_key: Signal<In, bool>,
    /// Turns tracking off.
    pub reset: Signal<In, bool>,
    /// The outputs of `Timing`.
    pub graphic: Signal<In, bool>,
    pub picture_line: Signal<In, bool>,
    pub across: Signal<In, Bits<9>>,
    pub row: Signal<In, Bits<6>>,
    pub field_end: Signal<In, bool>,
    /// High from a sighting until `served` or the end of the field.
    pub request: Signal<Out, bool>,
    pub served: Signal<In, bool>,
    /// The cursor address of the sighting, and which of its four spots. Valid until the next sighting.
    pub x: Signal<Out, Bits<6>>,
    pub y: Signal<Out, Bits<5>>,
    pub spot: Signal<Out, Bits<2>>,
    pub tracking: Signal<Out, bool>,
    /// The video path, the output flip-flop of the top, and the synchroniser.
    lag: Const<9, { PIPELINE + 3 }>,
    text_width: Const<9, { COLUMNS * CELL_WIDTH }>,
    graphic_width: Const<9, { SPOTS_ACROSS * SPOT_WIDTH }>,
    dot: Signal<Local, Bits<9>>,
    light: Synchronizer<false>,
    track: DFF<bool>,
    seen: DFF<bool>,
    waiting: DFF<bool>,
    pen_x: DFF<Bits<6>>,
    pen_y: DFF<Bits<5>>,
    pen_spot: DFF<Bits<2>>,
}

impl Logic for LightPen {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, track, seen, waiting, pen_x, pen_y, pen_spot);
        clock!(self, clock, light);
        self.light.pin.next = self.pulse.val();
        self.request.next = self.waiting.q.val();
        self.x.next = self.pen_x.q.val();
        self.y.next = self.pen_y.q.val();
        self.spot.next = self.pen_spot.q.val();
        self.tracking.next = self.track.q.val();

        self.dot.next = self.across.val() - self.lag.val();
        if self.light.level.val() && self.picture_line.val() && !self.seen.q.val() {
            self.seen.d.next = true;
            self.pen_spot.d.next = self.dot.val().get_bits::<2>(1);
            if self.graphic.val() {
                self.waiting.d.next = self.tracking.val() && self.dot.val() < self.graphic_width.val();
                self.pen_x.d.next = self.dot.val().get_bits::<6>(3).replace_bit(5, self.row.val().get_bit(0));
                self.pen_y.d.next = self.row.val().get_bits::<5>(1);
            } else {
                self.waiting.d.next = self.dot.val() < self.text_width.val();
                self.pen_x.d.next = self.dot.val().get_bits::<6>(3);
                self.pen_y.d.next = self.row.val().get_bits::<5>(0);
            }
        }
        if self.served.val() || self.field_end.val() {
            self.waiting.d.next = false;
        }
        if self.field_end.val() {
            self.seen.d.next = false;
        }
        if self.track_key.val() || self.reset.val() {
            self.track.d.next = !self.tracking.val() && !self.reset.val();
        }
    }
}
