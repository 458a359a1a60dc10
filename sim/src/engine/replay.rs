//! Runs one netlist many times on the same code, each time with something changed.
//!
//! A [`Replay`] cuts a stimulus into *stretches*, and keeps the state before each and a digest of what the outputs did in it.
//! A changed run then costs only the stretches in which it can differ, up to the first in which it does.

use super::changes::NO_REPORT;
use super::compiled::CompiledPlan;
use super::state::State;
use super::{Changes, Edge, Engine, Error, Tricks};
use crate::mask;
use crate::netlist::{Flat, NodeId};
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

const MOST_STRETCHES: u64 = 128;
/// How many words of memory the states before all the stretches may hold between them.
const MOST_WORDS: u64 = 1 << 26;

impl Engine {
    /// Makes the best code that it can for the run so far, and keeps that whatever the design does later.
    fn keep_code(&mut self) -> Result<(), Error> {
        if self.tuner.due == u64::MAX {
            return Ok(());
        }
        if let Some(thread) = self.compiling.take().filter(|_| self.compiled.is_some()) {
            self.compiled = Some(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        let is_best = |code: &CompiledPlan| code.tricks != Tricks::NONE && code.awaited == self.demand.awaited.len();
        if !self.compiled.as_ref().is_some_and(is_best) {
            let tricks = if self.tuner.profiles == 0 { Tricks::NONE } else { Tricks::ALL };
            self.compiled = Some(CompiledPlan::new(&self.demand, &self.state, &self.tuner.snapshots, tricks)?);
        }
        (self.tuner.due, self.tuner.patience) = (u64::MAX, u64::MAX);
        Ok(())
    }

    /// Has the code work everything out afresh from the state, and report the next clock.
    fn start_afresh(&mut self) {
        self.compiled.iter_mut().for_each(CompiledPlan::state_changed);
        self.records.iter_mut().skip(1).take(1).for_each(|word| *word = NO_REPORT);
    }

    /// Takes the code of an engine that has run the same nodes of the same netlist, so as to make none of its own.
    /// The other must not run again.
    pub fn take_code(&mut self, earlier: &mut Engine) -> Result<(), Error> {
        if Arc::ptr_eq(&self.demand.flat, &earlier.demand.flat) && self.demand.live == earlier.demand.live {
            earlier.keep_code()?;
            std::mem::swap(self, earlier);
            std::mem::swap(&mut self.state, &mut earlier.state);
            std::mem::swap(&mut self.now, &mut earlier.now);
            self.start_afresh();
        }
        Ok(())
    }
}

/// Every change of an input from power-up, when all are low.
pub struct Stimulus {
    /// In order of time, each with its index in [`Flat::inputs`].
    edges: Vec<(usize, Edge)>,
    clocks: u64,
    stretch: u64,
}

/// For each stretch, the bits of a node that were low on some clock, and those that were high.
pub type Levels = Vec<[u64; 2]>;

impl Stimulus {
    /// The first `clocks` clocks, for a netlist with the memories of `flat`.
    pub fn new(flat: &Flat, edges: Vec<(usize, Edge)>, clocks: u64) -> Self {
        let words: u64 = flat.memories.iter().map(|memory| 1 << memory.address_width).sum();
        let stretches = (MOST_WORDS / words.max(1)).clamp(1, MOST_STRETCHES);
        Self { edges, clocks, stretch: clocks.div_ceil(stretches).max(1) }
    }

    fn stretches(&self) -> usize {
        self.clocks.div_ceil(self.stretch) as usize
    }

    /// Runs a stretch, from the state that the engine is in.
    fn play(&self, engine: &mut Engine, stretch: usize, mut report: impl FnMut(Changes)) -> Result<(), Error> {
        let start = stretch as u64 * self.stretch;
        let end = self.clocks.min(start + self.stretch);
        let [first, last] = [start, end].map(|clock| self.edges.partition_point(|(_, edge)| edge.clock < clock));
        engine.now = start;
        engine.start_afresh();
        for &(input, edge) in &self.edges[first..last] {
            engine.run(edge.clock - engine.now, &mut report)?;
            engine.set(input, edge.value);
        }
        engine.run(end - engine.now, &mut report)
    }

    /// The levels that each of `nodes` takes.
    pub fn levels(&self, flat: Arc<Flat>, nodes: &[NodeId]) -> Result<Vec<Levels>, Error> {
        let mut engine = Engine::new(flat, nodes.iter().copied());
        let (fields, mut levels) = (engine.watch(nodes), vec![Levels::new(); nodes.len()]);
        for stretch in 0..self.stretches() {
            let (mut all, mut any) = (vec![u64::MAX; engine.watched_words()], vec![0; engine.watched_words()]);
            self.play(&mut engine, stretch, |changes| {
                for (_, words) in changes.iter() {
                    all.iter_mut().zip(words).for_each(|(all, word)| *all &= word);
                    any.iter_mut().zip(words).for_each(|(any, word)| *any |= word);
                }
            })?;
            for (levels, field) in levels.iter_mut().zip(&fields) {
                levels.push([!field.get(&all) & mask(field.width), field.get(&any)]);
            }
        }
        Ok(levels)
    }
}

/// A netlist that has been through a stimulus.
pub struct Replay<'a> {
    engine: Engine,
    stimulus: &'a Stimulus,
    /// The state before each stretch, and the digest of it.
    stretches: Vec<(State, u64)>,
}

impl<'a> Replay<'a> {
    pub fn new(flat: Arc<Flat>, stimulus: &'a Stimulus) -> Result<Self, Error> {
        let outputs: Vec<NodeId> = flat.outputs.iter().map(|port| port.node).collect();
        let mut replay = Self { engine: Engine::new(flat, outputs.clone()), stimulus, stretches: Vec::new() };
        replay.engine.watch(&outputs);
        for stretch in 0..stimulus.stretches() {
            let made = (replay.engine.state.clone(), replay.digest(stretch)?);
            replay.stretches.push(made);
        }
        replay.engine.keep_code()?;
        Ok(replay)
    }

    fn digest(&mut self, stretch: usize) -> Result<u64, Error> {
        let mut hasher = FxHasher::default();
        self.stimulus.play(&mut self.engine, stretch, |changes| changes.iter().for_each(|it| it.hash(&mut hasher)))?;
        Ok(hasher.finish())
    }

    /// The clock that ends the first stretch in which an output differs, if an input that was left low has `value` from
    /// power-up. In any stretch of which `matters` is false, that must make no difference to the first run.
    pub fn first_difference(
        &mut self,
        (input, value): (usize, u64),
        matters: impl Fn(usize) -> bool,
    ) -> Result<Option<u64>, Error> {
        let mut has_strayed = false;
        for stretch in 0..self.stretches.len() {
            if !has_strayed {
                if !matters(stretch) {
                    continue;
                }
                self.engine.state.clone_from(&self.stretches[stretch].0);
            }
            self.engine.set(input, value);
            if self.digest(stretch)? != self.stretches[stretch].1 {
                return Ok(Some(self.engine.now));
            }
            self.engine.set(input, 0);
            has_strayed = self.stretches.get(stretch + 1).is_some_and(|(state, _)| *state != self.engine.state);
        }
        Ok(None)
    }
}
