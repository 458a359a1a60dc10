//! Seeded sequences of the computer's text and of keys, with the switches set at random, held to the model.
//!
//! They are played into the core, whose switches can be moved and whose bell can be counted.

use super::*;
use crate::model::{BS, CR, LF, Model, Sent, Switches, agrees};
use crate::sequences::{Script, Sequence, data, hold, quick_and_long};
use anyhow::{Result, bail};
use fastrand::Rng;
use glasstty::{Picture, TextGrid};
use glasstty_hdl::glyphs::Font;
use std::collections::HashMap;

/// In the order of the switches' positions, from 0.
const SPEEDS: [u32; 10] = [9600, 110, 150, 300, 600, 1200, 1800, 2400, 4800, 7200];
/// About how long a sequence's characters take.
const SECONDS: f64 = 0.3;

/// A key starts to go out while the text after it comes in, unless the two would collide.
#[derive(Clone)]
enum Step {
    /// The eighth bits are as drawn, so parity is often wrong.
    Text(Vec<u8>),
    Key(u8),
    Break,
    /// With what the computer sends while the key is down.
    Erase(Vec<u8>),
    /// Clocks.
    Wait(u64),
    Look,
}

fn any<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn draw_options(random: &mut Rng) -> Vec<String> {
    let speed = |random: &mut Rng| {
        if random.u8(..5) == 0 { any(random, &SPEEDS) } else { any(random, &[9600, 9600, 9600, 7200, 4800]) }
    };
    let baud = speed(random);
    let tx_baud = if random.u8(..4) == 0 { speed(random) } else { baud };
    let choices: [&[&str]; 8] = [
        &["bits=10", "bits=10", "bits=11"],
        &["parity=even", "parity=odd", "parity=mark"],
        &["duplex=full", "duplex=half"],
        &["mode=remote", "mode=remote", "mode=remote", "mode=remote", "mode=local"],
        &["columns=80", "columns=72"],
        &["auto-crlf=1", "auto-crlf=2", "auto-crlf=3", "auto-crlf=4", "auto-crlf=5", "auto-crlf=6"],
        &["auto-repeat=off", "auto-repeat=on"],
        &["refresh=60", "refresh=60", "refresh=50", "sync=rs170"],
    ];
    let mut options = vec![format!("baud={baud}"), format!("tx-baud={tx_baud}")];
    options.extend(choices.map(|values| any(random, values).into()));
    options.extend((random.u8(..40) == 0).then(|| "teletype=on".into()));
    if switches(&options).garbage() { draw_options(random) } else { options }
}

fn has(options: &[String], option: &str) -> bool {
    options.iter().any(|given| given == option)
}

fn switches(options: &[String]) -> Switches {
    let number = |key: &str| options.iter().find_map(|option| option.strip_prefix(key)?.parse::<u32>().ok()).unwrap();
    Switches {
        receive: number("baud="),
        transmit: number("tx-baud="),
        teletype: has(options, "teletype=on"),
        full_duplex: has(options, "duplex=full"),
        local: has(options, "mode=local"),
        columns: number("columns=") as usize,
        automatic: number("auto-crlf=") as u8,
        repeat: has(options, "auto-repeat=on"),
    }
}

fn draw(random: &mut Rng) -> Sequence<Step> {
    let options = draw_options(random);
    let switches = switches(&options);
    let (mut steps, mut seconds) = (Vec::new(), 0.0);
    while seconds < SECONDS || steps.len() < 5 {
        let (receive, transmit) = switches.speeds();
        let letters = |random: &mut Rng, count: usize| (0..count).map(|_| random.u8(0x20..0x60)).collect::<Vec<u8>>();
        let (short, long) = (random.usize(1..11), switches.columns - random.usize(..11));
        let mut codes = match random.u8(..24) {
            0..3 => [vec![CR], letters(random, long)].concat(),
            3..10 => letters(random, short),
            10..14 => vec![BS; short],
            14..17 => any(random, &[&[CR][..], &[LF], &[CR, LF], &[CR, LF, 0x7F], &[7]]).into(),
            17 => (0..short * 3).map(|_| any(random, &[LF, LF, b'L'])).collect(),
            18 | 19 => (0..short).map(|_| random.u8(..0x80)).collect(),
            other => {
                steps.push(match other {
                    20 if receive.min(transmit) > 600 => Step::Break,
                    21 if random.u8(..3) == 0 => Step::Erase(b"A\n\x07B"[..random.usize(..5)].into()),
                    22 => Step::Look,
                    _ => Step::Wait(random.u64(..20_000)),
                });
                continue;
            }
        };
        let typed = switches.local || (codes.len() < 6 && random.bool());
        let character = 10.0 / f64::from(if typed { transmit } else { receive });
        codes.truncate((SECONDS / 3.0 / character) as usize + 1);
        seconds += character * codes.len() as f64;
        if typed && random.u8(..8) > 0 {
            // The keyboard has nothing of columns 6 and 7 but rub-out.
            steps.extend(codes.iter().map(|&code| Step::Key(if code < 0x60 { code } else { 0x7F })));
        } else {
            steps.push(Step::Text(codes.iter().map(|code| code | random.u8(..) & 0x80).collect()));
        }
    }
    Sequence { options, steps }
}

