//! The ways of making code faster that can be done without.

/// Which of them a plan uses. None of them changes a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tricks {
    /// The other four are of grooves, and need this one.
    pub grooves: bool,
    /// More grooves than one.
    pub forks: bool,
    pub timers: bool,
    pub phases: bool,
    /// Busy registers in variables.
    pub locals: bool,
}

impl Tricks {
    pub const ALL: Self = Self { grooves: true, forks: true, timers: true, phases: true, locals: true };
    /// For code that must be ready soon.
    pub const NONE: Self = Self { grooves: false, ..Self::ALL };
}
