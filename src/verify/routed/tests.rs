//! The placed cells against Yosys's own models of them, and the RAM modes that Gowin's chips do not have.

use super::design::{Bit, Design, Net};
use super::domains::{input_name, output_name};
use super::lower;
use crate::fpga::Family;
use crate::os::tools;
use fastrand::Rng;
use glasstty_sim::bench::Bench;
use itertools::{Itertools, iproduct};
use serde_json::{Map, Value, json};

const CLOCK: Net = 2;
/// The nets of the inputs `i0` and up.
const INPUTS: std::ops::Range<Net> = 3..43;
const FIRST_OUTPUT: Net = 100;

#[derive(Clone)]
struct Sample {
    kind: &'static str,
    parameters: Value,
    inputs: Vec<(String, Net)>,
    outputs: Vec<String>,
}

/// A cell whose `inputs` are the clock, if they have its name, and otherwise the design's inputs in order.
fn sample(kind: &'static str, parameters: Value, inputs: &str, outputs: &str) -> Sample {
    let net = |(port, net): (&str, Net)| (port.into(), if port.starts_with("CLK") { CLOCK } else { net });
    let (inputs, outputs) = (inputs.split(' ').zip(INPUTS).map(net), outputs.split(' ').map(Into::into));
    Sample { kind, parameters, inputs: inputs.collect(), outputs: outputs.collect() }
}

/// The design, with a cell that reads each output, and how many of those there are.
fn design(samples: &[Sample]) -> (Design, usize) {
    let (mut cells, mut outputs) = (Map::new(), FIRST_OUTPUT..);
    for (index, Sample { kind, parameters, inputs, outputs: names }) in samples.iter().enumerate() {
        let ports = inputs.iter().map(|(port, net)| (port, *net, "input"));
        let ports = ports.chain(names.iter().zip(&mut outputs).map(|(port, net)| (port, net, "output"))).collect_vec();
        let connections: Map<_, _> = ports.iter().map(|&(port, net, _)| (port.clone(), json!([net]))).collect();
        let directions: Map<_, _> = ports.iter().map(|&(port, _, way)| (port.clone(), json!(way))).collect();
        let cell = json!({ "type": kind, "parameters": parameters, "connections": connections, "port_directions": directions });
        cells.insert(format!("c{index}"), cell);
    }
    let pads = json!({ "pads": { "bits": (CLOCK..INPUTS.end).collect_vec() } });
    let mut design: Design = serde_json::from_value(json!({ "ports": pads, "cells": cells })).unwrap();
    let first = design.cells.get_mut("c0").unwrap();
    for net in FIRST_OUTPUT..outputs.start {
        first.connections.insert(format!("READS{net}"), vec![Bit::Net(net)]);
        first.port_directions.insert(format!("READS{net}"), "input".into());
    }
    (design, (outputs.start - FIRST_OUTPUT) as usize)
}

/// The outputs before each clock's edge, as a digit each.
fn simulate(family: Family, samples: &[Sample], stimulus: &[u64]) -> Vec<String> {
    let (design, count) = design(samples);
    let outputs = (FIRST_OUTPUT..).take(count).collect_vec();
    let flat = lower(family, &design).unwrap().logic(Some(CLOCK), &outputs).unwrap();
    let mut bench = Bench::new(&flat, 1_000_000);
    let clock = |&word: &u64| {
        for net in INPUTS.filter(|&net| flat.inputs.iter().any(|port| port.name == input_name(net))) {
            bench.set(&input_name(net), word >> (net - INPUTS.start) & 1).unwrap();
        }
        let line = outputs.iter().map(|&net| bench.get(&output_name(net)).unwrap()).join("");
        bench.run(1).unwrap();
        line
    };
    stimulus.iter().map(clock).collect()
}

