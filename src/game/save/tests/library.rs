//! Tests of naming, finding and removing worlds.

use super::*;

#[test]
fn any_name_is_kept_and_stays_inside_the_folder() {
    let sandbox = Sandbox::new();
    let long = "山".repeat(200);
    let names = [
        "../../escape",
        "/etc/passwd",
        "..",
        ".",
        "a\\b:c*?",
        "CON",
        "it's \"mine\"; --",
        "Мой мир",
        "世界",
        "عالم",
        "🌋",
        "-rf",
        "file:x?mode=ro",
        &long,
    ];
    for name in names {
        let path = sandbox.create(name).unwrap();
        assert_eq!(path.parent().unwrap(), sandbox.root.path().join("worlds"));
        assert_eq!(sandbox.library.find(name).unwrap(), path, "{name}");
    }
    let mut listed: Vec<_> =
        sandbox.library.list().unwrap().into_iter().map(|entry| entry.name).collect();
    listed.sort_by_key(|name| names.iter().position(|known| known == name));
    assert_eq!(listed, names);
    assert_eq!(fs::read_dir(sandbox.root.path()).unwrap().count(), 1);

    assert_says(&error_message(sandbox.create(" \n")), "needs a name");
    assert_says(&error_message(sandbox.create(&(long + "山"))), "at most 200 characters");
}

#[test]
fn a_name_that_is_taken_never_overwrites() {
    let sandbox = Sandbox::new();
    let first = sandbox.played_world();
    let second = sandbox.create("Played").unwrap();
    assert_eq!(sandbox.library.find("Played (2)").unwrap(), second);
    assert_says(&error_message(sandbox.library.rename(&second, "PLAYED")), "already called");
    assert_eq!(*read(&first).unwrap().state(), state_of_revision(3));
}

#[test]
fn a_world_is_found_by_name_in_any_case_or_by_path() {
    let sandbox = Sandbox::new();
    let path = sandbox.played_world();
    sandbox.library.rename(&path, " Far Öland ").unwrap();
    assert_eq!(sandbox.library.find("far öland").unwrap(), path);
    assert_eq!(sandbox.library.find(&path).unwrap(), path);
    assert_says(&error_message(sandbox.library.find("Far Oland")), "did you mean `Far Öland`?");
    assert_says(
        &error_message(sandbox.library.find("played")),
        "no world or file is called `played`",
    );
}

#[test]
fn the_list_has_the_last_played_first_and_says_what_is_wrong_with_the_rest() {
    let sandbox = Sandbox::new();
    let [old, broken, _] = ["a old", "b broken", "c new"].map(|name| sandbox.create(name).unwrap());
    run_sql(&old, "UPDATE meta SET value = '1000' WHERE key = 'last_played'");
    fs::write(&broken, "hello").unwrap();
    let list = sandbox.library.list().unwrap();
    let names: Vec<_> = list.iter().map(|entry| entry.name.as_str()).collect();
    assert_eq!(names, ["c new", "a old", "b-broken-1"]);
    let details = list[0].details.as_ref().unwrap();
    assert_eq!(details.mode, GameMode::Survival);
    assert_eq!(details.scene, Scene::Terrain);
    assert_eq!(details.seed, "7");
    assert_eq!(list[2].details.as_ref().unwrap_err(), "it is not a saved world");
}

#[test]
fn deleting_removes_every_file_of_that_world_and_no_other() {
    let sandbox = Sandbox::new();
    let kept = sandbox.create("kept").unwrap();
    sandbox.library.delete(&sandbox.played_world()).unwrap();
    assert_eq!(folder_contents(&kept).into_keys().collect::<Vec<_>>(), [kept]);

    let outside = sandbox.root.path().join("outside.marcasite");
    fs::write(&outside, "").unwrap();
    assert_says(&error_message(sandbox.library.delete(&outside)), "it is not in");
    assert!(outside.exists());
}
