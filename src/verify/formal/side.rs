//! One netlist of a miter.

use super::miter::Miter;
use crate::verify::aig::{Bit, Circuit, Read, Word};
use crate::verify::alive;
use anyhow::Result;
use glasstty_sim::netlist::yosys::Module;
use glasstty_sim::netlist::{Flat, Port};
use std::collections::{BTreeMap, HashMap};

/// A netlist that Yosys wrote.
pub(super) struct Netlist {
    pub flat: Flat,
    /// The name of each of its memories.
    pub memories: Vec<String>,
}

impl Netlist {
    /// Reads what Yosys made of the design that `described` is.
    pub fn read(described: &Flat, json: &[u8]) -> Result<Self> {
        let module = Module::read(json, &described.name)?;
        let mut flat = module.import(&described.name, &described.signals)?;
        flat.ports = described.ports.clone();
        Ok(Self { flat, memories: module.memories().map(Into::into).collect() })
    }
}

pub(super) struct Side<'a> {
    pub netlist: &'a Netlist,
    pub circuit: Circuit<'a>,
    /// The flip-flops and the memories' data bits that never change, by their variables.
    pub stuck: HashMap<usize, bool>,
}

impl<'a> Side<'a> {
    /// Adds all of its logic to a miter, with free inputs, and free data from each memory.
    pub fn new(netlist: &'a Netlist, miter: &mut Miter) -> Self {
        let (flat, mut circuit) = (&netlist.flat, Circuit::new(&netlist.flat));
        flat.inputs.iter().chain(&flat.outputs).for_each(|port| drop(circuit.word(&mut miter.aig, port.node)));
        let stuck = alive::stuck(&mut miter.aig, &mut circuit);
        for register in &flat.registers {
            let bits = circuit.words[&register.node].iter().zip(&circuit.words[&register.next]);
            for (place, (&now, &next)) in bits.enumerate() {
                miter.add_latch(now, register.init >> place & 1 == 1, next);
            }
        }
        Self { netlist, circuit, stuck }
    }

    /// Each flip-flop's output.
    pub fn flip_flops(&self) -> impl Iterator<Item = Bit> {
        self.netlist.flat.registers.iter().flat_map(|register| &self.circuit.words[&register.node]).copied()
    }

    pub fn ports(&self, ports: &'a [Port]) -> BTreeMap<&'a str, &Word> {
        ports.iter().map(|port| (&port.name[..], &self.circuit.words[&port.node])).collect()
    }

    /// The registers of the source that it still names.
    pub fn registers(&mut self, miter: &mut Miter) -> BTreeMap<&'a str, Word> {
        let signals = self.netlist.flat.signals.iter();
        let named = signals.filter(|signal| signal.is_register && !signal.path.starts_with("cells."));
        named.map(|signal| (&signal.path[..], self.circuit.word(&mut miter.aig, signal.node))).collect()
    }

    pub fn reads(&self, memory: usize) -> Vec<&Read> {
        self.circuit.reads.iter().filter(|read| read.memory == memory).collect()
    }
}
