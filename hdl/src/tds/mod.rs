//! The Data Disc Television Display System, from its Reference Manual of July 1969.
//!
//! Numbers in brackets are that manual's paragraphs.

mod bridge;
mod carriage;
mod character_generator;
pub mod codes;
mod column_address;
mod connectors;
mod control;
mod control_terminal;
mod cursor;
mod disc;
mod distribution;
mod function;
mod generator;
mod interface;
mod keyboard;
mod line_drivers;
mod network;
mod parallel_output;
mod punch;
mod row_address;
mod row_buffer;
mod servo;
mod sw9;
mod teletype;
mod timing;
mod top;

pub use character_generator::character_set;
pub use connectors::{ConnectorP1, DigitalVideo, LineDriverPorts};
pub use network::{Connection, Wiring};
pub use top::{TdsTop, baud_step};

use control_terminal::ControlTerminal;
use distribution::Distribution;
use generator::VideoGenerator;
use glasstty_block::prelude::*;
use interface::InputInterface;
use line_drivers::LineDrivers;
use timing::Timing;

/// The rack (figure 2-1): disc memory, video generator, video distribution and control terminal.
#[derive(LogicBlock, Default)]
pub struct Tds {
    pub clock: Signal<In, Clock>,
    /// Added: while high it returns every register to its power-up value, and it erases every channel in the frame
    /// after it falls.
    pub reset: Signal<In, bool>,
    pub p1: ConnectorP1,
    /// SW1 to SW6 of the control panel (C.1). From bit 0 up, high gives graphics, writing, a light background, double
    /// width, the 7 by 10 font and single height.
    #[port(Strap)]
    pub switches: Signal<In, Bits<6>>,
    /// The panel's FRST button, high when pressed. `switches` is read as it falls, and at power-up.
    pub frst: Signal<In, bool>,
    /// SW9: high lets the computer write.
    #[port(Strap)]
    pub sw9_computer: Signal<In, bool>,
    /// SW9: high lets the control Teletype write.
    #[port(Strap)]
    pub sw9_teletype: Signal<In, bool>,
    /// High in the address mode (C.2).
    #[port(Lamp)]
    pub lamp_bus_adr: Signal<Out, bool>,
    /// The control Teletype's line, already synchronised to `clock`; high is mark.
    #[port(idle = 1)]
    pub teletype: Signal<In, bool>,
    /// High for one clock, sixteen times a bit of that line.
    pub teletype_tick: Signal<In, bool>,
    /// High for one clock when the Teletype's bell should ring.
    pub ring: Signal<Out, bool>,
    /// The number of the display terminal that `video` shows.
    #[port(Strap)]
    pub monitor: Signal<In, Bits<7>>,
    /// High for `video` to show the control monitor instead, which follows the addressed channel.
    #[port(Strap)]
    pub monitor_follows: Signal<In, bool>,
    /// The sync of that terminal's composite video output (5.2), low during a pulse; from a flip-flop.
    #[port(Sync)]
    pub sync_n: Signal<Out, bool>,
    /// Its picture, high for a lit dot; from a flip-flop.
    #[port(Video)]
    pub video: Signal<Out, bool>,
    /// In step with `video`, or a clock ahead of it while `unplugged`.
    pub digital_video: DigitalVideo,
    /// High while the jumper plug from the digital video outputs to the inputs is out (5.3).
    #[port(Strap)]
    pub unplugged: Signal<In, bool>,
    /// Its outputs are in step with `video`.
    pub terminals: LineDriverPorts,
    /// High to fit the control monitor (section 8), which alone then shows the cursor.
    #[port(Strap)]
    pub control_monitor: Signal<In, bool>,
    /// The control monitor's picture, high for a lit dot, in step with `video`.
    pub control_video: Signal<Out, bool>,
    /// High to fit the servo drive (1.3 d), which locks the disc to `external_sync_n`.
    #[port(Strap)]
    pub servo: Signal<In, bool>,
    /// An outside source's composite sync, low during a pulse.
    pub external_sync_n: Signal<In, bool>,
    /// High while the disc is locked to it.
    pub servo_locked: Signal<Out, bool>,
    /// Added: high keeps the control Teletype's cursor within what an ordinary television shows.
    #[port(Strap)]
    pub small_page: Signal<In, bool>,
    timing: Timing,
    input_interface: InputInterface,
    control_terminal: ControlTerminal,
    generator: VideoGenerator,
    distribution: Distribution,
    line_drivers: LineDrivers,
}

impl Tds {
    /// A system with channels 0 to `channels - 1`.
    ///
    /// # Panics
    /// If there are more than [`codes::MAX_CHANNELS`].
    pub fn new(channels: usize) -> Self {
        Self { distribution: Distribution::new(channels), ..Self::default() }
    }
}

