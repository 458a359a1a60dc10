//! The seam between the plan and a back end: one function, as plain data.
//!
//! Every choice has been made by now, so a back end translates each statement as it stands, and should move none.
//! Control is structured as in WebAssembly. Memory is little-endian, and every access is aligned and in bounds.

/// A function that runs clocks until the one in its scratch words' `END`.
///
/// Its [`ARGUMENTS`] are the address of the state, the address of the scratch words, the first clock, and the
/// address of the last record. It returns the address of the new last record. All five are [`Type::I64`].
#[derive(Debug, Default)]
pub struct Routine {
    pub body: Vec<Statement>,
    /// The type of each [`Value`].
    pub types: Vec<Type>,
    /// How many branches that are seldom taken lead to the code at each [`Label`]. The colder it is, the further out of line
    /// it belongs. It is only a hint.
    pub cold: Vec<u8>,
    /// The type of each [`Variable`].
    pub variables: Vec<Type>,
    /// How many scratch words it uses.
    pub scratch_words: usize,
    /// The words in a record: the clock, and then the watched nodes.
    pub record_words: usize,
}

pub const ARGUMENTS: usize = 4;
/// The first two are the base of nearly every address, so a back end gives them a place of their own.
pub const FIXED_ARGUMENTS: usize = 2;

/// An unsigned integer. Arithmetic wraps at its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    I32,
    I64,
}

impl Type {
    pub fn bits(self) -> u32 {
        32 << self as u32
    }

    /// That of a word in memory.
    pub fn of_bytes(bytes: u8) -> Self {
        if bytes == 8 { Self::I64 } else { Self::I32 }
    }
}

/// The result of one [`Statement::Let`], which every path to a use of it has passed.
#[derive(Clone, Copy, Debug)]
pub struct Value(pub usize);

/// What can be set again. Every path to a use of it has passed its first [`Statement::Set`].
#[derive(Clone, Copy, Debug)]
pub struct Variable(pub usize);

/// The end of a [`Statement::Block`] or the start of a [`Statement::Loop`]. Only code inside that may jump to it.
#[derive(Clone, Copy, Debug)]
pub struct Label(pub usize);

/// The word of 1, 2, 4 or 8 `bytes` at `base + offset + index * bytes`. Its type is [`Type::of_bytes`].
#[derive(Clone, Copy, Debug)]
pub struct Address {
    /// A [`Type::I64`].
    pub base: Value,
    /// Never negative.
    pub offset: i32,
    pub index: Option<Value>,
    pub bytes: u8,
}

/// Control never runs off the end of a list of these: the last is a jump, a branch, a return or a loop.
#[derive(Debug)]
pub enum Statement {
    Let(Value, Operation),
    Set(Variable, Value),
    Store(Address, Value),
    Block(Label, Vec<Statement>),
    Loop(Label, Vec<Statement>),
    Jump(Label),
    /// Jumps to the first label if the value is zero, and to the second if it is not.
    Branch(Value, [Label; 2]),
    Return(Value),
}

/// How a value is made.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Argument(usize),
    Constant(u64),
    Get(Variable),
    Load(Address),
    /// A value of the other type, which fits both.
    Convert(Value),
    /// Whether an odd number of bits are high, in a [`Type::I32`].
    Parity(Value),
    Binary(Binary, Value, Value),
    /// The second operand if the first is not zero; otherwise the third.
    Select(Value, Value, Value),
}

/// Both operands have one type. So has the result, except that a comparison gives 0 or 1 in a [`Type::I32`].
#[derive(Clone, Copy, Debug)]
pub enum Binary {
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    /// The distance of a shift is taken modulo the type's bits.
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
}

impl Statement {
    /// The values that it reads itself.
    pub fn operands(&self) -> impl Iterator<Item = Value> + use<> {
        let operands = match *self {
            Self::Let(_, Operation::Load(at)) => [Some(at.base), at.index, None],
            Self::Let(_, Operation::Binary(_, a, b)) => [Some(a), Some(b), None],
            Self::Let(_, Operation::Select(test, a, b)) => [test, a, b].map(Some),
            Self::Store(at, value) => [Some(at.base), at.index, Some(value)],
            Self::Let(_, Operation::Convert(a) | Operation::Parity(a))
            | Self::Set(_, a)
            | Self::Branch(a, _)
            | Self::Return(a) => [Some(a), None, None],
            Self::Let(..) | Self::Block(..) | Self::Loop(..) | Self::Jump(_) => [None; 3],
        };
        operands.into_iter().flatten()
    }
}
