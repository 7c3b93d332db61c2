//! Keys that change what the window shows.

use std::fs;

use image::RgbImage;
use serde_json::Value;

use super::desktop::Desktop;
use crate::support::Sandbox;

const SIZE: [u32; 2] = [640, 480];
/// Left, top, width and height. Toasts appear above it and to the right, and the hotbar below.
const MIDDLE: [u32; 4] = [0, 170, 640, 200];
const TOP_LEFT: [u32; 4] = [10, 10, 280, 100];

/// The share of `area` that differs by more than waves and wind can explain.
fn difference(a: &RgbImage, b: &RgbImage, [left, top, width, height]: [u32; 4]) -> f64 {
    let pixels = (top..top + height).flat_map(|y| (left..left + width).map(move |x| (x, y)));
    let differing = pixels.filter(|&at| (0..3).any(|c| a[at][c].abs_diff(b[at][c]) > 40));
    differing.count() as f64 / f64::from(width * height)
}

impl Desktop {
    #[track_caller]
    fn wait_for_picture(&self, what: &str, shows: impl Fn(&RgbImage) -> bool) -> RgbImage {
        self.wait_for(what, || Some(self.picture(SIZE)).filter(&shows))
    }

    /// Looking down on land, once all of it has loaded.
    fn hovering() -> (Self, RgbImage) {
        let mut desktop = Self::new();
        // A while before noon, so that the light stays as it is for longest.
        desktop.launch("--seed window --size 640x480 --render-distance 1 --time 570");
        desktop.wait_for_screen("play");
        desktop.xdotool("mousemove_relative 0 400");
        desktop.wait_for_player("the look down", |player| player["pitch"].as_f64() < Some(-0.5));
        desktop.wait_for_land();
        let land = desktop.screenshot(1);
        (desktop, land)
    }

    fn screenshot(&self, number: u32) -> RgbImage {
        self.xdotool("key F2");
        let path = self.home.path(&format!("screenshots/marcasite-{number:04}.png"));
        self.wait_for("the screenshot", || image::open(&path).ok()).into_rgb8()
    }
}

#[test]
fn debug_keys_flight_and_resizing_change_the_picture() {
    let (desktop, land) = Desktop::hovering();
    let is_like = |picture: &RgbImage, area| difference(picture, &land, area) < 0.08;
    let is_unlike = |picture: &RgbImage, area| difference(picture, &land, area) > 0.4;
    desktop.wait_for_picture("what the screenshot shows", |picture| is_like(picture, MIDDLE));
    for (key, area) in [("p", MIDDLE), ("F3", TOP_LEFT)] {
        desktop.xdotool(&format!("key {key}"));
        desktop.wait_for_picture(&format!("{key} to show"), |picture| is_unlike(picture, area));
        desktop.xdotool(&format!("key {key}"));
        desktop.wait_for_picture(&format!("{key} to clear"), |picture| is_like(picture, area));
    }

    let height = |player: &Value| player["eye"][1].as_f64().unwrap();
    let start = height(&desktop.wait_for_player("the start", |_| true));
    desktop.xdotool("keydown space");
    desktop.wait_for_player("the climb", |player| height(player) > start + 3.0);
    desktop.xdotool("keyup space");
    desktop.wait_for_picture("the view from above", |picture| !is_like(picture, MIDDLE));

    desktop.xdotool("search --name ^Marcasite windowsize 900 640");
    // The selected slot's pale frame, at the left of a hotbar that is centred at the bottom.
    desktop.wait_for("the resize", || {
        (desktop.picture([900, 640])[(235, 604)].0 == [0xf2, 0xe3, 0xb0]).then_some(())
    });
    assert_eq!(desktop.screenshot(2).dimensions(), (900, 640));
}

#[test]
fn the_workbench_keys_show_a_target_and_explain_a_pixel() {
    let (desktop, land) = Desktop::hovering();
    let is_grey = |picture: &RgbImage| {
        (200..300).all(|x| picture[(x, 300)].0.iter().all(|&it| it == picture[(x, 300)][0]))
    };
    assert!(!is_grey(&land));
    // The first is `world`, and the second `depth`.
    desktop.xdotool("key F9 F9");
    desktop.wait_for_picture("the depth", is_grey);
    desktop.xdotool("key F4");
    desktop.wait_for("the report", || desktop.log().contains("Pixel 320, 240 is").then_some(()));
    assert!(desktop.log().contains(", by `") && desktop.log().contains("Target depth: 0.9"));
}

