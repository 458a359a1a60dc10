use super::control::Mode;
use crate::grid::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Sending {
    Nothing,
    Syn,
    Heading,
    Site,
    Station,
    Code,
    Fetching,
    Text,
    Etx,
    Parity,
    ReaderOn,
    Draining,
}

/// The transmit sequence of all three modes (tables A3-3 and A3-4, "Output to Printer and Punch").
#[derive(LogicBlock, Default)]
pub struct Transmitter {
    pub clock: Signal<In, Clock>,
    /// From the control register, under its contract. With `reader_on`, X-ON is all that is sent.
    pub clear: Signal<In, bool>,
    pub start: Signal<In, bool>,
    pub mode: Signal<In, Mode>,
    pub upper_digit: Signal<In, Bits<3>>,
    pub reader_on: Signal<In, bool>,
    /// The site address, and bit 4 of the station address. Steady.
    pub site: Signal<In, Bits<7>>,
    pub bit_4: Signal<In, bool>,
    /// To and from the buffer, under its contract.
    pub get: Signal<Out, bool>,
    pub fetching: Signal<In, bool>,
    pub exhausted: Signal<In, bool>,
    pub text: Signal<In, Bits<7>>,
    /// To and from the line in use, under its contract.
    pub offer: Signal<Out, bool>,
    pub character: Signal<Out, Bits<7>>,
    pub ready: Signal<In, bool>,
    /// High from the clock after `start` until `ended`.
    pub busy: Signal<Out, bool>,
    /// High for one clock, when the last character has left the line.
    pub ended: Signal<Out, bool>,
    syn: Const<7, { codes::SYN }>,
    soh: Const<7, { codes::SOH }>,
    etx: Const<7, { codes::ETX }>,
    x_on: Const<7, { codes::X_ON }>,
    station: Const<7, { codes::STATION }>,
    acknowledge: Const<7, { codes::ACKNOWLEDGE }>,
    reject: Const<7, { codes::REJECT }>,
    error: Const<7, { codes::ERROR }>,
    read: Const<7, { codes::READ }>,
    graphic_read: Const<7, { codes::GRAPHIC_READ }>,
    first_with_text: Const<3, 6>,
    state: DFF<Sending>,
    syn_count: DFF<Bits<2>>,
    message_parity: DFF<Bits<7>>,
}

impl Logic for Transmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, syn_count, message_parity);
        self.busy.next = self.state.q.val() != Sending::Nothing;
        self.ended.next = self.state.q.val() == Sending::Draining && self.ready.val();
        self.get.next = self.state.q.val() == Sending::Fetching && !self.exhausted.val();
        self.offer.next = true;
        self.character.next = self.text.val();
        match self.state.q.val() {
            Sending::Syn => self.character.next = self.syn.val(),
            Sending::Heading => self.character.next = self.soh.val(),
            Sending::Site => self.character.next = self.site.val(),
            Sending::Station => self.character.next = self.station.val().replace_bit(4, self.bit_4.val()),
            Sending::Code => match self.upper_digit.val().index() {
                3 => self.character.next = self.acknowledge.val(),
                4 => self.character.next = self.reject.val(),
                5 => self.character.next = self.error.val(),
                6 => self.character.next = self.read.val(),
                _ => self.character.next = self.graphic_read.val(),
            },
            Sending::Text => self.offer.next = !self.fetching.val(),
            Sending::Etx => self.character.next = self.etx.val(),
            Sending::Parity => self.character.next = self.message_parity.q.val(),
            Sending::ReaderOn => self.character.next = self.x_on.val(),
            _ => self.offer.next = false,
        }

        if self.start.val() {
            self.syn_count.d.next = 0.into();
            self.message_parity.d.next = 0o177.into();
            if self.reader_on.val() {
                self.state.d.next = Sending::ReaderOn;
            } else if self.mode.val() == Mode::Teletype {
                self.state.d.next = Sending::Fetching;
            } else {
                self.state.d.next = Sending::Syn;
            }
        } else if self.state.q.val() == Sending::Fetching {
            if self.get.val() {
                self.state.d.next = Sending::Text;
            } else {
                match self.mode.val() {
                    Mode::Normal => self.state.d.next = Sending::Etx,
                    Mode::Universal => self.state.d.next = Sending::Parity,
                    Mode::Teletype => self.state.d.next = Sending::Draining,
                }
            }
        } else if self.offer.val() && self.ready.val() {
            if self.character.val() != self.syn.val() {
                self.message_parity.d.next = self.message_parity.q.val() ^ self.character.val();
            }
            match self.state.q.val() {
                Sending::Syn => {
                    self.syn_count.d.next = self.syn_count.q.val() + 1;
                    if self.syn_count.q.val().all() {
                        if self.mode.val() == Mode::Normal {
                            self.state.d.next = Sending::Heading;
                        } else {
                            self.state.d.next = Sending::Fetching;
                        }
                    }
                }
                Sending::Heading => self.state.d.next = Sending::Site,
                Sending::Site => self.state.d.next = Sending::Station,
                Sending::Station => self.state.d.next = Sending::Code,
                Sending::Code => {
                    if self.upper_digit.val() >= self.first_with_text.val() {
                        self.state.d.next = Sending::Fetching;
                    } else {
                        self.state.d.next = Sending::Etx;
                    }
                }
                Sending::Text => self.state.d.next = Sending::Fetching,
                Sending::Etx => self.state.d.next = Sending::Parity,
                _ => self.state.d.next = Sending::Draining,
            }
        }
        if self.ended.val() || self.clear.val() {
            self.state.d.next = Sending::Nothing;
        }
    }
}
