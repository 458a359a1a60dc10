use glasstty_block::prelude::*;

/// The cursor video gates, which make the strokes of the backward L (4-24.10.1).
#[derive(LogicBlock, Default)]
pub struct CursorVideo {
    pub clock: Signal<In, Clock>,
    /// Timing pulses and levels, as [`TimingBoard`](super::TimingBoard) gives them.
    pub ph3_cts1: Signal<In, bool>,
    pub cts: Signal<In, bool>,
    pub cts_1: Signal<In, bool>,
    /// Ø12: high for phases 1 and 2 of each bit.
    pub phase_12: Signal<In, bool>,
    /// High for one clock each time that the minor vertical sweep is at its lowest (4-26.4).
    pub unblanking: Signal<In, bool>,
    /// The cursor-located flip-flop, read at 3(CTS+1).
    pub cursor: Signal<In, bool>,
    /// The strap for the backward L.
    pub steady_cursor: Signal<In, bool>,
    /// High from one 3(CTS+1) to the next, while the character with the backward L is being scanned.
    pub window: Signal<Out, bool>,
    /// Both trains of pulses together.
    pub strokes_a28_6: Signal<Out, bool>,
    cursor_a34_5: DFF<bool>,
    /// Inferred: the text counts twelve pulses and six, which is six of the character's eight bits.
    painting: Signal<Local, bool>,
    horizontal_a28_3: Signal<Local, bool>,
    vertical_a22_8: Signal<Local, bool>,
}

impl Logic for CursorVideo {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cursor_a34_5);
        if self.ph3_cts1.val() {
            self.cursor_a34_5.d.next = self.cursor.val();
        }
        self.window.next = self.cursor_a34_5.q.val() && self.steady_cursor.val();
        self.painting.next = self.window.val() && !self.cts.val() && !self.cts_1.val();
        self.horizontal_a28_3.next = self.painting.val() && self.unblanking.val();
        self.vertical_a22_8.next = self.painting.val() && self.phase_12.val();
        self.strokes_a28_6.next = self.horizontal_a28_3.val() || self.vertical_a22_8.val();
    }
}
