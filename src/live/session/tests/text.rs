//! Any text, on any terminal, however its line is set: from a file and from a host it gives the same rows.

use super::*;
use crate::catalogue::{Programs, entries};
use fastrand::Rng;
use std::ops::Range;

/// The options that touch the line, or what becomes of text that arrives on it.
const OPTIONS: &str = "baud tx-baud bits teletype parity duplex mode columns auto-crlf auto-repeat controller echoplex \
    synchronous charset host source font width height site line on-line one-step end eot reset-after-transmit enq";

pub(super) fn has_host(setup: &Setup) -> bool {
    setup.model.host.unheard().is_none() && matches!(setup.model.programs, Programs::Characters(_) | Programs::Lines(_))
}

/// A terminal's name and options, with spaces between. Slow lines, and those that serve no host, are drawn less often.
pub(super) fn draw_terminal(seed: u64, random: &mut Rng) -> (&'static str, Setup) {
    let entry = entries()[seed as usize % entries().len()];
    loop {
        let mut words = vec![entry.name.to_owned()];
        for switch in entry.options.iter().filter(|switch| OPTIONS.split(' ').any(|key| key == switch.key)) {
            let tries = if switch.key == "baud" { 6 } else { 1 };
            let place = (0..tries).map(|_| random.usize(..switch.values.len())).max().unwrap();
            if switch.key == "baud" || switch.key != "teletype" && random.bool() || random.u8(..20) == 0 {
                words.push(format!("{}={}", switch.key, switch.values[place]));
            }
        }
        if let Ok(setup) = Setup::new(entry.name, &words[1..].iter().map(String::as_str).collect::<Vec<_>>())
            && (has_host(&setup) || random.u8(..5) == 0)
        {
            return (words.join(" ").leak(), setup);
        }
    }
}

/// A line of words, as some printer or program might have been sent it.
fn dress(line: &str, random: &mut Rng) -> String {
    let mut dressed = String::new();
    for word in line.split_inclusive(' ') {
        let each = |form: &str| word.chars().map(|letter| form.replace('N', &letter.to_string())).collect::<String>();
        dressed += &match random.u8(..14) {
            0 => each("N\x08N"),
            1 if word != " " => each("_\x08N"),
            2 if word != " " => each("N\x08_"),
            3 => format!("\x1B[1;32m{word}\x1B(B\x1B[m"),
            4 => format!("\x1B]8;;file:x\x1B\\{word}\x1B]8;;\x07"),
            5 => format!("\0{word}\x7F"),
            6 => word.replace('E', "É"),
            _ => word.into(),
        };
    }
    let start = line.find(' ').map_or(0, |space| space + 1);
    match random.u8(..8) {
        0 => format!("{dressed}\r{}", "_".repeat(line.len())),
        1 => format!("{dressed}\r{}{}", " ".repeat(start), &line[start..]),
        _ => dressed,
    }
}

/// A text whose lines are often just a row long, and the rows that show it.
fn draw_text(columns: usize, lines: usize, random: &mut Rng) -> (String, String) {
    let (mut text, mut rows) = (String::new(), Vec::new());
    for number in 0..lines {
        let length = [columns + 9, columns, columns - 1, 12, 5, 1][random.usize(..if number == 0 { 2 } else { 6 })];
        let letter = |at: usize| match random.usize(..6) {
            0 if at % 2 == 1 && at + 1 < length => ' ',
            _ => char::from(random.choice(*b"AEMNRT147").unwrap()),
        };
        let line: String = (0..length).map(letter).collect();
        rows.extend(line.as_bytes().chunks(columns).map(|row| String::from_utf8_lossy(row).trim_end().to_owned()));
        let end = random.choice(["\n", "\r\n", "\r\r\n", "\n\r", "\x0C", "\x0B", "\r\n\x0C", "\r\n\r\n"]).unwrap();
        text += &(dress(&line, random) + end);
        rows.extend((end == "\r\n\r\n").then(String::new));
    }
    (text + "END\n", rows.join("\n") + "\nEND")
}

fn check(words: &'static str, setup: &Setup, random: &mut Rng) {
    let is_slow = setup.model.line.to_terminal.baud < 1200.0;
    let (text, rows) = draw_text(setup.model.screen.cells.columns, if is_slow { 1 } else { 3 }, random);
    let mut terminal = setup.power_up().unwrap();
    let is_heard = setup.model.host.unheard().is_none();
    if terminal.text(&text).is_ok() {
        let screen = terminal.screen().unwrap().join("\n");
        assert!(screen.trim() == rows || screen.trim().is_empty() && !is_heard, "{words} {text:?}\n{screen}");
    }
    if has_host(setup) {
        let has_parity = text.is_ascii() && random.bool();
        let decoding = if has_parity { Decoding::SEVEN_BIT } else { Decoding::default() };
        let mut desk = Desk::polling(words, &[], Terms { decoding, ..terms(Manner::Plain) });
        desk.computer().output.extend(text.bytes().map(|byte| byte | u8::from(has_parity && random.bool()) << 7));
        desk.until(120, |desk| desk.screen().ends_with("END"));
        assert_eq!(desk.screen(), rows, "{words} {text:?}");
        assert_eq!((desk.heard(), desk.machine.line.losses()), (String::new(), vec![]), "{words} {text:?}");
    }
}

fn check_seeds(seeds: Range<u64>) {
    for seed in seeds {
        let mut random = Rng::with_seed(seed);
        let (words, setup) = draw_terminal(seed, &mut random);
        println!("seed {seed}: {words}");
        check(words, &setup, &mut random);
    }
}

#[test]
fn any_text_arrives_whole_and_in_order() {
    check_seeds(0..5);
}

#[test]
#[ignore = "simulates minutes of slow lines"]
fn any_text_arrives_whole_and_in_order_at_length() {
    check_seeds(5..40);
}

#[test]
fn a_tec_440_that_ends_full_rows_by_itself_loses_no_row_and_enters_no_line() {
    for (seed, words) in (0..).zip([
        "tec440 auto-crlf=3 duplex=half",
        "tec440 auto-crlf=4 columns=72",
        "tec440 auto-crlf=5 auto-repeat=on baud=2400 tx-baud=9600",
    ]) {
        let options: Vec<&str> = words.split(' ').skip(1).collect();
        check(words, &Setup::new("tec440", &options).unwrap(), &mut Rng::with_seed(seed));
    }
}

#[test]
fn a_line_that_is_written_again_or_edited_shows_its_last_version() {
    for words in ["tec440", "tds baud=38400 font=7x10"] {
        let mut desk = Desk::new(words, Manner::Plain);
        desk.print("100 LEFT\r 99 LEFT\nPAGE 1 OF 20\r\x1B[KA\x1B\n$ AB");
        desk.settled_screen();
        // A line editor puts an underscore between the two letters.
        desk.type_text("_");
        desk.until(1, |desk| desk.heard() == "_");
        desk.print("\x08_B\x08");
        assert_eq!(desk.settled_screen(), "99 LEFT\nA\n$ A_B", "{words}");
        assert_eq!(desk.machine.line.losses(), ["in the host's output, 1 control character was left out"]);
    }
}

#[test]
fn what_a_host_s_output_loses_is_counted() {
    let mut desk = Desk::new("tec440", Manner::Plain);
    desk.computer().output.extend(b"\xD3YS \xC2\xA35|\nX\x1BPabc");
    desk.until(2, |desk| desk.screen() == "?YS GBP5!\nXPABC");
    let report = desk.machine.line.losses().concat();
    assert!(["2 characters were changed", "1 control", "--seven-bit"].iter().all(|it| report.contains(it)), "{report}");
}
