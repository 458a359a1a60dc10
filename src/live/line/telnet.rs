//! The client's side of telnet (RFC 854). It agrees to a character at a time, with the echo at the far end,
//! and tells the terminal's type (RFC 1091) and size (RFC 1073).

const SE: u8 = 240;
const BRK: u8 = 243;
const SB: u8 = 250;
const WILL: u8 = 251;
const WONT: u8 = 252;
const DO: u8 = 253;
const DONT: u8 = 254;
const IAC: u8 = 255;

const BINARY: u8 = 0;
const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;
const TERMINAL_TYPE: u8 = 24;
const WINDOW_SIZE: u8 = 31;

const IS: u8 = 0;
const SEND: u8 = 1;
/// Longer than any subnegotiation that is answered.
const LONGEST_REQUEST: usize = 8;

pub(super) const BREAK: [u8; 2] = [IAC, BRK];

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Data,
    AfterReturn,
    Command,
    Option(u8),
    Subnegotiation,
    SubnegotiationCommand,
}

#[derive(Default)]
pub(super) struct Telnet {
    state: State,
    /// The options that are on at each end.
    ours: Vec<u8>,
    theirs: Vec<u8>,
    /// The subnegotiation so far.
    request: Vec<u8>,
    /// The terminal's own name, until it has been offered. Few hosts know it, so every later offer is `dumb`.
    name: Option<&'static str>,
    /// Columns and rows.
    size: [u16; 2],
}

fn subnegotiation(option: u8, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let data = data.into_iter().flat_map(|byte| std::iter::repeat_n(byte, 1 + usize::from(byte == IAC)));
    [IAC, SB, option].into_iter().chain(data).chain([IAC, SE]).collect()
}

impl Telnet {
    pub fn new(name: &'static str, size: [u16; 2]) -> Self {
        Self { name: Some(name), size, ..Self::default() }
    }

    /// Gives what tells the host of the screen's size, if it has asked to be told.
    pub fn resize(&mut self, size: [u16; 2]) -> Vec<u8> {
        self.size = size;
        match self.ours.contains(&WINDOW_SIZE) {
            true => subnegotiation(WINDOW_SIZE, size.into_iter().flat_map(u16::to_be_bytes)),
            false => Vec::new(),
        }
    }

    /// Takes bytes that may be cut anywhere, and gives the data among them and the answers to send.
    pub fn receive(&mut self, bytes: &[u8]) -> (Vec<u8>, Vec<u8>) {
        let (mut data, mut answers) = (Vec::new(), Vec::new());
        for &byte in bytes {
            self.state = match (self.state, byte) {
                (State::Data | State::AfterReturn, IAC) => State::Command,
                (State::AfterReturn, 0) => State::Data,
                (State::Data | State::AfterReturn, _) | (State::Command, IAC) => {
                    data.push(byte);
                    if byte == b'\r' && !self.theirs.contains(&BINARY) { State::AfterReturn } else { State::Data }
                }
                (State::Command, WILL | WONT | DO | DONT) => State::Option(byte),
                (State::Option(verb), _) => {
                    let answer = self.negotiate(verb, byte);
                    answers.extend(answer.into_iter().flat_map(|answer| [IAC, answer, byte]));
                    if (answer, byte) == (Some(WILL), WINDOW_SIZE) {
                        answers.extend(self.resize(self.size));
                    }
                    State::Data
                }
                (State::Command, SB) => State::Subnegotiation,
                (State::Subnegotiation, IAC) => State::SubnegotiationCommand,
                (State::Command, _) => State::Data,
                (State::SubnegotiationCommand, SE) => {
                    if std::mem::take(&mut self.request) == [TERMINAL_TYPE, SEND] && self.ours.contains(&TERMINAL_TYPE)
                    {
                        let name = self.name.take().unwrap_or("dumb");
                        answers.extend(subnegotiation(TERMINAL_TYPE, [IS].into_iter().chain(name.bytes())));
                    }
                    State::Data
                }
                (State::Subnegotiation | State::SubnegotiationCommand, _) => {
                    self.request.extend((self.request.len() < LONGEST_REQUEST).then_some(byte));
                    State::Subnegotiation
                }
            };
        }
        (data, answers)
    }

    /// A request for what already holds gets no answer, or the two ends could answer each other for ever.
    fn negotiate(&mut self, verb: u8, option: u8) -> Option<u8> {
        let (on, known, yes, no) = match verb {
            WILL | WONT => (&mut self.theirs, &[BINARY, ECHO, SUPPRESS_GO_AHEAD][..], DO, DONT),
            _ => (&mut self.ours, &[BINARY, SUPPRESS_GO_AHEAD, TERMINAL_TYPE, WINDOW_SIZE][..], WILL, WONT),
        };
        let is_wanted = matches!(verb, WILL | DO);
        if is_wanted == on.contains(&option) {
            None
        } else if is_wanted && known.contains(&option) {
            on.push(option);
            Some(yes)
        } else {
            on.retain(|&other| other != option);
            Some(no)
        }
    }

    /// The bytes that carry some data.
    pub fn send(&self, data: &[u8]) -> Vec<u8> {
        let bytes = |&byte: &u8| match byte {
            IAC => vec![IAC, IAC],
            b'\r' if !self.ours.contains(&BINARY) => vec![byte, 0],
            _ => vec![byte],
        };
        data.iter().flat_map(bytes).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_taken_out_and_answered_once_wherever_the_stream_is_cut() {
        let stream = b"a\r\0\xFF\xFFb\xFF\xF2c\xFF\xFB\x01\xFF\xFB\x01\xFF\xFD\x20\xFF\xFA\x18\xFF\xFF\xF0\xFF\xF0d\
            \xFF\xFB\x00\r\0\xFF\xFC\x01\xFF\xFC\x01";
        for size in 1..6 {
            let mut telnet = Telnet::default();
            let (data, answers): (Vec<_>, Vec<_>) = stream.chunks(size).map(|piece| telnet.receive(piece)).unzip();
            assert_eq!(data.concat(), b"a\r\xFFbcd\r\0");
            assert_eq!(answers.concat(), b"\xFF\xFD\x01\xFF\xFC\x20\xFF\xFD\x00\xFF\xFE\x01");
            assert_eq!(telnet.send(b"\xFF\r"), b"\xFF\xFF\r\0");
            telnet.receive(b"\xFF\xFD\x00");
            assert_eq!(telnet.send(b"\r"), b"\r");
        }
    }

    #[test]
    fn the_size_is_told_once_it_is_asked_for_and_the_name_gives_way_to_dumb() {
        let (mut telnet, ask) = (Telnet::new("tec440", [72, 24]), b"\xFF\xFA\x18\x01\xFF\xF0");
        assert_eq!((telnet.resize([80, 24]), telnet.receive(ask).1), (vec![], vec![]));
        assert_eq!(telnet.receive(b"\xFF\xFD\x1F\xFF\xFD\x1F").1, b"\xFF\xFB\x1F\xFF\xFA\x1F\0\x50\0\x18\xFF\xF0");
        assert_eq!(telnet.resize([255, 40]), b"\xFF\xFA\x1F\0\xFF\xFF\0\x28\xFF\xF0");
        assert_eq!(telnet.receive(b"\xFF\xFD\x18").1, b"\xFF\xFB\x18");
        for name in ["tec440", "dumb", "dumb", "dumb"] {
            let answer: Vec<u8> = ask.iter().flat_map(|&byte| telnet.receive(&[byte]).1).collect();
            assert_eq!(answer, [b"\xFF\xFA\x18\0", name.as_bytes(), b"\xFF\xF0"].concat());
        }
    }
}
