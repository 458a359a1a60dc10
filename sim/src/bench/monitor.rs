//! A monochrome monitor. It knows only the composite signal, and finds the lines and fields in it.
//!
//! The line oscillator locks to two line-sync pulses a line apart, then runs on through the pulses
//! at half lines and through any that field sync hides. It follows a period that changes, so lines
//! are counted one by one and never worked out from a field's length. The first broad pulse starts a field.
//!
//! Any fault in the signal breaks the lock, and is remembered. A `Sweep` then draws the picture, until the signal has
//! been right for a whole field.

use super::field::{BROAD_US, FIELD_HZ, LINE_HZ, Run, VideoField};
use super::sweep::Sweep;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

/// Narrower pulses equalise.
const LINE_SYNC_US: RangeInclusive<f64> = 3.2..=8.0;
/// How far from its place a pulse may start. A servo that turns from slow to fast moves the next by 0.4 us.
const JITTER_US: f64 = 0.5;
/// The share of each line's error that goes into the oscillator's period.
const LOOP_GAIN: f64 = 0.125;
/// How many lines the oscillator stays in step with no pulse.
const FLYWHEEL_LINES: f64 = 6.0;
/// How long the monitor may take to lock.
const LOCK_SECONDS: f64 = 0.05;
const FIELDS_KEPT: usize = 72;

/// What the monitor measured. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// The mean of the last two fields' lines.
    pub line_period: f64,
    pub sync_width: f64,
    /// The least time seen from a lit dot to sync, and from sync to a lit dot. Black looks like blanking.
    pub front_porch: Option<f64>,
    pub back_porch: Option<f64>,
    pub lines_per_field: f64,
    pub field_hz: f64,
    pub interlaced: bool,
    /// In each field.
    pub equalising_pulses: u32,
    pub broad_pulses: u32,
}

pub struct Monitor {
    clock_hz: f64,
    /// The width control, as in [`VideoField`].
    pub(super) narrowing: u16,
    sync_n: bool,
    lit_since: Option<u64>,
    /// When the last pulse began, and whether it proved to be broad.
    pulse_start: u64,
    in_field_sync: bool,
    /// When a line last began. Before lock, when the last pulse of line-sync width did.
    line_start: Option<u64>,
    /// The line oscillator's period, once it has locked.
    line_clocks: Option<f64>,
    /// The line number and start that lit dots are measured from; `None` while there is no raster.
    beam: Option<(u16, u64)>,
    sync_clocks: u64,
    first_dot: u64,
    last_dot: u64,
    /// Equalising and broad pulses in this field, and in the last.
    pulses: [(u32, u32); 2],
    current: Option<VideoField>,
    fields: VecDeque<VideoField>,
    /// The half lines of the last field, if it was drawn in the present lock.
    half_lines: Option<u32>,
    /// The clocks of the last field that the monitor was locked to.
    held: Option<u64>,
    /// From this clock on, a change of `video` needs more than drawing.
    attention: u64,
    /// What draws the picture while there is no lock.
    sweep: Option<Box<Sweep>>,
    /// The first.
    fault: Option<String>,
}

/// A time in half lines of `period`, to the nearest.
fn half_lines(clocks: u64, period: f64) -> u64 {
    (2.0 * clocks as f64 / period + 0.5) as u64
}

impl Monitor {
    pub fn new(clock_hz: u64) -> Self {
        Self {
            clock_hz: clock_hz as f64,
            narrowing: 0,
            sync_n: true,
            lit_since: None,
            pulse_start: 0,
            in_field_sync: false,
            line_start: None,
            line_clocks: None,
            beam: None,
            sync_clocks: 0,
            first_dot: u64::MAX,
            last_dot: 0,
            pulses: [(0, 0); 2],
            current: None,
            fields: VecDeque::new(),
            half_lines: None,
            held: None,
            attention: 0,
            sweep: None,
            fault: None,
        }
    }

    /// Takes the levels of the two pins from `clock` on.
    pub fn signal(&mut self, clock: u64, sync_n: bool, video: bool) {
        self.signals(std::iter::once((clock, sync_n, video)));
    }

