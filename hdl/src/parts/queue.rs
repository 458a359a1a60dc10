use super::Ram;
use rust_hdl::prelude::*;

/// A first-in, first-out queue of `W`-bit words that shows its oldest word. It holds `2^A` of them.
#[derive(LogicBlock, Default)]
pub struct Queue<const W: usize, const A: usize> {
    pub clock: Signal<In, Clock>,
    /// Empties the queue.
    pub clear: Signal<In, bool>,
    /// High for one clock, to add `data_in`. A full queue drops it.
    pub push: Signal<In, bool>,
    pub data_in: Signal<In, Bits<W>>,
    /// High for one clock, to discard `data_out`. `waiting` is low for the next clock.
    pub pop: Signal<In, bool>,
    /// High while `data_out` is valid.
    pub waiting: Signal<Out, bool>,
    pub data_out: Signal<Out, Bits<W>>,
    words: Ram<W, A>,
    head: DFF<Bits<A>>,
    tail: DFF<Bits<A>>,
    showing: DFF<bool>,
    fetch: Signal<Local, bool>,
    accept: Signal<Local, bool>,
}

impl<const W: usize, const A: usize> Logic for Queue<W, A> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, head, tail, showing);
        clock!(self, clock, words);
        self.fetch.next = !self.showing.q.val() && self.head.q.val() != self.tail.q.val();
        self.accept.next = self.push.val() && self.tail.q.val() + 1 != self.head.q.val();
        self.words.read_enable.next = self.fetch.val();
        self.words.read_address.next = self.head.q.val();
        self.words.write_enable.next = self.accept.val();
        self.words.write_address.next = self.tail.q.val();
        self.words.write_data.next = self.data_in.val();
        self.waiting.next = self.showing.q.val();
        self.data_out.next = self.words.read_data.val();
        if self.accept.val() {
            self.tail.d.next = self.tail.q.val() + 1;
        }
        if self.fetch.val() {
            self.head.d.next = self.head.q.val() + 1;
            self.showing.d.next = true;
        } else if self.pop.val() {
            self.showing.d.next = false;
        }
        if self.clear.val() {
            self.head.d.next = 0.into();
            self.tail.d.next = 0.into();
            self.showing.d.next = false;
        }
    }
}
