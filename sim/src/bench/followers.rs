//! Further clock domains, which follow the bench's own: they take its outputs, and give it nothing but its clock.
//!
//! So the bench need not wait for them. Each runs on another thread, some milliseconds behind.

use super::runner::{Instrument, Runner};
use super::{Bench, Error};
use crate::engine::{Changes, Edge, Field, STACK};
use crate::netlist::{Domain, NodeId};
use std::cell::{OnceCell, RefCell};
use std::panic::resume_unwind;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

/// The least of the bench's clocks that are worth sending to another thread, and how many such errands may wait for it.
const ERRAND: u64 = 1 << 16;
const WAITING: usize = 2;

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

/// The changes of a follower's inputs, up to a clock of the bench's.
#[derive(Default)]
struct Errand {
    edges: Vec<(usize, Edge)>,
    end: u64,
}

impl Errand {
    fn run(mut self, runner: &mut Runner) -> Result<(), Error> {
        self.edges.iter_mut().for_each(|(_, edge)| edge.clock = runner.clock_of(edge.clock));
        let (end, mut rest) = (runner.clock_of(self.end), &self.edges[..]);
        while runner.now() < end || !rest.is_empty() {
            let stop = runner.prepare()?.min(end);
            let inputs = rest.split_off(..rest.partition_point(|(_, edge)| edge.clock <= stop));
            runner.advance(stop, inputs.unwrap_or_default(), None)?;
        }
        Ok(())
    }
}

enum Place {
    Here(Box<Runner>),
    /// On a thread, which runs errands until there will be no more or one fails.
    Away(SyncSender<Errand>, JoinHandle<(Runner, Result<(), Error>)>),
}

/// What a follower has yet to run.
#[derive(Default)]
struct Backlog {
    /// Where its runner is, unless that is level with the bench.
    place: Option<Place>,
    /// The errand in the making, and the clock that it starts at.
    errand: Errand,
    start: u64,
    /// Why it stopped short, until the bench has been told.
    failure: Option<Error>,
}

impl Backlog {
    fn take_errand(&mut self) -> Errand {
        self.start = self.errand.end;
        let next = Errand { edges: Vec::with_capacity(self.errand.edges.len()), end: self.start };
        std::mem::replace(&mut self.errand, next)
    }

    /// Waits for the runner to finish what it has been sent.
    fn recall(&mut self) -> Runner {
        match self.place.take().expect("a runner that is not level has a place") {
            Place::Here(runner) => *runner,
            Place::Away(sender, thread) => {
                drop(sender);
                let (runner, outcome) = thread.join().unwrap_or_else(|panic| resume_unwind(panic));
                self.failure = self.failure.take().or(outcome.err());
                runner
            }
        }
    }

    /// Hands the errand to the runner's thread, which is started if there is none.
    fn send(&mut self) {
        if !matches!(self.place, Some(Place::Away(..))) {
            let (mut runner, (sender, errands)) = (self.recall(), mpsc::sync_channel::<Errand>(WAITING));
            let thread = thread::Builder::new().stack_size(STACK).spawn(move || {
                let outcome = errands.into_iter().try_for_each(|errand| errand.run(&mut runner));
                (runner, outcome)
            });
            self.place = Some(Place::Away(sender, thread.expect("a thread can be started")));
        }
        let errand = self.take_errand();
        if let Some(Place::Away(sender, _)) = &self.place
            && sender.send(errand).is_err()
        {
            self.place = Some(Place::Here(self.recall().into()));
        }
    }
}

/// A domain that follows. It may lag, but whoever looks at it finds it level with the bench.
pub(super) struct Follower {
    level: OnceCell<Runner>,
    backlog: RefCell<Backlog>,
}

impl Follower {
    pub fn runner(&self) -> &Runner {
        self.level.get_or_init(|| {
            let mut backlog = self.backlog.borrow_mut();
            let mut runner = backlog.recall();
            if backlog.failure.is_none() {
                backlog.failure = backlog.take_errand().run(&mut runner).err();
            }
            runner
        })
    }

    /// Waits until it is level with the bench.
    fn catch_up(&self) {
        self.runner();
    }

    fn runner_mut(&mut self) -> &mut Runner {
        self.catch_up();
        self.level.get_mut().expect("it has just been made level")
    }

    /// Fails once, if it has stopped short.
    pub fn check(&self) -> Result<(), Error> {
        self.backlog.borrow_mut().failure.take().map_or(Ok(()), Err)
    }

    /// Adds to its work, and sends it away with that when there is enough.
    fn give(&mut self, edges: &mut Vec<(usize, Edge)>, now: u64) {
        let backlog = self.backlog.get_mut();
        backlog.place = self.level.take().map(|runner| Place::Here(runner.into())).or(backlog.place.take());
        backlog.errand.edges.append(edges);
        backlog.errand.end = now;
        if now - backlog.start >= ERRAND {
            backlog.send();
        }
    }
}

#[doc(hidden)]
impl Bench {
    /// Adds a follower before the first clock, with every signal of it readable. Each of its crossings is from the
    /// bench's output of that name. The bench has `pace.0` clocks, evenly spread, in the follower's `pace.1`.
    pub fn follow(&mut self, domain: &Domain, pace: (u64, u64)) -> Result<(), Error> {
        let (flat, keep) = super::whole(&domain.flatten());
        let follower = super::sockets::equipped(flat, keep, self.clock_hz(), pace);
        let mut wires = Vec::new();
        for crossing in &domain.crossings {
            wires.push((self.own.node(&crossing.port)?, follower.input(&crossing.input)?, 0));
        }
        self.own.attach(Feed { wires, edges: Vec::new() });
        self.followers.push(Follower { level: follower.into(), backlog: RefCell::default() });
        Ok(())
    }

    /// The bench's own domain is number 0, and the followers come after it.
    pub fn domain(&self, number: usize) -> &Runner {
        number.checked_sub(1).map_or(&self.own, |follower| self.followers[follower].runner())
    }

    pub fn domain_mut(&mut self, number: usize) -> &mut Runner {
        number.checked_sub(1).map_or(&mut self.own, |follower| self.followers[follower].runner_mut())
    }

    /// Gives each follower the changes that have been gathered for it.
    pub(super) fn feed_followers(&mut self) -> Result<(), Error> {
        let now = self.now();
        for (follower, Feed { edges, .. }) in self.followers.iter_mut().zip(self.own.instruments_mut()) {
            follower.give(edges, now);
        }
        // One that is traced does not lag, so that a file which cannot be written stops the run there.
        self.traced_domain.checked_sub(1).into_iter().for_each(|traced| self.followers[traced].catch_up());
        self.followers.iter().try_for_each(Follower::check)
    }
}
