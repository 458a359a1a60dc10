//! Limits, full disks, closed pipes and Ctrl-C.

use super::*;
use rustix::process::Signal;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};
use std::time::Duration;

/// The program under a shell's `ulimit`.
fn limited(folder: &Path, limit: &str, arguments: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("ulimit {limit}; exec \"$0\" \"$@\""), env!("CARGO_BIN_EXE_glasstty")]);
    command.args(arguments.split(' ')).current_dir(folder);
    command
}

/// Checks that the folder holds only `input`, and that it is as it was.
#[track_caller]
fn undamaged(folder: &TempDir) {
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
    assert_eq!(fs::read(folder.path().join("input")).unwrap(), b"earlier");
}

#[test]
fn an_endless_input_is_refused_under_a_cap_on_memory() {
    for option in ["--send", "--text", "--script"] {
        fails(
            &mut limited(Path::new("."), "-v 300000", &format!("sim tec440 {option} /dev/zero")),
            2,
            "over the limit",
        );
    }
}

#[test]
fn an_endless_picture_is_refused_by_its_first_bytes() {
    fails(&mut limited(Path::new("."), "-v 300000", "sim tds --image /dev/zero"), 2, "does not begin as");
}

#[test]
fn a_full_disk_leaves_the_earlier_file() {
    let folder = with_input("earlier");
    for arguments in
        ["sim tec440 --time 5ms --vcd input", "sim tec440 --time 40ms --png input", "verilog tec440 -o input"]
    {
        fails(&mut limited(folder.path(), "-f 2", arguments), 1, "File too large");
        undamaged(&folder);
    }
    fails(&mut here("verilog tec440 -o /dev/full"), 1, "No space left");
}

#[test]
fn a_failed_run_leaves_the_earlier_file() {
    let folder = with_input("earlier");
    fails(&mut glasstty(folder.path(), "sim tec440 --time 1ms --png input --tx other"), 1, "no field");
    undamaged(&folder);
}

/// Sends signals in turn to a run that has opened its draft, and gives the one that ended it.
fn interrupted(on_hang_up: libc::sighandler_t, signals: &[Signal]) -> Option<i32> {
    let folder = with_input("earlier");
    let mut command = glasstty(folder.path(), "sim tec440 --time 3600s --png input");
    // SAFETY: `signal` may be called between fork and exec.
    unsafe {
        command.pre_exec(move || {
            libc::signal(libc::SIGHUP, on_hang_up);
            Ok(())
        })
    };
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    while fs::read_dir(&folder).unwrap().count() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(10));
    }
    for &signal in signals {
        rustix::process::kill_process(rustix::process::Pid::from_child(&child), signal).unwrap();
        std::thread::sleep(Duration::from_millis(200));
    }
    let status = child.wait().unwrap();
    undamaged(&folder);
    status.signal()
}

#[test]
fn ctrl_c_leaves_the_earlier_file_and_no_draft() {
    assert_eq!(interrupted(libc::SIG_DFL, &[Signal::INT]), Some(libc::SIGINT));
}

#[test]
fn a_hang_up_leaves_no_draft_and_nohup_still_works() {
    assert_eq!(interrupted(libc::SIG_DFL, &[Signal::HUP]), Some(libc::SIGHUP));
    assert_eq!(interrupted(libc::SIG_IGN, &[Signal::HUP, Signal::TERM]), Some(libc::SIGTERM));
}

#[test]
fn a_run_that_is_stuck_or_lets_no_time_pass_stops_too_and_leaves_no_draft() {
    let scripts = with_input("wait 40ms\n".to_owned() + &"expect no screen \"X\"\n".repeat(200_000));
    let pipe = scripts.path().join("pipe");
    succeeds(Command::new("mkfifo").arg(&pipe));
    let script = format!("--script {}", scripts.path().join("input").display());
    for (more, signal) in [
        (script, Signal::INT),
        (format!("--time 40ms --tx {}", pipe.display()), Signal::TERM),
        ("--time 1s --vcd -".into(), Signal::INT),
    ] {
        let folder = with_input("earlier");
        let mut command = glasstty(folder.path(), &format!("sim tec440 --png input {more}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        // A run that waits for its pipe to open has made no draft yet.
        for _ in (0..300).take_while(|_| fs::read_dir(&folder).unwrap().count() == 1) {
            std::thread::sleep(Duration::from_millis(10));
        }
        std::thread::sleep(Duration::from_millis(700));
        rustix::process::kill_process(rustix::process::Pid::from_child(&child), signal).unwrap();
        // Far longer than it takes, and far shorter than the run would be.
        let status = (0..1000).find_map(|_| {
            child.try_wait().unwrap().or_else(|| (std::thread::sleep(Duration::from_millis(10)), None).1)
        });
        _ = child.kill().and_then(|()| child.wait());
        assert_eq!(status.and_then(|status| status.signal()), Some(signal.as_raw()), "{more}");
        undamaged(&folder);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for arguments in ["verilog tec440", "list", "man", "sim tec440 --time 40ms"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = here(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]), "{arguments}");
    }
}
