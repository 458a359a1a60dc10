//! Standard output, for results, and standard error, for everything else.

#[cfg(feature = "cli")]
use anyhow::{Context, Result};
use std::io::Write;

/// Writes to standard output, where `print!` would panic on a closed pipe.
#[cfg(feature = "cli")]
pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = std::io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).context("cannot write to standard output")
}

/// Tells the user of something that does not stop the run.
pub(crate) fn warn(message: &str) {
    note(&format!("warning: {message}"));
}

/// Tells the user what is going on.
pub(crate) fn note(message: &str) {
    // With standard error gone there is nobody to tell.
    let _ = writeln!(std::io::stderr(), "{message}");
}
