//! The display unit. **Added**: the manual's display commands are missing, and none of this is Control Data's.

mod frame_store;
mod symbol;
mod vector;

pub use symbol::characters;

use crate::parts::Const;
use frame_store::FrameStore;
use glasstty_block::prelude::*;
use symbol::SymbolGenerator;
use vector::VectorGenerator;

/// Clocks in a scan line; a dot lasts one.
pub const LINE_CLOCKS: u64 = 512;
/// Dots across the picture.
pub const WIDTH: u64 = 384;
/// Dots up the picture.
pub const HEIGHT: u64 = 240;
/// Clocks from the leading edge of line sync to the leftmost dot.
pub const FIRST_DOT: u64 = 102;
/// The line of the field that carries the top row of dots.
pub const FIRST_LINE: u64 = 21;
/// How far a character moves the pen.
pub const PITCH: u64 = 6;

/// The upper octal digit of a command: keep the other nine bits as X.
pub const SET_X: u64 = 1;
/// Move the pen to X and the nine bits as Y.
pub const MOVE: u64 = 2;
/// Move, and light the dot there.
pub const POINT: u64 = 3;
/// Move, and light the way.
pub const LINE: u64 = 4;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Phase {
    Idle,
    Erasing,
    Fetching,
    Drawing,
    Showing,
}

