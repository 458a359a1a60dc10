//! The devices that share the party line (2.8, 5.9), and the controllers' dialogues (sections 6 and 7).
//!
//! The manual gives an order of priority, and no times for the work. So the model is told when the line was in use, which
//! the pin `party_iack` shows, and works out for itself whose turn each was.

use super::screen::Screen;
use crate::codes::*;
use crate::polled::block;
use anyhow::{Result, bail, ensure};
use std::collections::VecDeque;
use std::ops::Range;

/// An input takes effect within this many clocks of its time. Where that leaves an order open, either is right.
const SLACK: u64 = 96;
/// A device has finished up to this many clocks before the line is seen to be free.
const RELEASE: u64 = 24;
/// 300 characters a second.
const TAPE_PERIOD: u64 = 26_250;

#[derive(Clone, Copy, PartialEq)]
pub enum Controller {
    Teletype,
    Echoplex,
    Polled,
    Parallel,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Key {
    Code(u8),
    Command(u8),
    Conversation,
    Xmit,
    Print,
    Read,
    /// The model knows it only with nothing else going on.
    Reset,
}

/// A text from the computer.
#[derive(Clone)]
pub struct Block {
    pub text: Vec<u8>,
    /// Which character has bad parity. One past the text stands for a wrong LRC.
    pub damaged: Option<usize>,
}

impl Block {
    /// As the terminal takes it (6.1.5).
    pub fn received(&self) -> impl Iterator<Item = u8> {
        self.text.iter().enumerate().map(|(index, &code)| if self.damaged == Some(index) { b'\\' } else { code })
    }
}

/// All that a polling or a parallel computer does while it has the line.
#[derive(Clone)]
pub struct Dialogue {
    pub command: u8,
    pub blocks: Vec<Block>,
    /// Whether it first answers a transmission with NAK.
    pub refuses: bool,
}

impl Dialogue {
    pub fn transmits(&self) -> bool {
        self.command < ENTER
    }
}

#[derive(Clone)]
pub enum Heard {
    Character(u8),
    Dialogue(Dialogue),
}

/// What happened from one quiet moment to the next, with the clock of each thing.
#[derive(Clone, Default)]
pub struct Bout {
    pub keys: VecDeque<(u64, Key)>,
    pub heard: VecDeque<(u64, Heard)>,
    /// While the party line was in use.
    pub turns: Vec<Range<u64>>,
    /// When the printer finished each page.
    pub pages_done: VecDeque<u64>,
}

/// A terminal with a hard-copy unit and a tape reader, at a quiet moment.
#[derive(Clone, PartialEq)]
pub struct Desk {
    controller: Controller,
    pub screen: Screen,
    tape: Vec<u8>,
    tape_position: usize,
    /// When XMIT was pressed, until it has been dealt with.
    xmit: Option<u64>,
    /// What the last bout sent to the computer, and printed.
    pub sent: Vec<u8>,
    pub paper: Vec<u8>,
}

impl Desk {
    pub fn new(controller: Controller, lower_case: bool, tape: &[u8]) -> Self {
        let (screen, tape) = (Screen::new(lower_case), tape.into());
        Self { controller, screen, tape, tape_position: 0, xmit: None, sent: Vec::new(), paper: Vec::new() }
    }

    /// The desk after a bout, once for each way to settle its ties. It is an error if the turns do not fit the inputs.
    pub fn after(&self, bout: &Bout) -> Vec<Result<Self>> {
        let (mut outcomes, mut untried) = (Vec::new(), vec![Vec::new()]);
        while let Some(choices) = untried.pop() {
            let (given, desk) = (choices.len(), Self { sent: Vec::new(), paper: Vec::new(), ..self.clone() });
            let ties = Ties { choices, met: 0 };
            let mut replay = Replay { desk, bout: bout.clone(), ties, waiting: Waiting::default() };
            let fitted = replay.run();
            untried.extend((given..replay.ties.met).map(|tie| [&replay.ties.choices[..tie], &[false]].concat()));
            outcomes.push(fitted.map(|()| replay.desk));
        }
        outcomes
    }

    /// The code chart has CR only for the Teletype controller. Says whether the code means anything.
    fn text(&mut self, code: u8) -> bool {
        if code == b'\r' && matches!(self.controller, Controller::Teletype | Controller::Echoplex) {
            self.screen.cursor.0 = 0;
            return true;
        }
        self.screen.text(code)
    }