#[test]
fn frozen_culling_leaves_out_what_was_not_in_view() {
    let mut desktop = Desktop::new();
    desktop.launch(
        "--seed window --size 640x480 --render-distance 4 --camera 24,245,24,0,90 --view normals",
    );
    desktop.wait_for_screen("play");
    let empty =
        desktop.wait_for_picture("the backdrop", |picture| picture[(100, 300)].0 == [18, 23, 36]);
    desktop.xdotool("key o mousemove_relative 0 1500");
    desktop.wait_for_player("the look down", |player| player["pitch"].as_f64() < Some(-1.5));
    assert!(difference(&desktop.screenshot(1), &empty, MIDDLE) < 0.2, "only outlines are drawn");
    desktop.xdotool("key o");
    desktop.wait_for_picture("the ground", |picture| difference(picture, &empty, MIDDLE) > 0.8);
}

#[test]
fn a_saved_shader_shows_at_once_and_a_broken_one_leaves_the_last() {
    let pack = Sandbox::new();
    let write = |name: &str, body: &str| {
        pack.write("draft", format!("#version 330 core\n{body}\n"));
        fs::rename(pack.path("draft"), pack.path(name)).unwrap();
    };
    let paint = |color: &str| {
        write("sky.frag", &format!("out vec4 color; void main() {{ color = vec4({color}, 1.0); }}"))
    };
    write(
        "sky.vert",
        "layout(location = 0) in vec2 at; void main() { gl_Position = vec4(at, 1.0, 1.0); }",
    );
    paint("1.0, 0.0, 1.0");

    let mut desktop = Desktop::new();
    let high_up = "--camera 0,900,0,0,80 --size 640x480 --render-distance 1";
    desktop.launch(&format!("--seed window {high_up} --shaders {}", pack.path("").display()));
    let [left, right] = [(100, 300), (500, 300)];
    desktop.wait_for_picture("magenta", |picture| picture[left].0 == [255, 0, 255]);
    paint("0.0, 1.0, 0.0");
    desktop.wait_for_picture("green", |picture| picture[left].0 == [0, 255, 0]);

    paint("undeclared");
    let error_stripe =
        |picture: &RgbImage| (0..640).any(|x| picture[(x, 12)].0 == [0xf0, 0x8a, 0x78]);
    assert_eq!(desktop.wait_for_picture("the error", error_stripe)[left].0, [0, 255, 0]);
    assert!(desktop.log().contains("sky.frag:2"), "{}", desktop.log());
    paint("0.0, 1.0, 0.0");
    desktop.wait_for_picture("the error to go", |picture| !error_stripe(picture));

    desktop.xdotool("key F7");
    desktop.wait_for_picture("the split", |picture| {
        picture[left].0 == [0, 255, 0] && picture[right][2] > 100
    });
}

#[test]
fn far_terrain_is_on_unless_it_is_turned_off_and_the_zoom_key_narrows_the_view() {
    let high_up = "--seed 7 --size 640x480 --render-distance 1 --camera 0,205,0,20,-25";
    let land = |picture: &RgbImage| picture.pixels().filter(|pixel| pixel[1] > pixel[2]).count();
    let mut desktop = Desktop::new();
    desktop.launch(&format!("{high_up} --far-distance 0"));
    desktop.wait_for_land();
    desktop.wait_for_screen("play");
    let without = land(&desktop.picture(SIZE));
    desktop.quit();

    desktop.launch(high_up);
    let wide = desktop.wait_for_picture("far land", |picture| land(picture) > without + 40_000);
    desktop.xdotool("keydown c");
    desktop.wait_for_picture("the zoom", |picture| difference(picture, &wide, TOP_LEFT) > 0.6);
    desktop.xdotool("keyup c");
    desktop.wait_for_picture("the wide view", |picture| difference(picture, &wide, TOP_LEFT) < 0.2);
}

#[test]
fn play_writes_a_trace_of_its_frames() {
    let mut desktop = Desktop::new();
    desktop.launch("--seed 7 --size 320x240 --render-distance 1 --profile trace.json");
    desktop.wait_for_screen("play");
    desktop.press("F3 Escape", "pause");
    desktop.quit();
    let trace = desktop.home.json("trace.json");
    let spans = crate::bench_command::spans_in(&trace);
    assert!(
        ["frame", "game", "cull", "interface", "present"].iter().all(|name| spans.contains(name))
    );
}
