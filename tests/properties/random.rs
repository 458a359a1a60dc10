//! Random netlists, with an evaluator that computes every node on every clock.
//!
//! They are shaped as terminals are, with rasters and chains of ever rarer enables, since that is what the engine
//! takes short cuts through.

use crate::{any_value, any_width, mask, pick};
use fastrand::Rng;
use glasstty_sim::netlist::{Flat, Memory, NodeId, Op, Write};

#[derive(Clone, Copy)]
pub enum Kind {
    Not,
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Shl,
    Shr,
    Eq,
    Lt,
    Parity,
    Mux,
    Slice(u32),
    /// With the width of the low part.
    Concat(u32),
    Read(usize),
}

struct Step {
    kind: Kind,
    operands: [usize; 3],
    result: usize,
    mask: u64,
}

/// A netlist as it was asked for, beside the [`Flat`] that simplifies it. A net is an index into `values`.
pub struct Netlist {
    pub rng: Rng,
    pub flat: Flat,
    pub nodes: Vec<NodeId>,
    pub values: Vec<u64>,
    steps: Vec<Step>,
    pub inputs: Vec<usize>,
    /// Each one's net, the net of its next value, and a place to keep that during the edge.
    pub registers: Vec<(usize, usize, u64)>,
    memories: Vec<Vec<u64>>,
    /// The memory, and the nets of the enable, address and data.
    writes: Vec<(usize, [usize; 3])>,
    enables: Vec<usize>,
}

impl Netlist {
    fn net(&mut self, node: NodeId, value: u64) -> usize {
        self.nodes.push(node);
        self.values.push(value);
        self.nodes.len() - 1
    }

    pub fn width(&self, net: usize) -> u32 {
        self.flat[self.nodes[net]].width
    }

    fn constant(&mut self, value: u64, width: u32) -> usize {
        let node = self.flat.constant(value, width);
        self.net(node, value)
    }

    fn register(&mut self, width: u32, init: u64) -> usize {
        let node = self.flat.add_register(width, init);
        self.net(node, init)
    }

    fn set_next(&mut self, register: usize, next: usize) {
        self.flat.set_next(self.nodes[register], self.nodes[next]);
        self.registers.push((register, next, 0));
    }

    fn gate(&mut self, kind: Kind, operands: &[usize], width: u32) -> usize {
        let operands: [usize; 3] = std::array::from_fn(|at| operands[at.min(operands.len() - 1)]);
        let [a, b, c] = operands.map(|net| self.nodes[net]);
        let op = match kind {
            Kind::Not => Op::Not(a),
            Kind::And => Op::And(a, b),
            Kind::Or => Op::Or(a, b),
            Kind::Xor => Op::Xor(a, b),
            Kind::Add => Op::Add(a, b),
            Kind::Sub => Op::Sub(a, b),
            Kind::Mul => Op::Mul(a, b),
            Kind::Shl => Op::Shl(a, b),
            Kind::Shr => Op::Shr(a, b),
            Kind::Eq => Op::Eq(a, b),
            Kind::Lt => Op::Lt(a, b),
            Kind::Parity => Op::Parity(a),
            Kind::Mux => Op::Mux(a, b, c),
            Kind::Slice(low) => Op::Slice(a, low),
            Kind::Concat(_) => Op::Concat(a, b),
            Kind::Read(memory) => Op::Read(memory, a),
        };
        let node = self.flat.node(op, width);
        let result = self.net(node, 0);
        self.steps.push(Step { kind, operands, result, mask: mask(width) });
        result
    }

    pub fn any_net(&mut self) -> usize {
        self.rng.usize(..self.nodes.len())
    }

    /// A net that is there already, cut or padded to a width if none has it.
    fn fitted(&mut self, width: u32) -> usize {
        let fitting: Vec<usize> = (0..self.nodes.len()).filter(|&net| self.width(net) == width).collect();
        if let Some(net) = self.rng.choice(fitting).filter(|_| self.rng.u8(..4) > 0) {
            return net;
        }
        let net = self.any_net();
        let has = self.width(net);
        if has >= width {
            let low = self.rng.u32(..=has - width);
            return self.gate(Kind::Slice(low), &[net], width);
        }
        let low = self.fitted(width - has);
        self.gate(Kind::Concat(width - has), &[net, low], width)
    }

