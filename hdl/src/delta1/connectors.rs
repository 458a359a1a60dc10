//! The groups of the core's ports that pass whole to one of its units, or to the top.

use crate::interface::interface;
use glasstty_block::prelude::*;

interface! {
    /// Straps, to be held steady.
    #[port(Strap)]
    pub struct Straps: Bare {
        /// The interface to the computer: 0 is the Teletype controller, 1 the polled one and 2 the parallel one.
        pub controller: Signal<In, Bits<2>>,
        /// 0 is the standard set. 1 adds lower case, 2 line drawing, and 3 symbols for the controls.
        pub character_set: Signal<In, Bits<2>>,
        /// The serial line's speed, as a binary number of bits a second.
        pub baud: Signal<In, Bits<17>>,
        /// For the Teletype controller: high if keys go only to the line.
        pub echoplex: Signal<In, bool>,
        /// For the polled controller: high for the synchronous interface.
        pub synchronous: Signal<In, bool>,
        /// For the polled controller: the code of the first character of the terminal's address.
        pub ta1: Signal<In, Bits<7>>,
        /// That of the second.
        pub ta2: Signal<In, Bits<7>>,
        /// For the parallel controller: the address on `adro` that selects it.
        pub device_address: Signal<In, Bits<8>>,
        /// For the parallel controller: the address that it gives on `iadro`.
        pub interrupt_address: Signal<In, Bits<8>>,
    }
}

interface! {
    /// The straps of Display Control's options. Low, they leave them out.
    #[port(Strap)]
    pub struct VideoStraps: Bare {
        /// Which spare bit of a word chooses its colour (2.5): 0 for monochrome, 1 the blink bit and 2 the format bit.
        pub colour: Signal<In, Bits<2>>,
        /// High to fit the outputs for a closed circuit television system.
        pub camera_fitted: Signal<In, bool>,
    }
}

interface! {
    /// What synchronises a closed circuit television system (2.1, 4.3).
    ///
    /// All are true when low, come from flip-flops, and are one clock behind the core's `sync_n`.
    pub struct CameraConnector: Bare {
        /// Composite sync for a camera (2.1, 4.3), low during a pulse.
        pub camera_sync_n: Signal<Out, bool>,
        /// Its composite blanking, low when blanked.
        pub camera_blanking_n: Signal<Out, bool>,
        /// Its horizontal drive, a low pulse a line.
        pub horizontal_drive_n: Signal<Out, bool>,
        /// Its vertical drive, a low pulse a field.
        pub vertical_drive_n: Signal<Out, bool>,
    }
}

interface! {
    /// Lamps, high when lit.
    #[port(Lamp)]
    pub struct Lamps: Bare {
        /// High while the polled or parallel controller has the party line, or waits for it.
        pub lamp_on_line: Signal<Out, bool>,
        /// High from XMIT until the transmission is over.
        pub lamp_transmit: Signal<Out, bool>,
        /// High in the format mode.
        pub lamp_format: Signal<Out, bool>,
        /// High in the conversation mode.
        pub lamp_conversation: Signal<Out, bool>,
        /// High in the tracking mode.
        pub lamp_tracking: Signal<Out, bool>,
    }
}

