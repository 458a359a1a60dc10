//! One level's run, and its comparison with the reference.

use super::board::OnBoard;
use super::recording::{Mismatch, Recording};
use super::reference::Reference;
use super::report::{Coverage, Finding, Outcome};
use super::verilog::{Simulator, Subject};
use super::{Job, Level, NotRun, bitstream, converter, formal, replay, routed, update, wasm};
use crate::fpga::{Family, Target};
use crate::os::output;
use anyhow::{Context, Result};
use glasstty_sim::netlist::Contents;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

pub(super) struct Run<'a> {
    pub job: &'a Job,
    pub level: Level,
    pub reference: &'a Reference,
    /// Holds the folders of all the levels.
    pub folder: &'a Path,
    /// Whether the build that two levels share is done.
    pub built: &'a Mutex<bool>,
}

impl Run<'_> {
    pub fn finding(&self) -> Result<Finding> {
        let (setup, level) = (&self.job.setup, self.level);
        if setup.converter().is_none() {
            return self.of_the_terminal();
        }
        let mut finding = self.of_the_terminal()?;
        let board = level.needs_board().then(|| self.target()).transpose()?.map(|target| &target.board);
        converter::compare(setup, level, board, &self.own_folder().join("converter"), &mut finding)?;
        Ok(finding)
    }

    fn of_the_terminal(&self) -> Result<Finding> {
        let (Job { setup, netlist, verilog, .. }, folder) = (self.job, &self.own_folder());
        fs::create_dir_all(folder).with_context(|| format!("cannot write in {}", folder.display()))?;
        let clock_hz = setup.entry.clock_hz;
        match self.level {
            Level::Update => self.update(),
            Level::Wasm => self.on_top(|recording| wasm::replay(&setup.top()?.flatten(), recording, folder)),
            Level::Gate => self.on_top(|recording| {
                let flat = netlist.as_ref().map_or_else(|| setup.synthesise(None, folder), |json| setup.import(json));
                replay::engine(&flat?, clock_hz, recording)
            }),
            Level::Ice40 => self.on_top(|recording| {
                let Target { setup, board, .. } = self.target()?;
                replay::engine(&setup.synthesise(Some(board), folder)?, clock_hz, recording)
            }),
            Level::Verilator | Level::Icarus => self.on_top(|recording| {
                let simulator =
                    if self.level == Level::Icarus { Simulator::icarus()? } else { Simulator::verilator()? };
                let top = setup.top()?;
                let verilog = verilog.clone().unwrap_or_else(|| top.verilog(Contents::Full).into());
                simulator.replay(&Subject::top(verilog, top.name(), recording), recording, folder)
            }),
            Level::Routed => self.on_board(|target, recording| routed::replay(target, &self.build()?, recording)),
            Level::Bitstream if self.job.family == Family::Gowin => {
                let mut finding =
                    self.on_board(|target, pins| routed::replay_unpacked(target, &self.build()?, pins))?;
                finding
                    .notes
                    .push("the RAMs, carry chains and global wires cannot be unpacked, and are as routed".into());
                Ok(finding)
            }
            Level::Bitstream => self.on_board(|target, recording| {
                let fetch = || {
                    let built = || Ok::<_, anyhow::Error>(fs::read(self.build()?.join(target.bitstream()))?);
                    output::write(&folder.join(target.bitstream()), &self.job.bitstream.clone().map_or_else(built, Ok)?)
                };
                bitstream::replay(target, fetch, recording, folder)
            }),
            Level::Formal => formal::prove(self.job, folder),
        }
    }

    fn own_folder(&self) -> PathBuf {
        self.folder.join(self.level.name())
    }

    fn target(&self) -> Result<&Target> {
        let target = self.job.target.as_ref().context("no board was chosen")?;
        target.as_ref().map_err(|error| NotRun(format!("{error:#}")).into())
    }

    /// Builds the bitstream, unless another level has, and returns the folder.
    fn build(&self) -> Result<PathBuf> {
        let (mut built, folder) =
            (self.built.lock().unwrap_or_else(PoisonError::into_inner), self.folder.join("build"));
        if !*built {
            let size = self.target()?.build(&folder, &mut |_| ())?;
            output::write(&folder.join("size.txt"), size.to_string().as_bytes())?;
            *built = true;
        }
        Ok(folder)
    }

    fn length(&self) -> u64 {
        self.reference.length(self.level, self.job.slow_time)
    }

    fn milliseconds(&self, clock: u64) -> f64 {
        clock as f64 * 1e3 / self.job.setup.entry.clock_hz as f64
    }

    fn update(&self) -> Result<Finding> {
        let (expected, lead) = (&self.reference.recording, self.length());
        let mut found = expected.blank(if self.job.slow_time.is_some() { lead } else { expected.clocks });
        let update::Compared { mismatch, clocks, registers, windows } =
            update::compare(self.reference, lead, &mut found)?;
        let mut finding = self.conclude(mismatch, &found, expected, Coverage { clocks, ..Coverage::of(&found) })?;
        let lead = format!("{:.1} ms from power-up", self.milliseconds(lead));
        let later =
            if windows == 0 { String::new() } else { format!(", and {windows} windows from the engine's state") };
        finding.notes.push(format!("{lead}{later}; {registers} registers are compared as well as the pins"));
        Ok(finding)
    }

    /// `replay` fills in the outputs of the portable top.
    fn on_top(&self, replay: impl FnOnce(&mut Recording) -> Result<()>) -> Result<Finding> {
        let expected = &self.reference.recording;
        let mut found = expected.blank(self.length());
        replay(&mut found)?;
        self.conclude(found.first_difference(expected), &found, expected, Coverage::of(&found))
    }

    /// `replay` fills in the output pins of the board.
    fn on_board(&self, replay: impl FnOnce(&Target, &mut Recording) -> Result<()>) -> Result<Finding> {
        let target = self.target()?;
        let OnBoard { top, pins, notes } = OnBoard::new(target, &self.reference.recording)?;
        let mut found = pins.blank(pins.clocks);
        replay(target, &mut found)?;
        let mut finding = self.conclude(found.first_difference(&pins), &found, &pins, Coverage::of(&top))?;
        let (board, pll, divide) = (&target.board.name, target.clocking.pll_hz / 1e6, target.clocking.divide);
        let clock =
            format!("for {board}; a plain clock stands in for the PLL, set to {pll:.4} MHz and divided by {divide}");
        finding.notes.extend([clock].into_iter().chain(notes));
        Ok(finding)
    }

    /// Says where a run differed, with a waveform of both sides, and what it was too short to show.
    fn conclude(
        &self,
        mismatch: Option<Mismatch>,
        found: &Recording,
        expected: &Recording,
        coverage: Coverage,
    ) -> Result<Finding> {
        let mut finding = Finding { outcome: Outcome::Same, coverage: Some(coverage), notes: Vec::new() };
        if let Some(Mismatch { clock, signal, expected: right, found: wrong }) = mismatch {
            let vcd = self.own_folder().with_extension("vcd");
            found.write_vcd(&self.level.name(), expected, self.job.setup.entry.clock_hz, &vcd)?;
            let [wrong, right] = [wrong, right].map(|value| value.map_or("X or Z".into(), |value| value.to_string()));
            let (at, vcd) = (self.milliseconds(clock), vcd.display());
            finding.outcome = Outcome::Differs;
            finding.notes.push(format!(
                "on clock {clock} ({at:.4} ms) {signal} is {wrong}, and at RTL {right}; both sides are in {vcd}"
            ));
        }
        for (pin, level, what) in [("video", 1, "lit dot"), ("tx", 0, "transmission")] {
            if let Some(first) =
                self.reference.recording.output(pin).first(level).filter(|&first| first >= found.clocks)
            {
                let at = self.milliseconds(first);
                finding
                    .notes
                    .push(format!("its run ends before the first {what}, at {at:.1} ms; --slow-time goes further"));
            }
        }
        Ok(finding)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fpga::Board;
    use crate::front::Setup;
    use crate::os::tools;
    use crate::script::Script;
    use serde_json::Value;
    use std::time::Duration;

    /// The LUT in front of the flip-flop that drives `video`, with every bit of its table inverted.
    fn spoil_video(design: &mut Value) {
        let cells = design["cells"].as_object_mut().unwrap();
        let driver =
            |port: &str, net: &Value| cells.iter().find(|(_, cell)| cell["connections"][port] == *net).unwrap();
        let (_, buffer) =
            cells.iter().find(|(name, cell)| cell["type"] == "OBUF" && name.starts_with("video")).unwrap();
        let (_, flip_flop) = driver("Q", &buffer["connections"]["I"]);
        let name = driver("F", &flip_flop["connections"]["D"]).0.clone();
        let table = &mut cells[&name]["parameters"]["INIT"];
        *table = table
            .as_str()
            .unwrap()
            .chars()
            .map(|digit| if digit == '0' { '1' } else { '0' })
            .collect::<String>()
            .into();
    }

    #[test]
    fn a_gowin_build_is_the_same_and_a_fault_in_its_routed_design_or_its_bitstream_is_caught() {
        let (setup, folder) = (Setup::new("tec440", &[]).unwrap(), tempfile::tempdir().unwrap());
        let script = Script::parse("page", "type \"a\"\nsend \"GOWIN\"", &setup).unwrap();
        let reference = Reference::record(&setup, Some(&script)).unwrap();
        let job = Job {
            target: Some(Target::assemble(&setup, Board::find("tangnano9k").unwrap(), Default::default())),
            setup,
            script: None,
            levels: Vec::new(),
            family: Family::Gowin,
            slow_time: None,
            proof_time: Duration::ZERO,
            verilog: None,
            netlist: None,
            bitstream: None,
        };
        let (built, build) = (Mutex::new(false), folder.path().join("build"));
        let run = |level| {
            let finding =
                Run { job: &job, level, reference: &reference, folder: folder.path(), built: &built }.finding();
            finding.map_or_else(
                |error| format!("{error:#}"),
                |found| format!("{} {:?}", found.outcome.word(), found.notes),
            )
        };
        let says = |level, expected: &str| {
            let said = run(level);
            assert!(said.contains(expected), "{said}");
        };
        says(Level::Routed, "same [");
        says(Level::Bitstream, "same [");

        let routed = build.join("tec440.routed.json");
        let sound = fs::read(&routed).unwrap();
        let spoil = |change: &dyn Fn(&mut Value)| {
            let mut file: Value = serde_json::from_slice(&sound).unwrap();
            change(&mut file["modules"]["top"]);
            fs::write(&routed, file.to_string()).unwrap();
        };
        let set = |kind: &str, parameter: &str, value: &str| {
            spoil(&|design| {
                let cells = design["cells"].as_object_mut().unwrap().values_mut();
                cells.filter(|cell| cell["type"] == kind).for_each(|cell| cell["parameters"][parameter] = value.into());
            });
        };
        set("DP", "WRITE_MODE0", "10");
        says(Level::Routed, "its WRITE_MODE0 is 2");
        set("rPLL", "FBDIV_SEL", "0");
        says(Level::Routed, "the routed PLL makes");
        spoil(&spoil_video);
        says(Level::Routed, "video is 1, and at RTL 0");

        // Now the fault is in the bitstream alone.
        let arguments = ["-d", "GW1N-9C", "-o", "tec440.fs", "tec440.routed.json"];
        tools::GOWIN_PACK.find().unwrap().run(&build, arguments, "pack.log").unwrap();
        spoil(&|_| ());
        says(Level::Bitstream, "video is 1, and at RTL 0");
    }
}
