use crate::glyphs::Font;
use crate::parts::Rom;
use glasstty_block::prelude::*;

/// The 64 printing characters of table A3-6, from code 040.
pub fn characters() -> impl Iterator<Item = char> {
    (' '..=']').chain(['↑', '←'])
}

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Idle,
    Reading,
    Loading,
    Dots,
}

/// Gives the lit dots of a character of five by seven.
#[derive(LogicBlock)]
pub struct SymbolGenerator {
    pub clock: Signal<In, Clock>,
    /// Abandons the character.
    pub clear: Signal<In, bool>,
    /// High for one clock, to take the character's place in [`characters`] and its bottom left corner.
    pub start: Signal<In, bool>,
    pub symbol: Signal<In, Bits<6>>,
    pub left: Signal<In, Bits<9>>,
    pub bottom: Signal<In, Bits<9>>,
    /// High from the clock after `start` until the last dot has been `plotted`.
    pub busy: Signal<Out, bool>,
    /// High, with `x` and `y` steady, until `plotted`.
    pub plot: Signal<Out, bool>,
    pub x: Signal<Out, Bits<9>>,
    pub y: Signal<Out, Bits<9>>,
    pub plotted: Signal<In, bool>,
    shapes: Rom<5, 9>,
    step: DFF<Step>,
    /// The character, and under it three bits that count its rows from the top.
    row_address: DFF<Bits<9>>,
    margin: DFF<Bits<9>>,
    beam_x: DFF<Bits<9>>,
    beam_y: DFF<Bits<9>>,
    row: DFF<Bits<5>>,
}

impl Default for SymbolGenerator {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            clear: Signal::default(),
            start: Signal::default(),
            symbol: Signal::default(),
            left: Signal::default(),
            bottom: Signal::default(),
            busy: Signal::default(),
            plot: Signal::default(),
            x: Signal::default(),
            y: Signal::default(),
            plotted: Signal::default(),
            shapes: Rom::new(Font::five_by_seven().rom(characters(), 8, 0)),
            step: DFF::default(),
            row_address: DFF::default(),
            margin: DFF::default(),
            beam_x: DFF::default(),
            beam_y: DFF::default(),
            row: DFF::default(),
        }
    }
}

impl Logic for SymbolGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, row_address, margin, beam_x, beam_y, row);
        clock!(self, clock, shapes);
        self.shapes.enable.next = self.step.q.val() == Step::Reading;
        self.shapes.address.next = self.row_address.q.val();
        self.busy.next = self.step.q.val() != Step::Idle;
        self.plot.next = self.step.q.val() == Step::Dots && self.row.q.val().get_bit(4);
        self.x.next = self.beam_x.q.val();
        self.y.next = self.beam_y.q.val();
        match self.step.q.val() {
            Step::Idle => {
                if self.start.val() {
                    self.row_address.d.next = bit_cast::<9, 6>(self.symbol.val()) << 3;
                    self.margin.d.next = self.left.val();
                    self.beam_y.d.next = self.bottom.val() + 6;
                    self.step.d.next = Step::Reading;
                }
            }
            Step::Reading => self.step.d.next = Step::Loading,
            Step::Loading => {
                self.row.d.next = self.shapes.data.val();
                self.beam_x.d.next = self.margin.q.val();
                self.step.d.next = Step::Dots;
            }
            Step::Dots => {
                if !self.row.q.val().any() {
                    self.row_address.d.next = self.row_address.q.val() + 1;
                    self.beam_y.d.next = self.beam_y.q.val() - 1;
                    if self.row_address.q.val().get_bits::<3>(0) == 6 {
                        self.step.d.next = Step::Idle;
                    } else {
                        self.step.d.next = Step::Reading;
                    }
                } else if self.plotted.val() || !self.plot.val() {
                    self.row.d.next = self.row.q.val() << 1;
                    self.beam_x.d.next = self.beam_x.q.val() + 1;
                }
            }
        }
        if self.clear.val() {
            self.step.d.next = Step::Idle;
        }
    }
}
