//! The Delta 1 of Delta Data Systems.
//!
//! Paragraph numbers are those of its Video Display Terminal Reference Manual, September 1969.

mod camera_sync;
mod character_rom;
pub mod codes;
mod connectors;
mod display_control;
mod edit;
mod installation;
mod key_map;
mod keyboard;
mod light_pen;
mod memory_control;
mod parallel;
mod party_line;
mod polled;
pub mod raster;
mod selector;
mod serial;
mod teletype;
mod timing;
mod top;

pub use character_rom::repertoire;
pub use connectors::{CameraConnector, Lamps, ParallelConnector, PartyLineConnector, Straps, VideoStraps};
pub use installation::{Equipment, LONGEST_TAPE};
pub use top::Delta1Top;

use camera_sync::CameraSync;
use display_control::DisplayControl;
use edit::EditControl;
use glasstty_block::prelude::*;
use keyboard::Keyboard;
use light_pen::LightPen;
use memory_control::MemoryControl;
use parallel::ParallelController;
use party_line::{PartyLine, Plug};
use polled::PolledController;
use selector::Selector;
use serial::SerialInterface;
use teletype::TeletypeController;
use timing::Timing;

/// The backplane: the units of section 2 and the party line between them.
///
/// Priority runs from the serial controllers through the parallel one and the keyboard to the connector.
#[derive(LogicBlock, Default)]
pub struct Delta1 {
    pub clock: Signal<In, Clock>,
    /// Added. High for a clock or more, it acts as RESET and then blanks the memory, which takes 12 ms.
    pub restart: Signal<In, bool>,

    pub straps: Straps,

    /// Composite sync (4.3), low during a pulse; from a flip-flop.
    #[port(Sync)]
    pub sync_n: Signal<Out, bool>,
    /// High for a lit dot; from a flip-flop.
    #[port(Video)]
    pub video: Signal<Out, bool>,
    /// The key that is struck, read with `key_strobe`: a character's code, 80 hex plus a command's, or from 100 hex one
    /// of [`codes::key`], such as XMIT.
    pub key_contact: Signal<In, Bits<9>>,
    /// High for one clock, when a key is struck.
    pub key_strobe: Signal<In, bool>,
    /// High for a clock or more as the beam passes the light pen, while its switch is pressed.
    pub pen_pulse: Signal<In, bool>,
    pub lamps: Lamps,

    /// RS-232B circuit BB (6.3); high is mark. Like the next five, it may change at any time.
    #[port(LineIn)]
    pub received_data: Signal<In, bool>,
    /// Circuit CB, high when on. Hold it high if there is no modem.
    pub clear_to_send: Signal<In, bool>,
    /// Circuit CC, high when on. Hold it high if there is no modem.
    pub data_set_ready: Signal<In, bool>,
    /// Circuit CF, high when on. Hold it high if there is no modem.
    pub carrier: Signal<In, bool>,
    /// Circuit DD, a synchronous modem's clock for `received_data`.
    pub receive_timing: Signal<In, bool>,
    /// Circuit DB, its clock for `transmitted_data`.
    pub transmit_timing: Signal<In, bool>,
    /// Circuit BA; high is mark.
    #[port(LineOut)]
    pub transmitted_data: Signal<Out, bool>,
    /// Circuit CA, high when on.
    pub request_to_send: Signal<Out, bool>,
    /// Circuit CD, high when on.
    pub terminal_ready: Signal<Out, bool>,

    pub party_line_connector: PartyLineConnector,
    pub parallel_connector: ParallelConnector,

    pub video_straps: VideoStraps,
    pub camera: CameraConnector,
    /// A colour monitor's red gun (2.5), high when on, in step with `camera_sync_n`.
    pub red: Signal<Out, bool>,
    /// Its green gun.
    pub green: Signal<Out, bool>,
    /// The optional lines of the function bus (5.8): low for 2 us when their keys are struck.
    pub functionsw_n: Signal<Out, Bits<10>>,

    /// The party line's data, true when high, for waveforms.
    idib: Signal<Local, Bits<8>>,
    selector: Selector,
    party_line: PartyLine,
    timing: Timing,
    camera_sync: CameraSync,
    display_control: DisplayControl,
    memory_control: MemoryControl,
    edit_control: EditControl,
    light_pen: LightPen,
    serial: SerialInterface,
    teletype: TeletypeController,
    polled: PolledController,
    parallel: ParallelController,
    keyboard: Keyboard,
}

