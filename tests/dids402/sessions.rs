//! Seeded sessions of an operator and a host, over every option, at the pins of the top and against [`Model`].

use crate::model::*;
use crate::rig::{CRYSTAL_HZ, Rig, UNUSED};
use crate::sequences::*;
use anyhow::{Result, ensure};
use fastrand::Rng;
use glasstty::{Picture, Setup, Terminal};
use glasstty_hdl::dids402::Layout;
use glasstty_hdl::dids402::switches::*;
use itertools::Itertools;

const STEPS: usize = 90;
#[rustfmt::skip]
const KEYS: [(u64, &str); 14] = [
    (STEP_RIGHT, "RIGHT"), (STEP_LEFT, "LEFT"), (STEP_UP, "UP"), (STEP_DOWN, "DOWN"), (ADV_LINE, "ADV_LINE"),
    (NEW_LINE, "NEW_LINE"), (INSRT, "INSRT"), (DEL, "DEL"), (ERASE_LINE, "ERASE_LINE"), (CURSR_RESET, "CURSR_RESET"),
    (ERASE_MSG, "ERASE_MSG"), (END, "END"), (XMIT, "XMIT"), (BREAK, "BREAK"),
];

#[derive(Clone, Copy)]
enum Step {
    Key(u64),
    Shifted(u64),
    /// With CONTROL, if it is a control code.
    Type(u8),
    /// A key, while the line carries a message to this address: a poll, or another terminal's.
    TypeDuring(u8, u8),
    /// STX and an address.
    Open(u8),
    /// With the time-fill of table 4-2.
    Code(u8),
    Escaped(u8),
    BadParity(u8),
    /// ETX, with or without ENQ before it.
    Close(bool),
    /// Clear-to-send will come this many milliseconds late; and with that, whether the host talks over the sending.
    SlowModem(u32, bool),
    /// Microseconds, which put what follows at another phase of the frame.
    Wait(u32),
    Check,
}
use Step::*;

fn straps(options: &[String]) -> Straps {
    let value = |key: &str| options.iter().find_map(|option| option.strip_prefix(key)?.strip_prefix('=')).unwrap();
    Straps {
        polling: value("mode") == "polling",
        address: value("address").parse().unwrap(),
        broadcast: value("broadcast").parse().ok(),
        reset_after_transmit: value("reset-after-transmit") == "on",
        one_step: value("one-step") == "on",
        line_reset: value("end") == "line",
        eot: value("eot") == "on",
        advance_after_receive: value("advance-after-receive") == "on",
        enq: value("enq") == "on",
    }
}

fn draw(random: &mut Rng) -> Sequence<Step> {
    // Addresses that look like codes are the likeliest to go wrong.
    let address = |random: &mut Rng| if random.bool() { random.u8(..4) } else { random.u8(..64) };
    let mut options = vec![format!("address={}", address(random))];
    options.push(if random.bool() { "broadcast=off".into() } else { format!("broadcast={}", address(random)) });
    for (key, values) in [
        ("mode", &["enquiry", "polling"][..]),
        ("end", &["frame", "line"]),
        ("one-step", &["off", "on"]),
        ("eot", &["off", "on"]),
        ("reset-after-transmit", &["off", "on"]),
        ("advance-after-receive", &["off", "off", "on"]),
        ("enq", &["off", "on", "on"]),
        ("cursor", &["nonblinking", "nonblinking", "nonblinking", "nonblinking", "nonblinking", "blinking"]),
    ] {
        options.push(format!("{key}={}", random.choice(values).unwrap()));
    }
    let (straps, mut steps) = (straps(&options), Vec::new());
    while steps.len() < STEPS {
        steps.push(Wait(random.u32(..16_100)));
        steps.extend(episode(random, &straps));
        steps.extend((random.u8(..3) == 0).then_some(Check));
    }
    Sequence { options, steps }
}

