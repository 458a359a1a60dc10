use super::keyboard::Serializer;
use crate::parts::UartReceiver;
use glasstty_block::prelude::*;

/// The control Teletype's paper-tape punch (section 8, C.4). It is part of the Teletype, so it punches whatever is
/// on the Teletype's line, whether or not the rack is listening.
#[derive(LogicBlock, Default)]
pub(super) struct Punch {
    pub clock: Signal<In, Clock>,
    /// While low, nothing is punched.
    pub on: Signal<In, bool>,
    /// The Teletype's line, synchronised, and sixteen ticks a bit.
    pub line: Signal<In, bool>,
    pub tick: Signal<In, bool>,
    /// Each frame of tape as it is punched, as a start-stop character with one stop bit; a hole is a mark.
    /// BREAK punches a frame with no holes.
    pub frames: Signal<Out, bool>,
    selector: UartReceiver,
    serializer: Serializer,
}

impl Logic for Punch {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, selector, serializer);
        self.selector.line.next = self.line.val();
        self.selector.tick.next = self.tick.val();
        self.selector.clear.next = false;
        self.serializer.reset.next = false;
        self.serializer.tick.next = self.tick.val();
        self.serializer.two_stop_bits.next = false;
        self.serializer.ascii.next = self.selector.data.val();
        self.serializer.strobe.next =
            self.on.val() && (self.selector.strobe.val() || self.selector.framing_error.val());
        self.serializer.reply_ready.next = false;
        self.serializer.reply.next = 0.into();
        self.frames.next = self.serializer.line.val() || !self.on.val();
    }
}
