//! Times, and their ratios over several rounds.

use anyhow::Result;
use itertools::Itertools;
use std::fmt;
use std::time::Instant;

/// Seconds on the wall, and of the processor over all threads.
#[derive(Clone, Copy, Default)]
pub struct Seconds {
    pub wall: f64,
    pub cpu: f64,
}

fn processor_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call only fills in `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

impl Seconds {
    /// What some work of this process takes.
    pub fn of(work: impl FnOnce() -> Result<()>) -> Result<Self> {
        let (wall, cpu) = (Instant::now(), processor_seconds());
        work()?;
        Ok(Self { wall: wall.elapsed().as_secs_f64(), cpu: processor_seconds() - cpu })
    }

    pub fn plus(self, other: Self) -> Self {
        Self { wall: self.wall + other.wall, cpu: self.cpu + other.cpu }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { wall: self.wall * factor, cpu: self.cpu * factor }
    }
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let values = values.into_iter().sorted_by(f64::total_cmp).collect_vec();
    values[values.len() / 2]
}

/// Our time and the peer's for the same work, from each round.
#[derive(Default)]
pub struct Race(pub Vec<[Seconds; 2]>);

impl Race {
    /// Our median speed and the peer's, in million clocks a second.
    pub fn speeds(&self, clocks: u64) -> [f64; 2] {
        [0, 1].map(|side| clocks as f64 / 1e6 / median(self.0.iter().map(|round| round[side].wall)))
    }
}

/// Two cells: the median ratio by the wall, with the least and the most; and the median by the processor's time.
impl fmt::Display for Race {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let walls = || self.0.iter().map(|[ours, peer]| peer.wall / ours.wall);
        let Some((least, most)) = walls().minmax().into_option() else { return write!(f, "|") };
        let cpu = median(self.0.iter().map(|[ours, peer]| peer.cpu / ours.cpu));
        write!(f, "**{:.1}** ({least:.1} to {most:.1}) | {cpu:.1}", median(walls()))
    }
}
