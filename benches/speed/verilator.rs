//! Verilator, built from the same Verilog and driven by a tight C++ loop.

use crate::recording::{Format, Recording};
use crate::timing::Seconds;
use anyhow::{Context, Result};
use glasstty::Contents;
use glasstty::verilator::{self, Effort, Recipe};
use glasstty_sim::netlist::{Port, identifier};
use itertools::Itertools;
use std::fs;
use std::ops::Range;
use tempfile::TempDir;

const FAST: &str = "--x-assign fast --x-initial fast --noassert";

/// What a model is built for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// To run fast.
    Speed,
    Trace(Format),
    /// To be ready soon, from nothing.
    Haste,
}

pub struct Verilator {
    program: verilator::Verilator,
    pub version: String,
}

/// A compiled model, and the folder that it runs in.
pub struct Model(verilator::Model, TempDir);

/// The design inside a top that has only the recording's outputs, and the header that reaches its ports.
fn sources(recording: &Recording) -> (String, String) {
    let flat = recording.netlist();
    let name = |port: &Port| identifier(&port.name);
    let declare = |way: &str, port: &Port| format!(", {way} [{}:0] {}", flat[port.node].width - 1, name(port));
    let verilog = format!(
        "{}module peer(input clock{}{});\n{} inner(.clock(clock){});\nendmodule\n",
        recording.design.verilog(Contents::Full),
        flat.inputs.iter().map(|port| declare("input", port)).join(""),
        recording.outputs.iter().map(|port| declare("output", port)).join(""),
        recording.design.name(),
        flat.inputs.iter().chain(&recording.outputs).map(|port| format!(", .{0}({0})", name(port))).join(""),
    );
    let header = format!(
        "#include \"Vmodel.h\"\n#define OUTPUT_COUNT {}\n#define OUTPUTS {}\n\
         static void set_input(Vmodel &top, uint64_t input, uint64_t value) {{ switch (input) {{ {} }} }}\n",
        recording.outputs.len(),
        (0..).zip(&recording.outputs).map(|(index, port)| format!("OUTPUT({index}, top.{})", name(port))).join(" "),
        (0..)
            .zip(&flat.inputs)
            .map(|(index, port)| format!("case {index}: top.{} = value; break;", name(port)))
            .join(""),
    );
    (verilog, header)
}

impl Verilator {
    /// The one on the PATH, and those that `OTHER_VERILATORS` lists in the same way as a PATH.
    pub fn all() -> Result<Vec<Self>> {
        let list = std::env::var_os("OTHER_VERILATORS").unwrap_or_default();
        let others = std::env::split_paths(&list).filter(|path| !path.as_os_str().is_empty());
        let others = others.map(|path| verilator::Verilator::at(std::path::absolute(path)?));
        let named = |program: verilator::Verilator| Ok(Self { version: program.version()?, program });
        std::iter::once(verilator::Verilator::find()).chain(others).map(|program| named(program?)).collect()
    }

    pub fn build(&self, recording: &Recording, purpose: Purpose) -> Result<Model> {
        let (folder, (verilog, header)) = (tempfile::tempdir()?, sources(recording));
        fs::write(folder.path().join("design.v"), verilog)?;
        let (flags, effort) = match purpose {
            Purpose::Speed => ("", Effort::Most),
            Purpose::Trace(Format::Vcd) => ("--trace", Effort::Most),
            Purpose::Trace(Format::Fst) => ("--trace-fst -CFLAGS -DVM_TRACE_FST", Effort::Most),
            Purpose::Haste => ("", Effort::Least),
        };
        let (main, flags) = (&(header + include_str!("harness.cpp")), &format!("{FAST} {flags}"));
        let recipe = Recipe { top: "peer", files: &["design.v"], main, flags, effort };
        Ok(Model(self.program.build(folder.path(), &recipe)?, folder))
    }
}

impl Model {
    /// Runs from power-up to the window's end. Returns the outputs' checksum, and the seconds that the window took.
    pub fn run(&self, recording: &Recording, window: Range<u64>) -> Result<(u64, Seconds)> {
        let (folder, changes) = (self.1.path(), recording.stimulus.iter().take_while(|(_, at)| at.clock < window.end));
        let words = changes.flat_map(|&(input, edge)| [edge.clock, input as u64, edge.value]);
        fs::write(folder.join("stimulus"), words.flat_map(u64::to_ne_bytes).collect_vec())?;
        let line = self.0.run(folder, &["stimulus", &window.start.to_string(), &window.end.to_string()]);
        _ = fs::remove_file(folder.join("trace"));
        let line = line?;
        let (checksum, wall, cpu) = line.split_whitespace().collect_tuple().context("the model printed no result")?;
        Ok((checksum.parse()?, Seconds { wall: wall.parse()?, cpu: cpu.parse()? }))
    }
}
