//! The ON LINE switch ("Interface Communications Example"), and the lights as the top shows them.

use super::rig::*;
use super::*;
use std::process::Command;

#[test]
fn off_line_nothing_is_received_and_a_message_to_send_waits_for_the_switch() {
    let mut rig = Rig::new();
    rig.set("off_line", 1);
    rig.select(0o2000, 8);
    rig.receive(&message(0o141, WRITE, b"A"));
    assert_eq!((rig.status(), rig.stored()), (0, vec![]));

    rig.select(0o3000, 0);
    rig.set("cts", 1);
    for level in [1, 0].repeat(20) {
        rig.set("sct", level);
        rig.pass(2);
        assert_eq!((rig.get("sr"), rig.get("sd"), rig.status()), (0, 1, 0));
    }
    rig.set("off_line", 0);
    assert_eq!(rig.transmission(), message(0o141, ACKNOWLEDGE, b""));
}

#[test]
fn going_off_line_in_the_middle_of_an_answer_drops_no_character() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/grid/off-line-in-mid-answer.script");
    let output =
        Command::new(env!("CARGO_BIN_EXE_glasstty")).args(["sim", "grid", "--script", script]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_message_that_comes_off_line_is_not_kept_behind_a_waiting_answer() {
    let mut terminal = with_the_switch(&[]);
    terminal.send(&message(0o161, WRITE, b"ON")).unwrap();
    terminal.wait(ms(20)).unwrap();
    terminal.bench().set("off_line", 1).unwrap();
    terminal.send(&message(0o141, WRITE, b"OFF")).unwrap();
    terminal.bench().set("off_line", 0).unwrap();
    assert_eq!(terminal.transmitted().unwrap(), message(0o161, ACKNOWLEDGE, b""));
    assert_eq!(shown(&mut terminal), "ON");
}

#[test]
fn off_line_the_teletype_still_loads_a_tape_and_the_host_gets_no_answer() {
    let mut loading = terminal(&["on-line=off", "program=bootstrap", "line=teletype"]);
    // LDN 24, DRW, HLT; then a move to the top row, and a K.
    loading.send(&[&packed(&[0o0424, 0o0134, 0o7700, 0o2350, 0o0113])[..], &[0o023]].concat()).unwrap();
    assert_eq!(shown(&mut loading), "K");

    let mut resident = terminal(&["on-line=off"]);
    assert_eq!(exchange(&mut resident, &message(0o140, POLL, b"")), b"");
    assert!(resident.text("lost").unwrap_err().to_string().contains("on-line=on"));
}

#[test]
fn the_parity_light_is_on_long_enough_to_see() {
    let mut terminal = terminal(&[]);
    terminal.bench().log("lamp_parity").unwrap();
    let mut poll = message(0o140, POLL, b"");
    poll[9] ^= 1;
    assert_eq!(exchange(&mut terminal, &poll), message(0o141, ERROR, b""));
    let log = terminal.bench().take_log("lamp_parity").unwrap();
    assert_eq!(log.iter().map(|edge| edge.value).collect::<Vec<_>>(), [0, 1, 0]);
    assert!((49..=50).contains(&((log[2].clock - log[1].clock) * 1000 / CLOCK_HZ)));
}

#[test]
fn a_write_that_is_sent_twice_to_one_station_address_is_shown_twice() {
    let mut terminal = terminal(&[]);
    for _ in 0..2 {
        assert_eq!(exchange(&mut terminal, &message(0o161, WRITE, b"A")), message(0o161, ACKNOWLEDGE, b""));
    }
    assert_eq!(shown(&mut terminal), "AA");
}
