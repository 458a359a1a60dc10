//! What a script needs of a run, which a command must know before it starts one.

use super::{Script, Statement, Window, run};
use crate::front::{Setup, condition, select};
use anyhow::Result;
use glasstty_sim::netlist::{Flat, Named, NodeId};
use std::path::Path;

impl Script {
    /// Whether the script checks or saves something, which a run that is cut short would skip.
    pub fn has_results(&self) -> bool {
        self.statements().any(|statement| matches!(statement, Statement::Expect(_) | Statement::Snapshot(_)))
    }

    /// The files that it writes.
    pub fn snapshots(&self) -> impl Iterator<Item = &Path> {
        self.statements().filter_map(|statement| match statement {
            Statement::Snapshot(path) => Some(path.as_path()),
            _ => None,
        })
    }

    /// Whether it has a `set` of this input.
    pub fn sets(&self, input: &str) -> bool {
        self.statements().any(|statement| matches!(statement, Statement::Set(text) if run::names(text, input)))
    }

    /// The nodes that it reads, which the bench must keep.
    pub fn nodes(&self, setup: &Setup, flat: &Flat) -> Result<Vec<NodeId>> {
        let mut nodes = Vec::new();
        self.each(|statement| {
            if let Some((text, _)) = statement.condition() {
                nodes.push(condition(setup, flat, text)?.0);
            }
            Ok(())
        })?;
        Ok(nodes)
    }

    pub fn window(&self) -> Option<&Window> {
        self.statements().find_map(|statement| match statement {
            Statement::TraceStart(window) => Some(window),
            _ => None,
        })
    }

    /// The signals that it shows, in its order, each with its base. This checks the window's signal too.
    pub fn shown<'a>(&self, setup: &Setup, flat: &'a Flat) -> Result<Vec<(&'a Named, u32)>> {
        let mut shown = Vec::new();
        self.each(|statement| {
            match statement {
                Statement::Show(patterns, radix) => {
                    for pattern in patterns {
                        let signals = select(setup, flat, &[pattern])?;
                        // A whole path means itself: `rx` is the pin, and not every block's port of that name.
                        let exact = signals.iter().find(|signal| signal.path.eq_ignore_ascii_case(pattern));
                        shown.extend(exact.map_or(&signals[..], std::slice::from_ref).iter().map(|&one| (one, *radix)));
                    }
                }
                Statement::TraceStart(Window { when: Some(text), .. }) => drop(condition(setup, flat, text)?),
                _ => {}
            }
            Ok(())
        })?;
        Ok(shown)
    }
}
