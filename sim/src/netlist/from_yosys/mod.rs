//! From a netlist that Yosys has mapped to a [`Flat`], a gate and a flip-flop at a time.

mod cells;
mod error;
pub mod json;
mod memory;
mod nets;

pub use error::Error;

use super::flat::{Flat, Named, NodeId, Op, Port};
use super::verilog::identifier;
use cells::{Control, FlipFlop, Kind};
use error::unsupported;
use itertools::Itertools;
use json::{Bit, Module, Wire};
use nets::{Driver, Importer, Instance, State};
use rustc_hash::FxHashMap;

/// Reads the flattened module `top`, whose one clock is its port `clock`.
///
/// Those of `signals` that the netlist still has keep their paths and labels. Each cell's output is named
/// `cells.<type>_<net>`, by its net's number in the file.
pub fn import_yosys(json: &[u8], top: &str, signals: &[Named]) -> Result<Flat, Error> {
    import(&Module::read(json, top)?, top, signals)
}

impl Module {
    /// As [`import_yosys`], for a module that has been read.
    pub fn import(&self, name: &str, signals: &[Named]) -> Result<Flat, Error> {
        import(self, name, signals)
    }

    /// The names of its memories, in the order that an import gives them.
    pub fn memories(&self) -> impl Iterator<Item = &str> {
        let is_memory = |cell| matches!(Kind::of(cell), Some(Kind::Memory | Kind::BlockRam | Kind::SinglePortRam));
        self.cells.iter().filter(move |(_, cell)| is_memory(cell)).map(|(name, _)| &name[..])
    }
}

fn import(module: &Module, top: &str, signals: &[Named]) -> Result<Flat, Error> {
    let clock = module.ports.get("clock").map_or(&[][..], |port| &port.bits);
    let mut importer = Importer::new(top, clock);
    let mut outputs = Vec::new();
    for (name, port) in module.ports.iter().filter(|(name, _)| *name != "clock") {
        match (port.direction.as_deref(), port.bits.len()) {
            (Some("input"), width @ 1..=64) => {
                let node = importer.flat.add_input(name, width as u32);
                importer.drive(name, &port.bits, node)?;
            }
            (Some("output"), 1..=64) => outputs.push((name, port)),
            _ => return Err(unsupported(name, "a port must be an input or an output, of 1 to 64 bits")),
        }
    }
    let instances = instances(module)?;
    check_values(module)?;
    let inits = power_up_values(module);
    let states: Vec<State> = instances.iter().map(|&instance| importer.declare(instance, &inits)).try_collect()?;
    for (&instance, state) in instances.iter().zip(states) {
        importer.connect(instance, state)?;
    }
    for (name, port) in outputs {
        let node = importer.word(name, &port.bits)?;
        importer.flat.outputs.push(Port { name: name.clone(), node });
    }
    importer.name(module, signals, &instances)?;
    Ok(importer.flat)
}

fn instances(module: &Module) -> Result<Vec<Instance<'_>>, Error> {
    let instances = module.cells.iter().map(|(name, cell)| match Kind::of(cell) {
        Some(kind) => Ok(Instance { name, cell, kind }),
        None => Err(Error::UnknownCell { name: name.clone(), kind: cell.kind.clone() }),
    });
    instances.collect()
}

/// The wire for a signal's path. In the Verilog, an instance that has the name of a signal beside it ends in `_2`.
fn wire<'a>(module: &'a Module, path: &str) -> Option<&'a Wire> {
    let mut names = path.split('.').map(|name| vec![identifier(name)]).collect_vec();
    names.iter_mut().rev().skip(1).for_each(|instance| instance.push(format!("{}_2", instance[0])));
    names.into_iter().multi_cartesian_product().find_map(|names| module.netnames.get(&names.join(".")))
}

/// Refuses a parameter or a power-up value that would be read as zero for want of digits.
fn check_values(module: &Module) -> Result<(), Error> {
    const TEXTS: [&str; 3] = ["MEMID", "INIT_FILE", "TYPE"];
    for (name, cell) in &module.cells {
        if !cell.parameters.text("INIT_FILE").is_empty() {
            return Err(unsupported(name, "its contents must be in the netlist, and not in an INIT_FILE"));
        }
        if let Some(parameter) = cell.parameters.unreadable(cell.parameters.names().filter(|key| !TEXTS.contains(key)))
        {
            return Err(unsupported(name, format!("its {parameter} is neither binary digits nor a whole number")));
        }
    }
    match module.netnames.iter().find(|(_, wire)| wire.attributes.unreadable(["init"].into_iter()).is_some()) {
        Some((name, _)) => Err(unsupported(name, "its init is neither binary digits nor a whole number")),
        None => Ok(()),
    }
}

