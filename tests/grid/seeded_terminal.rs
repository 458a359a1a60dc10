//! Seeded sequences for the whole terminal: a host on the line adapter, a typist, and a hand on the ON LINE switch.
//!
//! The model is the interface's, with the resident program as the terminal's page describes it.

use super::interface_model::*;
use super::rig::{END, ERROR_BIT, LOST, PARITY};
use super::seeded_interface::{any_message, over_the_line, site_and_baud};
use super::sequences::*;
use super::*;
use anyhow::{Result, ensure};
use fastrand::Rng;
use std::collections::VecDeque;
use std::ops::Range;

/// Times are in these parts of a character on the host line, which are quarters of a bit.
const PARTS: usize = 40;
/// The adapter has a character in the middle of its stop bit, and the interface has it eight bits later.
const ADAPTER_HAS: usize = 38;
const INTERFACE_HAS: usize = ADAPTER_HAS + 30;

#[derive(Clone)]
enum Step {
    /// Characters with their parity bits, and when the switch is out, counted from their start.
    Exchange(Vec<u8>, Option<Range<usize>>),
    Type(Vec<u8>),
    Look,
}

/// The resident program.
#[derive(Default)]
struct Resident {
    rows: Vec<Vec<u8>>,
    row: usize,
    column: usize,
    typed: Vec<u8>,
    waiting: VecDeque<Vec<u8>>,
}

impl Resident {
    fn print(&mut self, code: u8) {
        let prints = (0o040..0o177).contains(&code);
        if code == b'\n' || prints && self.column == 64 {
            (self.row, self.column) = (self.row + 1, 0);
        }
        self.rows.resize(23, vec![b' '; 64]);
        if self.row == 23 {
            self.rows.remove(0);
            self.rows.push(vec![b' '; 64]);
            self.row = 22;
        }
        if prints {
            self.rows[self.row][self.column] = code;
            self.column += 1;
        } else if code == b'\r' {
            self.column = 0;
        }
    }

    fn key(&mut self, code: u8) {
        match code {
            0o010 => drop(self.typed.pop()),
            0o033 => self.typed.clear(),
            b'\r' => {
                let line = std::mem::take(&mut self.typed);
                line.iter().chain(b"\n").for_each(|&code| self.print(code));
                self.waiting.push_back(line);
            }
            _ if self.typed.len() < 64 => self.typed.push(code.to_ascii_uppercase()),
            _ => {}
        }
    }

    /// Acts on what the interface has received, and gives the code and the text of the answer.
    fn answer(&mut self, interface: &Model) -> Option<(u8, Vec<u8>)> {
        let status = interface.status();
        let code = MESSAGES.get(usize::from(status >> 9).wrapping_sub(1)).copied();
        if status & (PARITY | ERROR_BIT) != 0 || code.is_some() && status & LOST != 0 {
            return Some((ERROR, Vec::new()));
        }
        match code.filter(|_| status & END != 0)? {
            POLL => return Some(self.waiting.pop_front().map_or((REJECT, Vec::new()), |line| (READ, line))),
            ALERT | GRAPHIC_WRITE => return Some((ACKNOWLEDGE, Vec::new())),
            CLEAR_WRITE => *self = Self { waiting: std::mem::take(&mut self.waiting), ..Self::default() },
            RESET_WRITE => (self.row, self.column) = (0, 0),
            _ => {}
        }
        interface.memory.values().for_each(|&word| self.print(word as u8));
        Some((ACKNOWLEDGE, Vec::new()))
    }

    fn screen(&self) -> Vec<String> {
        let glyph = |&code: &u8| match if code >= 0o140 { code - 0o40 } else { code } {
            b'^' => '↑',
            b'_' => '←',
            other => other.into(),
        };
        let rows = (0..23).map(|row| self.rows.get(row).map_or(&[][..], Vec::as_slice)).chain([&self.typed[..]]);
        rows.map(|row| row.iter().map(glyph).collect::<String>().trim_end().into()).collect()
    }
}

/// While `length` characters are coming, keeps a time off the moments when it is a toss-up who has one of them.
fn clear_of_races(time: usize, length: usize) -> usize {
    let close =
        |time: usize| [ADAPTER_HAS, INTERFACE_HAS].iter().any(|moment| (time + 2 * PARTS + 1 - moment) % PARTS < 4);
    (time..).find(|&time| time > (length + 1) * PARTS || !close(time)).unwrap()
}

fn exchange_with_switch(bytes: Vec<u8>, out: usize, time_out: usize) -> Step {
    let out = clear_of_races(out, bytes.len());
    let back = clear_of_races(out + time_out, bytes.len());
    Step::Exchange(bytes, Some(out..back))
}

/// What the interface hears of a message with the switch out for a time.
fn heard<'a>(bytes: &'a [u8], out: &Option<Range<usize>>) -> [&'a [u8]; 2] {
    let before = |time: usize, delay: usize| ((time + PARTS).saturating_sub(delay) / PARTS).min(bytes.len());
    match out {
        Some(out) => [&bytes[..before(out.start, INTERFACE_HAS)], &bytes[before(out.end, ADAPTER_HAS)..]],
        None => [bytes, &[]],
    }
}

