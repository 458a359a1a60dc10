//! The ways of making code faster that can be done without.

/// Which of them a plan uses. None of them changes a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tricks {
    /// The others are of grooves, and need this one.
    pub grooves: bool,
    /// More grooves than one.
    pub forks: bool,
    pub timers: bool,
    pub phases: bool,
    /// What one clock leaves constant is a constant in the next.
    pub settling: bool,
    /// Alarms that are tested only after what they read has been set.
    pub dormancy: bool,
    /// Busy registers in variables.
    pub locals: bool,
}

impl Tricks {
    pub const ALL: Self =
        Self { grooves: true, forks: true, timers: true, phases: true, settling: true, dormancy: true, locals: true };
    /// For code that must be ready soon.
    pub const NONE: Self = Self { grooves: false, ..Self::ALL };
    /// For tests: grooves, and all but one of their tricks.
    pub const ALL_BUT_ONE: [Self; 6] = [
        Self { forks: false, ..Self::ALL },
        Self { timers: false, ..Self::ALL },
        Self { phases: false, ..Self::ALL },
        Self { settling: false, ..Self::ALL },
        Self { dormancy: false, ..Self::ALL },
        Self { locals: false, ..Self::ALL },
    ];
}

/// How much of each trick a groove has, so that tests can tell that they have met it.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub timers: usize,
    pub phases: usize,
    pub has_settled_registers: bool,
    pub has_dormant_alarms: bool,
}
