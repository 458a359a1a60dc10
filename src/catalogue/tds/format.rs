//! The page formats of appendix A, as a host and a reader of the screen know them.

use crate::catalogue::text;
use glasstty_hdl::glyphs::Font;
use glasstty_hdl::tds::character_set;
use glasstty_hdl::tds::codes::{HEIGHT, LEFT, TOP, WIDTH, function};
use glasstty_sim::bench::TextGrid;

/// Where picture element (0, 0) is in the monitor's woven raster. That starts at the first broad pulse,
/// which follows three lines of equalising pulses.
pub(super) const ORIGIN: (usize, usize) = (LEFT as usize, 2 * (TOP as usize - 3));

/// An alphanumeric function code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Format(pub u64);

impl Format {
    /// Each size of each font, the smaller first.
    pub fn all() -> impl Iterator<Item = Self> {
        let sizes =
            [function::SINGLE_HEIGHT, 0, function::SINGLE_HEIGHT | function::DOUBLE_WIDTH, function::DOUBLE_WIDTH];
        sizes.into_iter().flat_map(|size| [Self(size), Self(size | function::SEVEN_BY_TEN)])
    }

    pub fn has(self, bit: u64) -> bool {
        self.0 & bit != 0
    }

    /// The nearest to each printing character that its font has.
    pub fn printable(self) -> fn(u8) -> u8 {
        if self.has(function::SEVEN_BY_TEN) { std::convert::identity } else { text::upper_case }
    }

    /// Picture elements across and down for each dot of the matrix.
    fn dot(self) -> (usize, usize) {
        (1 + usize::from(self.has(function::DOUBLE_WIDTH)), 2 - usize::from(self.has(function::SINGLE_HEIGHT)))
    }

    /// Picture elements from one character, and one row, to the next.
    pub fn pitch(self) -> (usize, usize) {
        let (across, down) = if self.has(function::SEVEN_BY_TEN) { (8, 12) } else { (6, 10) };
        (across * self.dot().0, down * self.dot().1)
    }

    /// The characters across, and the rows down, that fit in a `page` of picture elements.
    pub fn characters(self, page: (usize, usize)) -> (usize, usize) {
        (page.0 / self.pitch().0, page.1 / self.pitch().1)
    }

    /// An arrow reads as the ASCII character whose code it has, if that prints.
    pub fn cells(self) -> TextGrid {
        let large = self.has(function::SEVEN_BY_TEN);
        let (font, count) = if large { (Font::seven_by_ten(), 96) } else { (Font::five_by_seven(), 64) };
        let characters = (' '..='~').chain(['→']).zip(character_set()).take(count);
        let (columns, rows) = self.characters((WIDTH, HEIGHT));
        TextGrid {
            left: ORIGIN.0,
            top: ORIGIN.1,
            columns,
            rows,
            pitch: self.pitch(),
            dot: self.dot(),
            glyph_width: font.width,
            glyphs: characters.map(|(character, glyph)| (character, font.rows(glyph).into())).collect(),
        }
    }
}
