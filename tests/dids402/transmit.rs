//! Transmit enable in both conversational modes (4-22.1), and the WAIT lock.

use crate::rig::*;

const POLL: &str = "\x02a\x03";
const NO_BUSINESS: &str = "\x02!\x03";

fn compose(rig: &mut Rig, text: &str) {
    rig.type_text(text);
    rig.press(END);
    rig.press(XMIT);
}

#[test]
fn an_enquiry_is_stx_the_address_the_text_and_etx_which_is_then_erased() {
    let mut rig = Rig::new(&[]);
    compose(&mut rig, "ask");
    assert_eq!(rig.reply(), "\x02!ask\x03");
    rig.shows("ask ", (0, 4));
    // The delay line's input is held low, which leaves NUL.
    assert_eq!(rig.revealed(), "ask`");
}

#[test]
fn xmit_has_no_effect_without_an_etx_in_memory() {
    let mut rig = Rig::new(&[]);
    rig.press(XMIT);
    rig.type_text("a");
    rig.press(END);
    assert_eq!(rig.reply(), "");
    assert!(!rig.high("wait_lamp"));
}

#[test]
fn transmission_starts_at_the_cursor_sends_idles_and_skips_from_lf_to_the_next_line() {
    let mut rig = Rig::new(&[]);
    rig.write("ab\tchidden\x0C\0\0\0\t\t\t\t\n\ne\x1B\x03\x0C\0\0\0\t");
    rig.press(XMIT);
    assert_eq!(rig.reply(), "\x02!b\x7Fc\n\ne\x03");
}

#[test]
fn a_message_of_1039_characters_comes_back_whole_with_no_gaps() {
    let mut random = fastrand::Rng::with_seed(402);
    let text: String = (0..1039).map(|_| random.char(' '..='~')).collect();
    let mut rig = Rig::new(&[]);
    rig.write(&text);
    assert_eq!(rig.look().text().replace('\n', ""), text);
    rig.watch(&["transmitted_data"]);
    compose(&mut rig, "");
    assert_eq!(rig.reply(), format!("\x02!{text}\x03"));
    // ETX's parity bit is a space, so the last rise begins the last stop bit.
    let (rises, falls) = rig.edges("transmitted_data");
    assert_eq!(rises.last().unwrap() - falls[0], (1042 * 10 - 1) * BIT);
}

#[test]
fn nothing_is_sent_until_a_frame_after_clear_to_send_and_request_ends_with_the_time_out() {
    let mut rig = Rig::new(&[]);
    rig.set("clear_to_send", 0);
    rig.watch(&["request_to_send", "transmitted_data"]);
    compose(&mut rig, "a");
    rig.run(5 * FRAME);
    assert!(rig.high("request_to_send"));
    let cleared = rig.bench.now();
    rig.set("clear_to_send", 1);
    assert_eq!(rig.reply(), "\x02!a\x03");
    let (rises, falls) = rig.edges("transmitted_data");
    assert!((FRAME..2 * FRAME + BIT).contains(&(falls[0] - cleared)));
    let parity_bit = rises.last().unwrap() - BIT;
    assert!((FRAME..=2 * FRAME).contains(&(rig.edges("request_to_send").1[0] - parity_bit)));
}

#[test]
fn the_terminal_does_not_receive_while_it_transmits() {
    let mut rig = Rig::new(&[]);
    compose(&mut rig, "abc");
    rig.run(FRAME);
    rig.send("\x02!XYZ\x03");
    assert_eq!(rig.reply(), "\x02!abc\x03");
    rig.shows("abc ", (0, 4));
}

#[test]
fn wait_locks_the_keyboard_until_an_etx_break_or_control_cursr_reset() {
    let releases: [fn(&mut Rig); 3] =
        [|rig| rig.write(""), |rig| rig.press(BREAK), |rig| rig.press_with("control", CURSR_RESET)];
    for release in releases {
        let mut rig = Rig::new(&[]);
        compose(&mut rig, "a");
        rig.reply();
        rig.send("\x02\"\x03");
        for key in [b'x'.into(), CURSR_RESET] {
            rig.set("key", key);
            rig.run(3 * FRAME);
        }
        assert!(rig.high("wait_lamp"));
        rig.set("key", NONE);
        release(&mut rig);
        assert!(!rig.high("wait_lamp"));
        rig.type_text("b");
        rig.shows("a b", (0, 3));
    }
}

#[test]
fn break_ends_a_transmission() {
    let mut rig = Rig::new(&[]);
    rig.write("a long message that is cut short");
    compose(&mut rig, "");
    rig.run(6 * FRAME);
    rig.press(BREAK);
    assert!(!rig.high("request_to_send") && rig.high("transmitted_data"));
    rig.watch(&["transmitted_data"]);
    rig.run(4 * FRAME);
    assert!(rig.edges("transmitted_data").1.is_empty());
}

#[test]
fn transmitting_puts_out_the_error_lamp() {
    let mut rig = Rig::new(&[]);
    rig.send("\x02!");
    rig.send_with_odd_parity(b'a');
    rig.send("\x03\0\0");
    assert!(rig.high("error_lamp"));
    compose(&mut rig, "");
    assert_eq!(rig.reply(), "\x02!\x1A\x03");
    assert!(!rig.high("error_lamp"));
}

