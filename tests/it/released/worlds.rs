//! The release's worlds, through the commands that only read them.

use std::path::Path;

use super::fixtures::{
    IMPORTED, PLAYED, assert_drawn_as_released, expected_text, files_in, released_home,
};
use crate::support::Sandbox;

/// Each world by name and by path, with its stored chunks and the file of its `mesh` output.
const WORLDS: [(&str, usize, &str); 5] = [
    ("Homestead", 2, "homestead.csv"),
    (PLAYED, 2, "homestead.csv"),
    ("Old meadow", 3, "meadow.csv"),
    (IMPORTED, 3, "meadow.csv"),
    ("pyrite.db", 3, "pyrite.csv"),
];
const WITH_HUD: &str = "--layers sky,terrain,water,clouds,items,hud --size 320x180";

#[test]
fn they_are_listed_with_the_last_played_first() {
    let home = released_home();
    let list = home.run("world list", &[]).expect(0).stdout;
    let rows: Vec<Vec<_>> = list.lines().map(|line| line.split('\t').collect()).collect();
    let expected = [("Old meadow", 4242, IMPORTED), ("Homestead", 7, PLAYED)];
    assert_eq!(rows.len(), expected.len(), "{list}");
    for (row, (name, seed, file)) in rows.iter().zip(expected) {
        let about = format!("survival, terrain, seed \"{seed}\", played ");
        assert!(row.len() == 3 && row[0] == name && row[1].starts_with(&about), "{list}");
        assert_eq!(Path::new(row[2]), home.path(file));
    }
}

#[test]
fn they_are_sound_and_mesh_as_they_did() {
    let home = released_home();
    for (world, chunks, mesh) in WORLDS {
        let run = |words| home.run(words, &[Path::new(world)]).expect(0).stdout;
        let verdict = run("world check");
        assert!(verdict.ends_with(&format!(": no damage; stored chunks: {chunks}\n")), "{verdict}");
        assert_eq!(run("mesh --world"), expected_text(mesh), "{world}");
    }
}

#[test]
fn the_played_world_looks_as_it_did() {
    let home = released_home();
    home.write("empty.toml", "");
    let close = "--world Homestead --camera 122.5,69,192,180,-25";
    assert_drawn_as_released(
        &home,
        &[
            ("homestead", &format!("--world Homestead {WITH_HUD} --fov 100")),
            ("homestead-from-above", "--world Homestead --camera 120,76,190.5,180,-90"),
            ("homestead-at-night", &format!("{close} --time 314")),
            ("homestead-without-blocks-file", &format!("{close} --blocks empty.toml")),
        ],
    );
}

#[test]
fn the_imported_world_and_its_original_look_as_they_did() {
    let far = "--camera 48,50,75,-90,-35 --render-distance 3";
    assert_drawn_as_released(
        &released_home(),
        &[
            ("meadow", &format!("--world {IMPORTED} {WITH_HUD}")),
            ("meadow-and-new-land", &format!("--world {IMPORTED} {far}")),
            ("pyrite-stored-light", "--world pyrite.db --saved-only --camera 48,14,30,-90,-20"),
        ],
    );
}

#[test]
fn reading_them_changes_and_adds_no_file() {
    let (home, elsewhere) = (released_home(), Sandbox::new());
    let before = files_in(&home.path(""));
    assert!(before.contains_key(PLAYED));
    let small = "--size 16x9 --render-distance 1";
    let (picture, report) = (elsewhere.path("frame.png"), elsewhere.path("report"));
    home.run("world list", &[]).expect(0);
    for world in [PLAYED, IMPORTED, "pyrite.db"] {
        home.run(&format!("world check {world}"), &[]).expect(0);
        home.run(&format!("mesh --world {world}"), &[]).expect(0);
        home.run(&format!("render --world {world} {small} --out"), &[&picture]).expect(0);
        let diff = "shaders diff glescraft glescraft --saved-only --camera 0,0,0,0,0";
        home.run(&format!("{diff} --world {world} {small} --out"), &[&report]).expect(0);
    }
    let after = files_in(&home.path(""));
    let names = before.keys().chain(after.keys());
    let changed: Vec<_> = names.filter(|&name| before.get(name) != after.get(name)).collect();
    assert!(changed.is_empty(), "{changed:?}");
}
