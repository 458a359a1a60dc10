//! A session on the terminal's own time alone, with a host that the test plays.

mod sitting;
mod text;

use super::machine::Machine;
use super::{Chord, Request};
use crate::front::Setup;
use crate::live::line::{Exchange, Host, Link, Manner, Terms};
use crate::os::input::Decoding;
use anyhow::Result;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

#[derive(Default)]
struct Computer {
    output: VecDeque<u8>,
    heard: String,
    echoes: bool,
    /// As a socket does. Otherwise it is taken to have a tty behind it, which folds the capitals that it has heard.
    keeps_case: bool,
    columns: Option<usize>,
}

impl Host for Arc<Mutex<Computer>> {
    fn read(&mut self, most: usize) -> Result<Vec<u8>> {
        let output = &mut self.lock().unwrap().output;
        Ok(output.drain(..most.min(output.len())).collect())
    }

    fn write(&mut self, characters: &[u8]) -> Result<()> {
        let mut computer = self.lock().unwrap();
        computer.heard.extend(characters.iter().map(|&character| char::from(character)));
        if characters == [0x03] {
            computer.output = (*b"stopped\r\n").into();
        } else if computer.echoes {
            computer.output.extend(characters);
        }
        Ok(())
    }

    fn send_break(&mut self) -> Result<()> {
        self.write(b"<break>")
    }

    fn folds_case(&self) -> bool {
        !self.lock().unwrap().keeps_case
    }

    fn resize(&mut self, [columns, _]: [u16; 2]) {
        self.lock().unwrap().columns = Some(columns.into());
    }
}

fn terms(manner: Manner) -> Terms {
    Terms { manner, capitals: false, decoding: Decoding::default() }
}

struct Desk {
    machine: Machine,
    computers: Vec<Arc<Mutex<Computer>>>,
}

impl Desk {
    /// Takes a terminal's name and its options, with spaces between.
    fn new(words: &'static str, manner: Manner) -> Self {
        Self::polling(words, &[], terms(manner))
    }

    /// With a computer for each of some addresses, which the terminal need not have.
    fn polling(words: &'static str, addresses: &'static [&str], terms: Terms) -> Self {
        let configure = move |more: &[String]| {
            let words: Vec<&str> = words.split(' ').chain(more.iter().map(String::as_str)).collect();
            Setup::new(words[0], &words[1..])
        };
        let computers: Vec<Arc<Mutex<Computer>>> = (0..addresses.len().max(1)).map(|_| Arc::default()).collect();
        let link = |(number, computer): (usize, &Arc<Mutex<Computer>>)| {
            let options = Vec::from_iter(addresses.get(number).map(|address| format!("address={address}")));
            (
                addresses.get(number).map(|&it| it.into()).unwrap_or_default(),
                configure(&options).unwrap(),
                computer.clone(),
            )
        };
        // Only for a keyboard of capitals is a tty set to fold them.
        let keeps_case = !configure(&[]).unwrap().model.operator.capitals_only;
        computers.iter().for_each(|computer| computer.lock().unwrap().keeps_case = keeps_case);
        let stations: Vec<_> = computers.iter().enumerate().map(link).collect();
        let connect = move |_: &Setup| {
            let links =
                stations.into_iter().map(|(name, setup, host)| (name, Link::new(&setup, Box::new(host), terms)));
            Ok(Exchange::new(links.collect(), None))
        };
        Self {
            machine: Machine::new(Box::new(configure), |setup| Ok(setup.top()?.flatten()), Box::new(connect), &[])
                .unwrap(),
            computers,
        }
    }

