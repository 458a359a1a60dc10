use super::installation::{Cable, DataSet, Equipment, Lamp, Neighbour, PartyLinePins, SwitchBox};
use super::key_map::KeyMap;
use super::{CameraConnector, Delta1, Lamps, PartyLineConnector, Straps, VideoStraps};
use crate::interface::interface;
use crate::shell::{KeysOut, Parameters, SharedPins, Shell};
use glasstty_block::prelude::*;

interface! {
    /// The parallel interface of [`Delta1`], but true when high. The rest of it is in [`ParallelExtras`].
    pub struct ParallelPins: Bare {
        /// The parallel interface (7.1): a word from the computer, true when high, and steady throughout `inck`. Bit 0
        /// is parity, which is ignored.
        pub dilo: Signal<In, Bits<8>>,
        /// A device address, true when high, and steady throughout `adrsy`.
        pub adro: Signal<In, Bits<8>>,
        /// High for 1 us or more, to give the word on `dilo`.
        pub inck: Signal<In, bool>,
        /// High for 1 us or more, to take a word from `dolo`.
        pub outck: Signal<In, bool>,
        /// High for 1 us or more, to select the device on `adro`. Any other address ends a message.
        pub adrsy: Signal<In, bool>,
        /// High for 1 us or more, to acknowledge `iur`.
        pub iuack: Signal<In, bool>,
        /// A word to the computer, true when high, from 1 us into `outck` until its end. Bit 0 is even parity.
        pub dolo: Signal<Out, Bits<8>>,
        /// The interrupt address, true when high, during `iar` or `iuack`.
        pub iadro: Signal<Out, Bits<8>>,
        /// High while the next word may be clocked.
        pub datavl: Signal<Out, bool>,
        /// The interrupt request: high from XMIT until `iuack`.
        pub iur: Signal<Out, bool>,
    }
}

interface! {
    /// The lines of the parallel interface that a simple computer leaves low.
    pub struct ParallelExtras: Bare {
        /// The parallel interface's input strobe (7.1). While it is high, `inck` and `outck` are ignored.
        pub inst_n: Signal<In, bool>,
        /// High to ask for the interrupt address on `iadro`.
        pub iar: Signal<In, bool>,
        /// The computer's priority chain, coming in; true when high.
        pub intk: Signal<In, bool>,
        /// That chain going on, which is broken here during `iur`.
        pub inten: Signal<Out, bool>,
    }
}

interface! {
    /// The modem's other lines (6.3). With the inputs low, the terminal is on a direct connection (6.0.1).
    pub struct ModemPins: Bare {
        /// Circuit CB (6.3), on when low, as a line receiver gives it. Like the next two, it may change at any time.
        pub clear_to_send_n: Signal<In, bool>,
        /// Circuit CC, on when low.
        pub data_set_ready_n: Signal<In, bool>,
        /// Circuit CF, on when low.
        pub carrier_n: Signal<In, bool>,
        /// Held high for a synchronous modem on `rx` and `tx`, which then gives the next two.
        pub modem_clocks: Signal<In, bool>,
        /// Circuit DD, the modem's clock for `rx`; high when on.
        pub receive_timing: Signal<In, bool>,
        /// Circuit DB, its clock for `tx`; high when on.
        pub transmit_timing: Signal<In, bool>,
        /// Circuit CD, high when on.
        pub terminal_ready: Signal<Out, bool>,
    }
}

/// The portable top: the Delta 1 with a PS/2 keyboard, and any [`Equipment`].
#[derive(LogicBlock)]
pub struct Delta1Top {
    pub clock: Signal<In, Clock>,
    /// The Delta 1 has no bell, so that pin stays low.
    pub pins: SharedPins,
    pub straps: Straps,
    /// High for a clock or more as the beam passes the light pen, while its switch is pressed.
    pub pen_pulse: Signal<In, bool>,
    /// Circuit CA (6.3), high when on.
    pub request_to_send: Signal<Out, bool>,
    pub lamps: Lamps,
    pub parallel: ParallelPins,
    pub parallel_extras: ParallelExtras,
    pub modem: ModemPins,
    pub party: PartyLinePins,
    /// The hard-copy unit's start-stop line to a printer; high is mark.
    pub printer_tx: Signal<Out, bool>,
    /// High while that unit is at work.
    pub printing: Signal<Out, bool>,
    /// High while the tape runs, but not while the computer keeps it from the party line.
    pub reading: Signal<Out, bool>,
    pub video_straps: VideoStraps,
    pub camera: CameraConnector,
    /// A colour monitor's red gun (2.5), high when on, in step with `camera_sync_n`.
    pub red: Signal<Out, bool>,
    /// Its green gun.
    pub green: Signal<Out, bool>,
    /// High to fit the ten function keys.
    #[port(Strap)]
    pub function_keys: Signal<In, bool>,
    /// Their lines, each high for 2 us when its key is struck.
    pub functionsw: Signal<Out, Bits<10>>,
    /// Which terminal of a polled line has the keyboard, the pen, the monitor and the lamps. The first is 0.
    pub station: Signal<Out, Bits<3>>,
    /// What every terminal is given, and what they send between them.
    start_stop_baud: Signal<Local, Bits<17>>,
    received_data: Signal<Local, bool>,
    receive_clock: Signal<Local, bool>,
    transmit_clock: Signal<Local, bool>,
    transmitted_data: Signal<Local, bool>,
    shell: Shell,
    key_map: KeyMap,
    data_set: DataSet,
    on_line_lamp: Lamp,
    transmit_lamp: Lamp,
    cable: Cable,
    switch_box: SwitchBox,
    core: Delta1,
    neighbours: Vec<Neighbour>,
}

