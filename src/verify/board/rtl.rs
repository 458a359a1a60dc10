//! The top at RTL, with the serial link and the USB host that a board puts in front of it.
//!
//! Those change when each character and each key arrives, so the top runs again on what they give it.

use super::KEYBOARD;
use super::keys::{self, Stroke};
use super::usb::{self, Keyboard};
use crate::fpga::Target;
use crate::verify::recording::{Recording, Wave};
use crate::verify::rig::{Part, Probe, Rates, Rig, Running};
use anyhow::{Result, ensure};
use glasstty_hdl::usb::UsbKeyboard;
use glasstty_sim::bench::clocks;
use glasstty_sim::netlist::{Flat, NodeId, Op, Role, elaborate};
use itertools::Itertools;
use std::time::Duration;

/// The time in which the host sets a keyboard up, and Caps Lock is then pressed twice. It is a whole number of fields.
const PLUGGING_IN: Duration = Duration::from_millis(300);
/// After the last key: time for a whole frame to show it.
const SHOWING: Duration = Duration::from_millis(50);
/// How long a report may wait for the host.
const POLLING: Duration = Duration::from_millis(20);
/// Added to the levels of the USB wires while the host drives them.
pub(super) const DRIVEN: u64 = 0b100;
/// The rig's input for what the USB keyboard puts on its wires.
const FAR_END: &str = "the keyboard's end";

pub(crate) struct Joined {
    /// The top's own ports; and the same as the board's pins have them, with the link's serial port for the line.
    pub top: Recording,
    pub outside: Recording,
    /// The ports of the link and of the USB host, if the board has them.
    pub link: Option<Recording>,
    pub usb_host: Option<Recording>,
    /// On the crystal's clock. D+ is bit 0, and D- bit 1.
    pub usb_wires: Option<Wave>,
    pub rates: Rates,
    pub notes: Vec<String>,
}

/// A part, with the nodes on those of its inputs that have been connected.
struct Member {
    part: Part,
    ports: Recording,
    inputs: Vec<Option<NodeId>>,
}

impl Member {
    fn new(rig: &mut Rig, flat: &Flat) -> Self {
        Self { part: rig.add(flat), ports: Recording::of(flat, 0), inputs: vec![None; flat.inputs.len()] }
    }

    fn connect(&mut self, input: &str, node: NodeId) {
        self.part.connect(input, node);
        self.ports.inputs.iter().positions(|port| port.name == input).for_each(|at| self.inputs[at] = Some(node));
    }

    /// Gives it its clock, and a probe on every port.
    fn finish(mut self, rig: &mut Rig, edge: NodeId) -> Result<(Recording, Probe)> {
        let outputs: Vec<_> = self.ports.outputs.iter().map(|port| self.part.output(rig, &port.name)).try_collect()?;
        ensure!(self.inputs.iter().all(Option::is_some), "a part of the board has an input that is not known here");
        self.part.clock(rig, edge)?;
        Ok((self.ports, rig.probe(edge, &self.inputs.into_iter().flatten().chain(outputs).collect_vec())))
    }
}

impl Joined {
    /// `reference` has the top's ports as they are with no board.
    pub fn run(target: &Target, reference: &Recording) -> Result<Self> {
        let crystal = if target.has_usb_keyboard() { target.board.clock.hz } else { 0 };
        let rates = Rates { terminal: target.clocking.hz().round() as u64, crystal };
        let (top, outside) = (reference.clone(), reference.clone());
        let mut joined = Self { top, outside, link: None, usb_host: None, usb_wires: None, rates, notes: Vec::new() };
        let keyboard = (crystal > 0).then(|| joined.plug_in());
        if let Some(link) = target.link() {
            let line = joined.outside.port_mut(Role::LineIn);
            line.changes = Wave::of("", link.at_port(&line.levels().collect_vec())).changes;
            joined.notes.push("the line passes through the serial link, which is compared with the same at RTL".into());
        }
        if keyboard.is_some() || target.link().is_some() {
            joined.simulate(target, keyboard)?;
        }
        Ok(joined)
    }

    /// Puts the stimulus off until the keyboard is ready, and moves its keys from the PS/2 wires to that.
    fn plug_in(&mut self) -> Keyboard {
        let (rates, stimulus) = (self.rates, &mut self.outside);
        let delay = clocks(PLUGGING_IN, rates.terminal);
        for input in &mut stimulus.inputs {
            let later = input.levels().map(|(clock, value)| (clock + delay, value));
            input.changes = Wave::of("", [(0, input.idle)].into_iter().chain(later)).changes;
        }
        stimulus.clocks += delay;
        let typed = keys::strokes(stimulus.port(Role::KeyboardClock), stimulus.port(Role::KeyboardData));
        KEYBOARD.iter().for_each(|&(wire, _)| stimulus.port_mut(wire).changes.truncate(1));
        self.notes.push(format!(
            "a USB keyboard is set up, has its Caps Lock lamp lit and put out, and from {} ms on types the stimulus's {} keys",
            PLUGGING_IN.as_millis(),
            typed.len() / 2
        ));
        let caps_lock = [true, false, true, false].map(|down| Stroke { clock: 0, usage: usb::CAPS_LOCK, down });
        let typed = typed.into_iter().map(|stroke| Stroke { clock: rates.crystal_clocks(stroke.clock), ..stroke });
        Keyboard::new(rates.crystal, caps_lock.into_iter().chain(typed).collect())
    }

