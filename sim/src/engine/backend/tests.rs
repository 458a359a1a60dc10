//! Random routines as machine code, against a model that takes them a statement at a time.
//!
//! They keep far more values alive than a plan does, and mix them in ways that none would.

use super::MachineCode;
use crate::engine::plan::routine::{Address, Binary, Label, Operation, Routine, Statement, Type, Value, Variable};
use crate::mask;

/// In each of the three blocks of memory that a routine is given.
const WORDS: usize = 64;
/// The arguments that are their addresses.
const BASES: [usize; 3] = [0, 1, 3];

struct Maker {
    rng: fastrand::Rng,
    routine: Routine,
    /// What may be read here.
    values: Vec<Value>,
    variables: Vec<Variable>,
    bases: Vec<Value>,
    /// The ends of the blocks round here.
    exits: Vec<Label>,
    /// How far back an operand may have been made.
    reach: usize,
}

impl Maker {
    fn push(&mut self, statement: Statement) {
        self.routine.body.push(statement);
    }

    fn make(&mut self, of: Type, operation: Operation) -> Value {
        self.routine.types.push(of);
        self.push(Statement::Let(Value(self.routine.types.len() - 1), operation));
        Value(self.routine.types.len() - 1)
    }

    fn with_constant(&mut self, op: Binary, a: Value, constant: u64) -> Value {
        let of = self.routine.types[a.0];
        let b = self.make(of, Operation::Constant(constant));
        self.make(of, Operation::Binary(op, a, b))
    }

    fn any_type(&mut self) -> Type {
        if self.rng.bool() { Type::I32 } else { Type::I64 }
    }

    /// An old value, or a new one.
    fn operand(&mut self, of: Type) -> Value {
        let recent = &self.values[self.values.len().saturating_sub(self.reach)..];
        match self.rng.choice(recent).copied().filter(|_| self.rng.u8(..5) < 3) {
            Some(old) if self.routine.types[old.0] == of => old,
            Some(old) => {
                let fitting = self.with_constant(Binary::And, old, u32::MAX.into());
                self.make(of, Operation::Convert(fitting))
            }
            None => self.new_value(of),
        }
    }

    fn address(&mut self, of: Type) -> Address {
        let bytes = if of == Type::I64 { 8 } else { 1 << self.rng.u8(..3) };
        let index = (self.rng.u8(..3) == 0).then(|| {
            let of = self.any_type();
            let any = self.operand(of);
            self.with_constant(Binary::And, any, 7)
        });
        // Few places, so that loads meet stores, on both sides of what fits a byte.
        let offset = i32::from(bytes) * self.rng.i32(0..3) + 120 * self.rng.i32(0..3);
        Address { base: self.bases[self.rng.usize(..BASES.len())], offset, index, bytes }
    }

    fn new_value(&mut self, of: Type) -> Value {
        use Binary::*;
        let variable = self.rng.choice(&self.variables).copied().filter(|it| self.routine.variables[it.0] == of);
        let operation = match (self.rng.u8(..12), self.any_type()) {
            (0..3, _) if let Some(variable) = variable => Operation::Get(variable),
            (3 | 4, _) => Operation::Load(self.address(of)),
            (5, test) => Operation::Select(self.operand(test), self.operand(of), self.operand(of)),
            (6, other) if of == Type::I32 => match self.rng.choice([Eq, Ne, Lt, And]) {
                Some(And) | None => Operation::Parity(self.operand(other)),
                Some(op) => Operation::Binary(op, self.operand(other), self.operand(other)),
            },
            (7..10, _) => {
                let op = [And, Or, Xor, Add, Sub, Mul, Shl, Shr][self.rng.usize(..8)];
                Operation::Binary(op, self.operand(of), self.operand(of))
            }
            _ => {
                let edges = [0, 1, 127, 128, 1 << 31, (1 << 31) - 1, 1 << 32, self.rng.u64(..), self.rng.u64(..64)];
                let edge = edges[self.rng.usize(..edges.len())];
                Operation::Constant(if self.rng.u8(..4) == 0 { edge.wrapping_neg() } else { edge } & mask(of.bits()))
            }
        };
        let value = self.make(of, operation);
        // Some are read just once, as most of a plan's are.
        self.values.extend(self.rng.bool().then_some(value));
        value
    }

    fn label(&mut self) -> Label {
        self.routine.cold.push(self.rng.u8(..3));
        Label(self.routine.cold.len() - 1)
    }

