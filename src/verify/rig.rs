//! Runs netlists that have different clocks as one netlist on the engine.
//!
//! On each of the engine's steps, some of the clocks have an edge. The registers of the others hold.

use super::recording::{Recording, Wave};
use crate::os::interrupt;
use anyhow::{Context, Result, bail, ensure};
use glasstty_sim::engine::{Engine, Field};
use glasstty_sim::netlist::{Flat, Memory, NodeId, Op, Write};
use itertools::Itertools;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// The width of a count of clocks.
const COUNT: u32 = 40;
/// For how many steps the terminal's clock may stand still.
const PATIENCE: u64 = 1 << 20;

/// The rates of the terminal's clock and of the crystal, in hertz. The crystal's is zero if no logic runs on it.
///
/// The two are unrelated, so any order of their edges is a true one. Every simulator takes the same: after each edge
/// of the terminal's clock come those of the crystal that are due by then, while the other clocks wait.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    pub terminal: u64,
    pub crystal: u64,
}

/// A time in a run: how many edges those two clocks have had between them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment(u64);

impl Rates {
    /// How many edges the crystal has had when the terminal's clock has just had so many.
    pub fn crystal_clocks(self, terminal_clocks: u64) -> u64 {
        (u128::from(terminal_clocks.saturating_sub(1)) * u128::from(self.crystal) / u128::from(self.terminal)) as u64
    }

    /// The other way round.
    pub fn terminal_clocks(self, crystal_clocks: u64) -> u64 {
        (u128::from(crystal_clocks) * u128::from(self.terminal)).div_ceil(self.crystal.into()) as u64
    }

    pub fn at_terminal(self, clock: u64) -> Moment {
        Moment(clock + self.crystal_clocks(clock))
    }

    pub fn at_crystal(self, clock: u64) -> Moment {
        Moment(clock + self.terminal_clocks(clock))
    }
}

/// A netlist that is being put into a rig.
pub(super) struct Part {
    source: Flat,
    /// The rig's node for each of its own that has been copied.
    copies: HashMap<NodeId, NodeId>,
    first_memory: usize,
}

impl Part {
    /// Does nothing if it has no such input.
    pub fn connect(&mut self, input: &str, node: NodeId) {
        let port = self.source.inputs.iter().find(|port| port.name == input);
        self.copies.extend(port.map(|port| (port.node, node)));
    }

    /// Any input that reaches it without a register between must have been connected.
    pub fn output(&mut self, rig: &mut Rig, name: &str) -> Result<NodeId> {
        let port = self.source.outputs.iter().find(|port| port.name == name);
        self.copy(rig, port.with_context(|| format!("{} has no output {name}", self.source.name))?.node)
    }

    /// Has it move on the steps when `edge` is high. All its inputs must have been connected.
    pub fn clock(mut self, rig: &mut Rig, edge: NodeId) -> Result<()> {
        for register in self.source.registers.clone() {
            let next = self.copy(rig, register.next)?;
            rig.load(self.copies[&register.node], edge, next);
        }
        for index in 0..self.source.memories.len() {
            for Write { enable, address, data } in self.source.memories[index].writes.clone() {
                let (enable, address, data) =
                    (self.copy(rig, enable)?, self.copy(rig, address)?, self.copy(rig, data)?);
                let enable = rig.and(edge, enable);
                rig.flat.memories[self.first_memory + index].writes.push(Write { enable, address, data });
            }
        }
        Ok(())
    }

    fn copy(&mut self, rig: &mut Rig, id: NodeId) -> Result<NodeId> {
        if let Some(&copy) = self.copies.get(&id) {
            return Ok(copy);
        }
        let node = self.source[id];
        node.op.operands().try_for_each(|operand| self.copy(rig, operand).map(drop))?;
        let op = match node.op.map(|operand| self.copies[&operand]) {
            Op::Input(index) => {
                bail!("{} reads its input {}, which nothing drives", self.source.name, self.source.inputs[index].name)
            }
            Op::Read(memory, address) => Op::Read(self.first_memory + memory, address),
            op => op,
        };
        let copy = rig.flat.node(op, node.width);
        self.copies.insert(id, copy);
        Ok(copy)
    }
}

/// Some nodes, as they stand just before each edge of one clock.
#[derive(Clone, Copy)]
pub(super) struct Probe(usize);

/// The netlist that holds them all.
pub(super) struct Rig {
    pub flat: Flat,
    /// High on the steps when the crystal has an edge, and on the rest.
    pub crystal: NodeId,
    pub not_crystal: NodeId,
    rates: Rates,
    /// The time by which the crystal is behind, in periods of the product of the two rates.
    owed: NodeId,
    /// For each probe: one more than the clock of its last change, and then its values since.
    probes: Vec<Vec<NodeId>>,
}

