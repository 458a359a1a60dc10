//! Tests at the pins: characters go in on the line, and the screen is read off the video.

use crate::entry::ENTRY;
use glasstty::{Error, Setup};

#[test]
fn the_seventeenth_row_scrolls_the_first_away() -> Result<(), Error> {
    let mut terminal = Setup::of(&ENTRY, &[])?.power_up()?;
    let rows: Vec<String> = (1..=17).rev().map(|length| "x".repeat(length)).collect();
    terminal.send(rows.join("\r\n").as_bytes())?;
    assert_eq!(terminal.screen()?, rows[1..]);
    Ok(())
}

#[test]
fn half_duplex_shows_what_is_sent_until_it_is_erased() -> Result<(), Error> {
    let mut terminal = Setup::of(&ENTRY, &["duplex=half", "baud=1200"])?.power_up()?;
    terminal.type_text(b"Ho\x08i")?;
    assert_eq!(terminal.screen()?[0], "Hi");
    terminal.key("ERASE")?;
    assert_eq!(terminal.screen()?.concat(), "");
    assert_eq!(terminal.transmitted()?, b"Ho\x08i");
    Ok(())
}
