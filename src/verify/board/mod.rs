//! What a board's pins should do.
//!
//! That is worked out from the board file and from each part by itself, and never from the design that `build` assembles.
//! So a wire that is wrong in the assembly shows as a difference.

mod keys;
mod rtl;
mod screen;
mod usb;

pub(super) use rtl::Joined;
pub(super) use screen::{Monitor, Picture};

use super::NotRun;
use super::recording::{Recording, Wave};
use super::rig::Rates;
use crate::fpga::{Signal, Target};
use anyhow::Result;
use glasstty_sim::netlist::Role;
use itertools::Itertools;
use std::collections::BTreeMap;

/// End the names of the outputs that are high while the chip drives a two-way pin low, and high. No pin has such a name.
const DRIVES: [&str; 2] = [":low", ":high"];
/// Each of the keyboard's wires, with the output that pulls it low.
const KEYBOARD: [(Role, Role); 2] =
    [(Role::KeyboardClock, Role::KeyboardClockPull), (Role::KeyboardData, Role::KeyboardDataPull)];

/// The two-way pin that an output stands for, if it does, and the level.
pub(super) fn two_way(output: &str) -> Option<(&str, bool)> {
    [false, true].into_iter().find_map(|high| Some((output.strip_suffix(DRIVES[usize::from(high)])?, high)))
}

/// A clock that some of a board's pins keep time with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Clock {
    Terminal,
    /// That of the USB host.
    Crystal,
    /// That of VGA.
    Pixel,
}

impl Clock {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// A board's pins over one run.
pub(super) struct Pins {
    /// The run lasts as long as the terminal's. A two-way pin is an input and two outputs, which do not meet.
    pub recordings: BTreeMap<Clock, Recording>,
    pub rates: Rates,
    /// What is plugged into the DVI socket, whose pins change too often to be recorded.
    pub monitor: Monitor,
}

impl Pins {
    /// The same stimulus, with outputs that a simulator has yet to fill in.
    pub fn blank(&self) -> Self {
        let recordings = self.recordings.iter().map(|(&clock, recording)| (clock, recording.blank(recording.clocks)));
        Self { recordings: recordings.collect(), rates: self.rates, monitor: Monitor::default() }
    }
}

pub(super) struct OnBoard {
    /// The top's ports, for as long as the board's pins can carry the stimulus.
    pub top: Recording,
    pub pins: Pins,
    /// With a scan converter.
    pub picture: Option<Picture>,
    pub notes: Vec<String>,
}

impl OnBoard {
    pub fn new(target: &Target, reference: &Recording) -> Result<Self> {
        let mut notes = Vec::new();
        let joined = Joined::run(target, &reachable(target, reference, &mut notes)?)?;
        let Joined { top, outside, usb_wires, rates, .. } = joined;
        notes.extend(joined.notes);

        let mut recordings = BTreeMap::from([(Clock::Terminal, pins(target, &outside))]);
        if let Some((socket, wires)) = target.board.usb_keyboard.as_ref().zip(usb_wires) {
            recordings
                .insert(Clock::Crystal, usb_pins([&socket.dp, &socket.dn], &wires, rates.crystal_clocks(top.clocks)));
        }
        let picture = target.setup.converter().map(|converter| Picture::new(target, converter, &top)).transpose()?;
        recordings.extend(picture.as_ref().and_then(|picture| Some((Clock::Pixel, picture.vga_pins.clone()?))));

        let is_seen = |port: &Wave| {
            let is_pull = KEYBOARD.iter().any(|&(_, pull)| pull == port.role);
            target.pins.iter().any(|pin| pin.carries(&port.name))
                || is_pull && (rates.crystal > 0 || open_drains(target, &top).any(|(_, pull)| pull.name == port.name))
                || target.board.video_dac.is_some() && [Role::Sync, Role::Video].contains(&port.role)
                || picture.is_some() && port.role == Role::Video
        };
        let unseen = top.outputs.iter().filter(|port| !is_seen(port)).map(|port| &port.name).join(", ");
        notes.extend((!unseen.is_empty()).then(|| format!("not compared, for want of a pin: {unseen}")));
        Ok(Self { pins: Pins { recordings, rates, monitor: Monitor::default() }, top, picture, notes })
    }
}

/// The run, up to the first change of an input that has no pin. Refuses one that has shown or sent nothing by then.
fn reachable(target: &Target, reference: &Recording, notes: &mut Vec<String>) -> Result<Recording> {
    let first_use = |port: &'_ Wave| {
        let wires = target.pins.iter().filter_map(|pin| pin.wire()).filter(|wire| wire.port == port.name);
        let unpinned = !wires.fold(0, |bits, wire| bits | 1 << wire.bit.unwrap_or(0));
        let used = port.masked(unpinned, reference.clocks).find(|&(_, value)| value != Some(port.idle & unpinned));
        used.map(|(clock, _)| (clock, port.name.clone()))
    };
    let by_usb = |port: &Wave| target.has_usb_keyboard() && KEYBOARD.iter().any(|&(wire, _)| wire == port.role);
    let Some((end, port)) = reference.inputs.iter().filter(|port| !by_usb(port)).filter_map(first_use).min() else {
        return Ok(reference.clone());
    };
    let (run, board) = (reference.until(end), &target.board.name);
    if run.port(Role::Video).first(1).is_none() || run.port(Role::LineOut).first(0).is_none() {
        return Err(NotRun(format!("the run needs {port}, for which {board} has no pin")).into());
    }
    let milliseconds = end as f64 * 1e3 / target.setup.entry.clock_hz as f64;
    notes.push(format!(
        "its run ends at {milliseconds:.1} ms, where the stimulus needs {port}, which has no pin on {board}"
    ));
    Ok(run)
}

