//! The Raytheon DIDS-402 at its pins, against its Technical Manual of August 1968.

#[path = "../common/mod.rs"]
mod common;
mod designators;
mod edges;
mod functions;
mod hostile;
mod keyboard;
mod model;
mod options;
mod receive;
mod rig;
#[path = "../common/sequences.rs"]
mod sequences;
mod sessions;
mod text;
mod timing;
mod top;
mod transmit;

use glasstty::{Contents, Setup};

#[test]
fn verilog_of_the_core() {
    insta::assert_snapshot!(Setup::new("dids402", &[]).unwrap().core().unwrap().verilog(Contents::Digest));
}

#[test]
fn the_only_memory_of_the_core_is_the_delay_line_and_it_is_one_bit_wide() {
    let flat = Setup::new("dids402", &[]).unwrap().core().unwrap().flatten();
    assert_eq!(flat.memories.iter().map(|memory| memory.width).collect::<Vec<_>>(), [1, 1]);
}

#[test]
fn every_signal_on_the_circuit_page_can_be_traced() {
    let flat = Setup::new("dids402", &[]).unwrap().top().unwrap().flatten().optimised();
    let quoted = |text: &'static str| text.split('`').skip(1).step_by(2);
    let (mut board, mut checked) = (None, 0);
    for line in include_str!("../../docs/dids402-circuits.md").lines() {
        if line.starts_with("## ") {
            board = quoted(line).next();
        } else if let (Some(board), &[_, _, block, signals, _]) = (board, &line.split('|').collect::<Vec<_>>()[..]) {
            for signal in quoted(signals) {
                let path = [board].into_iter().chain(quoted(block)).chain([signal]).collect::<Vec<_>>().join(".");
                assert!(flat.signals.iter().any(|known| known.path == path), "{path}");
                checked += 1;
            }
        }
    }
    assert!(checked > 100);
}
