//! Sorts registers into the noisy, which change on many clocks, and the quiet, whose changes are events.
//!
//! A quiet register belongs to one of 61 groups, each a bit of the word that says what changed. A node
//! is *slow* if it depends only on quiet registers and inputs, and so can wait for one of those events.

use super::doubt;
use super::profile::{Profile, Samples};
use super::update::Literal;
use crate::engine::changes::Field;
use crate::netlist::{Flat, NodeId, Op, Port, Register};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// A register that changes on this share of the clocks is noisy, and code that runs on it is worth making quick.
pub(super) const OFTEN: f32 = 1.0 / 64.0;
/// So is one that changes on this share, if few others read it. That costs less than to leave a groove for each change.
const FAIRLY_OFTEN: f32 = 1.0 / 160.0;
const FEW_READERS: usize = 4;
/// The bits for a change of an input that stood still in the profile, as a reset does, and of any other.
pub(super) const STILL_INPUTS: u64 = 1 << 63;
const BUSY_INPUTS: u64 = 1 << 61;
pub(super) const NOISY: u64 = 1 << 62;
const GROUPS: usize = 61;
/// The most groups that go to registers which were seen to change.
const FREQUENT_GROUPS: usize = 32;

/// A netlist that the planner may add nodes to, with what is known of each node.
pub(super) struct Activity<'a> {
    pub flat: Flat,
    pub profile: Profile<'a>,
    /// Each register's bit.
    groups: Vec<u64>,
    /// When each group changed.
    changes: [Samples; GROUPS],
    /// The groups that were seen to change.
    pub frequent: u64,
    /// The bits of all that each node depends on.
    sensitivities: Vec<u64>,
    /// Each input's bit.
    pub inputs: Vec<u64>,
    depths: Vec<Option<u8>>,
    heights: Vec<u32>,
    /// Which registers are data, and which drift; and the same two of each node.
    data_registers: Vec<bool>,
    drifting: Vec<bool>,
    doubts: Vec<[bool; 2]>,
    wakes: FxHashMap<u64, Samples>,
    /// Each node as it will be after the edge.
    later: FxHashMap<NodeId, NodeId>,
}

/// How many other live registers have a next value that depends on one.
fn readers(flat: &Flat, live: &[bool], register: NodeId) -> usize {
    let mut reads = vec![false; flat.ids().len()];
    for id in flat.ids_from(register.index()) {
        reads[id.index()] = id == register || flat[id].op.operands().any(|operand| reads[operand.index()]);
    }
    flat.registers
        .iter()
        .filter(|other| other.node != register && live[other.node.index()] && reads[other.next.index()])
        .count()
}

impl<'a> Activity<'a> {
    pub fn new(mut flat: Flat, live: &[bool], stream: Option<usize>, mut profile: Profile<'a>) -> Self {
        let (mut groups, registers) = (vec![NOISY; flat.registers.len()], flat.registers.clone());
        let changes = |Register { node, next, .. }: Register| {
            let holds = flat.node(Op::Eq(node, next), 1);
            live[node.index()].then(|| profile.all & !profile.high(&flat, holds))
        };
        let changes = registers.into_iter().map(changes).collect_vec();
        let is_noisy = |(register, changes): (&Register, &Option<Samples>)| {
            let rate = changes.map_or(0.0, |changes| changes.rate());
            rate >= OFTEN || rate >= FAIRLY_OFTEN && readers(&flat, live, register.node) <= FEW_READERS
        };
        let is_noisy = flat.registers.iter().zip(&changes).map(is_noisy).collect_vec();
        let data_registers = doubt::data_registers(&flat, live, stream, &mut profile, &is_noisy, OFTEN);
        let quiet = changes.into_iter().enumerate().filter(|&(index, _)| !is_noisy[index] && !data_registers[index]);
        let quiet = quiet.filter_map(|(index, changes)| Some((index, changes?))).collect_vec();
        let mut drifting = vec![false; flat.registers.len()];
        quiet
            .iter()
            .for_each(|&(index, _)| drifting[index] = doubt::drifts(&flat, &mut profile, flat.registers[index].node));
        let seen = quiet.iter().map(|&(_, changes)| changes).filter(|changes| changes.count() >= 2.0).unique();
        let seen = seen.enumerate().sorted_by(|a, b| b.1.count().total_cmp(&a.1.count())).take(FREQUENT_GROUPS);
        // Groups go by their order in the netlist, so that those of one block are neighbours.
        let seen: Vec<Samples> = seen.sorted_by_key(|&(place, _)| place).map(|(_, changes)| changes).collect();
        let rest = quiet.iter().filter(|(_, changes)| !seen.contains(changes)).count();
        let (mut changes, mut placed) = ([Samples::default(); GROUPS], 0);
        for (index, samples) in quiet {
            let group = seen.iter().position(|&seen| seen == samples).unwrap_or_else(|| {
                placed += 1;
                seen.len() + (placed - 1) * (GROUPS - seen.len()) / rest
            });
            (groups[index], changes[group]) = (1 << group, changes[group] | samples);
        }
        let frequent = BUSY_INPUTS | ((1 << seen.len()) - 1);
        let group = |(index, port): (usize, &Port)| match profile.is_constant(&flat, port.node) {
            _ if stream == Some(index) => NOISY,
            true => STILL_INPUTS,
            false => BUSY_INPUTS,
        };
        let inputs = flat.inputs.iter().enumerate().map(group).collect();
        Self {
            flat,
            profile,
            groups,
            changes,
            frequent,
            sensitivities: Vec::new(),
            inputs,
            depths: Vec::new(),
            heights: Vec::new(),
            data_registers,
            drifting,
            doubts: Vec::new(),
            wakes: FxHashMap::default(),
            later: FxHashMap::default(),
        }
    }

