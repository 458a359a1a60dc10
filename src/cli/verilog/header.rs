//! What the Verilog of a core or a portable top begins with: all that is needed to put it in another design.

use crate::front::Setup;
use glasstty_sim::bench::{LineFormat, Parity};
use glasstty_sim::netlist::{Design, Direction, PortInfo, Role, comment, identifier};
use itertools::Itertools;

/// The comment for `design`, whose last module is called `module`.
pub(super) fn header(setup: &Setup, design: &Design, module: &str, is_core: bool) -> String {
    let what = match is_core {
        true => "the core, with the original's connectors, and its switches as inputs",
        false => "the portable top, with a PS/2 keyboard, and its switches tied off",
    };
    let settings = match &setup.assignments[..] {
        [] => "every option has its default.".into(),
        given => format!("{}. Every other option has its default.", given.join(", ").replace('\n', " ")),
    };
    let clock = match setup.converter().filter(|_| !is_core) {
        Some(_) => "25.2 MHz, the pixel clock, from which the terminal's is made".into(),
        None => format!("{} MHz", setup.entry.clock_hz as f64 / 1e6),
    };
    let line = setup.model.line;
    let line = match line.to_terminal == line.from_terminal {
        true => framing(line.to_terminal),
        false => format!("in, {}; out, {}", framing(line.to_terminal), framing(line.from_terminal)),
    };
    let video = design.port(Role::Sync).zip(design.port(Role::Video)).map(|(sync, dots)| {
        let (sync, dots) = (sync.name, dots.name);
        format!("Video: {sync},{dots} is 0,0 for sync, 1,0 for black and 1,1 for white: 0, 0.3 and 1 V into 75 ohms.")
    });
    let lines = [
        Some(format!("{}: {what}.\n", setup.entry.title)),
        Some(format!("Settings: {settings}")),
        Some(format!("Clock: {clock}, within 0.5 %.")),
        design.port(Role::LineIn).map(|_| format!("Line: {line}. It is high for mark, with the lowest bit first.")),
        video,
        Some(format!("Licence: {}, for all that comes from glasstty.\n", env!("CARGO_PKG_LICENSE"))),
        Some(
            "The last module says what each port is. An output may be left open, and an input that is not used is tied \
             to its level at rest, unless its comment says otherwise. To copy:\n"
                .into(),
        ),
        Some(instantiation(setup, design, module, is_core)),
    ];
    comment(&lines.into_iter().flatten().join("\n"), "") + "\n"
}

fn framing(LineFormat { baud, parity, stop_bits }: LineFormat) -> String {
    let bits = match parity {
        Parity::None => "8 data bits, no parity".into(),
        _ => format!("7 data bits, {parity:?} parity").to_lowercase(),
    };
    format!(
        "{} baud, {bits}, {stop_bits} stop bit{}",
        (baud * 100.0).round() / 100.0,
        if stop_bits == 1 { "" } else { "s" }
    )
}

/// The straps are as the settings have them. A top's clock, line and picture go to wires of their own names, and the rest
/// of it is left at rest. A core needs more than those, so all its other ports go to wires.
fn instantiation(setup: &Setup, design: &Design, module: &str, is_core: bool) -> String {
    let connection = |PortInfo { name, width, direction, role, idle, .. }: PortInfo| {
        let strap = setup.model.hardware.straps.iter().find(|(port, _)| *port == name).map(|&(_, value)| value);
        let is_needed = matches!(role, Role::Clock | Role::LineIn | Role::LineOut | Role::Sync | Role::Video);
        let is_added = setup.converter().is_some() && role == Role::Other && direction == Direction::Output;
        let net = match (strap, direction) {
            (Some(value), _) => format!("{width}'d{value}"),
            _ if is_needed || is_core || is_added => identifier(&name),
            (None, Direction::Input) => format!("{width}'d{idle}"),
            (None, Direction::Output) => String::new(),
        };
        format!(".{}({net})", identifier(&name))
    };
    let connections = design.ports().into_iter().map(connection).collect_vec();
    let rows = connections.chunks(4).map(|row| format!("        {}", row.join(", "))).join(",\n");
    format!("    {module} terminal (\n{rows}\n    );")
}
