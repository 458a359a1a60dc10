use glasstty_block::prelude::*;

/// The minor vertical sweep, the phase counter and the bit counter (4-24.2 to 4-24.4).
///
/// A bit is phases 3, 4, 1 and 2, in that order. A character is the cursor time slot, CTS, and seven more bits.
///
/// A phase is a pulse of three clocks, with a gap after it. A jam input acts for as long as its pulse lasts, so what the
/// original ripples through within a phase does so here too, a flip-flop a clock. A clock input acts on one edge of the
/// pulse. If `oscillator` leaves no room the pulses are cut short, and a ripple runs on into the next phase.
#[derive(LogicBlock, Default)]
pub struct PhaseCounter {
    pub clock: Signal<In, Clock>,
    /// The master oscillator: high for one clock, 2,457,600 times a second.
    pub oscillator: Signal<In, bool>,
    /// Low during vertical retrace.
    pub v_drive: Signal<In, bool>,
    /// A square wave of 1.2288 MHz, inverted from the end of each vertical retrace to the next.
    pub minor_vertical: Signal<Out, bool>,
    /// High for the first clock of every phase's pulse, and for its last.
    pub leading: Signal<Out, bool>,
    pub trailing: Signal<Out, bool>,
    /// Each has one pulse in every bit.
    pub phase_3: Signal<Out, bool>,
    pub phase_4: Signal<Out, bool>,
    pub phase_1: Signal<Out, bool>,
    pub phase_2: Signal<Out, bool>,
    /// Ø12: high from phase 4 to phase 2, so for the second half of every bit.
    pub phase_12: Signal<Out, bool>,
    /// High for the first bit of each character, for the second, and for the fifth and sixth.
    pub cts: Signal<Out, bool>,
    pub cts_1: Signal<Out, bool>,
    pub cts_4_5: Signal<Out, bool>,
    /// A one for the clock of the pulse that this is, and none in the gap.
    pulse: DFF<Bits<3>>,
    minor_vertical_a26_12: DFF<bool>,
    phase_a26_9: DFF<bool>,
    was_retrace: DFF<bool>,
    reversal_a19_12: DFF<bool>,
    /// A20.12, A20.9 and A19.9.
    bit_counter: DFF<Bits<3>>,
    master_clock: Signal<Local, bool>,
    first_half: Signal<Local, bool>,
    second_half: Signal<Local, bool>,
}

impl Logic for PhaseCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, pulse, minor_vertical_a26_12, phase_a26_9, was_retrace, reversal_a19_12, bit_counter);
        self.master_clock.next = self.pulse.q.val().any();
        self.leading.next = self.pulse.q.val().get_bit(0);
        self.trailing.next = self.pulse.q.val().get_bit(2) || (self.master_clock.val() && self.oscillator.val());
        self.minor_vertical.next = self.minor_vertical_a26_12.q.val() ^ self.reversal_a19_12.q.val();
        self.first_half.next = self.master_clock.val() && !self.phase_a26_9.q.val();
        self.second_half.next = self.master_clock.val() && self.phase_a26_9.q.val();
        self.phase_3.next = self.first_half.val() && !self.minor_vertical_a26_12.q.val();
        self.phase_4.next = self.first_half.val() && self.minor_vertical_a26_12.q.val();
        self.phase_1.next = self.second_half.val() && !self.minor_vertical_a26_12.q.val();
        self.phase_2.next = self.second_half.val() && self.minor_vertical_a26_12.q.val();
        self.phase_12.next = self.phase_a26_9.q.val();
        self.cts.next = self.bit_counter.q.val() == 0;
        self.cts_1.next = self.bit_counter.q.val() == 1;
        self.cts_4_5.next = self.bit_counter.q.val().get_bits::<2>(1) == 2;

        if self.oscillator.val() {
            self.pulse.d.next = 1.into();
        } else {
            self.pulse.d.next = self.pulse.q.val() << 1;
        }
        if self.trailing.val() {
            self.minor_vertical_a26_12.d.next = !self.minor_vertical_a26_12.q.val();
            self.phase_a26_9.d.next = self.phase_a26_9.q.val() ^ self.minor_vertical_a26_12.q.val();
            if self.phase_2.val() {
                self.bit_counter.d.next = self.bit_counter.q.val() + 1;
            }
        }
        self.was_retrace.d.next = !self.v_drive.val();
        if self.was_retrace.q.val() && self.v_drive.val() {
            self.reversal_a19_12.d.next = !self.reversal_a19_12.q.val();
        }
    }
}
