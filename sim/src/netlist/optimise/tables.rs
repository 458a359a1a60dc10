//! Replaces logic that depends on one word alone by what it amounts to: a comparison, a sum or a table.
//!
//! Each replacement is proved equal to the logic for every value of the word.

use super::diagram::{Diagrams, FALSE, Function, TRUE};
use crate::mask;
use crate::netlist::flat::{Flat, NodeId, Op};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

const MOST_ADDRESS_BITS: u32 = 12;
const MOST_DIAGRAM_WORK: usize = 1 << 19;

/// A node as a function of one word: a register, or any word that is no such function of another.
#[derive(Clone)]
struct Unary {
    /// `None` for a constant.
    word: Option<NodeId>,
    /// Least significant first.
    bits: Vec<Function>,
    operations: u32,
}

impl Flat {
    /// Logic of fewer operations than `least` is left as it is.
    pub(super) fn tabulated(&self, least: u32) -> Flat {
        let mut diagrams = Diagrams::default();
        let mut unaries: Vec<Option<Unary>> = Vec::new();
        for id in self.ids() {
            // A word that is put together from others is dear to make.
            let is_word = self[id].width > 1 && !matches!(self[id].op, Op::Concat(..));
            unaries.push(self.unary(id, &unaries, &mut diagrams).or_else(|| {
                let bits = (0..self[id].width).map(|at| diagrams.bit(at));
                is_word.then(|| Unary { word: Some(id), bits: bits.collect(), operations: 0 })
            }));
        }
        // A table is only worth making for what other logic, or a register, reads.
        let live = self.support(self.registers.iter().map(|register| register.node));
        let is_mixed = |id: &NodeId| unaries[id.index()].as_ref().is_none_or(|unary| unary.word == Some(*id));
        let mixed = self.ids().filter(|id| live[id.index()]).filter(is_mixed);
        let ports = self
            .memories
            .iter()
            .flat_map(|memory| &memory.writes)
            .flat_map(|port| [port.enable, port.address, port.data]);
        let outermost: FxHashSet<NodeId> = mixed
            .flat_map(|id| self[id].op.operands())
            .chain(self.registers.iter().map(|register| register.next))
            .chain(ports)
            .map(|id| if let Op::Not(inner) = self[id].op { inner } else { id })
            .collect();

        let mut tables: FxHashMap<(NodeId, &[Function]), NodeId> = FxHashMap::default();
        let (flat, new) = self.rebuilt(|flat, id, new| {
            let Unary { word, bits, .. } = unaries[id.index()].as_ref().filter(|unary| unary.operations >= least)?;
            let word = new[(*word)?.index()];
            flat.arithmetic(word, bits, &mut diagrams).or_else(|| {
                let used = outermost.contains(&id).then(|| diagrams.bits_used(bits))?;
                match used.len() as u32 {
                    0 => None,
                    1..=MOST_ADDRESS_BITS => {
                        Some(*tables.entry((word, bits)).or_insert_with(|| flat.table(word, used, bits, &diagrams)))
                    }
                    _ => flat.accumulation(word, used.end, bits, &mut diagrams),
                }
            })
        });
        self.with_names(flat, &new)
    }

    fn unary(&self, id: NodeId, unaries: &[Option<Unary>], diagrams: &mut Diagrams) -> Option<Unary> {
        let (op, width) = (self[id].op, self[id].width);
        let operands: Vec<&Unary> =
            op.operands().map(|operand| unaries[operand.index()].as_ref()).collect::<Option<_>>()?;
        let word = operands.iter().filter_map(|operand| operand.word).dedup().at_most_one().ok()?;
        let bit = |operand: usize, bit: u32| operands[operand].bits[bit as usize];
        let each = 0..width;
        let bits: Vec<Function> = match op {
            Op::Const(value) => each.map(|at| (value >> at & 1) as Function).collect(),
            _ if diagrams.size() > MOST_DIAGRAM_WORK => return None,
            Op::Not(_) => each.map(|at| diagrams.not(bit(0, at))).collect(),
            Op::And(..) => each.map(|at| diagrams.choose(bit(0, at), bit(1, at), FALSE)).collect(),
            Op::Or(..) => each.map(|at| diagrams.choose(bit(0, at), TRUE, bit(1, at))).collect(),
            Op::Xor(..) => each.map(|at| diagrams.xor(bit(0, at), bit(1, at))).collect(),
            Op::Mux(..) => each.map(|at| diagrams.choose(bit(0, 0), bit(1, at), bit(2, at))).collect(),
            Op::Slice(_, low) => each.map(|at| bit(0, low + at)).collect(),
            Op::Concat(..) => [&operands[1].bits[..], &operands[0].bits].concat(),
            Op::Add(..) => diagrams.add(&operands[0].bits, &operands[1].bits, false).0,
            Op::Sub(..) => diagrams.add(&operands[0].bits, &operands[1].bits, true).0,
            Op::Lt(..) => vec![diagrams.add(&operands[0].bits, &operands[1].bits, true).1],
            Op::Eq(..) => vec![diagrams.equal(&operands[0].bits, &operands[1].bits)],
            _ => return None,
        };
        let own = u32::from(!operands.is_empty());
        let operations = operands.iter().fold(own, |sum, operand| sum.saturating_add(operand.operations));
        Some(Unary { word, bits, operations })
    }

