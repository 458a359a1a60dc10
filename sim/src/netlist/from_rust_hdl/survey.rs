//! Copies a block's scopes, signals and syntax trees out of rust-hdl.

use crate::netlist::design::About;
use glasstty_block::{BlockInfo, Field as Written, Nature, Role, Source};
use itertools::Itertools;
use rust_hdl::prelude::{Atom, AtomKind, Block, Probe, TypeKind, Verilog};

/// What rust-hdl calls the type `Clock`.
const CLOCK: &str = "clock";

#[derive(Clone)]
pub(super) struct Field {
    /// With `$` between the names of an interface and its members, as rust-hdl's syntax tree has it.
    pub name: String,
    /// What the netlist calls it.
    pub net: String,
    pub width: usize,
    pub kind: AtomKind,
    pub signed: bool,
    pub is_clock: bool,
    /// An enum's values, as `Type::Variant`.
    pub variants: Vec<String>,
    /// The same for each enum in its type, a structure's fields included.
    pub enums: Vec<Vec<String>>,
    /// How many signals a probe visits before this one.
    pub place: usize,
    /// A constant's value.
    pub value: Option<u64>,
    pub about: About,
}

#[derive(Default)]
pub(super) struct Scope {
    pub name: String,
    pub block: Option<BlockInfo>,
    pub fields: Vec<Field>,
    pub children: Vec<Scope>,
    pub code: Verilog,
}

struct Namespace {
    name: String,
    source: Option<&'static Source>,
    /// The field that holds the interface.
    holder: Option<&'static Written>,
}

#[derive(Default)]
struct Surveyor {
    open: Vec<Scope>,
    namespaces: Vec<Namespace>,
    atoms: usize,
}

impl Surveyor {
    fn block(&self) -> Option<&'static Source> {
        Some(self.open.last()?.block.as_ref()?.source)
    }

    /// A field of the innermost block or interface, as its source has it.
    fn written(&self, name: &str) -> Option<&'static Written> {
        self.namespaces.last().map_or(self.block(), |namespace| namespace.source)?.field(name)
    }

    /// What a signal does not say for itself, the fields that hold its interface may.
    fn about(&self, name: &str, net: &str, atom: &dyn Atom) -> About {
        let own = self.written(name);
        let holders = self.namespaces.iter().rev().filter_map(|namespace| namespace.holder);
        let marked = own.into_iter().chain(holders).find(|field| field.role.is_some() || field.idle.is_some());
        let role = match marked.and_then(|field| field.role) {
            _ if atom.kind() == AtomKind::InputParameter && atom.descriptor().name == CLOCK => Role::Clock,
            Some(role) => role,
            None if self.block().is_none() => Role::of_plain_port(net),
            None => Role::Other,
        };
        let idle = marked.and_then(|field| field.idle).unwrap_or(role.idle());
        let group = self.namespaces.first().and_then(|namespace| namespace.holder);
        let [description, group] = [own, group].map(|field| field.map_or("", |field| field.doc));
        About { role, idle, description, group }
    }
}

impl Probe for Surveyor {
    fn visit_start_scope(&mut self, name: &str, node: &dyn Block) {
        self.open.push(Scope { name: name.into(), block: BlockInfo::entering(), code: node.hdl(), ..Scope::default() });
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        let (source, holder) = (BlockInfo::entering().map(|interface| interface.source), self.written(name));
        self.namespaces.push(Namespace { name: name.into(), source, holder });
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let descriptor = atom.descriptor();
        let all = self.namespaces.iter().map(|namespace| &namespace.name[..]);
        let is_shown = |namespace: &&Namespace| namespace.source.is_none_or(|source| source.nature != Nature::Bare);
        let shown = self.namespaces.iter().filter(is_shown).map(|namespace| &namespace.name[..]);
        let net = shown.chain([name]).join("$").replace('$', "_");
        let field = Field {
            name: all.chain([name]).join("$"),
            about: self.about(name, &net, atom),
            net,
            width: atom.bits(),
            kind: atom.kind(),
            signed: matches!(descriptor.kind, TypeKind::Signed(_)),
            is_clock: descriptor.name == CLOCK,
            enums: enums(&descriptor.kind),
            place: self.atoms,
            variants: if let TypeKind::Enum(variants) = descriptor.kind { variants } else { Vec::new() },
            value: (atom.kind() == AtomKind::Constant).then(|| number(&format!("{:x}", atom.verilog()))).flatten(),
        };
        self.atoms += 1;
        if let Some(scope) = self.open.last_mut() {
            scope.fields.push(field);
        }
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.namespaces.pop();
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        if let (Some(scope), Some(parent)) = (self.open.pop(), self.open.last_mut()) {
            parent.children.push(scope);
        }
    }
}

fn enums(kind: &TypeKind) -> Vec<Vec<String>> {
    match kind {
        TypeKind::Enum(variants) => vec![variants.clone()],
        TypeKind::Composite(fields) => fields.iter().flat_map(|field| enums(&field.kind.kind)).collect(),
        TypeKind::Bits(_) | TypeKind::Signed(_) => Vec::new(),
    }
}

/// The block's scope, unless it is a bare signal or a list of blocks.
pub(super) fn survey(name: &str, block: &dyn Block) -> Option<Scope> {
    let mut surveyor = Surveyor { open: vec![Scope::default()], ..Surveyor::default() };
    block.accept(name, &mut surveyor);
    let mut tops = surveyor.open.pop()?.children;
    tops.pop().filter(|_| tops.is_empty())
}

/// Reads a literal as rust-hdl prints it (`8'h1f`, `3'b101`); it offers no other way to the value.
pub(crate) fn number(text: &str) -> Option<u64> {
    let digits = text.split_once('\'')?.1;
    match digits.split_at_checked(1)? {
        ("h", digits) => u64::from_str_radix(digits, 16).ok(),
        ("b", digits) => u64::from_str_radix(digits, 2).ok(),
        _ => None,
    }
}
