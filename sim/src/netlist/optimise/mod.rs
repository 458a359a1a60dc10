//! Rewrites a netlist into an equal one that is quicker to run.

mod adders;
mod diagram;
mod machines;
mod rebuild;
mod slices;
mod stuck;
mod tables;
mod twins;
mod words;

use super::flat::Flat;

/// How much logic a table must replace. Described logic has more that the engine's guards can use as it stands.
const LEAST_GATES: u32 = 4;
const LEAST_OPERATIONS: u32 = 10;

impl Flat {
    /// An equal netlist, in which every register that can never change is a constant, so that logic
    /// behind a tied-off option is gone. Gates are words again where they can be, and decoders are tables.
    pub fn optimised(&self) -> Flat {
        if self.validate().is_err() {
            // The engine will say what is wrong with it.
            return self.clone();
        }
        let flat = self.without_stuck_registers();
        match flat.has_split_registers() {
            true => flat.with_adders().in_words().with_rows_as_words().tabulated(LEAST_GATES).with_addresses_rejoined(),
            false => flat.with_machines_as_tables().without_twins().tabulated(LEAST_OPERATIONS),
        }
    }
}
