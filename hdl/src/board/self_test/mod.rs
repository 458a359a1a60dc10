//! Plays a stored stimulus into a terminal from power-up, signs its outputs field by field, and reports.

mod printer;
mod signature;

pub use signature::{POLYNOMIAL, SEED};

use super::port_clock::PortClock;
use crate::parts::{DffInit, Ram};
use glasstty_block::prelude::*;
use printer::Printer;
use signature::Signature;

/// The size of the memory, which is one block RAM of an ECP5 or a Gowin chip.
pub const WORDS: usize = 1 << 10;
/// The most units that one step lasts.
pub const LONGEST_STEP: u64 = 1 << 13;
/// The most clocks in a unit.
pub const LONGEST_UNIT: u64 = 64;

/// Levels that the three inputs hold for a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// `rx`, `ps2_clock` and `ps2_data`, from bit 0.
    pub levels: u64,
    /// From 1 to [`LONGEST_STEP`].
    pub units: u64,
}

/// What a self-test does.
#[derive(Clone, Debug)]
pub struct Plan {
    pub clock_hz: u64,
    /// A power of two, from 2 to [`LONGEST_UNIT`].
    pub unit_clocks: u64,
    /// The first begins one unit after power-up. The last must begin before the last field ends, and its levels stay.
    pub steps: Vec<Step>,
    pub field_clocks: u64,
    pub fields: usize,
    /// Printed before the signatures, to tell one build from another.
    pub label: [u16; 2],
}

impl Plan {
    /// How many words of memory it takes.
    pub fn words(&self) -> usize {
        self.steps.len() + self.label.len() + 2 * self.fields
    }
}

/// One memory holds the steps, the label and the signatures, since block RAM may be scarce.
///
/// Field `n` has two signatures: of `picture` from clock `n * field_clocks`, and of `others` from one clock later.
/// Both begin at clock 0 in the first field. When all have been taken, the label and they are printed over and over.
#[derive(LogicBlock)]
pub struct SelfTest {
    pub clock: Signal<In, Clock>,
    /// The terminal's inputs, from flip-flops.
    pub line_rx: Signal<Out, bool>,
    pub ps2_clock: Signal<Out, bool>,
    pub ps2_data: Signal<Out, bool>,
    /// Its outputs, read on every clock.
    pub picture: Signal<In, Bits<16>>,
    pub others: Signal<In, Bits<16>>,
    /// The board's serial port, at [`PORT_BAUD`](super::PORT_BAUD).
    pub tx: Signal<Out, bool>,
    unit_mask: Constant<Bits<6>>,
    field_end: Constant<Bits<19>>,
    label_address: Constant<Bits<10>>,
    signature_address: Constant<Bits<10>>,
    last_address: Constant<Bits<10>>,
    memory: Ram<16, 10>,
    read_address: DFF<Bits<10>>,
    signatures_taken: DFF<Bits<10>>,
    unit_phase: DFF<Bits<6>>,
    units_left: DFF<Bits<13>>,
    levels: DffInit<3, 7>,
    field_phase: DFF<Bits<19>>,
    picture_due: DFF<bool>,
    others_due: DFF<bool>,
    finished: DFF<bool>,
    picture_signature: Signature,
    others_signature: Signature,
    port_clock: PortClock,
    printer: Printer,
    write: Signal<Local, bool>,
    write_address: Signal<Local, Bits<10>>,
}

