//! The Data Disc TDS at its pins, against its Reference Manual of July 1969.

mod bridge;
mod channels;
mod command_line;
mod control_terminal;
mod functions;
mod hostile;
mod interface;
mod model;
mod network;
mod panel;
mod performance;
mod seeded;
#[path = "../common/sequences.rs"]
mod sequences;
mod servo;
mod typewriter;

use glasstty::{Bench, Contents, LineFormat, Parity, Picture, Setup, Terminal};
use glasstty_hdl::glyphs::Font;
use itertools::{Itertools, iproduct};
use std::time::Duration;

/// Section 9: 163,800 cells a track, a track a field, and 60 fields a second.
const FIELD: u64 = 163_800;
const FRAME: u64 = 2 * FIELD;
const CLOCK_HZ: u64 = 60 * FIELD;
const SCAN: u64 = FRAME / 525;
/// Where the picture starts in the monitor's raster.
const ORIGIN: (usize, usize) = (96, 36);

// The routing codes of table 4-2.
const EXECUTE: u8 = 0b0000;
const FUNCTION: u8 = 0b0001;
const CHANNEL: u8 = 0b0010;
const COLUMN: u8 = 0b0011;
const LINE_A: u8 = 0b0100;
const LINE_B: u8 = 0b0101;
const DIRECT: u8 = 0b0110;
const LOAD: u8 = 0b1000;
const BUFFER_COLUMN: u8 = 0b1111;

// The function code.
const GRAPHICS: u8 = 0x01;
const WRITE: u8 = 0x02;
const DARK_ON_LIGHT: u8 = 0x04;
const WIDE: u8 = 0x08;
const ERASE: u8 = GRAPHICS | 0x08;
const LARGE: u8 = 0x10;
const ADD: u8 = 0x10;
const SINGLE: u8 = 0x20;

/// 480 lines of 64 graphic bytes.
type Page = Vec<Vec<u8>>;

fn blank() -> Page {
    vec![vec![0; 64]; 480]
}

fn noise(seed: u64) -> Page {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..480).map(|_| (0..64).map(|_| random.u8(..)).collect()).collect()
}

fn page_of(lit: impl Fn(usize, usize) -> bool) -> Page {
    let byte = |x: usize, y: usize| (0..8).fold(0, |byte, bit| byte << 1 | u8::from(lit(8 * x + bit, y)));
    (0..480).map(|y| (0..64).map(|x| byte(x, y)).collect()).collect()
}

fn page_in(picture: &Picture) -> Page {
    page_of(|x, y| picture.lit(ORIGIN.0 + x, ORIGIN.1 + y))
}

#[track_caller]
fn assert_same(seen: &Page, wanted: &Page) {
    if let Some(line) = (0..480).find(|&line| seen[line] != wanted[line]) {
        panic!("line {line} is\n{:02X?}\nand should be\n{:02X?}", seen[line], wanted[line]);
    }
}

/// Draws text as appendix A lays it out, light on dark. A column is as wide in either width of character (B.8).
fn draw(page: &mut Page, function: u8, line: usize, column: usize, text: &str) {
    let font = if function & LARGE == 0 { Font::five_by_seven() } else { Font::seven_by_ten() };
    let (wide, tall) = (if function & WIDE == 0 { 1 } else { 2 }, if function & SINGLE == 0 { 2 } else { 1 });
    for (column, character) in (column..).step_by(wide).zip(text.chars()) {
        let rows = font.rows(character);
        for (x, y) in iproduct!(0..font.width * wide, 0..font.height * tall) {
            let at = column * (font.width + 1) + x;
            if line + y < 480 && rows[y / tall] >> (font.width - 1 - x / wide) & 1 == 1 {
                page[line + y][at / 8] |= 0x80 >> (at % 8);
            }
        }
    }
}

fn drawn(function: u8, line: usize, column: usize, text: &str) -> Page {
    let mut page = blank();
    draw(&mut page, function, line, column, text);
    page
}

fn terminal(options: &[&str]) -> Terminal {
    Setup::new("tds", options).unwrap().power_up().unwrap()
}

fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

fn format(baud: f64, stop_bits: u32) -> LineFormat {
    LineFormat { baud, parity: Parity::None, stop_bits }
}

