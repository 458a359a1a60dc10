//! The lines of a VCD file, against `std::fmt` and exact arithmetic.

use glasstty_sim::netlist::{Flat, Named, Op};
use glasstty_sim::trace::{Change, Selection, Sink, Vcd};

#[test]
fn every_time_and_every_width_of_value_is_written_whole() {
    for seed in 0..200 {
        let (mut random, mut flat) = (fastrand::Rng::with_seed(seed), Flat::new("top"));
        let (shows_clock, clock_hz) = (seed % 2 == 0, random.u64(1000..200_000_000));
        let mut nodes = Vec::from_iter((1..=64).map(|width| flat.add_register(width, 0)));
        nodes.extend(shows_clock.then(|| flat.node(Op::Clock, 1)));
        let named = |(at, node)| Named { path: format!("s{at:02}"), node, is_register: true, labels: Vec::new() };
        flat.signals = nodes.into_iter().enumerate().map(named).collect();
        let (selection, file) = (Selection::new(&flat, &[]).unwrap(), tempfile::NamedTempFile::new().unwrap());
        let mut vcd = Vcd::new(file.reopen().unwrap(), &selection, clock_hz).unwrap();

        let id = |number: usize| char::from(b'!' + number as u8);
        let (mut clock, mut expected) = (random.u64(..clock_hz * 4000) >> random.u8(..40), String::new());
        let mut next_edge = 2 * clock;
        for _ in 0..50 {
            for edge in if shows_clock { next_edge } else { 2 * clock }..=2 * clock {
                expected += &format!("#{}\n", u128::from(edge) * 500_000_000_000 / u128::from(clock_hz));
                expected.extend(shows_clock.then(|| format!("{}{}\n", 1 - edge % 2, id(0))));
            }
            let probe = random.usize(..64);
            let width = selection.probes[probe].1;
            let value = random.u64(..) >> random.u32(64 - width..64);
            let (before, between) = if width == 1 { ("", "") } else { ("b", " ") };
            expected += &format!("{before}{value:b}{between}{}\n", id(probe + 1));
            vcd.clock(clock, &[Change { probe, value }]).unwrap();
            (next_edge, clock) = (2 * clock + 1, clock + 1 + (random.u64(..400) >> random.u8(..10)));
        }
        vcd.finish(clock).unwrap();
        let text = std::fs::read_to_string(file.path()).unwrap();
        assert!(text.split_once("$enddefinitions $end\n").unwrap().1.starts_with(&expected), "seed {seed}");
    }
}