/// A few steps that belong together.
fn episode(random: &mut Rng, straps: &Straps) -> Vec<Step> {
    let (own, all) = (straps.address, straps.broadcast.unwrap_or(straps.address));
    // A stranger's address of 2 would be an STX to this terminal.
    let other = (random.u8(3..60)..).find(|other| ![own, all].contains(other)).unwrap();
    let poll = [Open(own | READ), Close(false)];
    let some = |random: &mut Rng, most, step: fn(&mut Rng) -> Step| {
        (0..random.usize(..=most)).map(|_| step(random)).collect_vec()
    };
    match random.u8(..20) {
        0..4 => some(random, 6, stroke),
        4..9 => {
            let address = random.choice([own, own, own, own, all, all | READ, own | READ, other]).unwrap();
            let next = if random.u8(..3) == 0 { vec![Open(own), character(random)] } else { Vec::new() };
            let close = if random.u8(..8) == 0 { Vec::new() } else { vec![Close(false)] };
            [vec![Open(address)], some(random, 12, character), close, next].concat()
        }
        // To the end of a line, backwards through retrace, and perhaps to the last line.
        9..11 => {
            let up = if random.bool() { vec![Key(CURSR_RESET), Key(STEP_DOWN)] } else { vec![Key(ADV_LINE)] };
            [vec![Key(BREAK)], up, vec![Key(STEP_LEFT); random.usize(9..12)], vec![Key(STEP_UP); random.usize(..2)]]
                .concat()
        }
        // An enquiry, as an operator makes it.
        11..14 => {
            let start = [Key(BREAK), Key(if straps.line_reset { ADV_LINE } else { CURSR_RESET })];
            let modem = SlowModem(random.u32(..40), random.bool());
            [&start, &some(random, 5, stroke)[..], &[modem, Key(END), Key(XMIT)], &poll].concat()
        }
        // An ETX wherever the cursor is, or in the places before the top left, and the message that leads up to it.
        14..17 => {
            let start = if random.u8(..3) == 0 { vec![Key(CURSR_RESET), Key(STEP_LEFT)] } else { Vec::new() };
            let back = vec![Key(STEP_LEFT); random.usize(1..5)];
            [&[Key(BREAK)], &start[..], &[Type(ETX)], &back, &[Key(XMIT)], &poll].concat()
        }
        // The directive of 4-12.3.
        17..19 => {
            let address = random.choice([own, own | READ]).unwrap();
            let back = random.choice([vec![Code(FF)], vec![Code(BS); 3], vec![Code(DC3), Code(CR)], vec![Code(DC3)]]);
            [vec![Open(address)], some(random, 4, character), vec![Escaped(ETX)], back.unwrap(), vec![Close(true)]]
                .concat()
        }
        _ => vec![TypeDuring(random.u8(b'a'..=b'z'), if straps.polling { own | READ } else { other })],
    }
}

fn stroke(random: &mut Rng) -> Step {
    match random.u8(..100) {
        0..2 => Shifted(random.choice([INSRT, DEL]).unwrap()),
        2..10 => Key(random.choice(KEYS).unwrap().0),
        10..55 => Key(random.choice(&KEYS[..9]).unwrap().0),
        55..62 => Type(random.u8(1..=26)),
        _ => Type(random.u8(b' '..=b'~')),
    }
}

fn character(random: &mut Rng) -> Step {
    match random.u8(..100) {
        0..45 => Code(random.choice([NUL, BEL, BS, HT, LF, VT, FF, CR, DC1, DC3, CAN, EOT, SUB, IDLE]).unwrap()),
        45..55 => Escaped(random.choice([ETX, BS, HT, LF, VT, FF, CR, DC1, DC3, CAN, ESC, b'e']).unwrap()),
        55..59 => BadParity(random.choice([STX, ETX, ESC, b'p']).unwrap()),
        _ => Code(random.u8(b' '..=b'~')),
    }
}

/// A code, and the fewest NULs that table 4-2 allows after it.
fn with_time_fill(code: u8) -> Vec<u8> {
    match code {
        BS | FF => vec![code, NUL, NUL, NUL],
        DC1 | DC3 | CAN => vec![code, NUL],
        _ => vec![code],
    }
}

/// The terminal and the model, side by side.
struct Session<'a> {
    terminal: Terminal,
    model: Model,
    script: &'a mut Script,
    /// How many lines of the script the terminal has had.
    played: usize,
    /// Whether the host's last STX has had no ETX.
    open: bool,
    modem: Option<(u32, bool)>,
    own_address: u8,
    /// With the backward L: the top of that in the first cell, and a dot of the first place mark.
    marks: Option<[(usize, usize); 2]>,
}

