use super::scan::{Scan, WORD_DOTS};
use crate::parts::{Flop, Preset};
use glasstty_block::prelude::*;

/// Makes the terminal's clock, and gathers the dots of its picture into words.
#[derive(LogicBlock)]
pub(super) struct Intake {
    pub clock: Signal<In, Clock>,
    /// From a flip-flop, and never high for two clocks running.
    pub terminal_clock: Signal<Out, bool>,
    pub video: Signal<In, bool>,
    /// High for one clock. `word` is valid on that clock and the next, with the leftmost dot as bit 0.
    pub full: Signal<Out, bool>,
    pub word: Signal<Out, Bits<16>>,
    gain: Constant<Bits<11>>,
    cost: Constant<Bits<11>>,
    last_dot: Constant<Bits<10>>,
    last_stored_dot: Constant<Bits<10>>,
    last_upper_line: Constant<Bits<9>>,
    last_lower_line: Constant<Bits<9>>,
    last_stored_line: Constant<Bits<9>>,
    credit: DFF<Bits<11>>,
    tick: DFF<bool>,
    /// Its inverse, for our own use: nextpnr for Gowin cuts off any logic that reads the input of a clock buffer.
    between_ticks: Flop<true>,
    seen: DFF<bool>,
    /// The terminal's beam, from the picture's top left dot.
    dot: Preset<10>,
    line: Preset<9>,
    lower: Flop<true>,
    across: DFF<bool>,
    down: DFF<bool>,
    gathered: DFF<Bits<16>>,
    complete: DFF<bool>,
    field_ends: Signal<Local, bool>,
}

impl Intake {
    pub fn new(scan: Scan) -> Self {
        let (clocks, pixels) = scan.pace();
        assert!(2 * clocks <= pixels, "the terminal's clock is over half of the pixel clock");
        let lower_lines = scan.half_lines / 2;
        let start = lower_lines * scan.line_clocks - scan.first_dot;
        Self {
            clock: Signal::default(),
            terminal_clock: Signal::default(),
            video: Signal::default(),
            full: Signal::default(),
            word: Signal::default(),
            gain: Constant::new(clocks.into()),
            cost: Constant::new((pixels - clocks).into()),
            last_dot: Constant::new((scan.line_clocks - 1).into()),
            last_stored_dot: Constant::new((scan.line_words() * WORD_DOTS - 1).into()),
            last_upper_line: Constant::new((scan.half_lines - lower_lines - 1).into()),
            last_lower_line: Constant::new((lower_lines - 1).into()),
            last_stored_line: Constant::new((scan.lines - 1).into()),
            credit: DFF::default(),
            tick: DFF::default(),
            between_ticks: Flop::default(),
            seen: DFF::default(),
            dot: Preset::new(start % scan.line_clocks),
            line: Preset::new(start / scan.line_clocks),
            lower: Flop::default(),
            across: DFF::default(),
            down: DFF::default(),
            gathered: DFF::default(),
            complete: DFF::default(),
            field_ends: Signal::default(),
        }
    }
}

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, credit, tick, between_ticks, seen, dot, line, lower, across, down, gathered, complete);
        self.terminal_clock.next = self.tick.q.val();
        self.full.next = self.complete.q.val();
        self.word.next = self.gathered.q.val();

        self.tick.d.next = false;
        self.between_ticks.d.next = true;
        self.credit.d.next = self.credit.q.val() + self.gain.val();
        if self.credit.q.val() >= self.cost.val() {
            self.credit.d.next = self.credit.q.val() - self.cost.val();
            self.tick.d.next = true;
            self.between_ticks.d.next = false;
            // `video` has had a whole period to settle, and cannot change until `tick` has risen.
            self.seen.d.next = self.video.val();
        }

        self.field_ends.next = self.line.q.val() == self.last_upper_line.val()
            || (self.lower.q.val() && self.line.q.val() == self.last_lower_line.val());
        self.complete.d.next = false;
        if !self.between_ticks.q.val() {
            self.gathered.d.next = (self.gathered.q.val() >> 1).replace_bit(15, self.seen.q.val());
            self.complete.d.next = self.across.q.val() && self.down.q.val() && self.dot.q.val().get_bits::<4>(0).all();
            self.dot.d.next = self.dot.q.val() + 1;
            if self.dot.q.val() == self.last_stored_dot.val() {
                self.across.d.next = false;
            }
            if self.dot.q.val() == self.last_dot.val() {
                self.dot.d.next = 0.into();
                self.across.d.next = true;
                self.line.d.next = self.line.q.val() + 1;
                if self.field_ends.val() {
                    self.line.d.next = 0.into();
                    self.lower.d.next = !self.lower.q.val();
                    self.down.d.next = true;
                } else if self.line.q.val() == self.last_stored_line.val() {
                    self.down.d.next = false;
                }
            }
        }
    }
}
