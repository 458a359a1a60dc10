use crate::delta1::codes::TRANSMIT_GROUP;
use crate::interface::interface;
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Transfer {
    Rest,
    SetUp,
    Inward,
    Outward,
}

interface! {
    /// A device's wires to and from its [`Port`].
    pub(crate) struct Plug: Bare {
        /// The device's request storage flip-flop. Low for a clock or more, it gives up the line.
        pub request: Signal<Out, bool>,
        /// High while the device has the line and a transfer may start.
        pub ready: Signal<In, bool>,
        /// High for one clock, with `ready`, to send `word`: as a command if `command` is high.
        pub put: Signal<Out, bool>,
        pub command: Signal<Out, bool>,
        pub word: Signal<Out, Bits<7>>,
        /// High for one clock, with `ready`, to fetch a word.
        pub get: Signal<Out, bool>,
        /// Valid from four clocks after `get` until the next transfer.
        pub fetched: Signal<In, Bits<7>>,
        /// High from the last word of a message until the next command.
        pub last: Signal<In, bool>,
    }
    /// The port's end of the same wires.
    pub(crate) struct Socket: Prefixed = mate;
}

/// A device's place on the party line: its link of the priority chain (5.9) and its clocks (5.8).
#[derive(LogicBlock, Default)]
pub(crate) struct Port {
    pub clock: Signal<In, Clock>,
    pub device: Socket,
    /// High from being given the line until giving it up.
    pub has_line: Signal<Out, bool>,
    /// From the party line.
    pub idib: Signal<In, Bits<8>>,
    pub ckr: Signal<In, bool>,
    pub datavl: Signal<In, bool>,
    pub intr: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    pub icl_ending: Signal<In, bool>,
    pub any_icp: Signal<In, bool>,
    pub intk: Signal<In, bool>,
    /// To the party line. All but `inten` are low unless the device has the line or asks for it.
    pub drive: Signal<Out, Bits<8>>,
    pub incki: Signal<Out, bool>,
    pub inckot: Signal<Out, bool>,
    pub comen: Signal<Out, bool>,
    pub xmiten: Signal<Out, bool>,
    pub ireq: Signal<Out, bool>,
    pub icp: Signal<Out, bool>,
    pub inten: Signal<Out, bool>,
    /// One and a half periods of ICL.
    icp_clocks: Const<3, 6>,
    transmit_group: Const<2, TRANSMIT_GROUP>,
    driving: Signal<Local, bool>,
    request_ff: DFF<bool>,
    icp_time: DFF<Bits<3>>,
    transfer: DFF<Transfer>,
    register: DFF<Bits<7>>,
    commanding: DFF<bool>,
    complete: DFF<bool>,
}

impl Logic for Port {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, request_ff, icp_time, transfer, register, commanding, complete);
        self.ireq.next = self.request_ff.q.val();
        self.icp.next = self.icp_time.q.val().any();
        self.inten.next = self.intk.val() && !self.ireq.val();
        self.has_line.next = self.intk.val() && self.ireq.val() && !self.icp.val();
        if self.any_icp.val() {
            self.request_ff.d.next = false;
        } else if self.device.request.val() && self.icl_ending.val() {
            self.request_ff.d.next = true;
        }
        if self.icp.val() {
            self.icp_time.d.next = self.icp_time.q.val() - 1;
        } else if self.has_line.val() && !self.device.request.val() {
            self.icp_time.d.next = self.icp_clocks.val();
        }

        self.device.ready.next = self.has_line.val() && self.datavl.val() && self.transfer.q.val() == Transfer::Rest;
        self.incki.next = self.transfer.q.val() == Transfer::Inward;
        self.inckot.next = self.transfer.q.val() == Transfer::Outward;
        self.driving.next = self.transfer.q.val() == Transfer::SetUp || self.incki.val();
        self.drive.next = 0.into();
        if self.driving.val() {
            self.drive.next = bit_cast::<8, 7>(self.register.q.val()) << 1;
        }
        self.comen.next = self.driving.val() && self.commanding.q.val();
        self.xmiten.next = self.comen.val() && self.register.q.val().get_bits::<2>(5) == self.transmit_group.val();
        self.device.fetched.next = self.register.q.val();
        self.device.last.next = self.complete.q.val();

        match self.transfer.q.val() {
            Transfer::Rest => {
                if self.device.put.val() {
                    self.register.d.next = self.device.word.val();
                    self.commanding.d.next = self.device.command.val();
                    self.complete.d.next = self.device.last.val() && !self.device.command.val();
                    self.transfer.d.next = Transfer::SetUp;
                } else if self.device.get.val() {
                    self.transfer.d.next = Transfer::Outward;
                }
            }
            Transfer::SetUp => self.transfer.d.next = Transfer::Inward,
            Transfer::Inward => {
                if self.ckr.val() {
                    self.transfer.d.next = Transfer::Rest;
                }
            }
            Transfer::Outward => {
                if self.ckr.val() {
                    self.register.d.next = self.idib.val().get_bits::<7>(1);
                    self.complete.d.next = self.intr.val();
                    self.transfer.d.next = Transfer::Rest;
                }
            }
        }
        if self.reset.val() {
            self.transfer.d.next = Transfer::Rest;
        }
    }
}
