use super::codes::HEIGHT;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// The row-address logic (section 10): the line address, and where the beam is in the row that it names.
#[derive(LogicBlock, Default)]
pub(super) struct RowAddress {
    pub clock: Signal<In, Clock>,
    /// Returns to line 0.
    pub reset: Signal<In, bool>,
    /// Take `data` as L8 to L4, and as L3 to L0.
    pub load_a: Signal<In, bool>,
    pub load_b: Signal<In, bool>,
    pub data: Signal<In, Bits<5>>,
    /// A LINE FEED from the computer (1.2): the next row is to be a row lower, unless an address comes first.
    pub line_feed: Signal<In, bool>,
    /// With the first character of a row: takes up the line feeds that have come since the last.
    pub new_row: Signal<In, bool>,
    /// While high, the addressed row stays where it is, though the row buffer may be loaded for a lower one.
    pub writing_directly: Signal<In, bool>,
    /// From `Timing`.
    pub line: Signal<In, Bits<10>>,
    pub visible_line: Signal<In, bool>,
    /// From the function register.
    pub graphics: Signal<In, bool>,
    pub double_height: Signal<In, bool>,
    pub row_height: Signal<In, Bits<5>>,
    pub row_pitch: Signal<In, Bits<5>>,
    /// High throughout the scans of the addressed row or line.
    pub addressed: Signal<Out, bool>,
    /// With `addressed`: high on this field's first, and last, scan of the row.
    pub first_scan: Signal<Out, bool>,
    pub last_scan: Signal<Out, bool>,
    /// With `addressed`: the row of the dot matrix that belongs on this scan.
    pub matrix_row: Signal<Out, Bits<4>>,
    /// High if the address is below the picture, where the beam never comes.
    pub out_of_range: Signal<Out, bool>,
    /// ARL (4.3.5): `addressed`, from a flip-flop.
    pub arl: Signal<Out, bool>,
    height: Const<10, { HEIGHT as u64 }>,
    register: DFF<Bits<9>>,
    /// Where the next row goes. It differs from `register` only after a line feed.
    next_row: DFF<Bits<9>>,
    /// `register`, as it was when any direct write began.
    in_use: DFF<Bits<9>>,
    row_or_line: DFF<bool>,
    address: Signal<Local, Bits<9>>,
    loaded: Signal<Local, Bits<9>>,
    fed: Signal<Local, Bits<10>>,
    top: Signal<Local, Bits<10>>,
    depth: Signal<Local, Bits<10>>,
}

impl Logic for RowAddress {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register, next_row, in_use, row_or_line);
        // Characters start on even lines only (2.3 f).
        self.top.next = bit_cast::<10, 9>(self.in_use.q.val())
            .replace_bit(0, self.graphics.val() && self.in_use.q.val().get_bit(0));
        self.depth.next = self.line.val() - self.top.val();
        self.addressed.next = self.visible_line.val() && self.depth.val() < bit_cast::<10, 5>(self.row_height.val());
        self.first_scan.next = self.depth.val() < 2;
        self.last_scan.next = self.depth.val() + 2 >= bit_cast::<10, 5>(self.row_height.val())
            || self.line.val() + 2 >= self.height.val();
        self.matrix_row.next = self.depth.val().get_bits::<4>(0);
        if self.double_height.val() {
            // The same image goes on both fields (C.1, SW6).
            self.matrix_row.next = self.depth.val().get_bits::<4>(1);
        }
        self.out_of_range.next = self.top.val() >= self.height.val();
        self.row_or_line.d.next = self.addressed.val();
        self.arl.next = self.row_or_line.q.val();

        self.loaded.next = (self.register.q.val() & 0x1F0) | bit_cast::<9, 5>(self.data.val() & 0x0F);
        if self.load_a.val() {
            self.loaded.next = (bit_cast::<9, 5>(self.data.val()) << 4) | (self.register.q.val() & 0x00F);
        }
        self.fed.next = bit_cast::<10, 9>(self.next_row.q.val()) + bit_cast::<10, 5>(self.row_pitch.val());
        self.address.next = self.register.q.val();
        if self.reset.val() {
            self.address.next = 0.into();
            self.next_row.d.next = 0.into();
        } else if self.load_a.val() || self.load_b.val() {
            self.address.next = self.loaded.val();
            self.next_row.d.next = self.loaded.val();
        } else if self.line_feed.val() {
            self.next_row.d.next = bit_cast::<9, 10>(self.fed.val());
            if self.fed.val().replace_bit(0, false) + bit_cast::<10, 5>(self.row_height.val()) > self.height.val() {
                self.next_row.d.next = 0.into();
            }
        } else if self.new_row.val() {
            self.address.next = self.next_row.q.val();
        }
        self.register.d.next = self.address.val();
        if !self.writing_directly.val() {
            self.in_use.d.next = self.address.val();
        }
    }
}
