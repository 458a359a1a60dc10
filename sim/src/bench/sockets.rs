//! Plugs the monitors into whichever outputs are for them.

use super::digital::{DVI, VGA, add_decoder};
use super::runner::{Instrument, Runner};
use super::{DigitalMonitor, Error, Monitor};
use crate::engine::{Changes, Field};
use crate::netlist::{Direction, Flat, NodeId, Op, Role};
use std::sync::Arc;

/// A monitor, on its nodes.
pub(super) struct Plugged<T>(pub T, pub Vec<NodeId>);

impl Instrument for Plugged<Monitor> {
    fn nodes(&self) -> Vec<NodeId> {
        self.1.clone()
    }

    fn watch(&mut self, changes: Changes, fields: &[Field]) -> Result<(), Error> {
        // The monitor is the first instrument, so its two bits are in the first word.
        let [sync_n, video] = [fields[0], fields[1]].map(Field::mask);
        self.0.signals(changes.first_words().map(|(clock, word)| (clock, word & sync_n != 0, word & video != 0)));
        Ok(())
    }
}

impl Instrument for Plugged<DigitalMonitor> {
    fn nodes(&self) -> Vec<NodeId> {
        self.1.clone()
    }

    fn watch(&mut self, changes: Changes, fields: &[Field]) -> Result<(), Error> {
        self.0.watch(changes, fields);
        Ok(())
    }
}

/// The outputs that have these roles, in order, if there is one for each.
fn socket(flat: &Flat, roles: &[Role]) -> Option<Vec<NodeId>> {
    let mut outputs = Vec::from_iter(flat.ports.iter().filter(|port| port.direction == Direction::Output));
    let take = |role: &Role| {
        let name = &outputs.remove(outputs.iter().position(|port| port.role == *role)?).name;
        flat.outputs.iter().find(|port| port.name == *name).map(|port| port.node)
    };
    roles.iter().map(take).collect()
}

/// DVI's outputs, if they will be simulated. Their decoder must go in before there is an engine to ask.
fn kept_symbols(flat: &Flat, keep: &[NodeId]) -> Option<Vec<NodeId>> {
    let symbols = socket(flat, &DVI).filter(|_| flat.validate().is_ok())?;
    let live = flat.support(keep.iter().copied());
    let is_kept = |&node: &NodeId| live[node.index()] || matches!(flat[node].op, Op::Const(_) | Op::Input(_));
    symbols.iter().all(is_kept).then_some(symbols)
}

/// As [`Runner::new`], with the monitors that the kept outputs call for.
pub(super) fn equipped(mut flat: Arc<Flat>, mut keep: Vec<NodeId>, bench_hz: u64, pace: (u64, u64)) -> Runner {
    let decoded = kept_symbols(&flat, &keep).map(|symbols| vec![add_decoder(Arc::make_mut(&mut flat), &symbols)]);
    keep.extend(decoded.iter().flatten());
    let mut runner = Runner::new(flat, keep, bench_hz, pace);
    let [composite, vga] = [&[Role::Sync, Role::Video][..], &VGA]
        .map(|roles| socket(runner.netlist(), roles).filter(|nodes| nodes.iter().all(|&node| runner.simulates(node))));
    composite.into_iter().for_each(|nodes| runner.attach(Plugged(Monitor::new(runner.clock_hz()), nodes)));
    decoded.or(vga).into_iter().for_each(|nodes| runner.attach(Plugged(DigitalMonitor::default(), nodes)));
    runner
}
