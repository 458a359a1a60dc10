//! What a real host needs of a sitting: its case, its flow control, and a word for what does not reach it.

use super::text::{draw_terminal, has_host};
use super::*;
use fastrand::Rng;
use std::ops::Range;

/// A desk for each seed at which a host can be used.
fn desks(seeds: Range<u64>) -> impl Iterator<Item = (&'static str, Setup, Rng)> {
    seeds.map(|seed| {
        let mut random = Rng::with_seed(seed);
        loop {
            let (words, setup) = draw_terminal(seed, &mut random);
            if has_host(&setup) && setup.model.line.to_terminal.baud >= 1200.0 {
                println!("seed {seed}: {words}");
                return (words, setup, random);
            }
        }
    })
}

fn check_pastes(seeds: Range<u64>) {
    for (words, setup, mut random) in desks(seeds) {
        let (capitals, capitals_only) = (random.u8(..3) == 0, setup.model.operator.capitals_only);
        let folds = capitals_only && !capitals && random.bool();
        let mut desk = Desk::polling(words, &[], Terms { capitals, ..terms(Manner::Plain) });
        desk.computer().keeps_case = !folds;
        let mut typed = 0;
        for text in ["a B\n", "ab\n", "AB\n"] {
            desk.computer().heard.clear();
            desk.ask(Request::Paste(text.into()));
            if desk.notice().starts_with("Nothing was pasted") {
                assert!(capitals_only && !capitals && desk.notice().contains("--capitals"), "{}", desk.notice());
                continue;
            }
            desk.until(10, |desk| desk.notice().is_empty() && desk.heard().ends_with('\r'));
            let got = if folds { desk.heard().to_lowercase() } else { desk.heard() };
            assert_eq!(got.trim(), if capitals { text.to_uppercase() } else { text.into() }.trim(), "{words}");
            typed += 1;
        }
        assert_eq!(typed, if capitals_only && !capitals { 1 } else { 3 }, "{words}");
    }
}

fn check_stops(seeds: Range<u64>) {
    for (words, setup, _) in desks(seeds).filter(|(_, setup, _)| setup.model.programs.teletype().is_some()) {
        let mut desk = Desk::new(words, Manner::Plain);
        let control = |desk: &mut Desk, key: u8| {
            desk.ask(Request::Tap(Chord::typing(key).unwrap().with(true, false, false)));
            desk.until(1, |desk| desk.heard().ends_with(char::from(key & 0x1F)));
        };
        // In half duplex a key would collide with the listing on the screen, but still reaches the host.
        desk.print(&"A LISTING\n".repeat(20_000));
        desk.wait(30);
        control(&mut desk, b's');
        let left = desk.computer().output.len();
        desk.wait(200);
        assert!(desk.computer().output.len() == left && desk.notice().contains("Ctrl-Q"), "{words}");
        control(&mut desk, b'q');
        desk.wait(20 + 100 * setup.model.line.to_terminal.character_time().as_millis() as u64);
        // The driver first sends the lines that it already had.
        desk.until(2, |desk| desk.computer().output.len() < left);
    }
}

#[test]
fn a_paste_reaches_the_host_in_its_own_case_or_in_the_capitals_that_were_asked_for_or_not_at_all() {
    check_pastes(0..3);
}

#[test]
fn ctrl_s_stops_a_listing_at_once_though_the_host_has_sent_it_all() {
    check_stops(0..4);
    let mut desk = Desk::new("grid", Manner::Plain);
    desk.print(&"a row\n".repeat(2000));
    desk.type_text("%S\r");
    desk.until(3, |desk| desk.notice().contains("%Q"));
    let left = desk.computer().output.len();
    desk.wait(300);
    assert_eq!(desk.computer().output.len(), left);
}

#[test]
#[ignore = "sits at forty terminals"]
fn pastes_and_ctrl_s_at_length() {
    check_pastes(3..20);
    check_stops(4..30);
}

#[test]
fn a_key_that_a_locked_keyboard_ignores_gets_a_word_and_the_line_shows_the_lock() {
    for (words, enter) in [(DIDS, "END F1"), ("delta1 controller=ibm baud=1200", "F1")] {
        let mut desk = Desk::new(words, Manner::Plain);
        desk.wait(200);
        desk.type_text("ls");
        desk.keys(enter);
        let (mut was_locked, end) = (false, desk.machine.time() + Duration::from_secs(2));
        while !was_locked {
            assert!(desk.notice().is_empty() && desk.machine.time() < end, "{words}: {}", desk.notice());
            desk.wait(4);
            let now = desk.machine.time();
            was_locked = desk.machine.line.link_to(0).is_locked(now);
        }
        desk.type_text("7");
        desk.until(1, |desk| desk.notice().contains("ignored the key 7"));
        desk.wait(1200);
        let now = desk.machine.time();
        assert!(!desk.machine.line.link_to(0).is_locked(now), "{words}");
        desk.type_text("8");
        desk.wait(150);
        assert_eq!((desk.screen().to_lowercase(), desk.notice()), ("ls\n8".into(), ""), "{words}");
    }
}

#[test]
fn the_bell_sounds_once_for_each_ring_unless_it_is_turned_off() {
    let mut desk = Desk::new("tec440", Manner::Plain);
    for rings in [1, 1, 2] {
        desk.print("\x07");
        desk.until(1, |desk| desk.machine.view.bell);
        desk.until(1, |desk| !desk.machine.view.bell);
        assert_eq!(desk.machine.view.rings, rings);
        desk.ask(Request::Bell);
    }
}
