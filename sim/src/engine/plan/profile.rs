//! What a design was seen doing: each node's value in each of some [`Snapshots`].
//!
//! A profile only steers the shape of the code. No result depends on it.

use super::snapshots::{RESTLESS, Snapshots, USUAL};
use super::sweep::sweep;
use crate::engine::state::State;
use crate::netlist::{Flat, NodeId, Op};
use std::borrow::Cow;
use std::ops::{BitAnd, BitOr, Not};

const WORDS: usize = (USUAL + RESTLESS) / 64;

/// About how many usual snapshots one restless snapshot stands for.
const RESTLESS_WEIGHT: f32 = 0.5;

/// A set of snapshots: the usual ones, and then the restless.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Samples([u64; WORDS]);

impl Default for Samples {
    fn default() -> Self {
        Self([0; WORDS])
    }
}

impl Samples {
    /// Those for which a column has 1.
    fn of(bits: &[u32]) -> Self {
        let mut words = [0; WORDS];
        for (word, bits) in words.iter_mut().zip(bits.chunks(64)) {
            let mut bytes = [0; 64];
            bytes.iter_mut().zip(bits).for_each(|(byte, &bit)| *byte = bit as u8);
            // The product has the low bit of each of eight bytes in its top byte.
            let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            *word = bytes.as_chunks().0.iter().rev().fold(0, |word, eight| word << 8 | gather(eight));
        }
        Self(words)
    }

    pub fn count(&self) -> f32 {
        self.0.iter().map(|word| word.count_ones()).sum::<u32>() as f32
    }

    /// Only those that were taken at random clocks.
    pub fn usual(mut self) -> Self {
        self.0[USUAL / 64..].fill(0);
        self
    }

    /// The share of all clocks that these stand for.
    pub fn rate(&self) -> f32 {
        self.0[..USUAL / 64].iter().map(|word| word.count_ones()).sum::<u32>() as f32 / USUAL as f32
    }

    /// The share of some others that are among these.
    pub fn share_of(self, others: Self) -> f32 {
        (self & others).count() / others.count().max(1.0)
    }

    /// As [`Samples::share_of`] some usual clocks, but wary of few snapshots. What is seldom seen anywhere may have been
    /// missed among those by chance, or be seen there only in the restless snapshots.
    pub fn feared_share_of(self, others: Self) -> f32 {
        let (usual, overall) = (others.usual().count().max(1.0), self.rate());
        let seen = (self & others).usual().count();
        let restless = RESTLESS_WEIGHT * ((self & others).count() - seen);
        // The share that it has everywhere, times the chance that so many snapshots would have missed that.
        (seen.max(restless) / usual).max(overall / (1.0 + (overall * usual).exp()))
    }

