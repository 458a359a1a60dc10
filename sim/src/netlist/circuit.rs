//! Each block's own logic, with its parts left as boxes: what a sheet of a schematic shows.

use super::design::{Design, Kind, Module, SignalId, Stmt};
use super::expr::{Expr, Term};
use super::flat::{Flat, NodeId, Op};
use super::flatten::operation;
use glasstty_block::BlockInfo;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// One instance of a block.
pub struct Circuit {
    /// Instance names from below the top, joined by dots. The top's is empty.
    pub path: String,
    /// The block's type, if it has our derive.
    pub block: Option<BlockInfo>,
    /// Gates only. Each signal that has a name is an input of this, so that no gate is simplified past one.
    pub gates: Flat,
    pub signals: Vec<Signal>,
    pub parts: Vec<Part>,
}

pub struct Signal {
    /// The rest of its path after the circuit's: `count`, or `receiver.strobe` for an output of a part.
    pub name: String,
    /// What stands for it where it is read.
    pub node: NodeId,
    pub source: Source,
    pub is_output: bool,
    pub is_clock: bool,
    /// The names of an enum's values, in order.
    pub labels: Vec<String>,
}

pub enum Source {
    Input,
    Constant(u64),
    Gates(NodeId),
    /// At the clock's edge the last rule that applies gives the new value. If none does, the old one stays.
    Register(Vec<Rule>),
    /// An output of one of [`Circuit::parts`].
    Part,
}

#[derive(Clone)]
pub struct Rule {
    /// It applies if each of these nodes has the level beside it.
    pub when: Vec<(NodeId, bool)>,
    pub value: NodeId,
}

/// A block within the block, a memory, a vendor's cell or the driver of a two-way pin.
pub struct Part {
    pub name: String,
    /// What it is, as `RAM 2048 × 6` or `EHXPLLL`. `None` for a block, which has a circuit of its own.
    pub memory: Option<String>,
    pub inputs: Vec<(String, NodeId)>,
    pub outputs: Vec<(String, NodeId)>,
}

impl Design {
    /// Every block, each before its parts.
    #[doc(hidden)]
    pub fn circuits(&self) -> Vec<Circuit> {
        let mut circuits = Vec::new();
        collect(&self.top, String::new(), &mut circuits);
        circuits
    }
}

fn collect(module: &Module, path: String, circuits: &mut Vec<Circuit>) {
    let prefix = if path.is_empty() { String::new() } else { format!("{path}.") };
    circuits.push(Cutter::new(module).circuit(path));
    for instance in module.instances.iter().filter(|instance| instance.module.cell.is_none()) {
        collect(&instance.module, format!("{prefix}{}", instance.module.name), circuits);
    }
}

struct Cutter<'a> {
    module: &'a Module,
    gates: Flat,
    drivers: BTreeMap<SignalId, &'a Expr>,
    /// The signals that have names, each with its name and node.
    named: BTreeMap<SignalId, (String, NodeId)>,
    done: FxHashMap<usize, NodeId>,
    rules: BTreeMap<SignalId, Vec<Rule>>,
}

impl<'a> Cutter<'a> {
    fn new(module: &'a Module) -> Self {
        let mut names: BTreeMap<SignalId, String> = (module.signals.iter().enumerate())
            .filter(|(_, signal)| signal.kind != Kind::Connection)
            .map(|(id, signal)| (id, signal.name.clone()))
            .collect();
        for instance in &module.instances {
            for &(port, wire) in &instance.connections {
                if instance.module.signals[port].kind == Kind::Output {
                    names.insert(wire, format!("{}.{}", instance.module.name, instance.module.signals[port].name));
                }
            }
        }
        for (_, id) in module.memories.iter().flat_map(|memory| memory.ports.iter().rev().skip(1)) {
            names.remove(id);
        }
        let mut gates = Flat::new(&module.name);
        let named =
            names.into_iter().map(|(id, name)| (id, (name.clone(), gates.add_input(&name, module.signals[id].width))));
        let (named, drivers) = (named.collect(), module.assigns.iter().map(|(id, value)| (*id, value)).collect());
        Self { module, gates, drivers, named, done: FxHashMap::default(), rules: BTreeMap::new() }
    }

