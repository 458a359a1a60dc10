//! Serial ports, held against other programs.

use crate::error::wrong_call;
use anyhow::Result;
use serial2::{KeepSettings, SerialPort, StopBits};
use std::io::ErrorKind;
use std::ops::{Deref, DerefMut};
use std::path::Path;

/// A raw port with eight data bits. Two programs on one port would each get some of its bytes, so it is locked.
pub(crate) struct Port(SerialPort);

impl Port {
    pub fn open(device: &Path, baud: u32, two_stop_bits: bool) -> Result<Self> {
        let open = || -> std::io::Result<Self> {
            // Its settings are left alone until it is known to be nobody else's.
            let port = SerialPort::open(device, KeepSettings)?;
            lock(&port)?;
            let port = Self(port);
            let mut settings = port.get_configuration()?;
            settings.set_raw();
            settings.set_baud_rate(baud)?;
            settings.set_stop_bits(if two_stop_bits { StopBits::Two } else { StopBits::One });
            port.set_configuration(&settings)?;
            Ok(port)
        };
        let name = device.display();
        open().map_err(|error| match error.kind() {
            ErrorKind::WouldBlock | ErrorKind::ResourceBusy => wrong_call!("{name} is in use by another program"),
            kind => {
                let hint = if kind == ErrorKind::PermissionDenied { "; join the group that owns it" } else { "" };
                wrong_call!("cannot open {name} as a serial port at {baud} baud: {error}{hint}")
            }
        })
    }
}

impl Deref for Port {
    type Target = SerialPort;

    fn deref(&self) -> &SerialPort {
        &self.0
    }
}

impl DerefMut for Port {
    fn deref_mut(&mut self) -> &mut SerialPort {
        &mut self.0
    }
}

/// `flock` is what picocom and tio look for. `TIOCEXCL` keeps out all other programs, but for root's.
#[cfg(unix)]
fn lock(port: &SerialPort) -> std::io::Result<()> {
    rustix::fs::flock(port, rustix::fs::FlockOperation::NonBlockingLockExclusive)?;
    Ok(rustix::termios::ioctl_tiocexcl(port)?)
}

/// Windows opens a port for one program only.
#[cfg(not(unix))]
fn lock(_: &SerialPort) -> std::io::Result<()> {
    Ok(())
}

/// A pty would stay locked for as long as its other end is open.
#[cfg(unix)]
impl Drop for Port {
    fn drop(&mut self) {
        _ = rustix::termios::ioctl_tiocnxcl(&self.0);
    }
}

/// Finds the breaks among a port's bytes. The system marks each as FF 00 00, and so doubles a true FF.
#[cfg(unix)]
#[derive(Default)]
pub(crate) struct Breaks {
    /// How much of a mark has come.
    marked: usize,
}

#[cfg(unix)]
impl Breaks {
    pub fn listen(port: &Port) -> Result<Self> {
        use rustix::termios::{InputModes, OptionalActions, tcgetattr, tcsetattr};
        let mut settings = tcgetattr(&port.0)?;
        settings.input_modes.remove(InputModes::IGNBRK | InputModes::BRKINT);
        settings.input_modes.insert(InputModes::PARMRK);
        tcsetattr(&port.0, OptionalActions::Now, &settings)?;
        Ok(Self::default())
    }

    /// Takes bytes that may be cut anywhere. Gives the characters, and whether there was a break among them.
    pub fn sift(&mut self, bytes: &[u8]) -> (Vec<u8>, bool) {
        let (mut characters, mut is_broken) = (Vec::new(), false);
        for &byte in bytes {
            match (std::mem::take(&mut self.marked), byte) {
                (0, 0xFF) => self.marked = 1,
                (1, 0) => self.marked = 2,
                (2, 0) => is_broken = true,
                _ => characters.push(byte),
            }
        }
        (characters, is_broken)
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_break_is_told_from_any_characters_wherever_they_are_cut() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let events: Vec<Option<u8>> =
                (0..8).map(|_| random.choice([None, Some(0), Some(0xFF), Some(b'A')]).unwrap()).collect();
            let marked =
                |event: &Option<u8>| event.map_or(vec![0xFF, 0, 0], |byte| vec![byte; 1 + usize::from(byte == 0xFF)]);
            let (bytes, mut breaks): (Vec<u8>, _) = (events.iter().flat_map(marked).collect(), Breaks::default());
            let (characters, broken): (Vec<_>, Vec<_>) =
                bytes.chunks(random.usize(1..5)).map(|piece| breaks.sift(piece)).unzip();
            assert_eq!(characters.concat(), events.iter().flatten().copied().collect::<Vec<_>>());
            assert_eq!(broken.contains(&true), events.contains(&None));
        }
    }
}
