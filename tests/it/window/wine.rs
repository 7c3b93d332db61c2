//! Tests of the Windows archive under Wine and a window manager. `tools/test-windows.sh` runs them.

use std::path::Path;
use std::process::{Command, Stdio};

use super::desktop::Desktop;
use super::player::RADIANS_PER_MOUSE_COUNT;
use crate::support::comparison::difference;
use crate::support::{Outcome, Process, float, matching_fraction};

const SMALL: &str = "--size 640x480 --render-distance 1";
const ALT_TAB: &str = "keydown alt sleep 0.3 key Tab sleep 0.3 keyup alt";

struct WineDesktop {
    _window_manager: Process,
    desktop: Desktop,
}

impl WineDesktop {
    fn new() -> Self {
        let desktop = Desktop::new();
        // Openbox runs its startup command once it is ready to manage windows.
        let ready_file = desktop.home.path("managed");
        let mut openbox = desktop.client("openbox", "--startup");
        openbox.arg(format!("touch {}", ready_file.display()));
        openbox.stdout(Stdio::null()).stderr(Stdio::null());
        let window_manager = Process(openbox.spawn().unwrap());
        desktop.wait_until("the window manager", || ready_file.exists());
        Self { _window_manager: window_manager, desktop }
    }

    /// Prepares to run a Windows program. The unpacked archive is on Windows's `PATH`.
    fn command(&self, arguments: &str) -> Command {
        let archive = std::env::var_os("MARCASITE_WINDOWS").expect("run tools/test-windows.sh");
        let home = self.desktop.home.root();
        let mut wine = self.desktop.client("wine", arguments);
        wine.current_dir(home)
            // Wine's drive Z: is the root of the Linux file system.
            .env("MARCASITE_HOME", format!("Z:{}", home.display()))
            .env("WINEPATH", archive)
            .env("WINEDEBUG", "-all")
            .stdin(Stdio::null());
        wine
    }

    /// Starts the game, and waits until it shows `screen` and has the keyboard's focus.
    #[track_caller]
    fn launch(&mut self, arguments: &str, screen: &str) {
        let game = self.command(&format!("marcasite.exe {arguments}"));
        self.desktop.launch_command(game);
        self.desktop.wait_for_screen(screen);
        self.wait_for_focus("Marcasite");
    }

    /// Runs xdotool, and returns what it prints.
    fn query(&self, commands: &str) -> String {
        Outcome::of(&mut self.desktop.client("xdotool", commands)).stdout.trim().to_owned()
    }

    #[track_caller]
    fn wait_for_focus(&self, title: &str) {
        let has_focus = || self.query("getactivewindow getwindowname").starts_with(title);
        self.desktop.wait_until(title, has_focus);
    }

    /// Returns the height of each visible window of a Windows program, in pixels.
    fn window_heights(&self) -> Vec<u32> {
        // In xdotool, `%@` stands for every window that the search has found.
        let geometries = self.query("search --onlyvisible --class .exe getwindowgeometry %@");
        let mut heights = Vec::new();
        // Each window has a line such as "  Geometry: 640x480".
        for line in geometries.lines() {
            if let Some(size) = line.trim().strip_prefix("Geometry: ") {
                let (_width, height) = size.split_once('x').unwrap();
                heights.push(height.parse().unwrap());
            }
        }
        heights
    }

    /// Moves the mouse right by `counts`, and waits for the view to turn by that much.
    #[track_caller]
    fn assert_mouse_turns_view(&self, counts: u32) {
        const COUNTS_PER_STEP: u32 = 20;
        let desktop = &self.desktop;

        // A save from at least half a second later shows the view after all earlier movement.
        let saved_time = || float(&desktop.saved_meta("state")["time"]);
        let start_time = saved_time();
        desktop.wait_until("a save", || saved_time() > start_time + 0.5);
        let start = desktop.wait_for_any_player();

        let step = format!("mousemove_relative {COUNTS_PER_STEP} 0 sleep 0.02 ");
        desktop.xdotool(&step.repeat((counts / COUNTS_PER_STEP) as usize));
        // The turn may be off by one step.
        let tolerance = f64::from(COUNTS_PER_STEP) + 0.5;
        desktop.wait_for_player("the turn", |player| {
            let counts_turned = player.turn_since(&start) / RADIANS_PER_MOUSE_COUNT;
            (counts_turned - f64::from(counts)).abs() <= tolerance
        });
    }
}

