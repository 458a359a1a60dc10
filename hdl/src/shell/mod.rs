//! What every terminal's portable top adds to its core. All of it is ours, not the manuals'.

pub mod digital;
mod keyboard;
mod keyboard_lamps;
pub mod keys;
mod ports;
mod ps2;
mod ps2_sender;
mod television;
mod test_picture;
mod window;

pub use keyboard::Keyboard;
pub use ports::{KeysIn, KeysOut, RasterOut, SharedPins};
pub use ps2::Ps2Receiver;
pub use television::{Squeeze, Stage, Standard};
pub use test_picture::TestPicture;
pub use window::Area;

use crate::parts::{Divider, OneShot, Synchronizer};
use glasstty_block::prelude::*;
use keyboard::HeardOut;
use keyboard_lamps::KeyboardLamps;
use ps2_sender::Ps2Sender;
use television::Television;

const TICK_HZ: u64 = 4_000;

/// Keeps a lamp lit for 50 ms after its `trigger` falls, which is long enough to see. Its `tick` is [`Shell::tick`].
pub type LampStretch = OneShot<8, { TICK_HZ / 20 }>;

/// How the shell is fitted to a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    /// The rate of `clock`, from 4 to 60 MHz.
    pub clock_hz: u64,
    /// Where the text stands at the pins. The test picture has its border there.
    pub text: Area,
    /// Asks the core for interlace, by [`RasterOut`].
    pub interlace: bool,
    /// Without one, the core's own signal goes to the pins.
    pub stage: Option<Stage>,
}

impl Parameters {
    /// The plain shell of a terminal that runs at `clock_hz`, and has text from 12 to 60 us on lines 32 to 223.
    pub fn new(clock_hz: u64) -> Self {
        let clocks = |microseconds: u64| microseconds * clock_hz / 1_000_000;
        let text = Area { left: clocks(12), right: clocks(60), top: 32, bottom: 224 };
        Self { clock_hz, text, interlace: false, stage: None }
    }
}

/// The PS/2 keyboard, the buttons, the lamps, the bell's tone and the video output stage.
#[derive(LogicBlock)]
pub struct Shell {
    pub clock: Signal<In, Clock>,
    /// The top's own pins, linked straight through.
    pub pins: SharedPins,
    /// What the terminal sends to the host, which is on `tx` in the same clock.
    pub core_tx: Signal<In, bool>,
    /// The core's composite signal.
    pub core_sync_n: Signal<In, bool>,
    pub core_video: Signal<In, bool>,
    /// High for a clock or more, it sounds the bell until 120 ms after it falls.
    pub ring: Signal<In, bool>,
    /// The reset button, synchronised.
    pub core_reset: Signal<Out, bool>,
    /// High for one clock, 4,000 times a second.
    pub tick: Signal<Out, bool>,
    pub key: KeysOut,
    pub raster: RasterOut,
    interlace: Constant<bool>,
    tick_clocks: Constant<Bits<14>>,
    time_base: Divider<14>,
    ticks: DFF<Bits<12>>,
    slow_tick: Signal<Local, bool>,
    reset_sync: Synchronizer<false>,
    test_sync: Synchronizer<false>,
    rx_sync: Synchronizer<true>,
    keyboard: Keyboard,
    keyboard_lamps: KeyboardLamps,
    sender: Ps2Sender,
    /// One, or none.
    television: Vec<Television>,
    picture_sync_n: Signal<Local, bool>,
    picture_video: Signal<Local, bool>,
    test_picture: TestPicture,
    bell_time: OneShot<4, 15>,
    rx_lamp: OneShot<3, 7>,
    tx_lamp: OneShot<3, 7>,
    tone: DFF<bool>,
    sync_out: DFF<bool>,
    video_out: DFF<bool>,
}

impl Shell {
    /// The shell of the terminal that `parameters` describes.
    pub fn new(parameters: Parameters) -> Self {
        let clock_hz = parameters.clock_hz;
        Self {
            clock: Signal::default(),
            pins: SharedPins::default(),
            core_tx: Signal::default(),
            core_sync_n: Signal::default(),
            core_video: Signal::default(),
            ring: Signal::default(),
            core_reset: Signal::default(),
            tick: Signal::default(),
            key: KeysOut::default(),
            raster: RasterOut::default(),
            interlace: Constant::new(parameters.interlace),
            tick_clocks: Constant::new((clock_hz / TICK_HZ).into()),
            time_base: Divider::default(),
            ticks: DFF::default(),
            slow_tick: Signal::default(),
            reset_sync: Synchronizer::default(),
            test_sync: Synchronizer::default(),
            rx_sync: Synchronizer::default(),
            keyboard: Keyboard::default(),
            keyboard_lamps: KeyboardLamps::default(),
            sender: Ps2Sender::default(),
            television: Vec::from_iter(parameters.stage.map(Television::new)),
            picture_sync_n: Signal::default(),
            picture_video: Signal::default(),
            test_picture: TestPicture::new(clock_hz, parameters.text),
            bell_time: OneShot::default(),
            rx_lamp: OneShot::default(),
            tx_lamp: OneShot::default(),
            tone: DFF::default(),
            sync_out: DFF::default(),
            video_out: DFF::default(),
        }
    }
}

