//! The window under headless sway, at a scale of 1.5. `tools/test-wayland.sh` runs these.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use image::RgbaImage;
use serde_json::Value;

use super::desktop::{Desktop, Process};
use super::virtual_devices::{Key, VirtualDevices};
use crate::support::{Outcome, share_alike};

/// The window floats in the middle of 1000×700 logical pixels, and is 800×600 of them.
const CONFIG: &str = "output * resolution 1500x1050 scale 1.5
xwayland disable
swaybg_command -
for_window [title=Marcasite] floating enable, border none, resize set 800 600, move position center
";

struct Sway {
    devices: VirtualDevices,
    _server: Process,
    /// Only for its game, log and saves.
    desktop: Desktop,
}

fn socket(desktop: &Desktop, start: &str) -> Option<PathBuf> {
    let files = desktop.home.path("").read_dir().unwrap().map(|file| file.unwrap());
    files.map(|file| file.path()).find(|path| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with(start) && !name.ends_with(".lock")
    })
}

impl Sway {
    fn new() -> Self {
        let desktop = Desktop::new();
        desktop.home.write("sway.conf", CONFIG);
        let mut sway = Command::new("sway");
        sway.arg("--config").arg(desktop.home.path("sway.conf")).env_remove("WAYLAND_DISPLAY");
        sway.envs([("WLR_BACKENDS", "headless"), ("WLR_RENDERER", "pixman")]);
        sway.env("XDG_RUNTIME_DIR", desktop.home.path(""));
        let server = Process(
            sway.stderr(File::create(desktop.home.path("sway.log")).unwrap()).spawn().unwrap(),
        );
        desktop.wait_for("sway", || socket(&desktop, "sway-ipc"));
        let devices = VirtualDevices::plug_into(&socket(&desktop, "wayland-").unwrap());
        Self { devices, _server: server, desktop }
    }

    fn connect<'a>(&self, client: &'a mut Command) -> &'a mut Command {
        client.env("WAYLAND_DISPLAY", socket(&self.desktop, "wayland-").unwrap());
        client.env("SWAYSOCK", socket(&self.desktop, "sway-ipc").unwrap());
        client.env("XDG_RUNTIME_DIR", self.desktop.home.path(""))
    }

    /// Its log has every request that it makes of sway.
    fn launch(&mut self, words: &str) {
        let mut game = self.desktop.home.command();
        self.connect(game.args(words.split_whitespace())).env("WAYLAND_DEBUG", "client");
        self.desktop.start(game.env("MARCASITE_GL_DEBUG", "1"));
    }

    fn order(&self, command: &str) {
        Outcome::of(self.connect(Command::new("swaymsg").arg(command))).expect(0);
    }

    #[track_caller]
    fn press(&mut self, key: Key, screen: &str) {
        self.devices.press(key);
        self.desktop.wait_for_screen(screen);
    }

    #[track_caller]
    fn wait_for_locks(&self, count: usize) {
        let locks = || self.desktop.log().matches(".locked()").count();
        self.desktop.wait_for("the pointer's lock", || (locks() >= count).then_some(()));
    }

    fn screenshot(&mut self) -> RgbaImage {
        self.devices.press(Key::F2);
        let path = self.desktop.home.path("screenshots/marcasite-0001.png");
        let picture = self.desktop.wait_for("the screenshot", || image::open(&path).ok());
        fs::remove_file(path).unwrap();
        picture.into_rgba8()
    }

    /// Far enough to leave the window, after which a pointer that is not locked reports nothing.
    #[track_caller]
    fn turn(&mut self) {
        let yaw = |player: &Value| player["yaw"].as_f64().unwrap();
        let start = yaw(&self.desktop.wait_for_player("the start", |_| true));
        (0..40).for_each(|_| self.devices.push(50.0, 20.0));
        self.desktop.wait_for_player("the turn", |player| {
            ((yaw(player) - start).rem_euclid(std::f64::consts::TAU) - 4.4).abs() < 1e-3
        });
    }
}

#[test]
#[ignore = "tools/test-wayland.sh runs it"]
fn a_game_is_played_with_a_locked_pointer_at_a_fractional_scale() {
    let mut sway = Sway::new();
    sway.launch("--render-distance 1");
    sway.desktop.wait_for_screen("title");
    sway.desktop.wait_for_log("set_destination(800, 600)");
    assert_eq!(sway.screenshot().dimensions(), (1200, 900));

    // To the third button, in logical pixels.
    sway.devices.push(-5000.0, -5000.0);
    sway.devices.push(100.0 + 180.0, 50.0 + 360.0);
    sway.devices.click();
    sway.desktop.wait_for_screen("worlds");
    sway.press(Key::Escape, "title");
    sway.devices.push(0.0, -100.0);
    sway.devices.click();
    sway.desktop.wait_for_screen("play");
    sway.wait_for_locks(1);
    sway.turn();
    sway.devices.click();
    sway.desktop.wait_for("a block to be mined", || {
        sway.desktop.database()?.query_row("SELECT 1 FROM chunks", [], |_| Ok(())).ok()
    });

    sway.order("workspace 2");
    sway.desktop.wait_for_screen("pause");
    sway.order("workspace 1");
    sway.press(Key::Escape, "play");
    sway.wait_for_locks(2);
    sway.turn();

    // What is shown is what was drawn, pixel for pixel, and not scaled again.
    sway.devices.press(Key::F11);
    sway.desktop.wait_for_log("set_destination(1000, 700)");
    sway.devices.press(Key::Five);
    sway.press(Key::Escape, "pause");
    sway.desktop.wait_for_land();
    let drawn = sway.screenshot();
    sway.desktop.wait_for("the picture", || {
        Outcome::of(sway.connect(Command::new("grim").arg(sway.desktop.home.path("shown.png"))))
            .expect(0);
        (share_alike(&sway.desktop.home.picture("shown.png"), &drawn, 0) > 0.99).then_some(())
    });
    sway.order("kill");
    assert!(sway.desktop.wait_for_exit().success());
    assert_eq!(sway.desktop.saved("state").unwrap()["player"]["hotbar_index"], 4);
}

#[test]
#[ignore = "tools/test-wayland.sh runs it"]
fn frames_wait_for_the_compositor_only_under_vsync() {
    for has_vsync in [true, false] {
        let mut sway = Sway::new();
        sway.desktop.home.write("settings.toml", format!("vsync = {has_vsync}"));
        sway.launch("--render-distance 1");
        sway.desktop.wait_for_screen("title");
        let count = |request| sway.desktop.log().matches(request).count();
        sway.desktop.wait_for("some frames", || (count(".attach(") > 40).then_some(()));
        let waits = count(".frame(new id");
        assert_eq!(waits > 20, has_vsync, "{waits} waits");
    }
}
