//! A subcommand that one terminal brings with it.

use anyhow::Result;

/// A subcommand of a terminal's own, for [`Entry::commands`](super::Entry::commands).
///
/// It appears in the help, the completions and the manual page. An error from it ends the program with status 1, or with
/// 2 if it is a [`WrongCall`](crate::WrongCall).
///
/// ```
/// use glasstty::catalogue::Command;
/// use glasstty::clap::{self, CommandFactory, FromArgMatches};
///
/// /// Print a ruler
/// #[derive(clap::Parser)]
/// #[command(name = "ruler")]
/// struct Ruler {
///     tens: usize,
/// }
///
/// const RULER: Command = Command::new(Ruler::command, |matches| {
///     println!("{}", "....:....|".repeat(Ruler::from_arg_matches(matches)?.tens));
///     Ok(())
/// });
/// ```
pub struct Command {
    pub(crate) describe: fn() -> clap::Command,
    pub(crate) run: fn(&clap::ArgMatches) -> Result<()>,
}

impl Command {
    /// `describe` gives its name, its help and its arguments, and `run` is called with what the user gave for those.
    pub const fn new(describe: fn() -> clap::Command, run: fn(&clap::ArgMatches) -> Result<()>) -> Self {
        Self { describe, run }
    }
}