impl Session<'_> {
    /// Gives the terminal an input, if the model says what it does.
    fn input(&mut self, line: String, model: impl FnOnce(&mut Model) -> Option<()>) -> Result<bool> {
        let mut after = self.model.clone();
        if model(&mut after).is_none() {
            return Ok(false);
        }
        let replies = after.sent.len() > self.model.sent.len();
        self.model = after;
        if let Some((late, talks)) = self.modem.take_if(|_| replies) {
            self.script.extend(["set cts_n=1".into(), line, "wait until rts_n=0".into(), format!("wait {late}ms")]);
            self.script.push("set cts_n=0".into());
            self.script.extend(talks.then(|| format!("send {}", data(&[STX, self.own_address, b'X', ETX]))));
        } else {
            self.script.push(line);
        }
        // The terminal is deaf while it sends, and a host waits for it.
        if replies { self.check().map(|()| true) } else { Ok(true) }
    }

    fn key(&mut self, name: &str, model: impl FnOnce(&mut Model) -> Option<()>) -> Result<bool> {
        self.close()?;
        self.input(format!("key {name}"), model)
    }

    /// Ends the host's message, if it is in one; or else breaks it off, with a new STX that has a bad address.
    fn close(&mut self) -> Result<()> {
        if self.open && !self.step(Close(false))? {
            self.script.push("send 02 bad-parity 00".into());
            self.model.abandon();
        }
        self.open = false;
        Ok(())
    }

    fn step(&mut self, step: Step) -> Result<bool> {
        let name = |key| KEYS.iter().find(|(switch, _)| *switch == key).unwrap().1;
        let send = |bytes: &[u8]| format!("send {}", data(bytes));
        match step {
            Key(key) => self.key(name(key), |model| model.press(key, false)),
            Shifted(key) => self.key(&format!("SHIFT+{}", name(key)), |model| model.press(key, true)),
            Type(code @ ..b' ') => {
                self.key(&format!("CTRL+{}", char::from(code + 0x40)), |model| model.type_code(code))
            }
            Type(code) => {
                self.close()?;
                self.input(format!("type {}", data(&[code])), |model| model.type_code(code))
            }
            TypeDuring(code, address) => {
                self.check()?;
                self.input(format!("type {}\nwait 0s\n{}", data(&[code]), send(&[STX, address, ETX])), |model| {
                    model.type_code(code)?;
                    model.open(address);
                    model.close(false)
                })?;
                self.check().map(|()| true)
            }
            Open(address) => {
                self.open = true;
                self.model.open(address);
                self.input(send(&[STX, address]), |_| Some(()))
            }
            Code(code) => self.input(send(&with_time_fill(code)), |model| model.receive(code)),
            Escaped(code) => self.input(send(&[ESC, code]), |model| model.receive_escaped(code)),
            BadParity(code) => self.input(format!("send bad-parity {code:02X}"), Model::receive_bad_parity),
            Close(enq) => {
                let was_open = std::mem::take(&mut self.open);
                let closed = self.input(send(&[ENQ, ETX][usize::from(!enq)..]), |model| model.close(enq))?;
                self.open = was_open && !closed;
                // A host that has asked waits to see if there is an answer.
                if closed && enq { self.check().map(|()| true) } else { Ok(closed) }
            }
            SlowModem(late, talks) => {
                self.modem = Some((late, talks));
                Ok(true)
            }
            Wait(time) => {
                // Without a check before it, a `wait` would let the next input overtake the last.
                self.close()?;
                self.script.push(format!("expect lamp_wait={}", u8::from(self.model.wait_lamp)));
                self.input(format!("wait {time}us"), |_| Some(()))
            }
            Check => self.check().map(|()| true),
        }
    }

    fn check(&mut self) -> Result<()> {
        self.close()?;
        self.script.push(format!("expect lamp_wait={}", u8::from(self.model.wait_lamp)));
        self.script.push(format!("expect lamp_error={}", u8::from(self.model.error_lamp)));
        self.script.push(format!("expect {}bell", if std::mem::take(&mut self.model.rang) { "" } else { "no " }));
        self.terminal.script(&self.script[self.played..].join("\n"))?;
        let checked = self.outputs();
        self.played = self.script.len();
        checked
    }

    /// Checks what has been sent and what is shown, and adds the nearest that a script has for a check that fails.
    fn outputs(&mut self) -> Result<()> {
        let (model, sent) = (&self.model, self.terminal.transmitted()?);
        if sent != model.sent {
            self.script.extend((!model.sent.is_empty()).then(|| format!("expect tx {}", data(&model.sent))));
            self.script.push("expect no tx".into());
            anyhow::bail!("it sent {}", data(sent));
        }
        let rows = model.cells(' ').iter().map(|row| String::from_iter(row).trim_end().to_owned()).collect_vec();
        let screen = self.terminal.screen()?;
        if screen != rows {
            self.script.push(format!("expect screen {:?}", rows.join("\n").trim_end()));
            anyhow::bail!("it shows {screen:#?}");
        }
        let Some([cursor, mark]) = self.marks else { return Ok(()) };
        let picture = self.terminal.picture()?;
        let cursors = model.cursor_is_visible().then_some((model.row, model.column));
        let found = lit_cells(&picture, cursor).collect_vec();
        ensure!(found == cursors.as_slice(), "the cursor is at {found:?}, not at {cursors:?}");
        let blank = |&(row, column): &(usize, usize)| matches!(model.memory[row][column], NUL..=b' ' | IDLE);
        let idle = cells().filter(|&(row, column)| model.memory[row][column] == IDLE);
        ensure!(lit_cells(&picture, mark).filter(blank).eq(idle), "the place marks are not on the idle places");
        Ok(())
    }
}

