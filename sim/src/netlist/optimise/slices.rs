//! Replaces a row of like gates on the bits of some words by one operation on the words.
//!
//! Each gate becomes a slice of the result, so the gates that follow it may then be a row in their turn.

use crate::netlist::flat::{Flat, NodeId, Op};
use itertools::Itertools;

/// Fewer gates than this are not a row.
const LEAST_GATES: usize = 3;
const MOST_PASSES: usize = 24;

/// One input of every gate in a row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Source {
    /// The same signal for each.
    Common(NodeId),
    /// A word, whose bit is this many above the row's lowest input.
    Word(NodeId, u32),
}

/// A source, and whether it is inverted.
type Input = (Source, bool);

/// What the gates of a row have in common. An OR is an AND with inverters all round.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Row {
    And([Input; 2]),
    Xor([Input; 2]),
    Mux(NodeId, [Input; 2]),
}

#[derive(Clone, Copy)]
struct Gate {
    row: Row,
    bit: u32,
    inverted: bool,
}

impl Flat {
    pub(super) fn with_rows_as_words(mut self) -> Flat {
        for _ in 0..MOST_PASSES {
            let live = self.support(self.registers.iter().map(|register| register.node));
            let gates = self.ids().map(|id| self.gate(id).filter(|_| live[id.index()])).collect_vec();
            let mut sizes = gates.iter().flatten().counts_by(|gate| gate.row);
            sizes.retain(|_, &mut size| size >= LEAST_GATES);
            if sizes.is_empty() {
                break;
            }
            let (flat, new) = self.rebuilt(|flat, id, new| {
                let Gate { row, bit, inverted } = gates[id.index()].filter(|gate| sizes.contains_key(&gate.row))?;
                let word = flat.row(row, new);
                let bit = flat.node(Op::Slice(word, bit), 1);
                Some(flat.inverted_if(inverted, bit))
            });
            self = self.with_names(flat, &new);
        }
        self
    }

    /// A gate that reads a bit of a word, as one of a row.
    fn gate(&self, id: NodeId) -> Option<Gate> {
        let op = Some(self[id].op).filter(|_| self[id].width == 1)?;
        let (Op::And(a, b) | Op::Or(a, b) | Op::Xor(a, b) | Op::Mux(_, a, b)) = op else { return None };
        let mut inputs: [Input; 2] = [a, b].map(|input| {
            let (node, inverted) = if let Op::Not(inner) = self[input].op { (inner, true) } else { (input, false) };
            (
                if let Op::Slice(word, bit) = self[node].op { Source::Word(word, bit) } else { Source::Common(node) },
                inverted,
            )
        });
        let bits =
            inputs.iter().filter_map(|input| if let (Source::Word(_, bit), _) = input { Some(*bit) } else { None });
        let bit = bits.min()?;
        for (source, _) in &mut inputs {
            if let Source::Word(_, above) = source {
                *above -= bit;
            }
        }
        let flipped = |flip: bool| inputs.map(|(source, inverted)| (source, inverted != flip));
        let sorted = |[a, b]: [Input; 2]| [a.min(b), a.max(b)];
        let (row, inverted) = match op {
            Op::And(..) => (Row::And(sorted(inputs)), false),
            Op::Or(..) => (Row::And(sorted(flipped(true))), true),
            Op::Mux(select, ..) => (Row::Mux(select, flipped(inputs[0].1)), inputs[0].1),
            _ => (Row::Xor(sorted(inputs.map(|(source, _)| (source, false)))), inputs[0].1 != inputs[1].1),
        };
        Some(Gate { row, bit, inverted })
    }

    /// The word of a row's outputs. `new` gives this netlist's node for each of the row's.
    fn row(&mut self, row: Row, new: &[NodeId]) -> NodeId {
        let (Row::And(inputs) | Row::Xor(inputs) | Row::Mux(_, inputs)) = row;
        let widths = inputs.iter().filter_map(|input| match input.0 {
            Source::Word(word, above) => Some(self[new[word.index()]].width - above),
            Source::Common(_) => None,
        });
        let width = widths.min().unwrap_or(1);
        let [a, b] = inputs.map(|(source, inverted)| {
            let word = match source {
                Source::Word(word, above) => self.node(Op::Slice(new[word.index()], above), width),
                Source::Common(signal) => {
                    let [ones, zeros] = [u64::MAX, 0].map(|value| self.constant(value, width));
                    self.node(Op::Mux(new[signal.index()], ones, zeros), width)
                }
            };
            self.inverted_if(inverted, word)
        });
        let op = match row {
            Row::And(_) => Op::And(a, b),
            Row::Xor(_) => Op::Xor(a, b),
            Row::Mux(select, _) => Op::Mux(new[select.index()], a, b),
        };
        self.node(op, width)
    }

    pub(super) fn inverted_if(&mut self, inverted: bool, node: NodeId) -> NodeId {
        if inverted { self.node(Op::Not(node), self[node].width) } else { node }
    }
}