    fn logic(&mut self, width: u32, depth: u32) -> usize {
        let Some(depth) = depth.checked_sub(1) else {
            let value = any_value(&mut self.rng, width);
            return if self.rng.u8(..6) == 0 { self.constant(value, width) } else { self.fitted(width) };
        };
        let other = self.any_net();
        let other = self.width(other);
        let (kind, widths) = match self.rng.u8(..if width == 1 { 14 } else { 9 }) {
            0 => (Kind::Not, vec![width]),
            1 => (pick(&mut self.rng, &[Kind::Shl, Kind::Shr]), vec![width, pick(&mut self.rng, &[other, 3, 6, 7])]),
            2 | 3 => (Kind::Mux, vec![1, width, width]),
            4 | 5 => (pick(&mut self.rng, &[Kind::Add, Kind::Add, Kind::Sub, Kind::Mul]), vec![width; 2]),
            6..11 => (pick(&mut self.rng, &[Kind::And, Kind::Or, Kind::Xor]), vec![width; 2]),
            11 => (Kind::Parity, vec![other]),
            _ => (pick(&mut self.rng, &[Kind::Eq, Kind::Lt]), vec![other; 2]),
        };
        let operands: Vec<usize> = widths.into_iter().map(|width| self.logic(width, depth)).collect();
        self.gate(kind, &operands, width)
    }

    /// One of the slow enables, perhaps narrowed by a condition or joined with another.
    fn enable(&mut self) -> usize {
        let enable = pick(&mut self.rng, &self.enables);
        let (kind, other) = match self.rng.u8(..6) {
            0 => (Kind::Or, pick(&mut self.rng, &self.enables)),
            1 | 2 => (Kind::And, self.logic(1, 1)),
            _ => return enable,
        };
        self.gate(kind, &[enable, other], 1)
    }

    /// Counts pulses of `enable`, and returns its carry.
    fn counter(&mut self, enable: usize) -> usize {
        let width = self.rng.u32(1..6);
        let last = self.rng.u64(1..=mask(width));
        let count = self.register(width, 0);
        let [zero, one, last] = [0, 1, last].map(|value| self.constant(value, width));
        let (ends, more) = (self.gate(Kind::Eq, &[count, last], 1), self.gate(Kind::Add, &[count, one], width));
        let counted = self.gate(Kind::Mux, &[ends, zero, more], width);
        let next = self.gate(Kind::Mux, &[enable, counted, count], width);
        self.set_next(count, next);
        let carry = self.gate(Kind::And, &[enable, ends], 1);
        if self.rng.bool() {
            return carry;
        }
        let delayed = self.register(1, 0);
        self.set_next(delayed, carry);
        delayed
    }

    /// Counts clocks up or down, now and then restarted, and makes enables of its count as a raster does.
    fn raster(&mut self) {
        let (width, rises) = (self.rng.u32(6..10), self.rng.bool());
        let (last, step) = (self.rng.u64(mask(width) / 2..=mask(width)), if rises { 1 } else { mask(width) });
        let count = self.register(width, 0);
        let [zero, step, end] = [0, step, last].map(|value| self.constant(value, width));
        let [first, end] = if rises { [zero, end] } else { [end, zero] };
        let (mut ends, more) = (self.gate(Kind::Eq, &[count, end], 1), self.gate(Kind::Add, &[count, step], width));
        if self.rng.u8(..3) == 0 {
            let restart = pick(&mut self.rng, &self.enables);
            let restart = self.gate(Kind::And, &[restart, self.inputs[0]], 1);
            ends = self.gate(Kind::Or, &[ends, restart], 1);
        }
        let next = self.gate(Kind::Mux, &[ends, first, more], width);
        self.set_next(count, next);
        let [left, length, place] = [(); 3].map(|()| self.rng.u64(..last)).map(|value| self.constant(value, width));
        let (across, bits) = (self.gate(Kind::Sub, &[count, left], width), self.rng.u32(1..5));
        let (low, phase) = (self.gate(Kind::Slice(0), &[across], bits), self.rng.u64(..=mask(bits)));
        let phase = self.constant(phase, bits);
        let (inside, strobe) = (self.gate(Kind::Lt, &[across, length], 1), self.gate(Kind::Eq, &[low, phase], 1));
        let (fetch, once) = (self.gate(Kind::And, &[inside, strobe], 1), self.gate(Kind::Eq, &[count, place], 1));
        self.enables.extend([ends, inside, fetch, once]);
    }

