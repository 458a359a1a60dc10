//! Holds a terminal to a model over seeded sequences, and shrinks a failure to a bench script.
//!
//! `SEEDS=17` or `SEEDS=0..5000` in the environment plays those in place of a test's own.

// Each test crate uses the part of this that it needs.
#![allow(dead_code)]

use fastrand::Rng;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Shrinking stops after this many plays.
const MOST_PLAYS: usize = 400;

/// Options, each `KEY=VALUE`, and what is done to a terminal that has them.
#[derive(Clone)]
pub struct Sequence<Step> {
    pub options: Vec<String>,
    /// Any of these may be left out, and the rest must still make sense to the model.
    pub steps: Vec<Step>,
}

/// The lines of a bench script.
pub type Script = Vec<String>;

/// Makes a module of two tests, `quick` for `cargo test` and `long` for the slow tests. Each calls `run` with a range of
/// seeds of its own.
macro_rules! quick_and_long {
    ($name:ident, $quick:expr, $long:expr, $run:expr) => {
        mod $name {
            use super::*;

            #[test]
            fn quick() {
                $run(0..$quick);
            }

            #[test]
            #[ignore = "slow: many seeded sequences"]
            fn long() {
                $run($quick..$quick + $long);
            }
        }
    };
}
pub(crate) use quick_and_long;

/// Plays a sequence for each seed, and panics with the shortest form that it can find of the first to fail.
///
/// `play` starts the terminal and the model afresh, and fails or panics where they differ. Before it does anything to
/// the terminal, or checks anything, it adds the statement for that to the script.
pub fn hold<Step: Clone>(
    seeds: Range<u64>,
    mut draw: impl FnMut(&mut Rng) -> Sequence<Step>,
    mut play: impl FnMut(&Sequence<Step>, &mut Script) -> anyhow::Result<()>,
) {
    let mut failure = |sequence: &Sequence<Step>| {
        let mut script = Script::new();
        let fault = match catch_unwind(AssertUnwindSafe(|| play(sequence, &mut script))) {
            Ok(outcome) => format!("{:#}", outcome.err()?),
            Err(panic) => panic.downcast_ref::<String>().cloned().unwrap_or("a panic".into()),
        };
        let options: String = sequence.options.iter().map(|option| format!(" --set {option}")).collect();
        Some(format!("{fault}\n\n#{options}\n{}\n", script.join("\n")))
    };
    for seed in chosen_seeds().unwrap_or(seeds) {
        let sequence = draw(&mut Rng::with_seed(seed));
        if let Some(report) = failure(&sequence) {
            panic!("SEEDS={seed}: {}", shrink(sequence, report, failure));
        }
    }
}

fn chosen_seeds() -> Option<Range<u64>> {
    let text = std::env::var("SEEDS").ok()?;
    let number = |text: &str| text.parse::<u64>().expect("SEEDS takes a number, or a range such as 0..5000");
    Some(match text.split_once("..") {
        Some((first, end)) => number(first)..number(end),
        None => number(&text)..number(&text) + 1,
    })
}

/// Leaves out runs of steps, and then single ones, for as long as the rest still fails. Gives the last failure's report.
fn shrink<Step: Clone>(
    mut sequence: Sequence<Step>,
    mut report: String,
    mut failure: impl FnMut(&Sequence<Step>) -> Option<String>,
) -> String {
    let (mut run, mut plays) = (sequence.steps.len().div_ceil(2), 0);
    loop {
        let before = sequence.steps.len();
        let mut end = before;
        while end > 0 && plays < MOST_PLAYS {
            let (start, mut shorter) = (end.saturating_sub(run), sequence.clone());
            shorter.steps.drain(start..end);
            if let Some(found) = failure(&shorter) {
                (sequence, report) = (shorter, found);
            }
            (end, plays) = (start, plays + 1);
        }
        if run <= 1 && sequence.steps.len() == before {
            return report;
        }
        run = run.div_ceil(2);
    }
}

/// Bytes as a script's data: `02 "HELLO" 03`.
pub fn data(bytes: &[u8]) -> String {
    let plain = |byte: &u8| matches!(byte, b' '..=b'~') && !b"\"\\".contains(byte);
    let piece = |run: &[u8]| match run[0] {
        first if plain(&first) => format!("\"{}\"", String::from_utf8_lossy(run)),
        other => format!("{other:02X}"),
    };
    bytes.chunk_by(|left, right| plain(left) && plain(right)).map(piece).collect::<Vec<_>>().join(" ")
}
