//! Seeded random logic, on which Rust's arithmetic, the engine, its WebAssembly and Icarus Verilog must agree.
//!
//! `GLASSTTY_SEED=n` moves every test on to other seeds. A failure names the seed that it had.

mod arithmetic;
mod blocks;
mod case;
mod expressions;
mod netlists;
mod random;
mod syntax;
mod tricks;
mod wasm;

use fastrand::Rng;

/// Widths at which a machine word, or rust-hdl's representation, changes.
const EDGES: [u32; 12] = [1, 2, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63];

fn seeds(count: u64) -> std::ops::Range<u64> {
    let batch: u64 = std::env::var("GLASSTTY_SEED").map_or(0, |n| n.parse().expect("GLASSTTY_SEED is a number"));
    batch * count..(batch + 1) * count
}

fn mask(width: u32) -> u64 {
    u64::MAX >> (64 - width)
}

fn any_width(rng: &mut Rng) -> u32 {
    match rng.u8(..8) {
        0 => 64,
        1..5 => pick(rng, &EDGES),
        _ => rng.u32(1..=64),
    }
}

/// A value, often one at which a carry, a sign or a comparison turns.
fn any_value(rng: &mut Rng, width: u32) -> u64 {
    let bit = 1 << rng.u32(..width);
    let value = match rng.u8(..10) {
        0 => 0,
        1 => u64::MAX,
        2 => bit,
        3 => bit - 1,
        4 => rng.u64(..4),
        5 => rng.u64(..70),
        _ => rng.u64(..),
    };
    value & mask(width)
}

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}
