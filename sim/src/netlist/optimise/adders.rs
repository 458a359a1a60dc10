//! Finds the adders of a gate netlist, however their carries are made, and puts a sum of words in place of each.
//!
//! An adder is followed from an exclusive-or up, a place at a time. Its next carry must be a gate whose binary decision
//! diagram, over the operands' bits so far, is that of a carry. So each one that is found is also proved.

use super::diagram::{Diagrams, FALSE, Function, TRUE};
use crate::netlist::flat::{Flat, NodeId, Op};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// Fewer places than this are left as gates, and more do not fit a word with their carry.
const PLACES: std::ops::Range<usize> = 4..63;

/// A signal, or zero, and whether it is inverted.
type Bit = (Option<NodeId>, bool);

#[derive(Default)]
struct Adder {
    carry_in: Bit,
    /// Least significant first.
    places: Vec<[Bit; 2]>,
    /// The gates that are bits of the sum: each with its place, and whether it is inverted.
    outputs: Vec<(NodeId, u32, bool)>,
}

/// The gates that some chosen signals alone decide, as functions of those.
struct Search<'a> {
    flat: &'a Flat,
    readers: Vec<Vec<NodeId>>,
    diagrams: Diagrams,
    decided: FxHashMap<NodeId, Function>,
    /// The order in which they came to be so.
    trail: Vec<NodeId>,
}

impl Search<'_> {
    fn plain(&self, id: NodeId) -> NodeId {
        if let Op::Not(inner) = self.flat[id].op { inner } else { id }
    }

    /// The operands of an exclusive-or, without their inverters.
    fn halves(&self, id: NodeId) -> Option<[NodeId; 2]> {
        let Op::Xor(a, b) = self.flat[id].op else { return None };
        (self.flat[id].width == 1).then(|| [a, b].map(|operand| self.plain(operand)))
    }

    /// Makes a signal a variable, unless it is decided already.
    fn choose(&mut self, signal: NodeId) -> Option<Function> {
        let variable = (!self.decided.contains_key(&signal)).then(|| self.diagrams.bit(self.trail.len() as u32))?;
        let mut pending = vec![(signal, variable)];
        while let Some((id, function)) = pending.pop() {
            if self.decided.contains_key(&id) {
                continue;
            }
            self.decided.insert(id, function);
            self.trail.push(id);
            for &reader in &self.readers[id.index()] {
                let known = |operand: NodeId| {
                    self.decided.get(&operand).copied().or(self.flat.value(operand).map(|value| value as Function))
                };
                let Some(operands) = self.flat[reader].op.operands().map(known).collect::<Option<Vec<_>>>() else {
                    continue;
                };
                let function = match (self.flat[reader].op, &operands[..]) {
                    (Op::Not(_), &[a]) => self.diagrams.not(a),
                    (Op::And(..), &[a, b]) => self.diagrams.choose(a, b, FALSE),
                    (Op::Or(..), &[a, b]) => self.diagrams.choose(a, TRUE, b),
                    (Op::Xor(..), &[a, b]) => self.diagrams.xor(a, b),
                    (Op::Mux(..), &[select, a, b]) => self.diagrams.choose(select, a, b),
                    _ => continue,
                };
                pending.push((reader, function));
            }
        }
        Some(variable)
    }

    fn forget(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|id| _ = self.decided.remove(&id));
    }

    /// The gates decided since `mark` that give a function, each with whether it gives the inverse.
    fn giving(&mut self, mark: usize, function: Function) -> Vec<(NodeId, bool)> {
        let inverse = self.diagrams.not(function);
        let gates = self.trail[mark..].iter().filter(|&&id| self.plain(id) == id).map(|&id| (id, self.decided[&id]));
        gates
            .filter(|&(_, given)| given == function || given == inverse)
            .map(|(id, given)| (id, given == inverse))
            .collect()
    }

    /// The signals that an exclusive-or joins to a carry, and that are not yet decided.
    fn half_sums(&self, carry: NodeId) -> Vec<NodeId> {
        let direct = &self.readers[carry.index()];
        let inverted = direct.iter().filter(|&&id| self.plain(id) == carry).flat_map(|id| &self.readers[id.index()]);
        let others = direct.iter().chain(inverted).filter_map(|&id| self.halves(id)).flatten();
        others.filter(|other| !self.decided.contains_key(other)).collect()
    }

    /// The longest adder that starts with this carry into it.
    fn follow(&mut self, carry_in: NodeId) -> Adder {
        self.forget(0);
        let mut adder = Adder { carry_in: (Some(carry_in), false), ..Adder::default() };
        let (mut carry, mut gates) = (self.choose(carry_in).unwrap_or(FALSE), vec![(carry_in, false)]);
        while adder.places.len() + 1 < PLACES.end {
            // The half sum is of two bits, or of one and a constant.
            let half_sums = gates.iter().flat_map(|&(gate, _)| self.half_sums(gate)).collect_vec();
            let ways = half_sums
                .into_iter()
                .flat_map(|half| [self.halves(half).map(|pair| pair.map(Some)), Some([Some(half), None])]);
            let ways = ways.flatten().cartesian_product([[false, false], [false, true], [true, false], [true, true]]);
            let ways = ways.map(|(signals, inverted)| [0, 1].map(|side| (signals[side], inverted[side]))).collect_vec();
            let mark = self.trail.len();
            let mut worth = |&place: &[Bit; 2]| {
                let gates = self.add_place(place, carry).map(|(_, carry)| self.giving(mark, carry));
                let worth = gates
                    .map(|gates| (gates.iter().any(|&(gate, _)| !self.half_sums(gate).is_empty()), !gates.is_empty()));
                self.forget(mark);
                worth
            };
            let best =
                ways.iter().rev().filter_map(|place| Some((worth(place)?, *place))).max_by_key(|&(worth, _)| worth);
            let Some((place, (sum, next))) = best.and_then(|(_, place)| Some((place, self.add_place(place, carry)?)))
            else {
                break;
            };
            let at = adder.places.len() as u32;
            adder.outputs.extend(self.giving(mark, sum).into_iter().map(|(gate, inverted)| (gate, at, inverted)));
            adder.places.push(place);
            (carry, gates) = (next, self.giving(mark, next));
        }
        let top = adder.places.len() as u32;
        adder.outputs.extend(gates.into_iter().map(|(gate, inverted)| (gate, top, inverted)));
        adder
    }

    /// Makes variables of one more place's bits, and gives its sum and its carry.
    fn add_place(&mut self, place: [Bit; 2], carry: Function) -> Option<(Function, Function)> {
        let mut bit = |(signal, inverted): Bit| {
            let function = signal.map_or(Some(FALSE), |signal| self.choose(signal))?;
            Some(if inverted { self.diagrams.not(function) } else { function })
        };
        let (a, b) = (bit(place[0])?, bit(place[1])?);
        let half = self.diagrams.xor(a, b);
        Some((self.diagrams.xor(half, carry), self.diagrams.choose(half, carry, a)))
    }
}

