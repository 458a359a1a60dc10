//! A switching network (5.3 c). The manual leaves it to the user, so it stands outside the rack, and has only what the
//! rack's connectors give: the digital video, and P1's field and line clocks.

use super::codes::TOP;
use super::connectors::FromChannels;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// One path through the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Connection {
    pub channel: usize,
    pub terminal: usize,
    /// A bit for each row during which it is made, with the top row in bit 0. All ones make it continuous.
    pub rows: u64,
}

/// How a network is wired.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wiring {
    pub connections: Vec<Connection>,
    /// Scan lines from one row to the next, in both fields together: an even number from 10 to 24.
    pub row_pitch: usize,
}

/// The gate of one [`Connection`].
#[derive(LogicBlock)]
struct Crosspoint {
    channels: FromChannels,
    row: Signal<In, Bits<6>>,
    /// The terminal's bit in its unit's port, while the connection is made and the channel is white.
    lit: Signal<Out, Bits<32>>,
    /// A bit for each of the four units, set for the terminal's.
    unit: Signal<Out, Bits<4>>,
    channel: Constant<Bits<7>>,
    terminal: Constant<Bits<7>>,
    rows: Constant<Bits<64>>,
    source: Signal<Local, Bits<32>>,
}

impl Crosspoint {
    fn new(connection: &Connection) -> Self {
        Self {
            channels: FromChannels::default(),
            row: Signal::default(),
            lit: Signal::default(),
            unit: Signal::default(),
            channel: Constant::new((connection.channel as u64).into()),
            terminal: Constant::new((connection.terminal as u64).into()),
            rows: Constant::new(connection.rows.into()),
            source: Signal::default(),
        }
    }
}

impl Logic for Crosspoint {
    #[hdl_gen]
    fn update(&mut self) {
        if self.channel.val() < 32 {
            self.source.next = self.channels.dvo_0.val();
        } else if self.channel.val() < 64 {
            self.source.next = self.channels.dvo_1.val();
        } else if self.channel.val() < 96 {
            self.source.next = self.channels.dvo_2.val();
        } else {
            self.source.next = self.channels.dvo_3.val();
        }
        self.unit.next = bits::<4>(1) << self.terminal.val().get_bits::<2>(5);
        self.lit.next = 0.into();
        if (self.rows.val() >> self.row.val()).get_bit(0)
            && (self.source.val() >> self.channel.val().get_bits::<5>(0)).get_bit(0)
        {
            self.lit.next = bits::<32>(1) << self.terminal.val().get_bits::<5>(0);
        }
    }
}

/// The network. A terminal is white wherever any channel that is connected to it is.
#[derive(LogicBlock)]
pub(super) struct SwitchingNetwork {
    pub clock: Signal<In, Clock>,
    /// From connector P1.
    pub fck: Signal<In, bool>,
    pub lck_n: Signal<In, bool>,
    pub channels: FromChannels,
    /// For the digital video inputs, in the same clock as `channels`.
    pub dvi_0: Signal<Out, Bits<32>>,
    pub dvi_1: Signal<Out, Bits<32>>,
    pub dvi_2: Signal<Out, Bits<32>>,
    pub dvi_3: Signal<Out, Bits<32>>,
    top: Const<5, TOP>,
    row_scans: Constant<Bits<5>>,
    last_lck_n: DFF<bool>,
    field: DFF<bool>,
    scans_left: DFF<Bits<5>>,
    /// All ones above the picture.
    row: DFF<Bits<6>>,
    crosspoints: Vec<Crosspoint>,
}

impl SwitchingNetwork {
    pub(super) fn new(wiring: &Wiring) -> Self {
        Self {
            clock: Signal::default(),
            fck: Signal::default(),
            lck_n: Signal::default(),
            channels: FromChannels::default(),
            dvi_0: Signal::default(),
            dvi_1: Signal::default(),
            dvi_2: Signal::default(),
            dvi_3: Signal::default(),
            top: Const::default(),
            row_scans: Constant::new((wiring.row_pitch as u64 / 2).into()),
            last_lck_n: DFF::default(),
            field: DFF::default(),
            scans_left: DFF::default(),
            row: DFF::default(),
            crosspoints: wiring.connections.iter().map(Crosspoint::new).collect(),
        }
    }
}

impl Logic for SwitchingNetwork {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_lck_n, field, scans_left, row);
        self.last_lck_n.d.next = self.lck_n.val();
        if self.last_lck_n.q.val() && !self.lck_n.val() {
            self.field.d.next = self.fck.val();
            self.scans_left.d.next = self.scans_left.q.val() - 1;
            if self.fck.val() != self.field.q.val() {
                self.scans_left.d.next = self.top.val();
                self.row.d.next = 63.into();
            } else if self.scans_left.q.val() == 1 {
                self.scans_left.d.next = self.row_scans.val();
                self.row.d.next = self.row.q.val() + 1;
            }
        }

        self.dvi_0.next = 0.into();
        self.dvi_1.next = 0.into();
        self.dvi_2.next = 0.into();
        self.dvi_3.next = 0.into();
        for i in 0..self.crosspoints.len() {
            self.crosspoints[i].channels.dvo_0.next = self.channels.dvo_0.val();
            self.crosspoints[i].channels.dvo_1.next = self.channels.dvo_1.val();
            self.crosspoints[i].channels.dvo_2.next = self.channels.dvo_2.val();
            self.crosspoints[i].channels.dvo_3.next = self.channels.dvo_3.val();
            self.crosspoints[i].row.next = self.row.q.val();
            if self.crosspoints[i].unit.val().get_bit(0) {
                self.dvi_0.next = self.dvi_0.val() | self.crosspoints[i].lit.val();
            } else if self.crosspoints[i].unit.val().get_bit(1) {
                self.dvi_1.next = self.dvi_1.val() | self.crosspoints[i].lit.val();
            } else if self.crosspoints[i].unit.val().get_bit(2) {
                self.dvi_2.next = self.dvi_2.val() | self.crosspoints[i].lit.val();
            } else {
                self.dvi_3.next = self.dvi_3.val() | self.crosspoints[i].lit.val();
            }
        }
    }
}
