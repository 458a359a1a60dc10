use super::switches;
use crate::parts::{Const, Ram, Rom};
use crate::shell::KeysIn;
use crate::shell::keys;
use glasstty_block::prelude::*;

/// Added to a switch's number if its key gives the wanted character with SHIFT.
const SHIFTED: u64 = 0x80;
const ENTER: u64 = 0x0D;
const BACKSPACE: u64 = 0x08;
const TAB: u64 = 0x09;
const ESCAPE: u64 = 0x1B;

/// The switch for one of the shell's key codes.
fn switch_for(code: u64, control: bool) -> u64 {
    match code {
        0x01..=0x1A if control => code | 0x60,
        0x00..=0x1F if control => code | 0x40,
        ENTER => switches::NEW_LINE,
        keys::LEFT | BACKSPACE => switches::STEP_LEFT,
        keys::RIGHT | TAB => switches::STEP_RIGHT,
        keys::UP => switches::STEP_UP,
        keys::DOWN => switches::STEP_DOWN,
        keys::HOME => switches::CURSR_RESET,
        keys::END => switches::END,
        keys::PAGE_DOWN => switches::ADV_LINE,
        keys::INSERT => switches::INSRT,
        keys::DELETE => switches::DEL,
        keys::F1 => switches::XMIT,
        keys::F2 => switches::ERASE_LINE,
        keys::F3 => switches::ERASE_MSG,
        keys::F4 => u64::from(b'_') | SHIFTED,
        keys::F5 => switches::SHIFT_LOCK,
        ESCAPE => switches::BREAK,
        // The keyboard pairs its characters by their codes (table 4-3), not as a typewriter does.
        0x21..=0x2B | 0x3D | 0x3F => (code ^ 0x10) | SHIFTED,
        0x41..=0x5A | 0x60 | 0x7B..=0x7E => (code ^ 0x20) | SHIFTED,
        0x20..=0x7A => code,
        _ => switches::NONE,
    }
}

/// [`switch_for`] as a ROM.
#[derive(LogicBlock)]
struct Switches {
    clock: Signal<In, Clock>,
    enable: Signal<In, bool>,
    /// A key code, with Ctrl above it.
    stroke: Signal<In, Bits<9>>,
    /// Valid from the clock after `enable`.
    switch: Signal<Out, Bits<8>>,
    rom: Rom<8, 9>,
}

impl Default for Switches {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            enable: Signal::default(),
            stroke: Signal::default(),
            switch: Signal::default(),
            rom: Rom::new((0..512).map(|stroke| switch_for(stroke & 0xFF, stroke > 0xFF))),
        }
    }
}

impl Logic for Switches {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.rom.enable.next = self.enable.val();
        self.rom.address.next = self.stroke.val();
        self.switch.next = self.rom.data.val();
    }
}

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Finger {
    Up,
    Finding,
    Down,
}

/// Added: presses the terminal's keys for a PS/2 keyboard.
///
/// The terminal takes one key at a time, and needs it held for a frame or two, so strokes wait in a queue of 255.
#[derive(LogicBlock, Default)]
pub struct KeyMap {
    pub clock: Signal<In, Clock>,
    /// From [`Shell`](crate::shell::Shell).
    pub tick: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    pub pc_key: KeysIn,
    /// See [`Dids402`](super::Dids402). A key is down, and then up, for at least one `tick`.
    pub key_done: Signal<In, bool>,
    pub key: Signal<Out, Bits<7>>,
    pub left_shift: Signal<Out, bool>,
    pub right_shift: Signal<Out, bool>,
    pub control: Signal<Out, bool>,
    pub second_detent: Signal<Out, bool>,
    /// High while a stroke is queued or a key is down.
    pub pending: Signal<Out, bool>,
    break_code: Const<8, ESCAPE>,
    reset_code: Const<8, { keys::HOME }>,
    /// Half a second.
    detent_ticks: Const<13, 2_000>,
    /// Longer than the slowest function, 88 frames. Only a terminal that has lost its cursor keeps a key so long.
    patience_ticks: Const<13, 6_000>,
    /// Key codes, with Ctrl in bit 8 and Shift in bit 9.
    queue: Ram<10, 8>,
    head: DFF<Bits<8>>,
    tail: DFF<Bits<8>>,
    switches: Switches,
    finger: DFF<Finger>,
    ticks_down: DFF<Bits<13>>,
    empty: Signal<Local, bool>,
    still_held: Signal<Local, bool>,
    master_reset: Signal<Local, bool>,
}

impl Logic for KeyMap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, tail, finger, ticks_down);
        clock!(self, clock, queue, switches);
        self.empty.next = self.head.q.val() == self.tail.q.val();
        self.pending.next = !self.empty.val() || self.finger.q.val() != Finger::Up;
        self.still_held.next = self.pc_key.held.val() && self.empty.val();
        self.second_detent.next = self.still_held.val() && self.ticks_down.q.val() >= self.detent_ticks.val();

        self.queue.write_enable.next = self.pc_key.strobe.val();
        self.queue.write_address.next = self.tail.q.val();
        self.queue.write_data.next = bit_cast::<10, 8>(self.pc_key.code.val())
            .replace_bit(8, self.pc_key.control.val())
            .replace_bit(9, self.pc_key.shift.val());
        self.queue.read_enable.next = self.tick.val() && self.finger.q.val() == Finger::Up && !self.empty.val();
        self.queue.read_address.next = self.head.q.val();
        self.switches.enable.next = self.finger.q.val() == Finger::Finding;
        self.switches.stroke.next = self.queue.read_data.val().get_bits::<9>(0);

        self.key.next = 0.into();
        self.left_shift.next = self.pc_key.shift.val();
        self.right_shift.next = false;
        self.control.next = self.pc_key.control.val();
        if self.finger.q.val() == Finger::Down {
            self.key.next = self.switches.switch.val().get_bits::<7>(0);
            // A character has had Shift applied already. Only the keys with codes from 80 up still need it.
            self.left_shift.next = self.queue.read_data.val().get_bit(9) && self.queue.read_data.val().get_bit(7);
            self.right_shift.next = self.switches.switch.val().get_bit(7);
            self.control.next = self.queue.read_data.val().get_bit(8);
        }

        if self.tick.val() {
            match self.finger.q.val() {
                Finger::Up => {
                    self.ticks_down.d.next = 0.into();
                    if !self.empty.val() {
                        self.head.d.next = self.head.q.val() + 1;
                        self.finger.d.next = Finger::Finding;
                    }
                }
                Finger::Finding => self.finger.d.next = Finger::Down,
                Finger::Down => {
                    if self.ticks_down.q.val() != self.patience_ticks.val() {
                        self.ticks_down.d.next = self.ticks_down.q.val() + 1;
                    }
                    if !self.still_held.val()
                        && (self.key_done.val() || self.ticks_down.q.val() == self.patience_ticks.val())
                    {
                        self.finger.d.next = Finger::Up;
                    }
                }
            }
        }

        // The two strokes that clear the terminal's logic do not wait behind others.
        self.master_reset.next = self.pc_key.strobe.val()
            && ((self.pc_key.code.val() == self.break_code.val() && !self.pc_key.control.val())
                || (self.pc_key.code.val() == self.reset_code.val() && self.pc_key.control.val()));
        if self.pc_key.strobe.val() && (self.master_reset.val() || self.tail.q.val() + 1 != self.head.q.val()) {
            self.tail.d.next = self.tail.q.val() + 1;
        }
        if self.master_reset.val() || self.reset.val() {
            self.head.d.next = self.tail.q.val();
            self.finger.d.next = Finger::Up;
        }
    }
}
