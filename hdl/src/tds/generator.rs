use super::character_generator::CharacterGenerator;
use super::column_address::ColumnAddress;
use super::control::Control;
use super::function::FunctionRegister;
use super::row_address::RowAddress;
use super::row_buffer::RowBuffer;
use glasstty_block::prelude::*;

/// The video generator unit (section 10), which all channels share.
#[derive(LogicBlock, Default)]
pub(super) struct VideoGenerator {
    pub clock: Signal<In, Clock>,
    /// Returns every register to its power-up value, and erases every channel.
    pub reset: Signal<In, bool>,
    /// The control panel, as for the function register.
    pub switches: Signal<In, Bits<6>>,
    pub frst: Signal<In, bool>,
    /// From `Timing`.
    pub cell: Signal<In, Bits<10>>,
    pub line: Signal<In, Bits<10>>,
    pub visible_line: Signal<In, bool>,
    pub picture: Signal<In, bool>,
    pub scan_end: Signal<In, bool>,
    /// A transfer, as for the control logic.
    pub request: Signal<In, bool>,
    pub routing: Signal<In, Bits<4>>,
    pub data: Signal<In, Bits<8>>,
    pub erase: Signal<In, bool>,
    pub taken: Signal<Out, bool>,
    /// With `taken`: the transfer cleared the row buffer before it wrote.
    pub clear_write: Signal<Out, bool>,
    /// Pins of P1, from flip-flops.
    pub bus1_n: Signal<Out, bool>,
    pub bus2_n: Signal<Out, bool>,
    pub cck: Signal<Out, bool>,
    pub acn_n: Signal<Out, bool>,
    pub arl: Signal<Out, bool>,
    /// The addressed channel, as from the control logic.
    pub channel: Signal<Out, Bits<7>>,
    pub all_channels: Signal<Out, bool>,
    /// High while `write_data` is to be shown in place of the cell under the head, and to be recorded in it.
    pub display: Signal<Out, bool>,
    pub write_enable: Signal<Out, bool>,
    /// High for white.
    pub write_data: Signal<Out, bool>,
    /// From the function register, for the control terminal.
    pub graphics: Signal<Out, bool>,
    pub dark_on_light: Signal<Out, bool>,
    pub erase_bit: Signal<Out, bool>,
    pub additive: Signal<Out, bool>,
    pub seven_by_ten: Signal<Out, bool>,
    pub column_width: Signal<Out, Bits<5>>,
    pub columns: Signal<Out, Bits<7>>,
    pub span: Signal<Out, Bits<7>>,
    pub row_height: Signal<Out, Bits<5>>,
    pub row_pitch: Signal<Out, Bits<5>>,
    control: Control,
    function_code: FunctionRegister,
    row_address: RowAddress,
    column_address: ColumnAddress,
    row_buffer: RowBuffer,
    characters: CharacterGenerator,
    one: Signal<Local, bool>,
}

