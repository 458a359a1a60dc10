//! Chooses the instructions for each statement.
//!
//! Every home has zeros above its value, so a value of one type is also that of the other.

use super::encode::{Arithmetic, Condition, KEPT, Place, RAX, RCX, RDX, RSP, Register, Shift, immediate};
use super::forms::{Form, Forms};
use super::homes::Homes;
use super::layout::{Exit, Pieces};
use crate::engine::backend::lives::{Item, Listing};
use crate::engine::plan::routine::Type::{I32, I64};
use crate::engine::plan::routine::{Address, Binary, FIXED_ARGUMENTS, Operation, Routine, Statement, Type, Value};

const PAGE: i32 = 4096;

struct Emitter<'a> {
    types: &'a [Type],
    forms: &'a Forms,
    homes: &'a Homes<'a>,
    pieces: Pieces,
    /// A word of the stack whose value is only in RAX so far, since the next instruction may work on it.
    unsaved: Option<Place>,
}

pub fn pieces(routine: &Routine, listing: &Listing, forms: &Forms, homes: &Homes) -> Pieces {
    let mut emitter = Emitter { types: &routine.types, forms, homes, pieces: Pieces::new(routine.cold.len()), unsaved: None };
    emitter.enter();
    for &(item, _) in &listing.lines {
        match item {
            Item::Label(label) => {
 emitter.save();
 emitter.pieces.start(label);
 }
            Item::Statement(statement) => emitter.statement(statement),
        }
    }
    emitter.pieces
}

