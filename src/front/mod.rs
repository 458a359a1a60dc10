//! The library's front: a terminal with its options set, one that is running, and its signals by name.

mod code;
mod designators;
mod forecast;
mod losses;
mod portable;
mod setup;
mod signals;
mod terminal;

#[cfg(feature = "cli")]
pub(crate) use code::Characters;
pub(crate) use code::character_nodes;
pub(crate) use forecast::Forecast;
pub(crate) use losses::{check_typing, warn_of_eighth_bits};
pub use setup::Setup;
pub(crate) use signals::condition;
#[cfg(feature = "cli")]
pub(crate) use signals::select;
pub(crate) use terminal::Damage;
pub use terminal::Terminal;

impl Setup {
    /// The portable top as a rust-hdl block, with its options as inputs.
    #[doc(hidden)]
    pub fn top_block(&self) -> Box<dyn glasstty_block::Described> {
        self.model.top()
    }
}
