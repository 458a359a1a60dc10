//! The terminals that this program has: those that its `main` brought, and then ours.

use super::entry::Entry;
use super::{delta1, dids402, grid, tds, tec440};
use crate::error::unknown;
use anyhow::{Result, anyhow, bail};
use itertools::Itertools;
use std::sync::OnceLock;

static OURS: [&Entry; 5] = [&tec440::ENTRY, &dids402::ENTRY, &delta1::ENTRY, &tds::ENTRY, &grid::ENTRY];

/// The program's name and its terminals. They belong to the process, as its command line does.
static OPENED: OnceLock<(&str, Vec<&Entry>)> = OnceLock::new();

/// Names the program, and adds its own terminals.
pub(crate) fn open(program: &'static str, own: &[&'static Entry]) -> Result<()> {
    own.iter().try_for_each(|entry| entry.check())?;
    let entries = [own, &OURS].concat();
    if let Some(name) = entries.iter().map(|entry| entry.name).duplicates().next() {
        bail!("there is already one terminal called {name}");
    }
    OPENED.set((program, entries)).map_err(|_| anyhow!("a process has only one command line to run"))
}

/// What the user types to start this program.
pub(crate) fn program() -> &'static str {
    OPENED.get().map_or("glasstty", |(program, _)| program)
}

pub(crate) fn entries() -> &'static [&'static Entry] {
    OPENED.get().map_or(&OURS[..], |(_, entries)| entries)
}

pub(crate) fn find(name: &str) -> Result<&'static Entry> {
    let found = entries().iter().copied().find(|entry| entry.name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| unknown(program(), "terminal", name, entries().iter().map(|entry| entry.name)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_terminal_cannot_take_the_name_of_another() {
        let error = super::open("copy", &[super::OURS[0]]).unwrap_err();
        assert_eq!(error.to_string(), "there is already one terminal called tec440");
    }
}
