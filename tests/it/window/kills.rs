//! Kills the real game while it migrates, edits and saves a world, and inspects what it left.
//!
//! The player places, breaks, throws and picks up ice. None of that creates or destroys ice, so if
//! a save's blocks, inventory and dropped items come from different moments, the total is wrong.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::time::{Duration, Instant};

use fastrand::Rng;
use serde_json::Value;

use super::desktop::Desktop;
use crate::released::D2BDEE1;
use crate::released::d2bdee1::PLAYED_WORLD;
use crate::support::{KILLER, Process, Sandbox, SaveFile, TIMEOUT, float, integer};

const DEFAULT_KILLS: u64 = 36;
/// The world is restored to format 1 at the start of each round.
const KILLS_PER_ROUND: u64 = 6;
/// The generator places no block with this id or a higher one.
const FIRST_USER_ID: u64 = 37;
/// The id that the release's blocks file gives to ice.
const ICE: u64 = 45;
/// The approximate number of changes to files that the backup and the migration make together.
const CHANGES_PER_MIGRATION: u32 = 45;
/// The approximate number of changes to files that one save makes.
const CHANGES_PER_SAVE: u32 = 30;
const SIGKILL: i32 = 9;

/// The amounts of one kind of block or item, by where they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Amounts {
    placed: u64,
    carried: u64,
    dropped: u64,
}

/// A summary of a world's file, which the test reads without the game.
#[derive(Debug)]
struct Contents {
    format: i32,
    time: f64,
    amounts_by_id: BTreeMap<u64, Amounts>,
}

impl Contents {
    /// Reads a copy of the world. Opening the original would roll back an interrupted transaction,
    /// and the game must be left to do that itself.
    fn read(home: &Sandbox) -> Self {
        let scratch = Sandbox::new();
        for suffix in ["", "-journal"] {
            if let Ok(bytes) = fs::read(home.path(&format!("{PLAYED_WORLD}{suffix}"))) {
                scratch.write(&format!("copy{suffix}"), bytes);
            }
        }
        let save = SaveFile::open(&scratch.path("copy"));
        let format = save.format();
        let state = save.meta("state").unwrap();

        let mut amounts_by_id = BTreeMap::<u64, Amounts>::new();
        for cells in save.chunks().into_values() {
            assert_eq!(cells.len(), 48 * 48 * 48, "each cell is one byte, which is its id");
            for id in cells.into_iter().map(u64::from).filter(|&id| id >= FIRST_USER_ID) {
                amounts_by_id.entry(id).or_default().placed += 1;
            }
        }
        for stack in user_stacks(list(&state["player"]["inventory"])) {
            amounts_by_id.entry(stack.id).or_default().carried += stack.count;
        }

        // Format 1 keeps dropped items in the state, and later formats keep them in the columns.
        let mut dropped = Vec::new();
        for item in list(&state["items"]) {
            dropped.push(item["stack"].clone());
        }
        if format > 1 {
            for entity in save.entities() {
                dropped.push(entity["kind"]["dropped_item"].clone());
            }
        }
        for stack in user_stacks(&dropped) {
            amounts_by_id.entry(stack.id).or_default().dropped += stack.count;
        }
        Self { format, time: float(&state["time"]), amounts_by_id }
    }

    /// Returns the total amount of each of the user's blocks and items, wherever it is.
    fn totals_by_id(&self) -> BTreeMap<u64, u64> {
        let mut totals = BTreeMap::new();
        for (&id, amounts) in &self.amounts_by_id {
            totals.insert(id, amounts.placed + amounts.carried + amounts.dropped);
        }
        totals
    }

    fn ice(&self) -> Amounts {
        self.amounts_by_id[&ICE]
    }
}

struct Stack {
    id: u64,
    count: u64,
}

/// Returns the stacks of the user's own blocks and items. A null stands for an empty slot.
fn user_stacks(slots: &[Value]) -> Vec<Stack> {
    let mut stacks = Vec::new();
    for slot in slots.iter().filter(|slot| !slot.is_null()) {
        let id = integer(&slot["id"]);
        if id >= FIRST_USER_ID {
            stacks.push(Stack { id, count: integer(&slot["count"]) });
        }
    }
    stacks
}

/// Returns the elements of a JSON array, or none if the array is missing.
fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Returns xdotool commands that select the ice and then play with it at random.
fn random_input(rng: &mut Rng) -> String {
    const SELECT_ICE: &str = "key 6";
    const PLACE: &str = "click 3";
    const BREAK: &str = "click 1";
    const THROW: &str = "key q";
    // Opening or closing the inventory makes the game save.
    const SAVE: &str = "key e e";

    let mut commands = SELECT_ICE.to_owned();
    for _ in 0..300 {
        let action = match rng.u8(..10) {
            0..3 => PLACE,
            3..5 => BREAK,
            5 => THROW,
            6 => &format!("mousemove_relative -- {} {}", rng.i32(-300..300), rng.i32(-20..40)),
            _ => SAVE,
        };
        commands += &format!(" {action} sleep 0.01");
    }
    commands
}

/// The moment at which the game is killed.
#[derive(Clone, Copy)]
enum KillTime {
    /// `killer.c` kills the game when it makes this change to a file. The first change is number 1.
    AtChange(u32),
    /// The test kills the game this long after play has begun.
    AfterPlaying(Duration),
}

/// Chooses when to kill the game. The first kills of a round aim at the migration.
fn choose_kill_time(index_in_round: u64, rng: &mut Rng) -> KillTime {
    match index_in_round {
        0 | 1 => KillTime::AtChange(rng.u32(1..CHANGES_PER_MIGRATION)),
        2 => KillTime::AfterPlaying(Duration::from_millis(rng.u64(..700))),
        _ => KillTime::AtChange(rng.u32(1..12 * CHANGES_PER_SAVE)),
    }
}

