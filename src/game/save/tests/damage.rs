//! Tests of damaged, forged and newer files.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::pyrite::{old_save, valley};
use super::*;
use crate::voxels::math::{CHUNK_VOLUME, COLUMN_CHUNKS};

/// Asserts that the world is refused with a message that gives its path and `reason`, and that it
/// is left as it was.
#[track_caller]
fn assert_refused(path: &Path, reason: &str) {
    let before = folder_contents(path);
    for message in
        [error_message(read(path)), error_message(play(path)), error_message(check(path))]
    {
        assert_says(&message, reason);
        assert_says(&message, path.to_str().unwrap());
    }
    assert!(folder_contents(path) == before, "refusing it changed the folder");
}

#[test]
fn a_newer_format_is_refused_untouched() {
    let sandbox = Sandbox::new();
    let path = sandbox.create("future").unwrap();
    run_sql(&path, "PRAGMA user_version = 3; DROP TABLE chunks");
    assert_refused(&path, "save format 3");
    assert_says(&error_message(sandbox.library.rename(&path, "past")), "update Marcasite");
}

#[test]
fn a_truncated_file_is_named() {
    let sandbox = Sandbox::new();
    let path = sandbox.played_world();
    let whole = fs::read(&path).unwrap();
    for length in [0, 50, 4096, whole.len() - 1] {
        fs::write(&path, &whole[..length]).unwrap();
        assert_refused(&path, "cut short");
    }
}

/// Asserts that a played world is refused for `reason` once `sql` has been run on it.
#[track_caller]
fn assert_refused_after(sql: &str, reason: &str) {
    let sandbox = Sandbox::new();
    let path = sandbox.played_world();
    run_sql(&path, sql);
    assert_refused(&path, reason);
}

#[test]
fn values_past_their_limits_are_refused() {
    // The old values below come from `state_of_revision`: -20.5 is the eye's x, and 1.5 is the yaw.
    let edit = |key: &str, old: &str, new: &str| {
        format!("UPDATE meta SET value = replace(value, '{old}', '{new}') WHERE key = '{key}'")
    };
    assert_refused_after(
        &edit("generator", "\"version\":2", "\"version\":3"),
        "generator version 3",
    );
    assert_refused_after(&edit("state", "-20.5", "2e9"), "a coordinate is 2e9");
    assert_refused_after(&edit("state", "-20.5", "NaN"), "`state` entry is damaged");
    assert_refused_after(&edit("state", "1.5", "1e300"), "an angle is inf");
    assert_refused_after(&edit("state", "\"id\":9", "\"id\":128"), "id 128");
    assert_refused_after(&edit("state", "index\":1", "index\":9"), "no slot 9");
    assert_refused_after(&edit("blocks", "[4,", "[20000,"), "table of blocks is damaged");
    assert_refused_after(&edit("items", "[4,", "[5,"), "table of items is damaged");
    assert_refused_after("UPDATE columns SET x = 1e15", "position is damaged");
    assert_refused_after("UPDATE columns SET z = 2000000000", "is outside the world");
    assert_refused_after("DELETE FROM meta WHERE key = 'blocks'", "`blocks` entry is missing");
    assert_refused_after(&format!("UPDATE chunks SET y = {COLUMN_CHUNKS}"), "is outside the world");
    assert_refused_after("UPDATE chunks SET x = -2147483648", "is outside the world");
    assert_refused_after("UPDATE chunks SET z = 1e15", "position is damaged");
}

#[test]
fn an_endless_view_is_not_run() {
    let endless = "DROP TABLE chunks; CREATE VIEW chunks AS WITH RECURSIVE n(x) AS \
        (SELECT 0 UNION ALL SELECT 0 FROM n) SELECT x, 0 AS y, 0 AS z, x'' AS data FROM n";
    assert_refused_after(endless, "cannot read");
}

