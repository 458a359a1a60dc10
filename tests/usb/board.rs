//! `--keyboard`, and a board's own Verilog under Icarus.

use crate::common::{fails, glasstty, succeeds};
use std::fs;
use std::process::Command;
use tempfile::TempDir;

/// What `steps` print, with the board as `b` and no clock.
fn simulate(arguments: &str, steps: &str) -> String {
    let folder = TempDir::new().unwrap();
    let verilog = succeeds(&mut glasstty(folder.path(), &format!("verilog tec440 --board {arguments}")));
    let bench = format!("module bench; tec440_board b(); initial begin {steps} end endmodule");
    fs::write(folder.path().join("all.v"), verilog + &bench).unwrap();
    succeeds(Command::new("iverilog").current_dir(&folder).args([
        "-DGLASSTTY_MODELS",
        "-s",
        "bench",
        "-o",
        "all",
        "all.v",
    ]));
    succeeds(Command::new("vvp").current_dir(&folder).arg("all"))
}

/// Forces two wires to each pair of levels, and prints others.
fn each_way(forced: [&str; 2], printed: &str) -> String {
    let step = |(first, second)| {
        format!("force b.{} = {first}; force b.{} = {second}; #1 $write(\"%b \", {{{printed}}});", forced[0], forced[1])
    };
    [(0, 1), (1, 0), (1, 1)].map(step).concat()
}

#[test]
fn the_ulx3s_gives_its_socket_to_the_host_with_its_wires_pulled_down() {
    let steps = [
        "force b.clock_25mhz = 1;",
        "#1 $write(\"%b \", {b.terminal_usb.clock, b.ps2_clock_pull, b.ps2_data_pull, b.usb_dp, b.usb_dn});",
        "force b.terminal_usb.drive = 1;",
        &each_way(
            ["terminal_usb.dp_out", "terminal_usb.dn_out"],
            "b.usb_dp, b.usb_dn, b.terminal_usb.dp, b.terminal_usb.dn",
        ),
        &each_way(["terminal_usb.ps2_clock", "terminal_usb.ps2_data"], "b.terminal.ps2_clock, b.terminal.ps2_data"),
        &each_way(
            ["terminal.ps2_clock_pull", "terminal.ps2_data_pull"],
            "b.terminal_usb.ps2_clock_pull, b.terminal_usb.ps2_data_pull",
        ),
    ];
    assert_eq!(simulate("ulx3s --keyboard usb", &steps.concat()), "100zz 0101 1010 1111 01 10 11 01 10 11 ");
}

#[test]
fn the_pc_s_keys_share_the_wires_with_either_kind_of_keyboard() {
    for (board, own) in [
        ("icebreaker", ["ps2_clock", "ps2_data"]),
        ("ulx3s --keyboard usb", ["terminal_usb.ps2_clock", "terminal_usb.ps2_data"]),
    ] {
        let steps = [own, ["terminal_port.ps2_clock", "terminal_port.ps2_data"]]
            .map(|source| each_way(source, "b.terminal.ps2_clock, b.terminal.ps2_data"));
        assert_eq!(simulate(&format!("{board} --link on"), &steps.concat()), "01 10 11 01 10 11 ", "{board}");
    }
}

#[test]
fn ps2_stays_the_default_and_a_board_that_cannot_have_usb_says_why() {
    let folder = TempDir::new().unwrap();
    let verilog = |board: &str| glasstty(folder.path(), &format!("verilog tec440 --board {board}"));
    assert!(!succeeds(&mut verilog("ulx3s")).contains("usb_dp"));
    fails(&mut verilog("icebreaker --keyboard usb"), 2, "icebreaker has no USB socket");
    fails(&mut verilog("generic --keyboard usb"), 2, "needs a --board that has an FPGA");
    for (text, message) in [
        ("base = 'icebreaker'\n[usb_keyboard]\ndp = 'p1b1'\ndn = 'p1b2'", "not on the PLL's own pad"),
        ("base = 'ulx3s'\n[clock]\nhz = 20_000_000", "24 to 100 MHz"),
        ("base = 'ulx3s'\n[usb_keyboard]\ndp = 'led_0'", "the pin led_0 has two uses"),
        ("base = 'ulx3s'\n[usb_keyboard]\nlow = 'gp_0'", "a list of names"),
    ] {
        fs::write(folder.path().join("board.toml"), format!("format = 1\n{text}")).unwrap();
        fails(&mut verilog("board.toml --keyboard usb"), 2, message);
    }
    let no_ps2 = "format = 1\nbase = 'ulx3s'\nopen_drain = []\n[pins]\nps2_clock = 0\nps2_data = 0";
    fs::write(folder.path().join("board.toml"), no_ps2).unwrap();
    assert!(succeeds(&mut verilog("board.toml")).contains("inout  wire usb_dp"));
    fails(&mut verilog("board.toml --keyboard ps2"), 2, "no pins for a PS/2 keyboard");
}
