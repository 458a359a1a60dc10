use super::codes::character_set::{LINE_DRAWING, STANDARD};
use crate::glyphs::Font;
use crate::parts::{Const, Rom};
use glasstty_block::prelude::*;

const STANDARD_CHARACTERS: &str = " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]↑←";

/// Codes 60 to 7F for each setting of the `character_set` strap.
const OPTIONAL_CHARACTERS: [&str; 4] =
    ["", "`abcdefghijklmnopqrstuvwxyz{|}~▒", "─│┌┐└┘├┤┬┴┼╭╮╰╯█═║╔╗╚╝╠╣╦╩╬╴╵╶╷▄", "␀␁␂␃␄␅␆␇␈␉␊␋␌␍␎␏␐␑␒␓␔␕␖␗␘␙␚␛␜␝␞␟"];

/// The characters of a setting of the `character_set` strap with their rows, in code order from the space.
pub fn repertoire(character_set: u64) -> Vec<(char, Vec<u16>)> {
    let common = Font::five_by_seven();
    let ours = Font::parse(include_str!("options.txt"), 5, 7);
    let standard = STANDARD_CHARACTERS.chars().map(|character| (character, &common));
    let optional = OPTIONAL_CHARACTERS[character_set as usize]
        .chars()
        .map(|character| (character, if character.is_ascii() { &common } else { &ours }));
    standard.chain(optional).map(|(character, font)| (character, font.rows(character).to_vec())).collect()
}

/// The standard set, and then each option's 32 characters, with eight words to a character.
fn contents() -> Vec<u64> {
    let standard = repertoire(STANDARD);
    let options: Vec<_> = (1..4).flat_map(|set| repertoire(set).split_off(standard.len())).collect();
    standard.into_iter().chain(options).flat_map(|(_, rows)| rows.into_iter().chain([0])).map(u64::from).collect()
}

/// Read-only memory (2.3): seven words of five dots for each character.
#[derive(LogicBlock)]
pub(super) struct CharacterRom {
    pub clock: Signal<In, Clock>,
    /// A strap.
    pub character_set: Signal<In, Bits<2>>,
    /// Looks up `word` and `scan` on this clock.
    pub enable: Signal<In, bool>,
    /// From the refresh memory. Both hold for as long as `dots` is in use.
    pub word: Signal<In, Bits<8>>,
    pub scan: Signal<In, Bits<4>>,
    /// The width of one cell, leftmost dot in the top bit. Valid from the clock after `enable`.
    pub dots: Signal<Out, Bits<8>>,
    standard: Const<2, STANDARD>,
    line_drawing: Const<2, LINE_DRAWING>,
    optional: Signal<Local, bool>,
    joining: Signal<Local, bool>,
    glyph: Signal<Local, Bits<8>>,
    glyph_row: Signal<Local, Bits<3>>,
    glyphs: Rom<5, 11>,
}

impl Default for CharacterRom {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            character_set: Signal::default(),
            enable: Signal::default(),
            word: Signal::default(),
            scan: Signal::default(),
            dots: Signal::default(),
            standard: Const::default(),
            line_drawing: Const::default(),
            optional: Signal::default(),
            joining: Signal::default(),
            glyph: Signal::default(),
            glyph_row: Signal::default(),
            glyphs: Rom::new(contents()),
        }
    }
}

impl Logic for CharacterRom {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, glyphs);
        // A 96-character set takes over the blink bit (1.0 A, 2.5).
        self.optional.next = self.character_set.val() != self.standard.val() && self.word.val().get_bit(6);
        self.joining.next = self.optional.val() && self.character_set.val() == self.line_drawing.val();
        self.glyph.next = self.word.val() & 0x3F;
        if self.optional.val() {
            self.glyph.next = ((bit_cast::<8, 2>(self.character_set.val()) + 1) << 5) | (self.word.val() & 0x1F);
        }

        // Word 7 of every glyph is blank. Lines repeat their last row instead, to reach the cell below.
        if self.scan.val() < 7 {
            self.glyph_row.next = self.scan.val().get_bits::<3>(0);
        } else {
            self.glyph_row.next = bits::<3>(7).replace_bit(0, !self.joining.val());
        }
        self.glyphs.enable.next = self.enable.val();
        self.glyphs.address.next = (bit_cast::<11, 8>(self.glyph.val()) << 3) | bit_cast::<11, 3>(self.glyph_row.val());

        self.dots.next = bit_cast::<8, 5>(self.glyphs.data.val()) << 3;
        if self.joining.val() && self.glyphs.data.val().get_bit(0) {
            self.dots.next = (bit_cast::<8, 5>(self.glyphs.data.val()) << 3) | 7;
        }
    }
}
