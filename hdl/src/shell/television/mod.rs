//! The television stage: standard sync, with the core's picture moved or squeezed to where a set shows it.
//!
//! The stage makes its own sync, so it moves a picture just by starting at another place in the raster than the core
//! does. Both count the same clocks from power-up, and reset stops neither, so they stay in step.

mod raster;
mod store;

pub use raster::Standard;
pub use store::Squeeze;

use super::window::{Area, Window};
use crate::parts::Flop;
use glasstty_block::prelude::*;
use raster::Raster;
use store::Store;

/// What the stage does to one terminal's picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage {
    /// The core must have this raster too, or follow the stage's.
    pub standard: Standard,
    /// How many clocks after the start of an upper field's sync the stage powers up. For a core that follows the
    /// stage, that must be in the first half of a line.
    pub phase: i64,
    /// All else is black.
    pub shown: Area,
    pub squeeze: Option<Squeeze>,
}

/// The logic of a [`Stage`].
#[derive(LogicBlock)]
pub(super) struct Television {
    pub clock: Signal<In, Clock>,
    pub core_video: Signal<In, bool>,
    /// The composite signal, a clock behind the stage's raster.
    pub sync_n: Signal<Out, bool>,
    pub video: Signal<Out, bool>,
    /// For a core that follows: high for the last clock of each of its lines, and of each of its fields.
    pub core_line_end: Signal<Out, bool>,
    pub core_field_end: Signal<Out, bool>,
    raster: Raster,
    shown: Window,
    /// One, or none.
    store: Vec<Store>,
    sync: Flop<true>,
    showing: DFF<bool>,
    core_dot: DFF<bool>,
}

impl Television {
    pub fn new(stage: Stage) -> Self {
        Self {
            clock: Signal::default(),
            core_video: Signal::default(),
            sync_n: Signal::default(),
            video: Signal::default(),
            core_line_end: Signal::default(),
            core_field_end: Signal::default(),
            raster: Raster::new(stage.standard, stage.phase),
            shown: Window::new(stage.shown),
            store: Vec::from_iter(stage.squeeze.map(Store::new)),
            sync: Flop::default(),
            showing: DFF::default(),
            core_dot: DFF::default(),
        }
    }
}

impl Logic for Television {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, raster, shown, sync, showing, core_dot);
        self.core_line_end.next = self.raster.line_round.val();
        self.core_field_end.next = self.raster.field_round.val();
        self.shown.enable.next = true;
        self.shown.dot.next = self.raster.dot.val();
        self.shown.line.next = self.raster.line.val();

        self.sync.d.next = self.raster.sync_n.val();
        self.showing.d.next = self.shown.inside.val();
        self.core_dot.d.next = self.core_video.val();
        self.sync_n.next = self.sync.q.val();
        self.video.next = self.showing.q.val() && self.core_dot.q.val();
        for i in 0..self.store.len() {
            self.store[i].clock.next = self.clock.val();
            self.store[i].dot.next = self.raster.dot.val();
            self.store[i].line.next = self.raster.line.val();
            self.store[i].core_video.next = self.core_video.val();
            self.store[i].read.next = self.shown.inside.val();
            self.video.next = self.showing.q.val() && self.store[i].video.val();
        }
    }
}
