//! `build`, `flash`, `selftest`, `doctor` and board files, through the command line.

mod bitstreams;
// It has the longest test, and tests start in the order of their names.
#[cfg(unix)]
mod board_selftest;
#[path = "../common/mod.rs"]
mod common;
mod divider;
#[cfg(unix)]
mod export;
mod files;
#[cfg(unix)]
mod flash;
#[cfg(unix)]
mod link;
#[cfg(unix)]
mod mishaps;
mod pins;
#[cfg(unix)]
mod pty;
#[cfg(unix)]
mod shop;
#[cfg(unix)]
mod sizes;
#[cfg(unix)]
mod vendors;
mod wiring;

use common::{fails, glasstty, listed, succeeds};
