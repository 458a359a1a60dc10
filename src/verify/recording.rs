//! What the pins did during a run, and where two runs first differ.

use crate::os::output::OutputFile;
use anyhow::Result;
use glasstty_sim::netlist::{Flat, Port, Role};
use itertools::Itertools;
use std::io::{BufWriter, Write};
use std::path::Path;
use vcd::{TimescaleUnit, Value};

const SHARED: &str = "every portable top has the shell's ports";

/// A pin's value from a clock on. `None` has an X or a Z in it.
pub(super) type Change = (u64, Option<u64>);

/// One port's values, from clock 0.
#[derive(Clone)]
pub(super) struct Wave {
    pub name: String,
    pub width: u32,
    /// What the port says of itself.
    pub role: Role,
    pub idle: u64,
    pub changes: Vec<Change>,
}

impl Wave {
    pub fn new(name: &str, width: u32) -> Self {
        Self { name: name.into(), width, role: Role::Other, idle: 0, changes: Vec::new() }
    }

    /// A pin that takes each level from its clock on.
    pub fn of(name: &str, levels: impl IntoIterator<Item = (u64, u64)>) -> Self {
        let mut wave = Self::new(name, 1);
        levels.into_iter().for_each(|(clock, level)| wave.push(clock, Some(level)));
        wave
    }

    /// Its changes, with an X or a Z as zero.
    pub fn levels(&self) -> impl Iterator<Item = (u64, u64)> {
        self.changes.iter().map(|&(clock, value)| (clock, value.unwrap_or(0)))
    }

    fn with(&self, changes: &[Change]) -> Self {
        Self { name: self.name.clone(), changes: changes.into(), ..*self }
    }

    /// Takes the value from `clock` on. A second value for the same clock replaces the first.
    pub fn push(&mut self, clock: u64, value: Option<u64>) {
        self.changes.pop_if(|&mut (last, _)| last == clock);
        if self.changes.last().is_none_or(|&(_, last)| last != value) {
            self.changes.push((clock, value));
        }
    }

    pub fn at(&self, clock: u64) -> Option<u64> {
        self.before(clock + 1).last()?.1
    }

    pub fn before(&self, clock: u64) -> &[Change] {
        &self.changes[..self.changes.partition_point(|&(at, _)| at < clock)]
    }

    /// The first clock on which the port has a value.
    pub fn first(&self, value: u64) -> Option<u64> {
        self.changes.iter().find(|change| change.1 == Some(value)).map(|&(clock, _)| clock)
    }

    /// What a pin does that carries one of its bits.
    pub fn bit(&self, pin: &str, bit: u32, inverted: bool) -> Self {
        let mut wave = Self::new(pin, 1);
        let level = |value: u64| (value >> bit & 1) ^ u64::from(inverted);
        self.changes.iter().for_each(|&(clock, value)| wave.push(clock, value.map(level)));
        wave
    }

    /// How often it changes from one known value to another.
    pub fn edges(&self) -> usize {
        self.changes.windows(2).filter(|pair| pair[0].1.is_some() && pair[1].1.is_some()).count()
    }

    /// The changes of some of the bits, up to `end`.
    pub fn masked(&self, bits: u64, end: u64) -> impl Iterator<Item = Change> {
        let changes = self.before(end).iter().map(move |&(clock, value)| (clock, value.map(|value| value & bits)));
        changes.dedup_by(|a, b| a.1 == b.1)
    }
}

/// The pins of a top or of a board, over the first `clocks` clocks. Each value is taken just before the clock's edge.
#[derive(Clone)]
pub(super) struct Recording {
    pub clocks: u64,
    pub inputs: Vec<Wave>,
    pub outputs: Vec<Wave>,
}

/// The first clock on which a signal differs.
pub(super) struct Mismatch {
    pub clock: u64,
    pub signal: String,
    pub expected: Option<u64>,
    pub found: Option<u64>,
}

impl Mismatch {
    /// `unit` is the word for one of its clocks, and `vcd` the waveform that has been written of it.
    pub fn describe(&self, unit: &str, clock_hz: u64, vcd: &Path) -> String {
        let Self { clock, signal, expected, found } = self;
        let [wrong, right] = [found, expected].map(|value| value.map_or("X or Z".into(), |value| value.to_string()));
        let (at, vcd) = (*clock as f64 * 1e3 / clock_hz as f64, vcd.display());
        format!("on {unit} {clock} ({at:.4} ms) {signal} is {wrong}, and at RTL {right}; both sides are in {vcd}")
    }
}

impl Recording {
    /// A netlist's ports, with nothing on them yet.
    pub fn of(flat: &Flat, clocks: u64) -> Self {
        let wave = |port: &Port| {
            let said = flat.ports.iter().find(|said| said.name == port.name);
            let (role, idle) = said.map_or((Role::Other, 0), |said| (said.role, said.idle));
            Wave { role, idle, ..Wave::new(&port.name, flat[port.node].width) }
        };
        Self {
            clocks,
            inputs: flat.inputs.iter().map(wave).collect(),
            outputs: flat.outputs.iter().map(wave).collect(),
        }
    }

    /// The same stimulus for `clocks` clocks, with outputs that another simulator has yet to fill in.
    pub fn blank(&self, clocks: u64) -> Self {
        let outputs = self.outputs.iter().map(|wave| wave.with(&[])).collect();
        Self { outputs, ..self.until(clocks) }
    }

