//! Seeded sequences of transfers, keys and switches over the options, held to the model at the pins.

use super::model::*;
use super::sequences::*;
use super::*;
use anyhow::{Result, ensure};
use fastrand::Rng;

/// A routing code that table 4-2 does not use. Like any transfer, it waits for the last and puts the cursor out.
const UNUSED: u8 = 0b0111;
/// The pins that are logged from power-up on.
const HANDSHAKE: [&str; 3] = ["tak_n", "bus1_n", "bus2_n"];
const RASTER: [&str; 2] = ["fck", "arl"];
/// The options that are SW1 to SW6: each one's key, and its values for a 0 and a 1 in the function code.
const PANEL: [[&str; 3]; 6] = [
    ["mode", "alphanumeric", "graphics"],
    ["write", "off", "on"],
    ["background", "dark", "light"],
    ["width", "single", "double"],
    ["font", "5x7", "7x10"],
    ["height", "double", "single"],
];

#[derive(Clone)]
enum Step {
    Put(u8, Vec<u8>),
    ExecuteTwice,
    /// An execute, and another transfer so many clocks after BUS2 is free.
    Execute(u64),
    Type(Vec<u8>),
    /// Sets the switches to a function code, and presses FRST.
    Panel(u8),
    Pause(u64),
    Reset,
    /// Checks CCK and ACN along a scan.
    Probe,
    /// Checks the picture and ARL through a frame.
    Look,
}

fn function(random: &mut Rng) -> u8 {
    random.u8(..) & !WRITE | if random.u8(..8) == 0 { 0 } else { WRITE }
}

/// Mostly near an edge, where things go wrong, and near each other, so that they overlap.
fn near(random: &mut Rng, places: &[usize], spread: usize) -> usize {
    random.choice(places).unwrap() + random.usize(..spread)
}

fn text(random: &mut Rng, length: usize, controls: &[u8]) -> Vec<u8> {
    let byte = |_| match random.u8(..10) {
        0..3 => *random.choice(controls).unwrap(),
        3 => random.u8(..),
        _ => random.u8(b' '..0x80),
    };
    (0..length).map(byte).collect()
}

fn draw_options(random: &mut Rng) -> Vec<String> {
    let choices: [&[&str]; 3] = [
        &[
            "channels=1",
            "channels=2 monitor=1",
            "channels=2 monitor=addressed",
            "channels=34 monitor=33",
            "network=0+1",
        ],
        &[
            "baud=9600",
            "baud=230400",
            "baud=1200 source=teletype",
            "baud=115200 source=computer",
            "host=both",
            "host=bridge",
        ],
        &["", "", "display=tv", "control-monitor=on", "servo=on station=59.92", "servo=on station=60.08"],
    ];
    let chosen = choices.map(|choice| *random.choice(choice).unwrap()).join(" ");
    let switches = function(random);
    let panel = PANEL
        .iter()
        .enumerate()
        .map(|(bit, switch)| format!("{}={}", switch[0], switch[1 + usize::from(switches >> bit & 1)]));
    chosen.split_whitespace().map(String::from).chain(panel).collect()
}

