//! Every terminal gives the same trace with each of the engine's tricks as without.

use glasstty::Setup;
use glasstty_sim::bench;
use glasstty_sim::engine::{Changes, Engine, Tricks};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Holds each of some sets of tricks to none, on a terminal's demonstration.
fn hold(terminal: &str, options: &[&str], clocks: u64, sets: &[Tricks]) {
    let mut terminal = Setup::new(terminal, options).unwrap().power_up().unwrap();
    terminal.bench().record_stimulus();
    terminal.bench().set_deadline(Some(clocks));
    let error = std::iter::repeat(()).try_for_each(|()| terminal.demonstrate()).unwrap_err();
    assert!(matches!(error.downcast_ref(), Some(bench::Error::TimeUp)), "{error}");
    let (flat, stimulus) = (terminal.bench().netlist().clone(), terminal.bench().take_stimulus());
    let outputs =
        Vec::from_iter(flat.outputs.iter().map(|port| port.node).filter(|&node| terminal.bench().simulates(node)));
    let trace = |tricks: Tricks| {
        let (mut engine, mut hasher) = (Engine::new(flat.clone(), outputs.clone()), DefaultHasher::new());
        engine.insist_on(tricks);
        engine.watch(&outputs);
        let mut report = |changes: Changes| changes.iter().for_each(|change| change.hash(&mut hasher));
        for (input, edge) in &stimulus {
            engine.run(edge.clock - engine.now(), &mut report).unwrap();
            engine.set(*input, edge.value);
        }
        engine.run(clocks - engine.now(), &mut report).unwrap();
        assert_eq!(engine.grooves().is_empty(), !tricks.grooves);
        (hasher.finish(), engine.state_image())
    };
    let plain = trace(Tricks::NONE);
    sets.iter().for_each(|&tricks| assert!(trace(tricks) == plain, "{} with {tricks:?}", flat.name));
}

const TERMINALS: [&str; 5] = ["tec440", "dids402", "delta1", "tds", "grid"];

#[test]
fn every_terminal_has_the_same_trace_with_all_tricks_as_with_none() {
    TERMINALS.into_iter().for_each(|terminal| hold(terminal, &[], 3_000_000, &[Tricks::ALL]));
}

#[test]
#[ignore = "slow: scripts/slow-tests.sh"]
fn every_terminal_has_the_same_trace_without_each_trick() {
    let sets = [&[Tricks::ALL][..], &Tricks::ALL_BUT_ONE].concat();
    TERMINALS.into_iter().for_each(|terminal| hold(terminal, &["display=tv"], 15_000_000, &sets));
}