impl Delta1Top {
    /// The top, with a shell that is fitted as `shell` says.
    pub fn new(shell: Parameters) -> Self {
        Self::with(shell, &Equipment::default())
    }

    /// The same, with further units.
    pub fn with(shell: Parameters, equipment: &Equipment) -> Self {
        Self {
            clock: Signal::default(),
            pins: SharedPins::default(),
            straps: Straps::default(),
            pen_pulse: Signal::default(),
            request_to_send: Signal::default(),
            lamps: Lamps::default(),
            parallel: ParallelPins::default(),
            parallel_extras: ParallelExtras::default(),
            modem: ModemPins::default(),
            party: PartyLinePins::default(),
            printer_tx: Signal::default(),
            printing: Signal::default(),
            reading: Signal::default(),
            video_straps: VideoStraps::default(),
            camera: CameraConnector::default(),
            red: Signal::default(),
            green: Signal::default(),
            function_keys: Signal::default(),
            functionsw: Signal::default(),
            station: Signal::default(),
            start_stop_baud: Signal::default(),
            received_data: Signal::default(),
            receive_clock: Signal::default(),
            transmit_clock: Signal::default(),
            transmitted_data: Signal::default(),
            shell: Shell::new(shell),
            key_map: KeyMap::default(),
            data_set: DataSet::default(),
            on_line_lamp: Lamp::default(),
            transmit_lamp: Lamp::default(),
            cable: Cable::new(equipment),
            switch_box: SwitchBox::new(equipment.neighbours.len()),
            core: Delta1::default(),
            neighbours: (1..)
                .zip(&equipment.neighbours)
                .map(|(station, &address)| Neighbour::new(station, address))
                .collect(),
        }
    }
}