    /// The bits of the groups that a node depends on.
    pub fn sensitivity(&mut self, id: NodeId) -> u64 {
        for id in self.flat.ids_from(self.sensitivities.len()) {
            let own = match self.flat[id].op {
                Op::Input(index) => self.inputs[index],
                Op::Register(index) => self.groups[index],
                Op::Read(memory, _) if !self.flat.memories[memory].writes.is_empty() => NOISY,
                _ => 0,
            };
            self.sensitivities.push(
                self.flat[id].op.operands().fold(own, |bits, operand| bits | self.sensitivities[operand.index()]),
            );
        }
        self.sensitivities[id.index()]
    }

    /// The most operations on a path down from a node. Slow ones count for none.
    pub fn height(&mut self, id: NodeId) -> u32 {
        for id in self.flat.ids_from(self.heights.len()) {
            let below = self.flat[id].op.operands().map(|operand| self.heights[operand.index()] + 1).max();
            let height = if self.is_slow(id) { 0 } else { below.unwrap_or(0) };
            self.heights.push(height);
        }
        self.heights[id.index()]
    }

    fn doubts(&mut self, id: NodeId) -> [bool; 2] {
        for id in self.flat.ids_from(self.doubts.len()) {
            let (is_noisy, op) = (!self.is_slow(id), self.flat[id].op);
            let is_data =
                doubt::is_data(&self.flat, id, &self.data_registers, |id| self.doubts[id.index()][0], is_noisy);
            let own = if let Op::Register(index) = op { self.drifting[index] } else { false };
            self.doubts.push([is_data, own || op.operands().any(|operand| self.doubts[operand.index()][1])]);
        }
        self.doubts[id.index()]
    }

    /// Whether a node is data, as [`doubt`] has it.
    pub fn is_data(&mut self, id: NodeId) -> bool {
        self.doubts(id)[0]
    }

    /// Whether a node depends on a register that drifts.
    pub fn drifts(&mut self, id: NodeId) -> bool {
        self.doubts(id)[1]
    }

    pub fn is_slow(&mut self, id: NodeId) -> bool {
        self.sensitivity(id) & NOISY == 0
    }

    /// The snapshots in which any of some groups changed.
    pub fn wake(&mut self, groups: u64) -> Samples {
        let changes = self.changes.iter().enumerate().filter(|(group, _)| groups >> group & 1 == 1);
        *self
            .wakes
            .entry(groups)
            .or_insert_with(|| changes.fold(Samples::default(), |all, (_, &changes)| all | changes))
    }

    /// The snapshots in which a literal is true.
    pub fn samples(&mut self, literal: Literal) -> Samples {
        let high = self.profile.high(&self.flat, literal.node);
        self.profile.all & if literal.high { high } else { !high }
    }

