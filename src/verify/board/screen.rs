//! The picture on a board's VGA or DVI socket: what a monitor should show, and what it does.

use super::{Clock, Pins, wire_up};
use crate::catalogue::digital::{Converter, Socket};
use crate::fpga::Target;
use crate::os::{output, picture};
use crate::verify::recording::{Recording, Wave, merged};
use crate::verify::replay;
use crate::verify::report::Outcome;
use anyhow::{Result, anyhow};
use glasstty_hdl::shell::digital::{PIXEL_HZ, VgaConverter};
use glasstty_sim::bench::{DigitalMonitor, Frame};
use glasstty_sim::netlist::{Flat, Role, elaborate};
use itertools::Itertools;
use std::path::Path;

/// A board file's words for what VGA carries, in the order that the monitor takes them.
const VGA: [&str; 5] = ["vga_blue", "vga_green", "vga_red", "vga_hsync_n", "vga_vsync_n"];
/// The last pixels of a run, which may still be on their way to the pins when it ends.
const ON_THEIR_WAY: u64 = 16;
/// The monitor keeps only its latest frames, so they are collected once in this many pixels.
const COLLECTION: u64 = 1 << 20;

/// The bench's monitor, with every frame that it has shown.
#[derive(Default)]
pub(crate) struct Monitor {
    monitor: DigitalMonitor,
    frames: Vec<Frame>,
    collected: u64,
    fault: Option<String>,
}

impl Monitor {
    /// Takes DVI's three symbols, or VGA's five signals, from a pixel on.
    pub fn signal(&mut self, pixel: u64, signals: &[u64]) {
        self.monitor.signal(pixel, signals);
        if pixel > self.collected + COLLECTION {
            self.collected = pixel;
            self.collect();
        }
    }

    /// Notes that what is on the wires is no signal at all.
    pub fn refuse(&mut self, pixel: u64, why: &str) {
        self.fault.get_or_insert_with(|| format!("on pixel {pixel} from power-up, {why}"));
    }

    fn collect(&mut self) {
        let last = self.frames.last().map(|frame| frame.start);
        self.frames.extend(self.monitor.frames().iter().filter(|frame| Some(frame.start) > last).cloned());
    }

    /// Takes the signals of VGA, up to the pixel `end`.
    fn watch(&mut self, waves: [Wave; VGA.len()], end: u64) {
        let mut signals = [0; VGA.len()];
        for (pixel, changes) in &merged(&waves).take_while(|&(pixel, ..)| pixel < end).chunk_by(|&(pixel, ..)| pixel) {
            changes.for_each(|(_, signal, value)| signals[signal] = value.unwrap_or(0));
            self.signal(pixel, &signals);
        }
    }

    fn finish(mut self, pixels: u64) -> Result<Vec<Frame>, String> {
        self.collect();
        self.fault.map_or_else(|| self.monitor.check_lock(pixels), Err).map(|()| self.frames)
    }
}

/// A scan converter's ports, as it takes the picture that a top gave.
fn converter_run(flat: &Flat, converter: Converter, top: &Recording) -> Recording {
    let (clocks, pixels) = converter.scan.pace();
    let pixel = |clock: u64| (clock * pixels).div_ceil(clocks);
    let mut run = Recording::of(flat, pixel(top.clocks).saturating_sub(ON_THEIR_WAY));
    top.port(Role::Video).levels().for_each(|(clock, level)| run.inputs[0].push(pixel(clock), Some(level)));
    run.until(run.clocks)
}

/// What the monitor should show.
pub(crate) struct Picture {
    frames: Vec<Frame>,
    pixels: u64,
    /// What the pins of VGA should do, on the pixel clock.
    pub vga_pins: Option<Recording>,
}

