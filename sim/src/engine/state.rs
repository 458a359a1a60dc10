//! The block of memory that compiled code works on: a word for each input and register, then the memories.

use crate::netlist::{Flat, NodeId, Op};

#[derive(Clone, PartialEq)]
pub struct State {
    words: Vec<u64>,
    first_register: usize,
    signals: usize,
    /// Where each memory starts, in bytes.
    memories: Vec<usize>,
    /// Which memories are read by live logic. The others take no room.
    pub read: Vec<bool>,
}

/// The bytes that one word of a memory takes.
pub(super) fn stride(width: u32) -> usize {
    width.div_ceil(8).next_power_of_two() as usize
}

impl State {
    pub fn new(flat: &Flat, live: &[bool]) -> Self {
        let mut read = vec![false; flat.memories.len()];
        for id in flat.ids().filter(|id| live[id.index()]) {
            if let Op::Read(memory, _) = flat[id].op {
                read[memory] = true;
            }
        }
        let (first_register, signals) = (flat.inputs.len(), flat.inputs.len() + flat.registers.len());
        let (mut memories, mut length) = (Vec::new(), signals);
        for (memory, &read) in flat.memories.iter().zip(&read) {
            memories.push(length * 8);
            length += usize::from(read) * (stride(memory.width) << memory.address_width).div_ceil(8);
        }
        // Zeroed in one go, so that pages which nothing writes cost no real memory.
        let mut words = vec![0; length];
        words[first_register..].iter_mut().zip(&flat.registers).for_each(|(word, register)| *word = register.init);
        for ((memory, &start), _) in flat.memories.iter().zip(&memories).zip(&read).filter(|(_, read)| **read) {
            let contents = memory.contents.iter().take(1 << memory.address_width);
            for (at, word) in (start..).step_by(stride(memory.width)).zip(contents) {
                words[at / 8] |= word << (at % 8 * 8);
            }
        }
        Self { words, first_register, signals, memories, read }
    }

    /// Returns whether that changed it.
    pub fn set_input(&mut self, input: usize, value: u64) -> bool {
        std::mem::replace(&mut self.words[..self.first_register][input], value) != value
    }

    /// The inputs, then the registers.
    pub fn signals(&self) -> &[u64] {
        &self.words[..self.signals]
    }

    /// Where an input or a register is in [`State::signals`].
    pub fn slot(&self, op: Op) -> Option<usize> {
        match op {
            Op::Input(index) => Some(index),
            Op::Register(index) => Some(self.first_register + index),
            _ => None,
        }
    }

    /// Where a memory starts, in bytes.
    pub fn memory_offset(&self, memory: usize) -> usize {
        self.memories[memory]
    }

    pub fn bytes(&self) -> usize {
        self.words.len() * 8
    }

    /// The whole block, little-endian.
    pub fn image(&self) -> Vec<u8> {
        self.words.iter().flat_map(|word| word.to_le_bytes()).collect()
    }

    pub fn as_mut_ptr(&mut self) -> *mut u64 {
        self.words.as_mut_ptr()
    }

    /// What gives the word at an address of a memory.
    pub fn reader(&self, memory: usize, width: u32) -> impl Fn(u64) -> u64 {
        let (start, stride, mask) = (self.memories[memory], stride(width), crate::mask(width));
        move |address| {
            let at = start + address as usize * stride;
            self.words[at / 8] >> (at % 8 * 8) & mask
        }
    }

    /// A node's value now, given its operands'.
    #[inline]
    pub fn value(&self, flat: &Flat, id: NodeId, operand: impl Fn(NodeId) -> u64) -> u64 {
        let node = flat[id];
        match (node.op, self.slot(node.op)) {
            (_, Some(slot)) => self.words[slot],
            (Op::Read(memory, address), _) => self.reader(memory, node.width)(operand(address)),
            _ => flat.compute(node, operand).unwrap_or(0),
        }
    }
}
