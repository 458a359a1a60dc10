//! Orders a block's steps so that few of them overwrite what a later one reads.

use super::guards::{Block, Branch};
use super::schedule::Plan;
use super::update::Action;
use crate::netlist::{NodeId, Op};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Branch(&'a Branch),
    Action(Action),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Storage {
    Register(NodeId),
    Memory(usize),
}

#[derive(Default)]
struct Effects {
    overwrites: BTreeSet<Storage>,
    /// Each with the node that reads it.
    reads: Vec<(Storage, NodeId)>,
}

/// A block's steps as they stand.
fn steps(block: &Block) -> impl Iterator<Item = Step<'_>> {
    block.branches.iter().map(Step::Branch).chain(block.actions.iter().copied().map(Step::Action))
}

/// Whether a register is stored at once by code that runs at `rate`, where code below `least` uses the queue.
pub(super) fn stores_in_place(plan: &Plan, register: NodeId, rate: f32, least: f32) -> bool {
    rate >= least && !plan.groups.contains_key(&register)
}

/// The steps of a block, each with the nodes that must be in hand before it spoils them.
pub(super) fn ordered<'a>(plan: &Plan, block: &'a Block, least: f32) -> Vec<(Vec<NodeId>, Step<'a>)> {
    let mut waiting: Vec<(Step, Effects)> =
        steps(block).map(|step| (step, overwrites(plan, step, block.rate, least))).collect();
    let overwritten: BTreeSet<Storage> = waiting.iter().flat_map(|(_, effects)| effects.overwrites.clone()).collect();
    if overwritten.is_empty() || waiting.len() == 1 {
        return steps(block).map(|step| (Vec::new(), step)).collect();
    }
    // For each thing overwritten, its reads that are still to come and are not in hand.
    let mut readers: FxHashMap<Storage, Vec<NodeId>> = FxHashMap::default();
    for (step, effects) in &mut waiting {
        effects.reads = reads(plan, *step, &overwritten);
        effects.reads.iter().for_each(|&(storage, node)| readers.entry(storage).or_default().push(node));
    }
    let mut order = Vec::new();
    loop {
        let cost = |effects: &Effects| -> usize {
            let spoilt = effects.overwrites.iter().filter(|&storage| {
                readers.get(storage).map_or(0, Vec::len)
                    > effects.reads.iter().filter(|(own, _)| own == storage).count()
            });
            // To hold a memory's word is to work out its address on every clock.
            spoilt.map(|storage| if matches!(storage, Storage::Memory(_)) { 10 } else { 1 }).sum()
        };
        let Some(best) = (0..waiting.len()).min_by_key(|&index| cost(&waiting[index].1)) else { return order };
        let (step, effects) = waiting.remove(best);
        for (storage, node) in &effects.reads {
            if let Some(nodes) = readers.get_mut(storage)
                && let Some(at) = nodes.iter().position(|other| other == node)
            {
                nodes.swap_remove(at);
            }
        }
        order.push((effects.overwrites.iter().filter_map(|storage| readers.remove(storage)).flatten().collect(), step));
    }
}

/// Calls `visit` with every action in a step and the rate of its block.
fn each_action(step: Step, rate: f32, visit: &mut impl FnMut(Action, f32)) {
    match step {
        Step::Action(action) => visit(action, rate),
        Step::Branch(branch) => {
            branch.sides.iter().for_each(|side| steps(side).for_each(|step| each_action(step, side.rate, visit)));
        }
    }
}

fn overwrites(plan: &Plan, step: Step, rate: f32, least: f32) -> Effects {
    let mut effects = Effects::default();
    each_action(step, rate, &mut |action, rate| {
        effects.overwrites.extend(match action {
            Action::Set { register, .. } => {
                stores_in_place(plan, register, rate, least).then_some(Storage::Register(register))
            }
            Action::Write { memory, .. } => Some(Storage::Memory(memory)),
            Action::Leave | Action::Stir => None,
        });
    });
    effects
}

fn reads(plan: &Plan, step: Step, wanted: &BTreeSet<Storage>) -> Vec<(Storage, NodeId)> {
    let mut pending: Vec<NodeId> = Vec::new();
    each_action(step, 0.0, &mut |action, _| pending.extend(action.operands()));
    if let Step::Branch(branch) = step {
        let mut tests = |branch: &Branch| branch.decision.walk(0.0, &mut |node, _| pending.push(node));
        tests(branch);
        branch.sides.iter().for_each(|side| side.walk(&mut |block| block.branches.iter().for_each(&mut tests)));
    }
    let (mut seen, mut reads): (FxHashSet<NodeId>, Vec<(Storage, NodeId)>) = Default::default();
    while let Some(id) = pending.pop() {
        if seen.insert(id) && !plan.cached.contains_key(&id) {
            match plan.flat[id].op {
                Op::Register(_) => reads.push((Storage::Register(id), id)),
                Op::Read(memory, _) => reads.push((Storage::Memory(memory), id)),
                _ => {}
            }
            pending.extend(plan.flat[id].op.operands());
        }
    }
    reads.retain(|(storage, _)| wanted.contains(storage));
    reads
}
