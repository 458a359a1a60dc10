use super::codes::{function, routing, teletype};
use crate::parts::{Const, DffInit, Flop};
use glasstty_block::prelude::*;

/// An erase starts in mid-scan, so it runs to the end of the same scan a frame later.
const ERASE_SCANS: u64 = 525 + 1;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Operation {
    /// First, so that the disc is erased at power-up.
    Erase,
    Idle,
    Direct,
    Unload,
    /// The row buffer is held for the second field (2.3.1), unless another transfer comes first (2.3.2).
    Hold,
    /// The held row is being written on its second field. No TRQ asked for that, so BUS2 stays free (figure 4-2a).
    Repeat,
}

/// The control logic (section 10): routes each transfer, and times the writing that it asks for.
#[derive(LogicBlock, Default)]
pub(super) struct Control {
    pub clock: Signal<In, Clock>,
    /// Abandons the operation, and erases every channel.
    pub reset: Signal<In, bool>,
    /// Asks for the transfer on `routing` and `data`. It waits while BUS1 bars it, or the row buffer is being unloaded.
    pub request: Signal<In, bool>,
    pub routing: Signal<In, Bits<4>>,
    pub data: Signal<In, Bits<8>>,
    /// With `request`: the transfer also starts an erase, as R-CT does.
    pub erase: Signal<In, bool>,
    /// High on the clock that the transfer is made.
    pub taken: Signal<Out, bool>,
    /// With `taken`: the register that the transfer goes to.
    pub to_function: Signal<Out, bool>,
    pub to_column: Signal<Out, bool>,
    pub to_line_a: Signal<Out, bool>,
    pub to_line_b: Signal<Out, bool>,
    pub to_buffer_column: Signal<Out, bool>,
    pub to_buffer: Signal<Out, bool>,
    pub to_disc: Signal<Out, bool>,
    pub execute: Signal<Out, bool>,
    /// With `to_column` or `to_buffer_column`: the column, which is 0 for a RETURN in the text (1.2).
    pub new_column: Signal<Out, Bits<7>>,
    /// Low if the transfer is a RETURN or a LINE FEED in alphanumeric text.
    pub prints: Signal<Out, bool>,
    /// With `taken`, as for the row-address logic.
    pub line_feed: Signal<Out, bool>,
    pub new_row: Signal<Out, bool>,
    /// The channel address. While `all_channels` is high, every channel is addressed.
    pub channel: Signal<Out, Bits<7>>,
    pub all_channels: Signal<Out, bool>,
    /// From `Timing`, the function register, the two address logics and the row buffer.
    pub scan_end: Signal<In, bool>,
    pub graphics: Signal<In, bool>,
    pub row_addressed: Signal<In, bool>,
    pub first_scan: Signal<In, bool>,
    pub last_scan: Signal<In, bool>,
    pub row_out_of_range: Signal<In, bool>,
    pub column: Signal<In, Bits<7>>,
    pub column_start: Signal<In, bool>,
    pub column_writable: Signal<In, bool>,
    pub column_addressed: Signal<In, bool>,
    pub column_out_of_range: Signal<In, bool>,
    pub buffer_marked: Signal<In, bool>,
    pub buffer_text: Signal<In, Bits<8>>,
    pub between_rows: Signal<In, bool>,
    /// High with the `column_start` of a column to be written. Its `text` follows a clock later.
    pub write_column: Signal<Out, bool>,
    pub text: Signal<Out, Bits<8>>,
    /// High for one clock when a byte has been written directly.
    pub advance: Signal<Out, bool>,
    /// High from a transfer of text for the disc until it has been written.
    pub writing_directly: Signal<Out, bool>,
    /// High throughout an erase.
    pub erasing: Signal<Out, bool>,
    /// BUS1 and BUS2 (4.2.2), from flip-flops.
    pub bus1_n: Signal<Out, bool>,
    pub bus2_n: Signal<Out, bool>,
    execute_code: Const<4, { routing::EXECUTE }>,
    function_code: Const<4, { routing::FUNCTION }>,
    channel_code: Const<4, { routing::CHANNEL }>,
    column_code: Const<4, { routing::COLUMN }>,
    line_a_code: Const<4, { routing::LINE_A }>,
    line_b_code: Const<4, { routing::LINE_B }>,
    direct_code: Const<4, { routing::WRITE_DIRECTLY }>,
    buffer_code: Const<4, { routing::LOAD_ROW_BUFFER }>,
    buffer_column_code: Const<4, { routing::COLUMN_TO_ROW_BUFFER }>,
    return_code: Const<8, { teletype::RETURN }>,
    line_feed_code: Const<8, { teletype::LINE_FEED }>,
    erase_function: Const<8, { function::GRAPHICS | function::ERASE }>,
    erase_scans: Const<10, ERASE_SCANS>,
    operation: DFF<Operation>,
    channel_register: DFF<Bits<7>>,
    clearing: Flop<true>,
    scans_left: DffInit<10, ERASE_SCANS>,
    /// A byte to be written directly, and whether it is still to be written.
    text_register: DFF<Bits<8>>,
    text_waiting: DFF<bool>,
    /// High from the start of a row's first scan in a field to the end of its last.
    in_row: DFF<bool>,
    second_field: DFF<bool>,
    generator_free: Flop<false>,
    buffer_free: Flop<true>,
    bus1: Signal<Local, bool>,
    unloading: Signal<Local, bool>,
    streaming: Signal<Local, bool>,
    row_begins: Signal<Local, bool>,
    row_ends: Signal<Local, bool>,
    for_buffer: Signal<Local, bool>,
    alphanumeric_text: Signal<Local, bool>,
    is_return: Signal<Local, bool>,
    is_line_feed: Signal<Local, bool>,
}

