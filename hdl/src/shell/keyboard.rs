use super::{Ps2Receiver, keys};
use crate::interface::interface;
use crate::parts::{Const, Rom};
use glasstty_block::prelude::*;

/// What a keyboard sends when it has powered up.
pub(super) const SELF_TEST_PASSED: u64 = 0xAA;

interface! {
    /// What a block that talks back to the keyboard must know.
    pub(super) struct HeardOut: Prefixed {
        /// As `data`, `strobe`, `error` and `busy` of [`Ps2Receiver`].
        pub byte: Signal<Out, Bits<8>>,
        pub good: Signal<Out, bool>,
        pub bad: Signal<Out, bool>,
        pub busy: Signal<Out, bool>,
        /// High while Caps Lock is on.
        pub caps_lock: Signal<Out, bool>,
    }
    pub(super) struct HeardIn: Prefixed = mate;
}

/// The layout ROM: a key and the shift state in, a code of [`keys`] out on the next clock.
#[derive(LogicBlock)]
struct Layout {
    clock: Signal<In, Clock>,
    enable: Signal<In, bool>,
    key: Signal<In, Bits<8>>,
    shift: Signal<In, bool>,
    code: Signal<Out, Bits<8>>,
    rom: Rom<8, 9>,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            enable: Signal::default(),
            key: Signal::default(),
            shift: Signal::default(),
            code: Signal::default(),
            rom: Rom::new(keys::layout()),
        }
    }
}

impl Logic for Layout {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.rom.enable.next = self.enable.val();
        self.rom.address.next = bit_cast::<9, 8>(self.key.val()).replace_bit(8, self.shift.val());
        self.code.next = self.rom.data.val();
    }
}

/// A PS/2 keyboard in scan code set 2, as a parallel keyboard with a strobe.
///
/// The keyboard's own auto-repeat is dropped, since terminals of the period repeat by a key of their own.
#[derive(LogicBlock, Default)]
pub struct Keyboard {
    pub clock: Signal<In, Clock>,
    /// Pins, idle high.
    #[port(KeyboardClock)]
    pub ps2_clock: Signal<In, bool>,
    #[port(KeyboardData)]
    pub ps2_data: Signal<In, bool>,
    /// High for one clock every 250 us.
    pub tick: Signal<In, bool>,
    /// Lets go of every key, and of Caps Lock.
    pub reset: Signal<In, bool>,
    /// The last key pressed (see [`keys`]), with Shift, Caps Lock and Ctrl applied. Valid from `strobe` to the next.
    pub code: Signal<Out, Bits<8>>,
    /// High for one clock when a key goes down.
    pub strobe: Signal<Out, bool>,
    /// High from `strobe` until that key is let go.
    pub held: Signal<Out, bool>,
    /// High while either key of the name is down.
    pub shift: Signal<Out, bool>,
    pub control: Signal<Out, bool>,
    pub alt: Signal<Out, bool>,
    pub(super) heard: HeardOut,
    extended_prefix: Const<8, 0xE0>,
    release_prefix: Const<8, 0xF0>,
    self_test_passed: Const<8, SELF_TEST_PASSED>,
    left_shift_key: Const<8, 0x12>,
    right_shift_key: Const<8, 0x59>,
    control_key: Const<8, 0x14>,
    alt_key: Const<8, 0x11>,
    caps_lock_key: Const<8, 0x58>,
    f7_key: Const<8, 0x83>,
    receiver: Ps2Receiver,
    layout: Layout,
    extended: DFF<bool>,
    releasing: DFF<bool>,
    left_shift: DFF<bool>,
    right_shift: DFF<bool>,
    /// Bit 0 is the left key and bit 1 the right.
    controls: DFF<Bits<2>>,
    alts: DFF<Bits<2>>,
    caps_lock: DFF<bool>,
    caps_down: DFF<bool>,
    last_key: DFF<Bits<8>>,
    down: DFF<bool>,
    /// A bad frame came while such a key was down. If it was the release prefix, the key's own code follows.
    doubt_key: DFF<bool>,
    doubt_modifier: DFF<bool>,
    looking_up: DFF<bool>,
    result: DFF<Bits<8>>,
    pressed: DFF<bool>,
    byte: Signal<Local, Bits<8>>,
    key: Signal<Local, Bits<8>>,
    modifier_down: Signal<Local, bool>,
    like_last_key: Signal<Local, bool>,
    is_letter: Signal<Local, bool>,
    has_control_code: Signal<Local, bool>,
}

