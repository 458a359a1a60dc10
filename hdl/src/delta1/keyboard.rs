use super::codes::{CARRIAGE_RETURN, ENTER, RETURN, key};
use super::party_line::{Messenger, Plug};
use crate::parts::{Const, OneShot};
use glasstty_block::prelude::*;

/// The keyboard (2.9): a device on the party line, and the source of its function bus (5.8).
///
/// It stores one key until it gets the line. Keys struck meanwhile are lost, but RESET always acts.
#[derive(LogicBlock, Default)]
pub(super) struct Keyboard {
    pub clock: Signal<In, Clock>,
    /// One of [`key`], read while `strobe` is high for one clock.
    pub contact: Signal<In, Bits<9>>,
    pub strobe: Signal<In, bool>,
    /// While high, keys are lost.
    pub locked: Signal<In, bool>,
    /// A strap: text goes to the Teletype controller instead, and waits there until `sent`. Commands are lost.
    pub echoplex: Signal<In, bool>,
    pub waiting: Signal<Out, bool>,
    pub code: Signal<Out, Bits<7>>,
    pub sent: Signal<In, bool>,
    /// High for 2 us.
    pub xmitsw: Signal<Out, bool>,
    pub printsw: Signal<Out, bool>,
    pub readsw: Signal<Out, bool>,
    pub reset_key: Signal<Out, bool>,
    /// The same, for each of the ten optional keys.
    pub functionsw: Signal<Out, Bits<10>>,
    /// High for one clock, once the keyboard has the line: until then the cursor may be on another device's errand.
    pub conversation_key: Signal<Out, bool>,
    /// High for one clock.
    pub track_key: Signal<Out, bool>,
    /// From the party line.
    pub senden: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    pub port: Plug,
    xmit: Const<9, { key::XMIT }>,
    print: Const<9, { key::PRINT }>,
    read: Const<9, { key::READ }>,
    reset_contact: Const<9, { key::RESET }>,
    conversation: Const<9, { key::CONVERSATION }>,
    track: Const<9, { key::TRACK }>,
    function_group: Const<5, { key::FUNCTION >> 4 }>,
    carriage_return: Const<7, CARRIAGE_RETURN>,
    return_code: Const<7, RETURN>,
    enter: Const<7, ENTER>,
    /// What is stored: a character, a control or a command; CONVERSATION; or one of the other keys.
    coded: Signal<Local, bool>,
    is_command: Signal<Local, bool>,
    conversing: Signal<Local, bool>,
    switching: Signal<Local, bool>,
    messenger: Messenger,
    pulse: OneShot<5, 16>,
    register: DFF<Bits<9>>,
    stored: DFF<bool>,
}

impl Logic for Keyboard {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register, stored);
        clock!(self, clock, messenger, pulse);
        self.code.next = self.register.q.val().get_bits::<7>(0);
        self.is_command.next = self.register.q.val().get_bit(7);
        self.coded.next = self.stored.q.val() && !self.register.q.val().get_bit(8);
        self.conversing.next = self.stored.q.val() && self.register.q.val() == self.conversation.val();
        self.switching.next = self.stored.q.val() && !self.coded.val() && !self.conversing.val();
        self.waiting.next = self.coded.val() && self.echoplex.val() && !self.is_command.val();

        self.pulse.tick.next = true;
        self.pulse.trigger.next = self.switching.val();
        self.xmitsw.next = self.pulse.active.val() && self.register.q.val() == self.xmit.val();
        self.printsw.next = self.pulse.active.val() && self.register.q.val() == self.print.val();
        self.readsw.next = self.pulse.active.val() && self.register.q.val() == self.read.val();
        self.reset_key.next = self.pulse.active.val() && self.register.q.val() == self.reset_contact.val();
        self.functionsw.next = 0.into();
        if self.pulse.active.val() && self.register.q.val().get_bits::<5>(4) == self.function_group.val() {
            self.functionsw.next = bits::<10>(1) << self.register.q.val().get_bits::<4>(0);
        }
        self.conversation_key.next = self.conversing.val() && self.port.ready.val() && !self.reset.val();
        self.track_key.next = self.switching.val() && self.register.q.val() == self.track.val();

        self.messenger.go.next = self.coded.val() && !self.echoplex.val();
        self.messenger.order.next = self.enter.val();
        if self.is_command.val() {
            self.messenger.order.next = self.code.val();
        }
        self.messenger.code.next = self.code.val();
        if self.code.val() == self.carriage_return.val() {
            self.messenger.code.next = self.return_code.val();
        }
        self.messenger.room.next = true;
        self.messenger.senden.next = self.senden.val();
        self.messenger.reset.next = self.reset.val();
        Plug::link(&mut self.port, &mut self.messenger.port);
        self.port.request.next = self.messenger.port.request.val() || self.conversing.val();

        if self.messenger.done.val() || self.sent.val() || self.switching.val() || self.conversation_key.val() || self.reset.val()
            // In echoplex only the line changes the screen (6.2.1), and it carries no commands.
            || (self.echoplex.val() && self.is_command.val())
        {
            self.stored.d.next = false;
        }
        if self.strobe.val()
            && (self.contact.val() == self.reset_contact.val() || !(self.stored.q.val() || self.locked.val()))
        {
            self.register.d.next = self.contact.val();
            self.stored.d.next = true;
        }
    }
}
