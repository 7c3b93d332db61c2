//! `marcasite world`, run as a player would run it.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use flate2::{Compression, write::ZlibEncoder};
use rusqlite::Connection;
use tempfile::TempDir;

/// A folder that is both the working directory and `MARCASITE_HOME`.
struct Home(TempDir);

impl Home {
    /// With a Pyrite save of one stone chunk, `pyrite.db`.
    fn new() -> Self {
        let home = Self(tempfile::tempdir().unwrap());
        let mut stone = ZlibEncoder::new(Vec::new(), Compression::fast());
        stone.write_all(&[4; 48 * 48 * 48]).unwrap();
        let save = Connection::open(home.file("pyrite.db")).unwrap();
        let tables = "PRAGMA journal_mode = WAL;
            CREATE TABLE chunks (x, y, z, data, lightmap);
            CREATE TABLE world_meta (id, world_name, seed, game_mode);
            INSERT INTO world_meta VALUES (1, 'Quarry', 38, 1)";
        save.execute_batch(tables).unwrap();
        save.execute("INSERT INTO chunks VALUES (15, 0, -2, ?1, NULL)", [stone.finish().unwrap()])
            .unwrap();
        home
    }

    fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Asserts the exit status, and returns stdout and stderr.
    #[track_caller]
    fn run(&self, arguments: &[&str], status: i32) -> (String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_marcasite"));
        command.args(arguments).current_dir(&self.0).env("MARCASITE_HOME", self.0.path());
        let output = command.output().unwrap();
        let [out, errors] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        assert_eq!(output.status.code(), Some(status), "{out}{errors}");
        (out, errors)
    }
}

#[test]
fn an_imported_world_is_listed_checked_and_meshed_by_name() {
    let (home, name) = (Home::new(), "../Долина \"2\"");
    let original = fs::read(home.file("pyrite.db")).unwrap();
    assert_eq!(home.run(&["world", "list"], 0).0, "");
    home.run(&["world", "import", "pyrite.db", "--name", name], 0);

    let list = home.run(&["world", "list"], 0).0;
    assert!(list.starts_with(&format!("{name}\tsurvival, terrain, seed \"38\"")), "{list}");
    assert!(home.run(&["world", "check", name], 0).0.ends_with("no damage; stored chunks: 1\n"));
    let mesh = |world| home.run(&["mesh", "--world", world], 0).0;
    assert!(mesh(name).contains("\n15,0,-2,13824,"));
    assert_eq!(mesh(name), mesh("pyrite.db"));

    assert!(fs::read(home.file("pyrite.db")).unwrap() == original);
    assert_eq!(fs::read_dir(&home.0).unwrap().count(), 2, "only the save and the worlds folder");
}

#[test]
fn importing_twice_makes_two_worlds() {
    let home = Home::new();
    for name in ["`Quarry`", "`Quarry (2)`"] {
        assert!(home.run(&["world", "import", "pyrite.db"], 0).0.contains(name));
    }
    assert_eq!(home.run(&["world", "list"], 0).0.lines().count(), 2);
}

#[test]
fn damage_is_named_by_check_import_and_list() {
    let home = Home::new();
    Connection::open(home.file("pyrite.db"))
        .unwrap()
        .execute("UPDATE chunks SET data = x'00'", [])
        .unwrap();
    let damage = "chunk 15,0,-2 is damaged";
    assert!(home.run(&["world", "import", "pyrite.db"], 0).1.contains(damage));
    for (world, file) in [("pyrite.db", "pyrite.db"), ("Quarry", "quarry-1.marcasite")] {
        let (found, error) = home.run(&["world", "check", world], 1);
        assert!(found.contains(damage) && error.contains(file), "{found}{error}");
    }

    let world = home.file("worlds/quarry-1.marcasite");
    fs::write(&world, &fs::read(&world).unwrap()[..5000]).unwrap();
    assert!(home.run(&["world", "list"], 0).0.contains("unreadable: the file is cut short"));
    assert!(home.run(&["world", "check", "quarry-1"], 1).1.contains("cut short"));
}

#[test]
fn bad_input_is_refused_by_name_and_makes_no_world() {
    let home = Home::new();
    fs::write(home.file("notes.txt"), "not a database").unwrap();
    for file in ["notes.txt", "missing.db", "."] {
        for command in ["check", "import"] {
            assert!(home.run(&["world", command, file], 1).1.contains(file));
        }
    }
    assert!(
        home.run(&["world", "import", "pyrite.db", "--name", " "], 1).1.contains("needs a name")
    );
    home.run(&["world", "check"], 2);
    assert!(!home.file("worlds").exists());
}
