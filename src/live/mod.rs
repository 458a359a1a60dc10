//! Live use: a host at one end of the line, and at the other a board, or a simulation that the user sits at.

#[cfg(unix)]
pub(crate) mod line;
#[cfg(unix)]
pub(crate) mod pc_keys;
#[cfg(unix)]
pub(crate) mod session;
#[cfg(unix)]
pub(crate) mod text_view;
#[cfg(all(unix, feature = "window"))]
pub(crate) mod window;
