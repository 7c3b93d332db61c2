//! The Windows archive under Wine and a window manager. `tools/test-windows.sh` runs these.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use image::DynamicImage;
use serde_json::Value;

use super::desktop::{Desktop, Process};
use crate::released::likeness::difference;
use crate::support::{Outcome, share_alike};

const SMALL: &str = "--size 640x480 --render-distance 1";

struct WineDesktop {
    _manager: Process,
    desktop: Desktop,
}

fn installed(name: &str) -> PathBuf {
    let folder = std::env::var_os("MARCASITE_WINDOWS").expect("run tools/test-windows.sh");
    PathBuf::from(folder).join(name)
}

impl WineDesktop {
    fn new() -> Self {
        let desktop = Desktop::new();
        let mut openbox = desktop.client("openbox", "--startup");
        openbox.arg(format!("touch {}", desktop.home.path("managed").display()));
        let manager = Process(openbox.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
        desktop.wait_for("the window manager", || fs::metadata(desktop.home.path("managed")).ok());
        Self { _manager: manager, desktop }
    }

    /// The archive's folder is on Windows's `PATH`.
    fn wine(&self, words: &str) -> Command {
        let (mut wine, home) = (self.desktop.client("wine", words), self.desktop.home.path(""));
        wine.current_dir(&home).env("MARCASITE_HOME", format!("Z:{}", home.display()));
        wine.env("WINEPATH", installed("")).env("WINEDEBUG", "-all").stdin(Stdio::null());
        wine
    }

    fn launch(&mut self, words: &str) {
        self.desktop.start(&mut self.wine(&format!("marcasite.exe {words}")));
    }

    fn ask(&self, commands: &str) -> String {
        Outcome::of(&mut self.desktop.client("xdotool", commands)).stdout.trim().to_owned()
    }

    #[track_caller]
    fn wait_for_focus(&self, title: &str) {
        let is_focused = || self.ask("getactivewindow getwindowname").starts_with(title);
        self.desktop.wait_for(title, || is_focused().then_some(()));
    }

    fn pointer(&self) -> String {
        self.ask("getmouselocation").split(" screen").next().unwrap().to_owned()
    }

    /// Moves the mouse right, and waits for the view to have turned by just as much.
    #[track_caller]
    fn turn(&self, counts: u32) {
        // It has then come to rest: the time is saved only while it passes.
        let desktop = &self.desktop;
        let time = || desktop.saved("state").unwrap()["time"].as_f64().unwrap();
        let before = time();
        desktop.wait_for("a save", || (time() > before + 0.5).then_some(()));
        let yaw = |player: &Value| player["yaw"].as_f64().unwrap();
        let start = yaw(&desktop.wait_for_player("the start", |_| true));
        desktop.xdotool(&"mousemove_relative 20 0 sleep 0.02 ".repeat(counts as usize / 20));
        desktop.wait_for_player("the turn", |player| {
            let turn = (yaw(player) - start).rem_euclid(std::f64::consts::TAU);
            (turn / 0.0022 - f64::from(counts)).abs() <= 20.5
        });
    }
}

impl Drop for WineDesktop {
    /// Wine's own processes are tied to this display.
    fn drop(&mut self) {
        for words in ["-k", "-w"] {
            _ = self.desktop.client("wineserver", words).status();
        }
    }
}

#[test]
#[ignore = "tools/test-windows.sh runs it"]
fn a_game_is_played_left_resumed_resized_closed_and_reopened() {
    let mut wine = WineDesktop::new();
    let _other = Process(wine.desktop.client("xcalc", "-geometry +0+0").spawn().unwrap());
    wine.wait_for_focus("Calculator");
    wine.desktop.xdotool("mousemove 50 60");
    wine.launch(SMALL);
    wine.desktop.wait_for_screen("title");
    wine.wait_for_focus("Marcasite");

    // The pointer is over the other window, where the first click used to land.
    let desktop = &wine.desktop;
    desktop.press("Return", "play");
    desktop.wait_for_log("pointer: Locked");
    wine.turn(1000);
    desktop.xdotool(&"mousemove_relative 0 40 sleep 0.02 ".repeat(20));
    desktop.wait_for_player("the look down", |player| player["pitch"].as_f64() < Some(-1.5));
    let chunks = || -> u32 {
        let query = "SELECT count(*) FROM chunks";
        desktop.database().unwrap().query_row(query, [], |row| row.get(0)).unwrap()
    };
    assert_eq!(chunks(), 0);
    desktop.xdotool("click 1");
    desktop.wait_for("a block to be mined", || (chunks() == 1).then_some(()));
    assert!(!desktop.log().contains("screen: pause"));

    desktop.xdotool("keydown alt sleep 0.3 key Tab sleep 0.3 keyup alt");
    wine.wait_for_focus("Calculator");
    desktop.wait_for_screen("pause");
    desktop.wait_for("the pointer to be free", || {
        desktop.xdotool("mousemove_relative -- -2000 -2000");
        (wine.pointer() == "x:0 y:0").then_some(())
    });
    desktop.xdotool("keydown alt sleep 0.3 key Tab sleep 0.3 keyup alt");
    wine.wait_for_focus("Marcasite");
    desktop.press("Escape", "play");
    wine.turn(400);

    desktop.xdotool("getactivewindow windowmove %1 400 300 windowsize %1 500 360");
    wine.turn(400);
    desktop.xdotool("click 1 key 5 key F2");
    let screenshot = desktop.home.path("screenshots/marcasite-0001.png");
    let screenshot = desktop.wait_for("the screenshot", || image::open(&screenshot).ok());
    assert_eq!((screenshot.width(), screenshot.height()), (500, 360));
    assert_eq!(desktop.log().matches("screen: pause").count(), 1);

    desktop.xdotool("key alt+F4");
    assert!(wine.desktop.wait_for_exit().success());
    let left = wine.desktop.saved("state").unwrap()["player"].take();
    assert_eq!(left["hotbar_index"], 4);
    wine.launch(SMALL);
    wine.desktop.wait_for_screen("title");
    wine.wait_for_focus("Marcasite");
    wine.desktop.press("Return", "play");
    wine.desktop.xdotool("key 6");
    let back = wine.desktop.wait_for_player("the same place", |player| player["hotbar_index"] == 5);
    assert_eq!((&back["eye"], wine.desktop.worlds().len()), (&left["eye"], 1));
}

#[test]
#[ignore = "tools/test-windows.sh runs it"]
fn a_frame_is_the_same_as_on_linux() {
    let wine = WineDesktop::new();
    let home = &wine.desktop.home;
    for scene in ["--seed 7 --samples 4", "--scene showcase --time 200", "--scene floating-rock"] {
        let words = format!("{scene} --size 640x360 --render-distance 3");
        Outcome::of(&mut wine.wine(&format!("marcasite.exe render {words} --out wine.png")))
            .expect(0);
        let (there, here) = (home.picture("wine.png"), home.render(&words, &[]));
        assert_eq!(difference(&there, &here), None, "{scene}");
        println!("{scene}: {:.3}% of pixels are equal", 100.0 * share_alike(&there, &here, 0));
    }
}

#[test]
#[ignore = "tools/test-windows.sh runs it"]
fn commands_print_in_a_terminal_which_waits_for_their_status() {
    let wine = WineDesktop::new();
    wine.desktop.home.write(
        "run.bat",
        "marcasite doctor\r\nmarcasite world check none\r\necho status %errorlevel%\r\n",
    );
    // `script` gives it a terminal, and Wine then gives it a console.
    let (mut terminal, like) = (Command::new("script"), wine.wine(""));
    terminal.args(["-qec", "stty cols 200; wine cmd /c run.bat", "/dev/null"]);
    terminal.current_dir(like.get_current_dir().unwrap());
    terminal.envs(like.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let shown = Outcome::of(terminal.stdin(Stdio::piped()))
        .stdout
        .replace("\x1b[1C", " ")
        .replace("\x1b[C", " ");
    for words in ["windows on x86_64", "no world or file is called", "status 1"] {
        assert!(shown.contains(words), "no {words:?} in {shown:?}");
    }
}

#[test]
#[ignore = "tools/test-windows.sh runs it"]
fn after_a_double_click_there_is_no_console_and_a_failure_shows_in_a_dialog() {
    let wine = WineDesktop::new();
    wine.desktop.home.write("blocks.toml", "[blocks.broken");
    let _explorer = Process(wine.wine("start /wait marcasite.exe").spawn().unwrap());
    let windows = || wine.ask("search --onlyvisible --class .exe getwindowgeometry %@");
    let height =
        |line: &str| line.split_once("Geometry: ")?.1.split_once('x')?.1.parse::<u32>().ok();
    let heights = || windows().lines().filter_map(height).collect::<Vec<_>>();
    wine.wait_for_focus("Marcasite");
    assert!(matches!(heights()[..], [..300]), "{}", windows());
    let picture = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("dialog.png");
    DynamicImage::from(wine.desktop.picture([1000, 700])).save(picture).unwrap();
    wine.desktop.xdotool("key Return");
    wine.desktop.wait_for("the dialog to close", || heights().is_empty().then_some(()));
}

#[track_caller]
fn assert_ends_in_good_order(cause: &str) {
    let mut wine = WineDesktop::new();
    wine.launch(&format!("--seed 7 {SMALL}"));
    wine.desktop.wait_for_screen("play");
    wine.wait_for_focus("Marcasite");
    // Options are written only when their screen closes, or the game does.
    wine.desktop.press("Escape", "pause");
    wine.desktop.press("Down Return", "options");
    wine.desktop.xdotool("key Down Down Down Right F2");
    let screenshot = wine.desktop.home.path("screenshots/marcasite-0001.png");
    wine.desktop.wait_for("the keys to arrive", || image::open(&screenshot).ok());
    let settings = wine.desktop.home.path("settings.toml");
    assert!(!settings.exists());
    wine.wine(cause).status().unwrap();
    assert!(wine.desktop.wait_for_exit().success());
    assert_eq!(fs::read_to_string(settings).unwrap().trim(), "field_of_view = 71.0");
    assert!(!wine.desktop.home.path("crash.log").exists(), "having no sound drivers is no crash");
}

#[test]
#[ignore = "tools/test-windows.sh runs it"]
fn logging_off_or_closing_the_console_leaves_time_to_save() {
    assert_ends_in_good_order("wineboot --end-session");
    assert_ends_in_good_order("close_console.exe");
}
