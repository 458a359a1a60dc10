//! Streams a trace in GTKWave's compressed format, in picoseconds of true time.

use super::capped::Capped;
use super::fst_block::Changes;
use super::selection::{Selection, Step};
use super::sink::{Change, EdgeTimes, Sink, VERSION, edges_to};
use fst_writer::{
    FstFileType, FstHeaderWriter, FstInfo, FstScopeType, FstSignalId, FstSignalType, FstVarDirection, FstVarType,
};
use std::io::{self, Cursor, Seek, SeekFrom, Write};

/// How many bytes of changes gather before they are compressed and written as a block.
const BLOCK: usize = 1 << 22;
/// The header, the hierarchy and the geometry come before any changes.
const OPENING_BLOCKS: usize = 3;
/// Where the header has its first time, its last time, and the number of blocks of changes.
const HEADER_PLACES: [u64; 3] = [9, 17, 65];

/// An FST file in the making.
pub struct Fst {
    file: Capped,
    changes: Changes,
    blocks: u64,
    /// The signal of each probe, and of the clock.
    signals: Vec<usize>,
    clock_signal: Option<usize>,
    times: EdgeTimes,
    /// The first and last clocks whose rising edges have been written.
    first: Option<u64>,
    written: Option<u64>,
}

/// The file's opening blocks, and the probe of each of its signals.
fn opening(selection: &Selection) -> fst_writer::Result<(Vec<u8>, Vec<Option<usize>>)> {
    let info = FstInfo {
        start_time: 0,
        timescale_exponent: -12,
        version: VERSION.into(),
        date: String::new(),
        file_type: FstFileType::Verilog,
    };
    let mut header = FstHeaderWriter::new(Cursor::new(Vec::new()), &info)?;
    let (mut ids, mut probes) = (vec![None::<FstSignalId>; 1 + selection.probes.len()], Vec::new());
    header.scope(crate::netlist::identifier(&selection.top), "", FstScopeType::Module)?;
    for step in selection.walk() {
        match step {
            Step::Enter(scope) => header.scope(scope, "", FstScopeType::Module)?,
            Step::Leave(_) => header.up_scope()?,
            Step::Signal(name, signal, probe) => {
                let (id, width) = (&mut ids[probe.map_or(0, |probe| probe + 1)], selection.width(probe));
                let name = if width > 1 { format!("{name} [{}:0]", width - 1) } else { name.into() };
                let kind = if signal.is_register { FstVarType::Reg } else { FstVarType::Wire };
                probes.extend(id.is_none().then_some(probe));
                *id = Some(header.var(name, FstSignalType::bit_vec(width), kind, FstVarDirection::Implicit, *id)?);
            }
        }
    }
    header.up_scope()?;
    // Only a finished file has its counts in the header, and that has an empty block of changes to cut off.
    let mut bytes = header.finish()?.finish()?.into_inner();
    let length = |block: &[u8]| block[1..].first_chunk().map_or(0, |&length| 1 + u64::from_be_bytes(length) as usize);
    bytes.truncate((0..OPENING_BLOCKS).fold(0, |at, _| at + length(&bytes[at..])));
    Ok((bytes, probes))
}

impl Fst {
    /// Writes the header.
    pub fn new(mut file: Capped, selection: &Selection, clock_hz: u64) -> io::Result<Self> {
        let (bytes, probes) = opening(selection).map_err(io::Error::other)?;
        // The header is put right at the end, which a pipe would not allow.
        file.stream_position()?;
        file.write_all(&bytes)?;
        let (mut signals, mut clock_signal) = (vec![0; selection.probes.len()], None);
        for (signal, probe) in probes.iter().enumerate() {
            *probe.map_or_else(|| clock_signal.insert(0), |probe| &mut signals[probe]) = signal;
        }
        let changes = Changes::new(&Vec::from_iter(probes.iter().map(|&probe| selection.width(probe))));
        Ok(Self {
            file,
            changes,
            blocks: 0,
            signals,
            clock_signal,
            times: EdgeTimes::new(clock_hz),
            first: None,
            written: None,
        })
    }

    fn write_block(&mut self) -> io::Result<()> {
        self.blocks += 1;
        self.file.write_all(&self.changes.take())
    }
}

impl Sink for Fst {
    fn clock(&mut self, clock: u64, changes: &[Change]) -> io::Result<()> {
        self.first.get_or_insert(clock);
        for edge in edges_to(clock, self.written.replace(clock), self.clock_signal.is_some()) {
            if self.changes.size >= BLOCK {
                self.write_block()?;
            }
            self.changes.time(self.times.of(edge));
            if let Some(signal) = self.clock_signal {
                self.changes.change(signal, !edge & 1);
            }
        }
        changes.iter().for_each(|&Change { probe, value }| self.changes.change(self.signals[probe], value));
        Ok(())
    }

    fn finish(&mut self, clock: u64) -> io::Result<()> {
        self.clock(clock, &[])?;
        self.write_block()?;
        let [start, end] = [self.first.unwrap_or(clock), clock].map(|clock| self.times.of(2 * clock));
        for (place, number) in HEADER_PLACES.into_iter().zip([start, end, self.blocks]) {
            self.file.seek(SeekFrom::Start(place))?;
            self.file.write_all(&number.to_be_bytes())?;
        }
        self.file.flush()
    }
}
