//! The wiring options, which are ports of both the core and the top.

use crate::interface::interface;
use glasstty_block::prelude::*;

interface! {
    /// The wiring options of table 1-3 and 4-22.1.3.3; high is fitted. Hold them steady.
    #[port(Strap)]
    pub struct Options: Bare {
        /// High for the polling mode, low for enquiry.
        pub polling: Signal<In, bool>,
        /// The device address, from 0 to 63.
        pub address: Signal<In, Bits<6>>,
        /// High to receive on `broadcast_address` too.
        pub broadcast: Signal<In, bool>,
        /// That second address, from 0 to 63.
        pub broadcast_address: Signal<In, Bits<6>>,
        /// High if the cursor goes to the top left once a message has gone.
        pub reset_after_transmit: Signal<In, bool>,
        /// High if END transmits, with no XMIT.
        pub one_step: Signal<In, bool>,
        /// High if END leaves the cursor at its line's left end, low for the top left.
        pub line_reset: Signal<In, bool>,
        /// High to send EOT in place of ETX.
        pub eot: Signal<In, bool>,
        /// High if a received ETX erases the rest of the line, and advances.
        pub advance_after_receive: Signal<In, bool>,
        /// High for a backward L that does not blink, low for three bars that do.
        pub steady_cursor: Signal<In, bool>,
        /// High if a received ENQ acts as XMIT.
        pub enq: Signal<In, bool>,
    }
}
