use crate::parts::{Const, DffInit};
use glasstty_block::prelude::*;

const SEVENTH_CHARACTER: u64 = 6;
const ELEVEN_COUNT: u64 = 10;

/// The eight-character, character and line counters (4-24.5 to 4-24.7).
///
/// Character count *n* ends with the CTS at which the entry register holds position *n* + 1 of the line.
/// The counters power up at F(Δ).
#[derive(LogicBlock, Default)]
pub struct RasterCounters {
    pub clock: Signal<In, Clock>,
    /// High for the first bit of each character.
    pub cts: Signal<In, bool>,
    /// High for its first phase, and for its last clock.
    pub ph3_cts: Signal<In, bool>,
    pub cts_end: Signal<In, bool>,
    /// A13.6: high for CTS of count 79, when the line's last character is in the entry register.
    pub lwl: Signal<Out, bool>,
    /// A2.6: high for 3CTS of count 80.
    pub eol: Signal<Out, bool>,
    /// Δ, A2.12: high for CTS of count 87, as the cursor bit of a visible line's first character leaves the delay line.
    pub delta: Signal<Out, bool>,
    /// F(Δ), A13.8: the `delta` of line 1.
    pub frame: Signal<Out, bool>,
    /// Low for counts 81 to 88.
    pub h_drive: Signal<Out, bool>,
    /// Low for line 14. A line begins with count 81.
    pub v_drive: Signal<Out, bool>,
    seventh_character: Const<3, SEVENTH_CHARACTER>,
    ten_count: Const<4, 9>,
    eleven_count: Const<4, ELEVEN_COUNT>,
    line_14: Const<4, 13>,
    eight_character_counter: DffInit<3, SEVENTH_CHARACTER>,
    character_counter: DffInit<4, ELEVEN_COUNT>,
    line_counter: DFF<Bits<4>>,
    seventh: Signal<Local, bool>,
    eighth: Signal<Local, bool>,
    ten_count_a2_8: Signal<Local, bool>,
    eleven_count_a8_3: Signal<Local, bool>,
    line_1_a17_12: Signal<Local, bool>,
}

impl Logic for RasterCounters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, eight_character_counter, character_counter, line_counter);
        self.seventh.next = self.cts.val() && self.eight_character_counter.q.val() == self.seventh_character.val();
        self.eighth.next = self.cts.val() && self.eight_character_counter.q.val().all();
        self.ten_count_a2_8.next = self.character_counter.q.val() == self.ten_count.val();
        self.eleven_count_a8_3.next = self.character_counter.q.val() == self.eleven_count.val();
        self.h_drive.next = !self.eleven_count_a8_3.val();
        self.v_drive.next = self.line_counter.q.val() != self.line_14.val();
        self.line_1_a17_12.next = self.line_counter.q.val() == 0;
        self.lwl.next = self.seventh.val() && self.ten_count_a2_8.val();
        self.eol.next = self.ph3_cts.val() && self.eighth.val() && self.ten_count_a2_8.val();
        self.delta.next = self.seventh.val() && self.eleven_count_a8_3.val() && self.v_drive.val();
        self.frame.next = self.delta.val() && self.line_1_a17_12.val();

        if self.cts_end.val() {
            self.eight_character_counter.d.next = self.eight_character_counter.q.val() + 1;
            if self.eighth.val() {
                self.character_counter.d.next = self.character_counter.q.val() + 1;
                if self.eleven_count_a8_3.val() {
                    self.character_counter.d.next = 0.into();
                }
                if self.ten_count_a2_8.val() {
                    self.line_counter.d.next = self.line_counter.q.val() + 1;
                    if !self.v_drive.val() {
                        self.line_counter.d.next = 0.into();
                    }
                }
            }
        }
    }
}
