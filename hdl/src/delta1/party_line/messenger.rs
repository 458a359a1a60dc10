use super::Plug;
use crate::delta1::codes::{ETX, STX};
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Next {
    Idle,
    Command,
    Start,
    Character,
    End,
}

/// Takes one command through the party line's dialogue (5.2). An enter command gets one character, as its address or text.
///
/// If that text is itself ETX, the message is an empty one.
#[derive(LogicBlock, Default)]
pub(crate) struct Messenger {
    pub clock: Signal<In, Clock>,
    /// These three hold until `done`. `order` is the command's code.
    pub go: Signal<In, bool>,
    pub order: Signal<In, Bits<7>>,
    pub code: Signal<In, Bits<7>>,
    /// High for one clock when the message is over.
    pub done: Signal<Out, bool>,
    /// High for one clock, once `room` is high, for each word that the port has fetched.
    pub delivered: Signal<Out, bool>,
    pub room: Signal<In, bool>,
    /// From the party line.
    pub senden: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    pub port: Plug,
    stx: Const<7, STX>,
    etx: Const<7, ETX>,
    due: DFF<Next>,
    fetching: DFF<bool>,
}

impl Logic for Messenger {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, due, fetching);
        self.port.request.next = self.due.q.val() != Next::Idle;
        self.port.command.next = self.due.q.val() == Next::Command;
        self.port.word.next = self.code.val();
        if self.port.command.val() {
            self.port.word.next = self.order.val();
        } else if self.due.q.val() == Next::Start {
            self.port.word.next = self.stx.val();
        } else if self.due.q.val() == Next::End {
            self.port.word.next = self.etx.val();
        }

        self.done.next = false;
        self.delivered.next = false;
        self.port.put.next = false;
        self.port.get.next = false;
        if !self.port.request.val() {
            if self.go.val() {
                self.due.d.next = Next::Command;
            }
        } else if self.port.ready.val() {
            if self.port.command.val() {
                self.port.put.next = true;
                self.due.d.next = Next::Start;
            } else if self.fetching.q.val() {
                self.delivered.next = self.room.val();
                self.fetching.d.next = !self.room.val();
            } else if self.port.last.val() {
                self.done.next = true;
                self.due.d.next = Next::Idle;
            } else if self.senden.val() {
                self.port.get.next = true;
                self.fetching.d.next = true;
            } else {
                self.port.put.next = true;
                self.due.d.next = Next::End;
                if self.due.q.val() == Next::Start {
                    self.due.d.next = Next::Character;
                }
            }
        }
        if self.reset.val() {
            self.due.d.next = Next::Idle;
            self.fetching.d.next = false;
        }
    }
}
