//! Our `#[hdl_gen]` gives the tree that rust-hdl's does, but for a range's last turn.

use super::*;

/// Defines the same items twice, in `ours` and in `theirs`.
macro_rules! both {
    ($($items:tt)*) => {
        #[allow(clippy::all)]
        mod ours { use glasstty::prelude::*; $($items)* }
        #[allow(unused_braces, clippy::all)]
        mod theirs { use rust_hdl::prelude::*; $($items)* }
    };
}

both! {
    #[derive(Clone, Copy, Debug, PartialEq, LogicState)]
    pub enum Phase { Rest, Rise, Fall }

    #[derive(LogicInterface, Default)]
    #[join = "Socket"]
    pub struct Plug { pub word: Signal<Out, Bits<4>>, pub ready: Signal<In, bool> }

    #[derive(LogicInterface, Default)]
    pub struct Socket { pub word: Signal<In, Bits<4>>, pub ready: Signal<Out, bool> }

    #[derive(LogicBlock, Default)]
    pub struct Part { pub clock: Signal<In, Clock>, pub plug: Plug, pub socket: Socket, pub passed: Socket }

    impl Logic for Part {
        #[hdl_gen]
        fn update(&mut self) {}
    }

    /// Every form that an outline has a word for.
    #[derive(LogicBlock, Default)]
    pub struct Forms<const N: usize> {
        clock: Signal<In, Clock>,
        a: Signal<In, Bits<4>>,
        b: Signal<In, Bits<N>>,
        wide: Signal<In, Bits<16>>,
        s: Signal<In, Signed<4>>,
        socket: Socket,
        y: Signal<Out, Bits<4>>,
        product: Signal<Out, Bits<32>>,
        t: Signal<Out, Signed<4>>,
        flags: [Signal<Out, bool>; 4],
        never: Signal<Out, bool>,
        phase: DFF<Phase>,
        count: DFF<Bits<40>>,
        part: Part,
    }

    impl<const N: usize> Logic for Forms<N> {
        #[hdl_gen]
        fn update(&mut self) {
            dff_setup!(self, clock, phase, count);
            clock!(self, clock, part);
            Socket::link(&mut self.socket, &mut self.part.passed);
            Plug::join(&mut self.part.plug, &mut self.part.socket);
            self.y.next = (self.a.val() + 1 - bit_cast::<4, N>(self.b.val())) ^ !self.a.val() & bits::<4>(0x0A) | 0b1;
            self.product.next = self.wide.val() * self.wide.val();
            self.t.next = -self.s.val();
            for i in 1..4 {
                self.flags[i - 1].next = self.a.val().get_bit(i) && self.b.val().any() || self.b.val().all();
                self.y.next = self.y.val().replace_bit(i, self.a.val().xor()) << 1 >> self.b.val();
            }
            if self.a.val() < 1 || self.a.val() > 2 {
                self.count.d.next = 0x12_3456_789A_u64.to_bits();
            } else if self.a.val() <= 3 && self.a.val() >= 4 {
                self.count.d.next = self.wide.val().get_bits::<{ 5 * 8 }>(self.a.val().index());
            } else {
                self.flags[3].next = false;
            }
            match self.phase.q.val() {
                Phase::Rest => self.phase.d.next = Phase::Rise,
                Phase::Rise => match self.a.val().index() {
                    0x3 => self.phase.d.next = Phase::Fall,
                    _ => {}
                },
                Phase::Fall => {
                    self.flags[3].next = (self.a.val() == 1) != true;
                }
            }
        }
    }
}

/// Each signal as rust-hdl sees it.
#[derive(Default)]
struct Signals(Vec<String>);

impl Probe for Signals {
    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        self.0.push(format!("{name} {} {:?} {:?} {}", atom.connected(), atom.descriptor(), atom.vcd(), atom.verilog()));
    }
}

#[test]
fn every_form_has_the_same_tree_and_drives_the_same_signals() {
    let view = |block: &mut dyn Block| {
        let mut signals = Signals::default();
        block.connect_all();
        block.accept("top", &mut signals);
        (format!("{:?}", block.hdl()), signals.0)
    };
    assert_eq!(view(&mut ours::Forms::<4>::default()), view(&mut theirs::Forms::<4>::default()));
    assert_eq!(Bits::<2>::from(ours::Phase::Fall), Into::<Bits<2>>::into(theirs::Phase::Fall));
}

logic!(Inclusive { a: Signal<In, Bits<4>>, ones: Signal<Out, Bits<3>>, }
    #[hdl_gen]
    fn update(&mut self) {
        self.ones.next = 0.into();
        for i in 0..=3 {
            self.ones.next = self.ones.val() + self.a.val().get_bit(i);
        }
    }
);

// An outline has no word for `signed_cast`, so this one goes to rust-hdl.
logic!(InclusiveAndSigned { a: Signal<In, Bits<4>>, ones: Signal<Out, Bits<3>>, signed: Signal<Out, Signed<4>>, }
    #[hdl_gen]
    fn update(&mut self) {
        self.signed.next = signed_cast(self.a.val());
        self.ones.next = 0.into();
        for i in 0..=1 {
            if self.a.val().any() {
                for j in 0..=2 - 1 {
                    self.ones.next = self.ones.val() + self.a.val().get_bit(2 * i + j);
                }
            }
        }
    }
);

#[test]
fn an_inclusive_range_takes_its_last_turn() {
    for block in [&Inclusive::default() as &dyn Block, &InclusiveAndSigned::default()] {
        for a in 0..16_u64 {
            assert_eq!(evaluate(block, &[("a", a)], ["ones"]), [u64::from(a.count_ones())]);
        }
    }
}
