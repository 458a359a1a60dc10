//! The options, and what the commands make of them.

use crate::common::{fails, glasstty, succeeds};
use glasstty::verilator::Verilator;
use std::fs;
use tempfile::TempDir;

#[test]
fn what_cannot_be_had_is_refused() {
    let folder = TempDir::new().unwrap();
    for (arguments, message) in [
        ("verilog grid --set phosphor=green", "phosphor=green needs display=vga or display=dvi"),
        ("verilog grid --set display=tv --set scan-lines=on", "scan-lines=on needs display=vga"),
        ("verilog grid --set display=dvi --set interlace=on", "interlace=on needs display=tv"),
        ("verilog tec440 --set display=dvi --set refresh=50", "cannot have refresh=50"),
        ("verilog tds --set display=vga --set servo=on", "servo=on cannot have display=vga"),
        ("sim tec440 --set display=vga --png a.png --overscan", "--overscan is for composite video"),
        ("verify tec440 --set display=dvi --level ice40", "an iCE40 has no DVI"),
        ("sim tec440 --vcd a.vcd --converter", "only display=vga and display=dvi have a scan converter"),
    ] {
        fails(&mut glasstty(folder.path(), arguments), 2, message);
    }
}

#[test]
fn sim_gives_the_text_the_frame_and_the_converters_waveform() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.script"), "send \"HELLO\"\n").unwrap();
    let arguments = "sim tec440 --set display=dvi --set phosphor=amber --script a.script --screen --png a.png \
                     --vcd a.vcd --converter --trace tmds_0 --when beam.lit=1 --for 2us";
    assert!(succeeds(&mut glasstty(folder.path(), arguments)).contains("HELLO"));
    let picture = image::open(folder.path().join("a.png")).unwrap().into_rgb8();
    assert_eq!(picture.dimensions(), (640, 480));
    assert!(picture.pixels().any(|pixel| pixel.0 == [0xFF, 0xB0, 0]));
    // Blue is zero throughout, and its two symbols take turns.
    let waveform = fs::read_to_string(folder.path().join("a.vcd")).unwrap();
    assert!(waveform.contains("tmds_0") && waveform.matches("b1111111111 ").count() > 10, "{waveform}");
    assert!(succeeds(&mut glasstty(folder.path(), "signals tds --set display=vga --converter")).contains("vga_red"));
}

#[test]
fn the_portable_verilog_joins_the_top_to_its_converter_and_passes_lint() {
    let folder = TempDir::new().unwrap();
    for (terminal, display, port) in [
        ("dids402", "vga", "[7:0] vga_blue\n);"),
        ("delta1", "vga", "[7:0] vga_blue\n);"),
        ("tds", "dvi", "[9:0] tmds_2\n);"),
    ] {
        let arguments = format!("verilog {terminal} --board generic --set display={display}");
        let verilog = succeeds(&mut glasstty(folder.path(), &arguments));
        assert!(verilog.rsplit_once("\nmodule ").unwrap().1.contains(port));
        let said = Verilator::find().unwrap().lint(&verilog, &format!("--top-module {terminal}_{display}"));
        assert_eq!(said.unwrap(), "");
    }
}

#[test]
fn verify_compares_the_converter_too() {
    let arguments = "verify tec440 --set display=dvi --level icarus --slow-time 1ms";
    let report = succeeds(&mut glasstty(TempDir::new().unwrap().path(), arguments));
    assert!(report.contains("icarus: the scan converter is the same too"), "{report}");
}
