//! Chooses among the settings of a chip's PLL, with a whole divider after it.

use anyhow::Result;
use glasstty_hdl::board::ClockDivider;
use glasstty_sim::netlist::{Assembly, Net};
use std::ops::RangeInclusive;

/// How far off a clock may be.
const TOLERANCE: f64 = 0.005;

/// One legal setting.
pub(in crate::fpga) trait Pll: Send + Sync {
    fn hz(&self) -> f64;
    /// Adds its cells, the last of them as `name`, and gives the lock and the clock.
    fn add(&self, board: &mut Assembly, name: &str, reference: Net) -> Result<[Net; 2]>;
}

#[derive(Clone, Copy)]
pub(in crate::fpga) struct Wanted {
    pub crystal_hz: f64,
    /// Whether the crystal is on the PLL's own pad.
    pub on_pad: bool,
    /// After the divider.
    pub hz: f64,
    /// With none, it is whichever comes nearest.
    pub divide: Option<u32>,
}

pub(in crate::fpga) struct Solution {
    pub pll: Box<dyn Pll>,
    pub divide: u32,
    /// As a fraction of what was wanted.
    pub error: f64,
}

impl Solution {
    pub fn is_near(&self) -> bool {
        self.error.abs() <= TOLERANCE
    }
}

impl Wanted {
    /// `fastest_hz` is the most that the divider is sure to follow.
    pub(super) fn nearest(
        self,
        settings: impl Iterator<Item = impl Pll + 'static>,
        fastest_hz: f64,
    ) -> Option<Solution> {
        let choices = settings.filter(|pll| self.divide.is_some() || pll.hz() <= fastest_hz).map(|pll| {
            let divide = self.divide.unwrap_or(((pll.hz() / self.hz).round() as u32).clamp(2, ClockDivider::MOST));
            (pll.hz() / f64::from(divide) / self.hz - 1.0, divide, pll)
        });
        let (error, divide, pll) =
            choices.min_by_key(|&(error, divide, _)| ((error.abs() * 1e6).round() as u64, divide))?;
        Some(Solution { pll: Box::new(pll), divide, error })
    }
}

pub(super) fn within(mhz: RangeInclusive<f64>, hz: f64) -> bool {
    mhz.contains(&(hz / 1e6))
}
