//! Where a message starts and ends in conversation mode (3.1, 5.3.1, the note to 5.5.3).

use super::polled::{OPTIONS, ask, block};
use super::*;
use glasstty_hdl::delta1::codes::key;

/// A blank screen in conversation mode, with this address stored.
fn begin_at(core: &mut Core, x: u8, y: u8) {
    core.restart();
    core.place(x, y);
    core.strike(key::CONVERSATION);
    core.idle(40);
}

fn strike_all(core: &mut Core, keys: &[u8]) {
    for &key in keys {
        core.strike(key.into());
        core.idle(1000);
    }
}

#[test]
fn an_inquiry_goes_round_the_bottom_of_the_screen_wherever_the_cursor_is_left() {
    let mut core = Core::new(&[]);
    for moves in [&[][..], &[RETURN], &[LEFT, LEFT], &[UP, LEFT, LEFT, LEFT, LEFT, LEFT, LEFT, LEFT, LEFT]] {
        begin_at(&mut core, 34, 23);
        strike_all(&mut core, b"DO NOT GO^");
        strike_all(&mut core, moves);
        for _ in 0..2 {
            assert_eq!((core.transmit(TRANSMIT_MESSAGE), core.cursor()), (b"DO NOT GO^".into(), (4, 0)), "{moves:?}");
        }
    }
    begin_at(&mut core, 30, 23);
    strike_all(&mut core, b"ONE_\nTWO^");
    assert_eq!(core.transmit(TRANSMIT_MESSAGE), b"ONE\x7FTWO^");
}

#[test]
fn with_no_end_of_message_to_meet_a_transmission_still_ends() {
    let mut core = Core::new(&[]);
    begin_at(&mut core, 35, 23);
    strike_all(&mut core, b"AB");
    assert_eq!(core.transmit(TRANSMIT_MESSAGE), b"AB   ");
    // This one is right of a new line symbol.
    begin_at(&mut core, 35, 23);
    strike_all(&mut core, b"A_^");
    assert_eq!(core.transmit(TRANSMIT_MESSAGE), b"A\x7F");
    // No amount of backing up reaches an imaginary line.
    begin_at(&mut core, 0, 28);
    strike_all(&mut core, &[HOME, b'A']);
    assert_eq!(core.transmit(TRANSMIT_MESSAGE), format!("{:960}", "A").as_bytes());
}

#[test]
fn a_poll_after_a_nak_gets_the_same_inquiry_and_a_reply_starts_the_next() {
    let mut terminal = terminal(&OPTIONS);
    let poll = [EOT, b'A', b'B', TRANSMIT_MESSAGE];
    terminal.script("key CONVERSATION\ntype \"BALANCE?^\"\nkey XMIT").unwrap();
    for response in [NAK, NAK, ACK] {
        assert_eq!(ask(&mut terminal, &poll), block(b"BBALANCE?^"));
        assert_eq!(ask(&mut terminal, &[response]), [EOT]);
    }
    assert_eq!(ask(&mut terminal, &[SOH, b'A', b'B', ENTER]), [ACK]);
    assert_eq!(ask(&mut terminal, &block(b"\n$42\n")), [ACK]);
    terminal.script("send 04\ntype \"WHY?^\"\nkey XMIT").unwrap();
    assert_eq!(ask(&mut terminal, &poll), block(b"BWHY?^"));
}
