//! `selftest`, with a pty for the port and the simulated bitstream for the board.

use crate::pty::Pty;
use crate::shop::{LOADED, Shop};
use crate::{fails, glasstty, succeeds};
use glasstty::verilator::{Effort, Recipe, Verilator};
use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// Runs the chip on its PLL's 24 MHz and prints the first line that comes from pin 9.
const BOARD: &str = r#"#include "Vmodel.h"
#include <cstdio>
int main() {
    Vmodel board;
    long cycles = 0;
    auto run = [&](long count) {
        for (cycles += count; count--;) board.pll = 0, board.eval(), board.pll = 1, board.eval();
    };
    for (int character = 0; character != '\n'; putchar(character)) {
        while (!board.tx && cycles < 48000000) run(1);
        while (board.tx && cycles < 48000000) run(1);
        if (cycles >= 48000000) return 1;
        run(104);
        character = 0;
        for (int bit = 0; bit < 9; bit++) run(208), character |= board.tx << bit & 0xFF;
    }
}
"#;

/// What the TEC 440's bitstream in a folder sends on the iCEBreaker's serial port.
fn simulate(folder: &Path) -> String {
    let run = |line: &str| {
        let mut words = line.split(' ');
        succeeds(Command::new(words.next().unwrap()).args(words).current_dir(folder))
    };
    run("iceunpack tec440.bin chip.asc");
    run("yosys -q -p write_file\tcells.v\t+/ice40/cells_sim.v");
    let chip = run("icebox_vlog -l -d sg48 chip.asc");
    let (ports, body) = chip.split_once("module chip (").unwrap().1.split_once(");").unwrap();
    let (before, rest) = body.split_once("\nSB_PLL40_").unwrap();
    let (pll, after) = rest.split_once("\n);").unwrap();
    let net = |port: &str| pll.split_once(&format!(".{port}(")).unwrap().1.split_once(')').unwrap().0;
    assert!(ports.split(", ").all(|port| port.starts_with("output")), "a self-test reads no pin: {ports}");
    let undeclared = ports.split(", ").map(|port| port.replace("output ", ""));
    let undeclared = undeclared.filter(|pin| {
        !["wire", "reg"].iter().any(|kind| [';', ' '].iter().any(|end| body.contains(&format!("\n{kind} {pin}{end}"))))
    });
    let verilog = format!(
        "`define NO_ICE40_DEFAULT_ASSIGNMENTS\n`include \"cells.v\"\nmodule board(input pll, output tx);\n{}{before}\n\
         assign {} = 1, {} = pll, {} = pll, tx = pin_9;\n{after}",
        undeclared.map(|pin| format!("wire {pin};\n")).collect::<String>(),
        net("LOCK"),
        net("PLLOUTCORE"),
        net("PLLOUTGLOBAL"),
    );
    fs::write(folder.join("board.v"), verilog).unwrap();
    let recipe = Recipe { top: "board", files: &["board.v"], main: BOARD, flags: "", effort: Effort::Middling };
    Verilator::find().unwrap().build(folder, &recipe).unwrap().run(folder, &[]).unwrap()
}

fn start(command: &mut Command) -> Child {
    command.stdout(Stdio::piped()).spawn().unwrap()
}

/// Sends a line over and over, as the board does, and gives the command's exit status and what it printed.
fn answer(mut command: Child, pty: &mut Pty, line: &str) -> (i32, String) {
    while command.try_wait().unwrap().is_none() {
        pty.send(line.as_bytes());
        std::thread::sleep(Duration::from_millis(20));
    }
    let output = command.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn the_simulated_bitstream_passes_and_one_wrong_rom_bit_fails_it() {
    let (shop, mut pty) = (Shop::empty(), Pty::new());
    let arguments = format!("selftest tec440 --board icebreaker --timeout 3600s --port {}", pty.device);
    shop.tool(
        "bin/openFPGALoader",
        &format!("[ $1 = -V ] && echo openFPGALoader v9.9 && exit\necho $@ >loaded; {LOADED}"),
    );
    let path = format!("{}:{}", shop.path("bin").display(), std::env::var("PATH").unwrap());
    let mut command = start(glasstty(&shop.path(""), &arguments).env("PATH", path));
    while !shop.path("loaded").exists() {
        assert!(command.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(100));
    }
    let folder = shop.path("build/tec440-icebreaker-selftest");
    let good = simulate(&folder);
    let (status, report) = answer(command, &mut pty, &good);
    assert!(shop.read("loaded").ends_with("--write-flash ./build/tec440-icebreaker-selftest/tec440.bin\n"));
    for wanted in ["PASS", "Yosys 0.", "nextpnr-ice40", "openFPGALoader v9.9", "SELF-TEST ABCDEF"] {
        assert!(status == 0 && report.contains(wanted), "{wanted}: {report}");
    }

    // One dot of the top of the V, which is character 22 and has eight words.
    let verilog = fs::read_to_string(folder.join("tec440.v")).unwrap();
    assert_eq!(verilog.matches("rom[177] = 5'h11;").count(), 1);
    fs::write(folder.join("tec440.v"), verilog.replace("rom[177] = 5'h11;", "rom[177] = 5'h10;")).unwrap();
    succeeds(Command::new("sh").arg(folder.join("tec440.sh")));
    let mut judge = |line: &str| answer(start(&mut shop.glasstty(&format!("{arguments} --no-flash"))), &mut pty, line);
    let (status, report) = judge(&simulate(&folder));
    assert!(status == 1 && report.contains("FAIL") && report.contains("other pins  all"), "{report}");

    let (status, report) = judge(&format!("0000 0000{}", &good[9..]));
    assert!(status == 1 && report.contains("NO RESULT: the report is another build's"), "{report}");
}

#[test]
fn a_wrong_port_is_refused_before_any_work_and_a_silent_one_gives_no_result() {
    let (shop, mut pty) = (Shop::empty(), Pty::new());
    let selftest = |port: &str| shop.glasstty(&format!("selftest tec440 --board ulx3s --timeout 100ms --port {port}"));
    fails(&mut selftest("absent"), 2, "cannot use absent as a serial port");
    fails(&mut selftest("bin"), 2, "it is not a device");
    let command = start(selftest(&pty.device).arg("--no-flash"));
    let (status, report) = answer(command, &mut pty, "");
    assert!(status == 1 && report.contains("NO RESULT: nothing came from the port"), "{report}");
    let other_program = fs::File::open(&pty.device).unwrap();
    other_program.lock().unwrap();
    fails(selftest(&pty.device).arg("--no-flash"), 2, "is in use by another program");
}

/// The Tang Nano has the least memory to spare, and the GRID takes the most.
#[test]
#[ignore = "slow: run scripts/slow-tests.sh"]
fn the_largest_self_test_fits_the_tang_nano() {
    let (shop, pty) = (Shop::empty(), Pty::new());
    shop.tool("bin/openFPGALoader", "echo CRC check: Success");
    let path = format!("{}:{}", shop.path("bin").display(), std::env::var("PATH").unwrap());
    let arguments = format!("selftest grid --board tangnano9k --set display=tv --timeout 1ms --port {}", pty.device);
    fails(glasstty(&shop.path(""), &arguments).env("PATH", &path), 1, "the self-test did not pass");
}
