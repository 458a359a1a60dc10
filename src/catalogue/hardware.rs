//! A terminal's logic.

use super::code::Code;
use glasstty_block::Described;
use glasstty_hdl::shell::Parameters;
use itertools::Itertools;
use rust_hdl::prelude::Block;

pub(crate) struct Hardware {
    /// The original's logic, with its own connectors.
    pub core: Box<dyn Fn() -> Box<dyn Block> + Send + Sync>,
    /// The portable top: the core and the shell.
    pub top: Box<dyn Fn(Parameters) -> Box<dyn Described> + Send + Sync>,
    /// The inputs that the options tie off, on the top and on the core alike.
    pub straps: Vec<(&'static str, u64)>,
    /// The signals that a waveform shows as characters, as patterns for `--trace`, each with its code.
    pub characters: Vec<(&'static str, Code)>,
    /// The flip-flops that the manual calls by chip and pin. Only the DIDS-402's manual does.
    pub flip_flops: &'static [FlipFlop],
}

/// A flip-flop of the original, and where the logic keeps it.
pub(crate) struct FlipFlop {
    /// The register's path in the top, which starts with the path of its circuit board: `core.a13.`.
    pub register: &'static str,
    pub bit: u32,
    /// The output that is high while that bit is one, and the output that is then low.
    pub high: Pin,
    pub low: Pin,
}

/// One output of a flip-flop.
#[derive(Clone, Copy)]
pub(crate) enum Pin {
    /// By the designator that the text uses, as in `A32.9`.
    Named(&'static str),
    /// The text never uses it, and the chip's pin-out gives its designator.
    Implied(&'static str),
    Unknown,
}

/// An output of a flip-flop, as a signal.
pub(crate) struct Designator {
    /// Pin 9 of chip A32 on board A13 is `core.a13.a32_9`.
    pub path: String,
    pub of: &'static FlipFlop,
    pub inverted: bool,
    pub in_the_text: bool,
}

impl Hardware {
    /// Each output of [`Hardware::flip_flops`] whose pin is known.
    pub fn designators(&self) -> impl Iterator<Item = Designator> + use<> {
        let sides = self.flip_flops.iter().flat_map(|of| [(of, of.high, false), (of, of.low, true)]);
        sides.filter_map(|(of, pin, inverted)| {
            let (Pin::Named(name) | Pin::Implied(name)) = pin else { return None };
            let board = of.register.split('.').take(2).join(".");
            let path = format!("{board}.{}", name.to_lowercase().replace('.', "_"));
            Some(Designator { path, of, inverted, in_the_text: matches!(pin, Pin::Named(_)) })
        })
    }
}
