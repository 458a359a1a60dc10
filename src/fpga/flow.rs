//! Runs Yosys, nextpnr and the packer.

use super::report::{Report, Size};
use super::target::Target;
use crate::os::ledger::{self, Ledger};
use crate::os::tools::Executable;
use crate::os::{interrupt, litter};
use anyhow::{Context, Result, anyhow, ensure};
use glasstty_sim::netlist::Contents;
use itertools::Itertools;
use std::fs;
use std::path::{Path, PathBuf};

/// Fixed, so that the same tools give the same bitstream.
const SEED: &str = "1";

/// The second line of a build's script.
const PURPOSE: &str = "# Makes the bitstream again, from the Verilog and the pin file beside this script.";

/// One run of a tool.
struct Step {
    purpose: &'static str,
    program: Executable,
    arguments: Vec<String>,
    log: String,
}

impl Target {
    /// The name of one of a build's files. All begin with the terminal's, so a build can share a folder.
    fn file(&self, extension: &str) -> String {
        format!("{}.{extension}", self.terminal)
    }

    /// The name of the bitstream within a build's folder.
    pub fn bitstream(&self) -> String {
        self.file(self.board.fpga.family.ways().files.bitstream)
    }

    /// The name of the pin file within a build's folder.
    pub fn pin_file(&self) -> String {
        self.file(self.board.fpga.family.ways().files.pins)
    }

    /// The name of nextpnr's placed and routed netlist within a build's folder.
    pub fn routed(&self) -> String {
        self.file("routed.json")
    }

    /// Builds into `folder`, and tells `progress` of each step as it starts.
    ///
    /// The files arrive only once all is well. A failed build leaves its own in a folder that the error names.
    pub fn build(&self, folder: &Path, progress: &mut dyn FnMut(&str)) -> Result<Report> {
        let steps = self.steps()?;
        let cannot_write = || format!("cannot write in {}", folder.display());
        fs::create_dir_all(folder).with_context(cannot_write)?;
        // A build's script names the others of its files.
        let is_named = |path: &Path| {
            let (script, name) =
                (path.with_file_name(self.file("sh")), path.file_name().unwrap_or_default().to_string_lossy());
            ledger::holds(&script, PURPOSE)
                && (name == self.file("sh") || name == self.file("v") || ledger::holds(&script, &name))
        };
        let (ledger, failed) = (Ledger(&is_named), folder.join(self.file("failed")));
        // The others are looked at afterwards. These are the ones that a user may well have, and need not wait to hear of.
        ledger.claim([self.file("v"), self.pin_file(), self.bitstream()].map(|name| folder.join(name)))?;
        let _deferral = interrupt::defer();
        let work = litter::folder(folder, ".glasstty-").with_context(cannot_write)?;
        let result = self.run(&steps, work.inner.path(), progress);
        ensure!(!interrupt::requested(), "interrupted");
        ledger.clear(&failed);
        let mut files = ledger::files_in(work.inner.path());
        files.sort_by_key(|file| file.ends_with(self.bitstream()));
        match result {
            Ok(report) => ledger.move_into(folder, &files).map(|()| report),
            Err(error) => {
                let is_free = failed.symlink_metadata().is_err();
                let kept =
                    if is_free && ledger.move_into(&failed, &files).is_ok() { failed } else { work.inner.keep() };
                let (terminal, board) = (self.terminal, &self.board.name);
                Err(anyhow!("cannot build {terminal} for {board}: {error:#}\nThe logs are in {}", kept.display()))
            }
        }
    }

    fn steps(&self) -> Result<[Step; 3]> {
        let fpga = &self.board.fpga;
        let [yosys, nextpnr, packer] = fpga.family.find_tools()?;
        let ways = fpga.family.ways();
        let routed = self.file(ways.files.routed);
        let mut place = (ways.place)(fpga, &self.pin_file(), &routed).split(' ').map(String::from).collect_vec();
        place.extend(["--write".into(), self.routed()]);
        let megahertz = format!("{:.4}", self.clocking.fastest_hz() / 1e6);
        let common = ["--json", &self.file("json"), "--report", &self.file("report.json"), "--freq", &megahertz];
        place.extend(common.into_iter().chain(["--seed", SEED]).map(String::from));
        let step = |purpose, program, arguments, log| Step { purpose, program, arguments, log: self.file(log) };
        Ok([
            step("synthesis", yosys, vec!["-s".into(), self.file("ys")], "yosys.log"),
            step("place and route", nextpnr, place, "nextpnr.log"),
            step("packing", packer, (ways.pack)(fpga, &routed, &self.bitstream()), "pack.log"),
        ])
    }

    fn run(&self, steps: &[Step; 3], work: &Path, progress: &mut dyn FnMut(&str)) -> Result<Report> {
        let write = |name: String, text: &str| {
            fs::write(work.join(&name), text).with_context(|| format!("cannot write {name}"))
        };
        let synthesis = self.board.fpga.synthesis(&self.module(), &self.design.memories())?;
        write(self.file("v"), &self.design.verilog(Contents::Full))?;
        write(self.pin_file(), &self.board.constraints)?;
        // Until they are collected, a memory's words are a cell each, which slows every pass.
        write(
            self.file("ys"),
            &format!(
                "read_verilog {}\nproc\nmemory_collect\n{synthesis}write_json {}\n",
                self.file("v"),
                self.file("json")
            ),
        )?;
        write(self.file("sh"), &script(steps))?;

        let mut run = |index: usize| {
            let Step { purpose, program, arguments, log } = &steps[index];
            progress(&format!("[{}/{}] {purpose} ({})", index + 1, steps.len(), program.name()));
            let result = program.run(work, arguments, log);
            if !interrupt::requested() {
                program.check_release()?;
            }
            result
        };
        run(0)?;
        let size = Size::read(self, &work.join(self.file("json")))?;
        run(1)?;
        let report = Report::read(self, size, &work.join(self.file("report.json")))?;
        (self.board.fpga.family.ways().check_routed)(&work.join(self.routed()))?;
        run(2)?;
        let (packer, bitstream) = (steps[2].program.name(), fs::read(work.join(self.bitstream())).unwrap_or_default());
        ensure!(!bitstream.is_empty(), "{packer} wrote no bitstream");
        let [opening, ending] = self.board.fpga.family.ways().files.marks;
        ensure!(
            bitstream.ends_with(ending) || !bitstream.starts_with(opening),
            "{packer}'s bitstream is cut short; is the disk full?"
        );
        Ok(report)
    }
}

/// A shell script that repeats the steps.
fn script(steps: &[Step]) -> String {
    let folders: Vec<PathBuf> = steps.iter().filter_map(|step| step.program.path.parent().map(Into::into)).collect();
    let folders = folders.iter().unique().map(|folder| folder.to_string_lossy()).join(":");
    let command =
        |step: &Step| format!("{} {} >{} 2>&1\n", step.program.name(), shell_words::join(&step.arguments), step.log);
    format!(
        "#!/bin/sh\n{PURPOSE}\n\
         set -ex\ncd -- \"$(dirname -- \"$0\")\"\nPATH=\"$PATH\":{}\n{}",
        shell_words::quote(&folders),
        steps.iter().map(command).join("")
    )
}
