//! A terminal's logic.

use super::code::Code;
use super::designator::Designator;
use glasstty_block::Described;
use glasstty_hdl::shell::Parameters;
use rust_hdl::prelude::Block;

pub(crate) struct Hardware {
    /// The original's logic, with its own connectors.
    pub core: Box<dyn Fn() -> Box<dyn Block> + Send + Sync>,
    /// The portable top: the core and the shell.
    pub top: Box<dyn Fn(Parameters) -> Box<dyn Described> + Send + Sync>,
    /// The inputs that the options tie off, on the top and on the core alike.
    pub straps: Vec<(&'static str, u64)>,
    /// The signals that a waveform shows as characters, as patterns for `--trace`, each with its code.
    pub characters: Vec<(&'static str, Code)>,
    /// The gates and flip-flops that the manual calls by chip and pin.
    pub designators: &'static [Designator],
}
