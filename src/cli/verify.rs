//! `glasstty verify`

use super::Choice;
use crate::catalogue::digital::Socket;
use crate::error::wrong_call;
use crate::fpga::{self, Board, Family, Fitting, Fittings, Target};
use crate::os::{console, input, interrupt};
use crate::script::duration;
use crate::verify::{Job, Level};
use anyhow::{Context, Result};
use itertools::Itertools;
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    choice: Choice,
    /// Use this bench script as the stimulus [default: the terminal's own]
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// Check only these [default: all but routed and formal, or those that take the files given]
    #[arg(long = "level", value_name = "LEVEL", value_delimiter = ',', ignore_case = true)]
    levels: Vec<Level>,
    /// The board, by its name or its board file; --level routed takes any, and the usual levels an iCE40
    #[arg(long, default_value = "icebreaker")]
    board: String,
    /// Whether the board has the serial link, as for `build`
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    link: Fitting,
    /// Run update() and Icarus from power-up for just this long [default: to the first lit row and character sent,
    /// within 51ms, and then update() in windows]
    #[arg(long, value_name = "TIME", value_parser = duration::parse)]
    slow_time: Option<Duration>,
    /// Let ABC search this long for each proof that induction does not settle
    #[arg(long, value_name = "TIME", value_parser = duration::parse, default_value = "120s")]
    proof_time: Duration,
    /// Keep the test benches, netlists, logs and waveforms here [default: a temporary folder, kept on failure]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// The portable top, for Verilator and Icarus, or for the proof
    #[arg(long, value_name = "FILE", help_heading = "Check a file of your own")]
    verilog: Option<PathBuf>,
    /// The portable top from Yosys's write_json, for the gate level or the proof
    #[arg(long, value_name = "FILE", help_heading = "Check a file of your own")]
    netlist: Option<PathBuf>,
    /// An iCE40 bitstream from `glasstty build`, with the same options
    #[arg(long, value_name = "FILE", help_heading = "Check a file of your own")]
    bitstream: Option<PathBuf>,
}

impl Arguments {
    /// Those asked for, and one at least for each file, so that none is passed over.
    fn levels(&self, socket: Option<Socket>) -> Result<Vec<Level>> {
        let mut levels = self.levels.clone();
        let proved = levels.contains(&Level::Formal);
        for (given, takers) in [
            (self.verilog.is_some() && !proved, &[Level::Verilator, Level::Icarus][..]),
            (self.netlist.is_some() && !proved, &[Level::Gate]),
            (self.bitstream.is_some(), &[Level::Bitstream]),
        ] {
            if given && !takers.iter().any(|level| levels.contains(level)) {
                levels.extend(takers);
            }
        }
        let cannot_take = |level: &Level| match level {
            Level::Routed | Level::Bitstream => socket.map(|_| "it follows one clock, and the board would have more"),
            Level::Ice40 if socket == Some(Socket::Dvi) => Some("an iCE40 has no DVI"),
            _ => None,
        };
        let refusal = |level: &Level| {
            let (why, display) = (cannot_take(level)?, socket?.name());
            Some(format!("the level {} cannot take display={display}: {why}", level.name()))
        };
        if levels.is_empty() {
            Level::USUAL.iter().filter_map(refusal).for_each(|words| console::note(&words));
            levels.extend(Level::USUAL.into_iter().filter(|level| refusal(level).is_none()));
        }
        match levels.iter().find_map(refusal) {
            Some(words) => Err(wrong_call!("{words}")),
            None => Ok(levels),
        }
    }

    /// The board, if it can serve the levels. Its bitstream joins them after the routed design, if it can be unpacked.
    fn board(&self, levels: &mut Vec<Level>) -> Result<Board> {
        let board =
            if levels.contains(&Level::Ice40) { fpga::ice40_board(&self.board)? } else { Board::find(&self.board)? };
        let (name, family) = (&board.name, board.fpga.family);
        if family != Family::Ice40 && self.bitstream.is_some() {
            return Err(wrong_call!("--bitstream takes only an iCE40's; one for {name} cannot be wholly unpacked"));
        }
        if family == Family::Ecp5 && levels.contains(&Level::Bitstream) {
            return Err(wrong_call!("no tool turns a bitstream for {name} back into logic; use `--level routed`"));
        }
        if family != Family::Ecp5 && levels.contains(&Level::Routed) {
            levels.push(Level::Bitstream);
        }
        Ok(board)
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let (setup, script) = arguments.choice.with_script(arguments.script.as_deref())?;
    let mut levels = arguments.levels(setup.converter().map(|converter| converter.socket))?;
    let board = arguments.board(&mut levels)?;
    let family = board.fpga.family;
    let fittings = Fittings { link: arguments.link, ..Fittings::default() };
    let target = levels.iter().any(|level| level.needs_board()).then(|| Target::assemble(&setup, board, fittings));
    let read = |path: &Option<PathBuf>| path.as_deref().map(input::read_bytes).transpose();
    let job = Job {
        verilog: read(&arguments.verilog)?,
        netlist: read(&arguments.netlist)?,
        bitstream: read(&arguments.bitstream)?,
        slow_time: arguments.slow_time,
        proof_time: arguments.proof_time,
        levels: levels.into_iter().sorted().dedup().collect(),
        setup,
        script,
        family,
        target,
    };
    let _deferral = interrupt::defer();
    let mut temporary = tempfile::Builder::new().prefix("glasstty-verify-").tempdir()?;
    let folder = arguments.output.clone().unwrap_or(temporary.path().into());
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot write in {}", folder.display()))?;
    let report = job.run(&folder)?;
    temporary.disable_cleanup(report.has_evidence() && arguments.output.is_none());
    console::print(&report.to_string())?;
    if report.has_evidence() {
        console::print(&format!("The test benches and logs are in {}\n", folder.display()))?;
    }
    report.verdict()
}