    fn circuit(mut self, path: String) -> Circuit {
        let module = self.module;
        let from_memory =
            |id: SignalId| module.memories.iter().any(|memory| memory.ports.iter().any(|port| port.1 == id));
        module.processes.iter().for_each(|process| self.statements(process, &[], &from_memory));
        let mut signals = Vec::new();
        for (id, (name, node)) in self.named.clone() {
            let signal = &module.signals[id];
            let source = match (signal.kind, self.drivers.get(&id)) {
                _ if from_memory(id) => Source::Part,
                (Kind::Input, _) => Source::Input,
                (Kind::Constant(value) | Kind::Strap(value), _) => Source::Constant(value),
                (Kind::Register(_), _) => Source::Register(self.rules.remove(&id).unwrap_or_default()),
                (_, Some(driver)) => Source::Gates(self.node(driver)),
                (_, None) => Source::Part,
            };
            let (is_output, is_clock) = (signal.kind == Kind::Output, signal.is_clock);
            signals.push(Signal { name, node, source, is_output, is_clock, labels: signal.labels.clone() });
        }

        let mut parts = Vec::new();
        for memory in &module.memories {
            let kind = if memory.writable { "RAM" } else { "ROM" };
            let size = format!("{kind} {} × {}", 1_u64 << memory.address_width, memory.width);
            let ports = memory.ports.iter().filter_map(|(name, id)| Some((name.clone(), self.port(*id)?)));
            let mut inputs: Vec<(String, NodeId)> = ports.collect();
            let outputs = inputs.pop().into_iter().collect();
            parts.push(Part { name: memory.name.clone(), memory: Some(size), inputs, outputs });
        }
        for instance in &module.instances {
            let [inputs, outputs] = [Kind::Input, Kind::Output].map(|kind| {
                let ports = instance.connections.iter().map(|&(port, wire)| (&instance.module.signals[port], wire));
                let ports = ports.filter(|(port, _)| port.kind == kind);
                ports.filter_map(|(port, wire)| Some((port.name.clone(), self.port(wire)?))).collect()
            });
            let memory = instance.module.cell.as_ref().map(|cell| cell.name.into());
            parts.push(Part { name: instance.module.name.clone(), memory, inputs, outputs });
        }
        for pad in &module.pads {
            let ports = [("level", pad.level), ("drive", pad.drive)];
            let inputs = ports.into_iter().filter_map(|(name, id)| Some((name.into(), self.port(id)?))).collect();
            let name = module.signals[pad.pin].name.clone();
            parts.push(Part { name, memory: Some("TWO-WAY PIN".into()), inputs, outputs: Vec::new() });
        }
        Circuit { path, block: module.block.clone(), gates: self.gates, signals, parts }
    }

    /// What is on a wire. The clock of a memory has none of its own, and is the block's.
    fn port(&mut self, id: SignalId) -> Option<NodeId> {
        match (self.named.get(&id), self.drivers.get(&id)) {
            (Some(&(_, node)), _) => Some(node),
            (_, Some(driver)) => Some(self.node(driver)),
            _ => self.port(*self.module.clocks.first().filter(|&&clock| clock != id)?),
        }
    }

    fn node(&mut self, expr: &Expr) -> NodeId {
        if let Some(&node) = self.done.get(&expr.address()) {
            return node;
        }
        let operands: Vec<NodeId> = expr.operands().into_iter().map(|operand| self.node(operand)).collect();
        let node = match *expr.term {
            Term::Signal(id) | Term::SoFar(id) => {
                self.port(id).expect("elaboration found a driver for all that is read")
            }
            // A choice between single bits is drawn as gates.
            Term::Mux(..) if expr.width == 1 => {
                let not = self.gates.node(Op::Not(operands[0]), 1);
                let arms = [Op::And(operands[0], operands[1]), Op::And(not, operands[2])];
                let [a, b] = arms.map(|arm| self.gates.node(arm, 1));
                self.gates.node(Op::Or(a, b), 1)
            }
            _ => operation(&mut self.gates, expr, &operands),
        };
        self.done.insert(expr.address(), node);
        node
    }

    /// Notes a rule for each assignment to a register, in statements that are reached `when` so.
    fn statements(&mut self, block: &[Stmt], when: &[(NodeId, bool)], from_memory: &dyn Fn(SignalId) -> bool) {
        for statement in block {
            match statement {
                Stmt::Assign(id, value) if !from_memory(*id) => {
                    let rule = Rule { when: when.into(), value: self.node(value) };
                    self.rules.entry(*id).or_default().push(rule);
                }
                Stmt::If(test, then, otherwise) => {
                    // The first branch goes last, and so is the uppermost in a drawing.
                    let test = self.node(test);
                    self.statements(otherwise, &[when, &[(test, false)]].concat(), from_memory);
                    self.statements(then, &[when, &[(test, true)]].concat(), from_memory);
                }
                Stmt::Case(subject, arms, default) => {
                    let subject = self.node(subject);
                    let is = |(label, _): &(Expr, Vec<Stmt>)| {
                        let label = self.node(label);
                        self.gates.node(Op::Eq(subject, label), 1)
                    };
                    let tests: Vec<NodeId> = arms.iter().map(is).collect();
                    let none = when.iter().copied().chain(tests.iter().map(|&test| (test, false)));
                    self.statements(default, &none.collect::<Vec<_>>(), from_memory);
                    for (&test, (_, body)) in tests.iter().zip(arms).rev() {
                        self.statements(body, &[when, &[(test, true)]].concat(), from_memory);
                    }
                }
                Stmt::Assign(..) | Stmt::Write { .. } => {}
            }
        }
    }
}
