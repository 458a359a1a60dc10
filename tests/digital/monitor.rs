//! The bench's monitor must refuse what a real one would.

use glasstty_sim::bench::DigitalMonitor;

/// Blue, green, red, line sync and frame sync, at a pixel counted from the first that is shown (VESA's 640 by 480).
fn standard(x: u64, y: u64) -> [u64; 5] {
    let red = if (x, y) == (639, 479) { 0xFF } else { 0 };
    [
        0,
        0,
        red,
        (!(656..752).contains(&x)).into(),
        (!(489 * 800 + 656..491 * 800 + 656).contains(&(y * 800 + x))).into(),
    ]
}

fn watch(spoil: impl Fn(u64, u64, &mut [u64; 5])) -> DigitalMonitor {
    let (mut monitor, mut last) = (DigitalMonitor::default(), None);
    for clock in 390_000..820_000 {
        let (x, y) = (clock % 800, clock / 800 % 525);
        let mut outputs = standard(x, y);
        spoil(x, y, &mut outputs);
        if last.replace(outputs) != Some(outputs) {
            monitor.signal(clock, &outputs);
        }
    }
    monitor
}

/// The same timing as DVI, with a white pixel wherever `is_lit`, and data in blanking wherever `strays`.
fn watch_dvi(is_lit: impl Fn(u64, u64) -> bool, strays: impl Fn(u64, u64) -> bool) -> DigitalMonitor {
    const CONTROL: [u64; 4] = [0b11_0101_0100, 0b00_1010_1011, 0b01_0101_0100, 0b10_1010_1011];
    let mut monitor = DigitalMonitor::default();
    for clock in 390_000..820_000 {
        let (x, y) = (clock % 800, clock / 800 % 525);
        let [.., hsync_n, vsync_n] = standard(x, y);
        let blanking = [CONTROL[(2 * vsync_n + hsync_n) as usize], CONTROL[0], CONTROL[0]];
        let data = [if is_lit(x, y) { 0x200 } else { 0x100 }; 3];
        monitor.signal(clock, &if (x < 640 && y < 480) != strays(x, y) { data } else { blanking });
    }
    monitor
}

#[test]
fn each_pixel_of_dvi_is_put_in_its_place_and_a_row_of_another_length_is_named() {
    let is_lit = |x: u64, y: u64| fastrand::Rng::with_seed(y << 10 | x >> (y % 4)).bool();
    let sound = watch_dvi(is_lit, |_, _| false);
    assert_eq!(sound.check_lock(820_000), Ok(()));
    let expected = (0..640 * 480).map(|place| if is_lit(place % 640, place / 640) { 0xFF_FFFF } else { 0 });
    assert!(sound.frames()[0].pixels().into_iter().eq(expected));
    for xs in [0..1, 300..301, 639..640, 640..641, 640..650, 799..800] {
        let fault = watch_dvi(is_lit, |x, y| xs.contains(&x) && y == 100).check_lock(820_000).unwrap_err();
        assert!(fault.contains("blanking"), "{xs:?}: {fault}");
    }
}

#[test]
fn the_standard_signal_is_shown_and_each_departure_from_it_is_named() {
    let sound = watch(|_, _, _| ());
    assert_eq!(sound.check_lock(820_000), Ok(()));
    assert_eq!((sound.frames()[0].pixels()[640 * 480 - 1], sound.frames()[0].brightness()), (0xFF_0000, 1));
    assert_eq!(sound.check_lock(2_000_000), Err("there is no frame sync".into()));
    for (xs, row, output, level, complaint) in [
        (640..641, 100, 1, 1, "light during blanking"),
        (0..1, 480, 0, 1, "light during blanking"),
        (655..656, 100, 3, 0, "line sync changed out of its place"),
        (656..752, 100, 3, 1, "lacked line sync"),
        (656..700, 491, 4, 0, "frame sync ended out of its place"),
        (656..700, 300, 4, 0, "frame sync came out of its place"),
    ] {
        let monitor =
            watch(|x, y, outputs| outputs[output] = if xs.contains(&x) && y == row { level } else { outputs[output] });
        assert!(monitor.check_lock(820_000).unwrap_err().contains(complaint), "{complaint}");
    }
}

#[test]
fn a_netlist_that_is_not_well_formed_is_refused_for_that_and_not_for_want_of_a_monitor() {
    let mut flat = glasstty::Setup::new("tec440", &[]).unwrap().top().unwrap().flatten();
    let narrow = flat.constant(0, 63);
    flat.registers[0].next = narrow;
    let error = glasstty_sim::bench::Bench::new(&flat, 12_000_000).run_fields(0, 1).unwrap_err().to_string();
    assert!(error.contains("cannot compile the netlist"), "{error}");
}
