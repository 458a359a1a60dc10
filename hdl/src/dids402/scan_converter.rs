use super::layout::Layout;
use super::monoscope;
use crate::parts::{Const, Ram, Rom, Rs170Sync};
use glasstty_block::prelude::*;

/// The monoscope's target, as a ROM.
#[derive(LogicBlock)]
struct Target {
    clock: Signal<In, Clock>,
    enable: Signal<In, bool>,
    code: Signal<In, Bits<7>>,
    scan: Signal<In, Bits<4>>,
    /// Valid from the clock after `enable`.
    dots: Signal<Out, Bits<5>>,
    rom: Rom<5, 11>,
}

impl Default for Target {
    fn default() -> Self {
        Self {
            clock: Signal::default(),
            enable: Signal::default(),
            code: Signal::default(),
            scan: Signal::default(),
            dots: Signal::default(),
            rom: Rom::new(monoscope::target().concat()),
        }
    }
}

impl Logic for Target {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.rom.enable.next = self.enable.val();
        self.rom.address.next = (bit_cast::<11, 7>(self.code.val()) << 4) | bit_cast::<11, 4>(self.scan.val());
        self.dots.next = self.rom.data.val();
    }
}

/// Added: stands in for the monoscope and the tube, and makes composite video of what they would have been sent.
///
/// Its store is the phosphor. The drive pulses say where each character lands, and nothing flows back to the terminal.
#[derive(LogicBlock, Default)]
pub struct ScanConverter {
    pub clock: Signal<In, Clock>,
    /// See [`Dids402`](super::Dids402). The rest are read on the clock after `intercharacter` falls.
    pub intercharacter: Signal<In, bool>,
    pub readout: Signal<In, Bits<7>>,
    pub cursor_video: Signal<In, bool>,
    pub h_drive: Signal<In, bool>,
    pub v_drive: Signal<In, bool>,
    /// High for 525 interlaced lines, low for 262 in every field. Steady.
    pub interlace: Signal<In, bool>,
    /// RS-170, both from flip-flops.
    pub sync_n: Signal<Out, bool>,
    pub video: Signal<Out, bool>,
    /// A cell is fetched while the one before it is drawn.
    fetch_dot: Const<12, { Layout::FIRST_DOT - Layout::CELL_DOTS - 1 }>,
    first_line: Const<9, { Layout::FIRST_LINE }>,
    picture_lines: Const<9, { Layout::ROWS * Layout::CELL_SCANS }>,
    last_column: Const<7, { Layout::COLUMNS - 1 }>,
    last_cell_dot: Const<3, { Layout::CELL_DOTS - 1 }>,
    bracket_top: Const<4, { Layout::BRACKET_TOP }>,
    bracket_bottom: Const<4, { Layout::BRACKET_BOTTOM }>,
    was_between: DFF<bool>,
    beam_column: DFF<Bits<7>>,
    beam_row: DFF<Bits<4>>,
    store: Ram<8, 11>,
    target: Target,
    sync: Rs170Sync<{ Layout::LINE_CLOCKS }>,
    fetching: DFF<bool>,
    cell_dot: DFF<Bits<3>>,
    column: DFF<Bits<7>>,
    dots: DFF<Bits<7>>,
    scanned: Signal<Local, bool>,
    picture_line: Signal<Local, Bits<9>>,
    scan: Signal<Local, Bits<4>>,
    bracket: Signal<Local, Bits<7>>,
}

impl Logic for ScanConverter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_between, beam_column, beam_row, fetching, cell_dot, column, dots);
        clock!(self, clock, store, target, sync);

        self.was_between.d.next = self.intercharacter.val();
        self.scanned.next = self.was_between.q.val() && !self.intercharacter.val();
        self.store.write_enable.next = self.scanned.val() && self.h_drive.val() && self.v_drive.val();
        self.store.write_address.next =
            (bit_cast::<11, 4>(self.beam_row.q.val()) << 7) | bit_cast::<11, 7>(self.beam_column.q.val());
        self.store.write_data.next = bit_cast::<8, 7>(self.readout.val()).replace_bit(7, self.cursor_video.val());
        if self.scanned.val() {
            if !self.v_drive.val() {
                self.beam_column.d.next = 0.into();
                self.beam_row.d.next = 0.into();
            } else if self.h_drive.val() {
                self.beam_column.d.next = self.beam_column.q.val() + 1;
            } else if self.beam_column.q.val().any() {
                self.beam_column.d.next = 0.into();
                self.beam_row.d.next = self.beam_row.q.val() + 1;
            }
        }

        self.sync.interlace.next = self.interlace.val();
        self.sync_n.next = self.sync.sync_n.val();
        self.video.next = self.dots.q.val().get_bit(6);
        self.picture_line.next = self.sync.line.val() - self.first_line.val();
        self.scan.next = self.picture_line.val().get_bits::<4>(0);
        self.store.read_enable.next = self.fetching.q.val() && self.cell_dot.q.val() == 0;
        self.store.read_address.next =
            (bit_cast::<11, 4>(self.picture_line.val().get_bits::<4>(4)) << 7) | bit_cast::<11, 7>(self.column.q.val());
        self.target.enable.next = self.cell_dot.q.val() == 1;
        self.target.code.next = self.store.read_data.val().get_bits::<7>(0);
        self.target.scan.next = self.scan.val();
        self.bracket.next = 0.into();
        if self.store.read_data.val().get_bit(7) && self.scan.val() >= self.bracket_top.val() {
            if self.scan.val() == self.bracket_bottom.val() {
                self.bracket.next = 0x7F.into();
            } else if self.scan.val() < self.bracket_bottom.val() {
                self.bracket.next = 1.into();
            }
        }

        self.dots.d.next = self.dots.q.val() << 1;
        if self.fetching.q.val() {
            self.cell_dot.d.next = self.cell_dot.q.val() + 1;
            if self.cell_dot.q.val() == self.last_cell_dot.val() {
                self.cell_dot.d.next = 0.into();
                self.dots.d.next = (bit_cast::<7, 5>(self.target.dots.val()) << 2) | self.bracket.val();
                self.column.d.next = self.column.q.val() + 1;
                self.fetching.d.next = self.column.q.val() != self.last_column.val();
            }
        } else if self.sync.dot.val() == self.fetch_dot.val() {
            self.column.d.next = 0.into();
            self.fetching.d.next = self.picture_line.val() < self.picture_lines.val();
        }
    }
}
