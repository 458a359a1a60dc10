//! Turning gates back into words changes no clock's result, even for gates that are nearly a counter and not quite.

use glasstty_sim::engine::Engine;
use glasstty_sim::netlist::{Flat, Named, NodeId, Op};
use std::sync::Arc;

/// Counters, accumulators, decoders and shift registers made of single gates, now and then a wrong one.
fn gates(random: &mut fastrand::Rng) -> Flat {
    let mut flat = Flat::new("gates");
    let mut earlier: Vec<NodeId> = Vec::new();
    let mut controls: Vec<NodeId> = (0..3).map(|input| flat.add_input(&format!("in{input}"), 1)).collect();
    for word in 0..4 {
        let width = random.choice([2, 3, 5, 12, 13, 25, 64]).unwrap();
        let bits: Vec<NodeId> = (0..width).map(|_| flat.add_register(1, random.u64(..2))).collect();
        let mut gate = |flat: &mut Flat, op: fn(NodeId, NodeId) -> Op, a, b| {
            flat.node(if random.u8(..60) == 0 { Op::Or(a, b) } else { op(a, b) }, 1)
        };
        let decoded = bits.iter().copied().take(4).reduce(|a, b| gate(&mut flat, Op::And, a, b)).unwrap();
        let (step, mut carry) = ([1, u64::MAX, 0xBBC, 5][word], flat.constant(0, 1));
        let mut sums = Vec::new();
        for (at, &bit) in bits.iter().enumerate() {
            let addend = flat.constant(step >> at, 1);
            let half = gate(&mut flat, Op::Xor, bit, addend);
            sums.push(gate(&mut flat, Op::Xor, half, carry));
            carry = flat.node(Op::Mux(half, carry, bit), 1);
        }
        controls.extend([flat.constant(0, 1), decoded, carry]);
        let [hold, shift, reset] = [(); 3].map(|()| controls[random.usize(..controls.len())]);
        let (op, distance) = (random.choice([Op::And, Op::Or, Op::Xor]).unwrap(), random.usize(..3));
        for (at, &bit) in bits.iter().enumerate() {
            let preset = flat.constant(random.u64(..), 1);
            let mut shifted = bits[(at + 1) % width];
            // A row of gates between two words, or one and a control, with inverters here and there.
            if word > 0 {
                let other = earlier.get(at + distance).copied().unwrap_or(hold);
                let [a, b] =
                    [shifted, other].map(|bit| if random.u8(..4) == 0 { flat.node(Op::Not(bit), 1) } else { bit });
                shifted = flat.node(if word == 3 { Op::Mux(reset, a, b) } else { op(a, b) }, 1);
            }
            let mut next = flat.node(Op::Mux(shift, shifted, sums[at]), 1);
            if random.u8(..20) > 0 {
                next = flat.node(Op::Mux(hold, bit, next), 1);
            }
            let next = flat.node(Op::Mux(reset, preset, next), 1);
            flat.set_next(bit, next);
        }
        earlier.clone_from(&bits);
        let join = |low: NodeId, high: NodeId| flat.node(Op::Concat(high, low), flat[low].width + 1);
        let node = bits.into_iter().reduce(join).unwrap();
        flat.signals.push(Named { path: format!("word{word}"), node, is_register: true, labels: Vec::new() });
    }
    flat
}

/// Every word's value on each of 600 clocks.
fn history(flat: Flat, seed: u64) -> Vec<u64> {
    let mut random = fastrand::Rng::with_seed(seed);
    let words: Vec<NodeId> = flat.signals.iter().map(|signal| signal.node).collect();
    let mut engine = Engine::new(Arc::new(flat), words.clone());
    let clock = |_| {
        (0..3).for_each(|input| engine.set(input, (random.u8(..8) == 0).into()));
        engine.run(1, |_| {}).unwrap();
        words.iter().map(|&word| engine.peek(word)).collect::<Vec<u64>>()
    };
    (0..600).flat_map(clock).collect()
}

#[test]
fn words_behave_as_their_gates_do() {
    let (mut sums, mut tables) = (0, 0);
    for seed in 0..40 {
        let flat = gates(&mut fastrand::Rng::with_seed(seed));
        let words = flat.optimised();
        assert!(words.registers.len() < flat.registers.len());
        sums += words.registers.iter().filter(|register| matches!(words[register.next].op, Op::Add(..))).count();
        tables += words.memories.len();
        assert!(history(words, seed) == history(flat, seed), "seed {seed}");
    }
    assert!(sums > 0 && tables > 0, "{sums} sums and {tables} tables");
}