    /// Any of it may be the end of the reply, after which the address is stored (3.1).
    fn computer_text(&mut self, code: u8) {
        if self.text(code) {
            self.screen.store_address();
        }
    }

    /// 6.2.2, and section 7.
    fn transmit(&mut self, command: u8) {
        self.sent.extend([&[STX], &self.screen.transmit(command)[..], &[ETX]].concat());
    }

    /// 6.1.4.1. Only the display is sent again (6.1.5).
    fn answer_poll(&mut self, dialogue: &Dialogue) {
        let again = dialogue.refuses && dialogue.command == TRANSMIT_DISPLAY;
        for _ in 0..=usize::from(again) {
            self.sent.extend(block(&[b"B", &self.screen.transmit(dialogue.command)[..]].concat()));
        }
        self.sent.push(EOT);
        if again || !dialogue.refuses {
            self.xmit = None;
        }
    }

    /// 5.2 and 6.1.4.2.
    fn obey(&mut self, &Dialogue { command, ref blocks, .. }: &Dialogue) {
        let known = matches!(command, ENTER | ENTER_LINE | ENTER_POSITION) || self.screen.edit(command);
        self.sent.push(if known { ACK } else { NAK });
        for block in blocks {
            let (before, mut text) =
                ((self.screen.cursor, self.screen.format, self.screen.display_on), block.received());
            if matches!(command, ENTER_LINE | ENTER_POSITION) {
                self.screen.address(command, text.next().unwrap());
                self.screen.store_address();
            }
            text.for_each(|code| self.computer_text(code));
            if block.damaged.is_some() {
                (self.screen.cursor, self.screen.format, self.screen.display_on) = before;
                self.screen.store_address();
            }
            self.sent.push(if block.damaged.is_some() { NAK } else { ACK });
        }
    }
}

/// Settles the orders that are too close to call: as `choices` says, and beyond those for the input.
struct Ties {
    choices: Vec<bool>,
    met: usize,
}

impl Ties {
    fn before(&mut self, input: u64, moment: u64) -> bool {
        if input > moment || input + SLACK < moment {
            return input <= moment;
        }
        self.met += 1;
        self.choices.resize(self.choices.len().max(self.met), true);
        self.choices[self.met - 1]
    }
}

/// In order of priority.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Device {
    Computer,
    /// The Teletype controller, after XMIT.
    Transmitter,
    Keyboard,
    Printer,
    Tape,
}

/// Since when each device has wanted the line, and until when it was last at work.
#[derive(Default)]
struct Waiting {
    key: Option<(u64, Key)>,
    print: Option<u64>,
    tape: Option<u64>,
    keyboard_until: u64,
    receiving_until: u64,
    transmitting_until: u64,
    printing_until: u64,
    reading_until: u64,
}

struct Replay {
    desk: Desk,
    bout: Bout,
    ties: Ties,
    waiting: Waiting,
}

impl Replay {
    fn run(&mut self) -> Result<()> {
        for turn in std::mem::take(&mut self.bout.turns) {
            let mut asking = self.asking(turn.start).into_iter().peekable();
            let device = loop {
                let Some((device, since)) = asking.next() else { bail!("nothing wanted the line at {turn:?}") };
                if asking.peek().is_none() || self.ties.before(since, turn.start) {
                    break device;
                }
            };
            self.serve(device, turn.end);
        }
        let unserved = self.asking(u64::MAX);
        ensure!(unserved.is_empty(), "these never had the line: {unserved:?}");
        Ok(())
    }

    /// Strikes the keys up to a moment, and gives the devices that then want the line.
    fn asking(&mut self, moment: u64) -> Vec<(Device, u64)> {
        while let Some(&(at, key)) = self.bout.keys.front()
            && at <= moment
            && (self.waiting.key.is_none() || self.ties.before(at, moment))
        {
            self.decline_polls(at);
            self.bout.keys.pop_front();
            self.strike(at, key);
        }
        self.decline_polls(moment);
        let mut heard = self.bout.heard.front().map(|&(at, _)| at);
        // What has been received goes on the screen before a block starts.
        let block = self.desk.xmit.filter(|&pressed| {
            let start = self.waiting.receiving_until.max(pressed + SLACK / 2);
            self.desk.controller == Controller::Teletype && !heard.is_some_and(|at| self.ties.before(at, start))
        });
        heard = heard.filter(|_| block.is_none());
        let Waiting { key, print, tape, .. } = self.waiting;
        let devices = [Device::Computer, Device::Transmitter, Device::Keyboard, Device::Printer, Device::Tape];
        let since = devices.into_iter().zip([heard, block, key.map(|(at, _)| at), print, tape]);
        since.filter_map(|(device, since)| Some((device, since.filter(|&since| since <= moment)?))).collect()
    }

