//! Finds what is so on nearly every clock of a stretch, and what would part the stretch into two that are plainer.

use super::stretch::{Stretch, descend};
use crate::engine::plan::activity::Activity;
use crate::engine::plan::profile::Samples;
use crate::engine::plan::update::{Literal, Update};
use crate::netlist::{NodeId, Op};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The share of a stretch's clocks that one fact may cost it: one that saves a test, and one that may make a counter
/// a timer or a phase. Then the share that all of one kind may.
const CHEAP_FACT: f32 = 1.0 / 1000.0;
const DEAREST_FACT: f32 = 1.0 / 200.0;
const MOST_LOST: f32 = 1.0 / 16.0;
/// The tests of an update that acts on this share of the clocks are made on nearly all of them.
const BUSY: f32 = 1.0 / 10.0;
/// Data that changes on this share of all clocks has been seen at work.
const LIVELY: f32 = 1.0 / 32.0;
/// A noisy node of more operations than this costs too much to watch.
const DEEPEST_FACT: usize = 6;
/// A groove for less than this share of the clocks is not worth its code, and is too little known.
pub(super) const LEAST_SIDE: f32 = 1.0 / 40.0;
/// What leaving one groove for another costs, and what a fork must save on each clock, both counted in tests.
const CROSSING: f32 = 400.0;
const LEAST_SAVING: f32 = 1.2;

type Candidates = fn(&mut Activity, &Stretch) -> Vec<Literal>;

/// Makes constants of what nearly never changes. Returns the slow literals that must be true for that.
pub(super) fn assume(activity: &mut Activity, stretch: &mut Stretch) -> Vec<Literal> {
    let mut needs = Vec::new();
    // Each kind folds some logic away, and so leaves the next fewer candidates.
    let kinds: [(Candidates, f32); 4] = [
        (busy_slow_bits, CHEAP_FACT),
        (idle_updates, CHEAP_FACT),
        (still_registers, CHEAP_FACT),
        (busy_tests, DEAREST_FACT),
    ];
    for (candidates, dearest) in kinds {
        let mut candidates = candidates(activity, stretch);
        // One that is slow fails for many clocks on end.
        candidates.retain(|&it| {
            !activity.is_slow(it.node) || activity.samples(!it).feared_share_of(stretch.among) <= CHEAP_FACT
        });
        let literals = affordable(activity, stretch.among.usual(), candidates, dearest);
        needs.extend(adopt(activity, stretch, &literals));
    }
    needs
}

/// As [`assume`], for the slow literals that no snapshot of either kind denies.
pub(super) fn assume_the_sure(activity: &mut Activity, stretch: &mut Stretch) -> Vec<Literal> {
    let mut needs = Vec::new();
    for candidates in [all_slow_bits as Candidates, idle_updates] {
        let candidates = candidates(activity, stretch);
        let literals = affordable(activity, stretch.among, candidates, 0.0);
        needs.extend(adopt(activity, stretch, &literals));
    }
    needs
}

/// Supposes some literals, and returns the slow ones.
fn adopt(activity: &mut Activity, stretch: &mut Stretch, literals: &[Literal]) -> Vec<Literal> {
    let known: FxHashSet<Literal> = literals.iter().copied().collect();
    stretch.updates.retain(|update| slow_part(activity, &update.when).is_none_or(|part| !known.contains(&!part)));
    stretch.suppose(activity, literals);
    literals.iter().copied().filter(|literal| activity.is_slow(literal.node)).collect()
}

/// The candidates that cost few clocks, the likeliest first.
fn affordable(activity: &mut Activity, whole: Samples, mut candidates: Vec<Literal>, dearest: f32) -> Vec<Literal> {
    let mut left = whole;
    candidates.retain(|literal| !activity.drifts(literal.node));
    candidates.sort_by_cached_key(|&literal| (-((activity.samples(literal) & whole).count() as i32), literal));
    candidates.dedup();
    candidates.retain(|&literal| {
        let kept = left & activity.samples(literal);
        let (before, after) = (left.share_of(whole), kept.share_of(whole));
        let is_cheap = before - after <= dearest && 1.0 - after <= MOST_LOST;
        left = if is_cheap { kept } else { left };
        is_cheap
    });
    candidates
}

