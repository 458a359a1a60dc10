//! Writes the choice of a groove, and each groove's loop.

use super::Lowering;
use crate::engine::plan::grooves::{Choice, Groove, Phase, Timer, Way};
use crate::engine::plan::routine::{Binary, Label, Statement, Type, Value, Variable};
use crate::engine::plan::scratch::Scratch;
use crate::engine::plan::update::Literal;
use crate::netlist::NodeId;
use itertools::Itertools;

impl Lowering<'_> {
    /// Runs the groove that suits the next clock, and jumps to `left`; or jumps to `none` if there is none.
    pub(super) fn choice(&mut self, choice: &Choice, none: Label, left: Label) {
        let mark = self.values.mark();
        self.needs(&choice.needs, none);
        match &choice.way {
            Way::Groove(groove) => self.groove(groove, none, left),
            Way::Fork(test, sides) => {
                let (start, test) = (self.code().here(), self.values.test(*test));
                let targets = sides.each_ref().map(|side| side.as_ref().map_or(none, |_| self.code().label(false)));
                self.code().push(Statement::Branch(test, targets));
                // Nothing that is worked out here may be taken for current inside a loop.
                self.values.forget(mark);
                for (side, target) in sides.iter().zip(targets) {
                    if let Some(side) = side {
                        self.code().end_block(start, target);
                        self.choice(side, none, left);
                    }
                }
            }
        }
    }

    /// Jumps to `otherwise` unless some nodes are all high.
    pub(super) fn needs(&mut self, needs: &[Literal], otherwise: Label) {
        let mark = self.values.mark();
        for need in needs {
            let test = self.values.test(need.node);
            self.go_on_if(test, otherwise);
        }
        self.values.forget(mark);
    }

    fn groove(&mut self, groove: &Groove, none: Label, left: Label) {
        let (mark, first) = (self.values.mark(), self.values.code.get(self.values.now));
        let end = self.load(Scratch::END);
        let limit = groove.timers.iter().fold(end, |limit, timer| {
            let clocks = self.clocks_in_span(timer);
            let end = self.code().binary(Binary::Add, first, clocks);
            let is_sooner = self.code().binary(Binary::Lt, end, limit);
            self.code().select(is_sooner, end, limit)
        });
        let has_time = self.code().binary(Binary::Lt, first, limit);
        self.go_on_if(has_time, none);
        self.leave = Some(none);
        self.block(&groove.alarms, 0.0);
        let plan = self.values.plan;
        // A phase reports nothing that is as it was in the phase before.
        if plan.main_records && groove.phases.iter().any(|phase| phase.words.is_none()) {
            self.record(&groove.words);
        }
        let key = self.values.wide(groove.key);
        let key = self.code().variable(key);
        self.values.forget(mark);

        let keep = |this: &mut Self, &register: &NodeId| {
            let value = this.values.get(register);
            (register, this.code().variable(value))
        };
        self.values.locals = groove.locals.iter().map(|register| keep(self, register)).collect();
        self.hold_last_word();
        let (start, [again, done]) = (self.code().here(), [(); 2].map(|()| self.code().label(false)));
        self.phases(&groove.phases, key, limit, done);
        self.code().push(Statement::Jump(again));
        self.code().end_loop(start, again);
        self.code().end_block(start, done);

        self.last_word = None;
        for (register, variable) in std::mem::take(&mut self.values.locals) {
            let value = self.code().get(variable);
            self.values.set(register, value);
        }
        for timer in groove.timers.iter().filter(|timer| !timer.is_read) {
            let (now, count) = (self.values.code.get(self.values.now), self.values.wide(timer.register));
            let clocks = self.code().binary(Binary::Sub, now, first);
            let count = self.code().binary(if timer.rises { Binary::Add } else { Binary::Sub }, count, clocks);
            self.values.set(timer.register, count);
        }
        self.code().push(Statement::Jump(left));
    }

    /// For how many clocks a timer will stay in the span that it is in, or zero.
    fn clocks_in_span(&mut self, timer: &Timer) -> Value {
        let (count, zero) = (self.values.wide(timer.register), self.code().constant(Type::I64, 0));
        timer.spans.iter().fold(zero, |others, span| {
            let code = self.code();
            let gone = code.immediate(Binary::Sub, count, span.start);
            let is_inside = code.immediate(Binary::Lt, gone, span.end - span.start);
            let clocks = if timer.rises {
                let end = code.constant(Type::I64, span.end);
                code.binary(Binary::Sub, end, count)
            } else {
                code.immediate(Binary::Add, gone, 1)
            };
            code.select(is_inside, clocks, others)
        })
    }

    /// One turn of the loop, from the phase that `key` names.
    fn phases(&mut self, phases: &[Phase], key: Variable, limit: Value, done: Label) {
        let (start, labels) = (self.code().here(), phases.iter().map(|_| self.code().label(false)).collect_vec());
        let found = self.code().get(key);
        if phases.len() > 1 || !phases[0].members.is_empty() {
            let (later, is_first) = (self.code().label(true), self.code().immediate(Binary::Eq, found, phases[0].key));
            self.code().push(Statement::Branch(is_first, [later, labels[0]]));
            self.code().end_block(start, later);
            let targets = phases.iter().map(|phase| phase.key).zip(labels.iter().copied()).skip(1);
            self.search(found, &targets.sorted_by_key(|&(key, _)| key).collect_vec(), done);
        } else {
            self.code().push(Statement::Jump(labels[0]));
        }
        for (index, phase) in phases.iter().enumerate() {
            self.code().end_block(start, labels[index]);
            self.phase(phase, limit, done);
            labels.get(index + 1).into_iter().for_each(|&next| self.code().push(Statement::Jump(next)));
        }
        let first = self.code().constant(Type::I64, phases[0].key);
        self.code().set(key, first);
    }

    /// Jumps to the label whose key is `found`, among some that are in order, or else to `none`.
    fn search(&mut self, found: Value, targets: &[(u64, Label)], none: Label) {
        match *targets {
            [] => self.code().push(Statement::Jump(none)),
            [(key, label)] => {
                let is_it = self.code().immediate(Binary::Eq, found, key);
                self.code().push(Statement::Branch(is_it, [none, label]));
            }
            _ => {
                let ((low, high), start) = (targets.split_at(targets.len() / 2), self.code().here());
                let (sides, is_low) =
                    ([(); 2].map(|()| self.code().label(true)), self.code().immediate(Binary::Lt, found, high[0].0));
                self.code().push(Statement::Branch(is_low, sides));
                for (side, targets) in sides.into_iter().zip([high, low]) {
                    self.code().end_block(start, side);
                    self.search(found, targets, none);
                }
            }
        }
    }

    fn phase(&mut self, phase: &Phase, limit: Value, done: Label) {
        let (mark, start, [leave, stay]) =
            (self.values.mark(), self.code().here(), [true, false].map(|cold| self.code().label(cold)));
        let now = self.values.code.get(self.values.now);
        let has_time = self.code().binary(Binary::Lt, now, limit);
        self.go_on_if(has_time, leave);
        self.leave = Some(leave);
        self.block(&phase.alarms, 0.0);
        self.leave_if_awaited(phase.awaited.iter().copied(), leave);
        self.code().push(Statement::Jump(stay));
        self.code().end_block(start, leave);
        for &(register, value) in &phase.members {
            let value = self.code().constant(Type::I32, value);
            self.values.set(register, value);
        }
        self.code().push(Statement::Jump(done));
        self.code().end_block(start, stay);

        phase.words.iter().filter(|_| self.values.plan.main_records).for_each(|words| self.record(words));
        self.block(&phase.block, 0.0);
        self.values.forget(mark);
        self.count_clock();
    }
}