    /// 6.1: EOT, if XMIT has not been pressed.
    fn decline_polls(&mut self, moment: u64) {
        while let Some((at, Heard::Dialogue(dialogue))) = self.bout.heard.front()
            && *at <= moment
            && dialogue.transmits()
            && (self.desk.controller, self.desk.xmit) == (Controller::Polled, None)
        {
            self.bout.heard.pop_front();
            self.desk.sent.push(EOT);
        }
    }

    fn strike(&mut self, at: u64, key: Key) {
        let Self { desk, ties, waiting, .. } = self;
        let key = match key {
            Key::Code(code) if !desk.screen.lower_case => Key::Code(code.to_ascii_uppercase()),
            _ => key,
        };
        let locked = desk.controller == Controller::Polled && desk.xmit.is_some();
        match (key, desk.controller) {
            (Key::Reset, _) => {
                desk.screen.reset();
                (desk.xmit, desk.tape_position) = (None, 0);
            }
            // The keyboard stores one key.
            _ if locked || waiting.key.is_some() || ties.before(at, waiting.keyboard_until) => {}
            (Key::Code(code), Controller::Echoplex) => desk.sent.push(code),
            (Key::Command(_) | Key::Xmit, Controller::Echoplex) | (Key::Xmit, Controller::Parallel) => {}
            (Key::Code(_) | Key::Command(_) | Key::Conversation, _) => waiting.key = Some((at, key)),
            // A device that is at work does not hear its key.
            (Key::Xmit, _) if !ties.before(at, waiting.transmitting_until) => desk.xmit = desk.xmit.or(Some(at)),
            (Key::Print, _) if !ties.before(at, waiting.printing_until) => waiting.print = waiting.print.or(Some(at)),
            (Key::Read, _) if !desk.tape.is_empty() && !ties.before(at, waiting.reading_until) => {
                waiting.tape = waiting.tape.or(Some(at + TAPE_PERIOD));
            }
            (Key::Xmit | Key::Print | Key::Read, _) => {}
        }
    }

    fn serve(&mut self, device: Device, end: u64) {
        let Self { desk, bout, ties, waiting } = self;
        match device {
            Device::Computer => {
                waiting.receiving_until = end;
                match bout.heard.pop_front().unwrap().1 {
                    Heard::Character(code) => desk.computer_text(if code == RETURN { DOWN } else { code }),
                    Heard::Dialogue(dialogue) if !dialogue.transmits() => desk.obey(&dialogue),
                    Heard::Dialogue(dialogue) if desk.controller == Controller::Parallel => {
                        desk.transmit(dialogue.command)
                    }
                    Heard::Dialogue(dialogue) => {
                        desk.answer_poll(&dialogue);
                        waiting.keyboard_until = end;
                    }
                }
            }
            Device::Transmitter => {
                desk.transmit(if desk.screen.conversation { TRANSMIT_MESSAGE } else { TRANSMIT_DISPLAY });
                (desk.xmit, waiting.transmitting_until) = (None, end);
                // 6.2.2: it cannot send and receive at once.
                while bout.heard.pop_front_if(|(at, _)| ties.before(*at, end)).is_some() {}
            }
            Device::Keyboard => {
                waiting.keyboard_until = end;
                match waiting.key.take().unwrap().1 {
                    Key::Code(code) => drop(desk.text(if code == b'\r' { RETURN } else { code })),
                    Key::Command(command) => drop(desk.screen.edit(command)),
                    _ => {
                        desk.screen.conversation = !desk.screen.conversation;
                        desk.screen.store_address();
                    }
                }
            }
            Device::Printer => {
                desk.paper.extend(desk.screen.hard_copy());
                (waiting.print, waiting.printing_until) = (None, bout.pages_done.pop_front().unwrap_or(end));
            }
            Device::Tape => {
                let code = desk.tape[desk.tape_position];
                desk.text(code);
                desk.tape_position = (desk.tape_position + 1) % desk.tape.len();
                let stops = code == ETX || desk.tape_position == 0;
                (waiting.tape, waiting.reading_until) = ((!stops).then_some(end - RELEASE + TAPE_PERIOD), end);
            }
        }
    }
}
