//! From a terminal's portable top to a bitstream.

mod board;
mod buffers;
mod clock;
mod digital;
mod family;
mod flow;
mod gates;
mod generic;
mod keyboard;
mod link;
mod loader;
mod report;
mod self_test;
mod switches;
mod synthesis;
mod wrapper;

pub(crate) use board::{Board, Signal};
pub(crate) use clock::Clocking;
pub(crate) use family::Family;
pub(crate) use gates::{ice40_board, synthesise};
pub(crate) use generic::portable_verilog;
pub(crate) use keyboard::Keyboard;
pub(crate) use link::{Fitting, LinkEnd, PORT, may_have_link};
pub(crate) use loader::{Destination, Load};
pub(crate) use report::Report;

use crate::front::Setup;
use crate::os::console;
use anyhow::Result;
use digital::Digital;
use glasstty_sim::netlist::{Contents, Design};
use itertools::Itertools;
use switches::Part;

/// A terminal on a board.
pub(crate) struct Target {
    pub terminal: &'static str,
    /// The terminal as it fits the board, with any switches at rest.
    pub setup: Setup,
    pub board: Board,
    pub clocking: Clocking,
    /// The board's pins that this terminal uses, apart from the clock, a video DAC and those of VGA or DVI.
    pub pins: Vec<board::Pin>,
    /// The terminal in each position of the board's switches.
    positions: Vec<Setup>,
    top: Part,
    between: Between,
    usb_host: Option<Part>,
    digital: Option<Digital>,
}

/// What stands between the board's serial port and the terminal.
enum Between {
    Nothing,
    Link(Box<link::Link>),
    SelfTest(Box<Part>),
}

impl Between {
    fn part(&self) -> Option<&Part> {
        match self {
            Self::Nothing => None,
            Self::Link(link) => Some(&link.part),
            Self::SelfTest(part) => Some(part),
        }
    }
}

impl Target {
    /// Checks that the board has the clock, the memory and the wiring for the terminal. The line is bare until
    /// [`Target::fit_link`].
    pub fn new(asked: &Setup, board: Board) -> Result<Self> {
        let terminal = asked.entry.name;
        let digital = Digital::new(asked, &board, &format!("{terminal}_board"))?;
        let (setup, warning) = fitted(asked, &board)?;
        warning.iter().for_each(|warning| console::warn(warning));
        let (mut pins, taken) = (board.pins_for(terminal), digital.as_ref().map(Digital::pins).unwrap_or_default());
        pins.retain(|pin| !taken.contains(&&pin.name));
        let positions = switches::positions(asked, &setup, &board, &pins)?;
        let top = Part::top(&positions)?;
        if let Some(connector) = &setup.model.capabilities.needs_connector
            && !pins.iter().any(|pin| pin.carries(connector.port))
        {
            console::warn(&format!(
                "{} has no pins for {}; give it some under [terminal.{terminal}] in a board file",
                board.name, connector.name
            ));
        }
        wrapper::check(&board, &pins, &taken, &top.design)?;
        let clocking = match setup.converter() {
            Some(converter) => Clocking::through(&board, setup.entry.clock_hz, converter)?,
            None => Clocking::solve(&board, setup.entry.clock_hz)?,
        };
        Ok(Self {
            terminal,
            setup,
            clocking,
            board,
            pins,
            positions,
            top,
            between: Between::Nothing,
            usb_host: None,
            digital,
        })
    }

    /// Ties `test_picture` high, in place of its button.
    pub fn show_test_picture(&mut self) -> Result<()> {
        self.pins.retain(|pin| !pin.carries("test_picture"));
        Ok(self.top.design.tie("test_picture", 1)?)
    }

    /// The pins that are wired to options, each with its level at rest.
    pub fn switch_pins(&self) -> Vec<(&str, bool)> {
        let switches = self.pins.iter().filter_map(|pin| match pin.signal {
            Signal::Switch { rests_high, .. } => Some((&pin.name[..], rests_high)),
            _ => None,
        });
        switches.collect()
    }

    /// The keyboard's pins that the terminal can pull low, each with the output that does so.
    pub fn open_drains(&self) -> Vec<(&str, String)> {
        let allowed = self.pins.iter().filter(|pin| self.board.wiring.open_drain.contains(&pin.name));
        let wires = allowed.filter_map(|pin| Some((&pin.name[..], pin.wire()?)));
        let keyboard = wires.filter(|(_, wire)| !wire.inverted && ["ps2_clock", "ps2_data"].contains(&&wire.port[..]));
        keyboard.map(|(pin, wire)| (pin, format!("{}_pull", wire.port))).collect()
    }

    /// The module that has the board's pins.
    pub fn module(&self) -> String {
        format!("{}_board", self.terminal)
    }

    /// The portable top, any link or self-test, any USB host, and any scan converter.
    fn designs(&self) -> impl Iterator<Item = &Design> {
        let parts = [&self.top].into_iter().chain(self.between.part()).chain(&self.usb_host).map(|part| &part.design);
        parts.chain(self.digital.iter().flat_map(Digital::designs))
    }

    /// Those, the clock, and last the module that has the board's pins.
    pub fn verilog(&self) -> String {
        let clock = format!("{}_board_clock", self.terminal);
        let parts = self.designs().map(|design| design.verilog(Contents::Full));
        parts.chain([self.clocking.verilog(&clock), wrapper::verilog(self, &clock)]).join("\n")
    }
}

/// The terminal as it is, or with as many channels as the board has memory for and a warning of that.
fn fitted(setup: &Setup, board: &Board) -> Result<(Setup, Option<String>)> {
    let channels = setup.model.capabilities.channels.as_ref();
    let (holder, bits) = match setup.converter() {
        Some(converter) => {
            let memories = setup.converter_design()?.memories();
            let taken: u64 = memories.iter().map(|memory| memory.words as u64 * u64::from(memory.width)).sum();
            let holder = format!("beside the field that display={} keeps, {}", converter.socket.name(), board.name);
            (holder, board.memory_bits().saturating_sub(taken))
        }
        None => (board.name.clone(), board.memory_bits()),
    };
    match channels.map(|channels| channels.fit(&holder, bits)).transpose()?.flatten() {
        Some((option, warning)) => Ok((setup.with(&[&option])?, Some(warning))),
        None => Ok((setup.clone(), None)),
    }
}