    fn variable(&mut self, first: Value) -> Variable {
        self.routine.variables.push(self.routine.types[first.0]);
        self.push(Statement::Set(Variable(self.routine.variables.len() - 1), first));
        Variable(self.routine.variables.len() - 1)
    }

    fn wrap(&mut self, start: usize, label: Label, kind: fn(Label, Vec<Statement>) -> Statement) {
        let body = self.routine.body.split_off(start);
        self.push(kind(label, body));
    }

    /// Statements whose values and variables are of no use after them.
    fn scope(&mut self, count: usize, depth: usize) {
        let before = (self.values.len(), self.variables.len());
        (0..count).for_each(|_| self.statement(depth));
        self.values.truncate(before.0);
        self.variables.truncate(before.1);
    }

    fn statement(&mut self, depth: usize) {
        let (of, start, count) = (self.any_type(), self.routine.body.len(), self.rng.usize(..8));
        match self.rng.u8(..10) {
            0 if depth > 0 => {
                let ([low, high, end], test) = ([(); 3].map(|()| self.label()), self.operand(of));
                let before = self.routine.body.len();
                self.push(Statement::Branch(test, [low, high]));
                self.exits.push(end);
                for side in [low, high] {
                    self.wrap(before, side, Statement::Block);
                    self.scope(count / (1 + side.0 % 3), depth - 1);
                    let exit = self.exits[self.exits.len().saturating_sub(1 + self.rng.usize(..8) / 7)];
                    self.push(Statement::Jump(exit));
                }
                self.exits.pop();
                self.wrap(start, end, Statement::Block);
            }
            1 if depth > 0 => {
                let (turns, [again, end]) = (self.make(of, Operation::Constant(3)), [(); 2].map(|()| self.label()));
                let (turns, before) = (self.variable(turns), self.routine.body.len());
                self.scope(count, depth - 1);
                let left = self.make(of, Operation::Get(turns));
                let left = self.with_constant(Binary::Sub, left, 1);
                self.push(Statement::Set(turns, left));
                self.push(Statement::Branch(left, [end, again]));
                self.wrap(before, again, Statement::Loop);
                self.wrap(start, end, Statement::Block);
            }
            2 => {
                let first = self.operand(of);
                let variable = self.variable(first);
                self.variables.push(variable);
            }
            6 | 7 => {
                let unread = self.new_value(of);
                self.values.extend(Some(unread).filter(|it| self.values.last().is_none_or(|last| last.0 != it.0)));
            }
            3..6 if let Some(&variable) = self.rng.choice(&self.variables) => {
                let value = self.new_value(self.routine.variables[variable.0]);
                self.push(Statement::Set(variable, value));
            }
            _ => {
                let (address, value) = (self.address(of), self.operand(of));
                let value = if address.bytes < 4 { self.with_constant(Binary::And, value, 255) } else { value };
                self.push(Statement::Store(address, value));
            }
        }
    }
}

fn random_routine(seed: u64, statements: usize, reach: usize) -> Routine {
    let (rng, routine) = (fastrand::Rng::with_seed(seed), Routine::default());
    let mut maker = Maker { rng, routine, values: vec![], variables: vec![], bases: vec![], exits: vec![], reach };
    maker.bases = BASES.map(|index| maker.make(Type::I64, Operation::Argument(index))).into();
    maker.values = vec![maker.make(Type::I64, Operation::Argument(2))];
    (0..statements).for_each(|_| maker.statement(3));
    // Each variable, and each value within reach, lives to the end and shows in the result.
    let mut sum = maker.make(Type::I64, Operation::Constant(0));
    let variables = maker.variables.clone().into_iter();
    let last: Vec<Value> = variables.map(|it| maker.make(maker.routine.variables[it.0], Operation::Get(it))).collect();
    for value in maker.values.clone().into_iter().rev().take(reach).chain(last) {
        let is_narrow = maker.routine.types[value.0] == Type::I32;
        let value = if is_narrow { maker.make(Type::I64, Operation::Convert(value)) } else { value };
        let thrice = maker.with_constant(Binary::Mul, sum, 3);
        sum = maker.make(Type::I64, Operation::Binary(Binary::Add, thrice, value));
    }
    maker.push(Statement::Return(sum));
    maker.routine
}

struct Model<'a> {
    types: &'a [Type],
    arguments: [u64; 4],
    values: Vec<u64>,
    variables: Vec<u64>,
    memory: Vec<u8>,
}

