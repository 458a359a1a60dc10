//! Holds the engine to rust-hdl's own `update()`: from power-up, and then in windows that start from the engine's state.

mod added;
mod state;

pub(super) use added::compare_added;

use super::recording::{Mismatch, Recording};
use super::reference::Reference;
use crate::os::interrupt;
use anyhow::{Context, Result, ensure};
use glasstty_block::Described;
use glasstty_sim::engine::Engine;
use glasstty_sim::netlist::{Design, Flat, NodeId, Port, Role};
use itertools::Itertools;
use state::State;
use std::ops::Range;
use std::sync::Arc;

/// How many clocks a window has on each side of the event that it is for.
const MARGIN: u64 = 4;
/// Outside the windows, the registers are compared once in this many clocks.
const SAMPLE: u64 = 256;
/// The inputs of the memories.
const MEMORY_PORTS: [&str; 8] =
    ["enable", "address", "write", "read_enable", "read_address", "write_enable", "write_address", "write_data"];

/// What a run found.
pub(super) struct Compared {
    pub mismatch: Option<Mismatch>,
    pub clocks: u64,
    pub registers: usize,
    pub windows: usize,
}

/// A signal that both sides have.
struct Shared {
    path: String,
    node: NodeId,
    is_register: bool,
    /// Whether it is the output of a memory that can be written, whose words a window does not have.
    is_ram: bool,
}

fn shared(design: &Design, flat: &Flat) -> Vec<Shared> {
    let memories = design.memories();
    let ports = memories.iter().cartesian_product(MEMORY_PORTS).map(|(memory, port)| format!("{}_{port}", memory.path));
    let rams = memories.iter().filter(|memory| memory.writable).map(|memory| format!("{}_read_data", memory.path));
    let (ports, rams) = (ports.collect_vec(), rams.collect_vec());
    let signals = flat.signals.iter().filter(|signal| signal.is_register || ports.contains(&signal.path));
    let shared = signals.map(|signal| Shared {
        path: signal.path.clone(),
        node: signal.node,
        is_register: signal.is_register,
        is_ram: rams.contains(&signal.path),
    });
    shared.collect()
}

/// The clocks round each event, in order, with those that overlap joined.
fn windows(events: &[u64], end: u64) -> Vec<Range<u64>> {
    let windows = events.iter().map(|&event| event.saturating_sub(MARGIN)..end.min(event + MARGIN));
    windows.coalesce(|a, b| if b.start <= a.end { Ok(a.start..b.end) } else { Err((a, b)) }).collect()
}

/// The two sides, and the stimulus for both.
struct Pair<'a> {
    reference: &'a Recording,
    state: State,
    engine: Engine,
    /// The changes that the engine has yet to be given, the last first.
    stimulus: Vec<(u64, usize, u64)>,
    signals: Vec<Shared>,
    clock: String,
}

impl<'a> Pair<'a> {
    /// `block` is what `design` was made from, before the `straps` were tied off.
    fn new(
        design: &Design,
        block: Box<dyn Described>,
        straps: &[(&str, u64)],
        recording: &'a Recording,
    ) -> Result<Self> {
        let flat = Arc::new(design.flatten().optimised());
        let mut signals = shared(design, &flat);
        let unrecorded = flat.outputs.iter().filter(|port| recording.outputs.iter().all(|wave| wave.name != port.name));
        let output =
            |port: &Port| Shared { path: port.name.clone(), node: port.node, is_register: false, is_ram: false };
        signals.extend(unrecorded.map(output));
        let mut state = State::new(block);
        straps.iter().try_for_each(|&(port, value)| state.load(port, value))?;
        Ok(Self {
            reference: recording,
            engine: Engine::new(flat, signals.iter().map(|signal| signal.node)),
            stimulus: recording.stimulus().collect_vec().into_iter().rev().collect(),
            clock: design.port(Role::Clock).context("the top has no clock")?.name,
            signals,
            state,
        })
    }

    fn of_top(Reference { setup, recording, .. }: &'a Reference) -> Result<Self> {
        Self::new(&setup.top()?, setup.model.top(), &setup.model.hardware.straps, recording)
    }

    fn run_engine_to(&mut self, clock: u64) -> Result<()> {
        while let Some((at, input, value)) = self.stimulus.pop_if(|&mut (at, ..)| at <= clock) {
            self.engine.run(at - self.engine.now(), |_| ())?;
            self.engine.set(input, value);
        }
        Ok(self.engine.run(clock - self.engine.now(), |_| ())?)
    }

