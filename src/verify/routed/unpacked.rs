//! Gives a routed Gowin design the truth tables, flip-flops and wiring that `gowin_unpack` finds in its bitstream.
//!
//! The unpacker does not show the RAMs' modes and contents, nor all of their wires, nor the carry chains, nor what
//! drives the global wires. Those stay as nextpnr routed them.

use super::design::{Bit, Cell, Design, HIGH, LOW, Net, Settings};
use anyhow::{Context, Result, bail, ensure};
use std::collections::HashMap;

/// No route has this many wires, but the defaults of unused ones may form a ring.
const LONGEST: usize = 1000;

/// The module that `gowin_unpack --noalu` writes.
#[derive(Default)]
struct Chip<'a> {
    /// The one name of each wire that has several.
    names: HashMap<&'a str, &'a str>,
    sources: HashMap<&'a str, &'a str>,
    /// Each one's type, and the wire on each of its ports.
    instances: HashMap<&'a str, (&'a str, HashMap<&'a str, &'a str>)>,
    tables: HashMap<&'a str, u16>,
}

/// The end of a chain of names.
fn follow<'a>(links: &HashMap<&str, &'a str>, name: &'a str) -> &'a str {
    std::iter::successors(Some(name), |name| links.get(name).copied()).take(LONGEST).last().unwrap_or(name)
}

impl<'a> Chip<'a> {
    fn read(text: &'a str) -> Self {
        let (mut chip, mut assigns, mut instance) = (Self::default(), Vec::new(), "");
        for line in text.lines() {
            let words: Vec<&str> = line.split([' ', '`', ';', '(', ')', ',']).filter(|word| !word.is_empty()).collect();
            match words[..] {
                ["define", alias, name] if alias != name => drop(chip.names.insert(alias, name)),
                ["assign", wire, "=", source] => assigns.push((wire, source)),
                ["defparam", name, "=", value] => {
                    let table = value.strip_prefix("16'h").and_then(|digits| u16::from_str_radix(digits, 16).ok());
                    chip.tables.extend(name.strip_suffix(".INIT").zip(table));
                }
                [kind, name] if line.ends_with('(') => {
                    chip.instances.insert(name, (kind, HashMap::new()));
                    instance = name;
                }
                [port, wire]
                    if let Some((port, (_, ports))) = port.strip_prefix('.').zip(chip.instances.get_mut(instance)) =>
                {
                    ports.insert(port, wire);
                }
                _ => {}
            }
        }
        chip.sources =
            assigns.iter().map(|(wire, source)| (follow(&chip.names, wire), follow(&chip.names, source))).collect();
        chip
    }

    fn port(&self, instance: &str, port: &str) -> Option<&'a str> {
        self.instances.get(instance)?.1.get(port).copied()
    }
}

/// A cell's tile as the unpacker names it, the kind of its site, and which of those in the tile it is.
fn site(cell: &Cell) -> Option<(String, &str, &str)> {
    let (tile, site) = cell.attributes.text("NEXTPNR_BEL").strip_prefix('X')?.split_once('/')?;
    let (column, row) = tile.split_once('Y')?;
    let (kind, index) = site.split_at_checked(3)?;
    Some((format!("R{}C{}", row.parse::<u32>().ok()? + 1, column.parse::<u32>().ok()? + 1), kind, index))
}

