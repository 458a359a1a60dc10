use super::counter::{AddressCounter, Step};
use crate::delta1::raster::{COLUMNS, ROWS};
use crate::parts::Const;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub(super) enum Motion {
    Stay,
    Left,
    Right,
    Up,
    Down,
    Home,
    LineStart,
    Return,
    /// To the next position or the one before, in reading order.
    Advance,
    Retreat,
    /// To where it was saved.
    Recall,
    /// To the next column, on the saved line or on the last.
    NextColumnTop,
    NextColumnBottom,
    BottomLeft,
    LoadX,
    LoadY,
    LoadBoth,
}

/// The cursor, which is also the address of every edit cycle (2.4).
///
/// It ranges over 40 by 24 characters, or in graphic mode over 64 by 32 groups of four spots.
#[derive(LogicBlock, Default)]
pub(super) struct Cursor {
    pub clock: Signal<In, Clock>,
    pub graphic: Signal<In, bool>,
    /// Taken on every clock.
    pub motion: Signal<In, Motion>,
    /// Read by the motions that load.
    pub new_x: Signal<In, Bits<6>>,
    pub new_y: Signal<In, Bits<5>>,
    /// As for `AddressCounter`.
    pub save: Signal<In, bool>,
    /// All follow the counters with no delay.
    pub x: Signal<Out, Bits<6>>,
    pub y: Signal<Out, Bits<5>>,
    pub line_end: Signal<Out, bool>,
    pub last_line: Signal<Out, bool>,
    pub saved_column: Signal<Out, bool>,
    pub saved_line: Signal<Out, bool>,
    pub below_screen: Signal<Out, bool>,
    pub off_screen: Signal<Out, bool>,
    last_column: Const<6, { COLUMNS - 1 }>,
    last_row: Const<5, { ROWS - 1 }>,
    x_address: AddressCounter<6>,
    y_address: AddressCounter<5>,
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, x_address, y_address);
        self.x_address.limit.next = self.last_column.val();
        self.y_address.limit.next = self.last_row.val();
        if self.graphic.val() {
            self.x_address.limit.next = 63.into();
            self.y_address.limit.next = 31.into();
        }
        self.x_address.value.next = self.new_x.val();
        self.y_address.value.next = self.new_y.val();
        self.x_address.save.next = self.save.val();
        self.y_address.save.next = self.save.val();

        self.x.next = self.x_address.count.val();
        self.y.next = self.y_address.count.val();
        self.line_end.next = self.x_address.at_end.val();
        self.last_line.next = self.y_address.at_end.val();
        self.saved_column.next = self.x_address.at_saved.val();
        self.saved_line.next = self.y_address.at_saved.val();
        self.below_screen.next = self.y_address.imaginary.val();
        self.off_screen.next = self.x_address.imaginary.val() || self.below_screen.val();

        self.x_address.step.next = Step::Stay;
        self.y_address.step.next = Step::Stay;
        match self.motion.val() {
            Motion::Stay => {}
            Motion::Left => self.x_address.step.next = Step::Back,
            Motion::Right => self.x_address.step.next = Step::Forward,
            Motion::Up => self.y_address.step.next = Step::Back,
            Motion::Down => self.y_address.step.next = Step::Forward,
            Motion::Home => {
                self.x_address.step.next = Step::Zero;
                self.y_address.step.next = Step::Zero;
            }
            Motion::LineStart => self.x_address.step.next = Step::Zero,
            Motion::Return => {
                self.x_address.step.next = Step::Zero;
                self.y_address.step.next = Step::Forward;
            }
            Motion::Advance => {
                self.x_address.step.next = Step::Forward;
                if self.line_end.val() {
                    self.y_address.step.next = Step::Forward;
                }
            }
            Motion::Retreat => {
                self.x_address.step.next = Step::Back;
                if self.x_address.at_start.val() {
                    self.y_address.step.next = Step::Back;
                }
            }
            Motion::Recall => {
                self.x_address.step.next = Step::Recall;
                self.y_address.step.next = Step::Recall;
            }
            Motion::NextColumnTop => {
                self.x_address.step.next = Step::Forward;
                self.y_address.step.next = Step::Recall;
            }
            Motion::NextColumnBottom => {
                self.x_address.step.next = Step::Forward;
                self.y_address.step.next = Step::End;
            }
            Motion::BottomLeft => {
                self.x_address.step.next = Step::Zero;
                self.y_address.step.next = Step::End;
            }
            Motion::LoadX => self.x_address.step.next = Step::Load,
            Motion::LoadY => {
                self.x_address.step.next = Step::Zero;
                self.y_address.step.next = Step::Load;
            }
            Motion::LoadBoth => {
                self.x_address.step.next = Step::Load;
                self.y_address.step.next = Step::Load;
            }
        }
    }
}
