//! Tests of the window under headless sway, at a scale of 1.5. `tools/test-wayland.sh` runs them.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use image::RgbaImage;

use super::desktop::Desktop;
use super::player::RADIANS_PER_MOUSE_COUNT;
use super::virtual_devices::{Key, VirtualDevices};
use crate::support::{Outcome, Process, Sandbox, matching_fraction};

/// Sway's configuration. The screen is 1000 × 700 logical pixels. The window is 800 × 600, and
/// floats in the middle.
const CONFIG: &str = "output * resolution 1500x1050 scale 1.5
xwayland disable
swaybg_command -
for_window [title=Marcasite] floating enable, border none, resize set 800 600, move position center
";
const WINDOW_LEFT: f64 = 100.0;
const WINDOW_TOP: f64 = 50.0;

struct Sway {
    devices: VirtualDevices,
    _server: Process,
    /// The desktop runs the game and reads its log and saves. Its X server is not used.
    desktop: Desktop,
}

/// Finds the socket of sway whose name begins with `prefix`. The rest of the name varies.
fn find_socket(home: &Sandbox, prefix: &str) -> Option<PathBuf> {
    for entry in home.root().read_dir().unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with(prefix) && !name.ends_with(".lock") {
            return Some(entry.path());
        }
    }
    None
}

impl Sway {
    fn start() -> Self {
        let desktop = Desktop::new();
        let home = &desktop.home;
        home.write("sway.conf", CONFIG);
        let mut sway = Command::new("sway");
        sway.arg("--config")
            .arg(home.path("sway.conf"))
            .env_remove("WAYLAND_DISPLAY")
            .env("WLR_BACKENDS", "headless")
            .env("WLR_RENDERER", "pixman")
            .env("XDG_RUNTIME_DIR", home.root())
            .stderr(File::create(home.path("sway.log")).unwrap());
        let server = Process(sway.spawn().unwrap());
        desktop.wait_for("sway", || find_socket(home, "sway-ipc"));
        let devices = VirtualDevices::connect(&find_socket(home, "wayland-").unwrap());
        Self { devices, _server: server, desktop }
    }

    /// Sets the environment variables that make `client` connect to this compositor.
    fn direct_here(&self, client: &mut Command) {
        let home = &self.desktop.home;
        client.env("WAYLAND_DISPLAY", find_socket(home, "wayland-").unwrap());
        client.env("SWAYSOCK", find_socket(home, "sway-ipc").unwrap());
        client.env("XDG_RUNTIME_DIR", home.root());
    }

    /// Starts the game. Its log then includes every Wayland request and event.
    fn launch(&mut self, arguments: &str) {
        let mut game = self.desktop.home.command(arguments);
        self.direct_here(&mut game);
        game.env("WAYLAND_DEBUG", "client").env("MARCASITE_GL_DEBUG", "1");
        self.desktop.launch_command(game);
    }

    /// Runs one of sway's own commands, such as "workspace 2".
    fn swaymsg(&self, command: &str) {
        let mut swaymsg = Command::new("swaymsg");
        self.direct_here(&mut swaymsg);
        Outcome::of(swaymsg.arg(command)).assert_success();
    }

    /// Returns what the compositor shows on its screen.
    fn capture_screen(&self) -> RgbaImage {
        let mut grim = Command::new("grim");
        self.direct_here(&mut grim);
        Outcome::of(grim.arg(self.desktop.home.path("shown.png"))).assert_success();
        self.desktop.home.read_picture("shown.png")
    }

    /// Returns what the game has drawn, through the game's own screenshot key.
    fn take_screenshot(&mut self) -> RgbaImage {
        self.devices.press(Key::F2);
        let picture = self.desktop.wait_for_screenshot(1);
        fs::remove_file(self.desktop.screenshot_path(1)).unwrap();
        picture
    }

    #[track_caller]
    fn press_to_reach(&mut self, key: Key, screen: &str) {
        self.devices.press(key);
        self.desktop.wait_for_screen(screen);
    }

    /// Waits until the compositor has locked the pointer `count` times in all.
    #[track_caller]
    fn wait_for_pointer_locks(&self, count: usize) {
        let desktop = &self.desktop;
        desktop.wait_until("the pointer's lock", || desktop.count_in_log(".locked()") >= count);
    }

