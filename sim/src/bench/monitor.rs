//! A monochrome monitor. It knows only the composite signal, and finds the lines and fields in it.
//!
//! The line oscillator locks to two line-sync pulses a line apart, then runs on through the pulses
//! at half lines and through any that field sync hides. It follows a period that changes, so lines
//! are counted one by one and never worked out from a field's length. The first broad pulse starts a field.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

/// What the oscillators can pull in to.
const LINE_HZ: RangeInclusive<f64> = 15_000.0..=16_500.0;
const FIELD_HZ: RangeInclusive<f64> = 47.0..=64.0;
/// Narrower pulses equalise, and pulses of 16 us or more are field sync.
const LINE_SYNC_US: RangeInclusive<f64> = 3.2..=8.0;
const BROAD_US: f64 = 16.0;
/// How far from its place a pulse may start. A servo that turns from slow to fast moves the next by 0.4 us.
const JITTER_US: f64 = 0.5;
/// The share of each line's error that goes into the oscillator's period.
const LOOP_GAIN: f64 = 0.125;
/// How many lines the oscillator stays in step with no pulse.
const FLYWHEEL_LINES: f64 = 6.0;
/// How long the monitor may take to lock.
const LOCK_SECONDS: f64 = 0.05;
const FIELDS_KEPT: usize = 72;

/// A stretch of lit dots, in clocks from the leading edge of line sync.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    /// Whole lines from the start of field sync to the start of this line.
    pub line: u16,
    pub start: u16,
    pub end: u16,
}

/// One sweep from top to bottom.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct VideoField {
    /// How many whole fields came before it.
    pub number: u64,
    /// The clock when its field sync began.
    pub start: u64,
    pub half_lines: u32,
    /// The mean of its lines, to the nearest clock.
    pub line_clocks: u32,
    /// Whether field sync began in mid-line, which puts its lines half a line lower.
    pub lower: bool,
    pub runs: Vec<Run>,
    /// The thousandths that the width control took off the sweep.
    pub(super) narrowing: u16,
    /// From its field sync to the next.
    clocks: u64,
}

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
            fault: None,
        }
    }

    /// Takes the levels of the two pins from `clock` on.
    #[inline]
    pub fn signal(&mut self, clock: u64, sync_n: bool, video: bool) {
        match (self.lit_since, video) {
            (None, true) => self.lit_since = Some(clock),
            (Some(since), false) => {
                self.lit_since = None;
                if let (Some((line, start)), Some(field)) = (self.beam, &mut self.current) {
                    let (start, end) = (since.saturating_sub(start), clock - start);
                    (self.first_dot, self.last_dot) = (self.first_dot.min(start), self.last_dot.max(end));
                    field.runs.push(Run { line, start: start as u16, end: end as u16 });
                }
            }
            _ => {}
        }
        if sync_n != self.sync_n || video && !sync_n {
            self.sync(clock, sync_n, video);
        }
    }

    fn microseconds(&self, clocks: u64) -> f64 {
        clocks as f64 * 1e6 / self.clock_hz
    }

    fn fail(&mut self, clock: u64, what: String) {
        let at = self.microseconds(clock) / 1e3;
        self.fault.get_or_insert(format!("at {at:.3} ms, {what}"));
        // With no raster nothing more is stored, however long the signal goes on.
        (self.beam, self.current) = (None, None);
    }

    #[cold]
    fn sync(&mut self, clock: u64, sync_n: bool, video: bool) {
        self.sync_n = sync_n;
        if video && !sync_n {
            self.fail(clock, "video was lit during sync".into());
        }
        if self.fault.is_some() {
            return;
        }
        if sync_n { self.pulse_ends(clock) } else { self.pulse_begins(clock) }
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
        } else if lines > FLYWHEEL_LINES {
            self.fail(clock, format!("line sync came back after {} lines without it", half_lines / 2));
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
            if let Some(last) = self.fields.back() {
                field.number = last.number + 1;
                if last.half_lines.abs_diff(field.half_lines) > 2 {
                    return self.fail(
                        start,
                        format!("a field of {} lines followed one of {}", half_lines / 2, last.half_lines / 2),
                    );
                }
            }
            self.fields.push_back(field);
            if self.fields.len() > FIELDS_KEPT {
                runs = self.fields.pop_front().map(|oldest| oldest.runs).unwrap_or_default();
                runs.clear();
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
        let overdue = now as f64 / self.clock_hz > LOCK_SECONDS;
        match (self.line_start, self.line_clocks) {
            (Some(start), Some(period)) if now > start + (FLYWHEEL_LINES * period) as u64 => {
                Err("line sync stopped".into())
            }
            (_, None) if overdue => {
                Err(format!("there is no line sync between {} and {} Hz", LINE_HZ.start(), LINE_HZ.end()))
            }
            _ if overdue && self.fields.is_empty() => Err("there is no field sync".into()),
            _ => Ok(()),
        }
    }

    /// As [`Monitor::check_lock`], and fails too if no field is complete yet.
    pub fn check(&self, now: u64) -> Result<(), String> {
        self.check_lock(now)?;
        if self.fields.is_empty() { Err("no field is complete yet; run for 25 ms or more".into()) } else { Ok(()) }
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
