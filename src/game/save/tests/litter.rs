//! Locks that other programs hold, and what else people leave among their worlds.

use super::pyrite::old_save;
use super::*;

const IN_USE: &str = "another program is using the file";

fn lock(path: &Path) -> Connection {
    let rival = Connection::open(path).unwrap();
    rival.execute_batch("BEGIN EXCLUSIVE").unwrap();
    rival
}

fn of_seed(home: &Home) -> Result<FoundOrMade> {
    home.library.of_seed(
        "Seed 7",
        &GeneratorSpec::new(Scene::Terrain, "7"),
        None,
        &Blocks::built_in(),
    )
}

fn files(home: &Home) -> Vec<String> {
    home.library.list().unwrap().iter().map(WorldEntry::file_name).collect()
}

#[test]
fn a_locked_world_is_found_by_its_name_and_is_not_made_again() {
    let home = Home::new();
    let blocks = Blocks::built_in();
    let original = old_save(&home);
    let seeded = of_seed(&home).unwrap().path;
    let copy = home.library.copy_of(&original, &blocks).unwrap().path;
    // Its file's name no longer gives it away.
    home.library.rename(&copy, "Старый").unwrap();
    let _rivals = [lock(&seeded), lock(&copy)];

    assert_eq!(home.library.find("старый").unwrap(), copy);
    assert_eq!(home.library.copy_of(&original, &blocks).unwrap().path, copy);
    assert_eq!(of_seed(&home).unwrap().path, seeded);
    assert_says(&refusal(home.create("seed 7")), IN_USE);
    assert_says(&refusal(home.library.import(&original, Some("Старый"), &blocks)), IN_USE);
    let list = home.library.list().unwrap();
    assert_eq!(
        list.iter().map(|entry| entry.status().unwrap_err()).collect::<Vec<_>>(),
        [IN_USE; 2]
    );
    home.create("another").unwrap();
}

#[test]
fn a_locked_file_that_shows_nothing_could_be_any_world() {
    let home = Home::new();
    let path = home.create("a").unwrap();
    run_sql(&path, "DELETE FROM meta");
    let rival = lock(&path);
    for message in
        [refusal(home.library.find("b")), refusal(home.create("b")), refusal(of_seed(&home))]
    {
        assert_says(&message, &format!("a-1.marcasite: {IN_USE}"));
    }
    drop(rival);
    home.create("b").unwrap();
}

#[test]
fn a_world_that_cannot_be_read_is_not_taken_for_missing() {
    let home = Home::new();
    run_sql(&of_seed(&home).unwrap().path, "PRAGMA user_version = 99");
    for message in [refusal(of_seed(&home)), refusal(home.library.find("Seed 7"))] {
        assert_says(&message, "seed-7-1.marcasite: it is in save format 99");
    }
    assert_eq!(files(&home), ["seed-7-1.marcasite"]);
}

#[test]
fn litter_is_not_listed_and_changes_nothing() {
    let home = Home::new();
    let path = of_seed(&home).unwrap().path;
    for name in ["._seed-7-1.marcasite", ".DS_Store", "Thumbs.db", "desktop.ini", ".marcasite"] {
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
    assert_eq!(files(&home), ["seed-7-1.marcasite"]);
    assert_eq!(home.library.find("Seed 7").unwrap(), path);
    assert_eq!(of_seed(&home).unwrap().path, path);
}

#[test]
fn a_copy_of_a_world_is_listed_and_neither_is_picked_by_their_name() {
    for name in [
        "seed-7-1 - Copy.marcasite",
        "seed-7-1 (conflicted copy 2026-01-02).marcasite",
        "seed-7-1.sync-conflict-20260102-101500-ABCDEFG.marcasite",
        "BACKUP-OF-SEED-7.MARCASITE",
    ] {
        let home = Home::new();
        let path = of_seed(&home).unwrap().path;
        let copy = path.with_file_name(name);
        fs::copy(&path, &copy).unwrap();
        assert_eq!(files(&home), ["seed-7-1.marcasite", name]);
        assert!(home.library.list().unwrap().iter().all(|entry| entry.has_namesake));
        let find = |name| refusal(home.library.find(name));
        for message in [find("Seed 7"), find("seed 7"), refusal(of_seed(&home))] {
            for file in [&path, &copy] {
                assert_says(&message, file.to_str().unwrap());
            }
        }
        assert_eq!(home.library.find(name).unwrap(), copy);
        home.library.rename(&copy, "Spare").unwrap();
        assert_eq!(of_seed(&home).unwrap().path, path);
    }
}

#[test]
fn games_that_start_together_make_one_world_and_clear_a_killed_ones_draft() {
    let home = Home::new();
    let draft = home.root.path().join("worlds/.marcasite-draft-x");
    fs::create_dir(draft.parent().unwrap()).unwrap();
    fs::write(&draft, "half a world").unwrap();
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| of_seed(&home).unwrap());
        }
    });
    assert_eq!((files(&home), draft.exists()), (vec!["seed-7-1.marcasite".into()], false));
}

#[test]
fn a_backup_stands_in_for_a_damaged_world_only_with_a_warning_and_never_for_a_locked_one() {
    let home = Home::new();
    let path = home.create("first name").unwrap();
    home.library.rename(&path, "Home").unwrap();
    let copy = path.with_file_name("first-name-1 - Copy.marcasite");
    fs::copy(&path, &copy).unwrap();
    run_sql(&path, "DELETE FROM meta");
    assert_eq!(home.library.find("Home").unwrap(), copy);
    let doubt = home.library.list().unwrap()[0].doubt().unwrap();
    assert_says(&doubt, "first-name-1.marcasite may be the same world, but cannot be read");
    let _rival = lock(&path);
    assert_says(&refusal(home.library.find("Home")), IN_USE);
}

#[test]
fn an_empty_file_with_a_worlds_name_does_not_hide_it() {
    let home = Home::new();
    let path = home.create("Home").unwrap();
    fs::write(path.with_file_name("Home.marcasite"), "").unwrap();
    assert_eq!(home.library.find("Home").unwrap(), path);
}

#[cfg(unix)]
#[test]
fn a_locked_folder_holds_up_only_new_worlds_and_not_for_ever() {
    let home = Home::new();
    let path = of_seed(&home).unwrap().path;
    let folder = fs::File::open(path.parent().unwrap()).unwrap();
    folder.lock().unwrap();
    assert_eq!(of_seed(&home).unwrap().path, path);
    assert_says(&refusal(home.create("new")), "another program is using the folder");
}

#[test]
fn a_seed_finds_its_world_of_any_generator_unless_one_is_asked_for() {
    let home = Home::new();
    let of_version = |version| {
        let spec = GeneratorSpec { version, ..GeneratorSpec::new(Scene::Terrain, "7") };
        home.library.of_seed("Seed 7", &spec, Some(version), &Blocks::built_in()).unwrap().path
    };
    let first = of_version(1);
    assert_eq!(of_seed(&home).unwrap().path, first);
    let second = of_version(2);
    assert_ne!(first, second);
    assert_eq!([of_version(1), of_version(2)], [first, second]);
}
