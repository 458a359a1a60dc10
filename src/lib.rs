//! Five video terminals of 1968-73 as synchronous logic: simulation, Verilog and bitstreams.
//!
//! ```
//! let mut terminal = glasstty::Setup::new("tec440", &["columns=72"])?.power_up()?;
//! terminal.send(b"HELLO")?;
//! assert_eq!(terminal.screen()?[23], "HELLO");
//! # Ok::<(), glasstty::Error>(())
//! ```

// Most of the catalogue's facts are for the commands and the window.
#![cfg_attr(not(feature = "window"), allow(dead_code, unused_imports))]

// Each of these imports only from those below it.
#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "cli")]
mod live;
#[cfg(feature = "schematic")]
mod schematic;
#[cfg(all(unix, feature = "cli"))]
mod selftest;
#[cfg(feature = "cli")]
mod verify;
#[cfg(feature = "cli")]
mod web;

#[cfg(feature = "cli")]
mod fpga;
mod script;
#[cfg(feature = "cli")]
mod waveform;

mod front;

pub mod catalogue;

mod os;

mod error;

pub use anyhow::Error;
#[cfg(feature = "cli")]
pub use clap;
#[cfg(feature = "cli")]
pub use cli::command_line;
pub use error::WrongCall;
pub use front::{Setup, Terminal};
pub use glasstty_block::{Described, Role, prelude};
pub use glasstty_sim::bench::{Bench, LineFormat, Parity, Picture, TextGrid};
pub use glasstty_sim::check::{CheckError, Stimulus, check};
pub use glasstty_sim::netlist::{Contents, Design, elaborate};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use os::tools::verilator;
#[cfg(feature = "schematic")]
pub use schematic::{Sheet, schematic};

/// The parts that the terminals are made of, for building another.
pub mod parts {
    pub use glasstty_hdl::glyphs::Font;
    pub use glasstty_hdl::parts::{
        Const, DffInit, Divider, Flop, OneShot, Queue, Ram, Rom, Rs170Sync, ShiftMemory, SinglePortRam, Synchronizer,
        UartReceiver, UartTransmitter,
    };
    pub use glasstty_hdl::shell::{Keyboard, Parameters, SharedPins, Shell, keys};
}
