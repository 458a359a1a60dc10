//! Streams a trace as a value change dump, in picoseconds of true time.

use super::selection::{Selection, Step};
use super::sink::{Change, EdgeTimes, Sink, VERSION, edges_to};
use std::io::{self, Write};
use std::sync::LazyLock;
use vcd::{IdCode, ReferenceIndex, TimescaleUnit, VarType, Writer};

const BUFFER: usize = 1 << 18;
/// More than any line takes, with what is written past its end. No place that a byte can number is too near the end of it.
type Line = [u8; 256 + 16];

/// The digits of a time that are worked out for each edge. Those above them seldom change.
const LOW_TIME: u64 = 100_000_000;

/// A few bytes that are copied in one go, which is quicker than copying just so many.
#[derive(Clone, Copy)]
struct Short<const N: usize> {
    bytes: [u8; N],
    length: u8,
}

impl<const N: usize> Short<N> {
    fn new(text: &str) -> Self {
        let bytes = std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0));
        Self { bytes, length: text.len() as u8 }
    }

    /// Returns where it ends.
    fn put(&self, line: &mut Line, at: u8) -> u8 {
        line[at.into()..][..N].copy_from_slice(&self.bytes);
        at + self.length
    }
}

/// Each byte as eight binary digits.
static BINARY: LazyLock<[[u8; 8]; 256]> =
    LazyLock::new(|| std::array::from_fn(|byte| std::array::from_fn(|at| b'0' + (byte as u8 >> (7 - at) & 1))));
/// Each number below 10,000 as four decimal digits.
static DECIMAL: LazyLock<Vec<[u8; 4]>> = LazyLock::new(|| {
    (0..10_000_u16).map(|number| [1000, 100, 10, 1].map(|place| b'0' + (number / place % 10) as u8)).collect()
});

/// A VCD file in the making.
pub struct Vcd {
    writer: Writer<Box<dyn Write + Send>>,
    /// Value changes, formatted here because `std::fmt` would take most of a trace's time.
    buffer: Vec<u8>,
    used: usize,
    /// For each probe, whether it has several bits, and what goes after its digits.
    probes: Vec<(bool, Short<8>)>,
    shows_clock: bool,
    /// What goes after the time of a rising edge, and of a falling one.
    after_time: [Short<8>; 2],
    times: EdgeTimes,
    /// The upper part of the last time, and the start of its line.
    high_time: (u64, Short<16>),
    /// The last clock whose rising edge has been written.
    written: Option<u64>,
}

impl Vcd {
    /// Writes the header.
    pub fn new(file: impl Write + Send + 'static, selection: &Selection, clock_hz: u64) -> io::Result<Self> {
        let mut writer = Writer::new(Box::new(file) as Box<dyn Write + Send>);
        writer.version(VERSION)?;
        writer.timescale(1, TimescaleUnit::PS)?;
        let ids: Vec<IdCode> =
            std::iter::successors(Some(IdCode::FIRST), |id| Some(id.next())).take(selection.probes.len() + 1).collect();
        writer.add_module(&crate::netlist::identifier(&selection.top))?;
        for step in selection.walk() {
            match step {
                Step::Enter(scope) => writer.add_module(scope)?,
                Step::Leave(_) => writer.upscope()?,
                Step::Signal(name, signal, probe) => {
                    let width = selection.width(probe);
                    let kind = if signal.is_register { VarType::Reg } else { VarType::Wire };
                    let range = (width > 1).then(|| ReferenceIndex::Range(width as i32 - 1, 0));
                    writer.var_def(kind, width, ids[probe.map_or(0, |probe| probe + 1)], name, range)?;
                }
            }
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        let affixes = |(&(_, width), id): (&(_, u32), &IdCode)| match width {
            1 => (false, Short::new(&format!("{id}\n"))),
            _ => (true, Short::new(&format!(" {id}\n"))),
        };
        let shows_clock = selection.signals.iter().any(|(_, probe)| probe.is_none());
        Ok(Self {
            writer,
            // It is emptied before an edge, and then has room for that and for a change of every probe.
            buffer: vec![0; BUFFER + size_of::<Line>() * ids.len()],
            used: 0,
            probes: selection.probes.iter().zip(&ids[1..]).map(affixes).collect(),
            shows_clock,
            after_time: [1, 0]
                .map(|level| Short::new(&if shows_clock { format!("\n{level}{}\n", ids[0]) } else { "\n".into() })),
            times: EdgeTimes::new(clock_hz),
            high_time: (0, Short::new("")),
            written: None,
        })
    }

    fn empty_buffer(&mut self) -> io::Result<()> {
        self.writer.writer().write_all(&self.buffer[..std::mem::take(&mut self.used)])
    }

    /// Moves to an edge of the clock; the even ones rise.
    fn edge(&mut self, edge: u64) -> io::Result<()> {
        if self.used >= BUFFER {
            self.empty_buffer()?;
        }
        let (time, line) = (self.times.of(edge), line_at(&mut self.buffer, self.used));
        let (high, low) = (time / LOW_TIME, (time % LOW_TIME) as usize);
        if high != self.high_time.0 {
            self.high_time = (high, Short::new(&format!("#{high}")));
        }
        let mut at = match high {
            0 => Short::<16>::new(&format!("#{low}")).put(line, 0),
            _ => {
                let (at, digits) = (self.high_time.1.put(line, 0), &*DECIMAL);
                line[at.into()..][..8].copy_from_slice([digits[low / 10_000], digits[low % 10_000]].as_flattened());
                at + 8
            }
        };
        at = self.after_time[edge as usize & 1].put(line, at);
        self.used += usize::from(at);
        Ok(())
    }
}

fn line_at(buffer: &mut [u8], at: usize) -> &mut Line {
    buffer[at..].first_chunk_mut().expect("the buffer has room for a change of every probe")
}

impl Sink for Vcd {
    fn clock(&mut self, clock: u64, changes: &[Change]) -> io::Result<()> {
        edges_to(clock, self.written.replace(clock), self.shows_clock).try_for_each(|edge| self.edge(edge))?;
        let (buffer, mut used, digits) = (&mut self.buffer[..], self.used, &*BINARY);
        for &Change { probe, value } in changes {
            let ((is_word, after), line) = (&self.probes[probe], line_at(buffer, used));
            line[0] = b'b';
            // The format lets leading zeros go.
            let zeros = (value | 1).leading_zeros() as u8;
            let (mut at, mut bits) = (u8::from(*is_word), value << zeros);
            let end = at + 64 - zeros;
            // Sixteen digits at a time: nearly every value then takes one turn, which the processor can predict.
            loop {
                let sixteen = [56, 48].map(|low| digits[usize::from((bits >> low) as u8)]);
                line[at.into()..][..16].copy_from_slice(sixteen.as_flattened());
                (bits, at) = (bits << 16, at + 16);
                if at >= end {
                    break;
                }
            }
            used += usize::from(after.put(line, end));
        }
        self.used = used;
        Ok(())
    }

    fn finish(&mut self, clock: u64) -> io::Result<()> {
        self.clock(clock, &[])?;
        self.empty_buffer()?;
        self.writer.flush()
    }
}