/// Draws a list of commands on a blank page, and then shows that page.
///
/// The list ends at a word of zero or at the end of its bank. Codes 001 to 177 are characters.
#[derive(LogicBlock, Default)]
pub(super) struct Display {
    pub clock: Signal<In, Clock>,
    /// Blanks the screen. Sync goes on.
    pub reset: Signal<In, bool>,
    /// High for one clock, to start on the list at `list` in `list_bank`. A list in hand is abandoned.
    pub draw: Signal<In, bool>,
    pub list: Signal<In, Bits<12>>,
    pub list_bank: Signal<In, Bits<3>>,
    /// High from the clock after `draw` until the picture is on the screen.
    pub busy: Signal<Out, bool>,
    /// A memory port that only reads, under the contract of [`Memory`](super::memory::Memory).
    pub request: Signal<Out, bool>,
    pub bank: Signal<Out, Bits<3>>,
    pub address: Signal<Out, Bits<12>>,
    pub done: Signal<In, bool>,
    pub read_data: Signal<In, Bits<12>>,
    /// The composite signal, from flip-flops.
    pub sync_n: Signal<Out, bool>,
    pub video: Signal<Out, bool>,
    /// High for 525 interlaced lines, low for 262 in every field. Steady.
    pub interlace: Signal<In, bool>,
    set_x: Const<3, SET_X>,
    move_pen: Const<3, MOVE>,
    point: Const<3, POINT>,
    line: Const<3, LINE>,
    width: Const<9, WIDTH>,
    height: Const<9, HEIGHT>,
    pitch: Const<9, PITCH>,
    space: Const<12, 0o040>,
    rub_out: Const<12, 0o177>,
    store: FrameStore,
    vector: VectorGenerator,
    symbol: SymbolGenerator,
    phase: DFF<Phase>,
    /// Bit 12 sets past the end of the bank.
    counter: DFF<Bits<13>>,
    counter_bank: DFF<Bits<3>>,
    x: DFF<Bits<9>>,
    pen_x: DFF<Bits<9>>,
    pen_y: DFF<Bits<9>>,
    command: Signal<Local, Bits<3>>,
    value: Signal<Local, Bits<9>>,
    restart: Signal<Local, bool>,
    obey: Signal<Local, bool>,
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, counter, counter_bank, x, pen_x, pen_y);
        clock!(self, clock, store, vector, symbol);
        self.busy.next = self.phase.q.val() != Phase::Idle;
        self.request.next = self.phase.q.val() == Phase::Fetching;
        self.bank.next = self.counter_bank.q.val();
        self.address.next = self.counter.q.val().get_bits::<12>(0);
        self.command.next = self.read_data.val().get_bits::<3>(9);
        self.value.next = self.read_data.val().get_bits::<9>(0);
        self.restart.next = self.draw.val() || self.reset.val();
        self.obey.next = self.done.val() && self.request.val();

        self.store.reset.next = self.reset.val();
        self.store.interlace.next = self.interlace.val();
        self.store.erase.next = self.phase.q.val() == Phase::Erasing;
        self.store.show.next = self.phase.q.val() == Phase::Showing;
        self.store.plot.next = self.vector.plot.val() || self.symbol.plot.val();
        if self.vector.plot.val() {
            self.store.x.next = self.vector.x.val();
            self.store.y.next = self.vector.y.val();
        } else {
            self.store.x.next = self.symbol.x.val();
            self.store.y.next = self.symbol.y.val();
        }
        self.sync_n.next = self.store.sync_n.val();
        self.video.next = self.store.video.val();

        self.vector.clear.next = self.restart.val();
        self.vector.start.next =
            self.obey.val() && (self.command.val() == self.point.val() || self.command.val() == self.line.val());
        self.vector.to_x.next = self.x.q.val();
        self.vector.to_y.next = self.value.val();
        if self.command.val() == self.line.val() {
            self.vector.from_x.next = self.pen_x.q.val();
            self.vector.from_y.next = self.pen_y.q.val();
        } else {
            self.vector.from_x.next = self.x.q.val();
            self.vector.from_y.next = self.value.val();
        }
        self.vector.plotted.next = self.store.done.val();

        self.symbol.clear.next = self.restart.val();
        self.symbol.start.next = self.obey.val()
            && self.read_data.val() > self.space.val()
            && self.read_data.val() < self.rub_out.val()
            && self.pen_x.q.val() < self.width.val()
            && self.pen_y.q.val() < self.height.val();
        // Codes 140 to 176 fold on to 100 to 136.
        self.symbol.symbol.next = self.value.val().get_bits::<6>(0).replace_bit(5, self.value.val().get_bit(6));
        self.symbol.left.next = self.pen_x.q.val();
        self.symbol.bottom.next = self.pen_y.q.val();
        self.symbol.plotted.next = self.store.done.val();

        match self.phase.q.val() {
            Phase::Idle => {}
            Phase::Erasing => {
                if self.store.done.val() {
                    self.phase.d.next = Phase::Fetching;
                }
            }
            Phase::Fetching => {
                if self.done.val() {
                    self.counter.d.next = self.counter.q.val() + 1;
                    self.phase.d.next = Phase::Drawing;
                    if !self.read_data.val().any() {
                        self.phase.d.next = Phase::Showing;
                    } else if self.read_data.val() <= self.rub_out.val() {
                        if self.pen_x.q.val() < self.width.val() {
                            self.pen_x.d.next = self.pen_x.q.val() + self.pitch.val();
                        }
                    } else if self.command.val() == self.set_x.val() {
                        self.x.d.next = self.value.val();
                    } else if self.command.val() == self.move_pen.val() || self.vector.start.val() {
                        self.pen_x.d.next = self.x.q.val();
                        self.pen_y.d.next = self.value.val();
                    }
                }
            }
            Phase::Drawing => {
                if !self.vector.plot.val() && !self.symbol.busy.val() {
                    if self.counter.q.val().get_bit(12) {
                        self.phase.d.next = Phase::Showing;
                    } else {
                        self.phase.d.next = Phase::Fetching;
                    }
                }
            }
            Phase::Showing => {
                if self.store.done.val() {
                    self.phase.d.next = Phase::Idle;
                }
            }
        }
        if self.draw.val() {
            self.phase.d.next = Phase::Erasing;
            self.counter.d.next = bit_cast::<13, 12>(self.list.val());
            self.counter_bank.d.next = self.list_bank.val();
            self.x.d.next = 0.into();
            self.pen_x.d.next = 0.into();
            self.pen_y.d.next = 0.into();
        }
        if self.reset.val() {
            self.phase.d.next = Phase::Idle;
        }
    }
}