    /// Counts the uneven ticks of an accumulator, and makes rare enables of its count as a serial receiver does.
    fn receiver(&mut self) {
        let (phase, count, step) = (self.register(20, 0), self.register(8, 0), self.rng.u64(1 << 16..1 << 18));
        let (step, one) = (self.constant(step, 20), self.constant(1, 8));
        let (later, more) = (self.gate(Kind::Add, &[phase, step], 20), self.gate(Kind::Add, &[count, one], 8));
        let tick = self.gate(Kind::Lt, &[phase, step], 1);
        let next = self.gate(Kind::Mux, &[tick, more, count], 8);
        self.set_next(phase, later);
        self.set_next(count, next);
        for _ in 0..5 {
            let (place, sample) = (self.rng.u64(..256), self.register(20, 0));
            let place = self.constant(place, 8);
            let is_there = self.gate(Kind::Eq, &[count, place], 1);
            let next = self.gate(Kind::Mux, &[is_there, phase, sample], 20);
            self.set_next(sample, next);
        }
    }

    /// A wide register of few values, and a little machine behind it, as a colour and its encoder are.
    fn encoder(&mut self) {
        let [first, second, third] = [(); 3].map(|()| self.rng.u64(..4096)).map(|value| self.constant(value, 12));
        let (inner, outer, init) = (self.enable(), self.enable(), self.rng.u64(..3));
        let either = self.gate(Kind::Mux, &[inner, first, second], 12);
        let (colour, next) = (self.register(12, init), self.gate(Kind::Mux, &[outer, either, third], 12));
        self.set_next(colour, next);
        let (chain, balance) = (self.register(4, init), self.register(4, 0));
        for (register, source) in [(chain, colour), (balance, chain)] {
            let mut next = self.gate(Kind::Slice(0), &[source], 4);
            for _ in 0..14 {
                let (constant, low) = (self.rng.u64(1..15), self.rng.u32(..=self.width(source) - 4));
                let others = [self.constant(constant, 4), self.gate(Kind::Slice(low), &[source], 4), balance];
                let other = pick(&mut self.rng, &others[..2 + usize::from(register == balance)]);
                let kind = pick(&mut self.rng, &[Kind::Add, Kind::Sub, Kind::Xor]);
                next = self.gate(kind, &[next, other], 4);
            }
            self.set_next(register, next);
        }
    }

    fn memory(&mut self, width: u32) {
        let (index, address_width) = (self.memories.len(), self.rng.u32(1..7));
        let given = self.rng.usize(..=1 << address_width);
        let mut words: Vec<u64> = (0..given).map(|_| any_value(&mut self.rng, width)).collect();
        self.flat.memories.push(Memory {
            path: String::new(),
            width,
            address_width,
            contents: words.clone().into(),
            writes: Vec::new(),
        });
        words.resize(1 << address_width, 0);
        self.memories.push(words);
        for _ in 0..self.rng.u8(1..3) {
            let address = self.fitted(address_width);
            self.gate(Kind::Read(index), &[address], width);
        }
        for _ in 0..self.rng.u8(..3) {
            let nets = [self.enable(), self.fitted(address_width), self.logic(width, 1)];
            let [enable, address, data] = nets.map(|net| self.nodes[net]);
            self.flat.memories[index].writes.push(Write { enable, address, data });
            self.writes.push((index, nets));
        }
    }

