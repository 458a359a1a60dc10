//! Board 6 (Section III, "TTY Interface", figure 13; Section IV, "Operation of the TTY Interface").

use crate::parts::{Const, Flop, OneShot, Synchronizer, UartTransmitter};
use glasstty_block::prelude::*;

/// What the auto-control gates feed to the transmitter.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Source {
    Keyboard,
    CarriageReturn,
    LineFeed,
    /// Waits for the line feed to leave, so that an echoed CR has time to end the over-range.
    Finish,
}

/// The transmitter, the automatic CR-LF circuit, and the gates that connect the lines.
#[derive(LogicBlock, Default)]
pub struct TtyInterface {
    pub clock: Signal<In, Clock>,
    /// The ports of the same names on [`Tec440`](super::Tec440).
    pub rx: Signal<In, bool>,
    pub data_set_ready: Signal<In, bool>,
    pub key_data: Signal<In, Bits<7>>,
    pub key_strobe: Signal<In, bool>,
    pub key_break: Signal<In, bool>,
    pub reset: Signal<In, bool>,
    pub full_duplex: Signal<In, bool>,
    pub parity: Signal<In, Bits<2>>,
    pub eleven_bits: Signal<In, bool>,
    pub teletype: Signal<In, bool>,
    pub auto_on_cr: Signal<In, bool>,
    pub auto_local_only: Signal<In, bool>,
    pub auto_on_over_range: Signal<In, bool>,
    pub auto_repeat: Signal<In, bool>,
    pub tx: Signal<Out, bool>,
    pub printer: Signal<Out, bool>,
    pub key_acknowledge: Signal<Out, bool>,
    pub bell: Signal<Out, bool>,
    /// From the other boards.
    pub scan_end: Signal<In, bool>,
    pub transmit_clock: Signal<In, bool>,
    pub split: Signal<In, bool>,
    pub over_range: Signal<In, bool>,
    pub received_bell: Signal<In, bool>,
    pub margin_bell: Signal<In, bool>,
    /// High while Data Set Ready is off.
    pub local: Signal<Out, bool>,
    /// What the receiver hears, from a flip-flop; high is mark.
    pub received_data: Signal<Out, bool>,
    lf: Const<7, 0x0A>,
    cr: Const<7, 0x0D>,
    parity_even: Const<2, 2>,
    parity_odd: Const<2, 3>,
    rx_sync: Synchronizer<true>,
    data_set_ready_sync: Synchronizer<true>,
    transmitter: UartTransmitter,
    /// 624 scans are 40 ms, for 25 characters a second.
    repeat_delay: OneShot<10, 624>,
    key_waiting: DFF<bool>,
    acknowledge_due: DFF<bool>,
    source: DFF<Source>,
    /// This over-range has had its CR-LF.
    over_range_served: DFF<bool>,
    tx_driver: Flop<true>,
    receive_gate: Flop<true>,
    bell_driver: DFF<bool>,
    character: Signal<Local, Bits<7>>,
    parity_bit: Signal<Local, bool>,
    transmitted: Signal<Local, bool>,
    half_duplex: Signal<Local, bool>,
    send_key: Signal<Local, bool>,
}

impl Logic for TtyInterface {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, key_waiting, acknowledge_due, source, over_range_served);
        dff_setup!(self, clock, tx_driver, receive_gate, bell_driver);
        clock!(self, clock, rx_sync, data_set_ready_sync, transmitter, repeat_delay);
        self.rx_sync.pin.next = self.rx.val();
        self.data_set_ready_sync.pin.next = self.data_set_ready.val();
        self.local.next = !self.data_set_ready_sync.level.val();

        self.half_duplex.next = self.local.val() || !(self.full_duplex.val() || self.split.val());
        self.transmitted.next = self.transmitter.line.val() && !self.key_break.val();
        self.tx_driver.d.next = self.transmitted.val() || self.local.val();
        // A space from either side is a space, which is how two characters at once become garbage.
        self.receive_gate.d.next =
            (self.rx_sync.level.val() || self.local.val()) && (self.transmitted.val() || !self.half_duplex.val());
        self.tx.next = self.tx_driver.q.val();
        self.received_data.next = self.receive_gate.q.val();
        self.printer.next = self.receive_gate.q.val();
        self.bell_driver.d.next = self.received_bell.val() || self.margin_bell.val();
        self.bell.next = self.bell_driver.q.val();

        match self.source.q.val() {
            Source::CarriageReturn => self.character.next = self.cr.val(),
            Source::LineFeed => self.character.next = self.lf.val(),
            _ => self.character.next = self.key_data.val(),
        }
        if self.parity.val() == self.parity_even.val() {
            self.parity_bit.next = self.character.val().xor();
        } else if self.parity.val() == self.parity_odd.val() {
            self.parity_bit.next = !self.character.val().xor();
        } else {
            self.parity_bit.next = true;
        }
        self.send_key.next = self.source.q.val() == Source::Keyboard && self.key_waiting.q.val();
        self.transmitter.tick.next = self.transmit_clock.val();
        self.transmitter.data.next = bit_cast::<8, 7>(self.character.val()).replace_bit(7, self.parity_bit.val());
        self.transmitter.two_stop_bits.next = self.eleven_bits.val() || self.teletype.val();
        self.transmitter.load.next = self.send_key.val()
            || self.source.q.val() == Source::CarriageReturn
            || self.source.q.val() == Source::LineFeed;

        self.repeat_delay.tick.next = self.scan_end.val();
        self.repeat_delay.trigger.next = self.key_strobe.val();
        self.key_acknowledge.next = self.acknowledge_due.q.val()
            && !self.repeat_delay.active.val()
            && !self.transmitter.busy.val()
            && self.source.q.val() == Source::Keyboard;
        if self.key_acknowledge.val() {
            self.acknowledge_due.d.next = false;
        }

        if !self.over_range.val() {
            self.over_range_served.d.next = false;
        }
        if !self.transmitter.busy.val() {
            match self.source.q.val() {
                Source::Keyboard => {
                    if self.key_waiting.q.val() {
                        self.key_waiting.d.next = false;
                        self.acknowledge_due.d.next = true;
                        if self.key_data.val() == self.cr.val()
                            && self.auto_on_cr.val()
                            && (self.local.val() || !self.auto_local_only.val())
                        {
                            self.source.d.next = Source::LineFeed;
                        }
                    } else if self.auto_on_over_range.val() && self.over_range.val() && !self.over_range_served.q.val()
                    {
                        self.source.d.next = Source::CarriageReturn;
                        self.over_range_served.d.next = true;
                    }
                }
                Source::CarriageReturn => self.source.d.next = Source::LineFeed,
                Source::LineFeed => self.source.d.next = Source::Finish,
                Source::Finish => {
                    if self.auto_repeat.val() && self.over_range.val() && self.over_range_served.q.val() {
                        self.source.d.next = Source::CarriageReturn;
                    } else {
                        self.source.d.next = Source::Keyboard;
                    }
                }
            }
        }
        if self.key_strobe.val() {
            self.key_waiting.d.next = true;
        }
        // BREAK frees a keyboard that the automatic circuit has locked out.
        if self.key_break.val() || self.reset.val() {
            self.source.d.next = Source::Keyboard;
            self.key_waiting.d.next = false;
            self.over_range_served.d.next = self.over_range.val();
        }
    }
}
