use crate::delta1::serial::BaudClock;
use crate::parts::{Queue, UartTransmitter};
use glasstty_block::prelude::*;

/// The hard-copy unit's page buffer, and its line to a serial printer.
#[derive(LogicBlock)]
pub(super) struct Printer {
    pub clock: Signal<In, Clock>,
    /// High for one clock to add `character` to the page.
    pub print: Signal<In, bool>,
    pub character: Signal<In, Bits<7>>,
    /// Drops what is left of the page.
    pub reset: Signal<In, bool>,
    /// From a flip-flop: eight bits with no parity, and high for mark.
    pub line: Signal<Out, bool>,
    /// High from two clocks after `print` until the last character has gone.
    pub busy: Signal<Out, bool>,
    baud: Constant<Bits<17>>,
    /// Room for 24 of graphic mode's lines of 64, each with its CR and LF.
    page: Queue<7, 11>,
    baud_clock: BaudClock,
    transmitter: UartTransmitter,
}

impl Printer {
    pub fn new(baud: u64) -> Self {
        Self {
            clock: Signal::default(),
            print: Signal::default(),
            character: Signal::default(),
            reset: Signal::default(),
            line: Signal::default(),
            busy: Signal::default(),
            baud: Constant::new(baud.into()),
            page: Queue::default(),
            baud_clock: BaudClock::default(),
            transmitter: UartTransmitter::default(),
        }
    }
}

impl Default for Printer {
    /// With its clock stopped.
    fn default() -> Self {
        Self::new(0)
    }
}

impl Logic for Printer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, page, baud_clock, transmitter);
        self.page.clear.next = self.reset.val();
        self.page.push.next = self.print.val();
        self.page.data_in.next = self.character.val();
        self.page.pop.next = self.page.waiting.val() && !self.transmitter.busy.val();
        self.baud_clock.baud.next = self.baud.val();
        self.transmitter.tick.next = self.baud_clock.tick.val();
        self.transmitter.two_stop_bits.next = self.baud.val() == 110;
        self.transmitter.load.next = self.page.waiting.val() && !self.transmitter.busy.val();
        self.transmitter.data.next = bit_cast::<8, 7>(self.page.data_out.val());
        self.line.next = self.transmitter.line.val();
        self.busy.next = self.page.waiting.val() || self.transmitter.busy.val();
    }
}
