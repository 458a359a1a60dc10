//! Unrolls a groove over the short cycle that some of its registers go round, with their values constant in each phase.

use super::stretch::{Stretch, descend, noisy_support};
use super::timers::{Sweeps, Timer};
use crate::engine::plan::activity::Activity;
use crate::engine::plan::conditions::Supposition;
use crate::engine::plan::guards::{Block, arrange};
use crate::engine::plan::tricks::Tricks;
use crate::engine::plan::update::{Action, Update};
use crate::netlist::{NodeId, Op};
use itertools::Itertools;

const MOST_PHASES: usize = 48;
/// The most nodes that unrolling may make of a groove that has every clock. A rarer one may have fewer.
const MOST_NODES: f32 = 16_000.0;
const WIDEST_MEMBER: u32 = 5;
/// The share of a groove's clocks that may be off its cycle.
const MOST_STRAYS: f32 = 1.0 / 50.0;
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
    /// The alarms that the phase before may have set off.
    pub alarms: Block,
    /// Each awaited node, unless it cannot change in this groove.
    pub awaited: Vec<Option<NodeId>>,
    /// The watched nodes, packed, unless they are as in the phase before.
    pub words: Option<Vec<NodeId>>,
    pub block: Block,
}

/// What goes round by itself: some narrow registers, and the low bits of some timers.
#[derive(Clone, Default)]
struct Cycle {
    registers: Vec<NodeId>,
    /// Each timer's index, and how many of its bits.
    timers: Vec<(usize, u32)>,
    /// For each phase, the values of the registers and then of those bits.
    states: Vec<Vec<u64>>,
}

impl Cycle {
    /// The nodes that a state gives values to.
    fn members(&self, activity: &mut Activity, timers: &[Timer]) -> Vec<NodeId> {
        let low = |&(timer, bits): &(usize, u32)| activity.flat.node(Op::Slice(timers[timer].register, 0), bits);
        self.registers.iter().copied().chain(self.timers.iter().map(low)).collect()
    }

    /// All that is constant in a state.
    fn constants(&self, timers: &[Timer], state: &[u64]) -> Vec<(NodeId, u64)> {
        let mut constants = self.registers.iter().copied().zip(state.iter().copied()).collect_vec();
        for (index, timer) in timers.iter().enumerate() {
            let place = self.timers.iter().zip(&state[self.registers.len()..]).find(|((timer, _), _)| *timer == index);
            let (period, low) = place.map_or((1, 0), |(&(_, bits), &low)| (1 << bits, low as usize));
            let known = timer.cyclic.iter().filter(|(_, values)| values.len() <= period);
            constants.extend(known.map(|(node, values)| (*node, values[low % values.len()])));
        }
        constants
    }

    /// The state that follows one, if nothing outside the cycle has a say in it.
    fn next(&self, activity: &mut Activity, stretch: &Stretch, timers: &[Timer], state: &[u64]) -> Option<Vec<u64>> {
        let (mut supposition, mut next) =
            (Supposition::of_all(activity, &self.constants(timers, state)), state.to_vec());
        for update in &stretch.updates {
            if let Some(at) = self.registers.iter().position(|&member| update.action.register() == Some(member))
                && let Some(Update { when, action }) = supposition.update(activity, update)
            {
                next[at] = activity.flat.value(action.operands()[0]).filter(|_| when.is_empty())?;
            }
        }
        for (&(timer, bits), low) in self.timers.iter().zip(&mut next[self.registers.len()..]) {
            *low = low.wrapping_add(if timers[timer].rises { 1 } else { u64::MAX }) & crate::mask(bits);
        }
        Some(next)
    }

    /// Finds the states, unless there are more than `most`, or the design is too often in others.
    fn followed(mut self, activity: &mut Activity, stretch: &Stretch, timers: &[Timer], most: usize) -> Option<Self> {
        let members = self.members(activity, timers);
        if members.iter().map(|&member| activity.flat[member].width).sum::<u32>() > 32 {
            return None;
        }
        let columns = members
            .iter()
            .map(|&node| activity.profile.values(&activity.flat, node, stretch.among.usual()))
            .collect_vec();
        let seen =
            (0..columns[0].len()).map(|sample| columns.iter().map(|column| column[sample]).collect_vec()).collect_vec();
        let mut state = seen.get(seen.len() / 2)?.clone();
        self.states.clear();
        while !self.states.contains(&state) {
            let next = self.next(activity, stretch, timers, &state).filter(|_| self.states.len() < most)?;
            self.states.push(std::mem::replace(&mut state, next));
        }
        self.states.drain(..self.states.iter().position(|other| *other == state)?);
        let strays = seen.iter().filter(|state| !self.states.contains(state)).count();
        (strays as f32 <= MOST_STRAYS * seen.len() as f32).then_some(self)
    }