fn either_level(nodes: Vec<NodeId>) -> Vec<Literal> {
    nodes.into_iter().flat_map(|node| [false, true].map(|high| Literal { node, high })).collect()
}

/// The literal that is true when all are that are slow and do not drift, if any is such.
fn slow_part(activity: &mut Activity, when: &[Literal]) -> Option<Literal> {
    let slow = when
        .iter()
        .copied()
        .filter(|literal| activity.is_slow(literal.node) && !activity.drifts(literal.node))
        .collect();
    activity.all(slow).map(|node| Literal { node, high: true })
}

/// What is read by the updates that act on more than a share of the clocks, and what is watched.
fn read_above(activity: &mut Activity, stretch: &Stretch, share: f32) -> Vec<NodeId> {
    let updates = stretch.updates.iter().filter(|update| stretch.share(activity, &update.when) > share).collect_vec();
    let watched = stretch.watched.iter().map(|&(node, _)| node).filter(|&node| !activity.is_slow(node));
    updates.into_iter().flat_map(Update::nodes).chain(watched).collect()
}

fn all_slow_bits(activity: &mut Activity, stretch: &Stretch) -> Vec<Literal> {
    let roots = read_above(activity, stretch, -1.0);
    slow_bits(activity, stretch.among, roots)
}

fn busy_slow_bits(activity: &mut Activity, stretch: &Stretch) -> Vec<Literal> {
    let roots = read_above(activity, stretch, BUSY);
    slow_bits(activity, stretch.among.usual(), roots)
}

/// The slow nodes of one bit among some nodes, or read by the noisy logic under them. Those are passed over that make
/// no difference on these clocks, as when they are on the side that a choice never takes.
fn slow_bits(activity: &mut Activity, among: Samples, mut pending: Vec<NodeId>) -> Vec<Literal> {
    let (mut seen, mut bits) = (FxHashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        if !seen.insert(id) || activity.flat.value(id).is_some() {
            continue;
        }
        let (op, is_bit) = (activity.flat[id].op, activity.flat[id].width == 1);
        if activity.is_slow(id) {
            bits.extend(is_bit.then_some(id));
            continue;
        }
        let mut always = |node: NodeId, high: bool| activity.samples(Literal { node, high }).share_of(among) == 1.0;
        match op {
            Op::Mux(select, a, _) if always(select, true) => pending.extend([select, a]),
            Op::Mux(select, _, b) if always(select, false) => pending.extend([select, b]),
            Op::And(a, b) | Op::Or(a, b) if is_bit => {
                let ruling = [a, b].into_iter().filter(|&node| always(node, matches!(op, Op::Or(..)))).collect_vec();
                let ruling =
                    ruling.into_iter().min_by_key(|&node| activity.depth(node) + usize::from(!activity.is_slow(node)));
                pending.extend(ruling.map_or(vec![a, b], |node| vec![node]));
            }
            _ => pending.extend(op.operands()),
        }
    }
    either_level(bits)
}

/// Slow conditions that are each common may still be rare together.
fn idle_updates(activity: &mut Activity, stretch: &Stretch) -> Vec<Literal> {
    stretch.updates.iter().filter_map(|update| slow_part(activity, &update.when)).map(|part| !part).collect()
}

