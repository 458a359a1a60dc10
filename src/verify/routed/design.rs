//! The design that nextpnr writes once it has placed and routed it.

use anyhow::{Result, ensure};
pub(super) use glasstty_sim::netlist::yosys::{Bit, Cell, Module as Design};

/// A net by its number. Those of a file begin at 2, which leaves two for the constants.
pub(super) type Net = u32;
pub(super) const LOW: Net = 0;
pub(super) const HIGH: Net = 1;

/// The net on a pin, by its name in the pin file. nextpnr gathers `led[0]` and `led[1]` into one vector.
pub(super) fn pad(design: &Design, pin: &str) -> Option<Net> {
    let indexed = pin.strip_suffix(']').and_then(|pin| pin.split_once('[')).filter(|_| !design.ports.contains_key(pin));
    let port = design.ports.get(indexed.map_or(pin, |(name, _)| name))?;
    let index = indexed.map_or(Some(port.offset), |(_, index)| index.parse().ok())?;
    port.bits.get(usize::try_from(index - port.offset).ok()?)?.net()
}

/// A placed cell's parameters. Whatever the simulator cannot follow is refused.
pub(super) trait Settings {
    /// A parameter's text, or its digits with the most significant first.
    fn text(&self, name: &str) -> Option<&str>;

    /// A parameter's bits, least significant first. An undefined bit is low, as it is in a bitstream.
    fn bits(&self, name: &str) -> Result<Vec<bool>>;

    /// Zero, if the cell does not have it.
    fn number(&self, name: &str) -> Result<u32> {
        Ok(self.bits(name)?.iter().take(32).rev().fold(0, |number, &bit| number << 1 | u32::from(bit)))
    }

    /// Refuses a setting that our model does not have. The first of those allowed is the default.
    fn setting<'a>(&'a self, name: &str, allowed: &[&'a str]) -> Result<&'a str> {
        let value = self.text(name).unwrap_or(allowed[0]);
        ensure!(allowed.contains(&value), "its {name} is {value}, which the simulator does not know");
        Ok(value)
    }

    /// Refuses a cell with any of these parameters set.
    fn without(&self, names: &[&str]) -> Result<()> {
        for name in names {
            ensure!(self.number(name)? == 0, "it has {name} set, which the simulator does not know");
        }
        Ok(())
    }
}

impl Settings for Cell {
    fn text(&self, name: &str) -> Option<&str> {
        Some(self.parameters.text(name)).filter(|text| !text.is_empty())
    }

    fn bits(&self, name: &str) -> Result<Vec<bool>> {
        let values = &self.parameters;
        ensure!(
            values.unreadable([name].into_iter()).is_none(),
            "its {name} is {}, and not binary digits",
            values.0[name]
        );
        Ok(values.digits(name).map(Option::unwrap_or_default).collect())
    }
}