impl Logic for Delta1Top {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, shell, key_map, data_set, on_line_lamp, transmit_lamp, cable, switch_box, core);
        SharedPins::link(&mut self.pins, &mut self.shell.pins);
        Straps::link(&mut self.straps, &mut self.core.straps);
        VideoStraps::link(&mut self.video_straps, &mut self.core.video_straps);
        self.core.restart.next = self.shell.core_reset.val();
        self.shell.ring.next = false;

        self.key_map.character_set.next = self.straps.character_set.val();
        self.key_map.function_keys.next = self.function_keys.val();
        KeysOut::join(&mut self.shell.key, &mut self.key_map.pc_key);
        self.switch_box.code.next = self.shell.key.code.val();
        self.switch_box.strobe.next = self.shell.key.strobe.val();
        self.station.next = self.switch_box.station.val();
        self.core.key_contact.next = self.key_map.contact.val();
        self.core.key_strobe.next = self.key_map.strobe.val() && self.station.val() == 0;
        self.core.pen_pulse.next = self.pen_pulse.val() && self.station.val() == 0;

        self.data_set.rx.next = self.pins.rx.val();
        self.data_set.reset.next = self.shell.core_reset.val();
        self.data_set.transmitted_data.next = self.transmitted_data.val();
        self.data_set.request_to_send.next = self.request_to_send.val();
        self.data_set.baud.next = 0.into();
        self.start_stop_baud.next = self.straps.baud.val();
        self.received_data.next = self.pins.rx.val();
        self.receive_clock.next = self.straps.synchronous.val() && self.modem.receive_timing.val();
        self.transmit_clock.next = self.straps.synchronous.val() && self.modem.transmit_timing.val();
        self.shell.core_tx.next = self.transmitted_data.val();
        if self.straps.synchronous.val() {
            self.start_stop_baud.next = 0.into();
            if !self.modem.modem_clocks.val() {
                self.data_set.baud.next = self.straps.baud.val();
                self.received_data.next = self.data_set.received_data.val();
                self.receive_clock.next = self.data_set.receive_timing.val();
                self.transmit_clock.next = self.data_set.transmit_timing.val();
                self.shell.core_tx.next = self.data_set.tx.val();
            }
        }
        self.core.straps.baud.next = self.start_stop_baud.val();
        self.core.received_data.next = self.received_data.val();
        self.core.receive_timing.next = self.receive_clock.val();
        self.core.transmit_timing.next = self.transmit_clock.val();
        self.core.clear_to_send.next = !self.modem.clear_to_send_n.val();
        self.core.data_set_ready.next = !self.modem.data_set_ready_n.val();
        self.core.carrier.next = !self.modem.carrier_n.val();
        self.transmitted_data.next = self.core.transmitted_data.val();
        self.request_to_send.next = self.core.request_to_send.val();
        self.modem.terminal_ready.next = self.core.terminal_ready.val();

        self.core.parallel_connector.dilo_n.next = !self.parallel.dilo.val();
        self.core.parallel_connector.adro_n.next = !self.parallel.adro.val();
        self.core.parallel_connector.inck_n.next = !self.parallel.inck.val();
        self.core.parallel_connector.outck_n.next = !self.parallel.outck.val();
        self.core.parallel_connector.adrsy_n.next = !self.parallel.adrsy.val();
        self.core.parallel_connector.iuack_n.next = !self.parallel.iuack.val();
        self.core.parallel_connector.inst.next = !self.parallel_extras.inst_n.val();
        self.core.parallel_connector.iar_n.next = !self.parallel_extras.iar.val();
        self.core.parallel_connector.parallel_intk_n.next = !self.parallel_extras.intk.val();
        self.parallel.dolo.next = !self.core.parallel_connector.dolo_n.val();
        self.parallel.iadro.next = !self.core.parallel_connector.iadro_n.val();
        self.parallel.iur.next = !self.core.parallel_connector.iur_n.val();
        self.parallel.datavl.next = !self.core.parallel_connector.parallel_datavl_n.val();
        self.parallel_extras.inten.next = !self.core.parallel_connector.parallel_inten_n.val();

        PartyLineConnector::join(&mut self.core.party_line_connector, &mut self.cable.connector);
        PartyLinePins::link(&mut self.party, &mut self.cable.far_end);
        self.cable.format.next = self.core.lamps.lamp_format.val();
        self.printer_tx.next = self.cable.printer_tx.val();
        self.printing.next = self.cable.printing.val();
        self.reading.next = self.cable.reading.val() && !self.core.lamps.lamp_on_line.val();
        self.functionsw.next = 0.into();
        if self.function_keys.val() {
            self.functionsw.next = !self.core.functionsw_n.val();
        }

        // The terminals start together and so keep the same sync.
        self.shell.core_sync_n.next = self.core.sync_n.val();
        CameraConnector::link(&mut self.camera, &mut self.core.camera);
        self.shell.core_video.next = self.core.video.val();
        self.red.next = self.core.red.val();
        self.green.next = self.core.green.val();
        Lamps::link(&mut self.lamps, &mut self.core.lamps);
        self.on_line_lamp.on.next = self.core.lamps.lamp_on_line.val();
        self.transmit_lamp.on.next = self.core.lamps.lamp_transmit.val();

        for i in 0..self.neighbours.len() {
            self.neighbours[i].clock.next = self.clock.val();
            Straps::link(&mut self.straps, &mut self.neighbours[i].straps);
            self.neighbours[i].straps.baud.next = self.start_stop_baud.val();
            self.neighbours[i].colour.next = self.video_straps.colour.val();
            self.neighbours[i].restart.next = self.shell.core_reset.val();
            self.neighbours[i].station.next = self.station.val();
            self.neighbours[i].key_contact.next = self.key_map.contact.val();
            self.neighbours[i].key_strobe.next = self.key_map.strobe.val();
            self.neighbours[i].pen_pulse.next = self.pen_pulse.val();
            self.neighbours[i].received_data.next = self.received_data.val();
            self.neighbours[i].receive_timing.next = self.receive_clock.val();
            self.neighbours[i].transmit_timing.next = self.transmit_clock.val();
            self.neighbours[i].clear_to_send.next = !self.modem.clear_to_send_n.val();
            self.neighbours[i].data_set_ready.next = !self.modem.data_set_ready_n.val();
            self.neighbours[i].carrier.next = !self.modem.carrier_n.val();
            if !self.neighbours[i].transmitted_data.val() {
                self.transmitted_data.next = false;
            }
            if self.neighbours[i].request_to_send.val() {
                self.request_to_send.next = true;
            }
            if self.neighbours[i].chosen.val() {
                self.shell.core_video.next = self.neighbours[i].video.val();
                self.red.next = self.neighbours[i].red.val();
                self.green.next = self.neighbours[i].green.val();
                Lamps::link(&mut self.lamps, &mut self.neighbours[i].lamps);
                self.on_line_lamp.on.next = self.neighbours[i].lamps.lamp_on_line.val();
                self.transmit_lamp.on.next = self.neighbours[i].lamps.lamp_transmit.val();
            }
        }

        self.on_line_lamp.tick.next = self.shell.tick.val();
        self.transmit_lamp.tick.next = self.shell.tick.val();
        self.lamps.lamp_on_line.next = self.on_line_lamp.lit.val();
        self.lamps.lamp_transmit.next = self.transmit_lamp.lit.val();
    }
}