fn cells() -> impl Iterator<Item = (usize, usize)> {
    (0..ROWS).cartesian_product(0..COLUMNS)
}

/// The cells that have lit the dot which is at `x`, `y` in the first.
fn lit_cells(picture: &Picture, (x, y): (usize, usize)) -> impl Iterator<Item = (usize, usize)> {
    let (across, down) = (Layout::CELL_DOTS as usize, Layout::CELL_SCANS as usize);
    cells().filter(move |&(row, column)| picture.lit(x + column * across, y + row * down))
}

fn play(sequence: &Sequence<Step>, script: &mut Script) -> Result<()> {
    let options = sequence.options.iter().map(String::as_str).collect_vec();
    let mut terminal = Setup::new("dids402", &options)?.power_up()?;
    script.push("expect no screen \"?\"".into());
    terminal.screen()?;
    let marks = options.contains(&"cursor=nonblinking").then(|| terminal.picture()).transpose()?.map(|picture| {
        let mut dots = (0..picture.height()).cartesian_product(0..picture.width()).map(|(y, x)| (x, y));
        let cursor = dots.find(|&(x, y)| picture.lit(x, y)).unwrap();
        [cursor, dots.find(|&(x, y)| picture.lit(x, y) && x != cursor.0).unwrap()]
    });
    let straps = straps(&sequence.options);
    let (own_address, model) = (straps.address, Model::new(straps));
    let mut session = Session { terminal, model, script, played: 1, open: false, modem: None, own_address, marks };
    sequence.steps.iter().try_for_each(|&step| session.step(step).map(drop))?;
    session.check()
}

quick_and_long!(the_terminal_does_what_the_manual_promises, 3, 35, |seeds| hold(seeds, draw, play));

/// Messages that are thick with slow codes, some of them with no gap between.
fn draw_messages(random: &mut Rng) -> Sequence<Step> {
    let step = |random: &mut Rng| match random.u8(..40) {
        0 => Wait(random.u32(..16_100)),
        1 => Open(b'!'),
        2 => Close(false),
        3..15 => Code(random.choice([BS, HT, VT, FF, CR, LF, DC1, DC3, CAN]).unwrap()),
        15..19 => Escaped(random.choice([ETX, VT, ESC]).unwrap()),
        _ => Code(random.u8(b'a'..=b'z')),
    };
    Sequence { options: Vec::new(), steps: (0..800).map(|_| step(random)).chain([Wait(0)]).collect() }
}

/// On the core, which is five times as quick, and so reaches many more phases of the frame.
fn play_messages(sequence: &Sequence<Step>, script: &mut Script) -> Result<()> {
    let (mut rig, mut model) = (Rig::new(&[]), Model::new(Straps { address: b'!', ..Straps::default() }));
    let mut bytes = vec![STX, b'!'];
    model.open(b'!');
    for &step in &sequence.steps {
        let mut after = model.clone();
        let more = match step {
            Code(code) => after.receive(code).map(|()| with_time_fill(code)),
            Escaped(code) => after.receive_escaped(code).map(|()| vec![ESC, code]),
            Open(address) => Some(vec![STX, address]),
            Close(_) => Some(vec![ETX, STX, b'!']),
            Wait(time) => {
                script.extend([format!("send {}", data(&bytes)), format!("wait {}us", 50_000 + time)]);
                rig.send(std::str::from_utf8(&std::mem::take(&mut bytes))?);
                rig.run(CRYSTAL_HZ * u64::from(33_000 + time) / 1_000_000);
                let (sight, cursor) = (rig.look(), model.cursor_is_visible().then_some((model.row, model.column)));
                ensure!(sight.cells == model.cells(UNUSED) && sight.cursors == cursor.as_slice(), "{:?}", sight.text());
                Some(vec![NUL])
            }
            _ => None,
        };
        if let Some(more) = more {
            bytes.extend(more);
            model = after;
        }
    }
    Ok(())
}

quick_and_long!(the_time_fill_of_table_4_2_is_always_enough, 2, 30, |seeds| hold(seeds, draw_messages, play_messages));
