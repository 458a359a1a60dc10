//! Flip-flops with a power-up value. rust-hdl's own `DFF` serves wherever that value is zero.

use glasstty_block::prelude::*;

macro_rules! flip_flop {
    ($(#[$doc:meta])* $name:ident<$(const $param:ident: $kind:ty),*>, $data:ty, $init:expr) => {
        $(#[$doc])*
        #[derive(LogicBlock)]
        pub struct $name<$(const $param: $kind),*> {
            /// Sampled at each rising edge of `clock`.
            pub d: Signal<In, $data>,
            /// What `d` was at the last edge.
            pub q: Signal<Out, $data>,
            pub clock: Signal<In, Clock>,
            _init: $data,
        }

        impl<$(const $param: $kind),*> $name<$($param),*> {
            fn starting_as(init: $data) -> Self {
                Self { d: Signal::default(), q: Signal::new_with_default(init), clock: Signal::default(), _init: init }
            }
        }

        impl<$(const $param: $kind),*> Default for $name<$($param),*> {
            fn default() -> Self {
                Self::starting_as($init)
            }
        }

        impl<$(const $param: $kind),*> Logic for $name<$($param),*> {
            fn update(&mut self) {
                if self.clock.pos_edge() {
                    self.q.next = self.d.val();
                }
            }
            fn connect(&mut self) {
                self.q.connect();
            }
            fn hdl(&self) -> Verilog {
                // The text of rust-hdl's `DFF`, which is how the elaborator knows a flip-flop.
                Verilog::Custom(format!(
                    "initial begin q = {:x}; end always @(posedge clock) begin q <= d; end",
                    self._init.verilog()
                ))
            }
        }
    };
}

flip_flop!(
    /// One flip-flop that powers up as `INIT`.
    Flop<const INIT: bool>, bool, INIT
);
flip_flop!(
    /// A register of `N` bits that powers up as `INIT`.
    DffInit<const N: usize, const INIT: u64>, Bits<N>, INIT.into()
);
flip_flop!(
    /// A register of `N` bits whose power-up value is worked out when it is made.
    Preset<const N: usize>, Bits<N>, 0.into()
);

impl<const N: usize> Preset<N> {
    /// A register that powers up as `init`.
    pub fn new(init: u64) -> Self {
        Self::starting_as(init.into())
    }
}
