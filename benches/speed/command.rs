//! Whole runs of the `glasstty` command.

use crate::timing::Seconds;
use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use std::process::Command;
use std::time::Instant;

const GLASSTTY: &str = env!("CARGO_BIN_EXE_glasstty");

pub struct Cost {
    /// From start to exit.
    pub seconds: Seconds,
    /// The peak resident set.
    pub megabytes: f64,
}

/// One run of `sim` that lasts `time` and ends with a picture. `text` is sent to it from a file.
pub fn sim(terminal: &str, options: &[&str], text: Option<&str>, time: &str) -> Result<Cost> {
    let folder = tempfile::tempdir()?;
    // GNU time, because a child of this process would count our own memory as its starting peak.
    let mut command = Command::new("time");
    command.args(["-f", "%U %S %M", "-o", "cost", GLASSTTY, "sim", terminal, "--time", time, "--png", "screen.png"]);
    command.args(options.iter().flat_map(|option| ["--set", option])).current_dir(&folder);
    if let Some(text) = text {
        std::fs::write(folder.path().join("text"), text)?;
        command.args(["--text", "text"]);
    }
    let (start, output) = (Instant::now(), command.output()?);
    let wall = start.elapsed().as_secs_f64();
    ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    let cost = std::fs::read_to_string(folder.path().join("cost"))?;
    let numbers = cost.split_whitespace().map_while(|word| word.parse::<f64>().ok()).collect_tuple();
    let (user, system, kilobytes) = numbers.with_context(|| format!("time wrote {cost:?}"))?;
    Ok(Cost { seconds: Seconds { wall, cpu: user + system }, megabytes: kilobytes * 1024.0 / 1e6 })
}
