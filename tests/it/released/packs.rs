//! The packs that the release exported, which are what its users' own packs start from.

use std::fs;

use super::fixtures::{files_in, released_home};
use super::likeness::{coarse_difference, difference};

/// Each with the number of pairs that it holds.
const PACKS: [(&str, usize); 4] =
    [("standard", 14), ("reference", 6), ("harmonic", 1), ("glescraft", 2)];

#[test]
fn they_pass_the_check() {
    let home = released_home();
    for (pack, pairs) in PACKS {
        let verdict = format!("\n{pairs} pairs pass, 0 fail");
        home.run(&format!("shaders check shaders/{pack}"), &[]).expect(0).says(&[&verdict]);
    }
}

/// Between them, the views of `shaders diff` use every program. `standard` has been mended since, so
/// its copy is held to the release's own pictures instead, with the worlds.
#[test]
fn the_others_draw_the_same_as_the_built_in_ones() {
    let home = released_home();
    for (pack, _) in &PACKS[1..] {
        let small = "--generator 1 --size 160x90 --render-distance 1";
        let diff = format!("shaders diff {pack} shaders/{pack} {small} --out {pack}-report");
        home.run(&diff, &[]).says(&["play", "lamps", "underwater"]);
        let files = files_in(&home.path(&format!("{pack}-report")));
        let views: Vec<_> = files.keys().filter_map(|file| file.strip_suffix("-a.png")).collect();
        assert!(views.len() > 10);
        for view in views {
            let [ours, theirs] =
                ["a", "b"].map(|side| home.picture(&format!("{pack}-report/{view}-{side}.png")));
            assert_eq!(difference(&ours, &theirs), None, "{pack}, {view}");
        }
    }
}

#[test]
fn a_far_distance_changes_nothing_in_them_and_says_why() {
    let (home, scene) =
        (released_home(), "--size 160x90 --render-distance 1 --camera 0,190,0,40,-10");
    home.write(
        "shaders/sky-only/sky.frag",
        fs::read(home.path("shaders/standard/sky.frag")).unwrap(),
    );
    for pack in PACKS.map(|(pack, _)| pack).into_iter().chain(["sky-only"]) {
        let flags = format!("{scene} --shaders shaders/{pack}");
        let far = home.run(&format!("render {flags} --far-distance 2000 --out far.png"), &[]);
        far.expect(0).says(&["draws no far terrain", "no `far` pair"]);
        assert!(home.picture("far.png") == home.render(&flags, &[]), "{pack}");
    }
}

#[test]
fn one_line_gives_them_far_terrain() {
    let (home, scene) = (
        released_home(),
        "--size 160x90 --render-distance 1 --far-distance 2000 --camera 0,190,0,40,-5",
    );
    let manifest = fs::read_to_string(home.path("shaders/standard/pack.toml")).unwrap();
    home.write(
        "shaders/standard/pack.toml",
        format!("borrow = ['far', 'far_liquid', 'far_clouds']\n{manifest}"),
    );
    let [theirs, ours] = ["shaders/standard", "standard"]
        .map(|pack| home.render(&format!("{scene} --shaders {pack}"), &[]));
    assert_eq!(difference(&theirs, &ours), None);
}

#[test]
fn half_of_any_pair_still_fits_the_built_in_other_half() {
    let (home, scene) = (released_home(), "--scene showcase --size 160x90 --render-distance 1");
    let expected = home.render(&format!("{scene} --time 200"), &[]);
    for stage in ["vert", "frag"] {
        for pair in ["chunk", "chunk_lights", "item", "obj", "ui_block"] {
            let file = fs::read_to_string(home.path(&format!("shaders/standard/{pair}.{stage}")));
            // Its author may have had a use for a name that the built-in stages have since taken.
            let file = file.unwrap().replace("void main() {", "void main() { vec3 face_v;");
            home.write(&format!("{stage}/{pair}.{stage}"), file);
        }
        home.run(&format!("shaders check {stage}"), &[]).expect(0);
        let picture = home.render(&format!("{scene} --time 200 --shaders {stage}"), &[]);
        // Each half has the look of its own time.
        assert_eq!(coarse_difference(&picture, &expected, 12), None, "{stage}");
    }
}

#[test]
fn a_strangers_chunk_pair_can_still_be_dropped_into_its_standard() {
    let home = released_home();
    for file in ["chunk.vert", "chunk.frag"] {
        let strangers = fs::read(home.path(&format!("shaders/reference/{file}"))).unwrap();
        home.write(&format!("shaders/standard/{file}"), strangers);
    }
    let check = home.run("shaders check shaders/standard", &[]).expect(0);
    check.says(&["chunk_cutout.frag: does not fit", "chunk_translucent.frag: does not fit"]);
}
