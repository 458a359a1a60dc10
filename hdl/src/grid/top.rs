//! The portable top. **Added**.

use super::adapter::LineAdapter;
use super::{Grid, Lamps, MemoryImage, Switches};
use crate::interface::interface;
use crate::parts::Const;
use crate::shell::{LampStretch, Parameters, SharedPins, Shell, keys};
use glasstty_block::prelude::*;

interface! {
    /// The modem and the Teletype, and the choice of which of them the host line is.
    pub struct Lines: Bare {
        /// High for 2,000 bit/s through the adapter, low for 2,400. Steady.
        #[port(Strap)]
        pub model_201a: Signal<In, bool>,
        /// High puts the Teletype on `rx` and `tx`, and the modem on the `modem_` pins. Steady.
        #[port(Strap)]
        pub host_is_teletype: Signal<In, bool>,
        /// The line from the Teletype, high for mark. It is read while `host_is_teletype` is low.
        pub teletype_rx: Signal<In, bool>,
        /// The line to the Teletype, high for mark.
        #[port(idle = 1)]
        pub teletype_tx: Signal<Out, bool>,
        /// The modem's Send Request (table A3-1), high when on.
        pub modem_sr: Signal<Out, bool>,
        /// Its Clear to Send, high when on. Like its other inputs, it may change at any time, and is read while
        /// `host_is_teletype` is high.
        pub modem_cts: Signal<In, bool>,
        /// Serial Clock Transmit. `modem_sd` changes as it rises.
        pub modem_sct: Signal<In, bool>,
        /// Send Data; high is mark.
        pub modem_sd: Signal<Out, bool>,
        /// Serial Clock Receive. `modem_rd` is sampled as it falls.
        pub modem_scr: Signal<In, bool>,
        /// Receive Data; high is mark.
        pub modem_rd: Signal<In, bool>,
        /// Carrier On, high when on.
        pub modem_co: Signal<In, bool>,
    }
}

/// The GRID with a start-stop host line and a PS/2 keyboard.
#[derive(LogicBlock)]
pub struct GridTop {
    pub clock: Signal<In, Clock>,
    /// The host line is the modem by way of the adapter, or else the Teletype.
    pub pins: SharedPins,
    pub switches: Switches,
    pub lines: Lines,
    /// The parity lamp stays lit for 50 ms more than the core's, which a program can put out in microseconds.
    pub lamps: Lamps,
    /// High while the interface waits for a message, with none queued and the picture drawn.
    #[port(Lamp)]
    pub lamp_ready: Signal<Out, bool>,
    /// High while the ON LINE switch is out. It may change at any time.
    #[port(Strap)]
    pub off_line: Signal<In, bool>,
    run_key: Const<8, { keys::F1 }>,
    shell: Shell,
    adapter: LineAdapter,
    core: Grid,
    parity_lamp: LampStretch,
    key: Signal<Local, Bits<7>>,
}

impl GridTop {
    /// A terminal that powers up running the program in `image`.
    pub fn new(image: &MemoryImage, shell: Parameters) -> Self {
        Self {
            clock: Signal::default(),
            pins: SharedPins::default(),
            switches: Switches::default(),
            lines: Lines::default(),
            lamps: Lamps::default(),
            lamp_ready: Signal::default(),
            off_line: Signal::default(),
            run_key: Const::default(),
            shell: Shell::new(shell),
            adapter: LineAdapter::default(),
            core: Grid::new(image),
            parity_lamp: LampStretch::default(),
            key: Signal::default(),
        }
    }
}

impl Logic for GridTop {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, shell, adapter, core, parity_lamp);
        SharedPins::link(&mut self.pins, &mut self.shell.pins);
        Switches::link(&mut self.switches, &mut self.core.switches);
        Lamps::link(&mut self.lamps, &mut self.core.lamps);
        self.parity_lamp.tick.next = self.shell.tick.val();
        self.parity_lamp.trigger.next = self.core.lamps.lamp_parity.val();
        self.lamps.lamp_parity.next = self.core.lamps.lamp_parity.val() || self.parity_lamp.active.val();
        self.core.interlace.next = self.shell.raster.interlace.val();
        self.core.off_line.next = self.off_line.val();
        self.core.reset.next = self.shell.core_reset.val();
        self.lines.teletype_tx.next = self.core.teletype_out.val();
        self.lines.modem_sr.next = self.core.sr.val();
        self.lines.modem_sd.next = self.core.sd.val();
        self.lamp_ready.next = self.core.listening.val() && !self.adapter.backlog.val() && !self.core.drawing.val();

        // Table A3-6 has no lower case.
        self.key.next = self.shell.key.code.val().get_bits::<7>(0);
        self.core.key_code.next = self.key.val().replace_bit(5, self.key.val().get_bits::<2>(5) == 1);
        self.core.key_strobe.next = self.shell.key.strobe.val() && !self.shell.key.code.val().get_bit(7);
        self.core.run.next = self.shell.key.strobe.val() && self.shell.key.code.val() == self.run_key.val();

        self.adapter.reset.next = self.shell.core_reset.val();
        self.adapter.slow_tick.next = self.shell.tick.val();
        self.adapter.model_201a.next = self.lines.model_201a.val();
        self.adapter.rx.next = self.pins.rx.val();
        self.adapter.listening.next = self.core.listening.val();
        self.adapter.off_line.next = self.off_line.val();
        self.adapter.sr.next = self.core.sr.val();
        self.adapter.sd.next = self.core.sd.val();
        if self.lines.host_is_teletype.val() {
            self.shell.core_tx.next = self.core.teletype_out.val();
            self.core.teletype_in.next = self.pins.rx.val();
            self.core.cts.next = self.lines.modem_cts.val();
            self.core.sct.next = self.lines.modem_sct.val();
            self.core.scr.next = self.lines.modem_scr.val();
            self.core.rd.next = self.lines.modem_rd.val();
            self.core.co.next = self.lines.modem_co.val();
        } else {
            self.shell.core_tx.next = self.adapter.tx.val();
            self.core.teletype_in.next = self.lines.teletype_rx.val();
            self.core.cts.next = self.adapter.cts.val();
            self.core.sct.next = self.adapter.sct.val();
            self.core.scr.next = self.adapter.scr.val();
            self.core.rd.next = self.adapter.rd.val();
            self.core.co.next = self.adapter.co.val();
        }

        self.shell.core_sync_n.next = self.core.sync_n.val();
        self.shell.core_video.next = self.core.video.val();
        self.shell.ring.next = self.core.ring.val();
    }
}
