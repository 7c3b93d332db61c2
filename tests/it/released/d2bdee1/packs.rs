//! Tests of the shader packs that the release exported, from which its users' own packs start.

use crate::released::release::{D2BDEE1, read_all_files};
use crate::support::comparison::{coarse_difference, difference};

const SMALL: &str = "--size 160x90 --render-distance 1";

#[test]
fn the_exported_packs_pass_the_check() {
    let home = D2BDEE1.copy_home();
    // A pair is the vertex stage and the fragment stage of one program.
    for (pack, pairs) in [("standard", 14), ("reference", 6), ("harmonic", 1), ("glescraft", 2)] {
        let check = home.run(&format!("shaders check shaders/{pack}"));
        check.assert_success().assert_prints(&[&format!("\n{pairs} pairs pass, 0 fail")]);
    }
}

/// The views of `shaders diff` together use every program. The built-in `standard` looks different
/// from its export, so `worlds.rs` compares that export with the release's own pictures instead.
#[test]
fn the_exported_packs_other_than_standard_draw_the_same_as_the_built_in_ones() {
    let home = D2BDEE1.copy_home();
    for pack in ["reference", "harmonic", "glescraft"] {
        let report = format!("{pack}-report");
        let diff =
            format!("shaders diff {pack} shaders/{pack} --generator 1 {SMALL} --out {report}");
        home.run(&diff).assert_prints(&["play", "lamps", "underwater"]);

        let files = read_all_files(&home.path(&report));
        let views: Vec<_> = files.keys().filter_map(|file| file.strip_suffix("-a.png")).collect();
        assert!(views.len() > 10);
        for view in views {
            let built_in = home.read_picture(&format!("{report}/{view}-a.png"));
            let exported = home.read_picture(&format!("{report}/{view}-b.png"));
            assert_eq!(difference(&built_in, &exported), None, "{pack}, {view}");
        }
    }
}

#[test]
fn a_far_distance_changes_nothing_in_the_exported_packs_and_says_why() {
    let home = D2BDEE1.copy_home();
    home.copy("shaders/standard/sky.frag", "shaders/sky-only/sky.frag");
    for pack in ["standard", "reference", "harmonic", "glescraft", "sky-only"] {
        let flags = format!("{SMALL} --camera 0,190,0,40,-10 --shaders shaders/{pack}");
        let far = home.run(&format!("render {flags} --far-distance 2000 --out far.png"));
        far.assert_success().assert_prints(&["draws no far terrain", "no `far` pair"]);
        assert!(home.read_picture("far.png") == home.render(&flags), "{pack}");
    }
}

#[test]
fn one_line_gives_the_exported_standard_far_terrain() {
    let home = D2BDEE1.copy_home();
    let manifest = home.read_text("shaders/standard/pack.toml");
    let borrow = "borrow = ['far', 'far_liquid', 'far_clouds']";
    home.write("shaders/standard/pack.toml", format!("{borrow}\n{manifest}"));

    let view = format!("{SMALL} --far-distance 2000 --camera 0,190,0,40,-5");
    let exported = home.render(&format!("{view} --shaders shaders/standard"));
    let built_in = home.render(&format!("{view} --shaders standard"));
    assert_eq!(difference(&exported, &built_in), None);
}

#[test]
fn half_of_any_pair_still_fits_the_built_in_other_half() {
    let home = D2BDEE1.copy_home();
    let view = format!("--scene showcase {SMALL} --time 200");
    let expected = home.render(&view);
    // The pack `vert` gets only vertex stages, and the pack `frag` only fragment stages.
    for stage in ["vert", "frag"] {
        for pair in ["chunk", "chunk_lights", "item", "obj", "ui_block"] {
            let source = home.read_text(&format!("shaders/standard/{pair}.{stage}"));
            // A pack's author may have used a name that the built-in stages now use too.
            let source = source.replace("void main() {", "void main() { vec3 face_v;");
            home.write(&format!("{stage}/{pair}.{stage}"), source);
        }
        home.run(&format!("shaders check {stage}")).assert_success();
        // The comparison is coarse, because the release's stages have a slightly different look.
        let picture = home.render(&format!("{view} --shaders {stage}"));
        assert_eq!(coarse_difference(&picture, &expected, 12), None, "{stage}");
    }
}

#[test]
fn another_packs_chunk_pair_can_still_be_dropped_into_the_exported_standard() {
    let home = D2BDEE1.copy_home();
    for file in ["chunk.vert", "chunk.frag"] {
        home.copy(&format!("shaders/reference/{file}"), &format!("shaders/standard/{file}"));
    }
    home.run("shaders check shaders/standard").assert_success().assert_prints(&[
        "chunk_cutout.frag: does not fit",
        "chunk_translucent.frag: does not fit",
    ]);
}
