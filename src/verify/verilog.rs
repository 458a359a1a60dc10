//! Replays a stimulus in Verilator or Icarus, with one test bench for both.

use super::board::Clock;
use super::recording::{Recording, Wave};
use crate::os::output;
use crate::os::tools::verilator::{Effort, Recipe, Verilator};
use crate::os::tools::{self, Executable};
use anyhow::{Context, Result, bail};
use glasstty_sim::netlist::identifier;
use itertools::Itertools;
use std::fs;
use std::path::Path;

/// Whatever has no power-up value, or is assigned X, gets seeded noise.
const VERILATOR_MAIN: &str = r#"#include "Vmodel.h"
int main() {
    VerilatedContext context;
    context.randReset(2);
    context.randSeed(1);
    Vmodel bench{&context};
    while (!context.gotFinish()) {
        bench.drive = 0;
        bench.eval();
        bench.drive = 1;
        bench.eval();
    }
    bench.final();
}
"#;

const ICARUS_MAIN: &str = "module main;
    reg drive = 1'b0;
    always #1 drive = !drive;
    bench bench (.drive(drive));
endmodule
";

/// What the test bench holds.
pub(super) struct Subject {
    /// The modules under test.
    pub verilog: Vec<u8>,
    /// Lines that join the modules to the wires that [`wire`] names, and make from `drive` each recording's clock, which
    /// is `<name>_clock`. `<name>.now` counts its edges, and a line of words in `terminal.log` fails the run.
    pub wiring: String,
}

/// The test bench's wire for a port. It is escaped, since a board's pin may have a name such as `led[0]`.
pub(super) fn wire(port: &Wave) -> String {
    format!("\\port_{} ", port.name)
}

