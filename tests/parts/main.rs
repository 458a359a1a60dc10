//! Every shared part under random input: rust-hdl's own `update()` against the engine and Icarus Verilog.

#[path = "../properties/case.rs"]
mod case;
#[allow(dead_code)]
#[path = "../properties/wasm.rs"]
mod wasm;

use case::{Case, Vector};
use fastrand::Rng;
use glasstty_block::{Described, places, settle};
use glasstty_hdl::parts::*;
use glasstty_hdl::shell::{Area, Keyboard, Parameters, Ps2Receiver, Shell, Squeeze, Stage, Standard, TestPicture};
use glasstty_sim::bench::Ps2;
use std::collections::VecDeque;

/// Gives an input's value on each clock in turn. Only its low bits count.
type Source = Box<dyn FnMut(&mut Rng) -> u64>;

/// High for single clocks, about one in `period`.
fn pulses(period: u32) -> Source {
    Box::new(move |rng| (rng.u32(..period) == 0).into())
}

/// High for exactly one clock in `period`.
fn ticks(period: u64) -> Source {
    let mut clock = 0;
    Box::new(move |_| {
        clock += 1;
        (clock % period == 0).into()
    })
}

/// A random value that lasts for about `time` clocks.
fn levels(time: u32) -> Source {
    let mut value = 0;
    Box::new(move |rng| {
        if rng.u32(..time) == 0 {
            value = rng.u64(..);
        }
        value
    })
}

/// Plays the runs of a level that `next` gives, and then asks for more.
fn runs(mut next: impl FnMut() -> Vec<(u64, usize)> + 'static) -> Source {
    let mut queue = VecDeque::new();
    Box::new(move |_| {
        if queue.is_empty() {
            queue.extend(next().into_iter().flat_map(|(level, clocks)| std::iter::repeat_n(level, clocks)));
        }
        queue.pop_front().unwrap()
    })
}

