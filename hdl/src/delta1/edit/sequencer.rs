use super::cursor::Motion;
use super::data_path::Writing;
use super::decoder::Operation;
use glasstty_block::prelude::*;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum State {
    Idle,
    /// A character waits for the party line.
    Offer,
    Finish,
    // Each of the rest takes a memory cycle.
    Store,
    SetBlink,
    ClearBlink,
    Spot,
    Tab,
    BackUp,
    Transmit,
    Clear,
    Insert,
    FindFieldEnd,
    Delete,
    InsertLine,
    DeleteLine,
}

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Extent {
    Display,
    Message,
    /// A message whose end is known to be there. It may go round the screen, or lie right of a new line symbol.
    Inquiry,
    Line,
}

/// Carries out the commands of 5.3 to 5.6 and the controls of 5.7 by walking the cursor over the memory.
///
/// Inserting and deleting exchange each cell on the way with a one-cell register.
#[derive(LogicBlock, Default)]
pub(super) struct Sequencer {
    pub clock: Signal<In, Clock>,
    /// For one clock, while `busy` is low. It abandons a transmission.
    pub operation: Signal<In, Operation>,
    /// Read with `operation`: high for the computer's text, after which conversation mode stores the cursor.
    pub computer_text: Signal<In, bool>,
    /// High for one clock when `offered` has been taken.
    pub take: Signal<In, bool>,
    /// Holds until `pen_served`.
    pub pen_request: Signal<In, bool>,
    /// Abandons everything.
    pub reset: Signal<In, bool>,
    /// With `reset`: blanks the whole memory afterwards.
    pub wipe: Signal<In, bool>,
    /// From `Modes`. `format` is low in graphic mode.
    pub format: Signal<In, bool>,
    pub conversation: Signal<In, bool>,
    pub graphic: Signal<In, bool>,
    pub changing_display: Signal<In, bool>,
    /// From `Cursor`.
    pub x: Signal<In, Bits<6>>,
    pub y: Signal<In, Bits<5>>,
    pub line_end: Signal<In, bool>,
    pub last_line: Signal<In, bool>,
    pub saved_column: Signal<In, bool>,
    pub saved_line: Signal<In, bool>,
    pub below_screen: Signal<In, bool>,
    /// From `Inquiry`.
    pub origin: Signal<In, bool>,
    /// From `DataPath`, read at `cycle_done`.
    pub cell: Signal<In, Bits<8>>,
    pub character: Signal<In, Bits<7>>,
    pub protected: Signal<In, bool>,
    pub end_of_message: Signal<In, bool>,
    pub new_line: Signal<In, bool>,
    /// High until `cycle_done`, when `writing` and `carry` are valid.
    pub cycle: Signal<Out, bool>,
    pub cycle_done: Signal<In, bool>,
    pub writing: Signal<Out, Writing>,
    pub carry: Signal<Out, Bits<8>>,
    /// To `Cursor`, on every clock.
    pub motion: Signal<Out, Motion>,
    pub save: Signal<Out, bool>,
    /// High for one clock to store the cursor's address.
    pub mark: Signal<Out, bool>,
    /// High from the clock after an operation until it is over or has a character to offer.
    pub busy: Signal<Out, bool>,
    /// `offered` is valid while `offering` is high.
    pub offering: Signal<Out, bool>,
    pub offered: Signal<Out, Bits<7>>,
    pub pen_served: Signal<Out, bool>,
    /// High while the memory is being blanked, which is done as spots.
    pub wiping: Signal<Out, bool>,
    /// The cell is what is left of a field or a line after its new line symbol.
    unused: Signal<Local, bool>,
    field_end: Signal<Local, bool>,
    line_over: Signal<Local, bool>,
    extent_over: Signal<Local, bool>,
    state: DFF<State>,
    extent: DFF<Extent>,
    register: DFF<Bits<8>>,
    /// TAB has passed the end of a field.
    passed: DFF<bool>,
    /// A walk has passed a new line symbol, and met no protected data or end of line since (5.7.8).
    closed: DFF<bool>,
    /// A walk has come to the end of its extent.
    ended: DFF<bool>,
    marking: DFF<bool>,
    wipe_flag: DFF<bool>,
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state, extent, register, passed, closed, ended, marking, wipe_flag);
        self.offering.next = self.state.q.val() == State::Offer;
        self.busy.next = self.state.q.val() != State::Idle && !self.offering.val();
        self.cycle.next = self.busy.val() && self.state.q.val() != State::Finish && !self.reset.val();
        self.carry.next = self.register.q.val();
        self.offered.next = self.register.q.val().get_bits::<7>(0);
        self.wiping.next = self.wipe_flag.q.val();
        self.mark.next = self.state.q.val() == State::Finish && self.marking.q.val();
        self.pen_served.next = false;
        self.save.next = false;
        self.motion.next = Motion::Stay;
        self.writing.next = Writing::Same;

        self.unused.next = self.closed.q.val() && (self.new_line.val() || !self.protected.val());
        self.field_end.next = self.protected.val() || self.new_line.val() || self.unused.val();
        if self.extent.q.val() == Extent::Inquiry {
            self.line_over.next = self.line_end.val();
            self.extent_over.next = self.end_of_message.val();
        } else {
            self.line_over.next = self.line_end.val()
                || (self.new_line.val() && !self.format.val() && self.state.q.val() != State::Clear);
            self.extent_over.next = (self.line_over.val()
                && (self.last_line.val() || self.extent.q.val() == Extent::Line))
                || (self.end_of_message.val() && !self.unused.val() && self.extent.q.val() == Extent::Message);
        }
        if self.cycle_done.val() && (self.state.q.val() == State::Tab || self.state.q.val() == State::Transmit) {
            self.closed.d.next = (self.new_line.val() || self.unused.val()) && !self.line_over.val();
        }

        if self.operation.val() != Operation::Nothing {
            self.state.d.next = State::Finish;
            self.extent.d.next = Extent::Display;
            self.register.d.next = 0.into();
            self.passed.d.next = false;
            self.closed.d.next = false;
            self.ended.d.next = false;
            self.marking.d.next = self.computer_text.val();
            match self.operation.val() {
                Operation::TransmitMessage => {
                    self.extent.d.next = Extent::Message;
                    self.state.d.next = State::Transmit;
                    if self.conversation.val() {
                        // To the latest end of message.
                        self.motion.next = Motion::LoadBoth;
                        self.state.d.next = State::BackUp;
                    }
                }
                Operation::TransmitLine => {
                    self.extent.d.next = Extent::Line;
                    self.state.d.next = State::Transmit;
                }
                Operation::TransmitDisplay => {
                    self.motion.next = Motion::Home;
                    self.state.d.next = State::Transmit;
                }
                Operation::TransmitX => {
                    self.register.d.next = bit_cast::<8, 6>(self.x.val());
                    self.ended.d.next = true;
                    self.state.d.next = State::Offer;
                }
                Operation::TransmitY => {
                    self.register.d.next = bit_cast::<8, 5>(self.y.val());
                    self.ended.d.next = true;
                    self.state.d.next = State::Offer;
                }
                Operation::Enter => self.save.next = true,
                Operation::ClearDisplay => {
                    self.motion.next = Motion::Home;
                    self.marking.d.next = true;
                    self.state.d.next = State::Clear;
                }
                Operation::ClearMessage => {
                    self.extent.d.next = Extent::Message;
                    self.state.d.next = State::Clear;
                }
                Operation::ClearLine => {
                    self.save.next = true;
                    self.extent.d.next = Extent::Line;
                    self.state.d.next = State::Clear;
                }
                Operation::Insert => {
                    self.save.next = true;
                    self.state.d.next = State::Insert;
                }
                Operation::Delete => {
                    self.save.next = true;
                    self.state.d.next = State::FindFieldEnd;
                }
                Operation::InsertLine => {
                    if !self.format.val() {
                        self.save.next = true;
                        self.motion.next = Motion::LineStart;
                        self.state.d.next = State::InsertLine;
                    }
                }
                Operation::DeleteLine => {
                    if !self.format.val() {
                        self.save.next = true;
                        self.motion.next = Motion::LineStart;
                        if !self.below_screen.val() {
                            self.motion.next = Motion::BottomLeft;
                            self.state.d.next = State::DeleteLine;
                        }
                    }
                }
                Operation::Character => self.state.d.next = State::Store,
                Operation::SetBlink => self.state.d.next = State::SetBlink,
                Operation::ClearBlink => self.state.d.next = State::ClearBlink,
                Operation::Tab => {
                    if self.format.val() {
                        self.state.d.next = State::Tab;
                    }
                }
                Operation::Left => self.motion.next = Motion::Left,
                Operation::Right => self.motion.next = Motion::Right,
                Operation::Up => self.motion.next = Motion::Up,
                Operation::Down => self.motion.next = Motion::Down,
                Operation::Return => self.motion.next = Motion::Return,
                Operation::CarriageReturn => self.motion.next = Motion::LineStart,
                Operation::Home => self.motion.next = Motion::Home,
                Operation::LoadX => self.motion.next = Motion::LoadX,
                Operation::LoadY => self.motion.next = Motion::LoadY,
                Operation::Retract => self.motion.next = Motion::Recall,
                _ => {}
            }
        } else if self.cycle_done.val() || !self.cycle.val() {
            match self.state.q.val() {
                State::Idle => {
                    if self.pen_request.val() {
                        self.pen_served.next = true;
                        self.save.next = true;
                        self.motion.next = Motion::LoadBoth;
                        self.marking.d.next = false;
                        if self.graphic.val() {
                            self.state.d.next = State::Spot;
                        }
                    }
                }
                State::Offer => {
                    if self.take.val() {
                        self.state.d.next = State::Transmit;
                        if self.ended.q.val() {
                            self.state.d.next = State::Finish;
                        }
                    }
                }
                State::Finish => {
                    self.wipe_flag.d.next = false;
                    self.state.d.next = State::Idle;
                }
                State::Store => {
                    if !self.protected.val() {
                        self.writing.next = Writing::Character;
                    }
                    self.motion.next = Motion::Advance;
                    self.state.d.next = State::Finish;
                }
                State::SetBlink => {
                    self.writing.next = Writing::BlinkOn;
                    self.motion.next = Motion::Advance;
                    self.state.d.next = State::Finish;
                }
                State::ClearBlink => {
                    self.writing.next = Writing::BlinkOff;
                    self.motion.next = Motion::Advance;
                    self.state.d.next = State::Finish;
                }
                State::Spot => {
                    self.writing.next = Writing::Spot;
                    self.motion.next = Motion::Recall;
                    self.state.d.next = State::Finish;
                }
                State::Tab => {
                    if self.passed.q.val() && !self.field_end.val() {
                        self.state.d.next = State::Finish;
                    } else {
                        self.motion.next = Motion::Advance;
                        self.passed.d.next = self.field_end.val() || self.extent_over.val();
                        if self.extent_over.val() {
                            // The second time round, there is no variable field to find.
                            self.ended.d.next = true;
                            if self.ended.q.val() {
                                self.state.d.next = State::Finish;
                            }
                        }
                    }
                }
                // The first symbol on the way back ends the inquiry, and the second ends the one before (5.3.1).
                State::BackUp => {
                    if self.end_of_message.val() {
                        self.extent.d.next = Extent::Inquiry;
                    }
                    if self.end_of_message.val() && self.extent.q.val() == Extent::Inquiry {
                        self.motion.next = Motion::Advance;
                        self.state.d.next = State::Transmit;
                    } else if self.origin.val() {
                        self.state.d.next = State::Transmit;
                    } else {
                        self.motion.next = Motion::Retreat;
                    }
                }
                State::Transmit => {
                    self.motion.next = Motion::Advance;
                    if self.line_over.val() {
                        self.motion.next = Motion::Return;
                    }
                    self.register.d.next = bit_cast::<8, 7>(self.character.val());
                    self.ended.d.next = self.extent_over.val();
                    if !self.unused.val() && (self.new_line.val() || !self.protected.val()) {
                        self.state.d.next = State::Offer;
                    } else if self.extent_over.val() {
                        self.state.d.next = State::Finish;
                    }
                }
                State::Clear => {
                    if !self.protected.val() && !(self.end_of_message.val() && self.extent.q.val() == Extent::Message) {
                        self.writing.next = Writing::Space;
                    }
                    self.motion.next = Motion::Advance;
                    if self.extent_over.val() {
                        self.state.d.next = State::Finish;
                        if self.extent.q.val() == Extent::Line {
                            self.motion.next = Motion::Recall;
                        }
                    }
                }
                State::Insert => {
                    if !self.protected.val() {
                        self.writing.next = Writing::Carry;
                    }
                    self.register.d.next = self.cell.val();
                    self.motion.next = Motion::Right;
                    if self.protected.val() || self.line_end.val() {
                        self.motion.next = Motion::Recall;
                        self.state.d.next = State::Finish;
                    }
                }
                State::FindFieldEnd => {
                    if self.protected.val() && self.saved_column.val() {
                        self.state.d.next = State::Finish;
                    } else if self.protected.val() {
                        self.motion.next = Motion::Left;
                        self.state.d.next = State::Delete;
                    } else if self.line_end.val() {
                        self.state.d.next = State::Delete;
                    } else {
                        self.motion.next = Motion::Right;
                    }
                }
                State::Delete => {
                    self.writing.next = Writing::Carry;
                    self.register.d.next = self.cell.val();
                    if self.saved_column.val() {
                        self.state.d.next = State::Finish;
                    } else {
                        self.motion.next = Motion::Left;
                    }
                }
                State::InsertLine => {
                    self.writing.next = Writing::Carry;
                    self.register.d.next = self.cell.val();
                    self.motion.next = Motion::Down;
                    if self.last_line.val() {
                        self.register.d.next = 0.into();
                        self.motion.next = Motion::NextColumnTop;
                        if self.line_end.val() {
                            self.state.d.next = State::Finish;
                        }
                    }
                }
                State::DeleteLine => {
                    self.writing.next = Writing::Carry;
                    self.register.d.next = self.cell.val();
                    self.motion.next = Motion::Up;
                    if self.saved_line.val() {
                        self.register.d.next = 0.into();
                        self.motion.next = Motion::NextColumnBottom;
                        if self.line_end.val() {
                            self.motion.next = Motion::LineStart;
                            self.state.d.next = State::Finish;
                        }
                    }
                }
            }
        }

        if self.reset.val() {
            self.motion.next = Motion::Stay;
            self.state.d.next = State::Idle;
            if self.wipe.val() || self.wiping.val() {
                self.motion.next = Motion::Home;
                self.wipe_flag.d.next = true;
                self.marking.d.next = true;
                self.extent.d.next = Extent::Display;
                self.state.d.next = State::Clear;
            }
        }
        if self.changing_display.val() {
            self.motion.next = Motion::Home;
        }
    }
}
