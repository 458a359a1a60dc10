//! Arranges updates into nested branches, with the tests that rule out the most work outermost.

use super::activity::{Activity, OFTEN};
use super::conditions::Supposition;
use super::decision::Decision;
use super::profile::Samples;
use super::update::{Action, Literal, Update};
use crate::netlist::{NodeId, Op};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A branch is idle if it has something to do on less than this share of the times it is reached.
const IDLE: f32 = 1.0 / 24.0;

/// Code that runs on `rate` of all clocks.
#[derive(Debug, Default)]
pub(super) struct Block {
    pub rate: f32,
    /// Worked out first, for the branches to share.
    pub shared: Vec<NodeId>,
    pub branches: Vec<Branch>,
    pub actions: Vec<Action>,
}

#[derive(Debug)]
pub(super) struct Branch {
    pub test: NodeId,
    /// How to find whether the test is high.
    pub decision: Decision,
    /// What runs when the test is low, and when it is high.
    pub sides: [Block; 2],
}

impl Block {
    pub fn is_empty(&self) -> bool {
        self.branches.is_empty() && self.actions.is_empty()
    }

    /// Calls `visit` on this block and on every one inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Block)) {
        visit(self);
        self.branches.iter().flat_map(|branch| &branch.sides).for_each(|side| side.walk(visit));
    }
}

impl Branch {
    /// How often it has something to do.
    fn rate(&self) -> f32 {
        self.sides.iter().filter(|side| !side.is_empty()).map(|side| side.rate).sum()
    }
}

/// The block that does `updates`, on clocks like those of `among`.
pub(super) fn arrange(activity: &mut Activity, updates: Vec<Update>, among: Samples, rate: f32) -> Block {
    let (ready, mut updates): (Vec<Update>, Vec<Update>) =
        updates.into_iter().partition(|update| update.when.is_empty());
    let mut block = Block { rate, ..Block::default() };
    for Update { action, .. } in ready {
        if !block.actions.contains(&action) {
            block.actions.push(action);
        }
    }
    updates.retain(|update| !block.actions.contains(&update.action));
    let mut chances: FxHashMap<NodeId, f32> = FxHashMap::default();
    while !updates.is_empty() {
        // How many updates each test would rule out, and how many ask for it.
        let mut scores: BTreeMap<NodeId, (f32, usize)> = BTreeMap::new();
        for &Literal { node, high } in updates.iter().flat_map(|update| &update.when) {
            let chance = *chances.entry(node).or_insert_with(|| activity.chance(Literal { node, high: true }, among));
            let score = scores.entry(node).or_default();
            *score = (score.0 + if high { 1.0 - chance } else { chance }, score.1 + 1);
        }
        let worth = |(node, (score, users)): (NodeId, (f32, usize))| (score * cheapness(activity, node), node, users);
        let Some((_, mut test, users)) = scores.into_iter().map(worth).max_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        let mut sides: [Vec<Update>; 2] = Default::default();
        for mut update in updates
            .extract_if(.., |update| update.when.iter().any(|literal| literal.node == test))
            .collect::<Vec<Update>>()
        {
            if users == 1 && activity.is_slow(test) {
                let slow: Vec<Literal> = update.when.extract_if(.., |literal| activity.is_slow(literal.node)).collect();
                test = activity.all(slow).unwrap_or(test);
                sides[1].push(update);
            } else if let Some(index) = update.when.iter().position(|literal| literal.node == test) {
                sides[usize::from(update.when.remove(index).high)].push(update);
            }
        }
        let mut high = true;
        let sides = sides.map(|updates| {
            high = !high;
            let literal = Literal { node: test, high };
            let (among, rate) = (among & activity.samples(literal), rate * activity.chance(literal, among));
            let updates = if rate > OFTEN { given(activity, updates, literal) } else { updates };
            arrange(activity, updates, among, rate)
        });
        let decision = Decision::new(activity, Literal { node: test, high: true }, among, rate);
        block.branches.push(Branch { test, decision, sides });
    }
    if rate > 2.0 * OFTEN {
        gather(activity, &mut block, among);
        summarise(activity, &mut block, among);
    }
    block
}

/// The updates as they are where a literal is known to be true.
fn given(activity: &mut Activity, updates: Vec<Update>, known: Literal) -> Vec<Update> {
    let mut supposition = Supposition::new(activity, known);
    updates.iter().filter_map(|update| supposition.update(activity, update)).collect()
}

/// Near 1 for a test of one instruction, and less for a deep one.
fn cheapness(activity: &mut Activity, test: NodeId) -> f32 {
    1.0 / (1.0 + 0.1 * (activity.depth(test).max(1) - 1) as f32)
}

/// Puts branches whose tests differ, but were always seen to agree, behind one test of either. They can then share work.
fn gather(activity: &mut Activity, block: &mut Block, among: Samples) {
    let is_busy = |branch: &mut Branch| branch.sides[0].is_empty() && branch.rate() > OFTEN;
    let busy: Vec<Branch> = block.branches.extract_if(.., is_busy).collect();
    let mut alike: Vec<(Samples, Vec<Branch>)> = Vec::new();
    for branch in busy {
        let samples = among & activity.samples(Literal { node: branch.test, high: true });
        match alike.iter_mut().find(|(other, _)| *other == samples) {
            Some((_, branches)) => branches.push(branch),
            None => alike.push((samples, vec![branch])),
        }
    }
    alike.into_iter().for_each(|(_, branches)| put_behind_one_test(activity, block, branches, among));
}

/// Puts the branches whose slow tests are seldom true behind one slow test of them all.
fn summarise(activity: &mut Activity, block: &mut Block, among: Samples) {
    let idle = |branch: &mut Branch| branch.rate() < block.rate * IDLE && activity.is_slow(branch.test);
    let idle = block.branches.extract_if(.., idle).collect();
    put_behind_one_test(activity, block, idle, among);
}

/// Adds branches to a block, behind a test of whether any has something to do. Each must have one side empty.
fn put_behind_one_test(activity: &mut Activity, block: &mut Block, branches: Vec<Branch>, among: Samples) {
    let rate = block.rate;
    let tests = branches
        .iter()
        .map(|branch| activity.node(Literal { node: branch.test, high: branch.sides[0].is_empty() }))
        .collect();
    match activity.join(Op::Or, tests) {
        Some(test) if branches.len() > 1 => {
            let chance = activity.chance(Literal { node: test, high: true }, among);
            let any = Block { rate: rate * chance, branches, ..Block::default() };
            let decision = Decision::Test(Literal { node: test, high: true });
            block.branches.push(Branch {
                test,
                decision,
                sides: [Block { rate: rate - any.rate, ..Block::default() }, any],
            });
        }
        _ => block.branches.extend(branches),
    }
}
