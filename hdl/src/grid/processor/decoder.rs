use super::arithmetic::Function;
use glasstty_block::prelude::*;

/// What the sequencer does with an instruction.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub enum Action {
    Error,
    /// The function's result goes to A.
    Compute,
    /// The function's result goes to A and to the operand's place.
    Replace,
    TimesHundred,
    HalfWrite,
    Branch,
    Jump,
    ReturnJump,
    /// The halts, and the stops and jumps that the switches select.
    Selective,
    SetBanks,
    SetBufferBank,
    BanksToA,
    PToA,
    StoreP,
    ClearLockout,
    /// One of the GRID's own instructions, which the other modules carry out.
    External,
}

/// Where the operand is. E is the instruction's low six bits, and G the word after it.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub enum Addressing {
    /// E itself.
    NoAddress,
    /// At E in the direct bank.
    Direct,
    /// In the indirect bank, at the address held at E in the direct bank.
    Indirect,
    /// At G in the indirect bank.
    Memory,
    /// G itself.
    Constant,
    /// At P + E in the relative bank.
    Forward,
    /// At P - E in the relative bank.
    Backward,
    /// At 7777 in bank 0.
    Specific,
}

/// The CDC 160-A's order code. The outputs are combinational.
#[derive(LogicBlock, Default)]
pub struct Decoder {
    pub instruction: Signal<In, Bits<12>>,
    pub action: Signal<Out, Action>,
    pub addressing: Signal<Out, Addressing>,
    pub select: Signal<Out, Function>,
    f: Signal<Local, Bits<6>>,
    e: Signal<Local, Bits<6>>,
    /// Numbers the ten operations that come in several addressing modes, from 2.
    operation: Signal<Local, Bits<4>>,
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.f.next = self.instruction.val().get_bits::<6>(6);
        self.e.next = self.instruction.val().get_bits::<6>(0);
        self.operation.next = self.instruction.val().get_bits::<4>(8);
        if self.f.val() < 0o10 {
            self.operation.next = self.f.val().get_bits::<4>(0);
        }
        self.action.next = Action::Compute;
        self.addressing.next = Addressing::NoAddress;
        self.select.next = Function::Keep;

        if self.f.val() == 0o00 {
            // 0000 is ERR, and 0001 to 0007 do nothing.
            if self.e.val() == 0 {
                self.action.next = Action::Error;
            } else if self.e.val() >= 0o10 {
                self.action.next = Action::SetBanks;
            }
        } else if self.f.val() == 0o01 {
            match self.e.val().index() {
                0o01 => self.action.next = Action::PToA,
                0o02 => self.select.next = Function::Left1,
                0o03 => self.select.next = Function::Left2,
                0o10 => self.select.next = Function::Left3,
                0o11 => self.select.next = Function::Left6,
                0o12 => self.select.next = Function::TimesTen,
                0o13 => {
                    self.select.next = Function::TimesTen;
                    self.action.next = Action::TimesHundred;
                }
                0o14 => self.select.next = Function::Right1,
                0o15 => self.select.next = Function::Right2,
                0o20 => self.action.next = Action::ClearLockout,
                0o30 => self.action.next = Action::BanksToA,
                _ => {
                    if self.e.val().get_bits::<3>(3) == 4 {
                        self.action.next = Action::SetBufferBank;
                    } else if self.e.val().get_bits::<3>(3) == 5 {
                        self.action.next = Action::StoreP;
                    } else {
                        self.action.next = Action::External;
                        self.select.next = Function::Load;
                    }
                }
            }
        } else if self.f.val() < 0o60 {
            match self.operation.val().index() {
                2 => self.select.next = Function::Product,
                3 => self.select.next = Function::Complement,
                4 => self.select.next = Function::Load,
                5 => self.select.next = Function::LoadComplement,
                6 => self.select.next = Function::Add,
                7 => self.select.next = Function::Subtract,
                9 => self.select.next = Function::ShiftOperand,
                10 => self.select.next = Function::Add,
                11 => self.select.next = Function::AddOne,
                _ => self.select.next = Function::Keep,
            }
            if self.f.val() >= 0o40 {
                self.action.next = Action::Replace;
            }
            if self.f.val() >= 0o10 {
                match self.f.val().get_bits::<3>(0).replace_bit(2, self.e.val() == 0).index() {
                    1 => self.addressing.next = Addressing::Indirect,
                    2 => self.addressing.next = Addressing::Forward,
                    3 => self.addressing.next = Addressing::Backward,
                    5 => self.addressing.next = Addressing::Memory,
                    6 => self.addressing.next = Addressing::Constant,
                    7 => self.addressing.next = Addressing::Specific,
                    _ => self.addressing.next = Addressing::Direct,
                }
            }
        } else if self.f.val() < 0o70 {
            self.action.next = Action::Branch;
            if self.f.val().get_bit(2) {
                self.addressing.next = Addressing::Backward;
            } else {
                self.addressing.next = Addressing::Forward;
            }
        } else if self.f.val() == 0o70 {
            self.action.next = Action::Jump;
            self.addressing.next = Addressing::Direct;
        } else if self.f.val() == 0o71 {
            if self.e.val() == 0 {
                self.action.next = Action::ReturnJump;
                self.addressing.next = Addressing::Constant;
            } else {
                self.action.next = Action::Jump;
                self.addressing.next = Addressing::Forward;
            }
        } else if self.f.val() == 0o76 && self.e.val().any() && !self.e.val().all() {
            self.action.next = Action::HalfWrite;
            self.addressing.next = Addressing::Indirect;
        } else if self.f.val() == 0o77 {
            self.action.next = Action::Selective;
            if self.e.val() >= 0o10 && !self.e.val().all() {
                self.addressing.next = Addressing::Constant;
            }
        } else {
            // The 160-A's own input and output.
            self.action.next = Action::Error;
        }
    }
}
