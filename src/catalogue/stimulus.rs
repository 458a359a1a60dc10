//! What `verify` plays into the shell, which is the same for every terminal.
//!
//! The keyboard is played wire by wire, since `key` has no name for the right-hand modifiers and answers no command.

/// Scan codes: both Shift keys, both Ctrl keys, both Alt keys, Page Up, which is an extended key, and Caps Lock.
const KEYS: [u8; 11] = [0x12, 0x59, 0x14, 0xE0, 0x14, 0x11, 0xE0, 0x11, 0xE0, 0x7D, 0x58];
/// The keyboard's answers as its Caps Lock lamp is set: it asks for the command again, and then takes both bytes.
const ANSWERS: [u8; 3] = [0xFE, 0xFA, 0xFA];
const SELF_TEST_PASSED: u8 = 0xAA;

/// A script of about 17 ms for the start of every stimulus. Under the test picture, it holds down every modifier key, has a
/// lamp lit and garbles a self-test. It ends with a reset, so the terminal must then be given time to clear itself.
pub(super) fn shell() -> String {
    [
        "set test_picture=1\n".into(),
        KEYS.map(|code| frame(code, true)).concat(),
        ANSWERS.map(|answer| take_command() + &frame(answer, true)).concat(),
        frame(SELF_TEST_PASSED, false),
        take_command(),
        "set test_picture=0\nset reset=1\nwait 10us\nset reset=0\n".into(),
    ]
    .concat()
}

fn frame(byte: u8, good_parity: bool) -> String {
    let data = (0..8).map(|place| byte >> place & 1 == 1);
    let parity = byte.count_ones().is_multiple_of(2) == good_parity;
    [false].into_iter().chain(data).chain([parity, true]).map(bit).collect()
}

/// Follows the shell's pull on the clock wire, as a real wire would, and then clocks its frame in.
fn take_command() -> String {
    let follow = "wait until ps2_clock_pull=1\nset ps2_clock=0\nwait until ps2_clock_pull=0\nset ps2_clock=1\n";
    format!("{follow}{}", bit(true).repeat(11))
}

fn bit(level: bool) -> String {
    format!("set ps2_data={}\nwait 15us\nset ps2_clock=0\nwait 30us\nset ps2_clock=1\nwait 15us\n", u8::from(level))
}
