//! Reads the saves of Pyrite, another voxel game.

use anyhow::{Context, Result};
use rusqlite::{OptionalExtension, Row};
use serde::Deserialize;

use super::chunks::Chunks;
use super::columns::ColumnRecords;
use super::contents::{Contents, Header, SaveFormat};
use super::database::Reader;
use super::format_1::{self, LooseStack, StateWithItems};
use super::known_ids::KnownIds;
use super::pyrite_land::imported_land;
use crate::content::{IdTables, ItemId};
use crate::game::generator::{EYE_HEIGHT, GeneratorSpec, Scene};
use crate::game::record::{GameMode, MAX_VITAL, SavedPlayer, SavedStack};

/// The names of Pyrite's blocks, from id 0 up.
const BLOCKS: &str = "air sand grass dirt stone snow leaves wood gravel planks cobblestone water \
                      glowstone glass cactus stone_bricks";
/// The names of Pyrite's other items, from [`FIRST_ITEM_ID`] up.
const ITEMS: [&str; 2] = ["stick", "wooden_pickaxe"];
const FIRST_ITEM_ID: u16 = 33;
/// The value of `game_mode` in a survival world.
const SURVIVAL: i64 = 1;
/// The number of slots in the inventory and the crafting grid. The slot after them only previews
/// what the grid would make.
const OWNED_SLOTS: usize = 40;

#[derive(Default, Deserialize)]
#[serde(default)]
struct PyritePlayer {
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

/// Returns whether the database is a Pyrite save, which has chunks but no application id.
pub fn recognise(reader: &Reader) -> Result<bool> {
    Ok(reader.pragma("application_id")? == 0 && reader.has_column("chunks", "data")?)
}

/// The row of the `world_meta` table.
#[derive(Default)]
struct WorldMeta {
    name: Option<String>,
    seed: Option<String>,
    mode: Option<i64>,
}

pub fn read(reader: &Reader) -> Result<Contents> {
    reader.verify()?;
    // Pyrite's saves have no table of ids, so only the low ids that any save may hold are known.
    let chunks = Chunks::read(reader, KnownIds::of(&[]))?;
    let meta = read_meta(reader)?;
    let player = read_player(reader)?;

    let mut spec = GeneratorSpec::new(Scene::Terrain, meta.seed.as_deref().unwrap_or("0"));
    let land = imported_land(&chunks);
    let [x, y, z] = land.home.map(f64::from);
    // The eye is that of a player who stands on the middle of the home block's top.
    let default_eye = [x + 0.5, y + 1.0 + EYE_HEIGHT, z + 0.5];
    spec.imported = Some(land);

    let state = StateWithItems {
        mode: if meta.mode == Some(SURVIVAL) { GameMode::Survival } else { GameMode::Creative },
        time: player.as_ref().map_or(0.0, |player| player.time_played),
        player: player.map(|player| player.convert(default_eye)),
        items: read_items(reader).context("its dropped items are damaged")?,
    };
    let name = meta.name.unwrap_or_default();
    let fingerprint = fingerprint(&name, &spec.seed, &state, &chunks)?;
    let records = ColumnRecords { intact: state.item_columns()?, damaged: Vec::new() };
    let header = Header { name, spec, ids: id_tables(), state: state.into_state() };
    Ok(Contents { format: SaveFormat::Foreign { fingerprint }, header, chunks, records })
}

fn read_meta(reader: &Reader) -> Result<WorldMeta> {
    let query = "SELECT world_name, CAST(seed AS TEXT), game_mode FROM world_meta WHERE id = 1";
    let meta = first_row(reader, "world_meta", query, |row| {
        Ok(WorldMeta { name: row.get(0)?, seed: row.get(1)?, mode: row.get(2)? })
    })?;
    Ok(meta.unwrap_or_default())
}

fn read_player(reader: &Reader) -> Result<Option<PyritePlayer>> {
    let query = "SELECT data FROM player_data WHERE id = 1";
    let json: Option<String> = first_row(reader, "player_data", query, |row| row.get(0))?;
    let Some(json) = json else { return Ok(None) };
    let player: PyritePlayer = serde_json::from_str(&json).context("its player is damaged")?;
    Ok(Some(player))
}

fn id_tables() -> IdTables {
    let blocks = (0..).zip(BLOCKS.split(' '));
    let items = (FIRST_ITEM_ID..).zip(ITEMS);
    format_1::id_tables(blocks.chain(items).map(|(id, name)| (id, name.to_owned())).collect())
}

/// Returns a checksum that tells this save from others, and from itself after more play. Imported
/// worlds store the checksum, so the way it is computed must never change.
fn fingerprint(name: &str, seed: &str, state: &StateWithItems, chunks: &Chunks) -> Result<u32> {
    let mut sum = flate2::Crc::new();
    sum.update(&serde_json::to_vec(&(name, seed, state))?);
    for (pos, packed) in &chunks.packed {
        sum.update([pos.x, pos.y, pos.z].map(i32::to_le_bytes).as_flattened());
        sum.update(&packed.blocks);
    }
    Ok(sum.sum())
}

/// Returns the query's first row, or `None` if there is none. Older saves may lack the whole table.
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

fn read_items(reader: &Reader) -> Result<Vec<LooseStack>> {
    if !reader.has_column("dropped_items", "id")? {
        return Ok(Vec::new());
    }
    let query = "SELECT voxel_id, px, py, pz, vx, vy, vz FROM dropped_items ORDER BY id";
    let mut statement = reader.connection.prepare(query)?;
    let items = statement.query_map([], |row| {
        // Pyrite measures velocity in blocks per millisecond.
        let per_millisecond: [f64; 3] = [row.get(4)?, row.get(5)?, row.get(6)?];
        Ok(LooseStack {
            stack: SavedStack { id: ItemId(row.get(0)?), count: 1, wear: 0 },
            position: [row.get(1)?, row.get(2)?, row.get(3)?],
            velocity: per_millisecond.map(|speed| speed * 1000.0),
        })
    })?;
    Ok(items.collect::<Result<_, _>>()?)
}

impl PyritePlayer {
    /// Converts the player. `default_eye` is used if the save has no position.
    fn convert(self, default_eye: [f64; 3]) -> SavedPlayer {
        let stack = |slot: usize| {
            let id = *self.inventory.get(slot)?;
            let count = self.counts.get(slot).copied().unwrap_or(1);
            // Id 0 marks an empty slot.
            (id != 0 && count != 0).then_some(SavedStack { id: ItemId(id.into()), count, wear: 0 })
        };
        // Pyrite lets a fatal blow take health below zero.
        let vital = |value: Option<f32>| value.unwrap_or(MAX_VITAL).clamp(0.0, MAX_VITAL);
        SavedPlayer {
            eye: self.position.unwrap_or(default_eye),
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
