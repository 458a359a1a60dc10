//! Runs a [`Flat`] netlist as machine code, one step a clock.
//!
//! On each clock the watched nodes are sampled, and then the edge falls. The loop stays inside the
//! compiled code, and comes back with a batch of changes.
//!
//! [`plan`] decides what to run, and writes it down as a routine of plain instructions. [`backend`] turns that
//! into code. The first code treats every register as quiet. Snapshots taken as it runs ([`tuning`]) then show
//! which registers are noisy and which conditions are rare, and the design is planned and compiled again. Code that
//! the run must wait for is made with no tricks. Another thread makes better code while that runs.

mod backend;
mod changes;
mod compiled;
mod export;
mod plan;
pub mod replay;
mod state;
mod tuning;

pub use backend::Error;
pub use changes::{Changes, Edge, Field};
pub use plan::{Shape, Tricks};

use crate::mask;
use crate::netlist::{Flat, NodeId, Op};
use changes::NO_REPORT;
use compiled::CompiledPlan;
use plan::{Demand, Snapshots};
use rustc_hash::FxHashMap;
use state::State;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use tuning::Tuner;

/// The most clocks that one call of the compiled code runs. It bounds the buffer of changes.
const BATCH: u64 = 4096;
const MOST_SINGLE_STEPS: u64 = 1 << 16;
/// For how many clocks plain code must be in use before better is made.
const PROBATION: u64 = 1 << 16;
/// As much as a main thread has, since the planner recurses.
pub(crate) const STACK: usize = 8 << 20;

/// A netlist with its state.
pub struct Engine {
    demand: Demand,
    state: State,
    compiled: Option<CompiledPlan>,
    /// Code for a newer profile, which another thread is making.
    compiling: Option<JoinHandle<Result<CompiledPlan, Error>>>,
    /// The clocks that were run one at a time, for want of code that knows an awaited node.
    single_steps: u64,
    /// When the run last waited for code.
    compiled_at: u64,
    /// What a test insists that all code has.
    tricks: Option<Tricks>,
    tuner: Tuner,
    records: Vec<u64>,
    now: u64,
    /// Why the netlist cannot be run, if it cannot.
    fault: Option<String>,
}

impl Engine {
    /// The netlist at power-up, with its inputs low. Logic that nothing in `keep` depends on is dropped.
    ///
    /// If the netlist is not well formed, [`Engine::run`] says so.
    pub fn new(flat: Arc<Flat>, keep: impl IntoIterator<Item = NodeId>) -> Self {
        let fault = flat.validate().err();
        let live = if fault.is_some() { vec![false; flat.ids().len()] } else { flat.support(keep) };
        let state = State::new(&flat, &live);
        Self {
            demand: Demand { flat, live, watched: Vec::new(), awaited: Vec::new(), stream: None },
            state,
            compiled: None,
            compiling: None,
            single_steps: 0,
            compiled_at: 0,
            tricks: None,
            tuner: Tuner::new(0, false),
            records: Vec::new(),
            now: 0,
            fault,
        }
    }

    /// How many clocks have run.
    pub fn now(&self) -> u64 {
        self.now
    }

    /// Whether a node was kept, and so can be watched or read.
    pub fn is_live(&self, node: NodeId) -> bool {
        let Demand { flat, live, .. } = &self.demand;
        self.fault.is_some()
            || live[node.index()]
            || flat[node].op.operands().next().is_none() && !matches!(flat[node].op, Op::Register(_))
    }

    /// Chooses the live nodes that [`Engine::run`] reports. The next clock is reported even if none changes.
    pub fn watch(&mut self, nodes: &[NodeId]) -> Vec<Field> {
        let watched = self.pack(nodes);
        if watched != self.demand.watched {
            (self.demand.watched, self.compiled) = (watched, None);
        }
        self.compiled.iter_mut().for_each(CompiledPlan::state_changed);
        self.records = vec![0; (BATCH as usize + 2) * (1 + self.watched_words())];
        self.records[1] = NO_REPORT;
        self.demand.watched.iter().map(|&(_, field)| field).collect()
    }

    /// Gives each node a place in the words of a record.
    fn pack(&self, nodes: &[NodeId]) -> Vec<(NodeId, Field)> {
        let (mut word, mut used) = (0, 0);
        let place = |&node: &NodeId| {
            assert!(self.is_live(node), "a watched node must be among those kept");
            let width = self.demand.flat[node].width;
            if used + width > if word == 0 { 63 } else { 64 } {
                (word, used) = (word + 1, 0);
            }
            used += width;
            (node, Field { word, shift: used - width, width })
        };
        nodes.iter().map(place).collect()
    }

