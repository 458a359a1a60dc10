//! The signatures of the simulated terminal. They are worked out here, and not by the logic that the board uses.

use super::stimulus::INPUTS;
use crate::fpga::Signed;
use crate::front::{Setup, Terminal};
use anyhow::Result;
use glasstty_hdl::board::self_test::{POLYNOMIAL, Plan, SEED};
use itertools::Itertools;
use std::collections::BTreeMap;
use std::sync::Arc;

/// The signatures in the order of the board's report, and the text that is on the screen at the end.
pub(super) fn simulate(setup: &Setup, signed: &[Signed], plan: &Plan) -> Result<(Vec<u16>, Vec<String>)> {
    let flat = Arc::new(setup.top()?.flatten().optimised());
    let ports = flat.outputs.iter().filter(|port| signed.iter().any(|signed| signed.port == port.name)).collect_vec();
    let mut terminal = Terminal::new(setup, flat.clone(), ports.iter().map(|port| port.node))?;
    let bench = terminal.instruments();
    let mut clock = plan.unit_clocks;
    for step in &plan.steps {
        for (bit, role) in INPUTS.into_iter().enumerate() {
            flat.port(role).map_or(Ok(()), |input| bench.set_at(clock, &input.name, step.levels >> bit & 1))?;
        }
        clock += step.units * plan.unit_clocks;
    }
    ports.iter().try_for_each(|port| bench.log(&port.name))?;
    bench.run(plan.fields as u64 * plan.field_clocks + 1)?;

    // For each signature, the bits of its input that turn over on each clock.
    let mut turns = [BTreeMap::new(), BTreeMap::new()];
    for port in ports {
        let mut before = 0;
        for edge in bench.take_log(&port.name)? {
            for bit in signed.iter().filter(|bit| bit.port == port.name && (edge.value ^ before) >> bit.bit & 1 == 1) {
                *turns[usize::from(!bit.is_picture)].entry(edge.clock).or_insert(0) ^= 1 << bit.place;
            }
            before = edge.value;
        }
    }
    let [picture, others] = turns;
    let signatures = sign(picture, plan, 0).into_iter().interleave(sign(others, plan, 1)).collect();
    Ok((signatures, terminal.screen_now()?))
}

/// One signature for each field, which ends `late` clocks after the field does.
fn sign(turns: BTreeMap<u64, u16>, plan: &Plan, late: u64) -> Vec<u16> {
    let (mut turns, mut pins, mut clock) = (turns.into_iter().peekable(), 0, 0);
    let field = |field: u64| {
        let (end, mut signature) = (field * plan.field_clocks + late, SEED as u16);
        while clock < end {
            pins ^= turns.next_if(|&(at, _)| at == clock).map_or(0, |(_, bits)| bits);
            let steady_until = turns.peek().map_or(end, |&(at, _)| at.min(end));
            while clock < steady_until {
                signature = (signature << 1) ^ pins ^ ((signature >> 15) * POLYNOMIAL as u16);
                clock += 1;
            }
        }
        signature
    };
    (1..=plan.fields as u64).map(field).collect()
}
