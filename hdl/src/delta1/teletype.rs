use super::codes::{CURSOR_DOWN, ENTER, RETURN, TRANSMIT_DISPLAY, TRANSMIT_MESSAGE};
use super::party_line::{Messenger, Plug};
use crate::parts::Const;
use glasstty_block::prelude::*;

/// The Teletype compatibility serial controller (6.2).
#[derive(LogicBlock, Default)]
pub(super) struct TeletypeController {
    pub clock: Signal<In, Clock>,
    /// Straps. With `fitted` low it does nothing.
    pub fitted: Signal<In, bool>,
    pub echoplex: Signal<In, bool>,
    /// Chooses the command that XMIT gives (6.2.2).
    pub conversation: Signal<In, bool>,
    /// In echoplex, a key that waits until `key_sent` (6.2.1).
    pub key_waiting: Signal<In, bool>,
    pub key_code: Signal<In, Bits<7>>,
    pub key_sent: Signal<Out, bool>,
    /// High throughout a block transmission, when nothing is received.
    pub transmitting: Signal<Out, bool>,
    /// From the party line.
    pub xmitsw: Signal<In, bool>,
    pub senden: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    /// To and from the `SerialInterface`.
    pub available: Signal<In, bool>,
    pub unread: Signal<In, bool>,
    pub received: Signal<In, Bits<7>>,
    pub take: Signal<Out, bool>,
    pub room: Signal<In, bool>,
    pub send: Signal<Out, bool>,
    pub character: Signal<Out, Bits<7>>,
    pub port: Plug,
    line_feed: Const<7, RETURN>,
    cursor_down: Const<7, CURSOR_DOWN>,
    enter: Const<7, ENTER>,
    transmit_message: Const<7, TRANSMIT_MESSAGE>,
    transmit_display: Const<7, TRANSMIT_DISPLAY>,
    messenger: Messenger,
    xmit_pressed: DFF<bool>,
    block: DFF<bool>,
}

impl Logic for TeletypeController {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, xmit_pressed, block);
        clock!(self, clock, messenger);
        self.transmitting.next = self.block.q.val();
        self.messenger.go.next = self.fitted.val() && (self.transmitting.val() || self.available.val());
        if !self.transmitting.val() {
            self.messenger.order.next = self.enter.val();
        } else if self.conversation.val() {
            self.messenger.order.next = self.transmit_message.val();
        } else {
            self.messenger.order.next = self.transmit_display.val();
        }
        self.messenger.code.next = self.received.val();
        if self.received.val() == self.line_feed.val() {
            self.messenger.code.next = self.cursor_down.val();
        }
        self.messenger.room.next = self.room.val() || !self.transmitting.val();
        self.messenger.senden.next = self.senden.val();
        self.messenger.reset.next = self.reset.val();
        Plug::link(&mut self.port, &mut self.messenger.port);

        self.take.next = self.messenger.done.val() && !self.transmitting.val();
        self.key_sent.next = self.key_waiting.val() && self.room.val();
        self.send.next = self.key_sent.val() || (self.transmitting.val() && self.messenger.delivered.val());
        self.character.next = self.port.fetched.val();
        if self.echoplex.val() {
            self.character.next = self.key_code.val();
        }

        if self.reset.val() || (self.transmitting.val() && self.messenger.done.val()) {
            self.xmit_pressed.d.next = false;
            self.block.d.next = false;
        } else if self.xmit_pressed.q.val() && !self.unread.val() {
            self.block.d.next = true;
        } else if self.xmitsw.val() && self.fitted.val() && !self.echoplex.val() {
            self.xmit_pressed.d.next = true;
        }
    }
}
