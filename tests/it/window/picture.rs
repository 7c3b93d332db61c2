//! Tests of the keys and files that change what the window shows.

use std::fs;

use image::{DynamicImage, Rgb, RgbImage};

use super::desktop::Desktop;
use crate::support::{Sandbox, span_names};

const WINDOW_SIZE: [u32; 2] = [640, 480];

/// A rectangle of the window, in pixels.
#[derive(Clone, Copy)]
struct Area {
    left: u32,
    top: u32,
    width: u32,
    height: u32,
}

/// This band is below the toasts and above the hotbar, so it shows only the world.
const MIDDLE: Area = Area { left: 0, top: 170, width: 640, height: 200 };
/// The statistics appear in this corner.
const TOP_LEFT: Area = Area { left: 10, top: 10, width: 280, height: 100 };

/// Returns the fraction of `area` that differs by more than waves and wind can explain.
fn changed_fraction(first: &RgbImage, second: &RgbImage, area: Area) -> f64 {
    const TOLERANCE: u8 = 40;
    let mut changed_pixels = 0;
    for y in area.top..area.top + area.height {
        for x in area.left..area.left + area.width {
            let Rgb(before) = first[(x, y)];
            let Rgb(after) = second[(x, y)];
            if (0..3).any(|channel| before[channel].abs_diff(after[channel]) > TOLERANCE) {
                changed_pixels += 1;
            }
        }
    }
    f64::from(changed_pixels) / f64::from(area.width * area.height)
}

impl Desktop {
    /// Waits until the window's picture meets `condition`, and returns that picture.
    #[track_caller]
    fn wait_for_picture(
        &self,
        description: &str,
        condition: impl Fn(&RgbImage) -> bool,
    ) -> RgbImage {
        self.wait_for(description, || {
            let picture = self.capture(WINDOW_SIZE);
            if condition(&picture) { Some(picture) } else { None }
        })
    }

    /// Has the game take a screenshot. `number` counts the screenshots of this test, from 1.
    fn take_screenshot(&self, number: u32) -> RgbImage {
        self.xdotool("key F2");
        DynamicImage::from(self.wait_for_screenshot(number)).into_rgb8()
    }
}

/// Starts a game in flight, looks down, and waits until all the land has loaded.
fn hover_over_land() -> Desktop {
    let mut desktop = Desktop::new();
    // The light changes most slowly around noon, so the game starts shortly before it.
    desktop.play("--seed window --size 640x480 --render-distance 1 --time 570");
    desktop.xdotool("mousemove_relative 0 400");
    desktop.wait_for_player("the look down", |player| player.pitch() < -0.5);
    desktop.wait_for_land();
    desktop
}

#[test]
fn debug_keys_flight_and_resizing_change_the_picture() {
    let desktop = hover_over_land();
    let land = desktop.take_screenshot(1);
    let shows_land = |picture: &RgbImage, area| changed_fraction(picture, &land, area) < 0.08;
    let hides_land = |picture: &RgbImage, area| changed_fraction(picture, &land, area) > 0.4;
    desktop.wait_for_picture("what the screenshot shows", |picture| shows_land(picture, MIDDLE));

    // P toggles the wireframe, and F3 toggles the statistics.
    for (key, area) in [("p", MIDDLE), ("F3", TOP_LEFT)] {
        desktop.xdotool(&format!("key {key}"));
        desktop.wait_for_picture(&format!("{key} to show"), |picture| hides_land(picture, area));
        desktop.xdotool(&format!("key {key}"));
        desktop.wait_for_picture(&format!("{key} to clear"), |picture| shows_land(picture, area));
    }

    let [_, start_height, _] = desktop.wait_for_any_player().eye();
    desktop.xdotool("keydown space");
    desktop.wait_for_player("the climb", |player| {
        let [_, height, _] = player.eye();
        height > start_height + 3.0
    });
    desktop.xdotool("keyup space");
    desktop.wait_for_picture("the view from above", |picture| !shows_land(picture, MIDDLE));

    // The hotbar is centred at the bottom, so its first slot's frame moves with the window's size.
    const SELECTED_SLOT_FRAME: Rgb<u8> = Rgb([0xf2, 0xe3, 0xb0]);
    desktop.xdotool("search --name ^Marcasite windowsize 900 640");
    desktop
        .wait_until("the resize", || desktop.capture_screen()[(235, 604)] == SELECTED_SLOT_FRAME);
    assert_eq!(desktop.take_screenshot(2).dimensions(), (900, 640));
}

/// Returns whether a short line of pixels near the middle of the picture is pure grey.
fn is_grey(picture: &RgbImage) -> bool {
    (200..300).all(|x| {
        let Rgb([red, green, blue]) = picture[(x, 300)];
        red == green && green == blue
    })
}

#[test]
fn the_workbench_keys_show_a_target_and_explain_a_pixel() {
    let desktop = hover_over_land();
    assert!(!is_grey(&desktop.take_screenshot(1)));
    // F9 shows each target in turn. The first is `world`, and the second is `depth`.
    desktop.xdotool("key F9 F9");
    desktop.wait_for_picture("the depth", is_grey);
    desktop.xdotool("key F4");
    desktop.wait_for_log("Pixel 320, 240 is");
    // The report names the program that drew the pixel, and gives the pixel's depth.
    desktop.assert_logged(", by `");
    desktop.assert_logged("Target depth: 0.9");
}

