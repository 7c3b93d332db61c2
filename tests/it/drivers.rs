//! The commands on drivers that are unlike llvmpipe, and with the antialiasing that a GPU gets.

use image::{Rgb, RgbImage};

use crate::released::fixtures::released_home;
use crate::support::{Outcome, Sandbox};

const RENDER: &str = "render --seed 7 --size 160x90 --render-distance 3 --out frame.png";

#[test]
fn a_driver_that_stalls_on_conditional_draws_gets_none_and_draws_the_same() {
    let home = Sandbox::new();
    let words = format!("{RENDER} --frames 4 --move 0.5,0,0.5,3 --stats stats.json");
    let drawn = |habits: &[_]| {
        Outcome::of(&mut home.mocked(&words, habits)).expect(0);
        (home.picture("frame.png"), home.json("stats.json"))
    };
    let (usual, stats) = drawn(&[]);
    assert!(stats["conditional_triangles"].as_u64().unwrap() > 0);
    // The last word keeps anisotropy off, as it is for the usual picture.
    let (tiled, stats) = drawn(&[
        ("MOCK_RENDERER", "Mali-G610 (Panfrost) llvmpipe"),
        ("MOCK_FORBIDDEN", "glBeginConditionalRender"),
    ]);
    assert!(tiled == usual && stats["queries"].as_u64().unwrap() > 0);
    assert_eq!(stats["conditional_triangles"], 0);
}

#[test]
fn passes_are_timed_and_meshes_uploaded_without_what_apples_driver_does_badly() {
    let home = Sandbox::new();
    let words = "shaders diff standard standard --size 64x64 --render-distance 1 --out diff";
    let habits = [("MOCK_FORBIDDEN", "glQueryCounter glBufferSubData")];
    let report = Outcome::of(&mut home.mocked(words, &habits)).expect(0).stdout;
    let row = report.lines().find_map(|line| line.trim().strip_prefix("terrain ")).unwrap();
    assert!(row.split_whitespace().all(|ms| ms.parse::<f64>().unwrap() > 0.0), "{report}");
}

#[test]
fn a_gl_error_fails_a_render_and_is_described_on_request() {
    let home = Sandbox::new();
    let failure = |habits: &[_]| Outcome::of(&mut home.mocked(RENDER, habits)).expect(1);
    failure(&[("MOCK_BAD_CALL", "1")]).says(&["OpenGL error 0x0500"]);
    failure(&[("MOCK_BAD_CALL", "1"), ("MARCASITE_GL_DEBUG", "1")]).says(&["glEnable(0xdead)"]);
    failure(&[("MOCK_BUFFER_MIB", "2")]).says(&["ran out of memory"]);
    assert!(!home.path("frame.png").exists());
}

/// Shading a point just above a side face would wrap round to the foot of its tile, which is dirt.
#[test]
fn antialiasing_puts_no_dirt_on_the_top_edge_of_grass() {
    let home = released_home();
    let green = Rgb([0, 200, 0]);
    let side = RgbImage::from_fn(16, 16, |_, y| if y == 15 { Rgb([255, 0, 255]) } else { green });
    std::fs::create_dir(home.path("tiles")).unwrap();
    side.save(home.path("tiles/grass_side.png")).unwrap();
    RgbImage::from_pixel(16, 16, green).save(home.path("tiles/grass_top.png")).unwrap();

    let plants = ["tall_grass", "poppy", "buttercup"];
    home.write(
        "blocks.toml",
        plants.map(|name| format!("blocks.{name}.render = 'none'\n")).concat(),
    );

    // Magenta on the grass, where the picture without antialiasing has only green near by.
    let dots = |pack: &str| {
        let view = "--seed 7 --size 960x540 --fov 40 --render-distance 1 --textures tiles";
        let words = format!("{view} --filter nearest --layers terrain --shaders {pack} --samples");
        let [plain, smooth] = [1, 4].map(|samples| home.render(&format!("{words} {samples}"), &[]));
        let is_on_grass = |x: u32, y: u32| {
            (0..9).all(|i| {
                let near = plain
                    .get_pixel_checked((x + i % 3).wrapping_sub(1), (y + i / 3).wrapping_sub(1));
                near.is_some_and(|near| near[1] > 50 && near[0] < 10)
            })
        };
        smooth
            .enumerate_pixels()
            .filter(|&(x, y, pixel)| pixel[0] > 25 && is_on_grass(x, y))
            .count()
    };
    assert!(dots("shaders/standard") > 10, "the first release's shaders have the fault");
    assert_eq!(["standard", "harmonic", "glescraft"].map(dots), [0; 3]);
}