#[test]
fn one_bad_chunk_is_named_and_kept_while_the_rest_plays() {
    let mut wrong_checksum = zlib(&[1; CHUNK_VOLUME]);
    // A zlib stream ends with its checksum, so this flips one bit of the checksum.
    *wrong_checksum.last_mut().unwrap() ^= 1;
    assert_bad_chunk_is_kept(b"junk", "corrupt");
    assert_bad_chunk_is_kept(&wrong_checksum, "corrupt");
    assert_bad_chunk_is_kept(&zlib(&[1; 100]), "100 of its 110592 cells");
    assert_bad_chunk_is_kept(&zlib(&vec![1; 10 * 1024 * 1024]), "does not end after");
    assert_bad_chunk_is_kept(&zlib(&[128; CHUNK_VOLUME]), "id 128");
    // Two planes of ones give every block the id 0x0101, which is 257.
    assert_bad_chunk_is_kept(&zlib(&[1; 2 * CHUNK_VOLUME]), "id 257");
    assert_bad_chunk_is_kept(&zlib(&[1; CHUNK_VOLUME + 1]), "1 of its 110592 cells");
}

/// Stores `bytes` as one chunk. Asserts that only its column fails, because of `cause`, and that
/// saving leaves the bytes alone.
#[track_caller]
fn assert_bad_chunk_is_kept(bytes: &[u8], cause: &str) {
    let sandbox = Sandbox::new();
    let path = sandbox.played_world();
    let database = Connection::open(&path).unwrap();
    database.execute("UPDATE chunks SET data = ?1 WHERE y = 2", [bytes]).unwrap();

    let world = play(&path).unwrap();
    let source = world.stored().source().unwrap();
    let message = error_message(source.column(EDITED.column()));
    assert_says(&message, "chunk -1,2,-3 is damaged");
    assert_says(&message, cause);
    assert!(*source.column(ColumnPos::new(5, 5)).unwrap()[0] == chunk_of_revision(3));
    world.submit(snapshot(4, &[ChunkPos::new(5, 0, 5)]));
    world.flush().unwrap();

    let report = check(&path).unwrap();
    assert_eq!(report.chunks, 2);
    assert_eq!(report.damage.len(), 1);
    let query = "SELECT data FROM chunks WHERE y = 2";
    assert!(database.query_row(query, [], |row| row.get::<_, Vec<u8>>(0)).unwrap() == bytes);
}

/// Cuts and corrupts a save in many ways. Each must end in an error that names the file, or in a
/// world whose every readable chunk is the one that was saved.
fn survives_corruption(original: &Path, cases: u32) {
    let bytes = fs::read(original).unwrap();
    let intact = read(original).unwrap();
    // Most of a file is chunk data. Flips therefore favour the first 20,000 bytes, which hold the
    // structure and the state, and the first 120, which hold SQLite's header.
    let place = prop_oneof![0..bytes.len(), 0..bytes.len().min(20_000), 0..120usize];
    let flips = prop::collection::vec((place, 1..=255u8), 0..6);
    let cut = prop::option::weighted(0.2, 0..bytes.len());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&(flips, cut), |(flips, cut)| {
        let sandbox = Sandbox::new();
        let mut bytes = bytes.clone();
        for (place, bits) in flips {
            // This flips each bit that is set in `bits`.
            bytes[place] ^= bits;
        }
        bytes.truncate(cut.unwrap_or(usize::MAX));
        let path = sandbox.root.path().join("corrupt");
        fs::write(&path, &bytes).unwrap();
        match read(&path) {
            Err(error) => assert_says(&format!("{error:#}"), path.to_str().unwrap()),
            Ok(world) => {
                assert_eq!(world.chunk_positions(), intact.chunk_positions());
                for pos in world.chunk_positions() {
                    if let Ok(grid) = world.chunks.blocks(pos) {
                        assert!(grid == Some(stored_chunk(&intact, pos)), "{pos:?} changed");
                    }
                }
                if let Ok(source) = world.source() {
                    source.column(ColumnPos::new(16, 19)).unwrap();
                }
            }
        }
        assert!(folder_contents(&path).into_values().eq([bytes]), "reading changed the folder");
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn native_saves_survive_corruption() {
    let sandbox = Sandbox::new();
    survives_corruption(&sandbox.played_world(), 400);
    let imported = sandbox.library.import(&old_save(&sandbox), None, &Blocks::built_in()).unwrap();
    survives_corruption(&imported, 150);
}

#[test]
fn pyrites_saves_survive_corruption() {
    survives_corruption(&old_save(&Sandbox::new()), 200);
    if let Some(path) = valley() {
        survives_corruption(&path, 60);
    }
}
