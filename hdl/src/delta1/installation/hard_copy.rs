use super::printer::Printer;
use crate::delta1::codes::*;
use crate::delta1::party_line::{Messenger, Plug};
use crate::delta1::raster::{COLUMNS, ROWS};
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Printing {
    Idle,
    // Each of these is one message on the party line.
    AskingX,
    AskingY,
    LeavingFormat,
    AddressingLine,
    AddressingPosition,
    Fetching,
    RestoringLine,
    RestoringPosition,
    RestoringFormat,
    // These end a row, and the page.
    Returning,
    Feeding,
    Finishing,
}

/// A hard-copy unit on the party line (1.0, 2.8), which drives a serial printer.
///
/// At PRINT it takes the line, copies the screen with the commands of section 5, and puts the cursor and the mode back.
/// It prints from its copy, so the terminal need not wait for the paper.
#[derive(LogicBlock, Default)]
pub(super) struct HardCopy {
    pub clock: Signal<In, Clock>,
    /// From the party line. `reset` abandons the page.
    pub printsw: Signal<In, bool>,
    pub senden: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    pub port: Plug,
    /// The format lamp, since no command asks for the mode. Read once the unit has the line.
    pub format: Signal<In, bool>,
    /// As on `Printer`.
    pub line: Signal<Out, bool>,
    /// High from when it has the party line until the last character has gone.
    pub busy: Signal<Out, bool>,
    transmit_x: Const<7, TRANSMIT_X>,
    transmit_y: Const<7, TRANSMIT_Y>,
    transmit_line: Const<7, TRANSMIT_LINE>,
    enter: Const<7, ENTER>,
    enter_line: Const<7, ENTER_LINE>,
    enter_position: Const<7, ENTER_POSITION>,
    normal_mode: Const<7, NORMAL_MODE>,
    format_mode: Const<7, FORMAT_MODE>,
    new_line: Const<7, NEW_LINE>,
    carriage_return: Const<7, CARRIAGE_RETURN>,
    line_feed: Const<7, RETURN>,
    columns: Const<7, COLUMNS>,
    last_row: Const<5, { ROWS - 1 }>,
    is_blank: Signal<Local, bool>,
    messenger: Messenger,
    printer: Printer,
    state: DFF<Printing>,
    /// The next position to be copied.
    row: DFF<Bits<5>>,
    column: DFF<Bits<7>>,
    /// Blanks wait here for a character to follow them, so that none is printed at the end of a row.
    blanks: DFF<Bits<6>>,
    holding: DFF<bool>,
    character: DFF<Bits<7>>,
    /// What is put back.
    cursor_x: DFF<Bits<6>>,
    cursor_y: DFF<Bits<5>>,
    was_format: DFF<bool>,
}

impl HardCopy {
    pub fn new(baud: u64) -> Self {
        Self { printer: Printer::new(baud), ..Self::default() }
    }
}

