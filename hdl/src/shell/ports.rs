//! The pins that every top has, and the keyboard and the raster as a top's own logic sees them.

use crate::interface::interface;
use glasstty_block::prelude::*;

interface! {
    /// The pins that every top has. A pin added here is a port of all five, and goes straight to the shell.
    pub struct SharedPins: Bare {
        /// The host line into the terminal, high for mark. Like every input of these pins, it may change at any time.
        #[port(LineIn)]
        pub rx: Signal<In, bool>,
        /// The line to the host, high for mark.
        #[port(LineOut)]
        pub tx: Signal<Out, bool>,
        /// The level on the PS/2 keyboard's clock wire.
        #[port(KeyboardClock)]
        pub ps2_clock: Signal<In, bool>,
        /// The level on its data wire.
        #[port(KeyboardData)]
        pub ps2_data: Signal<In, bool>,
        /// High to pull the keyboard's clock wire low, and low to let it go; from a flip-flop. It may be left open.
        #[port(KeyboardClockPull)]
        pub ps2_clock_pull: Signal<Out, bool>,
        /// The same for its data wire.
        #[port(KeyboardDataPull)]
        pub ps2_data_pull: Signal<Out, bool>,
        /// Composite sync, low during a pulse; from a flip-flop. It is the core's, one clock late, or the television
        /// stage's.
        #[port(Sync)]
        pub sync_n: Signal<Out, bool>,
        /// High for a lit dot, of the terminal's picture or the test picture; from a flip-flop, in step with `sync_n`.
        #[port(Video)]
        pub video: Signal<Out, bool>,
        /// A square wave of 1 kHz while the bell rings, and otherwise low.
        #[port(Bell)]
        pub bell: Signal<Out, bool>,
        /// The reset button, high when pressed.
        #[port(Reset)]
        pub reset: Signal<In, bool>,
        /// The button for the test picture, high when pressed.
        #[port(TestPicture)]
        pub test_picture: Signal<In, bool>,
        /// A lamp, high when lit: about once a second.
        #[port(Lamp)]
        pub led_heartbeat: Signal<Out, bool>,
        /// A lamp, high for 50 ms after any space on `rx`.
        #[port(Lamp)]
        pub led_rx: Signal<Out, bool>,
        /// A lamp, high for 50 ms after any space on `tx`.
        #[port(Lamp)]
        pub led_tx: Signal<Out, bool>,
    }
}

interface! {
    /// The outputs of [`Keyboard`](super::Keyboard).
    pub struct KeysOut: Prefixed {
        /// The last key pressed, with Shift, Caps Lock and Ctrl applied. Valid from `strobe` to the next.
        pub code: Signal<Out, Bits<8>>,
        /// High for one clock when a key goes down.
        pub strobe: Signal<Out, bool>,
        /// High from `strobe` until that key is let go.
        pub held: Signal<Out, bool>,
        /// High while either key of the name is down.
        pub shift: Signal<Out, bool>,
        pub control: Signal<Out, bool>,
        pub alt: Signal<Out, bool>,
    }
    /// The same, as the inputs of a terminal's key map.
    pub struct KeysIn: Prefixed = mate;
}

interface! {
    /// What the shell asks of the core's raster. With the original display, all of it stays low.
    pub struct RasterOut: Prefixed {
        /// Steady: high for two fields to a frame. It is for a core that has standard sync without interlace.
        pub interlace: Signal<Out, bool>,
        /// Steady: high if the shell makes the sync. A core whose own is not standard must then end its lines and its
        /// fields on the clocks when these two are high. Its first field begins at power-up.
        pub leads: Signal<Out, bool>,
        pub line_end: Signal<Out, bool>,
        pub field_end: Signal<Out, bool>,
    }
}
