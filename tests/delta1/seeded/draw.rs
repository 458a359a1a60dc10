//! Makes up what an operator and a computer do, with a leaning to the ends of lines and of the screen.

use super::{FITTINGS, Step, Stroke};
use crate::codes::*;
use crate::model::Key::{Code, Command};
use crate::model::{Block, Controller, Dialogue, Key};
use crate::sequences::Sequence;
use fastrand::Rng;

const CONVERSATION: Stroke = Stroke("CONVERSATION", 1, Key::Conversation);
const XMIT: Stroke = Stroke("XMIT", 1, Key::Xmit);
const PRINT: Stroke = Stroke("PRINT", 2, Key::Print);
const READ: Stroke = Stroke("READ", 2, Key::Read);
const END: Stroke = Stroke("EOM", 2, Code(EOM));
const BACK: Stroke = Stroke("LEFT", 2, Code(LEFT));
const RISE: Stroke = Stroke("UP", 2, Code(UP));
const NEXT_LINE: Stroke = Stroke("RETURN", 1, Code(b'\r'));
const LINE_SYMBOL: Stroke = Stroke("NEW_LINE", 2, Code(b'_'));
pub(super) const CLEAR: Stroke = Stroke("CLEAR_DISPLAY", 1, Command(CLEAR_DISPLAY));
pub(super) const RESET: Stroke = Stroke("RESET", 2, Key::Reset);

const LETTERS: [Stroke; 5] = [
    Stroke("A", 1, Code(b'a')),
    Stroke("K", 1, Code(b'k')),
    Stroke("Z", 1, Code(b'z')),
    Stroke("7", 1, Code(b'7')),
    Stroke("SPACE", 1, Code(b' ')),
];
/// What mends an inquiry.
const MENDING: [Stroke; 13] = [
    BACK,
    BACK,
    RISE,
    END,
    Stroke("BACKSPACE", 1, Code(BACKSPACE)),
    Stroke("RIGHT", 2, Code(RIGHT)),
    Stroke("DOWN", 2, Code(DOWN)),
    Stroke("HOME", 2, Code(HOME)),
    Stroke("INSERT", 2, Command(INSERT)),
    Stroke("DELETE", 2, Command(DELETE)),
    Stroke("INSERT_LINE", 1, Command(INSERT_LINE)),
    Stroke("DELETE_LINE", 1, Command(DELETE_LINE)),
    Stroke("CLEAR_LINE", 1, Command(CLEAR_LINE)),
];
const OTHERS: [Stroke; 15] = [
    CONVERSATION,
    XMIT,
    PRINT,
    READ,
    NEXT_LINE,
    LINE_SYMBOL,
    CLEAR,
    Stroke("CLEAR_MESSAGE", 1, Command(CLEAR_MESSAGE)),
    Stroke("TAB", 1, Code(TAB)),
    Stroke("FORMAT", 1, Code(FORMAT)),
    Stroke("NORMAL", 2, Code(NORMAL)),
    Stroke("SET_BLINK", 1, Code(SET_BLINK)),
    Stroke("CLEAR_BLINK", 2, Code(CLEAR_BLINK)),
    Stroke("DISPLAY_OFF", 2, Code(DISPLAY_OFF)),
    Stroke("DISPLAY_ON", 2, Code(DISPLAY_ON)),
];

const BEL: u8 = 7;
const CONTROLS: [u8; 16] = [
    BACKSPACE,
    TAB,
    RETURN,
    b'\r',
    SET_BLINK,
    SET_BLINK,
    CLEAR_BLINK,
    UP,
    DOWN,
    NORMAL,
    FORMAT,
    HOME,
    RIGHT,
    LEFT,
    BEL,
    DISPLAY_ON,
];
const TRANSMITS: [u8; 6] =
    [TRANSMIT_MESSAGE, TRANSMIT_MESSAGE, TRANSMIT_LINE, TRANSMIT_X, TRANSMIT_Y, TRANSMIT_DISPLAY];
const NO_COMMAND: u8 = 0x63;
const EDITS: [u8; 8] = [CLEAR_DISPLAY, CLEAR_MESSAGE, CLEAR_LINE, INSERT, INSERT_LINE, DELETE, DELETE_LINE, NO_COMMAND];

fn one_in(random: &mut Rng, times: u8) -> bool {
    random.u8(..times) == 0
}

fn any<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn text(random: &mut Rng, pieces: usize) -> Vec<u8> {
    let mut text = Vec::new();
    for _ in 0..pieces {
        match random.u8(..20) {
            0..6 => text.extend((0..random.usize(1..4)).map(|_| random.u8(b'A'..=b'Z'))),
            6 if pieces > 4 => text.extend((0..random.usize(30..45)).map(|_| random.u8(b' '..0x80))),
            6..9 => text.push(any(random, &[EOM, EOM, b'~', b'_', NEW_LINE])),
            9..11 => text.extend(b"\r\n"),
            // A label and its field.
            11..13 => text.extend([&b"N:"[..], &[RIGHT; 4][random.usize(..4)..]].concat()),
            13 => text.extend([&[HOME, UP][..], &[LEFT; 5][random.usize(..5)..]].concat()),
            _ => text.push(if one_in(random, 60) { DISPLAY_OFF } else { any(random, &CONTROLS) }),
        }
    }
    text
}

/// Short pieces between stop codes. It has no CR, since every line end of a tape's file is read as one LF.
pub fn tape(random: &mut Rng) -> Vec<u8> {
    let mut pieces: Vec<Vec<u8>> = (0..4).map(|piece| text(random, 1 + piece)).collect();
    pieces[0] = b"47".into();
    pieces[1].push(EOM);
    pieces.join(&ETX).into_iter().filter(|&code| code != b'\r').collect()
}

