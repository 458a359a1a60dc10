//! Machine code by Cranelift, for the processors that have no back end of ours.

use super::lives::{Item, Listing};
use super::{Error, failed};
use crate::engine::plan::routine::{ARGUMENTS, Address, Binary, Label, Operation, Routine, Statement, Type, Value, Variable};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use std::cmp::Ordering;

const FLAGS: MemFlagsData = MemFlagsData::trusted();

fn type_of(of: Type) -> ir::Type {
    if of == Type::I64 { types::I64 } else { types::I32 }
}

type Entry = unsafe extern "C" fn(*mut u64, *mut u64, u64, *mut u64) -> *mut u64;

/// A routine that can be called.
pub struct MachineCode {
    module: Option<JITModule>,
    entry: Entry,
}

impl MachineCode {
    pub fn new(routine: &Routine) -> Result<Self, Error> {
        // The plan has done the optimising, and Cranelift's own would only move work out from behind its guards.
        let flags = [
            ("opt_level", "none"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
            // Windows grows a stack a page at a time, so a larger frame must touch each page in turn.
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
        ];
        let mut module = JITModule::new(JITBuilder::with_flags(&flags, default_libcall_names()).map_err(failed)?);
        let mut context = module.make_context();
        context.func.signature.params = vec![AbiParam::new(types::I64); ARGUMENTS];
        context.func.signature.returns = vec![AbiParam::new(types::I64)];
        let mut builder_context = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut context.func, &mut builder_context);
        Emitter::new(&mut builder, routine).lines();
        builder.seal_all_blocks();
        builder.finalize(module.target_config());

        let id = module.declare_anonymous_function(&context.func.signature).map_err(failed)?;
        module.define_function(id, &mut context).map_err(failed)?;
        module.finalize_definitions().map_err(failed)?;
        // SAFETY: the function was built with this signature, in the platform's calling convention.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(module.get_finalized_function(id)) };
        Ok(Self { module: Some(module), entry })
    }

    /// Runs the routine, and returns the last record.
    ///
    /// # Safety
    ///
    /// The pointers must be good for every load and store that the routine makes through them.
    pub unsafe fn call(&self, state: *mut u64, scratch: *mut u64, first_clock: u64, last_record: *mut u64) -> *mut u64 {
        // SAFETY: the code lives as long as `self`, and the caller answers for the pointers.
        unsafe { (self.entry)(state, scratch, first_clock, last_record) }
    }
}

impl Drop for MachineCode {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: `entry` is the only pointer into the code, and it goes with us.
            unsafe { module.free_memory() };
        }
    }
}

/// Holds Cranelift's counterpart of each of the routine's labels, variables and values.
struct Emitter<'a, 'b> {
    builder: &'a mut FunctionBuilder<'b>,
    routine: &'a Routine,
    entry: ir::Block,
    blocks: Vec<ir::Block>,
    variables: Vec<cranelift_frontend::Variable>,
    values: Vec<Option<ir::Value>>,
}

impl<'a, 'b> Emitter<'a, 'b> {
    fn new(builder: &'a mut FunctionBuilder<'b>, routine: &'a Routine) -> Self {
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        let block = |&cold: &u8| {
            let block = builder.create_block();
            if cold > 0 {
                builder.set_cold_block(block);
            }
            block
        };
        let blocks = routine.cold.iter().map(block).collect();
        let variables = routine.variables.iter().map(|&of| builder.declare_var(type_of(of))).collect();
        Self { builder, routine, entry, blocks, variables, values: vec![None; routine.types.len()] }
    }

    fn value(&self, value: Value) -> ir::Value {
        self.values[value.0].expect("a value is made before it is used")
    }

    fn convert(&mut self, value: ir::Value, to: ir::Type) -> ir::Value {
        match self.builder.func.dfg.value_type(value).bits().cmp(&to.bits()) {
            Ordering::Less => self.builder.ins().uextend(to, value),
            Ordering::Equal => value,
            Ordering::Greater => self.builder.ins().ireduce(to, value),
        }
    }

