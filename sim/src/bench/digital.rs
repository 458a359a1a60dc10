//! A monitor for VGA or DVI. It knows only 640 by 480, and holds every edge to that mode's timing.

use crate::engine::{Changes, Field};
use crate::netlist::{Flat, NodeId, Op, Role};
use std::collections::VecDeque;
use std::ops::Range;

/// Pixels from the start of line sync, and rows from the start of frame sync. Both syncs are low when on.
const LINE: u64 = 800;
const ROWS: u64 = 525;
const HSYNC_END: u64 = 96;
const VSYNC_END: u64 = 2;
const SHOWN_PIXELS: Range<u64> = 144..784;
const SHOWN_ROWS: Range<u64> = 35..515;
/// The symbols for C1 and C0 from 00 to 11. On channel 0 those are frame sync and line sync.
const CONTROL_SYMBOLS: [u64; 4] = [0b11_0101_0100, 0b00_1010_1011, 0b01_0101_0100, 0b10_1010_1011];
const SYMBOL_BITS: u32 = 10;
const CONTROLS: u32 = 0b111 << 24;
const FRAMES_KEPT: usize = 40;

/// The roles of the outputs that it can watch, in the order that it takes them.
pub(super) const DVI: [Role; 3] = [Role::Symbol; 3];
pub(super) const VGA: [Role; 5] = [Role::Blue, Role::Green, Role::Red, Role::LineSync, Role::FrameSync];

/// One picture, of [`Frame::WIDTH`] by [`Frame::HEIGHT`] pixels.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    /// The pixel clock on which its sync began.
    pub start: u64,
    runs: Vec<Run>,
}

/// A stretch of a row in one colour. There may be millions, so its first place and its length share a word.
#[derive(Clone, Copy, Debug)]
struct Run {
    places: u32,
    colour: u32,
}

impl Run {
    const LENGTH_BITS: u32 = 10;

    fn new(end: u64, length: u64, colour: u32) -> Self {
        Self { places: ((end - length) << Self::LENGTH_BITS | length) as u32, colour }
    }

    fn places(self) -> Range<usize> {
        let start = self.places as usize >> Self::LENGTH_BITS;
        start..start + self.places as usize % (1 << Self::LENGTH_BITS)
    }
}

impl Frame {
    pub const WIDTH: usize = (SHOWN_PIXELS.end - SHOWN_PIXELS.start) as usize;
    pub const HEIGHT: usize = (SHOWN_ROWS.end - SHOWN_ROWS.start) as usize;

    /// Row by row, as `0xRRGGBB`.
    pub fn pixels(&self) -> Vec<u32> {
        let mut pixels = vec![0; Self::WIDTH * Self::HEIGHT];
        self.runs.iter().for_each(|run| pixels[run.places()].fill(run.colour));
        pixels
    }

