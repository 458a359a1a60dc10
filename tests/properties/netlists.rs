//! Random netlists on the engine, against their evaluator.
//!
//! The long runs change their pace on the way, so that what the engine learnt early proves wrong later.

use crate::random::Netlist;
use crate::wasm::{Batch, Run};
use crate::{any_value, pick, seeds};
use glasstty_sim::engine::{Changes, Edge, Engine, Field, Tricks};
use glasstty_sim::netlist::{NodeId, Port};
use std::sync::Arc;

/// The engine and the evaluator side by side.
struct Race {
    seed: u64,
    netlist: Netlist,
    engine: Engine,
    /// The nets that the engine keeps, each with its node there.
    kept: Vec<(usize, NodeId)>,
    watched: Vec<(usize, Field)>,
    /// The watched values that were last reported.
    last: Vec<u64>,
}

impl Race {
    fn new(seed: u64, size: usize) -> Self {
        let mut netlist = Netlist::random(seed, size);
        let mut nets: Vec<usize> = (0..4).map(|_| netlist.any_net()).collect();
        nets.extend(netlist.registers.iter().map(|&(net, ..)| net).filter(|_| netlist.rng.u8(..4) > 0));
        let mut flat = netlist.flat.clone();
        flat.outputs = nets.iter().map(|&net| Port { name: net.to_string(), node: netlist.nodes[net] }).collect();
        let flat = if netlist.rng.bool() { flat.optimised() } else { flat };
        let kept: Vec<(usize, NodeId)> = nets.into_iter().zip(flat.outputs.iter().map(|port| port.node)).collect();
        let engine = Engine::new(Arc::new(flat), kept.iter().map(|&(_, node)| node));
        Self { seed, netlist, engine, kept, watched: Vec::new(), last: Vec::new() }
    }

    /// Watches a few nets, as a monitor does, or all of them, as a trace does.
    fn rewire(&mut self) {
        let count = pick(&mut self.netlist.rng, &[1, 3, self.kept.len()]);
        self.netlist.rng.shuffle(&mut self.kept);
        let (nets, nodes): (Vec<usize>, Vec<NodeId>) = self.kept.iter().copied().take(count).unzip();
        self.watched = nets.into_iter().zip(self.engine.watch(&nodes)).collect();
        self.last.clear();
    }

    /// Runs with an input changing at gaps of up to `longest_gap` clocks.
    fn run(&mut self, clocks: u64, longest_gap: u64) {
        let end = self.engine.now() + clocks;
        while self.engine.now() < end {
            let input = self.netlist.rng.usize(..self.netlist.inputs.len());
            let (net, width) = (self.netlist.inputs[input], self.netlist.width(self.netlist.inputs[input]));
            self.netlist.values[net] = any_value(&mut self.netlist.rng, width);
            self.engine.set(input, self.netlist.values[net]);
            if longest_gap > 1000 || self.netlist.rng.u8(..50) == 0 {
                self.peek();
            }
            let gap = self.netlist.rng.u64(..=longest_gap);
            self.advance(gap.min(end - self.engine.now()), &[]);
        }
        self.peek();
    }

    fn peek(&mut self) {
        self.netlist.settle();
        for &(net, node) in &self.kept {
            let (seed, clock) = (self.seed, self.engine.now());
            assert_eq!(self.engine.peek(node), self.netlist.values[net], "seed {seed}, clock {clock}, net {net}");
        }
    }

    /// Runs with inputs changing on the way, and mostly the same one.
    fn feed(&mut self, clocks: u64) {
        let (netlist, start) = (&mut self.netlist, self.engine.now());
        let mut edges = Vec::new();
        for clock in start..=start + clocks {
            while netlist.rng.u8(..5) == 0 {
                let input = if edges.is_empty() || netlist.rng.u16(..400) > 0 { 2 } else { netlist.rng.usize(..5) };
                let width = netlist.width(netlist.inputs[input]);
                edges.push((input, Edge { clock, value: any_value(&mut netlist.rng, width) }));
            }
        }
        self.advance(clocks, &edges);
        self.peek();
    }

