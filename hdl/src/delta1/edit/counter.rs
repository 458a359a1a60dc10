use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub(super) enum Step {
    Stay,
    Zero,
    Back,
    Forward,
    End,
    Recall,
    Load,
}

/// The X or the Y address counter (5.3.4, 5.3.5), with a register that remembers a count.
///
/// It wraps after `limit`. Loaded with more than that, it runs on through imaginary places to all ones.
#[derive(LogicBlock, Default)]
pub(super) struct AddressCounter<const N: usize> {
    pub clock: Signal<In, Clock>,
    /// Taken on every clock.
    pub step: Signal<In, Step>,
    /// Read at `Step::Load`.
    pub value: Signal<In, Bits<N>>,
    pub limit: Signal<In, Bits<N>>,
    /// Remembers the count before this clock's step, for `Step::Recall` and `at_saved`.
    pub save: Signal<In, bool>,
    /// All follow the count with no delay.
    pub count: Signal<Out, Bits<N>>,
    pub at_start: Signal<Out, bool>,
    pub at_end: Signal<Out, bool>,
    pub at_saved: Signal<Out, bool>,
    pub imaginary: Signal<Out, bool>,
    counter: DFF<Bits<N>>,
    saved: DFF<Bits<N>>,
}

impl<const N: usize> Logic for AddressCounter<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, counter, saved);
        self.count.next = self.counter.q.val();
        self.at_start.next = !self.count.val().any();
        self.at_end.next = self.count.val() == self.limit.val() || self.count.val().all();
        self.at_saved.next = self.count.val() == self.saved.q.val();
        self.imaginary.next = self.count.val() > self.limit.val();
        if self.save.val() {
            self.saved.d.next = self.count.val();
        }
        match self.step.val() {
            Step::Stay => {}
            Step::Zero => self.counter.d.next = 0.into(),
            Step::Back => {
                self.counter.d.next = self.count.val() - 1;
                if self.at_start.val() {
                    self.counter.d.next = self.limit.val();
                }
            }
            Step::Forward => {
                self.counter.d.next = self.count.val() + 1;
                if self.at_end.val() {
                    self.counter.d.next = 0.into();
                }
            }
            Step::End => self.counter.d.next = self.limit.val(),
            Step::Recall => self.counter.d.next = self.saved.q.val(),
            Step::Load => self.counter.d.next = self.value.val(),
        }
    }
}
