//! Gowin's placed cells, as `gowin/cells_sim.v` of Yosys models them.
//!
//! nextpnr rewrites each ALU's truth table, so an ALU is the LUT and the carry that Apicula packs. Yosys has no model
//! of the block RAM, but describes it in `brams.txt` and `brams_map.v`.

use super::block_ram::{BlockRam, Port, WhileWriting};
use super::design::{Cell, HIGH, LOW, Net, Settings};
use super::gates::{FlipFlop, Gates, Pad, PllOutput};
use anyhow::{Result, bail, ensure};
use itertools::Itertools;

/// Adds the cell, if it only passes on a net or a constant.
pub(super) fn buffer(gates: &mut Gates, cell: &Cell) -> bool {
    match &cell.kind[..] {
        "GOWIN_VCC" => gates.drive(cell, "V", HIGH),
        "GOWIN_GND" => gates.drive(cell, "G", LOW),
        "BUFG" | "IBUF" => gates.drive(cell, "O", cell.net("I").unwrap_or(LOW)),
        _ => return false,
    }
    true
}

pub(super) fn lower(gates: &mut Gates, cell: &Cell) -> Result<()> {
    // An input with no net is high.
    let inputs = ["I0", "I1", "I2", "I3"].map(|port| gates.input(cell, port, HIGH));
    match &cell.kind[..] {
        kind @ ("LUT1" | "LUT2" | "LUT3" | "LUT4") => {
            let output = gates.table(cell.number("INIT")?, &inputs[..kind[3..].parse()?]);
            gates.drive(cell, "F", output);
        }
        "ALU" => {
            let (table, carry) = (alu_table(cell)?, gates.input(cell, "CIN", LOW));
            let (passes, made) = (gates.table(table, &inputs), gates.table(table & 0xF, &inputs[..2]));
            let (sum, carry) = (gates.xor(passes, carry), gates.mux(passes, carry, made));
            gates.drive(cell, "SUM", sum);
            gates.drive(cell, "COUT", carry);
        }
        "DFF" | "DFFE" | "DFFR" | "DFFRE" | "DFFS" | "DFFSE" => {
            let loads = cell.kind.starts_with("DFFS");
            let output = gates.flip_flop(FlipFlop {
                clock: gates.input(cell, "CLK", LOW),
                data: gates.input(cell, "D", HIGH),
                enable: gates.input(cell, "CE", HIGH),
                reset: gates.input(cell, if loads { "SET" } else { "RESET" }, LOW),
                reset_needs_enable: false,
                loads,
                init: loads,
            });
            gates.drive(cell, "Q", output);
        }
        "SP" | "DP" | "SDP" => block_ram(gates, cell)?,
        "OBUF" => {
            let level = match cell.setting("DIFF", &["", "P", "N"])? {
                "" => gates.input(cell, "I", HIGH),
                side => pair_wire(gates, cell, side),
            };
            gates.pads.extend(cell.net("O").map(|pad| (pad, Pad { level, enable: HIGH })));
        }
        "ODDR" => {
            cell.setting("OUTMODE", &["ODDRX1"])?;
            let (clock, bits) = (gates.input(cell, "CLK", LOW), ["D0", "D1"].map(|port| gates.input(cell, port, HIGH)));
            for (side, bits) in [("P", bits), ("N", bits.map(|bit| gates.not(bit)))] {
                let output = pair_wire(gates, cell, side);
                gates.double_rate(clock, bits, output);
            }
        }
        kind @ ("IOBUF" | "TBUF") => {
            let Some(pad) = cell.net(if kind == "TBUF" { "O" } else { "IO" }) else { return Ok(()) };
            let enable = gates.not(gates.input(cell, "OEN", HIGH));
            gates.pads.insert(pad, Pad { level: gates.input(cell, "I", HIGH), enable });
            if kind == "IOBUF" {
                gates.drive(cell, "O", pad);
            }
        }
        "rPLL" => pll(gates, cell)?,
        "GSR" => ensure!(gates.input(cell, "GSRI", HIGH) == HIGH, "the global reset is not tied off"),
        _ => bail!("the simulator does not know that type"),
    }
    Ok(())
}

/// One side of the pair of pins in a cell's tile. The register there drives both, through the differential buffer.
fn pair_wire(gates: &mut Gates, cell: &Cell, side: &str) -> Net {
    let tile = cell.attributes.text("NEXTPNR_BEL").split('/').next().unwrap_or_default();
    gates.fixed_wire(format!("{tile} {side}"))
}

fn alu_table(cell: &Cell) -> Result<u32> {
    const ADD_OR_SUBTRACT: u32 = 2;
    Ok(match cell.text("ALU_MODE") {
        _ if cell.text("RAW_ALU_LUT").is_some() => cell.number("RAW_ALU_LUT")?,
        // The ends of a chain: the carry as a sum, and a carry of one.
        Some("C2L") => 0x0000,
        Some("ONE2C") => 0x000F,
        _ if cell.number("ALU_MODE")? == ADD_OR_SUBTRACT => 0x609A,
        mode => bail!("its ALU_MODE is {}, which the simulator does not know", mode.unwrap_or("missing")),
    })
}

