//! A rectangle of the raster.

use glasstty_block::prelude::*;

/// Clocks from the leading edge of line sync, and whole lines from the start of field sync.
///
/// `left` and `top` are inside it; `right` and `bottom` are the first that are not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    pub left: u64,
    pub right: u64,
    pub top: u64,
    pub bottom: u64,
}

impl Area {
    /// The area of `size` whose top left corner is `corner`. Both are across and then down.
    pub fn new(corner: (u64, u64), size: (u64, u64)) -> Self {
        Self { left: corner.0, right: corner.0 + size.0, top: corner.1, bottom: corner.1 + size.1 }
    }

    /// Its width and height.
    pub fn size(self) -> (u64, u64) {
        (self.right - self.left, self.bottom - self.top)
    }

    /// What is left inside a margin of `clocks` at each side, and of `lines` above and below.
    pub(super) fn inset(self, clocks: u64, lines: u64) -> Self {
        Self {
            left: self.left + clocks,
            right: self.right - clocks,
            top: self.top + lines,
            bottom: self.bottom - lines,
        }
    }
}

/// Says when the beam is in an [`Area`]. Its flip-flops take a third of the cells that four comparisons would.
#[derive(LogicBlock)]
pub(super) struct Window {
    pub clock: Signal<In, Clock>,
    /// While low, the window is shut. It opens when the beam next comes to its top.
    pub enable: Signal<In, bool>,
    /// The beam's place. Each must count up through every value.
    pub dot: Signal<In, Bits<12>>,
    pub line: Signal<In, Bits<9>>,
    /// High on the same clocks that `dot` and `line` are in the area.
    pub inside: Signal<Out, bool>,
    dot_before: Constant<Bits<12>>,
    last_dot: Constant<Bits<12>>,
    top: Constant<Bits<9>>,
    bottom: Constant<Bits<9>>,
    across: DFF<bool>,
    down: DFF<bool>,
}

impl Window {
    pub fn new(area: Area) -> Self {
        Self {
            clock: Signal::default(),
            enable: Signal::default(),
            dot: Signal::default(),
            line: Signal::default(),
            inside: Signal::default(),
            dot_before: Constant::new((area.left - 1).into()),
            last_dot: Constant::new((area.right - 1).into()),
            top: Constant::new(area.top.into()),
            bottom: Constant::new(area.bottom.into()),
            across: DFF::default(),
            down: DFF::default(),
        }
    }
}

impl Logic for Window {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, across, down);
        self.inside.next = self.across.q.val() && self.down.q.val();
        if self.dot.val() == self.last_dot.val() {
            self.across.d.next = false;
        } else if self.dot.val() == self.dot_before.val() {
            self.across.d.next = true;
        }
        if !self.enable.val() || self.line.val() == self.bottom.val() {
            self.down.d.next = false;
        } else if self.line.val() == self.top.val() {
            self.down.d.next = true;
        }
    }
}
