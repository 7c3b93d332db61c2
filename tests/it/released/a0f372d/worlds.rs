//! Tests of the release's world, through the commands that only read it.

use super::{FROM_THE_SOUTH, PLAYED_WORLD};
use crate::released::release::{A0F372D, ReleasedPicture};

#[test]
fn the_world_is_listed_undamaged_and_meshes_as_it_did() {
    let home = A0F372D.copy_home();
    let list = home.run("world list").assert_success().stdout;
    assert!(list.starts_with("Hamlet\tsurvival, terrain, seed \"7\", played "), "{list}");
    assert_eq!(list.lines().count(), 1, "{list}");

    let check = home.run("world check Hamlet");
    check.assert_success().assert_prints(&[": no damage; stored chunks: 2\n"]);
    let mesh = home.run("mesh --world Hamlet").assert_success().stdout;
    assert_eq!(mesh, A0F372D.read_text("expected/hamlet.csv"));
}

#[test]
fn the_worlds_shapes_colours_creatures_and_land_look_as_they_did() {
    let home = A0F372D.copy_home();
    home.write("empty.toml", "");
    let pictures = [
        ReleasedPicture {
            name: "hamlet",
            arguments: "--world Hamlet --layers sky,terrain,water,clouds,items,hud \
                --size 320x180 --fov 100",
        },
        ReleasedPicture {
            name: "hamlet-from-the-south",
            arguments: &format!("{FROM_THE_SOUTH} --size 400x225"),
        },
        ReleasedPicture {
            name: "hamlet-at-night",
            arguments: "--world Hamlet --camera 119.5,71,189,150,-30 --fov 90 --time 314",
        },
        ReleasedPicture {
            name: "hamlet-creatures",
            arguments: "--world Hamlet --camera 110,72,211.5,80,-35",
        },
        ReleasedPicture {
            name: "hamlet-from-afar",
            arguments: "--world Hamlet --camera 120,150,190,200,-20 --far-distance 1500",
        },
        ReleasedPicture {
            name: "hamlet-without-blocks-file",
            arguments: &format!("{FROM_THE_SOUTH} --blocks empty.toml"),
        },
    ];
    A0F372D.assert_drawn_the_same(&home, &pictures);
}

#[test]
fn the_coloured_floor_exports_as_it_did() {
    let home = A0F372D.copy_home();
    home.write("released.vox", A0F372D.read("expected/floor.vox"));
    home.run("world export Hamlet --box 113,66,187,126,66,196 --out new.vox").assert_success();
    // The files are compared by drawing them, because the order of a palette is free to change.
    let draw = |file: &str| home.render(&format!("--world {file} --size 160x90"));
    assert!(draw("new.vox") == draw("released.vox"));
}

#[test]
fn reading_the_world_changes_and_adds_no_file() {
    A0F372D.assert_reading_changes_no_file(&[PLAYED_WORLD]);
}