fn draw(random: &mut Rng) -> Sequence<Step> {
    let options = draw_options(random);
    let home = options.iter().find_map(|option| option.strip_prefix("monitor=")?.parse().ok()).unwrap_or(0);
    let keys = [&b"\r\n\n\x07\0"[..], &[C_CT, C_CT, X_CT, Z_CT, R_CT], &ALT_MODE].concat();
    let mut steps = vec![Step::Put(CHANNEL, vec![home])];
    while steps.len() < 100 {
        let length = near(random, &[1, 1, 1, 3, 62, 83], 4);
        let channel = random.choice([home, home, home, home, 0, 1, 2, 33]).unwrap();
        let (line, column) =
            (near(random, &[0, 0, 236, 440, 456, 472], 16), near(random, &[0, 0, 0, 56, 60, 80, 122], 6));
        let execute = match random.u8(..4) {
            0 => Step::Execute(
                random.choice([0, FIELD / 2, FIELD - 12 * SCAN, FRAME]).unwrap()
                    + random.u64(..2) * random.u64(..12 * SCAN),
            ),
            _ => Step::ExecuteTwice,
        };
        steps.extend(match random.u8(..40) {
            0..4 => vec![Step::Put(FUNCTION, vec![function(random) & !GRAPHICS])],
            4 | 5 => vec![Step::Put(FUNCTION, vec![function(random) & !WIDE | GRAPHICS])],
            6 => vec![Step::Look, Step::Put(FUNCTION, vec![function(random) | ERASE])],
            7 => vec![Step::Put(CHANNEL, vec![channel | random.u8(..) & 0x80])],
            8..12 => vec![Step::Put(LINE_A, vec![(line >> 4) as u8]), Step::Put(LINE_B, vec![line as u8 & 15])],
            12..16 => vec![Step::Put(random.choice([COLUMN, BUFFER_COLUMN]).unwrap(), vec![column as u8])],
            16..20 => vec![Step::Put(DIRECT, text(random, length % 5 + 1, b"\r\n\x8A"))],
            20 => vec![
                Step::Put(FUNCTION, vec![function(random) & !WIDE | GRAPHICS]),
                Step::Put(DIRECT, text(random, length, b"\r\n")),
            ],
            21 | 22 => vec![Step::Put(LOAD, text(random, length % 8 + 1, b"\r\n"))],
            23..27 => vec![Step::Put(LOAD, text(random, length, b"\r\n\x8D ")), execute],
            27 => vec![execute],
            28 => vec![Step::Put(random.u8(1..16), vec![random.u8(..)])],
            29..32 => vec![Step::Type(text(random, length % 16 + 1, &keys))],
            32 => vec![Step::Type([vec![X_CT; length], text(random, 6, b"\x1AX")].concat())],
            33 => vec![Step::Type(
                [&[A_CT][..], &text(random, length % 3, &keys), format!("{channel:02o}").as_bytes(), &[A_CT]].concat(),
            )],
            34 => vec![Step::Panel(function(random))],
            35 => vec![Step::Pause(random.u64(..FRAME))],
            36 if random.u8(..4) == 0 => vec![Step::Look, Step::Reset, Step::Put(CHANNEL, vec![home])],
            36..39 => vec![Step::Probe],
            _ => vec![Step::Look],
        });
    }
    Sequence { options, steps }
}

/// The terminal and the model, side by side.
struct Desk<'a> {
    options: &'a [String],
    script: &'a mut Script,
    rack: Terminal,
    model: Model,
    switches: u8,
    origin: (usize, usize),
    typing: bool,
    /// The row buffer holds the Teletype's last row. How much of its text that is depends on how fast it came.
    buffer_unknown: bool,
    /// The computer's transfers since the busy lines were last checked.
    transfers: Vec<(u8, u8)>,
}

fn option<'a>(options: &'a [String], key: &str) -> Option<&'a str> {
    options.iter().find_map(|option| option.strip_prefix(key)?.strip_prefix('='))
}

/// The panel's switches, and the model, at power-up.
fn powered_up(options: &[String]) -> (u8, Model) {
    let switches =
        PANEL.iter().rev().fold(0, |code, switch| code << 1 | u8::from(option(options, switch[0]) == Some(switch[2])));
    let channels = option(options, "channels").map_or(4, |count| count.parse().unwrap());
    let page = if option(options, "display") == Some("tv") { (464, 446) } else { (512, 480) };
    (switches, Model::new(channels, page, switches))
}

