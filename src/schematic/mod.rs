//! Schematics, drawn from the netlist.
//!
//! Each block's logic becomes symbols (`gates`, `registers`), which are joined (`plan`), placed (`layout`),
//! shared out among sheets (`pages`) and written (`svg`).

mod gates;
#[cfg(feature = "cli")]
mod index;
mod layout;
mod nets;
mod overview;
mod pages;
mod plan;
mod registers;
mod svg;
mod symbol;
#[cfg(feature = "cli")]
mod terminal;
mod title;

#[cfg(feature = "cli")]
pub(crate) use {
    index::index,
    terminal::{Moment, of_design, of_terminal},
};

use anyhow::Result;
use glasstty_block::BlockInfo;
use glasstty_sim::netlist::Design;
use glasstty_sim::netlist::circuit::Circuit;
use itertools::Itertools;
use layout::Layout;
use nets::Nets;
use std::collections::HashMap;
use svg::Drawing;
use title::TitleBlock;

/// One sheet of a schematic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sheet {
    /// The block's path, as in a trace. The top's is empty.
    pub block: String,
    /// The name by which other sheets link to this one.
    pub file_name: String,
    pub svg: String,
    #[cfg(feature = "cli")]
    pub(crate) summary: String,
}

/// Draws every block of a design, each before its parts. A block that is too large for a screen has several sheets.
///
/// ```
/// let design = glasstty::elaborate("divider", &glasstty::parts::Divider::<4>::default())?;
/// let sheets = glasstty::schematic(&design)?;
/// assert_eq!(sheets[0].file_name, "divider.svg");
/// # Ok::<(), glasstty::Error>(())
/// ```
pub fn schematic(design: &Design) -> Result<Vec<Sheet>> {
    let title = TitleBlock { machine: design.name().into(), ..TitleBlock::default() };
    Set { top: design.name(), title, values: &HashMap::new() }.draw(design.circuits(), "")
}

/// What all the sheets of a design share.
struct Set<'a> {
    top: &'a str,
    /// That of the top.
    title: TitleBlock,
    values: &'a HashMap<String, u64>,
}

impl Set<'_> {
    fn draw(&self, circuits: Vec<Circuit>, within: &str) -> Result<Vec<Sheet>> {
        // A block that is little but a memory shows the memory's size on its box.
        let memory =
            |circuit: &Circuit| Some((circuit.path.clone(), circuit.parts.iter().exactly_one().ok()?.memory.clone()?));
        let memories: HashMap<String, String> = circuits.iter().filter_map(memory).collect();
        let is_wanted =
            |circuit: &Circuit| within.is_empty() || format!("{}.", circuit.path).starts_with(&format!("{within}."));
        let types: HashMap<String, Option<BlockInfo>> =
            circuits.iter().map(|circuit| (circuit.path.clone(), circuit.block.clone())).collect();
        let sheets = |circuit: Circuit| {
            let path = &circuit.path;
            let holders = path.match_indices('.').map(|(end, _)| &path[..end]);
            let lineage = [""].into_iter().chain(holders).chain([&path[..]]).dedup();
            let blocks = lineage.map(|path| types.get(path).cloned().flatten()).collect();
            let title = TitleBlock { path: path.clone(), blocks, ..self.title.clone() };
            self.block(Nets::new(circuit), &title, &|path| memories.get(path).cloned())
        };
        circuits.into_iter().filter(is_wanted).map(sheets).flatten_ok().collect()
    }

    fn block(&self, mut nets: Nets, title: &TitleBlock, note: &dyn Fn(&str) -> Option<String>) -> Result<Vec<Sheet>> {
        let symbols = nets.named_symbols(note);
        let logic = nets.paginate(&symbols)?;
        let overview = if logic.len() > 1 { nets.overview(&symbols)? } else { None };
        let layouts = overview.iter().map(|layout| (layout, true)).chain(logic.iter().map(|layout| (layout, false)));
        let count = layouts.clone().count();
        let sheet = |(number, (layout, is_overview)): (usize, (&Layout, bool))| {
            let values = &|path: &str| self.values.get(path).copied();
            Sheet {
                block: title.path.clone(),
                file_name: title::file_name(self.top, &title.path, number),
                svg: Drawing { nets: &nets, layout, is_overview, values, top: self.top }.svg(&TitleBlock {
                    sheet: (number, count),
                    is_overview,
                    ..title.clone()
                }),
                #[cfg(feature = "cli")]
                summary: title.summary().unwrap_or_default(),
            }
        };
        Ok((1..).zip(layouts).map(sheet).collect())
    }
}
