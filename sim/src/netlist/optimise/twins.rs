//! Makes one register of any that start alike and go on alike, as the encoders of three colours do for a white picture.

use crate::netlist::flat::{Flat, NodeId, Op, Register};
use rustc_hash::FxHashMap;

/// The most nodes that are compared for one pair.
const MOST_STEPS: usize = 64;

impl Flat {
    pub(super) fn without_twins(self) -> Flat {
        let mut twins: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        for (index, later) in self.registers.iter().enumerate() {
            let is_twin = |earlier: &&Register| {
                (self[earlier.node].width, earlier.init) == (self[later.node].width, later.init)
                    && earlier.node < later.node
                    && self.are_alike([earlier.next, later.next], [earlier.node, later.node], &mut { MOST_STEPS })
            };
            twins.extend(self.registers[..index].iter().find(is_twin).map(|earlier| (later.node, earlier.node)));
        }
        if twins.is_empty() {
            return self;
        }
        // What they feed may now be twins too.
        let (flat, new) = self.rebuilt(|_, id, new| twins.get(&id).map(|twin| new[twin.index()]));
        self.with_names(flat, &new).without_twins()
    }

    /// Whether two nodes are equal whenever a pair of registers are.
    fn are_alike(&self, [a, b]: [NodeId; 2], pair: [NodeId; 2], steps: &mut usize) -> bool {
        if a == b || [a, b] == pair {
            return true;
        }
        let shape = |id: NodeId| -> (Op, u32) { (self[id].op.map(|_| NodeId::default()), self[id].width) };
        *steps = steps.saturating_sub(1);
        *steps > 0
            && shape(a) == shape(b)
            && self[a].op.operands().zip(self[b].op.operands()).all(|(a, b)| self.are_alike([a, b], pair, steps))
    }
}
