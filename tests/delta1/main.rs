//! The Delta 1 at its pins, against its Reference Manual of September 1969.

mod codes;
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod conversation;
mod display;
mod forms;
mod hostile;
mod keyboard;
mod model;
mod parallel;
mod party_line;
mod peripherals;
mod polled;
mod rig;
mod scripts;
mod seeded;
#[path = "../common/sequences.rs"]
mod sequences;
mod stations;
mod teletype;
mod text;
mod video_options;

use codes::*;
use glasstty::{Bench, Contents, LineFormat, Parity, Picture, Setup, Terminal};
use rig::*;
use std::time::Duration;

fn setup(options: &[&str]) -> Setup {
    Setup::new("delta1", options).unwrap()
}

fn terminal(options: &[&str]) -> Terminal {
    setup(options).power_up().unwrap()
}

fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

fn format(baud: u32) -> LineFormat {
    LineFormat { baud: baud.into(), parity: Parity::Even, stop_bits: 1 }
}

#[test]
fn verilog_of_the_core() {
    insta::assert_snapshot!(setup(&[]).core().unwrap().verilog(Contents::Digest));
}

#[test]
fn options_that_make_no_sense_are_refused_by_name() {
    for (options, cause) in [
        (&["address=A"][..], "two printing ASCII"),
        (&["address=\u{e9}"], "two printing ASCII"),
        (&["address=8041"], "up to 7F"),
        (&["address=0441"], "SOH or EOT"),
        (&["controller=ibm", "address=AB,4142"], "twice"),
        (&["controller=ibm", "address=AB,"], "two printing ASCII"),
        (&["controller=ibm", "address=AA,AB,AC,AD,AE,AF,AG,AH,AI"], "the most is 8"),
        (&["controller=ibm", "synchronous=on", "address=4116"], "an idle line"),
        (&["address=AB,AC"], "needs controller=ibm"),
        (&["colour=blink", "charset=lower"], "needs charset=standard"),
        (&["tape=x", "echoplex=on"], "needs echoplex=off"),
        (&["tape=on"], "name of a file"),
        (&["device=100"], "00 to FF"),
        (&["synchronous=on"], "needs controller=ibm"),
        (&["controller=ibm", "echoplex=on"], "needs controller=tty"),
    ] {
        let error = Setup::new("delta1", options).err().unwrap().to_string();
        assert!(error.contains(cause), "{options:?}: {error}");
    }
}
