//! Damaged, forged and newer files.

use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::pyrite::{old_save, valley};
use super::*;

/// Asserts that the world is refused for the given reason, by name, and is left as it was.
#[track_caller]
fn assert_refused(path: &Path, reason: &str) {
    let before = folder_of(path);
    for message in [refusal(read(path)), refusal(play(path)), refusal(check(path))] {
        assert_says(&message, reason);
        assert_says(&message, path.to_str().unwrap());
    }
    assert!(folder_of(path) == before, "refusing it changed the folder");
}

#[test]
fn a_newer_format_is_refused_untouched() {
    let home = Home::new();
    let path = home.create("future").unwrap();
    run_sql(&path, "PRAGMA user_version = 3; DROP TABLE chunks");
    assert_refused(&path, "save format 3");
    assert_says(&refusal(home.library.rename(&path, "past")), "update Marcasite");
}

#[test]
fn a_truncated_file_is_named() {
    let home = Home::new();
    let path = home.played();
    let whole = fs::read(&path).unwrap();
    for length in [0, 50, 4096, whole.len() - 1] {
        fs::write(&path, &whole[..length]).unwrap();
        assert_refused(&path, "cut short");
    }
}

#[test]
fn values_past_their_limits_are_refused() {
    let edit = |key: &str, old: &str, new: &str| {
        format!("UPDATE meta SET value = replace(value, '{old}', '{new}') WHERE key = '{key}'")
    };
    for (sql, reason) in [
        (edit("generator", "\"version\":2", "\"version\":3"), "generator version 3"),
        (edit("state", "-20.5", "2e9"), "a coordinate is 2e9"),
        (edit("state", "-20.5", "NaN"), "`state` entry is damaged"),
        (edit("state", "1.5", "1e300"), "an angle is inf"),
        (edit("state", "\"id\":9", "\"id\":128"), "id 128"),
        (edit("state", "index\":1", "index\":9"), "no slot 9"),
        (edit("blocks", "[4,", "[20000,"), "table of blocks is damaged"),
        (edit("items", "[4,", "[5,"), "table of items is damaged"),
        ("UPDATE columns SET x = 1e15".into(), "position is damaged"),
        ("UPDATE columns SET z = 2000000000".into(), "is outside the world"),
        ("DELETE FROM meta WHERE key = 'blocks'".into(), "`blocks` entry is missing"),
        ("UPDATE chunks SET y = 5".into(), "is outside the world"),
        ("UPDATE chunks SET x = -2147483648".into(), "is outside the world"),
        ("UPDATE chunks SET z = 1e15".into(), "position is damaged"),
    ] {
        let home = Home::new();
        let path = home.played();
        run_sql(&path, &sql);
        assert_refused(&path, reason);
    }
}

#[test]
fn an_endless_view_is_not_run() {
    let home = Home::new();
    let path = home.played();
    let endless = "DROP TABLE chunks; CREATE VIEW chunks AS WITH RECURSIVE n(x) AS \
        (SELECT 0 UNION ALL SELECT 0 FROM n) SELECT x, 0 AS y, 0 AS z, x'' AS data FROM n";
    run_sql(&path, endless);
    assert_refused(&path, "cannot read");
}

#[test]
fn one_bad_chunk_is_named_and_kept_while_the_rest_plays() {
    let zlib = |cells: &[u8]| {
        let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(cells).unwrap();
        encoder.finish().unwrap()
    };
    let mut wrong_checksum = zlib(&[1; 110_592]);
    *wrong_checksum.last_mut().unwrap() ^= 1;
    for (bytes, cause) in [
        (b"junk".to_vec(), "corrupt"),
        (wrong_checksum, "corrupt"),
        (zlib(&[1; 100]), "100 of its 110592 cells"),
        (zlib(&vec![1; 10 << 20]), "does not end after"),
        (zlib(&[128; 110_592]), "id 128"),
        (zlib(&[1; 2 * 110_592]), "id 257"),
        (zlib(&[1; 110_593]), "1 of its 110592 cells"),
    ] {
        let home = Home::new();
        let path = home.played();
        let database = Connection::open(&path).unwrap();
        database.execute("UPDATE chunks SET data = ?1 WHERE y = 2", [&bytes]).unwrap();

        let world = play(&path).unwrap();
        let source = world.stored().source().unwrap();
        let message = refusal(source.column(EDITED.column()));
        assert_says(&message, "chunk -1,2,-3 is damaged");
        assert_says(&message, cause);
        assert!(*source.column(ColumnPos::new(5, 5)).unwrap()[0] == chunk_at_turn(3));
        world.submit(snapshot(4, &[ChunkPos::new(5, 0, 5)]));
        world.flush().unwrap();

        let report = check(&path).unwrap();
        assert_eq!((report.chunks, report.damage.len()), (2, 1));
        let query = "SELECT data FROM chunks WHERE y = 2";
        assert!(database.query_row(query, [], |row| row.get::<_, Vec<u8>>(0)).unwrap() == bytes);
    }
}

/// Cuts and corrupts a save in many ways. Each must end in an error that names the file, or in a
/// world whose every readable chunk is the one that was saved.
fn survives_corruption(original: &Path, cases: u32) {
    let bytes = fs::read(original).unwrap();
    let intact = read(original).unwrap();
    // Most of a file is chunk data; the structure and the state are near its start.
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
        let home = Home::new();
        let mut bytes = bytes.clone();
        flips.into_iter().for_each(|(place, bits)| bytes[place] ^= bits);
        bytes.truncate(cut.unwrap_or(usize::MAX));
        let path = home.root.path().join("corrupt");
        fs::write(&path, &bytes).unwrap();
        match read(&path) {
            Err(error) => assert_says(&format!("{error:#}"), path.to_str().unwrap()),
            Ok(world) => {
                assert_eq!(world.chunk_positions(), intact.chunk_positions());
                for pos in world.chunk_positions() {
                    let saved = |grid| grid == Some(stored_chunk(&intact, pos));
                    assert!(world.chunks.blocks(pos).ok().is_none_or(saved), "{pos:?} changed");
                }
                if let Ok(source) = world.source() {
                    source.column(ColumnPos::new(16, 19)).unwrap();
                }
            }
        }
        assert!(folder_of(&path).into_values().eq([bytes]), "reading changed the folder");
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn our_saves_survive_corruption() {
    let home = Home::new();
    survives_corruption(&home.played(), 400);
    let imported = home.library.import(&old_save(&home), None, &Blocks::built_in()).unwrap();
    survives_corruption(&imported, 150);
}

#[test]
fn pyrites_saves_survive_corruption() {
    survives_corruption(&old_save(&Home::new()), 200);
    valley().inspect(|path| survives_corruption(path, 60));
}