    /// The snapshots in which some literals are all true.
    pub fn all_true(&mut self, literals: &[Literal]) -> Samples {
        literals.iter().fold(self.profile.all, |among, &literal| among & self.samples(literal))
    }

    /// The snapshots in which the next edge changes a node, leaving memories and inputs aside.
    pub fn moves(&mut self, id: NodeId) -> Samples {
        let later = self.later(id);
        let node = self.flat.node(Op::Eq(id, later), 1);
        self.samples(Literal { node, high: false })
    }

    fn later(&mut self, id: NodeId) -> NodeId {
        let node = self.flat[id];
        let later = match (node.op, self.later.get(&id)) {
            (Op::Register(index), _) => self.flat.registers[index].next,
            (_, Some(&later)) => later,
            _ => {
                let op = node.op.map(|operand| self.later(operand));
                self.flat.node(op, node.width)
            }
        };
        *self.later.entry(id).or_insert(later)
    }

    /// The chance that a literal is true on a clock like those of `among`. Where they are few, the whole
    /// profile weighs in; where that is empty, a guess from the node's shape.
    pub fn chance(&mut self, literal: Literal, among: Samples) -> f32 {
        if self.is_data(literal.node) && !self.is_gate(literal.node) {
            return 0.5;
        }
        let high = if matches!(self.flat[literal.node].op, Op::Eq(..)) { 0.1 } else { 0.3 };
        let (guess, samples) = (if literal.high { high } else { 1.0 - high }, self.samples(literal));
        let overall = (samples.count() + guess) / (self.profile.count() + 1.0);
        ((samples & among).count() + 2.0 * overall) / (among.count() + 2.0)
    }

    /// The node that is high when a literal is true.
    pub fn node(&mut self, literal: Literal) -> NodeId {
        if literal.high { literal.node } else { self.flat.node(Op::Not(literal.node), 1) }
    }

    /// The node that is high when all of some literals are true, if there are any.
    pub fn all(&mut self, literals: Vec<Literal>) -> Option<NodeId> {
        let nodes = literals.into_iter().map(|literal| self.node(literal)).collect();
        self.join(Op::And, nodes)
    }

    /// About how many operations a node takes on a clock, up to 16. Slow ones take none.
    pub fn depth(&mut self, root: NodeId) -> usize {
        self.depths.resize(self.flat.ids().len(), None);
        if let Some(depth) = self.depths[root.index()] {
            return depth.into();
        }
        let (mut pending, mut size) = (vec![root], 0);
        while let Some(id) = pending.pop().filter(|_| size < 16) {
            let op = self.flat[id].op;
            if !self.is_slow(id) && op.operands().next().is_some() {
                size += u8::from(!matches!(op, Op::Not(_)));
                pending.extend(op.operands());
            }
        }
        self.depths[root.index()] = Some(size);
        size.into()
    }

    /// Joins nodes by an associative operation, the slow ones first, so that their part is one slow node.
    pub fn join(&mut self, op: fn(NodeId, NodeId) -> Op, mut nodes: Vec<NodeId>) -> Option<NodeId> {
        nodes.sort_by_cached_key(|&id| (!self.is_slow(id), self.sensitivity(id) & self.frequent != 0, id));
        nodes.into_iter().reduce(|a, b| self.flat.node(op(a, b), self.flat[a].width))
    }

    /// The words of a record of some nodes.
    pub fn pack(&mut self, watched: &[(NodeId, Field)]) -> Vec<NodeId> {
        let mut words: Vec<Vec<NodeId>> = vec![Vec::new()];
        for &(mut node, field) in watched {
            words.resize(field.word + 1, Vec::new());
            if self.flat[node].width < 64 {
                let zeros = self.flat.constant(0, 64 - self.flat[node].width);
                node = self.flat.node(Op::Concat(zeros, node), 64);
            }
            if field.shift > 0 {
                let factor = self.flat.constant(1 << field.shift, 64);
                node = self.flat.node(Op::Mul(node, factor), 64);
            }
            words[field.word].push(node);
        }
        words.into_iter().map(|parts| self.join(Op::Or, parts).unwrap_or_else(|| self.flat.constant(0, 64))).collect()
    }
}
