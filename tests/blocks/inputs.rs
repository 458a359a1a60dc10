//! Drives the inputs of rust-hdl's own blocks, which have to be listed. `check` fails if a list leaves one out.

use glasstty::Stimulus;
use glasstty_block::Word;
use rust_hdl::prelude::*;
use rust_hdl::widgets::i2c::{i2c_controller::I2CControllerCmd, i2c_driver::I2CDriverCmd};
use rust_hdl::widgets::sdram::SDRAMDevice;
use std::ops::Range;

/// The inputs that must keep within a range, by their names.
pub type Limits<'a> = &'a [(&'a str, Range<u64>)];

/// An input, or something that has some.
pub trait Inputs: Block {
    fn drive(&mut self, name: &str, stimulus: &mut Stimulus, limits: Limits);
}

/// What an input carries.
trait Input: Synth {
    fn of(word: u64) -> Self;
}

macro_rules! words {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> Input for $type {
            fn of(word: u64) -> Self {
                Self::from_word(word)
            }
        }
    )*};
}
words!([] bool, [const N: usize] Bits<N>, [const N: usize] Signed<N>);

macro_rules! enums {
    ($($type:ident: $($value:ident)*;)*) => {$(
        impl Input for $type {
            fn of(word: u64) -> Self {
                let values = [$(Self::$value),*];
                // This does not compile if a value is missing.
                let ($(Self::$value)|*) = values[0];
                values[word as usize % values.len()]
            }
        }
    )*};
}
enums! {
    SDRAMCommand: LoadModeRegister AutoRefresh Precharge BurstTerminate Write Read Active NOP;
    I2CControllerCmd: Noop BeginWrite Write BeginRead Read EndTransmission ReadLast;
    I2CDriverCmd: Noop SendStart SendTrue SendFalse SendStop GetBit Restart;
}

impl<T: Input> Inputs for Signal<In, T> {
    fn drive(&mut self, name: &str, stimulus: &mut Stimulus, limits: Limits) {
        let limit = limits.iter().find(|limit| limit.0 == name);
        stimulus
            .with(self, |word| T::of(limit.map_or(word, |(_, range)| range.start + word % (range.end - range.start))));
    }
}

impl Inputs for Signal<In, Clock> {
    fn drive(&mut self, _: &str, stimulus: &mut Stimulus, _: Limits) {
        stimulus.clock(self);
    }
}

impl<T: Inputs, const N: usize> Inputs for [T; N] {
    fn drive(&mut self, name: &str, stimulus: &mut Stimulus, limits: Limits) {
        self.iter_mut().for_each(|element| element.drive(name, stimulus, limits));
    }
}

/// Lists the fields of a block or an interface that are inputs, or hold some.
macro_rules! inputs {
    ($([$($generics:tt)*] $type:ty => $($field:ident)*;)*) => {$(
        impl<$($generics)*> Inputs for $type {
            fn drive(&mut self, _: &str, stimulus: &mut glasstty::Stimulus, limits: Limits) {
                $(self.$field.drive(stringify!($field), stimulus, limits);)*
            }
        }
    )*};
}
pub(crate) use inputs;

inputs! {
    [] OpenDrainDriver => line_state;
    [] I2CBusDriver => sda scl;
    [] OpenDrainReceiver => drive_low;
    [] I2CBusReceiver => sda scl;
    [const D: usize] SDRAMDriver<D> => read_data;
    [const D: usize] SDRAMDevice<D> => clk we_not cas_not ras_not cs_not bank address write_data write_enable;
    [] SPIWiresMaster => miso;
    [] SPIWiresSlave => mosi msel mclk;
    [const D: usize, const A: usize] SoCBusResponder<D, A> => address address_strobe from_controller strobe clock;
    [const D: usize] SoCPortController<D> => to_controller ready;
    [T: Input] FIFOReadController<T> => data empty almost_empty;
    [T: Input] FIFOWriteController<T> => full almost_full;
    [const D: usize, const A: usize] SoCBusController<D, A> => to_controller ready;
    [T: Input] FIFOWriteResponder<T> => data write;
    [T: Input] FIFOReadResponder<T> => read;
    [const D: usize] SoCPortResponder<D> => select from_controller strobe clock;
}
