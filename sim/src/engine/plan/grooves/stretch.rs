//! A design as it is on some of its clocks.

use crate::engine::changes::Field;
use crate::engine::plan::activity::Activity;
use crate::engine::plan::conditions::Supposition;
use crate::engine::plan::profile::Samples;
use crate::engine::plan::update::{Action, Literal, Update};
use crate::netlist::{NodeId, Op};
use rustc_hash::FxHashSet;

#[derive(Clone)]
pub(super) struct Stretch {
    /// The snapshots of such clocks.
    pub among: Samples,
    /// With the alarms, one of which is true on any clock that is not such.
    pub updates: Vec<Update>,
    pub watched: Vec<(NodeId, Field)>,
    pub awaited: Vec<NodeId>,
}

impl Stretch {
    /// Narrows it to the clocks on which some literals are true. The caller must see to it that the slow ones are.
    pub fn suppose(&mut self, activity: &mut Activity, literals: &[Literal]) {
        let mut values: Vec<(NodeId, u64)> = Vec::new();
        for &literal in literals {
            self.among = self.among & activity.samples(literal);
            values.push((literal.node, literal.high.into()));
            if let (Op::Eq(word, constant), true) = (activity.flat[literal.node].op, literal.high) {
                values.extend(activity.flat.value(constant).map(|value| (word, value)));
            }
        }
        self.substitute(activity, &values);
        let noisy = literals.iter().filter(|literal| !activity.is_slow(literal.node)).collect::<Vec<_>>();
        self.updates
            .extend(noisy.into_iter().filter_map(|&literal| activity.opened(vec![!literal])).map(Update::alarm));
    }

    /// Puts constants in place of some nodes, and drops the updates that then do nothing.
    pub fn substitute(&mut self, activity: &mut Activity, values: &[(NodeId, u64)]) {
        if values.is_empty() {
            return;
        }
        let mut supposition = Supposition::of_all(activity, values);
        let is_idle = |activity: &Activity, update: &Update| match update.action {
            Action::Set { register, value } => {
                register == value || activity.flat.value(value).is_some_and(|value| values.contains(&(register, value)))
            }
            _ => false,
        };
        let mut then =
            |update: &Update| supposition.update(activity, update).filter(|update| !is_idle(activity, update));
        self.updates = self.updates.iter().filter_map(&mut then).collect();
        for node in self.watched.iter_mut().map(|(node, _)| node).chain(&mut self.awaited) {
            *node = supposition.apply(activity, *node);
        }
    }

    /// The share of its clocks on which some literals are all true.
    pub fn share(&self, activity: &mut Activity, when: &[Literal]) -> f32 {
        activity.all_true(when).share_of(self.among.usual())
    }

    /// Every node that it reads directly.
    pub fn roots(&self) -> Vec<NodeId> {
        let shown = self.watched.iter().map(|&(node, _)| node).chain(self.awaited.iter().copied());
        self.updates.iter().flat_map(Update::nodes).chain(shown).collect()
    }
}

/// Visits some nodes, and the operands of each for which `descends` is true, once each.
pub(super) fn descend(
    activity: &mut Activity,
    mut pending: Vec<NodeId>,
    mut descends: impl FnMut(&mut Activity, NodeId) -> bool,
) {
    let mut seen: FxHashSet<NodeId> = FxHashSet::default();
    while let Some(id) = pending.pop() {
        if seen.insert(id) && activity.flat.value(id).is_none() && descends(activity, id) {
            pending.extend(activity.flat[id].op.operands());
        }
    }
}

/// The noisy registers and inputs, and the reads of memories, that some nodes depend on.
pub(super) fn noisy_support(activity: &mut Activity, roots: Vec<NodeId>) -> Vec<NodeId> {
    let mut support = Vec::new();
    descend(activity, roots, |activity, id| {
        let is_noisy = !activity.is_slow(id);
        support.extend(
            Some(id)
                .filter(|_| is_noisy && matches!(activity.flat[id].op, Op::Register(_) | Op::Input(_) | Op::Read(..))),
        );
        is_noisy
    });
    support
}
