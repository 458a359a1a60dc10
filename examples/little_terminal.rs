//! A new terminal from glasstty's parts: 32 characters by 8 at 9600 baud, simulated and read off its video.

use glasstty::parts::{Const, Divider, Font, Ram, Rom, Rs170Sync, Synchronizer, UartReceiver};
use glasstty::prelude::*;
use glasstty::{Bench, Error, LineFormat, Parity, Picture, TextGrid, elaborate};
use std::time::Duration;

const CLOCK_HZ: u64 = 12_000_000;

/// Eight rows of dots for each code, with control codes blank.
#[derive(LogicBlock)]
struct Glyphs {
    clock: Signal<In, Clock>,
    address: Signal<In, Bits<10>>,
    dots: Signal<Out, Bits<8>>,
    rom: Rom<8, 10>,
}

impl Default for Glyphs {
    fn default() -> Self {
        let rom = Rom::new(Font::five_by_seven().rom(('\0'..='~').map(|code| code.max(' ')), 8, 0));
        Self { clock: Signal::default(), address: Signal::default(), dots: Signal::default(), rom }
    }
}

impl Logic for Glyphs {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rom);
        self.rom.enable.next = true;
        self.rom.address.next = self.address.val();
        self.dots.next = self.rom.data.val();
    }
}

/// Each character is 16 clocks by 16 lines. A carriage return starts the next row.
#[derive(LogicBlock, Default)]
struct LittleTerminal {
    clock: Signal<In, Clock>,
    #[port(LineIn)]
    rx: Signal<In, bool>,
    #[port(Sync)]
    sync_n: Signal<Out, bool>,
    #[port(Video)]
    video: Signal<Out, bool>,
    carriage_return: Const<8, 0x0D>,
    rx_sync: Synchronizer<true>,
    baud: Divider<7>,
    receiver: UartReceiver,
    cursor: DFF<Bits<8>>,
    screen: Ram<7, 8>,
    raster: Rs170Sync<762>,
    glyphs: Glyphs,
    lit: DFF<bool>,
    x: Signal<Local, Bits<12>>,
    y: Signal<Local, Bits<9>>,
    /// The two memories take a clock each, so this is the `x` that their dots belong to.
    late_x: Signal<Local, Bits<12>>,
}

impl Logic for LittleTerminal {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cursor, lit);
        clock!(self, clock, rx_sync, baud, receiver, screen, raster, glyphs);

        self.rx_sync.pin.next = self.rx.val();
        self.baud.enable.next = true;
        self.baud.modulus.next = 78.into();
        self.receiver.tick.next = self.baud.tick.val();
        self.receiver.line.next = self.rx_sync.level.val();
        self.receiver.clear.next = false;

        self.screen.write_address.next = self.cursor.q.val();
        self.screen.write_data.next = self.receiver.data.val().get_bits::<7>(0);
        self.screen.write_enable.next = self.receiver.strobe.val() && self.receiver.data.val() >= 0x20;
        if self.screen.write_enable.val() {
            self.cursor.d.next = self.cursor.q.val() + 1;
        } else if self.receiver.strobe.val() && self.receiver.data.val() == self.carriage_return.val() {
            self.cursor.d.next = (self.cursor.q.val() | 31) + 1;
        }

        self.raster.interlace.next = false;
        self.x.next = self.raster.dot.val() - 160;
        self.y.next = self.raster.line.val() - 64;
        self.late_x.next = self.x.val() - 2;
        self.screen.read_enable.next = true;
        self.screen.read_address.next =
            ((self.y.val().get_bits::<8>(4) & 7) << 5) | (self.x.val().get_bits::<8>(4) & 31);
        self.glyphs.address.next =
            (bit_cast::<10, 7>(self.screen.read_data.val()) << 3) | (self.y.val().get_bits::<10>(1) & 7);
        self.lit.d.next = self.late_x.val() < 512
            && self.y.val() < 128
            && self.glyphs.dots.val().get_bit((!self.late_x.val().get_bits::<3>(1)).index());
        self.video.next = self.lit.q.val();
        self.sync_n.next = self.raster.sync_n.val();
    }
}

/// The screen, after `text` has been sent.
fn show(text: &str) -> Result<Vec<String>, Error> {
    let mut bench = Bench::new(&elaborate("little", &LittleTerminal::default())?.flatten(), CLOCK_HZ);
    bench.wait(Duration::from_millis(1))?;
    bench.send("rx", LineFormat { baud: 9600.0, parity: Parity::None, stop_bits: 1 }, text.as_bytes())?;
    bench.run_fields(bench.now(), 1)?;
    let pictures: Vec<Picture> = bench.monitor()?.fields().back().map(Picture::of_field).into_iter().collect();
    let font = Font::five_by_seven();
    let grid = TextGrid {
        // Three clocks of delay, and three blank dots before each glyph. Rows count from field sync, in line 3.
        left: 160 + 3 + 3 * 2,
        top: 64 - 3,
        columns: 32,
        rows: 8,
        pitch: (16, 16),
        dot: (2, 2),
        glyph_width: font.width,
        glyphs: (' '..='~').map(|character| (character, font.rows(character).into())).collect(),
    };
    Ok(grid.read(&pictures))
}

fn main() -> Result<(), Error> {
    println!("{}", show("A little terminal,\rmade of parts.")?.join("\n"));
    Ok(())
}

#[test]
fn it_shows_every_printing_character_and_starts_a_row_on_return() {
    let all: String = ('!'..='~').collect();
    assert_eq!(show(&format!("Hi\r{all}")).unwrap()[..5], ["Hi", &all[..32], &all[32..64], &all[64..], ""]);
}

#[test]
fn its_netlist_means_what_the_rust_does() {
    glasstty::check(&mut LittleTerminal::default(), 1, 2000, |terminal, stimulus| stimulus.every_input(terminal))
        .unwrap();
}
