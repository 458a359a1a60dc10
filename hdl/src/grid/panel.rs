//! The switches and lamps, which are ports of both the core and the top.

use crate::interface::interface;
use rust_hdl::prelude::*;

interface! {
    /// Switches, all steady: the site address less 160 octal, and the selective jumps and stops.
    #[port(Strap)]
    pub struct Switches: Bare {
        pub site: Signal<In, Bits<4>>,
        pub jump_switches: Signal<In, Bits<3>>,
        pub stop_switches: Signal<In, Bits<3>>,
    }
}

interface! {
    /// Lamps, high when lit.
    #[port(Lamp)]
    pub struct Lamps: Bare {
        pub lamp_parity: Signal<Out, bool>,
        pub lamp_connect: Signal<Out, bool>,
        pub lamp_run: Signal<Out, bool>,
        pub lamp_error: Signal<Out, bool>,
    }
}
