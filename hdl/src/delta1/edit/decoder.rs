use glasstty_block::prelude::*;

/// What the input/output unit wants done with the code that it presents.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub(crate) enum Order {
    Nothing,
    Command,
    Text,
    LineAddress,
    PositionAddress,
    /// Put the cursor and the modes back as they were when the message began.
    Retract,
    /// The character on offer has been taken.
    Next,
}

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
pub(super) enum Operation {
    Nothing,
    TransmitMessage,
    TransmitLine,
    TransmitX,
    TransmitY,
    TransmitDisplay,
    Enter,
    ClearDisplay,
    ClearMessage,
    ClearLine,
    Insert,
    InsertLine,
    Delete,
    DeleteLine,
    Character,
    SetBlink,
    ClearBlink,
    Left,
    Right,
    Up,
    Down,
    Return,
    CarriageReturn,
    Home,
    Tab,
    DisplayOn,
    DisplayOff,
    NormalMode,
    FormatMode,
    Alphanumeric,
    Graphic,
    LoadX,
    LoadY,
    Retract,
}

/// The control codes of figure 8. It has no state.
#[derive(LogicBlock, Default)]
pub(super) struct Decoder {
    pub order: Signal<In, Order>,
    pub code: Signal<In, Bits<7>>,
    /// High with the Teletype controller, which alone has a carriage return.
    pub teletype: Signal<In, bool>,
    pub operation: Signal<Out, Operation>,
}

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.operation.next = Operation::Nothing;
        match self.order.val() {
            Order::Command => match self.code.val().index() {
                0x20 => self.operation.next = Operation::TransmitMessage,
                0x21 => self.operation.next = Operation::TransmitLine,
                0x22 => self.operation.next = Operation::TransmitX,
                0x23 => self.operation.next = Operation::TransmitY,
                0x30 => self.operation.next = Operation::TransmitDisplay,
                0x40 => self.operation.next = Operation::Enter,
                0x50 => self.operation.next = Operation::Enter,
                0x51 => self.operation.next = Operation::Enter,
                0x60 => self.operation.next = Operation::ClearDisplay,
                0x61 => self.operation.next = Operation::ClearMessage,
                0x62 => self.operation.next = Operation::ClearLine,
                0x70 => self.operation.next = Operation::Insert,
                0x71 => self.operation.next = Operation::InsertLine,
                0x72 => self.operation.next = Operation::Delete,
                0x73 => self.operation.next = Operation::DeleteLine,
                _ => {}
            },
            Order::Text => match self.code.val().index() {
                0x08 => self.operation.next = Operation::Left,
                0x09 => self.operation.next = Operation::Tab,
                0x0A => self.operation.next = Operation::Return,
                0x0D => {
                    if self.teletype.val() {
                        self.operation.next = Operation::CarriageReturn;
                    }
                }
                0x0E => self.operation.next = Operation::DisplayOn,
                0x0F => self.operation.next = Operation::DisplayOff,
                0x12 => self.operation.next = Operation::SetBlink,
                0x13 => self.operation.next = Operation::ClearBlink,
                0x16 => self.operation.next = Operation::Up,
                0x17 => self.operation.next = Operation::Down,
                0x18 => self.operation.next = Operation::NormalMode,
                0x19 => self.operation.next = Operation::FormatMode,
                0x1B => self.operation.next = Operation::Home,
                0x1C => self.operation.next = Operation::Right,
                0x1D => self.operation.next = Operation::Left,
                0x1E => self.operation.next = Operation::Alphanumeric,
                0x1F => self.operation.next = Operation::Graphic,
                _ => {
                    if self.code.val().get_bits::<2>(5).any() {
                        self.operation.next = Operation::Character;
                    }
                }
            },
            Order::LineAddress => self.operation.next = Operation::LoadY,
            Order::PositionAddress => self.operation.next = Operation::LoadX,
            Order::Retract => self.operation.next = Operation::Retract,
            _ => {}
        }
    }
}
