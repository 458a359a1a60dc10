use crate::glyphs::Font;
use crate::parts::Rom;
use glasstty_block::prelude::*;

/// What the generator draws for each code from 20 hex: ASCII, with four arrows (figure A-1).
pub fn character_set() -> impl Iterator<Item = char> {
    (' '..='\x7F').map(|code| match code {
        '^' => '↑',
        '_' => '←',
        '~' => '↓',
        '\x7F' => '→',
        _ => code,
    })
}

/// The read-only memory. The 5x7 set lies where the 7x10 set's control codes would.
#[derive(LogicBlock)]
struct Matrices {
    clock: Signal<In, Clock>,
    enable: Signal<In, bool>,
    code: Signal<In, Bits<7>>,
    seven_by_ten: Signal<In, bool>,
    row: Signal<In, Bits<4>>,
    /// Valid from the clock after `enable`, with the leftmost dot in the top bit.
    dots: Signal<Out, Bits<7>>,
    rom: Rom<7, 11>,
    /// A control code draws as the letter that it is typed with.
    printing: Signal<Local, Bits<7>>,
    six_bits: Signal<Local, Bits<6>>,
}

impl Default for Matrices {
    fn default() -> Self {
        let small = Font::five_by_seven().rom(character_set().take(64), 8, 0);
        let large = Font::seven_by_ten().rom(character_set(), 16, 0);
        Self {
            clock: Signal::default(),
            enable: Signal::default(),
            code: Signal::default(),
            seven_by_ten: Signal::default(),
            row: Signal::default(),
            dots: Signal::default(),
            rom: Rom::new(small.into_iter().map(|dots| dots << 2).chain(large)),
            printing: Signal::default(),
            six_bits: Signal::default(),
        }
    }
}

impl Logic for Matrices {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.printing.next = self.code.val().replace_bit(6, self.code.val().get_bit(6) || !self.code.val().get_bit(5));
        self.six_bits.next = self.code.val().get_bits::<6>(0).replace_bit(5, self.printing.val().get_bit(6));
        self.rom.enable.next = self.enable.val();
        if self.seven_by_ten.val() {
            self.rom.address.next = (bit_cast::<11, 7>(self.printing.val()) << 4) | bit_cast::<11, 4>(self.row.val());
        } else {
            self.rom.address.next = (bit_cast::<11, 6>(self.six_bits.val()) << 3) | bit_cast::<11, 4>(self.row.val());
        }
        self.dots.next = self.rom.data.val();
    }
}

/// The character generator (section 10): turns a column's byte into a stream of picture elements.
#[derive(LogicBlock, Default)]
pub(super) struct CharacterGenerator {
    pub clock: Signal<In, Clock>,
    /// High for one clock, three cells before a column that is to be written reaches the heads.
    pub start: Signal<In, bool>,
    /// Read on the clock after `start`.
    pub text: Signal<In, Bits<8>>,
    pub matrix_row: Signal<In, Bits<4>>,
    /// From the function register.
    pub graphics: Signal<In, bool>,
    pub seven_by_ten: Signal<In, bool>,
    pub double_width: Signal<In, bool>,
    pub column_width: Signal<In, Bits<5>>,
    /// High while that character is under the heads.
    pub active: Signal<Out, bool>,
    /// With `active`: the element under the heads, high for a "1". T8 comes first.
    pub element: Signal<Out, bool>,
    matrices: Matrices,
    looking_up: DFF<bool>,
    loading: DFF<bool>,
    graphic_byte: DFF<Bits<8>>,
    elements: DFF<Bits<8>>,
    cells_left: DFF<Bits<5>>,
}

impl Logic for CharacterGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, looking_up, loading, graphic_byte, elements, cells_left);
        clock!(self, clock, matrices);
        self.looking_up.d.next = self.start.val();
        self.loading.d.next = self.looking_up.q.val();
        self.matrices.enable.next = self.looking_up.q.val();
        self.matrices.code.next = self.text.val().get_bits::<7>(0);
        self.matrices.seven_by_ten.next = self.seven_by_ten.val();
        self.matrices.row.next = self.matrix_row.val();
        if self.looking_up.q.val() {
            self.graphic_byte.d.next = self.text.val();
        }

        self.active.next = self.cells_left.q.val().any();
        self.element.next = self.elements.q.val().get_bit(7);
        if self.loading.q.val() {
            self.cells_left.d.next = self.column_width.val();
            if self.double_width.val() {
                self.cells_left.d.next = self.column_width.val() << 1;
            }
            self.elements.d.next = bit_cast::<8, 7>(self.matrices.dots.val()) << 1;
            if self.graphics.val() {
                self.elements.d.next = self.graphic_byte.q.val();
            }
        } else if self.active.val() {
            self.cells_left.d.next = self.cells_left.q.val() - 1;
            if !self.double_width.val() || self.cells_left.q.val().get_bit(0) {
                self.elements.d.next = self.elements.q.val() << 1;
            }
        }
    }
}
