//! The work that is measured, and our own run of it.

use crate::command;
use crate::timing::Seconds;
use anyhow::{Result, ensure};
use glasstty::{Setup, Terminal};
use glasstty_sim::bench::{self, VideoField};
use glasstty_sim::netlist::Flat;
use std::fmt;

/// From 4.9 to 7.6 s of a terminal's time.
pub const CLOCKS: u64 = 60_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Load {
    /// The demonstration page, which then stays up.
    Page,
    /// The demonstration, sent again and again.
    Drawing,
    /// Text, as fast as the terminal takes it.
    Text,
    /// The same, with every place of the screen holding a character of many separate dots.
    Dots,
}

#[derive(Clone, Copy)]
pub struct Workload {
    pub terminal: &'static str,
    options: &'static [&'static str],
    load: Load,
    /// Whether traces are measured on it. They are on each terminal's busiest.
    pub traced: bool,
}

const fn work(terminal: &'static str, options: &'static [&'static str], load: Load, traced: bool) -> Workload {
    Workload { terminal, options, load, traced }
}

pub const WORKLOADS: &[Workload] = &[
    work("tec440", &[], Load::Text, true),
    work("tec440", &["display=tv"], Load::Text, false),
    work("tec440", &["display=tv"], Load::Dots, false),
    work("tec440", &["display=dvi"], Load::Text, false),
    work("tec440", &["display=dvi"], Load::Dots, false),
    work("dids402", &[], Load::Text, true),
    work("delta1", &["baud=115200"], Load::Text, false),
    work("delta1", &["controller=parallel"], Load::Text, true),
    work("tds", &[], Load::Page, false),
    work("tds", &["host=bridge", "baud=230400"], Load::Text, false),
    work("tds", &["source=computer"], Load::Text, true),
    work("tds", &["source=computer"], Load::Dots, false),
    work("tds", &["display=vga"], Load::Page, false),
    work("grid", &[], Load::Drawing, true),
    work("grid", &["display=tv"], Load::Drawing, false),
];

/// The first cells of its row in a table.
impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let load = match self.load {
            Load::Page => "page",
            Load::Drawing => "drawing",
            Load::Text => "text",
            Load::Dots => "dots",
        };
        write!(f, "`{}` | {load}", [&[self.terminal], self.options].concat().join(" "))
    }
}

impl Workload {
    /// More than any terminal takes in the time. Lines are of every length, so that its work does not repeat.
    pub fn text(&self) -> Option<String> {
        const LINE: &str = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG, 0123456789 TIMES IN ALL.";
        let mut rng = fastrand::Rng::with_seed(1);
        match self.load {
            Load::Page | Load::Drawing => None,
            Load::Text => Some((0..8000).map(|_| LINE[rng.usize(..LINE.len() / 2)..].to_owned() + "\n").collect()),
            Load::Dots => Some((0..400_000).filter_map(|_| rng.choice(['M', 'W', 'N', '#', '@', '&'])).collect()),
        }
    }

    pub fn setup(&self) -> Result<Setup> {
        Setup::new(self.terminal, self.options)
    }

    /// Does the work, handshakes and all, for [`CLOCKS`].
    pub fn play(&self, terminal: &mut Terminal, text: Option<&str>) -> Result<()> {
        terminal.bench().set_deadline(Some(CLOCKS));
        let outcome = match self.load {
            Load::Page => terminal.demonstrate(),
            Load::Drawing => std::iter::repeat(()).try_for_each(|()| terminal.demonstrate()),
            Load::Text | Load::Dots => std::iter::repeat(()).try_for_each(|()| terminal.text(text.unwrap_or_default())),
        };
        match outcome {
            Err(error) if !matches!(error.downcast_ref(), Some(bench::Error::TimeUp)) => return Err(error),
            _ => terminal.bench().run_to(CLOCKS)?,
        }
        // This waits for a scan converter, if there is one.
        _ = terminal.bench().frames(0);
        Ok(())
    }

    /// The last fields that the work has left on the monitor.
    pub fn fields(&self, terminal: &mut Terminal) -> Result<Vec<VideoField>> {
        let fields = Vec::from(terminal.bench().monitor()?.fields().clone());
        ensure!(fields.iter().any(|field| field.runs.len() > 1000), "{self} leaves the screen nearly dark");
        Ok(fields)
    }

    /// The seconds from a netlist to the end of the work, which must leave `fields` on the monitor.
    pub fn time(&self, netlist: &Flat, fields: &[VideoField]) -> Result<Seconds> {
        let (setup, text, mut terminal) = (self.setup()?, self.text(), None);
        let seconds = Seconds::of(|| self.play(terminal.insert(setup.power_up_netlist(netlist)?), text.as_deref()))?;
        let shown = terminal.as_mut().map(|terminal| self.fields(terminal)).transpose()?;
        ensure!(shown.as_deref() == Some(fields), "{self} gives another picture this time");
        Ok(seconds)
    }

    /// The seconds that `glasstty sim --text` takes over the same work, if it is text.
    pub fn time_command(&self, clock_hz: u64) -> Result<Option<Seconds>> {
        let time = format!("{}us", CLOCKS * 1_000_000 / clock_hz);
        self.text().map(|text| Ok(command::sim(self.terminal, self.options, Some(&text), &time)?.seconds)).transpose()
    }
}
