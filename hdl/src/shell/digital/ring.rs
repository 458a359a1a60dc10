use crate::parts::SinglePortRam;
use glasstty_block::prelude::*;

/// The latest words of the picture, in the order that they came: seven lines or more, or a field and eight lines.
#[derive(LogicBlock)]
pub(super) struct Ring {
    pub clock: Signal<In, Clock>,
    /// From `Intake`.
    pub full: Signal<In, bool>,
    pub word: Signal<In, Bits<16>>,
    /// Never high for two clocks running, since a write waits for it. The first word to come has address 0.
    pub read: Signal<In, bool>,
    pub read_address: Signal<In, Bits<13>>,
    /// Valid on the clock after `read`.
    pub read_data: Signal<Out, Bits<16>>,
    /// There is one of the first or one of the second.
    lines: Vec<SinglePortRam<16, 8>>,
    field: Vec<SinglePortRam<16, 13>>,
    waiting: DFF<bool>,
    write_address: DFF<Bits<13>>,
    write: Signal<Local, bool>,
    address: Signal<Local, Bits<13>>,
}

impl Ring {
    pub fn new(holds_a_field: bool) -> Self {
        Self {
            clock: Signal::default(),
            full: Signal::default(),
            word: Signal::default(),
            read: Signal::default(),
            read_address: Signal::default(),
            read_data: Signal::default(),
            lines: Vec::from_iter((!holds_a_field).then(SinglePortRam::default)),
            field: Vec::from_iter(holds_a_field.then(SinglePortRam::default)),
            waiting: DFF::default(),
            write_address: DFF::default(),
            write: Signal::default(),
            address: Signal::default(),
        }
    }
}

impl Logic for Ring {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waiting, write_address);
        self.waiting.d.next = self.full.val() && self.read.val();
        self.write.next = (self.full.val() || self.waiting.q.val()) && !self.read.val();
        if self.write.val() {
            self.write_address.d.next = self.write_address.q.val() + 1;
        }
        self.address.next = self.write_address.q.val();
        if self.read.val() {
            self.address.next = self.read_address.val();
        }

        self.read_data.next = 0.into();
        for i in 0..self.lines.len() {
            self.lines[i].clock.next = self.clock.val();
            self.lines[i].enable.next = self.read.val() || self.write.val();
            self.lines[i].write.next = self.write.val();
            self.lines[i].address.next = self.address.val().get_bits::<8>(0);
            self.lines[i].write_data.next = self.word.val();
            self.read_data.next = self.lines[i].read_data.val();
        }
        for i in 0..self.field.len() {
            self.field[i].clock.next = self.clock.val();
            self.field[i].enable.next = self.read.val() || self.write.val();
            self.field[i].write.next = self.write.val();
            self.field[i].address.next = self.address.val();
            self.field[i].write_data.next = self.word.val();
            self.read_data.next = self.field[i].read_data.val();
        }
    }
}
