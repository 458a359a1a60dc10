use super::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Pulses {
    Equalising,
    Serrated,
    Horizontal,
}

/// RS-170 composite sync for a line of `LINE` clocks, an even number up to 4,096.
///
/// A field opens with six equalising, six serrated and six more equalising pulses (lines 0 to 8).
/// The picture belongs in lines 20 to 261, from 17 % to 97 % of the line.
#[derive(LogicBlock, Default)]
pub struct Rs170Sync<const LINE: u64> {
    pub clock: Signal<In, Clock>,
    /// High for 525 lines in two fields, low for fields of 262. Hold it steady.
    pub interlace: Signal<In, bool>,
    /// From a flip-flop; falls as `dot` becomes zero.
    #[port(Sync)]
    pub sync_n: Signal<Out, bool>,
    /// Clocks since the leading edge of line sync.
    pub dot: Signal<Out, Bits<12>>,
    /// Counts to 262 in the upper field of an interlaced frame, and otherwise to 261.
    pub line: Signal<Out, Bits<9>>,
    /// High throughout the field whose lines a monitor draws half a line lower.
    pub lower_field: Signal<Out, bool>,
    /// High for the last clock of each line.
    pub line_end: Signal<Out, bool>,
    /// High for the last clock of each field's last line.
    pub field_end: Signal<Out, bool>,
    line_clocks: Const<13, LINE>,
    dots: DFF<Bits<12>>,
    lines: DFF<Bits<9>>,
    half_lines: DFF<Bits<10>>,
    lower: DFF<bool>,
    pulses: DFF<Pulses>,
    level: DFF<bool>,
    last_dot: Signal<Local, Bits<12>>,
    half: Signal<Local, Bits<12>>,
    sync_width: Signal<Local, Bits<12>>,
    equalising_width: Signal<Local, Bits<12>>,
    last_half_line: Signal<Local, bool>,
}

impl<const LINE: u64> Logic for Rs170Sync<LINE> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dots, lines, half_lines, lower, pulses, level);
        self.last_dot.next = bit_cast::<12, 13>(self.line_clocks.val() - 1);
        self.half.next = bit_cast::<12, 13>(self.line_clocks.val() >> 1);
        // 19/256 of the line: 4.7 us. An equalising pulse is half as long.
        self.sync_width.next =
            bit_cast::<12, 32>((bit_cast::<16, 13>(self.line_clocks.val()) * bits::<16>(19) + 128) >> 8);
        self.equalising_width.next = self.sync_width.val() >> 1;

        self.sync_n.next = self.level.q.val();
        self.dot.next = self.dots.q.val();
        self.line.next = self.lines.q.val();
        self.lower_field.next = self.lower.q.val();
        self.line_end.next = self.dots.q.val() == self.last_dot.val();
        self.field_end.next =
            self.line_end.val() && self.lines.q.val() == bits::<9>(261) + (self.interlace.val() && !self.lower.q.val());
        self.last_half_line.next = self.half_lines.q.val() == bits::<10>(523) + self.interlace.val();

        self.dots.d.next = self.dots.q.val() + 1;
        if self.line_end.val() {
            self.dots.d.next = 0.into();
            self.lines.d.next = self.lines.q.val() + 1;
            if self.field_end.val() {
                self.lines.d.next = 0.into();
                self.lower.d.next = self.interlace.val() && !self.lower.q.val();
            }
        }

        match self.pulses.q.val() {
            Pulses::Equalising => {
                if self.dots.q.val() == self.equalising_width.val() - 1
                    || self.dots.q.val() == self.half.val() + self.equalising_width.val() - 1
                {
                    self.level.d.next = true;
                }
            }
            Pulses::Serrated => {
                if self.dots.q.val() == self.half.val() - self.sync_width.val() - 1
                    || self.dots.q.val() == self.last_dot.val() - self.sync_width.val()
                {
                    self.level.d.next = true;
                }
            }
            Pulses::Horizontal => {
                if self.dots.q.val() == self.sync_width.val() - 1 {
                    self.level.d.next = true;
                }
            }
        }

        if self.line_end.val() || self.dots.q.val() == self.half.val() - 1 {
            self.half_lines.d.next = self.half_lines.q.val() + 1;
            self.level.d.next = !(self.line_end.val() || self.last_half_line.val() || self.half_lines.q.val() < 17);
            if self.last_half_line.val() {
                self.half_lines.d.next = 0.into();
                self.pulses.d.next = Pulses::Equalising;
            } else if self.half_lines.q.val() == 5 {
                self.pulses.d.next = Pulses::Serrated;
            } else if self.half_lines.q.val() == 11 {
                self.pulses.d.next = Pulses::Equalising;
            } else if self.half_lines.q.val() == 17 {
                self.pulses.d.next = Pulses::Horizontal;
            }
        }
    }
}
