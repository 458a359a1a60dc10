//! Breaks each register's next value into updates: when these literals are all true, take this value.
//!
//! A register that no update reaches holds. Two updates that are true together give the same value.

use super::activity::{Activity, OFTEN};
use super::conditions::Supposition;
use super::update::{Action, Literal, Update};
use crate::netlist::{NodeId, Op, Write};
use rustc_hash::FxHashMap;

/// An OR that is true less often than this is worth splitting.
const RARE: f32 = 1.0 / 16.0;
/// Limits on the growth of the code: updates a register, and ways to split one condition.
const MOST_PATHS: usize = 40;
const MOST_SPLITS: usize = 8;

/// The updates of every live register and of every memory that is read.
pub(super) fn updates(activity: &mut Activity, live: &[bool], read: &[bool]) -> Vec<Update> {
    let mut splitter = Splitter { activity, updates: Vec::new(), holds: FxHashMap::default(), paths: 0 };
    for register in splitter.activity.flat.registers.clone().into_iter().filter(|register| live[register.node.index()])
    {
        splitter.holds.clear();
        splitter.paths = 0;
        splitter.register(register.node, register.next, Vec::new());
    }
    for memory in (0..read.len()).filter(|&memory| read[memory]) {
        let ports: Vec<Write> = splitter.activity.flat.memories[memory].writes.clone();
        for (index, port) in ports.iter().enumerate() {
            let mut when = vec![Literal { node: port.enable, high: true }];
            for later in &ports[index + 1..] {
                let flat = &mut splitter.activity.flat;
                let same = flat.node(Op::Eq(port.address, later.address), 1);
                when.push(Literal { node: flat.node(Op::And(same, later.enable), 1), high: false });
            }
            splitter.add(when, Action::Write { memory, address: port.address, data: port.data });
        }
    }
    splitter.updates
}

struct Splitter<'a, 'b> {
    activity: &'a mut Activity<'b>,
    updates: Vec<Update>,
    /// For the register in hand: which choices can leave it as it is, and how many paths it has so far.
    holds: FxHashMap<NodeId, bool>,
    paths: usize,
}

fn with(when: &[Literal], more: &[Literal]) -> Vec<Literal> {
    [when, more].concat()
}

impl Splitter<'_, '_> {
    fn can_hold(&mut self, register: NodeId, value: NodeId) -> bool {
        let Op::Mux(_, a, b) = self.activity.flat[value].op else { return value == register };
        if let Some(&holds) = self.holds.get(&value) {
            return holds;
        }
        let holds = self.can_hold(register, a) || self.can_hold(register, b);
        self.holds.insert(value, holds);
        holds
    }

    fn register(&mut self, register: NodeId, value: NodeId, when: Vec<Literal>) {
        if value == register {
            return;
        }
        let among = self.activity.all_true(&when);
        let often = among.rate() > OFTEN;
        let (quiet, slow) = (self.activity.is_slow(register), self.activity.is_slow(value));
        if let Op::Mux(node, a, b) = self.activity.flat[value].op
            && self.paths < MOST_PATHS
        {
            // A branch beats a conditional move if it skips a store, or if it is easy to predict.
            let chance = self.activity.chance(Literal { node, high: true }, among);
            let lopsided = (chance - 0.5).abs() > 0.3 && !self.activity.is_data(node);
            if self.can_hold(register, value) || often && !slow && (quiet || lopsided || self.activity.is_slow(node)) {
                self.paths += 1;
                // The likelier side goes first, while there are paths to spare.
                for high in [chance > 0.5, chance <= 0.5] {
                    self.register(register, if high { a } else { b }, with(&when, &[Literal { node, high }]));
                }
                return;
            }
        }
        if quiet && often && slow {
            let holds = Literal { node: self.activity.flat.node(Op::Eq(register, value), 1), high: false };
            self.add(with(&when, &[holds]), Action::Set { register, value });
        } else if quiet && often && self.activity.flat[register].width == 1 {
            // Asked apart, what sets a flip-flop and what clears it each tend to need some rare literal.
            for high in [false, true] {
                let new = self.activity.flat.constant((!high).into(), 1);
                let node =
                    Supposition::new(self.activity, Literal { node: register, high }).apply(self.activity, value);
                let flips = [Literal { node: register, high }, Literal { node, high: !high }];
                self.add(with(&when, &flips), Action::Set { register, value: new });
            }
        } else {
            self.add(when, Action::Set { register, value });
        }
    }

    /// Adds an update. One whose only rare literal is an OR becomes several, each of which can then
    /// wait behind a guard that others share.
    fn add(&mut self, when: Vec<Literal>, action: Action) {
        let (mut pending, mut splits) = (std::collections::VecDeque::from([when]), 0);
        while let Some(when) = pending.pop_front() {
            let Some(mut when) = self.activity.opened(when) else { continue };
            let (ors, plain): (Vec<Literal>, Vec<Literal>) = when
                .clone()
                .into_iter()
                .partition(|&literal| self.activity.is_gate(literal.node) && !self.activity.is_slow(literal.node));
            let among = self.activity.all_true(&plain);
            let chances = ors.into_iter().map(|literal| (self.activity.chance(literal, among), literal));
            match chances.min_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((chance, or)) if splits < MOST_SPLITS && among.rate() > OFTEN && chance < RARE => {
                    splits += 1;
                    when.retain(|&literal| literal != or);
                    pending.extend(self.activity.ways(or).unwrap_or_default().iter().map(|way| with(&when, way)));
                }
                _ => self.updates.push(Update { when, action }),
            }
        }
    }
}
