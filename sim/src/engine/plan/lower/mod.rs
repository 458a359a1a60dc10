//! Writes a plan as one function: its [`loops`] and [`grooves`], the branches and stores inside them ([`control`]), and their [`values`].

mod control;
mod grooves;
mod loops;
mod records;
mod values;
mod writer;

use super::routine::{ARGUMENTS, Address, Binary, Label, Routine, Statement, Type, Value, Variable};
use super::schedule::Plan;
use super::scratch::Scratch;
use crate::engine::state::State;
use values::Values;
use writer::Writer;

/// The words in an entry of the queue.
const ENTRY: u64 = 2;
/// An entry has its register's slot above this many bits, which hold the number of its group. A shift uses only those.
const GROUP_BITS: u64 = 6;

struct Lowering<'a> {
    values: Values<'a>,
    last_record: Variable,
    /// In a groove whose records have one word, that of the last.
    last_word: Option<Variable>,
    /// Where an alarm goes.
    leave: Option<Label>,
    /// In a groove, whether the last clock has woken the dormant alarms.
    is_stirred: Option<Variable>,
    /// How many stores go through the queue.
    queued_stores: usize,
}

/// The routine that carries out a plan on a state of this layout.
pub fn lower(plan: &Plan, state: &State) -> Routine {
    let mut code = Writer::default();
    let [base, scratch, start, records]: [Value; ARGUMENTS] = std::array::from_fn(|index| code.argument(index));
    let (now, last_record) = (code.variable(start), code.variable(records));
    let values = Values::new(code, plan, state, base, scratch, now);
    let mut lowering =
        Lowering { values, last_record, last_word: None, leave: None, is_stirred: None, queued_stores: 0 };
    lowering.clock_loop();
    lowering
        .values
        .code
        .finish(Scratch::CACHE + plan.cached.len() + 2 * lowering.queued_stores, 1 + plan.main.words.len())
}

impl Lowering<'_> {
    fn code(&mut self) -> &mut Writer {
        &mut self.values.code
    }

    fn load(&mut self, word: usize) -> Value {
        self.values.code.load(self.values.scratch_word(word))
    }

    fn store(&mut self, word: usize, value: Value) {
        self.values.code.store(self.values.scratch_word(word), value);
    }

    fn clear(&mut self, word: usize) {
        let zero = self.code().constant(Type::I64, 0);
        self.store(word, zero);
    }

    /// Jumps to `otherwise` if `test` is zero.
    fn go_on_if(&mut self, test: Value, otherwise: Label) {
        let (start, on) = (self.code().here(), self.code().label(false));
        self.code().push(Statement::Branch(test, [otherwise, on]));
        self.code().end_block(start, on);
    }

    fn count_clock(&mut self) {
        let clock = self.values.code.get(self.values.now);
        let next = self.code().immediate(Binary::Add, clock, 1);
        self.values.code.set(self.values.now, next);
    }

    /// The two words of the entry that is some words into the queue: which register, and its new value.
    fn queue_entry(&self, words: Value) -> [Address; 2] {
        let queue = Scratch::CACHE + self.values.plan.cached.len();
        [queue, queue + 1].map(|word| Address { index: Some(words), ..self.values.scratch_word(word) })
    }
}
