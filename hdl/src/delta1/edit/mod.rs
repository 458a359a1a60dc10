//! Edit Control (2.6).

mod counter;
mod cursor;
mod data_path;
mod decoder;
mod inquiry;
mod modes;
mod sequencer;

pub(super) use decoder::Order;

use cursor::Cursor;
use data_path::DataPath;
use decoder::{Decoder, Operation};
use glasstty_block::prelude::*;
use inquiry::Inquiry;
use modes::Modes;
use sequencer::Sequencer;

/// Does all the editing, for the computer and the keyboard alike, and reads out what is transmitted.
#[derive(LogicBlock, Default)]
pub(super) struct EditControl {
    pub clock: Signal<In, Clock>,
    /// Straps.
    pub character_set: Signal<In, Bits<2>>,
    pub teletype: Signal<In, bool>,
    /// For one clock, while `busy` is low. `code` holds until `busy` is low again.
    pub order: Signal<In, Order>,
    pub code: Signal<In, Bits<7>>,
    /// High with an order that means something.
    pub understood: Signal<Out, bool>,
    /// High while a controller has the party line, and while any device has it.
    pub from_computer: Signal<In, bool>,
    pub line_in_use: Signal<In, bool>,
    /// High for one clock, while `busy` is low: changes the mode, and stores the cursor's address.
    pub conversation_key: Signal<In, bool>,
    /// As for `Modes` and `Sequencer`.
    pub reset: Signal<In, bool>,
    pub wipe: Signal<In, bool>,
    pub busy: Signal<Out, bool>,
    pub offering: Signal<Out, bool>,
    pub offered: Signal<Out, Bits<7>>,
    pub format: Signal<Out, bool>,
    pub conversation: Signal<Out, bool>,
    pub graphic: Signal<Out, bool>,
    pub display_off: Signal<Out, bool>,
    /// As for `LightPen`. A sighting waits for the party line to be free, and for the picture to match the mode.
    pub pen_request: Signal<In, bool>,
    pub pen_graphic: Signal<In, bool>,
    pub pen_x: Signal<In, Bits<6>>,
    pub pen_y: Signal<In, Bits<5>>,
    pub pen_spot: Signal<In, Bits<2>>,
    pub pen_served: Signal<Out, bool>,
    /// As for `MemoryControl`.
    pub cycle: Signal<Out, bool>,
    pub cycle_done: Signal<In, bool>,
    pub x: Signal<Out, Bits<6>>,
    pub y: Signal<Out, Bits<5>>,
    pub addressing_spots: Signal<Out, bool>,
    pub off_screen: Signal<Out, bool>,
    pub word: Signal<In, Bits<8>>,
    pub new_word: Signal<Out, Bits<8>>,
    decoder: Decoder,
    modes: Modes,
    cursor: Cursor,
    inquiry: Inquiry,
    data_path: DataPath,
    sequencer: Sequencer,
}

impl Logic for EditControl {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, modes, cursor, inquiry, sequencer);
        self.decoder.order.next = self.order.val();
        self.decoder.code.next = self.code.val();
        self.decoder.teletype.next = self.teletype.val();
        self.understood.next = self.decoder.operation.val() != Operation::Nothing;

        self.modes.operation.next = self.decoder.operation.val();
        self.modes.conversation_key.next = self.conversation_key.val();
        self.modes.reset.next = self.reset.val();
        self.format.next = self.modes.format.val();
        self.conversation.next = self.modes.conversation.val();
        self.graphic.next = self.modes.graphic.val();
        self.display_off.next = self.modes.display_off.val();
        self.addressing_spots.next = self.graphic.val() || self.sequencer.wiping.val();

        self.cursor.graphic.next = self.addressing_spots.val();
        self.cursor.motion.next = self.sequencer.motion.val();
        self.cursor.save.next = self.sequencer.save.val();
        if self.decoder.operation.val() == Operation::TransmitMessage {
            self.cursor.new_x.next = self.inquiry.end_x.val();
            self.cursor.new_y.next = self.inquiry.end_y.val();
        } else if self.understood.val() {
            self.cursor.new_x.next = self.code.val().get_bits::<6>(0);
            self.cursor.new_y.next = self.code.val().get_bits::<5>(0);
        } else {
            self.cursor.new_x.next = self.pen_x.val();
            self.cursor.new_y.next = self.pen_y.val();
        }
        self.x.next = self.cursor.x.val();
        self.y.next = self.cursor.y.val();
        self.off_screen.next = self.cursor.off_screen.val();

        self.inquiry.graphic.next = self.addressing_spots.val();
        self.inquiry.x.next = self.x.val();
        self.inquiry.y.next = self.y.val();
        self.inquiry.store.next = self.sequencer.mark.val() || self.conversation_key.val();
        self.inquiry.writing.next = self.sequencer.writing.val();
        self.inquiry.end_of_message.next = self.data_path.end_of_message.val();
        self.inquiry.writes_end_of_message.next = self.data_path.writes_end_of_message.val();

        self.data_path.character_set.next = self.character_set.val();
        self.data_path.graphic.next = self.addressing_spots.val();
        self.data_path.format.next = self.format.val();
        self.data_path.word.next = self.word.val();
        self.data_path.right_half.next = self.x.val().get_bit(0);
        self.data_path.off_screen.next = self.off_screen.val();
        self.data_path.writing.next = self.sequencer.writing.val();
        self.data_path.code.next = self.code.val();
        self.data_path.carry.next = self.sequencer.carry.val();
        self.data_path.spot.next = self.pen_spot.val();
        self.new_word.next = self.data_path.new_word.val();

        self.sequencer.operation.next = self.decoder.operation.val();
        self.sequencer.computer_text.next = self.from_computer.val() && self.order.val() != Order::Command;
        self.sequencer.take.next = self.order.val() == Order::Next;
        self.sequencer.pen_request.next =
            self.pen_request.val() && !self.line_in_use.val() && self.pen_graphic.val() == self.graphic.val();
        self.sequencer.reset.next = self.reset.val();
        self.sequencer.wipe.next = self.wipe.val();
        self.sequencer.format.next = self.format.val() && !self.graphic.val();
        self.sequencer.conversation.next = self.conversation.val();
        self.sequencer.graphic.next = self.graphic.val();
        self.sequencer.changing_display.next = self.modes.changing_display.val();
        self.sequencer.x.next = self.x.val();
        self.sequencer.y.next = self.y.val();
        self.sequencer.line_end.next = self.cursor.line_end.val();
        self.sequencer.last_line.next = self.cursor.last_line.val();
        self.sequencer.saved_column.next = self.cursor.saved_column.val();
        self.sequencer.saved_line.next = self.cursor.saved_line.val();
        self.sequencer.origin.next = self.inquiry.origin.val();
        self.sequencer.below_screen.next = self.cursor.below_screen.val();
        self.sequencer.cell.next = self.data_path.cell.val();
        self.sequencer.character.next = self.data_path.character.val();
        self.sequencer.protected.next = self.data_path.protected.val();
        self.sequencer.end_of_message.next = self.data_path.end_of_message.val();
        self.sequencer.new_line.next = self.data_path.new_line.val();
        self.sequencer.cycle_done.next = self.cycle_done.val();
        self.cycle.next = self.sequencer.cycle.val();
        self.busy.next = self.sequencer.busy.val();
        self.offering.next = self.sequencer.offering.val();
        self.offered.next = self.sequencer.offered.val();
        self.pen_served.next = self.sequencer.pen_served.val();
    }
}
