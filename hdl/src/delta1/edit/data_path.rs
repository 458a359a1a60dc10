use crate::delta1::codes::character_set::STANDARD;
use crate::delta1::codes::{END_OF_MESSAGE, NEW_LINE};
use crate::parts::Const;
use glasstty_block::prelude::*;

/// What a memory cycle leaves at the cursor.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub(super) enum Writing {
    Same,
    Character,
    Space,
    Carry,
    BlinkOn,
    BlinkOff,
    Spot,
}

/// Translates between the refresh memory's words (2.5) and characters. It has no state.
///
/// A cell is what one cursor position holds: a word, or in graphic mode half of one. A blank cell is zero.
#[derive(LogicBlock, Default)]
pub(super) struct DataPath {
    pub character_set: Signal<In, Bits<2>>,
    pub graphic: Signal<In, bool>,
    pub format: Signal<In, bool>,
    /// The word at the cursor, and whether the cursor is on its right-hand four spots or off the screen.
    pub word: Signal<In, Bits<8>>,
    pub right_half: Signal<In, bool>,
    pub off_screen: Signal<In, bool>,
    pub cell: Signal<Out, Bits<8>>,
    /// The cell as it is transmitted.
    pub character: Signal<Out, Bits<7>>,
    /// High for fixed data in format mode.
    pub protected: Signal<Out, bool>,
    pub end_of_message: Signal<Out, bool>,
    pub new_line: Signal<Out, bool>,
    /// The choice of what to write, and what there is to choose from.
    pub writing: Signal<In, Writing>,
    pub code: Signal<In, Bits<7>>,
    pub carry: Signal<In, Bits<8>>,
    pub spot: Signal<In, Bits<2>>,
    pub new_word: Signal<Out, Bits<8>>,
    /// High if that leaves an end of message symbol on the screen.
    pub writes_end_of_message: Signal<Out, bool>,
    standard: Const<2, STANDARD>,
    end_of_message_code: Const<7, END_OF_MESSAGE>,
    new_line_code: Const<7, NEW_LINE>,
    stored_end_of_message: Const<6, { END_OF_MESSAGE - 0x20 }>,
    can_blink: Signal<Local, bool>,
    blinking: Signal<Local, bool>,
    optional: Signal<Local, bool>,
    stored_code: Signal<Local, Bits<7>>,
    new_cell: Signal<Local, Bits<8>>,
}

impl Logic for DataPath {
    #[hdl_gen]
    fn update(&mut self) {
        if self.off_screen.val() {
            self.cell.next = 0.into();
        } else if !self.graphic.val() {
            self.cell.next = self.word.val();
        } else if self.right_half.val() {
            self.cell.next = self.word.val() & 0x0F;
        } else {
            self.cell.next = self.word.val() >> 4;
        }
        self.can_blink.next = self.character_set.val() == self.standard.val();
        self.blinking.next = self.can_blink.val() && self.cell.val().get_bit(6);
        self.optional.next = !self.can_blink.val() && self.cell.val().get_bit(6);
        self.protected.next = self.format.val() && self.cell.val().get_bit(7);

        // The six stored bits are b7 and b5 to b1, so columns 6 and 7 of the chart fold on to 4 and 5.
        if self.graphic.val() || self.cell.val().get_bit(5) {
            self.stored_code.next =
                ((self.cell.val().get_bits::<7>(0) & 0x1F) | 0x40).replace_bit(5, self.optional.val());
        } else {
            self.stored_code.next = (self.cell.val().get_bits::<7>(0) & 0x1F) | 0x20;
        }
        self.end_of_message.next = self.stored_code.val() == self.end_of_message_code.val();
        self.new_line.next = self.stored_code.val() == self.new_line_code.val();
        self.character.next = self.stored_code.val();
        if self.new_line.val() && self.can_blink.val() {
            // 5.7.8 gives it as 1111111, which a 96-character set needs for a character of its own.
            self.character.next = self.stored_code.val().replace_bit(5, true);
        }

        self.new_cell.next = self.cell.val();
        match self.writing.val() {
            Writing::Same => {}
            Writing::Character => {
                // Whatever is entered in normal mode is the fixed data of a format (3.2).
                self.new_cell.next = bit_cast::<8, 7>(self.code.val())
                    .replace_bit(5, self.code.val().get_bit(6))
                    .replace_bit(6, self.blinking.val() || (!self.can_blink.val() && self.code.val() >= 0x60))
                    .replace_bit(7, !self.format.val());
            }
            // Clearing does not stop a position blinking (1.1).
            Writing::Space => self.new_cell.next = bits::<8>(0).replace_bit(6, self.blinking.val()),
            Writing::Carry => self.new_cell.next = self.carry.val(),
            Writing::BlinkOn => {
                self.new_cell.next = self.cell.val().replace_bit(6, self.can_blink.val() || self.optional.val());
            }
            Writing::BlinkOff => self.new_cell.next = self.cell.val().replace_bit(6, self.optional.val()),
            Writing::Spot => self.new_cell.next = self.cell.val() | (bits::<8>(8) >> self.spot.val()),
        }
        self.writes_end_of_message.next = !self.graphic.val()
            && !self.off_screen.val()
            && self.new_cell.val().get_bits::<6>(0) == self.stored_end_of_message.val()
            && (self.can_blink.val() || !self.new_cell.val().get_bit(6));
        if !self.graphic.val() {
            self.new_word.next = self.new_cell.val();
        } else if self.right_half.val() {
            self.new_word.next = (self.word.val() & 0xF0) | (self.new_cell.val() & 0x0F);
        } else {
            self.new_word.next = (self.word.val() & 0x0F) | (self.new_cell.val() << 4);
        }
    }
}
