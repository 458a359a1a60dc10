//! What stands round a design on the bench: wires to its pins, a serial line, a keyboard and a monitor.
//!
//! None of it does a terminal's work. Time is counted in clocks from power-up.
//!
//! Each clock domain has a `Runner`: an engine, and a list of instruments that take its changes in batches.

mod attendant;
mod digital;
mod field;
mod followers;
mod keyboard;
mod line;
mod monitor;
mod picture;
mod runner;
mod sampler;
mod screens;
mod serial;
mod sockets;
mod sweep;
mod taps;
mod text;
mod tracing;
mod tube;

pub use crate::engine::Edge;
#[doc(hidden)]
pub use digital::{DigitalMonitor, Frame};
pub use field::{Run, VideoField};
pub use keyboard::{PcKey, Ps2};
pub use line::{LineFormat, Parity, Received};
pub use monitor::{Monitor, Timing};
pub use picture::Picture;
#[doc(hidden)]
pub use runner::Runner;
pub use text::{TextGrid, UNREADABLE};
pub use tube::Tube;

use crate::engine::{self, Engine};
use crate::netlist::{Flat, NodeId, Role};
use std::num::NonZeroU64;
use std::sync::Arc;
use std::time::Duration;

/// How many clocks may pass between calls of the progress hook.
const SLICE: u64 = 1 << 18;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{design} has no {kind} {name:?}")]
    NoSuchPin { design: String, kind: &'static str, name: String },
    #[error("{value} does not fit the input {name:?}")]
    TooWide { name: String, value: u64 },
    #[error("{name} did not become {value} in {clocks} clocks")]
    Timeout { name: String, value: u64, clocks: u64 },
    /// The run reached [`Bench::set_deadline`].
    #[error("the simulated time is up")]
    TimeUp,
    /// The hook of [`Bench::on_progress`] asked to stop.
    #[error("interrupted")]
    Interrupted,
    #[error("the monitor has no picture: {0}")]
    NoPicture(String),
    #[error("cannot write the trace: {0}")]
    Trace(std::io::Error),
    /// What [`Bench::attend`] was given has failed.
    #[error(transparent)]
    Attendant(Box<dyn std::error::Error + Send + Sync>),
    #[error(transparent)]
    Engine(#[from] engine::Error),
}

/// A time in clocks, to the nearest.
pub fn clocks(time: Duration, clock_hz: u64) -> u64 {
    ((time.as_nanos() * u128::from(clock_hz) + 500_000_000) / 1_000_000_000).try_into().unwrap_or(u64::MAX)
}

/// A design on the bench.
pub struct Bench {
    /// Its own clock domain, and any that follow it.
    own: Runner,
    followers: Vec<followers::Follower>,
    attendant: Option<attendant::Attendant>,
    traced_domain: usize,
    viewer: screens::Viewer,
    deadline: u64,
    progress: Option<Box<dyn FnMut(u64) -> bool>>,
}

/// A netlist optimised, and the nodes of all its signals and outputs.
fn whole(flat: &Flat) -> (Arc<Flat>, Vec<NodeId>) {
    let flat = flat.optimised();
    let nodes =
        flat.signals.iter().map(|signal| signal.node).chain(flat.outputs.iter().map(|port| port.node)).collect();
    (Arc::new(flat), nodes)
}

impl Bench {
    /// Powers up a design, with every signal of it readable.
    pub fn new(flat: &Flat, clock_hz: u64) -> Self {
        let (flat, keep) = whole(flat);
        Self::keeping(flat, clock_hz, keep)
    }

    /// Powers up an optimised netlist, and simulates only what the nodes in `keep` depend on.
    ///
    /// A monitor is connected if its outputs are kept.
    #[doc(hidden)]
    pub fn keeping(flat: Arc<Flat>, clock_hz: u64, keep: impl IntoIterator<Item = NodeId>) -> Self {
        let (own, followers) = (sockets::equipped(flat, keep.into_iter().collect(), clock_hz, (1, 1)), Vec::new());
        Self {
            own,
            followers,
            attendant: None,
            traced_domain: 0,
            viewer: screens::Viewer::default(),
            deadline: u64::MAX,
            progress: None,
        }
    }

    #[doc(hidden)]
    pub fn netlist(&self) -> &Arc<Flat> {
        self.own.netlist()
    }

    /// The engine, as the run has left it.
    #[doc(hidden)]
    pub fn engine(&self) -> &Engine {
        &self.own.engine
    }

    /// As [`Engine::take_code`], before the run.
    #[doc(hidden)]
    pub fn take_code(&mut self, earlier: &mut Bench) -> Result<(), Error> {
        Ok(self.own.engine.take_code(&mut earlier.own.engine)?)
    }

    /// Whether a node was kept, and so can be read or traced.
    #[doc(hidden)]
    pub fn simulates(&self, node: NodeId) -> bool {
        self.own.simulates(node)
    }

    /// The rate of the design's clock.
    pub fn clock_hz(&self) -> u64 {
        self.own.clock_hz()
    }

    /// How many clocks have run.
    pub fn now(&self) -> u64 {
        self.own.now()
    }

    /// A time in clocks, to the nearest.
    pub fn clocks(&self, time: Duration) -> u64 {
        clocks(time, self.clock_hz())
    }

    /// Makes any run that would pass this clock stop at it, with [`Error::TimeUp`].
    #[doc(hidden)]
    pub fn set_deadline(&mut self, clock: Option<u64>) {
        self.deadline = clock.unwrap_or(u64::MAX);
    }

    /// Calls `hook` with the time, now and then. If it returns false the run stops, with [`Error::Interrupted`].
    #[doc(hidden)]
    pub fn on_progress(&mut self, hook: impl FnMut(u64) -> bool + 'static) {
        self.progress = Some(Box::new(hook));
    }

    /// The name of the port that has a role.
    #[doc(hidden)]
    pub fn port(&self, role: Role) -> Result<String, Error> {
        let port = self.netlist().port(role).map(|port| port.name.clone());
        port.ok_or_else(|| self.own.missing("port whose role is", &format!("{role:?}")))
    }

    /// Sets an input from the next clock on.
    pub fn set(&mut self, input: &str, value: u64) -> Result<(), Error> {
        self.set_at(self.now(), input, value)
    }

    /// Sets an input from a later clock on.
    pub fn set_at(&mut self, clock: u64, input: &str, value: u64) -> Result<(), Error> {
        let (flat, index, clock) = (self.netlist(), self.own.input(input)?, clock.max(self.now()));
        if value > crate::mask(flat[flat.inputs[index].node].width) {
            return Err(Error::TooWide { name: input.into(), value });
        }
        self.own.line_up(index, Edge { clock, value });
        Ok(())
    }

    /// Drops the changes lined up for an input. Any set from now on recur every `period` clocks, if there is one.
    pub fn repeat(&mut self, input: &str, period: Option<NonZeroU64>) -> Result<(), Error> {
        let (index, Runner { pending, periods, .. }) = (self.own.input(input)?, &mut self.own);
        pending.retain(|&(other, _)| other != index);
        periods.remove(&index);
        periods.extend(period.map(|period| (index, period.get())));
        Ok(())
    }

    /// Holds an input high for one clock.
    pub fn pulse(&mut self, input: &str) -> Result<(), Error> {
        self.set(input, 1)?;
        self.run(1)?;
        self.set(input, 0)
    }

    /// The value of an output, or of a signal by its path, on the clock that runs next.
    pub fn get(&mut self, name: &str) -> Result<u64, Error> {
        Ok(self.peek(self.own.node(name)?))
    }

    /// The same of a node, which must have been kept.
    #[doc(hidden)]
    pub fn peek(&mut self, node: NodeId) -> u64 {
        self.own.apply_inputs();
        self.engine().peek(node)
    }

    /// Runs for some clocks.
    pub fn run(&mut self, clocks: u64) -> Result<(), Error> {
        self.run_to(self.now().saturating_add(clocks))
    }

    /// Runs for a simulated time.
    pub fn wait(&mut self, time: Duration) -> Result<(), Error> {
        self.run(self.clocks(time))
    }

    /// Runs until [`Bench::get`] gives `value`, for at most `limit` clocks.
    pub fn run_until(&mut self, name: &str, value: u64, limit: u64) -> Result<(), Error> {
        let reached = self.run_until_node(self.own.node(name)?, value, limit)?;
        reached.then_some(()).ok_or_else(|| Error::Timeout { name: name.into(), value, clocks: limit })
    }

    /// Runs until a node has a value, and returns false if it has not after `limit` clocks.
    #[doc(hidden)]
    pub fn run_until_node(&mut self, node: NodeId, value: u64, limit: u64) -> Result<bool, Error> {
        let end = self.now().saturating_add(limit);
        while self.peek(node) != value {
            if self.now() == end {
                return Ok(false);
            }
            self.run_towards(end, Some((node, value)))?;
        }
        Ok(true)
    }

    /// Runs until [`Bench::now`] is `clock`, if it is not already past it.
    pub fn run_to(&mut self, clock: u64) -> Result<(), Error> {
        while self.now() < clock {
            self.run_towards(clock, None)?;
        }
        Ok(())
    }

    /// Runs for at least one clock, but not past `clock`, a change of an input or an awaited node's taking its value.
    fn run_towards(&mut self, clock: u64, awaited: Option<(NodeId, u64)>) -> Result<(), Error> {
        if self.now() >= self.deadline {
            return Err(Error::TimeUp);
        }
        let clock = clock.min(self.call_attendant()?);
        let (slice_end, own) = ((self.now() / SLICE + 1) * SLICE, &mut self.own);
        let stop = own.prepare()?.min(clock).min(self.deadline).min(slice_end);
        own.advance(stop, &[], awaited)?;
        self.feed_followers()?;
        self.tend_monitor();
        if self.now() == slice_end && self.progress.as_mut().is_some_and(|hook| !hook(slice_end)) {
            return Err(Error::Interrupted);
        }
        Ok(())
    }

    /// As [`Runner::record_stimulus`], of its own domain.
    #[doc(hidden)]
    pub fn record_stimulus(&mut self) {
        self.own.record_stimulus();
    }

    #[doc(hidden)]
    pub fn take_stimulus(&mut self) -> Vec<(usize, Edge)> {
        self.own.take_stimulus()
    }
}
