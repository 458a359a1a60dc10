//! `glasstty list`

use crate::catalogue;
use crate::fpga::Board;
use crate::os::console;
use anyhow::Result;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// List only this terminal
    terminal: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let only = arguments.terminal.as_deref().map(catalogue::find).transpose()?;
    let entries = only.as_ref().map_or(catalogue::entries(), std::slice::from_ref);
    if arguments.json {
        let all = serde_json::json!({ "terminals": entries, "boards": Board::built_in() });
        return console::print(&format!("{all:#}\n"));
    }
    let mut text = String::new();
    for entry in entries {
        text += &format!("{}: {}, {} MHz\n", entry.name, entry.title, entry.clock_hz as f64 / 1e6);
        for switch in entry.options {
            let values =
                if switch.values.is_empty() { String::new() } else { format!(" [{}]", switch.values.join(" ")) };
            text += &format!("  --set {:24} {}{values}\n", format!("{}={}", switch.key, switch.default), switch.help);
        }
        for key in entry.keys {
            text += &format!("  key   {:24} {} (on a PC: {})\n", key.name, key.help, key.pc);
        }
        text += "\n";
    }
    if only.is_some() {
        return console::print(&format!("{}\n", text.trim_end()));
    }
    text += "boards:\n";
    for board in Board::built_in() {
        text += &format!("  {:13} {}, {} kbit of RAM\n", board.name, board.description, board.memory_bits() / 1024);
    }
    text += "  generic       The portable top, for `verilog` and your own tools\n";
    console::print(&text)
}