    /// What the offset is added to, and the type of the word there.
    fn address(&mut self, Address { base, index, bytes, .. }: Address) -> (ir::Value, ir::Type) {
        let mut base = self.value(base);
        if let Some(index) = index {
            let index = self.convert(self.value(index), types::I64);
            let scale = self.builder.ins().iconst(types::I64, i64::from(bytes.ilog2()));
            let distance = self.builder.ins().ishl(index, scale);
            base = self.builder.ins().iadd(base, distance);
        }
        (base, [types::I8, types::I16, types::I32, types::I64][bytes.ilog2() as usize])
    }

    fn lines(&mut self) {
        let mut runs_on = true;
        for (item, _) in Listing::new(self.routine).lines {
            match item {
                Item::Statement(statement) => self.statement(statement),
                Item::Label(Label(label)) => {
                    if runs_on {
                        self.builder.ins().jump(self.blocks[label], &[]);
                    }
                    self.builder.switch_to_block(self.blocks[label]);
                }
            }
            runs_on = !matches!(item, Item::Statement(Statement::Jump(_) | Statement::Branch(..) | Statement::Return(_)));
        }
    }

    fn statement(&mut self, statement: &Statement) {
            match *statement {
                Statement::Let(Value(index), operation) => {
                    self.values[index] = Some(self.operation(operation, self.routine.types[index]));
                }
                Statement::Set(Variable(index), value) => {
                    self.builder.def_var(self.variables[index], self.value(value))
                }
                Statement::Store(address, value) => {
                    let ((base, stored), value) = (self.address(address), self.value(value));
                    let value = self.convert(value, stored);
                    self.builder.ins().store(FLAGS, value, base, address.offset);
                }
                Statement::Block(..) | Statement::Loop(..) => unreachable!("a listing has labels in their place"),
                Statement::Jump(Label(target)) => {
                    self.builder.ins().jump(self.blocks[target], &[]);
                }
                Statement::Branch(test, [Label(low), Label(high)]) => {
                    let test = self.value(test);
                    self.builder.ins().brif(test, self.blocks[high], &[], self.blocks[low], &[]);
                }
                Statement::Return(value) => {
                    let value = self.value(value);
                    self.builder.ins().return_(&[value]);
                }
            }
    }

    fn operation(&mut self, operation: Operation, result: Type) -> ir::Value {
        let to = type_of(result);
        let value = match operation {
            Operation::Argument(index) => self.builder.block_params(self.entry)[index],
            Operation::Constant(constant) => self.builder.ins().iconst(to, constant as i64),
            Operation::Get(Variable(index)) => self.builder.use_var(self.variables[index]),
            Operation::Load(address) => {
                let (base, stored) = self.address(address);
                self.builder.ins().load(stored, FLAGS, base, address.offset)
            }
            Operation::Convert(a) => self.value(a),
            Operation::Parity(a) => {
                let (one, a) = (self.builder.ins().iconst(type_of(self.routine.types[a.0]), 1), self.value(a));
                let ones = self.builder.ins().popcnt(a);
                self.builder.ins().band(ones, one)
            }
            Operation::Binary(op, a, b) => self.binary(op, self.value(a), self.value(b)),
            Operation::Select(test, a, b) => {
                let [test, a, b] = [test, a, b].map(|operand| self.value(operand));
                self.builder.ins().select(test, a, b)
            }
        };
        self.convert(value, to)
    }

    fn binary(&mut self, op: Binary, a: ir::Value, b: ir::Value) -> ir::Value {
        let emit = self.builder.ins();
        match op {
            Binary::And => emit.band(a, b),
            Binary::Or => emit.bor(a, b),
            Binary::Xor => emit.bxor(a, b),
            Binary::Add => emit.iadd(a, b),
            Binary::Sub => emit.isub(a, b),
            Binary::Mul => emit.imul(a, b),
            Binary::Shl => emit.ishl(a, b),
            Binary::Shr => emit.ushr(a, b),
            Binary::Eq => emit.icmp(IntCC::Equal, a, b),
            Binary::Ne => emit.icmp(IntCC::NotEqual, a, b),
            Binary::Lt => emit.icmp(IntCC::UnsignedLessThan, a, b),
        }
    }
}
