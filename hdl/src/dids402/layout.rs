/// Where the scan converter puts the picture, in clocks from line sync and in lines of `Rs170Sync`.
pub struct Layout;

impl Layout {
    /// 15,754 lines a second.
    pub const LINE_CLOCKS: u64 = 780;
    pub const COLUMNS: u64 = 80;
    pub const ROWS: u64 = 13;
    pub const CELL_DOTS: u64 = 7;
    pub const CELL_SCANS: u64 = 16;
    pub const FIRST_DOT: u64 = 165;
    pub const FIRST_LINE: u64 = 37;
    /// The scans of a cell on which the backward L begins and ends.
    pub const BRACKET_TOP: u64 = 2;
    pub const BRACKET_BOTTOM: u64 = 13;
}
