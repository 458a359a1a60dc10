//! A plan as machine code, with the storage that only it uses.

use super::backend::{Error, MachineCode};
use super::plan::{Demand, Plan, Scratch, Shape, Snapshots, Tricks, lower};
use super::state::State;
use std::ops::Range;

pub(super) struct CompiledPlan {
    code: MachineCode,
    scratch: Scratch,
    record_words: usize,
    /// How many of the demand's awaited nodes it knows.
    pub awaited: usize,
    /// The share of the clocks that its grooves should leave to the general clock.
    pub unrest: f32,
    pub tricks: Tricks,
    pub shapes: Vec<Shape>,
}

impl CompiledPlan {
    pub fn new(demand: &Demand, state: &State, snapshots: &Snapshots, tricks: Tricks) -> Result<Self, Error> {
        if i32::try_from(state.bytes()).is_err() {
            return Err(Error("its memories take more than 2 GiB".into()));
        }
        let plan = &Plan::new(demand, state, snapshots, tricks);
        let routine = lower(plan, state);
        Ok(Self {
            code: MachineCode::new(&routine)?,
            scratch: Scratch::new(plan, &routine),
            record_words: routine.record_words,
            awaited: demand.awaited.len(),
            unrest: plan.unrest,
            tricks,
            shapes: plan.shapes.clone(),
        })
    }

    pub fn input_changed(&mut self, input: usize) {
        self.scratch.input_changed(input);
    }

    /// Forgets all that it has worked out from the state, as if it had just been made.
    pub fn state_changed(&mut self) {
        self.scratch.clear();
    }

    /// Gives the streamed input a value on some clocks.
    pub fn stream(&mut self, clocks: Range<u64>, value: u64) {
        self.scratch.stream(clocks, value);
    }

    /// Runs on the state that this was compiled for. It stops early if the awaited node of an index takes a value, or
    /// if `patience`, which counts down before each general clock, comes to zero.
    /// Returns the clock that it stopped at, and how many words of `records` are in use.
    pub fn run(
        &mut self,
        state: &mut State,
        clocks: Range<u64>,
        awaited: Option<(usize, u64)>,
        patience: &mut u64,
        records: &mut [u64],
    ) -> (u64, usize) {
        assert!(!clocks.is_empty() && (clocks.end - clocks.start + 2) as usize * self.record_words <= records.len());
        self.scratch.stop_at(clocks.end, awaited, *patience);
        // SAFETY: every address in the code is a fixed place in `state` or `scratch`, a word of a memory that
        // has room for any address of its width, a byte of the stream's ring, or one of at most a record a clock.
        unsafe {
            let last =
                self.code.call(state.as_mut_ptr(), self.scratch.as_mut_ptr(), clocks.start, records.as_mut_ptr());
            let clock;
            (clock, *patience) = self.scratch.stopped_at();
            (clock, last.offset_from_unsigned(records.as_ptr()) + self.record_words)
        }
    }
}
