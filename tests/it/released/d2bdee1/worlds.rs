//! Tests of the release's worlds, through the commands that only read them.

use std::path::Path;

use super::{IMPORTED_WORLD, PLAYED_WORLD};
use crate::released::release::{D2BDEE1, ReleasedPicture};

const WITH_HUD: &str = "--layers sky,terrain,water,clouds,items,hud --size 320x180";

#[test]
fn the_worlds_are_listed_with_the_last_played_first() {
    let home = D2BDEE1.copy_home();
    let list = home.run("world list").assert_success().stdout;
    let assert_row = |row: &str, name: &str, seed: u32, file: &str| {
        let fields: Vec<_> = row.split('\t').collect();
        let [listed_name, description, listed_path] = fields[..] else { panic!("{list}") };
        assert_eq!(listed_name, name);
        let start = format!("survival, terrain, seed \"{seed}\", played ");
        assert!(description.starts_with(&start), "{list}");
        assert_eq!(Path::new(listed_path), home.path(file));
    };
    let rows: Vec<_> = list.lines().collect();
    assert_eq!(rows.len(), 2, "{list}");
    assert_row(rows[0], "Old meadow", 4242, IMPORTED_WORLD);
    assert_row(rows[1], "Homestead", 7, PLAYED_WORLD);
}

#[test]
fn the_worlds_are_undamaged_and_mesh_as_they_did() {
    let home = D2BDEE1.copy_home();
    let assert_intact = |world: &str, stored_chunks: usize, expected_mesh: &str| {
        let verdict = home.run_with("world check", world).assert_success().stdout;
        let ending = format!(": no damage; stored chunks: {stored_chunks}\n");
        assert!(verdict.ends_with(&ending), "{verdict}");
        let mesh = home.run_with("mesh --world", world).assert_success().stdout;
        assert_eq!(mesh, D2BDEE1.read_text(expected_mesh), "{world}");
    };
    assert_intact("Homestead", 2, "expected/homestead.csv");
    assert_intact(PLAYED_WORLD, 2, "expected/homestead.csv");
    assert_intact("Old meadow", 3, "expected/meadow.csv");
    assert_intact(IMPORTED_WORLD, 3, "expected/meadow.csv");
    assert_intact("pyrite.db", 3, "expected/pyrite.csv");
}

#[test]
fn the_played_world_looks_as_it_did() {
    let home = D2BDEE1.copy_home();
    home.write("empty.toml", "");
    let close_up = "--world Homestead --camera 122.5,69,192,180,-25";
    let pictures = [
        ReleasedPicture {
            name: "homestead",
            arguments: &format!("--world Homestead {WITH_HUD} --fov 100"),
        },
        ReleasedPicture {
            name: "homestead-from-above",
            arguments: "--world Homestead --camera 120,76,190.5,180,-90",
        },
        ReleasedPicture {
            name: "homestead-at-night",
            arguments: &format!("{close_up} --time 314"),
        },
        ReleasedPicture {
            name: "homestead-without-blocks-file",
            arguments: &format!("{close_up} --blocks empty.toml"),
        },
    ];
    D2BDEE1.assert_drawn_the_same(&home, &pictures);
}

#[test]
fn the_imported_world_and_its_original_look_as_they_did() {
    let from_afar = "--camera 48,50,75,-90,-35 --render-distance 3";
    let pictures = [
        ReleasedPicture {
            name: "meadow",
            arguments: &format!("--world {IMPORTED_WORLD} {WITH_HUD}"),
        },
        ReleasedPicture {
            name: "meadow-and-new-land",
            arguments: &format!("--world {IMPORTED_WORLD} {from_afar}"),
        },
        ReleasedPicture {
            name: "pyrite-stored-light",
            arguments: "--world pyrite.db --saved-only --camera 48,14,30,-90,-20",
        },
    ];
    D2BDEE1.assert_drawn_the_same(&D2BDEE1.copy_home(), &pictures);
}

#[test]
fn reading_the_worlds_changes_and_adds_no_file() {
    D2BDEE1.assert_reading_changes_no_file(&[PLAYED_WORLD, IMPORTED_WORLD, "pyrite.db"]);
}
