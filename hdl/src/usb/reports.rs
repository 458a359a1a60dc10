use super::usages;
use crate::parts::{Const, Rom};
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Idle,
    Picking,
    Comparing,
    Deciding,
    ExtendedPrefix,
    ReleasePrefix,
    Code,
    Next,
}

/// The scan code of a usage, on the next clock. Bit 8 calls for the prefix E0.
#[derive(LogicBlock)]
struct ScanCodes {
    clock: Signal<In, Clock>,
    usage: Signal<In, Bits<8>>,
    code: Signal<Out, Bits<9>>,
    rom: Rom<9, 8>,
}

impl Default for ScanCodes {
    fn default() -> Self {
        let rom = Rom::new(usages::scan_codes());
        Self { clock: Signal::default(), usage: Signal::default(), code: Signal::default(), rom }
    }
}

impl Logic for ScanCodes {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.rom.enable.next = true;
        self.rom.address.next = self.usage.val();
        self.code.next = self.rom.data.val();
    }
}

/// Turns boot reports, which list the keys that are down, into the bytes that PS/2 has for each key that moves.
///
/// Releases go first, then modifiers, and then presses, so that a key meets the Shift that came in its own report.
#[derive(LogicBlock, Default)]
pub(super) struct Reports {
    pub clock: Signal<In, Clock>,
    /// High for one clock with each report, and never while `busy` is.
    pub arrived: Signal<In, bool>,
    pub report: Signal<In, Bits<64>>,
    /// While high, every key is let go.
    pub unplugged: Signal<In, bool>,
    pub busy: Signal<Out, bool>,
    /// To and from `Ps2Device`.
    pub byte: Signal<Out, Bits<8>>,
    pub waiting: Signal<Out, bool>,
    pub taken: Signal<In, bool>,
    first_modifier: Const<8, { usages::FIRST_MODIFIER }>,
    extended_prefix: Const<8, 0xE0>,
    release_prefix: Const<8, 0xF0>,
    scan_codes: ScanCodes,
    old_keys: DFF<Bits<48>>,
    new_keys: DFF<Bits<48>>,
    old_modifiers: DFF<Bits<8>>,
    new_modifiers: DFF<Bits<8>>,
    step: DFF<Step>,
    /// Three passes of eight places each.
    turn: DFF<Bits<5>>,
    usage: DFF<Bits<8>>,
    was_down: DFF<bool>,
    is_down: DFF<bool>,
    pass: Signal<Local, Bits<2>>,
    place: Signal<Local, Bits<3>>,
    offset: Signal<Local, Bits<6>>,
    listed: Signal<Local, Bits<64>>,
    first_key: Signal<Local, Bits<8>>,
}

impl Logic for Reports {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, old_keys, new_keys, old_modifiers, new_modifiers, step, turn, usage, was_down, is_down);
        clock!(self, clock, scan_codes);
        self.scan_codes.usage.next = self.usage.q.val();
        self.busy.next = self.step.q.val() != Step::Idle;
        self.pass.next = self.turn.q.val().get_bits::<2>(3);
        self.place.next = self.turn.q.val().get_bits::<3>(0);
        self.offset.next = bit_cast::<6, 3>(self.place.val()) << 3;
        self.first_key.next = self.report.val().get_bits::<8>(16);
        self.listed.next = bit_cast::<64, 48>(self.new_keys.q.val());
        if self.pass.val() == 0 {
            self.listed.next = bit_cast::<64, 48>(self.old_keys.q.val());
        }

        self.waiting.next = false;
        self.byte.next = self.scan_codes.code.val().get_bits::<8>(0);
        match self.step.q.val() {
            Step::Idle => {
                self.old_keys.d.next = self.new_keys.q.val();
                self.old_modifiers.d.next = self.new_modifiers.q.val();
                self.turn.d.next = 0.into();
                if self.arrived.val() {
                    self.new_modifiers.d.next = self.report.val().get_bits::<8>(0);
                    // Usages 1 to 3 say that the keyboard cannot tell which keys are down, as when too many are.
                    if self.first_key.val() == 0 || self.first_key.val() > 3 {
                        self.new_keys.d.next = self.report.val().get_bits::<48>(16);
                    }
                    self.step.d.next = Step::Picking;
                } else if self.unplugged.val() && (self.new_keys.q.val().any() || self.new_modifiers.q.val().any()) {
                    self.new_modifiers.d.next = 0.into();
                    self.new_keys.d.next = 0.into();
                    self.step.d.next = Step::Picking;
                }
            }
            Step::Picking => {
                self.usage.d.next = self.listed.val().get_bits::<8>(self.offset.val().index());
                self.was_down.d.next = false;
                self.is_down.d.next = false;
                if self.pass.val() == 1 {
                    self.usage.d.next = self.first_modifier.val() | bit_cast::<8, 3>(self.place.val());
                    self.was_down.d.next = self.old_modifiers.q.val().get_bit(self.place.val().index());
                    self.is_down.d.next = self.new_modifiers.q.val().get_bit(self.place.val().index());
                }
                self.step.d.next = Step::Comparing;
            }
            Step::Comparing => {
                for i in 0..6 {
                    if self.old_keys.q.val().get_bits::<8>(i * 8) == self.usage.q.val() {
                        self.was_down.d.next = true;
                    }
                    if self.new_keys.q.val().get_bits::<8>(i * 8) == self.usage.q.val() {
                        self.is_down.d.next = true;
                    }
                }
                self.step.d.next = Step::Deciding;
            }
            Step::Deciding => {
                self.step.d.next = Step::Next;
                if self.was_down.q.val() != self.is_down.q.val() && self.scan_codes.code.val().any() {
                    self.step.d.next = Step::ExtendedPrefix;
                }
            }
            Step::ExtendedPrefix => {
                self.byte.next = self.extended_prefix.val();
                self.waiting.next = self.scan_codes.code.val().get_bit(8);
                if self.taken.val() || !self.waiting.val() {
                    self.step.d.next = Step::ReleasePrefix;
                }
            }
            Step::ReleasePrefix => {
                self.byte.next = self.release_prefix.val();
                self.waiting.next = self.was_down.q.val();
                if self.taken.val() || !self.waiting.val() {
                    self.step.d.next = Step::Code;
                }
            }
            Step::Code => {
                self.waiting.next = true;
                if self.taken.val() {
                    self.step.d.next = Step::Next;
                }
            }
            Step::Next => {
                self.turn.d.next = self.turn.q.val() + 1;
                self.step.d.next = Step::Picking;
                if self.pass.val() == 2 && self.place.val().all() {
                    self.step.d.next = Step::Idle;
                }
            }
        }
    }
}
