//! A routed design as the few cells that the engine's importer knows, with each clock's logic on its own.

use super::design::{Bit, Cell, Design, HIGH, LOW, Net};
use anyhow::{Context, Result, bail, ensure};
use glasstty_sim::netlist::Flat;
use glasstty_sim::netlist::yosys::{Values, Wire};
use itertools::Itertools;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// The port of each of those cells that takes a clock.
const CLOCK_PORTS: [&str; 5] = ["C", "WR_CLK", "RCLK", "WCLK", "CLOCK"];

type Ports = Vec<(&'static str, Vec<Net>)>;

struct Gate {
    kind: &'static str,
    parameters: Value,
    inputs: Ports,
    output: (&'static str, Vec<Net>),
}

pub(super) struct FlipFlop {
    pub clock: Net,
    pub data: Net,
    pub enable: Net,
    /// Loads `loads` at the clock's edge.
    pub reset: Net,
    pub reset_needs_enable: bool,
    pub loads: bool,
    pub init: bool,
}

/// An output of a PLL, whose frequency is `ratio` times that on its `input`, or on its own pad.
pub(super) struct PllOutput {
    pub input: Option<Net>,
    pub ratio: f64,
}

#[derive(Default)]
pub(super) struct Gates {
    gates: Vec<Gate>,
    /// For the output of a buffer, its input.
    aliases: HashMap<Net, Net>,
    powers_up_high: HashSet<Net>,
    /// The nets that have a driver in the design, and those that a cell reads.
    driven: HashSet<Net>,
    read: HashSet<Net>,
    last_net: Net,
    /// By its pad's net, the level that the chip drives, and when it does.
    pub pads: HashMap<Net, [Net; 2]>,
    pub plls: HashMap<Net, PllOutput>,
}

impl Gates {
    pub fn new(design: &Design) -> Self {
        let pads = design.ports.values().flat_map(|port| port.bits.iter().filter_map(|bit| bit.net()));
        let driven: HashSet<Net> =
            design.cells.values().flat_map(Cell::outputs).chain(pads).chain([LOW, HIGH]).collect();
        let read: HashSet<Net> = design.cells.values().flat_map(Cell::inputs).map(|(_, net)| net).collect();
        Self { last_net: *driven.union(&read).max().unwrap_or(&HIGH), driven, read, ..Self::default() }
    }

    pub fn new_net(&mut self) -> Net {
        self.last_net += 1;
        self.last_net
    }

    /// The net on one of a cell's inputs, or `rest` if nothing drives it.
    pub fn input(&self, cell: &Cell, port: &str, rest: Net) -> Net {
        cell.net(port).filter(|net| self.driven.contains(net)).map_or(rest, |net| self.source(net))
    }

    /// The net on one of a cell's outputs, if anything reads it.
    pub fn output(&self, cell: &Cell, port: &str) -> Option<Net> {
        cell.net(port).filter(|net| self.read.contains(net))
    }

    /// What drives a net, before any buffers.
    pub fn source(&self, net: Net) -> Net {
        let chain = std::iter::successors(Some(net), |net| self.aliases.get(net).copied());
        chain.take(self.aliases.len() + 1).last().unwrap_or(net)
    }

    /// Makes one of a cell's outputs the same as a net.
    pub fn drive(&mut self, cell: &Cell, port: &str, source: Net) {
        self.aliases.extend(cell.net(port).map(|net| (net, source)));
    }

    pub fn join(&mut self, net: Net, source: Net) {
        self.aliases.insert(net, source);
    }

    /// Adds a cell, and returns the nets of its output.
    pub fn add(
        &mut self,
        kind: &'static str,
        parameters: Value,
        inputs: Ports,
        output: (&'static str, usize),
    ) -> Vec<Net> {
        let nets = (0..output.1).map(|_| self.new_net()).collect_vec();
        self.gates.push(Gate { kind, parameters, inputs, output: (output.0, nets.clone()) });
        nets
    }

    /// A truth table of up to four inputs, of which the first changes fastest.
    pub fn table(&mut self, table: u32, inputs: &[Net]) -> Net {
        // An input that makes no difference may be on any net, even one of another clock, so it is left out.
        let possible =
            |row: &u32| inputs.iter().enumerate().all(|(place, &net)| net > HIGH || (row >> place) & 1 == net);
        let rows = (0..1 << inputs.len()).filter(possible).collect_vec();
        let changes = |row: u32, place: usize| ((table >> row) ^ (table >> (row ^ (1 << place)))) & 1 == 1;
        let matters = |place: usize| inputs[place] <= HIGH || rows.iter().any(|&row| changes(row, place));
        let inputs = ["I0", "I1", "I2", "I3"].into_iter().zip(inputs).enumerate().filter(|&(place, _)| matters(place));
        let inputs = inputs.map(|(_, (port, &net))| (port, vec![net]));
        self.add("SB_LUT4", json!({ "LUT_INIT": table }), inputs.collect(), ("O", 1))[0]
    }

    pub fn not(&mut self, a: Net) -> Net {
        if a <= HIGH { a ^ HIGH } else { self.table(0b01, &[a]) }
    }

    pub fn and(&mut self, a: Net, b: Net) -> Net {
        match (a.min(b), a.max(b)) {
            (LOW, _) => LOW,
            (HIGH, other) => other,
            _ => self.table(0b1000, &[a, b]),
        }
    }

    pub fn xor(&mut self, a: Net, b: Net) -> Net {
        if a.min(b) == LOW { a.max(b) } else { self.table(0b0110, &[a, b]) }
    }

    pub fn mux(&mut self, select: Net, high: Net, low: Net) -> Net {
        match select {
            LOW => low,
            HIGH => high,
            _ => self.table(0b1100_1010, &[low, high, select]),
        }
    }

    /// High if the two words are equal.
    pub fn equal(&mut self, a: &[Net], b: &[Net]) -> Net {
        a.iter().zip_eq(b).fold(HIGH, |all, (&a, &b)| match (a, b) {
            _ if a == b => all,
            _ => self.table(0b1001_0000, &[a, b, all]),
        })
    }

    pub fn flip_flop(&mut self, flip_flop: FlipFlop) -> Net {
        let FlipFlop { clock, data, enable, reset, reset_needs_enable, loads, init } = flip_flop;
        let kinds = [["$_SDFFE_PP0P_", "$_SDFFE_PP1P_"], ["$_SDFFCE_PP0P_", "$_SDFFCE_PP1P_"]];
        let inputs = [("C", clock), ("D", data), ("E", enable), ("R", reset)].map(|(port, net)| (port, vec![net]));
        let kind = kinds[usize::from(reset_needs_enable)][usize::from(loads)];
        let output = self.add(kind, json!({}), inputs.into(), ("Q", 1))[0];
        self.powers_up_high.extend(init.then_some(output));
        output
    }

    /// The gates that some nets depend on, on this clock or an earlier one.
    fn cone(&self, nets: impl Iterator<Item = Net>) -> Vec<&Gate> {
        let outputs =
            self.gates.iter().enumerate().flat_map(|(at, gate)| gate.output.1.iter().map(move |&net| (net, at)));
        let (drivers, mut pending, mut found): (HashMap<_, _>, _, _) =
            (outputs.collect(), nets.collect_vec(), BTreeSet::new());
        while let Some(net) = pending.pop() {
            if let Some(&at) = drivers.get(&self.source(net)).filter(|&&at| found.insert(at)) {
                let data = self.gates[at].inputs.iter().filter(|(port, _)| !CLOCK_PORTS.contains(port));
                pending.extend(data.flat_map(|(_, nets)| nets));
            }
        }
        found.into_iter().map(|at| &self.gates[at]).collect()
    }

    /// The logic behind some outputs, and the one net that clocks it.
    pub fn domain(&self, inputs: &BTreeMap<&str, Net>, outputs: &BTreeMap<&str, Net>) -> Result<(Flat, Net)> {
        let cone = self.cone(outputs.values().copied());
        let clock_ports = cone.iter().flat_map(|gate| &gate.inputs).filter(|(port, _)| CLOCK_PORTS.contains(port));
        let clocks = clock_ports.map(|(_, nets)| self.source(nets[0])).filter(|&net| net > HIGH);
        let clock = match clocks.unique().collect_vec()[..] {
            [clock] => clock,
            ref clocks => bail!("it has {} clocks, where there should be one", clocks.len()),
        };
        let bit = |&net: &Net| match self.source(net) {
            LOW => Bit::Constant('0'),
            HIGH => Bit::Constant('1'),
            net => Bit::Net(net),
        };
        let mut module = Design::default();
        for (direction, nets) in [("input", &[("clock", clock)].into()), ("input", inputs), ("output", outputs)] {
            for (&name, net) in nets {
                let port = Wire { bits: vec![bit(net)], direction: Some(direction.into()), ..Wire::default() };
                ensure!(
                    module.ports.insert(name.into(), port).is_none(),
                    "the simulator cannot take a pin named {name}"
                );
            }
        }
        for Gate { kind, parameters, inputs, output } in cone {
            let ports = inputs.iter().chain([output]);
            let connections = ports.map(|(port, nets)| (port.to_string(), nets.iter().map(bit).collect())).collect();
            let (name, parameters) = (format!("cell {}", output.1[0]), serde_json::from_value(parameters.clone())?);
            if self.powers_up_high.contains(&output.1[0]) {
                let (bits, attributes) = (vec![bit(&output.1[0])], Values([("init".into(), "1".into())].into()));
                module.netnames.insert(name.clone(), Wire { bits, attributes, ..Wire::default() });
            }
            module.cells.insert(name, Cell { kind: kind.to_string(), parameters, connections, ..Cell::default() });
        }
        Ok((module.import("chip", &[]).context("it cannot be simulated")?, clock))
    }

    /// The frequency on a net that comes from the crystal, through any PLLs.
    pub fn hz(&self, net: Net, crystal: Net, crystal_hz: f64) -> Option<f64> {
        let (mut net, mut hz) = (self.source(net), crystal_hz);
        for _ in 0..self.plls.len() {
            if let Some(PllOutput { input, ratio }) = self.plls.get(&net) {
                (net, hz) = (self.source(input.unwrap_or(crystal)), hz * ratio);
            }
        }
        (net == crystal).then_some(hz)
    }
}

/// Bits as the digits of a parameter.
pub(super) fn digits(bits: &[bool]) -> String {
    bits.iter().rev().map(|&bit| if bit { '1' } else { '0' }).collect()
}
