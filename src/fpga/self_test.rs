//! A board's build that tests itself.

use super::board::{Board, Pin};
use super::clock::Clocking;
use super::pins::Ports;
use crate::error::wrong_call;
use crate::front::Setup;
use anyhow::Result;
use glasstty_hdl::board::self_test::Plan;
use glasstty_sim::netlist::{Direction, Role};

/// Makes the plan for a terminal, given the outputs that will be signed and the rate of the board's clock.
pub(crate) type Planner = fn(&Setup, &[Signed], u64) -> Result<Plan>;

/// One bit of one of the top's outputs, and where it goes into a signature.
pub(crate) struct Signed {
    pub port: String,
    pub bit: u32,
    /// Which of a field's two signatures it is in.
    pub is_picture: bool,
    pub place: usize,
}

pub(crate) struct Tester {
    pub plan: Plan,
    /// The picture, the line, the keyboard's pulls, and all other outputs that the board has pins for.
    pub signed: Vec<Signed>,
}

impl Tester {
    pub(super) fn new(
        planner: Planner,
        setup: &Setup,
        board: &Board,
        pins: &[Pin],
        ports: &Ports,
        clocking: &Clocking,
    ) -> Result<Self> {
        if let Some(port) = ports.lacking(pins, &[Role::LineOut])? {
            return Err(wrong_call!("a self-test reports on {port}, and {} has no pin for that", board.name));
        }
        let (mut signed, mut counts) = (Vec::new(), [0, 0]);
        for port in ports.all.iter().filter(|port| port.direction == Direction::Output) {
            let is_picture = matches!(port.role, Role::Sync | Role::Video);
            let always = is_picture || matches!(port.role, Role::KeyboardClockPull | Role::KeyboardDataPull);
            for bit in (0..port.width).filter(|&bit| always || pins.iter().any(|pin| pin.carries_bit(&port.name, bit)))
            {
                let count = &mut counts[usize::from(is_picture)];
                signed.push(Signed { port: port.name.clone(), bit, is_picture, place: *count % 16 });
                *count += 1;
            }
        }
        Ok(Self { plan: planner(setup, &signed, clocking.hz() as u64)?, signed })
    }
}
