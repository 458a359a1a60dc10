//! Runs Yosys, nextpnr and the packer.

use super::report::{Report, Size};
use super::target::Target;
use crate::os::interrupt;
use crate::os::tools::Executable;
use anyhow::{Context, Result, anyhow, ensure};
use glasstty_sim::netlist::Contents;
use itertools::Itertools;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Fixed, so that the same tools give the same bitstream.
const SEED: &str = "1";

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
        let _deferral = interrupt::defer();
        let work = tempfile::Builder::new().prefix(".glasstty-").tempdir_in(folder).with_context(cannot_write)?;
        let failed = folder.join(self.file("failed"));
        let result = self.run(&steps, work.path(), progress);
        ensure!(!interrupt::requested(), "interrupted");
        let _ = fs::remove_dir_all(&failed);
        match result {
            Ok(report) => self.publish(work.path(), folder).with_context(cannot_write).map(|()| report),
            Err(error) => {
                let kept = if fs::rename(work.path(), &failed).is_ok() { failed } else { work.keep() };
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
        ensure!(work.join(self.bitstream()).is_file(), "{} wrote no bitstream", steps[2].program.name());
        Ok(report)
    }

    /// Moves a finished build into place, the bitstream last.
    fn publish(&self, work: &Path, folder: &Path) -> io::Result<()> {
        let mut names: Vec<_> = fs::read_dir(work)?.map_ok(|entry| entry.file_name()).try_collect()?;
        names.sort_by_key(|name| *name == *self.bitstream());
        names.iter().try_for_each(|name| fs::rename(work.join(name), folder.join(name)))
    }
}

/// A shell script that repeats the steps.
fn script(steps: &[Step]) -> String {
    let folders: Vec<PathBuf> = steps.iter().filter_map(|step| step.program.path.parent().map(Into::into)).collect();
    let folders = folders.iter().unique().map(|folder| folder.to_string_lossy()).join(":");
    let command =
        |step: &Step| format!("{} {} >{} 2>&1\n", step.program.name(), shell_words::join(&step.arguments), step.log);
    format!(
        "#!/bin/sh\n# Makes the bitstream again, from the Verilog and the pin file beside this script.\n\
         set -ex\ncd -- \"$(dirname -- \"$0\")\"\nPATH=\"$PATH\":{}\n{}",
        shell_words::quote(&folders),
        steps.iter().map(command).join("")
    )
}
