//! `check` finds what rust-hdl's own `#[hdl_gen]` drops.

use super::errors::refused;
use super::*;
use glasstty::check;
use rust_hdl::prelude::{LogicBlock, hdl_gen};

logic!(Inclusive { a: Signal<In, Bits<4>>, ones: Signal<Out, Bits<3>>, many: Signal<Out, bool>, }
    #[hdl_gen]
    fn update(&mut self) {
        self.ones.next = 0.into();
        for i in 0..=3 {
            self.ones.next = self.ones.val() + self.a.val().get_bit(i);
        }
        self.many.next = self.ones.val() > 0;
    }
);

#[test]
fn a_lost_last_turn_is_named_at_its_first_signal() {
    let error = check(&mut Inclusive::default(), 1, 200, |block, stimulus| stimulus.bits(&mut block.a)).unwrap_err();
    assert!(error.to_string().starts_with("ones is "), "{error}");
}

logic!(Guarded { clock: Signal<In, Clock>, go: Signal<In, bool>, count: DFF<Bits<2>>, }
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        match self.count.q.val().index() {
            0 if self.go.val() => self.count.d.next = 1.into(),
            1 => self.count.d.next = 0.into(),
            _ => {}
        }
    }
);

logic!(HoldsGuarded { clock: Signal<In, Clock>, go: Signal<In, bool>, inner: Guarded, }
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, inner);
        self.inner.go.next = self.go.val();
    }
);

#[test]
fn a_lost_guard_is_named_in_a_register_that_reaches_no_output() {
    let result = check(&mut HoldsGuarded::default(), 1, 200, |block, stimulus| {
        stimulus.clock(&mut block.clock);
        stimulus.bit(&mut block.go);
    });
    assert!(result.unwrap_err().to_string().starts_with("inner.count is 0x1 in the netlist and 0x0 in update()"));
}

#[test]
fn an_input_that_is_left_out_is_an_error() {
    let error = |drive: fn(&mut Guarded, &mut glasstty::Stimulus)| {
        check(&mut Guarded::default(), 1, 10, drive).unwrap_err().to_string()
    };
    assert!(error(|block, stimulus| stimulus.clock(&mut block.clock)).contains("input go is not driven"));
    assert!(error(|block, stimulus| stimulus.bit(&mut block.go)).contains("input clock is not driven"));
}

logic!(TwiceGuarded { a: Signal<In, bool>, go: Signal<In, bool>, y: Signal<Out, Bits<2>>, }
    #[hdl_gen]
    fn update(&mut self) {
        match self.a.val() {
            true if self.go.val() => self.y.next = 1.into(),
            true => self.y.next = 2.into(),
            false => self.y.next = 3.into(),
        }
    }
);

#[test]
fn a_guard_that_leaves_a_trace_in_the_tree_is_refused() {
    refused(&TwiceGuarded::default(), &["top", "guard"]);
}
