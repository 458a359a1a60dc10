//! The ECP5's placed cells, as `ecp5/cells_sim.v` of Yosys models them.
//!
//! Yosys has no model of the block RAM, but describes it in `brams.txt` and `brams_map.v`. An input with no net is tied
//! high, as nextpnr ties it when it writes the configuration.

use super::block_ram::{BlockRam, Port, WhileWriting};
use super::design::{Cell, HIGH, LOW, Net, Settings};
use super::gates::{FlipFlop, Gates, Pad, PllOutput};
use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;

/// Adds the cell, if it only passes on a net or a constant.
pub(super) fn buffer(gates: &mut Gates, cell: &Cell) -> bool {
    let is_constant = cell.inputs().next().is_none() && cell.setting("MODE", &["LOGIC"]).is_ok();
    match (&cell.kind[..], cell.net("CLKI"), cell.number("INITVAL")) {
        ("DCCA", Some(source), _) if cell.net("CE").is_none() => gates.drive(cell, "CLKO", source),
        ("TRELLIS_COMB", _, Ok(table)) if is_constant => gates.drive(cell, "F", table >> 15 & 1),
        _ => return false,
    }
    true
}

pub(super) fn lower(gates: &mut Gates, cell: &Cell) -> Result<()> {
    match &cell.kind[..] {
        "TRELLIS_COMB" => logic(gates, cell),
        "TRELLIS_FF" => flip_flop(gates, cell),
        "DP16KD" => block_ram(gates, cell),
        "TRELLIS_IO" => pin(gates, cell),
        "IOLOGIC" | "SIOLOGIC" => output_register(gates, cell),
        "EHXPLLL" => pll(gates, cell),
        _ => bail!("the simulator does not know that type"),
    }
}

/// An input after its multiplexer, which may invert it or give a constant. `rest` is for one with neither.
fn input(gates: &mut Gates, cell: &Cell, port: &str, rest: Net) -> Result<Net> {
    let (multiplexer, net) = (format!("{port}MUX"), gates.input(cell, port, HIGH));
    Ok(match cell.setting(&multiplexer, &["", port, "INV", "0", "1"])? {
        "" => gates.input(cell, port, rest),
        "INV" => gates.not(net),
        "0" => LOW,
        "1" => HIGH,
        _ => net,
    })
}

fn logic(gates: &mut Gates, cell: &Cell) -> Result<()> {
    let (table, inputs) = (cell.number("INITVAL")?, ["A", "B", "C", "D"].map(|port| gates.input(cell, port, HIGH)));
    let mut output = gates.table(table, &inputs);
    if cell.setting("MODE", &["LOGIC", "CCU2"])? == "CCU2" {
        let passes = if cell.setting("CCU2_INJECT1", &["NO", "YES"])? == "NO" { HIGH } else { LOW };
        let (carry, made) = (gates.input(cell, "FCI", LOW), gates.table(table & 0xF, &inputs[..2]));
        let (added, made) = (gates.and(passes, carry), gates.and(passes, made));
        let carry = gates.mux(output, carry, made);
        gates.drive(cell, "FCO", carry);
        output = gates.xor(output, added);
    }
    gates.drive(cell, "F", output);
    Ok(())
}

fn flip_flop(gates: &mut Gates, cell: &Cell) -> Result<()> {
    for (name, only) in [("CLKMUX", "CLK"), ("SRMODE", "LSR_OVER_CE"), ("LSRMODE", "LSR")] {
        cell.setting(name, &[only])?;
    }
    let loads = cell.setting("REGSET", &["RESET", "SET"])? == "SET";
    let flip_flop = FlipFlop {
        clock: gates.input(cell, "CLK", LOW),
        // The data comes from the LUT beside it, or by the general routing.
        data: gates.input(cell, if cell.setting("SD", &["0", "1"])? == "1" { "DI" } else { "M" }, LOW),
        enable: if cell.text("CEMUX").is_some() { input(gates, cell, "CE", HIGH)? } else { HIGH },
        reset: if cell.net("LSR").is_some() { input(gates, cell, "LSR", LOW)? } else { LOW },
        reset_needs_enable: false,
        loads,
        init: loads,
    };
    let output = gates.flip_flop(flip_flop);
    gates.drive(cell, "Q", output);
    Ok(())
}

