//! Where the changes of a waveform go, and what its file formats share.

use std::io;
use std::ops::Range;

pub(super) const VERSION: &str = concat!("glasstty ", env!("CARGO_PKG_VERSION"));

/// One of [`Selection::probes`] taking a value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Change {
    pub probe: usize,
    pub value: u64,
}

/// A waveform file in the making. Its methods are called in order of time.
pub trait Sink: Send {
    /// Takes a clock on which some probes change. The first call has every probe's value.
    fn clock(&mut self, clock: u64, changes: &[Change]) -> io::Result<()>;
    /// Ends the waveform where `clock` would begin.
    fn finish(&mut self, clock: u64) -> io::Result<()>;
}

const HALF_SECOND_PS: u64 = 500_000_000_000;

/// When an edge of the clock comes, in picoseconds. The even ones rise.
pub fn edge_time(edge: u64, clock_hz: u64) -> u64 {
    (u128::from(edge) * u128::from(HALF_SECOND_PS) / u128::from(clock_hz)) as u64
}

/// Gives [`edge_time`], with no division for an edge that follows the last.
pub(super) struct EdgeTimes {
    clock_hz: u64,
    /// The edge that is expected, its time, and the time between edges; each time with the remainder of its division.
    edge: u64,
    time: (u64, u64),
    step: (u64, u64),
}

impl EdgeTimes {
    pub fn new(clock_hz: u64) -> Self {
        Self { clock_hz, edge: 0, time: (0, 0), step: (HALF_SECOND_PS / clock_hz, HALF_SECOND_PS % clock_hz) }
    }

    pub fn of(&mut self, edge: u64) -> u64 {
        if edge != self.edge {
            let time = edge_time(edge, self.clock_hz);
            self.time = (time, edge.wrapping_mul(HALF_SECOND_PS).wrapping_sub(time.wrapping_mul(self.clock_hz)));
        }
        let (time, rest) = (self.time.0, self.time.1 + self.step.1);
        let carry = u64::from(rest >= self.clock_hz);
        (self.edge, self.time) = (edge + 1, (time.wrapping_add(self.step.0 + carry), rest - carry * self.clock_hz));
        time
    }
}

/// The edges that a file must take to get to `clock`: every one since `written` if it shows the clock.
pub(super) fn edges_to(clock: u64, written: Option<u64>, shows_clock: bool) -> Range<u64> {
    written.filter(|_| shows_clock).map_or(2 * clock, |written| 2 * written + 1)..2 * clock + 1
}
