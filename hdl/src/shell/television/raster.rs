use crate::parts::Preset;
use glasstty_block::prelude::*;

/// A television's raster, in the clocks of one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Standard {
    /// An even number, up to 4,096.
    pub line_clocks: u64,
    /// The 625-line standard, and not the 525-line one.
    pub fifty_hz: bool,
    /// Without interlace, each field is half a line shorter.
    pub interlaced: bool,
}

impl Standard {
    fn half_lines(self) -> u64 {
        (if self.fifty_hz { 624 } else { 524 }) + u64::from(self.interlaced)
    }

    /// How many broad pulses a field has, and how many equalising pulses before them and after.
    fn pulses(self) -> u64 {
        if self.fifty_hz { 5 } else { 6 }
    }
}

/// The sync generator. Unlike [`Rs170Sync`](crate::parts::Rs170Sync), it has both standards, and can start anywhere.
#[derive(LogicBlock)]
pub(super) struct Raster {
    pub clock: Signal<In, Clock>,
    /// Falls as `dot` becomes zero.
    pub sync_n: Signal<Out, bool>,
    /// Clocks since the leading edge of line sync, and whole lines from the start of field sync to that edge.
    pub dot: Signal<Out, Bits<12>>,
    pub line: Signal<Out, Bits<9>>,
    /// High for one clock, when the beam is about to be where it powered up: in its line, and in its field.
    pub line_round: Signal<Out, bool>,
    pub field_round: Signal<Out, bool>,
    last_dot: Constant<Bits<12>>,
    middle_dot: Constant<Bits<12>>,
    last_half_line: Constant<Bits<10>>,
    broad_end: Constant<Bits<10>>,
    equalising_end: Constant<Bits<10>>,
    equalising_start: Constant<Bits<10>>,
    sync_width: Constant<Bits<11>>,
    equalising_width: Constant<Bits<11>>,
    broad_width: Constant<Bits<11>>,
    round_dot: Constant<Bits<12>>,
    round_upper: Constant<Bits<10>>,
    round_lower: Constant<Bits<10>>,
    dots: Preset<12>,
    lines: Preset<9>,
    half_lines: Preset<10>,
    pulse_left: DFF<Bits<11>>,
    line_end: Signal<Local, bool>,
    next_half_line: Signal<Local, Bits<10>>,
}

impl Raster {
    /// A generator that powers up `phase` clocks after the start of an upper field's sync.
    pub fn new(standard: Standard, phase: i64) -> Self {
        let (line, half_lines, pulses) = (standard.line_clocks, standard.half_lines(), standard.pulses());
        let position = phase.rem_euclid((half_lines * line) as i64) as u64;
        let (dot, half_line) = (position % line, position / (line / 2) % half_lines);
        // 19/256 of the line: 4.7 us.
        let sync = (line * 19 + 128) / 256;
        Self {
            clock: Signal::default(),
            sync_n: Signal::default(),
            dot: Signal::default(),
            line: Signal::default(),
            line_round: Signal::default(),
            field_round: Signal::default(),
            last_dot: Constant::new((line - 1).into()),
            middle_dot: Constant::new((line / 2 - 1).into()),
            last_half_line: Constant::new((half_lines - 1).into()),
            broad_end: Constant::new(pulses.into()),
            equalising_end: Constant::new((2 * pulses).into()),
            equalising_start: Constant::new((half_lines - pulses).into()),
            sync_width: Constant::new(sync.into()),
            equalising_width: Constant::new((sync / 2).into()),
            broad_width: Constant::new((line / 2 - sync).into()),
            round_dot: Constant::new(((dot + line - 1) % line).into()),
            round_upper: Constant::new(half_line.into()),
            round_lower: Constant::new(((half_line + 1) % half_lines).into()),
            dots: Preset::new(dot),
            lines: Preset::new(half_line / 2),
            half_lines: Preset::new(half_line),
            pulse_left: DFF::default(),
            line_end: Signal::default(),
            next_half_line: Signal::default(),
        }
    }
}

impl Logic for Raster {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dots, lines, half_lines, pulse_left);
        self.sync_n.next = !self.pulse_left.q.val().any();
        self.dot.next = self.dots.q.val();
        self.line.next = self.lines.q.val();
        self.line_round.next = self.dots.q.val() == self.round_dot.val();
        self.field_round.next = self.line_round.val()
            && (self.half_lines.q.val() == self.round_upper.val() || self.half_lines.q.val() == self.round_lower.val());

        self.next_half_line.next = self.half_lines.q.val() + 1;
        if self.half_lines.q.val() == self.last_half_line.val() {
            self.next_half_line.next = 0.into();
        }
        self.line_end.next = self.dots.q.val() == self.last_dot.val();
        self.dots.d.next = self.dots.q.val() + 1;
        if self.line_end.val() {
            self.dots.d.next = 0.into();
            self.lines.d.next = self.next_half_line.val().get_bits::<9>(1);
        }

        if self.line_end.val() || self.dots.q.val() == self.middle_dot.val() {
            self.half_lines.d.next = self.next_half_line.val();
            if self.next_half_line.val() < self.broad_end.val() {
                self.pulse_left.d.next = self.broad_width.val();
            } else if self.next_half_line.val() < self.equalising_end.val()
                || self.next_half_line.val() >= self.equalising_start.val()
            {
                self.pulse_left.d.next = self.equalising_width.val();
            } else if self.line_end.val() {
                self.pulse_left.d.next = self.sync_width.val();
            }
        } else if !self.sync_n.val() {
            self.pulse_left.d.next = self.pulse_left.q.val() - 1;
        }
    }
}
