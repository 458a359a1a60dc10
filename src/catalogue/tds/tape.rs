//! Text as the control Teletype would send it.

use glasstty_hdl::tds::codes::teletype::{ADDRESS_MODE, ALT_MODE, LINE_FEED, RETURN, UP};
use glasstty_sim::bench::LineFormat;
use std::time::Duration;

/// A row can take a frame to write, so no line may arrive in less.
pub(super) const SHORTEST_LINE: Duration = Duration::from_millis(35);

/// The keys that select one of the first 64 channels (C.3).
pub(super) fn select(channel: usize) -> Vec<u8> {
    [&[ADDRESS_MODE as u8], format!("{channel:02o}").as_bytes(), &[ADDRESS_MODE as u8]].concat()
}

/// The keys for a character whose own code is ALT MODE.
pub(super) fn spell(character: u8) -> Option<[u8; 3]> {
    ALT_MODE.contains(&character.into()).then_some([ALT_MODE[0] as u8, character & !0x20, ALT_MODE[0] as u8])
}

/// The keys that type each page of rows, from the top of a blank screen.
///
/// A Teletype cannot erase at normal width. So a new page goes over the last from the top, and spaces
/// cover whatever of the last would be left.
pub(super) fn keys(pages: impl Iterator<Item = Vec<Vec<u8>>>, line: LineFormat) -> impl Iterator<Item = Vec<u8>> {
    let shortest = SHORTEST_LINE.div_duration_f64(line.character_time()).ceil() as usize;
    let mut old_lengths: Vec<usize> = Vec::new();
    pages.map(move |mut rows| {
        let leftover = old_lengths.len().saturating_sub(rows.len());
        rows.resize(rows.len() + leftover, Vec::new());
        let covered = std::mem::replace(&mut old_lengths, rows.iter().map(Vec::len).collect());
        let mut keys = Vec::new();
        for (number, row) in rows.iter().enumerate() {
            keys.extend((number > 0 || !covered.is_empty()).then_some(LINE_FEED as u8));
            let start = keys.len();
            for &character in row {
                keys.extend(spell(character).as_ref().map_or(&[character][..], |keys| keys));
            }
            keys.extend(std::iter::repeat_n(b' ', covered.get(number).map_or(0, |old| old.saturating_sub(row.len()))));
            // NUL and RUBOUT would print (C.4), so RETURN is the padding.
            if keys.len() > start {
                keys.resize((keys.len() + 1).max(start + shortest), RETURN as u8);
            }
        }
        keys.extend(std::iter::repeat_n(UP as u8, leftover));
        keys
    })
}