/// Runs the cells here, and `models` in Icarus with the library of a Yosys that has them all.
fn agree(family: Family, library: &str, samples: &[Sample], models: &[Sample]) {
    let (folder, mut rng, mut count) = (tempfile::tempdir().unwrap(), Rng::with_seed(1), 0);
    let stimulus = (0..400).map(|_| rng.u64(..)).collect_vec();
    let mut text = String::from("module bench; reg clock = 0; reg [63:0] i; wire [999:0] o;\n");
    for (index, Sample { kind, parameters, inputs, outputs }) in models.iter().enumerate() {
        let literal = |(name, value): (&String, &Value)| match value.as_str().unwrap() {
            digits if digits.chars().all(|digit| "01".contains(digit)) => {
                format!(".{name}({}'b{digits})", digits.len())
            }
            text => format!(".{name}({:?})", text.trim_end()),
        };
        let parameters = parameters.as_object().unwrap().iter().map(literal).join(", ");
        let wire = |net: Net| if net == CLOCK { "clock".into() } else { format!("i[{}]", net - INPUTS.start) };
        let inputs = inputs.iter().map(|(port, net)| format!(".{port}({})", wire(*net)));
        let ports =
            inputs.chain(outputs.iter().zip(count..).map(|(port, bit)| format!(".{port}(o[{bit}])"))).join(", ");
        text += &format!("{kind} #({parameters}) c{index} ({ports});\n").replace("#() ", "");
        count += outputs.len();
    }
    let step = |word| format!("i = 64'd{word}; #1 $display(\"%b\", o[{}:0]); clock = 1; #1 clock = 0;", count - 1);
    text += &format!("initial begin #1 {} end endmodule\n", stimulus.iter().map(step).join("\n"));
    std::fs::write(folder.path().join("bench.v"), text).unwrap();
    let copy = |file| format!("write_file {file} +/{library}/{file}");
    let included: &[&str] = if family == Family::Ecp5 { &["common_sim.vh", "ccu2c_sim.vh"] } else { &[] };
    let script = included.iter().chain(&["cells_sim.v"]).map(copy).join("; ");
    tools::YOSYS_FOR_GOWIN.find().unwrap().run(folder.path(), ["-p", &script], "log").unwrap();
    for path in included.iter().map(|file| folder.path().join(file)) {
        // Icarus does not take `$error` there, and the model declares its carry output a second time, which hides it.
        let model = std::fs::read_to_string(&path).unwrap();
        std::fs::write(path, model.replace("$error(", "initial $error(").replace("wire FCO =", "assign FCO ="))
            .unwrap();
    }
    let flags = "-g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS -DNO_INCLUDES -s bench bench.v cells_sim.v";
    tools::IVERILOG.find().unwrap().run(folder.path(), flags.split(' '), "log").unwrap();
    let modelled = String::from_utf8(tools::VVP.find().unwrap().output(folder.path(), ["a.out"]).unwrap()).unwrap();
    let modelled = modelled.lines().map(|line| line.chars().rev().collect::<String>()).collect_vec();
    assert_eq!(simulate(family, samples, &stimulus), modelled);
}

fn table(rng: &mut Rng, width: usize) -> String {
    format!("{:016b}", rng.u16(..))[..width].into()
}

#[test]
fn the_ice40s_logic_cell_behaves_as_yosys_models_it() {
    let mut rng = Rng::with_seed(2);
    let cell = |(flip_flop, set, fixed, carry, inputs)| {
        let parameters = json!({
            "LUT_INIT": table(&mut rng, 16), "CARRY_ENABLE": "1",
            "DFF_ENABLE": flip_flop, "SET_NORESET": set, "CIN_CONST": fixed, "CIN_SET": carry,
        });
        sample("ICESTORM_LC", parameters, inputs, "O LO COUT")
    };
    let (bit, inputs) = (["0", "1"], ["I0 I1 I2 I3 CIN CLK CEN SR", "I1 I3 CIN CLK"]);
    let samples = iproduct!(bit, bit, bit, bit, inputs).map(cell).collect_vec();
    agree(Family::Ice40, "ice40", &samples, &samples);
}

