//! Plays the user's keys on the simulated PS/2 keyboard, no faster than the terminal can take them.

use anyhow::Result;
use glasstty_sim::bench::{Bench, PcKey, Ps2};
use std::collections::VecDeque;

/// The keys that are down at one moment: modifiers, and then at most one other.
#[derive(Clone, Default, PartialEq)]
pub(in crate::live) struct Chord {
    pub modifiers: Vec<PcKey>,
    pub key: Option<PcKey>,
    /// The ASCII on that key, if it is a typing key.
    pub character: Option<u8>,
}

impl Chord {
    /// The keys of the US layout for an ASCII character.
    pub fn typing(character: u8) -> Option<Self> {
        let mut modifiers = PcKey::chord(character)?;
        Some(Self { key: modifiers.pop(), modifiers, character: Some(character) })
    }

    /// Keys by the PC's names for them, joined by `+`.
    pub fn named(names: &str) -> Option<Self> {
        let mut modifiers = names.split('+').map(PcKey::named).collect::<Option<Vec<_>>>()?;
        Some(Self { key: modifiers.pop(), modifiers, character: (names == "SPACE").then_some(b' ') })
    }

    /// Adds the modifiers that are down. A character decides its own shift, so any layout gives the US layout's keys.
    pub fn with(mut self, control: bool, alt: bool, shift: bool) -> Self {
        let names = [("CTRL", control), ("ALT", alt), ("SHIFT", shift && self.character.is_none())];
        self.modifiers.extend(names.into_iter().filter(|&(_, down)| down).filter_map(|(name, _)| PcKey::named(name)));
        self
    }

    /// The code that it types, if it has a character.
    pub fn code(&self) -> Option<u8> {
        let has_control = self.modifiers.iter().any(|&key| Some(key) == PcKey::named("CTRL"));
        self.character.map(|character| if has_control { character & 0x1F } else { character })
    }

    pub fn keys(&self) -> Vec<PcKey> {
        self.modifiers.iter().copied().chain(self.key).collect()
    }
}

pub(super) struct Keyboard {
    /// The least clocks from one key going down to the next.
    pace: u64,
    /// Each chord, and the least clocks that it lasts.
    waiting: VecDeque<(Chord, u64)>,
    down: Chord,
    /// When the wires are free, and when the next key may go down.
    free: u64,
    next_key: u64,
    /// The last key to be lined up, and when it goes down.
    stroke: Option<(Chord, u64)>,
    /// How many characters have been typed since any key that might have ended the line.
    pub line_length: usize,
}

impl Keyboard {
    pub fn new(pace: u64) -> Self {
        Self {
            pace,
            waiting: VecDeque::new(),
            down: Chord::default(),
            free: 0,
            next_key: 0,
            stroke: None,
            line_length: 0,
        }
    }

    /// Whether a chord would add a key to those that are down, or will be.
    pub fn is_stroke(&self, chord: &Chord) -> bool {
        chord.key.is_some() && chord.key != self.waiting.back().map_or(&self.down, |(last, _)| last).key
    }

    /// Changes which keys are down.
    pub fn hold(&mut self, chord: Chord) {
        self.hold_for(chord, 0);
    }

    /// Presses keys and lets them go. One that types nothing stays down for two characters, which makes a BREAK.
    pub fn tap(&mut self, chord: Chord) {
        let clocks = if chord.character.is_none() { 2 * self.pace } else { 0 };
        self.hold_for(chord, clocks);
        self.hold(Chord::default());
    }

    fn hold_for(&mut self, chord: Chord, clocks: u64) {
        if self.is_stroke(&chord) {
            self.line_length = match chord.code() {
                Some(b' '..=b'~') => self.line_length + 1,
                _ if chord.key == PcKey::named("BACKSPACE") => self.line_length.saturating_sub(1),
                _ => 0,
            };
        }
        self.waiting.push_back((chord, clocks));
    }

    /// Whether every key has been played and has come up, and the terminal has had its time for the last.
    pub fn is_idle(&self, now: u64) -> bool {
        self.waiting.is_empty() && self.down.key.is_none() && now >= self.free.max(self.next_key)
    }

    /// The key that goes down before this clock, if one does. Each is given once.
    pub fn take_stroke(&mut self, before: u64) -> Option<Chord> {
        self.stroke.take_if(|(_, start)| *start < before).map(|(chord, _)| chord)
    }

    /// Forgets what has yet to be typed, and runs until every key has come up.
    pub fn let_go(&mut self, bench: &mut Bench) -> Result<()> {
        self.waiting = [(Chord::default(), 0)].into();
        bench.run_to(self.free)?;
        self.tend(bench)?;
        Ok(bench.run_to(self.free)?)
    }

    /// Lines up the next change on the wires, if they are free.
    pub fn tend(&mut self, bench: &mut Bench) -> Result<()> {
        if bench.now() < self.free {
            return Ok(());
        }
        let Some((chord, clocks)) = self.waiting.pop_front() else { return Ok(()) };
        let (old, new, ps2) = (self.down.keys(), chord.keys(), Ps2::default());
        for &key in old.iter().rev().filter(|key| !new.contains(key)) {
            self.free = ps2.queue_key(bench, self.free, key, false)?;
        }
        for &key in new.iter().filter(|key| !old.contains(key)) {
            let is_modifier = Some(key) != chord.key;
            let start = if is_modifier { self.free } else { self.free.max(self.next_key) };
            self.free = ps2.queue_key(bench, start, key, true)?;
            if !is_modifier {
                (self.next_key, self.stroke) = (self.free + self.pace, Some((chord.clone(), start)));
            }
        }
        (self.down, self.free) = (chord, self.free + clocks);
        Ok(())
    }
}
