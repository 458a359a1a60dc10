//! How the engine reports: a record for each clock on which a watched node changed.

use crate::mask;

/// Stands for the first word before anything has been reported. No field has this bit.
pub(super) const NO_REPORT: u64 = 1 << 63;

/// A pin taking a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The first clock on which it has the value.
    pub clock: u64,
    pub value: u64,
}

/// Where a watched node's value is among the words of a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub word: usize,
    pub shift: u32,
    pub width: u32,
}

impl Field {
    /// The field's bits within its word.
    pub fn mask(self) -> u64 {
        mask(self.width) << self.shift
    }

    pub fn get(self, words: &[u64]) -> u64 {
        words[self.word] >> self.shift & mask(self.width)
    }
}

/// The clocks on which a watched node changed, in order, each with the packed values of them all.
#[derive(Clone, Copy)]
pub struct Changes<'a> {
    /// The last record of the batch before, and then this batch's.
    pub(super) records: &'a [u64],
    pub(super) words: usize,
}

impl<'a> Changes<'a> {
    pub fn iter(self) -> impl ExactSizeIterator<Item = (u64, &'a [u64])> {
        self.records.chunks_exact(1 + self.words).skip(1).map(|record| (record[0], &record[1..]))
    }

    /// As [`Changes::iter`], but quicker.
    pub fn first_words(self) -> impl Iterator<Item = (u64, u64)> {
        let (size, mut at) = (1 + self.words, 0);
        std::iter::from_fn(move || {
            at += size;
            self.records.get(at + 1).map(|&word| (self.records[at], word))
        })
    }

    /// The bits of the first word that may have changed in this batch.
    pub fn moved_in_first_word(self) -> u64 {
        let before = self.records[1];
        if before == NO_REPORT {
            u64::MAX
        } else {
            self.first_words().fold(0, |moved, (_, word)| moved | word ^ before)
        }
    }
}