/// Writes a recording's stimulus, and gives the part of the test bench that plays it.
///
/// At each edge that notes the outputs as they stood before it, and sets the next clock's inputs.
fn recorder(clock: Clock, recording: &Recording, folder: &Path) -> Result<String> {
    let (name, Recording { clocks, inputs, outputs }) = (clock.name(), recording);
    let (mut values, mut rows) = (vec![0; inputs.len()], Vec::new());
    for (clock, changes) in &recording.stimulus().chunk_by(|&(clock, ..)| clock) {
        changes.for_each(|(_, input, value)| values[input] = value);
        let digits = |(wave, value): (&Wave, &u64)| format!("{value:0width$b}", width = wave.width as usize);
        rows.push((clock, inputs.iter().zip(&values).map(digits).join("")));
    }
    let width = |ports: &[Wave]| ports.iter().map(|port| port.width).sum::<u32>();
    let mut player = String::new();
    if let Some(((_, first), later)) = rows.split_first() {
        let rows = later.iter().map(|(clock, inputs)| (*clock, inputs)).chain([(u64::MAX, first)]);
        let stimulus = rows.map(|(clock, inputs)| format!("{clock:064b}_{inputs}\n")).join("");
        output::write(&folder.join(format!("{name}-stimulus.txt")), stimulus.as_bytes())?;
        player = format!(
            "        reg [{width} - 1:0] inputs = {width}'b{first};
        assign {{{wires}}} = inputs;
        reg [{width} + 63:0] stimulus [0:{last}];
        integer row = 0;
        wire [{width} + 63:0] change = stimulus[row];
        initial $readmemb(\"{name}-stimulus.txt\", stimulus);
        always @(posedge {name}_clock) if (next == change[{width} + 63:{width}]) begin
            inputs <= change[{width} - 1:0];
            row <= row + 1;
        end
",
            width = width(inputs),
            wires = inputs.iter().map(wire).join(", "),
            last = later.len(),
        );
    }
    output::write(&folder.join(format!("{name}-outputs.txt")), b"")?;
    let declare = |port: &Wave| format!("    wire [{}:0] {};\n", port.width - 1, wire(port));
    Ok(format!(
        "    wire {name}_clock;
{declarations}    generate if (1) begin : {name}
        reg [63:0] now = 0;
        wire [63:0] next = now + 1;
{player}        wire [{width} - 1:0] outputs = {{{wires}}};
        reg [{width} - 1:0] last = 0;
        integer log;
        initial log = $fopen(\"{name}-outputs.txt\", \"w\");
        always @(posedge {name}_clock) begin
            if (outputs !== last || now == 0) begin
                $fdisplay(log, \"%0d {formats}\", now, {wires});
                last <= outputs;
            end
            now <= next;
            if (next == 64'd{clocks}) begin
                $fdisplay(log, \"end\");{finish}
            end
        end
    end endgenerate
",
        declarations = inputs.iter().chain(outputs).map(declare).join(""),
        width = width(outputs),
        wires = outputs.iter().map(wire).join(", "),
        formats = outputs.iter().map(|_| "%h").join(" "),
        finish = if clock == Clock::Terminal { " $finish;" } else { "" },
    ))
}

/// Fails unless the bench ran to its end. A line that is not a change of the outputs says why it did not.
fn read_outputs(clock: Clock, recording: &mut Recording, folder: &Path) -> Result<()> {
    for line in fs::read_to_string(folder.join(format!("{}-outputs.txt", clock.name())))?.lines() {
        if line == "end" {
            return Ok(());
        }
        let mut words = line.split(' ');
        let clock = words.next().and_then(|word| word.parse().ok()).with_context(|| line.to_owned())?;
        recording
            .outputs
            .iter_mut()
            .zip(words)
            .for_each(|(wave, word)| wave.push(clock, u64::from_str_radix(word, 16).ok()));
    }
    bail!("the simulation ended before the {} clock had run through the stimulus", clock.name())
}

/// An outside simulator that is installed.
pub(super) enum Simulator {
    Verilator(Verilator),
    Icarus { compiler: Executable, runtime: Executable },
}

impl Simulator {
    pub fn verilator() -> Result<Self> {
        Verilator::find().map(Self::Verilator)
    }

    pub fn icarus() -> Result<Self> {
        Ok(Self::Icarus { compiler: tools::IVERILOG.find()?, runtime: tools::VVP.find()? })
    }

    /// Fills in the outputs of `module`, which has one clock.
    pub fn replay_top(&self, verilog: Vec<u8>, module: &str, recording: &mut Recording, folder: &Path) -> Result<()> {
        let ports = recording.inputs.iter().chain(&recording.outputs);
        let ports = ports.map(|port| format!(".{}({})", identifier(&port.name), wire(port))).join(", ");
        let wiring =
            format!("    assign terminal_clock = drive;\n    {module} top (.clock(terminal_clock), {ports});\n");
        self.replay(&Subject { verilog, wiring }, vec![(Clock::Terminal, recording)], folder)
    }

    /// Fills in the outputs of each recording. The terminal's ends the run.
    pub fn replay(&self, subject: &Subject, recordings: Vec<(Clock, &mut Recording)>, folder: &Path) -> Result<()> {
        let recorders: String = recordings.iter().map(|(clock, each)| recorder(*clock, each, folder)).try_collect()?;
        let bench = format!("module bench (input wire drive);\n{recorders}{}endmodule\n", subject.wiring);
        output::write(&folder.join("bench.v"), bench.as_bytes())?;
        output::write(&folder.join("subject.v"), &subject.verilog)?;
        match self {
            Self::Verilator(verilator) => {
                let (files, flags) = (&["bench.v", "subject.v"], "--x-assign unique --x-initial unique");
                let recipe = Recipe { top: "bench", files, main: VERILATOR_MAIN, flags, effort: Effort::Middling };
                verilator.build(folder, &recipe)?.run(folder, &[])?;
            }
            Self::Icarus { compiler, runtime } => {
                output::write(&folder.join("main.v"), ICARUS_MAIN.as_bytes())?;
                compiler.run(
                    folder,
                    "-g2005 -s main -o bench.vvp main.v bench.v subject.v".split(' '),
                    "iverilog.log",
                )?;
                runtime.run(folder, ["-n", "bench.vvp"], "run.log")?;
            }
        }
        recordings.into_iter().try_for_each(|(clock, recording)| read_outputs(clock, recording, folder))
    }
}
