//! What stands round the terminal in the portable top: its data set, the devices on its party line connector, and
//! other terminals on its polled line.

mod cable;
mod data_set;
mod hard_copy;
mod lamp;
mod neighbour;
mod printer;
mod switch_box;
mod tape_reader;

pub(super) use cable::{Cable, PartyLinePins};
pub(super) use data_set::DataSet;
pub(super) use lamp::Lamp;
pub(super) use neighbour::Neighbour;
pub(super) use switch_box::SwitchBox;
pub use tape_reader::LONGEST_TAPE;

/// The units that a portable top holds besides its terminal. One that is left out has no logic at all.
#[derive(Clone, Default)]
pub struct Equipment {
    /// A hard-copy unit, by the speed of its printer in baud.
    pub printer_baud: Option<u64>,
    /// A tape reader, by the seven-bit codes on its tape: at most [`LONGEST_TAPE`].
    pub tape: Option<Vec<u8>>,
    /// The addresses of up to seven more terminals on the polled line.
    pub neighbours: Vec<[u8; 2]>,
}
