//! The schematic's sheets as the site has them, and which of them shows a scene best.

use crate::front::Setup;
use crate::schematic;
use anyhow::Result;
use glasstty_sim::netlist::{Flat, Named, NodeId};
use std::collections::{HashMap, HashSet};

#[derive(serde::Serialize)]
pub(super) struct Sheet {
    /// As the page's address has it: the block's path, and a number if it is not the block's first sheet.
    pub name: String,
    /// As other sheets link to it.
    href: String,
    block: String,
    summary: String,
    /// It has a checksum in its name, so that options which leave a sheet as it is share its file.
    pub file: String,
    #[serde(skip)]
    pub svg: String,
}

pub(super) fn draw(setup: &Setup) -> Result<Vec<Sheet>> {
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    let sheet = |schematic::Sheet { block, file_name, svg, summary, .. }| {
        let rest = file_name.trim_end_matches(".svg").trim_start_matches(setup.entry.name);
        let name = rest.strip_prefix('.').map_or(format!("top{rest}"), String::from);
        let file = format!("sheets/{name}.{:08x}.svg", crc.checksum(svg.as_bytes()));
        Sheet { name, href: file_name, block, summary, file, svg }
    };
    Ok(schematic::of_terminal(setup, None, None)?.into_iter().map(sheet).collect())
}

impl Sheet {
    fn attributes(&self, start: &'static str) -> impl Iterator<Item = &str> {
        self.svg.split(start).skip(1).filter_map(|rest| rest.split('"').next())
    }

    /// The paths of the nets on it.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.attributes(" data-path=\"")
    }
}

/// The sheet that has most of a scene's signals. One of the block's own counts for more than a pin or one that only
/// passes through, and the trigger for more than any other.
pub(super) fn best<'a>(
    sheets: &'a [Sheet],
    setup: &Setup,
    flat: &Flat,
    shown: &[&Named],
    trigger: Option<NodeId>,
) -> Option<&'a Sheet> {
    let nodes: HashMap<&str, NodeId> = flat.signals.iter().map(|signal| (&signal.path[..], signal.node)).collect();
    let score = |sheet: &&Sheet| {
        let paths: HashSet<&str> = sheet.paths().chain(sheet.attributes(" data-of=\"")).collect();
        let here: HashSet<NodeId> = paths.iter().filter_map(|path| nodes.get(path).copied()).collect();
        let worth = |signal: &&Named| {
            let home = setup.designator_at(&signal.path).and_then(|it| it.source()).unwrap_or(&signal.path);
            let is_home =
                home.contains('.') && paths.contains(home) && !sheets.iter().any(|other| is_below(other, sheet, home));
            let weight = if Some(signal.node) == trigger { 5 } else { 1 };
            weight * (3 * usize::from(is_home) + usize::from(here.contains(&signal.node)))
        };
        shown.iter().map(worth).sum::<usize>()
    };
    // The top has every pin, and little that explains one.
    sheets.iter().filter(|sheet| !sheet.block.is_empty() && sheet.paths().next().is_some()).rev().max_by_key(score)
}

/// Whether a signal belongs to the block of `part`, which is inside that of `whole`.
fn is_below(part: &Sheet, whole: &Sheet, path: &str) -> bool {
    part.block.len() > whole.block.len() && path.strip_prefix(&part.block).is_some_and(|rest| rest.starts_with('.'))
}
