//! A WebAssembly module, by `wasm-encoder`. It imports nothing, and needs only version 1.0 of the standard.

use super::lives::{Listing, Span, shared_places};
use crate::engine::plan::routine::{
    Address, Binary, FIXED_ARGUMENTS, Label, Operation, Routine, Statement, Type, Value, Variable,
};
use wasm_encoder::{
    BlockType, BranchHint, BranchHints, CodeSection, ConstExpr, CustomSection, DataSection, ExportKind, ExportSection,
    Function, FunctionSection, InstructionSink, MemArg, MemArgTarget, MemorySection, MemoryType, Module, TypeSection,
    ValType,
};

const PAGE: u64 = 1 << 16;
const PARAMETERS: u32 = 2;
/// The image is written in pieces of this many bytes, and those of all zeros are left out.
const PIECE: usize = 256;

/// What goes into a module.
pub struct Contents<'a> {
    /// Exported as `0`, `1` and so on. Each takes its routine's last two arguments.
    pub routines: &'a [Routine],
    /// The addresses of the state and of the scratch words.
    pub fixed: [u64; FIXED_ARGUMENTS],
    /// The size of the exported `memory`, and what it starts with.
    pub memory_bytes: u64,
    pub image: &'a [u8],
    /// The name and text of a custom section.
    pub note: (&'a str, &'a str),
}

pub fn module(contents: &Contents) -> Vec<u8> {
    let (mut types, mut memories, mut exports) = (TypeSection::new(), MemorySection::new(), ExportSection::new());
    types.ty().function([ValType::I64; PARAMETERS as usize], [ValType::I64]);
    let pages = contents.memory_bytes.div_ceil(PAGE);
    let maximum = Some(pages);
    memories.memory(MemoryType { minimum: pages, maximum, memory64: false, shared: false, page_size_log2: None });
    exports.export("memory", ExportKind::Memory, 0);

    let (mut functions, mut hints, mut code) = (FunctionSection::new(), BranchHints::new(), CodeSection::new());
    for (index, routine) in (0..).zip(contents.routines) {
        let mut emitter = Emitter::new(routine, contents.fixed);
        emitter.statements(&routine.body, None);
        emitter.emit().end();
        functions.function(0);
        exports.export(&index.to_string(), ExportKind::Func, index);
        hints.function_hints(index, emitter.hints);
        code.function(&emitter.function);
    }

    let mut data = DataSection::new();
    for (at, piece) in (0..).step_by(PIECE).zip(contents.image.chunks(PIECE)) {
        if piece.iter().any(|&byte| byte != 0) {
            data.active(0, &ConstExpr::i32_const(at), piece.iter().copied());
        }
    }
    let note = CustomSection { name: contents.note.0.into(), data: contents.note.1.as_bytes().into() };
    let mut module = Module::new();
    module.section(&types).section(&functions).section(&memories).section(&exports);
    module.section(&hints).section(&code).section(&data).section(&note);
    module.finish()
}

fn type_of(of: Type) -> ValType {
    if of == Type::I64 { ValType::I64 } else { ValType::I32 }
}

/// A function with few locals, and which of them each value shares. Browsers allow a function 50,000, and compile it the
/// slower the more it has. They are the parameters, the variables, the values of 64 bits, and then those of 32.
fn locals(routine: &Routine) -> (Function, Vec<u32>) {
    let listing = Listing::new(routine);
    let mut spans: Vec<Span> = listing.made.iter().map(|&made| made..made + 1).collect();
    for (at, statement) in listing.statements() {
        for Value(value) in statement.operands() {
            spans[value].end = spans[value].end.max(listing.needed_until(spans[value].start, at));
        }
    }
    let mut kinds: Vec<(u32, ValType)> = routine.variables.iter().map(|&of| (1, type_of(of))).collect();
    let (mut locals, mut first) = (vec![0; spans.len()], PARAMETERS + kinds.len() as u32);
    for of in [Type::I64, Type::I32] {
        let values = spans.iter().cloned().enumerate().filter(|&(value, _)| routine.types[value] == of);
        let count = shared_places(values, |value, place| locals[value] = first + place);
        kinds.push((count, type_of(of)));
        first += count;
    }
    (Function::new(kinds), locals)
}