    fn computer(&self) -> MutexGuard<'_, Computer> {
        self.computers[0].lock().unwrap()
    }

    fn heard(&self) -> String {
        self.computer().heard.clone()
    }

    fn print(&self, text: &str) {
        self.computer().output.extend(text.replace('\n', "\r\n").bytes());
    }

    fn ask(&mut self, request: Request) {
        self.machine.obey(request).unwrap();
    }

    fn type_text(&mut self, text: &str) {
        text.bytes().for_each(|character| self.ask(Request::Tap(Chord::typing(character).unwrap())));
    }

    fn keys(&mut self, names: &str) {
        names.split(' ').for_each(|name| self.ask(Request::Tap(Chord::named(name).unwrap())));
    }

    fn wait(&mut self, milliseconds: u64) {
        let end = self.machine.time() + Duration::from_millis(milliseconds);
        while self.machine.time() < end {
            self.machine.step().unwrap();
        }
    }

    #[track_caller]
    fn until(&mut self, seconds: u64, is_so: impl Fn(&Self) -> bool) {
        let end = self.machine.time() + Duration::from_secs(seconds);
        while !is_so(self) {
            assert!(self.machine.time() < end, "heard {:?}; {}\n{}", self.heard(), self.notice(), self.screen());
            self.wait(50);
        }
    }

    fn notice(&self) -> &str {
        &self.machine.view.notice
    }

    fn screen(&self) -> String {
        self.machine.view.face.iter().flat_map(|face| face.text()).collect::<Vec<_>>().join("\n").trim().into()
    }

    /// Lets all the output so far arrive, and reads the screen.
    fn settled_screen(&mut self) -> String {
        self.until(10, |desk| desk.computer().output.is_empty());
        self.wait(300);
        self.screen()
    }
}

const DIDS: &str = "dids402 end=line";
const POLLED_DELTA: &str = "delta1 controller=ibm baud=38400";
const ECHOPLEX_DELTA: &str = "delta1 echoplex=on baud=38400";
const TDS: &str = "tds baud=38400";

#[test]
fn a_paste_that_cannot_arrive_unchanged_is_not_typed_and_the_reason_is_given() {
    let long = |length: usize| format!("ok\n{}\n", "x".repeat(length));
    let cases = [
        ("tec440", vec![("ls ~/x | wc\n".into(), "Line 1: tec440 cannot type ~ in a line; start with --backslash")]),
        (
            "grid",
            vec![(long(65), "Line 2: it makes a line of 65 characters, and the most is 64"), ("a\tb".into(), "tab")],
        ),
        (DIDS, vec![(long(80), "the most is 79"), ("a \n".into(), "the space at its end"), ("%d\n".into(), "Ctrl-D")]),
        (POLLED_DELTA, vec![("a_b\n".into(), "cannot type _")]),
        (TDS, vec![("déjà\n".into(), "U+00E9"), ("a\u{3}\n".into(), "U+0003"), (long(5000), "5000 characters")]),
    ];
    for (words, pastes) in cases {
        let mut desk = Desk::new(words, Manner::Plain);
        for (text, reason) in pastes {
            desk.ask(Request::Paste(text));
            assert!(
                desk.notice().starts_with("Nothing was pasted.") && desk.notice().contains(reason),
                "{}",
                desk.notice()
            );
        }
        desk.wait(200);
        assert_eq!(desk.heard(), "", "{words}");
    }
}

#[test]
fn what_was_typed_before_a_paste_counts_towards_the_longest_line() {
    let mut desk = Desk::new("grid", Manner::Plain);
    desk.type_text("rm ");
    desk.ask(Request::Paste("x".repeat(62)));
    assert!(desk.notice().contains("65 characters"), "{}", desk.notice());
}

#[test]
fn with_the_backslash_any_paste_arrives_exactly_on_every_terminal() {
    let text = "True|~\\\n{_^`}\n";
    for words in ["tec440 baud=1200 auto-crlf=1", DIDS, POLLED_DELTA, ECHOPLEX_DELTA, TDS, "grid"] {
        let mut desk = Desk::new(words, Manner::Backslash);
        desk.ask(Request::Paste(text.into()));
        desk.until(10, |desk| desk.notice().is_empty());
        desk.wait(50);
        assert_eq!(desk.heard(), text.replace('\n', "\r"), "{words}");
    }
}

#[test]
fn a_pasted_line_that_changes_on_its_way_is_not_entered() {
    // The prompt makes the row too long, and the terminal then ends the line by itself.
    let mut desk = Desk::new("tec440 auto-crlf=3", Manner::Plain);
    desk.computer().echoes = true;
    desk.print(&"$".repeat(76));
    desk.settled_screen();
    desk.ask(Request::Paste("rm -r /tmp/x\nls\n".into()));
    desk.until(2, |desk| desk.notice().contains("line 1, which changed"));
    desk.wait(100);
    assert!(desk.heard().starts_with("RM -") && !desk.heard().contains(['\r', '\n']), "{:?}", desk.heard());
    desk.type_text("\x15");
    desk.until(1, |desk| desk.heard().ends_with('\x15'));

    // Output lands in the middle of the line.
    let mut desk = Desk::new(DIDS, Manner::Plain);
    desk.ask(Request::Paste("do not under any circumstances delete it\n".into()));
    desk.until(3, |desk| desk.screen().contains("do not"));
    desk.print("news\n");
    desk.until(5, |desk| desk.notice().contains("line 1, which changed"));
    assert_eq!(desk.heard(), "");
}