    fn watched_words(&self) -> usize {
        self.demand.watched.last().map_or(1, |(_, field)| field.word + 1)
    }

    /// Sets one of [`Flat::inputs`] from the next clock on.
    pub fn set(&mut self, input: usize, value: u64) {
        let value = value & mask(self.demand.flat[self.demand.flat.inputs[input].node].width);
        if self.state.set_input(input, value) && self.demand.stream != Some(input) {
            self.compiled.iter_mut().for_each(|compiled| compiled.input_changed(input));
        }
    }

    /// A live node's value on the clock that runs next.
    pub fn peek(&self, node: NodeId) -> u64 {
        if self.fault.is_some() { 0 } else { self.evaluate(node, &mut FxHashMap::default()) }
    }

    /// A word of a memory, on the clock that runs next. `None` if no live logic reads that memory.
    pub fn word(&self, memory: usize, address: u64) -> Option<u64> {
        let Demand { flat, live, .. } = &self.demand;
        let reads = |id: &NodeId| live[id.index()] && matches!(flat[*id].op, Op::Read(read, _) if read == memory);
        let read = flat.ids().find(reads).filter(|_| address >> flat.memories[memory].address_width == 0)?;
        Some(self.state.value(flat, read, |_| address))
    }

    fn evaluate(&self, id: NodeId, known: &mut FxHashMap<NodeId, u64>) -> u64 {
        if let Some(&value) = known.get(&id) {
            return value;
        }
        for operand in self.demand.flat[id].op.operands() {
            let value = self.evaluate(operand, known);
            known.insert(operand, value);
        }
        self.state.value(&self.demand.flat, id, |operand| known[&operand])
    }

    /// Plans again from a profile that is made up, so that tests reach the code which profiles steer.
    pub fn adopt_random_profile(&mut self, seed: u64) {
        let flat = &self.demand.flat;
        let nodes = flat.inputs.iter().map(|port| port.node).chain(flat.registers.iter().map(|r| r.node));
        let widths: Vec<u32> = nodes.map(|node| flat[node].width).collect();
        (self.tuner.snapshots, self.compiled) = (Snapshots::random(&widths, seed), None);
        self.tricks.get_or_insert(Tricks::ALL);
    }

    /// From now on takes its profiles after thousands of clocks, where it would wait for millions. For tests.
    pub fn profile_hastily(&mut self) {
        self.tuner = Tuner::new(self.now, true);
        self.tricks.get_or_insert(Tricks::ALL);
    }

    /// From now on makes all its code with these tricks while the run waits. For tests.
    pub fn insist_on(&mut self, tricks: Tricks) {
        (self.tricks, self.compiled) = (Some(tricks), None);
    }

    /// Those of the present code.
    pub fn grooves(&self) -> &[Shape] {
        self.compiled.as_ref().map_or(&[], |compiled| &compiled.shapes)
    }

    /// How many profiles it has taken.
    pub fn profiles(&self) -> usize {
        self.tuner.profiles
    }

    /// Runs for `clocks` clocks, and hands over the changes a batch at a time.
    pub fn run(&mut self, clocks: u64, report: impl FnMut(Changes)) -> Result<(), Error> {
        self.run_until(clocks, None, report)
    }

    /// As [`Engine::run`], but stops as soon as a live node takes a value that it has not now. It may stop sooner.
    pub fn run_until(
        &mut self,
        clocks: u64,
        awaited: Option<(NodeId, u64)>,
        mut report: impl FnMut(Changes),
    ) -> Result<(), Error> {
        self.run_streaming(self.now + clocks, &[], awaited, &mut report)
    }

    /// Runs through some changes of inputs, which are in order of time. The first narrow input to be fed so
    /// is *streamed* from then on: the compiled code reads its value on each clock, and is not left for its changes.
    pub fn feed(&mut self, edges: &[(usize, Edge)], mut report: impl FnMut(Changes)) -> Result<(), Error> {
        let flat = &self.demand.flat;
        if self.demand.stream.is_none()
            && let Some(&(input, _)) = edges.iter().find(|(input, _)| flat[flat.inputs[*input].node].width <= 8)
        {
            (self.demand.stream, self.compiled) = (Some(input), None);
        }
        let stream = self.demand.stream;
        for part in edges.split_inclusive(|&(input, _)| Some(input) != stream) {
            let (&(input, Edge { clock, value }), streamed) = part.split_last().expect("no part is empty");
            self.run_streaming(clock, streamed, None, &mut report)?;
            self.set(input, value);
        }
        Ok(())
    }