impl Logic for Keyboard {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            extended,
            releasing,
            left_shift,
            right_shift,
            controls,
            alts,
            doubt_key,
            doubt_modifier
        );
        dff_setup!(self, clock, caps_lock, caps_down, last_key, down, looking_up, result, pressed);
        clock!(self, clock, receiver, layout);
        self.receiver.ps2_clock.next = self.ps2_clock.val();
        self.receiver.ps2_data.next = self.ps2_data.val();
        self.receiver.tick.next = self.tick.val();
        self.code.next = self.result.q.val();
        self.strobe.next = self.pressed.q.val();
        self.held.next = self.down.q.val();
        self.shift.next = self.left_shift.q.val() || self.right_shift.q.val();
        self.control.next = self.controls.q.val().any();
        self.alt.next = self.alts.q.val().any();
        self.heard.byte.next = self.receiver.data.val();
        self.heard.good.next = self.receiver.strobe.val();
        self.heard.bad.next = self.receiver.error.val();
        self.heard.busy.next = self.receiver.busy.val();
        self.heard.caps_lock.next = self.caps_lock.q.val();

        self.byte.next = self.receiver.data.val();
        self.key.next = self.byte.val().replace_bit(7, self.byte.val().get_bit(7) || self.extended.q.val());
        self.layout.enable.next = self.receiver.strobe.val();
        self.layout.key.next = self.key.val();
        self.layout.shift.next = self.shift.val();

        self.modifier_down.next = !self.releasing.q.val() && !self.doubt_modifier.q.val();
        self.like_last_key.next = self.byte.val().get_bits::<7>(0) == self.last_key.q.val().get_bits::<7>(0);
        self.looking_up.d.next = false;
        if self.receiver.strobe.val() {
            self.extended.d.next = self.byte.val() == self.extended_prefix.val();
            self.releasing.d.next = false;
            self.doubt_key.d.next = false;
            self.doubt_modifier.d.next = false;
            if self.byte.val() == self.release_prefix.val() {
                self.extended.d.next = self.extended.q.val();
                self.releasing.d.next = true;
            } else if self.key.val() == self.left_shift_key.val() {
                self.left_shift.d.next = self.modifier_down.val();
            } else if self.key.val() == self.right_shift_key.val() {
                self.right_shift.d.next = self.modifier_down.val();
            } else if self.byte.val() == self.control_key.val() {
                if self.extended.q.val() {
                    self.controls.d.next = self.controls.q.val().replace_bit(1, self.modifier_down.val());
                } else {
                    self.controls.d.next = self.controls.q.val().replace_bit(0, self.modifier_down.val());
                }
            } else if self.byte.val() == self.alt_key.val() {
                if self.extended.q.val() {
                    self.alts.d.next = self.alts.q.val().replace_bit(1, self.modifier_down.val());
                } else {
                    self.alts.d.next = self.alts.q.val().replace_bit(0, self.modifier_down.val());
                }
            } else if self.key.val() == self.caps_lock_key.val() {
                self.caps_down.d.next = self.modifier_down.val();
                if self.modifier_down.val() && !self.caps_down.q.val() {
                    self.caps_lock.d.next = !self.caps_lock.q.val();
                }
            } else if self.down.q.val() && self.key.val() == self.last_key.q.val() {
                self.down.d.next = !self.releasing.q.val();
            } else if (!self.byte.val().get_bit(7) || self.byte.val() == self.f7_key.val())
                && !self.releasing.q.val()
                && !(self.doubt_key.q.val() && self.like_last_key.val())
            {
                self.looking_up.d.next = true;
                // `key` loses its top bit when the prefix is forgotten, so it is kept now.
                self.last_key.d.next = self.key.val();
                self.down.d.next = false;
            }
        }
        if self.receiver.error.val() && !self.releasing.q.val() {
            self.doubt_key.d.next = self.down.q.val();
            self.doubt_modifier.d.next =
                self.shift.val() || self.control.val() || self.alt.val() || self.caps_down.q.val();
        }

        self.has_control_code.next = self.layout.code.val().get_bits::<2>(6) == 1;
        self.is_letter.next = self.has_control_code.val()
            && self.layout.code.val().get_bits::<5>(0).any()
            && self.layout.code.val().get_bits::<5>(0) <= 26;
        self.pressed.d.next = false;
        if self.looking_up.q.val() && self.layout.code.val().any() {
            self.pressed.d.next = true;
            self.down.d.next = true;
            if self.control.val() && self.has_control_code.val() {
                self.result.d.next = self.layout.code.val() & 0x1F;
            } else if self.caps_lock.q.val() && self.is_letter.val() {
                self.result.d.next = self.layout.code.val() ^ 0x20;
            } else {
                self.result.d.next = self.layout.code.val();
            }
        }

        // The lost frame may have been a release, and a keyboard just plugged in has no key down.
        if self.reset.val()
            || self.receiver.error.val()
            || (self.receiver.strobe.val() && self.byte.val() == self.self_test_passed.val())
        {
            self.extended.d.next = false;
            self.releasing.d.next = false;
            self.left_shift.d.next = false;
            self.right_shift.d.next = false;
            self.controls.d.next = 0.into();
            self.alts.d.next = 0.into();
            self.caps_down.d.next = false;
            self.down.d.next = false;
        }
        if self.reset.val() {
            self.caps_lock.d.next = false;
        }
    }
}
