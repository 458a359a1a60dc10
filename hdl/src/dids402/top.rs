use super::key_map::KeyMap;
use super::scan_converter::ScanConverter;
use super::{Dids402, Options};
use crate::parts::{Const, Divider, OneShot};
use crate::shell::{KeysOut, Parameters, SharedPins, Shell};
use glasstty_block::prelude::*;

const CRYSTAL_HZ: u64 = 2_457_600;
/// The least multiple of the crystal that fits 80 cells of seven dots into a television line.
const CLOCKS_PER_PHASE: u64 = 5;
/// The clock of [`Dids402Top`].
pub const CLOCK_HZ: u64 = CRYSTAL_HZ * CLOCKS_PER_PHASE;

/// The terminal with a PS/2 keyboard and composite video, for any FPGA.
#[derive(LogicBlock)]
pub struct Dids402Top {
    pub clock: Signal<In, Clock>,
    pub pins: SharedPins,
    pub options: Options,
    /// The modem's clear-to-send (4-6); low is ON. It may change at any time.
    pub cts_n: Signal<In, bool>,
    /// Request-to-send; low is ON.
    pub rts_n: Signal<Out, bool>,
    /// High while the keyboard is locked.
    #[port(Lamp)]
    pub lamp_wait: Signal<Out, bool>,
    /// High from a parity error until the next transmission or BREAK.
    #[port(Lamp)]
    pub lamp_error: Signal<Out, bool>,
    /// High from a PS/2 key's going down until the terminal has done all that was typed.
    pub keys_pending: Signal<Out, bool>,
    /// High with `keys_pending` and for a frame after it, in which an edit reaches the picture and XMIT finds its ETX.
    pub keys_settling: Signal<Out, bool>,
    clocks_per_phase: Const<3, CLOCKS_PER_PHASE>,
    crystal: Divider<3>,
    core: Dids402,
    converter: ScanConverter,
    key_map: KeyMap,
    shell: Shell,
    tone: DFF<bool>,
    /// 17.5 ms of the shell's ticks.
    last_frame: OneShot<7, 70>,
}

impl Dids402Top {
    /// The top, with a shell that is fitted as `shell` says.
    pub fn new(shell: Parameters) -> Self {
        Self {
            clock: Signal::default(),
            pins: SharedPins::default(),
            options: Options::default(),
            cts_n: Signal::default(),
            rts_n: Signal::default(),
            lamp_wait: Signal::default(),
            lamp_error: Signal::default(),
            keys_pending: Signal::default(),
            keys_settling: Signal::default(),
            clocks_per_phase: Const::default(),
            crystal: Divider::default(),
            core: Dids402::default(),
            converter: ScanConverter::default(),
            key_map: KeyMap::default(),
            shell: Shell::new(shell),
            tone: DFF::default(),
            last_frame: OneShot::default(),
        }
    }
}

impl Logic for Dids402Top {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, tone);
        clock!(self, clock, crystal, core, converter, key_map, shell, last_frame);
        SharedPins::link(&mut self.pins, &mut self.shell.pins);
        self.crystal.enable.next = true;
        self.crystal.modulus.next = self.clocks_per_phase.val();
        self.rts_n.next = !self.core.request_to_send.val();
        self.core.clear_to_send.next = !self.cts_n.val();
        // The shell would ring on after the alarm's 170 ms, so this pin does not come straight from it.
        self.tone.d.next = self.shell.pins.bell.val() && self.core.alarm.val();
        self.pins.bell.next = self.tone.q.val();
        self.lamp_wait.next = self.core.wait_lamp.val();
        self.lamp_error.next = self.core.error_lamp.val();
        self.keys_pending.next = self.key_map.pending.val();
        self.last_frame.tick.next = self.shell.tick.val();
        self.last_frame.trigger.next = self.keys_pending.val();
        self.keys_settling.next = self.keys_pending.val() || self.last_frame.active.val();

        Options::link(&mut self.options, &mut self.core.options);
        self.core.oscillator.next = self.crystal.tick.val();
        self.core.turn_on.next = self.shell.core_reset.val();
        self.core.received_data.next = self.pins.rx.val();
        self.core.cycle.next = self.shell.key.alt.val();
        self.core.key.next = self.key_map.key.val();
        self.core.left_shift.next = self.key_map.left_shift.val();
        self.core.right_shift.next = self.key_map.right_shift.val();
        self.core.control.next = self.key_map.control.val();
        self.core.second_detent.next = self.key_map.second_detent.val();

        self.converter.interlace.next = self.shell.raster.interlace.val();
        self.converter.intercharacter.next = self.core.intercharacter.val();
        self.converter.readout.next = self.core.readout.val();
        self.converter.cursor_video.next = self.core.cursor_video.val();
        self.converter.h_drive.next = self.core.h_drive.val();
        self.converter.v_drive.next = self.core.v_drive.val();

        self.key_map.tick.next = self.shell.tick.val();
        self.key_map.reset.next = self.shell.core_reset.val();
        KeysOut::join(&mut self.shell.key, &mut self.key_map.pc_key);
        self.key_map.key_done.next = self.core.key_done.val();

        self.shell.core_tx.next = self.core.transmitted_data.val();
        self.shell.core_sync_n.next = self.converter.sync_n.val();
        self.shell.core_video.next = self.converter.video.val();
        self.shell.ring.next = self.core.alarm.val();
    }
}
