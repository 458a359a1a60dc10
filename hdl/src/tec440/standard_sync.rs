//! Added: RS-170 sync, for sets that refuse 260 lines at 15.6 kHz.

use crate::parts::Rs170Sync;
use glasstty_block::prelude::*;

/// A master sync generator for the Timing Generator to follow: 525 lines of 127 x 6 dots, at 15.72 kHz.
#[derive(LogicBlock, Default)]
pub struct StandardSync {
    pub clock: Signal<In, Clock>,
    /// The switch. While it is low, `sync_n` is `own_sync_n`.
    pub selected: Signal<In, bool>,
    pub own_sync_n: Signal<In, bool>,
    /// While high, the two after it pass straight to `scan_end` and `field_end`.
    pub external: Signal<In, bool>,
    pub external_scan_end: Signal<In, bool>,
    pub external_field_end: Signal<In, bool>,
    pub sync_n: Signal<Out, bool>,
    /// High while the Timing Generator is to follow the next two.
    pub leading: Signal<Out, bool>,
    /// High for the last dot of each line.
    pub scan_end: Signal<Out, bool>,
    /// High for the last dot before the line on which the terminal's own V-sync would begin.
    pub field_end: Signal<Out, bool>,
    generator: Rs170Sync<762>,
}

impl Logic for StandardSync {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, generator);
        self.generator.interlace.next = true;
        self.leading.next = self.selected.val() || self.external.val();
        if self.external.val() {
            self.scan_end.next = self.external_scan_end.val();
            self.field_end.next = self.external_field_end.val();
        } else {
            self.scan_end.next = self.generator.line_end.val();
            self.field_end.next = self.generator.line_end.val() && self.generator.line.val() == 2;
        }
        if self.selected.val() {
            self.sync_n.next = self.generator.sync_n.val();
        } else {
            self.sync_n.next = self.own_sync_n.val();
        }
    }
}
