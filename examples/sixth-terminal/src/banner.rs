//! `sixth-terminal banner`, a command that glasstty does not have.

use glasstty::catalogue::Command;
use glasstty::clap::{self, CommandFactory, FromArgMatches};
use glasstty::parts::Font;
use glasstty::{Error, WrongCall};
use std::io::Write;

pub const BANNER: Command = Command::new(Banner::command, |matches| Banner::from_arg_matches(matches)?.run());

/// Print a word in letters that are seven rows high
#[derive(clap::Parser)]
#[command(name = "banner")]
struct Banner {
    /// Up to ten characters, which is as many as fit the screen
    word: String,
}

impl Banner {
    fn run(&self) -> Result<(), Error> {
        if self.word.len() > 10 || self.word.chars().any(|character| !matches!(character, ' '..='~')) {
            return Err(
                WrongCall(format!("a banner has up to ten printing ASCII characters, not {:?}", self.word)).into()
            );
        }
        let font = Font::five_by_seven();
        for row in 0..font.height {
            let dots: String = self.word.chars().map(|letter| format!("{:05b}0", font.rows(letter)[row])).collect();
            writeln!(std::io::stdout(), "{}", dots.replace('0', " ").replace('1', "#").trim_end())?;
        }
        Ok(())
    }
}