#[test]
fn a_key_that_the_terminal_lacks_is_named() {
    for (manner, notice) in [(Manner::Plain, "tec440 cannot type |"), (Manner::Backslash, r"For |, type \!")] {
        let mut desk = Desk::new("tec440", manner);
        desk.type_text("|");
        assert!(desk.notice().starts_with(notice), "{}", desk.notice());
    }
}

#[test]
fn a_backspace_takes_back_the_last_character_at_the_end_of_a_row_and_beyond() {
    for (words, columns, can_go_up) in [(TDS, 85, true), (ECHOPLEX_DELTA, 40, true), ("tec440", 80, false)] {
        let (mut desk, start) = (Desk::new(words, Manner::Plain), "1".repeat(columns - 2));
        desk.print(&format!("{start}23\x08 \x084"));
        assert_eq!(desk.settled_screen(), format!("{start}24"), "{words}");
        if can_go_up {
            desk.print("5\x08 \x08\x08 \x08\x08 \x086");
            assert_eq!(desk.settled_screen(), format!("{start}6"), "{words}");
        }
    }
}

#[test]
fn the_driver_follows_the_panel_to_another_font() {
    let mut desk = Desk::new(TDS, Manner::Plain);
    desk.keys("F5");
    desk.until(1, |desk| desk.notice() == "F8 puts the switches in force.");
    assert!(desk.machine.view.switches.contains(&"F5 font=7x10".into()));
    // Nothing is written while that key is down, so output waits.
    desk.ask(Request::Keys(Chord::named("F8").unwrap()));
    desk.wait(20);
    desk.print(&format!("{}bcd\n", "a".repeat(63)));
    desk.wait(100);
    desk.ask(Request::Keys(Chord::default()));
    desk.until(1, |desk| desk.computer().columns == Some(64));
    assert_eq!(desk.settled_screen(), format!("{}b\ncd", "a".repeat(63)));
    // Once round the page of 40 rows, every row has been blanked before it was written again.
    desk.print(&"x\n".repeat(40));
    assert_eq!(desk.settled_screen().split_whitespace().collect::<Vec<_>>(), ["x"; 39]);
}

#[test]
fn the_driver_keeps_to_a_television_s_page_and_sw9_is_shown() {
    let mut desk = Desk::new("tds baud=38400 display=tv source=teletype", Manner::Plain);
    desk.print(&format!("{}{}y\n", "old\n".repeat(44), "x".repeat(77)));
    assert!(desk.settled_screen().starts_with(&format!("{}\nY\n\nOLD\n", "X".repeat(77))), "{}", desk.screen());
    for position in ["F7 source=teletype", "F7 source=computer"] {
        desk.until(1, |desk| desk.machine.view.switches.contains(&position.into()));
        desk.keys("F7");
    }
}

#[test]
fn cursor_keys_send_no_signal_and_control_keys_still_do() {
    for (words, control) in [(TDS, b'z'), (ECHOPLEX_DELTA, b'\\')] {
        let mut desk = Desk::new(words, Manner::Plain);
        desk.keys("UP RIGHT LEFT");
        desk.until(1, |desk| desk.heard() == "\x08");
        for character in [b'c', control] {
            desk.ask(Request::Tap(Chord::typing(character).unwrap().with(true, false, false)));
        }
        desk.until(1, |desk| desk.heard().as_bytes() == [0x08, 0x03, control & 0x1F]);
    }
}