impl Logic for HardCopy {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, row, column, blanks, holding, character, cursor_x, cursor_y, was_format);
        clock!(self, clock, messenger, printer);
        self.busy.next = self.state.q.val() != Printing::Idle && self.state.q.val() != Printing::AskingX;
        self.messenger.room.next = !self.holding.q.val();
        self.messenger.senden.next = self.senden.val();
        self.messenger.reset.next = self.reset.val();
        Plug::link(&mut self.port, &mut self.messenger.port);
        self.port.request.next = self.state.q.val() != Printing::Idle && self.state.q.val() != Printing::Finishing;

        self.printer.reset.next = self.reset.val();
        self.printer.print.next = self.holding.q.val();
        self.printer.character.next = self.character.q.val();
        self.line.next = self.printer.line.val();
        if self.holding.q.val() && self.blanks.q.val().any() {
            self.printer.character.next = 0x20.into();
            self.blanks.d.next = self.blanks.q.val() - 1;
        } else {
            self.holding.d.next = false;
        }
        // The new line symbol comes as 5F or 7F, and no printer has it.
        self.is_blank.next =
            self.port.fetched.val() == 0x20 || self.port.fetched.val().replace_bit(5, false) == self.new_line.val();

        self.messenger.go.next = true;
        self.messenger.order.next = self.enter.val();
        self.messenger.code.next = self.normal_mode.val();
        match self.state.q.val() {
            Printing::Idle => {
                self.messenger.go.next = false;
                if self.printsw.val() {
                    self.row.d.next = 0.into();
                    self.column.d.next = 0.into();
                    self.state.d.next = Printing::AskingX;
                }
            }
            // An address is the last word before ETX.
            Printing::AskingX => {
                self.messenger.order.next = self.transmit_x.val();
                if self.messenger.done.val() {
                    self.was_format.d.next = self.format.val();
                    self.state.d.next = Printing::AskingY;
                } else if self.messenger.delivered.val() && !self.port.last.val() {
                    self.cursor_x.d.next = self.port.fetched.val().get_bits::<6>(0);
                }
            }
            Printing::AskingY => {
                self.messenger.order.next = self.transmit_y.val();
                if self.messenger.done.val() {
                    self.state.d.next = Printing::LeavingFormat;
                } else if self.messenger.delivered.val() && !self.port.last.val() {
                    self.cursor_y.d.next = self.port.fetched.val().get_bits::<5>(0);
                }
            }
            // In format mode a form's labels would not be sent (5.3).
            Printing::LeavingFormat => {
                if self.messenger.done.val() {
                    self.state.d.next = Printing::AddressingLine;
                }
            }
            Printing::AddressingLine => {
                self.messenger.order.next = self.enter_line.val();
                self.messenger.code.next = bit_cast::<7, 5>(self.row.q.val());
                if self.messenger.done.val() {
                    self.state.d.next = Printing::AddressingPosition;
                }
            }
            Printing::AddressingPosition => {
                self.messenger.order.next = self.enter_position.val();
                self.messenger.code.next = self.column.q.val();
                if self.messenger.done.val() {
                    self.state.d.next = Printing::Fetching;
                }
            }
            Printing::Fetching => {
                self.messenger.order.next = self.transmit_line.val();
                if self.messenger.done.val() {
                    self.state.d.next = Printing::Returning;
                    if self.column.q.val() < self.columns.val() {
                        // A new line symbol cut the row short, and what is right of it is on the screen too.
                        self.state.d.next = Printing::AddressingLine;
                    }
                } else if self.messenger.delivered.val() && self.port.fetched.val() >= 0x20 {
                    self.column.d.next = self.column.q.val() + 1;
                    if self.is_blank.val() {
                        self.blanks.d.next = self.blanks.q.val() + 1;
                    } else {
                        self.character.d.next = self.port.fetched.val();
                        self.holding.d.next = true;
                    }
                }
            }
            Printing::Returning => {
                self.messenger.go.next = false;
                if !self.holding.q.val() {
                    self.blanks.d.next = 0.into();
                    self.character.d.next = self.carriage_return.val();
                    self.holding.d.next = true;
                    self.state.d.next = Printing::Feeding;
                }
            }
            Printing::Feeding => {
                self.messenger.go.next = false;
                self.character.d.next = self.line_feed.val();
                self.holding.d.next = true;
                self.row.d.next = self.row.q.val() + 1;
                self.column.d.next = 0.into();
                self.state.d.next = Printing::AddressingLine;
                if self.row.q.val() == self.last_row.val() {
                    self.state.d.next = Printing::RestoringLine;
                }
            }
            Printing::RestoringLine => {
                self.messenger.order.next = self.enter_line.val();
                self.messenger.code.next = bit_cast::<7, 5>(self.cursor_y.q.val());
                if self.messenger.done.val() {
                    self.state.d.next = Printing::RestoringPosition;
                }
            }
            Printing::RestoringPosition => {
                self.messenger.order.next = self.enter_position.val();
                self.messenger.code.next = bit_cast::<7, 6>(self.cursor_x.q.val());
                if self.messenger.done.val() {
                    self.state.d.next = Printing::RestoringFormat;
                }
            }
            Printing::RestoringFormat => {
                if self.was_format.q.val() {
                    self.messenger.code.next = self.format_mode.val();
                }
                if self.messenger.done.val() {
                    self.state.d.next = Printing::Finishing;
                }
            }
            Printing::Finishing => {
                self.messenger.go.next = false;
                if !self.printer.busy.val() {
                    self.state.d.next = Printing::Idle;
                }
            }
        }

        if self.reset.val() {
            self.state.d.next = Printing::Idle;
            self.holding.d.next = false;
            self.blanks.d.next = 0.into();
        }
    }
}
