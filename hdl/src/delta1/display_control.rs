use super::character_rom::CharacterRom;
use super::codes::character_set::STANDARD;
use super::codes::colour::{BLINK_BIT, FORMAT_BIT, MONOCHROME};
use crate::parts::Const;
use glasstty_block::prelude::*;

/// Display Control's video path (2.1): words from the refresh memory become dots.
#[derive(LogicBlock, Default)]
pub(super) struct DisplayControl {
    pub clock: Signal<In, Clock>,
    /// Straps.
    pub character_set: Signal<In, Bits<2>>,
    pub colour: Signal<In, Bits<2>>,
    /// The outputs of `Timing`.
    pub graphic: Signal<In, bool>,
    pub fetching: Signal<In, bool>,
    pub across: Signal<In, Bits<9>>,
    pub scan: Signal<In, Bits<4>>,
    pub x: Signal<In, Bits<6>>,
    pub y: Signal<In, Bits<5>>,
    pub blink_off: Signal<In, bool>,
    /// These three are read on the last clock of each cell.
    pub cursor_x: Signal<In, Bits<6>>,
    pub cursor_y: Signal<In, Bits<5>>,
    pub display_off: Signal<In, bool>,
    /// High for the first clock of each cell.
    pub read: Signal<Out, bool>,
    /// Valid for the seven clocks after `read`.
    pub word: Signal<In, Bits<8>>,
    /// From a flip-flop. A cell starts to show nine clocks after its `read`.
    pub video: Signal<Out, bool>,
    /// In a colour terminal (2.5), each dot of `video` is on one of these a clock later, from a flip-flop.
    pub red: Signal<Out, bool>,
    pub green: Signal<Out, bool>,
    standard: Const<2, STANDARD>,
    monochrome: Const<2, MONOCHROME>,
    blink_bit: Const<2, BLINK_BIT>,
    format_bit: Const<2, FORMAT_BIT>,
    cursor_scan: Const<4, 7>,
    cursor_dots: Const<8, 0xF8>,
    phase: Signal<Local, Bits<3>>,
    spots: Signal<Local, Bits<8>>,
    dots: Signal<Local, Bits<8>>,
    blinks: Signal<Local, bool>,
    is_red: Signal<Local, bool>,
    rom: CharacterRom,
    shifter: DFF<Bits<8>>,
    beam: DFF<bool>,
    /// The colour of the dots in `shifter`, and of the one in `beam`.
    cell_red: DFF<bool>,
    beam_red: DFF<bool>,
    red_gun: DFF<bool>,
    green_gun: DFF<bool>,
}

impl Logic for DisplayControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shifter, beam, cell_red, beam_red, red_gun, green_gun);
        clock!(self, clock, rom);
        self.phase.next = self.across.val().get_bits::<3>(0);
        self.read.next = self.fetching.val() && self.phase.val() == 0;
        self.rom.character_set.next = self.character_set.val();
        self.rom.enable.next = self.fetching.val() && self.phase.val() == 1;
        self.rom.word.next = self.word.val();
        self.rom.scan.next = self.scan.val();

        if self.x.val().get_bit(0) {
            self.spots.next = self.word.val() & 0x0F;
        } else {
            self.spots.next = self.word.val() >> 4;
        }
        self.blinks.next = self.word.val().get_bit(6)
            && self.character_set.val() == self.standard.val()
            && self.colour.val() != self.blink_bit.val();
        self.is_red.next = false;
        if self.display_off.val() {
            self.dots.next = 0.into();
        } else if self.graphic.val() {
            self.dots.next = ((self.spots.val() & 8) << 4)
                | ((self.spots.val() & 4) << 3)
                | ((self.spots.val() & 2) << 2)
                | ((self.spots.val() & 1) << 1);
        } else if self.scan.val() == self.cursor_scan.val()
            && self.x.val() == self.cursor_x.val()
            && self.y.val() == self.cursor_y.val()
        {
            self.dots.next = self.cursor_dots.val();
        } else if self.blink_off.val() && self.blinks.val() {
            self.dots.next = 0.into();
        } else {
            self.dots.next = self.rom.dots.val();
            self.is_red.next = (self.colour.val() == self.blink_bit.val() && self.word.val().get_bit(6))
                || (self.colour.val() == self.format_bit.val() && !self.word.val().get_bit(7));
        }

        self.shifter.d.next = self.shifter.q.val() << 1;
        if self.fetching.val() && self.phase.val() == 7 {
            self.shifter.d.next = self.dots.val();
            self.cell_red.d.next = self.is_red.val();
            if self.graphic.val() {
                // A spot is two dots wide.
                self.shifter.d.next = self.dots.val() | (self.dots.val() >> 1);
            }
        }
        self.beam.d.next = self.shifter.q.val().get_bit(7);
        self.video.next = self.beam.q.val();

        self.beam_red.d.next = self.cell_red.q.val();
        self.red_gun.d.next = self.video.val() && self.beam_red.q.val();
        self.green_gun.d.next =
            self.video.val() && !self.beam_red.q.val() && self.colour.val() != self.monochrome.val();
        self.red.next = self.red_gun.q.val();
        self.green.next = self.green_gun.q.val();
    }
}
