//! Tests of locks that other programs hold, and of the stray files that people leave among their
//! worlds.

use super::pyrite::old_save;
use super::*;

const IN_USE: &str = "another program is using the file";

/// Locks a save as another program would, until the connection is dropped.
fn lock(path: &Path) -> Connection {
    let connection = Connection::open(path).unwrap();
    connection.execute_batch("BEGIN EXCLUSIVE").unwrap();
    connection
}

/// Finds or creates the world of seed 7.
fn seed_7(sandbox: &Sandbox) -> Result<FoundOrMade> {
    let spec = GeneratorSpec::new(Scene::Terrain, "7");
    sandbox.library.find_or_create("Seed 7", &spec, None, &Blocks::built_in())
}

fn files(sandbox: &Sandbox) -> Vec<String> {
    sandbox.library.list().unwrap().iter().map(WorldEntry::file_name).collect()
}

#[test]
fn a_locked_world_is_found_by_its_name_and_is_not_made_again() {
    let sandbox = Sandbox::new();
    let blocks = Blocks::built_in();
    let original = old_save(&sandbox);
    let seeded = seed_7(&sandbox).unwrap().path;
    let copy = sandbox.library.find_or_import(&original, &blocks).unwrap().path;
    // After this, the world's name cannot be guessed from its file's name.
    sandbox.library.rename(&copy, "Старый").unwrap();
    let _other_programs = [lock(&seeded), lock(&copy)];

    assert_eq!(sandbox.library.find("старый").unwrap(), copy);
    assert_eq!(sandbox.library.find_or_import(&original, &blocks).unwrap().path, copy);
    assert_eq!(seed_7(&sandbox).unwrap().path, seeded);
    assert_says(&error_message(sandbox.create("seed 7")), IN_USE);
    assert_says(&error_message(sandbox.library.import(&original, Some("Старый"), &blocks)), IN_USE);
    let list = sandbox.library.list().unwrap();
    assert_eq!(
        list.iter().map(|entry| entry.status().unwrap_err()).collect::<Vec<_>>(),
        [IN_USE; 2]
    );
    sandbox.create("another").unwrap();
}

#[test]
fn a_locked_file_that_shows_nothing_could_be_any_world() {
    let sandbox = Sandbox::new();
    let path = sandbox.create("a").unwrap();
    run_sql(&path, "DELETE FROM meta");
    let other_program = lock(&path);
    for message in [
        error_message(sandbox.library.find("b")),
        error_message(sandbox.create("b")),
        error_message(seed_7(&sandbox)),
    ] {
        assert_says(&message, &format!("a-1.marcasite: {IN_USE}"));
    }
    drop(other_program);
    sandbox.create("b").unwrap();
}

#[test]
fn a_world_that_cannot_be_read_is_not_taken_for_missing() {
    let sandbox = Sandbox::new();
    run_sql(&seed_7(&sandbox).unwrap().path, "PRAGMA user_version = 99");
    for message in [error_message(seed_7(&sandbox)), error_message(sandbox.library.find("Seed 7"))]
    {
        assert_says(&message, "seed-7-1.marcasite: it is in save format 99");
    }
    assert_eq!(files(&sandbox), ["seed-7-1.marcasite"]);
}

#[test]
fn stray_files_are_not_listed_and_change_nothing() {
    let sandbox = Sandbox::new();
    let path = seed_7(&sandbox).unwrap().path;
    for name in ["._seed-7-1.marcasite", ".DS_Store", "Thumbs.db", "desktop.ini", ".marcasite"] {
        // These bytes begin the metadata files that macOS leaves.
        fs::write(path.with_file_name(name), [0, 5, 22, 7]).unwrap();
    }
    for name in [
        "seed-7-1.marcasite.bak",
        "seed-7-1.marcasite~",
        ".seed-7-1.marcasite",
        "~syncthing~seed-7-1.marcasite.tmp",
    ] {
        fs::copy(&path, path.with_file_name(name)).unwrap();
    }
    fs::create_dir(path.with_file_name("backups.marcasite")).unwrap();
    assert_eq!(files(&sandbox), ["seed-7-1.marcasite"]);
    assert_eq!(sandbox.library.find("Seed 7").unwrap(), path);
    assert_eq!(seed_7(&sandbox).unwrap().path, path);
}

