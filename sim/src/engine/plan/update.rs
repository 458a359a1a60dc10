//! The unit of work: when these literals are all true, do this.

use crate::netlist::NodeId;

/// A node of one bit, and the level asked of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal {
    pub node: NodeId,
    pub high: bool,
}

impl std::ops::Not for Literal {
    type Output = Self;
    fn not(self) -> Self {
        Self { high: !self.high, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Set {
        register: NodeId,
        value: NodeId,
    },
    Write {
        memory: usize,
        address: NodeId,
        data: NodeId,
    },
    /// Leaves a groove, before the clock has changed anything.
    Leave,
    /// Has the next clock of a groove test its dormant alarms.
    Stir,
}

impl Action {
    pub fn operands(self) -> Vec<NodeId> {
        match self {
            Self::Set { value, .. } => vec![value],
            Self::Write { address, data, .. } => vec![address, data],
            Self::Leave | Self::Stir => Vec::new(),
        }
    }

    /// The register that it sets.
    pub fn register(self) -> Option<NodeId> {
        if let Self::Set { register, .. } = self { Some(register) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Update {
    pub when: Vec<Literal>,
    pub action: Action,
}

impl Update {
    /// One that leaves a groove.
    pub fn alarm(when: Vec<Literal>) -> Self {
        Self { when, action: Action::Leave }
    }

    /// The nodes that it reads.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.when.iter().map(|literal| literal.node).chain(self.action.operands())
    }
}
