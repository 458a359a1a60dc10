//! The Delta 1's screen.

use super::options::Options;
use crate::catalogue::screen::{EQUALISING_LINES, Raster, Screen, Source};
use crate::catalogue::text;
use glasstty_hdl::delta1::codes::character_set;
use glasstty_hdl::delta1::{raster, repertoire};
use glasstty_hdl::shell::Area;
use glasstty_sim::bench::TextGrid;

pub(super) const COLUMNS: usize = raster::COLUMNS as usize;
pub(super) const ROWS: usize = raster::ROWS as usize;
/// A picture's rows count from the serrated pulses, which come after three lines of equalising.
pub(super) const FIRST_PICTURE_LINE: u64 = EQUALISING_LINES;

pub(super) fn screen(options: &Options) -> Screen {
    let size = (raster::COLUMNS * raster::CELL_WIDTH, raster::ROWS * raster::CELL_HEIGHT);
    let area = Area::new((raster::TEXT_LEFT, raster::TEXT_TOP - FIRST_PICTURE_LINE), size);
    Screen {
        cells: TextGrid {
            left: area.left as usize,
            top: area.top as usize,
            columns: COLUMNS,
            rows: ROWS,
            pitch: (raster::CELL_WIDTH as usize, raster::CELL_HEIGHT as usize),
            dot: (1, 1),
            glyph_width: 5,
            glyphs: repertoire(options.character_set),
        },
        // 4.2 and 4.3: 525 lines, thirty times a second.
        raster: Raster {
            line_period: Some(1.0 / 15_750.0),
            sync_width: None,
            lines_per_field: Some(262.5),
            interlaced: Some(true),
        },
        source: Source::rs170(area, raster::LINE_CLOCKS, true),
        woven: false,
        blink_fields: if options.character_set == character_set::STANDARD { 33 } else { 1 },
        printable: printable(options.character_set),
        reader: Box::new(TextGrid::read),
    }
}

fn printable(character_set: u64) -> fn(u8) -> u8 {
    /// `^` and `_` would be the end of message and new line symbols.
    fn harmless(character: u8) -> u8 {
        match character {
            b'^' => b'\'',
            b'_' => b'-',
            _ => character,
        }
    }
    if character_set == character_set::LOWER_CASE {
        harmless
    } else {
        |character| text::upper_case(harmless(character))
    }
}

/// Lines as the rows that show them.
pub(super) fn rows(lines: text::Lines, character_set: u64) -> impl Iterator<Item = Vec<u8>> {
    text::rows(lines, COLUMNS, printable(character_set))
}
