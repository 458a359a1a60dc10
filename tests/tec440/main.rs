//! The TEC 440 at its pins, against its Product Description of January 1973.

mod display;
mod hostile;
mod interface;
mod keyboard;
mod model;
mod page;
mod seeded;
#[path = "../common/sequences.rs"]
mod sequences;

use glasstty::{Bench, Contents, LineFormat, Parity, Setup, Terminal};
use std::time::Duration;

const CLOCK_HZ: u64 = 11_980_800;
const SCAN: u64 = 768;
const FIELD: u64 = 260 * SCAN;

fn terminal(options: &[&str]) -> Terminal {
    Setup::new("tec440", options).unwrap().power_up().unwrap()
}

/// The core, once it has cleared itself.
fn core(options: &[&str]) -> Bench {
    let mut bench = Setup::new("tec440", options).unwrap().core_bench().unwrap();
    bench.wait(ms(2)).unwrap();
    bench
}

fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

fn format(baud: u32) -> LineFormat {
    LineFormat { baud: baud.into(), parity: Parity::Even, stop_bits: 1 }
}

fn bottom_line(terminal: &mut Terminal) -> String {
    terminal.screen().unwrap().pop().unwrap()
}

/// The clocks on which a logged pin became `value`.
fn edges_to(bench: &mut Bench, pin: &str, value: u64) -> Vec<u64> {
    bench.take_log(pin).unwrap().iter().filter(|edge| edge.value == value).map(|edge| edge.clock).collect()
}

fn strike(core: &mut Bench, code: u8) {
    core.set("key_data", code.into()).unwrap();
    core.pulse("key_strobe").unwrap();
}

#[test]
fn verilog_of_the_core() {
    insta::assert_snapshot!(Setup::new("tec440", &[]).unwrap().core().unwrap().verilog(Contents::Digest));
}
