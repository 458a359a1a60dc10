//! The lines of connector P1 (section 4).

use super::*;

fn nanoseconds((from, to): (u64, u64)) -> u64 {
    (to - from) * 1_000_000_000 / CLOCK_HZ
}

fn logged(pins: &[&str]) -> Terminal {
    let mut computer = computer();
    pins.iter().for_each(|pin| computer.bench().log(pin).unwrap());
    computer
}

#[test]
fn inputs_held_low_ask_for_nothing_and_every_line_rests_high() {
    let mut computer = logged(&["tak_n", "bus1_n", "bus2_n"]);
    computer.pause(FIELD);
    for pin in ["tak_n", "bus1_n", "bus2_n"] {
        assert!(matches!(computer.bench().take_log(pin).unwrap()[..], [only] if only.value == 1), "{pin}");
    }
}

#[test]
fn one_trq_makes_one_tak_however_long_it_is_held() {
    let mut computer = logged(&["tak_n"]);
    computer.request(COLUMN, 0);
    assert_eq!(spells(computer.pause(SCAN).bench(), "tak_n", 0).len(), 1);
}

#[test]
fn tak_lasts_a_microsecond_for_a_clear_write() {
    let mut computer = logged(&["tak_n"]);
    computer.put(EXECUTE, &[0]).put(LOAD, b"AB").pause(1);
    let taks: Vec<u64> = spells(computer.bench(), "tak_n", 0).into_iter().map(nanoseconds).collect();
    assert!((950..1050).contains(&taks[1]) && taks[0] < 300 && taks[2] < 300, "{taks:?}");
}

#[test]
fn the_bus_carries_table_3_1s_peak_of_1470000_bytes_a_second() {
    let mut computer = computer();
    let start = computer.bench().now();
    computer.put(LOAD, &[b'A'; 85]);
    assert!(85 * CLOCK_HZ / (computer.bench().now() - start) >= 1_470_000);
}

#[test]
fn direct_graphics_go_at_a_byte_every_800_ns() {
    let mut computer = computer();
    computer.put(FUNCTION, &[GRAPHICS | WRITE]).line(7).put(DIRECT, &[1]).bench().log("tak_n").unwrap();
    let taks = spells(computer.put(DIRECT, &[1; 63]).pause(1).bench(), "tak_n", 0);
    assert_eq!(taks.len(), 63);
    assert!(taks.windows(2).all(|pair| (780..820).contains(&nanoseconds((pair[0].0, pair[1].0)))));
}

#[test]
fn only_direct_text_and_erase_make_bus1_busy_and_only_execute_bus2() {
    let mut computer = computer();
    let transfers = (0..16).map(|routing| (routing, WRITE | SINGLE)).chain([(FUNCTION, WRITE | ERASE)]);
    for (routing, data) in transfers {
        computer.put(FUNCTION, &[WRITE | SINGLE]).line(20).put(routing, &[data]);
        let busy = ["bus1_n", "bus2_n"].map(|pin| computer.bench().get(pin).unwrap() == 0);
        assert_eq!(busy, [routing == DIRECT || data == WRITE | ERASE, routing == EXECUTE], "routing {routing:04b}");
    }
}

#[test]
fn bus1_and_bus2_last_until_the_end_of_the_addressed_line() {
    for (routing, pin) in [(DIRECT, "bus1_n"), (EXECUTE, "bus2_n")] {
        let mut computer = computer();
        computer.put(FUNCTION, &[GRAPHICS | WRITE]).line(333).put(LOAD, &[1]).next_frame();
        [pin, "arl"].iter().for_each(|pin| computer.bench().log(pin).unwrap());
        computer.put(routing, &[1]).pause(FRAME);
        let (busy, line) = (spells(computer.bench(), pin, 0), spells(computer.bench(), "arl", 1));
        assert_eq!((busy.len(), line.len()), (1, 1));
        assert!((line[0].1 - 20..=line[0].1).contains(&busy[0].1));
    }
}

#[test]
fn while_bus1_is_busy_only_the_row_buffer_takes_transfers() {
    let mut computer = computer();
    computer.put(FUNCTION, &[WRITE | ERASE]).put(BUFFER_COLUMN, &[3]).put(LOAD, b"EARLY").bench().log("tak_n").unwrap();
    for routing in [CHANNEL, COLUMN, LINE_A, LINE_B, DIRECT, EXECUTE, FUNCTION] {
        computer.request(routing, 1);
        computer.pause(100);
    }
    assert_eq!(computer.bench().get("bus1_n").unwrap(), 0);
    assert_eq!(spells(computer.bench(), "tak_n", 0), []);
    computer.put(FUNCTION, &[WRITE | SINGLE]).put(EXECUTE, &[0]);
    assert_eq!(screen(&mut computer), "   EARLY");
}

#[test]
fn while_bus2_is_busy_the_row_buffer_takes_nothing() {
    let mut computer = computer();
    computer.next_frame();
    computer.row(400, 0, b"A").put(LOAD, b"B");
    assert_eq!(computer.bench().get("bus2_n").unwrap(), 1);
    assert!(computer.bench().now() % FRAME > 200 * SCAN);
}