/// Starts the game, sends it `input` once play has begun, and waits until it has been killed.
fn play_until_killed(desktop: &mut Desktop, kill_time: KillTime, input: &str) {
    // Changes are counted from 1, so `killer.c` never reaches this number.
    const NO_CHANGE: u32 = 0;
    let fatal_change = match kill_time {
        KillTime::AtChange(number) => number,
        KillTime::AfterPlaying(_) => NO_CHANGE,
    };
    let play_time = match kill_time {
        KillTime::AtChange(_) => TIMEOUT,
        KillTime::AfterPlaying(duration) => duration,
    };
    let mut game = desktop.home.command("--world Homestead --size 96x64 --render-distance 1");
    game.env("LD_PRELOAD", &*KILLER).env("KILL_AT", fatal_change.to_string());
    desktop.launch_command(game);

    let launched_at = Instant::now();
    let mut play_began_at: Option<Instant> = None;
    let mut xdotool = None;
    while !desktop.has_exited() {
        if play_began_at.is_none() && desktop.log().contains("screen: play") {
            xdotool = Some(Process(desktop.client("xdotool", input).spawn().unwrap()));
            play_began_at = Some(Instant::now());
        } else if play_began_at.is_some_and(|start| start.elapsed() > play_time) {
            desktop.signal("KILL");
        } else {
            assert!(launched_at.elapsed() < TIMEOUT, "{}", desktop.log());
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    assert_eq!(desktop.wait_for_exit().signal(), Some(SIGKILL), "{}", desktop.log());

    // Stopping xdotool can leave a key or a button held down.
    drop(xdotool);
    // These are the keys and buttons that `random_input` presses.
    desktop.xdotool("keyup --delay 0 6 q e mouseup 1 mouseup 3");
}

/// Asserts that the game accepts the world, and that the world's backup is complete. The backup may
/// be missing only while the world is still in format 1.
fn assert_world_is_usable(home: &Sandbox, format: i32, original: &[u8], case: &str) {
    home.run("world check Homestead").assert_success().assert_prints(&["no damage"]);
    assert_eq!(home.run("world list").stdout.lines().count(), 1, "{case}");
    match fs::read(home.path(&format!("{PLAYED_WORLD}.format-1.bak"))) {
        Ok(backup) => assert!(backup == original, "{case} spoilt the backup"),
        Err(_) => assert_eq!(format, 1, "{case} left no backup"),
    }
}

fn number_from_environment(variable: &str, default: u64) -> u64 {
    std::env::var(variable).map_or(default, |value| value.parse().unwrap())
}

#[test]
fn a_killed_game_leaves_its_world_whole_and_consistent() {
    let kills = number_from_environment("MARCASITE_KILLS", DEFAULT_KILLS);
    let seed = number_from_environment("MARCASITE_KILL_SEED", 1);
    let mut rng = Rng::with_seed(seed);

    let mut desktop = Desktop::with_home(D2BDEE1.copy_home());
    // With no hardness, ice breaks at a single click.
    desktop.home.replace_in_file("blocks.toml", "[blocks.ice]", "[blocks.ice]\nhardness = 0");
    fs::remove_file(desktop.home.path("settings.toml")).unwrap();
    let original_file = desktop.home.read(PLAYED_WORLD);
    let original = Contents::read(&desktop.home);

    let mut last_saved_time = original.time;
    let mut ice_outcomes = BTreeSet::new();
    let mut kills_in_migration = 0;
    let mut kills_in_transaction = 0;
    for kill in 0..kills {
        let index_in_round = kill % KILLS_PER_ROUND;
        if index_in_round == 0 {
            fs::remove_dir_all(desktop.home.path("worlds")).unwrap();
            desktop.home.write(PLAYED_WORLD, &original_file);
            last_saved_time = original.time;
        }
        let input = random_input(&mut rng);
        let kill_time = choose_kill_time(index_in_round, &mut rng);
        play_until_killed(&mut desktop, kill_time, &input);

        let case = format!("kill {kill} of seed {seed}");
        let contents = Contents::read(&desktop.home);
        assert_world_is_usable(&desktop.home, contents.format, &original_file, &case);
        assert_eq!(contents.totals_by_id(), original.totals_by_id(), "{case}");
        assert!(contents.time >= last_saved_time, "{case} undid an earlier save");

        last_saved_time = contents.time;
        ice_outcomes.insert(contents.ice());
        if contents.format == 1 {
            kills_in_migration += 1;
        }
        if desktop.home.path(&format!("{PLAYED_WORLD}-journal")).exists() {
            kills_in_transaction += 1;
        }
    }
    println!(
        "{kills} kills of seed {seed}: {kills_in_transaction} inside a transaction, \
         {kills_in_migration} during a migration; the ice was left in {} different ways",
        ice_outcomes.len()
    );

    // The test proves nothing unless some kills interrupted a write and the player moved some ice.
    assert!(kills_in_migration > 0 && kills_in_transaction > 0, "the kills missed");
    let start = original.ice();
    assert!(ice_outcomes.iter().any(|ice| ice.placed != start.placed), "{ice_outcomes:?}");
    assert!(ice_outcomes.iter().any(|ice| ice.carried != start.carried), "{ice_outcomes:?}");
    assert!(ice_outcomes.iter().any(|ice| ice.dropped != start.dropped), "{ice_outcomes:?}");
}
