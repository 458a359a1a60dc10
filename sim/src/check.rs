//! Holds a block's netlist to its own `update()`.

use crate::engine::{self, Engine, Field};
use crate::mask;
use crate::netlist::{self, Flat, Named, Op, elaborate, number};
use fastrand::Rng;
use glasstty_block::{Described, Form, Nature, settle};
use rust_hdl::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Why [`check`] failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    #[error(transparent)]
    Elaboration(#[from] netlist::Error),
    #[error(transparent)]
    Engine(#[from] engine::Error),
    #[error("the input {0} is not driven; give it to the Stimulus")]
    NotDriven(String),
    #[error("update() does not settle on clock {0}")]
    Unsettled(u64),
    #[error(
        "{signal} is {netlist:#x} in the netlist and {rust:#x} in update(), on clock {clock}; \
         look for arithmetic on an .index(), or for a `..=` or a match guard under rust-hdl's own #[hdl_gen]"
    )]
    Differs { signal: String, clock: u64, netlist: u64, rust: u64 },
}

/// Drives a block's inputs for [`check`]. Each input goes by turns through spells of changing on every clock, changing
/// seldom, and pulsing.
pub struct Stimulus {
    rng: Rng,
    /// False just before the clock's edge, when inputs may change.
    high: bool,
    /// For each input by rust-hdl's number for it: one in how many clocks it changes, and whether it only pulses.
    spells: FxHashMap<usize, (u32, bool)>,
    driven: FxHashSet<usize>,
}

impl Stimulus {
    /// Drives the clock and every other input of a block that has our `LogicBlock`. That leaves only those of a type
    /// from rust-hdl's own derives, such as a structure: give them to [`Stimulus::with`].
    pub fn every_input(&mut self, block: &mut dyn Described) {
        let count = match block.form() {
            Form::Signal(signal) if signal.kind() == AtomKind::InputParameter => {
                let id = signal.id();
                if signal.bits() == 1 && signal.descriptor().name == Clock::descriptor().name {
                    self.driven.insert(id);
                    block.set_word(self.high.into());
                } else if let Some(word) = self.word(id) {
                    block.set_word(word);
                }
                0
            }
            Form::Signal(_) => 0,
            Form::List(length) => length,
            Form::Fields(source) => source.fields.len(),
        };
        let is_part = |field: &dyn Described| matches!(field.form(), Form::Fields(of) if of.nature == Nature::Block);
        for index in 0..count {
            if let Some(field) = block.field(index).filter(|field| !is_part(*field)) {
                self.every_input(field);
            }
        }
    }

    /// Drives the clock.
    pub fn clock(&mut self, input: &mut Signal<In, Clock>) {
        self.driven.insert(input.id());
        input.next = self.high.into();
    }

    /// Drives one bit.
    pub fn bit(&mut self, input: &mut Signal<In, bool>) {
        self.with(input, |word| word & 1 == 1);
    }

    /// Drives a word, often with all its bits low or high, or with a small number.
    pub fn bits<const N: usize>(&mut self, input: &mut Signal<In, Bits<N>>) {
        self.with(input, |word| (word & mask(N.min(64) as u32)).into());
    }

    /// Drives an input of any type, with what `value` makes of a random word.
    pub fn with<T: Synth>(&mut self, input: &mut Signal<In, T>, value: impl FnOnce(u64) -> T) {
        if let Some(word) = self.word(input.id()) {
            input.next = value(word);
        }
    }

    /// The next value of the input that rust-hdl knows as `id`, if it is to change now.
    fn word(&mut self, id: usize) -> Option<u64> {
        let (rng, is_new) = (&mut self.rng, self.driven.insert(id));
        if self.high {
            return None;
        }
        if is_new || rng.u8(..64) == 0 {
            self.spells.insert(id, ([1, 1, 4, 32][rng.usize(..4)], rng.u8(..3) == 0));
        }
        let (period, pulses) = self.spells[&id];
        if rng.u32(..period) > 0 {
            return pulses.then_some(0);
        }
        Some(match rng.u8(..8) {
            0 => 0,
            1 => u64::MAX,
            2 => rng.u64(..16),
            _ => rng.u64(..),
        })
    }
}