impl Drop for WineDesktop {
    /// Stops Wine's background processes, which are tied to this display, and waits for them.
    fn drop(&mut self) {
        _ = self.desktop.client("wineserver", "-k").status();
        _ = self.desktop.client("wineserver", "-w").status();
    }
}

/// Starts to play while the pointer is over another window. The first click must mine a block, and
/// must not go to that window.
fn start_playing_and_mine(wine: &WineDesktop) {
    let desktop = &wine.desktop;
    desktop.press_to_reach("Return", "play");
    desktop.wait_for_log("pointer: Locked");
    wine.assert_mouse_turns_view(1000);
    desktop.xdotool(&"mousemove_relative 0 40 sleep 0.02 ".repeat(20));
    desktop.wait_for_player("the look down", |player| player.pitch() < -1.5);

    let save = desktop.save_file().unwrap();
    assert_eq!(save.chunk_count(), 0);
    desktop.xdotool("click 1");
    desktop.wait_until("a block to be mined", || save.chunk_count() == 1);
    desktop.assert_not_logged("screen: pause");
}

/// Switches to the calculator, which must pause the game and free the pointer, and then resumes.
fn switch_away_and_back(wine: &WineDesktop) {
    let desktop = &wine.desktop;
    desktop.xdotool(ALT_TAB);
    wine.wait_for_focus("Calculator");
    desktop.wait_for_screen("pause");
    desktop.wait_until("the pointer to be free", || {
        desktop.xdotool("mousemove_relative -- -2000 -2000");
        wine.query("getmouselocation").starts_with("x:0 y:0 ")
    });

    desktop.xdotool(ALT_TAB);
    wine.wait_for_focus("Marcasite");
    desktop.press_to_reach("Escape", "play");
    wine.assert_mouse_turns_view(400);
}

/// Moves and shrinks the window. The pointer must stay captured, so that a click does not pause.
fn move_and_resize(wine: &WineDesktop) {
    let desktop = &wine.desktop;
    // In xdotool, `%1` stands for the window that the first command has found.
    desktop.xdotool("getactivewindow windowmove %1 400 300 windowsize %1 500 360");
    wine.assert_mouse_turns_view(400);
    desktop.xdotool("click 1 key 5 key F2");
    assert_eq!(desktop.wait_for_screenshot(1).dimensions(), (500, 360));
    assert_eq!(desktop.count_in_log("screen: pause"), 1);
}

#[test]
#[ignore = "tools/test-windows.sh runs it"]
fn a_game_is_played_left_resumed_resized_closed_and_reopened() {
    let mut wine = WineDesktop::new();
    let _calculator = Process(wine.desktop.client("xcalc", "-geometry +0+0").spawn().unwrap());
    wine.wait_for_focus("Calculator");
    wine.desktop.xdotool("mousemove 50 60");
    wine.launch(SMALL, "title");

    start_playing_and_mine(&wine);
    switch_away_and_back(&wine);
    move_and_resize(&wine);

    wine.desktop.xdotool("key alt+F4");
    assert!(wine.desktop.wait_for_exit().success());
    let on_leaving = wine.desktop.saved_player();
    assert_eq!(on_leaving.selected_slot(), 4);

    wine.launch(SMALL, "title");
    wine.desktop.press_to_reach("Return", "play");
    wine.desktop.xdotool("key 6");
    let on_return =
        wine.desktop.wait_for_player("a new save", |player| player.selected_slot() == 5);
    assert_eq!(on_return.eye(), on_leaving.eye());
    assert_eq!(wine.desktop.world_files().len(), 1);
}