    /// Takes in one member after another, those that most updates read first, while the cycle stays short enough.
    fn new(activity: &mut Activity, stretch: &Stretch, timers: &[Timer], most: usize) -> Self {
        let mut cycle = Self { states: vec![Vec::new()], ..Self::default() };
        for (index, timer) in timers.iter().enumerate() {
            let periods = timer.cyclic.iter().map(|(_, values)| values.len().ilog2()).filter(|&bits| bits > 0);
            let mut longer = |bits: u32| {
                let timers_too = [&cycle.timers[..], &[(index, bits)]].concat();
                Self { timers: timers_too, ..cycle.clone() }.followed(activity, stretch, timers, most)
            };
            cycle = periods.sorted().rev().dedup().find_map(&mut longer).unwrap_or(cycle);
        }
        let written = stretch.updates.iter().filter_map(|update| update.action.register()).collect_vec();
        let read = stretch.updates.iter().flat_map(|update| noisy_support(activity, update.nodes().collect())).counts();
        let narrow =
            read.into_iter().filter(|&(node, _)| written.contains(&node) && activity.flat[node].width <= WIDEST_MEMBER);
        let mut waiting =
            narrow.sorted_by_key(|&(node, readers)| (usize::MAX - readers, node)).map(|pair| pair.0).collect_vec();
        // One register may go round only once another has joined.
        loop {
            let before = waiting.len();
            waiting.retain(|&register| {
                let registers = [&cycle.registers[..], &[register]].concat();
                let longer = Self { registers, ..cycle.clone() }.followed(activity, stretch, timers, most);
                longer.map(|longer| cycle = longer).is_none()
            });
            if waiting.len() == before {
                return cycle;
            }
        }
    }
}

impl Groove {
    /// `None` if the stretch is too small to have been seen.
    pub(super) fn new(
        activity: &mut Activity,
        sweeps: &mut Sweeps,
        mut stretch: Stretch,
        tricks: Tricks,
    ) -> Option<Self> {
        let among = Some(stretch.among).filter(|among| among.rate() > 0.0)?;
        let is_moving = stretch.awaited.iter().map(|&node| !activity.is_slow(node)).collect_vec();
        let mut timers = if tricks.timers { Timer::extract(activity, sweeps, &mut stretch) } else { Vec::new() };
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

        let phase = |state: &Vec<u64>| {
            let mut phase = stretch.clone();
            phase.substitute(activity, &cycle.constants(&timers, state));
            phase
        };
        let mut clocks = cycle.states.iter().map(phase).collect_vec();
        let read = noisy_support(activity, clocks.iter().flat_map(Stretch::roots).collect());
        for timer in &mut timers {
            timer.is_read = read.contains(&timer.register);
            clocks.iter_mut().filter(|_| timer.is_read).for_each(|clock| clock.updates.push(timer.update(activity)));
        }

        let members = cycle.members(activity, &timers);
        let widths = members.iter().map(|&member| activity.flat[member].width).collect_vec();
        let phase = |(index, state): (usize, &Vec<u64>)| {
            let (before, clock) = (&clocks[(index + clocks.len() - 1) % clocks.len()], &clocks[index]);
            let (mut alarms, updates): (Vec<Update>, Vec<Update>) =
                clock.updates.iter().cloned().partition(|update| update.action == Action::Leave);
            alarms.retain(|alarm| {
                !before.updates.contains(alarm) || may_change(activity, before, alarm.nodes().collect())
            });
            let watched = clock.watched.iter().map(|&(node, _)| node).collect();
            let is_shown = clock.watched != before.watched || may_change(activity, before, watched);
            Phase {
                key: state.iter().zip(&widths).fold(0, |key, (value, width)| key << width | value),
                members: cycle.registers.iter().copied().zip(state.iter().copied()).collect(),
                alarms: arrange(activity, alarms, among, 1.0),
                awaited: clock.awaited.iter().zip(&is_moving).map(|(&node, moves)| moves.then_some(node)).collect(),
                words: is_shown.then(|| activity.pack(&clock.watched)),
                block: arrange(activity, updates, among, 1.0),
            }
        };
        let phases = cycle.states.iter().enumerate().map(phase).collect();

        let written =
            clocks.iter().flat_map(|clock| &clock.updates).filter_map(|update| update.action.register()).unique();
        let mut share = |register: NodeId| {
            let sets = stretch.updates.iter().filter(|update| update.action.register() == Some(register));
            let acts = sets.map(|update| activity.all_true(&update.when)).reduce(|a, b| a | b);
            acts.map_or(1.0, |acts| acts.share_of(among))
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

/// Whether a clock's updates can change any of some nodes.
fn may_change(activity: &mut Activity, clock: &Stretch, nodes: Vec<NodeId>) -> bool {
    noisy_support(activity, nodes).into_iter().any(|node| match activity.flat[node].op {
        Op::Register(_) => clock.updates.iter().any(|update| update.action.register() == Some(node)),
        Op::Read(read, _) => {
            clock.updates.iter().any(|update| matches!(update.action, Action::Write { memory, .. } if memory == read))
        }
        _ => true,
    })
}
