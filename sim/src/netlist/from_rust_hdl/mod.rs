//! Builds the netlist from rust-hdl's syntax tree, with the meaning that the Rust has.

mod drivers;
mod expression;
mod latches;
mod names;
mod primitive;
mod statement;
mod survey;
mod value;

pub(crate) use survey::number;

use super::Error;
use super::design::{Design, Instance, Kind, Memory, Module, SignalId, Stmt};
use super::expr::Expr;
use super::verilog::identifier;
use crate::mask;
use itertools::Itertools;
use primitive::{Primitive, Shape, recognise};
use rust_hdl::prelude::ast::{VerilogExpression, VerilogStatement};
use rust_hdl::prelude::{AtomKind, Block, Verilog};
use std::collections::BTreeMap;
use survey::{Field, Scope};

const MAX_ADDRESS_WIDTH: u32 = 24;

/// Elaborates any rust-hdl block, as a top module called `name`. If a port has that name, which Verilator does not
/// allow, the module's gains `_top`.
///
/// The syntax tree does not have every width, so hold a new block to its `update()` with `check`.
pub fn elaborate(name: &str, block: &dyn Block) -> Result<Design, Error> {
    let mut scope = survey::survey(name, block).ok_or_else(|| Error::unsupported(name, "the top is not one block"))?;
    if matches!(scope.code, Verilog::Custom(_)) {
        scope = wrapped(scope);
    }
    let mut design = Design { top: Builder::build(&scope, name)? };
    while design.ports().iter().any(|port| identifier(&port.name) == identifier(design.name())) {
        design.top.name += "_top";
    }
    design.try_flatten()?;
    Ok(design)
}

/// A primitive becomes part of the module that holds it, so one at the top is given a holder.
fn wrapped(mut primitive: Scope) -> Scope {
    let link = |field: &Field| {
        let outer = VerilogExpression::Signal(field.name.clone());
        let inner = VerilogExpression::Signal(format!("storage${}", field.name));
        match field.kind {
            AtomKind::InputParameter => VerilogStatement::Assignment(inner, outer),
            _ => VerilogStatement::Assignment(outer, inner),
        }
    };
    Scope {
        name: std::mem::replace(&mut primitive.name, "storage".into()),
        code: Verilog::Combinatorial(primitive.fields.iter().map(link).collect()),
        fields: primitive.fields.clone(),
        block: primitive.block.clone(),
        children: vec![primitive],
    }
}

/// What a name in a block's `update()` refers to.
#[derive(Clone, Copy)]
struct Binding {
    id: SignalId,
    signed: bool,
}

/// A signal that the block's `update()` must assign.
struct Target {
    /// As the source spells it.
    name: String,
    /// A block's own signals read back what was last assigned; a child's inputs read as their settled value.
    own: bool,
    /// The register whose `d` this is.
    register: Option<SignalId>,
    /// Whether this is the clock input of a flip-flop or memory.
    clocks_state: bool,
}

/// One value of an enum.
#[derive(Clone, Copy, PartialEq)]
struct Variant {
    value: u64,
    width: u32,
    /// How many values the enum has.
    count: usize,
}

/// One module in the making.
struct Builder {
    path: String,
    module: Module,
    names: BTreeMap<String, Binding>,
    targets: BTreeMap<SignalId, Target>,
    /// The enum values in scope, as `Type$Variant`, with each meaning that the name has.
    variants: BTreeMap<String, Vec<Variant>>,
    /// For each constant that stands for an enum's value, how many values the enum has.
    enum_sizes: BTreeMap<SignalId, usize>,
    /// The `for` variables in scope, innermost last.
    loops: Vec<(String, u64)>,
}

impl Builder {
    fn build(scope: &Scope, path: &str) -> Result<Module, Error> {
        let mut builder = Self {
            path: path.into(),
            module: Module { name: scope.name.replace('$', "_"), block: scope.block.clone(), ..Module::default() },
            names: BTreeMap::new(),
            targets: BTreeMap::new(),
            variants: BTreeMap::new(),
            enum_sizes: BTreeMap::new(),
            loops: Vec::new(),
        };
        for field in &scope.fields {
            let kind = match field.kind {
                AtomKind::InputParameter => Kind::Input,
                AtomKind::OutputParameter => Kind::Output,
                AtomKind::Constant => Kind::Constant(field.value.unwrap_or(0)),
                _ => Kind::Wire,
            };
            let id = builder.declare(&field.name, field.net.clone(), field, kind)?;
            if field.about.idle > mask(builder.module.signals[id].width) {
                let what = format!("its idle level, {}, does not fit its {} bits", field.about.idle, field.width);
                return Err(Error::unsupported(builder.path_of(&field.name), what));
            }
            builder.module.signals[id].about = field.about;
            if matches!(kind, Kind::Output | Kind::Wire) {
                builder.require(id, &field.name).own = true;
            }
        }
        for child in &scope.children {
            builder.add_child(child)?;
        }
        let statements = match &scope.code {
            Verilog::Combinatorial(block) => builder.block(block)?,
            Verilog::Empty if let Some(target) = builder.targets.values().next() => {
                let signal = builder.path_of(&target.name);
                let what = format!("put #[hdl_gen] on its update(); without that, {signal} is never driven");
                return Err(Error::unsupported(path, what));
            }
            Verilog::Empty => Vec::new(),
            _ => return Err(opaque(path)),
        };
        builder.drive(statements)
    }

