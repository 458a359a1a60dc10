//! Finds the values that can be part of the instruction that reads them, and which of the others can share a register.
//!
//! What needs a register is a *holder*. Each value and each variable has the number of one, the values first.

use crate::engine::backend::lives::{Item, Listing, Span};
use crate::engine::plan::routine::{Binary, FIXED_ARGUMENTS, Operation, Routine, Statement, Value};

#[derive(Clone, Copy)]
pub enum Form {
    Unread,
    Constant(u64),
    Argument(usize),
    /// A word at an offset from a fixed argument, which nothing stores to before it is read.
    Stored(usize, i32),
    /// A comparison or an AND, which is made by the one branch or choice that tests it.
    Test(Binary, Value, Value),
    /// It is wherever another value is.
    Same(Value),
    /// It is in a variable's holder, which is not set before the line `until`, where it is last read.
    Variable { holder: usize, until: usize },
    /// It is worked out into a holder.
    Held(usize),
}

/// How a value or a holder is read.
#[derive(Clone, Default)]
pub struct Life {
    pub span: Span,
    pub reads: u32,
    /// The most loops round a read, leaving out cold ones.
    pub heat: u8,
    /// Whether any read is other than a test, and whether any is as another type.
    is_data: bool,
    is_converted: bool,
}

impl Life {
    fn join(&mut self, other: &Self) {
        self.span = self.span.start.min(other.span.start)..self.span.end.max(other.span.end);
        (self.reads, self.heat) = (self.reads + other.reads, self.heat.max(other.heat));
    }
}

pub struct Forms {
    pub of_values: Vec<Form>,
    /// Of each holder. One that is not in use has an empty span.
    pub lives: Vec<Life>,
    /// Each holder's own number, or that of the variable's which has taken it over.
    pub owners: Vec<usize>,
}

/// For each line, how many loops are round it, or zero if it is cold.
fn heats(routine: &Routine, listing: &Listing) -> Vec<u8> {
    let mut depths: Vec<u8> = Vec::new();
    listing.loops.iter().for_each(|&(_, outer)| depths.push(depths.get(outer).map_or(0, |depth| depth + 1)));
    let heat = |is_cold: &mut bool, &(item, inside): &(Item, usize)| {
        *is_cold = if let Item::Label(label) = item { routine.cold[label.0] > 0 } else { *is_cold };
        Some(if *is_cold { 0 } else { depths[inside] })
    };
    listing.lines.iter().scan(false, heat).collect()
}

impl Forms {
    pub fn new(routine: &Routine, listing: &Listing) -> Self {
        let (values, holders) = (routine.types.len(), routine.types.len() + routine.variables.len());
        let mut forms = Self {
            of_values: vec![Form::Unread; values],
            lives: vec![Life::default(); holders],
            owners: (0..holders).collect(),
        };
        forms.lives.iter_mut().zip(&listing.made).for_each(|(life, &made)| life.span = made..made);
        for (at, statement) in listing.statements().rev() {
            if let Statement::Set(variable, _) = statement {
                forms.lives[values + variable.0].span = at..at;
            }
        }
        forms.choose(routine, listing);
        forms.share(listing);
        forms
    }

    /// The holder of a variable.
    pub fn of_variable(&self, variable: usize) -> usize {
        self.of_values.len() + variable
    }

    /// A value's form, which is not [`Form::Same`].
    pub fn of(&self, mut value: Value) -> Form {
        while let Form::Same(other) = self.of_values[value.0] {
            value = other;
        }
        self.of_values[value.0]
    }

    /// Notes that a value or a variable is needed as `by` says.
    fn need(&mut self, listing: &Listing, holder: usize, by: &Life) {
        let life = &mut self.lives[holder];
        let end = listing.needed_until(life.span.start, by.span.start).max(by.span.end);
        life.join(&Life { span: life.span.start..end, ..*by });
        (life.is_data, life.is_converted) = (life.is_data | by.is_data, life.is_converted | by.is_converted);
    }