/// Yosys keeps a flip-flop's power-up value on a wire at its output.
fn power_up_values(module: &Module) -> FxHashMap<u32, bool> {
    let bits = module.netnames.values().flat_map(|wire| wire.bits.iter().zip(wire.attributes.digits("init")));
    bits.filter_map(|(bit, value)| if let Bit::Net(net) = bit { Some((*net, value?)) } else { None }).collect()
}

impl<'a> Importer<'a> {
    /// Gives each of a cell's outputs its driver, before any cell's inputs are looked at.
    fn declare(&mut self, instance: Instance<'a>, inits: &FxHashMap<u32, bool>) -> Result<State, Error> {
        let Instance { name, cell, kind } = instance;
        match kind {
            Kind::Table(_, output, _) => {
                let driver = Driver::Pending(instance, 0, 0);
                cell.port(output).iter().take(1).try_for_each(|&bit| self.set_driver(name, bit, driver))?;
                Ok(State::default())
            }
            Kind::FlipFlop(_) => {
                // An iCE40's flip-flops all power up low.
                let generic = cell.kind.starts_with('$');
                let init = generic && matches!(cell.port("Q"), [Bit::Net(net)] if inits.get(net) == Some(&true));
                let register = self.flat.add_register(1, init.into());
                self.drive(name, cell.port("Q"), register)?;
                Ok(State { register, memory: 0 })
            }
            Kind::Memory => self.declare_memory(instance),
            Kind::BlockRam => self.declare_block_ram(instance),
            Kind::SinglePortRam => self.declare_single_port_ram(instance),
            Kind::Note => Ok(State::default()),
        }
    }

    /// Says what a cell does at the clock's edge.
    fn connect(&mut self, instance: Instance<'a>, state: State) -> Result<(), Error> {
        match instance.kind {
            Kind::Table(..) | Kind::Note => Ok(()),
            Kind::FlipFlop(controls) => self.connect_flip_flop(instance, controls, state.register),
            Kind::Memory => self.connect_memory(instance, state),
            Kind::BlockRam => self.connect_block_ram(instance, state),
            Kind::SinglePortRam => self.connect_single_port_ram(instance, state),
        }
    }

    /// An enable becomes a choice between the new value and the old, which is the shape that the engine skips.
    fn connect_flip_flop(&mut self, instance: Instance<'a>, controls: FlipFlop, q: NodeId) -> Result<(), Error> {
        self.check_clock(instance, "C")?;
        let enable = controls.enable.map(|enable| (enable, None));
        let reset = controls.reset.map(|(reset, value)| (reset, Some(value)));
        let innermost_first: [Option<(Control, Option<bool>)>; 2] =
            if controls.reset_needs_enable { [reset, enable] } else { [enable, reset] };
        let mut next = self.input(instance, "D", 1)?;
        for ((port, level), loads) in innermost_first.into_iter().flatten() {
            let select = self.input(instance, port, 1)?;
            let (acting, resting) = loads.map_or((next, q), |value| (self.flat.constant(value.into(), 1), next));
            let (high, low) = if level { (acting, resting) } else { (resting, acting) };
            next = self.flat.node(Op::Mux(select, high, low), 1);
        }
        self.flat.set_next(q, next);
        Ok(())
    }

    fn name(&mut self, module: &Module, signals: &[Named], instances: &[Instance<'a>]) -> Result<(), Error> {
        for signal in signals {
            let Some(wire) = wire(module, &signal.path) else { continue };
            let driven = |bit: &Bit| match bit {
                Bit::Net(net) => self.drivers.contains_key(net),
                Bit::Constant(level) => level.is_ascii_digit(),
            };
            let present = wire.bits.iter().filter(|bit| driven(bit)).count();
            let node = match wire.bits.len() {
                1 if wire.bits == self.clock => self.flat.node(Op::Clock, 1),
                // A register stays though Yosys has dropped some bits that nothing reads. They show as zero.
                width @ 1..=64 if present == width || signal.is_register && present > 0 => {
                    let bits = wire.bits.iter().map(|bit| if driven(bit) { *bit } else { Bit::Constant('0') });
                    self.word(&signal.path, &bits.collect_vec())?
                }
                _ => continue,
            };
            self.flat.signals.push(Named { node, ..signal.clone() });
        }
        for instance in instances {
            let (port, is_register) = match instance.kind {
                Kind::Table(_, output, _) => (output, false),
                Kind::FlipFlop(_) => ("Q", true),
                _ => continue,
            };
            if let &[bit @ Bit::Net(net)] = instance.cell.port(port) {
                let path = format!("cells.{}_{net}", instance.cell.kind.trim_matches(['$', '_']).to_lowercase());
                let node = self.bit(instance.name, bit)?;
                self.flat.signals.push(Named { path, node, is_register, labels: Vec::new() });
            }
        }
        Ok(())
    }
}
