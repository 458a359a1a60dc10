//! Seeded sequences of control words, line traffic and switching, with the interface held to its model after each.
//!
//! The test is the processor here, so a failure is printed as a list of steps, and not as a script.

use super::interface_model::*;
use super::rig::Rig;
use super::sequences::*;
use super::*;
use anyhow::{Result, ensure};
use fastrand::Rng;

#[derive(Clone, Debug)]
enum Step {
    /// A control word, on a buffer that starts at an address and holds some words.
    Select(u16, u16, Vec<u16>),
    /// New addresses in the middle of a receive operation ("Third Word Present"): the first, and a length.
    MoveBuffer(u16, u16),
    Receive(Vec<u8>),
    StrayBits(Vec<u8>),
    CarrierOff,
    ClearToSend(bool),
    TransmitClocks(usize),
    Tape(Vec<u8>),
    OffLine(bool),
    TakeInterrupt,
    MasterClear,
}

fn text(random: &mut Rng, length: usize) -> Vec<u8> {
    let code =
        |_| if random.u8(..8) == 0 { random.choice([SYN, 0o001, 0o003, X_OFF]).unwrap() } else { random.u8(..0o200) };
    (0..length).map(code).collect()
}

/// A normal message, most often a legal one for this site.
pub fn any_message(random: &mut Rng, site: u8, text: &[u8]) -> Vec<u8> {
    let code = random.choice([&MESSAGES[..], &[POLL, WRITE]].concat()).unwrap();
    let mut heading = [site, random.choice([0o140, 0o160]).unwrap() + u8::from(code != POLL), code];
    if random.u8(..5) == 0 {
        heading[random.usize(..3)] ^= 1 << random.choice([0, 0, 1, 2, 3, 4, 5, 6]).unwrap();
    }
    let text = if matches!(code, POLL | ALERT) && random.u8(..8) != 0 { &[] } else { text };
    message_to(heading[0], heading[1], heading[2], text)
}

/// The characters with their parity bits, as a line that is sometimes noisy delivers them.
pub fn over_the_line(random: &mut Rng, characters: &[u8]) -> Vec<u8> {
    let mut bytes = with_parity(characters);
    let at = random.usize(..bytes.len());
    match random.u8(..20) {
        0 | 1 => bytes[at] ^= 0o200,
        2 => bytes[at] ^= 1 << random.u8(..7),
        3 => bytes[at] ^= 0o200 | 1 << random.u8(..7),
        4 => bytes.truncate(at + 1),
        5 => bytes.insert(at, SYN),
        6 => drop(bytes.remove(at)),
        _ => {}
    }
    bytes
}

fn mishap(random: &mut Rng) -> Vec<Step> {
    match random.u8(..12) {
        0 => vec![Step::CarrierOff],
        1 => vec![Step::StrayBits((0..random.u8(1..8)).map(|_| random.u8(..2)).collect())],
        2 => vec![Step::OffLine(true), Step::OffLine(false)],
        3..6 => vec![
            Step::OffLine(true),
            Step::TransmitClocks(random.usize(..20)),
            Step::Receive(vec![SYN; 2]),
            Step::OffLine(false),
        ],
        6 => vec![Step::ClearToSend(false), Step::TransmitClocks(3), Step::ClearToSend(true)],
        7 | 8 => vec![Step::MoveBuffer(random.u16(..4096), random.u16(1..5))],
        9 => vec![Step::TakeInterrupt],
        10 => vec![Step::Tape(text(random, 1))],
        _ => vec![Step::MasterClear],
    }
}

/// One operation, with the traffic that it expects, in pieces.
fn operation(random: &mut Rng, site: u8) -> Vec<Step> {
    let select = match random.u8(..20) {
        0..9 => 0o20,
        9..12 => random.u16(5..=6),
        12..17 => random.choice([0o07, 0o10, 0o30, 0o40, 0o50, 0o60, 0o70]).unwrap(),
        17 | 18 => random.u16(1..=4),
        _ => random.u16(..0o100),
    };
    let bank = if random.u8(..30) == 0 { 3 } else { random.u16(..3) };
    let length = if (1..=4).contains(&select) { random.usize(..3) } else { random.usize(..7) };
    let words = text(random, length).into_iter().map(|code| random.u16(..4096) & !0o177 | u16::from(code)).collect();
    let first = random.choice([0, 0o1000, 0o7775]).unwrap();
    let mut steps = vec![Step::Select(select << 6 | random.u16(..0o20) << 2 | bank, first, words)];

    // The text fills the buffer, or is a little too short or too long.
    let characters = (length << random.u8(..2)).saturating_add_signed(random.choice([-2, -1, 0, 0, 0, 1]).unwrap());
    let text = text(random, characters);
    let pieces: Vec<Step> = match select {
        1 | 2 => text.into_iter().map(|code| Step::Tape(vec![code | random.u8(..) & 0o200])).collect(),
        3 | 4 => Vec::new(),
        5 | 6 | 0o20 => {
            let messages = match select {
                0o20 => [any_message(random, site ^ 1, &text), any_message(random, site, &text)]
                    [random.usize(..4).min(1)..]
                    .concat(),
                _ => framed(&text),
            };
            over_the_line(random, &messages)
                .chunks(random.usize(1..5))
                .map(|bytes| Step::Receive(bytes.into()))
                .collect()
        }
        _ => {
            let clocks = (0..10).map(|_| Step::TransmitClocks(random.usize(..40)));
            [Step::TransmitClocks(2), Step::ClearToSend(true)].into_iter().chain(clocks).collect()
        }
    };
    let (count, troubled) = (pieces.len(), random.bool());
    for piece in pieces {
        if troubled && random.usize(..count) < 2 {
            steps.extend(mishap(random));
        }
        steps.push(piece);
    }
    steps.extend(random.choice([Step::CarrierOff, Step::ClearToSend(false), Step::TakeInterrupt]));
    steps
}