/// The wire on each of a cell's inputs and on its output, having given it the bitstream's type and truth table.
fn configure(chip: &Chip, cell: &mut Cell) -> Result<Vec<(&'static str, String)>> {
    let Some((tile, kind, index)) = site(cell).map(|(tile, kind, index)| (tile, kind.to_owned(), index.to_owned()))
    else {
        return Ok(Vec::new());
    };
    let wires = |instance: &str, ports: &[&'static str]| {
        ports.iter().filter_map(|&port| Some((port, chip.port(instance, port)?.to_owned()))).collect()
    };
    Ok(match &kind[..] {
        "LUT" | "ALU" => {
            // A table of all zeros is written as a wire to ground, and one of all ones not at all.
            let output = format!("{tile}_F{index}");
            let blank = if chip.sources.contains_key(follow(&chip.names, &output)) { 0 } else { u16::MAX };
            let table = chip.tables.get(&format!("{tile}_LUT4_{index}")[..]).copied().unwrap_or(blank);
            let (parameter, port) = if kind == "ALU" { ("RAW_ALU_LUT", "SUM") } else { ("INIT", "F") };
            cell.parameters.0.insert(parameter.into(), format!("{table:016b}").into());
            if kind == "LUT" {
                cell.kind = "LUT4".into();
            }
            let inputs = [("I0", 'A'), ("I1", 'B'), ("I2", 'C'), ("I3", 'D')];
            inputs
                .map(|(port, wire)| (port, format!("{tile}_{wire}{index}")))
                .into_iter()
                .chain([(port, output)])
                .collect()
        }
        "DFF" => {
            let instance = format!("{tile}_DFFE_{index}");
            cell.kind = chip.instances.get(&instance[..]).context("the bitstream has no flip-flop there")?.0.into();
            cell.connections.retain(|port, _| ["CLK", "Q"].contains(&&port[..]));
            wires(&instance, &["D", "CE", "SET", "RESET", "Q"])
        }
        "IOL" => {
            let instances = ["ODDR", "ODDRC"].map(|kind| format!("{tile}_{kind}_A"));
            let instance = instances.iter().find(|instance| chip.instances.contains_key(&instance[..]));
            wires(instance.context("the bitstream has no double-rate register there")?, &["D0", "D1"])
        }
        "IOB" if cell.text("DIFF").is_some() => {
            let is_pair = |name: &&str| name.starts_with(&format!("{tile}_")) && name.contains("LVDS");
            ensure!(chip.instances.keys().any(is_pair), "the bitstream has no differential buffer there");
            Vec::new()
        }
        "IOB" => {
            let instance = format!("{tile}_{}_{index}", cell.kind);
            chip.instances.get(&instance[..]).with_context(|| format!("the bitstream has no {} there", cell.kind))?;
            wires(
                &instance,
                match &cell.kind[..] {
                    "IBUF" => &["O"],
                    "IOBUF" => &["I", "OEN", "O"],
                    _ => &["I", "OEN"],
                },
            )
        }
        _ => Vec::new(),
    })
}

pub(super) fn rewire(design: &mut Design, verilog: &str) -> Result<()> {
    let chip = Chip::read(verilog);
    let mut drivers = HashMap::from([("1'b0".to_owned(), LOW), ("1'b1".to_owned(), HIGH)]);
    let (mut inputs, mut unseen) = (Vec::new(), Vec::<Net>::new());
    for (name, cell) in &mut design.cells {
        let routed = cell.connections.clone();
        let wires = configure(&chip, cell).with_context(|| format!("cannot find {name}"))?;
        unseen.extend(cell.outputs().filter(|_| wires.is_empty() && !cell.kind.starts_with("GOWIN_")));
        for (port, wire) in wires {
            let net = routed.get(port).and_then(|nets| nets.first()?.net());
            match port {
                "F" | "SUM" | "Q" | "O" => drivers.extend(net.map(|net| (follow(&chip.names, &wire).to_owned(), net))),
                _ => inputs.push((name.clone(), port, wire, net)),
            }
        }
    }
    for (name, port, wire, routed) in inputs {
        let start = follow(&chip.names, &wire);
        let path = std::iter::successors(Some(start), |wire| chip.sources.get(wire).copied());
        let found = path.take(LONGEST).find_map(|wire| drivers.get(wire).copied());
        let is_global = || ["_LB", "_LT", "_SPINE"].iter().any(|kind| follow(&chip.sources, start).contains(kind));
        let net = match (routed, found) {
            (Some(net), _) if unseen.contains(&net) => net,
            (Some(net), None) if is_global() => net,
            (_, Some(net)) => net,
            // The routing leaves an unused input on whichever wire is its default.
            (None, None) => HIGH,
            (Some(_), None) => bail!("in the bitstream nothing drives {wire}, the {port} of {name}"),
        };
        let cell = design.cells.get_mut(&name).expect("the name is from the design");
        cell.connections.insert(port.into(), vec![Bit::Net(net)]);
        cell.port_directions.insert(port.into(), "input".into());
    }
    Ok(())
}
