//! The shared pins are ports of every top, under their own names, and every port says what it is.

use glasstty::{Role, Setup, elaborate};
use glasstty_block::places;
use itertools::Itertools;

const SHARED: [(&str, Role, u64); 15] = [
    ("clock", Role::Clock, 0),
    ("rx", Role::LineIn, 1),
    ("tx", Role::LineOut, 1),
    ("ps2_clock", Role::KeyboardClock, 1),
    ("ps2_data", Role::KeyboardData, 1),
    ("ps2_clock_pull", Role::KeyboardClockPull, 0),
    ("ps2_data_pull", Role::KeyboardDataPull, 0),
    ("sync_n", Role::Sync, 1),
    ("video", Role::Video, 0),
    ("bell", Role::Bell, 0),
    ("reset", Role::Reset, 0),
    ("test_picture", Role::TestPicture, 0),
    ("led_heartbeat", Role::Lamp, 0),
    ("led_rx", Role::Lamp, 0),
    ("led_tx", Role::Lamp, 0),
];

fn setups() -> [Setup; 5] {
    ["tec440", "dids402", "delta1", "tds", "grid"].map(|terminal| Setup::new(terminal, &[]).unwrap())
}

#[test]
fn the_shared_pins_the_lamps_and_the_straps_have_their_roles() {
    for setup in setups() {
        let (ports, tied) = (elaborate("top", &*setup.top_block()).unwrap().ports(), setup.top().unwrap().ports());
        for shared in SHARED {
            assert!(ports.iter().any(|port| (&port.name[..], port.role, port.idle) == shared), "{shared:?}");
        }
        for port in &ports {
            assert!(port.role == Role::Lamp || !port.name.starts_with("lamp_"), "{} is no Lamp", port.name);
            // The Delta 1's options also tie off the party line, when nothing is on it.
            let may_be_tied = port.role == Role::Strap || port.name.starts_with("party_");
            assert!(may_be_tied || tied.contains(port), "{} is tied off, and is no Strap", port.name);
        }
    }
}

#[test]
fn every_port_of_a_top_has_a_name_of_its_own_by_which_it_can_be_reached() {
    for setup in setups() {
        let mut top = setup.top_block();
        let flat = elaborate("top", &*top).unwrap().flatten();
        // The top's own signals, and those of its shell and its core.
        let paths = flat.signals.iter().map(|signal| &signal.path).filter(|path| path.matches('.').count() <= 1);
        let twice = paths.duplicates().collect_vec();
        assert!(twice.is_empty(), "{twice:?}");
        let places = places(&mut *top);
        for port in &flat.ports {
            assert!(places.iter().any(|place| place.path == port.name && place.kind.is_some()), "{}", port.name);
        }
    }
}
