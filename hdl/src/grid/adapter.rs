//! The line adapter. **Added**: it stands in for a 201A or 201B modem on four wires, and for the one at the far end.

use super::CLOCK_HZ;
use crate::parts::{Const, Divider, OneShot, Queue, Synchronizer, UartReceiver, UartTransmitter};
use glasstty_block::prelude::*;

/// The carrier drops when no character has arrived for this many character times.
pub const SILENT_CHARACTERS: u64 = 12;

/// Plays start-stop characters to RD, SCR and CO. SCR runs only while there is a character to clock.
///
/// Characters wait in a queue while the interface is not listening, so the host need not wait for its answer.
/// Those that arrive off line are not kept.
#[derive(LogicBlock, Default)]
struct Inbound {
    clock: Signal<In, Clock>,
    reset: Signal<In, bool>,
    /// High for one clock, sixteen times a bit.
    tick: Signal<In, bool>,
    rx: Signal<In, bool>,
    listening: Signal<In, bool>,
    off_line: Signal<In, bool>,
    scr: Signal<Out, bool>,
    rd: Signal<Out, bool>,
    co: Signal<Out, bool>,
    backlog: Signal<Out, bool>,
    rx_sync: Synchronizer<true>,
    switch_sync: Synchronizer<false>,
    receiver: UartReceiver,
    patience: OneShot<11, { SILENT_CHARACTERS * 10 * 16 }>,
    /// Characters; or, with bit 8 set, the place where the carrier drops.
    queue: Queue<9, 11>,
    heard: DFF<bool>,
    playing: DFF<bool>,
    sixteenths: DFF<Bits<7>>,
    register: DFF<Bits<8>>,
    carrier: DFF<bool>,
    arrived: Signal<Local, bool>,
    silence: Signal<Local, bool>,
    between_characters: Signal<Local, bool>,
}

impl Logic for Inbound {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, heard, playing, sixteenths, register, carrier);
        clock!(self, clock, rx_sync, switch_sync, receiver, patience, queue);
        self.switch_sync.pin.next = self.off_line.val();
        self.rx_sync.pin.next = self.rx.val();
        self.receiver.tick.next = self.tick.val();
        self.receiver.line.next = self.rx_sync.level.val();
        self.receiver.clear.next = self.reset.val();
        self.patience.tick.next = self.tick.val();
        self.patience.trigger.next = self.receiver.strobe.val();
        self.arrived.next = self.receiver.strobe.val() && !self.switch_sync.level.val();
        self.silence.next = self.heard.q.val()
            && !self.arrived.val()
            && (self.switch_sync.level.val() || self.receiver.framing_error.val() || !self.patience.active.val());
        self.queue.clear.next = self.reset.val();
        self.queue.push.next = self.arrived.val() || self.silence.val();
        self.queue.data_in.next = bit_cast::<9, 8>(self.receiver.data.val()).replace_bit(8, self.silence.val());
        if self.queue.push.val() {
            self.heard.d.next = self.arrived.val();
        }

        self.scr.next = self.playing.q.val() && self.carrier.q.val() && !self.sixteenths.q.val().get_bit(3);
        self.rd.next = self.register.q.val().get_bit(0);
        self.co.next = self.carrier.q.val();
        self.backlog.next = self.queue.waiting.val() || self.playing.q.val();
        self.between_characters.next = !self.playing.q.val() || self.sixteenths.q.val().all();
        self.queue.pop.next =
            self.tick.val() && self.between_characters.val() && self.listening.val() && self.queue.waiting.val();
        if self.tick.val() {
            if self.between_characters.val() {
                self.playing.d.next = self.queue.pop.val();
                self.sixteenths.d.next = 0.into();
                if self.queue.pop.val() {
                    self.register.d.next = self.queue.data_out.val().get_bits::<8>(0);
                    self.carrier.d.next = !self.queue.data_out.val().get_bit(8);
                } else if !self.queue.waiting.val() && !self.heard.q.val() {
                    // A full queue may have had no room for the mark.
                    self.carrier.d.next = false;
                }
            } else {
                self.sixteenths.d.next = self.sixteenths.q.val() + 1;
                if self.sixteenths.q.val().get_bits::<4>(0).all() {
                    self.register.d.next = self.register.q.val() >> 1;
                }
            }
        }
        if self.reset.val() {
            self.heard.d.next = false;
            self.playing.d.next = false;
            self.carrier.d.next = false;
        }
    }
}

