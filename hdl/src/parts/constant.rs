use glasstty_block::prelude::*;

/// A named constant of `N` bits, for a block that derives `Default`.
///
/// `#[hdl_gen]` cannot see a Rust `const`. Declare `line_feed: Const<7, 0x0A>` and read
/// `self.line_feed.val()`; the Verilog gets `localparam [6:0] LINE_FEED`.
pub struct Const<const N: usize, const VALUE: u64>(Constant<Bits<N>>);

impl<const N: usize, const VALUE: u64> Const<N, VALUE> {
    /// The constant's value.
    pub fn val(&self) -> Bits<N> {
        self.0.val()
    }
}

impl<const N: usize, const VALUE: u64> Default for Const<N, VALUE> {
    fn default() -> Self {
        Self(Constant::new(VALUE.into()))
    }
}

impl<const N: usize, const VALUE: u64> Logic for Const<N, VALUE> {
    fn update(&mut self) {}
}

impl<const N: usize, const VALUE: u64> Block for Const<N, VALUE> {
    fn connect_all(&mut self) {}
    fn update_all(&mut self) {}
    fn has_changed(&self) -> bool {
        false
    }
    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}
