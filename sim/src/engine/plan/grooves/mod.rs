//! Finds what a design does for many clocks on end, and plans a small loop for each such stretch: a *groove*.
//!
//! A video terminal is in one while the beam crosses the picture, and in another while it flies back. A groove holds
//! only the updates that the profile saw there, with all that stood still made constant ([`facts`]). Every other
//! update is an *alarm*, which leaves the groove before the clock on which it would act ([`alarms`]). So a groove
//! changes no quiet register, and the general clock does whatever is rare. Counters that only count are not
//! tested in the loop ([`timers`]), a short [`cycle`] is unrolled ([`phases`]), and no alarm is tested again until what
//! it reads may have changed ([`checks`]).

mod alarms;
mod checks;
mod cycle;
mod facts;
mod phases;
mod stretch;
mod timers;

pub(super) use phases::{Groove, Phase};
pub(super) use timers::Timer;

use super::activity::Activity;
use super::profile::Samples;
use super::tricks::Tricks;
use super::update::{Literal, Update};
use crate::engine::changes::Field;
use crate::netlist::NodeId;
use stretch::Stretch;
use timers::Sweeps;

const MOST_FORKS: u32 = 4;

/// How to find the groove for a clock, if there is one.
pub(super) struct Choice {
    /// Slow literals, which must all be true.
    pub needs: Vec<Literal>,
    pub way: Way,
    /// The share of the clocks that come to it.
    pub rate: f32,
}

pub(super) enum Way {
    /// The choice for when a node is low, and for when it is high.
    Fork(NodeId, Box<[Option<Choice>; 2]>),
    Groove(Groove),
}

/// The design while all is as it was in every snapshot: no reset, say, and no key down.
pub(super) struct Ordinary {
    /// The slow literals that say so.
    pub needs: Vec<Literal>,
    pub updates: Vec<Update>,
    pub watched: Vec<(NodeId, Field)>,
    pub grooves: Option<Choice>,
    /// The snapshots that those cover.
    pub covered: Samples,
}

impl Ordinary {
    pub fn new(
        activity: &mut Activity,
        updates: &[Update],
        watched: &[(NodeId, Field)],
        awaited: &[NodeId],
        tricks: Tricks,
    ) -> Self {
        let (among, mut covered) = (activity.profile.all, Samples::default());
        let mut stretch =
            Stretch { among, updates: updates.to_vec(), watched: watched.to_vec(), awaited: awaited.to_vec() };
        let needs = facts::assume_the_sure(activity, &mut stretch);
        let grooves = Choice::of(
            activity,
            &mut Sweeps::default(),
            stretch.clone(),
            tricks,
            if tricks.forks { MOST_FORKS } else { 0 },
            &mut covered,
        );
        Self { needs, updates: stretch.updates, watched: stretch.watched, grooves, covered }
    }
}

impl Choice {
    fn of(
        activity: &mut Activity,
        sweeps: &mut Sweeps,
        mut stretch: Stretch,
        tricks: Tricks,
        forks: u32,
        covered: &mut Samples,
    ) -> Option<Self> {
        let rate = stretch.among.rate();
        let mut needs = facts::assume(activity, &mut stretch);
        let way = match (forks > 0).then(|| facts::best_fork(activity, &stretch)).flatten() {
            Some(node) => {
                let sides = [false, true].map(|high| {
                    let mut side = stretch.clone();
                    side.suppose(activity, &[Literal { node, high }]);
                    Self::of(activity, sweeps, side, tricks, forks - 1, covered)
                });
                Way::Fork(node, Box::new(sides))
            }
            None => {
                needs.extend(alarms::replace_cold_updates(activity, &mut stretch));
                let among = stretch.among;
                let groove = Groove::new(activity, sweeps, stretch, tricks)
                    .filter(|_| among.rate() >= facts::LEAST_SIDE / 2.0)?;
                *covered = *covered | among;
                Way::Groove(groove)
            }
        };
        Some(Self { needs, way, rate })
    }

    /// Calls `visit` on this choice and on every one inside it.
    pub fn walk(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        if let Way::Fork(_, sides) = &mut self.way {
            sides.iter_mut().flatten().for_each(|side| side.walk(visit));
        }
    }
}
