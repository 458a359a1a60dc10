//! What a design was given during a workload, for another simulator to be given the same.

use crate::timing::Seconds;
use crate::workload::Workload;
use anyhow::Result;
use glasstty_sim::bench::{Bench, Edge, Runner, VideoField};
use glasstty_sim::netlist::{Design, Flat, Port};
use glasstty_sim::trace::{Background, Capped, Fst, Selection, Sink, Vcd};
use std::ops::Range;
use std::sync::Arc;

/// How many clocks' edges are held before they go into the checksum.
const STRETCH: u64 = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Vcd,
    Fst,
}

pub struct Recording {
    pub design: Design,
    flat: Arc<Flat>,
    /// The outputs that our bench simulated. Neither side works out the others.
    pub outputs: Vec<Port>,
    pub clock_hz: u64,
    pub clocks: u64,
    /// Each change, with its index among the netlist's inputs.
    pub stimulus: Vec<(usize, Edge)>,
}

/// The recordings of the top and of any scan converter, and the fields that the work leaves on the monitor.
pub fn record(workload: &Workload) -> Result<(Vec<Recording>, Vec<VideoField>)> {
    let setup = workload.setup()?;
    let mut terminal = setup.power_up()?;
    let designs = [setup.top()?].into_iter().chain(setup.followers()?.into_iter().map(|(domain, _)| domain.design));
    let designs = Vec::from_iter(designs.enumerate());
    designs.iter().for_each(|&(number, _)| terminal.bench().domain_mut(number).record_stimulus());
    workload.play(&mut terminal, workload.text().as_deref())?;
    let fields = workload.fields(&mut terminal)?;
    let recording = |(number, design)| Recording::of(design, terminal.bench().domain_mut(number));
    Ok((designs.into_iter().map(recording).collect(), fields))
}

impl Recording {
    fn of(design: Design, bench: &mut Runner) -> Self {
        let flat = bench.netlist().clone();
        let outputs = flat.outputs.iter().filter(|port| bench.simulates(port.node)).cloned().collect();
        let (clock_hz, clocks, stimulus) = (bench.clock_hz(), bench.now(), bench.take_stimulus());
        Self { design, flat, outputs, clock_hz, clocks, stimulus }
    }

    pub fn netlist(&self) -> &Flat {
        &self.flat
    }

    /// Runs a bench on to a clock, with the inputs as they were recorded.
    fn replay(&self, bench: &mut Bench, end: u64) -> Result<()> {
        let [first, last] = [bench.now(), end].map(|clock| self.stimulus.partition_point(|(_, at)| at.clock < clock));
        for &(input, edge) in &self.stimulus[first..last] {
            bench.set_at(edge.clock, &self.flat.inputs[input].name, edge.value)?;
        }
        Ok(bench.run_to(end)?)
    }

    /// A sum over every change of every output before the clock `end`, as `harness.cpp` makes it.
    pub fn checksum(&self, end: u64) -> Result<u64> {
        let mut bench = Bench::keeping(self.flat.clone(), self.clock_hz, self.outputs.iter().map(|port| port.node));
        self.outputs.iter().try_for_each(|port| bench.log(&port.name))?;
        let mut checksum: u64 = 0;
        for start in (0..end).step_by(STRETCH as usize) {
            self.replay(&mut bench, end.min(start + STRETCH))?;
            for (weight, port) in (1..).zip(&self.outputs) {
                let term = |edge: Edge| (edge.clock + 1).wrapping_mul(edge.value << 1 | 1).wrapping_mul(weight);
                checksum = bench.take_log(&port.name)?.into_iter().map(term).fold(checksum, u64::wrapping_add);
            }
        }
        Ok(checksum)
    }

    /// The seconds that the clocks of a window take, with every signal going to a file.
    pub fn time_trace(&self, format: Format, window: Range<u64>) -> Result<Seconds> {
        let (file, selection) = (tempfile::NamedTempFile::new()?, Selection::new(&self.flat, &[])?);
        let mut bench = Bench::keeping(self.flat.clone(), self.clock_hz, selection.nodes());
        self.replay(&mut bench, window.start)?;
        Seconds::of(|| {
            let output = Capped::new(file.reopen()?, u64::MAX);
            let sink: Box<dyn Sink> = match format {
                Format::Vcd => Box::new(Background::new(Vcd::new(output, &selection, self.clock_hz)?)?),
                Format::Fst => Box::new(Background::new(Fst::new(output, &selection, self.clock_hz)?)?),
            };
            bench.trace(&selection, sink, window.clone())?;
            self.replay(&mut bench, window.end)?;
            Ok(bench.finish_trace()?)
        })
    }
}