struct Player<'a> {
    core: &'a mut Bench,
    switches: Switches,
    /// To the terminal, and from it.
    lines: [LineFormat; 2],
    model: Model,
    script: &'a mut Script,
    /// When the terminal will have sent all that the model has, and how much that is.
    sent_by: (u64, usize),
    bells: usize,
}

/// Moves the switches, and resets the terminal.
fn set_up(core: &mut Bench, options: &[String]) -> Result<[LineFormat; 2]> {
    let Switches { receive, transmit, teletype, full_duplex, local, columns, automatic, repeat } = switches(options);
    let position = |baud: u32| SPEEDS.iter().position(|&speed| speed == baud).unwrap() as u64;
    let parity = ["parity=mark", "parity=even", "parity=odd"].iter().position(|parity| has(options, parity)).unwrap();
    for (switch, value) in [
        ("reset", 1),
        ("key_break", 0),
        ("key_clear_screen", 0),
        ("receive_speed", position(receive)),
        ("transmit_speed", position(transmit)),
        ("teletype", teletype.into()),
        ("full_duplex", full_duplex.into()),
        ("data_set_ready", (!local).into()),
        ("columns_80", (columns == 80).into()),
        ("parity", parity as u64 + 1),
        ("eleven_bits", has(options, "bits=11").into()),
        ("auto_on_cr", matches!(automatic, 1 | 2 | 4 | 5).into()),
        ("auto_local_only", matches!(automatic, 2 | 5).into()),
        ("auto_on_over_range", matches!(automatic, 3..=5).into()),
        ("auto_repeat", repeat.into()),
    ] {
        core.set(switch, value)?;
    }
    // A failed sequence may have left a character on its way out.
    core.run_until("tty_interface.transmitter.busy", 0, CLOCK_HZ)?;
    core.run(10)?;
    core.set("reset", 0)?;
    core.wait(ms(2))?;

    let (parity, speeds) = ([Parity::Mark, Parity::Even, Parity::Odd][parity], switches(options).speeds());
    let stop_bits = if teletype || has(options, "bits=11") { 2 } else { 1 };
    let to_terminal = LineFormat { parity: Parity::None, ..format(speeds.0) };
    let from_terminal = LineFormat { baud: speeds.1.into(), parity, stop_bits };
    core.listen("printer", to_terminal)?;
    core.listen("tx", from_terminal)?;
    core.log("bell")?;
    Ok([to_terminal, from_terminal])
}