    fn simulate(&mut self, target: &Target, keyboard: Option<Keyboard>) -> Result<()> {
        let (mut rig, rates) = (Rig::new(self.rates), self.rates);
        let (rig_edge, name) = (rig.not_crystal, |role| self.top.port(role).name.clone());
        let mut top = Member::new(&mut rig, &target.setup.top()?.flatten());
        let mut link = target.link().map(|link| Member::new(&mut rig, &link.at_rest.flatten()));
        let host = keyboard.as_ref().map(|_| elaborate("usb_host", &UsbKeyboard::new(rates.crystal))).transpose()?;
        let mut host = host.map(|design| Member::new(&mut rig, &design.flatten()));

        for input in &self.outside.inputs {
            let mut node = rig.flat.add_input(&input.name, input.width);
            if let Some(link) = link.as_mut().filter(|_| input.role == Role::LineIn) {
                link.connect(&link.ports.port(Role::LineIn).name.clone(), node);
                node = link.part.output(&mut rig, "line_rx")?;
            }
            // As on a real wire, any keyboard may pull it low.
            if KEYBOARD.iter().any(|&(wire, _)| wire == input.role) {
                for source in link.iter_mut().chain(&mut host) {
                    let level = source.part.output(&mut rig, &source.ports.port(input.role).name)?;
                    node = rig.and(node, level);
                }
            }
            top.connect(&input.name, node);
        }
        if let Some(link) = &mut link {
            link.connect("line_tx", top.part.output(&mut rig, &name(Role::LineOut))?);
        }
        let mut wires = None;
        if let Some(host) = &mut host {
            for (_, pull) in KEYBOARD {
                host.connect(&host.ports.port(pull).name.clone(), top.part.output(&mut rig, &name(pull))?);
            }
            wires = Some(usb_cable(&mut rig, host)?);
        }
        let crystal_edge = rig.crystal;
        let top = top.finish(&mut rig, rig_edge)?;
        let link = link.map(|link| link.finish(&mut rig, rig_edge)).transpose()?;
        let host = host.map(|host| host.finish(&mut rig, crystal_edge)).transpose()?;

        let (mut running, mut end) = (rig.start(rig_edge), self.outside.clocks);
        running.play(&self.outside, |clock| rates.at_terminal(clock));
        if let Some((keyboard, wires)) = keyboard.zip(wires) {
            self.usb_wires = Some(converse(&mut running, wires, keyboard, rates, &mut end)?);
        }
        running.run_to(rates.at_terminal(end + 1))?;
        let mut collect = |(mut ports, probe): (Recording, Probe), clocks| {
            running.record(probe, &mut ports.inputs.iter_mut().chain(&mut ports.outputs).collect_vec());
            ports.until(clocks)
        };
        self.top = collect(top, end);
        self.link = link.map(|link| collect(link, end));
        self.usb_host = host.map(|host| collect(host, rates.crystal_clocks(end)));
        (self.outside.clocks, self.outside.outputs) = (end, self.top.outputs.clone());
        if let Some(link) = &self.link {
            self.outside.port_mut(Role::LineOut).changes = link.port(Role::LineOut).changes.clone();
        }
        Ok(())
    }
}

/// Joins the host to the keyboard, and probes the wires.
fn usb_cable(rig: &mut Rig, host: &mut Member) -> Result<Probe> {
    let far_end = rig.flat.add_input(FAR_END, 2);
    let drive = host.part.output(rig, "drive")?;
    let mut wires = Vec::new();
    for (bit, (input, output)) in (0..).zip([("dp", "dp_out"), ("dn", "dn_out")]) {
        let (near, far) = (host.part.output(rig, output)?, rig.flat.node(Op::Slice(far_end, bit), 1));
        let level = rig.choose(drive, near, far);
        host.connect(input, level);
        wires.push(level);
    }
    let wires = rig.word(&[wires[0], wires[1], drive]);
    Ok(rig.probe(rig.crystal, &[wires]))
}

/// Runs with the keyboard answering the host. `end` is put off if the keyboard, which is slower than PS/2, needs that.
fn converse(running: &mut Running, wires: Probe, mut keyboard: Keyboard, rates: Rates, end: &mut u64) -> Result<Wave> {
    let (mut wave, mut now) = (Wave::new("wires", 3), 0);
    let limit = *end + keyboard.strokes.len() as u64 * clocks(POLLING, rates.terminal);
    running.set(rates.at_crystal(0), FAR_END, usb::IDLE);
    while now <= rates.crystal_clocks(*end) {
        now += keyboard.patience();
        running.run_to(rates.at_crystal(now))?;
        let (mut answer, waiting) = (Vec::new(), keyboard.strokes.len());
        running.drain(wires, |clock, values| {
            wave.push(clock, Some(values[0]));
            answer.extend(keyboard.hear(clock, values[0].checked_sub(DRIVEN)));
        });
        answer.into_iter().for_each(|(clock, level)| running.set(rates.at_crystal(clock), FAR_END, level));
        if waiting > 0 {
            ensure!(rates.terminal_clocks(now) < limit, "even at RTL, the USB host does not take the keyboard's keys");
            *end = (*end).max(rates.terminal_clocks(now) + clocks(SHOWING, rates.terminal));
        }
    }
    ensure!(keyboard.lamp_settings >= 2, "even at RTL, the USB keyboard's lamp does not follow Caps Lock");
    Ok(wave)
}