impl Logic for Tds {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timing, input_interface, control_terminal, generator, distribution, line_drivers);
        self.timing.servo_fitted.next = self.servo.val();
        self.timing.external_sync_n.next = self.external_sync_n.val();
        self.servo_locked.next = self.timing.servo_locked.val();
        self.p1.fck.next = self.timing.fck.val();
        self.p1.lck_n.next = self.timing.lck_n.val();

        self.input_interface.d_n.next = self.p1.d_n.val();
        self.input_interface.a_n.next = self.p1.a_n.val();
        self.input_interface.trq_n.next = self.p1.trq_n.val();
        self.input_interface.taken.next = self.control_terminal.computer_taken.val();
        self.input_interface.clear_write.next = self.generator.clear_write.val();
        self.p1.tak_n.next = self.input_interface.tak_n.val();

        self.control_terminal.reset.next = self.reset.val();
        self.control_terminal.sw9_computer.next = self.sw9_computer.val();
        self.control_terminal.sw9_teletype.next = self.sw9_teletype.val();
        self.control_terminal.teletype_line.next = self.teletype.val();
        self.control_terminal.tick.next = self.teletype_tick.val();
        self.control_terminal.small_page.next = self.small_page.val();
        self.control_terminal.cell.next = self.timing.cell.val();
        self.control_terminal.line.next = self.timing.line.val();
        self.control_terminal.frame_end.next = self.timing.frame_end.val();
        self.control_terminal.graphics.next = self.generator.graphics.val();
        self.control_terminal.erase_bit.next = self.generator.erase_bit.val();
        self.control_terminal.additive.next = self.generator.additive.val();
        self.control_terminal.seven_by_ten.next = self.generator.seven_by_ten.val();
        self.control_terminal.column_width.next = self.generator.column_width.val();
        self.control_terminal.columns.next = self.generator.columns.val();
        self.control_terminal.span.next = self.generator.span.val();
        self.control_terminal.row_height.next = self.generator.row_height.val();
        self.control_terminal.row_pitch.next = self.generator.row_pitch.val();
        self.control_terminal.computer_request.next = self.input_interface.request.val();
        self.control_terminal.computer_routing.next = self.input_interface.routing.val();
        self.control_terminal.computer_data.next = self.input_interface.data.val();
        self.control_terminal.taken.next = self.generator.taken.val();
        self.lamp_bus_adr.next = self.control_terminal.address_mode.val();
        self.ring.next = self.control_terminal.ring.val();

        self.generator.reset.next = self.reset.val();
        self.generator.switches.next = self.switches.val();
        self.generator.frst.next = self.frst.val();
        self.generator.cell.next = self.timing.cell.val();
        self.generator.line.next = self.timing.line.val();
        self.generator.visible_line.next = self.timing.visible_line.val();
        self.generator.picture.next = self.timing.picture.val();
        self.generator.scan_end.next = self.timing.scan_end.val();
        self.generator.request.next = self.control_terminal.request.val();
        self.generator.routing.next = self.control_terminal.routing.val();
        self.generator.data.next = self.control_terminal.data.val();
        self.generator.erase.next = self.control_terminal.erase.val();
        self.p1.bus1_n.next = self.generator.bus1_n.val();
        self.p1.bus2_n.next = self.generator.bus2_n.val();
        self.p1.cck.next = self.generator.cck.val();
        self.p1.acn_n.next = self.generator.acn_n.val();
        self.p1.arl.next = self.generator.arl.val();

        self.distribution.cell.next = self.timing.cell.val();
        self.distribution.line.next = self.timing.line.val();
        self.distribution.visible_line.next = self.timing.visible_line.val();
        self.distribution.picture.next = self.timing.picture.val();
        self.distribution.raster_sync_n.next = self.timing.sync_n.val();
        self.distribution.channel.next = self.generator.channel.val();
        self.distribution.all_channels.next = self.generator.all_channels.val();
        self.distribution.display.next = self.generator.display.val();
        self.distribution.write_enable.next = self.generator.write_enable.val();
        self.distribution.write_data.next = self.generator.write_data.val();
        self.distribution.on_cursor.next = self.control_terminal.on_cursor.val();
        self.distribution.dark_on_light.next = self.generator.dark_on_light.val();
        self.distribution.monitor.next = self.monitor.val();
        self.distribution.monitor_follows.next = self.monitor_follows.val();
        self.distribution.control_monitor.next = self.control_monitor.val();
        DigitalVideo::link(&mut self.digital_video, &mut self.distribution.digital_video);

        DigitalVideo::join(&mut self.distribution.digital_video, &mut self.line_drivers.channels);
        LineDriverPorts::link(&mut self.terminals, &mut self.line_drivers.terminals);
        self.line_drivers.unplugged.next = self.unplugged.val();
        self.line_drivers.picture.next = self.timing.picture.val();
        self.line_drivers.channel_sync_n.next = self.distribution.sync_n.val();
        self.line_drivers.channel_video.next = self.distribution.video.val();
        self.line_drivers.addressed_video.next = self.distribution.control_video.val();
        self.line_drivers.monitor.next = self.monitor.val();
        self.line_drivers.monitor_follows.next = self.monitor_follows.val();
        self.sync_n.next = self.line_drivers.sync_n.val();
        self.video.next = self.line_drivers.video.val();
        self.control_video.next = self.line_drivers.control_video.val();
    }
}
