//! Sets `less`, which `man` and `git` page with, for a terminal that cannot address its cursor.

use crate::catalogue::Programs;
use crate::front::Setup;
use anyhow::{Context, Result};
use portable_pty::CommandBuilder;
use std::ffi::OsString;
use std::path::Path;

/// No complaint about the terminal. The other two are what `git` would have given if `LESS` were not set.
const OPTIONS: &str = "-dFR ";
/// Where nothing but whole lines can be sent, an empty one turns the page.
const KEYS: &str = "#command\n\\r forw-screen\n\\n forw-screen\n";

/// The user's own options and keys come after these, and so overrule them. `folder` must outlast the command.
pub(super) fn prepare(setup: &Setup, folder: &Path, command: &mut CommandBuilder) -> Result<()> {
    let mut options = OsString::from(OPTIONS);
    options.extend(std::env::var_os("LESS"));
    command.env("LESS", options);
    if matches!(setup.model.programs, Programs::Lines(_)) {
        let path = folder.join("lesskey");
        std::fs::write(&path, KEYS).with_context(|| format!("cannot write {}", path.display()))?;
        command.env("LESSKEYIN_SYSTEM", path);
    }
    Ok(())
}
