//! Replays a stimulus in Verilator or Icarus, with one test bench for both.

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
    /// Lines that make `clock` from `drive`, and join the modules to the wires that [`wire`] names.
    pub wiring: String,
}

/// The test bench's wire for a port. It is escaped, since a board's pin may have a name such as `led[0]`.
pub(super) fn wire(port: &Wave) -> String {
    format!("\\port_{} ", port.name)
}

impl Subject {
    /// The portable top, `module`, on the bench's own clock.
    pub fn top(verilog: Vec<u8>, module: &str, recording: &Recording) -> Self {
        let ports = recording.inputs.iter().chain(&recording.outputs);
        let ports = ports.map(|port| format!(".{}({})", identifier(&port.name), wire(port))).join(", ");
        Self { verilog, wiring: format!("    assign clock = drive;\n    {module} top (.clock(clock), {ports});\n") }
    }

    fn write(&self, recording: &Recording, folder: &Path) -> Result<()> {
        let mut values = vec![0; recording.inputs.len()];
        let mut rows = Vec::new();
        for (clock, changes) in &recording.stimulus().chunk_by(|&(clock, ..)| clock) {
            changes.for_each(|(_, input, value)| values[input] = value);
            let digits = |(wave, value): (&Wave, &u64)| format!("{value:0width$b}", width = wave.width as usize);
            rows.push((clock, recording.inputs.iter().zip(&values).map(digits).join("")));
        }
        let first = rows.remove(0).1;
        rows.push((u64::MAX, first.clone()));
        let stimulus = rows.iter().map(|(clock, inputs)| format!("{clock:064b}_{inputs}\n")).join("");
        output::write(&folder.join("stimulus.txt"), stimulus.as_bytes())?;
        output::write(&folder.join("bench.v"), self.bench(recording, &first, rows.len()).as_bytes())?;
        output::write(&folder.join("subject.v"), &self.verilog)?;
        output::write(&folder.join("outputs.txt"), b"")
    }

    /// At each edge it notes the outputs as they stood before it, and sets the next clock's inputs.
    fn bench(&self, recording: &Recording, first_inputs: &str, rows: usize) -> String {
        let Recording { clocks, inputs, outputs } = recording;
        let declare = |port: &Wave| format!("    wire [{}:0] {};\n", port.width - 1, wire(port));
        let top_bit = |ports: &[Wave]| ports.iter().map(|port| port.width).sum::<u32>() - 1;
        format!(
            "module bench (input wire drive);
    wire clock;
{declarations}    reg [{input}:0] inputs = {input_width}'b{first_inputs};
    assign {{{input_wires}}} = inputs;
    wire [{output}:0] outputs = {{{output_wires}}};
    reg [{output}:0] last = 0;
    reg [63:0] now = 0;
    reg [{input} + 64:0] stimulus [1:{rows}];
    integer row = 1, log;
    wire [{input} + 64:0] change = stimulus[row];
    wire [63:0] next = now + 1;
    initial begin
        $readmemb(\"stimulus.txt\", stimulus);
        log = $fopen(\"outputs.txt\", \"w\");
    end
    always @(posedge clock) begin
        if (outputs !== last || now == 0) begin
            $fdisplay(log, \"%0d {formats}\", now, {output_wires});
            last <= outputs;
        end
        if (next == change[{input} + 64:{input_width}]) begin
            inputs <= change[{input}:0];
            row <= row + 1;
        end
        now <= next;
        if (next == 64'd{clocks}) begin
            $fdisplay(log, \"end\");
            $finish;
        end
    end
{wiring}endmodule
",
            declarations = inputs.iter().chain(outputs).map(declare).join(""),
            input = top_bit(inputs),
            input_width = top_bit(inputs) + 1,
            output = top_bit(outputs),
            input_wires = inputs.iter().map(wire).join(", "),
            output_wires = outputs.iter().map(wire).join(", "),
            formats = outputs.iter().map(|_| "%h").join(" "),
            wiring = self.wiring,
        )
    }
}

/// Fails unless the bench ran to its end. A line that is not a change of the outputs says why it did not.
fn read_outputs(recording: &mut Recording, folder: &Path) -> Result<()> {
    for line in fs::read_to_string(folder.join("outputs.txt"))?.lines() {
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
    bail!("the simulation ended before the stimulus did")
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

    /// Fills in the recording's outputs.
    pub fn replay(&self, subject: &Subject, recording: &mut Recording, folder: &Path) -> Result<()> {
        subject.write(recording, folder)?;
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
        read_outputs(recording, folder)
    }
}
