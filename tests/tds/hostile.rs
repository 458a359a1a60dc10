//! A line, a computer and an operator that keep no rules.

use super::*;

fn press_reset(terminal: &mut Terminal) {
    terminal.bench().set("reset", 1).unwrap();
    terminal.pause(100).bench().set("reset", 0).unwrap();
}

#[test]
fn no_character_is_lost_at_a_speed_two_per_cent_off() {
    let mut random = fastrand::Rng::with_seed(1969);
    for factor in [0.98, 1.02] {
        let rows: Vec<String> = (0..4).map(|_| (0..60).map(|_| random.char('!'..='_')).collect()).collect();
        let mut teletype = terminal(&["baud=9600"]);
        teletype.bench().send("rx", format(9600.0 * factor, 2), rows.join("\r\n").as_bytes()).unwrap();
        assert_eq!(teletype.screen().unwrap()[..4], rows);

        let mut bridged = terminal(&["host=bridge"]);
        let frame = bridge::row(0, &rows[0].as_bytes()[..16]);
        bridged.bench().send("rx", format(115_200.0 * factor, 1), &frame).unwrap();
        assert_eq!(screen(&mut bridged), rows[0][..16]);
    }
}

#[test]
fn glitches_shorter_than_half_a_bit_show_nothing() {
    let mut terminal = terminal(&["baud=9600"]);
    terminal.send(b"A").unwrap();
    for space in [1, 10, 100, 400] {
        terminal.bench().set("rx", 0).unwrap();
        terminal.pause(space).bench().set("rx", 1).unwrap();
        terminal.pause(2000);
    }
    terminal.send(b"B").unwrap();
    assert_eq!(screen(&mut terminal), "AB");
}

#[test]
fn sync_never_falters_and_reset_always_brings_the_system_back() {
    for (seed, options) in (0..).zip([&["baud=9600"][..], &["baud=9600", "duplex=simplex"], &["host=bridge"]]) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut terminal = terminal(options);
        let line = if seed == 2 { format(115_200.0, 1) } else { format(9600.0, 2) };
        for _ in 0..40 {
            let bytes: Vec<u8> = (0..random.usize(1..12)).map(|_| random.u8(..)).collect();
            let bytes = if seed == 2 && random.bool() { bridge::frame(&bytes) } else { bytes };
            let bench = terminal.bench();
            let end = bench.queue_characters("rx", line, 0, &bytes).unwrap();
            let (at, length) = (random.u64(bench.now()..end), random.u64(1..3000));
            match random.u8(..12) {
                0 => drop((bench.set_at(at, "reset", 1), bench.set_at(at + length, "reset", 0))),
                1 | 2 => drop((bench.set_at(at, "rx", 0), bench.set_at(end + 10 * length, "rx", 1))),
                3 | 4 => terminal.type_text(&[random.u8(..0x80)]).unwrap(),
                5..9 => terminal.key(random.choice(["SW1", "SW3", "SW4", "SW5", "SW6", "FRST"]).unwrap()).unwrap(),
                _ => (0..20).for_each(|_| {
                    terminal.request(random.u8(..16), random.u8(..));
                    terminal.pause(random.u64(1..20));
                }),
            }
            terminal.bench().run_to(end + 10 * length + 1).unwrap();
        }
        terminal.wait(ms(3)).unwrap();
        press_reset(&mut terminal);
        terminal.wait(ms(1)).unwrap();
        terminal.send(&if seed == 2 { bridge::row(0, b"BACK") } else { b"BACK".into() }).unwrap();
        // Taking the picture fails if the monitor has ever lost lock.
        terminal.bus(&[COLUMN, 0]).unwrap();
        terminal.settle().unwrap();
        terminal.bus(&[COLUMN, 0]).unwrap();
        assert_same(&page_in(&terminal.picture().unwrap()), &drawn(SINGLE, 0, 0, "BACK"));
    }
}

#[test]
fn reset_erases_every_channel_and_abandons_a_character() {
    let mut terminal = terminal(&["baud=9600", "monitor=3"]);
    terminal.send(b"\x0103\x01OLD\x0100\x01").unwrap();
    assert_eq!(screen(&mut terminal), "OLD");
    let bench = terminal.bench();
    bench.set_at(bench.now() + 5000, "reset", 1).unwrap();
    bench.send("rx", format(9600.0, 2), b"X").unwrap();
    bench.set("reset", 0).unwrap();
    terminal.script("wait 1ms\nsend 01 \"03\" 01 \"N\"").unwrap();
    assert_eq!(screen(&mut terminal), "N");
}
