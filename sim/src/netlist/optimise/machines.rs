//! Makes tables of small machines, such as a line code's encoder behind a colour that has only two values.
//!
//! A wide register that takes few values gives way to a narrow one that says which. Then logic that depends on few
//! bits in all, of however many registers, becomes a table.

use crate::netlist::flat::{Flat, Memory, NodeId, Op};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// A register of this many bits or more is narrowed if it can be told by so few.
const WIDE: u32 = 8;
const NARROW: u32 = 2;
const MOST_ADDRESS_BITS: u32 = 10;
/// How much logic a table must replace.
const LEAST_OPERATIONS: usize = 12;

/// What stands for a register: the narrow register's width, power-up value and next value, and the meaning of each
/// of its values.
struct Code {
    narrow: (u32, u64, NodeId),
    meanings: Vec<u64>,
}

impl Flat {
    pub(super) fn with_machines_as_tables(mut self) -> Flat {
        // What a narrowed register feeds may be narrowed in its turn.
        for _ in 0..2 {
            self = self.narrowed();
        }
        let (mut pending, mut seen) =
            (self.registers.iter().map(|register| (register.node, register.next)).collect_vec(), FxHashSet::default());
        let mut tables: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
        while let Some((register, id)) = pending.pop() {
            let reads = |id: NodeId| self.cone(id).map(|(registers, _)| registers);
            match self[id].op {
                _ if !seen.insert(id) => {}
                // A choice by something else stays a choice, which the engine can foresee.
                Op::Mux(select, a, b)
                    if [a, b].contains(&register)
                        || reads(id).is_none()
                        || reads(select)
                            .into_iter()
                            .flatten()
                            .all(|read| [a, b].into_iter().filter_map(reads).all(|arm| !arm.contains(&read))) =>
                {
                    pending.extend([(register, a), (register, b)]);
                }
                _ => tables.extend(
                    self.cone(id)
                        .filter(|(registers, cone)| {
                            self[id].width > 1 && registers.len() > 1 && cone.len() >= LEAST_OPERATIONS
                        })
                        .map(|(registers, _)| (id, registers)),
                ),
            }
        }
        let (flat, new) = self.rebuilt(|flat, id, new| {
            let parts = tables.get(&id)?.iter().map(|register| new[register.index()]).collect();
            let address = flat.joined(parts);
            Some(flat.lookup(address, self.tabulate(id)?, self[id].width))
        });
        self.with_names(flat, &new)
    }

    /// The registers that a node depends on and its operations, both in order, if those have few bits in all.
    fn cone(&self, root: NodeId) -> Option<(Vec<NodeId>, Vec<NodeId>)> {
        let (mut pending, mut cone, mut bits) = (vec![root], BTreeSet::new(), 0);
        while let Some(id) = pending.pop() {
            match self[id].op {
                _ if self.value(id).is_some() || !cone.insert(id) => {}
                Op::Register(_) if bits + self[id].width <= MOST_ADDRESS_BITS => bits += self[id].width,
                Op::Read(memory, address) if self.memories[memory].writes.is_empty() => pending.push(address),
                Op::Clock | Op::Input(_) | Op::Register(_) | Op::Read(..) => return None,
                op => pending.extend(op.operands()),
            }
        }
        Some(cone.into_iter().partition(|&id| matches!(self[id].op, Op::Register(_))))
    }

    /// A node's value for each value of its cone's registers, joined with the first lowest.
    fn tabulate(&self, root: NodeId) -> Option<Vec<u64>> {
        let (registers, cone) = self.cone(root)?;
        let mut values = vec![0; root.index() + 1];
        let row = |mut address: u64| {
            for &register in &registers {
                (values[register.index()], address) =
                    (address & crate::mask(self[register].width), address >> self[register].width);
            }
            for &id in &cone {
                let operand = |id: NodeId| self.value(id).unwrap_or(values[id.index()]);
                values[id.index()] = match self[id].op {
                    Op::Read(memory, at) => {
                        self.memories[memory].contents.get(operand(at) as usize).copied().unwrap_or(0)
                    }
                    _ => self.compute(self[id], operand).unwrap_or(0),
                };
            }
            self.value(root).unwrap_or(values[root.index()])
        };
        Some((0..1 << registers.iter().map(|&register| self[register].width).sum::<u32>()).map(row).collect())
    }

