//! Text, as a considerate host sends it to a terminal on the bench.

use super::Terminal;
use crate::front::plain_lines;
use anyhow::Result;

impl Terminal {
    /// Sends any text as a considerate host would: in this terminal's case, line ends, wrapping and framing.
    pub fn text(&mut self, text: &str) -> Result<()> {
        let lines = plain_lines(text);
        self.input(|terminal| terminal.setup.model.clone().host.text(terminal, &lines))
    }

    /// Shows the terminal's demonstration page.
    #[doc(hidden)]
    pub fn demonstrate(&mut self) -> Result<()> {
        self.input(|terminal| terminal.setup.model.clone().host.demonstrate(terminal))
    }
}
