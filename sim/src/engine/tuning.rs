//! Watches a running design, and decides when its profile no longer fits.
//!
//! Snapshots are taken all the time, in *rounds* of as many as make a profile.

use super::plan::{RESTLESS, Snapshots, USUAL};
use super::state::State;

/// The clocks before the first snapshot, which are those of clearing up after power-up.
const WARM_UP: u64 = 1 << 18;
/// The mean clocks between snapshots. The first round spans a field of video, the later ones several.
const FIRST_SPACING: u64 = 128;
const LATER_SPACING: u64 = 512;
/// The general clocks beyond what was planned that are put up with before a third profile. It doubles with each.
const LEAST_WASTE: f32 = 250_000.0;
const MOST_DOUBLINGS: usize = 8;
/// The latest round makes at least one part in this many of a new profile.
const MOST_PARTS: usize = 4;

pub(super) struct Tuner {
    /// The last profile.
    pub snapshots: Snapshots,
    /// How many have been taken.
    pub profiles: usize,
    round: Snapshots,
    /// A fair share of each round since the last profile, and how many rounds that is.
    recent: Snapshots,
    rounds: usize,
    is_hasty: bool,
    /// The clock at which [`Tuner::attend`] is next due.
    pub due: u64,
    /// The engine counts this down before each general clock, and at zero calls [`Tuner::attend_restless`].
    pub patience: u64,
    /// The mean general clocks between those calls, and the sum of the patience that has been given in this round.
    restless_spacing: u64,
    given: u64,
    /// The general clocks that the present code has run beyond what was planned, and whether it has run all this round.
    waste: f32,
    is_fair: bool,
    random: fastrand::Rng,
}

impl Tuner {
    /// One that starts at the clock `now`. A hasty one waits as little as it can.
    pub fn new(now: u64, is_hasty: bool) -> Self {
        Self {
            snapshots: Snapshots::default(),
            profiles: 0,
            round: Snapshots::default(),
            is_hasty,
            due: now + if is_hasty { 1 } else { WARM_UP },
            patience: if is_hasty { 2 } else { WARM_UP },
            restless_spacing: if is_hasty { 1 } else { FIRST_SPACING * (USUAL / RESTLESS) as u64 },
            given: 0,
            recent: Snapshots::default(),
            rounds: 0,
            waste: 0.0,
            is_fair: true,
            random: fastrand::Rng::with_seed(1),
        }
    }

    fn spacing(&self) -> u64 {
        match (self.is_hasty, self.profiles) {
            (true, _) => 1,
            (_, 0) => FIRST_SPACING,
            _ => LATER_SPACING,
        }
    }

    /// Takes note that the code has been replaced, so that it is not judged by the clocks before it.
    pub fn code_changed(&mut self) {
        (self.waste, self.is_fair) = (0.0, false);
    }

    /// Takes a snapshot before a general clock.
    pub fn attend_restless(&mut self, state: &State) {
        self.round.take(state, true);
        self.patience = 2 + self.random.u64(..2 * self.restless_spacing);
        self.given += self.patience - 1;
    }

    /// Takes a snapshot. Returns true if there is a new profile, which is never while `is_compiling`. `expected` is
    /// the share of the clocks that the present code was planned to run as general ones.
    pub fn attend(&mut self, state: &State, expected: f32, is_compiling: bool) -> bool {
        // Uneven steps, or a counter with the same period would seem to stand still.
        self.due += 1 + self.random.u64(..2 * self.spacing());
        self.round.take(state, false);
        if !self.round.is_whole() {
            return false;
        }
        let (round, general) = (std::mem::take(&mut self.round), std::mem::take(&mut self.given));
        let clocks = (USUAL as u64 * self.spacing()) as f32;
        let unrest = general as f32 / clocks;
        self.restless_spacing = 1 + general / RESTLESS as u64;
        self.rounds += 1;
        self.recent = self.recent.mixed_with(&round, self.rounds.min(MOST_PARTS));
        if std::mem::replace(&mut self.is_fair, true) {
            self.waste = 0.0_f32.max(self.waste + (unrest - 1.25 * expected - 0.01) * clocks);
        }
        let is_stale = self.waste > LEAST_WASTE * (1 << self.profiles.saturating_sub(2).min(MOST_DOUBLINGS)) as f32;
        // The profile from power-up seldom shows the design at work.
        if is_compiling || self.profiles >= 2 && !is_stale {
            return false;
        }
        // The design may go back to what it did before, as a blinking cursor does.
        let recent = std::mem::take(&mut self.recent);
        self.snapshots = if self.profiles < 2 { recent } else { self.snapshots.mixed_with(&recent, 2) };
        (self.profiles, self.rounds) = (self.profiles + 1, 0);
        true
    }
}
