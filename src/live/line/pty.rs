//! A pseudo-terminal, bare or with a command on it.

use super::host::{CTRL_C, Host, Wire, usual_flow, window};
use super::{Manner, Terms, pagers, terminfo};
use crate::catalogue::Programs;
use crate::error::wrong_call;
use crate::front::Setup;
use crate::os::litter::{self, Litter};
use anyhow::{Context, Result, anyhow};
use portable_pty::{Child, CommandBuilder, PtyPair, PtySize};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process_group, test_kill_process_group};
use rustix::termios::{
    self, Action, InputModes, LocalModes, OptionalActions, QueueSelector, SpecialCodeIndex, Termios,
};
use std::ffi::OsString;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::time::{Duration, Instant};
use tempfile::TempDir;

const BACKSPACE: u8 = 0x08;
/// Output stops for so long at an interrupt, or the program would fill the queue again before the signal came.
const SIGNAL_TIME: Duration = Duration::from_millis(50);
/// How long a command has between the hang-up and being killed. A signal to us leaves little more than this.
const GRACE: Duration = Duration::from_millis(400);

/// What the caller's own terminal put in the environment, and is not true of this one.
const STALE: [&str; 7] = ["COLUMNS", "LINES", "COLORTERM", "TERMCAP", "TERM_PROGRAM", "VTE_VERSION", "LS_COLORS"];

pub(crate) struct Pty {
    wire: Wire,
    /// Held open, so that programs can come and go on the far side without hanging the line up.
    slave: OwnedFd,
    pair: PtyPair,
    command: Option<Running>,
    /// Where the kernel cannot, capitals are made small here.
    folds_case: bool,
    output_resumes: Option<Instant>,
}

struct Running {
    /// `None` for the user's shell, whose last status is nobody's business.
    name: Option<String>,
    child: Box<dyn Child + Send + Sync>,
    _terminfo: Litter<TempDir>,
}

fn size([cols, rows]: [u16; 2]) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

impl Pty {
    /// A raw pty of the terminal's size and speed, for another program to open.
    pub fn bare(setup: &Setup) -> Result<Self> {
        let pty = Self::open(setup)?;
        pty.change_settings(Termios::make_raw)?;
        Ok(pty)
    }

    /// Starts a command, or with none the user's shell.
    pub fn running(setup: &Setup, terms: Terms, words: &[OsString]) -> Result<Self> {
        let (mut pty, is_raw) = (Self::open(setup)?, terms.manner == Manner::Raw);
        let upper_case_only = terms.manner == Manner::Plain && setup.model.operator.capitals_only && !terms.capitals;
        pty.folds_case = upper_case_only && !cfg!(target_os = "linux");
        pty.change_settings(|settings| {
            if is_raw {
                return settings.make_raw();
            }
            settings.special_codes[SpecialCodeIndex::VERASE] = BACKSPACE;
            #[cfg(target_os = "linux")]
            settings.input_modes.set(InputModes::IUCLC, upper_case_only);
            let teletype = setup.model.programs.teletype();
            let by_lines = matches!(setup.model.programs, Programs::Lines(_));
            if by_lines || teletype.is_some_and(|teletype| teletype.local_echo) {
                settings.local_modes.remove(LocalModes::ECHO);
                settings.local_modes.set(LocalModes::ECHONL, teletype.is_some());
            }
        })?;

        let shell = [std::env::var_os("SHELL").filter(|shell| !shell.is_empty()).unwrap_or("/bin/sh".into())];
        let (program, arguments) = words.split_first().unwrap_or((&shell[0], &[]));
        let name = program.to_string_lossy().into_owned();
        let path = which::which(program).map_err(|_| wrong_call!("cannot find a program {name:?} to run"))?;
        let mut command = CommandBuilder::new(path);
        command.args(arguments);
        command.cwd(std::env::current_dir().context("cannot find the current folder")?);
        STALE.iter().for_each(|variable| command.env_remove(variable));
        command.env("TERM", "dumb");
        let folder = litter::folder(&std::env::temp_dir(), "glasstty-")?;
        if terminfo::install(setup, is_raw, folder.inner.path())? {
            command.env("TERM", setup.entry.name);
            command.env("TERMINFO", folder.inner.path());
        }
        pagers::prepare(setup, folder.inner.path(), &mut command)?;
        let child = pty.pair.slave.spawn_command(command).with_context(|| format!("cannot start {name}"))?;
        pty.command = Some(Running { name: (!words.is_empty()).then_some(name), child, _terminfo: folder });
        Ok(pty)
    }

    fn open(setup: &Setup) -> Result<Self> {
        let pair = portable_pty::native_pty_system().openpty(size(window(setup)))?;
        let (master, path) = pair.master.as_raw_fd().zip(pair.master.tty_name()).context("the pty has no name")?;
        // SAFETY: `pair` keeps the descriptor open for longer than this borrow.
        let wire = Wire::new(unsafe { BorrowedFd::borrow_raw(master) }, path.display().to_string())?;
        let slave = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?;
        let pty = Self { wire, slave, pair, command: None, folds_case: false, output_resumes: None };
        // Curses pads by this speed. A system that has no such speed keeps its default, and so pads more.
        pty.change_settings(|settings| _ = settings.set_speed(setup.model.line.to_terminal.baud as u32))?;
        Ok(pty)
    }

