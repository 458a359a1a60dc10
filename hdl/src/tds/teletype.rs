use super::carriage::Carriage;
use super::codes::{routing, teletype};
use crate::parts::{Const, FrameQueue, UartReceiver};
use glasstty_block::prelude::*;

/// The transfer that is being made.
#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Step {
    Idle,
    Channel,
    Erase,
    LineA,
    LineB,
    Column,
    Text,
    /// No transfer: text that is already waiting joins the same row.
    More,
    FirstField,
    LastField,
}

/// The control Teletype's interface logic (section 10, C.3): turns keys into transfers, and keeps the cursor.
#[derive(LogicBlock, Default)]
pub(super) struct TeletypeInterface {
    pub clock: Signal<In, Clock>,
    /// Drops what is waiting, and returns to upper case, the normal mode and the top left corner.
    pub reset: Signal<In, bool>,
    /// The Teletype's line, synchronised, and sixteen ticks a bit.
    pub line: Signal<In, bool>,
    pub tick: Signal<In, bool>,
    /// While low, characters are dropped as they arrive.
    pub enable: Signal<In, bool>,
    /// As for the carriage.
    pub small_page: Signal<In, bool>,
    /// From the function register.
    pub graphics: Signal<In, bool>,
    pub erase_bit: Signal<In, bool>,
    pub additive: Signal<In, bool>,
    pub seven_by_ten: Signal<In, bool>,
    pub columns: Signal<In, Bits<7>>,
    pub span: Signal<In, Bits<7>>,
    pub row_pitch: Signal<In, Bits<5>>,
    /// High for one clock as each key is begun.
    pub stroke: Signal<Out, bool>,
    /// High from the first transfer for a key to the last.
    pub busy: Signal<Out, bool>,
    /// A transfer, held until `taken`.
    pub request: Signal<Out, bool>,
    pub routing: Signal<Out, Bits<4>>,
    pub data: Signal<Out, Bits<8>>,
    pub erase: Signal<Out, bool>,
    pub taken: Signal<In, bool>,
    /// Where the next character will go.
    pub cursor_line: Signal<Out, Bits<9>>,
    pub cursor_column: Signal<Out, Bits<7>>,
    /// The BUS ADR lamp (C.2).
    pub address_mode: Signal<Out, bool>,
    /// High for one clock on BEL, which rings the Teletype's own bell.
    pub ring: Signal<Out, bool>,
    a_ct: Const<8, { teletype::ADDRESS_MODE }>,
    c_ct: Const<8, { teletype::UP }>,
    r_ct: Const<8, { teletype::HOME }>,
    x_ct: Const<8, { teletype::RIGHT }>,
    z_ct: Const<8, { teletype::LEFT }>,
    bell: Const<8, { teletype::BELL }>,
    line_feed: Const<8, { teletype::LINE_FEED }>,
    carriage_return: Const<8, { teletype::RETURN }>,
    alt_mode_175: Const<8, { teletype::ALT_MODE[0] }>,
    alt_mode_176: Const<8, { teletype::ALT_MODE[1] }>,
    escape: Const<8, { teletype::ALT_MODE[2] }>,
    execute_code: Const<4, { routing::EXECUTE }>,
    channel_code: Const<4, { routing::CHANNEL }>,
    line_a_code: Const<4, { routing::LINE_A }>,
    line_b_code: Const<4, { routing::LINE_B }>,
    buffer_code: Const<4, { routing::LOAD_ROW_BUFFER }>,
    buffer_column_code: Const<4, { routing::COLUMN_TO_ROW_BUFFER }>,
    receiver: UartReceiver,
    keys: FrameQueue<8, 10>,
    step: DFF<Step>,
    carriage: Carriage,
    lower_case: DFF<bool>,
    addressing: DFF<bool>,
    digits: DFF<Bits<6>>,
    key: Signal<Local, Bits<8>>,
    is_alt_mode: Signal<Local, bool>,
    is_text: Signal<Local, bool>,
    moving: Signal<Local, bool>,
}

