//! How much of a run's input is still to come, for showing its progress.

use std::cell::Cell;

/// An estimate, which whoever feeds the terminal keeps up to date. Times are in clocks.
#[derive(Default)]
pub(crate) struct Forecast {
    /// The time of one character on the host line.
    character: u64,
    /// Characters that are to be sent, if the host line is used at all.
    unsent: Cell<u64>,
    /// What is known to come besides them.
    other_time: Cell<u64>,
    /// When the step in hand will end.
    step_end: Cell<u64>,
    /// The time of all the characters that have been begun.
    line_time: Cell<u64>,
}

impl Forecast {
    pub(super) fn new(character: u64) -> Self {
        Self { character, ..Self::default() }
    }

    /// Adds input that is still to come.
    #[cfg(feature = "cli")]
    pub fn plan(&self, characters: usize, other_time: u64) {
        self.unsent.update(|unsent| unsent + characters as u64);
        self.other_time.update(|time| time.saturating_add(other_time));
    }

    /// Takes note of a step that begins `now`, whether or not it was planned.
    pub fn begin(&self, now: u64, characters: usize, other_time: u64) {
        let line_time = characters as u64 * self.character;
        self.unsent.update(|unsent| unsent.saturating_sub(characters as u64));
        self.other_time.update(|time| time.saturating_sub(other_time));
        self.line_time.update(|time| time + line_time);
        self.step_end.set(now.saturating_add(line_time).saturating_add(other_time));
    }

    #[cfg(feature = "cli")]
    fn unsent_time(&self) -> u64 {
        if self.line_time.get() == 0 { 0 } else { self.unsent.get() * self.character }
    }

    /// How much of the run, done or to come, goes on the host line.
    #[cfg(feature = "cli")]
    pub fn line_time(&self) -> u64 {
        self.line_time.get() + self.unsent_time()
    }

    /// When the input will end, if any is known to be left.
    #[cfg(feature = "cli")]
    pub fn end(&self, now: u64) -> Option<u64> {
        let end = self.step_end.get().max(now).saturating_add(self.unsent_time()).saturating_add(self.other_time.get());
        (end > now).then_some(end)
    }
}
