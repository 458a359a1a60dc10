//! The switches, which are ports of both the core and the top.

use crate::interface::interface;
use rust_hdl::prelude::*;

interface! {
    /// The switches on boards 5 and 6, and the choice of raster.
    #[port(Strap)]
    pub struct Switches: Bare {
        /// Board 5, S2 and S3: the switch positions, as in [`SPEEDS`](super::SPEEDS).
        pub receive_speed: Signal<In, Bits<4>>,
        pub transmit_speed: Signal<In, Bits<4>>,
        /// Board 5, S1 down: 110 baud and eleven bits, whatever the other switches say.
        pub teletype: Signal<In, bool>,
        /// Board 6, S1 and S2 up.
        pub columns_80: Signal<In, bool>,
        pub full_duplex: Signal<In, bool>,
        /// Board 6, S3 rotor A: 1 is mark, 2 even and 3 odd.
        pub parity: Signal<In, Bits<2>>,
        /// Board 6, S3 rotor B: two stop bits.
        pub eleven_bits: Signal<In, bool>,
        /// Board 6, S4: what starts an automatic CR-LF, and whether it repeats until the over-range ends.
        pub auto_on_cr: Signal<In, bool>,
        pub auto_local_only: Signal<In, bool>,
        pub auto_on_over_range: Signal<In, bool>,
        pub auto_repeat: Signal<In, bool>,
        /// 312 scans at 50 Hz, rather than 260 at 60.
        pub refresh_50: Signal<In, bool>,
        /// Added: RS-170 sync in place of the terminal's own.
        pub rs170: Signal<In, bool>,
    }
}
