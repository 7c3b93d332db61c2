//! From format 1 to format 2.

use std::process::{Command, Stdio};
use std::time::Duration;

use super::super::database::beside;
use super::*;

const FORMAT_1: &[u8] = include_bytes!("../../../../tests/fixtures/format-1.marcasite");
const WORLD_VARIABLE: &str = "MARCASITE_TEST_MIGRANT";

fn format_1(home: &Home) -> PathBuf {
    let path = home.root.path().join("worlds/old.marcasite");
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, FORMAT_1).unwrap();
    path
}

fn version(path: &Path) -> i32 {
    super::super::stored::reading(path, super::super::format::check_version).unwrap()
}

fn backup(path: &Path) -> PathBuf {
    beside(path, ".format-1.bak")
}

#[track_caller]
fn assert_is_the_fixture(world: &StoredWorld) {
    assert_eq!((world.state(), world.column_records()), (&state_at_turn(3), &columns_at_turn(3)));
    assert_eq!((world.spec().seed.as_str(), world.spec().version), ("7", 1));
    let source = world.source().unwrap();
    let blocks = world.blocks();
    assert_eq!(
        block_at(&*source, EDITED.origin().offset([1, 2, 3])).kind,
        blocks.kind_id("glass").unwrap()
    );
    assert_eq!(block_at(&*source, EDITED.origin()), Block::AIR);
    assert_eq!(blocks.item_id("planks"), Some(ItemId(9)));
}

#[test]
fn reading_never_migrates() {
    let home = Home::new();
    let path = format_1(&home);
    let before = folder_of(&path);
    assert_is_the_fixture(&read(&path).unwrap());
    assert_eq!(check(&path).unwrap().damage, [""; 0]);
    assert!(home.library.list().unwrap()[0].details.is_ok());
    assert!(folder_of(&path) == before);
}

#[test]
fn playing_migrates_once_and_keeps_the_old_file() {
    let home = Home::new();
    let path = format_1(&home);
    for _ in 0..2 {
        assert_is_the_fixture(play(&path).unwrap().stored());
        assert_eq!(version(&path), 2);
        assert!(fs::read(backup(&path)).unwrap() == FORMAT_1);
        assert_eq!(folder_of(&path).len(), 3, "the world, its lock and one backup");
    }
    assert_eq!(home.library.list().unwrap().len(), 1);
}

#[test]
fn an_earlier_backup_is_never_replaced() {
    let home = Home::new();
    let path = format_1(&home);
    fs::write(backup(&path), &FORMAT_1[..5000]).unwrap();
    play(&path).unwrap();
    assert!(fs::read(backup(&path)).unwrap() == FORMAT_1[..5000]);
    assert!(fs::read(beside(&path, ".format-1.2.bak")).unwrap() == FORMAT_1);
}

#[test]
fn with_no_backup_or_no_write_the_world_stays_as_it_was() {
    let home = Home::new();
    let path = format_1(&home);
    let in_the_way = beside(&path, ".bak.part");
    fs::create_dir(&in_the_way).unwrap();
    assert_says(&refusal(play(&path)), "cannot make a backup");
    fs::remove_dir(in_the_way).unwrap();

    // It fails part of the way through the transaction.
    run_sql(&path, "CREATE INDEX columns_by_position ON chunks (x)");
    let before = fs::read(&path).unwrap();
    assert_says(&refusal(play(&path)), "columns_by_position");
    assert!(fs::read(&path).unwrap() == before);
    assert_is_the_fixture(&read(&path).unwrap());
}

/// The fixture, with an item in each of enough columns that migrating takes a while.
fn crowded(home: &Home) -> PathBuf {
    let path = format_1(home);
    let item = |n: i32| {
        let stack = serde_json::json!({ "id": 1 + n % 15, "count": 1 + n % 64 });
        serde_json::json!({ "stack": stack, "position": [48 * n, 70, 0], "velocity": [0, 0, 0] })
    };
    let items = serde_json::Value::from_iter((0..3000).map(item));
    run_sql(
        &path,
        &format!(
            "UPDATE meta SET value = json_set(value, '$.items', json('{items}')) WHERE key = 'state'"
        ),
    );
    path
}

#[test]
fn a_kill_half_way_through_loses_nothing() {
    if let Some(path) = std::env::var_os(WORLD_VARIABLE) {
        play(path.as_ref()).unwrap();
        return;
    }
    let this_test = std::thread::current().name().unwrap().to_owned();
    let mut random = fastrand::Rng::with_seed(2);
    let mut kills = 0;
    let mut mid_transaction = 0;
    // Only a kill inside the transaction tests much, so go on until there have been some.
    while kills < 30 || mid_transaction < 5 {
        assert!(kills < 600, "only {mid_transaction} kills landed in the transaction");
        let home = Home::new();
        let path = crowded(&home);
        let bytes = fs::read(&path).unwrap();
        let original = read(&path).unwrap();
        let mut child = Command::new(std::env::current_exe().unwrap())
            .args([&this_test, "--exact"])
            .env(WORLD_VARIABLE, &path)
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        // Each of these appears at a later step: locking, copying, and the transaction.
        let sign = beside(&path, [".lock", ".bak.part", "-journal"][kills % 3]);
        while !sign.exists() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        std::thread::sleep(Duration::from_micros(random.u64(..1 << (kills % 16))));
        child.kill().unwrap();
        child.wait().unwrap();
        kills += 1;
        mid_transaction += usize::from(beside(&path, "-journal").exists());

        let assert_whole = |world: &StoredWorld| {
            assert!(
                (world.state(), world.column_records())
                    == (original.state(), original.column_records())
            );
            assert!(stored_chunk(world, EDITED) == stored_chunk(&original, EDITED));
        };
        assert_whole(&read(&path).unwrap());
        play(&path).unwrap();
        assert_whole(&read(&path).unwrap());
        assert!(version(&path) == 2 && fs::read(backup(&path)).unwrap() == bytes);
        assert!(!beside(&path, ".format-1.2.bak").exists() && !beside(&path, ".bak.part").exists());
    }
    println!("{kills} kills, {mid_transaction} of them inside the transaction");
}

#[cfg(unix)]
#[test]
fn a_backup_is_as_private_as_its_world() {
    use std::os::unix::fs::PermissionsExt;

    let home = Home::new();
    let path = format_1(&home);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
    let world = OpenWorld::open(&path, &Blocks::built_in()).unwrap();
    assert_eq!(world.backup(), Some(&*backup(&path)));
    assert_eq!(fs::metadata(backup(&path)).unwrap().permissions().mode() & 0o777, 0o600);
}