/// A chain of sums, differences and comparisons on some bits of one counter.
fn decoders(random: &mut fastrand::Rng) -> Flat {
    let mut flat = Flat::new("decoders");
    (0..3).for_each(|input| _ = flat.add_input(&format!("in{input}"), 1));
    let (counter, step) = (flat.add_register(20, 0), flat.constant(0x9E37B, 20));
    let next = flat.node(Op::Add(counter, step), 20);
    flat.set_next(counter, next);
    let (low, width) = (random.u32(..10), random.u32(2..10));
    let mut words = vec![flat.node(Op::Slice(counter, low), width), flat.node(Op::Slice(counter, low + 1), width)];
    for _ in 0..24 {
        words.push(flat.constant(random.u64(..), width));
        let [a, b, c] = [words.len() - 2, random.usize(..words.len()), random.usize(..words.len())].map(|at| words[at]);
        let test = flat.node(random.choice([Op::Lt(a, b), Op::Eq(a, b)]).unwrap(), 1);
        let op = random.choice([Op::Add(a, b), Op::Sub(a, b), Op::Sub(b, a), Op::Xor(a, b), Op::Mux(test, a, c)]);
        words.push(flat.node(op.unwrap(), width));
    }
    let node = flat.add_register(width, 0);
    flat.set_next(node, words[words.len() - 1]);
    flat.signals.push(Named { path: "result".into(), node, is_register: true, labels: Vec::new() });
    flat
}

#[test]
fn a_table_gives_what_its_arithmetic_does() {
    let mut tables = 0;
    for seed in 0..60 {
        let flat = decoders(&mut fastrand::Rng::with_seed(seed));
        let tabulated = flat.optimised();
        tables += tabulated.memories.len();
        assert!(history(tabulated, seed) == history(flat, seed), "seed {seed}");
    }
    assert!(tables > 30, "{tables} tables");
}

/// A phase accumulator and its carry, in more operations than they need. A flaw changes what one phase does.
fn accumulator(random: &mut fastrand::Rng, is_flawed: bool) -> Flat {
    let mut flat = Flat::new("accumulator");
    (0..3).for_each(|input| _ = flat.add_input(&format!("in{input}"), 1));
    let width = random.u32(13..24);
    let modulus = random.u64(1 << (width - 1)..1 << width);
    let step = random.u64(modulus / 16..modulus / 2);
    // It starts on one side of the bound or the other.
    let start = modulus - step - random.u64(..2);
    let (phase, carried, zero) = (flat.add_register(width, start), flat.add_register(1, 0), flat.constant(0, 1));
    let mut sum = flat.node(Op::Concat(zero, phase), width + 1);
    for bit in 0..width {
        let part = flat.constant(step & 1 << bit, width + 1);
        let [there, back] = [(); 2].map(|()| flat.constant(0x55, width + 1));
        for (op, operand) in [(Op::Add as fn(_, _) -> Op, part), (Op::Add, there), (Op::Sub, back)] {
            sum = flat.node(op(sum, operand), width + 1);
        }
    }
    let (limit, odd_one) = (flat.constant(modulus, width + 1), flat.constant((start + 5 * step) % modulus, width));
    let (mut fits, rest) = (flat.node(Op::Lt(sum, limit), 1), flat.node(Op::Sub(sum, limit), width + 1));
    if is_flawed {
        let is_odd = flat.node(Op::Eq(phase, odd_one), 1);
        fits = flat.node(Op::Xor(fits, is_odd), 1);
    }
    let next = flat.node(Op::Mux(fits, sum, rest), width + 1);
    for (node, next) in [(phase, Op::Slice(next, 0)), (carried, Op::Not(fits))] {
        let next = flat.node(next, flat[node].width);
        flat.set_next(node, next);
        flat.signals.push(Named { path: format!("{node:?}"), node, is_register: true, labels: Vec::new() });
    }
    flat
}

#[test]
fn a_phase_accumulator_becomes_one_sum_unless_one_phase_is_out_of_line() {
    for seed in 0..24 {
        let is_flawed = seed % 2 == 1;
        let flat = accumulator(&mut fastrand::Rng::with_seed(seed), is_flawed);
        let simple = flat.optimised();
        let phase = &simple.registers[0];
        assert_eq!(matches!(simple[phase.next].op, Op::Add(a, _) if a == phase.node), !is_flawed, "seed {seed}");
        assert!(history(simple, seed) == history(flat, seed), "seed {seed}");
    }
}

