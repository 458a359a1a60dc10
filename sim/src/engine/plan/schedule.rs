//! Decides what the compiled code does on every clock, and what only after an event.
//!
//! A general clock is: the tasks that the last clock's events woke; the main block; and then the commit of any
//! quiet registers that changed, which are the next clock's events. Grooves run between the first two.

use super::activity::{Activity, OFTEN, STILL_INPUTS};
use super::caching::CacheChooser;
use super::grooves::{Choice, Ordinary, Way};
use super::guards::{Block, arrange};
use super::profile::Profile;
use super::sharing::share;
use super::snapshots::Snapshots;
use super::splitting::updates;
use super::tricks::{Shape, Tricks};
use super::update::{Literal, Update};
use crate::engine::changes::Field;
use crate::engine::state::State;
use crate::netlist::{Flat, NodeId};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

/// About how many clocks a groove runs for each that the general clock does.
const GROOVE_CLOCKS: f32 = 16.0;
/// The share of the general clocks that are taken not to be ordinary.
const UNUSUAL: f32 = 1.0 / 16.0;
/// The most tasks that hide behind one test, and the share of the general clocks on which that may be true.
const TASKS_A_TEST: usize = 8;
const BUSIEST_TEST: f32 = 0.3;

/// What the code must do.
#[derive(Clone)]
pub struct Demand {
    pub flat: Arc<Flat>,
    /// The nodes whose values are kept right.
    pub live: Vec<bool>,
    /// The nodes whose changes are reported.
    pub watched: Vec<(NodeId, Field)>,
    /// The nodes that can end a run by taking a value.
    pub awaited: Vec<NodeId>,
    /// An input of one byte at most that changes too often to be an event. Its values wait in [`Scratch::stream`].
    pub stream: Option<usize>,
}

/// Slow logic, which runs when one of the groups that it depends on has changed.
#[derive(Default)]
pub(super) struct Task {
    pub sensitivity: u64,
    /// The slow nodes whose stored values it keeps up to date.
    pub refreshes: Vec<NodeId>,
    pub block: Block,
    /// Whether it reports the watched nodes.
    pub records: bool,
    /// Other tasks, which hide behind its test.
    pub inner: Vec<Task>,
}

/// What a general clock does.
pub(super) struct Body {
    /// The watched nodes, packed.
    pub words: Vec<NodeId>,
    pub block: Block,
}

/// What runs on every clock, and what runs after which events.
pub struct Plan {
    pub(super) flat: Flat,
    pub(super) main: Body,
    /// What runs in its place while some slow nodes are all high, as they were in every snapshot.
    pub(super) ordinary: Option<(Vec<Literal>, Body)>,
    /// These too run only then.
    pub(super) grooves: Option<Choice>,
    /// Whether the clocks report the watched nodes, rather than a task.
    pub(super) main_records: bool,
    /// The share of the clocks that the profile leaves to the general clock.
    pub unrest: f32,
    pub shapes: Vec<Shape>,
    /// The nodes that can end a run by taking a value.
    pub(super) awaited: Vec<NodeId>,
    pub(super) stream: Option<usize>,
    /// Each may read what an earlier one has stored.
    pub(super) tasks: Vec<Task>,
    /// The slow nodes that are read from storage, each with its place there. Tasks refresh them in that order.
    pub(super) cached: FxHashMap<NodeId, usize>,
    /// The group of each input, and of each quiet register, as a bit.
    pub(super) inputs: Vec<u64>,
    pub(super) groups: FxHashMap<NodeId, u64>,
}

