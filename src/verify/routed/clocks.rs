//! The clocks of a routed design, and the rate of each.
//!
//! A PLL is analogue and cannot be simulated, but its dividers can be read. The dividers after it are run.

use super::design::Net;
use super::gates::Gates;
use crate::fpga::Target;
use crate::verify::recording::Recording;
use crate::verify::replay;
use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;

/// For how many cycles of its own clock a divider is watched.
const CYCLES: u64 = 100_000;
/// VESA's pixel clock for 640 by 480 at 60 Hz, and how far from it a monitor must follow.
const PIXEL_HZ: f64 = 25.175e6;
const PIXEL_TOLERANCE: f64 = 0.005;
/// How far a terminal's clock may be from its own: half of this for the PLL, and half for keeping step with a monitor.
const TOLERANCE: f64 = 0.01;

/// The clocks from the PLL's output to the terminal's, each made by flip-flops on the one before.
pub(super) struct Chain(pub Vec<Net>);

impl Chain {
    /// Every clock behind `nets` must be in the chain, or else be the crystal.
    pub fn behind(gates: &Gates, nets: &[Net], crystal: Net) -> Result<Self> {
        let clocks = gates.clocks(nets).into_iter().filter(|&clock| clock != crystal).collect_vec();
        let chains: Vec<_> = clocks.iter().map(|&clock| Self::to(gates, clock)).try_collect()?;
        let chain =
            chains.into_iter().max_by_key(Vec::len).context("nothing in the routed design is on the PLL's clock")?;
        ensure!(clocks.iter().all(|clock| chain.contains(clock)), "the routed design has a clock too many");
        Ok(Self(chain))
    }

    fn to(gates: &Gates, clock: Net) -> Result<Vec<Net>> {
        let mut chain = vec![clock];
        loop {
            match gates.clocks(&chain[..1])[..] {
                [] => return Ok(chain),
                [source] if !chain.contains(&source) => chain.insert(0, source),
                _ => bail!("a clock of the routed design is not made by flip-flops on one other"),
            }
        }
    }

    /// Holds the rates that the cells give to what a monitor and the terminal need, and to what `build` said.
    pub fn check(&self, gates: &Gates, target: &Target, crystal: Net) -> Result<()> {
        let pin = &target.board.clock.pin;
        let pll = gates.hz(self.0[0], crystal, target.board.clock.hz as f64);
        let mut rates =
            vec![pll.with_context(|| format!("the routed design's clock does not come from the pin {pin}"))?];
        let mut fastest = rates[0];
        for (&source, &clock) in self.0.iter().tuple_windows() {
            let (mean, shortest) = periods(gates, source, clock)?;
            rates.push(rates[rates.len() - 1] / mean);
            fastest /= shortest as f64;
        }
        let made = rates.iter().map(|hz| format!("{:.4} MHz", hz / 1e6)).join(", divided to ");
        let refuse = |needs: &str, hz: f64| bail!("the routed PLL makes {made}; {needs} {:.4} MHz", hz / 1e6);
        let is_off = |hz: f64, right: f64, tolerance: f64| (hz / right - 1.0).abs() > tolerance;
        let (terminal, own) = (rates[rates.len() - 1], target.setup.entry.clock_hz as f64);
        if target.setup.converter().is_some() && is_off(rates[rates.len().saturating_sub(2)], PIXEL_HZ, PIXEL_TOLERANCE)
        {
            refuse("a monitor needs pixels within 0.5 % of", PIXEL_HZ)
        } else if is_off(terminal, own, TOLERANCE) {
            refuse("the terminal needs", own)
        } else if is_off(terminal, target.clocking.hz(), 1e-7) {
            refuse("the build was planned for", target.clocking.hz())
        } else if fastest > target.clocking.fastest_hz() + 1.0 {
            refuse("it is uneven, and timing was checked only up to", target.clocking.fastest_hz())
        } else {
            Ok(())
        }
    }
}

/// The mean period of a clock and its shortest, in cycles of its source.
fn periods(gates: &Gates, source: Net, clock: Net) -> Result<(f64, u64)> {
    let flat = gates.logic(Some(source), &[clock])?;
    ensure!(flat.inputs.is_empty(), "a clock of the routed design depends on a pin");
    let mut run = Recording::of(&flat, CYCLES);
    replay::engine(&flat, CYCLES, &mut run)?;
    let rises = run.outputs[0].levels().filter(|&(at, level)| at > 0 && level == 1).map(|(at, _)| at).collect_vec();
    let periods = rises.iter().tuple_windows().map(|(a, b)| b - a).collect_vec();
    let (&shortest, &longest) = periods.iter().minmax().into_option().context("the terminal's clock does not run")?;
    ensure!(rises[rises.len() - 1] + longest >= CYCLES, "the terminal's clock stops");
    let round = (1..periods.len() / 2).find(|&round| periods[round..] == periods[..periods.len() - round]);
    let round = round.context("a clock of the routed design does not keep time")?;
    Ok(((rises[round] - rises[0]) as f64 / round as f64, shortest))
}