    /// Goes from the end, so that all of a value's reads are known when its line is reached.
    fn choose(&mut self, routine: &Routine, listing: &Listing) {
        let heats = heats(routine, listing);
        let (mut next_store, mut next_sets) = (usize::MAX, vec![usize::MAX; routine.variables.len()]);
        for (at, statement) in listing.statements().rev() {
            let here = Life { span: at..at, reads: 1, heat: heats[at], is_data: true, is_converted: false };
            let mut by = here.clone();
            match *statement {
                Statement::Let(Value(value), _) if self.lives[value].reads == 0 => continue,
                Statement::Let(Value(value), operation) => {
                    let life = self.lives[value].clone();
                    let fixed = |base: Value| match listing.lines[listing.made[base.0]].0 {
                        Item::Statement(&Statement::Let(_, Operation::Argument(index @ ..FIXED_ARGUMENTS))) => {
                            Some(index)
                        }
                        _ => None,
                    };
                    let form = match operation {
                        Operation::Constant(constant) => Form::Constant(constant),
                        Operation::Argument(index) => Form::Argument(index),
                        Operation::Convert(other) => Form::Same(other),
                        Operation::Get(variable) if life.span.end <= next_sets[variable.0] => {
                            Form::Variable { holder: self.of_variable(variable.0), until: life.span.end }
                        }
                        Operation::Load(address)
                            if let (Some(base), None, 4..) = (fixed(address.base), address.index, address.bytes)
                                && (life.reads, life.is_converted) == (1, false)
                                && life.span.end <= next_store =>
                        {
                            Form::Stored(base, address.offset)
                        }
                        Operation::Binary(op @ (Binary::Eq | Binary::Ne | Binary::Lt | Binary::And), a, b)
                            if (life.reads, life.is_data) == (1, false) =>
                        {
                            Form::Test(op, a, b)
                        }
                        _ => Form::Held(value),
                    };
                    if !matches!(form, Form::Held(_)) {
                        // Its operands are read where it is.
                        by = Life { is_data: true, is_converted: matches!(form, Form::Same(_)), ..life };
                        self.lives[value].span.end = at;
                    }
                    if let Operation::Get(variable) = operation {
                        self.need(listing, self.of_variable(variable.0), &by);
                    }
                    self.of_values[value] = form;
                }
                Statement::Set(variable, _) => {
                    next_sets[variable.0] = at;
                    self.need(listing, self.of_variable(variable.0), &Life { span: at..at + 1, ..here });
                }
                Statement::Store(..) => next_store = at,
                _ => {}
            }
            let mut is_test = matches!(statement, Statement::Branch(..) | Statement::Let(_, Operation::Select(..)));
            for Value(operand) in statement.operands() {
                self.need(listing, operand, &Life { is_data: !std::mem::take(&mut is_test), ..by.clone() });
            }
        }
    }

    /// The holder of a value that is read for the last time on a line.
    fn ending(&self, value: Value, at: usize) -> Option<usize> {
        let Form::Held(holder) = self.of(value) else { return None };
        (self.lives[holder].span.end == at).then_some(holder)
    }

    /// Whether the line after one sets the variable that a value is from.
    fn is_put_back(&self, listing: &Listing, at: usize, value: Value) -> bool {
        let Item::Statement(&Statement::Set(variable, _)) = listing.lines[at + 1].0 else { return false };
        matches!(self.of(value), Form::Variable { holder, .. } if holder == self.of_variable(variable.0))
    }

    fn merge(&mut self, holder: usize, into: usize) {
        let life = std::mem::take(&mut self.lives[holder]);
        self.lives[into].join(&life);
        self.owners[holder] = into;
    }

    /// An instruction overwrites one of its operands, so its result takes the holder of one that has ended. What is only
    /// worked out to be put in a variable is worked out there.
    fn share(&mut self, listing: &Listing) {
        // The last line with a label or a branch, and the last that needs what each variable now has.
        let (mut fork, mut needed) = (0, vec![0; self.lives.len()]);
        for (at, &(item, _)) in listing.lines.iter().enumerate() {
            match item {
                Item::Statement(&Statement::Let(Value(value), operation)) => {
                    let spoilt = match (self.of_values[value], operation) {
                        (Form::Unread, _) => None,
                        (form, Operation::Get(variable)) => {
                            let holder = self.of_variable(variable.0);
                            let until = if let Form::Variable { until, .. } = form { until } else { at };
                            needed[holder] = needed[holder].max(until);
                            None
                        }
                        (_, Operation::Select(_, _, b)) if self.is_put_back(listing, at, b) => None,
                        (Form::Held(_), Operation::Binary(Binary::Sub | Binary::Shl | Binary::Shr, a, _)) => {
                            self.ending(a, at)
                        }
                        (Form::Held(_), Operation::Binary(_, a, b) | Operation::Select(_, a, b)) => {
                            self.ending(a, at).or(self.ending(b, at))
                        }
                        _ => None,
                    };
                    if let Some(holder) = spoilt {
                        self.merge(value, holder);
                        self.of_values[value] = Form::Held(holder);
                    }
                }
                Item::Statement(&Statement::Set(variable, value)) => {
                    let variable = self.of_variable(variable.0);
                    if let Some(holder) = self.ending(value, at)
                        && self.lives[holder].span.start >= needed[variable].max(fork)
                    {
                        self.merge(holder, variable);
                    }
                    needed[variable] = needed[variable].max(at);
                }
                Item::Statement(Statement::Store(..)) => {}
                _ => fork = at,
            }
        }
    }
}
