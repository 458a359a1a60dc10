use super::Equipment;
use super::hard_copy::HardCopy;
use super::tape_reader::TapeReader;
use crate::delta1::connectors::PartyLineCable;
use crate::delta1::party_line::{Plug, Port};
use crate::interface::interface;
use glasstty_block::prelude::*;

interface! {
    /// The far end of the party line's cable, for a device of the user's: the lines of
    /// [`PartyLineConnector`](crate::delta1::PartyLineConnector), but true when high.
    pub struct PartyLinePins: Prefixed {
        /// High to bring the party line (5.1) out to a device of your own. While it is low these outputs stay low.
        #[port(Strap)]
        pub fitted: Signal<In, bool>,
        /// A word that the device gives, true when high. Bit 0 is parity, which is ignored.
        pub idib_drive: Signal<In, Bits<8>>,
        /// High to give that word. Hold it until `party_ckr`.
        pub incki: Signal<In, bool>,
        /// High to take a word from `party_idib`. Hold it until `party_ckr`.
        pub inckot: Signal<In, bool>,
        /// High while the word that is given is a command.
        pub comen: Signal<In, bool>,
        /// High while it is a command to transmit.
        pub xmiten: Signal<In, bool>,
        /// High for a clock or more in a message that has a parity error.
        pub vrcer: Signal<In, bool>,
        /// High to reset the terminal, as its RESET key does.
        pub reset_drive: Signal<In, bool>,
        /// High to ask for the line, at a trailing edge of `party_icl` (5.9).
        pub ireq: Signal<In, bool>,
        /// A high pulse gives the line up.
        pub icp_drive: Signal<In, bool>,
        /// The word on the party line, true when high.
        pub idib: Signal<Out, Bits<8>>,
        /// High for two clocks, when a word has been taken or is ready.
        pub ckr: Signal<Out, bool>,
        /// High if the next word goes to the device.
        pub senden: Signal<Out, bool>,
        /// High while the next word may be clocked.
        pub datavl: Signal<Out, bool>,
        /// High with a message's last `party_ckr`.
        pub intr: Signal<Out, bool>,
        /// High while the terminal is being reset.
        pub reset: Signal<Out, bool>,
        /// The interrupt clock, of four clocks a period. It stops while any device has the line.
        pub icl: Signal<Out, bool>,
        /// High while any device has the line.
        pub iack: Signal<Out, bool>,
        /// High for six clocks when a device has finished.
        pub icp: Signal<Out, bool>,
        /// High while this device has the line.
        pub inten: Signal<Out, bool>,
        /// High for 2 us when XMIT is struck.
        pub xmitsw: Signal<Out, bool>,
        /// High for 2 us when PRINT is struck.
        pub printsw: Signal<Out, bool>,
        /// High for 2 us when READ is struck.
        pub readsw: Signal<Out, bool>,
    }
}

/// The cable on the party line connector (5.1). In order of priority (5.9), it reaches any hard-copy unit, any tape
/// reader, and the top's pins.
#[derive(LogicBlock, Default)]
pub(crate) struct Cable {
    pub clock: Signal<In, Clock>,
    pub connector: PartyLineCable,
    pub far_end: PartyLinePins,
    /// The terminal's format lamp, for the hard-copy unit.
    pub format: Signal<In, bool>,
    /// The hard-copy unit's `line`, which marks if there is no unit.
    pub printer_tx: Signal<Out, bool>,
    /// Each unit's `busy`.
    pub printing: Signal<Out, bool>,
    pub reading: Signal<Out, bool>,
    reset: Signal<Local, bool>,
    senden: Signal<Local, bool>,
    icp: Signal<Local, bool>,
    /// The priority that is left for the far end.
    inten: Signal<Local, bool>,
    /// The ICP of the units, which reaches the others sooner by this way than through the terminal.
    unit_icp: Signal<Local, bool>,
    icl_was: DFF<bool>,
    /// None or one of each, with a port for each.
    hard_copy: Vec<HardCopy>,
    tape_reader: Vec<TapeReader>,
    ports: Vec<Port>,
}

impl Cable {
    pub fn new(equipment: &Equipment) -> Self {
        let hard_copy = Vec::from_iter(equipment.printer_baud.map(HardCopy::new));
        let tape_reader = Vec::from_iter(equipment.tape.as_deref().map(TapeReader::new));
        let ports = (0..hard_copy.len() + tape_reader.len()).map(|_| Port::default()).collect();
        Self { hard_copy, tape_reader, ports, ..Self::default() }
    }
}

