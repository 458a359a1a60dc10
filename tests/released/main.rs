//! What users made with the first release still works. The files here are as they were then, and never change.

#[path = "../common/mod.rs"]
mod common;

use common::{glasstty, succeeds};
use glasstty::{Contents, Setup};
use std::path::Path;

const TERMINALS: [&str; 5] = ["tec440", "dids402", "delta1", "tds", "grid"];

fn run(arguments: &str) -> String {
    succeeds(&mut glasstty(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released"), arguments))
}

#[test]
fn bench_scripts_meet_their_expectations() {
    for terminal in TERMINALS {
        run(&format!("sim {terminal} --script {terminal}.script"));
    }
}

#[test]
fn a_grid_program_assembles_and_runs() {
    let program = concat!("program=", env!("CARGO_MANIFEST_DIR"), "/tests/released/resident.s");
    let mut terminal = Setup::new("grid", &[program]).unwrap().power_up().unwrap();
    terminal.text("Still here").unwrap();
    assert!(terminal.screen().unwrap().contains(&"STILL HERE".into()));
}

#[test]
fn a_board_file_of_format_1_gives_every_pin_that_it_names() {
    let verilog = run("verilog tds --board boards/icebreaker/board.toml");
    let ports = ports(&verilog, "tds_board").join(" ") + " ";
    for pin in "clock_12mhz rx tx sync_n video ps2_clock ps2_data bell button_n led_1 led_2 p1b1 p1b10".split(' ') {
        assert!(ports.contains(&format!(" {pin} ")), "{pin} is not in {ports}");
    }
}

/// The declarations of a module's ports.
fn ports(verilog: &str, module: &str) -> Vec<String> {
    let list = verilog.split_once(&format!("module {module} (\n")).expect(module).1.split_once("\n);").unwrap().0;
    list.split(",\n").map(|port| port.trim().into()).collect()
}

#[test]
fn every_core_and_top_has_the_ports_that_it_had() {
    for terminal in TERMINALS {
        let setup = Setup::new(terminal, &[]).unwrap();
        for design in [setup.core().unwrap(), setup.top().unwrap()] {
            let (then, now) = (include_str!("ports.v"), design.verilog(Contents::Digest));
            let (then, now) = (ports(then, design.name()), ports(&now, design.name()));
            then.iter().for_each(|port| assert!(now.contains(port), "{} has lost {port}", design.name()));
        }
    }
}

#[test]
fn every_option_keeps_its_default_and_its_values() {
    let list: serde_json::Value = serde_json::from_str(&run("list --json")).unwrap();
    for line in include_str!("options.txt").lines() {
        let [terminal, key, default, values @ ..] = &line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let entry = list["terminals"].as_array().unwrap().iter().find(|entry| entry["name"] == *terminal).unwrap();
        let option = entry["options"].as_array().unwrap().iter().find(|option| option["key"] == *key).expect(line);
        assert_eq!(option["default"], *default, "{line}");
        assert!(values.iter().all(|&value| option["values"].as_array().unwrap().contains(&value.into())), "{line}");
    }
}
