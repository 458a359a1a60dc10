//! Cuts a program's output into the lines that a block-mode terminal's adapter takes.

use crate::catalogue::text::{Line, NEW_ROW};
use std::collections::VecDeque;
use std::time::Duration;

/// Output that stops for so long in mid-line is a prompt.
const PROMPT_PAUSE: Duration = Duration::from_millis(150);

/// A line of `%C` alone is Ctrl-C, and so for each letter.
pub(crate) fn control_key(line: &[u8]) -> Option<u8> {
    match *line.trim_ascii() {
        [b'%', letter] if letter.is_ascii_alphabetic() => Some(letter & 0x1F),
        _ => None,
    }
}

pub(super) struct Lines {
    line: Line,
    last_output: Duration,
    /// The line's start has gone out as a prompt, so its end alone is no new line.
    prompted: bool,
}

impl Lines {
    pub fn new(columns: usize) -> Self {
        Self { line: Line::of_a_host(columns), last_output: Duration::ZERO, prompted: false }
    }

    /// Takes the next of a filter's codes, of which there may be none, and gives the lines that are ready.
    pub fn cut(&mut self, codes: &[u8], now: Duration) -> VecDeque<String> {
        let mut lines = VecDeque::new();
        for &code in codes {
            self.last_output = now;
            let ends_a_prompt = code == b'\n' && std::mem::take(&mut self.prompted) && self.is_empty();
            self.line.put(if ends_a_prompt { NEW_ROW } else { code }, &mut lines);
        }
        if !self.is_empty() && now >= self.last_output + PROMPT_PAUSE {
            self.prompted = true;
            self.line.put(NEW_ROW, &mut lines);
        }
        lines
    }

    pub fn is_empty(&self) -> bool {
        self.line.is_empty()
    }

    /// What to type for a line that the user has entered.
    pub fn keys(&mut self, line: &str) -> Vec<u8> {
        self.prompted = false;
        control_key(line.as_bytes()).map_or_else(|| [line.as_bytes(), b"\r"].concat(), |key| vec![key])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prompt_comes_after_a_pause_and_overprinting_leaves_the_last_character() {
        let (mut lines, at) = (Lines::new(80), Duration::from_millis);
        assert_eq!(lines.cut(b"10%\r99%\r\n\r\na\tb\x08c\r\nwait", at(0)), ["99%", "", "a       c"]);
        assert!(lines.cut(b"", at(100)).is_empty());
        assert_eq!(lines.cut(b"", at(200)), ["wait"]);
        assert_eq!(lines.cut(b"\r\ndone\r\n", at(300)), ["done"]);
        assert_eq!([lines.keys("%D"), lines.keys("%1")], [&b"\x04"[..], b"%1\r"]);
    }
}
