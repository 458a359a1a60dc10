//! Splits an assembled design by its clocks, since an engine runs one.

use super::cell::Model;
use super::design::{Design, Instance, Kind, Module, SignalId};
use super::expr::Expr;
use super::flat::Flat;
use std::collections::BTreeSet;

/// The parts of a design that share a clock.
#[derive(Clone, Debug)]
pub struct Domain {
    /// The name of the clock's wire.
    pub clock: String,
    pub parts: Vec<String>,
    /// Those parts, the gates round them and the pins that they reach. A wire to or from any other part is a port.
    pub design: Design,
    /// The inputs that are not the whole design's.
    pub crossings: Vec<Crossing>,
    /// Every wire of the whole design that has the clock, and the part that makes it.
    wires: Vec<String>,
    maker: Option<String>,
}

/// An input of a domain, and the output of another part that drives it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Crossing {
    pub input: String,
    pub part: String,
    pub port: String,
}

impl Domain {
    /// Its graph. If it has only one part, it and its signals are named as that part alone would have them.
    pub fn flatten(&self) -> Flat {
        let mut flat = self.design.flatten();
        if let [Instance { module, .. }] = &self.design.top.instances[..] {
            let prefix = format!("{}.", module.name);
            flat.signals.retain(|signal| signal.path.starts_with(&prefix));
            flat.signals.iter_mut().for_each(|signal| signal.path.replace_range(..prefix.len(), ""));
            flat.name = module.design.clone().unwrap_or(flat.name);
        }
        flat
    }

    /// Whether a clock net is this one, given any of the names that it has once a tool has flattened the design.
    pub fn is_clocked_by(&self, net: &str) -> bool {
        match net.split_once('.') {
            None => self.wires.iter().any(|wire| wire == net),
            Some((part, _)) if net.ends_with(".clock") => self.parts.iter().any(|own| own == part),
            Some((part, _)) => self.maker.as_deref() == Some(part),
        }
    }
}

impl Design {
    /// The domain of each clock of an assembly that has a part on it, in the order that they were declared.
    #[doc(hidden)]
    pub fn domains(&self) -> Vec<Domain> {
        let clocks: BTreeSet<SignalId> = self.top.instances.iter().filter_map(|part| self.top.clock_of(part)).collect();
        clocks.into_iter().map(|clock| self.top.domain(clock)).collect()
    }
}

impl Instance {
    fn wires(&self, kind: Kind) -> impl Iterator<Item = SignalId> {
        self.connections.iter().filter(move |(port, _)| self.module.signals[*port].kind == kind).map(|&(_, wire)| wire)
    }
}

impl Module {
    fn value_of(&self, wire: SignalId) -> Option<&Expr> {
        self.assigns.iter().find(|(id, _)| *id == wire).map(|(_, value)| value)
    }

    /// The declared clock that a part is on. A vendor's cell is on none.
    pub(super) fn clock_of(&self, part: &Instance) -> Option<SignalId> {
        let is_clock =
            |port: SignalId| part.module.signals[port].is_clock && part.module.signals[port].kind == Kind::Input;
        let &(_, wire) = part.connections.iter().find(|&&(port, _)| is_clock(port))?;
        self.value_of(wire)?.signal().filter(|&clock| self.signals[clock].is_clock)
    }

    /// The part that has a wire for an output, with its port.
    fn source(&self, wire: SignalId) -> Option<(&Instance, SignalId)> {
        let port = |part: &Instance| part.connections.iter().find(|&&(_, other)| other == wire).map(|&(port, _)| port);
        self.instances.iter().find_map(|part| Some((part, port(part)?)))
    }

    /// The wire that another only passes on, directly or through buffers.
    fn origin(&self, wire: SignalId) -> SignalId {
        let is_buffer = |part: &&Instance| part.module.cell.as_ref().is_some_and(|cell| cell.model == Model::Buffer);
        let before = match self.value_of(wire) {
            Some(value) => value.signal(),
            None => self.source(wire).map(|(part, _)| part).filter(is_buffer).map(|part| part.connections[0].1),
        };
        before.map_or(wire, |before| self.origin(before))
    }

    /// The inputs, clocks and outputs of parts that a wire's gates read.
    fn reads(&self, wire: SignalId) -> BTreeSet<SignalId> {
        let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(self.value_of(wire)));
        while let Some(expr) = pending.pop() {
            found.extend(expr.signal());
            pending.extend(expr.operands());
        }
        found
    }

    fn domain(&self, clock: SignalId) -> Domain {
        let (own, others): (Vec<&Instance>, Vec<&Instance>) =
            self.instances.iter().partition(|part| self.clock_of(part) == Some(clock));
        let made: BTreeSet<SignalId> = own.iter().flat_map(|part| part.wires(Kind::Output)).collect();
        // The pins that its parts reach are its outputs, as are the two wires of a two-way pin's driver.
        let pins = (0..self.signals.len()).filter(|&id| self.signals[id].kind == Kind::Output);
        let pins = pins.chain(self.pads.iter().flat_map(|pad| [pad.level, pad.drive]));
        let pins: BTreeSet<SignalId> = pins.filter(|&pin| !self.reads(pin).is_disjoint(&made)).collect();
        let kept: BTreeSet<SignalId> =
            own.iter().flat_map(|part| part.wires(Kind::Input)).chain(pins.clone()).collect();
        let read: BTreeSet<SignalId> = kept.iter().flat_map(|&wire| self.reads(wire)).collect();
        let taken: BTreeSet<SignalId> =
            others.iter().flat_map(|part| part.wires(Kind::Input)).flat_map(|wire| self.reads(wire)).collect();

        let mut top = Module {
            name: format!("{}_{}", self.name, self.signals[clock].name),
            signals: self.signals.clone(),
            assigns: self.assigns.iter().filter(|(id, _)| kept.contains(id)).cloned().collect(),
            instances: own.iter().copied().cloned().collect(),
            ..Module::default()
        };
        let mut crossings = Vec::new();
        for (id, signal) in top.signals.iter_mut().enumerate() {
            signal.kind = match (made.contains(&id), read.contains(&id)) {
                (true, _) if taken.contains(&id) => Kind::Output,
                (false, true) => Kind::Input,
                _ if pins.contains(&id) => Kind::Output,
                _ => Kind::Connection,
            };
            if let (Kind::Input, Some((Instance { module, .. }, port))) = (signal.kind, self.source(id)) {
                let (input, part, port) = (signal.name.clone(), module.name.clone(), module.signals[port].name.clone());
                crossings.push(Crossing { input, part, port });
            }
        }
        let origin = self.origin(clock);
        let wires = (0..self.signals.len()).filter(|&id| self.origin(id) == origin);
        Domain {
            clock: self.signals[clock].name.clone(),
            parts: own.iter().map(|part| part.module.name.clone()).collect(),
            design: Design { top },
            crossings,
            wires: wires.map(|id| self.signals[id].name.clone()).collect(),
            maker: self.source(origin).map(|(part, _)| part.module.name.clone()),
        }
    }
}
