//! The TDS's screen.

use super::format::{Format, ORIGIN};
use super::reader;
use crate::catalogue::screen::{EQUALISING_LINES, Raster, Screen, Source};
use glasstty_hdl::shell::Area;
use glasstty_hdl::tds::codes::{HEIGHT, LEFT, LINE_CELLS, TOP, WIDTH};
use glasstty_sim::bench::{Picture, TextGrid};

pub(super) fn screen(panel: Format) -> Screen {
    // The cursor's box starts one element to the left of the picture, and one above it.
    let area = Area::new((LEFT - 1, TOP - EQUALISING_LINES - 1), (WIDTH as u64 + 1, HEIGHT as u64 / 2 + 1));
    let source = Source::rs170(area, LINE_CELLS, true);
    Screen {
        cells: panel.cells(),
        raster: Raster {
            line_period: Some(1.0 / (525.0 * 30.0)),
            sync_width: None,
            lines_per_field: Some(262.5),
            interlaced: Some(true),
        },
        // Video distribution passes sync through a flip-flop.
        source: Source { first_field: source.first_field + 1, ..source },
        woven: true,
        blink_fields: 1,
        printable: panel.printable(),
        reader: Box::new(move |cells, pictures| {
            pictures.last().map_or_else(Vec::new, |picture| read(cells, picture, panel))
        }),
    }
}

/// Reads a page that a television stage may have moved and made shorter.
fn read(cells: &TextGrid, picture: &Picture, panel: Format) -> Vec<String> {
    let mut rows = reader::read(&picture.without_corner(cells.left - ORIGIN.0, cells.top - ORIGIN.1), panel);
    // The text on the screen may be of another size than the panel's.
    let page = rows.len() * cells.rows * cells.pitch.1 / HEIGHT;
    while rows.len() > page && rows.last().is_some_and(String::is_empty) {
        rows.pop();
    }
    rows
}