impl Emitter<'_> {
    fn frame(&self) -> i32 {
        8 * self.homes.words as i32
    }

    fn enter(&mut self) {
        let (frame, code) = (self.frame(), &mut self.pieces.code);
        KEPT.into_iter().for_each(|register| code.push(register));
        // Windows grows a stack a page at a time, so a larger frame must touch each page in turn.
        for done in (0..frame).step_by(PAGE as usize) {
            code.arithmetic_constant(I64, Arithmetic::Sub, Place::Register(RSP), PAGE.min(frame - done));
            code.store(8, Place::at(RSP, 0), RAX);
        }
        (FIXED_ARGUMENTS..).zip([RDX, RCX]).for_each(|(index, from)| code.store(8, Homes::of_argument(index), from));
    }

    fn statement(&mut self, statement: &Statement) {
        if !matches!(statement, Statement::Let(..)) {
            self.save();
        }
        match *statement {
            Statement::Let(value, operation) => {
                if let Form::Held(holder) = self.forms.of_values[value.0] {
                    self.define(self.types[value.0], operation, self.homes.of_holder(holder));
                }
            }
            Statement::Set(variable, value) => {
                let home = self.homes.of_holder(self.forms.of_variable(variable.0));
                self.put(self.types[value.0], home, self.homes.of(value));
            }
            Statement::Store(address, value) => {
                let (of, to, from) = (self.types[value.0], self.address(address), self.homes.of(value));
                match immediate(of, from).filter(|_| address.bytes >= 4) {
                    Some(constant) => self.pieces.code.store_constant(of, to, constant),
                    None => {
                        let from = self.in_register(of, from, RAX);
                        self.pieces.code.store(address.bytes, to, from);
                    }
                }
            }
            Statement::Jump(label) => self.pieces.end(Exit::Jump(label)),
            Statement::Branch(test, targets) => {
                let condition = self.condition(test);
                self.pieces.end(Exit::Branch(condition, targets));
            }
            Statement::Return(value) => {
                let (frame, code) = (self.frame(), &mut self.pieces.code);
                code.copy(I64, RAX, self.homes.of(value));
                code.arithmetic_constant(I64, Arithmetic::Add, Place::Register(RSP), frame);
                KEPT.into_iter().rev().for_each(|register| code.pop(register));
                code.leave();
                self.pieces.end(Exit::Return);
            }
            Statement::Block(..) | Statement::Loop(..) => unreachable!("a listing has labels in their place"),
        }
    }

    fn save(&mut self) {
        self.unsaved.take().into_iter().for_each(|home| self.pieces.code.store(8, home, RAX));
    }

    fn define(&mut self, of: Type, operation: Operation, home: Place) {
        if let Operation::Binary(op, a, b) = operation
            && !matches!(op, Binary::Eq | Binary::Ne | Binary::Lt)
            && (self.unsaved, self.homes.of(a)) == (Some(home), home)
            && self.homes.of(b) != home
        {
            return self.binary(of, op, RAX, Place::Register(RAX), self.homes.of(b));
        }
        self.save();
        match self.operation(of, operation, home) {
            Place::Register(RAX) if matches!(home, Place::Memory(..)) => self.unsaved = Some(home),
            result => self.put(of, home, result),
        }
    }

    fn put(&mut self, of: Type, home: Place, from: Place) {
        match home {
            _ if home == from => {}
            Place::Register(to) => self.pieces.code.copy(of, to, from),
            _ if let Some(constant) = immediate(I64, from) => self.pieces.code.store_constant(I64, home, constant),
            _ => {
                let from = self.in_register(of, from, RAX);
                self.pieces.code.store(8, home, from);
            }
        }
    }

    /// The register that something is in, or else `spare` with a copy of it.
    fn in_register(&mut self, of: Type, place: Place, spare: Register) -> Register {
        let register = if let Place::Register(own) = place { own } else { spare };
        self.pieces.code.copy(of, register, place);
        register
    }

    /// For an instruction that cannot hold a constant. It may take RCX.
    fn not_constant(&mut self, of: Type, place: Place) -> Place {
        if let Place::Constant(_) = place { Place::Register(self.in_register(of, place, RCX)) } else { place }
    }

    /// It may take RCX, and spoils RAX.
    fn address(&mut self, Address { base, offset, index, bytes }: Address) -> Place {
        let base = self.in_register(I64, self.homes.of(base), if index.is_some() { RAX } else { RCX });
        let index = index.map(|index| (self.in_register(self.types[index.0], self.homes.of(index), RCX), bytes));
        if base != RAX {
            return Place::Memory(base, offset, index);
        }
        self.pieces.code.address(I64, RCX, Place::Memory(base, offset, index));
        Place::at(RCX, 0)
    }

    /// Sets the flags, and returns what they say if a value is not zero.
    fn condition(&mut self, test: Value) -> Condition {
        match self.forms.of(test) {
            Form::Test(op, a, b) => self.compare(op, self.types[a.0], self.homes.of(a), self.homes.of(b)),
            _ => self.compare(Binary::Ne, self.types[test.0], self.homes.of(test), Place::Constant(0)),
        }
    }

    /// As [`Emitter::condition`], of a comparison or an AND.
    fn compare(&mut self, op: Binary, of: Type, a: Place, b: Place) -> Condition {
        let swaps = matches!((a, b), (Place::Constant(_), _) | (Place::Memory(..), Place::Register(_)));
        let (a, b) = if swaps { (b, a) } else { (a, b) };
        match (op, immediate(of, b).filter(|_| !matches!(a, Place::Constant(_)))) {
            (Binary::And, Some(b)) => self.pieces.code.test_constant(of, a, b),
            (_, Some(b)) => self.pieces.code.arithmetic_constant(of, Arithmetic::Compare, a, b),
            (_, None) => {
                let (a, b) = (self.in_register(of, a, RAX), self.not_constant(of, b));
                match op {
                    Binary::And => self.pieces.code.test(of, a, b),
                    _ => self.pieces.code.arithmetic(of, Arithmetic::Compare, a, b),
                }
            }
        }
        match op {
            Binary::Eq => Condition::EQUAL,
            Binary::Lt if swaps => Condition::ABOVE,
            Binary::Lt => Condition::BELOW,
            _ => !Condition::EQUAL,
        }
    }

    /// Returns where it leaves the result, which is in its `home` if that can be done. An operand may be there too.
    fn operation(&mut self, of: Type, operation: Operation, home: Place) -> Place {
        let mut result = if let Place::Register(register) = home { register } else { RAX };
        match operation {
            Operation::Get(variable) => return self.homes.of_holder(self.forms.of_variable(variable.0)),
            Operation::Load(address) => {
                let from = self.address(address);
                self.pieces.code.load(address.bytes, result, from);
            }
            Operation::Parity(a) => {
                // The flag is of one byte, so the others are folded into it.
                let code = &mut self.pieces.code;
                code.copy(self.types[a.0], RAX, self.homes.of(a));
                for half in [32, 16, 8] {
                    code.copy(I64, RCX, Place::Register(RAX));
                    code.shift(I64, Shift::Right, RCX, Some(half));
                    code.arithmetic(I32, Arithmetic::Xor, RAX, Place::Register(RCX));
                }
                code.flag(Condition::ODD_PARITY, result);
            }
            Operation::Binary(op @ (Binary::Eq | Binary::Ne | Binary::Lt), a, b) => {
                let condition = self.compare(op, self.types[a.0], self.homes.of(a), self.homes.of(b));
                self.pieces.code.flag(condition, result);
            }
            Operation::Binary(op, a, b) => {
                let (a, b) = (self.homes.of(a), self.homes.of(b));
                let commutes = !matches!(op, Binary::Sub | Binary::Shl | Binary::Shr);
                let (a, b) = if commutes && (b == home || matches!(a, Place::Constant(_))) { (b, a) } else { (a, b) };
                result = if b == home { RAX } else { result };
                self.binary(of, op, result, a, b);
            }
            Operation::Select(test, a, b) => {
                let (condition, a, b) = (self.condition(test), self.homes.of(a), self.homes.of(b));
                let swaps = a == home || b != home && matches!(a, Place::Constant(_));
                let (condition, a, b) = if swaps { (!condition, b, a) } else { (condition, a, b) };
                self.pieces.code.copy(of, result, b);
                let a = self.not_constant(of, a);
                self.pieces.code.copy_if(of, condition, result, a);
            }
            Operation::Argument(_) | Operation::Constant(_) | Operation::Convert(_) => {
                unreachable!("those have no holder")
            }
        }
        Place::Register(result)
    }

    /// `b` is not in `result`.
    fn binary(&mut self, of: Type, op: Binary, result: Register, a: Place, b: Place) {
        let constant = immediate(of, b);
        // To work out an address leaves its operands whole, which saves a copy.
        let address = match (op, a, b, constant) {
            (Binary::Add, Place::Register(a), _, Some(b)) => Some(Place::at(a, b)),
            (Binary::Sub, Place::Register(a), _, Some(b @ 0..)) => Some(Place::at(a, -b)),
            (Binary::Add, Place::Register(a), Place::Register(b), _) => Some(Place::Memory(a, 0, Some((b, 1)))),
            (Binary::Shl, Place::Register(a), _, Some(1)) => Some(Place::Memory(a, 0, Some((a, 1)))),
            _ => None,
        };
        if let Some(address) = address {
            return self.pieces.code.address(of, result, address);
        }
        self.pieces.code.copy(of, result, a);
        let op = match op {
            Binary::Shl | Binary::Shr => {
                if constant.is_none() {
                    self.pieces.code.copy(of, RCX, b);
                }
                let way = if let Binary::Shl = op { Shift::Left } else { Shift::Right };
                return self.pieces.code.shift(of, way, result, constant.map(|by| by as u8));
            }
            Binary::Mul => {
                let b = self.not_constant(of, b);
                return self.pieces.code.multiply(of, result, b);
            }
            Binary::And => Arithmetic::And,
            Binary::Or => Arithmetic::Or,
            Binary::Xor => Arithmetic::Xor,
            Binary::Add => Arithmetic::Add,
            Binary::Sub => Arithmetic::Sub,
            Binary::Eq | Binary::Ne | Binary::Lt => unreachable!("those are comparisons"),
        };
        match constant {
            Some(b) => self.pieces.code.arithmetic_constant(of, op, Place::Register(result), b),
            None => {
                let b = self.not_constant(of, b);
                self.pieces.code.arithmetic(of, op, result, b);
            }
        }
    }
}