impl Logic for Control {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, operation, channel_register, clearing, scans_left, text_register, text_waiting);
        dff_setup!(self, clock, in_row, second_field, generator_free, buffer_free);
        self.channel.next = self.channel_register.q.val();
        self.all_channels.next = self.clearing.q.val();
        self.erasing.next = self.operation.q.val() == Operation::Erase;
        self.writing_directly.next = self.operation.q.val() == Operation::Direct;
        self.bus1.next = self.erasing.val() || self.writing_directly.val();
        self.unloading.next =
            self.operation.q.val() == Operation::Unload || self.operation.q.val() == Operation::Repeat;
        self.generator_free.d.next = !self.bus1.val();
        self.buffer_free.d.next = self.operation.q.val() != Operation::Unload;
        self.bus1_n.next = self.generator_free.q.val();
        self.bus2_n.next = self.buffer_free.q.val();
        self.text.next = self.buffer_text.val();
        if self.operation.q.val() == Operation::Direct {
            self.text.next = self.text_register.q.val();
        }

        // Direct graphics go byte by byte as the line passes (2.4.1); all else goes by whole rows.
        self.streaming.next = self.operation.q.val() == Operation::Direct && self.graphics.val();
        self.row_begins.next = false;
        self.row_ends.next = false;
        self.write_column.next = false;
        self.advance.next = false;
        if self.erasing.val() {
            if self.scan_end.val() {
                self.scans_left.d.next = self.scans_left.q.val() - 1;
                if self.scans_left.q.val() == 1 {
                    self.operation.d.next = Operation::Idle;
                    self.clearing.d.next = false;
                }
            }
        } else if self.streaming.val() {
            self.write_column.next = self.column_start.val()
                && self.text_waiting.q.val()
                && self.row_addressed.val()
                && self.column_writable.val()
                && self.column_addressed.val();
            self.advance.next = self.write_column.val() || (self.text_waiting.q.val() && self.row_out_of_range.val());
            if self.advance.val() || self.column_out_of_range.val() {
                self.text_waiting.d.next = false;
            }
            if self.scan_end.val()
                && (self.row_out_of_range.val() || (self.row_addressed.val() && !self.text_waiting.q.val()))
            {
                self.operation.d.next = Operation::Idle;
            }
        } else if self.operation.q.val() != Operation::Idle {
            if self.column_start.val() && self.row_addressed.val() && self.column_writable.val() {
                self.row_begins.next = self.first_scan.val() && self.column.val() == 0;
                if self.row_begins.val() || self.in_row.q.val() {
                    self.write_column.next = self.buffer_marked.val();
                    if self.operation.q.val() == Operation::Direct {
                        self.write_column.next = self.column_addressed.val();
                    }
                }
            }
            self.row_ends.next =
                self.scan_end.val() && (self.row_out_of_range.val() || (self.in_row.q.val() && self.last_scan.val()));
        }
        if self.row_begins.val() {
            self.in_row.d.next = true;
            if self.operation.q.val() == Operation::Hold {
                self.operation.d.next = Operation::Repeat;
            }
        }
        if self.row_ends.val() {
            self.in_row.d.next = false;
            self.second_field.d.next = true;
            if self.second_field.q.val() || self.graphics.val() {
                self.operation.d.next = Operation::Idle;
                self.advance.next = self.operation.q.val() == Operation::Direct;
            } else if self.operation.q.val() == Operation::Unload {
                self.operation.d.next = Operation::Hold;
            }
        }

        self.for_buffer.next =
            self.routing.val() == self.buffer_code.val() || self.routing.val() == self.buffer_column_code.val();
        self.taken.next = false;
        if self.request.val() && !self.reset.val() && !self.unloading.val() && !self.row_begins.val() {
            self.taken.next = !self.bus1.val()
                || self.for_buffer.val()
                || (self.streaming.val() && self.routing.val() == self.direct_code.val() && !self.text_waiting.q.val());
        }
        self.to_function.next = self.taken.val() && self.routing.val() == self.function_code.val();
        self.alphanumeric_text.next = !self.graphics.val()
            && (self.routing.val() == self.direct_code.val() || self.routing.val() == self.buffer_code.val());
        self.is_return.next = self.alphanumeric_text.val() && self.data.val() & 0x7F == self.return_code.val();
        self.is_line_feed.next = self.alphanumeric_text.val() && self.data.val() & 0x7F == self.line_feed_code.val();
        self.prints.next = !self.is_return.val() && !self.is_line_feed.val();
        self.new_column.next = self.data.val().get_bits::<7>(0);
        if self.is_return.val() {
            self.new_column.next = 0.into();
        }
        self.to_disc.next = self.taken.val() && self.routing.val() == self.direct_code.val();
        self.to_column.next = (self.taken.val() && self.routing.val() == self.column_code.val())
            || (self.to_disc.val() && self.is_return.val());
        self.to_line_a.next = self.taken.val() && self.routing.val() == self.line_a_code.val();
        self.to_line_b.next = self.taken.val() && self.routing.val() == self.line_b_code.val();
        self.to_buffer.next = self.taken.val() && self.routing.val() == self.buffer_code.val();
        self.to_buffer_column.next = self.to_column.val()
            || (self.taken.val() && (self.is_return.val() || self.routing.val() == self.buffer_column_code.val()));
        self.line_feed.next = self.taken.val() && self.is_line_feed.val();
        self.new_row.next =
            self.prints.val() && (self.to_disc.val() || (self.to_buffer.val() && self.between_rows.val()));
        self.execute.next = self.taken.val() && self.routing.val() == self.execute_code.val();
        if self.taken.val() {
            if !self.bus1.val() {
                self.operation.d.next = Operation::Idle;
                self.in_row.d.next = false;
                self.second_field.d.next = self.execute.val() && self.operation.q.val() == Operation::Hold;
            }
            if self.erase.val()
                || (self.to_function.val() && self.data.val() & self.erase_function.val() == self.erase_function.val())
            {
                self.operation.d.next = Operation::Erase;
                self.scans_left.d.next = self.erase_scans.val();
            } else if self.execute.val() {
                self.operation.d.next = Operation::Unload;
            } else if self.to_disc.val() && self.prints.val() {
                self.operation.d.next = Operation::Direct;
                self.text_register.d.next = self.data.val();
                self.text_waiting.d.next = true;
            } else if self.routing.val() == self.channel_code.val() {
                self.channel_register.d.next = self.data.val().get_bits::<7>(0);
            }
        }

        if self.reset.val() {
            self.operation.d.next = Operation::Erase;
            self.scans_left.d.next = self.erase_scans.val();
            self.clearing.d.next = true;
            self.channel_register.d.next = 0.into();
        }
    }
}