/// That a noisy register has the value that it has in the middle of the stretch.
fn still_registers(activity: &mut Activity, stretch: &Stretch) -> Vec<Literal> {
    let is_busy = |update: &&Update| stretch.share(activity, &update.when) > BUSY;
    let mut registers =
        stretch.updates.iter().filter(is_busy).filter_map(|update| update.action.register()).unique().collect_vec();
    // Data that moves at other times has a reason to stand still here.
    registers.retain(|&register| {
        !activity.is_slow(register) && (!activity.is_data(register) || activity.moves(register).rate() > LIVELY)
    });
    let still = |register: NodeId| {
        let values = activity.profile.values(&activity.flat, register, stretch.among.usual());
        let value = activity.flat.constant(*values.get(values.len() / 2)?, activity.flat[register].width);
        let node = activity.flat.node(Op::Eq(register, value), 1);
        Some(if let Op::Not(node) = activity.flat[node].op {
            Literal { node, high: false }
        } else {
            Literal { node, high: true }
        })
    };
    registers.into_iter().filter_map(still).collect()
}

/// The cheap noisy tests of busy updates that nearly always come out one way.
fn busy_tests(activity: &mut Activity, stretch: &Stretch) -> Vec<Literal> {
    let (roots, mut tests) = (read_above(activity, stretch, BUSY), Vec::new());
    descend(activity, roots, |activity, node| {
        let is_cheap =
            activity.flat[node].width == 1 && !activity.is_slow(node) && activity.depth(node) <= DEEPEST_FACT;
        let is_lopsided = |share: f32| share.min(1.0 - share) <= DEAREST_FACT;
        let is_test = is_cheap
            && !activity.is_data(node)
            && !matches!(activity.flat[node].op, Op::Not(_))
            && is_lopsided(stretch.share(activity, &[Literal { node, high: true }]));
        tests.extend(is_test.then_some(node));
        !is_test && !activity.is_slow(node)
    });
    either_level(tests)
}

/// The steady node on whose two levels most others are constant, if that saves enough.
pub(super) fn best_fork(activity: &mut Activity, stretch: &Stretch) -> Option<NodeId> {
    let (among, roots, mut bits) = (stretch.among.usual(), read_above(activity, stretch, 0.0), Vec::new());
    descend(activity, roots, |activity, node| {
        let is_atom = activity.is_slow(node) || !activity.is_gate(node) && activity.depth(node) <= DEEPEST_FACT;
        bits.extend(Some(node).filter(|&node| {
            is_atom && activity.flat[node].width == 1 && !activity.is_data(node) && !activity.drifts(node)
        }));
        !activity.is_slow(node)
    });
    // A register that stands still saves its update, as a constant bit saves a test.
    let registers = stretch.updates.iter().filter_map(|update| update.action.register()).unique();
    let mut columns = registers.filter(|&register| !activity.is_slow(register)).collect_vec();
    let holds = columns.drain(..).map(|register| !activity.moves(register)).collect_vec();
    let highs = bits.iter().map(|&node| activity.samples(Literal { node, high: true })).collect_vec();
    let constants = |side: Samples| {
        let whole = side.count();
        let is_near = |count: f32| count >= (1.0 - CHEAP_FACT) * whole;
        let bits = highs.iter().map(|&high| (high & side).count()).filter(|&high| is_near(high.max(whole - high)));
        (bits.count() + holds.iter().filter(|&&holds| is_near((holds & side).count())).count()) as f32 * side.rate()
    };
    let whole = constants(among);
    let mut saving = |(&node, &high): (&NodeId, &Samples)| {
        let crossings = if activity.is_slow(node) { 0.0 } else { (activity.moves(node) & among).rate() };
        let is_steady =
            crossings < among.rate() / 32.0 && [high, !high].iter().all(|&side| (side & among).rate() >= LEAST_SIDE);
        is_steady.then(|| (constants(among & high) + constants(among & !high) - whole - CROSSING * crossings, node))
    };
    let best = bits
        .iter()
        .zip(&highs)
        .unique_by(|&(_, &high)| high & among)
        .filter_map(&mut saving)
        .max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|&(saving, _)| saving >= LEAST_SAVING).map(|(_, node)| node)
}
