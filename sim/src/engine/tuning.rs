//! Watches a running design, and decides when its profile no longer fits.
//!
//! A profile is made of a *round* of snapshots. Between rounds the tuner only counts the general clocks.

use super::plan::{RESTLESS, Snapshots, USUAL};
use super::state::State;

/// The clocks before each of the first rounds, and the mean clocks between its snapshots. The first is soon over, since
/// code with no profile is slow. The second comes after the clearing up that follows power-up, and spans five fields of video.
const FIRST_ROUNDS: [(u64, u64); 2] = [(1 << 14, 32), (300_000, 512)];
/// After those, the clocks between counts.
const GLANCE: u64 = 1 << 14;
/// The least and the most of that mean in a later round. It is the longer, the fewer of its clocks are general ones.
const SPACINGS: [f32; 2] = [128.0, 1024.0];
/// The general clocks beyond what was planned that are put up with before a third profile. It grows with each.
const LEAST_WASTE: f32 = 100_000.0;
const GROWTH: f32 = 1.5;
const MOST_WASTE: f32 = 64_000_000.0;

pub(super) struct Tuner {
    /// The last profile.
    pub snapshots: Snapshots,
    /// How many have been taken.
    pub profiles: usize,
    /// The next, while its snapshots are being taken.
    round: Option<Snapshots>,
    is_hasty: bool,
    /// The clock at which [`Tuner::attend`] is next due, and that of its last call.
    pub due: u64,
    attended: u64,
    /// The engine counts this down before each general clock, and at zero calls [`Tuner::attend_restless`].
    pub patience: u64,
    /// What that was when the general clocks were last added to the waste.
    counted: u64,
    /// The mean clocks between the snapshots of this round, and the mean general clocks between its restless ones.
    spacings: [u64; 2],
    /// The general clocks that the present code has run beyond what was planned.
    waste: f32,
    random: fastrand::Rng,
}

impl Tuner {
    /// One that starts at the clock `now`. A hasty one waits as little as it can.
    pub fn new(now: u64, is_hasty: bool) -> Self {
        let mut tuner = Self {
            snapshots: Snapshots::default(),
            profiles: 0,
            round: None,
            is_hasty,
            due: now,
            attended: now,
            patience: u64::MAX,
            counted: u64::MAX,
            spacings: [1; 2],
            waste: 0.0,
            random: fastrand::Rng::with_seed(1),
        };
        tuner.rest();
        tuner
    }

    /// The clocks before the next round, and the mean between its snapshots, if it is one of the first.
    fn first_round(&self) -> Option<(u64, u64)> {
        FIRST_ROUNDS.get(self.profiles).map(|&pace| if self.is_hasty { (1, 1) } else { pace })
    }

    /// Takes no snapshot for a while.
    fn rest(&mut self) {
        self.due += self.first_round().map_or(GLANCE, |(clocks, _)| clocks);
        self.be_patient(u64::MAX);
    }

    /// Gives the engine new patience. The general clocks that used up the old are added to the waste, and returned.
    fn be_patient(&mut self, patience: u64) -> f32 {
        let general = (self.counted - self.patience) as f32;
        (self.waste, self.patience, self.counted) = (self.waste + general, patience, patience);
        general
    }

    /// Takes note that the code has been replaced, so that it is not judged by the clocks before it.
    pub fn code_changed(&mut self) {
        self.waste = 0.0;
    }

    /// Takes a snapshot before a general clock.
    pub fn attend_restless(&mut self, state: &State) {
        self.round.iter_mut().for_each(|round| round.take(state, true));
        let patience = 2 + self.random.u64(..2 * self.spacings[1]);
        self.be_patient(patience);
    }

    /// Returns true if there is a new profile. No round starts while `is_compiling`. `expected` is the share of the
    /// clocks that the present code was planned to run as general ones.
    pub fn attend(&mut self, state: &State, expected: f32, is_compiling: bool) -> bool {
        let clocks = (self.due - std::mem::replace(&mut self.attended, self.due)) as f32;
        let unrest = self.be_patient(self.patience) / clocks;
        let later = self.profiles.checked_sub(FIRST_ROUNDS.len()).map(|later| later as i32);
        // Only code with grooves gives restless snapshots that show what they missed, so a third profile is wanted sooner.
        let allowed = if later == Some(0) { expected } else { 1.5 * expected + 0.02 };
        self.waste = 0.0_f32.max(self.waste - clocks * allowed);
        let enough = later.map_or(-1.0, |later| MOST_WASTE.min(LEAST_WASTE * GROWTH.powi(later)));
        // When the work changes, a round starts at once, so as to be ready by the time that the waste has come to enough.
        let is_wanted = self.waste > enough || self.waste > GLANCE as f32 && unrest > 0.5;
        if self.round.is_none() && is_wanted && (later.is_none() || !is_compiling) {
            let spacing = (SPACINGS[0] / unrest).min(SPACINGS[1]) as u64;
            let spacing = self.first_round().map_or(spacing, |(_, spacing)| spacing);
            self.spacings = [spacing, 1 + (unrest * (spacing * (USUAL / RESTLESS) as u64) as f32) as u64];
            self.round = Some(Snapshots::default());
            self.be_patient(2);
        }
        self.round.iter_mut().for_each(|round| round.take(state, false));
        let whole = self.round.take_if(|round| round.is_whole()).filter(|_| self.waste > enough);
        if let Some(round) = &whole {
            // The design may go back to what it did before, as a blinking cursor does.
            self.snapshots = if later.is_none() { round.clone() } else { self.snapshots.mixed_with(round) };
            self.profiles += 1;
        }
        match self.round {
            // Uneven steps, or a counter with the same period would seem to stand still.
            Some(_) => self.due += 1 + self.random.u64(..2 * self.spacings[0]),
            None => self.rest(),
        }
        whole.is_some()
    }
}
