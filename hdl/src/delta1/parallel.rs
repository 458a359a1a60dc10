use super::connectors::ParallelConnector;
use super::party_line::Plug;
use crate::parts::Synchronizer;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Selection {
    Idle,
    /// The next word in is a command.
    Addressed,
    Message,
}

/// The parallel interface controller (7.0, 7.1). Inside it, the connector's lines are true when high.
///
/// The computer gives the device address, and then follows the party line's own dialogue to its last word.
#[derive(LogicBlock, Default)]
pub(super) struct ParallelController {
    pub clock: Signal<In, Clock>,
    /// Straps. With `fitted` low it does nothing.
    pub fitted: Signal<In, bool>,
    pub device_address: Signal<In, Bits<8>>,
    pub interrupt_address: Signal<In, Bits<8>>,
    pub connector: ParallelConnector,
    /// High from XMIT until `iuack`, which lasts 1 us or more.
    pub iur: Signal<Out, bool>,
    /// From the party line.
    pub xmitsw: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    pub port: Plug,
    /// High for 1 us or more, with `adro` steady. Any other address ends a message.
    adrsy: Signal<Local, bool>,
    adro: Signal<Local, Bits<8>>,
    /// Either clock and `inst` are high together for 1 us or more, starting while `datavl` is high.
    inck: Signal<Local, bool>,
    outck: Signal<Local, bool>,
    /// Steady throughout `inck`. Bit 0 is parity, which is ignored.
    dilo: Signal<Local, Bits<8>>,
    /// Zero but during `outck`, and valid from 1 us into it. Bit 0 is even parity.
    dolo: Signal<Local, Bits<8>>,
    /// High while the next word may be clocked.
    datavl: Signal<Local, bool>,
    iuack: Signal<Local, bool>,
    /// `iadro` is the interrupt address during `iar` or `iuack`, and otherwise zero.
    iar: Signal<Local, bool>,
    iadro: Signal<Local, Bits<8>>,
    /// The computer's own priority chain, which is broken here during `iur`.
    intk: Signal<Local, bool>,
    inten: Signal<Local, bool>,
    strobe: Signal<Local, bool>,
    over: Signal<Local, bool>,
    address_clock: Synchronizer<false>,
    in_clock: Synchronizer<false>,
    out_clock: Synchronizer<false>,
    acknowledge: Synchronizer<false>,
    strobed: DFF<bool>,
    answering: DFF<bool>,
    selection: DFF<Selection>,
    interrupting: DFF<bool>,
    /// The pin `datavl`, free of glitches.
    sense: DFF<bool>,
}

impl Logic for ParallelController {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, strobed, answering, selection, interrupting, sense);
        clock!(self, clock, address_clock, in_clock, out_clock, acknowledge);
        self.dilo.next = !self.connector.dilo_n.val();
        self.adro.next = !self.connector.adro_n.val();
        self.inck.next = !self.connector.inck_n.val();
        self.outck.next = !self.connector.outck_n.val();
        self.adrsy.next = !self.connector.adrsy_n.val();
        self.iuack.next = !self.connector.iuack_n.val();
        self.iar.next = !self.connector.iar_n.val();
        self.intk.next = !self.connector.parallel_intk_n.val();

        self.address_clock.pin.next = self.adrsy.val() && self.fitted.val();
        self.in_clock.pin.next = self.inck.val() && self.connector.inst.val();
        self.out_clock.pin.next = self.outck.val() && self.connector.inst.val();
        self.acknowledge.pin.next = self.iuack.val();
        self.strobe.next = self.in_clock.level.val() || self.out_clock.level.val() || self.address_clock.level.val();
        self.strobed.d.next = self.strobe.val();

        self.port.request.next = self.selection.q.val() != Selection::Idle;
        self.port.command.next = self.selection.q.val() == Selection::Addressed;
        self.port.word.next = self.dilo.val().get_bits::<7>(1);
        self.over.next = self.selection.q.val() == Selection::Message && self.port.last.val();
        self.sense.d.next = self.port.ready.val() && self.port.request.val() && !self.over.val() && !self.strobe.val();
        self.datavl.next = self.sense.q.val();
        self.port.put.next = self.datavl.val() && self.in_clock.level.val();
        self.port.get.next = self.datavl.val() && self.out_clock.level.val() && !self.port.command.val();
        self.dolo.next = 0.into();
        self.answering.d.next = self.port.get.val() || (self.answering.q.val() && self.out_clock.level.val());
        if self.answering.q.val() {
            self.dolo.next =
                (bit_cast::<8, 7>(self.port.fetched.val()) << 1).replace_bit(0, self.port.fetched.val().xor());
        }

        if self.reset.val() {
            self.selection.d.next = Selection::Idle;
        } else if self.address_clock.level.val() && !self.strobed.q.val() {
            self.selection.d.next = Selection::Idle;
            if self.adro.val() == self.device_address.val() {
                self.selection.d.next = Selection::Addressed;
            }
        } else if self.port.put.val() {
            self.selection.d.next = Selection::Message;
        } else if self.over.val() {
            self.selection.d.next = Selection::Idle;
        }

        self.iur.next = self.interrupting.q.val();
        self.inten.next = self.intk.val() && !self.iur.val();
        self.iadro.next = 0.into();
        if self.fitted.val() && (self.iar.val() || self.iuack.val()) {
            self.iadro.next = self.interrupt_address.val();
        }
        if self.reset.val() || self.acknowledge.level.val() {
            self.interrupting.d.next = false;
        } else if self.xmitsw.val() && self.fitted.val() {
            self.interrupting.d.next = true;
        }

        self.connector.dolo_n.next = !self.dolo.val();
        self.connector.iadro_n.next = !self.iadro.val();
        self.connector.iur_n.next = !self.iur.val();
        self.connector.parallel_datavl_n.next = !self.datavl.val();
        self.connector.parallel_inten_n.next = !self.inten.val();
    }
}
