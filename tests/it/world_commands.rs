//! `marcasite world`, run as a player would run it.

use std::fs;
use std::io::Write;
use std::path::Path;

use flate2::{Compression, write::ZlibEncoder};
use rusqlite::Connection;

use crate::support::Sandbox;

/// A sandbox with a Pyrite save of one stone chunk, `pyrite.db`.
pub fn with_pyrite_save() -> Sandbox {
    let home = Sandbox::new();
    let mut stone = ZlibEncoder::new(Vec::new(), Compression::fast());
    stone.write_all(&[4; 48 * 48 * 48]).unwrap();
    let save = Connection::open(home.path("pyrite.db")).unwrap();
    let tables = "PRAGMA journal_mode = WAL;
        CREATE TABLE chunks (x, y, z, data, lightmap);
        CREATE TABLE world_meta (id, world_name, seed, game_mode);
        INSERT INTO world_meta VALUES (1, 'Quarry', 38, 1)";
    save.execute_batch(tables).unwrap();
    save.execute("INSERT INTO chunks VALUES (15, 0, -2, ?1, NULL)", [stone.finish().unwrap()])
        .unwrap();
    home
}

fn list(home: &Sandbox) -> String {
    home.run("world list", &[]).expect(0).stdout
}

#[test]
fn an_imported_world_is_listed_checked_and_meshed_by_name() {
    let (home, name) = (with_pyrite_save(), "../Долина \"2\"");
    let run = |words, last: &str| home.run(words, &[Path::new(last)]).expect(0).stdout;
    let original = fs::read(home.path("pyrite.db")).unwrap();
    assert_eq!(list(&home), "");
    run("world import pyrite.db --name", name);

    let list = list(&home);
    assert!(list.starts_with(&format!("{name}\tsurvival, terrain, seed \"38\"")), "{list}");
    assert!(run("world check", name).ends_with("no damage; stored chunks: 1\n"));
    let mesh = run("mesh --world", name);
    assert!(mesh.contains("\n15,0,-2,13824,"));
    assert_eq!(mesh, run("mesh --world", "pyrite.db"));

    assert!(fs::read(home.path("pyrite.db")).unwrap() == original);
    assert_eq!(home.path("").read_dir().unwrap().count(), 2, "only the save and the worlds folder");
}

#[test]
fn importing_twice_makes_two_worlds() {
    let home = with_pyrite_save();
    for name in ["`Quarry`", "`Quarry (2)`"] {
        home.run("world import pyrite.db", &[]).expect(0).says(&[name]);
    }
    assert_eq!(list(&home).lines().count(), 2);
}

#[test]
fn damage_is_named_by_check_import_and_list() {
    let home = with_pyrite_save();
    let spoil = "UPDATE chunks SET data = x'00'";
    Connection::open(home.path("pyrite.db")).unwrap().execute(spoil, []).unwrap();
    let damage = "chunk 15,0,-2 is damaged";
    assert!(home.run("world import pyrite.db", &[]).expect(0).stderr.contains(damage));
    for (world, file) in [("pyrite.db", "pyrite.db"), ("Quarry", "quarry-1.marcasite")] {
        let checked = home.run(&format!("world check {world}"), &[]).expect(1);
        assert!(checked.stdout.contains(damage) && checked.stderr.contains(file));
    }

    let world = home.path("worlds/quarry-1.marcasite");
    fs::write(&world, &fs::read(&world).unwrap()[..5000]).unwrap();
    assert!(list(&home).contains("unreadable: the file is cut short"));
    home.run("world check quarry-1", &[]).expect(1).says(&["cut short"]);
}

#[test]
fn bad_input_is_refused_by_name_and_makes_no_world() {
    let home = with_pyrite_save();
    home.write("notes.txt", "not a database");
    for file in ["notes.txt", "missing.db", "."] {
        for command in ["check", "import"] {
            home.run(&format!("world {command} {file}"), &[]).expect(1).says(&[file]);
        }
    }
    home.run("world import pyrite.db --name", &[Path::new(" ")]).expect(1).says(&["needs a name"]);
    home.run("world check", &[]).expect(2);
    assert!(!home.path("worlds").exists());
}

#[test]
fn a_locked_world_is_named_as_locked_and_is_not_imported_again() {
    let home = with_pyrite_save();
    home.run("world import pyrite.db", &[]).expect(0);
    let rival = Connection::open(home.path("worlds/quarry-1.marcasite")).unwrap();
    rival.execute_batch("BEGIN EXCLUSIVE").unwrap();
    let in_use = "quarry-1.marcasite: another program is using the file";
    for command in ["world check Quarry", "world import pyrite.db", "mesh --world quarry"] {
        home.run(command, &[]).expect(1).says(&[in_use]);
    }
    assert!(list(&home).starts_with("Quarry\tlocked: another program is using the file\t"));
    assert_eq!(home.path("worlds").read_dir().unwrap().count(), 1);
}