#[test]
fn bus2_falls_only_for_an_execute_and_a_transfer_cannot_spoil_the_second_field() {
    let mut computer = computer();
    computer.put(FUNCTION, &[WRITE | SINGLE]).line(100).put(LOAD, b"A").next_frame();
    ["bus2_n", "arl"].iter().for_each(|pin| computer.bench().log(pin).unwrap());
    computer.put(EXECUTE, &[0]).pause(FIELD).bench().run_until("arl", 1, FIELD).unwrap();
    let taken = computer.pause(SCAN).put(LOAD, b"B").bench().now();
    let (busy, row) = (spells(computer.pause(SCAN).bench(), "bus2_n", 0), spells(computer.bench(), "arl", 1));
    assert_eq!((busy.len(), row.len()), (1, 2));
    assert!(busy[0].1.abs_diff(row[0].1) < 20 && taken.abs_diff(row[1].1) < 20);
    assert_same(&computer.seen(), &drawn(SINGLE, 100, 0, "A"));
}

#[test]
fn fck_is_high_for_field_a_and_lck_starts_each_line_for_4_5_us() {
    let mut computer = logged(&["fck", "lck_n", "sync_n", "video"]);
    computer.put(FUNCTION, &[GRAPHICS | WRITE]).row(0, 0, &[0x80]).pause(2 * FRAME);
    let (fields, dot) = (spells(computer.bench(), "fck", 1), spells(computer.bench(), "video", 1)[0]);
    assert!(fields.iter().any(|&(from, to)| (from..to).contains(&dot.0)), "line 0 is in field A");
    assert_eq!(fields[1].1 - fields[0].1, FRAME);
    let lines = spells(computer.bench(), "lck_n", 0);
    assert!(lines[1..].iter().all(|&pulse| (4400..4600).contains(&nanoseconds(pulse))));
    assert!(lines[1..].windows(2).all(|pair| pair[1].0 - pair[0].0 == SCAN));
    let syncs = spells(computer.bench(), "sync_n", 0);
    assert!(lines[1..500].iter().all(|line| syncs.iter().any(|sync| sync.0.abs_diff(line.0) <= 1)));
}

#[test]
fn cck_marks_each_column_and_acn_the_addressed_one() {
    let mut computer = computer();
    for (function, columns, width) in
        [(SINGLE, 85, 6), (SINGLE | LARGE, 64, 8), (GRAPHICS, 64, 8), (WIDE, 85, 6), (WIDE | LARGE, 64, 8)]
    {
        computer.put(FUNCTION, &[function]).put(COLUMN, &[17]).next_frame();
        ["cck", "acn_n"].iter().for_each(|pin| computer.bench().log(pin).unwrap());
        let clocks = spells(computer.pause(SCAN).bench(), "cck", 1);
        assert_eq!(clocks.len(), columns);
        assert!(clocks.iter().all(|&pulse| (300..=400).contains(&nanoseconds(pulse))));
        assert_eq!(spells(computer.bench(), "acn_n", 0), [(clocks[17].0, clocks[17].0 + width)]);
    }
}

#[test]
fn acn_follows_the_row_buffers_column_and_the_advance_of_direct_text() {
    let mut computer = computer();
    computer.put(FUNCTION, &[WRITE | SINGLE]);
    let transfers = [(COLUMN, 17, 17), (BUFFER_COLUMN, 40, 40), (LOAD, b'A', 40), (DIRECT, b'A', 18), (LINE_B, 2, 17)];
    for (routing, data, column) in transfers {
        computer.put(routing, &[data]).pause(FRAME).next_frame();
        ["cck", "acn_n"].iter().for_each(|pin| computer.bench().log(pin).unwrap());
        let start = spells(computer.pause(SCAN).bench(), "cck", 1)[column].0;
        assert_eq!(spells(computer.bench(), "acn_n", 0), [(start, start + 6)], "routing {routing:04b}");
    }

    // Graphic bytes move it on as they are written, so it is low under all three, and then on the column after.
    computer.put(FUNCTION, &[GRAPHICS | WRITE]).line(300).put(DIRECT, &[1]).bench().log("acn_n").unwrap();
    let pulses = spells(computer.put(DIRECT, &[2, 3]).pause(2 * SCAN).bench(), "acn_n", 0);
    let widths: Vec<u64> = pulses.iter().skip(1).map(|(from, to)| to - from).dedup().collect();
    assert_eq!(widths, [8, 4 * 8, 8]);
}

#[test]
fn arl_lasts_four_or_five_scans_of_each_field_or_one_graphic_line() {
    let mut computer = computer();
    for (function, scans) in [(SINGLE, &[4, 4][..]), (SINGLE | LARGE, &[5, 5]), (LARGE, &[10, 10]), (GRAPHICS, &[1])] {
        computer.put(FUNCTION, &[function]).line(0x1A6).next_frame();
        computer.bench().log("arl").unwrap();
        let rows = spells(computer.pause(FRAME).bench(), "arl", 1);
        assert_eq!(rows.iter().map(|(from, to)| (to - from) / SCAN).collect::<Vec<u64>>(), scans);
    }
}

#[test]
fn sw9_shuts_out_the_computer_or_the_teletype() {
    let mut teletype = terminal(&["source=teletype"]);
    teletype.pause(2 * FRAME).request(COLUMN, 0);
    assert!(teletype.bench().run_until("tak_n", 0, SCAN).is_err());
    let mut computer = terminal(&["source=computer", "baud=9600"]);
    computer.send(b"UNHEARD").unwrap();
    assert_eq!(computer.picture().unwrap().brightness(), 0);
}
