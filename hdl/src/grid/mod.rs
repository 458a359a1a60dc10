//! The Control Data GRID subsystem (publication PD82144300).
//!
//! Little but the manual's interface appendix is to hand, so each module says where it stands:
//!
//! | standing | modules |
//! |---|---|
//! | documented | `interface`, [`codes`], `memory` |
//! | inferred | `processor` |
//! | added | [`display`], `keyboard`, [`orders`] (but for three), `adapter`, `top` |

mod adapter;
pub mod codes;
pub mod display;
mod interface;
mod keyboard;
mod memory;
pub mod orders;
mod panel;
mod processor;
mod top;

pub use adapter::SILENT_CHARACTERS;
pub use interface::{Interface, TELETYPE_BAUD};
pub use panel::{Lamps, Switches};
pub use processor::Processor;
pub use top::GridTop;

use display::Display;
use glasstty_block::prelude::*;
use keyboard::KeyboardRegister;
use memory::Memory;
use orders::Orders;

/// The manual gives no clock. This one makes a line of 15,750 Hz, and divides to both modem speeds.
pub const CLOCK_HZ: u64 = 15_750 * display::LINE_CLOCKS;

/// Words in a memory bank.
pub const BANK_WORDS: usize = 4096;

/// What the machine holds at power-up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MemoryImage {
    /// Bank 0 from address 0: at most [`BANK_WORDS`] words of twelve bits.
    pub words: Vec<u16>,
    /// Where the processor starts, at power-up and after master clear.
    pub start: u16,
}

/// The display controller (figure 1-3).
#[derive(LogicBlock)]
pub struct Grid {
    pub clock: Signal<In, Clock>,
    /// Master clear, high when pressed and already synchronised. Memory keeps its contents, and sync goes on.
    pub reset: Signal<In, bool>,
    /// The RUN button: high for one clock.
    pub run: Signal<In, bool>,
    pub switches: Switches,
    /// The modem's Send Request (table A3-1), high when on.
    pub sr: Signal<Out, bool>,
    /// Its Clear to Send, high when on. Like its other inputs, it may change at any time.
    pub cts: Signal<In, bool>,
    /// Serial Clock Transmit. `sd` changes as it rises.
    pub sct: Signal<In, bool>,
    /// Send Data; high is mark.
    pub sd: Signal<Out, bool>,
    /// Serial Clock Receive. `rd` is sampled as it falls.
    pub scr: Signal<In, bool>,
    /// Receive Data; high is mark.
    pub rd: Signal<In, bool>,
    /// Carrier On, high when on.
    pub co: Signal<In, bool>,
    /// High throughout a receive operation on the modem.
    pub listening: Signal<Out, bool>,
    /// The line from the Teletype, high for mark. It may change at any time.
    #[port(idle = 1)]
    pub teletype_in: Signal<In, bool>,
    /// The line to the Teletype, high for mark.
    #[port(idle = 1)]
    pub teletype_out: Signal<Out, bool>,
    /// High for one clock, to take `key_code`.
    pub key_strobe: Signal<In, bool>,
    /// The code of the key that is struck.
    pub key_code: Signal<In, Bits<7>>,
    /// Composite sync, low during a pulse; from a flip-flop.
    #[port(Sync)]
    pub sync_n: Signal<Out, bool>,
    /// High for a lit dot; from a flip-flop.
    #[port(Video)]
    pub video: Signal<Out, bool>,
    /// High from DRW until its picture is on the screen.
    pub drawing: Signal<Out, bool>,
    /// High for one clock, to ring the bell.
    pub ring: Signal<Out, bool>,
    pub lamps: Lamps,
    /// High while the ON LINE switch is out. It may change at any time.
    #[port(Strap)]
    pub off_line: Signal<In, bool>,
    /// Added: high for 525 interlaced lines, low for 262 in every field. Steady.
    pub interlace: Signal<In, bool>,
    start: Constant<Bits<12>>,
    memory: Memory,
    processor: Processor,
    orders: Orders,
    interface: Interface,
    display: Display,
    keyboard: KeyboardRegister,
}