impl Logic for TeletypeInterface {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, lower_case, addressing, digits);
        clock!(self, clock, receiver, keys, carriage);
        self.receiver.line.next = self.line.val();
        self.receiver.tick.next = self.tick.val();
        self.receiver.clear.next = self.reset.val();
        self.keys.clear.next = self.reset.val();
        // BREAK is a character like any other here, and prints (C.4).
        self.keys.push.next = self.enable.val() && (self.receiver.strobe.val() || self.receiver.framing_error.val());
        self.keys.data_in.next = self.receiver.data.val();
        self.keys.commit.next = true;
        self.keys.discard.next = false;

        self.carriage.small_page.next = self.small_page.val();
        self.carriage.columns.next = self.columns.val();
        self.carriage.span.next = self.span.val();
        self.carriage.row_pitch.next = self.row_pitch.val();
        self.cursor_line.next = self.carriage.line.val();
        self.cursor_column.next = self.carriage.column.val();
        self.address_mode.next = self.addressing.q.val();

        if self.graphics.val() {
            self.key.next = self.keys.data_out.val();
            self.is_alt_mode.next = false;
            self.is_text.next = self.key.val() != self.a_ct.val()
                && self.key.val() != self.c_ct.val()
                && self.key.val() != self.r_ct.val()
                && self.key.val() != self.x_ct.val()
                && self.key.val() != self.z_ct.val()
                && self.key.val() != self.line_feed.val()
                && self.key.val() != self.carriage_return.val();
        } else {
            self.key.next = self.keys.data_out.val() & 0x7F;
            self.is_alt_mode.next = self.key.val() == self.alt_mode_175.val()
                || self.key.val() == self.alt_mode_176.val()
                || self.key.val() == self.escape.val();
            self.is_text.next = !self.is_alt_mode.val() && (self.key.val() >= 0x20 || self.key.val() == 0);
        }

        self.stroke.next = self.step.q.val() == Step::Idle && self.keys.waiting.val();
        self.busy.next = self.step.q.val() != Step::Idle;
        self.request.next = self.busy.val() && self.step.q.val() != Step::More;
        self.erase.next = self.step.q.val() == Step::Erase;
        self.ring.next = self.stroke.val() && !self.graphics.val() && self.key.val() == self.bell.val();
        self.routing.next = self.execute_code.val();
        self.data.next = 0.into();
        match self.step.q.val() {
            Step::Channel => {
                self.routing.next = self.channel_code.val();
                self.data.next = bit_cast::<8, 6>(self.digits.q.val());
            }
            Step::LineA => {
                self.routing.next = self.line_a_code.val();
                self.data.next = bit_cast::<8, 9>(self.cursor_line.val() >> 4);
            }
            Step::LineB => {
                self.routing.next = self.line_b_code.val();
                self.data.next = bit_cast::<8, 9>(self.cursor_line.val() & 0x0F);
            }
            Step::Column => {
                self.routing.next = self.buffer_column_code.val();
                self.data.next = bit_cast::<8, 7>(self.cursor_column.val());
            }
            Step::Text => {
                self.routing.next = self.buffer_code.val();
                self.data.next = self.key.val();
                if self.lower_case.q.val() && self.seven_by_ten.val() && self.key.val().get_bit(6) {
                    self.data.next = self.key.val() | 0x20;
                }
            }
            _ => {}
        }

        self.moving.next = self.stroke.val() && !self.addressing.q.val();
        self.carriage.home.next = self.reset.val() || (self.moving.val() && self.key.val() == self.r_ct.val());
        self.carriage.to_margin.next = self.moving.val() && self.key.val() == self.carriage_return.val();
        self.carriage.down.next = self.moving.val() && self.key.val() == self.line_feed.val();
        self.carriage.up.next = self.moving.val() && self.key.val() == self.c_ct.val();
        self.carriage.left.next = self.moving.val() && self.key.val() == self.z_ct.val();
        self.carriage.right.next = (self.moving.val() && self.key.val() == self.x_ct.val())
            || (self.taken.val() && self.step.q.val() == Step::Text);

        self.keys.pop.next = false;
        if self.stroke.val() {
            self.keys.pop.next = true;
            if self.key.val() == self.a_ct.val() {
                self.addressing.d.next = !self.addressing.q.val();
                self.digits.d.next = 0.into();
            } else if self.addressing.q.val() {
                if self.key.val() & 0x78 == 0x30 {
                    self.digits.d.next = (self.digits.q.val() << 3) | bit_cast::<6, 8>(self.key.val() & 7);
                    self.step.d.next = Step::Channel;
                }
            } else if self.is_text.val() {
                self.keys.pop.next = false;
                self.step.d.next = Step::LineA;
            } else if self.is_alt_mode.val() {
                self.lower_case.d.next = !self.lower_case.q.val();
            } else if self.key.val() == self.r_ct.val() && self.erase_bit.val() {
                self.step.d.next = Step::Erase;
            }
        } else if self.step.q.val() == Step::More {
            if self.keys.waiting.val() && self.is_text.val() {
                self.step.d.next = Step::Column;
            } else if self.keys.waiting.val() && self.is_alt_mode.val() {
                self.keys.pop.next = true;
                self.lower_case.d.next = !self.lower_case.q.val();
            } else if self.graphics.val() {
                self.step.d.next = Step::LastField;
            } else {
                self.step.d.next = Step::FirstField;
            }
        } else if self.taken.val() {
            match self.step.q.val() {
                Step::LineA => self.step.d.next = Step::LineB,
                Step::LineB => self.step.d.next = Step::Column,
                Step::Column => self.step.d.next = Step::Text,
                Step::Text => {
                    self.keys.pop.next = true;
                    self.step.d.next = Step::More;
                    // A second byte for the same column would replace this one in the row buffer, not add to it.
                    if self.additive.val() && self.carriage.at_end.val() {
                        self.step.d.next = Step::LastField;
                    }
                }
                Step::FirstField => self.step.d.next = Step::LastField,
                _ => self.step.d.next = Step::Idle,
            }
        }

        if self.reset.val() {
            self.step.d.next = Step::Idle;
            self.lower_case.d.next = false;
            self.addressing.d.next = false;
        }
    }
}
