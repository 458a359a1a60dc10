//! The portable top: the terminal, with a PS/2 keyboard in place of its own.

use super::keyboard::TtyKeyboard;
use super::{Switches, Tec440};
use crate::shell::{KeysOut, Parameters, SharedPins, Shell};
use glasstty_block::prelude::*;

/// The pins that every top has, and the printer, the two ready lines and the switches of [`Tec440`].
#[derive(LogicBlock)]
pub struct Tec440Top {
    pub clock: Signal<In, Clock>,
    pub pins: SharedPins,
    /// J2: what the receiver hears; high is mark.
    pub printer: Signal<Out, bool>,
    /// J1 pin 6: high for remote, low for local. It may change at any time.
    #[port(Strap)]
    pub data_set_ready: Signal<In, bool>,
    pub switches: Switches,
    /// J1 pin 20: high once the terminal has cleared itself after power-up or `reset`.
    pub data_terminal_ready: Signal<Out, bool>,
    shell: Shell,
    keyboard: TtyKeyboard,
    core: Tec440,
}

impl Tec440Top {
    /// The top, with a shell that is fitted as `shell` says.
    pub fn new(shell: Parameters) -> Self {
        Self {
            clock: Signal::default(),
            pins: SharedPins::default(),
            printer: Signal::default(),
            data_set_ready: Signal::default(),
            switches: Switches::default(),
            data_terminal_ready: Signal::default(),
            shell: Shell::new(shell),
            keyboard: TtyKeyboard::default(),
            core: Tec440::default(),
        }
    }
}

impl Logic for Tec440Top {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, shell, keyboard, core);

        SharedPins::link(&mut self.pins, &mut self.shell.pins);
        self.shell.core_tx.next = self.core.tx.val();
        self.shell.core_sync_n.next = self.core.sync_n.val();
        self.shell.core_video.next = self.core.video.val();
        self.shell.ring.next = self.core.bell.val();

        KeysOut::join(&mut self.shell.key, &mut self.keyboard.pc_key);
        self.keyboard.key_acknowledge.next = self.core.key_acknowledge.val();

        Switches::link(&mut self.switches, &mut self.core.switches);
        self.core.external_sync.next = self.shell.raster.leads.val();
        self.core.external_scan_end.next = self.shell.raster.line_end.val();
        self.core.external_field_end.next = self.shell.raster.field_end.val();
        self.core.rx.next = self.pins.rx.val();
        self.core.data_set_ready.next = self.data_set_ready.val();
        self.core.reset.next = self.shell.core_reset.val();
        self.core.key_data.next = self.keyboard.key_data.val();
        self.core.key_strobe.next = self.keyboard.key_strobe.val();
        self.core.key_clear_screen.next = self.keyboard.key_clear_screen.val();
        self.core.key_break.next = self.keyboard.key_break.val();

        self.printer.next = self.core.printer.val();
        self.data_terminal_ready.next = self.core.data_terminal_ready.val();
    }
}