impl Picture {
    /// It is made with no TMDS encoder, whichever the socket.
    pub fn new(target: &Target, converter: Converter, top: &Recording) -> Result<Self> {
        let flat = elaborate("converter", &VgaConverter::new(converter.scan))?.flatten();
        let mut run = converter_run(&flat, converter, top);
        let wiring = &target.board.wiring.vga;
        run.outputs.retain(|port| VGA.contains(&&port.name[..]) || wiring.iter().any(|pin| pin.carries(&port.name)));
        replay::engine(&flat, PIXEL_HZ, &mut run)?;

        let is_vga = converter.socket == Socket::Vga;
        let has_pin = |port: &str, bit| {
            wiring.iter().filter_map(|pin| pin.wire()).any(|wire| wire.port == port && wire.bit.unwrap_or(0) == bit)
        };
        let mut monitor = Monitor::default();
        let shown = VGA.map(|name| {
            let port =
                run.outputs.iter().find(|port| port.name == name).expect("the converter has every signal of VGA");
            let mask: u64 = (0..port.width).filter(|&bit| !is_vga || has_pin(name, bit)).map(|bit| 1 << bit).sum();
            Wave::of(name, port.levels().map(|(pixel, value)| (pixel, value & mask)))
        });
        monitor.watch(shown, run.clocks);
        let frames =
            monitor.finish(run.clocks).map_err(|fault| anyhow!("even at RTL, the monitor has no picture: {fault}"))?;

        let mut pins = Recording { clocks: run.clocks, inputs: Vec::new(), outputs: Vec::new() };
        wiring.iter().filter(|_| is_vga).for_each(|pin| wire_up(&mut pins, &pin.name, &pin.signal, &run));
        Ok(Self { frames, pixels: run.clocks, vga_pins: is_vga.then_some(pins) })
    }

    /// Compares what a monitor made of the pins. `folder` gets the last frame, or both sides of the first that differs.
    pub fn judge(&self, target: &Target, found: &mut Pins, folder: &Path) -> Result<(Outcome, String)> {
        let mut monitor = std::mem::take(&mut found.monitor);
        if let Some(pins) = found.recordings.get(&Clock::Pixel) {
            monitor.watch(decoded(target, pins), self.pixels);
        }
        let subject = format!("a monitor on the {} pins", if self.vga_pins.is_some() { "VGA" } else { "DVI" });
        let frames = match monitor.finish(self.pixels) {
            Ok(frames) => frames,
            Err(fault) => return Ok((Outcome::Differs, format!("{subject} has no picture: {fault}"))),
        };
        let count = self.frames.len();
        let Some(last) = count.checked_sub(1).and_then(|last| frames.get(last)) else {
            let outcome = if count == 0 { Outcome::NotRun } else { Outcome::Differs };
            return Ok((outcome, format!("{subject} shows {} whole frames, and at RTL {count}", frames.len())));
        };
        let keep = |name: &str, frame| output::write(&folder.join(name), &picture::of_frame(frame)?);
        for (number, (ours, theirs)) in (1..).zip(frames.iter().zip(&self.frames)) {
            let (wrong, right) = (ours.pixels(), theirs.pixels());
            if wrong != right {
                keep("frame.png", ours).and(keep("frame-rtl.png", theirs))?;
                let place = wrong.iter().zip(&right).take_while(|(a, b)| a == b).count();
                let (x, y, wrong, right) = (place % Frame::WIDTH, place / Frame::WIDTH, wrong[place], right[place]);
                let how = format!("in frame {number} pixel {x} of row {y} is {wrong:06X}, and at RTL {right:06X}");
                let files = format!("both are in {}, as frame.png and frame-rtl.png", folder.display());
                return Ok((Outcome::Differs, format!("{subject} shows another picture: {how}; {files}")));
            }
        }
        keep("frame.png", last)?;
        let lit = last.brightness();
        Ok((Outcome::Same, format!("{subject} shows {count} frames, each pixel as at RTL; the last has {lit} lit")))
    }
}

/// The signals of VGA, put together from the pins as the board file says that the socket is wired.
fn decoded(target: &Target, pins: &Recording) -> [Wave; VGA.len()] {
    VGA.map(|name| {
        let wired = target.board.wiring.vga.iter().zip_eq(&pins.outputs);
        let wires = wired.filter_map(|(pin, wave)| Some((pin.wire().filter(|wire| wire.port == name)?, wave)));
        let changes = wires.map(|(wire, wave)| {
            wave.levels().map(|(pixel, level)| (pixel, wire.bit.unwrap_or(0), level ^ u64::from(wire.inverted)))
        });
        let values = changes.kmerge().scan(0, |value, (pixel, bit, level)| {
            *value = *value & !(1 << bit) | level << bit;
            Some((pixel, *value))
        });
        Wave::of(name, values)
    })
}