impl Rig {
    pub fn new(rates: Rates) -> Self {
        let mut flat = Flat::new("the board");
        let owed = if rates.crystal == 0 { flat.constant(0, COUNT) } else { flat.add_register(COUNT, 0) };
        let period = flat.constant(rates.terminal, COUNT);
        let not_crystal = flat.node(Op::Lt(owed, period), 1);
        Self { crystal: flat.node(Op::Not(not_crystal), 1), not_crystal, flat, rates, owed, probes: Vec::new() }
    }

    pub fn add(&mut self, source: &Flat) -> Part {
        let (source, first_memory) = (source.optimised(), self.flat.memories.len());
        self.flat.memories.extend(source.memories.iter().map(|memory| Memory { writes: Vec::new(), ..memory.clone() }));
        let registers = source.registers.iter();
        let copies = registers.map(|each| (each.node, self.flat.add_register(source[each.node].width, each.init)));
        Part { copies: copies.collect(), source, first_memory }
    }

    pub fn and(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.flat.node(Op::And(a, b), 1)
    }

    pub fn not(&mut self, a: NodeId) -> NodeId {
        self.flat.node(Op::Not(a), self.flat[a].width)
    }

    pub fn choose(&mut self, select: NodeId, high: NodeId, low: NodeId) -> NodeId {
        self.flat.node(Op::Mux(select, high, low), self.flat[high].width)
    }

    /// An operation on a node and a constant of its width, with a result of `width` bits.
    pub fn with(&mut self, op: fn(NodeId, NodeId) -> Op, node: NodeId, constant: u64, width: u32) -> NodeId {
        let constant = self.flat.constant(constant, self.flat[node].width);
        self.flat.node(op(node, constant), width)
    }

    /// Nodes side by side, the first lowest.
    pub fn word(&mut self, nodes: &[NodeId]) -> NodeId {
        let join = |low, &high| self.flat.node(Op::Concat(high, low), self.flat[low].width + self.flat[high].width);
        nodes[1..].iter().fold(nodes[0], join)
    }

    /// Has a register take `next` on the steps when `edge` is high.
    pub fn load(&mut self, register: NodeId, edge: NodeId, next: NodeId) {
        let next = self.choose(edge, next, register);
        self.flat.set_next(register, next);
    }

    /// The edge of a clock that a flip-flop makes: the first step after `level` has risen that is not the crystal's.
    pub fn rise(&mut self, level: NodeId) -> NodeId {
        let before = self.flat.add_register(1, 0);
        self.load(before, self.not_crystal, level);
        let was_low = self.not(before);
        let risen = self.and(level, was_low);
        self.and(self.not_crystal, risen)
    }

    fn counter(&mut self, edge: NodeId) -> NodeId {
        let count = self.flat.add_register(COUNT, 0);
        let next = self.with(Op::Add, count, 1, COUNT);
        self.load(count, edge, next);
        count
    }

    pub fn probe(&mut self, edge: NodeId, nodes: &[NodeId]) -> Probe {
        let (count, stamp) = (self.counter(edge), self.flat.add_register(COUNT, 0));
        let held = nodes.iter().map(|&node| self.flat.add_register(self.flat[node].width, 0)).collect_vec();
        let unstarted = self.with(Op::Eq, stamp, 0, 1);
        let mut same = self.not(unstarted);
        for (&node, &held) in nodes.iter().zip(&held) {
            self.load(held, edge, node);
            let equal = self.flat.node(Op::Eq(node, held), 1);
            same = self.and(same, equal);
        }
        let changes = self.not(same);
        let (changes, next) = (self.and(edge, changes), self.with(Op::Add, count, 1, COUNT));
        self.load(stamp, changes, next);
        self.probes.push([vec![stamp], held].concat());
        Probe(self.probes.len() - 1)
    }

    /// Powers it up. `terminal` is high on the steps when the terminal's clock has an edge.
    pub fn start(mut self, terminal: NodeId) -> Running {
        let either = self.flat.node(Op::Or(terminal, self.crystal), 1);
        let now = self.counter(either);
        let paid = self.with(Op::Sub, self.owed, self.rates.terminal, COUNT);
        let more = self.with(Op::Add, self.owed, self.rates.crystal, COUNT);
        let owed = self.choose(self.crystal, paid, more);
        self.load(self.owed, either, owed);

        let (flat, watched) = (Arc::new(self.flat), self.probes.concat());
        let mut engine = Engine::new(flat.clone(), watched.iter().copied().chain([now]));
        let mut fields = engine.watch(&watched).into_iter();
        let log = |nodes: &Vec<_>| Log { fields: fields.by_ref().take(nodes.len()).collect(), ..Log::default() };
        Running { logs: self.probes.iter().map(log).collect(), flat, engine, now, pending: BTreeMap::new() }
    }
}

#[derive(Default)]
struct Log {
    fields: Vec<Field>,
    stamp: u64,
    /// For each change, its clock and then every value.
    changes: Vec<u64>,
}

