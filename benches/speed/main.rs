//! Our engine beside Verilator: the same design, the same stimulus, the same checksum.
//!
//! `cargo bench` runs it all. Words after `--` narrow it to some terminals, or to some of the parts
//! `rtl`, `gate`, `trace` and `command`.

mod command;
mod recording;
mod timing;
mod verilator;
mod workload;

use anyhow::{Result, ensure};
use itertools::Itertools;
use recording::{Format, Recording};
use std::ops::Range;
use std::time::Instant;
use timing::{Race, Seconds, median};
use verilator::{Model, Purpose, Verilator};
use workload::{CLOCKS, WORKLOADS, Workload};

const PARTS: [&str; 4] = ["rtl", "gate", "trace", "command"];
const HEADS: [&str; 5] = [
    "terminal | load | glasstty | Verilator | times real time | times Verilator | by CPU time | whole command | by CPU time",
    "terminal | load | gates | times real time | times Verilator | by CPU time",
    "terminal | load | format | glasstty | Verilator | times Verilator | by CPU time",
    "terminal | first picture, s | Verilator, s | times sooner | MB at 2 s | MB at 20 s",
    "TDS channels | s for 10 s | MB",
];
const ROUNDS: usize = 5;
/// Verilator does the same work on every clock, so in each round it runs only one part in this many of them.
const PEER_PARTS: u64 = 10;
/// The clocks in which the Verilators show which is the fastest.
const HEAT: Range<u64> = 0..1_000_000;
/// Every terminal is at work by then. Verilator traces the start of it.
const TRACED: Range<u64> = 2_000_000..6_000_000;
/// Enough for two whole fields.
const FIRST_PICTURE_MS: u64 = 40;

/// The fastest Verilator's model of a recording, and the first part of a window, which it runs in each round.
struct Peer<'a> {
    model: Model,
    recording: &'a Recording,
    part: Range<u64>,
    checksum: u64,
}

impl Peer<'_> {
    /// The seconds that the whole window would take, if its outputs are ours.
    fn time(&self) -> Result<Seconds> {
        let (checksum, seconds) = self.model.run(self.recording, self.part.clone())?;
        ensure!(checksum == self.checksum, "the simulators' outputs differ");
        Ok(seconds.times(PEER_PARTS as f64))
    }
}

struct Benchmark {
    verilators: Vec<Verilator>,
    /// The rows of each of [`HEADS`].
    tables: [Vec<String>; 5],
}

impl Benchmark {
    fn row(&mut self, table: usize, cells: String) {
        eprintln!("{cells}");
        self.tables[table].push(format!("| {cells} |"));
    }

