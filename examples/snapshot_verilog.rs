//! Prints a rust-hdl block of one's own as Verilog, and guards that with an `insta` snapshot.

use glasstty::prelude::*;
use glasstty::{Contents, Error, check, elaborate};

/// Counts from 0 to 9.
#[derive(LogicBlock, Default)]
struct Decade {
    clock: Signal<In, Clock>,
    enable: Signal<In, bool>,
    digit: Signal<Out, Bits<4>>,
    /// High with the `enable` that ends a count of ten.
    carry: Signal<Out, bool>,
    count: DFF<Bits<4>>,
}

impl Logic for Decade {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        self.digit.next = self.count.q.val();
        self.carry.next = self.enable.val() && self.count.q.val() == 9;
        if self.carry.val() {
            self.count.d.next = 0.into();
        } else if self.enable.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
    }
}

/// Holds the netlist to `update()` on random input, before it is trusted.
fn check_netlist() -> Result<(), Error> {
    Ok(check(&mut Decade::default(), 1, 1000, |decade, stimulus| stimulus.every_input(decade))?)
}

fn main() -> Result<(), Error> {
    check_netlist()?;
    print!("{}", elaborate("decade", &Decade::default())?.verilog(Contents::Full));
    Ok(())
}

#[test]
fn verilog_is_unchanged() {
    // `Digest` would give any ROM's contents as one line.
    insta::assert_snapshot!(elaborate("decade", &Decade::default()).unwrap().verilog(Contents::Digest));
}

#[test]
fn the_netlist_means_what_the_rust_does() {
    check_netlist().unwrap();
}