    /// The first `clocks` clocks.
    pub fn until(&self, clocks: u64) -> Self {
        let start = |waves: &[Wave]| waves.iter().map(|wave| wave.with(wave.before(clocks))).collect();
        Self { clocks, inputs: start(&self.inputs), outputs: start(&self.outputs) }
    }

    pub fn port(&self, role: Role) -> &Wave {
        self.inputs.iter().chain(&self.outputs).find(|wave| wave.role == role).expect(SHARED)
    }

    pub fn port_mut(&mut self, role: Role) -> &mut Wave {
        self.inputs.iter_mut().chain(&mut self.outputs).find(|wave| wave.role == role).expect(SHARED)
    }

    /// Every change of an input in order of time, with its index.
    pub fn stimulus(&self) -> impl Iterator<Item = (u64, usize, u64)> {
        merged(&self.inputs).map(|(clock, index, value)| (clock, index, value.unwrap_or(0)))
    }

    pub fn first_difference(&self, reference: &Self) -> Option<Mismatch> {
        let differences = self.outputs.iter().zip_eq(&reference.outputs).filter_map(|(ours, theirs)| {
            let [found, expected] = [ours, theirs].map(|wave| wave.before(self.clocks).iter().copied());
            let pair = found.zip_longest(expected).find(|pair| pair.as_ref().both().is_none_or(|(a, b)| a != b))?;
            let (clock, _) = pair.reduce(Ord::min);
            Some(Mismatch { clock, signal: ours.name.clone(), expected: theirs.at(clock), found: ours.at(clock) })
        });
        differences.min_by_key(|mismatch| mismatch.clock)
    }

    /// Writes the inputs, the reference's outputs and ours, in the scopes `inputs`, `rtl` and `name`.
    pub fn write_vcd(&self, name: &str, reference: &Self, clock_hz: u64, path: &Path) -> Result<()> {
        let file = OutputFile::create(path)?;
        let mut vcd = vcd::Writer::new(BufWriter::new(file.handle()?));
        vcd.timescale(1, TimescaleUnit::PS)?;
        let (mut waves, mut ids) = (Vec::new(), Vec::new());
        for (scope, members) in [("inputs", &self.inputs), ("rtl", &reference.outputs), (name, &self.outputs)] {
            vcd.add_module(scope)?;
            for wave in members {
                ids.push(vcd.add_wire(wave.width, &wave.name)?);
                waves.push(wave);
            }
            vcd.upscope()?;
        }
        vcd.enddefinitions()?;
        let picoseconds = |clock: u64| (u128::from(clock) * 1_000_000_000_000 / u128::from(clock_hz)) as u64;
        let changes = merged(waves.iter().copied()).take_while(|&(clock, ..)| clock < self.clocks);
        for (clock, changes) in &changes.chunk_by(|&(clock, ..)| clock) {
            vcd.timestamp(picoseconds(clock))?;
            for (_, index, value) in changes {
                let bit = |bit: u32| value.map_or(Value::X, |value| (value >> bit & 1 == 1).into());
                match waves[index].width {
                    1 => vcd.change_scalar(ids[index], bit(0))?,
                    width => vcd.change_vector(ids[index], (0..width).rev().map(bit))?,
                }
            }
        }
        vcd.timestamp(picoseconds(self.clocks))?;
        vcd.writer().flush()?;
        file.commit(&[])
    }
}

/// The changes of several waves in order of time, each with its wave's index.
pub(super) fn merged<'a>(waves: impl IntoIterator<Item = &'a Wave>) -> impl Iterator<Item = (u64, usize, Option<u64>)> {
    let indexed = |(index, wave): (usize, &'a Wave)| wave.changes.iter().map(move |&(at, value)| (at, index, value));
    waves.into_iter().enumerate().map(indexed).kmerge()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn difference_between(found: Wave, expected: Wave) -> Option<u64> {
        let recording = |wave| Recording { clocks: 20, inputs: Vec::new(), outputs: vec![wave] };
        recording(found).first_difference(&recording(expected)).map(|mismatch| mismatch.clock)
    }

    fn lamps(changes: &[Change]) -> Wave {
        Wave { changes: changes.into(), ..Wave::new("lamps", 2) }
    }

    fn difference(changes: &[Change]) -> Option<u64> {
        difference_between(lamps(changes), lamps(&[(0, Some(0)), (5, Some(1)), (9, Some(3)), (20, Some(0))]))
    }

    #[test]
    fn an_early_late_wrong_unknown_extra_or_missing_edge_is_found_on_its_clock() {
        let with = |rest: &[Change]| difference(&[&[(0, Some(0)), (5, Some(1))], rest].concat());
        assert_eq!(with(&[(9, Some(3))]), None);
        assert_eq!(with(&[(8, Some(3))]), Some(8));
        assert_eq!(with(&[(10, Some(3))]), Some(9));
        assert_eq!(with(&[(9, Some(2))]), Some(9));
        assert_eq!(with(&[(9, None)]), Some(9));
        assert_eq!(with(&[(9, Some(3)), (19, Some(0))]), Some(19));
        assert_eq!(with(&[]), Some(9));
        assert_eq!(difference(&[]), Some(0));
    }

    #[test]
    fn only_bits_that_have_pins_are_compared() {
        let found = lamps(&[(0, Some(0)), (5, Some(1))]);
        let expected = lamps(&[(0, Some(0)), (5, Some(1)), (9, Some(3))]);
        let on_a_pin = |bit| difference_between(found.bit("led", bit, false), expected.bit("led", bit, false));
        assert_eq!(on_a_pin(0), None);
        assert_eq!(on_a_pin(1), Some(9));
    }
}
