//! A block with our derive says what it is, and can hold plain rust-hdl blocks or be held by them.

use super::errors::refused;
use super::*;
use glasstty::{Role, check};
use glasstty_block::{places, settle};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Gear {
    Low,
    Middle,
    High,
}

#[derive(LogicInterface, Default)]
struct Pair {
    left: Signal<In, bool>,
    right: Signal<In, bool>,
}

/// A gearbox.
///
/// It has
/// no clutch.
#[derive(LogicBlock, Default)]
struct Gearbox<const N: usize> {
    clock: Signal<In, Clock>,
    /// The lever.
    #[port(Strap, idle = 2)]
    lever: Signal<In, Gear>,
    #[port(LineIn)]
    serial: Signal<In, bool>,
    rx: Signal<In, Signed<N>>,
    #[port(Lamp)]
    lamps: [Signal<Out, bool>; 2],
    gear: DFF<Gear>,
    edge: Plain,
}

impl<const N: usize> Logic for Gearbox<N> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gear);
        self.gear.d.next = self.lever.val();
        self.edge.rx.next = self.gear.q.val() == Gear::Middle;
        self.lamps[0].next = self.edge.video.val();
        self.lamps[1].next = self.gear.q.val() == Gear::High;
    }
}

#[derive(rust_hdl::prelude::LogicBlock, Default)]
struct Plain {
    rx: Signal<In, bool>,
    video: Signal<Out, bool>,
}

impl Logic for Plain {
    #[rust_hdl::prelude::hdl_gen]
    fn update(&mut self) {
        self.video.next = self.rx.val();
    }
}

logic!(Switches { #[port(Strap, idle = 1)] pair: Pair, } #[hdl_gen] fn update(&mut self) {});
logic!(TooHigh { #[port(idle = 4)] level: Signal<In, Bits<2>>, } #[hdl_gen] fn update(&mut self) {});

fn ports(block: &dyn Block) -> Vec<String> {
    let ports = elaborate("top", block).unwrap().flatten().optimised().ports;
    ports.iter().map(|port| format!("{} {:?} {} {}", port.name, port.role, port.idle, port.description)).collect()
}

#[test]
fn a_port_has_what_its_attribute_and_its_comment_say_whatever_its_name() {
    assert_eq!(
        ports(&Gearbox::<4>::default()),
        [
            "clock Clock 0 ",
            "lever Strap 2 The lever.",
            "serial LineIn 1 ",
            "rx Other 0 ",
            "lamps_0 Lamp 0 ",
            "lamps_1 Lamp 0 "
        ]
    );
    assert_eq!(ports(&Switches::default()), ["pair_left Strap 1 ", "pair_right Strap 1 "]);
    refused(&TooHigh::default(), &["top.level", "idle level"]);
}

#[test]
fn the_ports_of_a_plain_block_are_known_by_their_names() {
    let design = elaborate("top", &Plain::default()).unwrap();
    assert_eq!(design.port(Role::LineIn).map(|port| (port.name, port.idle)), Some(("rx".into(), 1)));
    assert_eq!(design.port(Role::Video).unwrap().name, "video");
}

#[test]
fn a_block_has_its_type_its_sizes_its_file_and_its_comments() {
    let circuits = elaborate("top", &Gearbox::<4>::default()).unwrap().circuits();
    let block = circuits[0].block.as_ref().unwrap();
    assert_eq!(block.to_string(), "Gearbox<N = 4>");
    assert_eq!((block.source.file, block.source.doc), ("tests/netlist/described.rs", "A gearbox.\nIt has no clutch."));
    assert!(block.source.heading.starts_with("A block with our derive says"));
    assert!(circuits[1].block.is_none());
}

#[test]
fn a_register_of_an_enum_is_loaded_by_its_name() {
    let mut gearbox = Gearbox::<4>::default();
    let register = places(&mut gearbox).into_iter().find(|place| place.path == "gear.q").unwrap();
    for (word, lamps) in [(1, [true, false]), (2, [false, true]), (0, [false, false])] {
        register.of(&mut gearbox).set_word(word);
        assert!(settle(&mut gearbox));
        assert_eq!(gearbox.lamps.each_ref().map(|lamp| lamp.val()), lamps);
    }
}

#[test]
fn every_input_takes_every_value_of_its_type() {
    let mut seen = std::collections::HashSet::new();
    let result = check(&mut Gearbox::<2>::default(), 1, 2000, |gearbox, stimulus| {
        stimulus.every_input(gearbox);
        seen.insert(format!("{:?} {:?} {}", gearbox.lever.next, gearbox.rx.next, gearbox.serial.next));
    });
    result.unwrap();
    assert_eq!(seen.len(), 3 * 4 * 2);
    let left_out = check(&mut Switches::default(), 1, 1, |block, stimulus| stimulus.every_input(block));
    assert!(left_out.unwrap_err().to_string().contains("pair_left is not driven"));
}
