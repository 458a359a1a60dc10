//! The control terminal (section 8, appendix C), and the keyboard and serializer (section 7).

use super::*;

fn typed(options: &[&str], keys: &[u8]) -> Terminal {
    let mut terminal = terminal(&[&["baud=9600"], options].concat());
    terminal.send(keys).unwrap();
    terminal
}

/// What is recorded: the picture once a transfer from the computer has put the cursor out.
fn recorded(terminal: &mut Terminal) -> Page {
    terminal.settle().unwrap();
    terminal.put(COLUMN, &[0]).seen()
}

#[test]
fn the_teletype_writes_at_110_baud_whatever_its_eighth_bit() {
    let mut terminal = terminal(&[]);
    terminal.send(b"A\x8D\x8A\xC2").unwrap();
    assert_eq!(screen(&mut terminal), "A\nB");
}

#[test]
fn each_cursor_key_moves_as_c_3_says() {
    // Two rows down, two right, then up, left, and home.
    assert_eq!(screen(&mut typed(&[], b"A\r\n\nB\x18\x18C\x03D\x1A\x1AE\x12\x18F")), "AF\n   ED\nB  C");
}

#[test]
fn the_cursor_stops_at_the_sides_and_wraps_from_bottom_to_top() {
    let keys = [&b"\x1AL\x03"[..], &[b'M'; 90], b"N\n\x1AO"].concat();
    let rows = typed(&[], &keys).screen().unwrap();
    assert_eq!(rows[47], format!(" {}N", "M".repeat(83)));
    assert_eq!(rows[0], format!("L{}O", " ".repeat(82)));
}

#[test]
fn in_double_width_the_cursor_moves_by_characters_and_a_change_of_width_leaves_it_in_place() {
    let mut terminal = typed(&[], b"A");
    terminal.script("wait 70ms\nkey SW4\nkey FRST\nsend \"BX\" 1A \"C\" 18 \"D\"").unwrap();
    let mut page = drawn(SINGLE, 0, 0, "A");
    draw(&mut page, SINGLE | WIDE, 0, 1, "BC D");
    assert_same(&recorded(&mut terminal), &page);
    let full = typed(&["width=double"], &[&[b'M'; 45][..], b"N\x1AO"].concat()).screen().unwrap();
    assert_eq!(full[0], format!("{}ON", "M".repeat(40)));
}

#[test]
fn for_a_television_the_cursor_keeps_to_the_smaller_page_in_every_format() {
    for (options, columns, rows) in [
        (&[][..], 77, 44),
        (&["font=7x10"], 58, 37),
        (&["height=double", "width=double"], 38, 22),
        (&["font=7x10", "height=double", "width=double"], 29, 18),
    ] {
        let keys = [&b"\x03"[..], &[0x18; 90], b"Z\r\nA"].concat();
        let shown = typed(&[options, &["display=tv", "baud=115200", "channels=1"]].concat(), &keys).screen().unwrap();
        assert_eq!((shown.len(), &shown[0][..], &shown[rows - 1]), (rows, "A", &format!("{:>columns$}", "Z")));
    }
}

#[test]
fn alt_mode_shifts_case_only_in_7x10() {
    let keys = b"A\x7DBC1]\x7ED\x1BE";
    assert_eq!(screen(&mut typed(&["font=7x10"], keys)), "Abc1}De");
    assert_eq!(screen(&mut typed(&[], keys)), "ABC1]DE");
}

#[test]
fn r_ct_erases_only_if_the_erase_bit_is_set() {
    assert_eq!(screen(&mut typed(&[], b"OLD TEXT\x12NEW")), "NEW TEXT");
    assert_eq!(screen(&mut typed(&["width=double"], b"OLD TEXT\x12NEW")), "NEW");
}

#[test]
fn two_octal_digits_in_the_address_mode_select_a_channel() {
    let mut terminal = typed(&["channels=64", "monitor=61"], b"NOT\x01");
    terminal.settle().unwrap();
    assert_eq!(terminal.bench().get("lamp_bus_adr").unwrap(), 1);
    terminal.send(b"X1275\x01HERE\x0157\x01NOR").unwrap();
    assert_eq!(screen(&mut terminal), "   HERE");
    assert_eq!(terminal.bench().get("lamp_bus_adr").unwrap(), 0);
}

#[test]
fn break_and_rubout_print() {
    let mut terminal = typed(&[], b"\x7F");
    terminal.bench().set("rx", 0).unwrap();
    terminal.pause(FIELD).bench().set("rx", 1).unwrap();
    assert_same(&recorded(&mut terminal), &drawn(SINGLE, 0, 0, "←@"));
}

#[test]
fn bel_rings_and_prints_nothing() {
    let mut terminal = typed(&[], b"\x07");
    terminal.bench().log("bell").unwrap();
    assert_same(&recorded(&mut terminal), &blank());
    assert!(spells(terminal.bench(), "bell", 1).len() > 20);
}

#[test]
fn the_panel_switches_set_the_function() {
    let mut terminal = typed(&["font=7x10", "height=double", "width=double", "background=light"], b"\nAg");
    let mut page = drawn(LARGE | WIDE, 24, 0, "Ag");
    page.iter_mut().flatten().for_each(|byte| *byte = !*byte);
    assert_same(&recorded(&mut terminal), &page);
    assert_same(&recorded(&mut typed(&["write=off"], b"FLEETING")), &blank());
}