impl Model<'_> {
    fn word(&mut self, Address { base, offset, index, bytes }: Address) -> &mut [u8] {
        let index = index.map_or(0, |index| self.values[index.0]);
        &mut self.memory[(self.values[base.0] + offset as u64 + index * u64::from(bytes)) as usize..][..bytes.into()]
    }

    fn value(&mut self, operation: Operation) -> u64 {
        match operation {
            Operation::Argument(index) => self.arguments[index],
            Operation::Constant(constant) => constant,
            Operation::Get(variable) => self.variables[variable.0],
            Operation::Load(address) => self.word(address).iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
            Operation::Convert(a) => self.values[a.0],
            Operation::Parity(a) => u64::from(self.values[a.0].count_ones() % 2),
            Operation::Select(test, a, b) => self.values[if self.values[test.0] == 0 { b.0 } else { a.0 }],
            Operation::Binary(op, a, b) => {
                let (bits, a, b) = (u64::from(self.types[a.0].bits()), self.values[a.0], self.values[b.0]);
                match op {
                    Binary::And => a & b,
                    Binary::Or => a | b,
                    Binary::Xor => a ^ b,
                    Binary::Add => a.wrapping_add(b),
                    Binary::Sub => a.wrapping_sub(b),
                    Binary::Mul => a.wrapping_mul(b),
                    Binary::Shl => a << (b % bits),
                    Binary::Shr => a >> (b % bits),
                    Binary::Eq => (a == b).into(),
                    Binary::Ne => (a != b).into(),
                    Binary::Lt => (a < b).into(),
                }
            }
        }
    }

    /// Gives the label that is jumped to, or what is returned.
    fn run(&mut self, statements: &[Statement]) -> Result<usize, u64> {
        for statement in statements {
            match *statement {
                Statement::Let(Value(value), operation) => {
                    self.values[value] = self.value(operation) & mask(self.types[value].bits());
                }
                Statement::Set(variable, value) => self.variables[variable.0] = self.values[value.0],
                Statement::Store(address, value) => {
                    let bytes = self.values[value.0].to_le_bytes();
                    self.word(address).copy_from_slice(&bytes[..address.bytes.into()]);
                }
                Statement::Block(Label(end), ref body) => match self.run(body)? {
                    label if label == end => {}
                    label => return Ok(label),
                },
                Statement::Loop(Label(start), ref body) => loop {
                    match self.run(body)? {
                        label if label == start => {}
                        label => return Ok(label),
                    }
                },
                Statement::Jump(label) => return Ok(label.0),
                Statement::Branch(test, labels) => return Ok(labels[usize::from(self.values[test.0] != 0)].0),
                Statement::Return(value) => return Err(self.values[value.0]),
            }
        }
        panic!("control has run off the end");
    }
}

fn hold(seed: u64, statements: usize, reach: usize) {
    let (routine, mut rng) = (random_routine(seed, statements, reach), fastrand::Rng::with_seed(!seed));
    let code = MachineCode::new(&routine).unwrap();
    for _ in 0..4 {
        let (mut words, clock) = (Vec::from_iter((0..3 * WORDS).map(|_| rng.u64(..) >> rng.u8(..64))), rng.u64(..));
        let bytes = |words: &[u64]| Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes()));
        let mut model = Model {
            types: &routine.types,
            arguments: [0, 8 * WORDS as u64, clock, 16 * WORDS as u64],
            values: vec![0; routine.types.len()],
            variables: vec![0; routine.variables.len()],
            memory: bytes(&words),
        };
        let start = words.as_mut_ptr();
        // SAFETY: no address of the routine's is more than 320 bytes from its base.
        let result = unsafe { code.call(start, start.add(WORDS), clock, start.add(2 * WORDS)) } as u64;
        assert_eq!(Err(result), model.run(&routine.body), "seed {seed}");
        assert!(bytes(&words) == model.memory, "seed {seed} leaves other memory");
    }
}

#[test]
fn machine_code_does_what_random_routines_say() {
    (0..3000).for_each(|seed| hold(seed, 1 + seed as usize % 60, [1, 3, 12, 40][seed as usize / 60 % 4]));
}

#[test]
fn so_it_does_with_more_values_alive_than_a_page_of_stack_holds() {
    (0..3).for_each(|seed| hold(seed, 3000, 2000));
}
