//! The blocks that ship with rust-hdl. All elaborate and agree with `update()`, but for those with a tristate pin, a
//! second clock, hand-written Verilog or no syntax tree.

use crate::Census;
use crate::inputs::{Inputs, Limits, inputs};
use rust_hdl::prelude::*;
use rust_hdl::sim::muxed_max31856_sim::MuxedMAX31856Simulators;
use rust_hdl::sim::sdr_sdram::bank::MemoryBank;
use rust_hdl::widgets::i2c::{i2c_controller::I2CController, i2c_driver::I2CDriver};
use rust_hdl::widgets::sdram::cmd::{SDRAMCommandDecoder, SDRAMCommandEncoder};
use rust_hdl::widgets::{accum::Accum, edge_ff::EdgeDFF, fifo::fifo_logic, registered_edge_tristate};
use rust_hdl::{sim::ads8688_sim::ADS8688Simulator, widgets::mac_fir};
use std::collections::BTreeMap;
use std::panic::catch_unwind;
use std::time::Duration;

const SPI: SPIConfig =
    SPIConfig { clock_speed: 1600, cs_off: true, mosi_off: true, speed_hz: 100, cpha: true, cpol: true };
const DYNAMIC_SPI: SPIConfigDynamicMode =
    SPIConfigDynamicMode { clock_speed: 4000, cs_off: true, mosi_off: true, speed_hz: 100 };
const I2C: I2CConfig = I2CConfig { delay_time: Duration::from_millis(4), clock_speed_hz: 1000 };
const ORDER: WordOrder = WordOrder::LeastSignificantFirst;
const WIRED: OutputBuffer = OutputBuffer::Wired;