impl Desk<'_> {
    fn is(&self, key: &str, value: &str) -> bool {
        option(self.options, key) == Some(value)
    }

    fn bridged(&self) -> bool {
        option(self.options, "host").is_some()
    }

    fn set(&mut self, pin: &str, level: bool) -> Result<()> {
        self.script.push(format!("set {pin}={}", u8::from(level)));
        self.rack.bench().set(pin, level.into())?;
        self.pause(10)
    }

    fn pause(&mut self, clocks: u64) -> Result<()> {
        self.script.push(format!("wait {}ns", clocks * 1_000_000_000 / CLOCK_HZ));
        Ok(self.rack.bench().run(clocks)?)
    }

    fn reaches(&mut self, pin: &str, level: u64, limit: u64) -> Result<()> {
        self.script.push(format!("wait until {pin}={level}"));
        Ok(self.rack.bench().run_until(pin, level, limit)?)
    }

    /// Lets the Teletype's backlog, or an erase, end. The busy lines that it moved were not the computer's doing.
    fn finish(&mut self) -> Result<()> {
        self.script.push("expect bus2_n=1".into());
        self.rack.transmitted()?;
        HANDSHAKE.iter().try_for_each(|pin| self.rack.bench().take_log(pin).map(drop))?;
        self.transfers.clear();
        Ok(())
    }

    /// Gives the rack to the Teletype or to the computer, once the other has done.
    fn hand_over(&mut self, typing: bool) -> Result<()> {
        if typing == self.typing {
            return Ok(());
        }
        if typing {
            if self.model.row_waiting() {
                self.step(&Step::ExecuteTwice)?;
            }
            self.check_busy_lines()?;
        } else {
            self.finish()?;
        }
        self.typing = typing;
        if option(self.options, "source").is_some() || self.bridged() {
            self.set("sw9", typing != self.is("source", "teletype"))?;
        }
        Ok(())
    }

    fn put(&mut self, routing: u8, bytes: &[u8]) -> Result<()> {
        self.hand_over(false)?;
        self.script.push(format!("bus {routing:02X} {}\nwait 0s", data(bytes)));
        self.transfers.extend(bytes.iter().map(|&byte| (routing, byte)));
        bytes.iter().for_each(|&byte| self.model.transfer(routing, byte));
        self.buffer_unknown &= routing != LOAD;
        self.rack.bus(&[&[routing], bytes].concat())
    }

    /// Executes once. The row gets its second field if that comes round before the next transfer (2.3.1, 2.3.2).
    fn execute(&mut self, patience: u64) -> Result<()> {
        self.put(EXECUTE, &[0])?;
        let mut fields = Fields::Both;
        if self.bridged() {
            self.pause(FRAME + 20 * SCAN)?;
        } else if !self.model.function.graphics() && !self.model.addressed_lines().is_empty() {
            self.reaches("bus2_n", 1, FRAME)?;
            let first = [Fields::B, Fields::A][self.rack.bench().get("fck")? as usize];
            self.reaches("arl", 0, SCAN)?;
            let bench = self.rack.bench();
            let end = bench.now() + patience;
            self.script.push(format!("wait {}ns", patience * 1_000_000_000 / CLOCK_HZ));
            match bench.run_until("arl", 1, patience) {
                // Past the retrace, so that the row has begun.
                Ok(()) => bench.run_to(end.max(bench.now() + SCAN / 4))?,
                Err(_) => fields = first,
            }
        }
        self.model.execute(fields);
        self.put(UNUSED, &[0])
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        match *step {
            Step::Put(routing, ref bytes) => self.put(routing, bytes)?,
            Step::Execute(_) | Step::ExecuteTwice if self.buffer_unknown => {}
            Step::Execute(patience) => self.execute(patience)?,
            Step::ExecuteTwice => {
                self.put(EXECUTE, &[0, 0])?;
                self.model.execute(Fields::Both);
            }
            Step::Type(_) if self.is("host", "bridge") => {}
            Step::Type(ref keys) => {
                self.hand_over(true)?;
                self.script.push(format!("send {}", data(keys)));
                keys.iter().for_each(|&key| self.buffer_unknown |= self.model.key(key));
                self.rack.send(keys)?;
            }
            Step::Panel(code) => {
                self.check_busy_lines()?;
                let thrown =
                    (0..6).filter(|bit| (code ^ self.switches) >> bit & 1 == 1).map(|bit| format!("SW{}", bit + 1));
                for key in thrown.chain(["FRST".into()]) {
                    self.script.push(format!("key {key}"));
                    self.rack.key(&key)?;
                }
                (self.switches, self.model.function) = (code, Function(code));
            }
            Step::Pause(clocks) => self.pause(clocks)?,
            Step::Reset => {
                self.set("reset", true)?;
                self.pause(SCAN)?;
                self.set("reset", false)?;
                self.finish()?;
                (self.switches, self.model) = powered_up(self.options);
            }
            Step::Probe => self.probe()?,
            Step::Look => self.look()?,
        }
        Ok(())
    }

    /// Figure 4-2a: BUS2 falls for each execute and for nothing else, and BUS1 only for direct text and an erase.
    fn check_busy_lines(&mut self) -> Result<()> {
        self.put(UNUSED, &[0])?;
        self.pause(10)?;
        let (bench, transfers) = (self.rack.bench(), std::mem::take(&mut self.transfers));
        let [taks, bus1, bus2] = HANDSHAKE.map(|pin| spells(bench, pin, 0));
        ensure!(taks.len() == transfers.len(), "{} TAKs for {} transfers", taks.len(), transfers.len());
        let cause = |fall: u64| {
            taks.iter().zip(&transfers).find(|(tak, _)| (tak.0..=tak.1).contains(&fall)).map(|pair| *pair.1)
        };
        let executes = transfers.iter().filter(|transfer| transfer.0 == EXECUTE).count();
        ensure!(bus2.len() == executes, "BUS2 fell {} times for {executes} executes", bus2.len());
        for (from, to) in bus2 {
            ensure!(matches!(cause(from), Some((EXECUTE, _))), "BUS2 fell with no execute, at clock {from}");
            ensure!(to - from < FRAME + 12 * SCAN, "BUS2 was busy for more than 34 ms (4.2.2)");
        }
        for (from, to) in bus1 {
            // Each further byte of direct graphics that comes too late for its scan takes a frame of its own.
            let bytes = taks
                .iter()
                .zip(&transfers)
                .filter(|(tak, transfer)| transfer.0 == DIRECT && (from..to).contains(&tak.0));
            ensure!(
                to - from < (1 + bytes.count() as u64) * FRAME + 12 * SCAN,
                "BUS1 was busy for more than 34 ms (4.2.2)"
            );
            let asked = cause(from)
                .is_some_and(|(routing, data)| routing == DIRECT || routing == FUNCTION && data & ERASE == ERASE);
            ensure!(asked, "BUS1 fell with no direct text or erase, at clock {from}");
        }
        Ok(())
    }

    fn probe(&mut self) -> Result<()> {
        self.put(UNUSED, &[0])?;
        self.reaches("lck_n", 0, 2 * SCAN)?;
        let bench = self.rack.bench();
        let (mut cck, mut acn) = (Vec::new(), Vec::new());
        for clock in 0..SCAN as usize {
            cck.extend((bench.get("cck")? == 1).then_some(clock));
            acn.extend((bench.get("acn_n")? == 0).then_some(clock));
            bench.run(1)?;
        }
        let (width, column) = (self.model.function.column_width(), self.model.addressed_column());
        let pulses: Vec<&[usize]> = cck.chunk_by(|a, b| a + 1 == *b).collect();
        ensure!(pulses.len() == 512 / width, "CCK has {} pulses", pulses.len());
        let in_limits = |pulse: &&[usize]| (300..=400).contains(&(pulse.len() as u64 * 1_000_000_000 / CLOCK_HZ));
        ensure!(pulses.iter().all(in_limits), "CCK is not 300 to 400 ns wide (4.3.3)");
        let wanted = pulses.get(column).map_or(0..0, |pulse| pulse[0]..pulse[0] + width).collect_vec();
        ensure!(acn == wanted, "ACN is low at {acn:?}, and column {column} is at {wanted:?} (4.3.4)");
        Ok(())
    }

    fn look(&mut self) -> Result<()> {
        self.check_busy_lines()?;
        self.script.push("snapshot look.png".into());
        let bench = self.rack.bench();
        RASTER.iter().try_for_each(|pin| bench.take_log(pin).map(drop))?;
        bench.run_fields(bench.now(), 2)?;
        let picture = last_frame(bench);
        let mut fields = bench.take_log("fck")?;
        while fields.len() < 3 {
            bench.run(10 * SCAN)?;
            fields.extend(bench.take_log("fck")?);
        }

        // The picture starts 21 lines after FCK moves. In a servo's lines, that is out by less than half of one.
        let (whole, rows) = (&fields[..3], spells(bench, "arl", 1));
        let scans = |clocks: u64| ((clocks + SCAN / 2) / SCAN) as usize;
        let marked =
            iproduct!(whole.windows(2), &rows).filter(|(field, row)| (field[0].clock..field[1].clock).contains(&row.0));
        let lines = marked.flat_map(|(field, &(from, to))| {
            let first = 2 * (scans(from - field[0].clock) - 21) + 1 - field[0].value as usize;
            (first..).step_by(2).take(scans(to - from))
        });
        let (lines, wanted) = (lines.sorted().collect_vec(), self.model.addressed_lines());
        ensure!(lines.iter().copied().eq(wanted.clone()), "ARL marks lines {lines:?}, and not {wanted:?}");
        if self.model.in_address_mode() {
            ensure!(bench.get("lamp_bus_adr")? == 1, "BUS ADR is out in the address mode");
        }

        let channels = match option(self.options, "monitor") {
            Some("addressed") => vec![self.model.channel],
            Some(number) => vec![number.parse()?],
            None if self.is("network", "0+1") => vec![0, 1],
            None => vec![0],
        };
        let pages = channels.iter().filter_map(|&channel| self.model.disc.get(channel)).collect_vec();
        for (y, x) in iproduct!(0..self.model.page.1, 0..self.model.page.0 / 8) {
            let mut seen = 0;
            for bit in 0..8 {
                seen = seen << 1 | u8::from(picture.lit(self.origin.0 + 8 * x + bit, self.origin.1 + y));
            }
            let wanted = pages.iter().fold(0, |byte, page| byte | page[y][x]);
            ensure!(seen == wanted, "byte {x} of line {y} is {seen:02X}, and should be {wanted:02X}");
        }
        Ok(())
    }
}

