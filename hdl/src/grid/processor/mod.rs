//! The processor. **Inferred**: its chapters are missing, and the bootstrap of table A3-7 is CDC 160-A code.

mod arithmetic;
mod decoder;

use crate::parts::Const;
use arithmetic::{Adder, Arithmetic};
use decoder::{Action, Addressing, Decoder};
use glasstty_block::prelude::*;

/// What the memory cycle in hand is for.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Cycle {
    MasterClear,
    Instruction,
    Address,
    Operand,
    Store,
    Stopped,
}

/// A 12-bit ones'-complement processor with the 160-A's instructions. It takes one step for each memory cycle.
#[derive(LogicBlock, Default)]
pub struct Processor {
    pub clock: Signal<In, Clock>,
    /// Master clear, synchronised. The program starts again when it falls, with interrupts locked out.
    pub reset: Signal<In, bool>,
    /// Where the program starts, in bank 0. Steady.
    pub start: Signal<In, Bits<12>>,
    /// High for one clock, to go on from the instruction after a stop.
    pub run: Signal<In, bool>,
    /// The selective jump and stop switches. Steady.
    pub jump_switches: Signal<In, Bits<3>>,
    pub stop_switches: Signal<In, Bits<3>>,
    /// A memory port, under the contract of [`Memory`](super::memory::Memory). `request` is low only when stopped.
    pub request: Signal<Out, bool>,
    pub bank: Signal<Out, Bits<3>>,
    pub address: Signal<Out, Bits<12>>,
    pub write: Signal<Out, bool>,
    pub write_data: Signal<Out, Bits<12>>,
    pub done: Signal<In, bool>,
    pub read_data: Signal<In, Bits<12>>,
    /// Held high until `interrupt_taken`, which is high for one clock.
    pub interrupt: Signal<In, bool>,
    pub interrupt_taken: Signal<Out, bool>,
    /// High for one clock, for an instruction 01xx that is none of the 160-A's here. `order` is its xx.
    pub external: Signal<Out, bool>,
    pub order: Signal<Out, Bits<6>>,
    /// Read at `external`: whether any module knows the order, and the new A.
    pub order_known: Signal<In, bool>,
    pub answer: Signal<In, Bits<12>>,
    /// Registers, valid on every clock.
    pub accumulator: Signal<Out, Bits<12>>,
    pub buffer_bank: Signal<Out, Bits<3>>,
    /// High while stopped by ERR, or by an instruction that the machine does not have.
    pub error_stop: Signal<Out, bool>,
    interrupt_cell: Const<12, 0o0020>,
    specific_cell: Const<12, 0o7777>,
    decoder: Decoder,
    arithmetic: Arithmetic,
    /// Addresses go through ones'-complement adders too, so 7776 is followed by 0000.
    advance: Adder,
    displace: Adder,
    cycle: DFF<Cycle>,
    a: DFF<Bits<12>>,
    p: DFF<Bits<12>>,
    /// The instruction, the operand's address and bank, and the word to be stored.
    f: DFF<Bits<12>>,
    s: DFF<Bits<12>>,
    s_bank: DFF<Bits<3>>,
    z: DFF<Bits<12>>,
    /// The four bank controls.
    relative: DFF<Bits<3>>,
    direct: DFF<Bits<3>>,
    indirect: DFF<Bits<3>>,
    buffer: DFF<Bits<3>>,
    lockout: DFF<bool>,
    /// CIL takes effect after one more instruction, which is the return from the interrupt.
    unlocking: DFF<bool>,
    failed: DFF<bool>,
    fetching: Signal<Local, bool>,
    instruction: Signal<Local, Bits<12>>,
    e: Signal<Local, Bits<12>>,
    e_upper: Signal<Local, Bits<3>>,
    e_lower: Signal<Local, Bits<3>>,
    action: Signal<Local, Action>,
    addressing: Signal<Local, Addressing>,
    two_words: Signal<Local, bool>,
    condition: Signal<Local, bool>,
}