impl Grid {
    /// A controller that powers up running the program in `image`.
    ///
    /// # Panics
    /// If the image is longer than a bank, or has a word of more than twelve bits.
    pub fn new(image: &MemoryImage) -> Self {
        Self {
            clock: Signal::default(),
            reset: Signal::default(),
            run: Signal::default(),
            switches: Switches::default(),
            sr: Signal::default(),
            cts: Signal::default(),
            sct: Signal::default(),
            sd: Signal::default(),
            scr: Signal::default(),
            rd: Signal::default(),
            co: Signal::default(),
            listening: Signal::default(),
            teletype_in: Signal::default(),
            teletype_out: Signal::default(),
            key_strobe: Signal::default(),
            key_code: Signal::default(),
            sync_n: Signal::default(),
            video: Signal::default(),
            drawing: Signal::default(),
            ring: Signal::default(),
            lamps: Lamps::default(),
            off_line: Signal::default(),
            interlace: Signal::default(),
            start: Constant::new(u64::from(image.start).into()),
            memory: Memory::new(image.words.iter().map(|&word| word.into())),
            processor: Processor::default(),
            orders: Orders::default(),
            interface: Interface::default(),
            display: Display::default(),
            keyboard: KeyboardRegister::default(),
        }
    }
}

impl Logic for Grid {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, memory, processor, interface, display, keyboard);

        self.processor.reset.next = self.reset.val();
        self.processor.start.next = self.start.val();
        self.processor.run.next = self.run.val();
        self.processor.jump_switches.next = self.switches.jump_switches.val();
        self.processor.stop_switches.next = self.switches.stop_switches.val();
        self.processor.done.next = self.memory.processor_done.val();
        self.processor.read_data.next = self.memory.read_data.val();
        self.processor.interrupt.next = self.interface.interrupt.val();
        self.processor.order_known.next = self.orders.known.val();
        self.processor.answer.next = self.orders.answer.val();
        self.lamps.lamp_run.next = self.processor.request.val();
        self.lamps.lamp_error.next = self.processor.error_stop.val();

        self.orders.external.next = self.processor.external.val();
        self.orders.order.next = self.processor.order.val();
        self.orders.accumulator.next = self.processor.accumulator.val();
        self.orders.status.next = self.interface.status.val();
        self.orders.a1.next = self.interface.address.val();
        self.orders.key.next = self.keyboard.key.val();
        self.orders.drawing.next = self.display.busy.val();
        self.ring.next = self.orders.ring.val();

        self.interface.reset.next = self.reset.val();
        self.interface.site.next = self.switches.site.val();
        self.interface.off_line.next = self.off_line.val();
        self.interface.cts.next = self.cts.val();
        self.interface.sct.next = self.sct.val();
        self.interface.scr.next = self.scr.val();
        self.interface.rd.next = self.rd.val();
        self.interface.co.next = self.co.val();
        self.interface.teletype_in.next = self.teletype_in.val();
        self.interface.load_a1.next = self.orders.load_a1.val();
        self.interface.load_a2.next = self.orders.load_a2.val();
        self.interface.load_control.next = self.orders.load_control.val();
        self.interface.word.next = self.processor.accumulator.val();
        self.interface.interrupt_taken.next = self.processor.interrupt_taken.val();
        self.interface.done.next = self.memory.interface_done.val();
        self.interface.read_data.next = self.memory.read_data.val();
        self.sr.next = self.interface.sr.val();
        self.sd.next = self.interface.sd.val();
        self.listening.next = self.interface.listening.val();
        self.teletype_out.next = self.interface.teletype_out.val();
        self.lamps.lamp_parity.next = self.interface.lamp_parity.val();
        self.lamps.lamp_connect.next = self.interface.lamp_connect.val();

        self.display.reset.next = self.reset.val();
        self.display.interlace.next = self.interlace.val();
        self.display.draw.next = self.orders.draw.val();
        self.display.list.next = self.processor.accumulator.val();
        self.display.list_bank.next = self.processor.buffer_bank.val();
        self.display.done.next = self.memory.display_done.val();
        self.display.read_data.next = self.memory.read_data.val();
        self.drawing.next = self.display.busy.val();
        self.sync_n.next = self.display.sync_n.val();
        self.video.next = self.display.video.val();

        self.keyboard.reset.next = self.reset.val();
        self.keyboard.strobe.next = self.key_strobe.val();
        self.keyboard.code.next = self.key_code.val();
        self.keyboard.taken.next = self.orders.take_key.val();

        self.memory.interface_request.next = self.interface.request.val();
        self.memory.interface_bank.next = self.interface.bank.val();
        self.memory.interface_address.next = self.interface.address.val();
        self.memory.interface_write.next = self.interface.write.val();
        self.memory.interface_data.next = self.interface.write_data.val();
        self.memory.display_request.next = self.display.request.val();
        self.memory.display_bank.next = self.display.bank.val();
        self.memory.display_address.next = self.display.address.val();
        self.memory.processor_request.next = self.processor.request.val();
        self.memory.processor_bank.next = self.processor.bank.val();
        self.memory.processor_address.next = self.processor.address.val();
        self.memory.processor_write.next = self.processor.write.val();
        self.memory.processor_data.next = self.processor.write_data.val();
    }
}
