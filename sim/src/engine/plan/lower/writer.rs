//! Appends statements to a routine, and gives each value its type.

use crate::engine::plan::routine::{Address, Binary, Label, Operation, Routine, Statement, Type, Value, Variable};
use crate::mask;

#[derive(Default)]
pub(super) struct Writer {
    routine: Routine,
    /// How cold the code being written is.
    cold: u8,
    /// How each value is made.
    operations: Vec<Operation>,
}

/// A place among the statements, at which a block or a loop can later be made to start.
#[derive(Clone, Copy)]
pub(super) struct Start(usize);

impl Writer {
    pub fn finish(self, scratch_words: usize, record_words: usize) -> Routine {
        Routine { scratch_words, record_words, ..self.routine }
    }

    pub fn push(&mut self, statement: Statement) {
        self.routine.body.push(statement);
    }

    pub fn label(&mut self, is_colder: bool) -> Label {
        self.routine.cold.push(self.cold.saturating_add(is_colder.into()));
        Label(self.routine.cold.len() - 1)
    }

    pub fn here(&self) -> Start {
        Start(self.routine.body.len())
    }

    /// Makes all since `start` a block, so that its jumps to `label` come to what is written next. That is then as cold as
    /// the label.
    pub fn end_block(&mut self, start: Start, label: Label) {
        let body = self.routine.body.split_off(start.0);
        self.push(Statement::Block(label, body));
        self.cold = self.routine.cold[label.0];
    }

    /// Makes all since `start` a loop, so that its jumps to `label` go back there.
    pub fn end_loop(&mut self, start: Start, label: Label) {
        let body = self.routine.body.split_off(start.0);
        self.push(Statement::Loop(label, body));
    }

    pub fn variable(&mut self, first: Value) -> Variable {
        let variable = Variable(self.routine.variables.len());
        self.routine.variables.push(self.type_of(first));
        self.push(Statement::Set(variable, first));
        variable
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.routine.types[value.0]
    }

    fn value(&mut self, of: Type, operation: Operation) -> Value {
        let value = Value(self.routine.types.len());
        self.routine.types.push(of);
        self.operations.push(operation);
        self.push(Statement::Let(value, operation));
        value
    }

    pub fn argument(&mut self, index: usize) -> Value {
        self.value(Type::I64, Operation::Argument(index))
    }

    pub fn constant(&mut self, of: Type, constant: u64) -> Value {
        self.value(of, Operation::Constant(constant & mask(of.bits())))
    }

    pub fn get(&mut self, variable: Variable) -> Value {
        self.value(self.routine.variables[variable.0], Operation::Get(variable))
    }

    pub fn load(&mut self, address: Address) -> Value {
        self.value(Type::of_bytes(address.bytes), Operation::Load(address))
    }

    pub fn store(&mut self, address: Address, value: Value) {
        let value = self.convert(value, Type::of_bytes(address.bytes));
        self.push(Statement::Store(address, value));
    }

    pub fn set(&mut self, variable: Variable, value: Value) {
        let value = self.convert(value, self.routine.variables[variable.0]);
        self.push(Statement::Set(variable, value));
    }

    pub fn convert(&mut self, value: Value, to: Type) -> Value {
        if self.type_of(value) == to { value } else { self.value(to, Operation::Convert(value)) }
    }

    pub fn parity(&mut self, value: Value) -> Value {
        self.value(Type::I32, Operation::Parity(value))
    }

    /// What a value is an AND of, if one side is a constant.
    fn masked(&self, value: Value) -> Option<(Value, u64)> {
        let Operation::Binary(Binary::And, a, b) = self.operations[value.0] else { return None };
        if let Operation::Constant(mask) = self.operations[b.0] { Some((a, mask)) } else { None }
    }

    pub fn binary(&mut self, op: Binary, a: Value, b: Value) -> Value {
        if let (Binary::And, Some((a, first)), Operation::Constant(second)) = (op, self.masked(a), self.operations[b.0])
        {
            return self.immediate(op, a, first & second);
        }
        let compares = matches!(op, Binary::Eq | Binary::Ne | Binary::Lt);
        self.value(if compares { Type::I32 } else { self.type_of(a) }, Operation::Binary(op, a, b))
    }

    /// An operation whose second operand is a constant.
    pub fn immediate(&mut self, op: Binary, a: Value, constant: u64) -> Value {
        let b = self.constant(self.type_of(a), constant);
        self.binary(op, a, b)
    }

    pub fn select(&mut self, test: Value, a: Value, b: Value) -> Value {
        self.value(self.type_of(a), Operation::Select(test, a, b))
    }
}
