//! Guards against a fault of nextpnr for Gowin.
//!
//! It moves the driver of a `BUFG`'s input to the buffer's output. Any other cell that read the input is left on a net
//! that nothing drives, and the bitstream is wrong with no word said. `verify --level routed` shows it with nextpnr 0.11.1.

use anyhow::{Context, Result, bail};
use glasstty_sim::netlist::yosys::Module;

/// Refuses a routed design in which anything but a `BUFG` reads a `BUFG`'s input.
pub(super) fn check(routed: &[u8]) -> Result<()> {
    let Module { cells, .. } = Module::read(routed, "top").context("cannot read the routed design")?;
    let buffered: Vec<u32> =
        cells.values().filter(|cell| cell.kind == "BUFG").filter_map(|cell| cell.net("I")).collect();
    for (name, cell) in cells.iter().filter(|(_, cell)| cell.kind != "BUFG") {
        if let Some((port, _)) = cell.inputs().find(|(_, net)| buffered.contains(net)) {
            bail!("the {port} of {name} reads the input of a clock buffer, which nextpnr leaves undriven");
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn logic_on_a_clock_buffers_input_is_refused() {
        let with_lut_on = |net: u32| {
            let lut = json!({ "type": "LUT1", "port_directions": { "I0": "input" }, "connections": { "I0": [net] } });
            let buffer = json!({ "type": "BUFG", "connections": { "I": [7] } });
            check(
                json!({ "modules": { "top": { "cells": { "buffer": buffer, "feedback": lut } } } })
                    .to_string()
                    .as_bytes(),
            )
        };
        assert!(with_lut_on(8).is_ok());
        assert!(with_lut_on(7).unwrap_err().to_string().contains("the I0 of feedback"));
    }
}
