use super::cursor::Cursor;
use super::teletype::TeletypeInterface;
use glasstty_block::prelude::*;

/// The control terminal (section 8), and SW9, which gives the video generator to it or to the computer.
#[derive(LogicBlock, Default)]
pub(super) struct ControlTerminal {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, bool>,
    /// SW9's two contacts. With both closed (added), each source is served in turn.
    pub sw9_computer: Signal<In, bool>,
    pub sw9_teletype: Signal<In, bool>,
    /// As for the Teletype interface.
    pub teletype_line: Signal<In, bool>,
    pub tick: Signal<In, bool>,
    pub small_page: Signal<In, bool>,
    pub address_mode: Signal<Out, bool>,
    pub ring: Signal<Out, bool>,
    /// From `Timing`.
    pub cell: Signal<In, Bits<10>>,
    pub line: Signal<In, Bits<10>>,
    pub frame_end: Signal<In, bool>,
    /// From the function register.
    pub graphics: Signal<In, bool>,
    pub erase_bit: Signal<In, bool>,
    pub additive: Signal<In, bool>,
    pub seven_by_ten: Signal<In, bool>,
    pub column_width: Signal<In, Bits<5>>,
    pub columns: Signal<In, Bits<7>>,
    pub span: Signal<In, Bits<7>>,
    pub row_height: Signal<In, Bits<5>>,
    pub row_pitch: Signal<In, Bits<5>>,
    /// The computer's transfer, as from the input interface.
    pub computer_request: Signal<In, bool>,
    pub computer_routing: Signal<In, Bits<4>>,
    pub computer_data: Signal<In, Bits<8>>,
    pub computer_taken: Signal<Out, bool>,
    /// The chosen transfer, as for the control logic.
    pub request: Signal<Out, bool>,
    pub routing: Signal<Out, Bits<4>>,
    pub data: Signal<Out, Bits<8>>,
    pub erase: Signal<Out, bool>,
    pub taken: Signal<In, bool>,
    /// High while the beam is on the cursor. There is none from a computer's transfer until the next key.
    pub on_cursor: Signal<Out, bool>,
    teletype: TeletypeInterface,
    cursor: Cursor,
    computer_spoke_last: DFF<bool>,
}

impl Logic for ControlTerminal {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, computer_spoke_last);
        clock!(self, clock, teletype, cursor);
        self.teletype.reset.next = self.reset.val();
        self.teletype.line.next = self.teletype_line.val();
        self.teletype.tick.next = self.tick.val();
        self.teletype.enable.next = self.sw9_teletype.val();
        self.teletype.graphics.next = self.graphics.val();
        self.teletype.erase_bit.next = self.erase_bit.val();
        self.teletype.additive.next = self.additive.val();
        self.teletype.seven_by_ten.next = self.seven_by_ten.val();
        self.teletype.columns.next = self.columns.val();
        self.teletype.span.next = self.span.val();
        self.teletype.small_page.next = self.small_page.val();
        self.teletype.row_pitch.next = self.row_pitch.val();
        self.teletype.taken.next = self.taken.val() && self.teletype.busy.val();
        self.address_mode.next = self.teletype.address_mode.val();
        self.ring.next = self.teletype.ring.val();

        self.erase.next = self.teletype.erase.val();
        self.computer_taken.next = self.taken.val() && !self.teletype.busy.val();
        if self.teletype.busy.val() {
            self.request.next = self.teletype.request.val();
            self.routing.next = self.teletype.routing.val();
            self.data.next = self.teletype.data.val();
        } else {
            self.request.next = self.computer_request.val() && self.sw9_computer.val();
            self.routing.next = self.computer_routing.val();
            self.data.next = self.computer_data.val();
        }
        if self.teletype.stroke.val() || self.reset.val() {
            self.computer_spoke_last.d.next = false;
        } else if self.computer_taken.val() {
            self.computer_spoke_last.d.next = true;
        }

        self.cursor.enable.next = self.sw9_teletype.val() && !self.computer_spoke_last.q.val();
        self.cursor.cell.next = self.cell.val();
        self.cursor.line.next = self.line.val();
        self.cursor.frame_end.next = self.frame_end.val();
        self.cursor.cursor_line.next = self.teletype.cursor_line.val();
        self.cursor.cursor_column.next = self.teletype.cursor_column.val();
        self.cursor.graphics.next = self.graphics.val();
        self.cursor.seven_by_ten.next = self.seven_by_ten.val();
        self.cursor.column_width.next = self.column_width.val();
        self.cursor.span.next = self.span.val();
        self.cursor.row_height.next = self.row_height.val();
        self.on_cursor.next = self.cursor.on_box.val();
    }
}
