//! Tests of saving during play, and of each way in which that can fail.

use std::time::Duration;

use super::super::format::Editor;
use super::super::writer::Writer;
use super::*;
use crate::game::generator::Generator;
use crate::skip::skipped;

#[test]
fn what_was_submitted_is_there_on_reopening_and_the_rest_is_generated() {
    let sandbox = Sandbox::new();
    let path = sandbox.create("a").unwrap();
    let world = play(&path).unwrap();
    assert_eq!(world.stored().state().player, None);
    world.submit(Snapshot { thumbnail: Some(vec![1, 2, 3]), ..snapshot(1, &[EDITED]) });
    world.submit(snapshot(2, &[]));
    drop(world);

    let world = play(&path).unwrap();
    assert_eq!(*world.stored().state(), state_of_revision(2));
    assert_eq!(*world.stored().column_records(), columns_of_revision(2));
    let generator = Generator::new(world.stored().spec(), &world.stored().blocks()).unwrap();
    let mut expected = generator.column(EDITED.column()).unwrap();
    expected[2] = Arc::new(chunk_of_revision(1));
    assert!(world.stored().source().unwrap().column(EDITED.column()).unwrap() == expected);
    let entry = sandbox.library.list().unwrap().remove(0);
    assert_eq!(entry.details.unwrap().thumbnail, Some(vec![1, 2, 3]));
}

#[test]
fn a_second_copy_is_refused_until_the_first_has_closed() {
    let sandbox = Sandbox::new();
    let path = sandbox.played_world();
    let first = play(&path).unwrap();
    assert_says(&error_message(play(&path)), "open in another copy of the game");
    assert_says(&error_message(sandbox.library.delete(&path)), "open in another copy of the game");
    assert_eq!(*read(&path).unwrap().state(), state_of_revision(3), "reading needs no lock");
    drop(first);
    play(&path).unwrap();
}

#[test]
fn a_full_disk_is_named_and_leaves_the_last_state_whole() {
    let sandbox = Sandbox::new();
    let path = sandbox.played_world();
    let editor = Editor::open(&path).unwrap();
    // With this limit, SQLite fails to grow the file, and gives the same code as on a full disk.
    editor.connection.pragma_update(None, "max_page_count", 1).unwrap();
    let writer = Writer::start(editor, path.clone()).unwrap();
    writer.submit(snapshot(4, &[0, 1, 2, 3].map(|y| ChunkPos::new(9, y, 9))));
    let message = error_message(writer.flush());
    assert_says(&message, "the disk is full");
    assert_says(&message, path.to_str().unwrap());
    assert_eq!(writer.problem(), Some(message));
    let stored = read(&path).unwrap();
    assert_eq!(*stored.state(), state_of_revision(3));
    assert_eq!(stored.chunk_positions().len(), 2);
}

#[cfg(unix)]
#[test]
fn a_failed_write_is_merged_with_the_next_and_retried_unasked() {
    let sandbox = Sandbox::new();
    let path = sandbox.create("a").unwrap();
    let world = play(&path).unwrap();
    let away = sandbox.root.path().join("away");
    let other = ChunkPos::new(0, 0, 0);
    fs::rename(&path, &away).unwrap();
    world.submit(snapshot(1, &[EDITED]));
    assert_says(&error_message(world.flush()), "has been moved");
    world.submit(snapshot(2, &[other]));
    assert!(world.flush().is_err());

    fs::rename(&away, &path).unwrap();
    // The writer is given up to a minute to retry.
    for _ in 0..3000 {
        std::thread::sleep(Duration::from_millis(20));
        if world.problem().is_none() {
            break;
        }
    }
    assert_eq!(world.problem(), None);
    let stored = read(&path).unwrap();
    assert_eq!(*stored.state(), state_of_revision(2));
    assert!(stored_chunk(&stored, EDITED) == chunk_of_revision(1));
    assert!(stored_chunk(&stored, other) == chunk_of_revision(2));
}

