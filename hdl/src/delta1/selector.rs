use super::codes::controller;
use crate::parts::Const;
use glasstty_block::prelude::*;

/// Says which of the three controllers is fitted, and merges the lines that more than one of them drives.
///
/// It has no state. The controllers that are not fitted hold their strobes and lamps low.
#[derive(LogicBlock, Default)]
pub(super) struct Selector {
    /// A strap: one of [`controller`].
    pub controller: Signal<In, Bits<2>>,
    /// High for the controller that is fitted.
    pub is_teletype: Signal<Out, bool>,
    pub is_polled: Signal<Out, bool>,
    pub is_parallel: Signal<Out, bool>,
    /// From the two serial controllers.
    pub teletype_take: Signal<In, bool>,
    pub teletype_send: Signal<In, bool>,
    pub teletype_character: Signal<In, Bits<7>>,
    pub polled_take: Signal<In, bool>,
    pub polled_send: Signal<In, bool>,
    pub polled_character: Signal<In, Bits<7>>,
    /// To and from the `SerialInterface`.
    pub take: Signal<Out, bool>,
    pub send: Signal<Out, bool>,
    pub character: Signal<Out, Bits<7>>,
    pub serial_request_to_send: Signal<In, bool>,
    /// Circuits CA and CD.
    pub request_to_send: Signal<Out, bool>,
    pub terminal_ready: Signal<Out, bool>,
    /// High while that controller asks for the party line or has it.
    pub polled_on_line: Signal<In, bool>,
    pub parallel_on_line: Signal<In, bool>,
    /// High from XMIT until that controller has dealt with it.
    pub teletype_transmit: Signal<In, bool>,
    pub polled_transmit: Signal<In, bool>,
    pub parallel_transmit: Signal<In, bool>,
    /// To the lamps.
    pub on_line: Signal<Out, bool>,
    pub transmit: Signal<Out, bool>,
    teletype_setting: Const<2, { controller::TELETYPE }>,
    polled_setting: Const<2, { controller::POLLED }>,
    parallel_setting: Const<2, { controller::PARALLEL }>,
}

impl Logic for Selector {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_teletype.next = self.controller.val() == self.teletype_setting.val();
        self.is_polled.next = self.controller.val() == self.polled_setting.val();
        self.is_parallel.next = self.controller.val() == self.parallel_setting.val();

        self.take.next = self.teletype_take.val() || self.polled_take.val();
        self.send.next = self.teletype_send.val() || self.polled_send.val();
        self.character.next = self.polled_character.val();
        if self.is_teletype.val() {
            self.character.next = self.teletype_character.val();
        }
        // The Teletype controller's modem is full duplex (6.2), so its carrier stays on.
        self.request_to_send.next = self.serial_request_to_send.val() || self.is_teletype.val();
        self.terminal_ready.next = self.is_teletype.val() || self.is_polled.val();

        self.on_line.next = self.polled_on_line.val() || self.parallel_on_line.val();
        self.transmit.next = self.teletype_transmit.val() || self.polled_transmit.val() || self.parallel_transmit.val();
    }
}
