//! Types pasted text, if all of it can arrive as it is, and checks each line on its way to the host.

use super::keyboard::Chord;
use crate::front::Setup;
use crate::live::line::{Link, Manner, Verdict, backslash, control_key};
use std::collections::VecDeque;
use std::time::Duration;

/// A tty cuts a longer line, and then enters it.
const LONGEST_FOR_A_TTY: usize = if cfg!(target_os = "linux") { 4095 } else { 1023 };
/// How long the last key of a line may take to reach the host. A block-mode terminal may first send a whole screen.
const KEY_PATIENCE: Duration = Duration::from_secs(1);
const BLOCK_PATIENCE: Duration = Duration::from_secs(30);

struct Line {
    keys: VecDeque<Chord>,
    /// What the terminal should send for them, if it sends anything yet.
    expected: Option<Vec<u8>>,
}

#[derive(Clone, Copy)]
enum Stage {
    /// For the output of the last line to end.
    Waiting,
    Typing,
    /// For the line to reach the host, until this time.
    Checking(Duration),
}

pub(in crate::live) struct Paste {
    lines: VecDeque<Line>,
    /// Of the first of them, from 1.
    number: usize,
    stage: Stage,
}

/// The keys that type a character in a line, or why none do.
pub(super) fn keys_for(character: char, setup: &Setup, manner: Manner) -> Result<Vec<u8>, String> {
    let (operator, byte) = (&setup.model.operator, u8::try_from(character).ok().filter(u8::is_ascii));
    let spelt = byte.and_then(|byte| backslash::spell(byte, operator));
    let plain = byte.filter(|&byte| operator.arrives_as(byte).is_some()).map(|byte| vec![byte]);
    let name = match character {
        '\t' => "a tab".into(),
        ' '..='~' => character.to_string(),
        _ => format!("U+{:04X}", u32::from(character)),
    };
    let remedy = if spelt.is_some() && manner == Manner::Plain { "; start with --backslash to have it" } else { "" };
    let keys = if manner == Manner::Backslash { spelt } else { plain };
    keys.ok_or_else(|| format!("{} cannot type {name} in a line{remedy}", setup.entry.name))
}

/// Refuses a letter that the host would get in the other case, unless the user has asked for that.
fn check_case(text: &str, setup: &Setup, link: &Link) -> Result<(), String> {
    let arrives = |letter: u8| match link.folds_case() {
        true => letter.to_ascii_lowercase(),
        false => setup.model.operator.arrives_as(letter).unwrap_or(letter),
    };
    let remedy = match link.terms.manner {
        _ if link.terms.capitals => return Ok(()),
        Manner::Backslash => return Ok(()),
        Manner::Plain => "--backslash to keep both cases, or --capitals for capitals alone",
        Manner::Raw => "--capitals if that is what you want",
    };
    match text.bytes().find(|&letter| letter.is_ascii_alphabetic() && arrives(letter) != letter) {
        Some(letter) => Err(format!(
            "the host would get {} as {}; start with {remedy}",
            char::from(letter),
            char::from(arrives(letter))
        )),
        None => Ok(()),
    }
}

impl Line {
    /// `typed` is how many characters stand before it on its line.
    fn new(text: &str, is_entered: bool, typed: usize, setup: &Setup, link: &Link) -> Result<Self, String> {
        let (name, operator) = (setup.entry.name, &setup.model.operator);
        let keys = text.chars().map(|character| keys_for(character, setup, link.terms.manner));
        let keys = keys.collect::<Result<Vec<_>, _>>()?.concat();
        check_case(text, setup, link)?;
        // With no host to take lines, a line end is only the PC's Enter, and on some terminals that enters nothing.
        let enter = if link.takes_lines() { operator.enter } else { &[] };
        let is_a_line = link.takes_lines() || operator.enter == ["RETURN"];
        let longest = operator.longest_line.filter(|_| is_a_line).unwrap_or(LONGEST_FOR_A_TTY);
        if typed + keys.len() > longest {
            return Err(format!("it makes a line of {} characters, and the most is {longest}", typed + keys.len()));
        }
        if link.takes_lines() && is_entered && text.ends_with(' ') && !operator.keeps_trailing_spaces {
            return Err(format!("{name} would lose the space at its end"));
        }
        if let Some(key) = control_key(&keys).filter(|_| link.takes_lines()) {
            return Err(format!("it would be taken for Ctrl-{}", char::from(key | 0x40)));
        }

        let mut expected: Vec<u8> = keys.iter().filter_map(|&key| operator.arrives_as(key)).collect();
        let mut chords: VecDeque<Chord> = keys.into_iter().filter_map(Chord::typing).collect();
        if is_entered {
            expected.push(b'\r');
            let own = enter.iter().filter_map(|&name| setup.entry.keys.iter().find(|key| key.name == name));
            chords.extend(own.filter_map(|key| Chord::named(key.pc)));
            chords.extend(Chord::typing(b'\r').filter(|_| enter.is_empty()));
        }
        Ok(Self { keys: chords, expected: (is_entered || !link.takes_lines()).then_some(expected) })
    }
}

impl Paste {
    /// Plans the typing of some text, or says why none of it will be typed. `typed` characters stand before it.
    pub fn new(text: &str, typed: usize, setup: &Setup, link: &Link) -> Result<Self, String> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let line = |(index, line): (usize, &str)| {
            let typed = if index == 0 { typed } else { 0 };
            Line::new(line.trim_end_matches('\n'), line.ends_with('\n'), typed, setup, link)
                .map_err(|reason| format!("Nothing was pasted. Line {}: {reason}.", index + 1))
        };
        let lines = text.split_inclusive('\n').enumerate().map(line).collect::<Result<_, _>>()?;
        Ok(Self { lines, number: 1, stage: Stage::Waiting })
    }

    /// Takes the next step, when the terminal is ready for a key. Gives a last word when there is no more to do.
    pub fn tend(&mut self, tap: impl FnOnce(Chord), link: &mut Link, now: Duration) -> Option<String> {
        let Some(line) = self.lines.front_mut() else { return Some(String::new()) };
        let stopped = |why: &str| Some(format!("The paste stopped at line {}, which {why}.", self.number));
        match (self.stage, link.verdict()) {
            (Stage::Waiting, _) if link.is_quiet(now) => {
                link.expect(line.expected.take());
                self.stage = Stage::Typing;
            }
            (Stage::Waiting, _) => {}
            // The link goes on holding back whatever comes, until the user presses a key.
            (_, Verdict::Changed) => return stopped("changed on its way to the host and was not entered"),
            (Stage::Typing, _) => match line.keys.pop_front() {
                Some(chord) => tap(chord),
                None => {
                    self.stage = Stage::Checking(now + if link.takes_lines() { BLOCK_PATIENCE } else { KEY_PATIENCE })
                }
            },
            (Stage::Checking(_), Verdict::Whole) => {
                self.lines.pop_front();
                (self.number, self.stage) = (self.number + 1, Stage::Waiting);
            }
            (Stage::Checking(until), Verdict::Awaited) if now >= until => return stopped("did not reach the host"),
            (Stage::Checking(_), Verdict::Awaited) => {}
        }
        None
    }

    pub fn progress(&self) -> String {
        format!("Pasting line {} of {}. Any key stops it.", self.number, self.number + self.lines.len() - 1)
    }

    /// What to say when the user has stopped it.
    pub fn stop(self) -> String {
        format!("You stopped the paste at line {}.", self.number)
    }
}
