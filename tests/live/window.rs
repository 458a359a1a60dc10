//! The TEC 440 in its window, seen in screenshots that the X server takes.

use super::*;
use glasstty_hdl::glyphs::Font;
use std::ops::Range;

/// The lamps and notices under the tube.
const STRIP: usize = 76;
pub const CASE: [u8; 3] = [0x1C; 3];

pub struct Shot {
    width: usize,
    pixels: Vec<u8>,
}

impl Shot {
    pub fn take(desk: &Desk) -> Self {
        let output =
            desk.server.command("import").args(["-silent", "-window", &desk.window, "-depth", "8", "ppm:-"]).output();
        let file = output.expect("cannot run ImageMagick's import").stdout;
        let parts: Vec<&[u8]> = file.splitn(5, u8::is_ascii_whitespace).collect();
        Self { width: String::from_utf8_lossy(parts[1]).parse().unwrap(), pixels: parts[4].into() }
    }

    /// Whether the first lamp, the heartbeat, is lit.
    pub fn heartbeat(&self) -> bool {
        self.pixel(14, self.tube().1 + 13)[0] == 0xFF
    }

    /// Whether something is wider than a cursor, and taller than the DIDS-402's place marks.
    pub fn has_a_word(&self) -> bool {
        let is_wide = |y: usize| {
            let mut lit = (0..self.width / 4).filter(|&x| self.pixel(x, y)[1] > 100);
            lit.next().zip(lit.next_back()).is_some_and(|(left, right)| right - left > 35)
        };
        (6..self.tube().1).any(|y| is_wide(y) && is_wide(y - 6))
    }

    /// Whether the strip has a notice, which is in the phosphor's colour where the hint is grey.
    fn has_a_notice(&self) -> bool {
        (37..STRIP).any(|y| (0..self.width).any(|x| self.pixel(x, self.tube().1 + y) == [0xFF; 3]))
    }

    pub fn count(&self, is_it: impl Fn([u8; 3]) -> bool) -> usize {
        self.pixels.as_chunks().0.iter().filter(|&&pixel| is_it(pixel)).count()
    }

    pub fn pixel(&self, x: usize, y: usize) -> [u8; 3] {
        self.pixels[3 * (y * self.width + x)..][..3].try_into().unwrap()
    }

    /// Where the four by three of the tube lies across the window, and how high it is.
    fn tube(&self) -> (Range<usize>, usize) {
        let height = self.pixels.len() / 3 / self.width - STRIP;
        let left = (self.width - height * 4 / 3) / 2;
        (left..self.width - left, height)
    }

    /// The pixel at a place in the raster. A monitor shows from 14.5 % to 98 % of a line, and all but 16 lines.
    fn at(&self, dot: usize, line: f64) -> [u8; 3] {
        let (across, height) = self.tube();
        let x = ((dot as f64 + 0.5) / 768.0 - 0.145) / 0.835 * across.len() as f64;
        self.pixel(across.start + x as usize, ((line - 16.0) / 244.0 * height as f64) as usize)
    }

    /// The text, in cells of 7 dots by 10 scans. The cursor is below the glyphs, and is not read.
    fn text(&self) -> String {
        let font = Font::five_by_seven();
        let character = |row: usize, column: usize| {
            let lit = |x: usize, y: usize| self.at(141 + 7 * column + x, (20 + 10 * row + y) as f64 + 0.5)[1] > 128;
            let dots: Vec<u16> = (0..7).map(|y| (0..5).fold(0, |dots, x| dots << 1 | u16::from(lit(x, y)))).collect();
            (' '..='_').find(|&character| font.rows(character) == dots).unwrap_or('\u{FFFD}')
        };
        let row = |row: usize| (0..80).map(|column| character(row, column)).collect::<String>().trim_end().to_owned();
        (0..24).map(row).collect::<Vec<_>>().join("\n").trim().into()
    }
}

impl Desk {
    pub fn see(&self, what: &str, is_there: impl Fn(&Shot) -> bool) -> Shot {
        wait_for(what, || Some(Shot::take(self)).filter(&is_there))
    }

