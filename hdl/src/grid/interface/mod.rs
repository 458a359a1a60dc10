//! The interface module. **Documented**: this is the manual's interface appendix.

mod buffer;
mod control;
mod modem;
mod receiver;
mod status;
mod teletype;
mod transmitter;

pub use teletype::TELETYPE_BAUD;

use super::codes;
use crate::parts::{Const, Synchronizer};
use buffer::Buffer;
use control::{ControlRegister, Mode};
use glasstty_block::prelude::*;
use modem::{Deserializer, Serializer};
use receiver::Receiver;
use status::StatusRegister;
use teletype::TeletypeLine;
use transmitter::Transmitter;

/// Moves characters between memory and either the modem or the Teletype, one operation at a time.
#[derive(LogicBlock, Default)]
pub struct Interface {
    pub clock: Signal<In, Clock>,
    /// Master clear, synchronised.
    pub reset: Signal<In, bool>,
    /// The site address switches: the address less 160 octal. Steady.
    pub site: Signal<In, Bits<4>>,
    /// The modem's lines (table A3-1), high for ON and for mark. The inputs may change at any time.
    pub sr: Signal<Out, bool>,
    pub cts: Signal<In, bool>,
    pub sct: Signal<In, bool>,
    pub sd: Signal<Out, bool>,
    pub scr: Signal<In, bool>,
    pub rd: Signal<In, bool>,
    pub co: Signal<In, bool>,
    /// The Teletype's lines, high for mark.
    pub teletype_in: Signal<In, bool>,
    pub teletype_out: Signal<Out, bool>,
    /// Each is high for one clock, to take `word`.
    pub load_a1: Signal<In, bool>,
    pub load_a2: Signal<In, bool>,
    pub load_control: Signal<In, bool>,
    pub word: Signal<In, Bits<12>>,
    /// The status register, valid on every clock.
    pub status: Signal<Out, Bits<12>>,
    /// High from an enabled condition until `interrupt_taken`, or the next control word.
    pub interrupt: Signal<Out, bool>,
    pub interrupt_taken: Signal<In, bool>,
    /// A memory port, under the contract of [`Memory`](super::memory::Memory). The address is always A1.
    pub request: Signal<Out, bool>,
    pub bank: Signal<Out, Bits<3>>,
    pub address: Signal<Out, Bits<12>>,
    pub write: Signal<Out, bool>,
    pub write_data: Signal<Out, Bits<12>>,
    pub done: Signal<In, bool>,
    pub read_data: Signal<In, Bits<12>>,
    /// The two lights under the screen: status bit 2, and bit 5 or 6.
    pub lamp_parity: Signal<Out, bool>,
    pub lamp_connect: Signal<Out, bool>,
    /// High throughout a receive operation on the modem. Added, for the line adapter.
    pub listening: Signal<Out, bool>,
    /// High while the ON LINE switch is out, which cuts off the modem and not the Teletype. It may change at any time.
    pub off_line: Signal<In, bool>,
    first_site: Const<7, { codes::FIRST_SITE }>,
    control: ControlRegister,
    flags: StatusRegister,
    buffer: Buffer,
    receiver: Receiver,
    transmitter: Transmitter,
    deserializer: Deserializer,
    serializer: Serializer,
    teletype: TeletypeLine,
    switch_sync: Synchronizer<false>,
    on_line: Signal<Local, bool>,
    site_address: Signal<Local, Bits<7>>,
    on_teletype: Signal<Local, bool>,
    /// X-ON is on its way out, as the first part of a receive operation.
    starting_reader: Signal<Local, bool>,
}

