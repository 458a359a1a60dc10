//! The hard-copy unit, the tape reader and a device of the user's, on the top's party line (2.8, 5.8, 5.9).

use super::*;
use std::io::Write;

const FAST: &str = "baud=115200";
const PRINTER: &str = "printer=115200";

fn with_tape(tape: &[u8], options: &[&str]) -> anyhow::Result<Terminal> {
    let mut file = tempfile::NamedTempFile::new()?;
    file.write_all(tape)?;
    Setup::new("delta1", &[options, &[&format!("tape={}", file.path().display())]].concat())?.power_up()
}

fn listen_to_printer(terminal: &mut Terminal) {
    terminal.bench().listen("printer_tx", LineFormat { parity: Parity::None, ..format(115_200) }).unwrap();
}

/// Presses PRINT, and gives the page.
fn print(terminal: &mut Terminal) -> String {
    listen_to_printer(terminal);
    terminal.key("PRINT").unwrap();
    paper(terminal)
}

fn paper(terminal: &mut Terminal) -> String {
    terminal.transmitted().unwrap();
    String::from_utf8(heard(terminal.bench(), "printer_tx")).unwrap()
}

fn sheet(rows: &[&str]) -> String {
    (0..24).map(|row| format!("{}\r\n", rows.get(row).unwrap_or(&""))).collect()
}

#[test]
fn print_gives_all_that_is_on_the_screen_and_leaves_the_cursor_and_the_mode() {
    let mut terminal = terminal(&[FAST, PRINTER]);
    let full = "0123456789".repeat(4);
    terminal.send(format!("  A  B\r\n{full}NAME:\x19ADA_X").as_bytes()).unwrap();
    assert_eq!(print(&mut terminal), sheet(&["  A  B", &full, "NAME:ADA X"]));
    assert_eq!(terminal.bench().get("lamp_format").unwrap(), 1);
    terminal.type_text(b"Y").unwrap();
    assert_eq!(page(terminal.bench()), format!("  A  B|{full}|NAME:ADA←XY"));
    assert_eq!(terminal.transmitted().unwrap(), b"", "the computer hears none of it");
}

#[test]
fn nothing_waits_for_a_slow_printer_and_its_page_is_the_screen_as_it_was() {
    let mut terminal = terminal(&[FAST, "printer=1200"]);
    terminal.bench().listen("printer_tx", LineFormat { parity: Parity::None, ..format(1200) }).unwrap();
    terminal.script("send \"OLD\" 0D\nkey PRINT").unwrap();
    let rows = "0123456789".repeat(40);
    terminal.send(rows.as_bytes()).unwrap();
    ["O", "K"].into_iter().for_each(|key| terminal.key(key).unwrap());
    assert_eq!(page(terminal.bench()).replace('|', ""), rows + "OK");
    assert_eq!(terminal.bench().get("printing").unwrap(), 1);
    assert_eq!(paper(&mut terminal), sheet(&["OLD"]));
}

#[test]
fn the_fastest_line_loses_nothing_while_the_screen_is_copied() {
    let mut terminal = terminal(&[FAST, PRINTER]);
    let rows = "0123456789".repeat(90);
    terminal.bench().queue_characters("rx", format(115_200), 2000, rows.as_bytes()).unwrap();
    let printed = print(&mut terminal);
    assert!(printed.starts_with("0123456789") && printed.len() < 100, "{printed}");
    terminal.wait(ms(60)).unwrap();
    assert_eq!(page(terminal.bench()).replace('|', ""), rows);
}

#[test]
fn reset_abandons_a_page_and_frees_the_line() {
    let mut terminal = terminal(&["printer=110"]);
    terminal.key("PRINT").unwrap();
    assert_eq!(terminal.bench().get("printing").unwrap(), 1);
    terminal.key("RESET").unwrap();
    terminal.key("HOME").unwrap();
    terminal.type_text(b"K").unwrap();
    assert_eq!((page(terminal.bench()), terminal.bench().get("printing").unwrap()), ("K".into(), 0));
}

#[test]
fn read_enters_the_tape_a_block_at_a_time_and_reset_winds_it_back() {
    let mut terminal = with_tape(b"ONE\n\x03TWO\r\n", &[]).unwrap();
    for (keys, shown) in
        [("READ", "ONE"), ("READ", "ONE|TWO"), ("READ", "ONE|TWO|ONE"), ("RESET READ", "ONE|TWO|ONE|ONE")]
    {
        keys.split(' ').for_each(|key| terminal.key(key).unwrap());
        assert_eq!(terminal.transmitted().unwrap(), b"");
        assert_eq!(page(terminal.bench()), shown);
    }
}

#[test]
fn the_tape_waits_while_the_computer_has_the_party_line() {
    let mut terminal = with_tape(b"TAPE", &[FAST, "controller=ibm"]).unwrap();
    terminal.script("send 01 \"AB\" 40\nkey READ\nexpect tx 06").unwrap();
    assert_eq!(page(terminal.bench()), "");
    terminal.send(&[EOT]).unwrap();
    assert_eq!(terminal.transmitted().unwrap(), [ACK]);
    assert_eq!(page(terminal.bench()), "TAPE");
}

#[test]
fn a_tape_that_cannot_be_punched_is_refused() {
    for (tape, cause) in [(&b""[..], "has 0 characters"), (&[b'X'; 4097], "1 to 4096"), ("é".as_bytes(), "only ASCII")]
    {
        let error = with_tape(tape, &[]).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_device_on_the_tops_pins_comes_after_the_units_and_has_the_whole_dialogue() {
    let mut terminal = terminal(&[FAST, PRINTER, "party-line=on"]);
    terminal.send(b"KEPT\r\nGONE\x1B\x17").unwrap();
    let bench = terminal.bench();
    for pin in ["party_printsw", "party_intr"] {
        bench.log(pin).unwrap();
    }
    let step = |bench: &mut Bench, lines: &[(&str, u64)], (pin, value): (&str, u64)| {
        lines.iter().for_each(|&(line, level)| bench.set(line, level).unwrap());
        bench.run(1).unwrap();
        bench.run_until(pin, value, 100_000).unwrap();
    };
    bench.run(2000).unwrap();
    step(bench, &[], ("party_icl", 1));
    step(bench, &[], ("party_icl", 0));
    step(bench, &[("party_ireq", 1)], ("party_inten", 1));
    let command = |level| {
        [("party_idib_drive", level * u64::from(CLEAR_LINE << 1)), ("party_comen", level), ("party_incki", level)]
    };
    step(bench, &command(1), ("party_ckr", 1));
    bench.run(1).unwrap();
    step(bench, &command(0), ("party_datavl", 1));
    step(bench, &[("party_inckot", 1)], ("party_ckr", 1));
    assert_eq!((bench.get("party_idib").unwrap() >> 1, bench.get("party_intr").unwrap()), (ACK.into(), 1));
    bench.run(1).unwrap();
    bench.set("party_inckot", 0).unwrap();

    // The hard-copy unit is ahead in the chain, but cannot take the line from a device that has it.
    assert_eq!(print(&mut terminal), "");
    let bench = terminal.bench();
    assert_eq!(edges_to(bench, "party_printsw", 1).len(), 1);
    step(bench, &[("party_ireq", 0), ("party_icp_drive", 1)], ("party_icp", 1));
    bench.run(4).unwrap();
    step(bench, &[("party_icp_drive", 0)], ("printing", 1));
    assert_eq!((bench.get("party_iack").unwrap(), bench.get("party_inten").unwrap()), (1, 0));
    assert_eq!(paper(&mut terminal), sheet(&["KEPT"]));
}
