//! The renderer's pictures against those in `tests/reference/`.
//!
//! After a deliberate change of look, run `tools/renew-reference-images.sh`. The showcase's gallery
//! has one of every block, so a new built-in block changes each picture that shows it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, RgbaImage};

use crate::released::likeness::{Comparison, coarse_difference};
use crate::support::{Outcome, Sandbox};

const ISLAND: &str = "--scene showcase --camera -17,72,24,-70,-25 --time -70";
/// Water, glass, plants and lamps together.
const POND: &str = "--scene showcase --camera -12,65,16,-140,-25";
const LAMP_ROOM: &str = "--scene showcase --camera 15.5,61.5,9.5,0,-6 --time 314 --fov 70";
const SHOWCASE: &str = "--scene showcase";
const LAND: &str = "--seed 7";

/// The picture's name, its subject, and the rest of the arguments to `render`.
const RENDERED: &[(&str, &str, &str)] = &[
    ("pack-standard", ISLAND, "--shaders standard"),
    ("pack-reference", ISLAND, "--shaders reference"),
    ("pack-harmonic", ISLAND, "--shaders harmonic"),
    ("pack-glescraft", ISLAND, "--shaders glescraft"),
    ("pack-cinematic", ISLAND, "--shaders cinematic"),
    (
        "cinematic-sunset",
        LAND,
        "--camera -10,64,-40,90,2 --time 146 --far-distance 2000 --shaders cinematic",
    ),
    ("view-shaded", POND, "--view shaded"),
    ("view-wireframe", POND, "--view wireframe"),
    ("view-normals", POND, "--view normals"),
    ("view-ao", POND, "--view ao"),
    ("view-sunlight", POND, "--view sunlight"),
    ("view-blocklight", POND, "--view blocklight"),
    // With culling it would count what the queries happened to leave.
    ("view-overdraw", POND, "--view overdraw --cull none"),
    ("view-normal-lines", POND, "--view normal-lines"),
    ("samples-4", POND, "--samples 4"),
    ("filter-nearest", POND, "--filter nearest"),
    ("lamps", LAMP_ROOM, ""),
    ("lamps-per-vertex", LAMP_ROOM, "--option u_pixel_lights=0"),
    ("gallery", SHOWCASE, "--camera 0.5,65,6,-90,-12 --time -70"),
    ("sunset", SHOWCASE, "--camera 10,70,5,90,5 --time 150"),
    ("night", SHOWCASE, "--camera 0.5,63,22,-90,8 --time 200"),
    ("underwater", SHOWCASE, "--camera -18.5,56.5,13.5,-135,0 --fov 70 --underwater-tint"),
    ("hud", SHOWCASE, "--layers sky,hud --size 320x180"),
    ("model", SHOWCASE, "--layers sky --model palm.obj"),
    ("terrain", LAND, "--camera -10,100,-40,220,-18 --render-distance 4 --time -50"),
    // Single precision would fall apart here.
    ("terrain-far-out", LAND, "--camera 500000000,190,-500000000,30,-35 --time -50"),
    ("above-clouds", LAND, "--camera 0,250,0,200,-50 --render-distance 6 --fov 70"),
    (
        "far-terrain",
        LAND,
        "--camera 0,330,0,100,-18 --render-distance 2 --far-distance 6000 --time 140",
    ),
    ("far-harmonic", LAND, "--camera 0,160,0,200,-8 --far-distance 2000 --shaders harmonic"),
    ("view-levels", LAND, "--camera 0,330,0,100,-25 --far-distance 6000 --view levels"),
    ("floating-rock", "--scene floating-rock", "--camera 100,160,100,-135,-17 --render-distance 5"),
];

/// Only `shaders diff` draws the hand, the marker, icons and frozen culling with no window.
const DIFFED: [&str; 2] = ["play", "culling"];

/// Any error that the driver tells its debug callback of is a failure.
fn draw_all(driver: &str) -> Vec<(&'static str, RgbaImage)> {
    let home = Sandbox::new();
    let run = |words: &str| {
        let mut command = home.command();
        command.args(words.split_whitespace()).env("MARCASITE_GL_DEBUG", "1");
        command.env("LIBGL_ALWAYS_SOFTWARE", "1").env("GALLIUM_DRIVER", driver);
        let outcome = Outcome::of(&mut command).expect(0);
        assert!(!outcome.stderr.contains("OpenGL"), "{words}: {}", outcome.stderr);
        outcome
    };
    run("doctor").says(&[&format!("GL renderer      {driver}")]);
    home.write("palm.obj", include_bytes!("../../assets/models/palm.obj"));
    home.write("materials.mtl", include_bytes!("../../assets/models/materials.mtl"));
    run("shaders diff standard standard --size 320x180 --render-distance 2 --out diff");
    let diffed = DIFFED.map(|name| (name, home.picture(&format!("diff/{name}-a.png"))));
    let rendered = RENDERED.iter().map(|&(name, subject, rest)| {
        let size = if rest.contains("--size") { "" } else { "--size 240x135" };
        let reach = if rest.contains("--render-distance") { "" } else { "--render-distance 2" };
        run(&format!("render --out frame.png {subject} {rest} {size} {reach}"));
        (name, home.picture("frame.png"))
    });
    rendered.chain(diffed).collect()
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference")
}

/// As small as it goes, since every renewal stays in the history.
fn store(picture: &RgbaImage, path: &Path) {
    let file = File::create(path).unwrap();
    let encoder = PngEncoder::new_with_quality(file, CompressionType::Best, FilterType::Adaptive);
    DynamicImage::from(picture.clone()).into_rgb8().write_with_encoder(encoder).unwrap();
}

#[test]
fn every_picture_matches_its_reference() {
    let folder = folder();
    let is_renewing = std::env::var_os("MARCASITE_RENEW_IMAGES").is_some_and(|value| value == "1");
    let mut unused: Vec<_> = fs::read_dir(&folder).unwrap().map(|it| it.unwrap().path()).collect();
    let mut comparison = Comparison::default();
    for (name, picture) in draw_all("llvmpipe") {
        let path = folder.join(format!("{name}.png"));
        // A file whose pixels are the same is left alone, so that git shows only what changed.
        if is_renewing && !image::open(&path).is_ok_and(|old| old.into_rgba8() == picture) {
            store(&picture, &path);
        }
        comparison.add(name, &picture, &path);
        unused.retain(|file| *file != path);
    }
    for file in unused {
        comparison.fail(format!("{}: no case draws it, so delete it", file.display()));
    }
    comparison.finish();
}

/// It goes through Vulkan, as several GPUs' drivers do.
#[test]
fn zink_draws_the_same() {
    let mut comparison = Comparison::default();
    for (name, picture) in draw_all("zink") {
        comparison.add(&format!("zink-{name}"), &picture, &folder().join(format!("{name}.png")));
    }
    comparison.finish();
}

/// It shares neither its rasteriser nor its texture filter with the other two, and has no antialiasing.
#[test]
fn softpipe_draws_nearly_the_same() {
    let mut comparison = Comparison::default();
    for (name, picture) in draw_all("softpipe") {
        // Another mip level of the waves moves a whole reflection.
        let levels = if ["view-wireframe", "cinematic-sunset"].contains(&name) { 18 } else { 7 };
        let stored = folder().join(format!("{name}.png"));
        let difference = |a: &_, b: &_| coarse_difference(a, b, levels);
        comparison.add_by(difference, &format!("softpipe-{name}"), &picture, &stored);
    }
    comparison.finish();
}