    /// What a register takes: mostly itself, behind up to three enables.
    fn next_value(&mut self, register: usize) -> usize {
        let width = self.width(register);
        let mut next = if self.rng.u8(..5) == 0 { self.logic(width, 1) } else { register };
        for _ in 0..self.rng.u8(..4) {
            let (enable, depth) = (self.enable(), self.rng.u32(..3));
            let mut arms = [self.logic(width, depth), next];
            if self.rng.u8(..4) == 0 {
                arms = [next, register];
            }
            next = self.gate(Kind::Mux, &[enable, arms[0], arms[1]], width);
        }
        next
    }

    pub fn random(seed: u64, size: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let widths = [1, 1, rng.u32(2..9), any_width(&mut rng), seed as u32 % 64 + 1];
        let mut this = Self {
            rng,
            flat: Flat::new("random"),
            nodes: Vec::new(),
            values: Vec::new(),
            steps: Vec::new(),
            inputs: Vec::new(),
            registers: Vec::new(),
            memories: Vec::new(),
            writes: Vec::new(),
            enables: Vec::new(),
        };
        for (index, width) in widths.into_iter().enumerate() {
            let node = this.flat.add_input(&format!("in{index}"), width);
            let net = this.net(node, 0);
            this.inputs.push(net);
        }
        let mut enable = if this.rng.bool() { this.constant(1, 1) } else { this.inputs[0] };
        this.enables.push(this.inputs[1]);
        for _ in 0..4 {
            enable = this.counter(enable);
            this.enables.push(enable);
        }
        // Some keep to a raster, and have a counter that runs free beside it.
        if !seed.is_multiple_of(3) {
            this.enables.drain(1..4);
            this.raster();
            let always = this.constant(1, 1);
            let carry = this.counter(always);
            this.enables.push(carry);
        }
        if seed.is_multiple_of(4) {
            this.encoder();
        }
        if seed % 4 == 1 {
            this.receiver();
        }
        let mut registers = Vec::new();
        for width in widths.into_iter().cycle().take(size) {
            let init = any_value(&mut this.rng, width);
            registers.push(this.register(width, init));
        }
        widths[3..].iter().for_each(|&width| this.memory(width));
        for register in registers {
            let next = this.next_value(register);
            this.set_next(register, next);
        }
        this
    }

    pub fn settle(&mut self) {
        let values = &mut self.values[..];
        for step in &self.steps {
            let (a, b) = (values[step.operands[0]], values[step.operands[1]]);
            let value = match step.kind {
                Kind::Not => !a,
                Kind::And => a & b,
                Kind::Or => a | b,
                Kind::Xor => a ^ b,
                Kind::Add => a.wrapping_add(b),
                Kind::Sub => a.wrapping_sub(b),
                Kind::Mul => a.wrapping_mul(b),
                Kind::Shl | Kind::Shr if b > 63 => 0,
                Kind::Shl => a << b,
                Kind::Shr => a >> b,
                Kind::Eq => (a == b) as u64,
                Kind::Lt => (a < b) as u64,
                Kind::Parity => a.count_ones() as u64,
                Kind::Mux if a == 1 => b,
                Kind::Mux => values[step.operands[2]],
                Kind::Slice(low) => a >> low,
                Kind::Concat(low_width) => a << low_width | b,
                Kind::Read(memory) => self.memories[memory][a as usize],
            };
            values[step.result] = value & step.mask;
        }
    }

    pub fn edge(&mut self) {
        let values = &mut self.values[..];
        for &(memory, [enable, address, data]) in &self.writes {
            if values[enable] == 1 {
                self.memories[memory][values[address] as usize] = values[data];
            }
        }
        self.registers.iter_mut().for_each(|(_, next, kept)| *kept = values[*next]);
        self.registers.iter().for_each(|&(register, _, kept)| values[register] = kept);
    }
}
