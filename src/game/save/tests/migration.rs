//! Tests of migration from format 1 to format 2.

use std::process::{Command, Stdio};
use std::time::Duration;

use super::super::database::with_suffix;
use super::super::format::check_version;
use super::super::stored::with_reader;
use super::*;

const FORMAT_1: &[u8] = include_bytes!("../../../../tests/fixtures/format-1.marcasite");
/// This environment variable tells the child process which world to migrate.
const WORLD_VARIABLE: &str = "MARCASITE_TEST_MIGRANT";

/// Copies the format 1 fixture into the library, and returns its path.
fn format_1_world(sandbox: &Sandbox) -> PathBuf {
    let path = sandbox.root.path().join("worlds/old.marcasite");
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, FORMAT_1).unwrap();
    path
}

fn version(path: &Path) -> i32 {
    with_reader(path, check_version).unwrap()
}

fn backup(path: &Path) -> PathBuf {
    with_suffix(path, ".format-1.bak")
}

#[track_caller]
fn assert_is_the_fixture(world: &StoredWorld) {
    assert_eq!(*world.state(), state_of_revision(3));
    assert_eq!(*world.column_records(), columns_of_revision(3));
    assert_eq!(world.spec().seed, "7");
    assert_eq!(world.spec().version, 1);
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
    let sandbox = Sandbox::new();
    let path = format_1_world(&sandbox);
    let before = folder_contents(&path);
    assert_is_the_fixture(&read(&path).unwrap());
    assert_eq!(check(&path).unwrap().damage, Vec::<String>::new());
    assert!(sandbox.library.list().unwrap()[0].details.is_ok());
    assert!(folder_contents(&path) == before);
}

#[test]
fn playing_migrates_once_and_keeps_the_old_file() {
    let sandbox = Sandbox::new();
    let path = format_1_world(&sandbox);
    for _ in 0..2 {
        assert_is_the_fixture(play(&path).unwrap().stored());
        assert_eq!(version(&path), 2);
        assert!(fs::read(backup(&path)).unwrap() == FORMAT_1);
        assert_eq!(folder_contents(&path).len(), 3, "the world, its lock and one backup");
    }
    assert_eq!(sandbox.library.list().unwrap().len(), 1);
}

#[test]
fn an_earlier_backup_is_never_replaced() {
    let sandbox = Sandbox::new();
    let path = format_1_world(&sandbox);
    fs::write(backup(&path), &FORMAT_1[..5000]).unwrap();
    play(&path).unwrap();
    assert!(fs::read(backup(&path)).unwrap() == FORMAT_1[..5000]);
    assert!(fs::read(with_suffix(&path, ".format-1.2.bak")).unwrap() == FORMAT_1);
}

#[test]
fn with_no_backup_or_no_write_the_world_stays_as_it_was() {
    let sandbox = Sandbox::new();
    let path = format_1_world(&sandbox);
    // A folder takes the name under which the backup is first written.
    let in_the_way = with_suffix(&path, ".bak.part");
    fs::create_dir(&in_the_way).unwrap();
    assert_says(&error_message(play(&path)), "cannot make a backup");
    fs::remove_dir(in_the_way).unwrap();

    // This index makes the migration fail part of the way through its transaction.
    run_sql(&path, "CREATE INDEX columns_by_position ON chunks (x)");
    let before = fs::read(&path).unwrap();
    assert_says(&error_message(play(&path)), "columns_by_position");
    assert!(fs::read(&path).unwrap() == before);
    assert_is_the_fixture(&read(&path).unwrap());
}

/// Copies the fixture, and adds items in so many columns that migrating it takes a while.
fn crowded(sandbox: &Sandbox) -> PathBuf {
    let path = format_1_world(sandbox);
    let item = |index: i32| {
        let stack = serde_json::json!({ "id": 1 + index % 15, "count": 1 + index % 64 });
        // Each item lies in a column of its own.
        let position = [48 * index, 70, 0];
        serde_json::json!({ "stack": stack, "position": position, "velocity": [0, 0, 0] })
    };
    let items = serde_json::Value::from_iter((0..3000).map(item));
    let new_state = format!("json_set(value, '$.items', json('{items}'))");
    run_sql(&path, &format!("UPDATE meta SET value = {new_state} WHERE key = 'state'"));
    path
}

#[test]
fn a_kill_half_way_through_loses_nothing() {
    if let Some(path) = std::env::var_os(WORLD_VARIABLE) {
        play(path.as_ref()).unwrap();
        return;
    }
    let mut random = fastrand::Rng::with_seed(2);
    let mut kills = 0;
    let mut mid_transaction = 0;
    // A kill inside the transaction is the real test, so the loop goes on until there have been
    // some.
    while kills < 30 || mid_transaction < 5 {
        assert!(kills < 600, "only {mid_transaction} kills landed in the transaction");
        let sandbox = Sandbox::new();
        let path = crowded(&sandbox);
        let bytes = fs::read(&path).unwrap();
        let original = read(&path).unwrap();
        let mut child = Command::new(std::env::current_exe().unwrap())
            .args([&this_test(), "--exact"])
            .env(WORLD_VARIABLE, &path)
            .stdout(Stdio::null())
            .spawn()
            .unwrap();
        // These files appear as the child locks the world, backs it up and begins the transaction.
        let awaited_file = with_suffix(&path, [".lock", ".bak.part", "-journal"][kills % 3]);
        while !awaited_file.exists() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        // The longest delay doubles with each kill, from 1 microsecond to about 33 milliseconds.
        let max_delay = 2u64.pow(kills as u32 % 16);
        std::thread::sleep(Duration::from_micros(random.u64(..max_delay)));
        child.kill().unwrap();
        child.wait().unwrap();
        kills += 1;
        mid_transaction += usize::from(with_suffix(&path, "-journal").exists());

        let assert_whole = |world: &StoredWorld| {
            assert!(world.state() == original.state());
            assert!(world.column_records() == original.column_records());
            assert!(stored_chunk(world, EDITED) == stored_chunk(&original, EDITED));
        };
        assert_whole(&read(&path).unwrap());
        play(&path).unwrap();
        assert_whole(&read(&path).unwrap());
        assert_eq!(version(&path), 2);
        assert!(fs::read(backup(&path)).unwrap() == bytes);
        assert!(!with_suffix(&path, ".format-1.2.bak").exists());
        assert!(!with_suffix(&path, ".bak.part").exists());
    }
    println!("{kills} kills, {mid_transaction} of them inside the transaction");
}

#[cfg(unix)]
#[test]
fn a_backup_is_as_private_as_its_world() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = Sandbox::new();
    let path = format_1_world(&sandbox);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
    let world = OpenWorld::open(&path, &Blocks::built_in()).unwrap();
    assert_eq!(world.backup(), Some(&*backup(&path)));
    assert_eq!(fs::metadata(backup(&path)).unwrap().permissions().mode() & 0o777, 0o600);
}
