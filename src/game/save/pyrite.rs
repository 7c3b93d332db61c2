//! Reads Pyrite's saves.

use anyhow::{Context, Result};
use rusqlite::{OptionalExtension, Row};
use serde::Deserialize;

use super::chunks::Chunks;
use super::database::Reader;
use super::header::Header;
use super::limits::MAX_VITAL;
use super::{GameMode, SavedItem, SavedPlayer, SavedStack, SavedState, survey};
use crate::game::generator::{EYE_HEIGHT, GeneratorSpec, Scene};

/// Pyrite's blocks, from id 0 up.
const BLOCKS: &str = "air sand grass dirt stone snow leaves wood gravel planks cobblestone water \
                      glowstone glass cactus stone_bricks";
const ITEMS: [(u8, &str); 2] = [(33, "stick"), (34, "wooden_pickaxe")];
/// The inventory and the crafting grid. The slot after them only previews what the grid would make.
const OWNED_SLOTS: usize = 40;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Player {
    inventory: Vec<u8>,
    counts: Vec<u8>,
    hotbar_index: u8,
    position: Option<[f64; 3]>,
    yaw: Option<f32>,
    pitch: Option<f32>,
    health: Option<f32>,
    hunger: Option<f32>,
    oxygen: Option<f32>,
    time_played: f64,
}

pub fn recognise(reader: &Reader) -> Result<bool> {
    Ok(reader.pragma("application_id")? == 0 && reader.has_column("chunks", "data")?)
}

pub fn read_header(reader: &Reader, chunks: &Chunks) -> Result<Header> {
    let query = "SELECT world_name, CAST(seed AS TEXT), game_mode FROM world_meta WHERE id = 1";
    let meta: Option<(Option<String>, Option<String>, Option<i64>)> =
        first_row(reader, "world_meta", query, |row| row.try_into())?;
    let (name, seed, mode) = meta.unwrap_or_default();

    let query = "SELECT data FROM player_data WHERE id = 1";
    let player = first_row(reader, "player_data", query, |row| row.get::<_, String>(0))?
        .map(|json| serde_json::from_str::<Player>(&json))
        .transpose()
        .context("its player is damaged")?;

    let mut spec = GeneratorSpec::new(Scene::Terrain, seed.as_deref().unwrap_or("0"));
    let land = survey::imported_land(chunks);
    let [x, y, z] = land.home.map(f64::from);
    spec.imported = Some(land);

    let state = SavedState {
        mode: if mode == Some(1) { GameMode::Survival } else { GameMode::Creative },
        time: player.as_ref().map_or(0.0, |player| player.time_played),
        player: player.map(|player| player.convert([x + 0.5, y + 1.0 + EYE_HEIGHT, z + 0.5])),
        items: read_items(reader).context("its dropped items are damaged")?,
    };
    let ids = (0..).zip(BLOCKS.split(' ')).chain(ITEMS);
    let ids = ids.map(|(id, name)| (id, name.to_owned())).collect();
    Ok(Header { name: name.unwrap_or_default(), spec, ids, state })
}

/// `None` if the row is missing, or the whole table, as it is in older saves.
fn first_row<T>(
    reader: &Reader,
    table: &str,
    query: &str,
    convert: impl FnOnce(&Row) -> rusqlite::Result<T>,
) -> Result<Option<T>> {
    if !reader.has_column(table, "id")? {
        return Ok(None);
    }
    let row = reader.connection.query_row(query, [], convert).optional();
    row.with_context(|| format!("its {table} table is damaged"))
}

fn read_items(reader: &Reader) -> Result<Vec<SavedItem>> {
    if !reader.has_column("dropped_items", "id")? {
        return Ok(Vec::new());
    }
    let query = "SELECT voxel_id, px, py, pz, vx, vy, vz FROM dropped_items ORDER BY id";
    let mut statement = reader.connection.prepare(query)?;
    let items = statement.query_map([], |row| {
        let per_millisecond: [f64; 3] = [row.get(4)?, row.get(5)?, row.get(6)?];
        Ok(SavedItem {
            stack: SavedStack { id: row.get(0)?, count: 1 },
            position: [row.get(1)?, row.get(2)?, row.get(3)?],
            velocity: per_millisecond.map(|speed| speed * 1000.0),
        })
    })?;
    Ok(items.collect::<Result<_, _>>()?)
}

impl Player {
    fn convert(self, home: [f64; 3]) -> SavedPlayer {
        let stack = |slot: usize| {
            let id = *self.inventory.get(slot)?;
            let count = self.counts.get(slot).copied().unwrap_or(1);
            (id != 0 && count != 0).then_some(SavedStack { id, count })
        };
        // Pyrite lets a fatal blow take health below zero.
        let vital = |value: Option<f32>| value.unwrap_or(MAX_VITAL).clamp(0.0, MAX_VITAL);
        SavedPlayer {
            eye: self.position.unwrap_or(home),
            yaw: self.yaw.unwrap_or(0.0),
            pitch: self.pitch.unwrap_or(0.0),
            velocity: [0.0; 3],
            health: vital(self.health),
            hunger: vital(self.hunger),
            oxygen: vital(self.oxygen),
            inventory: (0..OWNED_SLOTS).map(stack).collect(),
            hotbar_index: self.hotbar_index,
        }
    }
}