/// Both wires of a keyboard that sends prefixes, modifiers and keys at random, and now and then spoils a frame.
fn ps2() -> [(&'static str, Source); 2] {
    const CODES: [u8; 14] = [0xF0, 0xF0, 0xE0, 0x12, 0x59, 0x14, 0x11, 0x58, 0x1C, 0x1C, 0x16, 0x75, 0x83, 0xAA];
    const HALF_BIT: usize = 18;
    let wire = |is_clock: bool| {
        let (mut rng, mut deck) = (Rng::with_seed(2), Vec::new());
        runs(move || {
            if deck.is_empty() {
                deck.extend(CODES);
                rng.shuffle(&mut deck);
            }
            let (frame, fault) = (Ps2::frame(deck.pop().unwrap()), rng.u8(..24));
            let (frame, bits) = (frame ^ u16::from(fault == 0) << 4, if fault == 1 { 6 } else { 11 });
            let bit = |n: u16| if is_clock { [1, 0] } else { [u64::from(frame >> n & 1); 2] };
            (0..bits)
                .flat_map(bit)
                .map(|level| (level, HALF_BIT))
                .chain([(1, if bits < 11 { 300 } else { 20 })])
                .collect()
        })
    };
    [("ps2_clock", wire(true)), ("ps2_data", wire(false))]
}

/// Composite sync for a clock of 1 MHz, with a broad pulse every 60 lines.
fn sync() -> Source {
    runs(|| [(0, 27), (1, 37)].into_iter().chain([(0, 5), (1, 59)].repeat(59)).collect())
}

/// Runs `update()`. An input with no source of its own is random on every clock.
fn case(
    name: &str,
    mut part: impl Described,
    clocks: usize,
    sources: impl IntoIterator<Item = (&'static str, Source)>,
) -> Case {
    let design = glasstty::elaborate(name, &part).unwrap();
    let (flat, mut rng) = (design.flatten(), Rng::with_seed(1));
    let mut drivers: Vec<Source> = flat.inputs.iter().map(|_| levels(1)).collect();
    for (input, source) in sources {
        drivers[flat.inputs.iter().position(|port| port.name == input).expect(input)] = source;
    }
    let places = places(&mut part);
    let place = |port: &str| places.iter().find(|place| place.path == port).expect(port);
    let clock = |_| {
        let mut inputs = Vec::new();
        for (port, driver) in flat.inputs.iter().zip(&mut drivers) {
            let value = driver(&mut rng) & u64::MAX >> (64 - flat[port.node].width);
            place(&port.name).of(&mut part).set_word(value);
            inputs.push(value);
        }
        place("clock").of(&mut part).set_word(0);
        assert!(settle(&mut part));
        let outputs = flat.outputs.iter().map(|port| place(&port.name).of(&mut part).word()).collect();
        place("clock").of(&mut part).set_word(1);
        assert!(settle(&mut part));
        Vector { inputs, outputs }
    };
    let vectors: Vec<Vector> = (0..clocks).map(clock).collect();
    // One is too slow, two are constants, and the last moves only for a keyboard that listens.
    let still = ["led_heartbeat", "raster_interlace", "raster_leads", "ps2_data_pull"];
    for (at, port) in flat.outputs.iter().enumerate().filter(|(_, port)| !still.contains(&&port.name[..])) {
        let moves = vectors.iter().any(|vector| vector.outputs[at] != vectors[0].outputs[at]);
        assert!(moves, "the input never moves {name}.{}, so nothing is shown of it", port.name);
    }
    Case::new(design, vectors)
}

fn words(count: usize, width: u32) -> impl Iterator<Item = u64> {
    let mut rng = Rng::with_seed(3);
    (0..count).map(move |_| rng.u64(..) >> (64 - width))
}

/// Writes each word before reading any, as the part's contract asks.
fn single_port<const W: usize, const A: usize>(name: &str) -> Case {
    let filling = |first: fn(u64) -> u64| -> Source {
        let mut clocks = 0..1 << A;
        Box::new(move |rng| clocks.next().map_or_else(|| rng.u64(..), first))
    };
    let sources = [("enable", filling(|_| 1)), ("write", filling(|_| 1)), ("address", filling(|clock| clock))];
    case(name, SinglePortRam::<W, A>::default(), (1 << A) + 2000, sources)
}

#[test]
fn flip_flops_counters_and_timers_match_update() {
    case::check(&[
        case("flop_low", Flop::<false>::default(), 100, []),
        case("flop_high", Flop::<true>::default(), 100, []),
        case("register_9", DffInit::<9, 0x155>::default(), 100, []),
        case("register_64", DffInit::<64, 0x8000_0001_0000_0003>::default(), 100, []),
        case("synchronizer_low", Synchronizer::<false>::default(), 100, []),
        case("synchronizer_high", Synchronizer::<true>::default(), 100, []),
        case("divider_1", Divider::<1>::default(), 200, []),
        case("divider_5", Divider::<5>::default(), 3000, []),
        case("one_shot_1", OneShot::<1, 1>::default(), 200, [("trigger", pulses(5))]),
        case("one_shot_15", OneShot::<4, 15>::default(), 2000, [("trigger", pulses(40))]),
    ]);
}

#[test]
fn memories_match_update() {
    case::check(&[
        case("ram_1", Ram::<1, 1>::default(), 300, []),
        case("ram_7", Ram::<7, 5>::new(words(20, 7)), 2000, []),
        case("ram_64", Ram::<64, 3>::new(words(8, 64)), 500, []),
        case("rom_5", Rom::<5, 9>::new(words(400, 5)), 2000, []),
        case("rom_33", Rom::<33, 4>::new(words(16, 33)), 200, []),
        single_port::<16, 6>("single_port"),
        case("shift_2", ShiftMemory::<1, 1, 2>::default(), 300, []),
        case("shift_25", ShiftMemory::<6, 5, 25>::default(), 1000, []),
        case("shift_32", ShiftMemory::<8, 5, 32>::default(), 1000, []),
        case("queue", Queue::<8, 3>::default(), 2000, [("clear", pulses(300))]),
        case("frames", FrameQueue::<8, 2>::default(), 2000, [("clear", pulses(300)), ("discard", pulses(20))]),
    ]);
}

#[test]
fn a_queue_keeps_its_words_in_order_and_shows_none_for_a_clock_after_a_pop() {
    let (mut queue, mut rng) = (Queue::<8, 2>::default(), Rng::with_seed(4));
    let (mut stored, mut shown, mut dropped) = (VecDeque::new(), None, 0);
    for clock in 0..5000 {
        let (push, pop, clear, word) = (rng.bool(), rng.bool(), rng.u8(..100) == 0, rng.u64(..256));
        (queue.push.next, queue.pop.next, queue.clear.next, queue.data_in.next) = (push, pop, clear, word.into());
        queue.clock.next = false.into();
        assert!(settle(&mut queue));
        assert_eq!(queue.waiting.val().then(|| queue.data_out.val().to_u64()), shown, "clock {clock}");
        queue.clock.next = true.into();
        assert!(settle(&mut queue));

        // The fourth word is the one that is shown.
        let has_room = stored.len() < 3;
        shown = if shown.is_none() { stored.pop_front() } else { shown.filter(|_| !pop) };
        stored.extend((push && has_room).then_some(word));
        dropped += usize::from(push && !has_room);
        if clear {
            (stored, shown) = (VecDeque::new(), None);
        }
    }
    assert!(dropped > 100, "the queue was seldom full");
}

#[test]
fn the_uart_matches_update() {
    let receiving = [("line", levels(20)), ("clear", pulses(3000))];
    case::check(&[
        case("receiver", UartReceiver::default(), 10_000, receiving),
        case("transmitter", UartTransmitter::default(), 10_000, [("load", pulses(50))]),
    ]);
}

#[test]
fn standard_sync_matches_update() {
    let interlace = runs(|| vec![(1, 525 * 28), (0, 262 * 28)]);
    case::check(&[case("rs170", Rs170Sync::<28>::default(), 23_000, [("interlace", interlace)])]);
}

/// A television stage that squeezes both ways, on a raster of short lines.
fn stage() -> Stage {
    let standard = Standard { line_clocks: 28, fifty_hz: false, interlaced: true };
    let squeeze = Squeeze { source: Area::new((6, 5), (20, 40)), row_scans: 10, closed_gaps: Some([19, 25]) };
    Stage { standard, phase: -9 * 28 + 3, shown: Area::new((6, 10), (18, 36)), squeeze: Some(squeeze) }
}

#[test]
fn the_shell_and_its_parts_match_update() {
    let keyboard = || ps2().into_iter().chain([("tick", ticks(100))]);
    let buttons = [("reset", pulses(8000)), ("test_picture", levels(3000)), ("core_sync_n", sync())];
    let lines = [("rx", levels(2000)), ("core_tx", levels(2000)), ("ring", pulses(5000))];
    // A slow clock brings the lamps and the bell within reach.
    let shell = Shell::new(Parameters { stage: Some(stage()), ..Parameters::new(400_000) });
    case::check(&[
        case("ps2", Ps2Receiver::default(), 10_000, keyboard()),
        case("keyboard", Keyboard::default(), 30_000, keyboard().chain([("reset", pulses(10_000))])),
        case(
            "picture",
            TestPicture::new(1_000_000, Area::new((12, 8), (44, 40))),
            12_000,
            [("sync_n", sync()), ("enable", runs(|| vec![(1, 9000), (0, 99)]))],
        ),
        case("shell", shell, 20_000, ps2().into_iter().chain(buttons).chain(lines)),
    ]);
}
