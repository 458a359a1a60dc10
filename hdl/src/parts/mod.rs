//! Parts that the terminals share. Every one runs on the single `clock`, with enables.

mod constant;
mod divider;
mod flip_flop;
mod memory;
mod one_shot;
mod queue;
mod rs170;
mod shift_memory;
mod synchronizer;
mod uart;

pub use constant::Const;
pub use divider::Divider;
pub use flip_flop::{DffInit, Flop, Preset};
pub use memory::{Ram, Rom, SinglePortRam};
pub use one_shot::OneShot;
pub use queue::{FrameQueue, Queue};
pub use rs170::Rs170Sync;
pub use shift_memory::ShiftMemory;
pub use synchronizer::Synchronizer;
pub use uart::{UartReceiver, UartTransmitter};
