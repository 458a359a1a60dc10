//! The sheets of a terminal, as the commands ask for them.

use super::title::TitleBlock;
use super::{Set, Sheet};
use crate::error::unknown;
use crate::front::Setup;
use anyhow::Result;
use glasstty_sim::netlist::Design;
use glasstty_sim::netlist::circuit::Circuit;
use itertools::Itertools;
use std::collections::HashMap;

/// The value of each signal by its path, and when it had it.
pub(crate) struct Moment {
    pub time: String,
    pub values: HashMap<String, u64>,
}

/// Draws a terminal's portable top, or one block of it and that block's parts.
pub(crate) fn of_terminal(setup: &Setup, block: Option<&str>, moment: Option<&Moment>) -> Result<Vec<Sheet>> {
    of_design(setup, &setup.top()?, block, moment)
}

/// The same of any design that is or holds that top, such as a board's.
pub(crate) fn of_design(
    setup: &Setup,
    design: &Design,
    block: Option<&str>,
    moment: Option<&Moment>,
) -> Result<Vec<Sheet>> {
    let circuits = design.circuits();
    let within = block.map(|block| find(setup.entry.name, &circuits, block)).transpose()?.unwrap_or_default();
    let title = TitleBlock {
        machine: setup.entry.title.into(),
        has_manual: true,
        moment: moment.map(|moment| moment.time.clone()),
        ..TitleBlock::default()
    };
    let none = HashMap::new();
    Set { top: setup.entry.name, title, values: moment.map_or(&none, |moment| &moment.values) }.draw(circuits, &within)
}

/// The path of the one block that has this path, or whose path ends so.
fn find(terminal: &str, circuits: &[Circuit], block: &str) -> Result<String> {
    let (block, paths) = (block.trim().to_lowercase(), circuits.iter().skip(1).map(|circuit| &circuit.path[..]));
    let ending: Vec<&str> = paths.clone().filter(|path| path.ends_with(&format!(".{block}"))).collect();
    match ending[..] {
        _ if paths.clone().contains(&&block[..]) => Ok(block),
        [only] => Ok(only.into()),
        [] => Err(unknown(terminal, "block", &block, paths.filter_map(|path| path.rsplit('.').next()).unique())),
        _ => {
            Err(crate::error::wrong_call!("{terminal} has several blocks {block:?}; give one of {}", ending.join(", ")))
        }
    }
}
