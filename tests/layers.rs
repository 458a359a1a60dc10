//! Holds the source to the order of folders in `docs/architecture.md`.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|extension| extension == "rs").then(|| path.into())),
    }
}

/// A file without its comments and its own tests, which may use anything.
fn code(path: &Path) -> String {
    let text = if path.ends_with("tests.rs") { String::new() } else { fs::read_to_string(path).unwrap() };
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// Each file under `folder` that has one of `words`.
fn mentions(folder: &str, words: &[String]) -> Vec<String> {
    let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    assert!(!files.is_empty(), "there is no source in {folder}");
    let found = |file: &PathBuf| {
        let code = code(file);
        let word = words.iter().find(|word| code.contains(*word))?;
        Some(format!("{} has {word}", file.display()))
    };
    files.iter().filter_map(found).collect()
}

/// No folder may name one in its own layer or above, nor go round by the crate's root.
fn assert_layers(root: &str, layers: &[&[&str]]) {
    for (depth, layer) in layers.iter().enumerate() {
        for folder in *layer {
            let barred = layers[..=depth].concat().into_iter().filter(|other| other != folder);
            let words: Vec<String> = barred.chain(["Setup", "Terminal"]).map(|name| format!("crate::{name}")).collect();
            assert_eq!(mentions(&format!("{root}/{folder}"), &words), [""; 0]);
        }
    }
}

#[test]
fn every_import_points_down() {
    let (uses, means) = (["live", "schematic", "selftest", "verify"], ["fpga", "waveform", "script"]);
    assert_layers("src", &[&["cli"], &["web"], &uses, &means, &["front"], &["catalogue"], &["os"]]);
    assert_layers("sim/src", &[&["bench"], &["trace"], &["engine"], &["netlist"]]);
    assert_layers(
        "hdl/src",
        &[&["tec440", "dids402", "delta1", "tds", "grid"], &["shell", "board", "usb"], &["parts"]],
    );
}

#[test]
fn only_a_terminal_s_own_commands_open_files_or_print_in_the_catalogue() {
    let words = ["console", "os::input", "output::", "fs::", "File::", "serial2", "print!", "println!", "stderr"];
    let mut found = mentions("src/catalogue", &words.map(String::from));
    found.retain(|mention| !mention.contains("command.rs has"));
    assert_eq!(found, [""; 0]);
}

#[test]
fn only_the_back_end_knows_of_cranelift() {
    assert_eq!(mentions("sim/src/engine/plan", &["cranelift".into(), "backend".into()]), [""; 0]);
    assert_eq!(mentions("sim/src/engine/backend", &["cranelift".into()]).len(), 1);
}