/// A rig that has been powered up.
pub(super) struct Running {
    flat: Arc<Flat>,
    engine: Engine,
    now: NodeId,
    /// The inputs to change, each with its value.
    pending: BTreeMap<Moment, Vec<(usize, u64)>>,
    logs: Vec<Log>,
}

impl Running {
    /// Lines up a change of one of the rig's inputs.
    pub fn set(&mut self, moment: Moment, input: &str, value: u64) {
        let index = self.flat.inputs.iter().position(|port| port.name == input).expect("the rig was given this input");
        self.pending.entry(moment).or_default().push((index, value));
    }

    /// Lines up all of a recording's inputs.
    pub fn play(&mut self, recording: &Recording, moment: impl Fn(u64) -> Moment) {
        recording.stimulus().for_each(|(clock, at, value)| self.set(moment(clock), &recording.inputs[at].name, value));
    }

    pub fn run_to(&mut self, end: Moment) -> Result<()> {
        while let Some(entry) = self.pending.first_entry().filter(|entry| *entry.key() < end) {
            let (moment, changes) = entry.remove_entry();
            self.wait_for(moment)?;
            changes.into_iter().for_each(|(input, value)| self.engine.set(input, value));
        }
        self.wait_for(end)
    }

    fn wait_for(&mut self, Moment(end): Moment) -> Result<()> {
        let (mut now, mut moved) = (self.engine.peek(self.now), self.engine.now());
        while now < end {
            ensure!(!interrupt::requested(), "interrupted");
            ensure!(self.engine.now() - moved < PATIENCE, "the terminal's clock has stopped");
            let logs = &mut self.logs[..];
            self.engine.run_until(PATIENCE, Some((self.now, end)), |changes| {
                logs.iter_mut().for_each(|log| changes.iter().for_each(|(_, words)| log.take(words)));
            })?;
            if std::mem::replace(&mut now, self.engine.peek(self.now)) != now {
                moved = self.engine.now();
            }
        }
        Ok(())
    }

    /// Hands over a probe's changes since the last call: each one's clock, and the values from then on. That of the very
    /// last step is not among them.
    pub fn drain(&mut self, Probe(index): Probe, mut take: impl FnMut(u64, &[u64])) {
        let log = &mut self.logs[index];
        log.changes.chunks_exact(log.fields.len()).for_each(|change| take(change[0], &change[1..]));
        log.changes.clear();
    }

    /// Moves them into a wave for each of the probe's nodes.
    pub fn record(&mut self, probe: Probe, waves: &mut [&mut Wave]) {
        self.drain(probe, |clock, values| {
            waves.iter_mut().zip_eq(values).for_each(|(wave, &value)| wave.push(clock, Some(value)));
        });
    }
}

impl Log {
    fn take(&mut self, words: &[u64]) {
        let stamp = self.fields[0].get(words);
        if stamp != self.stamp {
            self.stamp = stamp;
            self.changes.push(stamp - 1);
            self.fields[1..].iter().for_each(|field| self.changes.push(field.get(words)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A counter on each clock is read on the other, and an input of each is set for one clock.
    #[test]
    fn the_edges_of_two_clocks_come_in_the_order_of_their_times() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20 {
            let rates = Rates { terminal: rng.u64(1..30), crystal: rng.u64(1..30) };
            let mut rig = Rig::new(rates);
            // The terminal's clock is made by a flip-flop, at half the rate of the rest.
            let half = rig.flat.add_register(1, 0);
            let turned = rig.not(half);
            rig.load(half, rig.not_crystal, turned);
            let edges = [rig.rise(half), rig.crystal];
            let (counts, inputs) =
                (edges.map(|edge| rig.counter(edge)), ["a", "b"].map(|name| rig.flat.add_input(name, 1)));
            let [terminal, crystal] = [0, 1].map(|side| rig.probe(edges[side], &[counts[1 - side], inputs[side]]));
            let (mut running, pulse) = (rig.start(edges[0]), rng.u64(1..5));
            for (clock, level) in [(pulse, 1), (pulse + 1, 0)] {
                running.set(rates.at_terminal(clock), "a", level);
                running.set(rates.at_crystal(clock), "b", level);
            }
            running.run_to(rates.at_terminal(300)).unwrap();
            let mut pulses = 0;
            let mut check = |clock, values: &[u64], seen| {
                assert_eq!(values, [seen, (clock == pulse).into()]);
                pulses += values[1];
            };
            running.drain(terminal, |clock, values| check(clock, values, clock * rates.crystal / rates.terminal));
            let seen = |clock: u64| ((clock + 1) * rates.terminal).div_ceil(rates.crystal);
            running.drain(crystal, |clock, values| check(clock, values, seen(clock)));
            assert_eq!(pulses, 2);
        }
    }
}
