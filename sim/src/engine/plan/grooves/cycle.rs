//! Finds the short cycle that some of a groove's registers go round.

use super::stretch::{Stretch, noisy_support};
use super::timers::Timer;
use crate::engine::plan::activity::Activity;
use crate::engine::plan::conditions::Supposition;
use crate::engine::plan::update::Update;
use crate::netlist::{NodeId, Op};
use itertools::Itertools;

const WIDEST_MEMBER: u32 = 5;
/// The share of a groove's clocks that may be off its cycle.
const MOST_STRAYS: f32 = 1.0 / 50.0;

/// What goes round by itself: some narrow registers, and the low bits of some timers.
#[derive(Clone, Default)]
pub(super) struct Cycle {
    pub registers: Vec<NodeId>,
    /// Each timer's index, and how many of its bits.
    timers: Vec<(usize, u32)>,
    /// For each phase, the values of the registers and then of those bits.
    pub states: Vec<Vec<u64>>,
}

impl Cycle {
    /// The nodes that a state gives values to.
    pub fn members(&self, activity: &mut Activity, timers: &[Timer]) -> Vec<NodeId> {
        let low = |&(timer, bits): &(usize, u32)| activity.flat.node(Op::Slice(timers[timer].register, 0), bits);
        self.registers.iter().copied().chain(self.timers.iter().map(low)).collect()
    }

    /// All that is constant in a state.
    pub fn constants(&self, timers: &[Timer], state: &[u64]) -> Vec<(NodeId, u64)> {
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
    pub fn new(activity: &mut Activity, stretch: &Stretch, timers: &[Timer], most: usize) -> Self {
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