/// Runs the present test again in a child process, as a user who is subject to file permissions.
#[cfg(unix)]
fn run_again_as_nobody() {
    use std::os::unix::process::CommandExt;

    const NOBODY: u32 = 65534;
    const AGAIN: &str = "MARCASITE_TEST_AS_NOBODY";
    if std::env::var_os(AGAIN).is_some() {
        skipped("permissions bind no user here");
        return;
    }
    // This path works even where the test's own folder is closed to other users.
    let mut again = std::process::Command::new("/proc/self/exe");
    again.args(["--exact", &this_test()]).env(AGAIN, "1");
    match again.env_remove("TMPDIR").current_dir("/").uid(NOBODY).gid(NOBODY).output() {
        Ok(output) => {
            std::io::Write::write_all(&mut std::io::stderr(), &output.stderr).unwrap();
            assert_says(&String::from_utf8_lossy(&output.stdout), "ok. 1 passed");
        }
        Err(error) => skipped(&format!("cannot become an ordinary user: {error}")),
    }
}

#[cfg(unix)]
#[test]
fn a_read_only_folder_is_named_and_can_still_be_read() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = Sandbox::new();
    let path = sandbox.played_world();
    let folder = path.parent().unwrap();
    fs::set_permissions(folder, PermissionsExt::from_mode(0o555)).unwrap();
    // Root can write to a read-only folder.
    if fs::write(folder.join("probe"), "").is_ok() {
        run_again_as_nobody();
        return;
    }
    assert_says(&error_message(play(&path)), "read-only");
    assert_says(&error_message(sandbox.create("b")), "read-only");
    assert_eq!(*read(&path).unwrap().state(), state_of_revision(3));
    fs::set_permissions(folder, PermissionsExt::from_mode(0o755)).unwrap();
}

#[test]
fn a_stray_number_in_the_game_does_not_cost_the_world() {
    let sandbox = Sandbox::new();
    let path = sandbox.create("a").unwrap();
    let mut stray = snapshot(1, &[EDITED]);
    stray.columns.get_mut(&ITEM_COLUMN).unwrap().entities[0].position =
        [f64::NAN, f64::NEG_INFINITY, 4.0];
    play(&path).unwrap().submit(stray);
    let stored = read(&path).unwrap();
    // NaN is saved as 0, and infinity as the coordinate limit.
    assert_eq!(stored.column_records()[&ITEM_COLUMN].entities[0].position, [0.0, -1e9, 4.0]);
    assert_eq!(stored.state().player, state_of_revision(1).player);
}

#[test]
fn a_block_that_is_no_longer_defined_survives_saving() {
    let sandbox = Sandbox::new();
    let with_block = |name: &str| {
        let file = sandbox.root.path().join("blocks.toml");
        fs::write(&file, format!("[blocks.{name}]\nlight = 5\n")).unwrap();
        Blocks::load(&file).unwrap()
    };
    let path = sandbox.create("a").unwrap();
    let world = OpenWorld::open(&path, &with_block("ruby")).unwrap();
    let ruby = world.stored().blocks().kind_id("ruby").unwrap();
    let chunks = vec![(EDITED, Arc::new(BlockGrid::uniform(Block::new(ruby))))];
    world.submit(Snapshot { chunks, ..snapshot(1, &[]) });
    drop(world);

    let world = OpenWorld::open(&path, &with_block("opal")).unwrap();
    assert_ne!(world.stored().blocks().kind_id("opal"), Some(ruby));
    world.submit(snapshot(2, &[]));
    drop(world);

    let world = StoredWorld::open(&path, &with_block("ruby")).unwrap();
    let id = block_at(&*world.source().unwrap(), EDITED.origin()).kind;
    let blocks = world.blocks();
    assert_eq!(blocks.appearance(id).name, "ruby");
    assert_eq!(blocks.registry().light_properties(id).emission, 5);
}

#[test]
fn a_commit_syncs_the_folder_and_goes_past_the_disks_cache() {
    let sandbox = Sandbox::new();
    let editor = Editor::open(&sandbox.create("a").unwrap()).unwrap();
    let pragma =
        |name| editor.connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    // SQLite reports `synchronous = EXTRA` as this number.
    const EXTRA: i32 = 3;
    assert_eq!(pragma("synchronous").unwrap(), EXTRA);
    assert_eq!(pragma("fullfsync").unwrap(), 1);
}
