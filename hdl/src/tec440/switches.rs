//! The switches, which are ports of both the core and the top.

use crate::interface::interface;
use glasstty_block::prelude::*;

interface! {
    /// The switches on boards 5 and 6, and the choice of raster.
    #[port(Strap)]
    pub struct Switches: Bare {
        /// Board 5, S2. From 0 to 9 it gives 9600, 110, 150, 300, 600, 1200, 1800, 2400, 4800 and 7200 baud.
        pub receive_speed: Signal<In, Bits<4>>,
        /// Board 5, S3, with the same codes.
        pub transmit_speed: Signal<In, Bits<4>>,
        /// Board 5, S1. High for 110 baud and eleven bits, whatever the other switches say.
        pub teletype: Signal<In, bool>,
        /// Board 6, S1: high for 80 columns, low for 72.
        pub columns_80: Signal<In, bool>,
        /// Board 6, S2: high for full duplex, low for half.
        pub full_duplex: Signal<In, bool>,
        /// Board 6, S3 rotor A: 1 is mark, 2 even and 3 odd.
        pub parity: Signal<In, Bits<2>>,
        /// Board 6, S3 rotor B: high for two stop bits, low for one.
        pub eleven_bits: Signal<In, bool>,
        /// Board 6, S4: high if the CR key starts an automatic CR-LF.
        pub auto_on_cr: Signal<In, bool>,
        /// High if it does so only in local mode.
        pub auto_local_only: Signal<In, bool>,
        /// High if running past the end of a line starts one.
        pub auto_on_over_range: Signal<In, bool>,
        /// High if that repeats until the over-range ends.
        pub auto_repeat: Signal<In, bool>,
        /// High for 312 scans at 50 Hz, low for 260 at 60.
        pub refresh_50: Signal<In, bool>,
        /// Added: high for RS-170 sync in place of the terminal's own.
        pub rs170: Signal<In, bool>,
    }
}