/// A copy of a netlist in the making, in which nodes come when they are needed.
struct Rewrite<'a> {
    old: &'a Flat,
    flat: Flat,
    new: Vec<Option<NodeId>>,
    /// For each gate of a sum: its adder, its place, and whether it is inverted.
    outputs: FxHashMap<NodeId, (usize, u32, bool)>,
    /// Each is taken when its sum is begun. A gate that is needed before that is made stays a gate, so no loop arises.
    adders: Vec<Option<Adder>>,
    sums: FxHashMap<usize, NodeId>,
}

impl Rewrite<'_> {
    fn node(&mut self, id: NodeId) -> NodeId {
        if let Some(new) = self.new[id.index()] {
            return new;
        }
        let output = self.outputs.get(&id).copied();
        let new = match output.and_then(|(adder, place, inverted)| Some((self.sum(adder)?, place, inverted))) {
            Some((sum, place, inverted)) => {
                let bit = self.flat.node(Op::Slice(sum, place), 1);
                self.flat.inverted_if(inverted, bit)
            }
            None => {
                let op = self.old[id].op.map(|operand| self.node(operand));
                self.flat.node(op, self.old[id].width)
            }
        };
        *self.new[id.index()].get_or_insert(new)
    }

    fn sum(&mut self, index: usize) -> Option<NodeId> {
        if let Some(Adder { carry_in, places, .. }) = self.adders[index].take() {
            let width = places.len() as u32 + 1;
            let columns = [
                places.iter().map(|place| place[0]).collect_vec(),
                places.iter().map(|place| place[1]).collect(),
                vec![carry_in],
            ];
            let words = columns.map(|bits| {
                let mut bit = |(signal, inverted): Bit| {
                    let bit = signal.map(|signal| self.node(signal)).unwrap_or_else(|| self.flat.constant(0, 1));
                    self.flat.inverted_if(inverted, bit)
                };
                let bits = bits.into_iter().map(&mut bit).collect_vec();
                let zeros = self.flat.constant(0, width - bits.len() as u32);
                let word = self.flat.joined(bits);
                self.flat.node(Op::Concat(zeros, word), width)
            });
            self.sums
                .extend(words.into_iter().reduce(|a, b| self.flat.node(Op::Add(a, b), width)).map(|sum| (index, sum)));
        }
        self.sums.get(&index).copied()
    }
}

impl Flat {
    pub(super) fn with_adders(&self) -> Flat {
        let mut readers = vec![Vec::new(); self.ids().len()];
        let live = self.support(self.registers.iter().map(|register| register.node));
        for id in self.ids().filter(|&id| self[id].width == 1 && live[id.index()]) {
            self[id]
                .op
                .operands()
                .filter(|&operand| self[operand].width == 1)
                .for_each(|operand| readers[operand.index()].push(id));
        }
        let mut search = Search {
            flat: self,
            readers,
            diagrams: Diagrams::default(),
            decided: FxHashMap::default(),
            trail: Vec::new(),
        };
        let starts = self
            .ids()
            .filter(|id| live[id.index()])
            .filter_map(|id| search.halves(id))
            .flatten()
            .unique()
            .collect_vec();
        let mut adders = starts.into_iter().map(|carry| search.follow(carry)).collect_vec();
        adders.sort_by_key(|adder| usize::MAX - adder.places.len());
        let mut taken: FxHashSet<NodeId> = FxHashSet::default();
        adders.retain(|adder| {
            let is_new =
                PLACES.contains(&adder.places.len()) && adder.outputs.iter().all(|(gate, ..)| !taken.contains(gate));
            taken.extend(adder.outputs.iter().map(|&(gate, ..)| gate).filter(|_| is_new));
            is_new
        });
        let outputs = adders.iter().enumerate().flat_map(|(index, adder)| {
            adder.outputs.iter().map(move |&(gate, place, inverted)| (gate, (index, place, inverted)))
        });
        let (outputs, adders) = (outputs.collect(), adders.into_iter().map(Some).collect());
        let mut rewrite = Rewrite {
            old: self,
            flat: self.shell(),
            new: vec![None; self.ids().len()],
            outputs,
            adders,
            sums: FxHashMap::default(),
        };
        let new = self.ids().map(|id| rewrite.node(id)).collect_vec();
        self.with_names(self.connected(rewrite.flat, &new, 0..self.registers.len()), &new)
    }
}