    fn advance(&mut self, clocks: u64, edges: &[(usize, Edge)]) {
        let Self { seed, netlist, engine, watched, last, .. } = self;
        let start = engine.now();
        let mut reports = Vec::new();
        let read = |words: &[u64]| watched.iter().map(|(_, field)| field.get(words)).collect::<Vec<u64>>();
        let mut report = |changes: Changes| reports.extend(changes.iter().map(|(at, words)| (at, read(words))));
        engine.feed(edges, &mut report).unwrap();
        engine.run(start + clocks - engine.now(), report).unwrap();
        let mut reports = reports.into_iter().peekable();
        let mut edges = edges.iter().peekable();
        for clock in start..=start + clocks {
            while let Some(&(input, edge)) = edges.next_if(|(_, edge)| edge.clock == clock) {
                netlist.values[netlist.inputs[input]] = edge.value;
            }
            if clock == start + clocks {
                break;
            }
            netlist.settle();
            if let Some((_, values)) = reports.next_if(|&(at, _)| at == clock) {
                *last = values;
            }
            for (at, &(net, _)) in watched.iter().enumerate() {
                assert!(last[at] == netlist.values[net], "seed {seed}, clock {clock}: net {net} is {:x}", last[at]);
            }
            netlist.edge();
        }
        assert_eq!(reports.next(), None, "seed {seed}: a report is out of order");
    }
}

#[test]
fn the_engine_follows_many_random_netlists_briefly() {
    for seed in seeds(192) {
        let mut race = Race::new(seed, 4 + seed as usize % 24);
        for longest_gap in [2, 100] {
            race.rewire();
            race.run(600, longest_gap);
            race.engine.adopt_random_profile(seed + longest_gap);
            race.run(600, longest_gap);
        }
    }
}

#[test]
fn the_engine_follows_random_netlists_through_a_first_and_a_second_profile() {
    for seed in seeds(48) {
        let mut race = Race::new(seed, 4 + seed as usize % 24);
        race.rewire();
        race.engine.profile_hastily();
        race.run(3500, 300);
        race.run(4500, 3);
        assert!(race.engine.profiles() >= 2, "seed {seed} took {} profiles", race.engine.profiles());
    }
}

#[test]
fn grooves_of_every_shape_follow_random_netlists_with_each_trick_and_without() {
    let mut met = [0; 5];
    for seed in seeds(240) {
        let mut race = Race::new(seed, 2 + seed as usize % 11);
        race.engine.insist_on(Tricks::ALL_BUT_ONE.get(seed as usize % 15).copied().unwrap_or(Tricks::ALL));
        race.engine.profile_hastily();
        race.rewire();
        race.run(7000, 20_000);
        let grooves = race.engine.grooves();
        let shown = grooves.iter().map(|it| {
            [grooves.len() > 1, it.timers > 0, it.phases > 1, it.has_settled_registers, it.has_dormant_alarms]
        });
        (0..met.len()).for_each(|trick| met[trick] += usize::from(shown.clone().any(|shown| shown[trick])));
        // Short runs leave and enter the grooves at every phase.
        (0..150).for_each(|step| race.advance(step % 23, &[]));
        race.run(1500, 200);
    }
    assert!(
        met.iter().all(|&seeds| seeds >= 15),
        "forks, timers, phases, settling and dormancy were met {met:?} times"
    );
}

#[test]
fn an_input_that_is_streamed_has_each_value_on_its_own_clock() {
    for seed in seeds(32) {
        let mut race = Race::new(seed, 4 + seed as usize % 12);
        race.engine.profile_hastily();
        race.rewire();
        for clocks in [0, 1, 9000, 40, 300] {
            race.feed(clocks);
            race.run(200, 100);
        }
    }
}

#[test]
fn the_engine_follows_random_netlists_for_a_million_clocks() {
    for seed in seeds(4) {
        let mut race = Race::new(seed, 8);
        let paces = [[30_000, 3, 300, 30_000], [20, 30_000, 3, 2_000]][seed as usize % 2];
        race.rewire();
        for (clocks, longest_gap) in [550_000, 100_000, 100_000].into_iter().zip(paces) {
            race.run(clocks, longest_gap);
        }
        race.rewire();
        race.run(250_000, paces[3]);
    }
}