fn draw(random: &mut Rng) -> Sequence<Step> {
    let site = random.u8(0o160..=0o177);
    let mut options = vec![format!("site={site:o}"), format!("baud={}", random.choice([2400, 2000]).unwrap())];
    options.extend(["display=tv", "interlace=on"].map(String::from).into_iter().take(random.usize(..3)));
    let step = |_| {
        let length = random.choice([0, 1, 2, 3, 5, 8, 13, 64]).unwrap();
        match random.u8(..10) {
            0 => Step::Look,
            1 | 2 => Step::Type((0..length % 6 + 1).map(|_| *random.choice(b"\r\r\x08\x1Bab1 ,Z").unwrap()).collect()),
            _ => {
                // As packed words these only move the pen, so no drawing crosses the text.
                let codes: &[u8] =
                    if random.bool() { b"\n\n\n\n\rHI" } else { b"\n\rHIJKLMNOPQRSTUVWhijklmnopqrstuvw" };
                let text: Vec<u8> = (0..length).map(|_| *random.choice(codes).unwrap()).collect();
                let message = any_message(random, site, &text);
                let bytes = over_the_line(random, &message);
                let (out, time_out) = (random.usize(..(bytes.len() + 16) * PARTS), 1 << random.u8(..11));
                if random.u8(..3) == 0 {
                    exchange_with_switch(bytes, out, time_out)
                } else {
                    Step::Exchange(bytes, None)
                }
            }
        }
    };
    Sequence { options, steps: (0..30).map(step).collect() }
}

fn play(Sequence { options, steps }: &Sequence<Step>, script: &mut Script) -> Result<()> {
    let (site, baud) = site_and_baud(options)?;
    let mut terminal = with_the_switch(&options.iter().map(String::as_str).collect::<Vec<_>>());
    let (mut interface, mut resident) = (Model::new(site), Resident::default());
    let mut sent = terminal.transmitted()?.len();
    for step in steps.iter().chain([&Step::Look]) {
        match step {
            Step::Exchange(bytes, out) => {
                let piece = |&byte: &u8| {
                    format!("{}{:02X}", if byte.count_ones() % 2 == 0 { "bad-parity " } else { "" }, byte & 0o177)
                };
                script.push(format!("send {}", bytes.iter().map(piece).collect::<Vec<_>>().join(" ")));
                let (bench, format) =
                    (terminal.bench(), LineFormat { baud: baud as f64, parity: Parity::None, ..HOST });
                let (start, part) = (bench.now(), CLOCK_HZ / baud / 4);
                let mut end = bench.queue_characters("rx", format, start, bytes)?;
                if let Some(out) = out {
                    script.push(format!(
                        "# off_line is high from {} to {} quarters of a bit after that begins",
                        out.start, out.end
                    ));
                    bench.set_at(start + out.start as u64 * part, "off_line", 1)?;
                    bench.set_at(start + out.end as u64 * part, "off_line", 0)?;
                    end = end.max(start + out.end as u64 * part + 1);
                }
                bench.run_to(end)?;

                let mut wanted = Vec::new();
                for part in heard(bytes, out) {
                    (interface.a1, interface.a2) = (0, 2000);
                    interface.memory.clear();
                    interface.select(0o2000);
                    interface.receive(part);
                    interface.carrier_off();
                    let answer = resident.answer(&interface);
                    wanted.extend(
                        answer.into_iter().flat_map(|(code, text)| message_to(site, interface.station(), code, &text)),
                    );
                }
                script.push(if wanted.is_empty() {
                    "expect no tx".into()
                } else {
                    format!("expect tx {}", data(&wanted))
                });
                let answer = &terminal.transmitted()?[sent..];
                ensure!(answer == wanted, "the answer is {}", data(answer));
                sent += wanted.len();
            }
            Step::Type(keys) => {
                script.push(format!("type {}", data(keys)));
                keys.iter().for_each(|&key| resident.key(key));
                terminal.type_text(keys)?;
            }
            Step::Look => {
                let wanted = resident.screen();
                script.push(format!("expect screen {:?}", wanted.join("\n").trim()));
                let shown = terminal.screen()?;
                ensure!(shown == wanted, "the screen is {shown:?}");
            }
        }
    }
    Ok(())
}

quick_and_long!(the_terminal_does_what_the_model_does, 2, 12, |seeds| hold(seeds, draw, play));

/// Takes the switch out at every `stride` quarters of a bit through a Write, a Poll and their answers.
fn sweep_the_switch(stride: usize) {
    let mut steps = Vec::new();
    for (out, time_out) in (0..26 * PARTS).step_by(stride).zip([1, 30, 600].into_iter().cycle()) {
        let [write, poll] =
            [message(0o161, WRITE, b"W"), message(0o140, POLL, b"")].map(|message| with_parity(&message));
        steps.extend([exchange_with_switch(write, out, time_out), Step::Type(b"r\r".into())]);
        steps.push(exchange_with_switch(poll, out, time_out));
    }
    let sequence = Sequence { options: vec!["site=160".into(), "baud=2400".into()], steps };
    hold(0..1, |_| sequence.clone(), play);
}

#[test]
fn off_line_at_any_character_loses_the_message_coming_in_and_none_of_the_one_going_out() {
    sweep_the_switch(PARTS + 1);
}

#[test]
#[ignore = "slow: 400 exchanges"]
fn off_line_at_any_bit_loses_the_message_coming_in_and_none_of_the_one_going_out() {
    sweep_the_switch(5);
}