impl Logic for Cable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, icl_was);
        self.icl_was.d.next = self.connector.icl.val();
        self.reset.next = !self.connector.reset_n.val();
        self.senden.next = !self.connector.senden_n.val();

        self.printer_tx.next = true;
        self.printing.next = false;
        for i in 0..self.hard_copy.len() {
            self.hard_copy[i].clock.next = self.clock.val();
            Plug::join(&mut self.hard_copy[i].port, &mut self.ports[i].device);
            self.hard_copy[i].printsw.next = !self.connector.printsw_n.val();
            self.hard_copy[i].format.next = self.format.val();
            self.hard_copy[i].senden.next = self.senden.val();
            self.hard_copy[i].reset.next = self.reset.val();
            self.printer_tx.next = self.hard_copy[i].line.val();
            self.printing.next = self.hard_copy[i].busy.val();
        }
        self.reading.next = false;
        for i in self.hard_copy.len()..self.ports.len() {
            self.tape_reader[0].clock.next = self.clock.val();
            Plug::join(&mut self.tape_reader[0].port, &mut self.ports[i].device);
            self.tape_reader[0].readsw.next = !self.connector.readsw_n.val();
            self.tape_reader[0].senden.next = self.senden.val();
            self.tape_reader[0].reset.next = self.reset.val();
            self.reading.next = self.tape_reader[0].busy.val();
        }

        self.connector.idib_drive_n.next = !self.far_end.idib_drive.val();
        self.connector.incki_n.next = !self.far_end.incki.val();
        self.connector.inckot_n.next = !self.far_end.inckot.val();
        self.connector.comen_n.next = !self.far_end.comen.val();
        self.connector.xmiten_n.next = !self.far_end.xmiten.val();
        self.connector.vrcer_n.next = !self.far_end.vrcer.val();
        self.connector.reset_drive_n.next = !self.far_end.reset_drive.val();
        self.connector.ireq_n.next = !self.far_end.ireq.val();
        self.connector.icp_drive_n.next = !(self.far_end.icp_drive.val() || self.unit_icp.val());
        self.unit_icp.next = false;
        self.icp.next = !self.connector.icp_n.val() || self.unit_icp.val();
        self.inten.next = !self.connector.inten_n.val();
        for i in 0..self.ports.len() {
            self.ports[i].clock.next = self.clock.val();
            self.ports[i].idib.next = !self.connector.idib_n.val();
            self.ports[i].ckr.next = !self.connector.ckr_n.val();
            self.ports[i].datavl.next = !self.connector.datavl_n.val();
            self.ports[i].intr.next = !self.connector.intr_n.val();
            self.ports[i].reset.next = self.reset.val();
            // A pulse of ICL lasts two clocks.
            self.ports[i].icl_ending.next = self.connector.icl.val() && self.icl_was.q.val();
            self.ports[i].any_icp.next = self.icp.val();
            self.ports[i].intk.next = !self.connector.inten_n.val();
            self.inten.next = self.ports[i].inten.val();
            if self.ports[i].has_line.val() {
                self.connector.idib_drive_n.next = !(self.ports[i].drive.val() | self.far_end.idib_drive.val());
                self.connector.incki_n.next = !self.ports[i].incki.val();
                self.connector.inckot_n.next = !self.ports[i].inckot.val();
                self.connector.comen_n.next = !self.ports[i].comen.val();
                self.connector.xmiten_n.next = !self.ports[i].xmiten.val();
            }
            if self.ports[i].ireq.val() {
                self.connector.ireq_n.next = false;
            }
            if self.ports[i].icp.val() {
                self.unit_icp.next = true;
            }
        }
        for i in 1..self.ports.len() {
            self.ports[i].intk.next = self.ports[i - 1].inten.val();
        }

        self.far_end.idib.next = 0.into();
        if self.far_end.fitted.val() {
            self.far_end.idib.next = !self.connector.idib_n.val();
        }
        self.far_end.ckr.next = self.far_end.fitted.val() && !self.connector.ckr_n.val();
        self.far_end.senden.next = self.far_end.fitted.val() && self.senden.val();
        self.far_end.datavl.next = self.far_end.fitted.val() && !self.connector.datavl_n.val();
        self.far_end.intr.next = self.far_end.fitted.val() && !self.connector.intr_n.val();
        self.far_end.reset.next = self.far_end.fitted.val() && self.reset.val();
        self.far_end.icl.next = self.far_end.fitted.val() && self.connector.icl.val();
        self.far_end.iack.next = self.far_end.fitted.val() && !self.connector.iack_n.val();
        self.far_end.icp.next = self.far_end.fitted.val() && self.icp.val();
        self.far_end.inten.next = self.far_end.fitted.val() && self.inten.val();
        self.far_end.xmitsw.next = self.far_end.fitted.val() && !self.connector.xmitsw_n.val();
        self.far_end.printsw.next = self.far_end.fitted.val() && !self.connector.printsw_n.val();
        self.far_end.readsw.next = self.far_end.fitted.val() && !self.connector.readsw_n.val();
    }
}