impl Logic for Delta1 {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, party_line, timing, display_control, memory_control, edit_control, light_pen);
        clock!(self, clock, serial, teletype, polled, parallel, keyboard, camera_sync);

        Plug::join(&mut self.teletype.port, &mut self.party_line.devices[0]);
        Plug::join(&mut self.polled.port, &mut self.party_line.devices[1]);
        Plug::join(&mut self.parallel.port, &mut self.party_line.devices[2]);
        Plug::join(&mut self.keyboard.port, &mut self.party_line.devices[3]);
        PartyLineConnector::link(&mut self.party_line_connector, &mut self.party_line.connector);
        self.party_line.across.next = self.timing.across.val();
        self.party_line.restart.next = self.restart.val();
        self.party_line.reset_key.next = self.keyboard.reset_key.val();
        self.party_line.xmitsw.next = self.keyboard.xmitsw.val();
        self.party_line.printsw.next = self.keyboard.printsw.val();
        self.party_line.readsw.next = self.keyboard.readsw.val();
        self.party_line.vrcer.next = self.polled.vrcer.val();
        self.idib.next = self.party_line.idib.val();

        self.selector.controller.next = self.straps.controller.val();
        self.selector.teletype_take.next = self.teletype.take.val();
        self.selector.teletype_send.next = self.teletype.send.val();
        self.selector.teletype_character.next = self.teletype.character.val();
        self.selector.teletype_transmit.next = self.teletype.transmitting.val();
        self.selector.polled_take.next = self.polled.take.val();
        self.selector.polled_send.next = self.polled.send.val();
        self.selector.polled_character.next = self.polled.character.val();
        self.selector.polled_on_line.next = self.polled.port.request.val();
        self.selector.polled_transmit.next = self.polled.transmit_mode.val();
        self.selector.parallel_on_line.next = self.parallel.port.request.val();
        self.selector.parallel_transmit.next = self.parallel.iur.val();
        self.selector.serial_request_to_send.next = self.serial.request_to_send.val();

        self.timing.graphic_mode.next = self.edit_control.graphic.val();
        self.display_control.character_set.next = self.straps.character_set.val();
        self.display_control.graphic.next = self.timing.graphic.val();
        self.display_control.fetching.next = self.timing.fetching.val();
        self.display_control.across.next = self.timing.across.val();
        self.display_control.scan.next = self.timing.scan.val();
        self.display_control.x.next = self.timing.x.val();
        self.display_control.y.next = self.timing.y.val();
        self.display_control.blink_off.next = self.timing.blink_off.val();
        self.display_control.cursor_x.next = self.edit_control.x.val();
        self.display_control.cursor_y.next = self.edit_control.y.val();
        self.display_control.display_off.next = self.edit_control.display_off.val();
        self.display_control.word.next = self.memory_control.word.val();
        self.sync_n.next = self.timing.sync_n.val();
        self.video.next = self.display_control.video.val();
        self.display_control.colour.next = self.video_straps.colour.val();
        self.red.next = self.display_control.red.val();
        self.green.next = self.display_control.green.val();

        self.camera_sync.fitted.next = self.video_straps.camera_fitted.val();
        self.camera_sync.sync_n.next = self.timing.sync_n.val();
        self.camera_sync.dot.next = self.timing.dot.val();
        self.camera_sync.line.next = self.timing.line.val();
        self.camera_sync.lower_field.next = self.timing.lower_field.val();
        CameraConnector::link(&mut self.camera, &mut self.camera_sync.connector);

        self.memory_control.refresh.next = self.display_control.read.val();
        self.memory_control.beam_x.next = self.timing.x.val();
        self.memory_control.beam_y.next = self.timing.y.val();
        self.memory_control.beam_graphic.next = self.timing.graphic.val();
        self.memory_control.retrace.next = self.timing.retrace.val();
        self.memory_control.request.next = self.edit_control.cycle.val();
        self.memory_control.cursor_x.next = self.edit_control.x.val();
        self.memory_control.cursor_y.next = self.edit_control.y.val();
        self.memory_control.cursor_graphic.next = self.edit_control.addressing_spots.val();
        self.memory_control.off_screen.next = self.edit_control.off_screen.val();
        self.memory_control.new_word.next = self.edit_control.new_word.val();

        self.edit_control.character_set.next = self.straps.character_set.val();
        self.edit_control.teletype.next = self.selector.is_teletype.val();
        self.edit_control.reset.next = self.party_line.reset.val();
        self.edit_control.wipe.next = self.restart.val();
        self.edit_control.order.next = self.party_line.order.val();
        self.edit_control.code.next = self.party_line.code.val();
        self.edit_control.from_computer.next = self.party_line.from_computer.val();
        self.edit_control.line_in_use.next = self.party_line.iack.val();
        self.edit_control.conversation_key.next = self.keyboard.conversation_key.val();
        self.edit_control.pen_request.next = self.light_pen.request.val();
        self.edit_control.pen_x.next = self.light_pen.x.val();
        self.edit_control.pen_y.next = self.light_pen.y.val();
        self.edit_control.pen_spot.next = self.light_pen.spot.val();
        self.edit_control.pen_graphic.next = self.timing.graphic.val();
        self.edit_control.cycle_done.next = self.memory_control.done.val();
        self.edit_control.word.next = self.memory_control.word.val();
        self.party_line.understood.next = self.edit_control.understood.val();
        self.party_line.busy.next = self.edit_control.busy.val();
        self.party_line.offering.next = self.edit_control.offering.val();
        self.party_line.offered.next = self.edit_control.offered.val();

        self.light_pen.pulse.next = self.pen_pulse.val();
        self.light_pen.reset.next = self.party_line.reset.val();
        self.light_pen.track_key.next = self.keyboard.track_key.val();
        self.light_pen.graphic.next = self.timing.graphic.val();
        self.light_pen.picture_line.next = self.timing.picture_line.val();
        self.light_pen.across.next = self.timing.across.val();
        self.light_pen.row.next = self.timing.row.val();
        self.light_pen.field_end.next = self.timing.field_end.val();
        self.light_pen.served.next = self.edit_control.pen_served.val();

        self.serial.baud.next = self.straps.baud.val();
        self.serial.synchronous.next = self.straps.synchronous.val();
        self.serial.received_data.next = self.received_data.val();
        self.serial.clear_to_send.next = self.clear_to_send.val();
        self.serial.data_set_ready.next = self.data_set_ready.val();
        self.serial.carrier.next = self.carrier.val();
        self.serial.receive_timing.next = self.receive_timing.val();
        self.serial.transmit_timing.next = self.transmit_timing.val();
        self.serial.reset.next = self.party_line.reset.val();
        self.serial.take.next = self.selector.take.val();
        self.serial.send.next = self.selector.send.val();
        self.serial.character.next = self.selector.character.val();
        self.serial.deaf.next = self.teletype.transmitting.val();
        self.serial.in_text.next = self.polled.in_text.val();
        self.serial.more.next = self.polled.more.val();
        self.transmitted_data.next = self.serial.transmitted_data.val();
        self.request_to_send.next = self.selector.request_to_send.val();
        self.terminal_ready.next = self.selector.terminal_ready.val();

        self.teletype.fitted.next = self.selector.is_teletype.val();
        self.teletype.echoplex.next = self.straps.echoplex.val();
        self.teletype.reset.next = self.party_line.reset.val();
        self.teletype.conversation.next = self.edit_control.conversation.val();
        self.teletype.key_waiting.next = self.keyboard.waiting.val();
        self.teletype.key_code.next = self.keyboard.code.val();
        self.teletype.xmitsw.next = self.keyboard.xmitsw.val();
        self.teletype.senden.next = self.party_line.senden.val();
        self.teletype.available.next = self.serial.available.val();
        self.teletype.unread.next = self.serial.unread.val();
        self.teletype.received.next = self.serial.received.val();
        self.teletype.room.next = self.serial.room.val();

        self.polled.fitted.next = self.selector.is_polled.val();
        self.polled.ta1.next = self.straps.ta1.val();
        self.polled.ta2.next = self.straps.ta2.val();
        self.polled.reset.next = self.party_line.reset.val();
        self.polled.xmitsw.next = self.keyboard.xmitsw.val();
        self.polled.available.next = self.serial.available.val();
        self.polled.received.next = self.serial.received.val();
        self.polled.damaged.next = self.serial.damaged.val();
        self.polled.room.next = self.serial.room.val();

        self.parallel.fitted.next = self.selector.is_parallel.val();
        self.parallel.device_address.next = self.straps.device_address.val();
        self.parallel.interrupt_address.next = self.straps.interrupt_address.val();
        self.parallel.reset.next = self.party_line.reset.val();
        self.parallel.xmitsw.next = self.keyboard.xmitsw.val();
        ParallelConnector::link(&mut self.parallel_connector, &mut self.parallel.connector);

        self.keyboard.contact.next = self.key_contact.val();
        self.keyboard.strobe.next = self.key_strobe.val();
        self.keyboard.echoplex.next = self.straps.echoplex.val();
        self.keyboard.reset.next = self.party_line.reset.val();
        self.keyboard.locked.next = self.polled.transmit_mode.val();
        self.keyboard.sent.next = self.teletype.key_sent.val();
        self.keyboard.senden.next = self.party_line.senden.val();
        self.functionsw_n.next = !self.keyboard.functionsw.val();

        self.lamps.lamp_on_line.next = self.selector.on_line.val();
        self.lamps.lamp_transmit.next = self.selector.transmit.val();
        self.lamps.lamp_format.next = self.edit_control.format.val();
        self.lamps.lamp_conversation.next = self.edit_control.conversation.val();
        self.lamps.lamp_tracking.next = self.light_pen.tracking.val();
    }
}