impl SelfTest {
    /// The plan's [`words`](Plan::words) must be no more than [`WORDS`].
    pub fn new(plan: &Plan) -> Self {
        let steps = plan.steps.iter().map(|step| step.levels << 13 | (step.units - 1));
        let address = |address: usize| Constant::new((address as u64).into());
        Self {
            clock: Signal::default(),
            line_rx: Signal::default(),
            ps2_clock: Signal::default(),
            ps2_data: Signal::default(),
            picture: Signal::default(),
            others: Signal::default(),
            tx: Signal::default(),
            unit_mask: Constant::new((plan.unit_clocks - 1).into()),
            field_end: Constant::new((plan.field_clocks - 1).into()),
            label_address: address(plan.steps.len()),
            signature_address: address(plan.steps.len() + plan.label.len()),
            last_address: address(plan.words() - 1),
            memory: Ram::new(steps.chain(plan.label.map(u64::from))),
            read_address: DFF::default(),
            signatures_taken: DFF::default(),
            unit_phase: DFF::default(),
            units_left: DFF::default(),
            levels: DffInit::default(),
            field_phase: DFF::default(),
            picture_due: DFF::default(),
            others_due: DFF::default(),
            finished: DFF::default(),
            picture_signature: Signature::default(),
            others_signature: Signature::default(),
            port_clock: PortClock::new(plan.clock_hz),
            printer: Printer::default(),
            write: Signal::default(),
            write_address: Signal::default(),
        }
    }
}

impl Logic for SelfTest {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, read_address, signatures_taken, unit_phase, units_left, levels);
        dff_setup!(self, clock, field_phase, picture_due, others_due, finished);
        clock!(self, clock, memory, picture_signature, others_signature, port_clock, printer);
        self.memory.read_enable.next = true;
        self.memory.read_address.next = self.read_address.q.val();

        self.unit_phase.d.next = self.unit_phase.q.val() + 1;
        if (self.unit_phase.q.val() & self.unit_mask.val()) == self.unit_mask.val() && !self.finished.q.val() {
            if self.units_left.q.val().any() {
                self.units_left.d.next = self.units_left.q.val() - 1;
            } else if self.read_address.q.val() != self.label_address.val() {
                self.levels.d.next = self.memory.read_data.val().get_bits::<3>(13);
                self.units_left.d.next = self.memory.read_data.val().get_bits::<13>(0);
                self.read_address.d.next = self.read_address.q.val() + 1;
            }
        }
        self.line_rx.next = self.levels.q.val().get_bit(0);
        self.ps2_clock.next = self.levels.q.val().get_bit(1);
        self.ps2_data.next = self.levels.q.val().get_bit(2);

        self.picture_due.d.next = self.field_phase.q.val() == self.field_end.val();
        self.others_due.d.next = self.picture_due.q.val();
        if self.field_phase.q.val() == self.field_end.val() {
            self.field_phase.d.next = 0.into();
        } else {
            self.field_phase.d.next = self.field_phase.q.val() + 1;
        }
        self.picture_signature.pins.next = self.picture.val();
        self.picture_signature.restart.next = self.picture_due.q.val();
        self.others_signature.pins.next = self.others.val();
        self.others_signature.restart.next = self.others_due.q.val();

        self.write.next = (self.picture_due.q.val() || self.others_due.q.val()) && !self.finished.q.val();
        self.write_address.next = self.signature_address.val() + self.signatures_taken.q.val();
        self.memory.write_enable.next = self.write.val();
        self.memory.write_address.next = self.write_address.val();
        if self.picture_due.q.val() {
            self.memory.write_data.next = self.picture_signature.value.val();
        } else {
            self.memory.write_data.next = self.others_signature.value.val();
        }
        if self.write.val() {
            self.signatures_taken.d.next = self.signatures_taken.q.val() + 1;
            self.finished.d.next = self.write_address.val() == self.last_address.val();
        }

        self.printer.tick.next = self.port_clock.tick.val();
        self.printer.enable.next = self.finished.q.val();
        self.printer.word.next = self.memory.read_data.val();
        self.printer.is_last.next = self.read_address.q.val() == self.last_address.val();
        self.tx.next = self.printer.line.val();
        if self.printer.taken.val() {
            if self.read_address.q.val() == self.last_address.val() {
                self.read_address.d.next = self.label_address.val();
            } else {
                self.read_address.d.next = self.read_address.q.val() + 1;
            }
        }
    }
}
