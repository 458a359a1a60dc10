//! The connectors that are ports of both the core and the top.

use crate::interface::interface;
use glasstty_block::prelude::*;

interface! {
    /// Connector P1 (table 4-1). The lines named `_n` are negative-true.
    pub struct ConnectorP1: Bare {
        /// D1 to D8 of connector P1 (table 4-1), true when low: a transfer's data. Hold it while `trq_n` is low.
        pub d_n: Signal<In, Bits<8>>,
        /// A1 to A4, true when low: where the data is to go. Hold it likewise.
        pub a_n: Signal<In, Bits<4>>,
        /// TRQ, the request for a transfer. Hold it low until `tak_n` has fallen and risen, then high for more than a
        /// clock.
        pub trq_n: Signal<In, bool>,
        /// TAK, the answer: low for 200 ns, or for 1 us when the row buffer clears itself.
        pub tak_n: Signal<Out, bool>,
        /// BUS1: low during direct writing and erase. It is valid by the end of the TAK that starts them.
        pub bus1_n: Signal<Out, bool>,
        /// BUS2: low while a row of characters is being written, and valid likewise.
        pub bus2_n: Signal<Out, bool>,
        /// The disc's field clock (4.3): high for field A, which has the even lines.
        pub fck: Signal<Out, bool>,
        /// Its line clock: low for the first 4.5 us of each line.
        pub lck_n: Signal<Out, bool>,
        /// Its column clock: high for the first half of each column. It leads `video` by three cells.
        pub cck: Signal<Out, bool>,
        /// Low during the addressed column, in step with `cck`.
        pub acn_n: Signal<Out, bool>,
        /// High during the addressed row or line.
        pub arl: Signal<Out, bool>,
    }
}

interface! {
    /// Every channel's digital video output (5.3): 32 channels to a port, lowest in bit 0.
    pub struct DigitalVideo: Bare {
        /// The digital video outputs (5.3) of channels 0 to 31, lowest in bit 0; high for a lit dot.
        pub dvo_0: Signal<Out, Bits<32>>,
        /// Those of channels 32 to 63.
        pub dvo_1: Signal<Out, Bits<32>>,
        /// Those of channels 64 to 95.
        pub dvo_2: Signal<Out, Bits<32>>,
        /// Those of channels 96 to 127.
        pub dvo_3: Signal<Out, Bits<32>>,
    }
    /// The same, as the inputs of what is plugged in to them.
    pub struct FromChannels: Bare = mate;
}

interface! {
    /// Every display terminal's line driver (figure 5-1): 32 terminals to a port, lowest in bit 0.
    pub struct LineDriverPorts: Bare {
        /// The digital video inputs (5.3 b) of display terminals 0 to 31, lowest in bit 0; high for a lit dot. They are
        /// read while the jumper plug is out, and are timed as `dvo_0` is.
        pub dvi_0: Signal<In, Bits<32>>,
        /// Those of terminals 32 to 63.
        pub dvi_1: Signal<In, Bits<32>>,
        /// Those of terminals 64 to 95.
        pub dvi_2: Signal<In, Bits<32>>,
        /// Those of terminals 96 to 127.
        pub dvi_3: Signal<In, Bits<32>>,
        /// The pictures of the composite video outputs (5.2) of terminals 0 to 31; high for a lit dot. All share one
        /// sync.
        pub cvo_0: Signal<Out, Bits<32>>,
        /// Those of terminals 32 to 63.
        pub cvo_1: Signal<Out, Bits<32>>,
        /// Those of terminals 64 to 95.
        pub cvo_2: Signal<Out, Bits<32>>,
        /// Those of terminals 96 to 127.
        pub cvo_3: Signal<Out, Bits<32>>,
    }
}
