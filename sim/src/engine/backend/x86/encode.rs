//! The bytes of single instructions, after the AMD64 Architecture Programmer's Manual, volume 3.

use crate::engine::plan::routine::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Register(u8);

/// These two hold nothing from one statement to the next. RCX is the one that a shift takes its distance from.
pub const RAX: Register = Register(0);
pub const RCX: Register = Register(1);
pub const RDX: Register = Register(2);
pub const RSP: Register = Register(4);
/// RDI and RSI, which the first two arguments come in and stay in.
pub const FIXED: [Register; 2] = [Register(7), Register(6)];
/// All the others, those with shorter instructions first. The caller expects RBX, RBP and R12 to R15 to be kept.
pub const FREE: [Register; 11] = registers([2, 3, 5, 8, 9, 10, 11, 12, 13, 14, 15]);
pub const KEPT: [Register; 6] = registers([3, 5, 12, 13, 14, 15]);

const fn registers<const N: usize>(numbers: [u8; N]) -> [Register; N] {
    let (mut registers, mut at) = ([RAX; N], 0);
    while at < N {
        (registers[at], at) = (Register(numbers[at]), at + 1);
    }
    registers
}

/// An operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Register(Register),
    /// A base, an offset, and an index with the bytes that it counts in.
    Memory(Register, i32, Option<(Register, u8)>),
    Constant(u64),
}

impl Place {
    pub fn at(base: Register, offset: i32) -> Self {
        Self::Memory(base, offset, None)
    }
}

/// What the flags can say, by its number in the opcodes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Condition(u8);

impl Condition {
    pub const BELOW: Self = Self(2);
    pub const EQUAL: Self = Self(4);
    pub const ABOVE: Self = Self(7);
    pub const ODD_PARITY: Self = Self(11);
}

impl std::ops::Not for Condition {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The operations that share a family of opcodes, by their numbers in it.
#[derive(Clone, Copy)]
pub enum Arithmetic {
    Add = 0,
    Or = 1,
    And = 4,
    Sub = 5,
    Xor = 6,
    Compare = 7,
}

#[derive(Clone, Copy)]
pub enum Shift {
    Left = 4,
    Right = 5,
}

/// A constant as an instruction can hold it: four bytes, whose sign is extended.
pub fn immediate(of: Type, place: Place) -> Option<i32> {
    let Place::Constant(constant) = place else { return None };
    if of == Type::I32 { Some(constant as i32) } else { i32::try_from(constant as i64).ok() }
}

/// Code in the making. An instruction on a [`Type::I32`] clears the top half of the register that it writes.
#[derive(Default)]
pub struct Encoder(pub Vec<u8>);

impl Encoder {
    /// An opcode, with its operand and the register or further opcode that goes in the same byte.
    fn instruction(&mut self, of: Type, opcode: &[u8], Register(other): Register, operand: Place) {
        let (Register(base), memory) = match operand {
            Place::Register(register) => (register, None),
            Place::Memory(base, offset, index) => (base, Some((offset, index))),
            Place::Constant(_) => unreachable!("a constant goes after the operand"),
        };
        let (Register(index), bytes) = memory.and_then(|(_, index)| index).unwrap_or((RSP, 1));
        let prefix = (of as u8) << 3 | other >> 3 << 2 | index >> 3 << 1 | base >> 3;
        // Without a prefix, a store of a byte would take registers 4 to 7 for AH to BH.
        if prefix != 0 || opcode == [0x88] {
            self.0.push(0x40 | prefix);
        }
        opcode.iter().for_each(|&byte| self.0.push(byte));
        let fields = |top: u8, middle: u8, low: u8| top << 6 | (middle & 7) << 3 | low & 7;
        let Some((offset, _)) = memory else { return self.0.push(fields(3, other, base)) };
        let mode = if i8::try_from(offset).is_ok() { 1 } else { 2 };
        if Register(index) == RSP && Register(base & 7) != RSP {
            self.0.push(fields(mode, other, base));
        } else {
            self.0.extend([fields(mode, other, RSP.0), fields(bytes.ilog2() as u8, index, base)]);
        }
        self.constant(offset, mode == 1);
    }

    fn constant(&mut self, constant: i32, is_byte: bool) {
        if is_byte { self.0.push(constant as u8) } else { self.0.extend(constant.to_le_bytes()) }
    }

