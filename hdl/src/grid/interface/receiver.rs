use super::control::Mode;
use crate::grid::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Awaiting {
    Nothing,
    Syn,
    Heading,
    Site,
    Station,
    Code,
    Text,
    Parity,
    Block,
    Tape,
}

/// The number that status bits 9 to 11 give to a message control code, or zero.
#[derive(LogicBlock, Default)]
struct MessageDecoder {
    code: Signal<In, Bits<7>>,
    number: Signal<Out, Bits<3>>,
    poll: Const<7, { codes::POLL }>,
    alert: Const<7, { codes::ALERT }>,
    diagnostic_write: Const<7, { codes::DIAGNOSTIC_WRITE }>,
    reset_write: Const<7, { codes::RESET_WRITE }>,
    clear_write: Const<7, { codes::CLEAR_WRITE }>,
    write: Const<7, { codes::WRITE }>,
    graphic_write: Const<7, { codes::GRAPHIC_WRITE }>,
}

impl Logic for MessageDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        if self.code.val() == self.poll.val() {
            self.number.next = 1.into();
        } else if self.code.val() == self.alert.val() {
            self.number.next = 2.into();
        } else if self.code.val() == self.diagnostic_write.val() {
            self.number.next = 3.into();
        } else if self.code.val() == self.reset_write.val() {
            self.number.next = 4.into();
        } else if self.code.val() == self.clear_write.val() {
            self.number.next = 5.into();
        } else if self.code.val() == self.write.val() {
            self.number.next = 6.into();
        } else if self.code.val() == self.graphic_write.val() {
            self.number.next = 7.into();
        } else {
            self.number.next = 0.into();
        }
    }
}