    /// Waits until the screen ends with this text, and gives all of it.
    fn read(&self, ending: &str) -> String {
        let mut last = String::new();
        wait_for(ending, || {
            let text = Shot::take(self).text();
            if std::mem::replace(&mut last, text.clone()) != text {
                println!("the screen shows:\n{text}");
            }
            text.ends_with(ending).then_some(text)
        })
    }
}

#[test]
fn a_shell_runs_ls_ed_and_tput_clear() {
    let mut desk = Desk::open(&["tec440"]);
    desk.read("$");
    desk.type_text("echo $((6*8");
    desk.keys("BackSpace");
    desk.type_text("7))\n");
    desk.read("$ ECHO $((6*7))\n42\n$");
    desk.type_text("ed -p '*' note\n");
    desk.read("*");
    desk.type_text("a\nglass tty\n.\nw\n");
    desk.read("10\n*");
    desk.type_text("s/tty/teletype/p\n");
    desk.read("\nGLASS TELETYPE\n*");
    desk.type_text("wq\n");
    desk.read("15\n$");
    assert_eq!(desk.file("note"), "glass teletype\n");
    desk.type_text("tput clear; ls\n");
    wait_for("a clear screen", || (desk.read("NOTE\n$") == "NOTE\n$").then_some(()));
    // BREAK, held for longer than a character.
    desk.type_text("echo sleeping; sleep 600\n");
    desk.read("\nSLEEPING");
    desk.xdotool(&["keydown", "End"]);
    desk.read("$");
    desk.xdotool(&["keyup", "End"]);
    desk.keys("ctrl+d");
    desk.finish();
}

#[test]
fn the_window_has_its_own_keys_and_keeps_the_shape_of_the_tube() {
    let mut desk = Desk::open(&["tec440", "--hold", "--phosphor", "green", "--", "printf", "HELLO"]);
    desk.read("HELLO");
    // The upright of the H: on a scan line, and between two.
    let (on_line, between) = (|shot: &Shot| shot.at(141, 251.5), |shot: &Shot| shot.at(141, 252.0)[1]);
    desk.see("green scan lines", |shot| on_line(shot)[1] > 2 * (on_line(shot)[0] / 2 + 40) && between(shot) < 220);
    desk.keys("ctrl+shift+p ctrl+shift+l");
    desk.see("solid amber", |shot| on_line(shot)[0] > on_line(shot)[1] && between(shot) == on_line(shot)[1]);
    desk.keys("ctrl+shift+p ctrl+shift+h");
    desk.see("the list of keys", |shot| shot.text().lines().count() > 10);
    desk.keys("ctrl+shift+h");
    desk.xdotool(&["windowsize", &desk.window, "1400", "976"]);
    desk.see("a wider window", |shot| shot.width == 1400 && shot.text() == "HELLO");

    desk.keys("ctrl+shift+s ctrl+shift+s ctrl+shift+w");
    wait_for("two screenshots", || desk.path("tec440-2.png").exists().then_some(()));
    assert!(fs::read(desk.path("tec440-1.png")).unwrap().starts_with(b"\x89PNG"));
    desk.file("tec440-1.gtkw");
    let waves = Command::new("fst2vcd").arg(desk.path("tec440-1.fst")).output().unwrap().stdout;
    let waves = String::from_utf8(waves).unwrap();
    let id = waves.lines().find_map(|line| line.strip_suffix(" v_sync $end")?.rsplit(' ').next()).unwrap();
    let time = |line: &str| line.strip_prefix('#')?.parse::<u64>().ok().filter(|&time| time > 0);
    let (start, end) = (waves.lines().find_map(time).unwrap(), waves.lines().rev().find_map(time).unwrap());
    assert_eq!((end - start) / 1_000_000, 16_666);
    let v_sync: Vec<&str> =
        waves.lines().filter_map(|line| line.strip_suffix(id)).filter(|value| ["0", "1"].contains(value)).collect();
    assert_eq!(v_sync[..2], ["1", "0"]);

    // A paused terminal takes no notice of its reset button.
    desk.keys("ctrl+shift+g ctrl+shift+r ctrl+shift+s");
    wait_for("a third screenshot", || desk.path("tec440-3.png").exists().then_some(()));
    desk.read("HELLO");
    desk.keys("ctrl+shift+g");
    desk.see("a cleared screen", |shot| shot.text().is_empty());
    desk.keys("ctrl+shift+q");
    desk.finish();
}

