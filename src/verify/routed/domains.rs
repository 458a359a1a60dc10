//! Cuts a routed design's gates apart by their clocks, and puts the pieces in a rig.

use super::design::{Bit, Cell, Design, HIGH, LOW, Net};
use super::gates::{Gate, Gates};
use crate::verify::rig::{Part, Rig};
use anyhow::{Context, Result};
use glasstty_sim::netlist::yosys::{Values, Wire};
use glasstty_sim::netlist::{Flat, NodeId};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The port of each kind of gate that takes a clock.
const CLOCK_PORTS: [&str; 5] = ["C", "WR_CLK", "RCLK", "WCLK", "CLOCK"];

pub(super) fn input_name(net: Net) -> String {
    format!("from {net}")
}

pub(super) fn output_name(net: Net) -> String {
    format!("to {net}")
}

/// Some gates, and the nets that they read from others or from pins.
struct Cone<'a> {
    gates: Vec<&'a Gate>,
    inputs: BTreeSet<Net>,
}

impl Gates {
    pub fn clock(&self, gate: &Gate) -> Option<Net> {
        let ports = gate.inputs.iter().filter(|(port, _)| CLOCK_PORTS.contains(port));
        ports.map(|(_, nets)| self.source(nets[0])).find(|&net| net > HIGH)
    }

    /// The gates that some nets depend on, now or earlier. It stops at a gate whose clock `enters` refuses.
    fn cone(&self, nets: &[Net], enters: impl Fn(Net) -> bool) -> Cone<'_> {
        let (mut pending, mut found, mut inputs) = (nets.to_vec(), BTreeMap::new(), BTreeSet::new());
        while let Some(net) = pending.pop().map(|net| self.source(net)) {
            match self.driver(net).filter(|gate| self.clock(gate).is_none_or(&enters)) {
                Some(gate) if found.insert(gate.output.1[0], gate).is_none() => {
                    let data = gate.inputs.iter().filter(|(port, _)| !CLOCK_PORTS.contains(port));
                    pending.extend(data.flat_map(|(_, nets)| nets));
                }
                Some(_) => {}
                None => inputs.extend((net > HIGH).then_some(net)),
            }
        }
        Cone { gates: found.into_values().collect(), inputs }
    }

    /// The clocks of all the gates behind some nets.
    pub fn clocks(&self, nets: &[Net]) -> Vec<Net> {
        self.cone(nets, |_| true).gates.iter().filter_map(|gate| self.clock(gate)).unique().collect()
    }

    /// The logic behind some nets that is on one clock, or on none. Its ports are named for their nets.
    pub fn logic(&self, clock: Option<Net>, outputs: &[Net]) -> Result<Flat> {
        let Cone { gates, inputs } = self.cone(outputs, |other| Some(other) == clock);
        let bit = |&net: &Net| match self.source(net) {
            LOW => Bit::Constant('0'),
            HIGH => Bit::Constant('1'),
            net => Bit::Net(net),
        };
        let port =
            |direction: &str, net| Wire { bits: vec![bit(net)], direction: Some(direction.into()), ..Wire::default() };
        let mut module = Design::default();
        module.ports.extend(clock.iter().map(|net| ("clock".into(), port("input", net))));
        module.ports.extend(inputs.iter().map(|net| (input_name(*net), port("input", net))));
        module.ports.extend(outputs.iter().map(|net| (output_name(*net), port("output", net))));
        for Gate { kind, parameters, inputs, output } in gates {
            let ports = inputs.iter().chain([output]);
            let connections = ports.map(|(port, nets)| (port.to_string(), nets.iter().map(bit).collect())).collect();
            let (name, parameters) = (format!("cell {}", output.1[0]), serde_json::from_value(parameters.clone())?);
            if self.powers_up_high.contains(&output.1[0]) {
                let (bits, attributes) = (vec![bit(&output.1[0])], Values([("init".into(), "1".into())].into()));
                module.netnames.insert(name.clone(), Wire { bits, attributes, ..Wire::default() });
            }
            module.cells.insert(name, Cell { kind: kind.to_string(), parameters, connections, ..Cell::default() });
        }
        module.import("the routed design", &[]).context("the routed design cannot be simulated")
    }

    /// Puts the logic behind `outputs` in the rig. `nodes` has the pads that the stimulus drives, and gains the outputs.
    /// Returns each clock's part, which has yet to be given its edges.
    pub fn fit(&self, rig: &mut Rig, outputs: &[Net], nodes: &mut HashMap<Net, NodeId>) -> Result<Vec<(Net, Part)>> {
        // For each clock, the nets of its flip-flops that are read elsewhere.
        let mut given: BTreeMap<Option<Net>, Vec<Net>> = BTreeMap::from([(None, outputs.to_vec())]);
        let mut pending = vec![None];
        while let Some(clock) = pending.pop() {
            for net in self.cone(&given[&clock], |other| Some(other) == clock).inputs {
                let source = self.driver(net).and_then(|gate| self.clock(gate));
                if source.is_some() && !given.entry(source).or_default().contains(&net) {
                    given.entry(source).or_default().push(net);
                    pending.extend((!pending.contains(&source)).then_some(source));
                }
            }
        }
        let mut parts = Vec::new();
        // The logic that has no clock comes last, when all that it reads is known.
        for (&clock, nets) in given.iter().rev() {
            let mut part = rig.add(&self.logic(clock, nets)?);
            nodes.iter().for_each(|(&net, &node)| part.connect(&input_name(net), node));
            for &net in nets {
                nodes.insert(net, part.output(rig, &output_name(net))?);
            }
            parts.extend(clock.map(|clock| (clock, part)));
        }
        for (_, part) in &mut parts {
            nodes.iter().for_each(|(&net, &node)| part.connect(&input_name(net), node));
        }
        Ok(parts)
    }
}