#[test]
#[ignore = "tools/test-windows.sh runs it"]
fn a_frame_is_the_same_as_on_linux() {
    let wine = WineDesktop::new();
    let home = &wine.desktop.home;
    for scene in ["--seed 7 --samples 4", "--scene showcase --time 200", "--scene floating-rock"] {
        let arguments = format!("{scene} --size 640x360 --render-distance 3");
        let mut render = wine.command(&format!("marcasite.exe render {arguments} --out wine.png"));
        Outcome::of(&mut render).assert_success();
        let on_windows = home.read_picture("wine.png");
        let on_linux = home.render(&arguments);
        assert_eq!(difference(&on_windows, &on_linux), None, "{scene}");
        let equal_percent = 100.0 * matching_fraction(&on_windows, &on_linux, 0);
        println!("{scene}: {equal_percent:.3}% of pixels are equal");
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

    // `script` runs Wine in a terminal, and Wine then gives the batch file a console.
    let mut terminal = Command::new("script");
    // These flags make `script` run one command quietly, and return that command's status.
    terminal.args(["-qec", "stty cols 200; wine cmd /c run.bat", "/dev/null"]);
    terminal.current_dir(wine.desktop.home.root()).stdin(Stdio::piped());
    for (variable, value) in wine.command("").get_envs() {
        if let Some(value) = value {
            terminal.env(variable, value);
        }
    }

    // Wine's console prints some spaces as escape sequences that move the cursor right.
    let output = Outcome::of(&mut terminal).stdout;
    let shown = output.replace("\x1b[1C", " ").replace("\x1b[C", " ");
    for fragment in ["windows on x86_64", "no world or file is called", "status 1"] {
        assert!(shown.contains(fragment), "no {fragment:?} in {shown:?}");
    }
}

#[test]
#[ignore = "tools/test-windows.sh runs it"]
fn after_a_double_click_there_is_no_console_and_a_failure_shows_in_a_dialog() {
    let wine = WineDesktop::new();
    wine.desktop.home.write("blocks.toml", "[blocks.broken");
    let _explorer = Process(wine.command("start /wait marcasite.exe").spawn().unwrap());
    wine.wait_for_focus("Marcasite");

    // The only window must be a dialog, which is shorter than a console or the game's window.
    let heights = wine.window_heights();
    assert!(heights.len() == 1 && heights[0] < 300, "{heights:?}");
    let picture_path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("dialog.png");
    wine.desktop.capture_screen().save(picture_path).unwrap();

    wine.desktop.xdotool("key Return");
    wine.desktop.wait_until("the dialog to close", || wine.window_heights().is_empty());
}

/// Runs a Windows program that makes the game end, and asserts that the game saves first.
#[track_caller]
fn assert_saves_when_ended_by(program: &str) {
    let mut wine = WineDesktop::new();
    wine.launch(&format!("--seed 7 {SMALL}"), "play");

    // This raises the field of view and leaves the options screen open. The change is not written
    // until that screen closes or the game ends. The screenshot shows that the keys have arrived.
    wine.desktop.press_to_reach("Escape", "pause");
    wine.desktop.press_to_reach("Down Return", "options");
    wine.desktop.xdotool("key Down Down Down Right F2");
    wine.desktop.wait_for_screenshot(1);
    assert!(!wine.desktop.home.path("settings.toml").exists());

    wine.command(program).status().unwrap();
    assert!(wine.desktop.wait_for_exit().success());
    assert_eq!(wine.desktop.home.read_text("settings.toml").trim(), "field_of_view = 71.0");
    assert!(!wine.desktop.home.path("crash.log").exists(), "having no sound drivers is no crash");
}

#[test]
#[ignore = "tools/test-windows.sh runs it"]
fn logging_off_or_closing_the_console_leaves_time_to_save() {
    assert_saves_when_ended_by("wineboot --end-session");
    assert_saves_when_ended_by("close_console.exe");
}
