//! Which signals a trace shows.

use crate::netlist::{Flat, Named, NodeId, Op};
use itertools::Itertools;
use std::collections::HashSet;
use wildmatch::WildMatch;

/// The signals of a trace. Signals that are one node of the netlist share a probe.
#[derive(Clone)]
pub struct Selection {
    /// The name of the top scope.
    pub top: String,
    /// Each signal with its probe, a scope's signals together. The clock has no probe.
    pub signals: Vec<(Named, Option<usize>)>,
    /// Each probe's node and width.
    pub probes: Vec<(NodeId, u32)>,
}

/// A pattern that matches no signal.
#[derive(Debug, thiserror::Error)]
#[error("no signal matches {0:?}")]
pub struct NoMatch(pub String);

/// The signals that match any pattern, or all of them if there is none.
///
/// `*` and `?` are wild, and a pattern may match the whole path or any part that follows a dot.
pub fn matching<'a>(flat: &'a Flat, patterns: &[impl AsRef<str>]) -> Result<Vec<&'a Named>, NoMatch> {
    matching_any(flat, &Vec::from_iter(patterns.iter().map(AsRef::as_ref)))
}

/// Not generic, so that it is optimised with this crate.
fn matching_any<'a>(flat: &'a Flat, patterns: &[&str]) -> Result<Vec<&'a Named>, NoMatch> {
    let mut chosen = vec![patterns.is_empty(); flat.signals.len()];
    for &pattern in patterns {
        let (matches, mut found) = (path_matcher(flat, pattern), false);
        for (signal, chosen) in flat.signals.iter().zip(&mut chosen) {
            if matches(&signal.path) {
                (*chosen, found) = (true, true);
            }
        }
        if !found {
            return Err(NoMatch(pattern.into()));
        }
    }
    Ok(flat.signals.iter().zip(chosen).filter_map(|(signal, chosen)| chosen.then_some(signal)).collect())
}

/// Tells whether a path in a netlist matches a pattern, as in [`matching`].
pub fn path_matcher<'a>(flat: &'a Flat, pattern: &str) -> impl Fn(&str) -> bool + use<'a> {
    let glob = WildMatch::new_case_insensitive(pattern);
    let tail: Vec<char> = pattern.chars().rev().take_while(|letter| !matches!(letter, '*' | '?')).collect();
    move |path| {
        // Nearly every path is ruled out by its last few letters.
        if path.chars().rev().zip(&tail).any(|(a, b)| !a.to_lowercase().eq(b.to_lowercase())) {
            return false;
        }
        let path = format!(".{}.{path}", flat.name);
        path.match_indices('.').any(|(dot, _)| glob.matches(&path[dot + 1..]))
    }
}

/// A step of a walk through the hierarchy.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Enter(&'a str),
    /// With its own name, and its probe.
    Signal(&'a str, &'a Named, Option<usize>),
    Leave(&'a str),
}

impl Selection {
    /// The signals that [`matching`] gives.
    pub fn new(flat: &Flat, patterns: &[String]) -> Result<Self, NoMatch> {
        Ok(Self::of(flat, &matching(flat, patterns)?))
    }

    pub fn of(flat: &Flat, signals: &[&Named]) -> Self {
        // A port `a_0` and the register `a[0]` behind it have one path, and a file can show it only once.
        // Nor can GTKWave find a port that has the path of a block, as an interface's member may.
        let blocks: HashSet<&str> = signals.iter().filter_map(|signal| Some(signal.path.rsplit_once('.')?.0)).collect();
        let signals = signals.iter().copied().filter(|signal| !blocks.contains(&signal.path[..]));
        let signals = signals.unique_by(|signal| &signal.path).collect_vec();
        let nodes = signals.iter().map(|signal| signal.node).filter(|&node| flat[node].op != Op::Clock);
        let probes: Vec<(NodeId, u32)> = nodes.sorted().dedup().map(|node| (node, flat[node].width)).collect();
        let probe = |signal: &Named| probes.binary_search_by_key(&signal.node, |&(node, _)| node).ok();
        let mut signals: Vec<(Named, Option<usize>)> =
            signals.iter().map(|&signal| (signal.clone(), probe(signal))).collect();
        signals.sort_by_cached_key(|(signal, _)| scopes(&signal.path).map(String::from).collect_vec());
        Self { top: flat.name.clone(), signals, probes }
    }

    /// The nodes that an engine must keep for this trace.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.probes.iter().map(|&(node, _)| node)
    }

    pub fn width(&self, probe: Option<usize>) -> u32 {
        probe.map_or(1, |probe| self.probes[probe].1)
    }

    /// Every signal, inside its scopes below the top.
    pub fn walk(&self) -> Vec<Step<'_>> {
        let (mut steps, mut open) = (Vec::new(), Vec::new());
        for (signal, probe) in &self.signals {
            let shared = open.iter().zip(scopes(&signal.path)).take_while(|(a, b)| *a == b).count();
            steps.extend(open.drain(shared..).rev().map(Step::Leave));
            open.extend(scopes(&signal.path).skip(shared));
            steps.extend(open[shared..].iter().copied().map(Step::Enter));
            steps.push(Step::Signal(signal.path.rsplit('.').next().unwrap_or_default(), signal, *probe));
        }
        steps.extend(open.into_iter().rev().map(Step::Leave));
        steps
    }
}

/// The instance names in a signal's path.
fn scopes(path: &str) -> impl Iterator<Item = &str> {
    path.split('.').dropping_back(1)
}
