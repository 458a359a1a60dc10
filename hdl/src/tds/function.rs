use super::codes::function::{DARK_ON_LIGHT, DOUBLE_WIDTH, GRAPHICS, SEVEN_BY_TEN, SINGLE_HEIGHT, WRITE};
use crate::parts::{Const, Flop};
use glasstty_block::prelude::*;

/// The function-code register (2.2), and the page format that it selects (appendix A).
///
/// Every output changes on the clock after `load`, or after `frst` rises or falls.
#[derive(LogicBlock, Default)]
pub(super) struct FunctionRegister {
    pub clock: Signal<In, Clock>,
    /// Takes `code` on this clock.
    pub load: Signal<In, bool>,
    pub code: Signal<In, Bits<6>>,
    /// SW8: clears the register while high, and sets it from `switches` as it falls. So does power-up.
    pub frst: Signal<In, bool>,
    /// SW1 to SW6.
    pub switches: Signal<In, Bits<6>>,
    pub graphics: Signal<Out, bool>,
    pub write: Signal<Out, bool>,
    pub dark_on_light: Signal<Out, bool>,
    /// FC4, whatever the mode.
    pub erase_bit: Signal<Out, bool>,
    /// Only in the graphic mode.
    pub additive: Signal<Out, bool>,
    /// Only in the alphanumeric mode.
    pub double_width: Signal<Out, bool>,
    pub double_height: Signal<Out, bool>,
    pub seven_by_ten: Signal<Out, bool>,
    /// Cells in a column, 6 or 8, whatever the width of the characters (B.8).
    pub column_width: Signal<Out, Bits<5>>,
    /// Whole columns in a line: 85 or 64.
    pub columns: Signal<Out, Bits<7>>,
    /// The columns that a character covers: 2 in double width, and otherwise 1.
    pub span: Signal<Out, Bits<7>>,
    /// Scan lines that a row is written on, in both fields together (4.3.5).
    pub row_height: Signal<Out, Bits<5>>,
    /// Scan lines from one row of a typical page to the next.
    pub row_pitch: Signal<Out, Bits<5>>,
    fc1: Const<6, GRAPHICS>,
    fc2: Const<6, WRITE>,
    fc3: Const<6, DARK_ON_LIGHT>,
    fc4: Const<6, DOUBLE_WIDTH>,
    fc5: Const<6, SEVEN_BY_TEN>,
    fc6: Const<6, SINGLE_HEIGHT>,
    register: DFF<Bits<6>>,
    depressed: Flop<true>,
}

impl Logic for FunctionRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, register, depressed);
        self.depressed.d.next = self.frst.val();
        if self.frst.val() {
            self.register.d.next = 0.into();
        } else if self.depressed.q.val() {
            self.register.d.next = self.switches.val();
        } else if self.load.val() {
            self.register.d.next = self.code.val();
        }

        self.graphics.next = (self.register.q.val() & self.fc1.val()).any();
        self.write.next = (self.register.q.val() & self.fc2.val()).any();
        self.dark_on_light.next = (self.register.q.val() & self.fc3.val()).any();
        self.erase_bit.next = (self.register.q.val() & self.fc4.val()).any();
        self.additive.next = self.graphics.val() && (self.register.q.val() & self.fc5.val()).any();
        self.double_width.next = !self.graphics.val() && self.erase_bit.val();
        self.double_height.next = !self.graphics.val() && !(self.register.q.val() & self.fc6.val()).any();
        self.seven_by_ten.next = !self.graphics.val() && (self.register.q.val() & self.fc5.val()).any();

        self.column_width.next = 8.into();
        self.columns.next = 64.into();
        if self.graphics.val() {
            self.row_height.next = 1.into();
            self.row_pitch.next = 1.into();
        } else if self.seven_by_ten.val() {
            self.row_height.next = 10.into();
            self.row_pitch.next = 12.into();
        } else {
            self.column_width.next = 6.into();
            self.columns.next = 85.into();
            self.row_height.next = 8.into();
            self.row_pitch.next = 10.into();
        }
        self.span.next = 1.into();
        if self.double_width.val() {
            self.span.next = 2.into();
        }
        if self.double_height.val() {
            self.row_height.next = self.row_height.val() << 1;
            self.row_pitch.next = self.row_pitch.val() << 1;
        }
    }
}
