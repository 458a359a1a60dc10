//! Turns a deep condition into a chain of small tests that stops as soon as the answer is known.

use super::activity::Activity;
use super::profile::Samples;
use super::update::Literal;
use crate::netlist::{NodeId, Op};

/// A condition of this many operations or fewer is worked out whole.
const SHALLOW: usize = 3;
/// The most small tests that one condition becomes.
const MOST_TESTS: usize = 24;

#[derive(Debug)]
pub(super) enum Decision {
    Test(Literal),
    /// Each part in turn, until one comes out as `stop`, which is then the answer: true for an OR,
    /// false for an AND. Each has the chance that the chain goes on past it.
    Chain {
        stop: bool,
        parts: Vec<(Decision, f32)>,
    },
}

impl Decision {
    /// How to find whether a literal is true, on clocks like those of `among`, in code that runs at `rate`.
    pub fn new(activity: &mut Activity, literal: Literal, among: Samples, rate: f32) -> Self {
        Self::build(activity, literal, among, rate, &mut { MOST_TESTS })
    }

    fn build(activity: &mut Activity, literal: Literal, among: Samples, mut rate: f32, budget: &mut usize) -> Self {
        *budget = budget.saturating_sub(1);
        let deep = *budget > 0 && rate > 1.0 / 16.0 && activity.depth(literal.node) > SHALLOW;
        let stop = match activity.ways(literal) {
            Some(ways) if deep && ways.len() > 1 => true,
            Some(_) if deep => false,
            _ => return Self::Test(literal),
        };
        // An OR is false when the opposites of its parts are all true.
        let parts = match activity.opened(vec![Literal { high: literal.high != stop, ..literal }]) {
            Some(parts) if parts.len() > 1 => parts,
            _ => match (activity.flat[literal.node].op, stop) {
                (Op::Not(node), _) => {
                    return Self::build(activity, Literal { node, high: !literal.high }, among, rate, budget);
                }
                (Op::Mux(..), true) => {
                    let ways = activity.ways(literal).unwrap_or_default();
                    ways.into_iter()
                        .filter_map(|way| activity.all(way))
                        .map(|node| Literal { node, high: false })
                        .collect()
                }
                _ => return Self::Test(literal),
            },
        };
        let (slow, mut parts): (Vec<Literal>, Vec<Literal>) =
            parts.into_iter().partition(|part| activity.is_slow(part.node));
        parts.extend(activity.all(slow).map(|node| Literal { node, high: true }));
        let (mut chain, mut among) = (Vec::new(), among);
        while !parts.is_empty() {
            let mut price =
                |part: Literal| (1 + activity.depth(part.node)) as f32 / (1.001 - activity.chance(part, among));
            let prices: Vec<f32> = parts.iter().map(|&part| price(part)).collect();
            let part =
                parts.swap_remove((0..parts.len()).min_by(|&a, &b| prices[a].total_cmp(&prices[b])).unwrap_or(0));
            let decision = Self::build(activity, Literal { high: part.high != stop, ..part }, among, rate, budget);
            let goes_on = activity.chance(part, among);
            chain.push((decision, goes_on));
            rate *= goes_on;
            among = among & activity.samples(part);
        }
        Self::Chain { stop, parts: chain }
    }

    /// Calls `visit` with each node tested and how often it is, if the decision is made at `rate`.
    pub fn walk(&self, mut rate: f32, visit: &mut impl FnMut(NodeId, f32)) {
        match self {
            Self::Test(literal) => visit(literal.node, rate),
            Self::Chain { parts, .. } => {
                for (part, goes_on) in parts {
                    part.walk(rate, visit);
                    rate *= goes_on;
                }
            }
        }
    }
}
