//! Logic that stands between a portable top and a board's pins. All of it is ours, not the manuals'.

mod clock_divider;
mod held_word;
mod ladder;
pub mod link;
mod port_clock;
pub mod self_test;
mod switches;

pub use clock_divider::ClockDivider;
pub use held_word::HeldWord;
pub use ladder::Ladder;
pub use link::Link;
pub use port_clock::PORT_BAUD;
pub use self_test::SelfTest;
pub use switches::Switches;