    /// The device that the far side opens.
    pub fn name(&self) -> &str {
        &self.wire.name
    }

    fn change_settings(&self, change: impl FnOnce(&mut Termios)) -> Result<()> {
        let mut settings = termios::tcgetattr(&self.slave)?;
        change(&mut settings);
        termios::tcsetattr(&self.slave, OptionalActions::Now, &settings).context("cannot set the pty up")
    }

    /// The character that interrupts the program on the far side, if one does.
    fn interrupt(&self) -> Option<u8> {
        let settings = termios::tcgetattr(&self.slave).ok()?;
        settings.local_modes.contains(LocalModes::ISIG).then(|| settings.special_codes[SpecialCodeIndex::VINTR])
    }
}

impl Host for Pty {
    fn read(&mut self, most: usize) -> Result<Vec<u8>> {
        if self.output_resumes.take_if(|time| *time <= Instant::now()).is_some() {
            termios::tcflow(&self.slave, Action::OOn)?;
        }
        self.wire.read(most)
    }

    fn write(&mut self, characters: &[u8]) -> Result<()> {
        // An interrupt empties a real line's queue. A pty would keep 4 kB, which is six minutes at 110 baud.
        if self.interrupt().is_some_and(|interrupt| characters.contains(&interrupt)) {
            termios::tcflow(&self.slave, Action::OOff)?;
            self.output_resumes = Some(Instant::now() + SIGNAL_TIME);
            termios::tcflush(&self.slave, QueueSelector::OFlush)?;
            #[cfg(target_os = "linux")]
            termios::tcflush(&self.wire.file, QueueSelector::IFlush)?;
        }
        self.wire.write(&if self.folds_case { characters.to_ascii_lowercase() } else { characters.into() })
    }

    /// As a tty's driver does, this gives an interrupt, or in raw mode a NUL.
    fn send_break(&mut self) -> Result<()> {
        self.write(&[self.interrupt().unwrap_or(0)])
    }

    fn interrupt_character(&self) -> u8 {
        self.interrupt().unwrap_or(CTRL_C)
    }

    /// A bare pty is raw until its user sets it up, and then has as little to stop its queue as a socket has.
    fn flow(&self, key: u8) -> Option<bool> {
        let settings = termios::tcgetattr(&self.slave).ok()?;
        let is = |index: SpecialCodeIndex| settings.special_codes[index] == key;
        if !settings.input_modes.contains(InputModes::IXON) {
            return if self.command.is_some() { Some(false) } else { usual_flow(key) };
        }
        let signals = [SpecialCodeIndex::VINTR, SpecialCodeIndex::VQUIT, SpecialCodeIndex::VSUSP];
        let signals = settings.local_modes.contains(LocalModes::ISIG) && signals.into_iter().any(is);
        let starts = is(SpecialCodeIndex::VSTART) || signals || settings.input_modes.contains(InputModes::IXANY);
        is(SpecialCodeIndex::VSTOP).then_some(true).or(starts.then_some(false))
    }

    fn folds_case(&self) -> bool {
        #[cfg(target_os = "linux")]
        if let Ok(settings) = termios::tcgetattr(&self.slave) {
            return settings.input_modes.contains(InputModes::IUCLC)
                && settings.local_modes.contains(LocalModes::IEXTEN);
        }
        self.folds_case
    }

    fn device(&self) -> Option<&str> {
        self.command.is_none().then(|| self.name())
    }

    fn has_terminfo(&self) -> bool {
        self.command.is_some()
    }

    fn resize(&mut self, window: [u16; 2]) {
        // The driver wraps long lines whatever size the programs believe in.
        _ = self.pair.master.resize(size(window));
    }

    fn outcome(&mut self) -> Option<Result<()>> {
        let command = self.command.as_mut()?;
        Some(match (command.child.try_wait().transpose()?, &command.name) {
            (Ok(status), Some(name)) if !status.success() => Err(match status.signal() {
                Some(signal) => anyhow!("{name} died ({signal})"),
                None => anyhow!("{name} failed with exit status {}", status.exit_code()),
            }),
            (status, _) => status.map(drop).map_err(Into::into),
        })
    }
}

/// Hangs up on the command and on its foreground job, and kills whichever will not go.
impl Drop for Pty {
    fn drop(&mut self) {
        let Some(Running { child, .. }) = &mut self.command else { return };
        // Once it has ended, its number may be another's.
        if !matches!(child.try_wait(), Ok(None)) {
            return;
        }
        let groups = [child.process_id().map(u32::cast_signed), self.pair.master.process_group_leader()];
        let groups: Vec<Pid> = groups.into_iter().flatten().filter_map(Pid::from_raw).collect();
        let signal = |signal: Signal| groups.iter().for_each(|&group| _ = kill_process_group(group, signal));
        signal(Signal::HUP);
        signal(Signal::CONT);
        let deadline = Instant::now() + GRACE;
        // The child is reaped first, since a group with a zombie in it still answers.
        while child.try_wait().is_ok() && groups.iter().any(|&group| test_kill_process_group(group).is_ok()) {
            if Instant::now() > deadline {
                signal(Signal::KILL);
                break;
            }
            // Its last words must not block it.
            _ = self.wire.read(1 << 12);
            std::thread::sleep(GRACE / 100);
        }
        _ = child.wait();
    }
}
