//! Reads and loads the signals of a rust-hdl block, by the paths that they have in its netlist.

use anyhow::{Context, Result, ensure};
use glasstty_block::{Described, Place, places, settle};
use std::collections::HashMap;

pub(super) struct State {
    block: Box<dyn Described>,
    signals: HashMap<String, Place>,
}

impl State {
    pub fn new(mut block: Box<dyn Described>) -> Self {
        let places = places(&mut *block).into_iter().filter(|place| place.kind.is_some());
        let mut signals: HashMap<String, Place> = places.map(|place| (place.path.clone(), place)).collect();
        // The netlist names a flip-flop's output for the flip-flop, and a memory's ports `<memory>_<port>`.
        for place in signals.clone().into_values() {
            if let Some((part, port)) = place.path.rsplit_once('.') {
                signals.entry(if port == "q" { part.into() } else { format!("{part}_{port}") }).or_insert(place);
            }
        }
        Self { block, signals }
    }

    fn signal(&mut self, path: &str) -> Result<&mut dyn Described> {
        let place = self.signals.get(path).with_context(|| {
            format!("{path} cannot be reached in update(); derive its block and its type with glasstty::prelude")
        })?;
        Ok(place.of(&mut *self.block))
    }

    pub fn read(&mut self, path: &str) -> Result<u64> {
        Ok(self.signal(path)?.word())
    }

    /// Gives an input, or the output of a flip-flop or a memory, a value that it takes on the next pass of `update()`.
    pub fn load(&mut self, path: &str, value: u64) -> Result<()> {
        let signal = self.signal(path)?;
        signal.set_word(value);
        ensure!(signal.word() == value, "{path} is {value} in the netlist, and its type has no such value");
        Ok(())
    }

    /// Runs `update()` until no signal changes. Returns false if that never happens.
    pub fn settle(&mut self) -> bool {
        settle(&mut *self.block)
    }
}