    /// As [`Monitor::signal`] for each. Nearly all are dots, which are drawn a line at a time.
    #[inline]
    pub(super) fn signals(&mut self, mut signals: impl Iterator<Item = (u64, bool, bool)>) {
        loop {
            let (level, attention, mut other) = (self.sync_n, self.attention, None);
            self.draw(signals.by_ref().map_while(|(clock, sync_n, video)| {
                if sync_n != level || clock >= attention {
                    other = Some((clock, sync_n, video));
                    return None;
                }
                Some((clock, video))
            }));
            let Some((clock, sync_n, video)) = other else { return };
            self.attend(clock, sync_n, video);
        }
    }

    /// Takes some changes of `video`, all on the present line.
    #[inline]
    fn draw(&mut self, changes: impl Iterator<Item = (u64, bool)>) {
        let (Some((line, start)), Some(field)) = (self.beam, &mut self.current) else {
            return changes.for_each(|(clock, video)| self.lit_since = video.then(|| self.lit_since.unwrap_or(clock)));
        };
        let (mut lit_since, mut runs) = (self.lit_since, std::mem::take(&mut field.runs));
        let before = runs.len();
        for (clock, video) in changes {
            match (lit_since, video) {
                (None, true) => lit_since = Some(clock),
                (Some(since), false) => {
                    lit_since = None;
                    runs.push(Run { line, start: since.saturating_sub(start) as u16, end: (clock - start) as u16 });
                }
                _ => {}
            }
        }
        if let (Some(first), Some(last)) = (runs.get(before), runs.last()) {
            (self.first_dot, self.last_dot) =
                (self.first_dot.min(first.start.into()), self.last_dot.max(last.end.into()));
        }
        (self.lit_since, field.runs) = (lit_since, runs);
    }

    fn microseconds(&self, clocks: u64) -> f64 {
        clocks as f64 * 1e6 / self.clock_hz
    }

    fn fail(&mut self, clock: u64, what: String) {
        let at = self.microseconds(clock) / 1e3;
        self.fault.get_or_insert(format!("at {at:.3} ms, {what}"));
        self.run_free(clock);
        (self.line_start, self.line_clocks, self.half_lines) = (None, None, None);
        (self.beam, self.current) = (None, None);
    }

    /// Starts to draw without lock at `clock`, which is no earlier than the last signal.
    pub fn run_free(&mut self, clock: u64) {
        if self.sweep.is_none() {
            let mut sweep = Sweep::new(self.clock_hz, clock, (self.sync_n, self.lit_since.is_some()), self.held);
            if let (Some(field), Some(beam), Some(_)) = (&self.current, self.beam, self.held) {
                sweep.resume(field.clone(), beam);
            }
            (self.sweep, self.attention) = (Some(Box::new(sweep)), 0);
        }
    }

    /// The first clock on which line sync has been missing for too long.
    fn line_sync_due(&self) -> Option<u64> {
        Some(self.line_start? + (FLYWHEEL_LINES * self.line_clocks?) as u64 + 1)
    }

    /// The first clock on which the first lock has taken too long, if there has been none.
    fn lock_due(&self) -> Option<u64> {
        self.held.is_none().then_some((LOCK_SECONDS * self.clock_hz) as u64 + 1)
    }

    /// Lets time pass until `clock`, with no change on the pins.
    pub fn advance(&mut self, clock: u64) {
        if let Some(due) = self.lock_due().filter(|&due| due <= clock.min(self.line_sync_due().unwrap_or(clock))) {
            self.run_free(due);
        }
        if let Some(due) = self.line_sync_due().filter(|&due| due <= clock) {
            self.fail(due, "line sync stopped".into());
        }
        self.sweep_on(|sweep| sweep.advance(clock));
    }

    fn sweep_on(&mut self, step: impl FnOnce(&mut Sweep)) {
        let Some(sweep) = &mut self.sweep else { return };
        step(sweep);
        for field in std::mem::take(&mut sweep.done) {
            self.keep(VideoField { narrowing: self.narrowing, ..field });
        }
    }

