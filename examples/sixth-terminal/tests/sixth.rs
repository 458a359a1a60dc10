//! The program as the tutorial's reader uses it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const TUTORIAL: &str = include_str!("../../../docs/tutorial.md");

/// A folder in which one test runs the program.
struct Desk(PathBuf);

impl Desk {
    fn new(test: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("sixth-terminal").join(test);
        _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        Self(folder)
    }

    /// Runs a line of the command shell, with the program on its path, no display and a cache of its own.
    fn try_line(&self, line: &str) -> Output {
        let programs = Path::new(env!("CARGO_BIN_EXE_sixth-terminal")).parent().unwrap();
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("PATH=\"$0:$PATH\"; {line}")]).arg(programs).current_dir(&self.0);
        // The WebAssembly tools take minutes to fill theirs, so that one is the user's.
        shell.envs(std::env::home_dir().map(|home| ("YOWASP_CACHE_DIR", home.join(".cache/YoWASP"))));
        shell.env("XDG_CACHE_HOME", &self.0).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap()
    }

    /// The standard output of a line that must succeed.
    #[track_caller]
    fn run(&self, line: &str) -> String {
        let output = self.try_line(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// As [`Desk::run`], for the tutorial's line that starts so.
    #[track_caller]
    fn follow(&self, start: &str) -> String {
        let start = format!("    sixth-terminal {start}");
        self.run(TUTORIAL.lines().find(|line| line.starts_with(&start)).expect("the tutorial has that line"))
    }

    fn file(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }
}

#[test]
fn the_tutorial_shows_every_file_as_it_is_compiled() {
    let files: Vec<_> = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).unwrap().flatten().collect();
    for file in &files {
        let (name, code) = (file.file_name().into_string().unwrap(), fs::read_to_string(file.path()).unwrap());
        assert!(TUTORIAL.contains(&format!("`src/{name}`:\n\n```rust\n{code}```\n")), "copy {name} to the tutorial");
    }
    assert_eq!(TUTORIAL.matches("```rust").count(), files.len(), "the tutorial has code that is not compiled");
}

#[test]
fn the_list_and_the_help_have_the_sixth_and_its_command_under_the_program_s_name() {
    let desk = Desk::new("help");
    assert!(desk.follow("list").contains("--set duplex=full"));
    let list = desk.run("sixth-terminal list --json");
    assert!(list.contains(r#""name": "sixth""#) && list.contains(r#""name": "tec440""#));
    assert!(desk.run("sixth-terminal run --help").contains("  sixth-terminal run sixth\n"));
    assert!(desk.run("sixth-terminal man").contains("SIXTH-TERMINAL BANNER"));
    assert!(desk.run("sixth-terminal completions bash").contains("banner"));
    for (line, cause) in [
        ("sixth-terminal sim sixt", "sixth-terminal has no terminal \"sixt\"; did you mean \"sixth\"?"),
        ("sixth-terminal sim sixth --set baud=50", "it takes 300, 1200"),
        ("sixth-terminal banner 'Much too long'", "up to ten"),
    ] {
        let output = desk.try_line(line);
        assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains(cause), "{line}");
    }
}

#[test]
fn a_banner_reads_back_off_the_video() {
    let desk = Desk::new("banner");
    let banner = desk.run("sixth-terminal banner Hello");
    assert!(banner.starts_with("#   #") && banner.lines().count() == 7);
    assert_eq!(desk.follow("banner").trim_end(), banner.trim_end());
}

#[test]
fn the_demonstration_has_the_title_and_every_character_on_each_kind_of_display() {
    let (desk, all) = (Desk::new("displays"), String::from_iter('!'..='~'));
    for display in ["original", "tv --set interlace=on", "dvi"] {
        let screen = desk.run(&format!("sixth-terminal sim sixth --set baud=19200 --set display={display}"));
        assert_eq!(screen.trim_end(), format!("The Sixth Terminal\n\n{}\n{}", &all[..64], &all[64..]), "{display}");
    }
}

/// `script` gives it the terminal that it draws in.
#[cfg(target_os = "linux")]
#[test]
fn run_gives_a_program_the_screen_and_its_size() {
    let desk = Desk::new("run");
    desk.run(r#"script -qec "sixth-terminal run sixth --speed 100 --screen -- sh -c 'echo \$TERM; stty size'" seen"#);
    assert!(desk.file("seen").contains("sixth\r\n16 64\r\n"), "{}", desk.file("seen"));
}

#[test]
fn a_sheet_has_the_block_s_file_and_its_doc_comment() {
    let desk = Desk::new("schematic");
    desk.run("sixth-terminal schematic sixth display -o sheets");
    let sheet = desk.file("sheets/sixth.core.display.svg");
    assert!(sheet.contains("video.rs") && sheet.contains("Draws each character"));
}

#[test]
fn the_site_has_the_sixth() {
    let desk = Desk::new("web");
    desk.follow("web");
    assert!(desk.file("site/site.json").contains("The Sixth Terminal"));
    assert!(desk.file("site/sixth/demonstration.json").contains("duplex=half"));
}

#[test]
#[ignore = "it runs Yosys and Icarus"]
fn its_gates_and_its_verilog_agree_with_the_rust() {
    let report = Desk::new("verify").follow("verify");
    assert_eq!(report.lines().filter(|line| line.split_whitespace().any(|word| word == "same")).count(), 2, "{report}");
}

#[test]
#[ignore = "it places and routes a design"]
fn it_builds_for_hdmi() {
    let desk = Desk::new("build");
    desk.follow("build");
    assert!(fs::metadata(desk.0.join("build/sixth-ulx3s/sixth.bit")).unwrap().len() > 100_000);
}
