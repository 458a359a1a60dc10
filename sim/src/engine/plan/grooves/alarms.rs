//! Puts a few cheap alarms in place of the many updates that a groove leaves to the general clock.
//!
//! An alarm needs only some of an update's literals. With fewer it is cheaper, and serves more updates, but may
//! leave the groove for nothing.

use super::stretch::Stretch;
use crate::engine::plan::activity::Activity;
use crate::engine::plan::update::{Action, Literal, Update};
use crate::netlist::Op;
use itertools::Itertools;

/// The share of a stretch's clocks on which an alarm may be false.
const MOST_FALSE: f32 = 1.0 / 1000.0;
/// The most times that a condition is parted into its ways of being true.
const MOST_SPLITS: usize = 6;

/// Leaves only updates of noisy registers and of memories that were seen to act, and alarms with a noisy literal.
/// Returns the slow literals that must be true for that.
pub(super) fn replace_cold_updates(activity: &mut Activity, stretch: &mut Stretch) -> Vec<Literal> {
    let mut cold: Vec<Vec<Literal>> = Vec::new();
    for Update { mut when, action } in std::mem::take(&mut stretch.updates) {
        match action {
            Action::Set { register, value } if activity.is_slow(register) => {
                when.push(Literal { node: activity.flat.node(Op::Eq(register, value), 1), high: false });
            }
            Action::Set { .. } | Action::Write { .. } if may_act(activity, stretch, &when) => {
                stretch.updates.push(Update { when, action });
                continue;
            }
            _ => {}
        }
        cold.extend(ways(activity, stretch, when));
    }
    let mut needs = Vec::new();
    for when in cover(activity, stretch, cold) {
        stretch.among = stretch.among & !activity.all_true(&when);
        if when.iter().all(|literal| activity.is_slow(literal.node)) {
            let node = activity.all(when).unwrap_or_else(|| activity.flat.constant(1, 1));
            needs.push(Literal { node, high: false });
        } else {
            stretch.updates.push(Update::alarm(when));
        }
    }
    needs
}

/// Whether an update was seen to act, or would have been with other data.
fn may_act(activity: &mut Activity, stretch: &Stretch, when: &[Literal]) -> bool {
    let sure = when
        .iter()
        .copied()
        .filter(|literal| !activity.is_data(literal.node) || activity.is_gate(literal.node))
        .collect_vec();
    stretch.share(activity, &sure) > 0.0
}

/// Conditions of which one is true when `when` is. If what makes it rare is an OR, there is one for each part of that.
fn ways(activity: &mut Activity, stretch: &Stretch, when: Vec<Literal>) -> Vec<Vec<Literal>> {
    let (mut pending, mut ways, mut splits) = (vec![when], Vec::new(), 0);
    while let Some(when) = pending.pop() {
        let Some(mut when) = activity.opened(when) else { continue };
        let (ors, plain): (Vec<Literal>, Vec<Literal>) =
            when.iter().partition(|&&literal| activity.is_gate(literal.node) && !activity.is_slow(literal.node));
        let rarest = ors.into_iter().map(|or| (stretch.share(activity, &[&plain[..], &[or]].concat()), or));
        match rarest.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, or)) if splits < MOST_SPLITS && stretch.share(activity, &plain) > MOST_FALSE => {
                splits += 1;
                when.retain(|&literal| literal != or);
                pending.extend(activity.ways(or).into_iter().flatten().map(|way| [&when[..], &way].concat()));
            }
            _ => ways.push(when),
        }
    }
    ways
}

/// Few and short conditions, such that each of `cold` has all the literals of one of them.
fn cover(activity: &mut Activity, stretch: &Stretch, mut cold: Vec<Vec<Literal>>) -> Vec<Vec<Literal>> {
    let mut alarms: Vec<Vec<Literal>> = Vec::new();
    let users = cold.iter().flatten().copied().counts();
    let feared = |activity: &mut Activity, when: &[Literal]| activity.all_true(when).feared_share_of(stretch.among);
    cold.sort_by_key(Vec::len);
    for mut when in cold {
        if alarms.iter().any(|alarm| alarm.iter().all(|literal| when.contains(literal))) {
            continue;
        }
        let (enough, mut alarm) = (feared(activity, &when) + MOST_FALSE, Vec::new());
        while feared(activity, &alarm) > enough {
            // Of the literals that make it rare enough, the cheapest that most others have too; or else the rarest.
            let mut price = |literal: Literal| {
                let share = feared(activity, &[&alarm[..], &[literal]].concat());
                (share.max(enough), (1 + activity.depth(literal.node)) as f32 / users[&literal] as f32)
            };
            let prices = when.iter().map(|&literal| price(literal));
            let Some(best) = prices.position_min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))) else {
                break;
            };
            alarm.push(when.swap_remove(best));
        }
        alarm.sort();
        alarms.push(alarm);
    }
    alarms
}