    /// Gives some of the block's registers the values that the engine's have on a clock.
    fn load(&mut self, clock: u64, chosen: impl Fn(&Shared) -> bool) -> Result<()> {
        self.run_engine_to(clock)?;
        let mut signals = self.signals.iter().filter(|signal| chosen(signal));
        signals.try_for_each(|signal| self.state.load(&signal.path, self.engine.peek(signal.node)))
    }

    /// Runs one clock of `update()`, and notes its outputs. They are compared, and so are the registers if `inside`.
    fn step(&mut self, clock: u64, inside: bool, recording: &mut Recording) -> Result<Option<Mismatch>> {
        ensure!(!interrupt::requested(), "interrupted");
        for wave in &self.reference.inputs {
            self.state.load(&wave.name, wave.at(clock).unwrap_or(0))?;
        }
        self.state.load(&self.clock, 0)?;
        ensure!(self.state.settle(), "update() does not settle before clock {clock}");
        let mut mismatch = None;
        let mut compare = |signal: &str, expected: Option<u64>, found: u64| {
            if expected != Some(found) {
                mismatch.get_or_insert(Mismatch { clock, signal: signal.into(), expected, found: Some(found) });
            }
        };
        if inside {
            self.run_engine_to(clock)?;
            for signal in &self.signals {
                compare(&signal.path, Some(self.engine.peek(signal.node)), self.state.read(&signal.path)?);
            }
        }
        for (wave, expected) in recording.outputs.iter_mut().zip(&self.reference.outputs) {
            let found = self.state.read(&wave.name)?;
            wave.push(clock, Some(found));
            compare(&wave.name, expected.at(clock), found);
        }
        self.state.load(&self.clock, 1)?;
        ensure!(self.state.settle(), "update() does not settle after clock {clock}");
        Ok(mismatch)
    }

    fn compare(mut self, events: &[u64], lead: u64, recording: &mut Recording) -> Result<Compared> {
        let windows = windows(events, recording.clocks);
        let later = windows.iter().map(|window| window.start.max(lead)..window.end).filter(|window| !window.is_empty());
        let spans = std::iter::once(0..lead).chain(later).collect_vec();
        let registers = self.signals.iter().filter(|signal| signal.is_register).count();
        let mut compared = Compared { mismatch: None, clocks: 0, registers, windows: spans.len() - 1 };
        for span in spans {
            for clock in span.clone() {
                if clock >= lead {
                    self.load(clock, |signal| if clock == span.start { signal.is_register } else { signal.is_ram })?;
                }
                let window = windows.get(windows.partition_point(|window| window.end <= clock));
                let inside = clock % SAMPLE == 0 || window.is_some_and(|window| window.contains(&clock));
                compared.clocks += 1;
                compared.mismatch = self.step(clock, inside, recording)?;
                if compared.mismatch.is_some() {
                    return Ok(compared);
                }
            }
            recording.outputs.iter_mut().for_each(|wave| wave.push(span.end, None));
        }
        Ok(compared)
    }
}

/// Runs the clocks before `lead`, and then each window within `recording`, whose outputs are unknown between them.
pub(super) fn compare(reference: &Reference, lead: u64, recording: &mut Recording) -> Result<Compared> {
    Pair::of_top(reference)?.compare(&reference.toggles.events, lead, recording)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::Setup;
    use crate::script::Script;

    /// The netlist is of one terminal, and `update()` of another whose only difference is first seen after a key.
    #[test]
    fn a_window_finds_a_register_that_differs_long_after_power_up() {
        let [even, odd] = ["parity=even", "parity=odd"].map(|option| Setup::new("tec440", &[option]).unwrap());
        let script = Script::parse("keys", "wait 20ms\ntype \"A\"\nsend \"A\"", &even).unwrap();
        let reference = Reference::record(&even, Some(&script)).unwrap();
        let mut recording = reference.recording.blank(reference.recording.clocks);
        let mut pair = Pair::of_top(&reference).unwrap();
        for &(port, value) in &odd.model.hardware.straps {
            pair.state.load(port, value).unwrap();
        }
        let mismatch = pair.compare(&reference.toggles.events, 10, &mut recording).unwrap().mismatch.unwrap();
        assert!(mismatch.signal.starts_with("core.tty_interface."), "{}", mismatch.signal);
        assert!(mismatch.clock > 20 * 11_980);
    }
}
