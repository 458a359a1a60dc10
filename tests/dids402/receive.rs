//! Receive enable, parity, and each row of table 4-2.

use crate::rig::*;

#[test]
fn stx_and_the_address_open_a_message_and_etx_closes_it() {
    let mut rig = Rig::new(&[]);
    rig.send("no\x02\"other\x03\x02x!late\x03");
    rig.write("Ours");
    rig.send("after");
    rig.shows("Ours", (0, 4));
    assert_eq!(rig.revealed(), "Ours");
}

#[test]
fn the_top_bit_of_the_address_is_not_compared_in_enquiry_response() {
    let mut rig = Rig::new(&[]);
    rig.send("\x02aHi\x03\0\0");
    rig.shows("Hi", (0, 2));
    assert_eq!(rig.reply(), "");
}

#[test]
fn stx_starts_a_new_segment_even_after_esc() {
    let mut rig = Rig::new(&[]);
    rig.write("ab\x02\"other\x02!c\x1B\x02!\rd");
    rig.shows("abc\nd", (1, 1));
}

#[test]
fn stx_cancels_the_esc_just_before_it_and_no_other_at_every_phase_of_the_frame() {
    let mut rig = Rig::new(&[]);
    for phase in 0..8 {
        for (segment, text, cursor) in [("a\x1B\x0B", "a ", (0, 3)), ("a\x11\0b\x1B", "ab", (0, 3))] {
            rig.write("\x0C\0\0\0\x18\0");
            rig.run(FRAME - rig.bench.now() % FRAME + phase * FRAME / 8);
            rig.write(&format!("{segment}\x02!\t"));
            rig.shows(text, cursor);
        }
    }
}

#[test]
fn nul_fills_time_and_is_not_stored() {
    let mut rig = Rig::new(&[]);
    rig.write("a\0\0b");
    rig.shows("ab", (0, 2));
}

#[test]
fn bel_sounds_the_alarm_for_170_ms() {
    let mut rig = Rig::new(&[]);
    rig.watch(&["alarm"]);
    rig.write("a\x07b");
    rig.run(10 * FRAME);
    let (rises, falls) = rig.edges("alarm");
    assert!((milliseconds(falls[0] - rises[0]) - 170.0).abs() < 1.0);
    rig.shows("ab", (0, 2));
}

#[test]
fn bs_ht_vt_ff_cr_and_dc3_move_the_cursor_and_are_not_stored() {
    let mut rig = Rig::new(&[]);
    rig.write("ab\rcde");
    let moves =
        [("\x08", (1, 2)), ("\t", (1, 3)), ("\x0B", (2, 3)), ("\x13", (1, 3)), ("\r", (2, 0)), ("\x0C", (0, 0))];
    for (code, cursor) in moves {
        rig.write(code);
        rig.shows("ab\ncde", cursor);
    }
}

#[test]
fn lf_is_stored_and_advances_one_line_even_from_the_last_position() {
    let mut rig = Rig::new(&[]);
    let long = "x".repeat(79);
    rig.write(&format!("a\n{long}\nb"));
    rig.shows(&format!("a \n{long} \nb"), (2, 1));
    assert_eq!(rig.revealed(), format!("aj\n{long}j\nb"));
}

#[test]
fn a_code_that_follows_an_advance_line_at_once_is_not_lost() {
    let mut rig = Rig::new(&[]);
    rig.write("\n\x0B\n\t\n\ra\r\n\n\x0B\x0Bb");
    rig.shows(" \n\n \n· \n\na\n \n \n\n\nb", (10, 1));
}

#[test]
fn dc1_empties_the_rest_of_a_line_and_can_the_rest_of_the_screen() {
    let mut rig = Rig::new(&[]);
    rig.write("abc\rdef\rghi\x0C\0\0\0\t\x11\0");
    rig.shows("a\ndef\nghi", (0, 1));
    rig.write("\x0B\t\x18\0");
    rig.shows("a\nde", (1, 2));
}

#[test]
fn esc_has_the_next_code_stored_and_not_performed() {
    let mut rig = Rig::new(&[]);
    let codes = "\x18\x13\x11\r\x0C\x0B\t\x08\x03\x1B\n";
    rig.write(&format!("{}\rZ", codes.chars().map(|code| format!("\x1B{code}")).collect::<String>()));
    rig.shows("           \nZ", (1, 1));
    assert_eq!(rig.revealed(), "xsqmlkihc{j\nZ");
}

#[test]
fn bel_enq_and_nul_are_not_stored_even_after_esc() {
    let mut rig = Rig::new(&[]);
    rig.write("\x1B\x07\x1B\x05\x1B\0\rZ");
    rig.shows("\nZ", (1, 1));
}

#[test]
fn a_code_with_no_decode_is_stored_as_text() {
    let mut rig = Rig::new(&[]);
    rig.write("\x01\x12\x7FZ");
    assert_eq!((rig.look().text(), rig.revealed()), ("  ·Z".into(), "ar·Z".into()));
}

#[test]
fn the_nuls_of_table_4_2_are_enough_at_every_phase_of_the_frame() {
    let mut rig = Rig::new(&[]);
    for phase in 0..8 {
        rig.run(FRAME - rig.bench.now() % FRAME + phase * FRAME / 8);
        rig.write("x\x0C\0\0\0\x18\0abX\x08\0\0\0cd\x0B\x13\0ef\x11\0gh");
        rig.shows("abcdefgh", (0, 8));
        // The text behind a code that has had to wait must catch the same turn of the cursor.
        rig.run(FRAME - rig.bench.now() % FRAME + phase * FRAME / 8);
        rig.write("\x0B\0\0\x13\0\tijklm");
        rig.shows("abcdefgh·ijklm", (0, 14));
    }
}

#[test]
fn with_no_nuls_after_a_slow_code_the_buffers_overflow() {
    let mut rig = Rig::new(&[]);
    rig.write("\x0C\x0C\x0Cabcdefgh\0\0\0");
    assert_ne!(rig.look().text(), "abcdefgh");
}

#[test]
fn a_character_with_bad_parity_becomes_sub_and_lights_the_lamp_until_master_reset() {
    let mut rig = Rig::new(&[]);
    rig.send_with_odd_parity(b'\x02');
    rig.send("!no\x02");
    rig.send_with_odd_parity(b'!');
    rig.send("no\x02!a");
    assert!(!rig.high("error_lamp"));
    rig.send_with_odd_parity(b'\x03');
    rig.send("b\x03\0\0");
    assert_eq!((rig.look().text(), rig.revealed()), ("a b".into(), "azb".into()));
    assert!(rig.high("error_lamp"));
    rig.press_with("control", CURSR_RESET);
    assert!(!rig.high("error_lamp"));
}