    /// The comparison or the sum with a constant that gives these bits, if there is one.
    fn arithmetic(&mut self, word: NodeId, bits: &[Function], diagrams: &mut Diagrams) -> Option<NodeId> {
        let width = self[word].width;
        let masked = |flat: &mut Flat, mask: u64| {
            let mask = flat.constant(mask, width);
            flat.node(Op::And(word, mask), width)
        };
        if let &[bit] = bits {
            let ((mask, value), level) =
                [TRUE, FALSE].into_iter().find_map(|level| Some((diagrams.as_comparison(bit, level)?, level)))?;
            let (word, value, inverted) =
                (masked(self, mask), self.constant(value, width), self.constant((TRUE - level).into(), 1));
            let equal = self.node(Op::Eq(word, value), 1);
            return Some(self.node(Op::Xor(equal, inverted), 1));
        }
        let (used, step) = (diagrams.bits_used(bits).end, evaluate(diagrams, bits, 0));
        (bits.len() as u32 <= width && diagrams.sum(used, step, bits.len() as u32) == bits).then(|| {
            let (word, step) = (masked(self, mask(used)), self.constant(step, width));
            let sum = self.node(Op::Add(word, step), width);
            self.node(Op::Slice(sum, 0), bits.len() as u32)
        })
    }

    /// The logic of a phase accumulator, if that gives these bits: a test of the word's low `used` bits against a
    /// bound, or their sum with one constant below a bound and with another from there on.
    fn accumulation(&mut self, word: NodeId, used: u32, bits: &[Function], diagrams: &mut Diagrams) -> Option<NodeId> {
        let word = self.node(Op::Slice(word, 0), used);
        let below = |flat: &mut Flat, bound: u64| {
            let bound = flat.constant(bound, used);
            flat.node(Op::Lt(word, bound), 1)
        };
        let first = evaluate(diagrams, bits, 0);
        if let &[bit] = bits {
            let is_low = if first == 1 { bit } else { diagrams.not(bit) };
            let (is_low, inverted) = (below(self, diagrams.as_bound(is_low, used)?), self.constant(1 - first, 1));
            return Some(self.node(Op::Xor(is_low, inverted), 1));
        }
        if bits.len() as u32 != used {
            return None;
        }
        let low = diagrams.sum(used, first, used);
        let is_low = diagrams.equal(bits, &low);
        let bound = diagrams.as_bound(is_low, used)?;
        let second = evaluate(diagrams, bits, bound).wrapping_sub(bound);
        let high = diagrams.sum(used, second, used);
        let is_high = diagrams.equal(bits, &high);
        (diagrams.choose(is_low, TRUE, is_high) == TRUE).then(|| {
            let (is_low, [first, second]) = (below(self, bound), [first, second].map(|step| self.constant(step, used)));
            let step = self.node(Op::Mux(is_low, first, second), used);
            self.node(Op::Add(word, step), used)
        })
    }

    fn table(&mut self, word: NodeId, used: Range<u32>, bits: &[Function], diagrams: &Diagrams) -> NodeId {
        let contents = (0..1 << used.len()).map(|row| evaluate(diagrams, bits, row << used.start)).collect();
        let address = self.node(Op::Slice(word, used.start), used.len() as u32);
        self.lookup(address, contents, bits.len() as u32)
    }
}

fn evaluate(diagrams: &Diagrams, bits: &[Function], word: u64) -> u64 {
    bits.iter().rev().fold(0, |value, &bit| value << 1 | diagrams.evaluate(bit, word))
}