    /// Leaves the flags alone.
    pub fn copy(&mut self, of: Type, to: Register, from: Place) {
        match from {
            Place::Register(from) if from == to => {}
            Place::Constant(constant) => {
                let is_wide = u32::try_from(constant).is_err();
                self.in_opcode(is_wide, 0xB8, to);
                self.0.extend(&constant.to_le_bytes()[..4 << u8::from(is_wide)]);
            }
            _ => self.instruction(of, &[0x8B], to, from),
        }
    }

    fn in_opcode(&mut self, is_wide: bool, opcode: u8, Register(register): Register) {
        let prefix = u8::from(is_wide) << 3 | register >> 3;
        self.0.extend((prefix != 0).then_some(0x40 | prefix).into_iter().chain([opcode | register & 7]));
    }

    pub fn load(&mut self, bytes: u8, to: Register, from: Place) {
        match bytes {
            1 | 2 => self.instruction(Type::I32, &[0x0F, 0xB5 + bytes], to, from),
            _ => self.copy(Type::of_bytes(bytes), to, from),
        }
    }

    pub fn store(&mut self, bytes: u8, to: Place, from: Register) {
        self.0.extend((bytes == 2).then_some(0x66));
        self.instruction(Type::of_bytes(bytes), &[if bytes == 1 { 0x88 } else { 0x89 }], from, to);
    }

    pub fn store_constant(&mut self, of: Type, to: Place, constant: i32) {
        self.instruction(of, &[0xC7], Register(0), to);
        self.constant(constant, false);
    }

    /// Gives a register the address of a place.
    pub fn address(&mut self, of: Type, to: Register, place: Place) {
        self.instruction(of, &[0x8D], to, place);
    }

    pub fn arithmetic(&mut self, of: Type, op: Arithmetic, a: Register, b: Place) {
        self.instruction(of, &[(op as u8) << 3 | 3], a, b);
    }

    pub fn arithmetic_constant(&mut self, of: Type, op: Arithmetic, a: Place, b: i32) {
        let is_byte = i8::try_from(b).is_ok();
        self.instruction(of, &[if is_byte { 0x83 } else { 0x81 }], Register(op as u8), a);
        self.constant(b, is_byte);
    }

    pub fn multiply(&mut self, of: Type, a: Register, b: Place) {
        self.instruction(of, &[0x0F, 0xAF], a, b);
    }

    /// By a constant, or else by RCX.
    pub fn shift(&mut self, of: Type, op: Shift, a: Register, by: Option<u8>) {
        self.instruction(of, &[if by.is_some() { 0xC1 } else { 0xD3 }], Register(op as u8), Place::Register(a));
        self.0.extend(by);
    }

    /// Sets the flags as an AND would.
    pub fn test(&mut self, of: Type, a: Register, b: Place) {
        self.instruction(of, &[0x85], a, b);
    }

    pub fn test_constant(&mut self, of: Type, a: Place, b: i32) {
        self.instruction(of, &[0xF7], Register(0), a);
        self.constant(b, false);
    }

    pub fn copy_if(&mut self, of: Type, Condition(condition): Condition, to: Register, from: Place) {
        self.instruction(of, &[0x0F, 0x40 | condition], to, from);
    }

    /// Gives a register 1 or 0, by way of RAX.
    pub fn flag(&mut self, Condition(condition): Condition, to: Register) {
        self.instruction(Type::I32, &[0x0F, 0x90 | condition], Register(0), Place::Register(RAX));
        self.load(1, to, Place::Register(RAX));
    }

    pub fn push(&mut self, register: Register) {
        self.in_opcode(false, 0x50, register);
    }

    pub fn pop(&mut self, register: Register) {
        self.in_opcode(false, 0x58, register);
    }

    pub fn leave(&mut self) {
        self.0.push(0xC3);
    }

    /// The bytes of a jump. A short one reaches as far as a signed byte.
    pub fn jump_length(when: Option<Condition>, is_short: bool) -> usize {
        if is_short { 2 } else { 5 + usize::from(when.is_some()) }
    }

    /// `distance` is from its end.
    pub fn jump(&mut self, when: Option<Condition>, is_short: bool, distance: i32) {
        match when {
            None => self.0.push(if is_short { 0xEB } else { 0xE9 }),
            Some(Condition(condition)) if is_short => self.0.push(0x70 | condition),
            Some(Condition(condition)) => self.0.extend([0x0F, 0x80 | condition]),
        }
        self.constant(distance, is_short);
    }
}