    /// Numbers and stores a whole field. Gives room for the dots of another.
    fn keep(&mut self, field: VideoField) -> Vec<Run> {
        let (number, dots) = (self.fields.back().map_or(0, |last| last.number + 1), field.runs.len());
        self.fields.push_back(VideoField { number, ..field });
        let oldest = (self.fields.len() > FIELDS_KEPT).then(|| self.fields.pop_front()).flatten();
        let mut runs = oldest.map(|oldest| oldest.runs).unwrap_or_default();
        runs.clear();
        runs.reserve_exact(dots + dots / 8);
        runs
    }

    #[cold]
    fn attend(&mut self, clock: u64, sync_n: bool, video: bool) {
        self.advance(clock);
        self.sweep_on(|sweep| sweep.signal(clock, sync_n, video));
        self.draw(std::iter::once((clock, video)));
        let has_changed = std::mem::replace(&mut self.sync_n, sync_n) != sync_n;
        if video && !sync_n {
            self.pulse_start = if has_changed { clock } else { self.pulse_start };
            self.fail(clock, "video was lit during sync".into());
        } else if has_changed && sync_n {
            self.pulse_ends(clock);
        } else if has_changed {
            self.pulse_begins(clock);
        }
        let due = self.line_sync_due().unwrap_or(u64::MAX).min(self.lock_due().unwrap_or(u64::MAX));
        self.attention = if sync_n && self.sweep.is_none() { due } else { 0 };
    }

    fn pulse_begins(&mut self, clock: u64) {
        self.pulse_start = clock;
        let (Some(start), Some(period)) = (self.line_start, self.line_clocks) else { return };
        let half_lines = half_lines(clock - start, period);
        let lines = half_lines as f64 / 2.0;
        let late = (clock - start) as f64 - lines * period;
        if late.abs() * 1e6 > JITTER_US * self.clock_hz || half_lines == 0 {
            let (after, line) = (self.microseconds(clock - start), period * 1e6 / self.clock_hz);
            self.fail(clock, format!("a sync pulse came {after:.2} us into a line of {line:.2} us"));
        } else if half_lines.is_multiple_of(2) {
            let period = period + LOOP_GAIN * late / lines;
            if !LINE_HZ.contains(&(self.clock_hz / period)) {
                return self.fail(clock, format!("line sync drifted to {:.0} Hz", self.clock_hz / period));
            }
            (self.line_start, self.line_clocks) = (Some(clock), Some(period));
            self.place_beam();
        }
    }

    fn pulse_ends(&mut self, clock: u64) {
        let (start, width) = (self.pulse_start, self.microseconds(clock - self.pulse_start));
        let was_field_sync = std::mem::replace(&mut self.in_field_sync, width >= BROAD_US);
        if self.in_field_sync {
            if !was_field_sync {
                self.field_begins(start);
            }
            self.pulses[0].1 += 1;
        } else if width < *LINE_SYNC_US.start() {
            self.pulses[0].0 += 1;
        } else if !LINE_SYNC_US.contains(&width) {
            self.fail(
                clock,
                format!("a sync pulse lasted {width:.2} us, too long for a line and too short for a field"),
            );
        } else if self.line_clocks.is_none() {
            let period = self.line_start.replace(start).map(|last| (start - last) as f64);
            self.line_clocks = period.filter(|period| LINE_HZ.contains(&(self.clock_hz / period)));
            self.place_beam();
        } else {
            self.sync_clocks = clock - start;
        }
    }

    /// The half lines from the start of the present field to `clock`, counted on from the beam's line.
    fn half_lines_into_field(&self, clock: u64) -> Option<u64> {
        let (field, period) = (self.current.as_ref()?, self.line_clocks?);
        let (from, before) = match self.beam {
            Some((line, start)) if start > field.start => (start, 2 * u64::from(line) + u64::from(field.lower)),
            _ => (field.start, 0),
        };
        Some(before + half_lines(clock.saturating_sub(from), period))
    }

    fn place_beam(&mut self) {
        let (Some(start), Some(top)) = (self.line_start, self.current.as_ref().map(|field| field.start)) else {
            return;
        };
        let Some(half_lines) = self.half_lines_into_field(start) else { return };
        if self.microseconds(start.saturating_sub(top)) > 1e6 / FIELD_HZ.start() {
            return self.fail(start, "field sync stopped".into());
        }
        self.beam = Some(((half_lines / 2) as u16, start));
        self.current.iter_mut().for_each(|field| field.lower = half_lines % 2 == 1);
    }

