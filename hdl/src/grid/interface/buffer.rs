use crate::grid::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// A1, A2 and the word on its way to or from memory ("Data Transfer", figures A3-4 to A3-7).
#[derive(LogicBlock, Default)]
pub struct Buffer {
    pub clock: Signal<In, Clock>,
    /// Forgets a half word, and any cycle not yet stolen.
    pub clear: Signal<In, bool>,
    /// Each is high for one clock, to take `word`. They may come in mid-operation.
    pub load_a1: Signal<In, bool>,
    pub load_a2: Signal<In, bool>,
    pub word: Signal<In, Bits<12>>,
    /// Two characters to a word, the upper six bits first. Steady while characters pass.
    pub packing: Signal<In, bool>,
    /// High for one clock, to store `character_in`.
    pub put: Signal<In, bool>,
    pub character_in: Signal<In, Bits<7>>,
    /// High for one clock, to move on to the next `character_out`.
    pub get: Signal<In, bool>,
    /// Valid after `get`, once `request` is low.
    pub character_out: Signal<Out, Bits<7>>,
    /// High when A1 equals A2 and nothing is left in hand.
    pub exhausted: Signal<Out, bool>,
    /// High for one clock for each word that reaches memory.
    pub stored: Signal<Out, bool>,
    /// A memory port, under the contract of [`Memory`](crate::grid::memory::Memory). The address is A1.
    pub request: Signal<Out, bool>,
    pub address: Signal<Out, Bits<12>>,
    pub write: Signal<Out, bool>,
    pub write_data: Signal<Out, Bits<12>>,
    pub done: Signal<In, bool>,
    pub read_data: Signal<In, Bits<12>>,
    packed_mark: Const<7, { codes::PACKED_MARK }>,
    a1: DFF<Bits<12>>,
    a2: DFF<Bits<12>>,
    data: DFF<Bits<12>>,
    /// Only the upper half of `data` has passed.
    half: DFF<bool>,
    stealing: DFF<bool>,
    storing: DFF<bool>,
}

impl Logic for Buffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, a1, a2, data, half, stealing, storing);
        self.request.next = self.stealing.q.val();
        self.address.next = self.a1.q.val();
        self.write.next = self.storing.q.val();
        self.write_data.next = self.data.q.val();
        self.stored.next = self.done.val() && self.storing.q.val();
        self.exhausted.next = self.a1.q.val() == self.a2.q.val() && !self.half.q.val() && !self.stealing.q.val();
        if !self.packing.val() {
            self.character_out.next = self.data.q.val().get_bits::<7>(0);
        } else if self.half.q.val() {
            self.character_out.next = bit_cast::<7, 12>(self.data.q.val() >> 6) | self.packed_mark.val();
        } else {
            self.character_out.next = self.data.q.val().get_bits::<7>(0) | self.packed_mark.val();
        }

        if self.put.val() {
            self.storing.d.next = true;
            if self.packing.val() {
                self.data.d.next = (self.data.q.val() << 6) | (bit_cast::<12, 7>(self.character_in.val()) & 0o77);
                self.half.d.next = !self.half.q.val();
                self.stealing.d.next = self.half.q.val();
            } else {
                self.data.d.next = bit_cast::<12, 7>(self.character_in.val());
                self.stealing.d.next = true;
            }
        }
        if self.get.val() {
            self.storing.d.next = false;
            self.half.d.next = self.packing.val() && !self.half.q.val();
            self.stealing.d.next = !self.half.q.val();
        }
        if self.done.val() {
            self.stealing.d.next = false;
            self.a1.d.next = self.a1.q.val() + 1;
            if !self.storing.q.val() {
                self.data.d.next = self.read_data.val();
            }
        }
        if self.load_a1.val() {
            self.a1.d.next = self.word.val();
        }
        if self.load_a2.val() {
            self.a2.d.next = self.word.val();
        }
        if self.clear.val() {
            self.half.d.next = false;
            self.stealing.d.next = false;
        }
    }
}
