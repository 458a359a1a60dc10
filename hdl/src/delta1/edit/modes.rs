use super::decoder::Operation;
use glasstty_block::prelude::*;

/// The mode flags of section 3. Each changes on the clock after its operation or key.
///
/// Those that a text can change are put back if it is refused, so that its retransmission meets the same modes.
#[derive(LogicBlock, Default)]
pub(super) struct Modes {
    pub clock: Signal<In, Clock>,
    pub operation: Signal<In, Operation>,
    /// High for one clock to enter or leave conversation mode.
    pub conversation_key: Signal<In, bool>,
    /// Returns every flag to low.
    pub reset: Signal<In, bool>,
    pub format: Signal<Out, bool>,
    pub conversation: Signal<Out, bool>,
    pub graphic: Signal<Out, bool>,
    pub display_off: Signal<Out, bool>,
    /// High on the clock before a control or a reset changes `graphic`.
    pub changing_display: Signal<Out, bool>,
    format_flag: DFF<bool>,
    conversation_flag: DFF<bool>,
    graphic_flag: DFF<bool>,
    off_flag: DFF<bool>,
    /// The flags as they were at the last enter command.
    format_was: DFF<bool>,
    graphic_was: DFF<bool>,
    off_was: DFF<bool>,
}

impl Logic for Modes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            format_flag,
            conversation_flag,
            graphic_flag,
            off_flag,
            format_was,
            graphic_was,
            off_was
        );
        self.format.next = self.format_flag.q.val();
        self.conversation.next = self.conversation_flag.q.val();
        self.graphic.next = self.graphic_flag.q.val();
        self.display_off.next = self.off_flag.q.val();
        if self.graphic.val() {
            self.changing_display.next = self.reset.val() || self.operation.val() == Operation::Alphanumeric;
        } else {
            self.changing_display.next = !self.reset.val() && self.operation.val() == Operation::Graphic;
        }
        if self.changing_display.val() {
            self.graphic_flag.d.next = !self.graphic.val();
        }
        match self.operation.val() {
            Operation::NormalMode => self.format_flag.d.next = false,
            Operation::FormatMode => self.format_flag.d.next = true,
            Operation::DisplayOn => self.off_flag.d.next = false,
            Operation::DisplayOff => self.off_flag.d.next = true,
            Operation::Enter => {
                self.format_was.d.next = self.format.val();
                self.graphic_was.d.next = self.graphic.val();
                self.off_was.d.next = self.display_off.val();
            }
            Operation::Retract => {
                self.format_flag.d.next = self.format_was.q.val();
                self.graphic_flag.d.next = self.graphic_was.q.val() && !self.reset.val();
                self.off_flag.d.next = self.off_was.q.val();
            }
            _ => {}
        }
        if self.conversation_key.val() {
            self.conversation_flag.d.next = !self.conversation.val();
        }
        if self.reset.val() {
            self.format_flag.d.next = false;
            self.conversation_flag.d.next = false;
            self.off_flag.d.next = false;
        }
    }
}
