use crate::parts::Const;
use glasstty_block::prelude::*;

/// Whom the interface talks to, and by which rules.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub enum Mode {
    Normal,
    Universal,
    Teletype,
}

/// The control register and its decoding ("Control Register", figure A3-1).
///
/// Every output but `clear` and the three starts holds from one `load` to the next.
#[derive(LogicBlock, Default)]
pub struct ControlRegister {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, bool>,
    /// High for one clock, to take `word`.
    pub load: Signal<In, bool>,
    pub word: Signal<In, Bits<12>>,
    /// High with `load` or `reset`: ends the operation in progress and clears the status.
    pub clear: Signal<Out, bool>,
    /// At most one of these is high, for the clock after `load`.
    pub start_receive: Signal<Out, bool>,
    pub start_transmit: Signal<Out, bool>,
    pub illegal: Signal<Out, bool>,
    pub mode: Signal<Out, Mode>,
    /// Two characters to a word. A normal receive decides this from its message instead.
    pub packing: Signal<Out, bool>,
    /// Bits 9 to 11, which name the message of a normal transmit.
    pub upper_digit: Signal<Out, Bits<3>>,
    /// Bits 0 and 1.
    pub bank: Signal<Out, Bits<2>>,
    /// Bit 2.
    pub end_interrupt: Signal<Out, bool>,
    /// Bit 3, with a Teletype receive.
    pub reader_on: Signal<Out, bool>,
    /// Bit 4.
    pub third_word_interrupt: Signal<Out, bool>,
    teletype_in: Const<6, 0o01>,
    teletype_in_packed: Const<6, 0o02>,
    teletype_out: Const<6, 0o03>,
    teletype_out_packed: Const<6, 0o04>,
    universal_in: Const<6, 0o05>,
    universal_in_packed: Const<6, 0o06>,
    universal_out: Const<6, 0o07>,
    universal_out_packed: Const<6, 0o10>,
    normal_in: Const<6, 0o20>,
    graphic_read: Const<6, 0o70>,
    register: DFF<Bits<12>>,
    loaded: DFF<bool>,
    select: Signal<Local, Bits<6>>,
    from_teletype: Signal<Local, bool>,
    receiving: Signal<Local, bool>,
    legal: Signal<Local, bool>,
}

impl Logic for ControlRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register, loaded);
        self.clear.next = self.load.val() || self.reset.val();
        self.loaded.d.next = self.load.val() && !self.reset.val();
        if self.load.val() {
            self.register.d.next = self.word.val();
        }

        self.select.next = self.register.q.val().get_bits::<6>(6);
        self.upper_digit.next = self.register.q.val().get_bits::<3>(9);
        self.bank.next = self.register.q.val().get_bits::<2>(0);
        self.end_interrupt.next = self.register.q.val().get_bit(2);
        self.third_word_interrupt.next = self.register.q.val().get_bit(4);

        self.from_teletype.next =
            self.select.val() == self.teletype_in.val() || self.select.val() == self.teletype_in_packed.val();
        self.reader_on.next = self.from_teletype.val() && self.register.q.val().get_bit(3);
        self.receiving.next = self.from_teletype.val()
            || self.select.val() == self.universal_in.val()
            || self.select.val() == self.universal_in_packed.val()
            || self.select.val() == self.normal_in.val();
        self.packing.next = self.select.val() == self.teletype_in_packed.val()
            || self.select.val() == self.teletype_out_packed.val()
            || self.select.val() == self.universal_in_packed.val()
            || self.select.val() == self.universal_out_packed.val()
            || self.select.val() == self.graphic_read.val();
        if self.from_teletype.val()
            || self.select.val() == self.teletype_out.val()
            || self.select.val() == self.teletype_out_packed.val()
        {
            self.mode.next = Mode::Teletype;
        } else if self.select.val() <= self.universal_out.val() || self.select.val() == self.universal_out_packed.val()
        {
            self.mode.next = Mode::Universal;
        } else {
            self.mode.next = Mode::Normal;
        }

        // Inferred: "illegally selected" is two operations or two banks at once.
        self.legal.next =
            !(self.bank.val().all() || (self.upper_digit.val().any() && self.select.val().get_bits::<3>(0).any()));
        self.illegal.next = self.loaded.q.val() && !self.legal.val();
        self.start_receive.next = self.loaded.q.val() && self.legal.val() && self.receiving.val();
        self.start_transmit.next =
            self.loaded.q.val() && self.legal.val() && !self.receiving.val() && self.select.val().any();
    }
}
