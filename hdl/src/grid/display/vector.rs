use glasstty_block::prelude::*;

/// Gives the dots nearest to a straight line, both ends included, by Bresenham's method.
#[derive(LogicBlock, Default)]
pub struct VectorGenerator {
    pub clock: Signal<In, Clock>,
    /// Abandons the line.
    pub clear: Signal<In, bool>,
    /// High for one clock, to take the four coordinates.
    pub start: Signal<In, bool>,
    pub from_x: Signal<In, Bits<9>>,
    pub from_y: Signal<In, Bits<9>>,
    pub to_x: Signal<In, Bits<9>>,
    pub to_y: Signal<In, Bits<9>>,
    /// High from the clock after `start` until the last dot has been `plotted`.
    pub plot: Signal<Out, bool>,
    /// The dot in hand, which moves on at `plotted`.
    pub x: Signal<Out, Bits<9>>,
    pub y: Signal<Out, Bits<9>>,
    pub plotted: Signal<In, bool>,
    busy: DFF<bool>,
    beam_x: DFF<Bits<9>>,
    beam_y: DFF<Bits<9>>,
    leftward: DFF<bool>,
    downward: DFF<bool>,
    steep: DFF<bool>,
    major: DFF<Bits<9>>,
    minor: DFF<Bits<9>>,
    steps_left: DFF<Bits<9>>,
    slack: DFF<Bits<9>>,
    across: Signal<Local, Bits<9>>,
    up: Signal<Local, Bits<9>>,
    longer: Signal<Local, Bits<9>>,
    diagonal: Signal<Local, bool>,
}

impl Logic for VectorGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy, beam_x, beam_y, leftward, downward, steep, major, minor, steps_left, slack);
        self.plot.next = self.busy.q.val();
        self.x.next = self.beam_x.q.val();
        self.y.next = self.beam_y.q.val();
        self.across.next = self.to_x.val() - self.from_x.val();
        if self.to_x.val() < self.from_x.val() {
            self.across.next = self.from_x.val() - self.to_x.val();
        }
        self.up.next = self.to_y.val() - self.from_y.val();
        if self.to_y.val() < self.from_y.val() {
            self.up.next = self.from_y.val() - self.to_y.val();
        }
        self.longer.next = self.across.val();
        if self.across.val() < self.up.val() {
            self.longer.next = self.up.val();
        }
        self.diagonal.next = self.slack.q.val() < self.minor.q.val();

        if self.start.val() {
            self.busy.d.next = true;
            self.beam_x.d.next = self.from_x.val();
            self.beam_y.d.next = self.from_y.val();
            self.leftward.d.next = self.to_x.val() < self.from_x.val();
            self.downward.d.next = self.to_y.val() < self.from_y.val();
            self.steep.d.next = self.across.val() < self.up.val();
            self.major.d.next = self.longer.val();
            self.minor.d.next = self.up.val();
            if self.across.val() < self.up.val() {
                self.minor.d.next = self.across.val();
            }
            self.steps_left.d.next = self.longer.val();
            self.slack.d.next = self.longer.val() >> 1;
        } else if self.busy.q.val() && self.plotted.val() {
            self.busy.d.next = self.steps_left.q.val().any();
            self.steps_left.d.next = self.steps_left.q.val() - 1;
            self.slack.d.next = self.slack.q.val() - self.minor.q.val();
            if self.diagonal.val() {
                self.slack.d.next = self.slack.q.val() - self.minor.q.val() + self.major.q.val();
            }
            if self.diagonal.val() || !self.steep.q.val() {
                if self.leftward.q.val() {
                    self.beam_x.d.next = self.beam_x.q.val() - 1;
                } else {
                    self.beam_x.d.next = self.beam_x.q.val() + 1;
                }
            }
            if self.diagonal.val() || self.steep.q.val() {
                if self.downward.q.val() {
                    self.beam_y.d.next = self.beam_y.q.val() - 1;
                } else {
                    self.beam_y.d.next = self.beam_y.q.val() + 1;
                }
            }
        }
        if self.clear.val() {
            self.busy.d.next = false;
        }
    }
}
