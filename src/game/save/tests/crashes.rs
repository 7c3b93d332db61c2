//! A test that kills a process while it is saving, and looks at what it left.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use super::super::database::with_suffix;
use super::*;

/// This environment variable tells the child process which world to save.
const WORLD_VARIABLE: &str = "MARCASITE_TEST_VICTIM";
const KILLS: usize = 120;
/// Each revision edits the next two of this many chunks, so a lost or partly written revision shows
/// in the chunks.
const RING: u32 = 5;

fn edited_at(revision: u32) -> [ChunkPos; 2] {
    [revision, revision + 1].map(|place| ChunkPos::new((place % RING) as i32, 0, 0))
}

/// Runs in the child process. It saves revision after revision, and prints each that it knows to be
/// on disk.
fn save_until_killed(path: &Path) {
    // The world's time holds the number of the last revision that was saved.
    let world = play(path).unwrap();
    let first = world.stored().state().time as u32 + 1;
    for revision in first..first + 10_000 {
        world.submit(snapshot(revision, &edited_at(revision)));
        if revision % 2 == 0 {
            world.flush().unwrap();
            // The newline keeps the message off the line that the test harness has begun.
            println!("\nsaved {revision}");
        }
    }
}

#[test]
fn a_killed_game_leaves_a_state_that_it_really_had() {
    if let Some(path) = std::env::var_os(WORLD_VARIABLE) {
        save_until_killed(path.as_ref());
        return;
    }
    let sandbox = Sandbox::new();
    let path = sandbox.create("victim").unwrap();
    let mut random = fastrand::Rng::with_seed(4);
    let mut kills = 0;
    let mut mid_transaction = 0;
    // A kill inside a transaction is the real test, so the loop goes on until there have been some.
    while kills < KILLS || mid_transaction < 5 {
        assert!(kills < 20 * KILLS, "only {mid_transaction} kills landed in a transaction");
        let mut child = Command::new(std::env::current_exe().unwrap())
            .args([&this_test(), "--exact", "--nocapture"])
            .env(WORLD_VARIABLE, &path)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        let mut flushed = lines.filter_map(|line| line.strip_prefix("saved ")?.parse().ok());
        let mut last_flushed = 0;
        // One kill in five does not wait for a save, so that it can land while the world is
        // opening.
        if kills % 5 != 4 {
            last_flushed = flushed.next().expect("the child saves");
        }
        std::thread::sleep(Duration::from_micros(random.u64(..20_000)));
        child.kill().unwrap();
        child.wait().unwrap();
        kills += 1;
        // SQLite's journal file exists only while a transaction is under way.
        mid_transaction += usize::from(with_suffix(&path, "-journal").exists());

        let left = folder_contents(&path);
        let world = read(&path).unwrap();
        assert!(folder_contents(&path) == left, "reading changed the folder");
        let revision = world.state().time as u32;
        assert!(revision >= flushed.last().unwrap_or(last_flushed), "a flushed revision was lost");
        assert_eq!(*world.state(), state_of_revision(revision));
        assert_eq!(*world.column_records(), columns_of_revision(revision));
        // This map gives the revision that last edited each chunk.
        let mut last_edits = BTreeMap::new();
        for recent in revision.saturating_sub(RING).max(1)..=revision {
            for pos in edited_at(recent) {
                last_edits.insert(pos, recent);
            }
        }
        assert!(world.chunk_positions().iter().eq(last_edits.keys()));
        for (pos, edit) in last_edits {
            assert!(
                stored_chunk(&world, pos) == chunk_of_revision(edit),
                "{pos:?} at revision {revision}"
            );
        }
    }
    println!("{kills} kills, {mid_transaction} of them inside a transaction");
}