fn block_ram(gates: &mut Gates, cell: &Cell) -> Result<()> {
    let mut contents = Vec::new();
    for row in 0..64 {
        // Each word of 18 bits is padded to 20.
        let bits = cell.bits(&format!("INITVAL_{row:02X}"))?.into_iter().pad_using(320, |_| false);
        contents.extend(bits.take(320).enumerate().filter(|(place, _)| place % 20 < 18).map(|(_, bit)| bit));
    }
    let widths = [cell.number("DATA_WIDTH_A")?, cell.number("DATA_WIDTH_B")?];
    let mut ports = Vec::new();
    for (side, width) in ["A", "B"].into_iter().zip(widths) {
        cell.setting(&format!("REGMODE_{side}"), &["NOREG"])?;
        let mut pins = |names: Vec<String>, rest| -> Result<Vec<Net>> {
            names.iter().map(|name| input(gates, cell, name, rest)).collect()
        };
        let bus = |name: &str, count| (0..count).map(|bit| format!("{name}{side}{bit}")).collect_vec();
        // A word of 36 bits takes the data pins of both sides: A writes, and B reads.
        let data = |name: &str| match width {
            36 => ["A", "B"].iter().cartesian_product(0..18).map(|(side, bit)| format!("{name}{side}{bit}")).collect(),
            _ => bus(name, width),
        };
        let (address, written, selects) = (pins(bus("AD", 14), LOW)?, pins(data("DI"), LOW)?, pins(bus("CS", 3), LOW)?);
        let controls = pins(["CLK", "WE", "RST"].map(|name| format!("{name}{side}")).into(), LOW)?;
        let enable = pins(vec![format!("CE{side}")], HIGH)?[0];
        let code =
            cell.text(&format!("CSDECODE_{side}")).unwrap_or("0b000").strip_prefix("0b").filter(|code| code.len() == 3);
        let code = code.context("its CSDECODE is not three bits")?.chars().rev().map(|digit| Net::from(digit == '1'));
        let selected = gates.equal(&selects, &code.collect_vec());
        let reads = side == "B" || !widths.contains(&36);
        let modes = ["NORMAL", "WRITETHROUGH", "READBEFOREWRITE"];
        ports.push(Port {
            clock: controls[0],
            enable: gates.and(enable, selected),
            write: controls[1],
            reset: controls[2],
            address,
            data: written,
            outputs: data("DO").iter().map(|name| gates.output(cell, name).filter(|_| reads)).collect(),
            while_writing: match cell.setting(&format!("WRITEMODE_{side}"), &modes)? {
                "NORMAL" => WhileWriting::Holds,
                "WRITETHROUGH" => WhileWriting::New,
                _ => WhileWriting::Old,
            },
        });
    }
    let reset_is_synchronous = cell.setting("RESETMODE", &["SYNC", "ASYNC"])? == "SYNC";
    BlockRam { ports, contents, row: 36, reset_is_synchronous }.lower(gates)
}

fn pin(gates: &mut Gates, cell: &Cell) -> Result<()> {
    let Some(pad) = cell.net("B") else { return Ok(()) };
    ensure!(cell.net("IOLTO").is_none(), "its output enable is registered");
    gates.drive(cell, "O", pad);
    if cell.setting("DIR", &["INPUT", "OUTPUT", "BIDIR"])? != "INPUT" {
        let enable = gates.not(gates.input(cell, "T", LOW));
        let source = if cell.setting("DATAMUX_ODDR", &["PADDO", "IOLDO"])? == "IOLDO" { "IOLDO" } else { "I" };
        ensure!(cell.net("IOLDO").is_some() == (source == "IOLDO"), "its output is registered");
        gates.pads.insert(pad, Pad { level: gates.input(cell, source, LOW), enable });
    }
    Ok(())
}

/// An `ODDRX1F`, which sends D0 and then D1 (ECP5 High-Speed I/O Interface, FPGA-TN-02035).
fn output_register(gates: &mut Gates, cell: &Cell) -> Result<()> {
    ensure!(cell.text("MODE") == Some("IDDRX1_ODDRX1"), "it is not a double-rate register");
    cell.setting("CLKOMUX", &["CLK"])?;
    ensure!(input(gates, cell, "LSR", LOW)? == LOW, "its reset is not tied off");
    let (clock, bits) =
        (gates.input(cell, "CLK", LOW), ["TXDATA0", "TXDATA1"].map(|port| gates.input(cell, port, HIGH)));
    gates.double_rate(clock, bits, cell.net("IOLDO").context("it drives no pin")?);
    Ok(())
}

fn pll(gates: &mut Gates, cell: &Cell) -> Result<()> {
    cell.setting("FEEDBK_PATH", &["CLKOP"])?;
    ensure!(cell.net("CLKOP") == Some(gates.input(cell, "CLKFB", LOW)), "its loop is not closed by CLKOP");
    let divider = |name: &str| cell.number(&format!("{name}_DIV")).map(|divider| f64::from(divider.max(1)));
    let oscillator = divider("CLKFB")? * divider("CLKOP")? / divider("CLKI")?;
    for (port, net) in ["CLKOP", "CLKOS"].into_iter().filter_map(|port| Some((port, cell.net(port)?))) {
        ensure!(cell.text(&format!("{port}_ENABLE")) == Some("ENABLED"), "its {port} is not enabled");
        gates
            .plls
            .insert(net, PllOutput { input: Some(gates.input(cell, "CLKI", LOW)), ratio: oscillator / divider(port)? });
    }
    let lock = gates.table(0b0001, &["RST", "STDBY"].map(|port| gates.input(cell, port, LOW)));
    gates.drive(cell, "LOCK", lock);
    Ok(())
}