#[test]
fn the_ecp5s_logic_and_flip_flops_behave_as_yosys_models_them() {
    let (mut rng, mut samples) = (Rng::with_seed(3), Vec::new());
    for (_, inject) in iproduct!(0..8, ["NO", "YES"]) {
        samples.push(sample("TRELLIS_COMB", json!({ "INITVAL": table(&mut rng, 16) }), "A B C D", "F"));
        let parameters = json!({ "INITVAL": table(&mut rng, 16), "MODE": "CCU2", "CCU2_INJECT1": inject });
        samples.push(sample("TRELLIS_COMB", parameters, "A B C D FCI", "F FCO"));
    }
    for (enable, reset, value) in iproduct!(["1 ", "CE", "INV"], ["LSR", "INV"], ["RESET", "SET"]) {
        let parameters = json!({ "CEMUX": enable, "LSRMUX": reset, "REGSET": value });
        samples.push(sample("TRELLIS_FF", parameters, "DI CE LSR CLK", "Q"));
    }
    let mut placed = samples.clone();
    placed.iter_mut().for_each(|sample| sample.parameters["SD"] = "1 ".into());
    agree(Family::Ecp5, "ecp5", &placed, &samples);
}

#[test]
fn gowins_logic_and_flip_flops_behave_as_yosys_models_them() {
    let (mut rng, mut samples) = (Rng::with_seed(4), Vec::new());
    let luts = [("LUT1", "I0", 2), ("LUT2", "I0 I1", 4), ("LUT3", "I0 I1 I2", 8), ("LUT4", "I0 I1 I2 I3", 16)];
    for (_, (kind, inputs, rows)) in iproduct!(0..4, luts) {
        samples.push(sample(kind, json!({ "INIT": table(&mut rng, rows) }), inputs, "F"));
    }
    samples.push(sample("ALU", json!({ "ALU_MODE": "10" }), "I0 I1 I3 CIN", "SUM COUT"));
    samples.extend([("DFF", "D CLK"), ("DFFE", "D CLK CE")].map(|(kind, inputs)| sample(kind, json!({}), inputs, "Q")));
    let resets =
        [("DFFR", "D CLK RESET"), ("DFFRE", "D CLK CE RESET"), ("DFFS", "D CLK SET"), ("DFFSE", "D CLK CE SET")];
    samples.extend(resets.map(|(kind, inputs)| sample(kind, json!({}), inputs, "Q")));
    agree(Family::Gowin, "gowin", &samples, &samples);
}

/// Two words of two bits. A writes `i0` at `i1` when `i2`; B reads at `i3` when `i4`.
fn dual_port(write_mode: &str) -> Sample {
    let parameters =
        json!({ "BIT_WIDTH_0": "10", "BIT_WIDTH_1": "10", "WRITE_MODE0": write_mode, "INIT_RAM_00": "0110" });
    let mut ram = sample("DP", parameters, "DIA0 ADA1 WREA ADB1 CEB CLKA CLKB", "DOB0 DOB1");
    ram.inputs.push(("OCEB".into(), INPUTS.start + 4));
    ram
}

#[test]
fn a_dual_port_ram_holds_its_output_and_spoils_a_word_that_is_read_as_it_is_written() {
    let (read_0, read_1, write_1_at_0) = (0b10000, 0b11000, 0b00101);
    let stimulus = [read_0, read_1, write_1_at_0, read_0, read_0 | write_1_at_0, 0];
    // Each output has its low bit first.
    assert_eq!(simulate(Family::Gowin, &[dual_port("00")], &stimulus), ["00", "01", "10", "10", "10", "01"]);
}

#[test]
fn a_gowin_dual_port_ram_that_reads_before_it_writes_or_whose_output_is_always_enabled_is_refused() {
    let refusal = |ram| format!("{:#}", lower(Family::Gowin, &design(&[ram]).0).err().expect("it is refused"));
    assert!(refusal(dual_port("10")).contains("c0, of type DP: its WRITE_MODE0 is 2"));
    let mut tied = dual_port("01");
    tied.inputs.pop();
    assert!(refusal(tied).contains("its OCEB does not follow CEB"));
}

/// It reads the word at `i0` when `i1`.
#[test]
fn a_narrow_single_port_ram_is_wrong_while_it_rests_and_a_wide_one_holds() {
    let read = |width: &str| {
        let rom = sample("SP", json!({ "BIT_WIDTH": width, "INIT_RAM_00": "1" }), "AD13 CE CLK", "DO0");
        simulate(Family::Gowin, &[rom], &[0b10, 0b00, 0b10, 0b00]).concat()
    };
    assert_eq!([read("1001"), read("10010")], ["0101", "0111"]);
}
