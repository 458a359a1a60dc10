//! Makes a manual's designators into signals, and finds those that a user means.

use crate::catalogue::Designator;
use crate::front::Setup;
use glasstty_sim::netlist::{Flat, Named, NodeId, Op};
use itertools::Itertools;

impl Setup {
    /// A netlist of the top, with a signal for the level on each pin that the manual calls by its designator.
    pub(crate) fn with_designators(&self, mut flat: Flat) -> Flat {
        for designator in self.model.hardware.designators {
            self.node_of(&mut flat, &designator.path());
        }
        flat
    }

    /// The node of a signal, which is made if it is a designator's. A netlist of gates may have lost what that takes.
    fn node_of(&self, flat: &mut Flat, path: &str) -> Option<NodeId> {
        if let Some(signal) = flat.signals.iter().find(|signal| signal.path == path) {
            return Some(signal.node);
        }
        let level = self.designator_at(path)?.level.as_ref().ok()?;
        let invert = |flat: &mut Flat, node, inverted| if inverted { flat.node(Op::Not(node), 1) } else { node };
        let mut sum = None;
        for terms in &level.any_of {
            let mut product = None;
            for term in terms {
                let word = self.node_of(flat, &term.path)?;
                let bit = term.bit.map_or(word, |bit| flat.node(Op::Slice(word, bit), 1));
                let factor = invert(flat, bit, term.inverted);
                product = Some(product.map_or(factor, |others| flat.node(Op::And(others, factor), 1)));
            }
            let product = product?;
            sum = Some(sum.map_or(product, |others| flat.node(Op::Or(others, product), 1)));
        }
        let node = invert(flat, sum?, level.inverted);
        flat.signals.push(Named { path: path.into(), node, is_register: false, labels: Vec::new() });
        Some(node)
    }

    /// The designator whose signal has this path.
    pub(crate) fn designator_at(&self, path: &str) -> Option<&'static Designator> {
        self.model.hardware.designators.iter().find(|designator| designator.path() == path)
    }

    /// What `A32.9` or `A13.A32.9` stands for: the pin on each board on which the text names it. Failing those, it is
    /// the flip-flops' other sides. Nothing, if the pattern is no designator.
    pub(crate) fn designated(&self, pattern: &str) -> Vec<&'static Designator> {
        let pattern = format!(".{}", pattern.trim_start_matches(['*', '.'])).to_uppercase();
        let matches = |it: &&Designator| {
            let name = format!(".CORE.{}.{}", it.board, it.pin);
            name.ends_with(&pattern) && pattern.len() > it.pin.len()
        };
        self.model.hardware.designators.iter().filter(matches).max_set_by_key(|it| it.in_the_text)
    }
}