fn draw(random: &mut Rng) -> Sequence<Step> {
    let site = random.u8(0o160..=0o177);
    let options = vec![format!("site={site:o}"), format!("baud={}", random.choice([2400, 2000]).unwrap())];
    Sequence { options, steps: (0..30).flat_map(|_| operation(random, site)).collect() }
}

/// The site address and the line's speed, which are a sequence's first two options.
pub fn site_and_baud(options: &[String]) -> Result<(u8, u64)> {
    Ok((u8::from_str_radix(&options[0]["site=".len()..], 8)?, options[1]["baud=".len()..].parse()?))
}

fn agree(rig: &mut Rig, model: &Model) -> Result<()> {
    let (status, (sr, sd)) = (model.status(), model.send_lines());
    let lamps = [("lamp_parity", status >> 2 & 1), ("lamp_connect", (status >> 5 & 3).min(1))];
    let pins = [("status", status), ("interrupt", model.interrupt.into()), ("sr", sr.into()), ("sd", sd.into())];
    for (pin, wanted) in pins.into_iter().chain(lamps) {
        let value = rig.get(pin);
        ensure!(value == wanted, "{pin} is {value:04o}, and should be {wanted:04o}");
    }
    Ok(())
}

fn load_addresses(rig: &mut Rig, model: &mut Model, first: u16, length: u16) {
    (model.a1, model.a2) = (first, (first + length) % 4096);
    rig.load("load_a1", model.a1);
    rig.load("load_a2", model.a2);
}

fn take(step: &Step, rig: &mut Rig, model: &mut Model) -> Result<()> {
    // In quarters of a modem bit.
    let teletype_character = 4 * rig.bit_rate / 10 + 10;
    match *step {
        Step::Select(control, first, ref words) => {
            rig.load("load_control", 0);
            model.memory = (first..).zip(words).map(|(address, &word)| ((control & 3, address % 4096), word)).collect();
            rig.memory = model.memory.clone();
            load_addresses(rig, model, first, words.len() as u16);
            rig.load("load_control", control);
            model.select(control);
            if !model.printing.is_empty() {
                agree(rig, model)?;
                rig.pass(teletype_character * model.printing.len() as u64);
            }
            let heard = rig.bench.take_received("teletype_out")?;
            let (heard, wanted) = (heard.iter().map(|heard| heard.character).collect::<Vec<u8>>(), model.printed());
            ensure!(heard == wanted, "the Teletype got {heard:02X?}, and not {wanted:02X?}");
        }
        Step::MoveBuffer(first, length) if matches!(model.operation, Operation::Normal | Operation::Universal) => {
            load_addresses(rig, model, first, length);
        }
        Step::MoveBuffer(..) => {}
        Step::Receive(ref bytes) => {
            rig.receive_raw(bytes);
            model.receive(bytes);
        }
        Step::StrayBits(ref bits) => {
            rig.receive_bits(bits.iter().copied());
            bits.iter().for_each(|&bit| model.receive_bit(bit));
        }
        Step::CarrierOff => {
            rig.carrier(false);
            model.carrier_off();
        }
        Step::ClearToSend(on) => {
            rig.set("cts", on.into());
            model.clear_to_send(on);
        }
        Step::TransmitClocks(count) => {
            for level in [1, 0].repeat(count) {
                rig.set("sct", level);
                rig.pass(2);
                if level == 1 {
                    model.transmit_clock();
                }
                agree(rig, model)?;
            }
        }
        Step::Tape(ref frames) => {
            rig.bench.queue_characters("teletype_in", LineFormat { parity: Parity::None, ..TELETYPE }, 0, frames)?;
            rig.pass(teletype_character * frames.len() as u64);
            frames.iter().for_each(|&frame| model.tape_frame(frame));
        }
        Step::OffLine(off) => {
            rig.set("off_line", off.into());
            model.switch(off);
        }
        Step::TakeInterrupt => {
            rig.bench.pulse("interrupt_taken")?;
            model.interrupt = false;
        }
        Step::MasterClear => {
            rig.bench.pulse("reset")?;
            model.master_clear();
            load_addresses(rig, model, 0, 0);
        }
    }
    Ok(())
}

fn play(Sequence { options, steps }: &Sequence<Step>, script: &mut Script) -> Result<()> {
    let (site, bit_rate) = site_and_baud(options)?;
    let (mut rig, mut model) = (Rig { bit_rate, ..Rig::new() }, Model::new(site));
    rig.set("site", u16::from(site - 0o160));
    for step in steps {
        script.push(format!("# {step:X?}"));
        take(step, &mut rig, &mut model)?;
        rig.pass(1);
        agree(&mut rig, &model)?;
        ensure!(rig.memory == model.memory, "memory holds {:X?}, and should hold {:X?}", rig.memory, model.memory);
        // The manual does not say how far ahead of the line words are fetched.
        ensure!(
            model.operation == Operation::Transmit || rig.get("address") == model.a1,
            "A1 should be {:04o}",
            model.a1
        );
    }
    Ok(())
}

quick_and_long!(the_interface_does_what_the_model_does, 6, 50, |seeds| hold(seeds, draw, play));
