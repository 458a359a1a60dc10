//! `run` with no display, in a terminal that a tmux server of the test's own provides.

use super::*;

struct Tmux(TempDir);

impl Tmux {
    /// Runs `glasstty run` in a terminal of 80 by 24, and then a shell that stays.
    fn run(arguments: &str) -> Self {
        let tmux = Self(tempfile::tempdir().unwrap());
        let script = format!(r#"stty -g > before; "$0" run {arguments}; echo "status $?"; stty -g > after; cat"#);
        tmux.command(&["new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", &script, GLASSTTY]);
        tmux
    }

    fn command(&self, arguments: &[&str]) -> String {
        let mut tmux = Command::new("tmux");
        tmux.args(["-f", "/dev/null", "-S"]).arg(self.0.path().join("socket")).args(arguments).current_dir(&self.0);
        tmux.env("XDG_CACHE_HOME", self.0.path());
        let output = tmux.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().expect("cannot run tmux");
        String::from_utf8(output.stdout).unwrap()
    }

    fn keys(&self, names: &str) {
        self.command(&["send-keys"].into_iter().chain(names.split(' ')).collect::<Vec<_>>());
    }

    fn see(&self, text: &str) -> String {
        wait_for(text, || Some(self.command(&["capture-pane", "-p"])).filter(|screen| screen.contains(text)))
    }

    fn file(&self, name: &str) -> String {
        wait_for(name, || fs::read_to_string(self.0.path().join(name)).ok().filter(|text| text.ends_with('\n')))
    }
}

impl Drop for Tmux {
    fn drop(&mut self) {
        self.command(&["kill-server"]);
    }
}

#[test]
fn the_screen_is_drawn_and_typed_at_and_the_user_s_terminal_is_put_back() {
    let tmux = Tmux::run("tec440 -- sh -c 'echo ready; head -2 > heard; exec sleep 600'");
    assert!(tmux.see("READY").contains("To enter a line: Enter."));
    tmux.keys("abx BSpace c Enter");
    tmux.see("READY\nABC\n");
    for (text, seen) in [("a|b\n", "cannot type |"), ("pasted\n", "ABC\nPASTED\n")] {
        tmux.command(&["set-buffer", text, ";", "paste-buffer", "-p"]);
        tmux.see(seen);
    }
    assert_eq!(tmux.file("heard"), "abc\npasted\n");
    // The last row of 24 gives way to the hint, and the cursor is on the one above.
    wait_for("the cursor", || (tmux.command(&["display", "-p", "#{cursor_x} #{cursor_y}"]) == "0 22\n").then_some(()));
    tmux.keys("C-] h");
    tmux.see("RUB_OUT");
    tmux.keys("C-] q");
    assert!(!tmux.see("status 0").contains("READY"));
    assert_eq!(tmux.file("after"), tmux.file("before"));
}

#[test]
fn a_block_mode_terminal_gets_its_own_keys_and_the_interrupt() {
    let script = r#"read line; echo "Got $line"; exec sleep 600"#;
    let tmux = Tmux::run(&format!("dids402 --set end=line -- sh -c 'echo Go; {script}'"));
    assert!(tmux.see("Go\n").contains("To enter a line: End, then F1."));
    // The message that brought that row has ended when the cursor is on the next.
    wait_for("the cursor", || (tmux.command(&["display", "-p", "#{cursor_x} #{cursor_y}"]) == "0 1\n").then_some(()));
    tmux.keys("Ada End F1");
    tmux.see("Got Ada");
    tmux.keys("C-] i");
    assert!(tmux.see("status 1").contains("sh died"));
}

/// The TDS, since its session reads registers by their names.
#[test]
fn the_gates_that_yosys_maps_can_be_typed_at() {
    let tmux = Tmux::run("tds --level gate --set baud=9600 --set channels=1 -- sh -c 'echo ready; head -1 > heard'");
    tmux.see("READY");
    tmux.keys("abc Enter");
    assert_eq!(tmux.file("heard"), "abc\n");
    tmux.see("status 0");
    assert_eq!(fs::read_dir(tmux.0.path().join("glasstty")).unwrap().count(), 1, "Yosys has left one netlist");
}

#[test]
fn it_ends_when_the_user_s_terminal_hangs_up() {
    let tmux = Tmux::run("tec440 -- sh -c 'echo $PPID > pid; echo ready; exec sleep 600'");
    tmux.see("READY");
    let status = format!("/proc/{}/stat", tmux.file("pid").trim());
    tmux.command(&["kill-server"]);
    wait_for("its end", || fs::read_to_string(&status).map_or(true, |status| status.contains(") Z ")).then_some(()));
}

#[test]
fn the_name_of_a_bare_pty_stays_in_sight() {
    let tmux = Tmux::run("tec440 --pty > name");
    tmux.see(&format!("pty is {}.", tmux.file("name").trim()));
}

#[test]
fn a_pager_turns_its_pages_and_leaves_a_clean_row() {
    let tds = "tds --set baud=38400 --set height=double --set font=7x10";
    for (options, page, turn, quit) in [(tds, 19, "Space", "q"), ("grid", 21, "Enter", "q Enter")] {
        let script = "seq 100 199 | less -Ps-A-LONG-PROMPT-%lb; echo OVER; exec sleep 600";
        let tmux = Tmux::run(&format!("{options} -- sh -c '{script}'"));
        // Room for every row of the terminal, and for the status row.
        tmux.command(&["resize-window", "-y", "30"]);
        let first = tmux.see(&format!("-A-LONG-PROMPT-{page}"));
        assert!(first.contains("101\n102\n") && !first.contains("WARNING"), "{first}");
        tmux.keys(turn);
        let second = tmux.see(&format!("-A-LONG-PROMPT-{}", 2 * page));
        assert!((page..2 * page).all(|line| second.lines().any(|row| row == (100 + line).to_string())), "{second}");
        tmux.keys(quit);
        tmux.see("\nOVER\n");
    }
}