    /// How many pixels are lit.
    pub fn brightness(&self) -> usize {
        self.runs.iter().map(|run| run.places().len()).sum()
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Levels {
    hsync: bool,
    vsync: bool,
    /// Only DVI says which pixels are shown.
    active: bool,
    colour: u32,
}

#[derive(Default)]
pub struct DigitalMonitor {
    levels: Levels,
    colour_since: u64,
    /// While DVI says that a row is shown, the clock after its last pixel and that clock's place in the frame.
    row_end: Option<(u64, u64)>,
    /// The pulses of line sync in this frame, and the rows that DVI has said are shown.
    counts: (u64, u64),
    current: Option<Frame>,
    frames: VecDeque<Frame>,
    fault: Option<String>,
}

/// A symbol's part of a *meaning*: a byte in its channel's place in a colour, or two bits there and the channel's own bit
/// of [`CONTROLS`].
fn meaning(channel: usize, symbol: u64) -> u32 {
    match CONTROL_SYMBOLS.iter().position(|&known| known == symbol) {
        Some(bits) => 1 << (24 + channel) | (bits as u32) << (8 * channel),
        None => {
            let chain = if symbol & 0x200 == 0 { symbol } else { !symbol } as u8;
            u32::from(chain ^ chain << 1 ^ if symbol & 0x100 == 0 { 0xFE } else { 0 }) << (8 * channel)
        }
    }
}

/// Adds the monitor's decoder to a netlist, and returns the meaning of the three channels' symbols. To keep its balance, DVI
/// changes its symbols on most pixels of a plain colour, so this changes far less often than they do.
pub(super) fn add_decoder(flat: &mut Flat, symbols: &[NodeId]) -> NodeId {
    let (width, mut all) = (32, flat.constant(0, 32));
    for (channel, &symbol) in symbols.iter().enumerate() {
        let symbol = flat.node(Op::Slice(symbol, 0), flat[symbol].width.min(SYMBOL_BITS));
        let meanings = (0..1 << flat[symbol].width).map(|symbol| meaning(channel, symbol).into()).collect();
        let part = flat.lookup(symbol, meanings, width);
        all = flat.node(Op::Or(all, part), width);
    }
    all
}

impl DigitalMonitor {
    /// Takes a batch of changes, given the field of [`add_decoder`]'s node or those of [`VGA`].
    pub(super) fn watch(&mut self, changes: Changes, fields: &[Field]) {
        if let &[meaning] = fields {
            return changes.iter().for_each(|(clock, words)| self.dvi(clock, meaning.get(words) as u32));
        }
        let outputs = |words| std::array::from_fn::<_, { VGA.len() }, _>(|pin| fields[pin].get(words));
        changes.iter().for_each(|(clock, words)| self.signal(clock, &outputs(words)));
    }

    /// Takes the outputs from `clock` on: the three symbols of DVI, or VGA's blue, green, red, line sync and frame sync.
    #[inline(always)]
    pub fn signal(&mut self, clock: u64, outputs: &[u64]) {
        match *outputs {
            [blue, green, red, hsync_n, vsync_n] => {
                let colour = (red << 16 | green << 8 | blue) as u32;
                self.take(clock, Levels { hsync: hsync_n == 0, vsync: vsync_n == 0, active: false, colour }, false);
            }
            [blue, green, red] => self.dvi(clock, meaning(0, blue) | meaning(1, green) | meaning(2, red)),
            _ => panic!("no socket has {} outputs", outputs.len()),
        }
    }

    #[inline(always)]
    fn dvi(&mut self, clock: u64, meaning: u32) {
        let is_data = meaning & CONTROLS == 0;
        match (self.row_end, &mut self.current) {
            // Nearly every change is of colour within a row, where there is nothing to check.
            (Some((end, place)), Some(frame)) if is_data && clock < end => {
                let since = std::mem::replace(&mut self.colour_since, clock);
                let colour = std::mem::replace(&mut self.levels.colour, meaning);
                if colour != 0 && since < clock {
                    frame.runs.push(Run::new(place - (end - clock), clock - since, colour));
                }
            }
            _ if is_data => self.take(clock, Levels { active: true, colour: meaning, ..self.levels }, true),
            _ if meaning & !3 == CONTROLS => {
                self.take(
                    clock,
                    Levels { hsync: meaning & 1 == 0, vsync: meaning & 2 == 0, ..Levels::default() },
                    true,
                );
            }
            (_, None) => {}
            _ => self.fail(clock, "the three channels are not all data or all blanking"),
        }
    }

    #[inline(always)]
    fn take(&mut self, clock: u64, levels: Levels, is_dvi: bool) {
        if levels != self.levels && self.fault.is_none() {
            self.change(clock, levels, is_dvi).unwrap_or_else(|what| self.fail(clock, what));
        }
    }

    #[cold]
    fn fail(&mut self, clock: u64, what: &str) {
        let at = clock - self.current.as_ref().map_or(0, |frame| frame.start);
        self.row_end = None;
        self.fault.get_or_insert(format!("at pixel {} of row {}, {what}", at % LINE, at / LINE));
    }

    #[inline(always)]
    fn change(&mut self, clock: u64, now: Levels, is_dvi: bool) -> Result<(), &'static str> {
        let require = |holds: bool, what| if holds { Ok(()) } else { Err(what) };
        let before = std::mem::replace(&mut self.levels, now);
        let since = if now.colour == before.colour { clock } else { std::mem::replace(&mut self.colour_since, clock) };
        if now.vsync && !before.vsync {
            if let Some(frame) = &self.current {
                require(clock - frame.start == LINE * ROWS, "frame sync came out of its place")?;
                require(self.counts.0 == ROWS, "the frame has lacked line sync")?;
                require(!is_dvi || self.counts.1 == Frame::HEIGHT as u64, "the frame has lacked a row")?;
            }
            let runs = Vec::with_capacity(self.current.as_ref().map_or(0, |frame| frame.runs.len()));
            self.frames.extend(self.current.replace(Frame { start: clock, runs }));
            self.frames.drain(..self.frames.len().saturating_sub(FRAMES_KEPT));
            self.counts = (0, 0);
        }
        let Some(frame) = &mut self.current else { return Ok(()) };
        let (x, y) = ((clock - frame.start) % LINE, (clock - frame.start) / LINE);
        if before.vsync && !now.vsync {
            require((x, y) == (0, VSYNC_END), "frame sync ended out of its place")?;
        }
        if now.hsync != before.hsync {
            require(x == if now.hsync { 0 } else { HSYNC_END }, "line sync changed out of its place")?;
            self.counts.0 += u64::from(now.hsync);
        }
        if now.active != before.active {
            let edge = if now.active { SHOWN_PIXELS.start } else { SHOWN_PIXELS.end };
            require(x == edge && SHOWN_ROWS.contains(&y), "blanking changed out of its place")?;
            self.counts.1 += u64::from(now.active);
            let width = Frame::WIDTH as u64;
            self.row_end = now.active.then_some((clock + width, (y + 1 - SHOWN_ROWS.start) * width));
        }
        if since < clock && before.colour != 0 {
            let length = clock - since;
            let shown = SHOWN_ROWS.contains(&y) && x <= SHOWN_PIXELS.end && x >= SHOWN_PIXELS.start + length;
            require(shown, "there was light during blanking")?;
            let end = (y - SHOWN_ROWS.start) * Frame::WIDTH as u64 + x - SHOWN_PIXELS.start;
            frame.runs.push(Run::new(end, length, before.colour));
        }
        Ok(())
    }

    /// Fails if the signal has ever been wrong, or if by `now` frame sync is overdue.
    pub fn check_lock(&self, now: u64) -> Result<(), String> {
        match &self.fault {
            Some(fault) => Err(fault.clone()),
            None if now > self.current.as_ref().map_or(0, |frame| frame.start) + LINE * (ROWS + 1) => {
                Err("there is no frame sync".into())
            }
            None => Ok(()),
        }
    }

    /// The latest whole frames, oldest first.
    pub fn frames(&self) -> &VecDeque<Frame> {
        &self.frames
    }

    /// How many whole frames began at or after `clock`.
    pub fn frames_since(&self, clock: u64) -> u64 {
        let last = self.frames.back().and_then(|frame| frame.start.checked_sub(clock));
        last.map_or(0, |time| time / (LINE * ROWS) + 1)
    }
}