impl Logic for Shell {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, ticks, tone, sync_out, video_out);
        clock!(self, clock, time_base, reset_sync, test_sync, rx_sync, keyboard, test_picture);
        clock!(self, clock, keyboard_lamps, sender, bell_time, rx_lamp, tx_lamp);

        self.time_base.enable.next = true;
        self.time_base.modulus.next = self.tick_clocks.val();
        self.tick.next = self.time_base.tick.val();
        self.slow_tick.next = self.tick.val() && self.ticks.q.val().get_bits::<5>(0).all();
        if self.tick.val() {
            self.ticks.d.next = self.ticks.q.val() + 1;
            self.tone.d.next = self.bell_time.active.val() && self.ticks.q.val().get_bit(1);
        }

        self.reset_sync.pin.next = self.pins.reset.val();
        self.core_reset.next = self.reset_sync.level.val();

        self.keyboard.ps2_clock.next = self.pins.ps2_clock.val() || self.sender.talking.val();
        self.keyboard.ps2_data.next = self.pins.ps2_data.val();
        self.keyboard.tick.next = self.tick.val();
        self.keyboard.reset.next = self.core_reset.val();
        self.key.code.next = self.keyboard.code.val();
        self.key.strobe.next = self.keyboard.strobe.val();
        self.key.held.next = self.keyboard.held.val();
        self.key.shift.next = self.keyboard.shift.val();
        self.key.control.next = self.keyboard.control.val();
        self.key.alt.next = self.keyboard.alt.val();

        HeardOut::join(&mut self.keyboard.heard, &mut self.keyboard_lamps.heard);
        self.keyboard_lamps.tick.next = self.tick.val();
        self.keyboard_lamps.sent.next = self.sender.sent.val();
        self.keyboard_lamps.failed.next = self.sender.failed.val();
        self.sender.tick.next = self.tick.val();
        self.sender.request.next = self.keyboard_lamps.request.val();
        self.sender.byte.next = self.keyboard_lamps.byte.val();
        self.sender.ps2_clock.next = self.pins.ps2_clock.val();
        self.sender.ps2_data.next = self.pins.ps2_data.val();
        self.pins.ps2_clock_pull.next = self.sender.clock_pull.val();
        self.pins.ps2_data_pull.next = self.sender.data_pull.val();

        self.bell_time.tick.next = self.slow_tick.val();
        self.bell_time.trigger.next = self.ring.val();
        self.pins.bell.next = self.tone.q.val();

        self.pins.tx.next = self.core_tx.val();
        self.rx_sync.pin.next = self.pins.rx.val();
        self.rx_lamp.tick.next = self.slow_tick.val();
        self.rx_lamp.trigger.next = !self.rx_sync.level.val();
        self.tx_lamp.tick.next = self.slow_tick.val();
        self.tx_lamp.trigger.next = !self.core_tx.val();
        self.pins.led_rx.next = self.rx_lamp.active.val();
        self.pins.led_tx.next = self.tx_lamp.active.val();
        self.pins.led_heartbeat.next = self.ticks.q.val().get_bit(11);

        self.raster.interlace.next = self.interlace.val();
        self.raster.leads.next = false;
        self.raster.line_end.next = false;
        self.raster.field_end.next = false;
        self.picture_sync_n.next = self.core_sync_n.val();
        self.picture_video.next = self.core_video.val();
        for i in 0..self.television.len() {
            self.television[i].clock.next = self.clock.val();
            self.television[i].core_video.next = self.core_video.val();
            self.raster.leads.next = true;
            self.raster.line_end.next = self.television[i].core_line_end.val();
            self.raster.field_end.next = self.television[i].core_field_end.val();
            self.picture_sync_n.next = self.television[i].sync_n.val();
            self.picture_video.next = self.television[i].video.val();
        }

        self.test_sync.pin.next = self.pins.test_picture.val();
        self.test_picture.enable.next = self.test_sync.level.val();
        self.test_picture.sync_n.next = self.picture_sync_n.val();
        self.sync_out.d.next = self.picture_sync_n.val();
        if self.test_sync.level.val() {
            self.video_out.d.next = self.test_picture.video.val();
        } else {
            self.video_out.d.next = self.picture_video.val();
        }
        self.pins.sync_n.next = self.sync_out.q.val();
        self.pins.video.next = self.video_out.q.val();
    }
}