    /// Runs to the clock `end`. The `edges` are all of the streamed input.
    fn run_streaming(
        &mut self,
        end: u64,
        mut edges: &[(usize, Edge)],
        awaited: Option<(NodeId, u64)>,
        report: &mut dyn FnMut(Changes),
    ) -> Result<(), Error> {
        if let Some(fault) = &self.fault {
            return Err(Error(fault.clone()));
        }
        if self.records.is_empty() {
            self.watch(&[]);
        }
        let words = self.watched_words();
        let awaited = awaited.map(|(node, value)| (self.await_node(node), value));
        while self.now < end {
            let compiled = match &mut self.compiled {
                Some(compiled) => compiled,
                None => {
                    (self.compiling, self.compiled_at) = (None, self.now);
                    let tricks = self.tricks.unwrap_or(Tricks::NONE);
                    self.compiled.insert(CompiledPlan::new(&self.demand, &self.state, &self.tuner.snapshots, tricks)?)
                }
            };
            let is_blind = awaited.is_some_and(|(index, _)| index >= compiled.awaited);
            let stop = end.min(self.now + if is_blind { 1 } else { BATCH }).min(self.tuner.due);
            if let Some(input) = self.demand.stream {
                let (mut since, mut value) = (self.now, self.state.signals()[input]);
                for (_, edge) in edges.iter().take_while(|(_, edge)| edge.clock <= stop) {
                    compiled.stream(since..edge.clock, value);
                    (since, value) =
                        (edge.clock, edge.value & mask(self.demand.flat[self.demand.flat.inputs[input].node].width));
                }
                compiled.stream(since..stop + 1, value);
            }
            let used;
            (self.now, used) =
                compiled.run(&mut self.state, self.now..stop, awaited, &mut self.tuner.patience, &mut self.records);
            self.single_steps += u64::from(is_blind);
            let past = edges.split_off(..edges.iter().take_while(|(_, edge)| edge.clock <= self.now).count());
            past.and_then(<[_]>::last).into_iter().for_each(|&(input, edge)| self.set(input, edge.value));
            let is_impatient = self.tuner.patience == 0;
            if is_impatient {
                self.tuner.attend_restless(&self.state);
            } else if self.now == self.tuner.due {
                self.tune()?;
            }
            report(Changes { records: &self.records[..used], words });
            self.records.copy_within(used - 1 - words..used, 0);
            if awaited.is_some() && !is_impatient {
                break;
            }
        }
        edges.iter().for_each(|&(input, edge)| self.set(input, edge.value));
        Ok(())
    }

    /// A node's index among those awaited. Code that does not know it is run a clock at a time, until that has
    /// cost as much as new code would.
    fn await_node(&mut self, node: NodeId) -> usize {
        if self.single_steps > MOST_SINGLE_STEPS {
            (self.single_steps, self.compiled) = (0, None);
        }
        let awaited = &mut self.demand.awaited;
        awaited.iter().position(|&other| other == node).unwrap_or_else(|| {
            awaited.push(node);
            awaited.len() - 1
        })
    }

    /// Lets the tuner look, has code made for any new profile, and changes over to code that is ready.
    fn tune(&mut self) -> Result<(), Error> {
        let Some(&CompiledPlan { unrest, tricks, .. }) = self.compiled.as_ref() else { return Ok(()) };
        let is_new = self.tuner.attend(&self.state, unrest, self.compiling.is_some());
        let is_plain = self.tricks.is_none() && tricks == Tricks::NONE && self.now > self.compiled_at + PROBATION;
        // The code that was made with no profile is too slow to go on with, and the first profile too poor for tricks.
        if is_new && (self.tuner.profiles == 1 || self.tricks.is_some()) {
            self.compiled = None;
        } else if self.compiling.is_none() && self.tuner.profiles > 1 && (is_new || is_plain) {
            let (demand, state, snapshots) = (self.demand.clone(), self.state.clone(), self.tuner.snapshots.clone());
            let compile = move || CompiledPlan::new(&demand, &state, &snapshots, Tricks::ALL);
            self.compiling = thread::Builder::new().stack_size(STACK).spawn(compile).ok();
        }
        if let Some(thread) = self.compiling.take_if(|thread| thread.is_finished()) {
            self.compiled = Some(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            self.tuner.code_changed();
        }
        Ok(())
    }
}
