//! What the tests plug into the core's connectors.

use super::*;
use glasstty_hdl::delta1::repertoire;
use glasstty_sim::bench::TextGrid;

/// Where the terminal's page says the picture is.
pub const TEXT_LEFT: usize = 121;
pub const TEXT_TOP: usize = 30;
pub const SPOTS_LEFT: usize = 153;
pub const SPOTS_TOP: usize = 42;

/// More than the longest edit.
const PATIENCE: u64 = 120_000;

/// The next whole field.
pub fn field(bench: &mut Bench) -> Picture {
    bench.run_fields(bench.now(), 1).unwrap();
    Picture::of_field(bench.monitor().unwrap().fields().back().unwrap())
}

/// The rows of standard characters in some fields.
pub fn read(fields: &[Picture]) -> Vec<String> {
    read_set(0, fields)
}

/// The same, with any setting of the `character_set` strap.
pub fn read_set(character_set: u64, fields: &[Picture]) -> Vec<String> {
    let (pitch, dot, glyphs) = ((8, 9), (1, 1), repertoire(character_set));
    TextGrid { left: TEXT_LEFT, top: TEXT_TOP, columns: 40, rows: 24, pitch, dot, glyph_width: 5, glyphs }.read(fields)
}

/// The text of the next field down to its last row that is not blank, with `|` between rows.
pub fn page(bench: &mut Bench) -> String {
    read(&[field(bench)]).join("|").trim_end_matches('|').into()
}

/// The clocks on which a logged pin became `value`.
pub fn edges_to(bench: &mut Bench, pin: &str, value: u64) -> Vec<u64> {
    bench.take_log(pin).unwrap().iter().skip(1).filter(|edge| edge.value == value).map(|edge| edge.clock).collect()
}

pub fn heard(bench: &mut Bench, pin: &str) -> Vec<u8> {
    let received = bench.take_received(pin).unwrap();
    assert!(received.iter().all(|character| character.parity_ok && character.framed), "{received:?}");
    received.iter().map(|character| character.character).collect()
}

/// The core with every line at rest, a data set that is ready, and a device on the party line connector.
pub struct Core(pub Bench);

impl std::ops::Deref for Core {
    type Target = Bench;
    fn deref(&self) -> &Bench {
        &self.0
    }
}

impl std::ops::DerefMut for Core {
    fn deref_mut(&mut self) -> &mut Bench {
        &mut self.0
    }
}

impl Core {
    pub fn new(options: &[&str]) -> Self {
        let mut core = Self(setup(options).core_bench().unwrap());
        let flat = core.netlist().clone();
        for port in flat.inputs.iter().filter(|port| port.name.ends_with("_n")) {
            core.drive(&port.name, (1 << flat[port.node].width) - 1);
        }
        for line in ["received_data", "clear_to_send", "data_set_ready", "carrier"] {
            core.drive(line, 1);
        }
        core.idle(20);
        core
    }

    pub fn drive(&mut self, pin: &str, value: u64) {
        self.set(pin, value).unwrap();
    }

    pub fn level(&mut self, pin: &str) -> u64 {
        self.get(pin).unwrap()
    }

    pub fn idle(&mut self, clocks: u64) {
        self.run(clocks).unwrap();
    }

    pub fn until(&mut self, pin: &str, value: u64) {
        self.run_until(pin, value, PATIENCE).unwrap();
    }

    /// Holds a line that is true when low for some clocks.
    pub fn assert_for(&mut self, pin: &str, clocks: u64) {
        self.drive(pin, 0);
        self.idle(clocks);
        self.drive(pin, 1);
    }

    pub fn strike(&mut self, contact: u64) {
        self.drive("key_contact", contact);
        self.pulse("key_strobe").unwrap();
    }

    /// Sets the request flip-flop at a trailing edge of ICL (5.9).
    pub fn request(&mut self) {
        self.until("icl", 1);
        self.until("icl", 0);
        self.drive("ireq_n", 0);
    }

    pub fn acquire(&mut self) {
        self.request();
        self.until("inten_n", 0);
    }

    pub fn release(&mut self) {
        self.drive("ireq_n", 1);
        self.assert_for("icp_drive_n", 6);
        self.idle(4);
    }

    /// Waits for DATAVLN, in strides that grow so that a long edit is quick to simulate.
    fn await_turn(&mut self) {
        let start = self.now();
        while self.level("datavl_n") == 1 {
            let waited = self.now() - start;
            assert!(waited < PATIENCE, "DATAVLN stays false");
            self.idle(8 + waited / 2);
        }
        self.idle(1);
    }

    /// Clocks a word in, with some of the control lines true.
    pub fn put_with(&mut self, word: u8, lines: &[&str]) {
        self.await_turn();
        self.drive("idib_drive_n", u64::from(!(word << 1)));
        lines.iter().for_each(|line| self.drive(line, 0));
        self.idle(1);
        self.drive("incki_n", 0);
        self.until("ckr_n", 0);
        self.idle(1);
        lines.iter().chain(&["incki_n"]).for_each(|line| self.drive(line, 1));
        self.drive("idib_drive_n", 0xFF);
    }

    pub fn put(&mut self, words: &[u8]) {
        words.iter().for_each(|&word| self.put_with(word, &[]));
    }

    /// Clocks a word out, and says whether INTRN came with it.
    pub fn fetch(&mut self) -> (u8, bool) {
        self.await_turn();
        assert_eq!(self.level("senden_n"), 0);
        self.drive("inckot_n", 0);
        self.until("ckr_n", 0);
        let (word, last) = (!self.level("idib_n") as u8, self.level("intr_n") == 0);
        assert_eq!(word.count_ones() % 2, 0, "parity of {word:02X}");
        self.idle(1);
        self.drive("inckot_n", 1);
        (word >> 1, last)
    }

    pub fn fetch_to_end(&mut self) -> Vec<u8> {
        let mut words = Vec::new();
        while let (word, last) = self.fetch()
            && words.len() < 5000
        {
            words.push(word);
            if last {
                break;
            }
        }
        words
    }

    /// A clear or edit command.
    pub fn command(&mut self, command: u8) {
        self.acquire();
        self.put_with(command, &["comen_n"]);
        assert_eq!(self.fetch(), (ACK, true));
        self.release();
    }

    pub fn enter_with(&mut self, command: u8, text: &[u8]) {
        self.acquire();
        self.put_with(command, &["comen_n"]);
        assert_eq!(self.fetch(), (ACK, false));
        self.put(&[&[STX], text, &[ETX]].concat());
        assert_eq!(self.fetch(), (ACK, true));
        self.release();
    }

    pub fn enter(&mut self, text: &[u8]) {
        self.enter_with(ENTER, text);
    }

    pub fn place(&mut self, x: u8, y: u8) {
        self.enter_with(ENTER_LINE, &[y]);
        self.enter_with(ENTER_POSITION, &[x]);
    }

    /// What a transmit command sends between STX and ETX.
    pub fn transmit(&mut self, command: u8) -> Vec<u8> {
        self.acquire();
        self.put_with(command, &["comen_n", "xmiten_n"]);
        let words = self.fetch_to_end();
        self.release();
        assert_eq!((words[0], words[words.len() - 1]), (STX, ETX));
        words[1..words.len() - 1].into()
    }

    pub fn cursor(&mut self) -> (u8, u8) {
        (self.transmit(TRANSMIT_X)[0], self.transmit(TRANSMIT_Y)[0])
    }

    /// Blanks the terminal.
    pub fn restart(&mut self) {
        self.pulse("restart").unwrap();
        self.wait(ms(12)).unwrap();
    }
}
