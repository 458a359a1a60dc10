//! Unrolls a groove over its cycle, with the values of the cycle's registers constant in each phase.

use super::checks::{Checks, SELDOM};
use super::cycle::Cycle;
use super::stretch::{Stretch, descend};
use super::timers::{Sweeps, Timer};
use crate::engine::plan::activity::Activity;
use crate::engine::plan::guards::{Block, arrange};
use crate::engine::plan::tricks::{Shape, Tricks};
use crate::engine::plan::update::Action;
use crate::netlist::{NodeId, Op};
use itertools::Itertools;

const MOST_PHASES: usize = 48;
/// The most nodes that unrolling may make of a groove that has every clock. A rarer one may have fewer.
const MOST_NODES: f32 = 32_000.0;
/// How many registers are kept out of memory, and on what share of the clocks each must be set.
const MOST_LOCALS: usize = 6;
const LEAST_LOCAL_SHARE: f32 = 1.0 / 10.0;

pub(in crate::engine::plan) struct Groove {
    /// Every alarm, for the way in.
    pub alarms: Block,
    /// The watched nodes, packed, as they are in any phase.
    pub words: Vec<NodeId>,
    pub timers: Vec<Timer>,
    /// The node that tells the phases apart.
    pub key: NodeId,
    /// In the order that they follow each other.
    pub phases: Vec<Phase>,
    /// The busiest registers, which the loop keeps in variables.
    pub locals: Vec<NodeId>,
}

pub(in crate::engine::plan) struct Phase {
    pub key: u64,
    /// The values of the cycle's registers, which are stored only on leaving.
    pub members: Vec<(NodeId, u64)>,
    /// The values that the phase before leaves in some other registers. They are tested on the way in.
    pub settled: Vec<(NodeId, u64)>,
    /// The alarms that the phase before may have set off.
    pub alarms: Block,
    /// Those that it cannot have set off unless it did an [`Action::Stir`].
    pub dormant_alarms: Block,
    /// Each awaited node, unless it is as in the phase before.
    pub awaited: Vec<Option<NodeId>>,
    /// The watched nodes, packed, unless they are as in the phase before.
    pub words: Option<Vec<NodeId>>,
    pub block: Block,
}

impl Groove {
    pub fn shape(&self) -> Shape {
        Shape {
            timers: self.timers.len(),
            phases: self.phases.len(),
            has_settled_registers: self.phases.iter().any(|phase| !phase.settled.is_empty()),
            has_dormant_alarms: self.phases.iter().any(|phase| !phase.dormant_alarms.is_empty()),
        }
    }

    /// `None` if the stretch is too small to have been seen.
    pub(super) fn new(
        activity: &mut Activity,
        sweeps: &mut Sweeps,
        mut stretch: Stretch,
        tricks: Tricks,
    ) -> Option<Self> {
        let among = Some(stretch.among).filter(|among| among.rate() > 0.0)?;
        let timers = if tricks.timers { Timer::extract(activity, sweeps, &mut stretch) } else { Vec::new() };
        let mut size = 0.0;
        descend(activity, stretch.roots(), |activity, id| {
            size += 1.0;
            !activity.is_slow(id)
        });
        let most = if tricks.phases { MOST_PHASES.min((MOST_NODES * among.rate() / size) as usize) } else { 0 };
        let cycle = Cycle::new(activity, &stretch, &timers, most);
        let alarms = stretch.updates.iter().filter(|update| update.action == Action::Leave).cloned().collect();
        stretch
            .updates
            .retain(|update| update.action.register().is_none_or(|register| !cycle.registers.contains(&register)));

        let constants = cycle.states.iter().map(|state| cycle.constants(&timers, state)).collect();
        let (clocks, settled) = unrolled(activity, &stretch, constants, tricks);

        let members = cycle.members(activity, &timers);
        let widths = members.iter().map(|&member| activity.flat[member].width).collect_vec();
        let before = |index: usize| &clocks[(index + clocks.len() - 1) % clocks.len()];
        let checks = (0..clocks.len())
            .map(|index| Checks::new(activity, &timers, before(index), &clocks[index], tricks))
            .collect_vec();
        let phase = |(index, state): (usize, &Vec<u64>)| {
            let (clock, own, next) = (&clocks[index], &checks[index], &checks[(index + 1) % clocks.len()]);
            let updates = clock.updates.iter().filter(|update| update.action != Action::Leave).chain(&next.stirs);
            Phase {
                key: state.iter().zip(&widths).fold(0, |key, (value, width)| key << width | value),
                members: cycle.registers.iter().copied().zip(state.iter().copied()).collect(),
                settled: settled[index].clone(),
                alarms: arrange(activity, own.alarms.clone(), among, 1.0),
                dormant_alarms: arrange(activity, own.dormant_alarms.clone(), among, SELDOM),
                awaited: own.awaited.clone(),
                words: own.is_shown.then(|| activity.pack(&clock.watched)),
                block: arrange(activity, updates.cloned().collect(), among, 1.0),
            }
        };
        let phases = cycle.states.iter().enumerate().map(phase).collect();

        let written =
            clocks.iter().flat_map(|clock| &clock.updates).filter_map(|update| update.action.register()).unique();
        let mut share = |register: NodeId| {
            let sets = stretch.updates.iter().filter(|update| update.action.register() == Some(register));
            let acts = sets.map(|update| activity.all_true(&update.when)).reduce(|a, b| a | b);
            acts.unwrap_or_default().share_of(among)
        };
        let shares = written.map(|register| (share(register), register));
        let busiest = shares.filter(|&(share, _)| share >= LEAST_LOCAL_SHARE).sorted_by(|a, b| b.0.total_cmp(&a.0));
        let locals = busiest.take(if tricks.locals { MOST_LOCALS } else { 0 }).map(|(_, register)| register).collect();
        let flat = &mut activity.flat;
        let key = members
            .into_iter()
            .reduce(|high, low| flat.node(Op::Concat(high, low), flat[high].width + flat[low].width));
        let key = key.unwrap_or_else(|| flat.constant(0, 1));
        Some(Self {
            alarms: arrange(activity, alarms, among, 1.0),
            words: activity.pack(&stretch.watched),
            timers,
            key,
            phases,
            locals,
        })
    }
}

type Constants = Vec<(NodeId, u64)>;

/// A stretch as it is in each phase, given what is constant there; and the registers that the phase before has settled.
fn unrolled(
    activity: &mut Activity,
    stretch: &Stretch,
    mut news: Vec<Constants>,
    tricks: Tricks,
) -> (Vec<Stretch>, Vec<Constants>) {
    let count = news.len();
    let (mut clocks, mut settled) = (vec![stretch.clone(); count], vec![Constants::new(); count]);
    for turn in 0.. {
        let (index, next) = (turn % count, (turn + 1) % count);
        if turn >= count && news[index].is_empty() {
            break;
        }
        clocks[index].substitute(activity, &std::mem::take(&mut news[index]));
        let mut after = settled[index].clone();
        after.retain(|&(register, _)| clocks[index].updates.iter().all(|it| it.action.register() != Some(register)));
        for update in clocks[index].updates.iter().filter(|update| update.when.is_empty()) {
            if let Action::Set { register, value } = update.action {
                after.extend(activity.flat.value(value).map(|value| (register, value)));
            }
        }
        for known in after.into_iter().filter(|_| tricks.settling) {
            if settled[next].iter().all(|&(register, _)| register != known.0) {
                settled[next].push(known);
                news[next].push(known);
            }
        }
    }
    (clocks, settled)
}
