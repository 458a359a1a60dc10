//! Finds the registers that only count, and works out for how long each can do so before anything else happens.
//!
//! A test such as `dot == 623` is then made once, on entering the groove, and not on every clock. All that is said
//! here of a counter's logic comes from trying every value of the counter, so gates do as well as words.

use super::stretch::{Stretch, descend};
use crate::engine::plan::activity::Activity;
use crate::engine::plan::sweep::sweep;
use crate::engine::plan::update::{Action, Literal, Update};
use crate::netlist::{NodeId, Op};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

const WIDTHS: Range<u32> = 6..17;
/// How many of a counter's low bits may count phases.
const MOST_PHASE_BITS: u32 = 4;
/// The share of a stretch's clocks that may fall outside a timer's spans.
const MOST_MISSED: f32 = 1.0 / 50.0;

pub(in crate::engine::plan) struct Timer {
    pub register: NodeId,
    /// Whether it adds one on each clock, or takes one away.
    pub rises: bool,
    /// The values with which it does that, and sets off no alarm.
    pub spans: Vec<Range<u64>>,
    /// The nodes that follow its low bits alone, each with its value for each value of those bits.
    pub(super) cyclic: Vec<(NodeId, Vec<u64>)>,
}

/// For a register and a node, the node's value for each of the register's, if it depends on nothing else.
#[derive(Default)]
pub(super) struct Sweeps(FxHashMap<(NodeId, NodeId), Option<Rc<[u32]>>>);

impl Sweeps {
    fn of(&mut self, activity: &Activity, register: NodeId, id: NodeId) -> Option<Rc<[u32]>> {
        if let Some(known) = self.0.get(&(register, id)) {
            return known.clone();
        }
        let (flat, count) = (&activity.flat, 1 << activity.flat[register].width);
        let values = match flat[id].op {
            _ if id == register => Some((0..count as u32).collect()),
            _ if flat[id].width > 32 => None,
            Op::Clock | Op::Input(_) | Op::Register(_) => None,
            Op::Read(memory, _) if !flat.memories[memory].writes.is_empty() => None,
            op => {
                // Constants come last, so that none is swept for a node that depends on something else.
                let is_unary =
                    op.operands().all(|id| flat.value(id).is_some() || self.of(activity, register, id).is_some());
                let operands =
                    op.operands().filter(|_| is_unary).filter_map(|id| self.of(activity, register, id)).collect_vec();
                let operands = operands.iter().map(|values| &**values).collect_vec();
                is_unary.then(|| sweep(flat, activity.profile.state, id, count, &operands).into())
            }
        };
        self.0.insert((register, id), values.clone());
        values
    }

    /// For each value of a register, whether some literals are all true.
    fn all_true(&mut self, activity: &Activity, register: NodeId, when: &[Literal]) -> Option<Vec<bool>> {
        let columns: Vec<Rc<[u32]>> =
            when.iter().map(|literal| self.of(activity, register, literal.node)).collect::<Option<_>>()?;
        let mut all = vec![true; 1 << activity.flat[register].width];
        for (literal, column) in when.iter().zip(columns) {
            all.iter_mut().zip(&*column).for_each(|(all, &level)| *all &= level == u32::from(literal.high));
        }
        Some(all)
    }
}

impl Timer {
    /// Takes each timer's updates, and the alarms that it alone sets off, out of a stretch.
    pub(super) fn extract(activity: &mut Activity, sweeps: &mut Sweeps, stretch: &mut Stretch) -> Vec<Self> {
        let registers = stretch.updates.iter().filter_map(|update| update.action.register()).unique().collect_vec();
        registers.into_iter().filter_map(|register| Self::new(activity, sweeps, stretch, register)).collect()
    }

    fn new(activity: &mut Activity, sweeps: &mut Sweeps, stretch: &mut Stretch, register: NodeId) -> Option<Self> {
        let width = activity.flat[register].width;
        if !WIDTHS.contains(&width) || activity.moves(register).share_of(stretch.among) < 0.9 {
            return None;
        }
        let mut next = (0..1 << width).collect_vec();
        for Update { when, action } in &stretch.updates {
            if let Action::Set { register: target, value } = *action
                && target == register
            {
                let (acts, values) =
                    (sweeps.all_true(activity, register, when)?, sweeps.of(activity, register, value)?);
                (0..next.len()).filter(|&value| acts[value]).for_each(|value| next[value] = values[value]);
            }
        }
        let seen = activity.profile.values(&activity.flat, register, stretch.among.usual());
        let rises = 2 * seen.iter().filter(|&&value| u64::from(next[value as usize]) > value).count() > seen.len();
        let mut counts = (0..)
            .zip(&next)
            .map(|(value, &next)| if rises { value + 1 == next } else { value == next + 1 })
            .collect_vec();
        let mut rest = stretch.updates.clone();
        rest.retain(|update| {
            let alarm =
                (update.action == Action::Leave).then(|| sweeps.all_true(activity, register, &update.when)).flatten();
            alarm.iter().for_each(|alarm| counts.iter_mut().zip(alarm).for_each(|(counts, alarm)| *counts &= !alarm));
            alarm.is_none() && update.action.register() != Some(register)
        });
        if seen.iter().filter(|&&value| !counts[value as usize]).count() as f32 > MOST_MISSED * seen.len() as f32 {
            return None;
        }
        let (mut spans, mut start) = (Vec::new(), 0);
        for run in counts.chunk_by(|a, b| a == b) {
            let span = start..start + run.len() as u64;
            start = span.end;
            spans.extend((run[0] && seen.iter().any(|value| span.contains(value))).then_some(span));
        }
        stretch.updates = rest;
        let mut timer = Self { register, rises, spans, cyclic: Vec::new() };
        descend(activity, stretch.roots(), |activity, id| {
            let cycle = sweeps.of(activity, register, id).and_then(|values| timer.cycle(&values));
            let is_cyclic = cycle.is_some();
            timer.cyclic.extend(cycle.map(|cycle| (id, cycle)));
            !is_cyclic && !activity.is_slow(id)
        });
        Some(timer)
    }

    /// The shortest cycle that a node's values follow in every span, if any does.
    fn cycle(&self, values: &[u32]) -> Option<Vec<u64>> {
        (0..=MOST_PHASE_BITS).find_map(|bits| {
            let mut cycle: Vec<Option<u64>> = vec![None; 1 << bits];
            let mut agrees = |at: u64| {
                let value = values[at as usize].into();
                *cycle[at as usize % (1 << bits)].get_or_insert(value) == value
            };
            let repeats = self.spans.iter().cloned().flatten().all(&mut agrees);
            repeats.then(|| cycle.into_iter().map(Option::unwrap_or_default).collect())
        })
    }
}
