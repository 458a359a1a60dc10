use super::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Field {
    Idle,
    /// Leaves three or four bit times after the last packet. The least is two, and the most for an answer 7.5.
    Gap,
    /// The sync pattern and the identifier.
    Header,
    Payload,
    Check,
    End,
}

/// Sends one packet: NRZI, with a zero stuffed after six ones, and the CRC that its identifier calls for.
#[derive(LogicBlock, Default)]
pub(super) struct Transmitter {
    pub clock: Signal<In, Clock>,
    /// High for one clock in each bit time.
    pub tick: Signal<In, bool>,
    /// High for one clock: to send a packet, or only the end of one, which keeps a low-speed device awake.
    pub start: Signal<In, bool>,
    pub keep_alive: Signal<In, bool>,
    /// Hold these from the clock after `start` until `done`. The payload goes from bit 0, and has `length` bits.
    pub pid: Signal<In, Bits<4>>,
    pub payload: Signal<In, Bits<64>>,
    pub length: Signal<In, Bits<7>>,
    /// High for one clock, as the wires are let go.
    pub done: Signal<Out, bool>,
    /// While high, both wires are driven low.
    pub bus_reset: Signal<In, bool>,
    /// From flip-flops. The levels count only while `drive` is high.
    pub drive: Signal<Out, bool>,
    pub dp: Signal<Out, bool>,
    pub dn: Signal<Out, bool>,
    crc5: Const<16, { codes::CRC5 }>,
    crc16: Const<16, { codes::CRC16 }>,
    field: DFF<Field>,
    count: DFF<Bits<7>>,
    ones: DFF<Bits<3>>,
    crc: DFF<Bits<16>>,
    /// Worked out between ticks.
    next_bit: DFF<bool>,
    driving: DFF<bool>,
    plus: DFF<bool>,
    minus: DFF<bool>,
    finished: DFF<bool>,
    header: Signal<Local, Bits<16>>,
    is_token: Signal<Local, bool>,
    is_handshake: Signal<Local, bool>,
}

impl Logic for Transmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, field, count, ones, crc, next_bit, driving, plus, minus, finished);
        self.drive.next = self.driving.q.val();
        self.dp.next = self.plus.q.val();
        self.dn.next = self.minus.q.val();
        self.done.next = self.finished.q.val();
        self.is_token.next = !self.pid.val().get_bit(1);
        self.is_handshake.next = !self.pid.val().get_bit(0);
        self.header.next = (bit_cast::<16, 4>(!self.pid.val()) << 12) | (bit_cast::<16, 4>(self.pid.val()) << 8) | 0x80;
        if self.field.q.val() == Field::Header {
            self.next_bit.d.next = self.header.val().get_bit(self.count.q.val().get_bits::<4>(0).index());
        } else if self.field.q.val() == Field::Payload {
            self.next_bit.d.next = self.payload.val().get_bit(self.count.q.val().get_bits::<6>(0).index());
        } else {
            self.next_bit.d.next = !self.crc.q.val().get_bit(0);
        }

        self.finished.d.next = false;
        if self.field.q.val() == Field::Idle {
            self.driving.d.next = self.bus_reset.val();
            self.plus.d.next = false;
            self.minus.d.next = !self.bus_reset.val();
            self.count.d.next = 0.into();
            self.ones.d.next = 0.into();
            if self.start.val() {
                self.field.d.next = Field::Gap;
            } else if self.keep_alive.val() {
                self.field.d.next = Field::End;
            }
        } else if self.tick.val() && self.ones.q.val() == 6 {
            self.ones.d.next = 0.into();
            self.plus.d.next = self.minus.q.val();
            self.minus.d.next = self.plus.q.val();
        } else if self.tick.val() {
            self.count.d.next = self.count.q.val() + 1;
            if self.field.q.val() != Field::Gap && self.field.q.val() != Field::End {
                self.ones.d.next = self.ones.q.val() + 1;
                if !self.next_bit.q.val() {
                    self.ones.d.next = 0.into();
                    self.plus.d.next = self.minus.q.val();
                    self.minus.d.next = self.plus.q.val();
                }
            }
            match self.field.q.val() {
                Field::Gap => {
                    if self.count.q.val() == 2 {
                        self.driving.d.next = true;
                        self.count.d.next = 0.into();
                        self.field.d.next = Field::Header;
                    }
                }
                Field::Header => {
                    self.crc.d.next = 0xFFFF.into();
                    if self.is_token.val() {
                        self.crc.d.next = 0x1F.into();
                    }
                    if self.count.q.val() == 15 {
                        self.count.d.next = 0.into();
                        if self.is_handshake.val() {
                            self.field.d.next = Field::End;
                        } else if self.length.val().any() {
                            self.field.d.next = Field::Payload;
                        } else {
                            self.field.d.next = Field::Check;
                        }
                    }
                }
                Field::Payload => {
                    if self.crc.q.val().get_bit(0) == self.next_bit.q.val() {
                        self.crc.d.next = self.crc.q.val() >> 1;
                    } else if self.is_token.val() {
                        self.crc.d.next = (self.crc.q.val() >> 1) ^ self.crc5.val();
                    } else {
                        self.crc.d.next = (self.crc.q.val() >> 1) ^ self.crc16.val();
                    }
                    if self.count.q.val() + 1 == self.length.val() {
                        self.count.d.next = 0.into();
                        self.field.d.next = Field::Check;
                    }
                }
                Field::Check => {
                    self.crc.d.next = self.crc.q.val() >> 1;
                    if self.count.q.val() == 15 || (self.is_token.val() && self.count.q.val() == 4) {
                        self.count.d.next = 0.into();
                        self.field.d.next = Field::End;
                    }
                }
                _ => {
                    // Two bits with both wires low, and one of J.
                    self.driving.d.next = self.count.q.val() != 3;
                    self.plus.d.next = false;
                    self.minus.d.next = self.count.q.val().get_bit(1);
                    if self.count.q.val() == 3 {
                        self.finished.d.next = true;
                        self.field.d.next = Field::Idle;
                    }
                }
            }
        }
    }
}
