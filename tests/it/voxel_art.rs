//! Tests of the commands that read and write MagicaVoxel's `.vox` files.

use image::Rgba;

use crate::support::{Sandbox, slab_vox};

fn is_red(pixel: &Rgba<u8>) -> bool {
    let Rgba([red, green, blue, _]) = *pixel;
    red > 120 && green < 50 && blue < 50
}

#[test]
fn a_model_is_framed_imported_and_exported_with_nothing_lost() {
    let home = Sandbox::new();
    home.write("Slab.VOX", slab_vox());
    let draw = |world: &str| home.render(&format!("--size 320x200 --world {world}"));
    let from_file = draw("Slab.VOX");
    assert!(!home.path("worlds").exists(), "drawing makes no world");

    let mut left = u32::MAX;
    let mut right = 0;
    let mut bottom = 0;
    for (x, y, pixel) in from_file.enumerate_pixels() {
        if is_red(pixel) {
            left = left.min(x);
            right = right.max(x);
            bottom = bottom.max(y);
        }
    }
    assert!(
        left > 0 && right < 319 && bottom < 199,
        "the slab is cut off: {left} {right} {bottom}"
    );
    assert!(right.saturating_sub(left) > 220, "the slab is too small: {left} {right}");

    home.run("world import Slab.VOX").assert_success().assert_prints(&["Imported as `Slab`"]);
    home.run("world list").assert_success().assert_prints(&["creative, model"]);
    home.run("world check Slab").assert_success().assert_prints(&["stored chunks: 1"]);
    assert!(draw("Slab") == from_file);

    let vox_export = home.run("world export Slab --out again.vox");
    // The export prints the box around the model, as the x, y and z of two opposite corners.
    vox_export.assert_success().assert_prints(&["0,0,0,5,1,3"]);
    assert!(draw("again.vox") == from_file);

    let glb_export = home.run("world export Slab --out part.glb --box 2,9,1,-1,-4,2");
    glb_export.assert_success().assert_prints(&["4 × 10 × 2"]);
    assert!(home.read("part.glb").starts_with(b"glTF"));
}

#[test]
fn a_model_too_large_for_any_view_is_scaled_down_and_drawn_without_fog() {
    let home = Sandbox::new();
    home.write("slab.vox", slab_vox());
    // To fit so narrow a view, the camera must stand as far away as it would from a model that is
    // thousands of blocks wide.
    let render = "render --world slab.vox --size 16x1600 --fov 10 --out far.png";
    for pack in ["standard", "reference"] {
        let outcome = home.run(&format!("{render} --shaders {pack}"));
        outcome.assert_success().assert_prints(&["each block drawn stands for"]);
        assert!(home.read_picture("far.png").pixels().any(is_red), "{pack}");
    }
}

#[test]
fn a_glb_export_names_the_maps_that_it_leaves_out() {
    let home = Sandbox::new();
    home.write("slab.vox", slab_vox());
    for tile in ["tiles/dirt.png", "tiles/dirt_emission.png"] {
        home.write(tile, include_bytes!("../../assets/tiles/dirt.png"));
    }
    let export = home.run("world export slab.vox --out out.glb --textures tiles");
    export.assert_success().assert_prints(&["maps are left out: emission maps"]);
}

#[test]
fn bad_files_and_bad_requests_are_refused_and_write_nothing() {
    let home = Sandbox::new();
    home.write("slab.vox", slab_vox());
    home.write("cut.vox", &slab_vox()[..70]);
    for command in ["world import cut.vox", "render --world cut.vox --out out.vox"] {
        home.run(command).assert_failure().assert_prints(&["cut.vox: it is cut short"]);
    }

    let export_to = |file: &str| home.run(&format!("world export slab.vox --out {file}"));
    export_to("slab.vox").assert_failure().assert_prints(&["not overwritten"]);
    export_to("out.obj").assert_usage_error().assert_prints(&[".vox or .glb"]);

    let export_box =
        |corners: &str| home.run(&format!("world export slab.vox --out out.vox --box {corners}"));
    export_box("50,0,0,60,5,5").assert_failure().assert_prints(&["no cubes"]);
    export_box("-1e9,0,-1e9,1e9,5,1e9").assert_failure().assert_prints(&["the limit is 4096"]);
    export_box("0,300,0,1,301,1").assert_usage_error().assert_prints(&["outside the world"]);
    export_box("0,0,0,1.5,1,1").assert_usage_error().assert_prints(&["whole numbers"]);

    assert_eq!(home.count_entries("."), 2, "only the two input files exist");
}
