//! Board 1 (Section III, "Timing Generator", figure 8).

use crate::parts::{Const, DffInit};
use glasstty_block::prelude::*;

/// The dot, character, scan, sync and blink counters.
#[derive(LogicBlock, Default)]
pub struct TimingGenerator {
    pub clock: Signal<In, Clock>,
    /// Switches: 80 characters rather than 72, and 312 scans rather than 260.
    pub columns_80: Signal<In, bool>,
    pub refresh_50: Signal<In, bool>,
    /// While high, scans and fields end on the two inputs below, and not by the dividers.
    pub slaved: Signal<In, bool>,
    pub master_scan_end: Signal<In, bool>,
    pub master_field_end: Signal<In, bool>,
    /// High for the first 48 dots (4 us) of each scan.
    pub h_sync: Signal<Out, bool>,
    /// High for the first three scans of each field.
    pub v_sync: Signal<Out, bool>,
    /// The two together, low when active.
    pub composite_sync_n: Signal<Out, bool>,
    /// High for the last dot of each scan, and of each field.
    pub scan_end: Signal<Out, bool>,
    pub field_end: Signal<Out, bool>,
    /// High on dots A and D: 4 MHz.
    pub high_speed_clock: Signal<Out, bool>,
    /// High for one dot twice a scan: every 32 us.
    pub half_scan: Signal<Out, bool>,
    /// High on dot 1 of each of the 80 characters of a scan.
    pub line_clock: Signal<Out, bool>,
    /// High on dot 2 of every character time.
    pub dot_2: Signal<Out, bool>,
    /// Enable-72 or Enable-80, as switched: high through the characters that are displayed.
    pub enable: Signal<Out, bool>,
    /// The scan counter: 15 in scan A, 0 in B, 1 to 7, and 8 in X.
    pub scan: Signal<Out, Bits<4>>,
    /// Each high throughout its scan.
    pub scan_a: Signal<Out, bool>,
    pub scan_7: Signal<Out, bool>,
    pub scan_x: Signal<Out, bool>,
    /// High for eight fields in sixteen, while the cursor shows.
    pub blink: Signal<Out, bool>,
    preset_72: Const<7, 111>,
    preset_80: Const<7, 115>,
    last_scan_60: Const<9, 259>,
    last_scan_50: Const<9, 311>,
    /// Dots A to F are 0 to 5.
    divide_by_6: DFF<Bits<3>>,
    /// Dots 1 to 7 are 0 to 6.
    divide_by_7: DFF<Bits<3>>,
    character_counter: DffInit<7, 115>,
    scan_counter: DffInit<4, 1>,
    h_sync_divider: DFF<Bits<7>>,
    v_sync_divider: DFF<Bits<9>>,
    blink_counter: DFF<Bits<4>>,
    dot_f: Signal<Local, bool>,
    enable_72: Signal<Local, bool>,
    enable_80: Signal<Local, bool>,
}

impl Logic for TimingGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, divide_by_6, divide_by_7, character_counter, scan_counter);
        dff_setup!(self, clock, h_sync_divider, v_sync_divider, blink_counter);

        self.dot_f.next = self.divide_by_6.q.val() == 5;
        self.high_speed_clock.next = self.divide_by_6.q.val() == 0 || self.divide_by_6.q.val() == 3;
        self.h_sync.next = self.h_sync_divider.q.val() < 8;
        self.v_sync.next = self.v_sync_divider.q.val() < 3;
        if self.v_sync.val() {
            // A gap before each scan keeps a monitor's line oscillator in step through V-sync.
            self.composite_sync_n.next = self.h_sync_divider.q.val() >= 120;
        } else {
            self.composite_sync_n.next = !self.h_sync.val();
        }
        if self.slaved.val() {
            self.scan_end.next = self.master_scan_end.val();
            self.field_end.next = self.master_field_end.val();
        } else {
            self.scan_end.next = self.dot_f.val() && self.h_sync_divider.q.val().all();
            if self.refresh_50.val() {
                self.field_end.next = self.scan_end.val() && self.v_sync_divider.q.val() == self.last_scan_50.val();
            } else {
                self.field_end.next = self.scan_end.val() && self.v_sync_divider.q.val() == self.last_scan_60.val();
            }
        }
        self.half_scan.next = self.dot_f.val() && !self.h_sync_divider.q.val().get_bits::<6>(0).any();

        self.enable_72.next = self.character_counter.q.val() < 72;
        self.enable_80.next = self.character_counter.q.val() < 80;
        self.enable.next = self.enable_72.val() || (self.columns_80.val() && self.enable_80.val());
        self.line_clock.next = self.divide_by_7.q.val() == 0 && self.enable_80.val();
        self.dot_2.next = self.divide_by_7.q.val() == 1;

        self.scan.next = self.scan_counter.q.val();
        self.scan_a.next = self.scan_counter.q.val() == 15;
        self.scan_7.next = self.scan_counter.q.val() == 7;
        self.scan_x.next = self.scan_counter.q.val() == 8;
        self.blink.next = !self.blink_counter.q.val().get_bit(3);

        if self.dot_f.val() {
            self.divide_by_6.d.next = 0.into();
            self.h_sync_divider.d.next = self.h_sync_divider.q.val() + 1;
        } else {
            self.divide_by_6.d.next = self.divide_by_6.q.val() + 1;
        }

        // 768 is no multiple of 7, so H-sync holds both counters at their start.
        if self.h_sync.val() {
            self.divide_by_7.d.next = 0.into();
            if self.columns_80.val() {
                self.character_counter.d.next = self.preset_80.val();
            } else {
                self.character_counter.d.next = self.preset_72.val();
            }
        } else if self.divide_by_7.q.val() == 6 {
            self.divide_by_7.d.next = 0.into();
            self.character_counter.d.next = self.character_counter.q.val() + 1;
        } else {
            self.divide_by_7.d.next = self.divide_by_7.q.val() + 1;
        }

        if self.scan_end.val() {
            self.divide_by_6.d.next = 0.into();
            self.h_sync_divider.d.next = 0.into();
            if self.field_end.val() {
                self.v_sync_divider.d.next = 0.into();
                self.blink_counter.d.next = self.blink_counter.q.val() + 1;
                // The manual's "known state". Scan 1 centres the 240 scans of text between two V-syncs.
                self.scan_counter.d.next = 1.into();
            } else {
                self.v_sync_divider.d.next = self.v_sync_divider.q.val() + 1;
                // Presetting to 15 after X makes a binary counter count ten.
                if self.scan_x.val() {
                    self.scan_counter.d.next = 15.into();
                } else {
                    self.scan_counter.d.next = self.scan_counter.q.val() + 1;
                }
            }
        }
    }
}
