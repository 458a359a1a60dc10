//! Gives a sequence to the portable top, notes when each input came, and compares the outputs with the model's.

use super::draw::{CLEAR, RESET};
use super::{Fitting, Step, Stroke};
use crate::model::{Block, Bout, Controller, Desk, Dialogue, Heard, Key};
use crate::polled::block;
use crate::sequences::{Script, data};
use crate::{codes::*, rig::*};
use crate::{format, ms, terminal};
use anyhow::{Result, bail, ensure};
use glasstty::{LineFormat, Parity, Picture, Terminal};
use glasstty_hdl::delta1::codes::character_set::{LOWER_CASE, STANDARD};
use std::time::Duration;

const FIELD: u64 = 131_250;
/// A bit of the bench's PS/2 keyboard, which takes twelve for each byte.
const PS2_BIT: u64 = 525;
/// Fewer than the 256 received characters that the terminal can keep waiting.
const MOST_UNREAD: usize = 250;
/// Longer than any transmission or page here.
const PATIENCE: u64 = 60 * FIELD;

pub(super) fn power_up(fitting: &Fitting, options: &[String]) -> Terminal {
    let mut terminal = terminal(&options.iter().map(String::as_str).collect::<Vec<_>>());
    let bench = terminal.bench();
    bench.listen("tx", format(fitting.baud)).unwrap();
    bench.listen("printer_tx", LineFormat { parity: Parity::None, ..format(115_200) }).unwrap();
    ["party_iack", "printing"].into_iter().for_each(|pin| bench.log(pin).unwrap());
    terminal
}

/// The reset pin stands in for power-up, which would compile the design again.
pub(super) fn play(terminal: &mut Terminal, fitting: &Fitting, steps: &[Step], script: &mut Script) -> Result<()> {
    terminal.script("set reset=1\nwait 2us\nset reset=0")?;
    let fetched = if fitting.controller == Controller::Parallel { terminal.transmitted()?.len() } else { 0 };
    let bench = terminal.bench();
    bench.run_to((bench.now() + FIELD).next_multiple_of(2 * FIELD))?;
    let said = bench.now() - 2 * FIELD;
    for (logged, heard) in [("party_iack", "tx"), ("printing", "printer_tx")] {
        bench.take_log(logged)?;
        bench.take_received(heard)?;
    }
    let desks = vec![Desk::new(fitting.controller, fitting.has("charset=lower"), &fitting.tape())];
    let mut player =
        Player { terminal, fitting, script, said, desks, bout: Bout::default(), sent: Vec::new(), fetched };
    steps.iter().chain([&Step::Look]).try_for_each(|step| player.step(step))
}

struct Player<'a> {
    terminal: &'a mut Terminal,
    fitting: &'a Fitting,
    script: &'a mut Script,
    /// When the script's last statement ended.
    said: u64,
    /// Each state of the model that has agreed with the pins so far. Ties make more than one.
    desks: Vec<Desk>,
    bout: Bout,
    /// What a polling computer has heard in this bout, and how many words a parallel one had fetched before it.
    sent: Vec<u8>,
    fetched: usize,
}

/// What a monitor, the lamps, the computer and the printer got.
#[derive(PartialEq)]
struct Seen {
    rows: Vec<String>,
    cursor: Option<(usize, usize)>,
    lamps: [bool; 2],
    sent: Vec<u8>,
    paper: Vec<u8>,
}