impl Player<'_> {
    /// Allows time for what the model has just transmitted. An endless CR-LF gets enough for two rounds.
    fn note_transmission(&mut self) {
        let fresh = &self.model.transmitted[self.sent_by.1..];
        let characters: u32 = fresh.iter().map(|sent| if *sent == Sent::Repeats { 5 } else { 1 }).sum();
        if characters > 0 {
            let time = self.core.clocks(self.lines[1].character_time() * characters * 11 / 10 + ms(1));
            self.sent_by = (self.sent_by.0.max(self.core.now()) + time, self.model.transmitted.len());
        }
    }

    fn wait(&mut self, clocks: u64) -> Result<()> {
        self.script.extend((clocks > 0).then(|| format!("wait {:.1}us", clocks as f64 * 1e6 / CLOCK_HZ as f64)));
        Ok(self.core.run(clocks)?)
    }

    fn finish_transmission(&mut self) -> Result<()> {
        self.wait(self.sent_by.0.saturating_sub(self.core.now()))
    }

    /// After an endless CR-LF, a round may be under way before anything else can go.
    fn allow_for_last_round(&mut self, was_over_range: bool) {
        if was_over_range && !self.model.over_range() && self.switches.repeat {
            self.sent_by.0 = self.core.now() + self.core.clocks(3 * self.lines[1].character_time() + ms(1));
        }
        self.note_transmission();
    }

    fn text(&mut self, bytes: &[u8], erasing: bool) -> Result<()> {
        for &byte in bytes {
            let over_range = self.model.over_range();
            if self.switches.half_duplex() || (over_range && matches!(byte & 0x7F, BS | CR)) {
                self.finish_transmission()?;
            }
            // A script's `send` gives the right parity, which is not checked.
            match self.script.last_mut() {
                Some(line) if line.starts_with("send") => *line += &format!(" {:02X}", byte & 0x7F),
                _ => self.script.push(format!("send {:02X}", byte & 0x7F)),
            }
            self.core.send("rx", self.lines[0], &[byte])?;
            self.model.receive(byte);
            if erasing {
                self.model.erase_key();
            }
            self.allow_for_last_round(over_range);
        }
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        if !matches!(step, Step::Text(_) | Step::Wait(_)) {
            self.finish_transmission()?;
        }
        match step {
            Step::Text(bytes) => self.text(bytes, false)?,
            Step::Key(code) => {
                self.script.push(format!("type {}", data(&[*code])));
                strike(self.core, *code);
                self.model.key(*code);
            }
            Step::Break => {
                let time = 2 * self.lines[0].character_time().max(self.lines[1].character_time());
                self.script.push(format!("key BREAK {}us", time.as_micros()));
                for level in [1, 0] {
                    self.core.set("key_break", level)?;
                    self.core.wait(time)?;
                }
                self.model.break_key();
            }
            Step::Erase(meanwhile) => {
                self.script.push("key ERASE  # and it is still down during any `send` on the next line".into());
                let over_range = self.model.over_range();
                self.core.set("key_clear_screen", 1)?;
                self.model.erase_key();
                self.allow_for_last_round(over_range);
                self.text(meanwhile, true)?;
                self.wait(self.core.clocks(ms(1)))?;
                self.core.set("key_clear_screen", 0)?;
                self.wait(self.core.clocks(ms(2)))?;
            }
            Step::Wait(clocks) => self.wait(*clocks)?,
            Step::Look => self.look()?,
        }
        self.note_transmission();
        Ok(())
    }

    fn fail(&mut self, check: String, found: String) -> Result<()> {
        self.script.push(check);
        bail!("{found}")
    }

    fn look(&mut self) -> Result<()> {
        // III, "Video Gates": a line feed darkens the picture for a moment.
        self.wait(self.core.clocks(ms(3)))?;
        self.core.run_fields(self.core.now(), 1)?;
        let picture = Picture::of_field(self.core.monitor()?.fields().back().unwrap());
        let grid = grid(self.switches.columns);
        let underline = (0..=grid.columns).find(|column| picture.lit(grid.left + 7 * column + 3, grid.top + 237));
        let (seen, expected) = (grid.read(&[picture]), self.model.rows(underline.is_some()));
        if let Some(row) = (0..24).find(|&row| seen[row] != expected[row]) {
            return self
                .fail(format!("expect screen {:?}  # row {row}", expected[row]), format!("it is {:?}", seen[row]));
        }
        if underline.is_some_and(|column| column != self.model.cursor || self.model.over_range()) {
            let check = format!("expect cursor_counter.column={}", self.model.cursor);
            return self.fail(check, format!("the cursor shows at {underline:?}"));
        }
        self.bells += edges_to(self.core, "bell", 1).len();
        if self.bells != self.model.bells {
            return self
                .fail(format!("# the bell has rung {} times", self.model.bells), format!("{} bells", self.bells));
        }
        Ok(())
    }

    fn check_lines(&mut self) -> Result<()> {
        let printer = self.core.take_received("printer")?;
        let printed: Vec<u8> =
            printer.iter().filter(|heard| heard.framed).map(|heard| heard.character & 0x7F).collect();
        if printed != self.model.printed {
            return self.fail(
                format!("# the printer has {}", data(&self.model.printed)),
                format!("it has {}", data(&printed)),
            );
        }
        let tx = self.core.take_received("tx")?;
        let heard: Vec<Sent> =
            tx.iter().map(|heard| if heard.framed { Sent::Code(heard.character) } else { Sent::Break }).collect();
        let expected = if self.switches.local { Vec::new() } else { self.model.transmitted.clone() };
        if !agrees(&expected, &heard) || tx.iter().any(|heard| heard.framed && !heard.parity_ok) {
            return self.fail(format!("# it has sent {expected:02X?}"), format!("it sent {tx:02X?}"));
        }
        Ok(())
    }
}

/// Where the terminal's page says the text is: after H-sync, the character counter's run to 128, and the video gates.
fn grid(columns: usize) -> TextGrid {
    let font = Font::five_by_seven();
    let glyphs =
        glasstty_hdl::tec440::glyphs().map(|(character, glyph)| (character, font.rows(glyph).into())).collect();
    let left = 48 + 7 * if columns == 80 { 128 - 115 } else { 128 - 111 } + 2;
    TextGrid { left, top: 20, columns, rows: 24, pitch: (7, 10), dot: (1, 1), glyph_width: 5, glyphs }
}

fn run(seeds: std::ops::Range<u64>) {
    // A monitor would lose lock if the raster changed under it.
    let mut cores = HashMap::new();
    hold(seeds, draw, |Sequence { options, steps }, script| {
        let raster = ["refresh=50", "sync=rs170"].into_iter().find(|raster| has(options, raster));
        let core = cores.entry(raster).or_insert_with(|| core(raster.as_slice()));
        let (lines, switches) = (set_up(core, options)?, switches(options));
        let mut player =
            Player { core, switches, lines, model: Model::new(switches), script, sent_by: (0, 0), bells: 0 };
        // The backspace ends any endless CR-LF, and the letter shows where the cursor was.
        let ending = [Step::Text(vec![BS]), Step::Text(b"#".into()), Step::Text(vec![BS]), Step::Look];
        steps.iter().chain(&ending).try_for_each(|step| player.step(step))?;
        player.check_lines()
    });
}

quick_and_long!(the_pins_agree_with_the_model, 12, 200, run);
