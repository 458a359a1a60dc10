//! Turns an iCE40 bitstream back into Verilog, and wires it to the test bench by the package's pin numbers.

use super::board::{Clock, Pins, two_way};
use super::rig::Rates;
use super::spram;
use super::verilog::{self, Simulator, Subject};
use crate::fpga::Target;
use crate::os::tools;
use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use std::collections::HashMap;
use std::fs;
use std::path::Path;

/// How many cycles of the PLL the terminal's clock may take to start, or stand still for.
const PATIENCE: u32 = 100_000;

/// Fills in the board's output pins. `fetch` must put the bitstream in `folder`, and is called once the tools are found.
pub(super) fn replay(
    target: &Target,
    fetch: impl FnOnce() -> Result<()>,
    pins: &mut Pins,
    folder: &Path,
) -> Result<()> {
    let (unpacker, decompiler) = (tools::ICEUNPACK.find()?, tools::ICEBOX_VLOG.find()?);
    let (yosys, simulator) = (tools::YOSYS.find()?, Simulator::verilator()?);
    fetch()?;
    unpacker.run(folder, [&target.bitstream(), "unpacked.asc"], "iceunpack.log")?;
    let chip = decompiler.output(folder, ["-l", "-d", &target.board.fpga.package, "unpacked.asc"])?;
    let chip = String::from_utf8_lossy(&chip);
    let single_port_rams = spram::instances(&decompiler, &fs::read_to_string(folder.join("unpacked.asc"))?, &chip)?;
    let chip = Chip::read(&chip)?;
    chip.check_pll(target)?;
    yosys.run(folder, ["-p", "write_file cells.v +/ice40/cells_sim.v"], "cells.log")?;
    // Verilator does not take default values on ports.
    let verilog =
        format!("{}`define NO_ICE40_DEFAULT_ASSIGNMENTS\n`include \"cells.v\"\n", chip.verilog(&single_port_rams)?);
    let subject = Subject { verilog: verilog.into(), wiring: chip.wiring(target, pins)? };
    simulator.replay(&subject, pins.recordings.iter_mut().map(|(&clock, each)| (clock, each)).collect(), folder)
}

/// A pin of the package, by the board's pin file, as `icebox_vlog -l` names it.
fn package_pin(target: &Target, name: &str) -> Result<String> {
    let board = &target.board;
    let lines = board.constraints.lines().map(|line| line.split('#').next().unwrap_or_default().split_whitespace());
    let found = lines.map(Vec::from_iter).find_map(|words| match words[..] {
        ["set_io", .., signal, number] if signal == name => Some(format!("pin_{number}")),
        _ => None,
    });
    found.with_context(|| format!("the pin file of {} has no set_io that ends with {name} and a pin", board.name))
}

/// Turns `assign pin = enable ? level : 1'bz;` into wires that are high while the pin is driven low, and high.
fn without_tristate(line: &str) -> String {
    match line.split(' ').collect_vec()[..] {
        ["assign", pin, "=", enable, "?", level, ":", "1'bz;"] => {
            format!("wire {pin}_low = {enable} && !{level}, {pin}_high = {enable} && {level};")
        }
        _ => line.into(),
    }
}

/// The module that `icebox_vlog` prints.
struct Chip<'a> {
    /// Each with its direction.
    ports: Vec<(&'a str, &'a str)>,
    /// The text before the PLL, the PLL's instance, and the text after it.
    before: &'a str,
    pll: &'a str,
    after: &'a str,
}

impl<'a> Chip<'a> {
    fn read(text: &'a str) -> Result<Self> {
        let (ports, body) = (text.split_once("module chip (").and_then(|(_, rest)| rest.split_once(");")))
            .context("icebox_vlog printed no module")?;
        let (before, rest) = body.split_once("\nSB_PLL40_").context("the bitstream does not use the PLL")?;
        let (pll, after) = rest.split_once("\n);").context("icebox_vlog printed half of a PLL")?;
        let after = after.rsplit_once("endmodule").map_or(after, |(after, _)| after);
        Ok(Self { ports: ports.split(", ").filter_map(|port| port.split_once(' ')).collect(), before, pll, after })
    }

