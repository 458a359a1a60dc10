//! A plain model of sections 3, 5 and 6 of the manual, with the inferences that the terminal's page lists.
//!
//! It shares nothing with the logic. [`Screen`] is what the commands do, and [`Desk`] is who gives them, and when.

mod desk;
mod screen;

pub use desk::{Block, Bout, Controller, Desk, Dialogue, Heard, Key};
