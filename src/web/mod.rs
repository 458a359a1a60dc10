//! The static site: the page from `web/`, and for each scene a WebAssembly module, its pin changes and its sheets.

mod examples;
mod keys;
mod scene;
mod sheets;

use crate::catalogue::{self, Entry};
use crate::error::unknown;
use crate::front::Setup;
use crate::os::console;
use crate::os::ledger::{self, Ledger};
use anyhow::{Context, Result};
use examples::Example;
use itertools::Itertools;
use serde_json::{Value, json};
use std::fs;
use std::path::Path;
use std::sync::Mutex;

macro_rules! embedded {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../web/src/", $name)))),*] };
}

/// The page. Its index comes last, so that a new site has none until it is whole.
const PAGE: [(&str, &str); 15] = embedded![
    "engine.js",
    "monitor.js",
    "keyboard.js",
    "machine.js",
    "worker.js",
    "dom.js",
    "tube.js",
    "typing.js",
    "sheets.js",
    "vcd.js",
    "waveform.js",
    "panel.js",
    "main.js",
    "style.css",
    "index.html"
];
/// What tells our index from somebody else's.
const MARK: &str = r#"<meta name="generator" content="glasstty">"#;

/// Writes the site. `only` has terminals, or scenes as `TERMINAL/SCENE`; if it is empty, all are written.
pub(crate) fn export(folder: &Path, only: &[String]) -> Result<()> {
    let terminals = chosen(only)?;
    let is_site = ledger::holds(&folder.join("index.html"), MARK);
    let is_ours = |_: &Path| is_site;
    let ledger = &Ledger(&is_ours);
    ledger.claim(PAGE.iter().map(|&(name, _)| name).chain(["site.json"]).map(|name| folder.join(name)))?;
    fs::create_dir_all(folder).with_context(|| format!("cannot write in {}", folder.display()))?;
    // Scenes with the same options have the same sheets, which take long to draw.
    let mut groups = Vec::new();
    for (entry, examples) in &terminals {
        for (options, examples) in examples.iter().into_group_map_by(|example| &example.options) {
            groups.push((Setup::new(entry.name, options)?, examples));
        }
    }
    let waiting = Mutex::new(groups);
    let next = || waiting.lock().expect("no worker panics").pop();
    let work = || {
        let done =
            std::iter::from_fn(next).try_for_each(|(setup, examples)| write_scenes(ledger, folder, &setup, &examples));
        done.inspect_err(|_| waiting.lock().expect("no worker panics").clear())
    };
    std::thread::scope(|scope| {
        let count = std::thread::available_parallelism().map_or(1, usize::from);
        let workers = (0..count).map(|_| scope.spawn(work)).collect_vec();
        workers.into_iter().try_for_each(|worker| worker.join().expect("no worker panics"))
    })?;

    let terminals = terminals.iter().map(|(entry, examples)| listing(entry, examples)).collect_vec();
    let site = json!({ "terminals": terminals, "keyboard": keys::keyboard() });
    ledger.write(&folder.join("site.json"), site.to_string().as_bytes())?;
    PAGE.iter().try_for_each(|(name, text)| ledger.write(&folder.join(name), text.as_bytes()))
}

/// Each terminal that is wanted, with its demonstration and then those of its examples that are.
fn chosen(only: &[String]) -> Result<Vec<(&'static Entry, Vec<Example>)>> {
    let mut wanted = Vec::new();
    for name in only {
        let (terminal, scene) = name.split_once('/').map_or((&name[..], None), |(first, last)| (first, Some(last)));
        let entry = catalogue::find(terminal)?;
        let scenes = examples::of(entry)?.iter().map(|example| example.name).collect_vec();
        if let Some(scene) = scene.filter(|scene| !scenes.contains(scene)) {
            return Err(unknown(entry.name, "scene", scene, scenes));
        }
        wanted.push((entry.name, scene));
    }
    let mut terminals = Vec::new();
    for &entry in catalogue::entries() {
        let has = |scene| only.is_empty() || wanted.contains(&(entry.name, scene));
        if only.is_empty() || wanted.iter().any(|&(terminal, _)| terminal == entry.name) {
            let mut examples = examples::of(entry)?;
            examples.retain(|example| example.script.is_none() || has(None) || has(Some(example.name)));
            terminals.push((entry, examples));
        }
    }
    Ok(terminals)
}

fn write_scenes(ledger: &Ledger, folder: &Path, setup: &Setup, examples: &[&Example]) -> Result<()> {
    let (terminal, sheets) = (setup.entry.name, sheets::draw(setup)?);
    let write = |name: &str, bytes: &[u8]| ledger.write(&folder.join(terminal).join(name), bytes);
    sheets.iter().try_for_each(|sheet| write(&sheet.file, sheet.svg.as_bytes()))?;
    for example in examples {
        let name = format!("{terminal}/{}", example.name);
        for (extension, bytes) in scene::record(setup, example, &sheets).context(name.clone())? {
            write(&format!("{}.{extension}", example.name), &bytes)?;
        }
        console::note(&format!("recorded {name}"));
    }
    Ok(())
}

fn listing(entry: &Entry, examples: &[Example]) -> Value {
    let scenes = examples.iter().map(|example| json!({ "name": example.name, "about": example.about() }));
    json!({
        "name": entry.name,
        "label": entry.site.label,
        "title": entry.title,
        "hint": entry.site.hint,
        "scenes": scenes.collect_vec(),
    })
}