fn block_ram(gates: &mut Gates, cell: &Cell) -> Result<()> {
    // Each side's letter in the names of its ports, and its number in those of its parameters.
    let sides: &[(&str, &str)] = if cell.kind == "SP" { &[("", "")] } else { &[("A", "0"), ("B", "1")] };
    let semi_dual = cell.kind == "SDP";
    let mut ports = Vec::new();
    for &(side, number) in sides {
        let suffixed = |name: &str| format!("{name}_{number}").trim_end_matches('_').to_owned();
        let width = cell.number(&suffixed("BIT_WIDTH"))?;
        ensure!([1, 2, 4, 8, 9, 18, 36].contains(&width), "the simulator does not know its width of {width}");
        cell.without(&["READ_MODE", &format!("READ_MODE{number}")])?;
        let pin = |name: &str, rest| gates.input(cell, &format!("{name}{side}"), rest);
        let bus =
            |name: &str, count| (0..count).map(|bit| gates.input(cell, &format!("{name}{bit}"), LOW)).collect_vec();
        // The semi-dual RAM's A writes and its B reads. B's data pins are the upper 18, unless it needs all 36.
        let (data_side, first_output) = if semi_dual { ("", if width == 36 { 0 } else { 18 }) } else { (side, 0) };
        let output = |bit| gates.output(cell, &format!("DO{data_side}{}", first_output + bit));
        let mut outputs = (0..width).map(|bit| output(bit).filter(|_| !semi_dual || side == "B")).collect_vec();
        let (clock, enable, reset) = (pin("CLK", LOW), pin("CE", HIGH), pin("RESET", LOW));
        let while_writing = match cell.number(&format!("WRITE_MODE{number}"))? {
            0 => WhileWriting::Holds,
            1 => WhileWriting::New,
            2 if cell.kind == "SP" => WhileWriting::Old,
            mode => bail!(
                "its WRITE_MODE{number} is {mode}, and the chip's dual-port RAM cannot read before it writes \
                 (Gowin BSRAM & SSRAM User Guide, UG285); a newer Yosys does not ask it to"
            ),
        };
        ensure!(
            cell.kind != "DP" || width > 9 || pin("OCE", HIGH) == enable || outputs.iter().all(Option::is_none),
            "its OCE{side} does not follow CE{side}, which the chip needs at this width; a newer nextpnr joins them"
        );
        let write = if semi_dual { Net::from(side == "A") } else { pin("WRE", LOW) };
        let (address, data) = (bus(&format!("AD{side}"), 14), bus(&format!("DI{data_side}"), width));
        let (selects, code) = (bus(&format!("BLKSEL{side}"), 3), cell.number(&suffixed("BLK_SEL"))?);
        let selected = gates.equal(&selects, &[0, 1, 2].map(|bit| code >> bit & 1));
        let enable = gates.and(enable, selected);
        if cell.kind != "DP" && width < 16 {
            let reads = if while_writing == WhileWriting::Holds { gates.mux(write, LOW, enable) } else { enable };
            spoil_at_rest(gates, &mut outputs, clock, reads);
        }
        ports.push(Port { clock, enable, write, reset, address, data, outputs, while_writing });
    }
    let row = if ports[0].data.len() % 9 == 0 { 36 } else { 32 };
    let mut contents = Vec::new();
    for line in 0..64 {
        contents.extend(
            cell.bits(&format!("INIT_RAM_{line:02X}"))?.into_iter().pad_using(8 * row, |_| false).take(8 * row),
        );
    }
    let reset_is_synchronous = cell.setting("RESET_MODE", &["SYNC", "ASYNC"])? == "SYNC";
    BlockRam { ports, contents, row, reset_is_synchronous }.lower(gates)
}

/// Makes a port's outputs wrong after a clock on which it does not read, as Apicula's tests found them on a board.
fn spoil_at_rest(gates: &mut Gates, outputs: &mut [Option<Net>], clock: Net, reads: Net) {
    let (data, enable, reset) = (gates.not(reads), HIGH, LOW);
    let rested = FlipFlop { clock, data, enable, reset, reset_needs_enable: false, loads: false, init: false };
    let rested = gates.flip_flop(rested);
    for output in outputs.iter_mut().flatten() {
        let right = gates.new_net();
        let shown = gates.xor(right, rested);
        gates.join(std::mem::replace(output, right), shown);
    }
}

fn pll(gates: &mut Gates, cell: &Cell) -> Result<()> {
    let ratio = f64::from(cell.number("FBDIV_SEL")? + 1) / f64::from(cell.number("IDIV_SEL")? + 1);
    let input = Some(gates.input(cell, "CLKIN", LOW));
    gates.plls.extend(cell.net("CLKOUT").map(|net| (net, PllOutput { input, ratio })));
    let lock = gates.table(0b0001, &["RESET", "RESET_P"].map(|port| gates.input(cell, port, LOW)));
    gates.drive(cell, "LOCK", lock);
    Ok(())
}