impl Player<'_> {
    fn now(&mut self) -> u64 {
        self.terminal.bench().now()
    }

    /// Does what a statement says. Each follows a `wait`, so that the script adds no pause of its own.
    fn say(&mut self, statement: String, act: impl FnOnce(&mut Terminal) -> Result<()>) -> Result<()> {
        let microseconds = (self.now() - self.said) as f64 / 7.875;
        self.script.extend([format!("wait {microseconds:.2}us"), statement]);
        act(self.terminal)?;
        self.said = self.now();
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<()> {
        match step {
            Step::Key(stroke) => self.key(*stroke),
            Step::Text(text, meanwhile) => self.text(text, *meanwhile),
            Step::Dialogue(dialogue, _) if self.fitting.controller == Controller::Parallel => self.bus(dialogue),
            Step::Dialogue(dialogue, meanwhile) => self.poll(dialogue, *meanwhile),
            Step::Wait(microseconds) => self.terminal.wait(Duration::from_micros(*microseconds)),
            Step::Look => self.look(),
            Step::Reset => {
                self.look()?;
                if self.desks[0].screen.graphic() && !self.clear_memory(true)? {
                    return Ok(());
                }
                self.key(RESET)
            }
            Step::Graphic(stay) => self.look().and_then(|()| self.clear_memory(*stay).map(drop)),
        }
    }

    /// Says whether it could, which it cannot while a polled terminal's keyboard is locked.
    fn clear_memory(&mut self, stay_graphic: bool) -> Result<bool> {
        self.key(Stroke("GRAPHIC", 2, Key::Code(GRAPHIC)))?;
        self.key(CLEAR)?;
        self.terminal.wait(ms(1))?;
        if !stay_graphic {
            self.key(Stroke("ALPHANUMERIC", 2, Key::Code(ALPHANUMERIC)))?;
        }
        Ok(self.fitting.controller != Controller::Polled || self.terminal.bench().get("lamp_transmit")? == 0)
    }

    /// From the start of a key to the last falling edge of its last byte.
    fn delay(Stroke(_, bytes, _): Stroke) -> u64 {
        (12 * bytes - 2) * PS2_BIT + PS2_BIT / 4
    }

    fn key(&mut self, stroke @ Stroke(name, _, key): Stroke) -> Result<()> {
        let at = self.now() + Self::delay(stroke);
        self.bout.keys.push_back((at, key));
        self.say(format!("key {name}"), |terminal| terminal.key(name))
    }

    /// Lines up characters from a clock, and gives their statement, when each is in, and when they end.
    fn queue(&mut self, start: u64, characters: &[u8], damaged: Option<usize>) -> Result<(String, Vec<u64>, u64)> {
        let line = format(self.fitting.baud);
        let mut bytes: Vec<u8> = characters.iter().map(|&character| line.encode(character)).collect();
        let mut statement = format!("send {}", data(characters));
        if let Some(index) = damaged {
            bytes[index] ^= 0x80;
            let (before, after) = (data(&characters[..index]), data(&characters[index + 1..]));
            statement = format!("send {before} bad-parity {:02X} {after}", characters[index]);
        }
        let bench = self.terminal.bench();
        let end = bench.queue_characters("rx", LineFormat { parity: Parity::None, ..line }, start, &bytes)?;
        let bit = bench.clock_hz() as f64 / line.baud;
        Ok((statement, (0..bytes.len()).map(|index| start + ((10.0 * index as f64 + 9.5) * bit) as u64).collect(), end))
    }

    fn text(&mut self, text: &Block, meanwhile: Option<(Stroke, u64)>) -> Result<()> {
        if self.bout.heard.len() + text.text.len() > MOST_UNREAD {
            self.look()?;
        }
        let lead = meanwhile.map_or(0, |(stroke, _)| Self::delay(stroke));
        let start = self.now() + lead;
        let (mut statement, times, end) = self.queue(start, &text.text, text.damaged)?;
        self.bout.heard.extend(times.into_iter().zip(text.received().map(Heard::Character)));
        if let Some((stroke, offset)) = meanwhile {
            self.terminal.bench().run(offset)?;
            self.key(stroke)?;
            statement += &format!("  # began {offset} clocks before that key was read, which a script cannot do");
        }
        self.say(statement, |terminal| Ok(terminal.bench().run_to(end)?))
    }

    /// One transmission on a polled line. Gives the clock when its last character is in.
    fn frame(&mut self, characters: &[u8], damaged: Option<usize>) -> Result<u64> {
        let syns = if self.fitting.has("synchronous=on") { 4 } else { 0 };
        let (characters, start) = ([&[SYN; 4][..syns], characters].concat(), self.now());
        let (statement, times, end) = self.queue(start, &characters, damaged.map(|index| index + syns))?;
        self.say(statement, |terminal| Ok(terminal.bench().run_to(end)?))?;
        Ok(times[times.len() - 1])
    }

    /// Waits for the terminal's answer, and says whether it is a text.
    fn answer(&mut self) -> Result<bool> {
        let bench = self.terminal.bench();
        bench.run_until("request_to_send", 1, PATIENCE)?;
        bench.run_until("request_to_send", 0, PATIENCE)?;
        bench.wait(3 * format(self.fitting.baud).character_time())?;
        let answer = heard(bench, "tx");
        self.sent.extend(&answer);
        Ok(answer.contains(&STX))
    }

    fn poll(&mut self, dialogue: &Dialogue, meanwhile: Option<Stroke>) -> Result<()> {
        if self.fitting.has("synchronous=on") {
            // The data set's delay is no part of the model, so nothing else may be asking for the line.
            self.await_quiet()?;
        }
        let at = self.frame(&[if dialogue.transmits() { EOT } else { SOH }, b'A', b'B', dialogue.command], None)?;
        self.bout.heard.push_back((at, Heard::Dialogue(dialogue.clone())));
        let mut has_text = self.answer()?;
        meanwhile.map_or(Ok(()), |stroke| self.key(stroke))?;
        for response in [NAK, ACK].into_iter().skip(usize::from(!dialogue.refuses)) {
            if has_text {
                self.frame(&[response], None)?;
                has_text = self.answer()?;
            }
        }
        for Block { text, damaged } in &dialogue.blocks {
            let mut characters = block(text);
            characters[text.len() + 2] ^= u8::from(*damaged == Some(text.len()));
            self.frame(&characters, damaged.filter(|&index| index < text.len()).map(|index| index + 1))?;
            self.answer()?;
        }
        self.frame(&[EOT], None).map(drop)
    }

    fn bus(&mut self, dialogue: &Dialogue) -> Result<()> {
        let mut words = vec![0x01, dialogue.command];
        dialogue.blocks.iter().for_each(|block| words.extend([&[STX], &block.text[..], &[ETX]].concat()));
        // The bench's computer would give up while the screen is being copied.
        if self.terminal.bench().get("printing")? == 1 {
            self.terminal.bench().run_until("party_iack", 0, PATIENCE)?;
        }
        let at = self.now();
        self.bout.heard.push_back((at, Heard::Dialogue(dialogue.clone())));
        self.say(format!("bus {}", data(&words)), |terminal| terminal.bus(&words))?;
        self.terminal.wait(Duration::from_micros(20))
    }

    fn await_quiet(&mut self) -> Result<()> {
        let bench = self.terminal.bench();
        let (limit, mut quiet) = (bench.now() + PATIENCE, 0);
        while quiet < 3 {
            ensure!(bench.now() < limit, "the terminal is still busy");
            bench.run(if quiet == 0 { 2000 } else { 40 })?;
            let busy = bench.get("party_iack")? + bench.get("printing")? + bench.get("reading")?;
            quiet = if busy == 0 { quiet + 1 } else { 0 };
        }
        Ok(())
    }

    fn look(&mut self) -> Result<()> {
        self.await_quiet()?;
        let (synchronous, lower_case) = (self.fitting.has("synchronous=on"), self.fitting.has("charset=lower"));
        let mut sent = std::mem::take(&mut self.sent);
        if self.fitting.controller == Controller::Parallel {
            sent = self.terminal.transmitted()?[self.fetched..].into();
            self.fetched += sent.len();
        }
        let bench = self.terminal.bench();
        let picture = field(bench);
        let blink_is_dark = (bench.now() - FIELD / 2) / FIELD % 64 >= 32;
        sent.extend(heard(bench, "tx"));
        let (rises, falls): (Vec<_>, Vec<_>) =
            bench.take_log("party_iack")?.into_iter().partition(|edge| edge.value == 1);
        self.bout.turns = rises.iter().zip(falls).map(|(rise, fall)| rise.clock..fall.clock).collect();
        self.bout.pages_done =
            bench.take_log("printing")?.iter().filter(|edge| edge.value == 0).map(|edge| edge.clock).collect();
        let (lamps, paper) =
            ([bench.get("lamp_format")? == 1, bench.get("lamp_conversation")? == 1], heard(bench, "printer_tx"));

        let bout = std::mem::take(&mut self.bout);
        let outcomes: Vec<Result<Desk>> = self.desks.drain(..).flat_map(|desk| desk.after(&bout)).collect();
        if outcomes.iter().all(Result::is_err) {
            return outcomes.into_iter().next().unwrap().map(drop);
        }
        let outcomes: Vec<Desk> = outcomes.into_iter().flatten().collect();
        let (rows, cursor) = if outcomes[0].screen.graphic() {
            (spots(&picture), None)
        } else {
            (
                read_set(if lower_case { LOWER_CASE } else { STANDARD }, std::slice::from_ref(&picture)),
                underline(&picture),
            )
        };
        // SYN opens each transmission, and fills any gap.
        let without_syn = |sent: &[u8]| sent.iter().copied().filter(|&code| !synchronous || code != SYN).collect();
        let seen = Seen { rows, cursor, lamps, sent: without_syn(&sent), paper };
        let expected = |Desk { screen, sent, paper, .. }: &Desk| Seen {
            rows: screen.rows(blink_is_dark),
            cursor: screen.underline(),
            lamps: [screen.format, screen.conversation],
            sent: without_syn(sent),
            paper: paper.clone(),
        };
        for desk in &outcomes {
            if !self.desks.contains(desk) && expected(desk) == seen {
                self.desks.push(desk.clone());
            }
        }
        if self.desks.is_empty() {
            let (check, found) = difference(&expected(&outcomes[0]), &seen);
            self.say(check, |_| bail!("the terminal has {found}"))?;
        }
        Ok(())
    }
}