    fn peer<'a>(&self, recording: &'a Recording, purpose: Purpose, window: Range<u64>) -> Result<Peer<'a>> {
        let part = window.start..window.start + (window.end - window.start) / PEER_PARTS;
        let mut models: Vec<Model> =
            self.verilators.iter().map(|verilator| verilator.build(recording, purpose)).try_collect()?;
        let heat = |model: &Model| anyhow::Ok(model.run(recording, HEAT)?.1.wall);
        let heats: Vec<f64> = models.iter().filter(|_| models.len() > 1).map(heat).try_collect()?;
        let model = models.swap_remove(heats.iter().position_min_by(|a, b| a.total_cmp(b)).unwrap_or(0));
        Ok(Peer { model, recording, checksum: recording.checksum(part.end)?, part })
    }

    fn measure(&mut self, workload: &Workload, wanted: impl Fn(&str) -> bool) -> Result<()> {
        let (recordings, fields) = recording::record(workload)?;
        let (top, real_time) = (&recordings[0], recordings[0].clock_hz as f64 / 1e6);
        // The gate level is of the top alone.
        let has_gates = wanted("gate") && recordings.len() == 1;
        if wanted("rtl") || has_gates {
            let peers: Vec<Peer> = recordings
                .iter()
                .map(|recording| self.peer(recording, Purpose::Speed, 0..recording.clocks))
                .try_collect()?;
            let netlist = has_gates.then(|| workload.setup()?.gates(tempfile::tempdir()?.path())).transpose()?;
            let [mut rtl, mut command, mut gates] = [(); 3].map(|()| Race::default());
            for _ in 0..ROUNDS {
                let ours = workload.time(&top.design.flatten(), &fields)?;
                let peer = peers.iter().map(Peer::time).fold_ok(Seconds::default(), Seconds::plus)?;
                rtl.0.push([ours, peer]);
                command.0.extend(workload.time_command(top.clock_hz)?.map(|ours| [ours, peer]));
                if let Some((netlist, _)) = &netlist {
                    gates.0.push([workload.time(netlist, &fields)?, peer]);
                }
            }
            let [ours, peer] = rtl.speeds(CLOCKS);
            self.row(0, format!("{workload} | {ours:.0} | {peer:.1} | {:.1} | {rtl} | {command}", ours / real_time));
            if has_gates {
                let [ours, _] = gates.speeds(CLOCKS);
                self.row(1, format!("{workload} | {ours:.0} | {:.1} | {gates}", ours / real_time));
            }
        }
        for (format, name) in
            [(Format::Vcd, "VCD"), (Format::Fst, "FST")].into_iter().filter(|_| wanted("trace") && workload.traced)
        {
            let peer = self.peer(top, Purpose::Trace(format), TRACED)?;
            let race =
                Race((0..ROUNDS).map(|_| anyhow::Ok([top.time_trace(format, TRACED)?, peer.time()?])).try_collect()?);
            let [ours, peer] = race.speeds(TRACED.end - TRACED.start);
            self.row(2, format!("{workload} | {name} | {ours:.1} | {peer:.2} | {race}"));
        }
        Ok(())
    }

    fn commands(&mut self, workload: &Workload) -> Result<()> {
        let (name, top) = (workload.terminal, &recording::record(workload)?.0[0]);
        let first_picture = |verilator: &Verilator| {
            let start = Instant::now();
            verilator.build(top, Purpose::Haste)?.run(top, 0..top.clock_hz * FIRST_PICTURE_MS / 1000)?;
            anyhow::Ok(start.elapsed().as_secs_f64())
        };
        let peer = self.verilators.iter().map(first_picture).fold_ok(f64::INFINITY, f64::min)?;
        let sim = |time: &str| command::sim(name, &[], None, time);
        let ours = (0..ROUNDS)
            .map(|_| sim(&format!("{FIRST_PICTURE_MS}ms")))
            .map_ok(|cost| cost.seconds.wall)
            .process_results(|walls| median(walls))?;
        let memory = format!("{:.0} | {:.0}", sim("2s")?.megabytes, sim("20s")?.megabytes);
        self.row(3, format!("`{name}` | {ours:.2} | {peer:.1} | {:.0} | {memory}", peer / ours));
        // The demonstration would write on every channel.
        for channels in [1, 4, 128].into_iter().filter(|_| name == "tds") {
            let page = Some(include_str!("../../LICENSE-MIT"));
            let cost = command::sim(name, &[&format!("channels={channels}")], page, "10s")?;
            self.row(4, format!("{channels} | {:.2} | {:.0}", cost.seconds.wall, cost.megabytes));
        }
        Ok(())
    }
}

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let (parts, names): (Vec<&str>, Vec<&str>) =
        words.iter().map(String::as_str).partition(|word| PARTS.contains(word));
    let terminals = WORKLOADS.iter().map(|workload| workload.terminal).dedup().collect_vec();
    for name in &names {
        ensure!(terminals.contains(name), "{name:?} is none of {PARTS:?} or {terminals:?}");
    }
    let wanted = |part: &str| parts.is_empty() || parts.contains(&part);
    let workloads = WORKLOADS.iter().filter(|workload| names.is_empty() || names.contains(&workload.terminal));

    let mut benchmark = Benchmark { verilators: Verilator::all()?, tables: Default::default() };
    for workload in workloads.clone().filter(|it| wanted("rtl") || wanted("gate") || wanted("trace") && it.traced) {
        benchmark.measure(workload, wanted)?;
    }
    for workload in workloads.unique_by(|workload| workload.terminal).filter(|_| wanted("command")) {
        benchmark.commands(workload)?;
    }
    println!("{}\n", benchmark.verilators.iter().map(|verilator| &verilator.version).join(" and "));
    for (head, rows) in HEADS.iter().zip(&benchmark.tables).filter(|(_, rows)| !rows.is_empty()) {
        println!("| {head} |\n|{}\n{}\n", "---|".repeat(head.split('|').count()), rows.join("\n"));
    }
    Ok(())
}
