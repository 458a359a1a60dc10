//! Further clock domains, which follow the bench's own: they take its outputs, and give it nothing but its clock.

use super::runner::{Instrument, Runner};
use super::{Bench, Error};
use crate::engine::{Changes, Edge, Field};
use crate::netlist::{Domain, NodeId};

/// Gathers the changes of the wires that cross to one follower.
struct Feed {
    /// Each with the follower's input that it drives, and its last value.
    wires: Vec<(NodeId, usize, u64)>,
    /// By the bench's clock.
    edges: Vec<(usize, Edge)>,
}

impl Instrument for Feed {
    fn nodes(&self) -> Vec<NodeId> {
        self.wires.iter().map(|&(node, ..)| node).collect()
    }

    fn watch(&mut self, changes: Changes, fields: &[Field]) -> Result<(), Error> {
        for (clock, words) in changes.iter() {
            for ((_, input, last), field) in self.wires.iter_mut().zip(fields) {
                let value = field.get(words);
                if std::mem::replace(last, value) != value {
                    self.edges.push((*input, Edge { clock, value }));
                }
            }
        }
        Ok(())
    }
}

#[doc(hidden)]
impl Bench {
    /// Adds a follower before the first clock, with every signal of it readable. Each of its crossings is from the
    /// bench's output of that name. The bench has `pace.0` clocks, evenly spread, in the follower's `pace.1`.
    pub fn follow(&mut self, domain: &Domain, pace: (u64, u64)) -> Result<(), Error> {
        let (flat, keep) = super::whole(&domain.flatten());
        let follower = super::equipped(Runner::new(flat, keep, self.clock_hz(), pace));
        let mut wires = Vec::new();
        for crossing in &domain.crossings {
            wires.push((self.own().node(&crossing.port)?, follower.input(&crossing.input)?, 0));
        }
        self.runners[0].attach(Feed { wires, edges: Vec::new() });
        self.runners.push(follower);
        Ok(())
    }

    /// The bench's own domain, and then each follower.
    pub fn domains(&mut self) -> &mut [Runner] {
        &mut self.runners
    }

    /// Runs each follower up to the bench's time, on the batch of changes that has been gathered for it.
    pub(super) fn catch_up(&mut self) -> Result<(), Error> {
        let (now, [own, followers @ ..]) = (self.now(), &mut self.runners[..]) else { return Ok(()) };
        for (follower, Feed { edges, .. }) in followers.iter_mut().zip(own.instruments_mut()) {
            edges.iter_mut().for_each(|(_, edge)| edge.clock = follower.clock_of(edge.clock));
            let end = follower.clock_of(now);
            while follower.now() < end {
                let stop = follower.prepare()?.min(end);
                let due = edges.partition_point(|(_, edge)| edge.clock <= stop);
                follower.advance(stop, edges.drain(..due).as_slice(), None)?;
            }
        }
        Ok(())
    }
}
