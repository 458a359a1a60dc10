//! Writes the instructions for nodes, each at the first place that needs it.

use super::writer::Writer;
use crate::engine::plan::routine::Type::{I32, I64};
use crate::engine::plan::routine::{Address, Binary, Label, Statement, Type, Value, Variable};
use crate::engine::plan::schedule::Plan;
use crate::engine::plan::scratch::Scratch;
use crate::engine::state::{State, stride};
use crate::mask;
use crate::netlist::{NodeId, Op};

pub(super) struct Values<'a> {
    pub code: Writer,
    pub plan: &'a Plan,
    pub state: &'a State,
    /// The addresses of the state and of the scratch words.
    pub base: Value,
    pub scratch: Value,
    /// The clock that is running.
    pub now: Variable,
    /// How many of the cached nodes are up to date here.
    pub fresh: usize,
    /// The registers that are in variables here, and not in the state.
    pub locals: Vec<(NodeId, Variable)>,
    /// The registers that only count here. One that rises is the clock less a value, and one that falls the reverse.
    pub timers: Vec<(NodeId, bool, Value)>,
    /// The nodes that are in hand here, and the order they came in, so that leaving a branch can forget its own.
    known: Vec<Option<(Value, usize)>>,
    trail: Vec<(NodeId, Option<(Value, usize)>)>,
    /// What came in before this is computed again, so that cold code holds none of the processor's registers.
    pub floor: usize,
}

fn carrier(width: u32) -> Type {
    if width <= 32 { I32 } else { I64 }
}

