//! Finds the slow nodes that are read more often than what they depend on changes, and so are worth storing.

use super::activity::{Activity, OFTEN};
use super::guards::Block;
use super::profile::Samples;
use crate::netlist::{NodeId, Op};
use rustc_hash::FxHashMap;

/// Rates here are shares of the general clock's runs, since only that changes anything slow.
pub(super) struct CacheChooser {
    /// The snapshots of those runs.
    general: Samples,
    /// The nodes chosen so far, until the caller takes them.
    pub chosen: Vec<NodeId>,
    /// The highest rate at which each node has been found to be read. It is infinite for one that was chosen.
    visited: FxHashMap<NodeId, f32>,
}

impl CacheChooser {
    pub fn new(general: Samples) -> Self {
        Self { general, chosen: Vec::new(), visited: FxHashMap::default() }
    }

    /// How often any of some groups changes.
    pub fn wake_rate(&self, activity: &mut Activity, groups: u64) -> f32 {
        activity.wake(groups).share_of(self.general)
    }

    /// Whether what is read at `rate` is worth storing, if it depends on some groups.
    pub fn is_worth_storing(&self, activity: &mut Activity, groups: u64, rate: f32) -> bool {
        rate > 2.0 * self.wake_rate(activity, groups)
    }

    /// Looks at what a block reads, if it runs `times` as often as it says.
    pub fn visit_block(&mut self, activity: &mut Activity, block: &Block, times: f32) {
        block.walk(&mut |block| {
            for branch in &block.branches {
                branch.decision.walk(block.rate * times, &mut |test, rate| self.visit_test(activity, test, rate));
            }
            let operands = block.actions.iter().flat_map(|action| action.operands());
            operands.for_each(|node| self.visit(activity, node, block.rate * times));
        });
    }

    /// A branch can compare a register as cheaply as it can read a stored answer.
    pub fn visit_test(&mut self, activity: &mut Activity, test: NodeId, rate: f32) {
        let flat = &activity.flat;
        match flat[test].op {
            Op::Not(inner) => self.visit_test(activity, inner, rate),
            op @ (Op::Eq(..) | Op::Lt(..))
                if op.operands().all(|operand| flat[operand].op.operands().next().is_none()) => {}
            _ => self.visit(activity, test, rate),
        }
    }

    pub fn visit(&mut self, activity: &mut Activity, root: NodeId, rate: f32) {
        let mut pending = if rate > OFTEN / 4.0 { vec![root] } else { Vec::new() };
        while let Some(id) = pending.pop() {
            let op = activity.flat[id].op;
            if op.operands().next().is_none() || self.visited.get(&id).is_some_and(|&best| best >= rate) {
                continue;
            }
            let groups = activity.sensitivity(id);
            let is_worth_storing = activity.is_slow(id) && self.is_worth_storing(activity, groups, rate);
            self.visited.insert(id, if is_worth_storing { f32::INFINITY } else { rate });
            if is_worth_storing { self.chosen.push(id) } else { pending.extend(op.operands()) }
        }
    }
}
