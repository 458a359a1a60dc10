//! Tells escape sequences (ECMA-48) from the text round them.
//!
//! A terminal's own parser takes whatever follows ESC for a sequence, and so would eat text after a stray one. This
//! knows only the forms that programs send, and gives back all else.

pub(super) const ESC: char = '\x1B';
const BEL: char = '\x07';
/// A control string that goes on for longer is taken for text.
const LONGEST: usize = 1 << 20;

pub(super) enum Piece {
    Character(char),
    /// A whole sequence, without its ESC.
    Sequence(String),
    /// An ESC that began none.
    Stray,
}

enum Verdict {
    Open,
    Whole,
    NoSequence,
}

/// What one more character makes of the characters since ESC.
fn judge(open: &[u8], next: char) -> Verdict {
    match (open, next) {
        // Each other letter is more likely to begin a word. These two are "reset" and "up a row".
        ([], '7' | '8' | '=' | '>' | '\\' | 'c' | 'M') => Verdict::Whole,
        ([], '[' | ']' | 'P' | 'X' | '^' | '_' | '('..='+' | '#' | '%' | '\r') => Verdict::Open,
        ([b'('..=b'+'], '0'..='2' | '<' | 'A' | 'B' | 'K' | 'U') | ([b'#'], '3'..='8') | ([b'%'], '@' | 'G') => {
            Verdict::Whole
        }
        ([b'[', ..], '@'..='~') => Verdict::Whole,
        ([b'[', .., b' '..=b'/'], _) => Verdict::NoSequence,
        ([b'[', ..], ' '..='?') => Verdict::Open,
        ([.., 0x1B], '\\') | ([b']', ..], BEL) => Verdict::Whole,
        ([.., 0x1B], _) => Verdict::NoSequence,
        ([b']' | b'P' | b'X' | b'^' | b'_', ..], _) if open.len() < LONGEST && (next == ESC || !next.is_control()) => {
            Verdict::Open
        }
        _ => Verdict::NoSequence,
    }
}

/// Takes text that may be cut anywhere.
#[derive(Default)]
pub(super) struct Escapes {
    /// What has followed an ESC, while that may be a sequence.
    open: Option<String>,
}

impl Escapes {
    pub fn push(&mut self, character: char, take: &mut dyn FnMut(Piece)) {
        match &mut self.open {
            None if character == ESC => self.open = Some(String::new()),
            None => take(Piece::Character(character)),
            Some(open) => match judge(open.as_bytes(), character) {
                Verdict::Open => open.push(character),
                Verdict::Whole => {
                    open.push(character);
                    self.open.take().into_iter().for_each(|whole| take(Piece::Sequence(whole)));
                }
                Verdict::NoSequence => {
                    self.give_back(character == '\n', take);
                    self.push(character, take);
                }
            },
        }
    }

    /// Gives up on the sequence that is open, if one is.
    pub fn flush(&mut self, take: &mut dyn FnMut(Piece)) {
        while self.open.is_some() {
            self.give_back(false, take);
        }
    }

    fn give_back(&mut self, line_ends: bool, take: &mut dyn FnMut(Piece)) {
        let Some(open) = self.open.take() else { return };
        // Where ESC is a terminal's own code, its terminfo entry puts a carriage return after it.
        take(if open == "\r" && !line_ends { Piece::Character(ESC) } else { Piece::Stray });
        open.chars().for_each(|character| self.push(character, take));
    }
}
