//! `glasstty verilog`

use super::Choice;
use crate::fpga::{Board, Fittings, Target};
use crate::os::{console, output};
use anyhow::Result;
use glasstty_sim::netlist::Contents;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    choice: Choice,
    /// Print the top for a board, or `generic` for the portable top [default: the core, with its switches as inputs]
    #[arg(long)]
    board: Option<String>,
    #[command(flatten)]
    fittings: Fittings,
    /// Write to a file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let choice = &arguments.choice;
    let verilog = match arguments.board.as_deref() {
        Some(board) if !board.eq_ignore_ascii_case("generic") => {
            Target::assemble(&choice.setup()?, Board::find(board)?, arguments.fittings)?.design.verilog(Contents::Full)
        }
        generic => {
            arguments.fittings.check_without_board()?;
            match generic {
                Some(_) => choice.make("the portable top", |setup| Ok(setup.portable()?.verilog(Contents::Full)))?,
                None => choice.make("the core", |setup| Ok(setup.core()?.verilog(Contents::Full)))?,
            }
        }
    };
    match &arguments.output {
        Some(path) => output::write(path, verilog.as_bytes()),
        None => console::print(&verilog),
    }
}
