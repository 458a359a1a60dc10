//! The commands of 5.3 to 5.6 and the controls of 5.7, from a device on the party line.

use super::*;

/// Fixed `A:`, variable `123`, fixed `B:`, variable `45↑6`; then a line of variable `789`; then fixed `C:`.
fn form(core: &mut Core, mode: u8) {
    core.restart();
    core.enter(&[b'A', b':', RIGHT, RIGHT, RIGHT, b'B', b':', RETURN, RETURN, b'C', b':', HOME, FORMAT]);
    core.enter(b"\t123\t45^6\n789");
    core.enter(&[mode]);
    core.place(3, 0);
}

#[test]
fn each_clear_and_edit_command_in_normal_and_in_format_mode() {
    const UNCHANGED: &str = "A:123B:45↑6|789|C:";
    let mut core = Core::new(&[]);
    for (command, mode, shown, cursor) in [
        (CLEAR_DISPLAY, NORMAL, "", (0, 0)),
        (CLEAR_DISPLAY, FORMAT, "A:   B:||C:", (0, 0)),
        (CLEAR_MESSAGE, NORMAL, "A:1      ↑6|789|C:", (10, 0)),
        (CLEAR_MESSAGE, FORMAT, "A:1  B:  ↑6|789|C:", (10, 0)),
        (CLEAR_LINE, NORMAL, "A:1|789|C:", (3, 0)),
        (CLEAR_LINE, FORMAT, "A:1  B:|789|C:", (3, 0)),
        (INSERT, NORMAL, "A:1 23B:45↑6|789|C:", (3, 0)),
        (INSERT, FORMAT, "A:1 2B:45↑6|789|C:", (3, 0)),
        (DELETE, NORMAL, "A:13B:45↑6|789|C:", (3, 0)),
        (DELETE, FORMAT, "A:13 B:45↑6|789|C:", (3, 0)),
        (INSERT_LINE, NORMAL, "|A:123B:45↑6|789|C:", (0, 0)),
        (INSERT_LINE, FORMAT, UNCHANGED, (3, 0)),
        (DELETE_LINE, NORMAL, "789|C:", (0, 0)),
        (DELETE_LINE, FORMAT, UNCHANGED, (3, 0)),
    ] {
        form(&mut core, mode);
        core.command(command);
        assert_eq!((&page(&mut core)[..], core.cursor()), (shown, cursor), "{command:02X} in mode {mode:02X}");
    }
}

#[test]
fn each_transmit_command_in_normal_and_in_format_mode() {
    let mut core = Core::new(&[]);
    for (command, mode, sent, cursor) in [
        (TRANSMIT_MESSAGE, NORMAL, "23B:45^".into(), (10, 0)),
        (TRANSMIT_MESSAGE, FORMAT, "2345^".into(), (10, 0)),
        (TRANSMIT_LINE, NORMAL, format!("{:37}", "23B:45^6"), (0, 1)),
        (TRANSMIT_LINE, FORMAT, format!("{:35}", "2345^6"), (0, 1)),
        (TRANSMIT_DISPLAY, NORMAL, format!("{:40}{:40}{:880}", "A:123B:45^6", "789", "C:"), (0, 0)),
        (TRANSMIT_DISPLAY, FORMAT, format!("{:36}{:918}", "12345^6", "789"), (0, 0)),
        (TRANSMIT_X, NORMAL, "\x03".into(), (3, 0)),
        (TRANSMIT_X, FORMAT, "\x03".into(), (3, 0)),
        (TRANSMIT_Y, NORMAL, "\0".into(), (3, 0)),
        (TRANSMIT_Y, FORMAT, "\0".into(), (3, 0)),
    ] {
        form(&mut core, mode);
        let text = String::from_utf8(core.transmit(command)).unwrap();
        assert_eq!((text, core.cursor()), (sent, cursor), "{command:02X} in mode {mode:02X}");
    }
}

#[test]
fn each_enter_command_in_normal_and_in_format_mode() {
    let mut core = Core::new(&[]);
    for (command, text, mode, shown, cursor) in [
        (ENTER, &b"WXYZ!"[..], NORMAL, "A:1WXYZ!5↑6|789|C:", (8, 0)),
        (ENTER, b"WXYZ!", FORMAT, "A:1WXB:!5↑6|789|C:", (8, 0)),
        (ENTER_LINE, b"\x02XYZ", NORMAL, "A:123B:45↑6|789|XYZ", (3, 2)),
        (ENTER_LINE, b"\x02XYZ", FORMAT, "A:123B:45↑6|789|C:Z", (3, 2)),
        (ENTER_POSITION, b"\x06XY", NORMAL, "A:123BXY5↑6|789|C:", (8, 0)),
        (ENTER_POSITION, b"\x06XY", FORMAT, "A:123B:Y5↑6|789|C:", (8, 0)),
    ] {
        form(&mut core, mode);
        core.enter_with(command, text);
        assert_eq!((&page(&mut core)[..], core.cursor()), (shown, cursor), "{command:02X} in mode {mode:02X}");
    }
}

