use super::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Field {
    Waiting,
    Sync,
    Pid,
    Body,
    End,
}

/// Receives a handshake, or a data packet of up to eight bytes.
#[derive(LogicBlock, Default)]
pub(super) struct Receiver {
    pub clock: Signal<In, Clock>,
    /// As on `BusState`.
    pub idle: Signal<In, bool>,
    pub k: Signal<In, bool>,
    pub sample: Signal<In, bool>,
    pub se0: Signal<In, bool>,
    /// While low, the wires are ignored.
    pub listen: Signal<In, bool>,
    /// High for one clock, as the wires go back to J after a packet.
    pub done: Signal<Out, bool>,
    /// With `done`: whether the identifier, stuffing, length and CRC were all right.
    pub good: Signal<Out, bool>,
    /// Valid from `done` until the next packet begins. The first of the `length` bytes is in the low bits.
    pub pid: Signal<Out, Bits<4>>,
    pub data: Signal<Out, Bits<64>>,
    pub length: Signal<Out, Bits<4>>,
    crc16: Const<16, { codes::CRC16 }>,
    residue: Const<16, { codes::CRC16_RESIDUE }>,
    /// Eight bytes, the CRC, and one byte more.
    too_many: Const<7, 88>,
    field: DFF<Field>,
    previous: DFF<bool>,
    ones: DFF<Bits<3>>,
    count: DFF<Bits<7>>,
    identifier: DFF<Bits<8>>,
    bits: DFF<Bits<64>>,
    crc: DFF<Bits<16>>,
    /// As it was after the last whole byte.
    crc_right: DFF<bool>,
    spoilt: DFF<bool>,
    one: Signal<Local, bool>,
    bytes: Signal<Local, Bits<4>>,
    body_right: Signal<Local, bool>,
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, field, previous, ones, count, identifier, bits, crc, crc_right, spoilt);
        self.one.next = self.k.val() == self.previous.q.val();
        self.bytes.next = self.count.q.val().get_bits::<4>(3);
        self.pid.next = self.identifier.q.val().get_bits::<4>(0);
        self.data.next = self.bits.q.val();
        self.length.next = self.bytes.val() - 2;
        self.done.next = self.field.q.val() == Field::End && self.idle.val();
        self.body_right.next = !self.bytes.val().any();
        if self.pid.val().get_bit(0) {
            self.body_right.next = self.bytes.val() >= 2 && self.crc_right.q.val();
        }
        // It takes more than half a bit to be sure of the packet's end, so one bit too many is usual.
        self.good.next = !self.spoilt.q.val()
            && self.body_right.val()
            && self.count.q.val().get_bits::<3>(0) <= 1
            && (self.identifier.q.val().get_bits::<4>(4) ^ self.pid.val()).all();
        if !self.count.q.val().get_bits::<3>(0).any() {
            self.crc_right.d.next = self.crc.q.val() == self.residue.val();
        }

        if !self.listen.val() || self.done.val() {
            self.field.d.next = Field::Waiting;
        } else if self.field.q.val() == Field::Waiting {
            if self.k.val() {
                self.previous.d.next = false;
                self.count.d.next = 0.into();
                self.crc.d.next = 0xFFFF.into();
                self.spoilt.d.next = false;
                self.field.d.next = Field::Sync;
            }
        } else if self.field.q.val() != Field::End && self.se0.val() {
            self.spoilt.d.next = self.spoilt.q.val() || self.field.q.val() != Field::Body;
            self.field.d.next = Field::End;
        } else if self.field.q.val() != Field::End && self.sample.val() {
            self.previous.d.next = self.k.val();
            self.ones.d.next = 0.into();
            if self.one.val() {
                self.ones.d.next = self.ones.q.val() + 1;
            }
            if self.field.q.val() == Field::Sync {
                self.ones.d.next = 1.into();
                if self.one.val() {
                    self.field.d.next = Field::Pid;
                }
            } else if self.ones.q.val() == 6 {
                self.spoilt.d.next = self.spoilt.q.val() || self.one.val();
            } else if self.field.q.val() == Field::Pid {
                self.identifier.d.next = (self.identifier.q.val() >> 1).replace_bit(7, self.one.val());
                self.count.d.next = self.count.q.val() + 1;
                if self.count.q.val() == 7 {
                    self.count.d.next = 0.into();
                    self.field.d.next = Field::Body;
                }
            } else {
                self.count.d.next = self.count.q.val() + 1;
                self.spoilt.d.next = self.spoilt.q.val() || self.count.q.val() + 1 == self.too_many.val();
                self.crc.d.next = self.crc.q.val() >> 1;
                if self.crc.q.val().get_bit(0) != self.one.val() {
                    self.crc.d.next = (self.crc.q.val() >> 1) ^ self.crc16.val();
                }
                if !self.count.q.val().get_bit(6) {
                    self.bits.d.next =
                        self.bits.q.val().replace_bit(self.count.q.val().get_bits::<6>(0).index(), self.one.val());
                }
            }
        }
    }
}