impl Logic for VideoGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, control, function_code, row_address, column_address, row_buffer, characters);

        self.function_code.load.next = self.control.to_function.val();
        self.function_code.code.next = self.data.val().get_bits::<6>(0);
        self.function_code.frst.next = self.frst.val() || self.reset.val();
        self.function_code.switches.next = self.switches.val();
        self.graphics.next = self.function_code.graphics.val();
        self.dark_on_light.next = self.function_code.dark_on_light.val();
        self.erase_bit.next = self.function_code.erase_bit.val();
        self.additive.next = self.function_code.additive.val();
        self.seven_by_ten.next = self.function_code.seven_by_ten.val();
        self.column_width.next = self.function_code.column_width.val();
        self.columns.next = self.function_code.columns.val();
        self.span.next = self.function_code.span.val();
        self.row_height.next = self.function_code.row_height.val();
        self.row_pitch.next = self.function_code.row_pitch.val();

        self.row_address.reset.next = self.reset.val();
        self.row_address.load_a.next = self.control.to_line_a.val();
        self.row_address.load_b.next = self.control.to_line_b.val();
        self.row_address.data.next = self.data.val().get_bits::<5>(0);
        self.row_address.line_feed.next = self.control.line_feed.val();
        self.row_address.new_row.next = self.control.new_row.val();
        self.row_address.writing_directly.next = self.control.writing_directly.val();
        self.row_address.line.next = self.line.val();
        self.row_address.visible_line.next = self.visible_line.val();
        self.row_address.graphics.next = self.graphics.val();
        self.row_address.double_height.next = self.function_code.double_height.val();
        self.row_address.row_height.next = self.row_height.val();
        self.row_address.row_pitch.next = self.row_pitch.val();
        self.arl.next = self.row_address.arl.val();

        self.column_address.reset.next = self.reset.val();
        self.column_address.cell.next = self.cell.val();
        self.column_address.column_width.next = self.column_width.val();
        self.column_address.columns.next = self.columns.val();
        self.column_address.span.next = self.span.val();
        self.column_address.load.next = self.control.to_column.val();
        self.column_address.address.next = self.control.new_column.val();
        self.column_address.advance.next = self.control.advance.val();
        // A new line needs no new column address (2.4 e, f).
        self.column_address.restore.next = self.control.to_line_a.val() || self.control.to_line_b.val();
        self.column_address.for_disc.next = self.control.to_column.val() || self.control.to_disc.val();
        self.column_address.for_buffer.next =
            self.control.to_buffer.val() || (self.control.to_buffer_column.val() && !self.control.to_column.val());
        self.column_address.buffer_column.next = self.row_buffer.start.val();
        self.column_address.writing_directly.next = self.control.writing_directly.val();
        self.cck.next = self.column_address.cck.val();
        self.acn_n.next = self.column_address.acn_n.val();

        self.row_buffer.reset.next = self.reset.val();
        self.row_buffer.data.next = self.data.val();
        self.row_buffer.set_column.next = self.control.to_buffer_column.val();
        self.row_buffer.new_column.next = self.control.new_column.val();
        self.row_buffer.prints.next = self.control.prints.val();
        self.row_buffer.span.next = self.span.val();
        self.row_buffer.load.next = self.control.to_buffer.val();
        self.row_buffer.execute.next = self.control.execute.val();
        self.row_buffer.column.next = self.column_address.column.val();
        self.row_buffer.unload.next = self.control.write_column.val();
        self.clear_write.next = self.control.to_buffer.val() && self.row_buffer.spent.val();

        self.control.reset.next = self.reset.val();
        self.control.request.next = self.request.val();
        self.control.routing.next = self.routing.val();
        self.control.data.next = self.data.val();
        self.control.erase.next = self.erase.val();
        self.control.scan_end.next = self.scan_end.val();
        self.control.graphics.next = self.graphics.val();
        self.control.row_addressed.next = self.row_address.addressed.val();
        self.control.first_scan.next = self.row_address.first_scan.val();
        self.control.last_scan.next = self.row_address.last_scan.val();
        self.control.row_out_of_range.next = self.row_address.out_of_range.val();
        self.control.column.next = self.column_address.column.val();
        self.control.column_start.next = self.column_address.column_start.val();
        self.control.column_writable.next = self.column_address.writable.val();
        self.control.column_addressed.next = self.column_address.addressed.val();
        self.control.column_out_of_range.next = self.column_address.out_of_range.val();
        self.control.buffer_marked.next = self.row_buffer.marked.val();
        self.control.buffer_text.next = self.row_buffer.text.val();
        self.control.between_rows.next = self.row_buffer.between_rows.val();
        self.taken.next = self.control.taken.val();
        self.bus1_n.next = self.control.bus1_n.val();
        self.bus2_n.next = self.control.bus2_n.val();
        self.channel.next = self.control.channel.val();
        self.all_channels.next = self.control.all_channels.val();

        self.characters.start.next = self.control.write_column.val();
        self.characters.text.next = self.control.text.val();
        self.characters.matrix_row.next = self.row_address.matrix_row.val();
        self.characters.graphics.next = self.graphics.val();
        self.characters.seven_by_ten.next = self.seven_by_ten.val();
        self.characters.double_width.next = self.function_code.double_width.val();
        self.characters.column_width.next = self.column_width.val();

        // An erase is a frame of zeros, and addition leaves the zeros of text out (2.4 c).
        self.one.next = self.characters.active.val() && self.characters.element.val();
        self.display.next = self.picture.val()
            && (self.control.erasing.val() || self.one.val() || (self.characters.active.val() && !self.additive.val()));
        self.write_enable.next = self.display.val() && (self.function_code.write.val() || self.all_channels.val());
        self.write_data.next = self.one.val() != self.dark_on_light.val();
    }
}