    fn path_of(&self, name: &str) -> String {
        format!("{}.{}", self.path, name.replace('$', "."))
    }

    fn add_signal(&mut self, name: String, width: u32, kind: Kind) -> SignalId {
        self.module.add_signal(&name, width, kind)
    }

    fn read(&self, id: SignalId) -> Expr {
        self.module.read(id)
    }

    /// Adds the signal that `update()` knows as `name`, and the netlist as `net`.
    fn declare(&mut self, name: &str, net: String, field: &Field, kind: Kind) -> Result<SignalId, Error> {
        if field.kind == AtomKind::InOutParameter {
            return Err(Error::unsupported(self.path_of(name), "tristate signals are not supported"));
        }
        if !(1..=64).contains(&field.width) {
            let what = format!("it is {} bits wide, and signals may have from 1 to 64", field.width);
            return Err(Error::unsupported(self.path_of(name), what));
        }
        let width = field.width as u32;
        let id = self.add_signal(net, width, kind);
        self.module.signals[id].is_clock = field.is_clock;
        self.module.signals[id].place = Some(field.place);
        let labels = field.variants.iter().filter_map(|variant| variant.rsplit("::").next().map(String::from));
        self.module.signals[id].labels = labels.collect();
        for variants in &field.enums {
            let (count, width) = (variants.len(), variants.len().next_power_of_two().ilog2().max(1));
            for (value, name) in (0..).zip(variants) {
                let meanings = self.variants.entry(name.replace("::", "$")).or_default();
                if !meanings.contains(&Variant { value, width, count }) {
                    meanings.push(Variant { value, width, count });
                }
            }
        }
        self.names.insert(name.into(), Binding { id, signed: field.signed });
        Ok(id)
    }

    fn require(&mut self, id: SignalId, name: &str) -> &mut Target {
        self.targets.entry(id).or_insert(Target { name: name.into(), own: false, register: None, clocks_state: false })
    }

    fn add_child(&mut self, child: &Scope) -> Result<(), Error> {
        let path = self.path_of(&child.name);
        let name = child.name.replace('$', "_");
        let mut ports: BTreeMap<&str, SignalId> = BTreeMap::new();
        let mut connections = Vec::new();
        for (index, field) in child.fields.iter().enumerate() {
            if matches!(field.kind, AtomKind::InputParameter | AtomKind::OutputParameter) {
                let port = format!("{}${}", child.name, field.name);
                let id = self.declare(&port, format!("{name}_{}", field.net), field, Kind::Connection)?;
                if field.kind == AtomKind::InputParameter {
                    self.require(id, &port).clocks_state = field.is_clock && matches!(child.code, Verilog::Custom(_));
                }
                ports.insert(&field.name, id);
                connections.push((index, id));
            }
        }
        let Verilog::Custom(code) = &child.code else {
            self.module.instances.push(Instance { module: Self::build(child, &path)?, connections });
            return Ok(());
        };
        match recognise(code).ok_or_else(|| opaque(&path))? {
            Primitive::FlipFlop(init) => {
                let (&d, &q) = ports.get("d").zip(ports.get("q")).ok_or_else(|| opaque(&path))?;
                self.module.signals[q].name = name;
                self.module.signals[q].kind = Kind::Register(init);
                self.targets.get_mut(&d).ok_or_else(|| opaque(&path))?.register = Some(q);
                Ok(())
            }
            Primitive::Memory(shape, words) => self.add_memory(name, &path, shape, &words, &ports),
        }
    }

    fn add_memory(
        &mut self,
        name: String,
        path: &str,
        shape: Shape,
        words: &[(u64, u64)],
        ports: &BTreeMap<&str, SignalId>,
    ) -> Result<(), Error> {
        let (address, data) = shape.read_port();
        let (&address, &data) = ports.get(address).zip(ports.get(data)).ok_or_else(|| opaque(path))?;
        let address_width = self.module.signals[address].width;
        if address_width > MAX_ADDRESS_WIDTH || words.iter().any(|(address, _)| address >> address_width != 0) {
            return Err(Error::unsupported(path, format!("a memory may have up to {MAX_ADDRESS_WIDTH} address bits")));
        }
        let mut contents = vec![0; words.iter().map(|&(address, _)| address as usize + 1).max().unwrap_or(0)];
        for &(address, word) in words {
            contents[address as usize] = word;
        }
        let port = |name: &str| ports.get(name).map(|&id| self.read(id));
        let behaviour = shape.behaviour(self.module.memories.len(), port).ok_or_else(|| opaque(path))?;
        self.module.memories.push(Memory {
            name,
            width: self.module.signals[data].width,
            address_width,
            contents: (shape != Shape::SinglePort).then(|| contents.into()),
            ports: (ports.iter().map(|(&name, &id)| (name.to_owned(), id)))
                .sorted_by_key(|&(_, id)| (id == data, id))
                .collect(),
            writable: matches!(shape, Shape::Ram | Shape::SinglePort),
        });
        for &id in ports.values() {
            self.module.signals[id].kind = Kind::Wire;
        }
        if let (Shape::Table, [Stmt::Assign(_, read)]) = (shape, &behaviour[..]) {
            self.module.assigns.push((data, read.clone()));
        } else {
            self.module.signals[data].kind = Kind::Register(0);
            self.module.processes.push(behaviour);
        }
        Ok(())
    }
}

fn opaque(path: &str) -> Error {
    Error::unsupported(path, "hand-written Verilog cannot be simulated; use #[hdl_gen], a flip-flop, a RAM or a ROM")
}