#[test]
fn a_copy_of_a_world_is_listed_and_neither_is_picked_by_their_name() {
    for name in [
        "seed-7-1 - Copy.marcasite",
        "seed-7-1 (conflicted copy 2026-01-02).marcasite",
        "seed-7-1.sync-conflict-20260102-101500-ABCDEFG.marcasite",
        "BACKUP-OF-SEED-7.MARCASITE",
    ] {
        let sandbox = Sandbox::new();
        let path = seed_7(&sandbox).unwrap().path;
        let copy = path.with_file_name(name);
        fs::copy(&path, &copy).unwrap();
        assert_eq!(files(&sandbox), ["seed-7-1.marcasite", name]);
        assert!(sandbox.library.list().unwrap().iter().all(|entry| entry.has_duplicate_name));
        let find = |name| error_message(sandbox.library.find(name));
        for message in [find("Seed 7"), find("seed 7"), error_message(seed_7(&sandbox))] {
            for file in [&path, &copy] {
                assert_says(&message, file.to_str().unwrap());
            }
        }
        assert_eq!(sandbox.library.find(name).unwrap(), copy);
        sandbox.library.rename(&copy, "Spare").unwrap();
        assert_eq!(seed_7(&sandbox).unwrap().path, path);
    }
}

#[test]
fn simultaneous_starts_make_one_world_and_delete_a_half_written_file() {
    let sandbox = Sandbox::new();
    let draft = sandbox.root.path().join("worlds/.marcasite-draft-x");
    fs::create_dir(draft.parent().unwrap()).unwrap();
    fs::write(&draft, "half a world").unwrap();
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| seed_7(&sandbox).unwrap());
        }
    });
    assert_eq!(files(&sandbox), ["seed-7-1.marcasite"]);
    assert!(!draft.exists());
}

#[test]
fn a_backup_stands_in_for_a_damaged_world_only_with_a_warning_and_never_for_a_locked_one() {
    let sandbox = Sandbox::new();
    let path = sandbox.create("first name").unwrap();
    sandbox.library.rename(&path, "Home").unwrap();
    let copy = path.with_file_name("first-name-1 - Copy.marcasite");
    fs::copy(&path, &copy).unwrap();
    run_sql(&path, "DELETE FROM meta");
    assert_eq!(sandbox.library.find("Home").unwrap(), copy);
    let warning = sandbox.library.list().unwrap()[0].ambiguity_warning().unwrap();
    assert_says(&warning, "first-name-1.marcasite may be the same world, but cannot be read");
    let _other_program = lock(&path);
    assert_says(&error_message(sandbox.library.find("Home")), IN_USE);
}

#[test]
fn an_empty_file_with_a_worlds_name_does_not_hide_it() {
    let sandbox = Sandbox::new();
    let path = sandbox.create("Home").unwrap();
    fs::write(path.with_file_name("Home.marcasite"), "").unwrap();
    assert_eq!(sandbox.library.find("Home").unwrap(), path);
}

#[cfg(unix)]
#[test]
fn a_locked_folder_holds_up_only_new_worlds_and_not_for_ever() {
    let sandbox = Sandbox::new();
    let path = seed_7(&sandbox).unwrap().path;
    let folder = fs::File::open(path.parent().unwrap()).unwrap();
    folder.lock().unwrap();
    assert_eq!(seed_7(&sandbox).unwrap().path, path);
    assert_says(&error_message(sandbox.create("new")), "another program is using the folder");
}

#[test]
fn a_seed_finds_its_world_of_any_generator_unless_one_is_asked_for() {
    let sandbox = Sandbox::new();
    let of_version = |version| {
        let spec = GeneratorSpec { version, ..GeneratorSpec::new(Scene::Terrain, "7") };
        sandbox
            .library
            .find_or_create("Seed 7", &spec, Some(version), &Blocks::built_in())
            .unwrap()
            .path
    };
    let first = of_version(1);
    assert_eq!(seed_7(&sandbox).unwrap().path, first);
    let second = of_version(2);
    assert_ne!(first, second);
    assert_eq!(of_version(1), first);
    assert_eq!(of_version(2), second);
}