impl Logic for Processor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cycle, a, p, f, s, s_bank, z, relative, direct, indirect, buffer);
        dff_setup!(self, clock, lockout, unlocking, failed);
        self.fetching.next = self.cycle.q.val() == Cycle::Instruction;
        self.request.next = self.cycle.q.val() != Cycle::Stopped;
        self.write.next = self.cycle.q.val() == Cycle::Store;
        self.write_data.next = self.z.q.val();
        self.accumulator.next = self.a.q.val();
        self.buffer_bank.next = self.buffer.q.val();
        self.error_stop.next = self.failed.q.val();
        if self.fetching.val() {
            self.bank.next = self.relative.q.val();
            self.address.next = self.p.q.val();
            self.instruction.next = self.read_data.val();
        } else {
            self.bank.next = self.s_bank.q.val();
            self.address.next = self.s.q.val();
            self.instruction.next = self.f.q.val();
        }

        self.decoder.instruction.next = self.instruction.val();
        self.action.next = self.decoder.action.val();
        self.addressing.next = self.decoder.addressing.val();
        self.e.next = self.instruction.val() & 0o77;
        self.e_upper.next = self.instruction.val().get_bits::<3>(3);
        self.e_lower.next = self.instruction.val().get_bits::<3>(0);
        self.order.next = self.instruction.val().get_bits::<6>(0);
        self.two_words.next =
            self.addressing.val() == Addressing::Memory || self.addressing.val() == Addressing::Constant;
        self.interrupt_taken.next =
            self.done.val() && self.fetching.val() && self.interrupt.val() && !self.lockout.q.val();
        self.external.next = self.done.val()
            && self.fetching.val()
            && !self.interrupt_taken.val()
            && self.action.val() == Action::External;

        // Negative zero is neither zero nor positive.
        match self.instruction.val().get_bits::<2>(6).index() {
            0 => self.condition.next = !self.a.q.val().any(),
            1 => self.condition.next = self.a.q.val().any(),
            2 => self.condition.next = !self.a.q.val().get_bit(11),
            _ => self.condition.next = self.a.q.val().get_bit(11),
        }

        self.arithmetic.select.next = self.decoder.select.val();
        self.arithmetic.a.next = self.a.q.val();
        self.arithmetic.operand.next = self.e.val();
        self.advance.augend.next = self.p.q.val();
        self.advance.addend.next = bits::<12>(1) + self.two_words.val();
        if !self.fetching.val() {
            self.arithmetic.operand.next = self.read_data.val();
            self.advance.augend.next = self.read_data.val();
            self.advance.addend.next = 1.into();
        } else if self.action.val() == Action::External {
            self.arithmetic.operand.next = self.answer.val();
        }
        self.displace.augend.next = self.p.q.val();
        if self.two_words.val() {
            self.displace.addend.next = 1.into();
        } else if self.addressing.val() == Addressing::Backward {
            self.displace.addend.next = !self.e.val();
        } else {
            self.displace.addend.next = self.e.val();
        }

        if self.interrupt_taken.val() {
            self.lockout.d.next = true;
            self.unlocking.d.next = false;
            self.s.d.next = self.interrupt_cell.val();
            self.s_bank.d.next = self.direct.q.val();
            self.z.d.next = self.p.q.val();
            self.p.d.next = self.interrupt_cell.val() + 1;
            self.cycle.d.next = Cycle::Store;
        } else if self.done.val() {
            self.cycle.d.next = Cycle::Instruction;
            match self.cycle.q.val() {
                Cycle::Instruction => {
                    self.f.d.next = self.instruction.val();
                    self.p.d.next = self.advance.sum.val();
                    self.unlocking.d.next = self.action.val() == Action::ClearLockout;
                    if self.unlocking.q.val() {
                        self.lockout.d.next = false;
                    }

                    if self.addressing.val() == Addressing::Specific {
                        self.s.d.next = self.specific_cell.val();
                        self.s_bank.d.next = 0.into();
                    } else if self.addressing.val() == Addressing::Direct
                        || self.addressing.val() == Addressing::Indirect
                        || self.action.val() == Action::StoreP
                    {
                        self.s.d.next = self.e.val();
                        self.s_bank.d.next = self.direct.q.val();
                    } else {
                        self.s.d.next = self.displace.sum.val();
                        self.s_bank.d.next = self.relative.q.val();
                    }
                    if self.addressing.val() == Addressing::Indirect || self.addressing.val() == Addressing::Memory {
                        self.cycle.d.next = Cycle::Address;
                    } else if self.addressing.val() != Addressing::NoAddress {
                        self.cycle.d.next = Cycle::Operand;
                    } else {
                        self.a.d.next = self.arithmetic.result.val();
                    }

                    match self.action.val() {
                        Action::TimesHundred => self.cycle.d.next = Cycle::Operand,
                        Action::Branch => {
                            self.cycle.d.next = Cycle::Instruction;
                            if self.condition.val() {
                                self.p.d.next = self.displace.sum.val();
                            }
                        }
                        Action::Selective => {
                            if !self.two_words.val()
                                && (self.e_upper.val().any()
                                    || !self.e_lower.val().any()
                                    || (self.e_lower.val() & self.stop_switches.val()).any())
                            {
                                self.cycle.d.next = Cycle::Stopped;
                            }
                        }
                        Action::SetBanks => {
                            if self.e_upper.val().get_bit(0) {
                                self.relative.d.next = self.e_lower.val();
                                self.p.d.next = self.a.q.val();
                            }
                            if self.e_upper.val().get_bit(1) {
                                self.indirect.d.next = self.e_lower.val();
                            }
                            if self.e_upper.val().get_bit(2) {
                                self.direct.d.next = self.e_lower.val();
                            }
                        }
                        Action::SetBufferBank => self.buffer.d.next = self.e_lower.val(),
                        Action::BanksToA => {
                            self.a.d.next = (bit_cast::<12, 3>(self.buffer.q.val()) << 9)
                                | (bit_cast::<12, 3>(self.direct.q.val()) << 6)
                                | (bit_cast::<12, 3>(self.indirect.q.val()) << 3)
                                | bit_cast::<12, 3>(self.relative.q.val());
                        }
                        Action::PToA => self.a.d.next = self.p.q.val(),
                        Action::StoreP => {
                            self.z.d.next = self.p.q.val();
                            self.cycle.d.next = Cycle::Store;
                        }
                        _ => {
                            if self.action.val() == Action::Error || (self.external.val() && !self.order_known.val()) {
                                self.failed.d.next = true;
                                self.cycle.d.next = Cycle::Stopped;
                            }
                        }
                    }
                }
                Cycle::Address => {
                    self.s.d.next = self.read_data.val();
                    self.s_bank.d.next = self.indirect.q.val();
                    self.cycle.d.next = Cycle::Operand;
                }
                Cycle::Operand => {
                    self.a.d.next = self.arithmetic.result.val();
                    match self.action.val() {
                        Action::Replace => {
                            self.z.d.next = self.arithmetic.result.val();
                            self.cycle.d.next = Cycle::Store;
                        }
                        Action::HalfWrite => {
                            self.z.d.next = (self.read_data.val() & 0o7700) | (self.a.q.val() & 0o0077);
                            self.cycle.d.next = Cycle::Store;
                        }
                        Action::Jump => self.p.d.next = self.read_data.val(),
                        Action::ReturnJump => {
                            self.s.d.next = self.read_data.val();
                            self.z.d.next = self.p.q.val();
                            self.p.d.next = self.advance.sum.val();
                            self.cycle.d.next = Cycle::Store;
                        }
                        Action::Selective => {
                            if (self.e_upper.val() & self.jump_switches.val()).any() {
                                self.p.d.next = self.read_data.val();
                            }
                            if (self.e_lower.val() & self.stop_switches.val()).any() {
                                self.cycle.d.next = Cycle::Stopped;
                            }
                        }
                        _ => {}
                    }
                }
                Cycle::MasterClear => self.p.d.next = self.start.val(),
                _ => {}
            }
        }

        if self.run.val() && self.cycle.q.val() == Cycle::Stopped {
            self.failed.d.next = false;
            self.cycle.d.next = Cycle::Instruction;
        }
        if self.reset.val() {
            self.cycle.d.next = Cycle::MasterClear;
        }
        if self.cycle.q.val() == Cycle::MasterClear {
            self.a.d.next = 0.into();
            self.relative.d.next = 0.into();
            self.direct.d.next = 0.into();
            self.indirect.d.next = 0.into();
            self.buffer.d.next = 0.into();
            self.lockout.d.next = true;
            self.unlocking.d.next = false;
            self.failed.d.next = false;
        }
    }
}
