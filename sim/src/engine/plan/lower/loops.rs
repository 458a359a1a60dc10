//! Writes the loop over general clocks: the tasks, any groove, the main block, and the commit of the queue.

use super::{ENTRY, GROUP_BITS, Lowering};
use crate::engine::plan::activity::{NOISY, OFTEN};
use crate::engine::plan::grooves::Choice;
use crate::engine::plan::routine::{Address, Binary, Label, Statement, Type, Value};
use crate::engine::plan::schedule::{Body, Task};
use crate::engine::plan::scratch::Scratch;
use crate::netlist::NodeId;

impl Lowering<'_> {
    pub(super) fn clock_loop(&mut self) {
        let (plan, start) = (self.values.plan, self.code().here());
        let [again, exit] = [(); 2].map(|()| self.code().label(false));
        self.tasks();
        let (main, [unusual, commit]) =
            (self.code().here(), [plan.ordinary.is_some(), false].map(|cold| self.code().label(cold)));
        if let Some((needs, body)) = &plan.ordinary {
            self.needs(needs, unusual);
            plan.grooves.iter().for_each(|choice| self.grooves(choice, exit));
            self.general_clock(body, exit);
            self.code().push(Statement::Jump(commit));
            self.code().end_block(main, unusual);
        }
        self.general_clock(&plan.main, exit);
        self.code().push(Statement::Jump(commit));
        self.code().end_block(main, commit);
        self.count_clock();
        self.commit();
        self.values.fresh = 0;
        self.leave_if_finished(exit);
        self.code().push(Statement::Jump(again));
        self.code().end_loop(start, again);
        self.code().end_block(start, exit);

        let (clock, last) = (self.values.code.get(self.values.now), self.values.code.get(self.last_record));
        self.clear(Scratch::QUEUED);
        self.store(Scratch::END, clock);
        self.code().push(Statement::Return(last));
    }

    /// Runs a groove, if the tasks have changed nothing and there is one for the next clock.
    fn grooves(&mut self, choice: &Choice, exit: Label) {
        let (start, [left, general]) = (self.code().here(), [(); 2].map(|()| self.code().label(false)));
        let queued = self.load(Scratch::QUEUED);
        let is_settled = self.code().immediate(Binary::Eq, queued, 0);
        self.go_on_if(is_settled, general);
        self.clear(Scratch::CHANGED);
        self.choice(choice, general, left);
        self.code().end_block(start, left);
        self.leave_if_finished(exit);
        self.code().push(Statement::Jump(general));
        self.code().end_block(start, general);
    }

    fn general_clock(&mut self, Body { words, block }: &Body, exit: Label) {
        // What the tasks have queued is dropped on leaving here, and they queue it again on the next call.
        let patience = self.load(Scratch::PATIENCE);
        let patience = self.code().immediate(Binary::Sub, patience, 1);
        self.store(Scratch::PATIENCE, patience);
        self.go_on_if(patience, exit);
        let mark = self.values.mark();
        if self.values.plan.main_records {
            self.record(words);
        }
        self.block(block, OFTEN);
        self.values.forget(mark);
    }

    fn leave_if_finished(&mut self, exit: Label) {
        self.leave_if_awaited(self.values.plan.awaited.iter().copied().map(Some), exit);
        let (now, end) = (self.values.code.get(self.values.now), self.load(Scratch::END));
        let has_time = self.code().binary(Binary::Lt, now, end);
        self.go_on_if(has_time, exit);
    }

    /// Jumps to `exit` if the run waits for one of the awaited nodes that are given, and that has the value.
    pub(super) fn leave_if_awaited(&mut self, nodes: impl Iterator<Item = Option<NodeId>>, exit: Label) {
        for (number, node) in (1..).zip(nodes).filter_map(|(number, node)| Some((number, node?))) {
            let awaited = self.load(Scratch::AWAITED);
            let is_this = self.code().immediate(Binary::Eq, awaited, number);
            self.seldom(is_this, |this| {
                let (value, wanted) = (this.values.wide(node), this.load(Scratch::AWAITED_VALUE));
                let differs = this.code().binary(Binary::Ne, value, wanted);
                this.go_on_if(differs, exit);
            });
        }
    }

    /// Empties the queue into the registers, and makes its groups the next clock's events.
    fn commit(&mut self) {
        let [first, again, done] = [(); 3].map(|()| self.code().label(false));
        let (queued, none) = (self.load(Scratch::QUEUED), self.code().constant(Type::I64, 0));
        let (remaining, changed, start) =
            (self.code().variable(queued), self.code().variable(none), self.code().here());
        self.code().push(Statement::Branch(queued, [done, first]));
        self.code().end_block(start, first);

        let each = self.code().here();
        let left = self.code().get(remaining);
        let left = self.code().immediate(Binary::Add, left, ENTRY.wrapping_neg());
        self.code().set(remaining, left);
        let [place, value] = self.queue_entry(left).map(|word| self.code().load(word));
        let slot = self.code().immediate(Binary::Shr, place, GROUP_BITS);
        self.values.code.store(Address { base: self.values.base, offset: 0, index: Some(slot), bytes: 8 }, value);
        let (one, others) = (self.code().constant(Type::I64, 1), self.code().get(changed));
        let group = self.code().binary(Binary::Shl, one, place);
        let groups = self.code().binary(Binary::Or, others, group);
        self.code().set(changed, groups);
        self.code().push(Statement::Branch(left, [done, again]));
        self.code().end_loop(each, again);
        self.code().end_block(start, done);

        let changed = self.code().get(changed);
        self.store(Scratch::CHANGED, changed);
        self.clear(Scratch::QUEUED);
    }

    fn tasks(&mut self) {
        let (tasks, changed) = (&self.values.plan.tasks, self.load(Scratch::CHANGED));
        let woken = self.code().immediate(Binary::And, changed, !NOISY);
        self.seldom(woken, |this| tasks.iter().for_each(|task| this.task(changed, task)));
    }

    fn task(&mut self, changed: Value, task: &Task) {
        let woken = self.code().immediate(Binary::And, changed, task.sensitivity);
        self.seldom(woken, |this| {
            task.inner.iter().for_each(|task| this.task(changed, task));
            for &node in &task.refreshes {
                let value = this.values.get(node);
                this.values.fresh += 1;
                this.values.set(node, value);
            }
            if task.records {
                this.record(&this.values.plan.main.words);
            }
            this.block(&task.block, f32::INFINITY);
        });
    }
}