impl<'a> Values<'a> {
    pub fn new(code: Writer, plan: &'a Plan, state: &'a State, base: Value, scratch: Value, now: Variable) -> Self {
        Self {
            code,
            plan,
            state,
            base,
            scratch,
            now,
            fresh: 0,
            locals: Vec::new(),
            timers: Vec::new(),
            known: vec![None; plan.flat.ids().len()],
            trail: Vec::new(),
            floor: 0,
        }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what was computed since `mark`.
    pub fn forget(&mut self, mark: usize) {
        self.trail.drain(mark..).rev().for_each(|(id, before)| self.known[id.index()] = before);
    }

    /// Holds a register's or a memory word's value, because a store is about to replace it.
    pub fn pin(&mut self, id: NodeId) {
        let value = self.get(id);
        self.remember(id, value, usize::MAX);
    }

    /// Holds a node's value for all the code that follows, cold or not.
    pub fn share(&mut self, id: NodeId) {
        if !self.is_quick_comparison(id) {
            self.pin(id);
        }
    }

    fn remember(&mut self, id: NodeId, value: Value, since: usize) {
        self.trail.push((id, self.known[id.index()].replace((value, since))));
    }

    fn in_hand(&self, id: NodeId) -> Option<Value> {
        self.known[id.index()].filter(|&(_, since)| since >= self.floor).map(|(value, _)| value)
    }

    pub fn scratch_word(&self, word: usize) -> Address {
        Address { base: self.scratch, offset: 8 * word as i32, index: None, bytes: 8 }
    }

    /// Where an input, a register or a cached node is stored.
    pub fn place(&self, id: NodeId) -> Option<Address> {
        let (base, word) = match self.plan.cached.get(&id) {
            Some(&index) if index < self.fresh => (self.scratch, Scratch::CACHE + index),
            _ => (self.base, self.state.slot(self.plan.flat[id].op)?),
        };
        let bytes = (carrier(self.plan.flat[id].width).bits() / 8) as u8;
        Some(Address { base, offset: 8 * word as i32, index: None, bytes })
    }

    /// Whether a node is in hand, or is one instruction with no operand to wait for.
    fn is_ready(&self, id: NodeId) -> bool {
        self.in_hand(id).is_some()
            || self.is_quick_comparison(id)
            || self.place(id).is_some()
            || self.plan.flat[id].op.operands().next().is_none()
    }

    /// A comparison of stored values is quicker to repeat, fused with its branch, than to keep.
    fn is_quick_comparison(&self, id: NodeId) -> bool {
        let (flat, op) = (&self.plan.flat, self.plan.flat[id].op);
        matches!(op, Op::Eq(..) | Op::Lt(..))
            && op.operands().all(|operand| flat[operand].op.operands().next().is_none())
    }

    pub fn get(&mut self, root: NodeId) -> Value {
        let mut pending = vec![root];
        while let Some(&id) = pending.last() {
            if self.is_ready(id) {
                pending.pop();
            } else if let Some((a, b)) = self.inequality(id) {
                let (a, b) = (self.get(a), self.get(b));
                let value = self.code.binary(Binary::Ne, a, b);
                self.remember(id, value, self.mark());
            } else if let Some(operand) = self.plan.flat[id].op.operands().filter(|&it| !self.is_ready(it)).max() {
                // The latest tends to be the deepest, and nothing need be held while that is worked out.
                pending.push(operand);
            } else {
                let value = self.compute(id);
                self.remember(id, value, self.mark());
            }
        }
        self.ready(root)
    }

    /// The two sides, if a node says that they differ and nothing in hand says that they are equal.
    fn inequality(&self, id: NodeId) -> Option<(NodeId, NodeId)> {
        let Op::Not(equal) = self.plan.flat[id].op else { return None };
        let Op::Eq(a, b) = self.plan.flat[equal].op else { return None };
        (self.in_hand(equal).is_none() && self.place(equal).is_none()).then_some((a, b))
    }

    /// Jumps to the first label if a node is zero, and to the second if it is not.
    pub fn branch(&mut self, id: NodeId, [low, high]: [Label; 2]) {
        let test = match self.plan.flat[id].op {
            _ if self.is_ready(id) => self.get(id),
            Op::Not(a) if self.plan.flat[id].width == 1 => return self.branch(a, [high, low]),
            Op::Eq(a, b) if self.plan.flat.value(b) == Some(0) => return self.branch(a, [high, low]),
            // Some bits of a word are tested where they stand.
            Op::Slice(word, lowest) => {
                let word = self.get(word);
                self.code.immediate(Binary::And, word, mask(self.plan.flat[id].width) << lowest)
            }
            _ => self.get(id),
        };
        self.code.push(Statement::Branch(test, [low, high]));
    }

    /// Loads and constants are made afresh at each use, which keeps them out of the processor's registers.
    fn ready(&mut self, id: NodeId) -> Value {
        let carrier = carrier(self.plan.flat[id].width);
        match (self.in_hand(id), self.place(id)) {
            (Some(value), _) => value,
            _ if let Some(variable) = self.local(id) => self.code.get(variable),
            _ if let Some(&(_, rises, origin)) = self.timers.iter().find(|timer| timer.0 == id) => {
                let now = self.code.get(self.now);
                let (a, b) = if rises { (now, origin) } else { (origin, now) };
                let count = self.code.binary(Binary::Sub, a, b);
                self.code.convert(count, carrier)
            }
            _ if self.plan.stream.map(Op::Input) == Some(self.plan.flat[id].op) => {
                let (ring, now) = (self.code.load(self.scratch_word(Scratch::STREAM)), self.code.get(self.now));
                let at = self.code.immediate(Binary::And, now, Scratch::STREAM_CLOCKS as u64 - 1);
                self.code.load(Address { base: ring, offset: 0, index: Some(at), bytes: 1 })
            }
            (_, Some(place)) => self.code.load(place),
            _ if self.is_quick_comparison(id) => self.compute(id),
            _ => self.code.constant(carrier, self.plan.flat.value(id).unwrap_or(0)),
        }
    }

    fn local(&self, id: NodeId) -> Option<Variable> {
        self.locals.iter().find(|&&(register, _)| register == id).map(|&(_, variable)| variable)
    }

    /// Gives a register or a cached node a value at once.
    pub fn set(&mut self, register: NodeId, value: Value) {
        if let Some(variable) = self.local(register) {
            self.code.set(variable, value);
        } else if let Some(place) = self.place(register) {
            self.code.store(place, value);
        }
    }

    /// A node's value in 64 bits.
    pub fn wide(&mut self, id: NodeId) -> Value {
        let value = self.get(id);
        self.code.convert(value, I64)
    }

    fn ready_as(&mut self, id: NodeId, to: Type) -> Value {
        let value = self.ready(id);
        self.code.convert(value, to)
    }

    /// Where a word of a memory is.
    fn word(&mut self, memory: usize, address: NodeId) -> Address {
        let (index, bytes) = (Some(self.get(address)), stride(self.plan.flat.memories[memory].width) as u8);
        Address { base: self.base, offset: self.state.memory_offset(memory) as i32, index, bytes }
    }

    pub fn write(&mut self, memory: usize, address: NodeId, data: NodeId) {
        let data = self.get(data);
        let at = self.word(memory, address);
        self.code.store(at, data);
    }

    fn binary(&mut self, op: Binary, a: NodeId, b: NodeId) -> Value {
        let (a, b) = (self.ready(a), self.ready(b));
        self.code.binary(op, a, b)
    }

    fn shift(&mut self, op: Binary, a: NodeId, by: NodeId) -> Value {
        let (a, distance) = (self.ready_as(a, I64), self.ready_as(by, I64));
        let shifted = self.code.binary(op, a, distance);
        if self.plan.flat[by].width <= 6 {
            return shifted;
        }
        // The instruction takes the distance modulo 64.
        let near = self.code.immediate(Binary::Lt, distance, 64);
        let zero = self.code.constant(I64, 0);
        self.code.select(near, shifted, zero)
    }

    fn compute(&mut self, id: NodeId) -> Value {
        let flat = &self.plan.flat;
        let (op, width) = (flat[id].op, flat[id].width);
        let carrier = carrier(width);
        let raw = match op {
            Op::Const(_) | Op::Clock | Op::Input(_) | Op::Register(_) => self.ready(id),
            Op::Read(memory, address) => {
                let at = self.word(memory, address);
                self.code.load(at)
            }
            Op::Not(a) => {
                let a = self.ready(a);
                self.code.immediate(Binary::Xor, a, mask(width))
            }
            Op::And(a, b) => self.binary(Binary::And, a, b),
            Op::Or(a, b) => self.binary(Binary::Or, a, b),
            Op::Xor(a, b) => self.binary(Binary::Xor, a, b),
            Op::Add(a, b) => self.binary(Binary::Add, a, b),
            Op::Sub(a, b) => self.binary(Binary::Sub, a, b),
            Op::Mul(a, b)
                if let Some(factor) = flat.value(b)
                    && factor.is_power_of_two() =>
            {
                let a = self.ready(a);
                self.code.immediate(Binary::Shl, a, factor.ilog2().into())
            }
            Op::Mul(a, b) => self.binary(Binary::Mul, a, b),
            Op::Eq(a, b) => self.binary(Binary::Eq, a, b),
            Op::Lt(a, b) => self.binary(Binary::Lt, a, b),
            Op::Shl(a, by) => self.shift(Binary::Shl, a, by),
            Op::Shr(a, by) => self.shift(Binary::Shr, a, by),
            Op::Parity(a) => {
                let a = self.ready(a);
                self.code.parity(a)
            }
            Op::Mux(select, a, b) => {
                let (a, b, select) = (self.ready(a), self.ready(b), self.ready(select));
                self.code.select(select, a, b)
            }
            Op::Slice(a, 0) => self.ready(a),
            Op::Slice(a, low) => {
                let a = self.ready(a);
                self.code.immediate(Binary::Shr, a, low.into())
            }
            Op::Concat(high, low) if flat.value(high) == Some(0) => self.ready(low),
            Op::Concat(high, low) => {
                let high = self.ready_as(high, carrier);
                let high = self.code.immediate(Binary::Shl, high, flat[low].width.into());
                if flat.value(low) == Some(0) {
                    high
                } else {
                    let low = self.ready_as(low, carrier);
                    self.code.binary(Binary::Or, high, low)
                }
            }
        };
        let overflows = match op {
            Op::Add(..) | Op::Sub(..) | Op::Mul(..) | Op::Shl(..) => true,
            Op::Slice(a, low) => low + width < flat[a].width,
            _ => false,
        };
        let is_cut = overflows && width != self.code.type_of(raw).bits();
        let value = if is_cut { self.code.immediate(Binary::And, raw, mask(width)) } else { raw };
        self.code.convert(value, carrier)
    }
}
