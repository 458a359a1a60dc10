//! Simulates the design that nextpnr placed and routed, on the engine.

mod block_ram;
mod design;
mod ecp5;
mod gates;
mod gowin;
mod ice40;
#[cfg(test)]
mod tests;
mod unpacked;

use super::board::pulled_pin;
use super::recording::Recording;
use super::replay;
use crate::fpga::{Family, Target};
use crate::os::tools;
use anyhow::{Context, Result, ensure};
use design::{Cell, Design, HIGH, Net, pad};
use gates::Gates;
use glasstty_sim::bench::Bench;
use itertools::Itertools;
use std::collections::BTreeMap;
use std::path::Path;

/// For how many cycles of the PLL the divider after it is watched.
const DIVIDER_CYCLES: u64 = 100_000;

/// Fills in the board's output pins, from the routed design in the folder of a build.
pub(super) fn replay(target: &Target, build: &Path, recording: &mut Recording) -> Result<()> {
    simulate(target, &read(target, build)?, recording)
}

/// The same, with all that can be had from a Gowin bitstream taken from there.
pub(super) fn replay_unpacked(target: &Target, build: &Path, recording: &mut Recording) -> Result<()> {
    let arguments = ["-d", &target.board.fpga.device, "--noalu", "-o", "unpacked.v", &target.bitstream()];
    tools::GOWIN_UNPACK.find()?.run(build, arguments, "gowin_unpack.log")?;
    let mut design = read(target, build)?;
    unpacked::rewire(&mut design, &std::fs::read_to_string(build.join("unpacked.v"))?)?;
    simulate(target, &design, recording)
}

fn read(target: &Target, build: &Path) -> Result<Design> {
    let json = std::fs::read(build.join(target.routed())).context("nextpnr wrote no routed design")?;
    Design::read(&json, "top").context("cannot read the routed design")
}

fn lower(family: Family, design: &Design) -> Result<Gates> {
    type Steps = (fn(&mut Gates, &Cell) -> bool, fn(&mut Gates, &Cell) -> Result<()>);
    let (buffer, lower): Steps = match family {
        Family::Ice40 => (ice40::buffer, ice40::lower),
        Family::Ecp5 => (ecp5::buffer, ecp5::lower),
        Family::Gowin => (gowin::buffer, gowin::lower),
    };
    // Buffers and constants go first, so that the other cells can see what they are tied to.
    let mut gates = Gates::new(design);
    for (name, cell) in design.cells.iter().filter(|(_, cell)| !buffer(&mut gates, cell)).collect_vec() {
        lower(&mut gates, cell).with_context(|| format!("the routed cell {name}, of type {}", cell.kind))?;
    }
    Ok(gates)
}

fn simulate(target: &Target, design: &Design, recording: &mut Recording) -> Result<()> {
    let mut gates = lower(target.board.fpga.family, design)?;
    let (mut inputs, mut outputs) = (BTreeMap::new(), BTreeMap::new());
    for wave in &recording.inputs {
        inputs.insert(&wave.name[..], pad(design, &wave.name).unwrap_or_else(|| gates.new_net()));
    }
    for wave in &recording.outputs {
        let pin = pulled_pin(&wave.name).unwrap_or(&wave.name);
        let driver = pad(design, pin).and_then(|pad| gates.pads.get(&pad));
        let [level, enable] = *driver.with_context(|| format!("the routed design does not drive the pin {pin}"))?;
        let net = match pulled_pin(&wave.name) {
            Some(_) => gates.table(0b0100, &[level, enable]),
            None => {
                ensure!(gates.source(enable) == HIGH, "the routed design does not always drive the pin {pin}");
                level
            }
        };
        outputs.insert(&wave.name[..], net);
    }
    let (flat, clock) = gates.domain(&inputs, &outputs).context("the routed terminal")?;
    check_clock(target, design, &gates, clock)?;
    replay::engine(&flat, target.setup.entry.clock_hz, recording)
}

/// The PLL is analogue and cannot be simulated, but its dividers can be read. The divider after it is run.
fn check_clock(target: &Target, design: &Design, gates: &Gates, clock: Net) -> Result<()> {
    let (divider, pll) = gates.domain(&BTreeMap::new(), &[("divided", clock)].into()).context("the routed divider")?;
    let (crystal, wanted) = (&target.board.clock, target.clocking.pll_hz);
    let made = pad(design, &crystal.pin).and_then(|pad| gates.hz(pll, pad, crystal.hz as f64));
    let made =
        made.with_context(|| format!("the routed divider's clock does not come from the pin {}", crystal.pin))?;
    ensure!((made - wanted).abs() < 1.0, "the routed PLL makes {:.4} MHz, and not {:.4} MHz", made / 1e6, wanted / 1e6);

    let mut bench = Bench::new(&divider, made as u64);
    bench.log("divided")?;
    bench.run(DIVIDER_CYCLES)?;
    let rises =
        bench.take_log("divided")?.into_iter().filter(|edge| edge.value == 1).map(|edge| edge.clock).collect_vec();
    let divide = u64::from(target.clocking.divide);
    ensure!(rises.last().is_some_and(|last| last + divide >= DIVIDER_CYCLES), "the terminal's clock does not run");
    let wrong = rises.iter().tuple_windows().map(|(a, b)| b - a).find(|&period| period != divide);
    ensure!(wrong.is_none(), "a clock takes {} cycles of the PLL, and not {divide}", wrong.unwrap_or(0));
    Ok(())
}