    /// The column that has 1 for these.
    fn column(&self, count: usize) -> Vec<u32> {
        let bits: [u32; 32] = std::array::from_fn(|bit| 1 << bit);
        let mut column = Vec::with_capacity(64 * WORDS);
        for half in self.0.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]) {
            column.extend(bits.map(|bit| u32::from(half & bit != 0)));
        }
        column.truncate(count);
        column
    }

    fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (first, mut word) in (0..).step_by(64).zip(self.0) {
            while word != 0 {
                visit(first + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }
}

impl BitAnd for Samples {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for Samples {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Not for Samples {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

/// One node's value in every snapshot.
#[derive(Clone)]
enum Column {
    Constant(u64),
    Bits(Box<Samples>),
    /// Wider values are cut short, which can only make the profile a little wrong.
    Words(Vec<u32>),
}

impl Column {
    fn new(width: u32, values: Vec<u32>) -> Self {
        match values.first() {
            Some(first) if values.iter().fold(0, |all, value| all | value ^ first) != 0 => match width {
                1 => Self::Bits(Box::new(Samples::of(&values))),
                _ => Self::Words(values),
            },
            first => Self::Constant(first.copied().unwrap_or(0).into()),
        }
    }

    fn words(&self, count: usize) -> Cow<'_, [u32]> {
        match self {
            Self::Constant(value) => vec![*value as u32; count].into(),
            Self::Bits(bits) => bits.column(count).into(),
            Self::Words(words) => words.into(),
        }
    }
}

/// Works out nodes from snapshots, as they are asked for.
pub(super) struct Profile<'a> {
    snapshots: &'a Snapshots,
    pub state: &'a State,
    columns: Vec<Option<Column>>,
    /// Every snapshot there is.
    pub all: Samples,
}

impl<'a> Profile<'a> {
    pub fn new(snapshots: &'a Snapshots, state: &'a State) -> Self {
        Self { snapshots, state, columns: Vec::new(), all: Samples::of(&vec![1; snapshots.count()]) }
    }

    /// The snapshots in which a node of one bit is high.
    pub fn high(&mut self, flat: &Flat, id: NodeId) -> Samples {
        if self.snapshots.count() == 0 {
            return self.all;
        }
        self.work_out(flat, id);
        self.bits(id)
    }

    /// A node's value in each of some snapshots.
    pub fn values(&mut self, flat: &Flat, id: NodeId, among: Samples) -> Vec<u64> {
        self.work_out(flat, id);
        let words = self.known(id).words(self.snapshots.count());
        let mut values = Vec::with_capacity(words.len());
        (among & self.all).for_each(|sample| values.push(words[sample].into()));
        values
    }

    /// Whether a node has one value in all.
    pub fn is_constant(&mut self, flat: &Flat, id: NodeId) -> bool {
        self.work_out(flat, id);
        matches!(self.known(id), Column::Constant(_))
    }

    pub fn count(&self) -> f32 {
        self.snapshots.count() as f32
    }

    fn work_out(&mut self, flat: &Flat, id: NodeId) {
        self.columns.resize(flat.ids().len(), None);
        if self.columns[id.index()].is_some() {
            return;
        }
        let mut pending = vec![id];
        while let Some(&id) = pending.last() {
            match flat[id].op.operands().find(|operand| self.columns[operand.index()].is_none()) {
                Some(operand) => pending.push(operand),
                None => {
                    self.columns[id.index()] = Some(self.column(flat, id));
                    pending.pop();
                }
            }
        }
    }

    fn known(&self, id: NodeId) -> &Column {
        self.columns[id.index()].as_ref().expect("operands are worked out first")
    }

    fn bits(&self, id: NodeId) -> Samples {
        match self.known(id) {
            Column::Bits(bits) => **bits,
            Column::Constant(1) => self.all,
            _ => Samples::default(),
        }
    }

    fn column(&self, flat: &Flat, id: NodeId) -> Column {
        let (node, count) = (flat[id], self.snapshots.count());
        let bits = |bits: Samples| Column::Bits(Box::new(bits));
        if let Some(slot) = self.state.slot(node.op) {
            return Column::new(node.width, self.snapshots.column(slot));
        }
        let constant =
            |operand: NodeId| if let Column::Constant(value) = self.known(operand) { Some(*value) } else { None };
        match node.op {
            // Memories are read as they are now.
            op if op.operands().all(|operand| constant(operand).is_some()) => {
                Column::Constant(self.state.value(flat, id, |operand| constant(operand).unwrap_or(0)))
            }
            Op::Not(a) if node.width == 1 => bits(self.all & !self.bits(a)),
            Op::And(a, b) if node.width == 1 => bits(self.bits(a) & self.bits(b)),
            Op::Or(a, b) if node.width == 1 => bits(self.bits(a) | self.bits(b)),
            Op::Xor(a, b) if node.width == 1 => bits((self.bits(a) | self.bits(b)) & !(self.bits(a) & self.bits(b))),
            Op::Mux(select, a, b) if node.width == 1 => {
                bits(self.bits(select) & self.bits(a) | !self.bits(select) & self.bits(b))
            }
            Op::Mux(select, a, b) if let Some(chosen) = constant(select) => {
                self.known(if chosen == 1 { a } else { b }).clone()
            }
            op => {
                let operands: Vec<Cow<[u32]>> = op.operands().map(|operand| self.known(operand).words(count)).collect();
                let operands: Vec<&[u32]> = operands.iter().map(|words| &**words).collect();
                Column::new(node.width, sweep(flat, self.state, id, count, &operands))
            }
        }
    }
}
