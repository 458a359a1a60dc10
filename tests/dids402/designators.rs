//! The manual's designators find the logic, in `signals`, `--trace`, `--when` and scripts.

use crate::common::{fails, glasstty, succeeds};
use crate::text;
use std::collections::BTreeSet;
use std::path::Path;

/// Every output of a flip-flop that chapter 4 names, by board: those that are low at rest, and those that are high.
const AT_REST: [(&str, &str, &str); 2] = [
    (
        "A12",
        "A1.3 A1.11 A10.8 A18.3 A20.9 A33.5 A38.6 A39.8 A39.11 A64.12 A70.3 A70.11 A73.6 A78.11 A79.9 A79.12",
        "A1.6 A1.8 A13.8 A17.13 A39.6 A50.12 A62.8 A62.12 A72.6 A78.3",
    ),
    (
        "A13",
        "A5.9 A8.9 A8.12 A9.1 A13.8 A14.6 A14.9 A21.2 A21.12 A25.9 A29.3 A30.9 A30.12 A32.6 A32.9 A33.6 A33.8 A38.6 \
         A38.8 A40.8 A40.12 A41.6 A41.9 A75.9 A77.8",
        "A5.5 A5.8 A13.5 A13.9 A14.5 A14.8 A21.8 A29.11 A30.8 A30.13 A38.5 A38.9 A40.9",
    ),
];
fn signals(patterns: &str) -> Vec<String> {
    let listing = succeeds(&mut glasstty(Path::new("."), &format!("signals dids402 {patterns}")));
    listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

fn play(script: &str, arguments: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.script"), script).unwrap();
    succeeds(&mut glasstty(folder.path(), &format!("sim dids402 --script a.script {arguments}")));
    folder
}

#[test]
fn every_designator_in_the_text_is_found_on_each_of_its_boards_and_on_no_other() {
    let path = |(board, pin): (&str, &str)| format!("core.{board}.{}", pin.replace('.', "_")).to_lowercase();
    let pins: Vec<&str> = text::each(text::DESIGNATORS).map(|(_, pin)| pin).collect();
    let listing = signals(&pins.join(" "));
    let found: BTreeSet<String> = listing.iter().map(|line| line.split(' ').next().unwrap().into()).collect();
    assert_eq!(found, text::each(text::DESIGNATORS).map(path).collect());
    assert_eq!(listing.iter().filter(|line| line.contains(" not modelled. ")).count(), 8);
}

#[test]
fn one_that_is_not_modelled_says_why_and_cannot_be_traced() {
    let why = "not modelled. The text does not say which codes";
    assert!(signals("A11.12")[0].starts_with(&format!("core.a12.a11_12 {why}")));
    let folder = tempfile::tempdir().unwrap();
    let trace = |name: &str| glasstty(folder.path(), &format!("sim dids402 --vcd a.vcd --trace {name} --for 1ms"));
    fails(&mut trace("A11.12"), 2, why);
    fails(&mut trace("A11.6"), 2, "give A13.A11.6");
}

#[test]
fn a_gate_has_the_level_of_its_pin() {
    // 4-24.6.1: LWL, inverted. Board A13 has a pin 6 of chip A13 too, which the text never names.
    let lwl = "wait 1us\nwait until core.a14.lwl=1\nexpect now A13.6=0\nwait until core.a14.lwl=0\nexpect now A13.6=1";
    // 4-23.3.2: the step-right gate, which shares its number with a flip-flop of A12.
    let step = "expect never A13.A39.8=0\nkey RIGHT\nexpect seen A13.A39.8=0\nexpect never A12.A39.8=1";
    play(&format!("{lwl}\n{step}"), "--screen");
}

#[test]
fn the_listing_gives_the_register_and_the_side() {
    assert_eq!(
        signals("A32.9 a32.8 A14.A20.12 A46.12 A16.8"),
        [
            "core.a13.a32_9 1 wire is core.a13.cursor_control.step_right_a32_9",
            "core.a13.a32_8 1 wire not core.a13.cursor_control.step_right_a32_9",
            "core.a13.a46_12 1 wire not core.a13.cursor_control.left_a46_12",
            "core.a13.a16_8 1 wire not (core.a13.a8_12 & core.a13.cts)",
            "core.a14.a20_12 1 wire is bit 1 of core.a14.phases.bit_counter",
        ]
    );
    assert_eq!(signals("A12.A38.6"), ["core.a12.a38_6 1 wire is core.a12.baud_gate.phase_a_gate_a38_6"]);
}

#[test]
fn each_output_rests_at_the_level_that_the_text_gives() {
    let mut script = String::from("wait 20ms\n");
    for (board, low, high) in AT_REST {
        for (pins, level) in [(low, 0), (high, 1)] {
            for pin in pins.split(' ') {
                script += &format!("expect now {board}.{pin}={level}\n");
            }
        }
    }
    play(&script, "--screen");
}

#[test]
fn a_step_up_takes_a14_5_low_and_a14_6_high_in_a_trace_that_starts_on_it() {
    let folder = play("key UP", "--vcd a.vcd --trace A14.5 --trace A13.A14.6 --when A14.5=0 --for 1ms");
    let mut parser =
        vcd::Parser::new(std::io::BufReader::new(std::fs::File::open(folder.path().join("a.vcd")).unwrap()));
    let header = parser.parse_header().unwrap();
    let changes: Vec<vcd::Command> = parser.map(Result::unwrap).collect();
    for (pin, level) in [("a14_5", vcd::Value::V0), ("a14_6", vcd::Value::V1)] {
        let code = header.find_var(&["dids402_top", "core", "a13", pin]).unwrap().code;
        let mut levels = changes.iter().filter_map(|change| match change {
            vcd::Command::ChangeScalar(changed, level) if *changed == code => Some(*level),
            _ => None,
        });
        assert_eq!(levels.next_back(), Some(level), "{pin}");
    }
}

#[test]
fn a_designator_of_two_boards_or_of_none_is_refused_as_a_condition() {
    let folder = tempfile::tempdir().unwrap();
    let when =
        |condition: &str| glasstty(folder.path(), &format!("sim dids402 --vcd a.vcd --when {condition} --for 1ms"));
    fails(&mut when("A38.6=1"), 2, "core.a12.a38_6, core.a13.a38_6");
    fails(&mut when("A39.8=1"), 2, "give A12.A39.8 or A13.A39.8");
    fails(&mut when("A99.9=1"), 2, "no signal matches \"A99.9\"");
}
