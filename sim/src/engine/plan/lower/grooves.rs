//! Writes the choice of a groove, and each groove's loop.

use super::Lowering;
use crate::engine::plan::grooves::{Choice, Groove, Phase, Timer, Way};
use crate::engine::plan::routine::{Binary, Label, Statement, Type, Value, Variable};
use crate::engine::plan::scratch::Scratch;
use crate::engine::plan::update::Literal;
use crate::netlist::NodeId;
use itertools::Itertools;

/// In place of a key, once the loop has come round to its first phase. No key is so wide.
const AGAIN: u64 = u64::MAX;

impl Lowering<'_> {
    /// Runs the groove that suits the next clock, and jumps to `left`; or jumps to `none` if there is none.
    pub(super) fn choice(&mut self, choice: &Choice, none: Label, left: Label) {
        let mark = self.values.mark();
        self.needs(&choice.needs, none);
        match &choice.way {
            Way::Groove(groove) => self.groove(groove, none, left),
            Way::Fork(test, sides) => {
                let start = self.code().here();
                let targets = sides.each_ref().map(|side| side.as_ref().map_or(none, |_| self.code().label(false)));
                self.values.branch(*test, targets);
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
            let (start, on) = (self.code().here(), self.code().label(false));
            self.values.branch(need.node, [otherwise, on]);
            self.code().end_block(start, on);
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
        self.values.forget(mark);
        // With one phase the way in need not be inside the loop.
        let way_in = if let [phase] = &groove.phases[..] {
            let is_it = self.code().immediate(Binary::Eq, key, phase.key);
            self.go_on_if(is_it, none);
            self.settled(phase, none);
            None
        } else {
            Some(self.code().variable(key))
        };

        let keep = |this: &mut Self, &register: &NodeId| {
            let value = this.values.get(register);
            (register, this.code().variable(value))
        };
        self.values.locals = groove.locals.iter().map(|register| keep(self, register)).collect();
        let origin = |this: &mut Self, &Timer { register, rises, .. }: &Timer| {
            let count = this.values.wide(register);
            (register, rises, this.code().binary(if rises { Binary::Sub } else { Binary::Add }, first, count))
        };
        self.values.timers = groove.timers.iter().map(|timer| origin(self, timer)).collect();
        let no = self.code().constant(Type::I32, 0);
        self.is_stirred = groove.shape().has_dormant_alarms.then(|| self.code().variable(no));
        self.hold_last_word();
        let (start, [again, done]) = (self.code().here(), [(); 2].map(|()| self.code().label(false)));
        match way_in {
            Some(key) => self.phases(&groove.phases, key, limit, done),
            None => self.phase(&groove.phases[0], limit, done),
        }
        self.code().push(Statement::Jump(again));
        self.code().end_loop(start, again);
        self.code().end_block(start, done);

        self.last_word = None;
        for (register, variable) in std::mem::take(&mut self.values.locals) {
            let value = self.code().get(variable);
            self.values.set(register, value);
        }
        for timer in &groove.timers {
            let count = self.values.get(timer.register);
            self.values.set(timer.register, count);
        }
        self.values.timers.clear();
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
        let (way_in, is_again) = (self.code().label(true), self.code().immediate(Binary::Eq, found, AGAIN));
        self.code().push(Statement::Branch(is_again, [way_in, labels[0]]));
        self.code().end_block(start, way_in);
        let targets = phases.iter().zip(labels.iter().copied()).sorted_by_key(|(phase, _)| phase.key);
        self.search(found, &targets.collect_vec(), done);
        for (index, phase) in phases.iter().enumerate() {
            self.code().end_block(start, labels[index]);
            self.phase(phase, limit, done);
            labels.get(index + 1).into_iter().for_each(|&next| self.code().push(Statement::Jump(next)));
        }
        let again = self.code().constant(Type::I64, AGAIN);
        self.code().set(key, again);
    }

    /// Jumps to `otherwise` unless the registers are as the phase before would have left them.
    fn settled(&mut self, phase: &Phase, otherwise: Label) {
        for &(register, value) in &phase.settled {
            let found = self.values.get(register);
            let is_so = self.code().immediate(Binary::Eq, found, value);
            self.go_on_if(is_so, otherwise);
        }
    }

    /// Jumps to the label of the phase whose key is `found`, among some that are in order, or else to `none`.
    fn search(&mut self, found: Value, targets: &[(&Phase, Label)], none: Label) {
        match *targets {
            [] => self.code().push(Statement::Jump(none)),
            [(phase, label)] => {
                let is_it = self.code().immediate(Binary::Eq, found, phase.key);
                self.go_on_if(is_it, none);
                self.settled(phase, none);
                self.code().push(Statement::Jump(label));
            }
            _ => {
                let ((low, high), start) = (targets.split_at(targets.len() / 2), self.code().here());
                let (sides, is_low) = (
                    [(); 2].map(|()| self.code().label(false)),
                    self.code().immediate(Binary::Lt, found, high[0].0.key),
                );
                self.code().push(Statement::Branch(is_low, sides));
                for (side, targets) in sides.into_iter().zip([high, low]) {
                    self.code().end_block(start, side);
                    self.search(found, targets, none);
                }
            }
        }
    }

    pub(super) fn stir(&mut self, is_so: bool) {
        let level = self.code().constant(Type::I32, is_so.into());
        self.is_stirred.into_iter().for_each(|variable| self.code().set(variable, level));
    }

    fn phase(&mut self, phase: &Phase, limit: Value, done: Label) {
        let (mark, start, [leave, stay]) =
            (self.values.mark(), self.code().here(), [true, false].map(|cold| self.code().label(cold)));
        let now = self.values.code.get(self.values.now);
        let has_time = self.code().binary(Binary::Lt, now, limit);
        self.go_on_if(has_time, leave);
        self.leave = Some(leave);
        self.block(&phase.alarms, 0.0);
        if let Some(is_stirred) = self.is_stirred.filter(|_| !phase.dormant_alarms.is_empty()) {
            let is_stirred = self.code().get(is_stirred);
            self.seldom(is_stirred, |this| {
                this.stir(false);
                this.block(&phase.dormant_alarms, 0.0);
            });
        }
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
