//! The wiring options, which are ports of both the core and the top.

use crate::interface::interface;
use rust_hdl::prelude::*;

interface! {
    /// The wiring options of table 1-3 and 4-22.1.3.3; high is fitted. Hold them steady.
    #[port(Strap)]
    pub struct Options: Bare {
        pub polling: Signal<In, bool>,
        pub address: Signal<In, Bits<6>>,
        pub broadcast: Signal<In, bool>,
        pub broadcast_address: Signal<In, Bits<6>>,
        pub reset_after_transmit: Signal<In, bool>,
        pub one_step: Signal<In, bool>,
        pub line_reset: Signal<In, bool>,
        pub eot: Signal<In, bool>,
        pub advance_after_receive: Signal<In, bool>,
        pub steady_cursor: Signal<In, bool>,
        pub enq: Signal<In, bool>,
    }
}
