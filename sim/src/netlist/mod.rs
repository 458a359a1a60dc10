//! From a rust-hdl block to a typed hierarchy ([`Design`]), and from that to Verilog or to a graph ([`Flat`]).
//!
//! What Yosys makes of the Verilog comes back as a graph too, by [`import_yosys`].

pub mod circuit;
mod design;
mod error;
mod expr;
mod flat;
mod flatten;
mod from_rust_hdl;
mod from_yosys;
mod optimise;
mod simplify;
mod validate;
mod verilog;

pub use design::{Design, Direction, MemoryInfo, PortInfo};
pub use error::Error;
pub use flat::{Flat, Memory, Named, Node, NodeId, Op, Port, Register, Write};
pub use from_rust_hdl::elaborate;
pub(crate) use from_rust_hdl::number;
#[doc(hidden)]
pub use from_yosys::json as yosys;
pub use from_yosys::{Error as YosysError, import_yosys};
pub use glasstty_block::Role;
pub use verilog::{Contents, identifier};