#[test]
fn frozen_culling_leaves_out_what_was_not_in_view() {
    const BACKDROP: Rgb<u8> = Rgb([18, 23, 36]);
    let mut desktop = Desktop::new();
    let looking_up = "--camera 24,245,24,0,90 --view normals";
    desktop.play(&format!("--seed window --size 640x480 --render-distance 4 {looking_up}"));
    let empty = desktop.wait_for_picture("the backdrop", |picture| picture[(100, 300)] == BACKDROP);

    // O freezes culling. The ground is out of view at that moment, so it stays hidden.
    desktop.xdotool("key o mousemove_relative 0 1500");
    desktop.wait_for_player("the look down", |player| player.pitch() < -1.5);
    let frozen = desktop.take_screenshot(1);
    assert!(changed_fraction(&frozen, &empty, MIDDLE) < 0.2, "only outlines are drawn");

    desktop.xdotool("key o");
    desktop
        .wait_for_picture("the ground", |picture| changed_fraction(picture, &empty, MIDDLE) > 0.8);
}

/// Writes a shader and renames it into place, so that the game never reads half of the file.
fn save_shader(pack: &Sandbox, name: &str, body: &str) {
    pack.write("draft", format!("#version 330 core\n{body}\n"));
    fs::rename(pack.path("draft"), pack.path(name)).unwrap();
}

/// Saves a sky shader whose colour is `rgb`, which is three GLSL expressions with commas between.
fn paint_sky(pack: &Sandbox, rgb: &str) {
    let body = format!("out vec4 color; void main() {{ color = vec4({rgb}, 1.0); }}");
    save_shader(pack, "sky.frag", &body);
}

/// Returns whether the top of the window shows the red stripe of an error message.
fn shows_error(picture: &RgbImage) -> bool {
    const STRIPE: Rgb<u8> = Rgb([0xf0, 0x8a, 0x78]);
    (0..picture.width()).any(|x| picture[(x, 12)] == STRIPE)
}

#[test]
fn a_saved_shader_shows_at_once_and_a_broken_one_leaves_the_last() {
    const MAGENTA: Rgb<u8> = Rgb([255, 0, 255]);
    const GREEN: Rgb<u8> = Rgb([0, 255, 0]);
    let left_pixel = |picture: &RgbImage| picture[(100, 300)];
    let right_pixel = |picture: &RgbImage| picture[(500, 300)];

    let pack = Sandbox::new();
    let vertex_stage = "layout(location = 0) in vec2 position;
        void main() { gl_Position = vec4(position, 1.0, 1.0); }";
    save_shader(&pack, "sky.vert", vertex_stage);
    paint_sky(&pack, "1.0, 0.0, 1.0");

    let mut desktop = Desktop::new();
    let only_sky = "--camera 0,900,0,0,80 --size 640x480 --render-distance 1";
    desktop.launch(&format!("--seed window {only_sky} --shaders {}", pack.root().display()));
    desktop.wait_for_picture("magenta", |picture| left_pixel(picture) == MAGENTA);
    paint_sky(&pack, "0.0, 1.0, 0.0");
    desktop.wait_for_picture("green", |picture| left_pixel(picture) == GREEN);

    paint_sky(&pack, "undeclared");
    let with_error = desktop.wait_for_picture("the error", shows_error);
    assert_eq!(left_pixel(&with_error), GREEN);
    desktop.assert_logged("sky.frag:2");
    paint_sky(&pack, "0.0, 1.0, 0.0");
    desktop.wait_for_picture("the error to go", |picture| !shows_error(picture));

    // F7 splits the screen, and a built-in pack then draws its blue sky on the right.
    desktop.xdotool("key F7");
    desktop.wait_for_picture("the split", |picture| {
        let Rgb([_, _, blue]) = right_pixel(picture);
        left_pixel(picture) == GREEN && blue > 100
    });
}

/// Counts the pixels that are greener than they are blue, which the sky and the sea are not.
fn count_land_pixels(picture: &RgbImage) -> usize {
    picture.pixels().filter(|Rgb([_, green, blue])| green > blue).count()
}

#[test]
fn far_terrain_is_on_unless_it_is_turned_off_and_the_zoom_key_narrows_the_view() {
    let high_up = "--seed 7 --size 640x480 --render-distance 1 --camera 0,205,0,20,-25";
    let mut desktop = Desktop::new();
    desktop.launch(&format!("{high_up} --far-distance 0"));
    desktop.wait_for_land();
    desktop.wait_for_screen("play");
    let near_land_pixels = count_land_pixels(&desktop.capture(WINDOW_SIZE));
    desktop.quit();

    desktop.launch(high_up);
    let wide = desktop.wait_for_picture("far land", |picture| {
        count_land_pixels(picture) > near_land_pixels + 40_000
    });
    let change_from_wide = |picture: &RgbImage| changed_fraction(picture, &wide, TOP_LEFT);
    // The view zooms in while C is held down.
    desktop.xdotool("keydown c");
    desktop.wait_for_picture("the zoom", |picture| change_from_wide(picture) > 0.6);
    desktop.xdotool("keyup c");
    desktop.wait_for_picture("the wide view", |picture| change_from_wide(picture) < 0.2);
}

#[test]
fn play_writes_a_trace_of_its_frames() {
    let mut desktop = Desktop::new();
    desktop.play("--seed 7 --size 320x240 --render-distance 1 --profile trace.json");
    desktop.press_to_reach("F3 Escape", "pause");
    desktop.quit();
    let trace = desktop.home.read_json("trace.json");
    let spans = span_names(&trace);
    for name in ["frame", "game", "cull", "interface", "present"] {
        assert!(spans.contains(name), "{name}");
    }
}