/// The keyboard's pins that the board file lets the terminal pull low, each with the output that does so.
fn open_drains<'a>(target: &'a Target, ports: &'a Recording) -> impl Iterator<Item = (&'a str, &'a Wave)> {
    let allowed = target.pins.iter().filter(|pin| target.board.wiring.open_drain.contains(&pin.name));
    allowed.cartesian_product(KEYBOARD).filter_map(|(pin, (line, pull))| {
        let wire = pin.wire().filter(|wire| !wire.inverted)?;
        (wire.port == ports.port(line).name).then(|| (&pin.name[..], ports.port(pull)))
    })
}

/// The pins that keep time with the terminal.
fn pins(target: &Target, ports: &Recording) -> Recording {
    let mut pins = Recording { clocks: ports.clocks, inputs: Vec::new(), outputs: Vec::new() };
    target.pins.iter().for_each(|pin| wire_up(&mut pins, &pin.name, &pin.signal, ports));
    for (pin, pull) in open_drains(target, ports) {
        let [low, high] = DRIVES.map(|ending| format!("{pin}{ending}"));
        pins.outputs.extend([pull.bit(&low, 0, false), Wave::of(&high, [(0, 0)])]);
    }
    if let Some(dac) = &target.board.video_dac {
        let [sync_n, video] = [Role::Sync, Role::Video].map(|role| ports.port(role));
        let code = |clock| match [sync_n, video].map(|wave| wave.at(clock) == Some(1)) {
            [false, _] => 0,
            [true, false] => dac.black,
            [true, true] => dac.white,
        };
        // The ladder's flip-flops make it a clock late.
        let changes = [sync_n, video].into_iter().map(|wave| wave.changes.iter().map(|&(clock, _)| clock)).kmerge();
        let codes = [(0, 0)].into_iter().chain(changes.map(|clock| (clock + 1, code(clock)))).collect_vec();
        for (bit, name) in dac.pins.iter().enumerate() {
            pins.outputs.push(Wave::of(name, codes.iter().map(|&(clock, code)| (clock, code >> bit & 1))));
        }
    }
    pins
}

/// Adds a pin that carries what one line of the board file says.
fn wire_up(pins: &mut Recording, pin: &str, signal: &Signal, ports: &Recording) {
    match signal {
        Signal::Constant(level) => pins.outputs.push(Wave::of(pin, [(0, (*level).into())])),
        Signal::Switch { rests_high, .. } => pins.inputs.push(Wave::of(pin, [(0, (*rests_high).into())])),
        Signal::Wire(wire) => {
            for (ports, pins) in [(&ports.inputs, &mut pins.inputs), (&ports.outputs, &mut pins.outputs)] {
                let port = ports.iter().find(|port| port.name == wire.port);
                pins.extend(port.map(|port| port.bit(pin, wire.bit.unwrap_or(0), wire.inverted)));
            }
        }
    }
}

/// D+ and D-, from [`Joined::usb_wires`].
fn usb_pins(names: [&str; 2], wires: &Wave, clocks: u64) -> Recording {
    let mut pins = Recording { clocks, inputs: Vec::new(), outputs: Vec::new() };
    for (bit, pin) in (0..).zip(names) {
        pins.inputs.push(wires.bit(pin, bit, false));
        for (level, ending) in (0..).zip(DRIVES) {
            let drives = |value: u64| u64::from(value & rtl::DRIVEN != 0 && value >> bit & 1 == level);
            pins.outputs
                .push(Wave::of(&format!("{pin}{ending}"), wires.levels().map(|(at, value)| (at, drives(value)))));
        }
    }
    pins.until(clocks)
}
