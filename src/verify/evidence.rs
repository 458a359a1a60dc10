//! Keeps the benches and logs of a run apart from the user's own files in the same folder.

use super::{Job, Report};
use crate::os::ledger::{self, Ledger, files_in, holds};
use anyhow::Result;
use std::fs::File;
use std::path::{Path, PathBuf};

/// How the name of a file that some level writes ends, and what it has in it.
const MARKS: [(&str, &str); 5] = [
    ("gates.ys", "write_json gates.json"),
    ("bench.v", "stimulus.txt"),
    ("replay.js", "engine.js"),
    ("size.txt", "flip-flops"),
    (".vcd", "$scope module rtl $end"),
];

impl Job {
    /// As [`Job::run`], unless a level's folder has a file that is not ours. The tools there choose their own names.
    pub fn run_sparing(&self, folder: &Path) -> Result<Report> {
        let places = self.levels.iter().map(|level| folder.join(level.name()));
        let size = self.levels.iter().any(|level| level.needs_board()).then(|| folder.join("build/size.txt"));
        let places: Vec<PathBuf> = places.flat_map(|place| [place.with_extension("vcd"), place]).chain(size).collect();
        let is_marked = |file: &PathBuf| {
            MARKS.iter().any(|(name, mark)| file.to_string_lossy().ends_with(name) && holds(file, mark))
        };
        let marked: Vec<&PathBuf> = places.iter().filter(|place| files_in(place).iter().any(is_marked)).collect();
        let files = || places.iter().flat_map(|place| files_in(place));
        Ledger(&|file| marked.iter().any(|place| file.starts_with(place))).claim(files())?;
        let report = self.run(folder);
        files().try_for_each(|file| ledger::note(&file, File::open(&file)?)).and(report)
    }
}
