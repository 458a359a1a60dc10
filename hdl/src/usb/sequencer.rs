use super::codes;
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Detached,
    Resetting,
    Recovering,
    /// The device's own descriptor is not needed, but every PC asks for it first, and so keyboards expect that.
    Describing,
    Addressing,
    Settling,
    Searching,
    Configuring,
    ChoosingProtocol,
    Quietening,
    Polling,
    Lighting,
    /// It is no boot keyboard, and is left alone until it is unplugged.
    Unsuitable,
}

/// Takes a device from being plugged in to being polled, and starts again if it stops answering.
#[derive(LogicBlock, Default)]
pub(super) struct Sequencer {
    pub clock: Signal<In, Clock>,
    /// To and from `Bus`.
    pub frame: Signal<In, bool>,
    pub idle: Signal<In, bool>,
    pub se0: Signal<In, bool>,
    pub reset: Signal<Out, bool>,
    pub enable: Signal<Out, bool>,
    pub wanted: Signal<Out, bool>,
    pub address: Signal<Out, Bits<7>>,
    pub endpoint: Signal<Out, Bits<4>>,
    /// To and from `Transfer`.
    pub control: Signal<Out, bool>,
    pub request: Signal<Out, Bits<64>>,
    pub byte: Signal<Out, Bits<8>>,
    pub finished: Signal<In, bool>,
    pub refused: Signal<In, bool>,
    pub lost: Signal<In, bool>,
    /// High while the configuration's descriptors are read; and what `Descriptors` found in them.
    pub searching: Signal<Out, bool>,
    pub found: Signal<In, bool>,
    pub configuration: Signal<In, Bits<8>>,
    pub interface: Signal<In, Bits<8>>,
    pub report_endpoint: Signal<In, Bits<4>>,
    /// High while any packet that arrives is a report. While `busy` is high, none is asked for.
    pub polling: Signal<Out, bool>,
    pub busy: Signal<In, bool>,
    /// Whether the keyboard's lamp should be lit.
    pub caps_lock: Signal<In, bool>,
    // In frames. The least that USB allows are 100, 50, 10 and 2 ms.
    debounce: Const<7, 127>,
    reset_time: Const<7, 63>,
    recovery: Const<7, 31>,
    settling: Const<7, 15>,
    own_address: Const<7, { codes::ADDRESS }>,
    get_device: Const<64, { codes::GET_DEVICE }>,
    set_address: Const<64, { codes::SET_ADDRESS }>,
    get_configuration: Const<64, { codes::GET_CONFIGURATION }>,
    set_configuration: Const<64, { codes::SET_CONFIGURATION }>,
    set_boot_protocol: Const<64, { codes::SET_BOOT_PROTOCOL }>,
    set_idle: Const<64, { codes::SET_IDLE }>,
    set_lamps: Const<64, { codes::SET_LAMPS }>,
    caps_lock_lamp: Const<8, { codes::CAPS_LOCK_LAMP }>,
    step: DFF<Step>,
    /// Frames since the step began.
    time: DFF<Bits<7>>,
    lit: DFF<bool>,
    /// What follows this step, and whether it does so now.
    following: Signal<Local, Step>,
    moves: Signal<Local, bool>,
    /// Whether a refusal does no harm.
    optional: Signal<Local, bool>,
    to_interface: Signal<Local, Bits<64>>,
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, time, lit);
        self.reset.next = self.step.q.val() == Step::Resetting;
        self.enable.next = self.step.q.val() != Step::Detached && !self.reset.val();
        self.searching.next = self.step.q.val() == Step::Searching;
        self.polling.next = self.step.q.val() == Step::Polling;
        self.to_interface.next = bit_cast::<64, 8>(self.interface.val()) << 32;
        self.byte.next = 0.into();
        if self.lit.q.val() {
            self.byte.next = self.caps_lock_lamp.val();
        }

        self.control.next = true;
        self.request.next = self.get_device.val();
        self.address.next = self.own_address.val();
        self.endpoint.next = 0.into();
        self.optional.next = false;
        self.following.next = Step::Polling;
        self.moves.next = self.finished.val();
        match self.step.q.val() {
            Step::Detached => {
                self.control.next = false;
                self.lit.d.next = false;
                self.following.next = Step::Resetting;
                self.moves.next = self.frame.val() && self.time.q.val() == self.debounce.val();
            }
            Step::Resetting => {
                self.control.next = false;
                self.following.next = Step::Recovering;
                self.moves.next = self.frame.val() && self.time.q.val() == self.reset_time.val();
            }
            Step::Recovering => {
                self.control.next = false;
                self.following.next = Step::Describing;
                self.moves.next = self.frame.val() && self.time.q.val() == self.recovery.val();
            }
            Step::Describing => {
                self.address.next = 0.into();
                self.following.next = Step::Addressing;
            }
            Step::Addressing => {
                self.address.next = 0.into();
                self.request.next = self.set_address.val();
                self.following.next = Step::Settling;
            }
            Step::Settling => {
                self.control.next = false;
                self.following.next = Step::Searching;
                self.moves.next = self.frame.val() && self.time.q.val() == self.settling.val();
            }
            Step::Searching => {
                self.request.next = self.get_configuration.val();
                self.following.next = Step::Unsuitable;
                if self.found.val() {
                    self.following.next = Step::Configuring;
                }
            }
            Step::Configuring => {
                self.request.next = self.set_configuration.val() | (bit_cast::<64, 8>(self.configuration.val()) << 16);
                self.following.next = Step::ChoosingProtocol;
            }
            Step::ChoosingProtocol => {
                // A keyboard that refuses this has only the one kind of report.
                self.optional.next = true;
                self.request.next = self.set_boot_protocol.val() | self.to_interface.val();
                self.following.next = Step::Quietening;
            }
            Step::Quietening => {
                self.optional.next = true;
                self.request.next = self.set_idle.val() | self.to_interface.val();
            }
            Step::Polling => {
                self.control.next = false;
                self.endpoint.next = self.report_endpoint.val();
                self.following.next = Step::Lighting;
                self.moves.next = self.frame.val() && self.lit.q.val() != self.caps_lock.val();
                if self.frame.val() {
                    self.lit.d.next = self.caps_lock.val();
                }
            }
            Step::Lighting => {
                self.optional.next = true;
                self.request.next = self.set_lamps.val() | self.to_interface.val();
            }
            Step::Unsuitable => {
                self.control.next = false;
            }
        }
        // Every 8 ms, as a PC polls a keyboard that asks for 10.
        self.wanted.next =
            self.control.val() || (self.polling.val() && !self.busy.val() && self.time.q.val().get_bits::<3>(0) == 1);

        if self.frame.val() {
            self.time.d.next = self.time.q.val() + 1;
        }
        // Between frames a device's own resistor holds the wires at J, so both are low only if it has gone.
        if (self.step.q.val() == Step::Detached && !self.idle.val())
            || (self.enable.val() && self.frame.val() && self.se0.val())
            || self.lost.val()
            || (self.refused.val() && !self.optional.val())
        {
            self.step.d.next = Step::Detached;
            self.time.d.next = 0.into();
        } else if self.moves.val() || self.refused.val() {
            self.step.d.next = self.following.val();
            self.time.d.next = 0.into();
        }
    }
}
