use crate::delta1::codes::{ENTER, ETX};
use crate::delta1::party_line::{Messenger, Plug};
use crate::delta1::raster::CLOCK_HZ;
use crate::parts::{Const, OneShot, Rom};
use glasstty_block::prelude::*;

/// The most characters that a tape can have.
pub const LONGEST_TAPE: usize = 4096;
const CHARACTERS_A_SECOND: u64 = 300;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Transport {
    Stopped,
    Moving,
    Entering,
}

/// A paper tape reader on the party line (2.8), with its tape, a loop, in a read-only memory.
///
/// READ enters the tape at the cursor, up to an ETX or the end. It asks for the line anew for each character.
#[derive(LogicBlock)]
pub(super) struct TapeReader {
    pub clock: Signal<In, Clock>,
    /// From the party line. `reset` stops the tape and winds it back.
    pub readsw: Signal<In, bool>,
    pub senden: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    pub port: Plug,
    /// High from READ until the tape stops.
    pub busy: Signal<Out, bool>,
    enter: Const<7, ENTER>,
    etx: Const<7, ETX>,
    last: Constant<Bits<12>>,
    tape: Rom<7, 12>,
    /// Active while the tape moves on to its next character.
    sprocket: OneShot<15, { CLOCK_HZ / CHARACTERS_A_SECOND }>,
    messenger: Messenger,
    state: DFF<Transport>,
    position: DFF<Bits<12>>,
}

impl TapeReader {
    pub fn new(tape: &[u8]) -> Self {
        Self {
            clock: Signal::default(),
            readsw: Signal::default(),
            senden: Signal::default(),
            reset: Signal::default(),
            port: Plug::default(),
            busy: Signal::default(),
            enter: Const::default(),
            etx: Const::default(),
            last: Constant::new((tape.len().saturating_sub(1) as u64).into()),
            tape: Rom::new(tape.iter().copied().map(u64::from)),
            sprocket: OneShot::default(),
            messenger: Messenger::default(),
            state: DFF::default(),
            position: DFF::default(),
        }
    }
}

impl Logic for TapeReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, position);
        clock!(self, clock, tape, sprocket, messenger);
        self.busy.next = self.state.q.val() != Transport::Stopped;
        self.sprocket.tick.next = true;
        self.sprocket.trigger.next = (self.readsw.val() && !self.busy.val()) || self.messenger.done.val();
        self.tape.enable.next = self.state.q.val() == Transport::Moving && !self.sprocket.active.val();
        self.tape.address.next = self.position.q.val();

        self.messenger.go.next = self.state.q.val() == Transport::Entering;
        self.messenger.code.next = self.tape.data.val();
        self.messenger.order.next = self.enter.val();
        self.messenger.room.next = true;
        self.messenger.senden.next = self.senden.val();
        self.messenger.reset.next = self.reset.val();
        Plug::link(&mut self.port, &mut self.messenger.port);

        if self.reset.val() {
            self.state.d.next = Transport::Stopped;
            self.position.d.next = 0.into();
        } else if self.readsw.val() && !self.busy.val() {
            self.state.d.next = Transport::Moving;
        } else if self.state.q.val() == Transport::Moving && !self.sprocket.active.val() {
            self.state.d.next = Transport::Entering;
        } else if self.messenger.done.val() {
            self.state.d.next = Transport::Moving;
            self.position.d.next = self.position.q.val() + 1;
            if self.position.q.val() == self.last.val() {
                self.position.d.next = 0.into();
            }
            if self.position.q.val() == self.last.val() || self.tape.data.val() == self.etx.val() {
                self.state.d.next = Transport::Stopped;
            }
        }
    }
}
