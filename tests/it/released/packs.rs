//! The packs that the release exported, which are what its users' own packs start from.

use super::fixtures::released_home;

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

/// Between them, the views of `shaders diff` use every program.
#[test]
fn they_draw_the_same_as_the_built_in_ones() {
    let home = released_home();
    for (pack, _) in PACKS {
        let small = "--size 160x90 --render-distance 1";
        let diff = format!("shaders diff {pack} shaders/{pack} {small} --out {pack}-report");
        home.run(&diff, &[]).expect(0).says(&["play", "lamps", "underwater"]);
    }
}
