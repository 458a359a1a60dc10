//! What the Verilog says in words, from the doc comments of the source.

use crate::netlist::design::{Kind, Module, Signal};
use glasstty_block::Role;
use itertools::Itertools;

const LONGEST_LINE: usize = 116;

/// Any text as a comment. Each line is filled, unless it begins with a space.
///
/// Tools obey a comment that begins `// synthesis` or `// verilator`, so these begin with three strokes.
pub fn comment(text: &str, indent: &str) -> String {
    let mut lines = Vec::new();
    for paragraph in text.lines().map(|line| line.replace(char::is_control, " ")) {
        if paragraph.is_empty() || paragraph.starts_with(' ') {
            lines.push(paragraph);
            continue;
        }
        let fits = |line: &str, word: &str| indent.len() + line.len() + word.len() < LONGEST_LINE;
        let join = |line: String, word: String| match fits(&line, &word) {
            true => Ok(format!("{line} {word}")),
            false => Err((line, word)),
        };
        lines.extend(paragraph.split_whitespace().map(String::from).coalesce(join));
    }
    lines.iter().map(|line| format!("{indent}{}\n", format!("/// {line}").trim_end())).collect()
}

/// A doc comment without the marks of Markdown's code and links.
pub fn unmarked(text: &str) -> String {
    let mut pieces = text.split("](");
    let first = pieces.next().unwrap_or_default().to_owned();
    let text = pieces.fold(first, |mut text, piece| {
        if let Some(opening) = text.rfind('[') {
            text.remove(opening);
        }
        text + piece.split_once(')').map_or(piece, |(_, rest)| rest)
    });
    text.replace("[`", "").replace("`]", "").replace('`', "")
}

/// A block's type and file, and the first paragraphs of its documentation and its file's, which cite the manual.
pub(super) fn of_module(module: &Module) -> String {
    let Some(block) = &module.block else { return String::new() };
    let paragraphs = [block.source.doc, block.source.heading].into_iter().filter_map(|text| text.lines().next());
    let mut lines = [format!("{block}, in {}.", block.source.file)].into_iter().chain(paragraphs.map(unmarked));
    comment(&lines.join("\n"), "")
}

/// What goes above a port, given the port before it. The reader has to wire only the ports of the last module.
pub(super) fn of_port(port: &Signal, before: Option<&Signal>, is_last_module: bool) -> String {
    let about = port.about;
    let group = if before.is_some_and(|before| before.about.group == about.group) { "" } else { about.group };
    let wiring = match about.role {
        _ if !is_last_module || port.kind != Kind::Input => String::new(),
        Role::Clock => "Everything happens as it rises.".into(),
        Role::Strap => "A strap: hold it steady.".into(),
        _ if about.description.is_empty() && about.role == Role::Other && about.idle == 0 => String::new(),
        _ => format!("At rest it is {}.", super::expression::literal(about.idle, port.width)),
    };
    let own = format!("{} {wiring}", unmarked(about.description));
    comment(&unmarked(group), "    ") + &comment(own.trim(), "    ")
}

/// What goes above an input that has been tied off.
pub(super) fn of_strap(strap: &Signal) -> String {
    comment(&unmarked(strap.about.description), "    ")
}
