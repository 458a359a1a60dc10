//! The servo drive (1.3 d).

use super::*;

/// The leading edges of a pin's broad pulses, which are field sync.
fn broad_pulses(bench: &mut Bench, pin: &str) -> Vec<u64> {
    spells(bench, pin, 0).into_iter().filter(|(from, to)| to - from > SCAN / 4).map(|(from, _)| from).collect()
}

#[test]
fn with_no_outside_sync_the_disc_keeps_its_own_time_to_the_clock() {
    let logs = ["servo=off", "servo=on"].map(|servo| {
        let mut rack = terminal(&["channels=1", servo]);
        let pins = ["sync_n", "fck", "lck_n", "video"];
        pins.iter().for_each(|pin| rack.bench().log(pin).unwrap());
        rack.pause(FRAME + SCAN).row(470, 80, b"SAME").pause(5 * FRAME);
        assert_eq!(rack.bench().get("servo_locked").unwrap(), 0);
        pins.map(|pin| rack.bench().take_log(pin).unwrap())
    });
    assert!(logs[0] == logs[1]);
}

#[test]
fn the_disc_locks_to_a_station_that_is_slow_or_fast_and_its_picture_is_whole() {
    for field_hz in [59.94, 60.05] {
        let mut rack = terminal(&["channels=1", "source=computer", "servo=on", &format!("station={field_hz}")]);
        rack.pause(FRAME + SCAN).page(GRAPHICS | WRITE, &noise(6)).settle().unwrap();
        ["sync_n", "servo_locked"].iter().for_each(|pin| rack.bench().log(pin).unwrap());
        assert_same(&rack.pause(2 * FRAME).seen(), &noise(6));
        assert!(matches!(rack.bench().take_log("servo_locked").unwrap()[..], [only] if only.value == 1));
        let pulses = broad_pulses(rack.bench(), "sync_n");
        let four_fields = (pulses[24 + 1] - pulses[1]) as f64;
        assert!((four_fields - 4.0 * CLOCK_HZ as f64 / field_hz).abs() < 3.0, "{field_hz}: {four_fields}");
    }
}

#[test]
fn the_disc_pulls_in_from_either_side_to_the_same_field_and_runs_on_when_the_sync_stops() {
    // The outside source is another rack's sync, so many cells late.
    let mut other = terminal(&["channels=1"]);
    other.pause(FRAME).bench().log("sync_n").unwrap();
    let frame = other.pause(FRAME).bench().take_log("sync_n").unwrap();
    for late in [1500, FRAME - 1700] {
        let mut rack = terminal(&["channels=1", "servo=on"]);
        let bench = rack.bench();
        for (turn, edge) in iproduct!(0..7, &frame) {
            bench.set_at(edge.clock - FRAME + late + turn * FRAME, "external_sync_n", edge.value).unwrap();
        }
        bench.run_to(5 * FRAME + FIELD / 2).unwrap();
        bench.log("sync_n").unwrap();
        assert_eq!(bench.pause(FRAME).get("servo_locked").unwrap(), 1);
        let ours = bench.take_log("sync_n").unwrap();
        let theirs = |clock: u64| frame[1..].iter().find(|edge| (edge.clock + late) % FRAME == clock % FRAME);
        assert!(ours[1..].iter().all(|edge| theirs(edge.clock).is_some_and(|same| same.value == edge.value)));

        assert_eq!(bench.pause(4 * FRAME).get("servo_locked").unwrap(), 0);
        assert_eq!(bench.monitor().unwrap().timing().unwrap().lines_per_field, 262.5);
    }
}

/// Fails unless the servo locks within `seconds`, and the monitor shows text, never having lost the picture.
fn pulls_in(mut rack: Terminal, seconds: u32, case: &str) {
    let script = format!(
        "wait until servo_locked=1 within {seconds}s\nsend \"ON AIR\"\nwait 100ms\nexpect screen \"ON AIR\"\nexpect now servo_locked=1"
    );
    rack.script(&script).unwrap_or_else(|error| panic!("{case}: {error}"));
    assert!(rack.bench().monitor().unwrap().fields().iter().all(|field| field.half_lines == 525), "{case}");
}

fn pulls_in_to_station(field_hz: &str) {
    pulls_in(terminal(&["servo=on", &format!("station={field_hz}"), "channels=1", "baud=9600"]), 2, field_hz);
}

#[test]
fn the_monitor_keeps_its_picture_while_the_disc_pulls_in_to_the_slowest_station_or_the_fastest() {
    ["59.92", "60.08"].into_iter().for_each(pulls_in_to_station);
}

#[test]
#[ignore = "simulates two minutes of pulling in"]
fn the_monitor_keeps_its_picture_at_every_station_and_phase() {
    (5992..=6008).for_each(|hundredths| pulls_in_to_station(&format!("{}", f64::from(hundredths) / 100.0)));

    // The outside source is another rack's sync, stretched, and so many lines late.
    let mut other = terminal(&["channels=1"]);
    other.pause(FRAME).bench().log("sync_n").unwrap();
    let frame = other.pause(FRAME).bench().take_log("sync_n").unwrap();
    let phases = [0.0, 0.01, 0.5, 2.7, 9.25, 131.4, 259.9, 262.5, 265.1, 393.8, 515.75, 522.3, 524.5, 524.99];
    for (field_hz, late) in iproduct!([59.92, 60.0, 60.08], phases) {
        let mut rack = terminal(&["servo=on", "channels=1", "baud=9600"]);
        let stretched = |clocks: f64| (clocks * 60.0 / field_hz).round() as u64;
        let bench = rack.bench();
        bench.repeat("external_sync_n", stretched(FRAME as f64).try_into().ok()).unwrap();
        for edge in &frame[1..] {
            let clock = stretched((edge.clock - FRAME) as f64 + late * SCAN as f64);
            bench.set_at(clock, "external_sync_n", edge.value).unwrap();
        }
        pulls_in(rack, 10, &format!("{field_hz} Hz, {late} lines late"));
    }
}