struct Emitter<'a> {
    routine: &'a Routine,
    fixed: [u64; FIXED_ARGUMENTS],
    function: Function,
    locals: Vec<u32>,
    /// The values that are written out at each use.
    constants: Vec<Option<u64>>,
    /// The blocks and loops that are open, the innermost last.
    open: Vec<usize>,
    /// Which way the branches to and from cold code usually go. An engine that does not know of hints skips them.
    hints: Vec<BranchHint>,
}

impl<'a> Emitter<'a> {
    fn new(routine: &'a Routine, fixed: [u64; FIXED_ARGUMENTS]) -> Self {
        let (function, locals) = locals(routine);
        let constants = vec![None; routine.types.len()];
        Self { routine, fixed, function, locals, constants, open: Vec::new(), hints: Vec::new() }
    }

    fn emit(&mut self) -> InstructionSink<'_> {
        self.function.instructions()
    }

    fn type_of(&self, value: Value) -> Type {
        self.routine.types[value.0]
    }

    fn push(&mut self, value: Value) {
        let local = self.locals[value.0];
        match (self.constants[value.0], self.type_of(value)) {
            (Some(constant), Type::I64) => self.emit().i64_const(constant as i64),
            (Some(constant), _) => self.emit().i32_const(constant as i32),
            (None, _) => self.emit().local_get(local),
        };
    }

    /// Pushes an `i32` that is zero if the value is.
    fn push_test(&mut self, value: Value) {
        self.push(value);
        if self.type_of(value) == Type::I64 {
            self.emit().i64_const(0).i64_ne();
        }
    }

    /// Pushes a value that fits an `i32` as one.
    fn push_narrow(&mut self, value: Value) {
        if let Some(constant) = self.constants[value.0] {
            self.emit().i32_const(constant as i32);
        } else {
            self.push(value);
            if self.type_of(value) == Type::I64 {
                self.emit().i32_wrap_i64();
            }
        }
    }

    /// Pushes what the offset is added to, and returns the rest of an access.
    fn address(&mut self, Address { base, offset, index, bytes }: Address) -> MemArg {
        self.push_narrow(base);
        if let Some(index) = index {
            self.push_narrow(index);
            self.emit().i32_const(bytes.ilog2() as i32).i32_shl().i32_add();
        }
        MemArg { offset: offset as u64, align: bytes.ilog2(), target: MemArgTarget::Memory(0), ordering: None }
    }

    fn depth(&self, Label(label): Label) -> u32 {
        self.open.iter().rev().position(|&open| open == label).expect("only code inside a label jumps to it") as u32
    }

    /// `next` is the label that control would come to by running off the end.
    fn statements(&mut self, statements: &[Statement], next: Option<Label>) {
        for statement in statements {
            match *statement {
                Statement::Let(value, operation) => self.define(value, operation),
                Statement::Set(Variable(index), value) => {
                    self.push(value);
                    self.emit().local_set(PARAMETERS + index as u32);
                }
                Statement::Store(address, value) => {
                    let at = self.address(address);
                    self.push(value);
                    match address.bytes {
                        1 => self.emit().i32_store8(at),
                        2 => self.emit().i32_store16(at),
                        4 => self.emit().i32_store(at),
                        _ => self.emit().i64_store(at),
                    };
                }
                Statement::Block(label, ref body) => {
                    self.emit().block(BlockType::Empty);
                    self.nest(label, body, Some(label));
                }
                Statement::Loop(label, ref body) => {
                    self.emit().loop_(BlockType::Empty);
                    self.nest(label, body, None);
                }
                Statement::Jump(label) => self.jump(label, next),
                Statement::Branch(test, [low, high]) => {
                    self.push_test(test);
                    let inverted = next.is_some_and(|next| next.0 == high.0);
                    let (taken, other) = if inverted { (low, high) } else { (high, low) };
                    if inverted {
                        self.emit().i32_eqz();
                    }
                    let [there, here] = [taken, other].map(|label| self.routine.cold[label.0]);
                    if there != here {
                        let branch_func_offset = self.function.byte_len() as u32;
                        self.hints.push(BranchHint { branch_func_offset, branch_hint_value: (there < here).into() });
                    }
                    let depth = self.depth(taken);
                    self.emit().br_if(depth);
                    self.jump(other, next);
                }
                Statement::Return(value) => {
                    self.push(value);
                    self.emit().return_();
                }
            }
        }
    }

    fn nest(&mut self, label: Label, body: &[Statement], next: Option<Label>) {
        self.open.push(label.0);
        self.statements(body, next);
        self.open.pop();
        self.emit().end();
    }

    fn jump(&mut self, label: Label, next: Option<Label>) {
        if next.is_none_or(|next| next.0 != label.0) {
            let depth = self.depth(label);
            self.emit().br(depth);
        }
    }

    fn define(&mut self, value: Value, operation: Operation) {
        match operation {
            Operation::Constant(constant) => self.constants[value.0] = Some(constant),
            Operation::Argument(index @ ..FIXED_ARGUMENTS) => self.constants[value.0] = Some(self.fixed[index]),
            Operation::Argument(index) => _ = self.emit().local_get((index - FIXED_ARGUMENTS) as u32),
            Operation::Get(Variable(index)) => _ = self.emit().local_get(PARAMETERS + index as u32),
            Operation::Load(address) => {
                let at = self.address(address);
                match address.bytes {
                    1 => self.emit().i32_load8_u(at),
                    2 => self.emit().i32_load16_u(at),
                    4 => self.emit().i32_load(at),
                    _ => self.emit().i64_load(at),
                };
            }
            Operation::Convert(a) => {
                self.push_narrow(a);
                if self.type_of(value) == Type::I64 {
                    self.emit().i64_extend_i32_u();
                }
            }
            Operation::Parity(a) => {
                self.push(a);
                match self.type_of(a) {
                    Type::I64 => self.emit().i64_popcnt().i32_wrap_i64(),
                    Type::I32 => self.emit().i32_popcnt(),
                };
                self.emit().i32_const(1).i32_and();
            }
            Operation::Binary(op, a, b) => self.binary(op, a, b),
            Operation::Select(test, a, b) => {
                self.push(a);
                self.push(b);
                self.push_test(test);
                self.emit().select();
            }
        }
        if self.constants[value.0].is_none() {
            let local = self.locals[value.0];
            self.emit().local_set(local);
        }
    }

    fn binary(&mut self, op: Binary, a: Value, b: Value) {
        let of = self.type_of(a);
        self.push(a);
        self.push(b);
        let mut emit = self.emit();
        match (op, of == Type::I64) {
            (Binary::And, false) => emit.i32_and(),
            (Binary::And, true) => emit.i64_and(),
            (Binary::Or, false) => emit.i32_or(),
            (Binary::Or, true) => emit.i64_or(),
            (Binary::Xor, false) => emit.i32_xor(),
            (Binary::Xor, true) => emit.i64_xor(),
            (Binary::Add, false) => emit.i32_add(),
            (Binary::Add, true) => emit.i64_add(),
            (Binary::Sub, false) => emit.i32_sub(),
            (Binary::Sub, true) => emit.i64_sub(),
            (Binary::Mul, false) => emit.i32_mul(),
            (Binary::Mul, true) => emit.i64_mul(),
            (Binary::Shl, false) => emit.i32_shl(),
            (Binary::Shl, true) => emit.i64_shl(),
            (Binary::Shr, false) => emit.i32_shr_u(),
            (Binary::Shr, true) => emit.i64_shr_u(),
            (Binary::Eq, false) => emit.i32_eq(),
            (Binary::Eq, true) => emit.i64_eq(),
            (Binary::Ne, false) => emit.i32_ne(),
            (Binary::Ne, true) => emit.i64_ne(),
            (Binary::Lt, false) => emit.i32_lt_u(),
            (Binary::Lt, true) => emit.i64_lt_u(),
        };
    }
}
