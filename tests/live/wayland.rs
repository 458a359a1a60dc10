//! The window as a client of Weston. Weston runs in a window of Xvfb's, so that the test can see it and type at it.

use super::window::CASE;
use super::*;

#[test]
#[cfg_attr(not(feature = "wayland"), ignore = "needs the wayland feature")]
fn the_window_takes_keys_fills_the_screen_and_copies_and_pastes_with_no_x_server_in_reach() {
    let (server, folder) = (Xvfb::start(), tempfile::tempdir().unwrap());
    let mut weston = server.command("weston");
    weston.args(["--backend=x11-backend.so", "--use-pixman", "--width=1400", "--height=960", "--no-config"]);
    weston.args(["--socket=wayland-test", "--idle-time=0", "--log=weston.log"]);
    let _weston = Process::spawn(weston.env("XDG_RUNTIME_DIR", folder.path()).current_dir(&folder));
    wait_for("Weston", || folder.path().join("wayland-test").exists().then_some(()));
    let runtime = folder.path().to_owned();
    let client = |program: &str| {
        let mut command = Command::new(program);
        command.env_remove("DISPLAY").env("WAYLAND_DISPLAY", "wayland-test").env("XDG_RUNTIME_DIR", &runtime);
        command.current_dir(&runtime);
        command
    };

    let run = Process::spawn(client(GLASSTTY).args([
        "run",
        "tds",
        "--set",
        "baud=9600",
        "--",
        "sh",
        "-c",
        "head -1 > heard; head -1 > pasted; cat",
    ]));
    // With no window manager the keys go to the window under the pointer, which is Weston's.
    let mut desk = Desk { run, window: "root".into(), folder, server };
    desk.see("the strip", |shot| shot.count(|pixel| pixel == CASE) > 50_000);
    desk.type_text("Wayland\n");
    assert_eq!(desk.file("heard"), "Wayland\n");
    desk.keys("ctrl+shift+f");
    // The TDS starts green, and a full screen has the case's colour on both sides of the tube.
    desk.see("a full screen", |shot| {
        let is_green = |[red, green, _]: [u8; 3]| green > 200 && red < 100;
        [0, 1399].iter().all(|&x| shot.pixel(x, 480) == CASE) && shot.count(is_green) > 100
    });
    wait_for("the copy", || {
        desk.keys("ctrl+shift+c");
        // Only a window with the focus may copy, and under Weston `wl-paste` takes it.
        std::thread::sleep(std::time::Duration::from_secs(1));
        (Process::spawn(client("wl-paste").arg("-n")).finish().1 == "WAYLAND\n").then_some(())
    });
    // The focus takes a moment to come back.
    std::thread::sleep(std::time::Duration::from_secs(2));
    desk.keys("ctrl+shift+v");
    assert_eq!(desk.file("pasted"), "WAYLAND\n");
    desk.keys("ctrl+shift+q");
    desk.finish();
}
