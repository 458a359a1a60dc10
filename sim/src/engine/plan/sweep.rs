//! Works out one operation for many cases at once, in loops that the compiler can make wide.

use crate::engine::state::State;
use crate::netlist::{Flat, NodeId, Op};

/// A node's value in each of `count` cases, given its operands' in order. Only the low 32 bits of each are known.
pub(super) fn sweep(flat: &Flat, state: &State, id: NodeId, count: usize, operands: &[&[u32]]) -> Vec<u32> {
    fn each(a: &[u32], b: &[u32], mask: u32, f: impl Fn(u32, u32) -> u32) -> Vec<u32> {
        a.iter().zip(b).map(|(&a, &b)| f(a, b) & mask).collect()
    }
    let (op, mask) = (flat[id].op, crate::mask(flat[id].width) as u32);
    match (op, operands) {
        (Op::Const(value), _) => vec![value as u32; count],
        (Op::Not(_), [a]) => each(a, a, mask, |a, _| !a),
        (Op::Slice(_, low @ ..32), [a]) => each(a, a, mask, |a, _| a >> low),
        (Op::And(..), [a, b]) => each(a, b, mask, |a, b| a & b),
        (Op::Or(..), [a, b]) => each(a, b, mask, |a, b| a | b),
        (Op::Xor(..), [a, b]) => each(a, b, mask, |a, b| a ^ b),
        (Op::Add(..), [a, b]) => each(a, b, mask, u32::wrapping_add),
        (Op::Sub(..), [a, b]) => each(a, b, mask, u32::wrapping_sub),
        (Op::Eq(..), [a, b]) => each(a, b, mask, |a, b| (a == b).into()),
        (Op::Lt(..), [a, b]) => each(a, b, mask, |a, b| (a < b).into()),
        (Op::Concat(_, low), [a, b]) if let by @ ..32 = flat[low].width => each(a, b, mask, |a, b| a << by | b),
        (Op::Mux(..), [select, a, b]) => {
            select.iter().zip(a.iter().zip(*b)).map(|(&select, (&a, &b))| if select == 1 { a } else { b }).collect()
        }
        (Op::Read(memory, _), [addresses]) => {
            let word = state.reader(memory, flat[id].width);
            addresses.iter().map(|&address| word(address.into()) as u32).collect()
        }
        _ => {
            let first = op.operands().next();
            let operand = |case: usize, operand: NodeId| operands[usize::from(Some(operand) != first)][case].into();
            (0..count).map(|case| state.value(flat, id, |id| operand(case, id)) as u32).collect()
        }
    }
}
