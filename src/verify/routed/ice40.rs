//! The iCE40's placed cells, as `ice40/cells_sim.v` of Yosys models them.

use super::design::{Cell, HIGH, LOW, Net, Settings};
use super::gates::{FlipFlop, Gates, Pad, PllOutput};
use anyhow::{Result, bail, ensure};
use serde_json::{Value, json};

/// The PLL's own way to a global buffer, which nextpnr does not write as a net.
const PLL_GLOBAL: Net = Net::MAX;

/// Adds the cell, if it only passes on a net or a constant.
pub(super) fn buffer(gates: &mut Gates, cell: &Cell) -> bool {
    let only_output = || cell.connections.iter().all(|(port, nets)| nets.is_empty() == (port != "O"));
    match (&cell.kind[..], cell.number("DFF_ENABLE"), cell.number("LUT_INIT")) {
        ("SB_GB", ..) => {
            gates.drive(cell, "GLOBAL_BUFFER_OUTPUT", cell.net("USER_SIGNAL_TO_GLOBAL_BUFFER").unwrap_or(PLL_GLOBAL));
        }
        ("ICESTORM_LC", Ok(0), Ok(table)) if only_output() => gates.drive(cell, "O", table & 1),
        _ => return false,
    }
    true
}

pub(super) fn lower(gates: &mut Gates, cell: &Cell) -> Result<()> {
    match &cell.kind[..] {
        "ICESTORM_LC" => logic_cell(gates, cell),
        "ICESTORM_RAM" => {
            cell.without(&["NEG_CLK_R", "NEG_CLK_W"])?;
            let low = [
                ("RCLK", 1),
                ("RE", 1),
                ("RADDR", 11),
                ("WCLK", 1),
                ("WE", 1),
                ("WADDR", 11),
                ("MASK", 16),
                ("WDATA", 16),
            ];
            memory(gates, cell, "SB_RAM40_4K", &low, &["RCLKE", "WCLKE"], "RDATA");
            Ok(())
        }
        "ICESTORM_SPRAM" => {
            let controls = ["CLOCK", "WREN", "CHIPSELECT", "STANDBY", "SLEEP", "POWEROFF"].map(|port| (port, 1));
            let low = [&controls[..], &[("ADDRESS", 14), ("DATAIN", 16), ("MASKWREN", 4)]].concat();
            memory(gates, cell, "SB_SPRAM256KA", &low, &[], "DATAOUT");
            Ok(())
        }
        "SB_IO" => pin(gates, cell),
        "ICESTORM_PLL" => pll(gates, cell),
        _ => bail!("the simulator does not know that type"),
    }
}

fn logic_cell(gates: &mut Gates, cell: &Cell) -> Result<()> {
    const MAJORITY: u32 = 0b1110_1000;
    cell.without(&["NEG_CLK", "ASYNC_SR"])?;
    let inputs = ["I0", "I1", "I2", "I3"].map(|port| gates.input(cell, port, LOW));
    let mut output = gates.table(cell.number("LUT_INIT")?, &inputs);
    gates.drive(cell, "LO", output);
    if cell.number("CARRY_ENABLE")? == 1 {
        // A cell that taps a chain in its middle has the carry on I3, and nextpnr does not write it on CIN as well.
        let carry =
            if cell.number("CIN_CONST")? == 1 { cell.number("CIN_SET")? } else { gates.input(cell, "CIN", inputs[3]) };
        let carry = gates.table(MAJORITY, &[inputs[1], inputs[2], carry]);
        gates.drive(cell, "COUT", carry);
    }
    if cell.number("DFF_ENABLE")? == 1 {
        output = gates.flip_flop(FlipFlop {
            clock: gates.input(cell, "CLK", LOW),
            data: output,
            enable: gates.input(cell, "CEN", HIGH),
            reset: gates.input(cell, "SR", LOW),
            reset_needs_enable: true,
            loads: cell.number("SET_NORESET")? == 1,
            init: false,
        });
    }
    gates.drive(cell, "O", output);
    Ok(())
}

/// A placed memory is the unplaced one, with a port for each bit. Its inputs are those that rest low, and high.
fn memory(
    gates: &mut Gates,
    cell: &Cell,
    kind: &'static str,
    low: &[(&'static str, usize)],
    high: &[&'static str],
    output: &'static str,
) {
    let bus = |&(port, width): &(&'static str, usize)| {
        let name = |bit| if width == 1 { port.into() } else { format!("{port}_{bit}") };
        (port, (0..width).map(|bit| gates.input(cell, &name(bit), LOW)).collect())
    };
    let inputs = low.iter().map(bus).chain(high.iter().map(|&port| (port, vec![gates.input(cell, port, HIGH)])));
    let (inputs, parameters): (_, Value) = (inputs.collect(), json!(cell.parameters.0));
    for (bit, net) in gates.add(kind, parameters, inputs, (output, 16)).into_iter().enumerate() {
        gates.drive(cell, &format!("{output}_{bit}"), net);
    }
}

fn pin(gates: &mut Gates, cell: &Cell) -> Result<()> {
    let (Some(pad), kind) = (cell.net("PACKAGE_PIN"), cell.number("PIN_TYPE")?) else { return Ok(()) };
    ensure!(kind & 0b11 == 0b01 || gates.output(cell, "D_IN_0").is_none(), "its input is registered or latched");
    gates.drive(cell, "D_IN_0", pad);
    let enable = match kind >> 2 {
        0b0000 => return Ok(()),
        0b0110 => HIGH,
        0b1010 => gates.input(cell, "OUTPUT_ENABLE", LOW),
        _ => bail!("its output is registered"),
    };
    gates.pads.insert(pad, Pad { level: gates.input(cell, "D_OUT_0", LOW), enable });
    Ok(())
}

fn pll(gates: &mut Gates, cell: &Cell) -> Result<()> {
    ensure!(cell.number("FEEDBACK_PATH")? == 1, "it does not have simple feedback");
    cell.without(&["PLLOUT_SELECT_A"])?;
    let ratio = f64::from(cell.number("DIVF")? + 1) / f64::from((cell.number("DIVR")? + 1) << cell.number("DIVQ")?);
    for net in cell.net("PLLOUT_A").into_iter().chain([PLL_GLOBAL]) {
        gates.plls.insert(net, PllOutput { input: cell.net("REFERENCECLK"), ratio });
    }
    let in_use = gates.not(gates.input(cell, "BYPASS", LOW));
    let lock = gates.and(gates.input(cell, "RESETB", LOW), in_use);
    gates.drive(cell, "LOCK", lock);
    Ok(())
}
