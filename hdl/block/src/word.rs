use rust_hdl::prelude::*;

/// What a signal carries, as a number. An enum has this from our `LogicState`.
pub trait Word: Synth {
    /// The value with the low bits of `word`. An enum's values repeat, so that every word gives one.
    fn from_word(word: u64) -> Self;
    /// The value's low 64 bits.
    fn word(self) -> u64;
}

impl Word for bool {
    fn from_word(word: u64) -> Self {
        word & 1 == 1
    }
    fn word(self) -> u64 {
        self.into()
    }
}

impl Word for Clock {
    fn from_word(word: u64) -> Self {
        bool::from_word(word).into()
    }
    fn word(self) -> u64 {
        self.clk.into()
    }
}

impl<const N: usize> Word for Bits<N> {
    fn from_word(word: u64) -> Self {
        (word & u64::MAX.unbounded_shr(64_usize.saturating_sub(N) as u32)).into()
    }
    fn word(self) -> u64 {
        if N <= 64 { self.to_u64() } else { (0..64).map(|bit| u64::from(self.get_bit(bit)) << bit).sum() }
    }
}

impl<const N: usize> Word for Signed<N> {
    fn from_word(word: u64) -> Self {
        signed_cast(Bits::from_word(word))
    }
    fn word(self) -> u64 {
        self.inner().word()
    }
}

/// The type of an enum with these values.
pub fn enumeration(name: &str, values: &[&str]) -> TypeDescriptor {
    let values = values.iter().map(|value| format!("{name}::{value}"));
    TypeDescriptor { name: name.into(), kind: TypeKind::Enum(values.collect()) }
}