/// The statement that fails, and what there is in its place.
fn difference(expected: &Seen, seen: &Seen) -> (String, String) {
    if let Some(row) = (0..expected.rows.len()).find(|&row| expected.rows[row] != seen.rows[row]) {
        (format!("expect screen {:?}  # row {row}", expected.rows[row]), format!("the row {:?}", seen.rows[row]))
    } else if expected.sent != seen.sent {
        let check = if expected.sent.is_empty() { "no tx".into() } else { format!("tx {}", data(&expected.sent)) };
        (format!("expect {check}"), format!("sent {}", data(&seen.sent)))
    } else if expected.paper != seen.paper {
        (format!("expect paper {}", data(&expected.paper)), format!("printed {}", data(&seen.paper)))
    } else if let Some(lamp) = (0..2).find(|&lamp| expected.lamps[lamp] != seen.lamps[lamp]) {
        let name = ["lamp_format", "lamp_conversation"][lamp];
        (format!("expect {name}={}", u8::from(expected.lamps[lamp])), format!("{name} the other way"))
    } else {
        let check = |(x, y)| format!("expect core.edit_control.x={x}\nexpect core.edit_control.y={y}");
        (expected.cursor.map_or("# no cursor shows".into(), check), format!("the cursor at {:?}", seen.cursor))
    }
}

/// The cursor is on a row's eighth scan (4.2).
fn underline(picture: &Picture) -> Option<(usize, usize)> {
    let mut places = (0..24).flat_map(|y| (0..40).map(move |x| (x, y)));
    places.find(|(x, y)| picture.lit(TEXT_LEFT + 8 * x, TEXT_TOP + 9 * y + 7))
}

/// Each pair of rows of spots, as 64 letters.
fn spots(picture: &Picture) -> Vec<String> {
    let letter = |x: usize, y: usize| {
        let lit = |spot: usize| picture.lit(SPOTS_LEFT + 2 * (4 * (x % 32) + spot), SPOTS_TOP + 3 * (2 * y + x / 32));
        char::from(b'@' | (0..4).fold(0, |bits, spot| bits << 1 | u8::from(lit(spot))))
    };
    (0..32).map(|y| (0..64).map(|x| letter(x, y)).collect()).collect()
}
