//! The storage that a routine keeps between calls, apart from the design's state.

use super::routine::Routine;
use super::schedule::Plan;
use std::ops::Range;

pub struct Scratch {
    /// Those named below, then the plan's cached nodes, then the queue of stores.
    words: Vec<u64>,
    /// The values of the streamed input.
    ring: Vec<u8>,
    /// The group of each input.
    inputs: Vec<u64>,
}

impl Scratch {
    /// The groups that changed on the last clock.
    pub const CHANGED: usize = 0;
    /// The words of the queue in use: a register and its new value an entry.
    pub(super) const QUEUED: usize = 1;
    /// The clock to stop at, and afterwards the one that was stopped at.
    pub const END: usize = 2;
    /// Counts down before each general clock, and stops the run there if that leaves zero.
    pub(super) const PATIENCE: usize = 3;
    /// Which of the plan's awaited nodes ends the run, counted from one, and the value at which it does.
    pub(super) const AWAITED: usize = 4;
    pub(super) const AWAITED_VALUE: usize = 5;
    /// The address of the ring.
    pub(super) const STREAM: usize = 6;
    pub(super) const CACHE: usize = 7;
    /// How many clocks of a streamed input there is room for.
    pub const STREAM_CLOCKS: usize = 8192;

    /// Everything counts as changed at first, so that every task runs and fills its part of the cache.
    pub fn new(plan: &Plan, routine: &Routine) -> Self {
        let mut words = vec![0; routine.scratch_words];
        words[Self::CHANGED] = u64::MAX;
        Self { words, ring: vec![0; Self::STREAM_CLOCKS], inputs: plan.inputs.clone() }
    }

    /// Makes it as it was when new.
    pub fn clear(&mut self) {
        self.words.fill(0);
        self.words[Self::CHANGED] = u64::MAX;
    }

    pub fn input_changed(&mut self, input: usize) {
        self.words[Self::CHANGED] |= self.inputs[input];
    }

    /// Makes the run stop at a clock, or sooner: if the awaited node of an index takes a value, or before a general
    /// clock that `patience` does not allow.
    pub fn stop_at(&mut self, clock: u64, awaited: Option<(usize, u64)>, patience: u64) {
        (self.words[Self::END], self.words[Self::PATIENCE]) = (clock, patience);
        (self.words[Self::AWAITED], self.words[Self::AWAITED_VALUE]) =
            awaited.map_or((0, 0), |(index, value)| (index as u64 + 1, value));
    }

    /// The clock that the run stopped at, and the patience that it has left.
    pub fn stopped_at(&self) -> (u64, u64) {
        (self.words[Self::END], self.words[Self::PATIENCE])
    }

    /// Gives the streamed input a value on some clocks, and perhaps on a few after them. So calls go in order of time.
    pub fn stream(&mut self, clocks: Range<u64>, value: u64) {
        let (start, count) = (clocks.start as usize % Self::STREAM_CLOCKS, (clocks.end - clocks.start) as usize);
        // A dot lasts a few clocks, and one store of a fixed size is much quicker than a call to fill just those.
        if let Some(few) = self.ring[start..].first_chunk_mut::<16>().filter(|few| count <= few.len()) {
            return *few = [value as u8; _];
        }
        let (wrapped, rest) = self.ring.split_at_mut(start);
        wrapped[..count.saturating_sub(rest.len())].fill(value as u8);
        let count = count.min(rest.len());
        rest[..count].fill(value as u8);
    }

    pub fn as_mut_ptr(&mut self) -> *mut u64 {
        self.words[Self::STREAM] = self.ring.as_ptr() as u64;
        self.words.as_mut_ptr()
    }
}