/// Where the picture starts in the monitor's raster: the first lit dot of a light background.
fn origin_on_a_television() -> (usize, usize) {
    static ORIGIN: std::sync::OnceLock<(usize, usize)> = std::sync::OnceLock::new();
    *ORIGIN.get_or_init(|| {
        let picture = terminal(&["display=tv", "channels=1", "background=light", "source=computer"]).picture().unwrap();
        iproduct!(0..picture.height(), 0..picture.width())
            .map(|(y, x)| (x, y))
            .find(|&(x, y)| picture.lit(x, y))
            .unwrap()
    })
}

fn play(Sequence { options, steps }: &Sequence<Step>, script: &mut Script) -> Result<()> {
    let mut rack = terminal(&options.iter().map(String::as_str).collect_vec());
    HANDSHAKE.iter().chain(&RASTER).try_for_each(|pin| rack.bench().log(pin))?;
    let (switches, model) = powered_up(options);
    let origin = if option(options, "display").is_some() { origin_on_a_television() } else { ORIGIN };
    let typing = option(options, "source") == Some("teletype");
    let mut desk =
        Desk { options, script, rack, model, switches, origin, typing, buffer_unknown: false, transfers: Vec::new() };
    desk.finish()?;
    steps.iter().try_for_each(|step| desk.step(step))?;
    desk.look()?;
    if desk.is("monitor", "addressed") {
        for channel in 0..2 {
            desk.put(CHANNEL, &[channel])?;
            desk.look()?;
        }
    }
    Ok(())
}

quick_and_long!(the_rack_does_what_the_model_does, 4, 40, |seeds| hold(seeds, draw, play));
