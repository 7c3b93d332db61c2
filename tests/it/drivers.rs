//! Runs the commands on drivers that differ from llvmpipe, and with the antialiasing of a GPU.

use std::fs;

use image::{Rgb, RgbImage, Rgba, RgbaImage};

use crate::released::D2BDEE1;
use crate::support::{Outcome, Sandbox, integer};

const RENDER: &str = "render --seed 7 --size 160x90 --render-distance 3 --out frame.png";

#[test]
fn a_driver_that_stalls_on_conditional_draws_gets_none_and_draws_the_same() {
    let home = Sandbox::new();
    let arguments = format!("{RENDER} --frames 4 --move 0.5,0,0.5,3 --stats stats.json");

    Outcome::of(&mut home.command_on_mock_driver(&arguments)).assert_success();
    let usual_picture = home.read_picture("frame.png");
    assert!(integer(&home.read_json("stats.json")["conditional_triangles"]) > 0);

    // The engine knows that this driver stalls on conditional draws, from its name.
    let mut on_mali = home.command_on_mock_driver(&arguments);
    // The word "llvmpipe" keeps anisotropic filtering off, as it was for the usual picture.
    on_mali.env("MOCK_RENDERER", "Mali-G610 (Panfrost) llvmpipe");
    on_mali.env("MOCK_FORBIDDEN", "glBeginConditionalRender");
    Outcome::of(&mut on_mali).assert_success();
    assert!(home.read_picture("frame.png") == usual_picture);
    let stats = home.read_json("stats.json");
    assert!(integer(&stats["queries"]) > 0);
    assert_eq!(stats["conditional_triangles"], 0);
}

#[test]
fn passes_are_timed_and_meshes_uploaded_without_what_apples_driver_does_badly() {
    let home = Sandbox::new();
    let arguments = "shaders diff standard standard --size 64x64 --render-distance 1 --out diff";
    let mut command = home.command_on_mock_driver(arguments);
    command.env("MOCK_FORBIDDEN", "glQueryCounter glBufferSubData");
    let report = Outcome::of(&mut command).assert_success().stdout;

    // The row for the pass `terrain` gives its time under each of the two packs.
    let terrain_times = report.lines().find_map(|line| line.trim().strip_prefix("terrain "));
    for milliseconds in terrain_times.unwrap().split_whitespace() {
        assert!(milliseconds.parse::<f64>().unwrap() > 0.0, "{report}");
    }
}

#[test]
fn a_gl_error_fails_a_render_and_is_described_on_request() {
    let home = Sandbox::new();

    let mut bad_call = home.command_on_mock_driver(RENDER);
    bad_call.env("MOCK_BAD_CALL", "1");
    // The code 0x0500 is `GL_INVALID_ENUM`, and 0xdead is the bad value that the mock passes.
    Outcome::of(&mut bad_call).assert_failure().assert_prints(&["OpenGL error 0x0500"]);
    bad_call.env("MARCASITE_GL_DEBUG", "1");
    Outcome::of(&mut bad_call).assert_failure().assert_prints(&["glEnable(0xdead)"]);

    let mut short_of_memory = home.command_on_mock_driver(RENDER);
    short_of_memory.env("MOCK_BUFFER_MIB", "2");
    Outcome::of(&mut short_of_memory).assert_failure().assert_prints(&["ran out of memory"]);

    assert!(!home.path("frame.png").exists());
}

/// Antialiasing can shade a point just above a side face. A careless shader then wraps round to the
/// bottom row of the tile, which for grass is dirt. This test paints that row magenta.
#[test]
fn antialiasing_puts_no_dirt_on_the_top_edge_of_grass() {
    const GREEN: Rgb<u8> = Rgb([0, 200, 0]);
    const MAGENTA: Rgb<u8> = Rgb([255, 0, 255]);
    let home = D2BDEE1.copy_home();
    fs::create_dir(home.path("tiles")).unwrap();
    let side_tile = RgbImage::from_fn(16, 16, |_, y| if y == 15 { MAGENTA } else { GREEN });
    side_tile.save(home.path("tiles/grass_side.png")).unwrap();
    RgbImage::from_pixel(16, 16, GREEN).save(home.path("tiles/grass_top.png")).unwrap();
    let invisible_plants = "blocks.tall_grass.render = 'none'
        blocks.poppy.render = 'none'
        blocks.buttercup.render = 'none'";
    home.write("blocks.toml", invisible_plants);

    let in_first_release = count_magenta_dots(&home, "shaders/standard");
    assert!(in_first_release > 10, "the first release's shaders have the fault");
    for pack in ["standard", "harmonic", "glescraft"] {
        assert_eq!(count_magenta_dots(&home, pack), 0, "{pack}");
    }
}

/// Counts the pixels that antialiasing tints magenta in places that are otherwise pure green.
fn count_magenta_dots(home: &Sandbox, pack: &str) -> usize {
    let arguments = format!(
        "--seed 7 --size 960x540 --fov 40 --render-distance 1 --textures tiles \
         --filter nearest --layers terrain --shaders {pack}"
    );
    let aliased = home.render(&format!("{arguments} --samples 1"));
    let antialiased = home.render(&format!("{arguments} --samples 4"));
    let mut dots = 0;
    for (x, y, &Rgba([red, ..])) in antialiased.enumerate_pixels() {
        if red > 25 && is_amid_green(&aliased, x, y) {
            dots += 1;
        }
    }
    dots
}

/// Returns whether a pixel and its eight neighbours are all pure green.
fn is_amid_green(picture: &RgbaImage, x: u32, y: u32) -> bool {
    let is_on_border = x == 0 || y == 0 || x + 1 == picture.width() || y + 1 == picture.height();
    if is_on_border {
        return false;
    }
    for neighbour_y in y - 1..=y + 1 {
        for neighbour_x in x - 1..=x + 1 {
            let Rgba([red, green, ..]) = picture[(neighbour_x, neighbour_y)];
            if green <= 50 || red >= 10 {
                return false;
            }
        }
    }
    true
}