    /// Moves the mouse right and down, and waits for the view to turn by the whole distance. A
    /// pointer that was not locked would leave the window on the way, and then report nothing.
    #[track_caller]
    fn assert_mouse_turns_view(&mut self) {
        const STEPS: u32 = 40;
        const COUNTS_PER_STEP: f64 = 50.0;
        let start = self.desktop.wait_for_any_player();
        for _ in 0..STEPS {
            self.devices.move_mouse(COUNTS_PER_STEP, 20.0);
        }
        let expected_turn = f64::from(STEPS) * COUNTS_PER_STEP * RADIANS_PER_MOUSE_COUNT;
        self.desktop.wait_for_player("the turn", |player| {
            (player.turn_since(&start) - expected_turn).abs() < 1e-3
        });
    }
}

#[test]
#[ignore = "tools/test-wayland.sh runs it"]
fn a_game_is_played_with_a_locked_pointer_at_a_fractional_scale() {
    let mut sway = Sway::start();
    sway.launch("--render-distance 1");
    sway.desktop.wait_for_screen("title");
    // With this Wayland request, the game gives its window's size in logical pixels.
    sway.desktop.wait_for_log("set_destination(800, 600)");
    assert_eq!(sway.take_screenshot().dimensions(), (1200, 900));

    // The mouse goes to the screen's corner, and from there to the title's third button. It moves
    // in logical pixels.
    sway.devices.move_mouse(-5000.0, -5000.0);
    sway.devices.move_mouse(WINDOW_LEFT + 180.0, WINDOW_TOP + 360.0);
    sway.devices.click();
    sway.desktop.wait_for_screen("worlds");
    sway.press_to_reach(Key::Escape, "title");

    // The title's first button starts a game.
    sway.devices.move_mouse(0.0, -100.0);
    sway.devices.click();
    sway.desktop.wait_for_screen("play");
    sway.wait_for_pointer_locks(1);
    sway.assert_mouse_turns_view();
    sway.devices.click();
    let save = sway.desktop.save_file().unwrap();
    sway.desktop.wait_until("a block to be mined", || save.chunk_count() > 0);

    // Leaving the workspace pauses the game. Resuming must lock the pointer again.
    sway.swaymsg("workspace 2");
    sway.desktop.wait_for_screen("pause");
    sway.swaymsg("workspace 1");
    sway.press_to_reach(Key::Escape, "play");
    sway.wait_for_pointer_locks(2);
    sway.assert_mouse_turns_view();

    // In full screen, the compositor must show the game's pixels without scaling them again.
    sway.devices.press(Key::F11);
    sway.desktop.wait_for_log("set_destination(1000, 700)");
    sway.devices.press(Key::Five);
    sway.press_to_reach(Key::Escape, "pause");
    sway.desktop.wait_for_land();
    let drawn = sway.take_screenshot();
    sway.desktop
        .wait_until("the picture", || matching_fraction(&sway.capture_screen(), &drawn, 0) > 0.99);

    // Sway's `kill` asks the focused window to close.
    sway.swaymsg("kill");
    assert!(sway.desktop.wait_for_exit().success());
    assert_eq!(sway.desktop.saved_player().selected_slot(), 4);
}

#[test]
#[ignore = "tools/test-wayland.sh runs it"]
fn frames_wait_for_the_compositor_only_under_vsync() {
    // A client attaches a buffer for each frame. It requests a frame callback only to wait for one.
    const NEW_FRAME: &str = ".attach(";
    const WAIT_FOR_COMPOSITOR: &str = ".frame(new id";
    for has_vsync in [true, false] {
        let mut sway = Sway::start();
        sway.desktop.home.write("settings.toml", format!("vsync = {has_vsync}"));
        sway.launch("--render-distance 1");
        let desktop = &sway.desktop;
        desktop.wait_for_screen("title");
        desktop.wait_until("some frames", || desktop.count_in_log(NEW_FRAME) > 40);
        let waits = desktop.count_in_log(WAIT_FOR_COMPOSITOR);
        assert_eq!(waits > 20, has_vsync, "{waits} waits");
    }
}
