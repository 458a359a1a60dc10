//! Holds `docs/dids402-designators.md` to the logic: each flip-flop moves on the clock that its row gives and on no
//! other, and each gate is enabled only with its inputs.

use crate::text;
use glasstty::{Bench, Setup};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// Between them, these bring about every cause in the tables. The last is longer than the rest together.
const EXERCISES: [(&[&str], &str); 4] = [
    (&["cursor=nonblinking"], include_str!("exercises/functions.script")),
    (&["one-step=on", "end=line", "eot=on", "reset-after-transmit=on"], include_str!("exercises/enquiry.script")),
    (&["mode=polling", "one-step=on", "advance-after-receive=on"], include_str!("exercises/polling.script")),
    (&[], include_str!("exercises/long.script")),
];
const FRAME: u64 = 5 * crate::rig::FRAME;
/// A signal with more edges than this in two idle frames is too busy to log. It is checked whenever a gate is.
const BUSY: usize = 200;
/// How many of its edges a flip-flop is checked at in each exercise, and a gate.
const MOST_EDGES: [usize; 2] = [1500, 24];

/// A row of the page.
struct Row {
    board: &'static str,
    /// The pin that is high while the signal is true, and the one that is low.
    pins: [&'static str; 2],
    /// A term that is true with the signal.
    term: String,
    /// For a flip-flop, what sets it and what resets it; for a gate, what it needs. Each is a choice of products.
    causes: Vec<Vec<&'static str>>,
}

fn rows() -> Vec<Row> {
    let quoted = |cell: &'static str| cell.split('`').skip(1).step_by(2).collect_vec();
    let (mut rows, mut board) = (Vec::new(), None);
    for line in include_str!("../../docs/dids402-designators.md").lines() {
        board = line.strip_prefix("## ").and_then(|title| title.split(' ').next_back()).or(board);
        let cells = line.split('|').map(str::trim).collect_vec();
        let (Some(board), [_, high, low, _, signal, causes @ .., _, _]) = (board, &cells[..]) else { continue };
        let pins = [high, low].map(|pin| pin.trim_matches(['(', ')']));
        let term = match (pins, quoted(signal).first()) {
            (_, None) => continue,
            (["", ""], Some(signal)) => signal.to_string(),
            (["", low], _) => format!("!{low}"),
            ([high, _], _) => high.into(),
        };
        rows.push(Row { board, pins, term, causes: causes.iter().map(|cell| quoted(cell)).collect() });
    }
    rows
}

/// An exercise being played again, on a bench on which every signal can be read.
struct Replay {
    bench: Bench,
    paths: HashSet<String>,
}

impl Replay {
    /// The path of a term's signal, and the value that makes the term true.
    fn find(&self, board: &str, term: &str) -> (String, u64) {
        let name = term.trim_start_matches('!');
        let spelt = match name.rsplit_once('.') {
            Some((chip, pin)) if name.starts_with('A') => format!("{chip}_{pin}"),
            _ => name.into(),
        };
        let paths = [format!("core.{board}.{spelt}"), format!("core.{spelt}")].map(|path| path.to_lowercase());
        (paths.into_iter().find(|path| self.paths.contains(path)).expect(term), u64::from(name == term))
    }

    fn holds(&mut self, row: &Row, product: &str) -> bool {
        product.split(" & ").all(|term| {
            let (path, value) = self.find(row.board, term);
            self.bench.get(&path).unwrap() == value
        })
    }

    /// The clocks on which each row's signal takes a new value.
    fn edges(mut self, rows: &[&Row], from: u64, to: u64) -> Vec<Vec<u64>> {
        let paths = rows.iter().map(|row| self.find(row.board, &row.term).0).collect_vec();
        self.bench.run_to(from).unwrap();
        paths.iter().for_each(|path| self.bench.log(path).unwrap());
        self.bench.run_to(to).unwrap();
        paths
            .iter()
            .map(|path| self.bench.take_log(path).unwrap()[1..].iter().map(|edge| edge.clock).collect())
            .collect()
    }
}

/// Plays a script, and gives its last clock and a way to play it again.
fn record(options: &[&str], script: &str) -> (u64, impl Fn() -> Replay + use<>) {
    let mut terminal = Setup::new("dids402", options).unwrap().power_up().unwrap();
    terminal.bench().record_stimulus();
    terminal.script(script).unwrap();
    let bench = terminal.bench();
    let (stimulus, flat, clock_hz) = (bench.take_stimulus(), bench.netlist().clone(), bench.clock_hz());
    let replay = move || {
        let mut bench = Bench::new(&flat, clock_hz);
        for (input, edge) in &stimulus {
            bench.set_at(edge.clock, &flat.inputs[*input].name, edge.value).unwrap();
        }
        Replay { bench, paths: flat.signals.iter().map(|signal| signal.path.clone()).collect() }
    };
    (bench.now(), replay)
}

/// What has been seen and what was wrong, each in words.
#[derive(Default)]
struct Findings {
    seen: HashSet<String>,
    faults: BTreeSet<String>,
}

fn claim(row: &Row, column: usize, product: &str) -> String {
    let verb = if row.causes.len() == 1 { "is" } else { ["is set by", "is reset by"][column] };
    format!("{} {} {verb} {product}", row.board, row.term)
}

impl Findings {
    /// Checks some rows over the next clock.
    fn step(&mut self, replay: &mut Replay, rows: &[&Row]) {
        let mut moves = Vec::new();
        for &row in rows {
            let level = replay.holds(row, &row.term);
            if let [needs] = &row.causes[..] {
                self.seen.insert(claim(row, 0, if level { "enabled" } else { "disabled" }));
                if level && !needs.iter().all(|product| replay.holds(row, product)) {
                    self.faults.insert(claim(row, 0, "enabled without its inputs"));
                }
            } else {
                let causes = row.causes[usize::from(level)].iter().filter(|product| replay.holds(row, product));
                moves.push((row, level, causes.collect_vec()));
            }
        }
        let master_reset = replay.bench.get("core.a11.master_reset").unwrap() == 1;
        replay.bench.run(1).unwrap();
        for (row, level, causes) in moves {
            if replay.holds(row, &row.term) != level {
                self.seen.extend(causes.iter().map(|product| claim(row, level.into(), product)));
                if causes.is_empty() && !master_reset {
                    self.faults.insert(claim(row, level.into(), "something else"));
                }
            }
        }
    }
}

fn watch(rows: &[Row], exercises: &[(&[&str], &str)]) -> Findings {
    let mut findings = Findings::default();
    let (mut quiet, mut busy) = (Vec::new(), Vec::new());
    for (options, script) in exercises {
        let (end, replay) = record(options, &format!("wait 50ms\n{script}"));
        if quiet.is_empty() {
            let idle = replay().edges(&rows.iter().collect_vec(), FRAME, 3 * FRAME);
            for (row, edges) in rows.iter().zip(idle) {
                if edges.len() > BUSY { &mut busy } else { &mut quiet }.push(row);
            }
        }
        let mut visits: BTreeMap<u64, Vec<&Row>> = (0..500).map(|clock| (2 * FRAME + clock, busy.clone())).collect();
        for (&row, edges) in quiet.iter().zip(replay().edges(&quiet, 0, end)) {
            let is_gate = row.causes.len() == 1;
            // An odd stride takes rises and falls in turn.
            for &edge in edges.iter().step_by((edges.len() / MOST_EDGES[usize::from(is_gate)]) | 1) {
                visits.entry(edge - 1).or_default().push(row);
                if is_gate {
                    visits.entry(edge).or_insert_with(|| busy.clone()).push(row);
                }
            }
        }
        let mut replay = replay();
        for (clock, rows) in visits {
            replay.bench.run_to(clock).unwrap();
            findings.step(&mut replay, &rows);
        }
    }
    findings
}

#[test]
fn every_flip_flop_moves_on_its_edge_and_every_gate_needs_its_inputs() {
    // Two rows that are a phase out show that the check can fail.
    let wrong = |term: &str, causes| Row { board: "A13", pins: ["", ""], term: term.into(), causes };
    let mut rows = rows();
    rows.push(wrong("!A25.8", vec![vec!["ph4_cts"], vec!["function_complete"]]));
    rows.push(wrong("entry.clear_a57_6", vec![vec!["ph4_cts"]]));
    let faults = watch(&rows, &EXERCISES[..3]).faults.into_iter().collect_vec();
    assert_eq!(faults, ["A13 !A25.8 is set by something else", "A13 entry.clear_a57_6 is enabled without its inputs"]);
}

#[test]
#[ignore = "slow: a line insert and a line delete take 88 frames each"]
fn every_cause_in_the_tables_comes_about() {
    let rows = rows();
    let mut findings = watch(&rows, &EXERCISES);
    for row in &rows {
        let expected = match &row.causes[..] {
            [_] => vec![claim(row, 0, "enabled"), claim(row, 0, "disabled")],
            causes => (0..2).flat_map(|column| causes[column].iter().map(move |it| claim(row, column, it))).collect(),
        };
        let unseen = expected.into_iter().filter(|claim| !findings.seen.contains(claim));
        findings.faults.extend(unseen.map(|claim| format!("never seen: {claim}")));
    }
    assert!(findings.faults.is_empty(), "{:#?}", findings.faults);
}

#[test]
fn a_nand_gate_is_low_when_enabled_and_an_and_gate_high() {
    let rows = rows();
    for (side, gates) in [text::AND_GATES, text::NAND_GATES].into_iter().enumerate() {
        for (board, pin) in text::each(gates) {
            assert!(rows.iter().any(|row| row.board == board && row.pins[side] == pin), "{board}.{pin}");
        }
    }
}
