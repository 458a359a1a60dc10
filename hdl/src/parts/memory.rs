//! Synchronous memories of `W`-bit words with `A` address bits, shaped for block RAM.
//!
//! The elaborator knows each by the Verilog text it gives here.

use glasstty_block::prelude::*;
use std::fmt::Write;

/// All `2^A` words: `contents`, then zeros.
fn filled<const W: usize, const A: usize>(contents: impl IntoIterator<Item = u64>) -> Vec<u64> {
    let mut words: Vec<u64> = contents.into_iter().collect();
    assert!(words.len() <= 1 << A, "{} words need more than {A} address bits", words.len());
    assert!(words.iter().all(|word| word >> (W - 1) <= 1), "a word is wider than {W} bits");
    words.resize(1 << A, 0);
    words
}

fn declaration(width: usize, words: &[u64]) -> String {
    let mut text = format!("reg[{}:0] mem[{}:0];\ninitial begin\n", width - 1, words.len() - 1);
    for (address, word) in words.iter().enumerate().filter(|(_, word)| **word != 0) {
        let _ = writeln!(text, "mem[32'h{address:x}] = {width}'h{word:x};");
    }
    text + "end\n"
}

/// A memory with one read port and one write port. It powers up as zeros, or as given.
#[derive(LogicBlock)]
pub struct Ram<const W: usize, const A: usize> {
    pub clock: Signal<In, Clock>,
    /// While low, `read_data` holds.
    pub read_enable: Signal<In, bool>,
    pub read_address: Signal<In, Bits<A>>,
    /// Valid from the clock after `read_enable`. A word written on that same clock reads as it was.
    pub read_data: Signal<Out, Bits<W>>,
    /// Stores `write_data` at `write_address` on this clock.
    pub write_enable: Signal<In, bool>,
    pub write_address: Signal<In, Bits<A>>,
    pub write_data: Signal<In, Bits<W>>,
    _words: Vec<u64>,
}

impl<const W: usize, const A: usize> Ram<W, A> {
    /// A memory that powers up holding `contents`, from address zero.
    pub fn new(contents: impl IntoIterator<Item = u64>) -> Self {
        Self {
            clock: Signal::default(),
            read_enable: Signal::default(),
            read_address: Signal::default(),
            read_data: Signal::default(),
            write_enable: Signal::default(),
            write_address: Signal::default(),
            write_data: Signal::default(),
            _words: filled::<W, A>(contents),
        }
    }
}

impl<const W: usize, const A: usize> Default for Ram<W, A> {
    fn default() -> Self {
        Self::new([])
    }
}

impl<const W: usize, const A: usize> Logic for Ram<W, A> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            if self.read_enable.val() {
                self.read_data.next = self._words[self.read_address.val().index()].into();
            }
            if self.write_enable.val() {
                self._words[self.write_address.val().index()] = self.write_data.val().to_u64();
            }
        }
    }
    fn connect(&mut self) {
        self.read_data.connect();
    }
    fn hdl(&self) -> Verilog {
        Verilog::Custom(
            declaration(W, &self._words)
                + "always @(posedge clock) begin
                     if (read_enable) read_data <= mem[read_address];
                     if (write_enable) mem[write_address] <= write_data;
                   end",
        )
    }
}

/// A read-only memory.
#[derive(LogicBlock)]
pub struct Rom<const W: usize, const A: usize> {
    pub clock: Signal<In, Clock>,
    /// While low, `data` holds.
    pub enable: Signal<In, bool>,
    pub address: Signal<In, Bits<A>>,
    /// Valid from the clock after `enable`.
    pub data: Signal<Out, Bits<W>>,
    _words: Vec<u64>,
}

impl<const W: usize, const A: usize> Rom<W, A> {
    /// A memory holding `contents` from address zero, and zeros after them.
    pub fn new(contents: impl IntoIterator<Item = u64>) -> Self {
        Self {
            clock: Signal::default(),
            enable: Signal::default(),
            address: Signal::default(),
            data: Signal::default(),
            _words: filled::<W, A>(contents),
        }
    }
}

impl<const W: usize, const A: usize> Logic for Rom<W, A> {
    fn update(&mut self) {
        if self.clock.pos_edge() && self.enable.val() {
            self.data.next = self._words[self.address.val().index()].into();
        }
    }
    fn connect(&mut self) {
        self.data.connect();
    }
    fn hdl(&self) -> Verilog {
        Verilog::Custom(
            declaration(W, &self._words) + "always @(posedge clock) begin if (enable) data <= mem[address]; end",
        )
    }
}

/// A memory with one port and no power-up contents, so that it fits the iCE40's SPRAM.
///
/// Write a word before relying on it: the simulator starts with zeros, a chip does not.
#[derive(LogicBlock)]
pub struct SinglePortRam<const W: usize, const A: usize> {
    pub clock: Signal<In, Clock>,
    /// Reads or writes on this clock.
    pub enable: Signal<In, bool>,
    /// High to write, low to read.
    pub write: Signal<In, bool>,
    pub address: Signal<In, Bits<A>>,
    pub write_data: Signal<In, Bits<W>>,
    /// Valid on the clock after a read. A chip's own RAM may not hold it through a write.
    pub read_data: Signal<Out, Bits<W>>,
    _words: Vec<u64>,
}

impl<const W: usize, const A: usize> Default for SinglePortRam<W, A> {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            enable: Signal::default(),
            write: Signal::default(),
            address: Signal::default(),
            write_data: Signal::default(),
            read_data: Signal::default(),
            _words: vec![0; 1 << A],
        }
    }
}

impl<const W: usize, const A: usize> Logic for SinglePortRam<W, A> {
    fn update(&mut self) {
        if self.clock.pos_edge() && self.enable.val() {
            let word = &mut self._words[self.address.val().index()];
            if self.write.val() {
                *word = self.write_data.val().to_u64();
            } else {
                self.read_data.next = (*word).into();
            }
        }
    }
    fn connect(&mut self) {
        self.read_data.connect();
    }
    fn hdl(&self) -> Verilog {
        Verilog::Custom(format!(
            "reg[{}:0] mem[{}:0];
             always @(posedge clock) begin
               if (enable) begin
                 if (write) mem[address] <= write_data; else read_data <= mem[address];
               end
             end",
            W - 1,
            self._words.len() - 1
        ))
    }
}
