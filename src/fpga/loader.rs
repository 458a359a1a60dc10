//! Loads a bitstream with openFPGALoader.

use super::board::{Board, Loader};
use crate::error::wrong_call;
use crate::os::console;
use crate::os::tools::{Executable, OPENFPGALOADER};
use anyhow::{Context, Result, bail, ensure};
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::Path;

/// In both of openFPGALoader's refusals to write a protected flash (its `spiFlash.cpp`).
const PROTECTED: &str = "block protection is set";
/// Releases that lack this option take off any protection unasked.
const UNPROTECT: &str = "--unprotect-flash";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Destination {
    /// The FPGA itself, until the power goes off
    Sram,
    /// The board's flash, in place of what it holds
    Flash,
}

/// One run of openFPGALoader.
pub(crate) struct Load {
    loader: Loader,
    pub to: Destination,
    pub arguments: Vec<OsString>,
}

impl Load {
    /// With no destination, it is SRAM on a board that allows that.
    pub fn new(board: &Board, to: Option<Destination>, more: &[OsString], bitstream: &Path) -> Result<Self> {
        let name = &board.name;
        let loader = board.loader.clone();
        let loader = loader.ok_or_else(|| wrong_call!("board {name} has no [loader] to name it to openFPGALoader"))?;
        let to = to.unwrap_or(if loader.sram { Destination::Sram } else { Destination::Flash });
        if to == Destination::Sram && !loader.sram {
            console::warn(&format!("{name} takes a bitstream in SRAM only after a change to the board"));
        }
        let mode = if to == Destination::Sram { "--write-sram" } else { "--write-flash" };
        let mut arguments: Vec<OsString> = ["--board", &loader.board, mode].map(Into::into).into();
        arguments.extend(more.iter().cloned());
        // The dot keeps a folder that begins with `-` from being read as an option.
        arguments.push(Path::new(".").join(bitstream).into());
        Ok(Self { loader, to, arguments })
    }

    /// Finds openFPGALoader, and refuses a release that could overwrite a protected bootloader.
    pub fn program(&self) -> Result<Executable> {
        let program = OPENFPGALOADER.find()?;
        if self.to == Destination::Flash && self.loader.bootloader_bytes.is_some() {
            let help = program.command().arg("--help").output().context("cannot start openFPGALoader")?;
            ensure!(
                String::from_utf8_lossy(&[help.stdout, help.stderr].concat()).contains(UNPROTECT),
                "{} ({}) has no {UNPROTECT}, so it would overwrite a protected bootloader unasked; \
                 get a newer one, or use `--to sram`",
                program.path.display(),
                program.version().unwrap_or_else(|| "of unknown release".into())
            );
        }
        Ok(program)
    }

    /// Runs it, with all that it prints going to standard error as it comes.
    pub fn run(&self, program: &Executable) -> Result<()> {
        let mut printed = Vec::new();
        let status = io::pipe().and_then(|(mut reader, writer)| {
            let mut child =
                program.command().args(&self.arguments).stdout(writer.try_clone()?).stderr(writer).spawn()?;
            let mut buffer = [0; 1024];
            while let count @ 1.. = reader.read(&mut buffer)? {
                printed.extend(&buffer[..count]);
                _ = io::stderr().write_all(&buffer[..count]);
            }
            child.wait()
        });
        // The message is the evidence, whatever the exit status.
        if String::from_utf8_lossy(&printed).contains(PROTECTED) {
            bail!("{}", self.choices());
        }
        program.check(status, || "; is the board plugged in, and may you open its USB device?".into())
    }

    fn choices(&self) -> String {
        let mut text = "the board's flash is write-protected, and nothing in it was changed. \
                        It may hold a bootloader at address 0. The choices are:"
            .to_owned();
        let mut choice = |words: &str, effect: &str| text += &format!("\n  {words:35} {effect}");
        if self.loader.sram {
            choice("--to sram", "leaves the flash alone, and lasts until the power goes off");
        }
        if let Some(bytes) = self.loader.bootloader_bytes {
            choice(
                &format!("--to flash -- --offset {bytes:#x}"),
                "keeps the bootloader, which starts the bitstream there",
            );
        }
        choice(&format!("--to flash -- {UNPROTECT}"), "overwrites the bootloader");
        text
    }
}