/// The screen's rows, without the blank ones at the bottom.
fn screen(terminal: &mut Terminal) -> String {
    terminal.screen().unwrap().join("\n").trim_end().into()
}

/// The last two fields that the monitor saw.
fn last_frame(bench: &Bench) -> Picture {
    let fields = bench.monitor().unwrap().fields();
    Picture::woven(&fields[fields.len() - 2], &fields[fields.len() - 1])
}

/// From when to when a logged pin had `value`.
fn spells(bench: &mut Bench, pin: &str, value: u64) -> Vec<(u64, u64)> {
    let log = bench.take_log(pin).unwrap();
    log.windows(2).filter(|pair| pair[0].value == value).map(|pair| (pair[0].clock, pair[1].clock)).collect()
}

/// A computer's interface unit, on connector P1 of the core or of the top.
trait Computer {
    fn pins(&mut self) -> &mut Bench;

    /// Sets the lines, all negative-true, and lowers TRQ.
    fn request(&mut self, routing: u8, data: u8) {
        let bench = self.pins();
        bench.set("trq_n", 1).unwrap();
        bench.run(1).unwrap();
        for (pin, value) in [("a_n", !routing & 0x0F), ("d_n", !data), ("trq_n", 0)] {
            bench.set(pin, value.into()).unwrap();
        }
    }

    fn put(&mut self, routing: u8, data: &[u8]) -> &mut Self {
        for &byte in data {
            self.request(routing, byte);
            self.pins().run_until("tak_n", 0, 2 * FRAME).unwrap();
            self.pins().run_until("tak_n", 1, 20).unwrap();
        }
        self
    }

    fn line(&mut self, line: usize) -> &mut Self {
        self.put(LINE_A, &[(line >> 4) as u8]).put(LINE_B, &[line as u8 & 15])
    }

    /// Loads and executes a row, and leaves the rest to the TDS.
    fn row(&mut self, line: usize, column: u8, text: &[u8]) -> &mut Self {
        self.line(line).put(BUFFER_COLUMN, &[column]).put(LOAD, text).put(EXECUTE, &[0])
    }

    /// Writes a page directly, field A first.
    fn page(&mut self, function: u8, page: &Page) -> &mut Self {
        self.put(FUNCTION, &[function]).put(COLUMN, &[0]);
        for line in (0..480).step_by(2).chain((1..480).step_by(2)) {
            self.line(line).put(DIRECT, &page[line]);
        }
        self
    }

    fn pause(&mut self, clocks: u64) -> &mut Self {
        self.pins().run(clocks).unwrap();
        self
    }

    /// Runs to the start of the next field A, and returns when that is.
    fn next_frame(&mut self) -> u64 {
        let start = (self.pins().now() / FRAME + 1) * FRAME;
        self.pins().run_to(start).unwrap();
        start
    }

    /// The picture in the composite signal, from the next two whole fields.
    fn seen(&mut self) -> Page {
        let bench = self.pins();
        bench.run_fields(bench.now(), 2).unwrap();
        page_in(&last_frame(bench))
    }

    /// The same, once any operation has had its frame.
    fn settled(&mut self) -> Page {
        self.pause(FRAME + 20 * SCAN).seen()
    }
}

impl Computer for Bench {
    fn pins(&mut self) -> &mut Bench {
        self
    }
}

impl Computer for Terminal {
    fn pins(&mut self) -> &mut Bench {
        self.bench()
    }
}

/// The top with SW9 at CMPTR, once it has cleared itself.
fn computer() -> Terminal {
    let mut terminal = terminal(&["source=computer"]);
    terminal.wait(ms(34)).unwrap();
    terminal
}

#[test]
fn no_two_signals_share_a_name() {
    let flat = Setup::new("tds", &["network=split"]).unwrap().top().unwrap().flatten();
    let shared: Vec<&String> = flat.signals.iter().map(|signal| &signal.path).duplicates().collect();
    assert!(shared.is_empty(), "{shared:?}");
}

#[test]
fn verilog_of_the_core() {
    insta::assert_snapshot!(Setup::new("tds", &[]).unwrap().core().unwrap().verilog(Contents::Digest));
}
