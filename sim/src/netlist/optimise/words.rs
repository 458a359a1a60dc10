//! Gathers the flip-flops of a gate netlist back into the registers that they came from.

use crate::netlist::flat::{Flat, NodeId, Op};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many gates deep to look for a signal that steers a whole word.
const REACH: usize = 3;
/// The most choices that one word's next value is given.
const MOST_CHOICES: usize = 16;

impl Flat {
    /// Whether a register is made of several flip-flops, as in a gate netlist.
    pub(super) fn has_split_registers(&self) -> bool {
        self.signals.iter().any(|signal| signal.is_register && self.flip_flops(signal.node).len() > 1)
    }

    /// An equal netlist with one register for the flip-flops that share a name and an enable.
    pub(super) fn in_words(&self) -> Flat {
        let mut taken: FxHashSet<usize> = FxHashSet::default();
        let mut words: Vec<Vec<usize>> = Vec::new();
        for signal in self.signals.iter().filter(|signal| signal.is_register) {
            let flops = self.flip_flops(signal.node).into_iter().filter(|&flop| taken.insert(flop)).collect_vec();
            // What a word decides by itself is its arithmetic, and no reason to split it.
            let enable = |&flop: &usize| self.enable(flop).filter(|&enable| !self.depends_only_on(enable, &flops));
            let by_enable = flops.iter().copied().sorted_by_cached_key(enable).chunk_by(enable);
            words.extend(by_enable.into_iter().map(|(_, flops)| flops.collect_vec()).filter(|flops| flops.len() > 1));
        }
        let place = |(word, flops): (usize, &Vec<usize>)| {
            flops.iter().zip(0..).map(|(&flop, bit)| (flop, (word, bit))).collect_vec()
        };
        let places: FxHashMap<usize, (usize, u32)> = words.iter().enumerate().flat_map(place).collect();
        let mut registers: Vec<Option<NodeId>> = vec![None; words.len()];
        let (mut flat, new) = self.rebuilt(|flat, id, _| {
            let Op::Register(flop) = self[id].op else { return None };
            let &(word, bit) = places.get(&flop)?;
            let init = words[word].iter().rev().fold(0, |init, &flop| init << 1 | self.registers[flop].init);
            let register = *registers[word].get_or_insert_with(|| flat.add_register(words[word].len() as u32, init));
            Some(flat.node(Op::Slice(register, bit), 1))
        });
        for (flops, register) in words.iter().zip(registers.into_iter().flatten()) {
            let bits = flops.iter().map(|&flop| new[self.registers[flop].next.index()]).collect();
            let next = flat.word_of(register, bits, &mut { MOST_CHOICES });
            flat.set_next(register, next);
        }
        self.with_names(flat, &new)
    }

    /// The registers of one bit that a signal is made of, least significant first.
    fn flip_flops(&self, id: NodeId) -> Vec<usize> {
        match self[id].op {
            Op::Register(index) if self[id].width == 1 => vec![index],
            Op::Not(stored) => self.flip_flops(stored),
            Op::Concat(high, low) => [self.flip_flops(low), self.flip_flops(high)].concat(),
            _ => Vec::new(),
        }
    }

    /// The signal that makes a flip-flop hold, whether it is outside a reset or inside one.
    fn enable(&self, flop: usize) -> Option<NodeId> {
        let (q, mut next) = (self.registers[flop].node, self.registers[flop].next);
        while let Op::Mux(select, a, b) = self[next].op {
            next = match (self.value(a), self.value(b)) {
                _ if a == q || b == q => return Some(select),
                (Some(_), _) => b,
                (_, Some(_)) => a,
                _ => break,
            };
        }
        None
    }

    fn depends_only_on(&self, id: NodeId, flops: &[usize]) -> bool {
        let (mut pending, mut seen) = (vec![id], FxHashSet::default());
        while let Some(id) = pending.pop() {
            match self[id].op {
                Op::Register(flop) if flops.contains(&flop) => {}
                Op::Register(_) | Op::Input(_) | Op::Read(..) => return false,
                op => pending.extend(op.operands().filter(|&operand| seen.insert(operand))),
            }
        }
        true
    }