    /// The node that gives a table's word at an address.
    pub(crate) fn lookup(&mut self, address: NodeId, contents: Vec<u64>, width: u32) -> NodeId {
        let address_width = self[address].width;
        let is_it = |table: &Memory| {
            (table.width, table.address_width, table.writes.len()) == (width, address_width, 0)
                && *table.contents == contents
        };
        let table =
            self.memories.iter().position(|memory| memory.path.is_empty() && is_it(memory)).unwrap_or_else(|| {
                let (path, contents) = (String::new(), contents.as_slice().into());
                self.memories.push(Memory { path, width, address_width, contents, writes: Vec::new() });
                self.memories.len() - 1
            });
        self.node(Op::Read(table, address), width)
    }

    fn narrowed(mut self) -> Flat {
        let codes: FxHashMap<NodeId, Code> = (0..self.registers.len())
            .filter_map(|index| Some((self.registers[index].node, self.code(index)?)))
            .collect();
        let mut narrows: FxHashMap<(u32, u64, NodeId), NodeId> = FxHashMap::default();
        let (mut flat, new) = self.rebuilt(|flat, id, _| {
            let Code { narrow, meanings } = codes.get(&id)?;
            let register = *narrows.entry(*narrow).or_insert_with(|| flat.add_register(narrow.0, narrow.1));
            Some(flat.lookup(register, meanings.clone(), self[id].width))
        });
        narrows.into_iter().for_each(|((.., next), register)| flat.set_next(register, new[next.index()]));
        self.with_names(flat, &new)
    }

    fn code(&mut self, index: usize) -> Option<Code> {
        let (node, init, next) = (self.registers[index].node, self.registers[index].init, self.registers[index].next);
        let mut meanings = vec![init];
        if self[node].width >= WIDE
            && let Some(next) = self.numbered(next, &mut meanings, &mut 16)
        {
            meanings.resize(1 << NARROW, 0);
            return Some(Code { narrow: (NARROW, 0, next), meanings });
        }
        // Logic on one narrow register can come after the clock as well as before it. One more value is for power-up.
        let (registers, cone) = self.cone(next)?;
        let source = registers
            .into_iter()
            .exactly_one()
            .ok()
            .filter(|&source| source != node && self[source].width <= NARROW && cone.len() >= LEAST_OPERATIONS)?;
        let (width, zero) = (self[source].width + 1, self.constant(0, 1));
        let mut meanings = self.tabulate(next)?;
        meanings.resize(1 << width, init);
        Some(Code { narrow: (width, 1 << (width - 1), self.node(Op::Concat(zero, source), width)), meanings })
    }

    /// A small tree of choices among few constants, with each one's place in `meanings` in its stead.
    fn numbered(&mut self, id: NodeId, meanings: &mut Vec<u64>, choices: &mut usize) -> Option<NodeId> {
        match self[id].op {
            Op::Const(value) => {
                meanings.extend(Some(value).filter(|value| !meanings.contains(value)));
                let place =
                    meanings.iter().position(|&meaning| meaning == value).filter(|&place| place < 1 << NARROW)?;
                Some(self.constant(place as u64, NARROW))
            }
            Op::Mux(select, a, b) => {
                *choices = choices.checked_sub(1)?;
                let (a, b) = (self.numbered(a, meanings, choices)?, self.numbered(b, meanings, choices)?);
                Some(self.node(Op::Mux(select, a, b), NARROW))
            }
            _ => None,
        }
    }
}