/// Answers SR with CTS, and sends what comes on SD as start-stop characters. SCT pauses for the start and stop bits.
#[derive(LogicBlock, Default)]
struct Outbound {
    clock: Signal<In, Clock>,
    /// High for one clock: sixteen times a bit, and 4,000 times a second.
    tick: Signal<In, bool>,
    slow_tick: Signal<In, bool>,
    sr: Signal<In, bool>,
    sd: Signal<In, bool>,
    cts: Signal<Out, bool>,
    sct: Signal<Out, bool>,
    tx: Signal<Out, bool>,
    /// Table A3-1: 8.5 ms on four wires.
    turnaround: OneShot<6, 34>,
    transmitter: UartTransmitter,
    sixteenths: DFF<Bits<7>>,
    register: DFF<Bits<8>>,
    full: DFF<bool>,
    bit_clock: DFF<bool>,
}

impl Logic for Outbound {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sixteenths, register, full, bit_clock);
        clock!(self, clock, turnaround, transmitter);
        self.turnaround.tick.next = self.slow_tick.val();
        self.turnaround.trigger.next = !self.sr.val();
        self.cts.next = self.sr.val() && !self.turnaround.active.val();
        self.sct.next = self.bit_clock.q.val();
        self.transmitter.tick.next = self.tick.val();
        self.transmitter.data.next = self.register.q.val();
        self.transmitter.load.next = self.full.q.val();
        self.transmitter.two_stop_bits.next = false;
        self.tx.next = self.transmitter.line.val();

        if self.full.q.val() {
            self.full.d.next = self.transmitter.busy.val();
        } else if self.tick.val() {
            self.sixteenths.d.next = 0.into();
            self.bit_clock.d.next = false;
            if self.cts.val() {
                self.sixteenths.d.next = self.sixteenths.q.val() + 1;
                self.bit_clock.d.next = !self.sixteenths.q.val().get_bit(3);
                self.full.d.next = self.sixteenths.q.val().all();
                if self.sixteenths.q.val().get_bits::<4>(0) == 8 {
                    self.register.d.next = (self.register.q.val() >> 1).replace_bit(7, self.sd.val());
                }
            }
        }
    }
}

/// Carries the characters of the synchronous line, parity and all, on a start-stop line of the same speed.
#[derive(LogicBlock, Default)]
pub(super) struct LineAdapter {
    pub clock: Signal<In, Clock>,
    /// Drops the carrier and every waiting character.
    pub reset: Signal<In, bool>,
    /// High for one clock, 4,000 times a second.
    pub slow_tick: Signal<In, bool>,
    /// High for the 201A's 2,000 bit/s, low for the 201B's 2,400. Steady.
    pub model_201a: Signal<In, bool>,
    /// The host's pins.
    pub rx: Signal<In, bool>,
    pub tx: Signal<Out, bool>,
    /// The core's lines of the same names.
    pub listening: Signal<In, bool>,
    pub off_line: Signal<In, bool>,
    pub sr: Signal<In, bool>,
    pub cts: Signal<Out, bool>,
    pub sct: Signal<Out, bool>,
    pub sd: Signal<In, bool>,
    pub scr: Signal<Out, bool>,
    pub rd: Signal<Out, bool>,
    pub co: Signal<Out, bool>,
    /// High while anything that has arrived has yet to reach the core.
    pub backlog: Signal<Out, bool>,
    sixteenth_at_2000: Const<8, { CLOCK_HZ / 16 / 2000 }>,
    sixteenth_at_2400: Const<8, { CLOCK_HZ / 16 / 2400 }>,
    baud: Divider<8>,
    inbound: Inbound,
    outbound: Outbound,
}

impl Logic for LineAdapter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, baud, inbound, outbound);
        self.baud.enable.next = true;
        if self.model_201a.val() {
            self.baud.modulus.next = self.sixteenth_at_2000.val();
        } else {
            self.baud.modulus.next = self.sixteenth_at_2400.val();
        }

        self.inbound.reset.next = self.reset.val();
        self.inbound.tick.next = self.baud.tick.val();
        self.inbound.rx.next = self.rx.val();
        self.inbound.listening.next = self.listening.val();
        self.inbound.off_line.next = self.off_line.val();
        self.scr.next = self.inbound.scr.val();
        self.rd.next = self.inbound.rd.val();
        self.co.next = self.inbound.co.val();
        self.backlog.next = self.inbound.backlog.val();

        self.outbound.tick.next = self.baud.tick.val();
        self.outbound.slow_tick.next = self.slow_tick.val();
        self.outbound.sr.next = self.sr.val();
        self.outbound.sd.next = self.sd.val();
        self.cts.next = self.outbound.cts.val();
        self.sct.next = self.outbound.sct.val();
        self.tx.next = self.outbound.tx.val();
    }
}
