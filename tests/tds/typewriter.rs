//! Text from the computer that is formatted for a typewriter (1.2).

use super::*;

#[test]
fn typewriter_text_can_be_written_directly_as_it_stands() {
    let mut computer = computer();
    computer.put(FUNCTION, &[WRITE | SINGLE]).line(20).put(COLUMN, &[3]).put(DIRECT, b"A\r\nB\x8A\nC\x8DD");
    assert_eq!(screen(&mut computer), "\n\n   A\nB\n\nDC");
}

#[test]
fn typewriter_lines_go_through_the_row_buffer_with_no_addresses() {
    let mut computer = computer();
    computer.put(FUNCTION, &[WRITE | SINGLE | LARGE]).line(456).put(COLUMN, &[2]);
    for line in [&b"last but one\r\n"[..], b"last\r\n", b"\r\n", b"\nthird"] {
        computer.put(LOAD, line).put(EXECUTE, &[0, 0]);
    }
    let mut page = drawn(SINGLE | LARGE, 456, 2, "last but one");
    draw(&mut page, SINGLE | LARGE, 468, 0, "last");
    draw(&mut page, SINGLE | LARGE, 24, 0, "third");
    assert_same(&computer.settled(), &page);
}

#[test]
fn a_line_address_overrides_line_feeds_and_an_execute_moves_no_line() {
    let mut computer = computer();
    computer.put(FUNCTION, &[WRITE | SINGLE]).row(0, 0, b"TOP\r\n\n").put(EXECUTE, &[0]);
    computer
        .row(30, 0, b"\r")
        .put(EXECUTE, &[0])
        .row(10, 0, b"OLD")
        .put(EXECUTE, &[0])
        .put(LOAD, b"N")
        .put(EXECUTE, &[0]);
    assert_eq!(screen(&mut computer), "TOP\nNLD");
}

#[test]
fn in_graphics_the_same_codes_are_bytes() {
    let (mut computer, mut page) = (computer(), blank());
    computer.put(FUNCTION, &[GRAPHICS | WRITE]).line(0).put(DIRECT, b"\r\n").row(1, 0, b"\n\r");
    (page[0][0], page[0][1], page[1][0], page[1][1]) = (0x0D, 0x0A, 0x0A, 0x0D);
    assert_same(&computer.settled(), &page);
}

#[test]
fn a_line_feed_counts_though_the_row_buffer_is_loaded_during_a_direct_write() {
    let mut computer = computer();
    computer.put(FUNCTION, &[WRITE | SINGLE]).put(DIRECT, b"A").put(LOAD, b"\nB\n").put(EXECUTE, &[0, 0]);
    computer.put(LOAD, b"C").put(EXECUTE, &[0]);
    assert_eq!(screen(&mut computer), "A\nB\nC");
}

#[test]
fn a_line_feed_from_an_odd_line_address_reaches_the_last_row() {
    let mut computer = computer();
    computer.put(FUNCTION, &[WRITE | SINGLE]).line(463).put(DIRECT, b"\nA");
    assert_same(&computer.settled(), &drawn(SINGLE, 472, 0, "A"));
}
