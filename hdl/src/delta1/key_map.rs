//! From a PC's keys to the Delta 1's. All of it is ours: figure 9 is not in the manual's text.

use super::codes::key::COMMAND;
use super::codes::*;
use crate::parts::{Const, Rom};
use crate::shell::KeysIn;
use crate::shell::keys as pc;
use glasstty_block::prelude::*;

/// The edit and control keyboards of 2.9: a key of the PC, and the contact that it closes.
const PLAIN: &[(u64, u64)] = &[
    (pc::UP, CURSOR_UP),
    (pc::DOWN, CURSOR_DOWN),
    (pc::LEFT, CURSOR_LEFT),
    (pc::RIGHT, CURSOR_RIGHT),
    (pc::HOME, HOME),
    (pc::END, END_OF_MESSAGE),
    (pc::PAGE_DOWN, NEW_LINE),
    (pc::INSERT, COMMAND | INSERT),
    (pc::DELETE, COMMAND | DELETE),
    (pc::PAGE_UP, key::RESET),
    (pc::F1, key::XMIT),
    (pc::F2, COMMAND | CLEAR_DISPLAY),
    (pc::F3, COMMAND | CLEAR_MESSAGE),
    (pc::F4, COMMAND | CLEAR_LINE),
    (pc::F5, COMMAND | INSERT_LINE),
    (pc::F6, COMMAND | DELETE_LINE),
    (pc::F7, SET_BLINK),
    (pc::F8, FORMAT_MODE),
    (pc::F9, key::CONVERSATION),
];

const WITH_SHIFT: &[(u64, u64)] = &[
    (pc::F1, key::PRINT),
    (pc::F2, key::READ),
    (pc::F3, DISPLAY_OFF),
    (pc::F4, DISPLAY_ON),
    (pc::F5, GRAPHIC),
    (pc::F6, ALPHANUMERIC),
    (pc::F7, CLEAR_BLINK),
    (pc::F8, NORMAL_MODE),
    (pc::F9, key::TRACK),
];

/// The contact of each code from the shell, unshifted and then shifted; zero where there is no key.
fn contacts() -> [u64; 512] {
    let mut contacts = std::array::from_fn(|address| if address & 0x80 == 0 { address as u64 & 0x7F } else { 0 });
    for &(code, contact) in PLAIN {
        contacts[code as usize] = contact;
    }
    for &(code, contact) in PLAIN.iter().chain(WITH_SHIFT) {
        contacts[256 + code as usize] = contact;
    }
    contacts
}

/// Letters are capitals unless the lower case set is fitted or Alt is down, which reaches the other options.
/// Alt with a digit is one of the ten function keys, if they are fitted.
#[derive(LogicBlock)]
pub(super) struct KeyMap {
    pub clock: Signal<In, Clock>,
    /// Straps.
    pub character_set: Signal<In, Bits<2>>,
    pub function_keys: Signal<In, bool>,
    /// From the shell.
    pub pc_key: KeysIn,
    /// `contact` is valid while `strobe` is high, on the clock after the PC key's strobe.
    pub contact: Signal<Out, Bits<9>>,
    pub strobe: Signal<Out, bool>,
    lower_case: Const<2, { character_set::LOWER_CASE }>,
    function: Const<9, { key::FUNCTION }>,
    rom: Rom<9, 9>,
    looked_up: DFF<bool>,
}

impl Default for KeyMap {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            character_set: Signal::default(),
            function_keys: Signal::default(),
            pc_key: KeysIn::default(),
            contact: Signal::default(),
            strobe: Signal::default(),
            lower_case: Const::default(),
            function: Const::default(),
            rom: Rom::new(contacts()),
            looked_up: DFF::default(),
        }
    }
}

impl Logic for KeyMap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, looked_up);
        clock!(self, clock, rom);
        self.rom.enable.next = self.pc_key.strobe.val();
        self.rom.address.next = bit_cast::<9, 8>(self.pc_key.code.val()).replace_bit(8, self.pc_key.shift.val());
        self.looked_up.d.next = self.pc_key.strobe.val();
        self.strobe.next = self.looked_up.q.val() && self.rom.data.val().any();
        self.contact.next = self.rom.data.val();
        if self.rom.data.val() > 0x60
            && self.rom.data.val() <= 0x7A
            && self.character_set.val() != self.lower_case.val()
            && !self.pc_key.alt.val()
        {
            self.contact.next = self.rom.data.val().replace_bit(5, false);
        }
        if self.function_keys.val() && self.pc_key.alt.val() {
            if self.rom.data.val() > 0x30 && self.rom.data.val() <= 0x39 {
                self.contact.next = self.function.val() | ((self.rom.data.val() - 1) & 0x0F);
            } else if self.rom.data.val() == 0x30 {
                self.contact.next = self.function.val() | 9;
            }
        }
    }
}