#[test]
fn in_graphics_the_codes_are_written_as_bytes() {
    let mut page = blank();
    (page[0][0], page[0][1], page[1][2]) = (0x7E, 0x8D, 0x07);
    assert_same(&recorded(&mut typed(&["mode=graphics"], b"\x7E\x8D\n\x07")), &page);
}

#[test]
fn bytes_that_overprint_at_the_right_margin_are_added_however_fast_they_come() {
    let (keys, mut page) = ([&[0x18; 63][..], &[0x80, 0x40, 0x20]].concat(), blank());
    page[0][63] = 0xE0;
    assert_same(&recorded(&mut typed(&["mode=graphics", "font=7x10"], &[b"\0", &keys[..]].concat())), &page);
}

#[test]
fn text_after_graphics_on_an_odd_line_still_reaches_the_last_row() {
    let mut terminal = typed(&["mode=graphics"], b"\n");
    terminal.script("key SW1\nkey FRST").unwrap();
    terminal.send(&[&[b'\n'; 47][..], b"A"].concat()).unwrap();
    assert_same(&recorded(&mut terminal), &drawn(SINGLE, 470, 0, "A"));
}

#[test]
fn a_switch_counts_only_when_frst_is_released() {
    let mut terminal = typed(&[], b"");
    terminal.script("key SW5\nsend \"a\"\nwait 40ms\nkey FRST\nsend 0A \"a\"").unwrap();
    let mut page = drawn(SINGLE, 0, 0, "A");
    draw(&mut page, LARGE | SINGLE, 12, 1, "a");
    assert_same(&recorded(&mut terminal), &page);
}

#[test]
fn the_cursor_is_a_flickering_box_round_the_next_character_and_is_never_recorded() {
    for (options, function, line, left, size) in [
        (&[][..], SINGLE, 10, 12, (5, 7)),
        (&["font=7x10", "height=double", "width=double"], LARGE | WIDE, 24, 32, (15, 20)),
    ] {
        let mut terminal = typed(options, b"\nABC\x1A");
        terminal.settle().unwrap();
        let plain = drawn(function, line, 0, "ABC");
        let (across, down) = (left - 1..=left + size.0, line - 1..=line + size.1);
        let boxed = page_of(|x, y| {
            let edge = [across.start(), across.end()].contains(&&x) || [down.start(), down.end()].contains(&&y);
            edge && across.contains(&x) && down.contains(&y) || plain[y][x / 8] << (x % 8) & 0x80 != 0
        });
        let mut lit = 0;
        for _ in 0..8 {
            terminal.next_frame();
            let seen = page_in(&last_frame(terminal.pause(10 * SCAN).bench()));
            lit += usize::from(seen != plain);
            assert_same(&seen, if seen == plain { &plain } else { &boxed });
        }
        assert_eq!(lit, 4);
        assert_same(&recorded(&mut terminal), &plain);
    }
}

#[test]
fn the_cursor_is_never_read_as_text() {
    let mut terminal = typed(&[], b"\n\n  ");
    for _ in 0..4 {
        assert_eq!(screen(terminal.pause(1)), "");
    }
}

#[test]
fn the_control_keys_send_the_codes_of_table_7_1() {
    let table = [
        ("VT", 0b000_1011),
        ("HT", 0b000_1001),
        ("ERASE", 0b000_0110),
        ("INSERT", 0b001_0111),
        ("DEL", 0b000_0101),
        ("UP", 0b000_0011),
        ("CR", 0b000_1101),
        ("HOM", 0b001_0010),
        ("XMIT", 0b001_0101),
        ("LEFT", 0b001_1010),
        ("RIGHT", 0b001_1000),
        ("STX", 0b001_0011),
        ("ETX", 0b000_0100),
        ("DOWN", 0b000_1010),
        ("CONT+G", 0x07),
    ];
    let mut terminal = terminal(&["baud=9600"]);
    table.iter().for_each(|(key, _)| terminal.key(key).unwrap());
    assert_eq!(terminal.transmitted().unwrap(), table.map(|(_, code)| code));
}

#[test]
fn the_shift_lock_alternates_and_keys_go_only_to_the_computer() {
    let mut terminal = terminal(&["baud=9600"]);
    terminal.script("type \"a\"\nkey SHIFT_LOCK\ntype \"b1\"\nkey SHIFT_LOCK\ntype \"c\"\nkey SW3").unwrap();
    assert_eq!(terminal.transmitted().unwrap(), b"aB1c");
    assert_eq!(screen(&mut terminal), "");
}

#[test]
fn the_serializer_sends_a_teletypes_eleven_bits_and_holds_a_second_key() {
    let mut terminal = terminal(&[]);
    let bench = terminal.bench();
    let mut at = FRAME;
    for character in *b"xy" {
        let keys = glasstty_sim::bench::PcKey::chord(character).unwrap();
        at = glasstty_sim::bench::Ps2::default().queue_chord(bench, at, &keys, 0).unwrap();
    }
    bench.wait(ms(250)).unwrap();
    let heard = bench.take_received("tx").unwrap();
    assert_eq!(heard.iter().map(|heard| heard.character).collect::<Vec<u8>>(), b"xy");
    assert!((heard[1].clock - heard[0].clock).abs_diff(CLOCK_HZ / 10) < CLOCK_HZ / 10_000);
}

#[test]
fn in_simplex_the_keyboard_stands_in_for_the_teletype() {
    let mut terminal = terminal(&["duplex=simplex", "baud=9600"]);
    terminal.script("type \"ab\"\nkey DOWN\nkey LEFT\ntype \"c\"\nkey HOM\ntype \"d\"").unwrap();
    assert_eq!(screen(&mut terminal), "DB\n C");
}
