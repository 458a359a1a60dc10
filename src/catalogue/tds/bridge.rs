//! A PC's side of the serial bridge.

use super::transfers::{FRAME_TIME, Transfers};
use crate::catalogue::host::Connectors;
use anyhow::{Result, bail};
use crc::{CRC_16_IBM_SDLC, Crc};
use glasstty_hdl::tds::codes::bridge::{DONE, ESCAPE, ESCAPED_BIT, FLAG, REFUSED, ROOM};
use glasstty_hdl::tds::codes::routing;
use std::time::Duration;

/// The most data bytes that one header can count.
const LONGEST_RUN: usize = 16;
const ATTEMPTS: usize = 4;
/// Longer than a USB serial adapter holds a byte back.
const QUIET: Duration = Duration::from_millis(100);
/// In frames of the picture: what a full bridge of the shortest rows takes.
const LONGEST_WORK: u32 = 100;

/// HDLC's frame check sequence.
const FCS: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_SDLC);

fn framed(runs: &[u8]) -> Vec<u8> {
    let mut frame = vec![FLAG as u8];
    for &byte in runs.iter().chain(&FCS.checksum(runs).to_le_bytes()) {
        match u64::from(byte) {
            FLAG | ESCAPE => frame.extend([ESCAPE as u8, byte ^ ESCAPED_BIT as u8]),
            _ => frame.push(byte),
        }
    }
    frame.push(FLAG as u8);
    frame
}

/// The frames that carry `transfers`. Each may fill the bridge, so it must be answered before the next is sent.
///
/// A frame ends only before a line address, so that one which is sent twice writes the same thing twice. Only
/// transfers that would overfill the bridge before the next line address are cut anywhere else.
pub(super) fn frames(transfers: &Transfers) -> Vec<Vec<u8>> {
    let mut payloads: Vec<Vec<u8>> = Vec::new();
    let lines = transfers.0.chunk_by(|_, next| u64::from(next.0) != routing::LINE_A);
    // At worst each transfer has a header of its own.
    for line in lines.flat_map(|line| line.chunks(ROOM / 2)) {
        let mut runs = Vec::new();
        for run in line.chunk_by(|a, b| a.0 == b.0).flat_map(|run| run.chunks(LONGEST_RUN)) {
            runs.push(run[0].0 << 4 | (run.len() - 1) as u8);
            runs.extend(run.iter().map(|&(_, data)| data));
        }
        match payloads.last_mut() {
            Some(payload) if payload.len() + runs.len() < ROOM => payload.extend(runs),
            _ => payloads.push(runs),
        }
    }
    payloads.iter().map(|payload| framed(payload)).collect()
}

/// A serial line to a bridge, simulated or on a board.
pub(crate) trait Line {
    /// Returns when the bytes have gone.
    fn write(&mut self, bytes: &[u8]) -> Result<()>;
    /// The next reply, passing over any keys, or `None` if there is none in time.
    fn reply(&mut self, patience: Duration) -> Result<Option<u8>>;
}

pub(crate) fn is_reply(byte: &u8) -> bool {
    matches!(u64::from(*byte), DONE | REFUSED)
}

/// Sends frame after frame, and each again if it is refused or goes unanswered.
pub(super) fn send(line: &mut dyn Line, transfers: &Transfers, character: Duration) -> Result<()> {
    'frames: for frame in frames(transfers) {
        let mut reply = None;
        for _ in 0..ATTEMPTS {
            line.write(&frame)?;
            // No transfer waits for longer than a frame of the picture, and most do not wait at all.
            reply = line.reply(QUIET + 2 * character + FRAME_TIME * (frame.len() as u32).min(LONGEST_WORK))?;
            if reply.is_none() {
                // It may be only the closing flag that was lost.
                line.write(&[FLAG as u8])?;
                reply = line.reply(QUIET + 2 * character)?;
            }
            if reply == Some(DONE as u8) {
                continue 'frames;
            }
            // A byte that noise made a flag gives two refusals, and the second must not count against the next try.
            for _ in 0..frame.len() {
                if line.reply(QUIET + 2 * character)?.is_none() {
                    break;
                }
            }
        }
        match reply {
            Some(_) => bail!("the bridge refused a frame {ATTEMPTS} times; check the speed and the cable"),
            None => bail!("the bridge does not answer; build the board with --set host=bridge, and check the speed"),
        }
    }
    Ok(())
}

/// The simulated top's `rx` and `tx`.
pub(super) struct Simulated<'a> {
    terminal: &'a mut dyn Connectors,
    /// How much of what the terminal has sent has been looked at.
    heard: usize,
}

impl<'a> Simulated<'a> {
    pub fn new(terminal: &'a mut dyn Connectors) -> Result<Self> {
        Ok(Self { heard: terminal.transmitted_now()?.len(), terminal })
    }
}

impl Line for Simulated<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.terminal.send(bytes)
    }

    fn reply(&mut self, patience: Duration) -> Result<Option<u8>> {
        let step = Duration::from_micros(100);
        for _ in 0..patience.div_duration_f64(step) as u64 {
            self.terminal.pins().wait(step)?;
            let fresh = &self.terminal.transmitted_now()?[self.heard..];
            if let Some(at) = fresh.iter().position(is_reply) {
                self.heard += at + 1;
                return Ok(Some(fresh[at]));
            }
        }
        Ok(None)
    }
}
