//! What is added round the core: the scan converter, the PS/2 key map and `--text`.

use glasstty::{Picture, Setup, Terminal};
use glasstty_sim::bench::{PcKey, Ps2};
use std::time::Duration;

fn terminal(options: &[&str]) -> Terminal {
    Setup::new("dids402", &[&["cursor=nonblinking"], options].concat()).unwrap().power_up().unwrap()
}

fn text(terminal: &mut Terminal) -> String {
    terminal.screen().unwrap().join("\n").trim_end().into()
}

fn lit(picture: &Picture) -> Vec<(usize, usize)> {
    (0..picture.height())
        .flat_map(|y| (0..picture.width()).map(move |x| (x, y)))
        .filter(|&(x, y)| picture.lit(x, y))
        .collect()
}

#[test]
fn the_picture_is_rs170_with_1040_place_marks_and_a_backward_l() {
    let mut terminal = terminal(&[]);
    let picture = terminal.picture().unwrap();
    let timing = terminal.bench().monitor().unwrap().timing().unwrap();
    assert!((timing.line_period * 15_750.0 - 1.0).abs() < 0.001);
    assert!((timing.sync_width - 4.7e-6).abs() < 0.1e-6);
    assert_eq!((timing.lines_per_field, timing.equalising_pulses, timing.broad_pulses), (262.0, 12, 6));
    assert!(timing.front_porch.unwrap() > 1.5e-6 && timing.back_porch.unwrap() > 4.7e-6);

    let dots = lit(&picture);
    let (right, top) = dots[0];
    let bottom = (top..).take_while(|&y| picture.lit(right, y)).last().unwrap();
    let foot = (0..=right).rev().take_while(|&x| picture.lit(x, bottom)).count();
    assert!(bottom - top > 9 && foot > 5, "the L brackets a whole character");
    assert_eq!(dots.len(), 1040 * 3 + (bottom - top) + foot);
}

#[test]
fn the_blinking_cursor_is_seen_and_its_character_is_still_read() {
    let mut terminal = terminal(&["cursor=blinking"]);
    terminal.send(b"\x02!.\x0C\0\0\0\x03").unwrap();
    assert_eq!(text(&mut terminal), ".");
    // Three bars of five dots.
    assert_eq!(terminal.picture().unwrap().brightness(), 1039 * 3 + 15);
}

#[test]
fn every_printing_character_can_be_typed_ahead_and_has_its_own_shape() {
    let mut terminal = terminal(&[]);
    terminal.wait(Duration::from_millis(17)).unwrap();
    let mut at = 0;
    for character in b' '..=b'~' {
        at = Ps2::default().queue_chord(terminal.bench(), at, &PcKey::chord(character).unwrap(), 0).unwrap();
    }
    terminal.bench().run_to(at).unwrap();
    assert_eq!(text(&mut terminal).replace('\n', ""), (' '..='~').collect::<String>());
}

#[test]
fn the_function_keys_reach_the_terminal_from_a_pc_keyboard() {
    let mut terminal = terminal(&[]);
    let keys = "a b c LEFT LEFT DEL INSRT x RIGHT SHIFT_LOCK 1 SHIFT NEW_LINE d e ADV_LINE f UP ERASE_LINE DOWN \
                CTRL+G IDLE END XMIT";
    keys.split_whitespace().for_each(|key| terminal.key(key).unwrap());
    let expected = format!("\x02!axc!\nd{}f\x07\x7F\x03", "\x7F".repeat(79));
    assert_eq!(terminal.transmitted().unwrap(), expected.as_bytes());
    assert_eq!(terminal.bench().get("lamp_wait").unwrap(), 1);
    terminal.script("key BREAK\nkey CURSR_RESET\nkey RIGHT\nkey ERASE_MSG").unwrap();
    assert_eq!(text(&mut terminal), "a");
}

#[test]
fn keys_wait_behind_a_line_insert() {
    let mut terminal = terminal(&[]);
    terminal.script("type \"b\"\nkey CURSR_RESET\nkey SHIFT+INSRT\ntype \"a\"").unwrap();
    assert_eq!(text(&mut terminal), "a\nb");
}

#[test]
fn alt_is_cycle_and_an_arrow_held_for_half_a_second_reaches_its_second_detent() {
    let mut terminal = terminal(&[]);
    terminal.hold("CYCLE+x", Duration::from_millis(335)).unwrap();
    terminal.hold("RIGHT", Duration::from_millis(751)).unwrap();
    terminal.type_text(b"y").unwrap();
    assert_eq!(text(&mut terminal), "xxx    y");
}

#[test]
fn the_bell_pin_sounds_for_170_ms() {
    let mut terminal = terminal(&[]);
    terminal.bench().log("bell").unwrap();
    terminal.script("send 02 21 07 03\nwait 300ms").unwrap();
    let cycles = terminal.bench().take_log("bell").unwrap().iter().filter(|edge| edge.value == 1).count();
    assert!(cycles.abs_diff(170) <= 1, "{cycles} cycles of 1 kHz");
}

#[test]
fn text_ends_a_full_line_once_and_its_control_characters_do_nothing() {
    let mut terminal = terminal(&[]);
    let full = "0123456789".repeat(8);
    terminal.text(&format!("a\x03\x02\x18\x05b\n{full}\n\nz")).unwrap();
    assert_eq!(text(&mut terminal), format!("ab\n{full}\n\nz"));
}

#[test]
fn text_longer_than_the_screen_ends_on_its_last_page() {
    let mut terminal = terminal(&["mode=polling", "address=5"]);
    terminal.text(&('a'..='o').map(|letter| format!("{letter}\n")).collect::<String>()).unwrap();
    assert_eq!(text(&mut terminal), "n\no");
}
