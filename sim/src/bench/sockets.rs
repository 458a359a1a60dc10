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

/// The outputs that have these roles, in order, if there is one for each and all are constant or `live`.
fn socket(flat: &Flat, live: &[bool], roles: &[Role]) -> Option<Vec<NodeId>> {
    let mut outputs = Vec::from_iter(flat.ports.iter().filter(|port| port.direction == Direction::Output));
    let take = |role: &Role| {
        let name = &outputs.remove(outputs.iter().position(|port| port.role == *role)?).name;
        let node = flat.outputs.iter().find(|port| port.name == *name)?.node;
        (live[node.index()] || matches!(flat[node].op, Op::Const(_) | Op::Input(_))).then_some(node)
    };
    roles.iter().map(take).collect()
}

/// As [`Runner::new`], with the monitors that the kept outputs call for.
pub(super) fn equipped(mut flat: Arc<Flat>, mut keep: Vec<NodeId>, bench_hz: u64, pace: (u64, u64)) -> Runner {
    // The engine will say what is wrong with one that is not well formed.
    let live = flat.validate().map(|()| flat.support(keep.iter().copied()));
    let [composite, dvi, vga] =
        [&[Role::Sync, Role::Video][..], &DVI, &VGA].map(|roles| socket(&flat, live.as_ref().ok()?, roles));
    let decoded = dvi.map(|symbols| vec![add_decoder(Arc::make_mut(&mut flat), &symbols)]);
    keep.extend(decoded.iter().flatten());
    let mut runner = Runner::new(flat, keep, bench_hz, pace);
    composite.into_iter().for_each(|nodes| runner.attach(Plugged(Monitor::new(runner.clock_hz()), nodes)));
    decoded.or(vga).into_iter().for_each(|nodes| runner.attach(Plugged(DigitalMonitor::default(), nodes)));
    runner
}