impl Plan {
    pub fn new(demand: &Demand, state: &State, snapshots: &Snapshots, tricks: Tricks) -> Self {
        let Demand { flat, live, watched, awaited, stream } = demand;
        let activity = &mut Activity::new(Flat::clone(flat), live, *stream, Profile::new(snapshots, state));
        let words = activity.pack(watched);
        let main_records = !words.iter().all(|&word| activity.is_slow(word));
        let mut tasks = Tasks { frequent: activity.frequent, tasks: BTreeMap::new() };
        if !main_records {
            tasks.woken_by(activity, &words).0.records = true;
        }
        let mut fast = Vec::new();
        for update in updates(activity, live, &state.read) {
            let nodes = update.nodes().chain(update.action.register()).collect_vec();
            match update.action.register().is_some() && nodes.iter().all(|&node| activity.is_slow(node)) {
                true => tasks.woken_by(activity, &nodes).1.push(update),
                false => fast.push(update),
            }
        }
        let (among, is_thorough) = (activity.profile.all, snapshots.is_whole() && tricks.grooves);
        let mut ordinary = is_thorough.then(|| Ordinary::new(activity, &fast, watched, awaited, tricks));
        let (mut grooves, covered) =
            ordinary.as_mut().map(|ordinary| (ordinary.grooves.take(), ordinary.covered)).unwrap_or_default();
        let mut chooser = CacheChooser::new(among & !covered);
        grooves.iter_mut().for_each(|choice| choice.walk(&mut |choice| tasks.serve(activity, &mut chooser, choice)));
        // These are planned for all clocks, since they will run any that a change of work takes from the grooves.
        let mut ordinary = ordinary.map(|Ordinary { needs, updates, watched, .. }| {
            let body = Body { words: activity.pack(&watched), block: arrange(activity, updates, among, 1.0) };
            (tasks.conjunctions(activity, &mut chooser, needs, 1.0), body)
        });
        let mut main = Body { words, block: arrange(activity, fast, among, 1.0) };
        let rate = if is_thorough { UNUSUAL } else { 1.0 };
        for (body, rate) in ordinary.iter().map(|(_, body)| (body, 1.0)).chain([(&main, rate)]) {
            chooser.visit_block(activity, &body.block, rate);
            body.words.iter().filter(|_| main_records).for_each(|&word| chooser.visit(activity, word, rate));
        }
        let (tasks, cached) = tasks.finish(activity, chooser);

        let share = |block: &mut Block| _ = share(&activity.flat, &cached, block);
        ordinary.iter_mut().map(|(_, body)| body).chain([&mut main]).for_each(|body| share(&mut body.block));
        let mut shapes = Vec::new();
        let mut in_groove = |choice: &mut Choice| {
            if let Way::Groove(groove) = &mut choice.way {
                groove.phases.iter_mut().for_each(|phase| share(&mut phase.block));
                shapes.push(groove.shape());
            }
        };
        grooves.iter_mut().for_each(|choice| choice.walk(&mut in_groove));
        let mut groups: FxHashMap<NodeId, u64> =
            flat.registers.iter().map(|register| (register.node, activity.sensitivity(register.node))).collect();
        groups.retain(|&node, _| activity.is_slow(node));
        let (flat, unrest, awaited) = (std::mem::take(&mut activity.flat), 1.0 - covered.rate(), awaited.clone());
        Self {
            flat,
            main,
            ordinary,
            grooves,
            main_records,
            unrest,
            shapes,
            awaited,
            stream: *stream,
            tasks,
            cached,
            inputs: std::mem::take(&mut activity.inputs),
            groups,
        }
    }
}

/// The frequent groups that wake a task, and for a task that none wakes, which rare one does.
type Key = (u64, u32);

/// Tasks in the making, each with its updates.
struct Tasks {
    frequent: u64,
    tasks: BTreeMap<Key, (Task, Vec<Update>)>,
}

impl Tasks {
    /// Work that the same frequent groups wake goes together.
    fn key(&self, bits: u64) -> Key {
        match bits & self.frequent {
            0 => (0, bits.trailing_zeros() / 2),
            frequent => (frequent, 0),
        }
    }

    /// The task for work on these nodes.
    fn woken_by(&mut self, activity: &mut Activity, nodes: &[NodeId]) -> &mut (Task, Vec<Update>) {
        // Every task runs on the first clock, when the inputs count as changed.
        let bits = nodes.iter().fold(0, |bits, &node| bits | activity.sensitivity(node));
        let bits = if bits == 0 { STILL_INPUTS } else { bits };
        let task = self.tasks.entry(self.key(bits)).or_default();
        task.0.sensitivity |= bits;
        task
    }

