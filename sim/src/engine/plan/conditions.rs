//! Reasons about conditions: what must be true for one to be, and what follows if one is.

use super::activity::Activity;
use super::update::{Action, Literal, Update};
use crate::netlist::{NodeId, Op};
use rustc_hash::FxHashMap;

/// A rewritten node is a copy that no other branch can share, which costs more than it saves above this height.
const HIGHEST_REWRITTEN: u32 = 12;

/// Rewrites nodes as they are on the clocks when some literals are true.
pub(super) struct Supposition {
    /// No earlier node can depend on what is supposed.
    first: NodeId,
    sensitivity: u64,
    highest: u32,
    done: FxHashMap<NodeId, NodeId>,
}

impl Supposition {
    pub fn new(activity: &mut Activity, Literal { node, high }: Literal) -> Self {
        let (first, value) = match activity.flat[node].op {
            Op::Eq(word, constant) if high && activity.flat.value(constant).is_some() => (word, constant),
            _ => (node, activity.flat.constant(high.into(), 1)),
        };
        let done = [(first, value)].into_iter().collect();
        Self { first, sensitivity: activity.sensitivity(first), highest: HIGHEST_REWRITTEN, done }
    }

    /// For code that shares nothing with any other, and so is rewritten to its full height.
    pub fn of_all(activity: &mut Activity, values: &[(NodeId, u64)]) -> Self {
        let flat = &mut activity.flat;
        let done = values.iter().map(|&(node, value)| (node, flat.constant(value, flat[node].width))).collect();
        let first = values.iter().map(|&(node, _)| node).min().unwrap_or(NodeId(u32::MAX));
        let sensitivity = values.iter().fold(u64::MAX, |common, &(node, _)| common & activity.sensitivity(node));
        Self { first, sensitivity, highest: u32::MAX, done }
    }

    /// An update as it is then, unless it cannot happen.
    pub fn update(&mut self, activity: &mut Activity, Update { when, action }: &Update) -> Option<Update> {
        let mut apply = |node: NodeId| self.apply(activity, node);
        let when = when.iter().map(|&literal| Literal { node: apply(literal.node), ..literal }).collect();
        let when = activity.opened(when)?;
        let mut apply = |node: NodeId| self.apply(activity, node);
        let action = match *action {
            Action::Set { register, value } => Action::Set { register, value: apply(value) },
            Action::Write { memory, address, data } => {
                Action::Write { memory, address: apply(address), data: apply(data) }
            }
            other @ (Action::Leave | Action::Stir) => other,
        };
        Some(Update { when, action })
    }

    pub fn apply(&mut self, activity: &mut Activity, root: NodeId) -> NodeId {
        let (mut id, mut waiting) = (root, Vec::new());
        if let Some(known) = self.known(activity, root) {
            return known;
        }
        loop {
            let (node, mut missing) = (activity.flat[id], None);
            let op = node.op.map(|operand| self.known(activity, operand).unwrap_or_else(|| *missing.insert(operand)));
            if let Some(operand) = missing {
                waiting.push(std::mem::replace(&mut id, operand));
                continue;
            }
            let new = if op == node.op { id } else { activity.flat.node(op, node.width) };
            self.done.insert(id, new);
            let Some(reader) = waiting.pop() else { return new };
            id = reader;
        }
    }

    /// What a node becomes, if that takes no more work.
    fn known(&self, activity: &mut Activity, id: NodeId) -> Option<NodeId> {
        if id < self.first || activity.sensitivity(id) & self.sensitivity != self.sensitivity {
            return Some(id);
        }
        let is_kept = self.highest < u32::MAX && activity.height(id) > self.highest;
        self.done.get(&id).copied().or(is_kept.then_some(id))
    }
}

impl Activity<'_> {
    /// Whether [`Activity::ways`] has an answer.
    pub fn is_gate(&self, node: NodeId) -> bool {
        matches!(self.flat[node].op, Op::Const(_) | Op::Not(_) | Op::And(..) | Op::Or(..) | Op::Xor(..) | Op::Mux(..))
    }

    /// The ways in which a literal can be true, each a list of literals, if it is made of gates.
    pub fn ways(&self, Literal { node, high }: Literal) -> Option<Vec<Vec<Literal>>> {
        let flat = &self.flat;
        let is = |node: NodeId, high: bool| Literal { node, high };
        Some(match (flat[node].op, high) {
            (Op::Const(value), _) => vec![Vec::new(); usize::from((value == 1) == high)],
            (Op::Not(a), _) => vec![vec![is(a, !high)]],
            (Op::And(a, b), true) | (Op::Or(a, b), false) => vec![vec![is(a, high), is(b, high)]],
            (Op::And(a, b), false) | (Op::Or(a, b), true) => vec![vec![is(a, high)], vec![is(b, high)]],
            (Op::Xor(a, b), _) => vec![vec![is(a, true), is(b, !high)], vec![is(a, false), is(b, high)]],
            (Op::Mux(select, a, b), _) => [(true, a), (false, b)]
                .into_iter()
                .filter(|&(_, arm)| flat.value(arm) != Some((!high).into()))
                .map(|(side, arm)| vec![is(select, side), is(arm, high)])
                .collect(),
            _ => return None,
        })
    }

    /// The literals with every AND opened up, or `None` if they cannot all be true.
    pub fn opened(&self, mut pending: Vec<Literal>) -> Option<Vec<Literal>> {
        let (mut when, mut seen): (Vec<Literal>, Vec<Literal>) =
            (Vec::with_capacity(pending.len()), Vec::with_capacity(2 * pending.len()));
        while let Some(literal) = pending.pop() {
            if seen.contains(&!literal) {
                return None;
            }
            if !seen.contains(&literal) {
                seen.push(literal);
                match (self.flat[literal.node].op, literal.high) {
                    (Op::Not(node), high) => pending.push(Literal { node, high: !high }),
                    (Op::And(a, b), high @ true) | (Op::Or(a, b), high @ false) => {
                        pending.extend([a, b].map(|node| Literal { node, high }));
                    }
                    (Op::Const(_) | Op::Mux(..), _)
                        if let Some(mut ways) = self.ways(literal)
                            && ways.len() < 2 =>
                    {
                        pending.extend(ways.pop()?);
                    }
                    _ => when.push(literal),
                }
            }
        }
        // A word that equals one constant differs from the others.
        let flat = &self.flat;
        let subject = |literal: &Literal| match flat[literal.node].op {
            Op::Eq(word, constant) if flat.value(constant).is_some() => Some(word),
            _ => None,
        };
        let equal: Vec<NodeId> = when.iter().filter(|literal| literal.high).filter_map(subject).collect();
        when.retain(|literal| literal.high || subject(literal).is_none_or(|word| !equal.contains(&word)));
        (1..equal.len()).all(|index| !equal[..index].contains(&equal[index])).then_some(when)
    }
}
