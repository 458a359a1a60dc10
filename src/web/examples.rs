//! The scenes that the site has for a terminal.

use crate::catalogue::{DEMONSTRATION, Entry};
use crate::script;
use anyhow::Result;
use itertools::Itertools;

/// What a scene is recorded from.
pub(super) struct Example {
    pub name: &'static str,
    pub options: Vec<&'static str>,
    /// The demonstration has none.
    pub script: Option<&'static str>,
}

impl Example {
    /// The comment at the head of its script.
    pub fn about(&self) -> String {
        let Some(script) = self.script else { return "A host sends the demonstration page, from power-up.".into() };
        let comments = script.lines().map_while(|line| line.strip_prefix('#')).map(str::trim);
        comments.filter(|line| !line.is_empty() && !line.starts_with("--set")).join(" ")
    }
}

/// The demonstration, and then the scripts.
pub(super) fn of(entry: &Entry) -> Result<Vec<Example>> {
    let mut examples = vec![Example { name: DEMONSTRATION, options: entry.site.options.into(), script: None }];
    for &(name, text) in entry.site.scenes {
        examples.push(Example { name, options: script::options(text)?, script: Some(text) });
    }
    Ok(examples)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_script_is_a_scene_with_something_to_say() {
        for entry in crate::catalogue::entries() {
            let folder = format!("{}/examples/{}", env!("CARGO_MANIFEST_DIR"), entry.name);
            let files = std::fs::read_dir(folder).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
            let scripts = files.filter_map(|file| file.strip_suffix(".script").map(String::from)).sorted();
            let scenes = of(entry).unwrap();
            let names = scenes[1..].iter().map(|scene| scene.name).sorted();
            assert_eq!(names.collect_vec(), scripts.collect_vec(), "list them in the entry's scenes");
            assert!(scenes.iter().all(|scene| !scene.about().is_empty()));
        }
    }
}