    fn field_begins(&mut self, start: u64) {
        self.pulses = [(0, 0), self.pulses[0]];
        let mut runs = Vec::new();
        if let (Some(half_lines), Some(mut field)) = (self.half_lines_into_field(start), self.current.take()) {
            field.clocks = start - field.start;
            let rate = self.clock_hz / field.clocks as f64;
            if !FIELD_HZ.contains(&rate) {
                return self.fail(start, format!("fields came at {rate:.1} Hz"));
            }
            field.half_lines = half_lines as u32;
            field.line_clocks = ((2 * field.clocks + half_lines / 2) / half_lines) as u32;
            if let Some(last) = self.half_lines.replace(field.half_lines)
                && last.abs_diff(field.half_lines) > 2
            {
                return self.fail(start, format!("a field of {} lines followed one of {}", half_lines / 2, last / 2));
            }
            self.held = Some(field.clocks);
            // A sweep has drawn the same stretch of time already.
            if self.sweep.take().is_none() {
                runs = self.keep(field);
            }
        }
        self.current = Some(VideoField { start, runs, narrowing: self.narrowing, ..VideoField::default() });
        self.place_beam();
    }

    /// Fails if the monitor has lost lock, or has had time to lock by `now` and has not.
    pub fn check_lock(&self, now: u64) -> Result<(), String> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        let overdue = self.lock_due().is_some_and(|due| now >= due);
        match self.line_sync_due() {
            Some(due) if now >= due => Err("line sync stopped".into()),
            None if overdue => {
                Err(format!("there is no line sync between {} and {} Hz", LINE_HZ.start(), LINE_HZ.end()))
            }
            _ if overdue => Err("there is no field sync".into()),
            _ => Ok(()),
        }
    }

    /// As [`Monitor::check_lock`], and fails too if no field is complete yet.
    pub fn check(&self, now: u64) -> Result<(), String> {
        self.check_lock(now)?;
        if self.fields.is_empty() {
            return Err("no field is complete yet; run for 25 ms or more, or 75 ms if sync is missing".into());
        }
        Ok(())
    }

    /// Whether the picture is being drawn in lock, whatever has happened before.
    pub fn is_locked(&self) -> bool {
        self.held.is_some() && self.sweep.is_none()
    }

    /// The latest whole fields, oldest first.
    pub fn fields(&self) -> &VecDeque<VideoField> {
        &self.fields
    }

    /// How many whole fields began at or after `clock`.
    pub fn fields_since(&self, clock: u64) -> u64 {
        let kept = self.fields.iter().filter(|field| field.start >= clock).count();
        let forgotten = self
            .fields
            .front()
            .filter(|_| kept == self.fields.len())
            .map_or(0, |oldest| ((oldest.start - clock) / oldest.clocks).min(oldest.number));
        kept as u64 + forgotten
    }

    /// The measurements, once a field is complete.
    pub fn timing(&self) -> Option<Timing> {
        let last = self.fields.back()?;
        let before = self.fields.iter().nth_back(1).unwrap_or(last);
        let seconds = |clocks: u64| clocks as f64 / self.clock_hz;
        let lines_per_field = f64::from(last.half_lines + before.half_lines) / 4.0;
        let line_period = (last.clocks + before.clocks) as f64 / (2.0 * lines_per_field) / self.clock_hz;
        let lit = self.last_dot > 0;
        Some(Timing {
            line_period,
            sync_width: seconds(self.sync_clocks),
            front_porch: lit.then(|| seconds(u64::from(last.line_clocks).saturating_sub(self.last_dot))),
            back_porch: lit.then(|| seconds(self.first_dot.saturating_sub(self.sync_clocks))),
            lines_per_field,
            field_hz: 1.0 / (lines_per_field * line_period),
            interlaced: last.half_lines % 2 == 1,
            equalising_pulses: self.pulses[1].0,
            broad_pulses: self.pulses[1].1,
        })
    }
}
