//! The wiring options of table 1-3. The conversational modes are in `transmit`, and the cursors in `timing` and `top`.

use crate::rig::*;
use glasstty::Setup;

#[test]
fn any_of_64_addresses_is_recognised_and_sent_even_those_that_look_like_stx_and_etx() {
    for address in [0, 2, 3, 63] {
        let mut rig = Rig::new(&[&format!("address={address}"), "eot=on"]);
        let address = char::from(address);
        rig.send(&format!("\x02!no\x03\x02{address}a\x1B\x03\x0C\0\0\0\x05\x03"));
        assert_eq!(rig.reply(), format!("\x02{address}a\x04"));
    }
}

#[test]
fn an_address_out_of_range_is_refused() {
    for option in ["address=64", "address=x", "broadcast=-1"] {
        let error = Setup::new("dids402", &[option]).err().unwrap().to_string();
        assert!(error.contains("0 to 63"), "{error}");
    }
}

#[test]
fn the_broadcast_address_is_written_to_but_not_polled() {
    for (option, text) in [("broadcast=63", "all own"), ("broadcast=off", " own")] {
        let mut rig = Rig::new(&["mode=polling", option]);
        rig.send("\x02?all\x03\x02\0zero\x03\x02! own\x03\x02\x7F\x03");
        assert_eq!(rig.reply(), "");
        assert_eq!(rig.look().text(), text);
    }
}

#[test]
fn the_cursor_goes_home_after_a_message_is_sent_but_not_after_no_business() {
    let mut rig = Rig::new(&["reset-after-transmit=on", "mode=polling"]);
    rig.type_text("ab");
    rig.send("\x02a\x03");
    assert_eq!(rig.reply(), "\x02!\x03");
    rig.shows("ab", (0, 2));
    rig.press(END);
    rig.press(XMIT);
    rig.send("\x02a\x03");
    assert_eq!(rig.reply(), "\x02!ab\x03");
    rig.shows("ab ", (0, 0));
}

#[test]
fn one_step_transmit_sends_the_frame_or_the_line_at_end() {
    for (end, reply) in [("end=frame", "\x02!one\ntwo\x03"), ("end=line", "\x02!two\x03")] {
        let mut rig = Rig::new(&["one-step=on", end]);
        rig.type_text("one\ntwo\x03");
        assert_eq!(rig.reply(), reply);
        assert!(rig.high("wait_lamp"));
    }
}

#[test]
fn end_takes_the_cursor_home_or_to_its_left_margin_from_every_corner() {
    for (end, row, column) in [("line", 0, 0), ("line", 0, 79), ("line", 12, 0), ("line", 12, 79), ("frame", 12, 79)] {
        let mut rig = Rig::new(&[&format!("end={end}")]);
        rig.write(&("\r".repeat(row) + &"\t".repeat(column)));
        rig.press(END);
        let sight = rig.look();
        assert_eq!((sight.cells[row][column], sight.cursors), (' ', vec![(if end == "line" { row } else { 0 }, 0)]));
        assert_eq!(rig.reply(), "");
    }
}

#[test]
fn etx_from_control_c_neither_resets_the_cursor_nor_transmits() {
    let mut rig = Rig::new(&["one-step=on"]);
    rig.press_with("control", b'c'.into());
    assert_eq!(rig.reply(), "");
    rig.shows(" ", (0, 1));
}

#[test]
fn eot_replaces_etx_in_a_message_and_in_no_business() {
    let mut rig = Rig::new(&["eot=on", "mode=polling", "one-step=on"]);
    rig.send("\x02a\x03");
    assert_eq!(rig.reply(), "\x02!\x04");
    rig.type_text("x\x03");
    rig.send("\x02a\x03");
    assert_eq!(rig.reply(), "\x02!x\x04");
}

#[test]
fn advance_line_after_receive_erases_the_rest_of_the_line_and_advances() {
    let mut rig = Rig::new(&["advance-after-receive=on"]);
    rig.type_text("previous");
    rig.write("\x0C\0\0\0new");
    rig.shows("new", (1, 0));
    rig.send("\x02!a\r\x03\x02!b\x03\0\0\0");
    rig.shows("new\na\n\nb", (4, 0));
}
