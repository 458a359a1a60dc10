//! The switches and lamps, which are ports of both the core and the top.

use crate::interface::interface;
use glasstty_block::prelude::*;

interface! {
    /// Switches, all steady: the site address less 160 octal, and the selective jumps and stops.
    #[port(Strap)]
    pub struct Switches: Bare {
        /// The site address, less 160 octal.
        pub site: Signal<In, Bits<4>>,
        /// The three selective jump switches, high when on. Bit 0 is switch 1.
        pub jump_switches: Signal<In, Bits<3>>,
        /// The three selective stop switches, likewise.
        pub stop_switches: Signal<In, Bits<3>>,
    }
}

interface! {
    /// Lamps, high when lit.
    #[port(Lamp)]
    pub struct Lamps: Bare {
        /// High after a parity error.
        pub lamp_parity: Signal<Out, bool>,
        /// High while a message is on its way in or out.
        pub lamp_connect: Signal<Out, bool>,
        /// High while the processor runs.
        pub lamp_run: Signal<Out, bool>,
        /// High once it has stopped at an error.
        pub lamp_error: Signal<Out, bool>,
    }
}