/// A word that adds or takes away another, by gates whose carries ripple or look ahead. A flaw spoils one carry.
fn adder(random: &mut fastrand::Rng, is_flawed: bool) -> Flat {
    let mut flat = Flat::new("adder");
    let inputs: Vec<NodeId> = (0..3).map(|input| flat.add_input(&format!("in{input}"), 1)).collect();
    let (width, subtracts, stride) = (random.usize(5..20), random.bool(), random.usize(1..4));
    let [total, other] =
        [(); 2].map(|()| (0..width).map(|_| flat.add_register(1, random.u64(..2))).collect::<Vec<_>>());
    let (mut carry, flaw) = (inputs[0], is_flawed.then(|| random.usize(1..width - 1)));
    // The carry into this group of places, and whether the group so far makes a carry or passes one on.
    let (mut group, mut makes, mut passes) = (carry, flat.constant(0, 1), flat.constant(1, 1));
    for at in 0..width {
        let addend = if subtracts { flat.node(Op::Not(other[at]), 1) } else { other[at] };
        let (half, both) = (flat.node(Op::Xor(total[at], addend), 1), flat.node(Op::And(total[at], addend), 1));
        let sum = flat.node(Op::Xor(half, carry), 1);
        flat.set_next(total[at], sum);
        let shifted = flat.node(Op::Xor(other[(at + 1) % width], inputs[1 + at % 2]), 1);
        flat.set_next(other[at], shifted);
        let passed = flat.node(Op::And(half, makes), 1);
        (makes, passes) = (flat.node(Op::Or(both, passed), 1), flat.node(Op::And(half, passes), 1));
        let passed = flat.node(if flaw == Some(at) { Op::Xor(passes, group) } else { Op::And(passes, group) }, 1);
        carry = flat.node(Op::Or(makes, passed), 1);
        if at % stride == 0 {
            (group, makes, passes) = (carry, flat.constant(0, 1), flat.constant(1, 1));
        }
    }
    for (path, bits) in [("total", total), ("other", other)] {
        let node = bits.into_iter().reduce(|low, high| flat.node(Op::Concat(high, low), flat[low].width + 1)).unwrap();
        flat.signals.push(Named { path: path.into(), node, is_register: true, labels: Vec::new() });
    }
    flat
}

#[test]
fn an_adder_of_gates_becomes_one_sum_unless_a_carry_is_wrong() {
    for seed in 0..40 {
        let is_flawed = seed % 2 == 1;
        let flat = adder(&mut fastrand::Rng::with_seed(seed), is_flawed);
        let words = flat.optimised();
        let Op::Register(total) = words[words.signals[0].node].op else { panic!("seed {seed} has no word") };
        let is_sum =
            matches!(words[words.registers[total].next].op, Op::Slice(sum, 0) if matches!(words[sum].op, Op::Add(..)));
        assert_eq!(is_sum, !is_flawed, "seed {seed}");
        assert!(history(words, seed) == history(flat, seed), "seed {seed}");
    }
}

/// Four small machines of one make, on the same input. Now and then one differs in a detail, or reads its neighbour.
fn siblings(random: &mut fastrand::Rng) -> Flat {
    let mut flat = Flat::new("siblings");
    let inputs: Vec<NodeId> = (0..3).map(|input| flat.add_input(&format!("in{input}"), 1)).collect();
    let mut is_odd = || random.u8(..12) == 0;
    let counters: Vec<NodeId> = (0..4).map(|_| flat.add_register(12, is_odd().into())).collect();
    for (index, &counter) in counters.iter().enumerate() {
        let (step, read) = (flat.constant(3 + u64::from(is_odd()), 12), counters[(index + usize::from(is_odd())) % 4]);
        let sum = flat.node(if is_odd() { Op::Sub(read, step) } else { Op::Add(read, step) }, 12);
        let next = flat.node(Op::Mux(inputs[usize::from(is_odd())], counter, sum), 12);
        flat.set_next(counter, next);
        let node = flat.add_register(12, 0);
        flat.set_next(node, counter);
        flat.signals.push(Named { path: format!("late{index}"), node, is_register: true, labels: Vec::new() });
    }
    flat
}

#[test]
fn registers_are_merged_only_if_they_always_agree() {
    let mut counts = Vec::new();
    for seed in 0..100 {
        let flat = siblings(&mut fastrand::Rng::with_seed(seed));
        let merged = flat.optimised();
        counts.push(merged.registers.len());
        assert!(history(merged, seed) == history(flat, seed), "seed {seed}");
    }
    assert!([2, 4, 6].iter().all(|count| counts.contains(count)), "{counts:?}");
}
