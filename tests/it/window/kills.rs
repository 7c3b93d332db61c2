//! Kills the real game while it migrates, edits and saves a world, and looks at what it left.
//!
//! The player places, breaks, throws and picks up ice. None is ever made or lost by that, so a save
//! whose blocks, inventory and dropped items are out of step has too much or too little of it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::time::{Duration, Instant};

use flate2::read::ZlibDecoder;
use rusqlite::Connection;
use serde_json::Value;

use super::desktop::{Desktop, PATIENCE, Process};
use crate::released::fixtures::{PLAYED, fixture, released_home};
use crate::support::{KILLER, Sandbox};

const USUAL_KILLS: u64 = 36;
/// The generator makes nothing from here up.
const FIRST_USER_ID: u64 = 37;
const ICE: u64 = 45;
/// About as many changes to files as the backup and the migration make, and as a save does.
const MIGRATION_CHANGES: u32 = 45;
const SAVE_CHANGES: u32 = 30;

/// What a file holds, as read without the game.
#[derive(Debug)]
struct Contents {
    format: i32,
    time: f64,
    /// Of each of the user's blocks and items, wherever they are.
    totals: BTreeMap<u64, u64>,
    /// Placed, carried and lying.
    ice: [u64; 3],
}

impl Contents {
    /// Reads a copy, so that the game is left to undo what a kill cut short.
    fn of(world: &Path) -> Self {
        let scratch = Sandbox::new();
        for suffix in ["", "-journal"] {
            if let Ok(bytes) = fs::read(format!("{}{suffix}", world.display())) {
                scratch.write(&format!("copy{suffix}"), bytes);
            }
        }
        let save = Connection::open(scratch.path("copy")).unwrap();
        let column = |query: &str| -> Vec<Vec<u8>> {
            let mut rows = save.prepare(query).unwrap();
            rows.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
        };
        let json = |query| -> Vec<Value> {
            column(query).iter().map(|text| serde_json::from_slice(text).unwrap()).collect()
        };
        let format = save.pragma_query_value(None, "user_version", |row| row.get(0)).unwrap();
        let state = json("SELECT CAST(value AS BLOB) FROM meta WHERE key = 'state'").remove(0);
        let mut contents =
            Self { format, time: state["time"].as_f64().unwrap(), totals: [].into(), ice: [0; 3] };

        for packed in column("SELECT data FROM chunks") {
            let mut cells = Vec::new();
            ZlibDecoder::new(&packed[..]).read_to_end(&mut cells).unwrap();
            assert_eq!(cells.len(), 48 * 48 * 48);
            cells.into_iter().for_each(|id| contents.count(0, id.into(), 1));
        }
        let each = |list: &Value| list.as_array().cloned().unwrap_or_default();
        let mut lying: Vec<_> =
            each(&state["items"]).iter().map(|item| item["stack"].clone()).collect();
        if format > 1 {
            let records = json("SELECT CAST(data AS BLOB) FROM columns");
            let entities = records.iter().flat_map(|record| each(&record["entities"]));
            lying.extend(entities.map(|entity| entity["kind"]["dropped_item"].clone()));
        }
        for (place, stacks) in [(1, each(&state["player"]["inventory"])), (2, lying)] {
            for stack in stacks.iter().filter(|stack| !stack.is_null()) {
                contents.count(
                    place,
                    stack["id"].as_u64().unwrap(),
                    stack["count"].as_u64().unwrap(),
                );
            }
        }
        contents
    }

    fn count(&mut self, place: usize, id: u64, count: u64) {
        if id >= FIRST_USER_ID {
            *self.totals.entry(id).or_default() += count;
        }
        if id == ICE {
            self.ice[place] += count;
        }
    }
}

/// For xdotool. Opening or closing the inventory saves.
fn random_play(random: &mut fastrand::Rng) -> String {
    let mut moves = "key 6".to_owned();
    for _ in 0..300 {
        moves += &match random.u8(..10) {
            0..3 => " click 3".into(),
            3..5 => " click 1".into(),
            5 => " key q".into(),
            6 => {
                format!(" mousemove_relative -- {} {}", random.i32(-300..300), random.i32(-20..40))
            }
            _ => " key e e".into(),
        };
        moves += " sleep 0.01";
    }
    moves
}