/// Runs a block's `update()` beside its netlist, on random input from `seed`, and compares every signal and register at
/// every depth on each of `clocks` clocks. The error names the first that differs.
///
/// `drive` is called twice a clock, and must hand each input of the block to the [`Stimulus`], as
/// `|block, stimulus| stimulus.every_input(block)` does. The block must be in its power-up state.
/// A panic in `update()` is passed on.
pub fn check<B: Block + ?Sized>(
    block: &mut B,
    seed: u64,
    clocks: u64,
    mut drive: impl FnMut(&mut B, &mut Stimulus),
) -> Result<(), CheckError> {
    let mut netlist = Netlist::new(&Borrowed(block))?;
    let (spells, driven) = Default::default();
    let mut stimulus = Stimulus { rng: Rng::with_seed(seed), high: false, spells, driven };
    for clock in 0..clocks {
        for high in [false, true] {
            stimulus.high = high;
            drive(block, &mut stimulus);
            if !settle(block) {
                return Err(CheckError::Unsettled(clock));
            }
            if !high {
                netlist.follow(&Borrowed(block), &stimulus.driven)?;
            }
        }
    }
    Ok(())
}

/// Lets a block of unknown size be looked at as a `dyn Block`.
struct Borrowed<'a, B: ?Sized>(&'a B);

impl<B: Block + ?Sized> Logic for Borrowed<'_, B> {
    fn update(&mut self) {}
}

impl<B: Block + ?Sized> Block for Borrowed<'_, B> {
    fn connect_all(&mut self) {}
    fn update_all(&mut self) {}
    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }
    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}

/// The netlist's side of the comparison.
struct Netlist {
    flat: Arc<Flat>,
    engine: Engine,
    /// Each signal that `update()` has too, with its place among the block's, causes before effects.
    signals: Vec<(Named, usize, Field)>,
    /// The top's inputs, its clock among them, each with its place.
    inputs: Vec<(Named, usize)>,
    /// The watched words, as the engine last reported them.
    words: Vec<u64>,
    reader: Reader,
}

impl Netlist {
    fn new(block: &dyn Block) -> Result<Self, CheckError> {
        let design = elaborate("top", block)?;
        let (flat, places) = design.try_flatten()?;
        let placed = flat.signals.iter().cloned().zip(places).filter_map(|(signal, place)| Some((signal, place?)));
        let mut placed: Vec<(Named, usize)> = placed.collect();
        placed.sort_by_key(|(signal, _)| signal.node);
        let ports = design.ports();
        let is_input =
            |name: &str| ports.iter().any(|port| port.name == name && port.direction == netlist::Direction::Input);
        let inputs = placed.iter().filter(|(signal, _)| is_input(&signal.path)).cloned().collect();
        let mut reader = Reader::default();
        reader.seen.extend(placed.iter().map(|&(_, place)| (place, (0, 0))));

        placed.retain(|(signal, _)| flat[signal.node].op != Op::Clock);
        let nodes: Vec<_> = placed.iter().map(|(signal, _)| signal.node).collect();
        let flat = Arc::new(flat);
        let mut engine = Engine::new(flat.clone(), nodes.iter().copied());
        let signals = placed.into_iter().zip(engine.watch(&nodes)).map(|((named, place), field)| (named, place, field));
        Ok(Self { flat, signals: signals.collect(), engine, inputs, words: Vec::new(), reader })
    }

    /// Runs one clock with the inputs that the settled block has, and compares the two before its edge.
    fn follow(&mut self, block: &dyn Block, driven: &FxHashSet<usize>) -> Result<(), CheckError> {
        self.reader.place = 0;
        block.accept("top", &mut self.reader);
        for (input, place) in &self.inputs {
            let (id, value) = self.reader.seen[place];
            if !driven.contains(&id) {
                return Err(CheckError::NotDriven(input.path.clone()));
            }
            if let Op::Input(index) = self.flat[input.node].op {
                self.engine.set(index, value);
            }
        }
        let clock = self.engine.now();
        self.engine.run(1, |changes| changes.iter().for_each(|(_, words)| self.words = words.into()))?;
        for (signal, place, field) in &self.signals {
            let (netlist, rust) = (field.get(&self.words), self.reader.seen[place].1);
            if netlist != rust {
                return Err(CheckError::Differs { signal: signal.path.clone(), clock, netlist, rust });
            }
        }
        Ok(())
    }
}

/// Reads chosen signals of a block.
#[derive(Default)]
struct Reader {
    place: usize,
    /// By its place, rust-hdl's number for each signal, and its value.
    seen: FxHashMap<usize, (usize, u64)>,
}

impl Probe for Reader {
    fn visit_atom(&mut self, _: &str, atom: &dyn Atom) {
        if let Some(seen) = self.seen.get_mut(&self.place) {
            let literal = atom.verilog();
            let value =
                if atom.bits() <= 32 { Some(literal.as_usize() as u64) } else { number(&format!("{literal:x}")) };
            *seen = (atom.id(), value.unwrap_or_default());
        }
        self.place += 1;
    }
}
