//! Finds what one clock of a groove need look at again, given that the clock before has looked at everything.

use super::stretch::{Stretch, noisy_support};
use super::timers::Timer;
use crate::engine::plan::activity::Activity;
use crate::engine::plan::tricks::Tricks;
use crate::engine::plan::update::{Action, Update};
use crate::netlist::{NodeId, Op};

/// An alarm is dormant if what it reads is set on no more than this share of the clocks.
pub(super) const SELDOM: f32 = 1.0 / 4.0;
/// Dormant alarms wait behind a test of their own, so they must come to so many operations.
const LEAST_DORMANT: usize = 4;

pub(super) struct Checks {
    pub alarms: Vec<Update>,
    /// Alarms that are needed only if one of `stirs` has acted, which the clock before must add to its updates.
    pub dormant_alarms: Vec<Update>,
    pub stirs: Vec<Update>,
    /// Each awaited node, unless it is as it was.
    pub awaited: Vec<Option<NodeId>>,
    /// Whether the watched nodes may have changed.
    pub is_shown: bool,
}

/// The updates of a clock that can change any of some nodes. `None` if those can change by themselves.
fn causes<'a>(
    activity: &mut Activity,
    timers: &[Timer],
    clock: &'a Stretch,
    nodes: Vec<NodeId>,
) -> Option<Vec<&'a Update>> {
    let support = noisy_support(activity, nodes);
    let runs_free =
        |&node: &NodeId| matches!(activity.flat[node].op, Op::Input(_)) || timers.iter().any(|it| it.register == node);
    let is_cause = |update: &&Update| match update.action {
        Action::Set { register, .. } => support.contains(&register),
        Action::Write { memory, .. } => {
            support.iter().any(|&node| matches!(activity.flat[node].op, Op::Read(read, _) if read == memory))
        }
        Action::Leave | Action::Stir => false,
    };
    (!support.iter().any(runs_free)).then(|| clock.updates.iter().filter(is_cause).collect())
}

impl Checks {
    pub fn new(activity: &mut Activity, timers: &[Timer], before: &Stretch, clock: &Stretch, tricks: Tricks) -> Self {
        let (mut alarms, mut dormant_alarms, mut stirs) = (Vec::new(), Vec::new(), Vec::new());
        let is_seldom = |update: &&Update| before.share(activity, &update.when) <= SELDOM;
        let seldom: Vec<&Update> = before.updates.iter().filter(is_seldom).collect();
        for alarm in clock.updates.iter().filter(|update| update.action == Action::Leave) {
            match before.updates.contains(alarm).then(|| causes(activity, timers, before, alarm.nodes().collect())) {
                Some(Some(causes)) if causes.is_empty() => {}
                Some(Some(causes)) if causes.iter().all(|cause| seldom.contains(cause)) => {
                    dormant_alarms.push(alarm.clone());
                    for stir in causes.iter().map(|cause| Update { when: cause.when.clone(), action: Action::Stir }) {
                        stirs.extend(Some(stir).filter(|stir| !stirs.contains(stir)));
                    }
                }
                _ => alarms.push(alarm.clone()),
            }
        }
        let size: usize = dormant_alarms.iter().flat_map(Update::nodes).map(|node| activity.depth(node).max(1)).sum();
        if size < LEAST_DORMANT || !tricks.dormancy {
            alarms.append(&mut dormant_alarms);
            stirs.clear();
        }
        let mut may_change = |nodes| causes(activity, timers, before, nodes).is_none_or(|causes| !causes.is_empty());
        let is_shown = clock.watched != before.watched || may_change(clock.watched.iter().map(|it| it.0).collect());
        let awaited = clock.awaited.iter().zip(&before.awaited);
        let awaited = awaited.map(|(&node, &was)| (node != was || may_change(vec![node])).then_some(node)).collect();
        Self { alarms, dormant_alarms, stirs, awaited, is_shown }
    }
}
