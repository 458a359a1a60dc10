//! The Page Memory, Page Control and the functions of Function Control.

use super::*;

#[test]
fn carriage_return_goes_to_the_left_column_and_erases_nothing() {
    let mut terminal = terminal(&[]);
    terminal.send(b"HELLO\rJ").unwrap();
    assert_eq!(bottom_line(&mut terminal), "JELLO");
}

#[test]
fn line_feed_rolls_the_page_up_and_leaves_the_cursor_in_its_column() {
    let mut terminal = terminal(&[]);
    terminal.send(b"AB\n\x7FC").unwrap();
    assert_eq!(terminal.screen().unwrap()[21..], ["", "AB", "  C"]);
}

#[test]
fn twenty_four_line_feeds_lose_a_full_page_and_none_of_it_comes_round_again() {
    let mut terminal = terminal(&[]);
    let rows: Vec<String> = (b'A'..).take(24).map(|letter| char::from(letter).to_string().repeat(80)).collect();
    terminal.text(&rows.join("\n")).unwrap();
    assert_eq!(terminal.screen().unwrap(), rows);
    terminal.send(b"\n\n\n").unwrap();
    assert_eq!(terminal.screen().unwrap(), [&rows[3..], &[String::new(), String::new(), String::new()]].concat());
    terminal.send(&[b'\n'; 21]).unwrap();
    assert_eq!(terminal.screen().unwrap().concat(), "");
}

#[test]
fn backspace_is_not_destructive_and_stops_at_the_left_column() {
    let mut terminal = terminal(&[]);
    terminal.send(b"ABC\x08\x08").unwrap();
    assert_eq!(bottom_line(&mut terminal), "ABC");
    terminal.send(b"\x08\x08\x08X").unwrap();
    assert_eq!(bottom_line(&mut terminal), "XBC");
}

#[test]
fn other_codes_of_columns_0_1_6_and_7_are_disregarded() {
    let mut terminal = terminal(&[]);
    let others: Vec<u8> = (0..0x20).chain(0x60..0x80).filter(|code| !b"\x08\n\r".contains(code)).collect();
    terminal.send(&[b"A", &others[..], b"B"].concat()).unwrap();
    assert_eq!(terminal.screen().unwrap().concat(), "AB");
}

#[test]
fn over_range_drops_characters_until_a_backspace_or_carriage_return() {
    for columns in [72, 80] {
        let mut terminal = terminal(&[&format!("columns={columns}")]);
        terminal.send(&[&vec![b'.'; columns][..], b"LOST\x08YZ\rA"].concat()).unwrap();
        assert_eq!(terminal.screen().unwrap()[22..], ["".into(), format!("A{}Y", ".".repeat(columns - 2))]);
    }
}

#[test]
fn bell_rings_on_bel_and_whenever_the_cursor_reaches_eight_positions_before_the_margin() {
    for (columns, position) in [(72, 64), (80, 72)] {
        let mut core = core(&[&format!("columns={columns}")]);
        core.log("bell").unwrap();
        let mut rings = |characters: &[u8]| {
            core.send("rx", format(9600), characters).unwrap();
            core.wait(ms(2)).unwrap();
            edges_to(&mut core, "bell", 1).len()
        };
        assert_eq!([rings(&vec![b'X'; position - 1]), rings(b"X"), rings(&[b'X'; 20]), rings(b"\x07")], [0, 1, 0, 1]);
        assert_eq!([rings(&[8; 7]), rings(&[8]), rings(b"\n\x7F"), rings(&[8]), rings(b"X")], [0, 1, 0, 0, 1]);
    }
}

/// Sends numbered lines whose line feeds fall on every scan of the field in turn, at changing dots.
fn line_feeds_at_every_phase(options: &[&str], field: u64, scan: u64) {
    let mut terminal = terminal(options);
    let line = |number: u64| format!("{number:03}");
    let mut phases: Vec<u64> = (0..field / scan).map(|number| number * scan + number * 97 % scan).collect();
    while !phases.is_empty() {
        let mut sent = Vec::new();
        while sent.len() < 24 && !phases.is_empty() {
            let bench = terminal.bench();
            let wait = |phase: &u64| (phase + field - bench.now() % field) % field;
            let (index, pause) = phases.iter().map(wait).enumerate().min_by_key(|&(_, pause)| pause).unwrap();
            sent.push(line(phases.swap_remove(index) / scan));
            bench.run(pause).unwrap();
            bench.send("rx", format(9600), format!("X\r\n\x7F{}", sent.last().unwrap()).as_bytes()).unwrap();
        }
        let screen = terminal.screen().unwrap();
        let (last, earlier) = sent.split_last().unwrap();
        let expected: Vec<String> = earlier.iter().map(|line| format!("{line}X")).chain([last.clone()]).collect();
        assert_eq!(screen[24 - sent.len()..], expected);
    }
}

#[test]
fn line_feed_and_one_rub_out_lose_no_character_at_any_phase_of_the_field() {
    line_feeds_at_every_phase(&[], FIELD, SCAN);
    line_feeds_at_every_phase(&["refresh=50"], 312 * SCAN, SCAN);
    line_feeds_at_every_phase(&["sync=rs170"], 525 * 381, 762);
}

#[test]
fn line_feed_takes_less_than_1_5_ms_and_the_page_is_clocked_every_100_us() {
    let mut core = core(&[]);
    core.log("function_control.line_feed").unwrap();
    core.log("page_control.page_clock").unwrap();
    core.send("rx", format(9600), &b"\n\x7F\x7F".repeat(32)).unwrap();
    let feeds = core.take_log("function_control.line_feed").unwrap();
    assert_eq!(feeds.len(), 1 + 2 * 32);
    assert!(feeds[1..].chunks(2).all(|feed| feed[1].clock - feed[0].clock < core.clocks(ms(3) / 2)));
    let clocks = edges_to(&mut core, "page_control.page_clock", 1);
    let gaps: Vec<u64> = clocks.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert!(*gaps.iter().max().unwrap() <= core.clocks(ms(1) / 10));
    // 4 MHz, the long pulse, 1.7 MHz, and the time-out's 32 us.
    assert!([3, 6, 7, 384].iter().all(|gap| gaps.contains(gap)));
}

#[test]
fn page_memory_makes_one_turn_a_row_and_stops_in_scan_7() {
    let mut core = core(&[]);
    core.run_to(FIELD + 18 * SCAN).unwrap();
    core.log("page_control.page_clock").unwrap();
    let mut clocks_in = |scans: u64| {
        core.run(scans * SCAN).unwrap();
        edges_to(&mut core, "page_control.page_clock", 1).len()
    };
    for _row in 0..24 {
        let (a, b_to_6, seven, x) = (clocks_in(1), clocks_in(7), clocks_in(1), clocks_in(1));
        assert_eq!((a, b_to_6 + seven + x, x), (80, 2048, 80));
        assert!((1..250).contains(&seven));
    }
}

#[test]
fn here_a_line_feed_loses_nothing_even_without_its_rub_out() {
    let mut terminal = terminal(&[]);
    let lines: Vec<String> = (0..24).map(|number| format!("{number:02}")).collect();
    terminal.send(lines.join("\r\n").as_bytes()).unwrap();
    assert_eq!(terminal.screen().unwrap(), lines);
}
