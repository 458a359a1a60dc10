//! Holds the source to the order of folders in `docs/architecture.md`, and to having no modules that import each other.

use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};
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
    let is_tests = path.ends_with("tests.rs") || path.parent().is_some_and(|folder| folder.ends_with("tests"));
    let text = if is_tests { String::new() } else { fs::read_to_string(path).unwrap() };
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
    let (uses, means) =
        (["decode", "diagnosis", "export", "live", "schematic", "selftest", "verify"], ["fpga", "waveform", "script"]);
    assert_layers("src", &[&["cli"], &["web"], &uses, &means, &["front"], &["catalogue"], &["os"]]);
    assert_layers("sim/src", &[&["bench"], &["trace"], &["engine"], &["netlist"]]);
    assert_layers(
        "hdl/src",
        &[&["tec440", "dids402", "delta1", "tds", "grid"], &["shell", "board", "embed", "usb"], &["parts"]],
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
    assert_eq!(mentions("sim/src/engine/backend", &["cranelift_".into()]).len(), 1);
}

/// A module's path, from its crate's root.
type Module = Vec<String>;

/// Each path that `text` starts with, taking a list in braces apart. What is left of `text` follows them.
fn paths_at(text: &mut &str) -> Vec<Module> {
    *text = text.trim_start();
    if text.starts_with('{') {
        let mut paths = Vec::new();
        while let Some(rest) = text.trim_start().strip_prefix(['{', ',']) {
            *text = rest;
            paths.extend(paths_at(text));
            // This passes over any `*` or `as NAME`.
            *text = text.trim_start_matches(|next| !matches!(next, ',' | '}'));
        }
        *text = text.strip_prefix('}').unwrap_or(text);
        return paths;
    }
    let (word, rest) = text.split_at(text.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(0));
    *text = rest.strip_prefix("::").unwrap_or(rest);
    let tails = if rest.starts_with("::") { paths_at(text) } else { vec![Vec::new()] };
    tails.into_iter().map(|tail| [vec![word.into()], tail].concat()).collect()
}

/// The paths in a module's `use` lines, and any others that start with `crate` or `super`, all from the root.
fn named(module: &Module, code: &str) -> Vec<Module> {
    let imports = code.match_indices("use ").map(|(at, word)| at + word.len());
    let inline = ["crate::", "super::"].into_iter().flat_map(|word| code.match_indices(word)).map(|(at, _)| at);
    let starts = imports.chain(inline.filter(|&at| !code[..at].ends_with(':')));
    let step = |mut path: Module, word: String| {
        match &word[..] {
            "crate" => path.clear(),
            "super" => _ = path.pop(),
            "self" => {}
            _ => path.push(word),
        }
        path
    };
    starts.flat_map(|at| paths_at(&mut &code[at..])).map(|path| path.into_iter().fold(module.clone(), step)).collect()
}

/// The module that an item is written in, however many others pass it on.
fn home(names: &BTreeMap<Module, Vec<Module>>, path: &[String]) -> Module {
    let depth = (0..=path.len()).rfind(|&depth| names.contains_key(&path[..depth])).unwrap_or(0);
    let (module, item) = (&path[..depth], path.get(depth));
    let is_from_below = |other: &&Module| other.starts_with(module) && other.len() > depth + 1;
    let is_ours = |other: &&Module| names.contains_key(&other[..=depth]);
    let source = names[module].iter().filter(is_from_below).filter(is_ours).find(|other| other.last() == item);
    source.map_or(module.into(), |source| home(names, source))
}

/// Each import of a module by its sibling that has a way back, directly or through other siblings.
fn cycles(modules: impl Iterator<Item = (Module, String)>) -> Vec<String> {
    let names: BTreeMap<_, _> = modules.map(|(module, code)| (module.clone(), named(&module, &code))).collect();
    let mut imports = BTreeSet::new();
    for (from, paths) in &names {
        for to in paths.iter().map(|path| home(&names, path)) {
            let fork = from.iter().zip(&to).position(|(ours, theirs)| ours != theirs);
            imports.extend(fork.map(|depth| (from[..=depth].join("::"), to[..=depth].join("::"))));
        }
    }
    let reaches = |start: &String, end: &String| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(module) = pending.pop() {
            pending.extend(imports.iter().filter(|(from, to)| from == module && seen.insert(to)).map(|(_, to)| to));
        }
        seen.contains(end)
    };
    imports.iter().filter(|(from, to)| reaches(to, from)).map(|(from, to)| format!("{from} uses {to}")).collect()
}

#[test]
fn no_sibling_modules_import_each_other() {
    let in_crate = |root: &str| {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(root);
        let module = |file: &PathBuf| {
            let path = file.strip_prefix(&root).unwrap().with_extension("");
            let words = path.iter().map(|word| word.to_str().unwrap().to_owned());
            (words.filter(|word| word != "mod" && word != "lib").collect(), code(file))
        };
        cycles(sources(&root).iter().map(module))
    };
    let found = ["src", "sim/src", "hdl/src", "hdl/block/src", "hdl/macros/src"].map(in_crate).concat();
    assert!(found.is_empty(), "these imports go round in a circle:\n{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_however_its_imports_are_written() {
    let with = |last: &str| {
        let files = [
            ("", "pub use c::{inner::Thing, Other};"),
            ("a", "use super::{b::{self, B}, d::*};"),
            ("b", "fn f() -> crate::Thing {}"),
            ("c", "use std::fs;"),
            ("c inner", last),
            ("d", ""),
        ];
        cycles(files.into_iter().map(|(path, code)| (path.split_whitespace().map_into().collect(), code.into())))
    };
    assert_eq!(with("use super::super::d::D;"), [""; 0]);
    for last in ["use super::super::a::A;", "use crate::{d as e, a};", "const X: u8 = crate::a::X;"] {
        assert_eq!(with(last), ["a uses b", "b uses c", "c uses a"], "{last}");
    }
}

#[test]
fn shared_code_names_no_terminal() {
    let terminals = ["tec440", "dids402", "delta1", "tds", "grid"];
    // `grid` is also an everyday word, so only these forms of each name count.
    let forms = |name| [format!("\"{name}\""), format!("{name}::"), format!(" {name} has"), format!(" {name} with")];
    let words = terminals.map(forms).concat();
    let mut found = ["src", "sim/src"].map(|folder| mentions(folder, &words)).concat();
    let own = terminals.iter().chain(&["register.rs"]).map(|name| format!("/src/catalogue/{name}")).collect_vec();
    found.retain(|mention| !own.iter().any(|path| mention.contains(path)));
    assert_eq!(found, [""; 0]);
}