/// The receive sequence of all three modes ("Normal Mode Receive Operation", "Universal Mode Receive",
/// "Keyboard or Tape Reader Input").
///
/// A1 is compared with A2 as each character arrives from the modem, so a program may move them after the third word.
#[derive(LogicBlock, Default)]
pub struct Receiver {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, bool>,
    /// From the control register, under its contract.
    pub clear: Signal<In, bool>,
    pub start: Signal<In, bool>,
    pub mode: Signal<In, Mode>,
    /// The site address switches, as a code. Steady.
    pub site: Signal<In, Bits<7>>,
    /// From the line in use, under its contract.
    pub carrier: Signal<In, bool>,
    pub synchronized: Signal<In, bool>,
    pub strobe: Signal<In, bool>,
    pub character: Signal<In, Bits<7>>,
    pub parity_good: Signal<In, bool>,
    /// High when A1 equals A2.
    pub exhausted: Signal<In, bool>,
    /// High once this operation has set an error bit.
    pub faulty: Signal<In, bool>,
    /// High throughout a receive operation on the modem.
    pub listening: Signal<Out, bool>,
    /// Status bit 6.
    pub active: Signal<Out, bool>,
    /// Status bits 9 to 11, from the message control code until `clear`.
    pub message: Signal<Out, Bits<3>>,
    /// Bit 4 of the station address of the last good message that was not a poll.
    pub bit_4: Signal<Out, bool>,
    /// Events, each high for one clock.
    pub hunt: Signal<Out, bool>,
    pub put: Signal<Out, bool>,
    pub error: Signal<Out, bool>,
    pub parity_error: Signal<Out, bool>,
    pub lost_character: Signal<Out, bool>,
    pub ended: Signal<Out, bool>,
    /// Valid at `put`.
    pub data: Signal<Out, Bits<7>>,
    syn: Const<7, { codes::SYN }>,
    soh: Const<7, { codes::SOH }>,
    etx: Const<7, { codes::ETX }>,
    x_off: Const<7, { codes::X_OFF }>,
    poll_station: Const<7, { codes::POLL_STATION }>,
    bad_character: Const<7, { codes::BAD_CHARACTER }>,
    poll: Const<3, 1>,
    alert: Const<3, 2>,
    decoder: MessageDecoder,
    state: DFF<Awaiting>,
    /// Preset to ones, so that a message of odd parity leaves it at zero.
    checker: DFF<Bits<7>>,
    number: DFF<Bits<3>>,
    station_legal: DFF<bool>,
    station_bit_0: DFF<bool>,
    station_bit_4: DFF<bool>,
    good_bit_4: DFF<bool>,
    keeping: DFF<bool>,
    checking: Signal<Local, bool>,
    station_suits: Signal<Local, bool>,
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, checker, number, station_legal, station_bit_0, station_bit_4);
        dff_setup!(self, clock, good_bit_4, keeping);
        self.decoder.code.next = self.character.val();
        self.listening.next = self.state.q.val() != Awaiting::Nothing && self.state.q.val() != Awaiting::Tape;
        self.active.next = self.state.q.val() != Awaiting::Nothing && self.state.q.val() != Awaiting::Syn;
        self.message.next = self.number.q.val();
        self.bit_4.next = self.good_bit_4.q.val();
        self.checking.next =
            self.state.q.val() == Awaiting::Parity || (self.state.q.val() == Awaiting::Block && self.exhausted.val());
        self.station_suits.next =
            self.station_legal.q.val() && self.station_bit_0.q.val() != (self.decoder.number.val() == self.poll.val());
        self.data.next = self.character.val();
        if self.state.q.val() == Awaiting::Text && !self.parity_good.val() && !self.number.q.val().all() {
            self.data.next = self.bad_character.val();
        }
        self.hunt.next = false;
        self.put.next = false;
        self.error.next = false;
        self.parity_error.next = false;
        self.lost_character.next = false;
        self.ended.next = false;

        if self.state.q.val() == Awaiting::Nothing {
            if self.start.val() {
                if self.mode.val() == Mode::Teletype {
                    self.state.d.next = Awaiting::Tape;
                } else {
                    self.state.d.next = Awaiting::Syn;
                }
            }
        } else if self.state.q.val() == Awaiting::Tape {
            self.ended.next = self.exhausted.val() || (self.strobe.val() && self.character.val() == self.x_off.val());
            self.put.next = self.strobe.val() && !self.ended.val();
        } else if self.state.q.val() == Awaiting::Syn {
            if self.synchronized.val() {
                self.checker.d.next = 0o177.into();
                if self.mode.val() == Mode::Normal {
                    self.state.d.next = Awaiting::Heading;
                } else {
                    self.state.d.next = Awaiting::Block;
                }
            }
        } else if !self.carrier.val() {
            // Inferred: a full universal buffer has lost nothing, but it has not passed its check.
            self.parity_error.next = self.state.q.val() == Awaiting::Block && self.exhausted.val();
            self.lost_character.next = !self.parity_error.val();
            self.ended.next = true;
        } else if self.strobe.val() && self.checking.val() {
            // The message parity character may have any value, that of SYN included.
            self.parity_error.next = !self.parity_good.val() || self.character.val() != self.checker.q.val();
            self.ended.next = true;
            // "Bit 4 Response": a poll at either address is answered with the address of the last write.
            if !self.faulty.val() && !self.parity_error.val() && self.number.q.val() > self.poll.val() {
                self.good_bit_4.d.next = self.station_bit_4.q.val();
            }
        } else if self.strobe.val() && !(self.parity_good.val() && self.character.val() == self.syn.val()) {
            self.checker.d.next = self.checker.q.val() ^ self.character.val();
            match self.state.q.val() {
                Awaiting::Heading => {
                    self.hunt.next = self.character.val() != self.soh.val();
                    self.state.d.next = Awaiting::Site;
                }
                Awaiting::Site => {
                    self.hunt.next = self.character.val() != self.site.val();
                    self.state.d.next = Awaiting::Station;
                }
                Awaiting::Station => {
                    self.error.next = (self.character.val() & 0o156) != self.poll_station.val();
                    self.station_legal.d.next = !self.error.val();
                    self.station_bit_0.d.next = self.character.val().get_bit(0);
                    self.station_bit_4.d.next = self.character.val().get_bit(4);
                    self.state.d.next = Awaiting::Code;
                }
                Awaiting::Code => {
                    self.keeping.d.next = false;
                    if self.parity_good.val() {
                        self.error.next = !self.station_suits.val() || !self.decoder.number.val().any();
                        self.keeping.d.next = !self.error.val() && self.decoder.number.val() > self.alert.val();
                        if self.station_suits.val() || self.decoder.number.val() != self.poll.val() {
                            self.number.d.next = self.decoder.number.val();
                        }
                    }
                    self.state.d.next = Awaiting::Text;
                }
                Awaiting::Text => {
                    if self.parity_good.val() && self.character.val() == self.etx.val() {
                        self.state.d.next = Awaiting::Parity;
                    } else if self.keeping.q.val() {
                        self.put.next = !self.exhausted.val();
                        self.lost_character.next = self.exhausted.val();
                        self.ended.next = self.exhausted.val();
                    }
                }
                _ => {
                    self.put.next = true;
                }
            }
            if self.hunt.val() {
                self.state.d.next = Awaiting::Syn;
            } else {
                self.parity_error.next = !self.parity_good.val() && self.state.q.val() != Awaiting::Heading;
            }
        }

        if self.ended.val() || self.clear.val() {
            self.state.d.next = Awaiting::Nothing;
        }
        if self.clear.val() {
            self.number.d.next = 0.into();
        }
        if self.reset.val() {
            self.good_bit_4.d.next = false;
        }
    }
}
