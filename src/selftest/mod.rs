//! Compares a board's logic with the simulation, by signatures of its output pins.

mod expected;
mod port;
mod stimulus;
mod verdict;

pub(crate) use port::listen;
pub(crate) use stimulus::plan;
pub(crate) use verdict::Verdict;

use crate::fpga::Target;
use anyhow::{Context, Result};
use glasstty_hdl::board::self_test::Plan;
use std::time::Duration;

/// What a board is to do, and what it should then report.
pub(crate) struct SelfTest {
    pub plan: Plan,
    /// Two for each field: the picture's, and that of the other outputs.
    signatures: Vec<u16>,
    /// The rows of text that the stimulus leaves on the screen.
    screen: Vec<String>,
}

impl SelfTest {
    /// For a build that was assembled with [`plan`].
    pub fn new(target: &Target) -> Result<Self> {
        let tester = target.self_test.as_ref().context("the build has no self-test")?;
        let (signatures, screen) = expected::simulate(&target.setup, &tester.signed, &tester.plan)?;
        Ok(Self { plan: tester.plan.clone(), signatures, screen })
    }

    /// How long the board takes, from power-up until it begins to report.
    pub fn time(&self) -> Duration {
        Duration::from_secs_f64((self.plan.fields as u64 * self.plan.field_clocks) as f64 / self.plan.clock_hz as f64)
    }
}
