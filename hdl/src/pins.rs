//! The former names for a block whose ports can be reached by name, which every block now is.

pub use glasstty_block::Described as Pins;

/// Does nothing: `#[derive(LogicBlock)]` lists the ports.
#[macro_export]
macro_rules! pins {
    ($($ports:tt)*) => {};
}
