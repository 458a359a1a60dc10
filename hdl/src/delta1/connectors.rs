//! The groups of the core's ports that pass whole to one of its units, or to the top.

use crate::interface::interface;
use rust_hdl::prelude::*;

interface! {
    /// Straps, to be held steady.
    #[port(Strap)]
    pub struct Straps: Bare {
        /// See [`controller`](super::codes::controller) and [`character_set`](super::codes::character_set).
        pub controller: Signal<In, Bits<2>>,
        pub character_set: Signal<In, Bits<2>>,
        pub baud: Signal<In, Bits<17>>,
        /// For the Teletype controller only.
        pub echoplex: Signal<In, bool>,
        /// For the polled controller only.
        pub synchronous: Signal<In, bool>,
        pub ta1: Signal<In, Bits<7>>,
        pub ta2: Signal<In, Bits<7>>,
        /// For the parallel controller only.
        pub device_address: Signal<In, Bits<8>>,
        pub interrupt_address: Signal<In, Bits<8>>,
    }
}

interface! {
    /// The straps of Display Control's options. Low, they leave them out.
    #[port(Strap)]
    pub struct VideoStraps: Bare {
        /// See [`colour`](super::codes::colour).
        pub colour: Signal<In, Bits<2>>,
        pub camera_fitted: Signal<In, bool>,
    }
}

interface! {
    /// What synchronises a closed circuit television system (2.1, 4.3).
    ///
    /// All are true when low, come from flip-flops, and are one clock behind the core's `sync_n`.
    pub struct CameraConnector: Bare {
        pub camera_sync_n: Signal<Out, bool>,
        pub camera_blanking_n: Signal<Out, bool>,
        pub horizontal_drive_n: Signal<Out, bool>,
        pub vertical_drive_n: Signal<Out, bool>,
    }
}

interface! {
    /// Lamps, high when lit.
    #[port(Lamp)]
    pub struct Lamps: Bare {
        pub lamp_on_line: Signal<Out, bool>,
        pub lamp_transmit: Signal<Out, bool>,
        pub lamp_format: Signal<Out, bool>,
        pub lamp_conversation: Signal<Out, bool>,
        pub lamp_tracking: Signal<Out, bool>,
    }
}

interface! {
    /// The party line connector (table 5.1), true when low, with the timing of 5.8 and 5.9.
    pub struct PartyLineConnector: Bare {
        /// These are an outside device's drivers: hold them high if there is none.
        pub idib_drive_n: Signal<In, Bits<8>>,
        pub incki_n: Signal<In, bool>,
        pub inckot_n: Signal<In, bool>,
        pub comen_n: Signal<In, bool>,
        pub xmiten_n: Signal<In, bool>,
        pub vrcer_n: Signal<In, bool>,
        pub reset_drive_n: Signal<In, bool>,
        pub ireq_n: Signal<In, bool>,
        pub icp_drive_n: Signal<In, bool>,
        /// And these are what it sees.
        pub idib_n: Signal<Out, Bits<8>>,
        pub ckr_n: Signal<Out, bool>,
        pub senden_n: Signal<Out, bool>,
        pub datavl_n: Signal<Out, bool>,
        pub intr_n: Signal<Out, bool>,
        pub reset_n: Signal<Out, bool>,
        pub icl: Signal<Out, bool>,
        pub iack_n: Signal<Out, bool>,
        pub icp_n: Signal<Out, bool>,
        pub inten_n: Signal<Out, bool>,
        pub xmitsw_n: Signal<Out, bool>,
        pub printsw_n: Signal<Out, bool>,
        pub readsw_n: Signal<Out, bool>,
    }
    /// The plug that goes into it.
    pub struct PartyLineCable: Prefixed = mate;
}

interface! {
    /// The parallel interface connector (table 7.1), true when low. A strobe lasts 1 us or more.
    pub struct ParallelConnector: Bare {
        pub dilo_n: Signal<In, Bits<8>>,
        pub adro_n: Signal<In, Bits<8>>,
        pub inck_n: Signal<In, bool>,
        pub outck_n: Signal<In, bool>,
        pub adrsy_n: Signal<In, bool>,
        pub iuack_n: Signal<In, bool>,
        pub iar_n: Signal<In, bool>,
        pub parallel_intk_n: Signal<In, bool>,
        /// True when high; it gates `inck_n` and `outck_n`.
        pub inst: Signal<In, bool>,
        pub dolo_n: Signal<Out, Bits<8>>,
        pub iadro_n: Signal<Out, Bits<8>>,
        pub iur_n: Signal<Out, bool>,
        pub parallel_datavl_n: Signal<Out, bool>,
        pub parallel_inten_n: Signal<Out, bool>,
    }
}
