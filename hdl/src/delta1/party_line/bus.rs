use super::interrupt::InterruptUnit;
use super::io_unit::IoUnit;
use super::port::{Port, Socket};
use crate::delta1::connectors::PartyLineConnector;
use crate::delta1::edit::Order;
use crate::parts::Synchronizer;
use glasstty_block::prelude::*;

/// The party line itself, where each signal is the wired OR of its drivers, with the units that serve it.
#[derive(LogicBlock, Default)]
pub(crate) struct PartyLine {
    pub clock: Signal<In, Clock>,
    /// Counts clocks; its low two bits time ICL.
    pub across: Signal<In, Bits<9>>,
    /// The devices inside the terminal, highest priority first. The three controllers come before the keyboard.
    pub devices: [Socket; 4],
    /// An outside device, which comes after them all.
    pub connector: PartyLineConnector,
    /// Either drives RESET.
    pub restart: Signal<In, bool>,
    pub reset_key: Signal<In, bool>,
    /// The rest of the keyboard's function bus, for the connector.
    pub xmitsw: Signal<In, bool>,
    pub printsw: Signal<In, bool>,
    pub readsw: Signal<In, bool>,
    /// High for one clock, from the polled controller.
    pub vrcer: Signal<In, bool>,
    /// The lines of these names, true when high.
    pub idib: Signal<Out, Bits<8>>,
    pub reset: Signal<Out, bool>,
    pub senden: Signal<Out, bool>,
    pub iack: Signal<Out, bool>,
    /// High while a controller has the line.
    pub from_computer: Signal<Out, bool>,
    /// Between Edit Control and the [`IoUnit`].
    pub order: Signal<Out, Order>,
    pub code: Signal<Out, Bits<7>>,
    pub understood: Signal<In, bool>,
    pub busy: Signal<In, bool>,
    pub offering: Signal<In, bool>,
    pub offered: Signal<In, Bits<7>>,
    outside_reset: Synchronizer<false>,
    io_unit: IoUnit,
    interrupt: InterruptUnit,
    ports: [Port; 4],
}

impl Logic for PartyLine {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, outside_reset, io_unit, interrupt);
        self.outside_reset.pin.next = !self.connector.reset_drive_n.val();
        self.reset.next = self.reset_key.val() || self.outside_reset.level.val() || self.restart.val();
        self.idib.next = self.io_unit.drive.val()
            | self.ports[0].drive.val()
            | self.ports[1].drive.val()
            | self.ports[2].drive.val()
            | self.ports[3].drive.val()
            | !self.connector.idib_drive_n.val();
        self.senden.next = self.io_unit.senden.val();
        self.iack.next = self.interrupt.iack.val();
        self.from_computer.next =
            self.ports[0].has_line.val() || self.ports[1].has_line.val() || self.ports[2].has_line.val();

        self.io_unit.idib.next = self.idib.val();
        self.io_unit.incki.next = !self.connector.incki_n.val();
        self.io_unit.inckot.next = !self.connector.inckot_n.val();
        self.io_unit.comen.next = !self.connector.comen_n.val();
        self.io_unit.xmiten.next = !self.connector.xmiten_n.val();
        self.io_unit.vrcer.next = self.vrcer.val() || !self.connector.vrcer_n.val();
        self.io_unit.reset.next = self.reset.val();
        self.io_unit.understood.next = self.understood.val();
        self.io_unit.busy.next = self.busy.val();
        self.io_unit.offering.next = self.offering.val();
        self.io_unit.offered.next = self.offered.val();
        self.order.next = self.io_unit.order.val();
        self.code.next = self.io_unit.code.val();

        self.interrupt.phase.next = self.across.val().get_bits::<2>(0);
        self.interrupt.own_ireq.next = false;
        self.interrupt.own_icp.next = false;
        self.interrupt.outside_ireq.next = !self.connector.ireq_n.val();
        self.interrupt.outside_icp.next = !self.connector.icp_drive_n.val();

        for i in 0..4 {
            Socket::link(&mut self.devices[i], &mut self.ports[i].device);
            self.ports[i].clock.next = self.clock.val();
            self.ports[i].idib.next = self.idib.val();
            self.ports[i].ckr.next = self.io_unit.ckr.val();
            self.ports[i].datavl.next = self.io_unit.datavl.val();
            self.ports[i].intr.next = self.io_unit.intr.val();
            self.ports[i].reset.next = self.reset.val();
            self.ports[i].icl_ending.next = self.interrupt.icl_ending.val();
            self.ports[i].any_icp.next = self.interrupt.icp.val();
            if self.ports[i].incki.val() {
                self.io_unit.incki.next = true;
            }
            if self.ports[i].inckot.val() {
                self.io_unit.inckot.next = true;
            }
            if self.ports[i].comen.val() {
                self.io_unit.comen.next = true;
            }
            if self.ports[i].xmiten.val() {
                self.io_unit.xmiten.next = true;
            }
            if self.ports[i].ireq.val() {
                self.interrupt.own_ireq.next = true;
            }
            if self.ports[i].icp.val() {
                self.interrupt.own_icp.next = true;
            }
        }

        // The priority chain (5.9).
        self.ports[0].intk.next = self.iack.val();
        for i in 1..4 {
            self.ports[i].intk.next = self.ports[i - 1].inten.val();
        }
        self.connector.inten_n.next = !self.ports[3].inten.val();

        self.connector.idib_n.next = !self.idib.val();
        self.connector.ckr_n.next = !self.io_unit.ckr.val();
        self.connector.senden_n.next = !self.senden.val();
        self.connector.datavl_n.next = !self.io_unit.datavl.val();
        self.connector.intr_n.next = !self.io_unit.intr.val();
        self.connector.reset_n.next = !self.reset.val();
        self.connector.icl.next = self.interrupt.icl.val();
        self.connector.iack_n.next = !self.iack.val();
        self.connector.icp_n.next = !self.interrupt.icp.val();
        self.connector.xmitsw_n.next = !self.xmitsw.val();
        self.connector.printsw_n.next = !self.printsw.val();
        self.connector.readsw_n.next = !self.readsw.val();
    }
}
