use crate::parts::Synchronizer;
use glasstty_block::prelude::*;

/// SW9 (C.1) as a switch that can be thrown, and what it does to the top's one serial line.
#[derive(LogicBlock, Default)]
pub(super) struct Sw9 {
    pub clock: Signal<In, Clock>,
    /// The contacts that are closed until it is thrown. With both closed (added), they stay so.
    pub computer_at_rest: Signal<In, bool>,
    pub teletype_at_rest: Signal<In, bool>,
    /// As for the top.
    pub use_bridge: Signal<In, bool>,
    pub share_line: Signal<In, bool>,
    /// Either throws it, and both together put it back. `pin` may change at any time.
    pub key: Signal<In, bool>,
    pub pin: Signal<In, bool>,
    /// The contacts, for the rack.
    pub computer: Signal<Out, bool>,
    pub teletype: Signal<Out, bool>,
    /// High while the switch is at TTY.
    pub at_teletype: Signal<Out, bool>,
    /// High while `rx` goes to the bridge, and not to the control Teletype's input.
    pub line_to_bridge: Signal<Out, bool>,
    lever: Synchronizer<false>,
    has_teletype: Signal<Local, bool>,
    thrown: Signal<Local, bool>,
}

impl Logic for Sw9 {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, lever);
        self.lever.pin.next = self.pin.val();
        self.has_teletype.next = !self.use_bridge.val() || self.share_line.val();
        self.thrown.next = self.key.val() != self.lever.level.val()
            && self.has_teletype.val()
            && (self.share_line.val() || self.computer_at_rest.val() != self.teletype_at_rest.val());
        if self.thrown.val() {
            self.computer.next = self.teletype_at_rest.val();
            self.teletype.next = self.computer_at_rest.val();
        } else {
            self.computer.next = self.computer_at_rest.val();
            self.teletype.next = self.teletype_at_rest.val() && self.has_teletype.val();
        }
        self.at_teletype.next = self.thrown.val() == self.computer_at_rest.val();
        self.line_to_bridge.next = self.use_bridge.val() && !(self.share_line.val() && self.at_teletype.val());
    }
}