#[test]
fn a_paste_is_refused_or_typed_whole_and_the_screen_is_copied_and_the_bell_is_seen() {
    let script = r"head -2 > pasted; while :; do printf '\a'; sleep 0.05; done";
    let desk = Desk::open(&["tec440", "--", "sh", "-c", script]);
    // SAFETY: the tests read the environment only through the standard library, which locks it.
    unsafe { std::env::set_var("DISPLAY", &desk.server.display) };
    let mut clipboard = arboard::Clipboard::new().unwrap();
    clipboard.set_text("“Déjà vu”\u{3}\r\naa 11 !!\n").unwrap();
    let strip = |shot: &Shot| shot.pixel(0, shot.tube().1);
    desk.see("a dark strip", |shot| strip(shot) == CASE && !shot.has_a_notice());
    desk.keys("ctrl+shift+v");
    desk.see("the reason", Shot::has_a_notice);
    clipboard.set_text("\"deja vu\"\r\naa 11 !!\n").unwrap();
    desk.keys("ctrl+shift+v");
    assert_eq!(desk.file("pasted"), "\"deja vu\"\naa 11 !!\n");
    desk.see("the bell", |shot| strip(shot) == [0xFF; 3]);
    desk.read("AA 11 !!");
    desk.keys("ctrl+shift+c");
    wait_for("the copy", || clipboard.get_text().ok().filter(|text| text == "\"DEJA VU\"\nAA 11 !!\n"));
}

#[test]
fn dead_keys_and_control_keys_work_under_other_layouts() {
    let mut desk = Desk::open(&["tds", "--set", "baud=9600", "--", "sh", "-c", "cat > heard; echo > ended; cat"]);
    let layout = |desk: &Desk, arguments: &str| {
        assert!(desk.server.command("setxkbmap").args(arguments.split(' ')).status().unwrap().success());
    };
    // These are X's numbers for the places of Shift, Ctrl, 6, the apostrophe, the space bar, Enter, D and Q.
    let [shift, control, six, apostrophe, space, enter, d, q] = [50, 37, 15, 48, 65, 36, 40, 24];
    layout(&desk, "us -variant intl");
    desk.keys(&format!("{shift}+{six} {space} {apostrophe} {space} {space} {enter}"));
    assert_eq!(desk.file("heard"), "^' \n");
    layout(&desk, "ru");
    desk.keys(&format!("{control}+{d}"));
    desk.file("ended");
    layout(&desk, "gr");
    desk.keys(&format!("{control}+{shift}+{q}"));
    desk.finish();
}

#[test]
#[cfg(target_os = "linux")]
fn the_bell_is_a_tone_on_the_sound_device_and_with_none_is_silent() {
    let (server, folder) = (Xvfb::start(), tempfile::tempdir().unwrap());
    let (device, sound) = (folder.path().join("alsa.conf"), folder.path().join("sound"));
    let ring = |script: &str| {
        let mut run = server.command(GLASSTTY);
        run.env("ALSA_CONFIG_PATH", &device).args(["run", "tec440", "--", "sh", "-c", script]);
        let output = run.current_dir(&folder).output().unwrap();
        assert!(output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("ALSA"), "{output:?}");
    };
    fs::write(&device, "").unwrap();
    ring(r"printf '\a'; sleep 1");
    fs::write(&device, format!("pcm.default {{ type file; slave.pcm {{ type null }}; file {sound:?} }}")).unwrap();
    ring(r"printf '\a'; for i in $(seq 600); do [ $(cat sound | wc -c) -ge 11520 ] && break; sleep 0.1; done");
    let samples: Vec<i16> = fs::read(sound).unwrap().as_chunks().0.iter().copied().map(i16::from_ne_bytes).collect();
    // 120 ms of 1 kHz, at 48,000 samples a second.
    assert_eq!((samples.len(), samples.chunk_by(|a, b| a == b).count()), (5760, 240));
}