    /// A parameter of the PLL, or what is on one of its ports.
    fn pll(&self, name: &str) -> Result<&'a str> {
        let value = self.pll.split_once(&format!(".{name}(")).and_then(|(_, rest)| rest.split_once(')'));
        Ok(value.with_context(|| format!("the bitstream's PLL has no {name}"))?.0)
    }

    /// The PLL is analogue and cannot be simulated, but its dividers can be read.
    fn check_pll(&self, target: &Target) -> Result<()> {
        let number = |name| -> Result<f64> {
            let digits = self.pll(name)?.rsplit('b').next().unwrap_or_default();
            Ok(u32::from_str_radix(digits, 2)?.into())
        };
        let vco = target.board.clock.hz as f64 * (number("DIVF")? + 1.0) / (number("DIVR")? + 1.0);
        let (made, wanted) = (vco / number("DIVQ")?.exp2() / 1e6, target.clocking.pll_hz / 1e6);
        ensure!(self.pll("FEEDBACK_PATH")? == "\"SIMPLE\"", "the bitstream's PLL does not have simple feedback");
        ensure!((made - wanted).abs() < 1e-6, "the bitstream's PLL makes {made:.4} MHz, and not {wanted:.4} MHz");
        Ok(())
    }

    /// The module with the port `pll` in the PLL's place. Its own header declares each port twice.
    fn verilog(&self, extra: &str) -> Result<String> {
        let [before, after] = [self.before, self.after].map(|text| text.split('\n').map(without_tristate).join("\n"));
        let ports = &self.ports;
        let (lock, awake, bypass) = (self.pll("LOCK")?, self.pll("RESETB")?, self.pll("BYPASS")?);
        let outputs = ["PLLOUTCORE", "PLLOUTGLOBAL"].into_iter().filter_map(|port| self.pll(port).ok());
        Ok(format!(
            "module chip (pll, {});\ninput pll;\n{}{before}\nassign {lock} = {awake} && !{bypass};\n{}{after}{extra}endmodule\n",
            ports.iter().map(|(_, name)| name).join(", "),
            ports.iter().map(|(direction, name)| format!("{} {name};\n", direction.replace("inout", "input"))).join(""),
            outputs.map(|net| format!("assign {net} = pll;\n")).join(""),
        ))
    }

    /// The clocks that come of the PLL's, each made by a flip-flop on the one before. The last is the terminal's.
    fn clocks(&self) -> Result<Vec<&'a str>> {
        // As in `always @(posedge n1) if (n2) n3 <= n4;`
        let flip_flop = |rest: &'a str| Some((rest.split_once(" <=")?.0.rsplit(' ').next()?, rest.split_once(')')?.0));
        let clocks: HashMap<_, _> = self.after.split("always @(posedge ").skip(1).filter_map(flip_flop).collect();
        let made = clocks.values().unique().filter(|clock| clocks.contains_key(*clock)).sorted();
        let sources = |&clock| std::iter::successors(Some(clock), |net| clocks.get(net).copied()).take(8).collect_vec();
        let chain = made.map(sources).max_by_key(Vec::len).context("the bitstream has no divider after its PLL")?;
        Ok(chain.into_iter().rev().skip(1).collect())
    }

    /// Joins the pins to the bench, which follows the chip's own clocks and checks that the divider keeps time.
    fn wiring(&self, target: &Target, pins: &Pins) -> Result<String> {
        let mut lines = self.ports.iter().map(|(_, name)| format!("wire {name};")).collect_vec();
        let has = |direction, pin: &str| self.ports.contains(&(direction, pin));
        for wave in pins.recordings.values().flat_map(|recording| &recording.inputs) {
            let pin = package_pin(target, &wave.name)?;
            if has("input", &pin) || has("inout", &pin) {
                lines.push(format!("assign {pin} = {};", verilog::wire(wave)));
            }
        }
        for wave in pins.recordings.values().flat_map(|recording| &recording.outputs) {
            let (name, level) = two_way(&wave.name).map_or((&wave.name[..], None), |(pin, high)| (pin, Some(high)));
            let pin = package_pin(target, name)?;
            lines.push(format!(
                "assign {} = {};",
                verilog::wire(wave),
                match level {
                    Some(high) if has("inout", &pin) => format!("chip.{pin}_{}", if high { "high" } else { "low" }),
                    // A bitstream that only listens to the keyboard agrees for as long as the top does the same.
                    Some(_) if has("input", &pin) => "1'b0".into(),
                    None if has("output", &pin) => pin,
                    _ => bail!("the bitstream does not drive the pin of {name}"),
                }
            ));
        }
        let (clocks, has_pixels) = (self.clocks()?, pins.recordings.contains_key(&Clock::Pixel));
        match (&clocks[..], has_pixels) {
            ([_], false) => {}
            ([pixel, _], true) => lines.push(format!("assign pixel_clock = chip.{pixel};")),
            _ => bail!("the bitstream makes {} clocks from its PLL's; is it for this display?", clocks.len()),
        }
        if pins.recordings.contains_key(&Clock::Crystal) {
            // The edges come in the order that `Rates` describes.
            let Rates { terminal, crystal } = pins.rates;
            lines.extend([
                "reg due = 0;".into(),
                format!(
                    "always @(negedge drive) due <= terminal.now * 64'd{crystal} >= crystal.next * 64'd{terminal};"
                ),
                "assign pll = drive && !due, crystal_clock = drive && due;".into(),
                format!("assign {} = crystal_clock;", package_pin(target, &target.board.clock.pin)?),
            ]);
        } else {
            lines.push("assign pll = drive;".into());
        }
        Ok(format!(
            "    wire pll;
    {lines}
    chip chip (.pll(pll), {ports});
    assign terminal_clock = chip.{terminal};
    reg [31:0] cycles = 0, cycles_at_edge = 0, cycles_at_terminal = 0;
    always @(posedge terminal_clock) cycles_at_terminal <= cycles;
    always @(posedge pll) begin
        cycles <= cycles + 1;
        if (cycles - cycles_at_terminal == {PATIENCE}) begin
            $fdisplay(terminal.log, \"the terminal's clock does not run\");
            $finish;
        end
    end
    always @(posedge chip.{divided}) begin
        cycles_at_edge <= cycles;
        if (cycles_at_edge != 0 && cycles - cycles_at_edge != {divide}) begin
            $fdisplay(terminal.log, \"a clock takes %0d cycles of the PLL, and not {divide}\", cycles - cycles_at_edge);
            $finish;
        end
    end
",
            lines = lines.join("\n    "),
            ports = self.ports.iter().map(|(_, name)| format!(".{name}({name})")).join(", "),
            divided = clocks[0],
            terminal = clocks[clocks.len() - 1],
            divide = target.clocking.divide,
        ))
    }
}