#[test]
fn a_run_stops_on_the_very_clock_that_gives_an_awaited_node_its_value() {
    let (mut sightings, mut strides) = (0, 0);
    for seed in seeds(96) {
        let Race { mut netlist, mut engine, kept, .. } = Race::new(seed, 4 + seed as usize % 24);
        engine.profile_hastily();
        let awaited = [pick(&mut netlist.rng, &kept), pick(&mut netlist.rng, &kept)];
        while engine.now() < 8000 {
            let input = netlist.rng.usize(..netlist.inputs.len());
            let (pin, width) = (netlist.inputs[input], netlist.width(netlist.inputs[input]));
            // With steady inputs, the runs end inside grooves.
            if seed % 2 == 0 {
                netlist.values[pin] = any_value(&mut netlist.rng, width);
                engine.set(input, netlist.values[pin]);
            }
            let ((net, node), start) = (pick(&mut netlist.rng, &awaited), engine.now());
            let value = engine.peek(node) ^ 1;
            engine.run_until(200, Some((node, value)), |_| {}).unwrap();
            netlist.settle();
            for clock in start..engine.now() {
                assert!(netlist.values[net] != value, "seed {seed} ran past clock {clock}");
                netlist.edge();
                netlist.settle();
            }
            assert_eq!(engine.peek(node), netlist.values[net], "seed {seed}, clock {}", engine.now());
            strides += usize::from(engine.now() > start + 1);
            sightings += usize::from(engine.now() > start + 1 && netlist.values[net] == value);
        }
    }
    assert!(sightings > 0 && strides > sightings, "{sightings} sightings in {strides} runs of several clocks");
}

/// Later profiles are compiled on another thread, so no two runs change their code on the same clock.
#[test]
fn code_that_arrives_in_the_middle_of_a_run_changes_nothing() {
    for seed in seeds(4) {
        let [first, second] = [false, true].map(|is_misled| {
            let Race { mut netlist, mut engine, kept, .. } = Race::new(seed, 16);
            let (field, mut sum) = (engine.watch(&[kept[0].1])[0], 0_u64);
            while engine.now() < 6_000_000 {
                let input = netlist.rng.usize(..netlist.inputs.len());
                engine.set(input, netlist.rng.u64(..));
                if is_misled && engine.now() > 2_000_000 && engine.now() < 4_000_000 {
                    // This throws away any code that is on its way.
                    engine.adopt_random_profile(seed);
                }
                let mut last = engine.peek(kept[0].1);
                let report = |changes: Changes| {
                    for (clock, value) in changes.iter().map(|(clock, words)| (clock, field.get(words))) {
                        sum = sum.wrapping_add(clock.wrapping_mul(value ^ std::mem::replace(&mut last, value)));
                    }
                };
                engine.run(netlist.rng.u64(..100_000), report).unwrap();
            }
            assert!(engine.profiles() >= 2);
            (sum, engine.state_image())
        });
        assert!(first == second, "seed {seed}");
    }
}

#[test]
fn webassembly_follows_many_random_netlists_with_a_profile_and_without() {
    let mut batch = Batch::default();
    for seed in seeds(192) {
        let Race { mut netlist, mut engine, mut kept, .. } = Race::new(seed, 4 + seed as usize % 24);
        if seed % 4 == 1 {
            engine.adopt_random_profile(seed);
        } else if seed % 4 > 1 {
            engine.profile_hastily();
            engine.run(3500, |_| {}).unwrap();
        }
        kept.truncate(pick(&mut netlist.rng, &[3, usize::MAX, usize::MAX]));
        // A few runs have gaps longer than one call of the compiled code.
        let (clocks, gap) = if seed % 32 == 1 { (20_000, 5000) } else { (600, pick(&mut netlist.rng, &[1, 30, 500])) };
        let mut run = Run::default();
        for _ in 0..clocks {
            if netlist.rng.u32(..gap) == 0 {
                let input = netlist.rng.usize(..netlist.inputs.len());
                let (net, width) = (netlist.inputs[input], netlist.width(netlist.inputs[input]));
                netlist.values[net] = any_value(&mut netlist.rng, width);
                run.set(input, netlist.values[net]);
            }
            netlist.settle();
            run.expect(kept.iter().map(|&(net, _)| netlist.values[net]).collect());
            netlist.edge();
        }
        batch.add(format!("seed {seed}"), &engine, &kept.iter().map(|&(_, node)| node).collect::<Vec<_>>(), run);
    }
    batch.check();
}
