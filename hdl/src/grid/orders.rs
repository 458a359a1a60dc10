//! The instructions that reach the other modules. 0175 to 0177 are in table A3-7; the rest are **added**.

use crate::parts::Const;
use glasstty_block::prelude::*;

/// Status register to A. The manual says that the processor can read it, but not how.
pub const FROM_STATUS: u64 = 0o0131;
/// A1 to A.
pub const FROM_A1: u64 = 0o0132;
/// The next key to A, or zero.
pub const KEY: u64 = 0o0133;
/// Draw the list at A in the buffer bank.
pub const DRAW: u64 = 0o0134;
/// One to A until the last list is on the screen, then zero.
pub const DRAWING: u64 = 0o0135;
/// Ring the bell.
pub const BELL: u64 = 0o0136;
/// A to A1.
pub const TO_A1: u64 = 0o0175;
/// A to A2.
pub const TO_A2: u64 = 0o0176;
/// A to the control register.
pub const TO_CONTROL: u64 = 0o0177;

/// Decodes those instructions. Everything here is combinational.
#[derive(LogicBlock, Default)]
pub(super) struct Orders {
    /// To and from the processor, under its contract.
    pub external: Signal<In, bool>,
    pub order: Signal<In, Bits<6>>,
    pub accumulator: Signal<In, Bits<12>>,
    pub known: Signal<Out, bool>,
    pub answer: Signal<Out, Bits<12>>,
    /// What can be read.
    pub status: Signal<In, Bits<12>>,
    pub a1: Signal<In, Bits<12>>,
    pub key: Signal<In, Bits<7>>,
    pub drawing: Signal<In, bool>,
    /// Each is high with the `external` of its order.
    pub take_key: Signal<Out, bool>,
    pub draw: Signal<Out, bool>,
    pub ring: Signal<Out, bool>,
    pub load_a1: Signal<Out, bool>,
    pub load_a2: Signal<Out, bool>,
    pub load_control: Signal<Out, bool>,
    from_status: Const<6, { FROM_STATUS & 0o77 }>,
    from_a1: Const<6, { FROM_A1 & 0o77 }>,
    from_keyboard: Const<6, { KEY & 0o77 }>,
    to_display: Const<6, { DRAW & 0o77 }>,
    from_display: Const<6, { DRAWING & 0o77 }>,
    to_bell: Const<6, { BELL & 0o77 }>,
    to_a1: Const<6, { TO_A1 & 0o77 }>,
    to_a2: Const<6, { TO_A2 & 0o77 }>,
    to_control: Const<6, { TO_CONTROL & 0o77 }>,
}

impl Logic for Orders {
    #[hdl_gen]
    fn update(&mut self) {
        self.take_key.next = self.external.val() && self.order.val() == self.from_keyboard.val();
        self.draw.next = self.external.val() && self.order.val() == self.to_display.val();
        self.ring.next = self.external.val() && self.order.val() == self.to_bell.val();
        self.load_a1.next = self.external.val() && self.order.val() == self.to_a1.val();
        self.load_a2.next = self.external.val() && self.order.val() == self.to_a2.val();
        self.load_control.next = self.external.val() && self.order.val() == self.to_control.val();
        self.known.next = self.order.val() >= self.to_a1.val()
            || (self.order.val() >= self.from_status.val() && self.order.val() <= self.to_bell.val());
        if self.order.val() == self.from_status.val() {
            self.answer.next = self.status.val();
        } else if self.order.val() == self.from_a1.val() {
            self.answer.next = self.a1.val();
        } else if self.order.val() == self.from_keyboard.val() {
            self.answer.next = bit_cast::<12, 7>(self.key.val());
        } else if self.order.val() == self.from_display.val() {
            self.answer.next = bits::<12>(0) + self.drawing.val();
        } else {
            self.answer.next = self.accumulator.val();
        }
    }
}