impl Logic for Interface {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, control, flags, buffer, receiver, transmitter, deserializer, serializer, teletype);
        clock!(self, clock, switch_sync);
        self.switch_sync.pin.next = self.off_line.val();
        self.on_line.next = !self.switch_sync.level.val();
        self.site_address.next = self.first_site.val() | bit_cast::<7, 4>(self.site.val());
        self.on_teletype.next = self.control.mode.val() == Mode::Teletype;
        self.starting_reader.next = self.control.reader_on.val() && self.transmitter.busy.val();

        self.control.reset.next = self.reset.val();
        self.control.load.next = self.load_control.val();
        self.control.word.next = self.word.val();

        self.buffer.clear.next = self.control.clear.val();
        self.buffer.load_a1.next = self.load_a1.val();
        self.buffer.load_a2.next = self.load_a2.val();
        self.buffer.word.next = self.word.val();
        self.buffer.packing.next = self.control.packing.val() || self.receiver.message.val().all();
        self.buffer.put.next = self.receiver.put.val();
        self.buffer.character_in.next = self.receiver.data.val();
        self.buffer.get.next = self.transmitter.get.val();
        self.buffer.done.next = self.done.val();
        self.buffer.read_data.next = self.read_data.val();
        self.request.next = self.buffer.request.val();
        self.bank.next = bit_cast::<3, 2>(self.control.bank.val());
        self.address.next = self.buffer.address.val();
        self.write.next = self.buffer.write.val();
        self.write_data.next = self.buffer.write_data.val();

        self.deserializer.scr.next = self.scr.val();
        self.deserializer.rd.next = self.rd.val();
        self.deserializer.co.next = self.co.val() && self.on_line.val();
        self.deserializer.enable.next = self.receiver.listening.val();
        self.deserializer.hunt.next = self.receiver.hunt.val();
        self.listening.next = self.receiver.listening.val();

        self.serializer.sct.next = self.sct.val();
        self.serializer.cts.next = self.cts.val();
        self.serializer.enable.next = self.transmitter.busy.val() && !self.on_teletype.val();
        self.serializer.on_line.next = self.on_line.val();
        self.serializer.offer.next = self.transmitter.offer.val();
        self.serializer.character.next = self.transmitter.character.val();
        self.sr.next = self.serializer.sr.val();
        self.sd.next = self.serializer.sd.val();

        self.teletype.line_in.next = self.teletype_in.val();
        self.teletype.offer.next = self.transmitter.offer.val() && self.on_teletype.val();
        self.teletype.character_out.next = self.transmitter.character.val();
        self.teletype_out.next = self.teletype.line_out.val();

        if self.on_teletype.val() {
            self.receiver.strobe.next = self.teletype.strobe.val();
            self.receiver.character.next = self.teletype.character_in.val();
            self.transmitter.ready.next = self.teletype.ready.val();
            self.flags.transmit_active.next = self.transmitter.busy.val() && !self.starting_reader.val();
        } else {
            self.receiver.strobe.next = self.deserializer.strobe.val();
            self.receiver.character.next = self.deserializer.character.val();
            self.transmitter.ready.next = self.serializer.ready.val();
            self.flags.transmit_active.next = self.serializer.cleared.val();
        }
        if self.control.reader_on.val() {
            self.transmitter.start.next = self.control.start_receive.val();
            self.receiver.start.next = self.transmitter.ended.val();
        } else {
            self.transmitter.start.next = self.control.start_transmit.val();
            self.receiver.start.next = self.control.start_receive.val();
        }

        self.receiver.reset.next = self.reset.val();
        self.receiver.clear.next = self.control.clear.val();
        self.receiver.mode.next = self.control.mode.val();
        self.receiver.site.next = self.site_address.val();
        self.receiver.carrier.next = self.deserializer.carrier.val();
        self.receiver.synchronized.next = self.deserializer.synchronized.val();
        self.receiver.parity_good.next = self.deserializer.parity_good.val();
        self.receiver.exhausted.next = self.buffer.exhausted.val();
        self.receiver.faulty.next = self.flags.faulty.val();

        self.transmitter.clear.next = self.control.clear.val();
        self.transmitter.mode.next = self.control.mode.val();
        self.transmitter.upper_digit.next = self.control.upper_digit.val();
        self.transmitter.reader_on.next = self.control.reader_on.val();
        self.transmitter.site.next = self.site_address.val();
        self.transmitter.bit_4.next = self.receiver.bit_4.val();
        self.transmitter.fetching.next = self.buffer.request.val();
        self.transmitter.exhausted.next = self.buffer.exhausted.val();
        self.transmitter.text.next = self.buffer.character_out.val();

        self.flags.clear.next = self.control.clear.val();
        self.flags.illegal.next = self.control.illegal.val();
        self.flags.mode.next = self.control.mode.val();
        self.flags.packing.next = self.control.packing.val();
        self.flags.end_interrupt.next = self.control.end_interrupt.val();
        self.flags.third_word_interrupt.next = self.control.third_word_interrupt.val();
        self.flags.word_stored.next = self.buffer.stored.val();
        self.flags.set_error.next = self.receiver.error.val();
        self.flags.set_parity_error.next = self.receiver.parity_error.val();
        self.flags.set_lost_character.next = self.receiver.lost_character.val();
        self.flags.receive_ended.next = self.receiver.ended.val();
        self.flags.transmit_ended.next = self.transmitter.ended.val() && !self.starting_reader.val();
        self.flags.interrupt_taken.next = self.interrupt_taken.val();
        self.flags.receive_active.next = self.receiver.active.val() || self.starting_reader.val();
        self.flags.message.next = self.receiver.message.val();
        self.status.next = self.flags.status.val();
        self.interrupt.next = self.flags.interrupt.val();
        self.lamp_parity.next = self.status.val().get_bit(2);
        self.lamp_connect.next = self.status.val().get_bits::<2>(5).any();
    }
}
