//! A terminal's clock from a board's crystal: a PLL, then a divider that starts once the PLL has settled.
//!
//! With a scan converter, that makes the pixel clock, and the converter makes the terminal's from it.

#[cfg(test)]
mod tests;

use super::board::Board;
use super::family::{Pll, Solution, Wanted};
use crate::catalogue::digital::{Converter, Socket};
use anyhow::{Result, bail};
use glasstty_hdl::shell::digital::PIXEL_HZ;

/// DVI sends ten bits a pixel, one on each edge of the PLL's clock.
const DVI_DIVIDE: u32 = 5;

/// How a board makes a terminal's clock.
pub(crate) struct Clocking {
    pub wanted_hz: f64,
    pub pll_hz: f64,
    /// The terminal's clock, or else the pixel clock, rises once in this many of the PLL's.
    pub divide: u32,
    pub(super) pll: Box<dyn Pll>,
    converter: Option<Converter>,
}

impl Clocking {
    /// The nearest that `board` comes to `wanted_hz`, or to a converter's pixel clock, if that is near enough.
    pub fn solve(board: &Board, wanted_hz: u64, converter: Option<Converter>) -> Result<Self> {
        let wanted = Wanted {
            crystal_hz: board.clock.hz as f64,
            on_pad: board.clock.pll_pad,
            hz: converter.map_or(wanted_hz, |_| PIXEL_HZ) as f64,
            divide: converter.filter(|converter| converter.socket == Socket::Dvi).map(|_| DVI_DIVIDE),
        };
        let problem =
            format!("{} cannot make {} MHz from {} MHz", board.name, wanted.hz / 1e6, wanted.crystal_hz / 1e6);
        let Solution { pll, divide, .. } = match (board.fpga.family.ways().pll)(&board.fpga, wanted) {
            Some(best) if best.is_near() => best,
            Some(best) => bail!("{problem}: its PLL comes no nearer than {:+.2} %", best.error * 100.0),
            None => bail!("{problem}: that crystal is outside the range of its PLL"),
        };
        Ok(Self { wanted_hz: wanted_hz as f64, pll_hz: pll.hz(), divide, pll, converter })
    }

    fn divided_hz(&self) -> f64 {
        self.pll_hz / f64::from(self.divide)
    }

    /// The terminal has so many clocks in so many of the divider's.
    fn pace(&self) -> (u64, u64) {
        self.converter.map_or((1, 1), |converter| converter.scan.pace())
    }

    /// The pixel clock, if there is a converter.
    pub fn pixel_hz(&self) -> Option<f64> {
        self.converter.map(|_| self.divided_hz())
    }

    /// The clock that the terminal gets, on average.
    pub fn hz(&self) -> f64 {
        let (clocks, pixels) = self.pace();
        self.divided_hz() * clocks as f64 / pixels as f64
    }

    /// The rate of its shortest period, which its logic must meet.
    pub fn fastest_hz(&self) -> f64 {
        let (clocks, pixels) = self.pace();
        self.divided_hz() / (pixels / clocks) as f64
    }

    /// As a fraction of the clock it wants.
    pub fn error(&self) -> f64 {
        self.hz() / self.wanted_hz - 1.0
    }
}
