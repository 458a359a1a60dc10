//! A routed design as the few cells that the engine's importer knows.

use super::design::{Cell, Design, HIGH, LOW, Net};
use itertools::Itertools;
use serde_json::{Value, json};
use std::collections::{HashMap, HashSet};

type Ports = Vec<(&'static str, Vec<Net>)>;

pub(super) struct Gate {
    pub kind: &'static str,
    pub parameters: Value,
    pub inputs: Ports,
    pub output: (&'static str, Vec<Net>),
}

/// The level that the chip drives on a pin, and when it does.
#[derive(Clone, Copy)]
pub(super) struct Pad {
    pub level: Net,
    pub enable: Net,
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
    /// For each net that a gate drives, that gate's index.
    drivers: HashMap<Net, usize>,
    /// For the output of a buffer, its input.
    aliases: HashMap<Net, Net>,
    pub powers_up_high: HashSet<Net>,
    /// The nets that have a driver in the design, and those that a cell reads.
    driven: HashSet<Net>,
    read: HashSet<Net>,
    last_net: Net,
    /// Each by the net of its pin.
    pub pads: HashMap<Net, Pad>,
    /// For the output of a double-rate register, the flip-flops that it gives in the two halves of a clock.
    halves: HashMap<Net, [Net; 2]>,
    sites: HashMap<String, Net>,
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

    /// The net for a fixed wire between two sites of the chip, which nextpnr does not write.
    pub fn fixed_wire(&mut self, name: String) -> Net {
        let new = self.new_net();
        *self.sites.entry(name).or_insert(new)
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
        self.drivers.extend(nets.iter().map(|&net| (net, self.gates.len())));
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

    /// A register that takes two bits at a clock's rising edge, and gives one in each half of the next period.
    ///
    /// A vendor's takes some clocks longer, which is the same for every pair and so is nothing to a monitor.
    pub fn double_rate(&mut self, clock: Net, bits: [Net; 2], output: Net) {
        let (enable, reset) = (HIGH, LOW);
        let plain =
            |data| FlipFlop { clock, data, enable, reset, reset_needs_enable: false, loads: false, init: false };
        let halves = bits.map(|data| self.flip_flop(plain(data)));
        self.halves.insert(output, halves);
    }

    pub fn halves(&self, net: Net) -> Option<[Net; 2]> {
        self.halves.get(&self.source(net)).copied()
    }

    pub fn driver(&self, net: Net) -> Option<&Gate> {
        self.drivers.get(&net).map(|&at| &self.gates[at])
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
