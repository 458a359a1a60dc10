//! Writes a block's branches and stores.
//!
//! Every read must see the state from before the edge. A noisy register in busy code is stored in place,
//! once any later reader has its old value in hand. Every other store waits in a queue until the clock ends.

use super::{ENTRY, GROUP_BITS, Lowering};
use crate::engine::plan::activity::NOISY;
use crate::engine::plan::decision::Decision;
use crate::engine::plan::guards::{Block, Branch};
use crate::engine::plan::order::{self, Step};
use crate::engine::plan::routine::{Binary, Label, Statement, Type, Value};
use crate::engine::plan::scratch::Scratch;
use crate::engine::plan::update::Action;
use crate::engine::plan::update::Literal;

/// The side of a branch that is taken less often than this goes out of line.
const COLD: f32 = 1.0 / 3.0;

impl Lowering<'_> {
    /// Writes the two sides of a branch that `jump` makes. Each side is whether it is cold, or nothing.
    fn fork(
        &mut self,
        sides: [Option<bool>; 2],
        jump: impl FnOnce(&mut Self, [Label; 2]),
        mut body: impl FnMut(&mut Self, usize),
    ) {
        let (start, after) = (self.code().here(), self.code().label(false));
        let targets = sides.map(|side| side.map_or(after, |cold| self.code().label(cold)));
        jump(self, targets);
        for index in (0..2).filter(|&index| sides[index].is_some()) {
            self.code().end_block(start, targets[index]);
            let mark = self.values.mark();
            body(self, index);
            self.values.forget(mark);
            self.code().push(Statement::Jump(after));
        }
        self.code().end_block(start, after);
    }

    /// Writes code that runs, out of line, if `test` is not zero.
    pub(super) fn seldom(&mut self, test: Value, mut body: impl FnMut(&mut Self)) {
        let jump = |this: &mut Self, targets| this.code().push(Statement::Branch(test, targets));
        self.fork([None, Some(true)], jump, |this, _| body(this));
    }

    /// Noisy registers are stored in place by those of its parts that run at `least` or more.
    pub(super) fn block(&mut self, block: &Block, least: f32) {
        let steps = order::ordered(self.values.plan, block, least);
        block.shared.iter().for_each(|&node| self.values.share(node));
        for (spoilt, step) in steps {
            spoilt.into_iter().for_each(|node| self.values.pin(node));
            match step {
                Step::Branch(branch) => self.branch(branch, block.rate, least),
                Step::Action(action) => self.action(action, block.rate, least),
            }
        }
    }

    fn branch(&mut self, Branch { decision, sides, .. }: &Branch, rate: f32, least: f32) {
        let leaves = sides.each_ref().map(|side| self.leave.filter(|_| side.actions.contains(&Action::Leave)));
        let cold = [0, 1]
            .map(|side| (!sides[side].is_empty() && leaves[side].is_none()).then_some(sides[side].rate < rate * COLD));
        let body = |this: &mut Self, side: usize| {
            let floor = this.values.floor;
            if cold[side] == Some(true) && least.is_finite() {
                this.values.floor = this.values.mark();
            }
            this.block(&sides[side], least);
            this.values.floor = floor;
        };
        self.fork(
            cold,
            |this, targets| this.decide(decision, [0, 1].map(|side| leaves[side].unwrap_or(targets[side]))),
            body,
        );
    }

    /// Jumps to `targets[0]` if the decision is false, and to `targets[1]` if it is true.
    fn decide(&mut self, decision: &Decision, mut targets: [Label; 2]) {
        match *decision {
            Decision::Test(Literal { node, high }) => {
                targets.rotate_left(usize::from(!high));
                self.values.branch(node, targets);
            }
            Decision::Chain { stop, ref parts } => {
                let (mark, start) = (self.values.mark(), self.code().here());
                for (index, (part, goes_on)) in parts.iter().enumerate() {
                    if index + 1 == parts.len() {
                        self.decide(part, targets);
                        break;
                    }
                    let mut exits = targets;
                    exits[usize::from(!stop)] = self.code().label(*goes_on < COLD);
                    self.decide(part, exits);
                    self.code().end_block(start, exits[usize::from(!stop)]);
                }
                self.values.forget(mark);
            }
        }
    }

    fn action(&mut self, action: Action, rate: f32, least: f32) {
        let (register, node) = match action {
            Action::Write { memory, address, data } => return self.values.write(memory, address, data),
            Action::Set { register, value } => (register, value),
            Action::Stir => return self.stir(true),
            Action::Leave => {
                let never = self.code().constant(Type::I32, 0);
                return self.go_on_if(never, self.leave.expect("only a groove has alarms"));
            }
        };
        let (value, Some(place)) = (self.values.get(node), self.values.place(register)) else { return };
        if order::stores_in_place(self.values.plan, register, rate, least) {
            return self.values.set(register, value);
        }
        let old = self.values.get(register);
        let differs = self.code().binary(Binary::Ne, value, old);
        self.queued_stores += 1;
        self.seldom(differs, |this| {
            let (queued, value) = (this.load(Scratch::QUEUED), this.values.wide(node));
            let entry = this.queue_entry(queued);
            let group = this.values.plan.groups.get(&register).unwrap_or(&NOISY).trailing_zeros();
            let place = this.code().constant(Type::I64, (place.offset as u64 / 8) << GROUP_BITS | u64::from(group));
            this.code().store(entry[0], place);
            this.code().store(entry[1], value);
            let queued = this.code().immediate(Binary::Add, queued, ENTRY);
            this.store(Scratch::QUEUED, queued);
        });
    }
}
