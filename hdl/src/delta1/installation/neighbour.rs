use crate::delta1::{Delta1, Lamps, Straps};
use glasstty_block::prelude::*;

/// Another whole terminal on the same polled line (6.0, 6.1.3), with nothing on its other connectors.
#[derive(LogicBlock)]
pub(crate) struct Neighbour {
    pub clock: Signal<In, Clock>,
    /// Those of the first terminal. It has an address of its own.
    pub straps: Straps,
    pub colour: Signal<In, Bits<2>>,
    /// From the switch box. `chosen` is high while that gives this terminal the keys and the pen.
    pub station: Signal<In, Bits<3>>,
    pub chosen: Signal<Out, bool>,
    /// The rest are as on [`Delta1`].
    pub restart: Signal<In, bool>,
    pub key_contact: Signal<In, Bits<9>>,
    pub key_strobe: Signal<In, bool>,
    pub pen_pulse: Signal<In, bool>,
    pub received_data: Signal<In, bool>,
    pub clear_to_send: Signal<In, bool>,
    pub data_set_ready: Signal<In, bool>,
    pub carrier: Signal<In, bool>,
    pub receive_timing: Signal<In, bool>,
    pub transmit_timing: Signal<In, bool>,
    pub transmitted_data: Signal<Out, bool>,
    pub request_to_send: Signal<Out, bool>,
    pub video: Signal<Out, bool>,
    pub red: Signal<Out, bool>,
    pub green: Signal<Out, bool>,
    pub lamps: Lamps,
    own_station: Constant<Bits<3>>,
    first_address: Constant<Bits<7>>,
    second_address: Constant<Bits<7>>,
    terminal: Delta1,
}

impl Neighbour {
    pub fn new(station: u64, address: [u8; 2]) -> Self {
        Self {
            clock: Signal::default(),
            straps: Straps::default(),
            colour: Signal::default(),
            station: Signal::default(),
            chosen: Signal::default(),
            restart: Signal::default(),
            key_contact: Signal::default(),
            key_strobe: Signal::default(),
            pen_pulse: Signal::default(),
            received_data: Signal::default(),
            clear_to_send: Signal::default(),
            data_set_ready: Signal::default(),
            carrier: Signal::default(),
            receive_timing: Signal::default(),
            transmit_timing: Signal::default(),
            transmitted_data: Signal::default(),
            request_to_send: Signal::default(),
            video: Signal::default(),
            red: Signal::default(),
            green: Signal::default(),
            lamps: Lamps::default(),
            own_station: Constant::new(station.into()),
            first_address: Constant::new(u64::from(address[0]).into()),
            second_address: Constant::new(u64::from(address[1]).into()),
            terminal: Delta1::default(),
        }
    }
}

impl Logic for Neighbour {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, terminal);
        Straps::link(&mut self.straps, &mut self.terminal.straps);
        Lamps::link(&mut self.lamps, &mut self.terminal.lamps);
        self.terminal.straps.ta1.next = self.first_address.val();
        self.terminal.straps.ta2.next = self.second_address.val();
        self.terminal.video_straps.colour.next = self.colour.val();
        self.terminal.video_straps.camera_fitted.next = false;
        self.chosen.next = self.station.val() == self.own_station.val();
        self.terminal.key_strobe.next = self.key_strobe.val() && self.chosen.val();
        self.terminal.pen_pulse.next = self.pen_pulse.val() && self.chosen.val();
        self.terminal.restart.next = self.restart.val();
        self.terminal.key_contact.next = self.key_contact.val();
        self.terminal.received_data.next = self.received_data.val();
        self.terminal.clear_to_send.next = self.clear_to_send.val();
        self.terminal.data_set_ready.next = self.data_set_ready.val();
        self.terminal.carrier.next = self.carrier.val();
        self.terminal.receive_timing.next = self.receive_timing.val();
        self.terminal.transmit_timing.next = self.transmit_timing.val();
        self.transmitted_data.next = self.terminal.transmitted_data.val();
        self.request_to_send.next = self.terminal.request_to_send.val();
        self.video.next = self.terminal.video.val();
        self.red.next = self.terminal.red.val();
        self.green.next = self.terminal.green.val();

        self.terminal.parallel_connector.dilo_n.next = 0xFF.into();
        self.terminal.parallel_connector.adro_n.next = 0xFF.into();
        self.terminal.parallel_connector.inck_n.next = true;
        self.terminal.parallel_connector.outck_n.next = true;
        self.terminal.parallel_connector.adrsy_n.next = true;
        self.terminal.parallel_connector.iuack_n.next = true;
        self.terminal.parallel_connector.iar_n.next = true;
        self.terminal.parallel_connector.parallel_intk_n.next = true;
        self.terminal.parallel_connector.inst.next = true;
        self.terminal.party_line_connector.idib_drive_n.next = 0xFF.into();
        self.terminal.party_line_connector.incki_n.next = true;
        self.terminal.party_line_connector.inckot_n.next = true;
        self.terminal.party_line_connector.comen_n.next = true;
        self.terminal.party_line_connector.xmiten_n.next = true;
        self.terminal.party_line_connector.vrcer_n.next = true;
        self.terminal.party_line_connector.reset_drive_n.next = true;
        self.terminal.party_line_connector.ireq_n.next = true;
        self.terminal.party_line_connector.icp_drive_n.next = true;
    }
}
