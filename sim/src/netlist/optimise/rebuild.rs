//! Copies a netlist with some of its nodes replaced, which is how every pass makes its result.

use crate::netlist::flat::{Flat, Memory, Named, NodeId, Op, Port, Write};

impl Flat {
    /// The nodes, registers and memories again, and each old node's new one. `replace` may make a node its own way,
    /// and is given the new nodes so far.
    pub(super) fn rebuilt(
        &self,
        mut replace: impl FnMut(&mut Flat, NodeId, &[NodeId]) -> Option<NodeId>,
    ) -> (Flat, Vec<NodeId>) {
        let mut flat = Flat::new(&self.name);
        flat.memories = self.memories.clone();
        let (mut new, mut kept): (Vec<NodeId>, Vec<usize>) = Default::default();
        for (id, node) in self.ids().map(|id| (id, self[id])) {
            new.push(replace(&mut flat, id, &new).unwrap_or_else(|| match node.op {
                Op::Register(index) => {
                    kept.push(index);
                    flat.add_register(node.width, self.registers[index].init)
                }
                op => flat.node(op.map(|operand| new[operand.index()]), node.width),
            }));
        }
        (self.connected(flat, &new, kept), new)
    }

    /// The memories and every register again, with no logic yet.
    pub(super) fn shell(&self) -> Flat {
        let mut flat = Flat::new(&self.name);
        flat.memories = self.memories.clone();
        self.registers.iter().for_each(|register| _ = flat.add_register(self[register.node].width, register.init));
        flat
    }

    /// Gives a copy's memories, and the registers that it has `kept`, their inputs.
    pub(super) fn connected(&self, mut flat: Flat, new: &[NodeId], kept: impl IntoIterator<Item = usize>) -> Flat {
        let at = |id: NodeId| new[id.index()];
        for register in kept.into_iter().map(|index| &self.registers[index]) {
            flat.set_next(at(register.node), at(register.next));
        }
        for port in flat.memories.iter_mut().flat_map(|Memory { writes, .. }| writes) {
            *port = Write { enable: at(port.enable), address: at(port.address), data: at(port.data) };
        }
        flat
    }

    /// Gives a rebuilt netlist our ports and signals.
    pub(super) fn with_names(&self, mut flat: Flat, new: &[NodeId]) -> Flat {
        let port = |port: &Port| Port { name: port.name.clone(), node: new[port.node.index()] };
        flat.inputs = self.inputs.iter().map(port).collect();
        flat.outputs = self.outputs.iter().map(port).collect();
        flat.ports = self.ports.clone();
        flat.signals =
            self.signals.iter().map(|signal| Named { node: new[signal.node.index()], ..signal.clone() }).collect();
        flat
    }
}
