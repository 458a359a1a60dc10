//! Writes the reports of the watched nodes.

use super::Lowering;
use crate::engine::plan::routine::{Address, Binary, Value};
use crate::netlist::NodeId;

fn word_at(base: Value, offset: i32) -> Address {
    Address { base, offset, index: None, bytes: 8 }
}

impl Lowering<'_> {
    /// Keeps the last record's word in a variable, if it has only one. Reading it back would hold up every clock.
    pub(super) fn hold_last_word(&mut self) {
        if self.values.plan.main.words.len() == 1 {
            let last = self.values.code.get(self.last_record);
            let word = self.code().load(word_at(last, 8));
            self.last_word = Some(self.code().variable(word));
        }
    }

    /// Writes the clock and the watched words after the last record, and keeps them if they differ from it.
    pub(super) fn record(&mut self, words: &[NodeId]) {
        let size = 8 * (1 + words.len() as i32);
        let (now, last) = (self.values.code.get(self.values.now), self.values.code.get(self.last_record));
        let at = |offset: i32| word_at(last, offset);
        self.code().store(at(size), now);
        let mut differs: Option<Value> = None;
        for (&word, offset) in words.iter().zip((8..).step_by(8)) {
            let new = self.values.get(word);
            let code = &mut self.values.code;
            code.store(at(size + offset), new);
            let old = if let Some(held) = self.last_word { code.get(held) } else { code.load(at(offset)) };
            let unequal = code.binary(if words.len() == 1 { Binary::Ne } else { Binary::Xor }, new, old);
            differs = Some(differs.map_or(unequal, |differs| code.binary(Binary::Or, differs, unequal)));
        }
        // No branch: a picture's dots cannot be predicted.
        let next = self.code().immediate(Binary::Add, last, size as u64);
        let last = differs.map_or(last, |differs| self.code().select(differs, next, last));
        self.values.code.set(self.last_record, last);
        if let Some(held) = self.last_word {
            let word = self.values.get(words[0]);
            self.code().set(held, word);
        }
    }
}