impl Desktop {
    /// The game ends at its `change`-th change to a file, or after `playing`.
    fn play_until_killed(&mut self, change: u32, playing: Duration, moves: &str) {
        let mut game = self.home.command();
        game.args(["--world", "Homestead", "--size", "96x64", "--render-distance", "1"]);
        self.start(game.env("LD_PRELOAD", &*KILLER).env("KILL_AT", change.to_string()));
        let (launched, mut player) = (Instant::now(), None);
        while !self.has_ended() {
            match &player {
                None if self.log().contains("screen: play") => {
                    player = Some((
                        Process(self.client("xdotool", moves).spawn().unwrap()),
                        Instant::now(),
                    ));
                }
                Some((_, since)) if since.elapsed() > playing => self.signal("KILL"),
                _ => assert!(launched.elapsed() < PATIENCE, "{}", self.log()),
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        assert_eq!(self.wait_for_exit().signal(), Some(9), "{}", self.log());
        drop(player);
        self.xdotool("keyup --delay 0 6 q e mouseup 1 mouseup 3");
    }

    /// Puts back the world as the release stored it.
    fn restore_world(&self) {
        fs::remove_dir_all(self.home.path("worlds")).unwrap();
        self.home.write(PLAYED, fs::read(fixture(&format!("home/{PLAYED}"))).unwrap());
    }
}

#[test]
fn a_killed_game_leaves_its_world_whole_and_in_step() {
    let setting = |name, usual| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let (kills, seed) =
        (setting("MARCASITE_KILLS", USUAL_KILLS), setting("MARCASITE_KILL_SEED", 1));
    let mut random = fastrand::Rng::with_seed(seed);
    let mut desktop = Desktop::with_home(released_home());
    let blocks = fs::read_to_string(desktop.home.path("blocks.toml")).unwrap();
    desktop.home.write("blocks.toml", blocks.replace("[blocks.ice]", "[blocks.ice]\nhardness = 0"));
    fs::remove_file(desktop.home.path("settings.toml")).unwrap();
    let world = desktop.home.path(PLAYED);
    let (released, start) = (fs::read(&world).unwrap(), Contents::of(&world));

    let (mut time, mut states) = (0.0, BTreeSet::new());
    let (mut in_migration, mut in_transaction) = (0, 0);
    for kill in 0..kills {
        let (forever, moves) = (PATIENCE, random_play(&mut random));
        if kill % 6 == 0 {
            desktop.restore_world();
            time = start.time;
        }
        match kill % 6 {
            0 | 1 => desktop.play_until_killed(random.u32(1..MIGRATION_CHANGES), forever, &moves),
            2 => desktop.play_until_killed(0, Duration::from_millis(random.u64(..700)), &moves),
            _ => desktop.play_until_killed(random.u32(1..12 * SAVE_CHANGES), forever, &moves),
        }

        let case = format!("kill {kill} of seed {seed}");
        desktop.home.run("world check Homestead", &[]).expect(0).says(&["no damage"]);
        assert_eq!(desktop.home.run("world list", &[]).stdout.lines().count(), 1, "{case}");
        let left = Contents::of(&world);
        assert_eq!(left.totals, start.totals, "{case}");
        assert!(left.time >= time, "{case} undid an earlier save");
        let backup = fs::read(desktop.home.path(&format!("{PLAYED}.format-1.bak")));
        assert!(backup.map_or(left.format == 1, |backup| backup == released), "{case}");

        time = left.time;
        states.insert(left.ice);
        in_migration += u64::from(left.format == 1);
        in_transaction += u64::from(desktop.home.path(&format!("{PLAYED}-journal")).exists());
    }
    println!(
        "{kills} kills of seed {seed}: {in_transaction} inside a transaction, {in_migration} during \
         a migration; the ice was left in {} different ways",
        states.len()
    );
    assert!(in_migration > 0 && in_transaction > 0, "the kills missed");
    for place in 0..3 {
        assert!(states.iter().any(|ice| ice[place] != start.ice[place]), "no play: {states:?}");
    }
}