#[test]
fn cursor_controls_wrap_as_5_7_says_and_leave_the_data_alone() {
    let mut core = Core::new(&[]);
    core.enter(b"DATA");
    for mode in [NORMAL, FORMAT] {
        core.enter(&[mode]);
        for (control, from, to) in [
            (LEFT, (5, 7), (4, 7)),
            (LEFT, (0, 7), (39, 7)),
            (BACKSPACE, (2, 0), (1, 0)),
            (BACKSPACE, (0, 7), (39, 7)),
            (RIGHT, (0, 0), (1, 0)),
            (RIGHT, (39, 7), (0, 7)),
            (UP, (5, 7), (5, 6)),
            (UP, (5, 0), (5, 23)),
            (DOWN, (5, 7), (5, 8)),
            (DOWN, (5, 23), (5, 0)),
            (RETURN, (5, 7), (0, 8)),
            (RETURN, (5, 23), (0, 0)),
            (HOME, (5, 7), (0, 0)),
            (CLEAR_BLINK, (39, 7), (0, 8)),
        ] {
            core.place(from.0, from.1);
            core.enter(&[control]);
            assert_eq!(core.cursor(), to, "{control:02X} from {from:?}");
        }
    }
    assert_eq!(page(&mut core), "DATA");
}

#[test]
fn fifty_characters_and_a_return_fill_a_line_and_ten_of_the_next() {
    let mut core = Core::new(&[]);
    core.enter(format!("{}\nTHIRD", "0123456789".repeat(5)).as_bytes());
    assert_eq!(page(&mut core), format!("{}|0123456789|THIRD", "0123456789".repeat(4)));
}

#[test]
fn the_first_line_follows_the_last() {
    let mut core = Core::new(&[]);
    core.place(38, 23);
    core.enter(b"WRAP");
    assert_eq!(page(&mut core), format!("AP{}{:>40}", "|".repeat(23), "WR"));
}

#[test]
fn lines_past_23_are_imaginary_and_addresses_are_modulo_32() {
    let mut core = Core::new(&[]);
    core.enter(b"TOP");
    for line in 24..32 {
        core.enter_with(ENTER_LINE, &[line, b'X', b'X']);
        assert_eq!(core.cursor(), (2, line));
        for command in [INSERT, DELETE, CLEAR_LINE, INSERT_LINE, DELETE_LINE] {
            core.command(command);
        }
    }
    let picture = field(&mut core);
    assert!(!(TEXT_TOP + 7..262).any(|y| (0..500).any(|x| picture.lit(x, y))), "neither text nor cursor shows");
    core.enter_with(ENTER_LINE, &[33, b'A']);
    core.enter_with(ENTER_LINE, &[98, b'B']);
    core.enter_with(ENTER_POSITION, &[40, b'X']);
    assert_eq!(page(&mut core), "TOP|A|B");
}

#[test]
fn insert_discards_the_last_character_and_insert_line_the_last_line() {
    let mut core = Core::new(&[]);
    core.enter_with(ENTER_LINE, b"\x16KEPT\nLOST");
    core.place(38, 0);
    core.enter(b"YZNEXT");
    core.place(0, 0);
    core.command(INSERT);
    core.place(9, 5);
    core.command(INSERT_LINE);
    assert_eq!(core.cursor(), (0, 5));
    assert_eq!(page(&mut core), format!("{:>40}|NEXT{}KEPT", "Y", "|".repeat(22)));
}

#[test]
fn nothing_to_the_right_of_a_new_line_symbol_is_sent() {
    let mut core = Core::new(&[]);
    core.enter(b"ONE\x7FHIDDEN\nTWO_HIDDEN\nEND^");
    assert_eq!(page(&mut core), "ONE←HIDDEN|TWO←HIDDEN|END↑");
    core.place(0, 0);
    assert_eq!((core.transmit(TRANSMIT_LINE), core.cursor()), (b"ONE\x7F".into(), (0, 1)));
    assert_eq!(core.transmit(TRANSMIT_MESSAGE), b"TWO\x7FEND^");
    assert_eq!(core.transmit(TRANSMIT_DISPLAY), format!("ONE\x7FTWO\x7F{:880}", "END^").as_bytes());
    // 6.2.2: in format mode, new line characters go with the variable data. There they end only a field (5.7.8), and
    // the 30 blanks after each HIDDEN are another.
    core.enter(&[FORMAT]);
    assert_eq!(core.transmit(TRANSMIT_DISPLAY), format!("\x7F{:30}\x7F{:30}{:876}", "", "", "").as_bytes());
}

#[test]
fn tab_goes_to_the_next_variable_field_in_format_mode_only() {
    let mut core = Core::new(&[]);
    form(&mut core, NORMAL);
    core.enter(&[TAB]);
    assert_eq!(core.cursor(), (3, 0));
    core.enter(&[FORMAT]);
    for field in [(7, 0), (2, 2), (2, 0)] {
        core.enter(&[TAB]);
        assert_eq!(core.cursor(), field);
    }
    core.enter(&[&[NORMAL], &[b'X'; 960][..], &[FORMAT, TAB]].concat());
    assert_eq!(core.cursor(), (0, 0), "with no variable field, the search ends");
}

#[test]
fn columns_6_and_7_of_the_code_chart_fold_on_to_4_and_5() {
    let mut core = Core::new(&[]);
    core.enter(&(0x60..=0x7F).collect::<Vec<u8>>());
    assert_eq!(page(&mut core), "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]↑←");
}