#[test]
fn each_channel_keeps_its_own_text() {
    let mut desk = Desk::new("tds baud=38400 channels=2 monitor=1", Manner::Plain);
    desk.print("one\n");
    assert_eq!(desk.settled_screen(), "ONE");
    desk.ask(Request::NextChannel);
    desk.print("zero\n");
    assert_eq!(desk.settled_screen(), "ZERO");
    desk.ask(Request::NextChannel);
    assert_eq!((desk.settled_screen(), desk.notice()), ("ONE".into(), "Channel 1."));
}

#[test]
fn the_operator_has_a_turn_between_pages_in_which_to_stop_long_output() {
    for (words, enter, page) in [(DIDS, "END F1", 11), (POLLED_DELTA, "F1", 22)] {
        let mut desk = Desk::new(words, Manner::Plain);
        desk.print(&(1..=500).map(|number| format!("{number}\n")).collect::<String>());
        desk.until(5, |desk| desk.notice().contains("enter %C"));
        desk.wait(100);
        desk.type_text("%C");
        desk.keys(enter);
        desk.until(3, |desk| desk.screen().to_lowercase().contains("stopped"));
        let screen = desk.screen();
        assert!(screen.contains(&format!("{page}\n%C")) && !screen.contains(&(page + 1).to_string()), "{screen}");
        assert_eq!(desk.heard(), "\x03");
    }
}

#[test]
fn output_goes_on_after_a_turn_that_is_not_taken() {
    let mut desk = Desk::new(DIDS, Manner::Plain);
    desk.print(&(1..=12).map(|number| format!("{number}\n")).collect::<String>());
    desk.until(8, |desk| desk.screen().ends_with("11\n12"));
}

#[test]
fn one_key_interrupts_at_once_on_every_terminal() {
    for words in ["tec440", DIDS, POLLED_DELTA, TDS, "grid"] {
        let mut desk = Desk::new(words, Manner::Plain);
        desk.print(&"a row of text\n".repeat(1000));
        desk.wait(100);
        desk.ask(Request::Interrupt);
        assert_eq!(desk.heard(), "\x03", "{words}");
        desk.until(4, |desk| desk.screen().to_lowercase().contains("stopped"));
    }
}

#[test]
fn a_step_is_one_scan_line_or_one_field() {
    let mut desk = Desk::new("tec440", Manner::Plain);
    desk.wait(100);
    desk.ask(Request::Pause);
    let (start, line) = (desk.machine.time(), desk.machine.view.beam.unwrap());
    desk.ask(Request::StepLine);
    // 15.6 kHz, and 260 lines.
    assert_eq!((desk.machine.time() - start).as_micros(), 64);
    desk.ask(Request::StepField);
    assert_eq!((desk.machine.time() - start).as_micros(), 16_730);
    assert_eq!(desk.machine.view.beam, Some((line + 1) % 260));
    desk.ask(Request::Pause);
    assert!(!desk.machine.is_paused());
}

#[test]
fn the_cursor_is_found_in_the_video_of_every_terminal() {
    for (words, place) in
        [("tec440", (2, 23)), (DIDS, (0, 1)), (ECHOPLEX_DELTA, (2, 0)), (TDS, (2, 0)), ("grid", (0, 23))]
    {
        let mut desk = Desk::new(words, Manner::Plain);
        desk.print("ab");
        desk.until(2, |desk| desk.machine.view.face.as_ref().is_some_and(|face| face.cursor() == Some(place)));
    }
}

#[test]
fn each_terminal_on_a_polled_line_has_its_own_host_though_one_is_switched_off() {
    let mut desk =
        Desk::polling("delta1 controller=ibm baud=38400 address=AB,AC", &["AB", "AC", "AD"], terms(Manner::Plain));
    for (computer, text) in desk.computers.iter().zip(["first\r\n", "second\r\n", "third\r\n"]) {
        computer.lock().unwrap().output.extend(text.bytes());
    }
    for (number, (greeting, line)) in [("FIRST", "one"), ("SECOND", "two")].into_iter().enumerate() {
        desk.until(3, |desk| desk.screen() == greeting);
        desk.wait(100);
        desk.type_text(line);
        desk.keys("F1");
        desk.until(1, |desk| !desk.computers[number].lock().unwrap().heard.is_empty());
        desk.keys("F10");
    }
    let heard: Vec<String> = desk.computers.iter().map(|computer| computer.lock().unwrap().heard.clone()).collect();
    assert_eq!(heard, ["ONE\r", "TWO\r", ""]);
}