struct Drawing<'a> {
    random: &'a mut Rng,
    controller: Controller,
    steps: Vec<Step>,
}

impl Drawing<'_> {
    fn key(&mut self, stroke: Stroke) {
        self.steps.push(Step::Key(stroke));
    }

    fn maybe(&mut self, times: u8, stroke: Stroke) {
        if one_in(self.random, times) {
            self.key(stroke);
        }
    }

    fn any_key(&mut self) -> Stroke {
        let keys = any(self.random, &[&LETTERS[..], &MENDING, &OTHERS, &OTHERS]);
        any(self.random, keys)
    }

    fn dialogue(&mut self, command: u8, blocks: Vec<Block>) {
        let polled = self.controller == Controller::Polled;
        let dialogue = Dialogue { command, blocks, refuses: polled && one_in(self.random, 3) };
        let meanwhile = (polled && one_in(self.random, 4)).then(|| self.any_key());
        self.steps.push(Step::Dialogue(dialogue, meanwhile));
    }

    fn computer_writes(&mut self, mut text: Vec<u8>) {
        if matches!(self.controller, Controller::Teletype | Controller::Echoplex) {
            let damaged = one_in(self.random, 8).then(|| self.random.usize(..text.len()));
            let clocks = 700 * text.len() as u64;
            let meanwhile = one_in(self.random, 3).then(|| (self.any_key(), self.random.u64(..clocks)));
            return self.steps.push(Step::Text(Block { text, damaged }, meanwhile));
        }
        let polled = self.controller == Controller::Polled;
        let after_edit = if polled { any(self.random, &EDITS[..7]) } else { ENTER };
        let command = any(self.random, &[ENTER, ENTER, ENTER, ENTER_LINE, ENTER_POSITION, after_edit]);
        if matches!(command, ENTER_LINE | ENTER_POSITION) {
            let addresses = [self.random.u8(..0x80), self.random.u8(..24), if command == ENTER_LINE { 23 } else { 38 }];
            text.insert(0, any(self.random, &addresses));
        }
        let mut blocks = vec![Block { text, damaged: None }];
        if polled && one_in(self.random, 4) {
            blocks.insert(0, Block { damaged: Some(self.random.usize(..=blocks[0].text.len())), ..blocks[0].clone() });
            blocks.truncate(self.random.usize(1..=3));
        }
        self.dialogue(command, blocks);
    }

    fn transmit(&mut self, command: u8) {
        self.key(XMIT);
        if matches!(self.controller, Controller::Polled | Controller::Parallel) {
            self.dialogue(command, Vec::new());
        }
    }

    /// As 3.1 tells it, with slips.
    fn inquiry(&mut self) {
        for _ in 0..self.random.usize(1..5) {
            let letter = any(self.random, &LETTERS);
            let stroke =
                if one_in(self.random, 5) { any(self.random, &[READ, READ, NEXT_LINE, LINE_SYMBOL]) } else { letter };
            self.key(stroke);
        }
        if !one_in(self.random, 10) {
            self.key(END);
        }
        for _ in 0..any(self.random, &[0, 0, 1, 2, 3, 5]) {
            let keys = any(self.random, &[&LETTERS[..], &[BACK], &MENDING, &MENDING]);
            let stroke = any(self.random, keys);
            self.key(stroke);
        }
        self.maybe(6, PRINT);
        self.transmit(TRANSMIT_MESSAGE);
        if one_in(self.random, 2) {
            let pieces = self.random.usize(..3);
            let reply = [&b"\r\n"[..], &text(self.random, pieces), b"\r\n"].concat();
            self.computer_writes(reply);
        }
    }

    fn anything(&mut self) {
        let commanding = matches!(self.controller, Controller::Polled | Controller::Parallel);
        match self.random.u8(..40) {
            0..8 => self.inquiry(),
            8..17 => {
                let pieces = self.random.usize(1..9);
                let text = text(self.random, pieces);
                self.computer_writes(text);
            }
            // A form, and TAB in it, which keeps the line long enough for others to queue up.
            17..19 => {
                let form = [&text(self.random, 4)[..], &[FORMAT, TAB], &text(self.random, 2)].concat();
                self.computer_writes(form);
            }
            19..22 if commanding => {
                let command = any(self.random, &EDITS);
                self.dialogue(command, Vec::new());
            }
            22..25 if commanding => {
                let command = any(self.random, &TRANSMITS);
                if one_in(self.random, 3) { self.dialogue(command, Vec::new()) } else { self.transmit(command) }
            }
            25 | 26 => self.steps.push(Step::Wait(self.random.u64(..8000))),
            27 => self.steps.push(Step::Look),
            28 if one_in(self.random, 2) => self.steps.push(Step::Reset),
            29 if one_in(self.random, 2) && self.controller != Controller::Echoplex => {
                self.steps.push(Step::Graphic(!one_in(self.random, 4)));
            }
            30 => self.key(PRINT),
            31 => self.key(READ),
            _ => {
                let stroke = self.any_key();
                self.key(stroke);
            }
        }
    }
}

/// `options` are those of each fitting.
pub(super) fn sequence(random: &mut Rng, options: &[Vec<String>]) -> Sequence<Step> {
    let weighted: Vec<usize> = (0..FITTINGS.len()).flat_map(|index| vec![index; FITTINGS[index].weight]).collect();
    let index = any(random, &weighted);
    let mut drawing = Drawing { random, controller: FITTINGS[index].controller, steps: Vec::new() };
    drawing.maybe(2, RISE);
    drawing.maybe(2, BACK);
    if !one_in(drawing.random, 4) {
        drawing.key(CONVERSATION);
    }
    while drawing.steps.len() < 22 {
        drawing.anything();
    }
    Sequence { options: options[index].clone(), steps: drawing.steps }
}
