//! Compares the renderer's pictures with those in `tests/reference/`.
//!
//! After a deliberate change of look, run `tools/renew-reference-images.sh`. The showcase's gallery
//! has one of every block, so a new built-in block changes each picture that shows the gallery.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, RgbaImage};

use crate::support::comparison::{Comparison, coarse_difference};
use crate::support::{Outcome, Sandbox, with_default_flag};

const ISLAND: &str = "--scene showcase --camera -17,72,24,-70,-25 --time -70";
/// This view shows water, glass, plants and lamps together.
const POND: &str = "--scene showcase --camera -12,65,16,-140,-25";
const LAMP_ROOM: &str = "--scene showcase --camera 15.5,61.5,9.5,0,-6 --time 314 --fov 70";
const SHOWCASE: &str = "--scene showcase";
const LAND: &str = "--seed 7";

/// A picture that `render` draws.
struct Case {
    /// The name of the reference file, without `.png`.
    name: &'static str,
    /// The arguments that choose what the picture shows.
    scene: &'static str,
    /// Any further arguments.
    flags: &'static str,
}

const RENDER_CASES: &[Case] = &[
    Case { name: "pack-standard", scene: ISLAND, flags: "--shaders standard" },
    Case { name: "pack-reference", scene: ISLAND, flags: "--shaders reference" },
    Case { name: "pack-harmonic", scene: ISLAND, flags: "--shaders harmonic" },
    Case { name: "pack-glescraft", scene: ISLAND, flags: "--shaders glescraft" },
    Case { name: "pack-cinematic", scene: ISLAND, flags: "--shaders cinematic" },
    Case {
        name: "cinematic-sunset",
        scene: LAND,
        flags: "--camera -10,64,-40,90,2 --time 146 --far-distance 2000 --shaders cinematic",
    },
    Case { name: "view-shaded", scene: POND, flags: "--view shaded" },
    Case { name: "view-wireframe", scene: POND, flags: "--view wireframe" },
    Case { name: "view-normals", scene: POND, flags: "--view normals" },
    Case { name: "view-ao", scene: POND, flags: "--view ao" },
    Case { name: "view-sunlight", scene: POND, flags: "--view sunlight" },
    Case { name: "view-blocklight", scene: POND, flags: "--view blocklight" },
    // Culling is off, or the amount of overdraw would depend on when occlusion queries finish.
    Case { name: "view-overdraw", scene: POND, flags: "--view overdraw --cull none" },
    Case { name: "view-normal-lines", scene: POND, flags: "--view normal-lines" },
    Case { name: "samples-4", scene: POND, flags: "--samples 4" },
    Case { name: "filter-nearest", scene: POND, flags: "--filter nearest" },
    Case { name: "lamps", scene: LAMP_ROOM, flags: "" },
    Case { name: "lamps-per-vertex", scene: LAMP_ROOM, flags: "--option u_pixel_lights=0" },
    Case { name: "gallery", scene: SHOWCASE, flags: "--camera 0.5,65,6,-90,-12 --time -70" },
    Case { name: "sunset", scene: SHOWCASE, flags: "--camera 10,70,5,90,5 --time 150" },
    Case { name: "night", scene: SHOWCASE, flags: "--camera 0.5,63,22,-90,8 --time 200" },
    Case {
        name: "underwater",
        scene: SHOWCASE,
        flags: "--camera -18.5,56.5,13.5,-135,0 --fov 70 --underwater-tint",
    },
    Case { name: "hud", scene: SHOWCASE, flags: "--layers sky,hud --size 320x180" },
    Case { name: "model", scene: SHOWCASE, flags: "--layers sky --model palm.obj" },
    Case {
        name: "terrain",
        scene: LAND,
        flags: "--camera -10,100,-40,220,-18 --render-distance 4 --time -50",
    },
    // This camera is too far from the origin for single-precision coordinates.
    Case {
        name: "terrain-far-out",
        scene: LAND,
        flags: "--camera 500000000,190,-500000000,30,-35 --time -50",
    },
    Case {
        name: "above-clouds",
        scene: LAND,
        flags: "--camera 0,250,0,200,-50 --render-distance 6 --fov 70",
    },
    Case {
        name: "far-terrain",
        scene: LAND,
        flags: "--camera 0,330,0,100,-18 --render-distance 2 --far-distance 6000 --time 140",
    },
    Case {
        name: "far-harmonic",
        scene: LAND,
        flags: "--camera 0,160,0,200,-8 --far-distance 2000 --shaders harmonic",
    },
    Case {
        name: "view-levels",
        scene: LAND,
        flags: "--camera 0,330,0,100,-25 --far-distance 6000 --view levels",
    },
    Case {
        name: "floating-rock",
        scene: "--scene floating-rock",
        flags: "--camera 100,160,100,-135,-17 --render-distance 5",
    },
];