    /// The word made of `bits`, with each signal that steers most of them taken outside as one choice.
    fn word_of(&mut self, register: NodeId, bits: Vec<NodeId>, choices: &mut usize) -> NodeId {
        let width = bits.len() as u32;
        let varying = bits.iter().copied().filter(|&bit| self.value(bit).is_none()).collect_vec();
        let mut votes: FxHashMap<NodeId, (usize, usize)> = FxHashMap::default();
        for &bit in &varying {
            for (node, reach) in self.near(bit, REACH).into_iter().unique_by(|&(node, _)| node) {
                let (count, nearness) = votes.entry(node).or_default();
                (*count, *nearness) = (*count + 1, *nearness + reach);
            }
        }
        let own = |node: NodeId| matches!(self[node].op, Op::Slice(word, _) if word == register);
        let steering =
            votes.into_iter().filter(|&(node, (count, _))| count > 1 && 3 * count > 2 * varying.len() && !own(node));
        match steering.max_by_key(|&(node, (count, nearness))| (nearness, count, node)) {
            Some((select, _)) if *choices > 0 => {
                *choices -= 1;
                let [low, high] = [0, 1].map(|level| {
                    let level = self.constant(level, 1);
                    let bits = bits.iter().map(|&bit| self.supposing(bit, select, level, REACH)).collect();
                    self.word_of(register, bits, choices)
                });
                self.node(Op::Mux(select, high, low), width)
            }
            _ => self.joined(bits),
        }
    }

    /// One or more words as one, the first lowest. Runs of neighbouring bits are joined first, so that each is one slice.
    /// The rest are joined in pairs, so that neighbours which seldom change make a part that seldom does.
    pub(super) fn joined(&mut self, parts: Vec<NodeId>) -> NodeId {
        let mut join = |low: NodeId, high: NodeId| {
            let both = self.node(Op::Concat(high, low), self[high].width + self[low].width);
            (both, self[both].op != Op::Concat(high, low))
        };
        let runs = parts
            .into_iter()
            .coalesce(|run, part| if let (run, true) = join(run, part) { Ok(run) } else { Err((run, part)) });
        runs.collect_vec().into_iter().tree_reduce(|low, high| join(low, high).0).expect("a word has a part")
    }

    /// With the address of each read put together by [`Flat::joined`].
    pub(super) fn with_addresses_rejoined(&self) -> Flat {
        let (flat, new) = self.rebuilt(|flat, id, new| {
            let Op::Read(memory, address) = self[id].op else { return None };
            let address = flat.joined(flat.parts(new[address.index()]));
            Some(flat.node(Op::Read(memory, address), self[id].width))
        });
        self.with_names(flat, &new)
    }

    /// What a word is put together from, the lowest first.
    fn parts(&self, id: NodeId) -> Vec<NodeId> {
        if let Op::Concat(high, low) = self[id].op { [self.parts(low), self.parts(high)].concat() } else { vec![id] }
    }

    fn is_gate(&self, id: NodeId) -> bool {
        self[id].width == 1 && matches!(self[id].op, Op::Not(_) | Op::And(..) | Op::Or(..) | Op::Xor(..) | Op::Mux(..))
    }

    /// The signals within `reach` gates of a bit, each with the reach that is left. Inverters are free.
    fn near(&self, id: NodeId, reach: usize) -> Vec<(NodeId, usize)> {
        match self[id].op {
            Op::Not(inner) => self.near(inner, reach),
            Op::Const(_) => Vec::new(),
            op if reach > 0 && self.is_gate(id) => {
                op.operands().flat_map(|operand| self.near(operand, reach - 1)).chain([(id, reach)]).collect()
            }
            _ => vec![(id, reach)],
        }
    }

    /// A bit, with `level` in place of `select` wherever that is within `reach` gates of it.
    fn supposing(&mut self, id: NodeId, select: NodeId, level: NodeId, reach: usize) -> NodeId {
        let op = match self[id].op {
            _ if id == select => return level,
            Op::Not(inner) => Op::Not(self.supposing(inner, select, level, reach)),
            op if reach > 0 && self.is_gate(id) => op.map(|operand| self.supposing(operand, select, level, reach - 1)),
            _ => return id,
        };
        self.node(op, 1)
    }
}
