use super::data_path::Writing;
use crate::delta1::raster::{COLUMNS, ROWS};
use crate::parts::Const;
use glasstty_block::prelude::*;

/// Remembers a place of the cursor's.
#[derive(LogicBlock, Default)]
struct AddressRegister {
    clock: Signal<In, Clock>,
    graphic: Signal<In, bool>,
    cursor_x: Signal<In, Bits<6>>,
    cursor_y: Signal<In, Bits<5>>,
    /// Takes the cursor's address, as it is before this clock's motion.
    load: Signal<In, bool>,
    /// The address, or home if it is imaginary (5.5.2), since backing up would never reach it.
    x: Signal<Out, Bits<6>>,
    y: Signal<Out, Bits<5>>,
    /// High while the cursor is there.
    here: Signal<Out, bool>,
    columns: Const<6, COLUMNS>,
    rows: Const<5, ROWS>,
    position: DFF<Bits<6>>,
    line: DFF<Bits<5>>,
}

impl Logic for AddressRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position, line);
        self.x.next = 0.into();
        self.y.next = 0.into();
        if self.graphic.val() || (self.position.q.val() < self.columns.val() && self.line.q.val() < self.rows.val()) {
            self.x.next = self.position.q.val();
            self.y.next = self.line.q.val();
        }
        self.here.next = self.x.val() == self.cursor_x.val() && self.y.val() == self.cursor_y.val();
        if self.load.val() {
            self.position.d.next = self.cursor_x.val();
            self.line.d.next = self.cursor_y.val();
        }
    }
}

/// The two ends of an inquiry in conversation mode: the stored address (3.1), and the latest end of message (6.2.2).
///
/// The screen alone cannot tell which symbol is the latest, once a dialogue has gone round it.
#[derive(LogicBlock, Default)]
pub(super) struct Inquiry {
    pub clock: Signal<In, Clock>,
    pub graphic: Signal<In, bool>,
    /// From `Cursor`.
    pub x: Signal<In, Bits<6>>,
    pub y: Signal<In, Bits<5>>,
    /// High for one clock to start an inquiry at the cursor. Until it has a symbol, it ends there too.
    pub store: Signal<In, bool>,
    /// From `Sequencer` and `DataPath`, on the last clock of a memory cycle.
    pub writing: Signal<In, Writing>,
    pub end_of_message: Signal<In, bool>,
    pub writes_end_of_message: Signal<In, bool>,
    /// High while the cursor is at the stored address.
    pub origin: Signal<Out, bool>,
    /// Where the latest symbol is, or was when it was erased.
    pub end_x: Signal<Out, Bits<6>>,
    pub end_y: Signal<Out, Bits<5>>,
    stored: AddressRegister,
    latest: AddressRegister,
    /// The cell that an insertion or a deletion picked up last was the latest symbol.
    carrying: DFF<bool>,
}

impl Logic for Inquiry {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, carrying);
        clock!(self, clock, stored, latest);
        self.stored.graphic.next = self.graphic.val();
        self.stored.cursor_x.next = self.x.val();
        self.stored.cursor_y.next = self.y.val();
        self.stored.load.next = self.store.val();
        self.origin.next = self.stored.here.val();

        self.latest.graphic.next = self.graphic.val();
        self.latest.cursor_x.next = self.x.val();
        self.latest.cursor_y.next = self.y.val();
        self.latest.load.next = self.store.val();
        if self.writing.val() == Writing::Character && self.writes_end_of_message.val() {
            self.latest.load.next = true;
        } else if self.writing.val() == Writing::Carry {
            self.latest.load.next = self.carrying.q.val() && self.writes_end_of_message.val();
            self.carrying.d.next = self.latest.here.val() && self.end_of_message.val();
        }
        self.end_x.next = self.latest.x.val();
        self.end_y.next = self.latest.y.val();
    }
}
