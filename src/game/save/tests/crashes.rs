//! Kills a process that is saving, and looks at what it left.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

use super::super::database::beside;
use super::*;

const WORLD_VARIABLE: &str = "MARCASITE_TEST_VICTIM";
const KILLS: usize = 120;
/// Each turn edits the next two of these, so a lost or torn turn shows in the chunks.
const RING: u32 = 5;

fn edited_at(turn: u32) -> [ChunkPos; 2] {
    [turn, turn + 1].map(|place| ChunkPos::new((place % RING) as i32, 0, 0))
}

/// The child process: saves turn after turn, and prints each that it knows to be on disk.
fn save_until_killed(path: &Path) {
    let world = play(path).unwrap();
    let first = world.stored().state().time as u32 + 1;
    for turn in first..first + 10_000 {
        world.submit(snapshot(turn, &edited_at(turn)));
        if turn % 2 == 0 {
            world.flush().unwrap();
            println!("\nsaved {turn}");
        }
    }
}

#[test]
fn a_killed_game_leaves_a_state_that_it_really_had() {
    if let Some(path) = std::env::var_os(WORLD_VARIABLE) {
        return save_until_killed(path.as_ref());
    }
    let home = Home::new();
    let path = home.create("victim").unwrap();
    let this_test = std::thread::current().name().unwrap().to_owned();
    let mut random = fastrand::Rng::with_seed(4);
    let mut kills = 0;
    let mut mid_transaction = 0;
    // Only a kill inside a transaction tests much, so go on until there have been some.
    while kills < KILLS || mid_transaction < 5 {
        assert!(kills < 20 * KILLS, "only {mid_transaction} kills landed in a transaction");
        let mut child = Command::new(std::env::current_exe().unwrap())
            .args([&this_test, "--exact", "--nocapture"])
            .env(WORLD_VARIABLE, &path)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        let mut promises = lines.filter_map(|line| line.strip_prefix("saved ")?.parse().ok());
        // One kill in five comes without waiting, to land while the world is being opened.
        let first = (kills % 5 != 4).then(|| promises.next().expect("the child saves"));
        std::thread::sleep(Duration::from_micros(random.u64(..20_000)));
        child.kill().unwrap();
        child.wait().unwrap();
        kills += 1;
        mid_transaction += usize::from(beside(&path, "-journal").exists());

        let left = folder_of(&path);
        let world = read(&path).unwrap();
        assert!(folder_of(&path) == left, "reading changed the folder");
        let turn = world.state().time as u32;
        assert!(turn >= promises.last().or(first).unwrap_or(0), "a flushed turn was lost");
        assert_eq!(
            (world.state(), world.column_records()),
            (&state_at_turn(turn), &columns_at_turn(turn))
        );
        let turns = turn.saturating_sub(RING).max(1)..=turn;
        let last_edits: BTreeMap<_, _> =
            turns.flat_map(|turn| edited_at(turn).map(|pos| (pos, turn))).collect();
        assert!(world.chunk_positions().iter().eq(last_edits.keys()));
        for (pos, edit) in last_edits {
            assert!(stored_chunk(&world, pos) == chunk_at_turn(edit), "{pos:?} at turn {turn}");
        }
    }
    println!("{kills} kills, {mid_transaction} of them inside a transaction");
}
