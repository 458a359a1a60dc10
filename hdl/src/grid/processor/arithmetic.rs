use glasstty_block::prelude::*;

/// The 160-A's subtractive ones'-complement adder: only -0 plus -0 gives -0.
#[derive(LogicBlock, Default)]
pub struct Adder {
    pub augend: Signal<In, Bits<12>>,
    pub addend: Signal<In, Bits<12>>,
    /// Combinational.
    pub sum: Signal<Out, Bits<12>>,
    difference: Signal<Local, Bits<13>>,
}

impl Logic for Adder {
    #[hdl_gen]
    fn update(&mut self) {
        self.difference.next = bit_cast::<13, 12>(self.augend.val()) - bit_cast::<13, 12>(!self.addend.val());
        // The end-around borrow.
        self.sum.next = bit_cast::<12, 13>(self.difference.val() - (self.difference.val() >> 12));
    }
}

/// What an instruction makes of A and its operand.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub enum Function {
    Keep,
    Product,
    Complement,
    Load,
    LoadComplement,
    Add,
    Subtract,
    ShiftOperand,
    AddOne,
    Left1,
    Left2,
    Left3,
    Left6,
    Right1,
    Right2,
    TimesTen,
}

/// Left shifts are circular, and right shifts copy the sign.
#[derive(LogicBlock, Default)]
pub struct Arithmetic {
    pub select: Signal<In, Function>,
    pub a: Signal<In, Bits<12>>,
    pub operand: Signal<In, Bits<12>>,
    /// Combinational.
    pub result: Signal<Out, Bits<12>>,
    adder: Adder,
    twice: Signal<Local, Bits<12>>,
    eight_times: Signal<Local, Bits<12>>,
    halved: Signal<Local, Bits<12>>,
}

impl Logic for Arithmetic {
    #[hdl_gen]
    fn update(&mut self) {
        self.twice.next = (self.a.val() << 1) | (self.a.val() >> 11);
        self.eight_times.next = (self.a.val() << 3) | (self.a.val() >> 9);
        self.halved.next = (self.a.val() >> 1).replace_bit(11, self.a.val().get_bit(11));

        self.adder.augend.next = self.a.val();
        self.adder.addend.next = self.operand.val();
        if self.select.val() == Function::Subtract {
            self.adder.addend.next = !self.operand.val();
        } else if self.select.val() == Function::AddOne {
            self.adder.augend.next = 1.into();
        } else if self.select.val() == Function::TimesTen {
            self.adder.augend.next = self.eight_times.val();
            self.adder.addend.next = self.twice.val();
        }

        match self.select.val() {
            Function::Keep => self.result.next = self.a.val(),
            Function::Product => self.result.next = self.a.val() & self.operand.val(),
            Function::Complement => self.result.next = self.a.val() ^ self.operand.val(),
            Function::Load => self.result.next = self.operand.val(),
            Function::LoadComplement => self.result.next = !self.operand.val(),
            Function::ShiftOperand => self.result.next = (self.operand.val() << 1) | (self.operand.val() >> 11),
            Function::Left1 => self.result.next = self.twice.val(),
            Function::Left2 => self.result.next = (self.a.val() << 2) | (self.a.val() >> 10),
            Function::Left3 => self.result.next = self.eight_times.val(),
            Function::Left6 => self.result.next = (self.a.val() << 6) | (self.a.val() >> 6),
            Function::Right1 => self.result.next = self.halved.val(),
            Function::Right2 => self.result.next = (self.halved.val() >> 1).replace_bit(11, self.a.val().get_bit(11)),
            _ => self.result.next = self.adder.sum.val(),
        }
    }
}
