//! The elaborator and the Verilog printer, on blocks written to trip them.

mod described;
mod dropped;
mod errors;
mod legal;
mod meaning;
mod outline;
mod tampered;
mod verilog;
mod widths;

use glasstty::prelude::*;
use glasstty::{Bench, elaborate};

/// Defines a block from its fields and the body of its `update()`.
macro_rules! logic {
    ($name:ident { $($fields:tt)* } $($update:tt)*) => {
        #[derive(LogicBlock, Default)]
        struct $name { $($fields)* }
        impl Logic for $name { $($update)* }
    };
}
use logic;

fn bench(block: &dyn Block) -> Bench {
    Bench::new(&elaborate("top", block).unwrap().flatten(), 1_000_000)
}

/// Sets inputs, and reads outputs before any clock.
fn evaluate<const N: usize>(block: &dyn Block, inputs: &[(&str, u64)], outputs: [&str; N]) -> [u64; N] {
    let mut bench = bench(block);
    inputs.iter().for_each(|&(name, value)| bench.set(name, value).unwrap());
    outputs.iter().for_each(|name| bench.log(name).unwrap());
    bench.run(1).unwrap();
    outputs.map(|name| bench.take_log(name).unwrap()[0].value)
}