type Byte = Bits<8>;
type Make = fn() -> Box<dyn Inputs>;
type Blocks = Vec<(&'static str, fn() -> Box<dyn Block>)>;

macro_rules! blocks {
    ($($block:expr),* $(,)?) => { vec![$((stringify!($block), || Box::new($block))),*] };
}

fn timings() -> MemoryTimings {
    MemoryTimings::fast_boot_sim(50e6)
}

fn words() -> BTreeMap<Bits<3>, Byte> {
    (0..7_u64).map(|address| (address.into(), (address * 37).into())).collect()
}

fn bridge() -> Bridge<16, 8, 2> {
    Bridge::new(["a", "b"])
}

/// Each block by its type, how to make it, and its inputs.
macro_rules! one_clock {
    ($($type:ty: $make:ident $arguments:tt => $($input:ident)*;)*) => {
        inputs!($([] $type => $($input)*;)*);
        const ONE_CLOCK: &[(&str, Make)] = &[$((stringify!($type), || Box::new(<$type>::$make $arguments))),*];
    };
}

one_clock! {
    AutoReset: default() => clock;
    DelayLine<Byte, 7, 3>: default() => clock data_in delay;
    DFF<Byte>: default() => d clock;
    DFFWithInit<Byte>: new(0x5A.into()) => d clock;
    EdgeDetector: new(true) => input_signal clock;
    FIFOExpanderN<4, 16>: new(ORDER) => data_in empty full clock;
    fifo_logic::FIFOReadLogic<Byte, 3, 4, 1>: default() => clock read write_address_delayed ram_read_data;
    fifo_logic::FIFOWriteLogic<Byte, 3, 4, 1>: default() => write data_in clock read_address;
    FIFOReducer<16, 8, false>: default() => data_in empty full clock;
    FIFOReducerN<16, 4>: new(ORDER) => data_in empty full clock;
    RegisterFIFO<Byte>: default() => data_in write read clock;
    SynchronousFIFO<Byte, 3, 4, 1>: default() => clock read write data_in;
    I2CController: new(I2C) => i2c clock cmd run write_data_in;
    I2CDriver: new(I2C) => i2c clock cmd run;
    I2CTarget: default() => i2c clock active to_bus write_enable;
    I2CTestBus<2>: default() => endpoints;
    I2CTestTarget: new(0x53) => i2c clock;
    mac_fir::MultiplyAccumulateSymmetricFiniteImpulseResponseFilter<3>: new(&[1, -2, 3, -2, 1])
        => data_in strobe_in clock;
    LFSRSimple: default() => clock strobe;
    Pulser: new(1000, 100.0, Duration::from_millis(3)) => clock enable;
    PulseWidthModulator<4>: default() => enable threshold clock;
    ROM<Byte, 3>: new(words()) => address;
    SyncROM<Byte, 3>: new(words()) => address clock;
    SDRAMBaseController<5, 5, 64, 16>: new(3, timings(), WIRED)
        => clock sdram data_in write_not_read cmd_strobe cmd_address;
    SDRAMOnChipBuffer<16>: default() => buf_in buf_out;
    SDRAMBurstController<5, 5, 4, 16>: new(3, timings(), WIRED)
        => clock sdram data_in write_not_read cmd_strobe cmd_address;
    SDRAMCommandEncoder: default() => cmd;
    SDRAMCommandDecoder: default() => ras_not cas_not we_not cs_not;
    Shot<8>: new(1000, Duration::from_millis(5)) => trigger clock;
    SPIMaster<16>: new(SPI) => clock bits_outbound data_outbound start_send continued_transaction wires;
    SPIMasterDynamicMode<16>: new(DYNAMIC_SPI)
        => clock bits_outbound data_outbound start_send continued_transaction wires;
    MuxSlaves<3, 2>: default() => from_master to_slaves sel;
    MuxMasters<3, 2>: default() => to_bus from_masters sel;
    SPISlave<64>: new(SPI) => clock wires disabled start_send data_outbound bits continued_transaction;
    Strobe<8>: new(1000, 100.0) => enable clock;
    BitSynchronizer: default() => sig_in clock;
    SyncSender<Byte>: default() => sig_in clock ack_in send;
    SyncReceiver<Byte>: default() => clock sig_cross flag_in;
    Bridge<16, 8, 2>: new(["a", "b"]) => upstream nodes;
    BaseController<8>: default() => from_cpu to_cpu clock bus;
    Expander<4, 16>: new(ORDER) => bus_read bus_write clock;
    SyncFIFO<Byte, 3, 4, 1>: default() => bus_write bus_read clock;
    FIFOLink<Byte>: default() => read write;
    MISOFIFOPort<8, 3, 4, 1>: default() => bus fifo_bus;
    MISOPort<8>: default() => bus port_in ready_in;
    MISOWidePort<32, 8>: default() => bus port_in strobe_in;
    MOSIFIFOPort<8, 3, 4, 1>: default() => bus fifo_bus;
    MOSIPort<8>: default() => bus ready;
    MOSIWidePort<32, 8>: default() => bus;
    Reducer<16, 4>: new(ORDER) => bus_read bus_write clock;
    Router<16, 8, 2>: new(["x", "y"], [&bridge(), &bridge()]) => upstream nodes;
    RouterROM<16, 8, 2>: new(["x", "y"], [&bridge(), &bridge()]) => upstream nodes;
    SDRAMController<5, 5>: new(3, timings(), WIRED) => dram upstream;
    SDRAMControllerTester<5, 5>: new(3, timings(), WIRED) => dram upstream;
    HLSSPIMaster<16, 8, 32>: new(SPI) => spi upstream;
    HLSSPIMasterDynamicMode<16, 8, 32>: new(DYNAMIC_SPI) => spi upstream;
    HLSSPIMuxSlaves<16, 8, 2>: default() => to_slaves from_bus upstream;
    HLSSPIMuxMasters<16, 8, 2>: default() => from_masters upstream to_bus;
    FaderWithSyncROM: new(1000, 0) => clock enable;
    LazyFIFOFeeder<Byte, 2>: new(&[1, 2, 3].map(bits), &[0, 2, 1].map(bits)) => clock bus start;
    LazyFIFOReader<Byte, 2>: new(&[1, 2, 3].map(bits), &[0, 2, 1].map(bits)) => clock bus start;
    AD7193Simulator: new(AD7193Config::sw()) => wires clock;
    ADS8688Simulator: new(SPI) => wires clock;
    ADS868XSimulator: new(SPI) => wires clock;
    MAX31856Simulator: new(SPI) => wires clock;
    MuxedAD7193Simulators: new(AD7193Config::sw()) => wires addr clock;
    MuxedADS868XSimulators<2>: new(SPI) => wires addr clock;
    MuxedMAX31856Simulators: new(SPI) => wires addr clock;
    MemoryBank<5, 5, 10, 16>: new(timings()) => clock cas_delay write_burst address burst_len cmd write_data select;
    SDRAMSimulator<5, 5, 10, 16>: new(timings()) => sdram;
}

fn two_clocks() -> Blocks {
    blocks![
        AsynchronousFIFO::<Byte, 3, 4, 1>::default(),
        CrossWidenFIFO::<4, 3, 4, 16, 3, 4>::new(ORDER),
        CrossNarrowFIFO::<16, 3, 4, 4, 3, 4>::new(ORDER),
        RAM::new(words()),
        SDRAMFIFOController::<5, 5, 4, 16, 12>::new(3, timings(), WIRED),
        VectorSynchronizer::<Byte>::default(),
        CrossWiden::<4, 3, 4, 16, 3, 4>::new(ORDER),
        CrossNarrow::<16, 3, 4, 4, 3, 4>::new(ORDER),
        AsyncFIFO::<Byte, 3, 4, 1>::default(),
        SDRAMFIFO::<5, 5, 4, 16, 12>::new(3, timings(), WIRED),
        SoCTestChip::default(),
    ]
}

fn tristates() -> Blocks {
    blocks![
        OpenDrainBuffer::default(),
        registered_edge_tristate::RegisteredEdgeTristate::<8>::default(),
        TristateBuffer::<Byte>::default(),
        BidiMaster::<Byte>::default(),
        BidiSimulatedDevice::<Byte>::default(),
        Host::<8>::default(),
    ]
}

#[test]
fn those_of_one_clock_agree_with_update() {
    let fault = |(name, make): (&str, Make)| {
        let clocks = (100_000 / Census::of(&*make()).signals).clamp(200, 1000) as u64;
        // An SPI block panics if it is asked for more bits than it holds, so it gets seeds until one is sensible.
        let limits = [("bits_outbound", 1..16), ("bits", 48..64), ("from_controller", 0..16)];
        let limits = if name.contains("SPI") { &limits[..] } else { &[] };
        let check = |seed| glasstty::check(&mut *make(), seed, clocks, |block, to| block.drive(name, to, limits));
        let result = (1..200).find_map(|seed| catch_unwind(|| check(seed)).ok());
        let fault = result.map_or(Some("update() always panics".into()), |result| Some(result.err()?.to_string()));
        Some(format!("{name}: {}", fault?))
    };
    let faults: Vec<String> = ONE_CLOCK.iter().copied().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_others_are_refused_with_the_reason() {
    let hand_written: Blocks = blocks![EdgeDFF::<Byte>::default()];
    let no_tree: Blocks = blocks![Accum::<8, 12, 4>::new(5)];
    for (blocks, reason) in [
        (two_clocks(), "one clock"),
        (tristates(), "tristate"),
        (hand_written, "hand-written"),
        (no_tree, "#[hdl_gen]"),
    ] {
        for (name, block) in blocks {
            let message = glasstty::elaborate("top", &*block()).err().map(|error| error.to_string());
            assert!(message.as_ref().is_some_and(|message| message.contains(reason)), "{name}: {message:?}");
        }
    }
}
