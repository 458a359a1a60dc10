//! Which signals carry characters.

use crate::catalogue::Code;
use crate::front::Setup;
use glasstty_sim::netlist::{Flat, NodeId};
use glasstty_sim::trace::matching;
use std::collections::HashMap;

/// Each node that carries characters, with its code and the catalogue's name for it.
pub(crate) type Characters = HashMap<NodeId, (Code, String)>;

pub(crate) fn character_nodes(setup: &Setup, flat: &Flat) -> Characters {
    let patterns = setup.model.hardware.characters.iter().copied().chain([("shell.key_code", Code::KEYS)]);
    // A netlist of gates has lost some of the names.
    let signals = |pattern: &str| matching(flat, &[pattern]).unwrap_or_default();
    let nodes = patterns.flat_map(|(pattern, code)| {
        signals(pattern).into_iter().map(move |signal| (signal.node, (code, signal.path.clone())))
    });
    // Equal constants are one node, whatever they mean.
    nodes.filter(|(node, _)| flat.value(*node).is_none()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalogue::entries;

    #[test]
    fn every_terminal_names_signals_that_it_has() {
        for entry in entries() {
            let setup = Setup::new(entry.name, &[]).unwrap();
            let patterns: Vec<&str> = setup.model.hardware.characters.iter().map(|&(pattern, _)| pattern).collect();
            assert!(!patterns.is_empty(), "{} names no character signals", entry.name);
            matching(&setup.top().unwrap().flatten(), &patterns).unwrap();
        }
    }
}