/// The pictures that come from `shaders diff`. It is the only command that draws the hand, the
/// block marker, icons and frozen culling without a window.
const DIFF_VIEWS: [&str; 2] = ["play", "culling"];

/// Runs a command on one of Mesa's software drivers. The command must succeed, and the driver's
/// debug callback must report no error.
fn run_on_driver(home: &Sandbox, driver: &str, arguments: &str) -> Outcome {
    let mut command = home.command(arguments);
    command.env("MARCASITE_GL_DEBUG", "1");
    command.env("LIBGL_ALWAYS_SOFTWARE", "1").env("GALLIUM_DRIVER", driver);
    let outcome = Outcome::of(&mut command).assert_success();
    assert!(!outcome.stderr.contains("OpenGL"), "{arguments}: {}", outcome.stderr);
    outcome
}

/// Draws every picture on `driver`, and returns the pictures by name.
fn draw_all(driver: &str) -> BTreeMap<&'static str, RgbaImage> {
    let home = Sandbox::new();
    let run = |arguments: &str| run_on_driver(&home, driver, arguments);
    run("doctor").assert_prints(&[&format!("GL renderer      {driver}")]);
    home.write("palm.obj", include_bytes!("../../assets/models/palm.obj"));
    home.write("materials.mtl", include_bytes!("../../assets/models/materials.mtl"));

    let mut pictures = BTreeMap::new();
    run("shaders diff standard standard --size 320x180 --render-distance 2 --out diff");
    for name in DIFF_VIEWS {
        pictures.insert(name, home.read_picture(&format!("diff/{name}-a.png")));
    }
    for case in RENDER_CASES {
        let flags = with_default_flag(case.flags, "--size", "240x135");
        let flags = with_default_flag(&flags, "--render-distance", "2");
        run(&format!("render --out frame.png {} {flags}", case.scene));
        pictures.insert(case.name, home.read_picture("frame.png"));
    }
    pictures
}

fn reference_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference")
}

fn reference_path(name: &str) -> PathBuf {
    reference_folder().join(format!("{name}.png"))
}

/// Replaces a reference file. A file that already has these pixels is left alone, so that git shows
/// only the pictures that have changed.
fn renew_reference(picture: &RgbaImage, path: &Path) {
    let is_unchanged = image::open(path).is_ok_and(|old| old.into_rgba8() == *picture);
    if is_unchanged {
        return;
    }
    // The file is made as small as possible, because every version stays in git's history.
    let file = File::create(path).unwrap();
    let encoder = PngEncoder::new_with_quality(file, CompressionType::Best, FilterType::Adaptive);
    DynamicImage::from(picture.clone()).into_rgb8().write_with_encoder(encoder).unwrap();
}

#[test]
fn every_picture_matches_its_reference() {
    let is_renewing = std::env::var_os("MARCASITE_RENEW_IMAGES").is_some_and(|value| value == "1");
    let entries = fs::read_dir(reference_folder()).unwrap();
    let mut unused_files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    let mut comparison = Comparison::default();
    for (name, picture) in draw_all("llvmpipe") {
        let path = reference_path(name);
        if is_renewing {
            renew_reference(&picture, &path);
        }
        comparison.add(name, &picture, &path);
        unused_files.retain(|file| *file != path);
    }
    for file in unused_files {
        comparison.fail(format!("{}: no case draws it, so delete it", file.display()));
    }
    comparison.finish();
}

/// Zink implements GL on top of Vulkan, as the drivers of several GPUs do.
#[test]
fn zink_draws_the_same() {
    let mut comparison = Comparison::default();
    for (name, picture) in draw_all("zink") {
        comparison.add(&format!("zink-{name}"), &picture, &reference_path(name));
    }
    comparison.finish();
}

/// Softpipe shares neither its rasteriser nor its texture filter with llvmpipe and zink, and it has
/// no antialiasing.
#[test]
fn softpipe_draws_nearly_the_same() {
    let mut comparison = Comparison::default();
    for (name, picture) in draw_all("softpipe") {
        let tolerance = match name {
            // Softpipe picks other pixels for a line. It also picks another mip level of the waves,
            // which moves a whole reflection.
            "view-wireframe" | "cinematic-sunset" => 18,
            _ => 7,
        };
        let compare = |actual: &RgbaImage, expected: &RgbaImage| {
            coarse_difference(actual, expected, tolerance)
        };
        comparison.add_with(compare, &format!("softpipe-{name}"), &picture, &reference_path(name));
    }
    comparison.finish();
}