    /// Literals that are all true when `needs` are: the likeliest to fail first. They are tested at `rate`, and those that
    /// change less often than that become one for each task.
    fn conjunctions(
        &self,
        activity: &mut Activity,
        chooser: &mut CacheChooser,
        needs: Vec<Literal>,
        rate: f32,
    ) -> Vec<Literal> {
        let mut parts: BTreeMap<u64, Vec<Literal>> = BTreeMap::new();
        for literal in needs {
            parts.entry(self.key(activity.sensitivity(literal.node)).0).or_default().push(literal);
        }
        let mut needs = Vec::new();
        for (groups, part) in parts {
            match chooser.is_worth_storing(activity, groups, rate) {
                true => needs.extend(activity.all(part).map(|node| Literal { node, high: true })),
                false => needs.extend(part.into_iter().map(|it| Literal { node: activity.node(it), high: true })),
            }
        }
        needs.sort_by_cached_key(|&need| activity.samples(need).count() as u32);
        needs.iter().for_each(|need| chooser.visit_test(activity, need.node, rate));
        needs
    }

    /// Has stored what a choice of grooves reads.
    fn serve(&self, activity: &mut Activity, chooser: &mut CacheChooser, choice: &mut Choice) {
        let rate = choice.rate;
        choice.needs = self.conjunctions(activity, chooser, std::mem::take(&mut choice.needs), rate);
        match &choice.way {
            Way::Fork(test, _) => chooser.visit_test(activity, *test, rate),
            Way::Groove(groove) => {
                chooser.visit_block(activity, &groove.alarms, rate);
                groove.words.iter().for_each(|&word| chooser.visit(activity, word, rate));
                for phase in &groove.phases {
                    [&phase.alarms, &phase.dormant_alarms, &phase.block]
                        .into_iter()
                        .for_each(|block| chooser.visit_block(activity, block, GROOVE_CLOCKS));
                    phase.words.iter().flatten().for_each(|&word| chooser.visit(activity, word, GROOVE_CLOCKS));
                }
            }
        }
    }

    /// The tasks in the order that they run, and the nodes that they keep. What one has stored for it is woken by fewer groups, and so comes before.
    fn finish(mut self, activity: &mut Activity, mut chooser: CacheChooser) -> (Vec<Task>, FxHashMap<NodeId, usize>) {
        let mut finished = Vec::new();
        loop {
            for node in std::mem::take(&mut chooser.chosen) {
                self.woken_by(activity, &[node]).0.refreshes.push(node);
            }
            let Some(((frequent, ..), (mut task, updates))) = self.tasks.pop_last() else { break };
            let rate = chooser.wake_rate(activity, task.sensitivity & self.frequent);
            let (among, planned) = (activity.wake(task.sensitivity), rate.clamp(1e-4, 2.0 * OFTEN));
            task.block = arrange(activity, updates, among, planned);
            task.refreshes.sort();
            if frequent > 0 {
                chooser.visit_block(activity, &task.block, rate / planned);
                let operands = task.refreshes.iter().flat_map(|&node| activity.flat[node].op.operands()).collect_vec();
                operands.into_iter().for_each(|node| chooser.visit(activity, node, rate));
            }
            finished.push(task);
        }
        finished.reverse();
        let cached = finished.iter().flat_map(|task| &task.refreshes).copied().zip(0..).collect();
        let rare = finished.iter().take_while(|task| task.sensitivity & self.frequent == 0).count();
        let frequent = finished.split_off(rare);
        let rare = Task::round(nest(activity, &chooser, finished));
        (std::iter::once(rare).chain(nest(activity, &chooser, frequent)).collect(), cached)
    }
}

impl Task {
    fn round(inner: Vec<Self>) -> Self {
        Self { sensitivity: inner.iter().fold(0, |bits, task| bits | task.sensitivity), inner, ..Self::default() }
    }
}

/// Puts neighbours that are seldom woken behind one test.
fn nest(activity: &mut Activity, chooser: &CacheChooser, tasks: Vec<Task>) -> Vec<Task> {
    let mut nests: Vec<Task> = Vec::new();
    for task in tasks {
        match nests.last_mut() {
            Some(nest)
                if nest.inner.len() < TASKS_A_TEST
                    && chooser.wake_rate(activity, nest.sensitivity | task.sensitivity) < BUSIEST_TEST =>
            {
                nest.sensitivity |= task.sensitivity;
                nest.inner.push(task);
            }
            _ => nests.push(Task::round(vec![task])),
        }
    }
    nests.into_iter().flat_map(|nest| if nest.inner.len() < 3 { nest.inner } else { vec![nest] }).collect()
}