interface! {
    /// The party line connector (table 5.1), true when low, with the timing of 5.8 and 5.9.
    pub struct PartyLineConnector: Bare {
        /// A word that the device gives, true when low. Bit 0 is parity, which is ignored.
        #[port(idle = 0xFF)]
        pub idib_drive_n: Signal<In, Bits<8>>,
        /// Low to give that word. Hold it until `ckr_n`.
        #[port(idle = 1)]
        pub incki_n: Signal<In, bool>,
        /// Low to take a word from `idib_n`. Hold it until `ckr_n`.
        #[port(idle = 1)]
        pub inckot_n: Signal<In, bool>,
        /// Low while the word that is given is a command.
        #[port(idle = 1)]
        pub comen_n: Signal<In, bool>,
        /// Low while it is a command to transmit.
        #[port(idle = 1)]
        pub xmiten_n: Signal<In, bool>,
        /// Low for a clock or more in a message that has a parity error.
        #[port(idle = 1)]
        pub vrcer_n: Signal<In, bool>,
        /// Low to reset the terminal, as its RESET key does.
        #[port(idle = 1)]
        pub reset_drive_n: Signal<In, bool>,
        /// Low to ask for the line, at a trailing edge of `icl` (5.9).
        #[port(idle = 1)]
        pub ireq_n: Signal<In, bool>,
        /// A low pulse gives the line up.
        #[port(idle = 1)]
        pub icp_drive_n: Signal<In, bool>,
        /// The word on the party line, true when low.
        pub idib_n: Signal<Out, Bits<8>>,
        /// Low for two clocks, when a word has been taken or is ready.
        pub ckr_n: Signal<Out, bool>,
        /// Low if the next word goes to the device.
        pub senden_n: Signal<Out, bool>,
        /// Low while the next word may be clocked.
        pub datavl_n: Signal<Out, bool>,
        /// Low with a message's last `ckr_n`.
        pub intr_n: Signal<Out, bool>,
        /// Low while the terminal is being reset.
        pub reset_n: Signal<Out, bool>,
        /// The interrupt clock, of four clocks a period. It stops while any device has the line.
        pub icl: Signal<Out, bool>,
        /// Low while any device has the line.
        pub iack_n: Signal<Out, bool>,
        /// Low for six clocks when a device has finished.
        pub icp_n: Signal<Out, bool>,
        /// Low while this device has the line.
        pub inten_n: Signal<Out, bool>,
        /// Low for 2 us when XMIT is struck.
        pub xmitsw_n: Signal<Out, bool>,
        /// Low for 2 us when PRINT is struck.
        pub printsw_n: Signal<Out, bool>,
        /// Low for 2 us when READ is struck.
        pub readsw_n: Signal<Out, bool>,
    }
    /// The plug that goes into it.
    pub struct PartyLineCable: Prefixed = mate;
}

interface! {
    /// The parallel interface connector (table 7.1), true when low. A strobe lasts 1 us or more.
    pub struct ParallelConnector: Bare {
        /// The parallel interface (7.1): a word from the computer, true when low, and steady throughout `inck_n`. Bit 0
        /// is parity, which is ignored.
        #[port(idle = 0xFF)]
        pub dilo_n: Signal<In, Bits<8>>,
        /// A device address, true when low, and steady throughout `adrsy_n`.
        #[port(idle = 0xFF)]
        pub adro_n: Signal<In, Bits<8>>,
        /// Low for 1 us or more, to give the word on `dilo_n`.
        #[port(idle = 1)]
        pub inck_n: Signal<In, bool>,
        /// Low for 1 us or more, to take a word from `dolo_n`.
        #[port(idle = 1)]
        pub outck_n: Signal<In, bool>,
        /// Low for 1 us or more, to select the device on `adro_n`. Any other address ends a message.
        #[port(idle = 1)]
        pub adrsy_n: Signal<In, bool>,
        /// Low for 1 us or more, to acknowledge `iur_n`.
        #[port(idle = 1)]
        pub iuack_n: Signal<In, bool>,
        /// Low to ask for the interrupt address on `iadro_n`.
        #[port(idle = 1)]
        pub iar_n: Signal<In, bool>,
        /// The computer's priority chain, coming in; true when low.
        #[port(idle = 1)]
        pub parallel_intk_n: Signal<In, bool>,
        /// The input strobe. Hold it high, since `inck_n` and `outck_n` count only while it is.
        pub inst: Signal<In, bool>,
        /// A word to the computer, true when low, from 1 us into `outck_n` until its end. Bit 0 is even parity.
        pub dolo_n: Signal<Out, Bits<8>>,
        /// The interrupt address, true when low, during `iar_n` or `iuack_n`.
        pub iadro_n: Signal<Out, Bits<8>>,
        /// The interrupt request: low from XMIT until `iuack_n`.
        pub iur_n: Signal<Out, bool>,
        /// Low while the next word may be clocked.
        pub parallel_datavl_n: Signal<Out, bool>,
        /// That chain going on, which is broken here during `iur_n`.
        #[port(idle = 1)]
        pub parallel_inten_n: Signal<Out, bool>,
    }
}
