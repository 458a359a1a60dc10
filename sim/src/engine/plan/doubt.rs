//! Finds what a profile cannot be trusted on, because it will be otherwise a moment later.
//!
//! One kind is *data*: what streams out of a memory or in at an input, as a picture's dots do. That the screen was dark says nothing of
//! the next page. The other is a register that *drifts* on to ever new values, as the counter of a cursor's blink does.

use super::profile::{Profile, Samples};
use crate::netlist::{Flat, NodeId, Op};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// Marks the registers that are often loaded with data. `is_noisy` marks those that were seen to change often.
pub(super) fn data_registers(
    flat: &Flat,
    live: &[bool],
    stream: Option<usize>,
    profile: &mut Profile,
    is_noisy: &[bool],
    often: f32,
) -> Vec<bool> {
    let loaded = |index: usize| {
        let mut values = Vec::new();
        let among = if live[flat.registers[index].node.index()] { profile.all } else { Samples::default() };
        values_taken(flat, profile, flat.registers[index].next, among, often, &mut values);
        // A flip-flop that reads itself is part of a state machine, whatever else it reads.
        let register = flat.registers[index].node;
        values.retain(|&value| flat[register].width > 1 || !reads(flat, value, register));
        values
    };
    let loads = (0..flat.registers.len()).map(loaded).collect_vec();
    let mut registers = vec![false; flat.registers.len()];
    loop {
        let (mut moves, mut data): (Vec<bool>, Vec<bool>) = Default::default();
        for id in flat.ids() {
            let op = flat[id].op;
            let own = if let Op::Register(index) = op {
                is_noisy[index] || registers[index]
            } else {
                stream.map(Op::Input) == Some(op)
            };
            moves.push(own || op.operands().any(|operand| moves[operand.index()]));
            data.push(is_data(flat, id, &registers, |id| data[id.index()], moves[id.index()]));
        }
        let more = loads.iter().map(|values| values.iter().any(|value| data[value.index()])).collect_vec();
        if more == registers {
            return registers;
        }
        registers = more;
    }
}

/// Whether a node is data, given which registers and operands are, and whether it is noisy.
pub(super) fn is_data(
    flat: &Flat,
    id: NodeId,
    registers: &[bool],
    operand: impl Fn(NodeId) -> bool,
    is_noisy: bool,
) -> bool {
    match flat[id].op {
        Op::Register(index) => registers[index],
        Op::Input(_) => is_noisy,
        Op::Read(memory, _) if !flat.memories[memory].writes.is_empty() => is_noisy,
        Op::Eq(..) | Op::Lt(..) | Op::Add(..) | Op::Sub(..) => false,
        Op::Mux(select, a, b) if flat.value(a).is_some() && flat.value(b).is_some() => operand(select),
        Op::Mux(_, a, b) => operand(a) || operand(b),
        op => op.operands().any(operand),
    }
}

/// The values that a tree of choices often gives.
fn values_taken(flat: &Flat, profile: &mut Profile, id: NodeId, among: Samples, often: f32, values: &mut Vec<NodeId>) {
    match flat[id].op {
        _ if among.rate() < often => {}
        Op::Mux(select, a, b) => {
            let high = profile.high(flat, select);
            values_taken(flat, profile, a, among & high, often, values);
            values_taken(flat, profile, b, among & !high, often, values);
        }
        _ => values.push(id),
    }
}

fn reads(flat: &Flat, root: NodeId, register: NodeId) -> bool {
    let (mut pending, mut seen) = (vec![root], FxHashSet::default());
    while let Some(id) = pending.pop() {
        if id == register {
            return true;
        }
        pending.extend(flat[id].op.operands().filter(|&operand| operand >= register && seen.insert(operand)));
    }
    false
}

/// Whether a register took several values, and seldom came back to one.
pub(super) fn drifts(flat: &Flat, profile: &mut Profile, register: NodeId) -> bool {
    let mut values = profile.values(flat, register, profile.all.usual());
    values.dedup();
    values.len() > 2 && values.iter().unique().count() * 3 > values.len() * 2
}
