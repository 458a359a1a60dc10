//! A pty that stands for a serial port, with the test at its far end.

use super::wait_for;
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use std::fs::File;
use std::io::{Read, Write};

pub struct Port {
    pub device: String,
    end: File,
    /// Keeps the line up whether or not the program has the device open.
    _device: Option<File>,
    pub heard: Vec<u8>,
}

fn open(device: &str) -> File {
    let flags = rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
    rustix::fs::open(device, flags, rustix::fs::Mode::empty()).unwrap().into()
}

impl Port {
    /// A new device, for the program to open.
    pub fn new() -> Self {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let device = ptsname(&master, []).unwrap().into_string().unwrap();
        Self { _device: Some(open(&device)), device, end: master.into(), heard: Vec::new() }
    }

    /// A device that the program has made.
    pub fn at(device: String) -> Self {
        Self { end: open(&device), device, _device: None, heard: Vec::new() }
    }

    pub fn settings(&self) -> rustix::termios::Termios {
        rustix::termios::tcgetattr(&self.end).unwrap()
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.end.write_all(bytes).unwrap();
    }

    /// Waits for these characters, whatever their parity, and gives all that have been heard, without it.
    pub fn expect(&mut self, wanted: &str) -> String {
        rustix::io::ioctl_fionbio(&self.end, true).unwrap();
        wait_for(&format!("{wanted:?} on the line"), || {
            // This reads until it would block, and says so with an error.
            _ = self.end.read_to_end(&mut self.heard);
            let text: String = self.heard.iter().map(|byte| char::from(byte & 0x7F)).collect();
            text.contains(wanted).then_some(text)
        })
    }
}
