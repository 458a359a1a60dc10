//! "Teletype Mode".

use super::rig::*;
use super::*;

/// Quarters of a modem bit in a Teletype character of 100 ms.
const CHARACTER: u64 = 960;

fn printed(rig: &mut Rig) -> Vec<u8> {
    let heard = rig.bench.take_received("teletype_out").unwrap();
    assert!(heard.iter().all(|heard| heard.framed && heard.parity_ok));
    heard.iter().map(|heard| heard.character).collect()
}

fn read_tape(rig: &mut Rig, frames: &[u8]) {
    rig.bench.queue_characters("teletype_in", LineFormat { parity: Parity::None, ..TELETYPE }, 0, frames).unwrap();
    rig.pass(CHARACTER * frames.len() as u64);
}

#[test]
fn output_is_seven_bits_unpacked_or_six_and_a_one_packed_at_ten_characters_a_second() {
    let mut rig = Rig::new();
    for (control, words, expected) in
        [(0o0304, &[0o7701, 0o0021][..], [0o101, X_ON]), (0o0404, &[0o2123], [0o121, 0o123])]
    {
        rig.select_output(control, words);
        assert_eq!((rig.status(), rig.get("sr")), (TRANSMITTING, 0));
        rig.pass(2 * CHARACTER - 20);
        assert_eq!(rig.status(), TRANSMITTING);
        rig.pass(40);
        assert_eq!((rig.status(), rig.get("interrupt"), printed(&mut rig)), (END, 1, expected.into()));
    }
}

#[test]
fn unpacked_input_ends_when_a1_equals_a2_and_checks_no_parity() {
    let mut rig = Rig::new();
    rig.select(0o0124, 3);
    assert_eq!((rig.status(), rig.get("lamp_connect")), (RECEIVING, 1));
    read_tape(&mut rig, &[0o301, 0o101, SYN, 0o102]);
    assert_eq!((rig.status(), rig.get("interrupt"), rig.stored()), (END, 1, vec![0o101, 0o101, 0o026]));
    assert_eq!(printed(&mut rig), b"");
}

#[test]
fn bit_3_sends_x_on_and_x_off_ends_packed_input() {
    let mut rig = Rig::new();
    rig.select(0o0210, 8);
    assert_eq!(rig.status(), RECEIVING);
    rig.pass(CHARACTER + 20);
    assert_eq!((rig.status(), printed(&mut rig)), (RECEIVING, vec![X_ON]));
    read_tape(&mut rig, &[0o121, 0o123, X_OFF | 0o200, 0o101, 0o101]);
    assert_eq!((rig.status(), rig.get("interrupt"), rig.stored()), (END, 0, vec![0o2123]));
}

#[test]
fn the_modem_and_the_teletype_are_not_heard_at_the_same_time() {
    let mut rig = Rig::new();
    rig.select(0o0110, 8);
    rig.receive(&framed(b"A"));
    assert_eq!((rig.status(), rig.stored()), (RECEIVING, vec![]));
    rig.select(0o0500, 8);
    rig.receive(&[SYN, SYN]);
    read_tape(&mut rig, b"A");
    assert_eq!((rig.status(), rig.stored()), (RECEIVING, vec![]));
}
