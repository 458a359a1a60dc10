//! What to run: from a netlist and a profile to a [`Plan`], and from that to a [`routine::Routine`].
//!
//! A [`profile`] shows which registers are noisy ([`activity`]). Each register's next value is broken into updates
//! ([`splitting`]), which go behind [`guards`] in the general clock or in a task ([`schedule`]). What the design
//! does for many clocks on end is planned again as [`grooves`]. Last, [`mod@lower`] writes the whole out as
//! instructions. Nothing here knows a processor or a code generator.

mod activity;
mod caching;
mod conditions;
mod decision;
mod doubt;
mod grooves;
mod guards;
mod lower;
mod order;
mod profile;
pub mod routine;
mod schedule;
mod scratch;
mod sharing;
mod snapshots;
mod splitting;
mod sweep;
mod tricks;
mod update;

pub use lower::lower;
pub use schedule::{Demand, Plan};
pub use scratch::Scratch;
pub use snapshots::{RESTLESS, Snapshots, USUAL};
pub use tricks::{Shape, Tricks};
