//! Whole libraries of blocks, ours and rust-hdl's, each held to its own `update()` by `glasstty::check`.

#![forbid(unsafe_code)]

mod inputs;
mod ours;
mod theirs;

use glasstty::prelude::{Atom, Block, Probe};

/// How many signals and blocks rust-hdl finds in a block, at every depth.
#[derive(Default)]
struct Census {
    signals: usize,
    blocks: usize,
}

impl Census {
    fn of(block: &dyn Block) -> Self {
        let mut census = Self::default();
        block.accept("top", &mut census);
        census
    }
}

impl Probe for Census {
    fn visit_start_scope(&mut self, _: &str, _: &dyn Block) {
        self.blocks += 1;
    }
    fn visit_atom(&mut self, _: &str, _: &dyn Atom) {
        self.signals += 1;
    }
}
