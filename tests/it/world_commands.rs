//! Tests of `world list`, `check` and `import`, run as a player would run them.

use rusqlite::Connection;

use crate::support::{Sandbox, sandbox_with_pyrite_save};

/// The file that importing the sample Pyrite save creates.
const IMPORTED_WORLD: &str = "worlds/quarry-1.marcasite";

fn list_worlds(home: &Sandbox) -> String {
    home.run("world list").assert_success().stdout
}

#[test]
fn an_imported_world_is_listed_checked_and_meshed_by_name() {
    let home = sandbox_with_pyrite_save();
    let original = home.read("pyrite.db");
    assert_eq!(list_worlds(&home), "");

    // This name could not safely be used as a file name.
    let name = "../Долина \"2\"";
    home.run_with("world import pyrite.db --name", name).assert_success();
    let list = list_worlds(&home);
    assert!(list.starts_with(&format!("{name}\tsurvival, terrain, seed \"38\"")), "{list}");
    let verdict = home.run_with("world check", name).assert_success().stdout;
    assert!(verdict.ends_with("no damage; stored chunks: 1\n"));

    // The chunk at 15,0,-2 is solid, so it has 6 × 48 × 48 unit faces.
    let mesh = home.run_with("mesh --world", name).assert_success().stdout;
    assert!(mesh.contains("\n15,0,-2,13824,"));
    assert_eq!(mesh, home.run("mesh --world pyrite.db").assert_success().stdout);

    assert!(home.read("pyrite.db") == original);
    assert_eq!(home.count_entries("."), 2, "only the save and the worlds folder exist");
}

#[test]
fn importing_twice_makes_two_worlds() {
    let home = sandbox_with_pyrite_save();
    for name in ["`Quarry`", "`Quarry (2)`"] {
        home.run("world import pyrite.db").assert_success().assert_prints(&[name]);
    }
    assert_eq!(list_worlds(&home).lines().count(), 2);
}

#[test]
fn damage_is_named_by_check_import_and_list() {
    let home = sandbox_with_pyrite_save();
    let save = Connection::open(home.path("pyrite.db")).unwrap();
    // Each chunk's data becomes a single zero byte, which cannot be decompressed.
    save.execute("UPDATE chunks SET data = x'00'", []).unwrap();
    drop(save);

    let damage = "chunk 15,0,-2 is damaged";
    assert!(home.run("world import pyrite.db").assert_success().stderr.contains(damage));
    let assert_check_finds_damage = |world: &str, file_name: &str| {
        let check = home.run(&format!("world check {world}")).assert_failure();
        assert!(check.stdout.contains(damage));
        assert!(check.stderr.contains(file_name));
    };
    assert_check_finds_damage("pyrite.db", "pyrite.db");
    assert_check_finds_damage("Quarry", "quarry-1.marcasite");

    let whole_file = home.read(IMPORTED_WORLD);
    home.write(IMPORTED_WORLD, &whole_file[..5000]);
    assert!(list_worlds(&home).contains("unreadable: the file is cut short"));
    home.run("world check quarry-1").assert_failure().assert_prints(&["cut short"]);
}

#[test]
fn bad_input_is_refused_by_name_and_makes_no_world() {
    let home = sandbox_with_pyrite_save();
    home.write("notes.txt", "not a database");
    for file in ["notes.txt", "missing.db", "."] {
        for command in ["check", "import"] {
            home.run(&format!("world {command} {file}")).assert_failure().assert_prints(&[file]);
        }
    }
    let with_blank_name = home.run_with("world import pyrite.db --name", " ");
    with_blank_name.assert_failure().assert_prints(&["needs a name"]);
    home.run("world check").assert_usage_error();
    assert!(!home.path("worlds").exists());
}

#[test]
fn a_locked_world_is_named_as_locked_and_is_not_imported_again() {
    let home = sandbox_with_pyrite_save();
    home.run("world import pyrite.db").assert_success();
    let other_program = Connection::open(home.path(IMPORTED_WORLD)).unwrap();
    other_program.execute_batch("BEGIN EXCLUSIVE").unwrap();

    let message = "quarry-1.marcasite: another program is using the file";
    for command in ["world check Quarry", "world import pyrite.db", "mesh --world quarry"] {
        home.run(command).assert_failure().assert_prints(&[message]);
    }
    assert!(list_worlds(&home).starts_with("Quarry\tlocked: another program is using the file\t"));
    assert_eq!(home.count_entries("worlds"), 1);
}
