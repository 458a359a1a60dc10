use super::control::Mode;
use glasstty_block::prelude::*;

/// The status register and the request for interrupt 0020 ("Status Register", figure A3-2).
#[derive(LogicBlock, Default)]
pub struct StatusRegister {
    pub clock: Signal<In, Clock>,
    /// From the control register, under its contract.
    pub clear: Signal<In, bool>,
    pub illegal: Signal<In, bool>,
    pub mode: Signal<In, Mode>,
    pub packing: Signal<In, bool>,
    pub end_interrupt: Signal<In, bool>,
    pub third_word_interrupt: Signal<In, bool>,
    /// Events, each high for one clock.
    pub word_stored: Signal<In, bool>,
    pub set_error: Signal<In, bool>,
    pub set_parity_error: Signal<In, bool>,
    pub set_lost_character: Signal<In, bool>,
    pub receive_ended: Signal<In, bool>,
    pub transmit_ended: Signal<In, bool>,
    pub interrupt_taken: Signal<In, bool>,
    /// Levels, which pass straight to bits 5, 6 and 9 to 11.
    pub transmit_active: Signal<In, bool>,
    pub receive_active: Signal<In, bool>,
    pub message: Signal<In, Bits<3>>,
    pub status: Signal<Out, Bits<12>>,
    /// High while bit 1 or bit 2 is set.
    pub faulty: Signal<Out, bool>,
    /// High from an enabled condition until `interrupt_taken` or `clear`.
    pub interrupt: Signal<Out, bool>,
    /// Counts to four, and stays there.
    words: DFF<Bits<3>>,
    error: DFF<bool>,
    parity_error: DFF<bool>,
    lost_character: DFF<bool>,
    end_of_operation: DFF<bool>,
    universal_received: DFF<bool>,
    request: DFF<bool>,
}

impl Logic for StatusRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, words, error, parity_error, lost_character, end_of_operation);
        dff_setup!(self, clock, universal_received, request);
        self.status.next = (bit_cast::<12, 3>(self.message.val()) << 9)
            .replace_bit(0, self.words.q.val() == 3)
            .replace_bit(1, self.error.q.val())
            .replace_bit(2, self.parity_error.q.val())
            .replace_bit(3, self.lost_character.q.val())
            .replace_bit(4, self.end_of_operation.q.val())
            .replace_bit(5, self.transmit_active.val())
            .replace_bit(6, self.receive_active.val())
            .replace_bit(7, self.universal_received.q.val() && !self.packing.val())
            .replace_bit(8, self.universal_received.q.val() && self.packing.val());
        self.faulty.next = self.error.q.val() || self.parity_error.q.val();
        self.interrupt.next = self.request.q.val();

        if self.interrupt_taken.val() {
            self.request.d.next = false;
        }
        if self.word_stored.val() && self.mode.val() != Mode::Teletype && self.words.q.val() != 4 {
            self.words.d.next = self.words.q.val() + 1;
            if self.words.q.val() == 2 && self.third_word_interrupt.val() {
                self.request.d.next = true;
            }
        }
        if self.set_error.val() || self.illegal.val() {
            self.error.d.next = true;
        }
        if self.set_parity_error.val() {
            self.parity_error.d.next = true;
        }
        if self.set_lost_character.val() {
            self.lost_character.d.next = true;
        }
        if self.receive_ended.val() || self.transmit_ended.val() || self.illegal.val() {
            self.end_of_operation.d.next = true;
            self.universal_received.d.next = self.receive_ended.val() && self.mode.val() == Mode::Universal;
            if self.end_interrupt.val() {
                self.request.d.next = true;
            }
        }
        if self.clear.val() {
            self.words.d.next = 0.into();
            self.error.d.next = false;
            self.parity_error.d.next = false;
            self.lost_character.d.next = false;
            self.end_of_operation.d.next = false;
            self.universal_received.d.next = false;
            self.request.d.next = false;
        }
    }
}