#[test]
fn a_poll_gets_no_business_until_both_end_and_xmit_and_then_gets_the_message_once() {
    let mut rig = Rig::new(&["mode=polling"]);
    let poll = |rig: &mut Rig| (rig.send(POLL), rig.reply()).1;
    rig.type_text("hi");
    rig.press(XMIT);
    assert_eq!(poll(&mut rig), NO_BUSINESS);
    rig.press(END);
    assert_eq!(poll(&mut rig), NO_BUSINESS);
    rig.shows("hi ", (0, 0));
    assert!(!rig.high("wait_lamp"));
    rig.press(XMIT);
    rig.send("\x02b\x03");
    assert_eq!(rig.reply(), "");
    assert_eq!(poll(&mut rig), "\x02!hi\x03");
    assert_eq!(poll(&mut rig), NO_BUSINESS);
    assert!(rig.high("wait_lamp"));
    rig.write("ok");
    assert!(!rig.high("wait_lamp"));
    rig.shows("hi ok", (0, 5));
}

#[test]
fn a_poll_finds_an_etx_in_the_first_place_of_the_loop_and_in_the_last() {
    for left in [1, 2] {
        let mut rig = Rig::new(&["mode=polling"]);
        (1..left).for_each(|_| rig.press(STEP_LEFT));
        rig.press(END);
        (0..left).for_each(|_| rig.press(STEP_LEFT));
        rig.type_text("q");
        [STEP_LEFT, XMIT].into_iter().for_each(|key| rig.press(key));
        rig.send(POLL);
        assert_eq!(rig.reply(), "\x02!q\x03", "{left} left");
    }
}

#[test]
fn a_read_directive_writes_nothing() {
    let mut rig = Rig::new(&["mode=polling"]);
    rig.send("\x02atext\x03");
    assert_eq!(rig.reply(), NO_BUSINESS);
    rig.shows("", (0, 0));
}

#[test]
fn a_read_address_neither_erases_nor_writes_text_and_without_the_enq_strap_moves_nothing() {
    for (enq, directive, reply, cursor) in [
        ("enq=off", "\x18\0oops", NO_BUSINESS, (0, 0)),
        ("enq=off", "\t\x1Boops\x11\0\n\x05", NO_BUSINESS, (0, 0)),
        ("enq=on", "\x18\0oops", NO_BUSINESS, (0, 0)),
        ("enq=on", "\t\x18\0oops\x11\0\x01", "", (0, 1)),
    ] {
        let mut rig = Rig::new(&["mode=polling", enq]);
        rig.write("keep\x0C\0\0\0");
        rig.send(&format!("\x02a{directive}\x03"));
        assert_eq!(rig.reply(), reply, "{enq} {directive:?}");
        rig.shows("keep", cursor);
        rig.write("\x0C\0\0\0d");
        rig.shows("deep", (0, 1));
    }
}

#[test]
fn in_polling_an_enq_that_finds_no_etx_raises_no_request_and_leaves_nothing_waiting() {
    for address in ['!', 'a'] {
        let mut rig = Rig::new(&["mode=polling"]);
        rig.watch(&["request_to_send"]);
        rig.send(&format!("\x02{address}\x05\x03"));
        rig.run(3 * FRAME);
        compose(&mut rig, "a");
        rig.run(3 * FRAME);
        assert!(rig.edges("request_to_send").0.is_empty(), "the operator's message waits for its poll");
        rig.send(POLL);
        assert_eq!(rig.reply(), "\x02!a\x03");
    }
}

#[test]
fn the_turn_on_keys_clear_an_etx_from_any_place_in_retrace() {
    // From the top left, the last place of the whole loop; from the second line, all eight of a line's.
    for (down, left) in [(0, 1), (0, 2), (1, 1), (1, 8)] {
        let mut rig = Rig::new(&[]);
        (0..down).for_each(|_| rig.press(STEP_DOWN));
        (0..left).for_each(|_| rig.press(STEP_LEFT));
        [END, BREAK, CURSR_RESET, ERASE_MSG, XMIT].into_iter().for_each(|key| rig.press(key));
        rig.run(3 * FRAME);
        assert!(!rig.high("request_to_send") && !rig.high("wait_lamp"), "{down} down, {left} left");
    }
}

#[test]
fn the_enq_directive_reads_the_screen_with_no_key_pressed() {
    for (mode, address) in [("mode=enquiry", '!'), ("mode=polling", '!'), ("mode=polling", 'a')] {
        let mut rig = Rig::new(&[mode]);
        rig.type_text("secret");
        rig.send(&format!("\x02{address}\x08\0\0\0\x1B\x03\x0C\0\0\0\x05\0\0\0\0"));
        assert!(!rig.high("request_to_send"), "it waits for the ETX that ends the directive");
        rig.send("\x03");
        assert_eq!(rig.reply(), "\x02!secre\x03");
    }
}

#[test]
fn enq_sends_no_text_without_an_etx_in_memory_or_without_its_strap() {
    for (options, message, reply) in [
        (&["mode=enquiry"][..], "a\x0C\0\0\0\x05", ""),
        (&["mode=polling"], "a\x0C\0\0\0\x05", ""),
        (&["enq=off"], "a\x1B\x03\x0C\0\0\0\x05", ""),
    ] {
        let mut rig = Rig::new(options);
        rig.write(message);
        assert_eq!(rig.reply(), reply);
        rig.press(END);
        assert_eq!(rig.reply(), "");
    }
}
