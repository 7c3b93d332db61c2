//! Our save's tables, and how they are read and written.

use std::fs;
use std::path::Path;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use rusqlite::types::FromSql;
use rusqlite::{Connection, OpenFlags, OptionalExtension, ToSql, Transaction, TransactionBehavior};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::SavedState;
use super::chunks::check_position;
use super::database::{Reader, connect};
use super::header::Header;
use crate::game::generator::GeneratorSpec;
use crate::voxels::math::ChunkPos;

const FORMAT_VERSION: i32 = 1;
const APPLICATION_ID: i32 = i32::from_be_bytes(*b"MRCS");
/// The most that one entry of `meta` may hold.
const MAX_VALUE_BYTES: usize = 32 << 20;

const SCHEMA: &str = "\
    CREATE TABLE meta (key TEXT PRIMARY KEY, value NOT NULL);
    CREATE TABLE chunks (x INTEGER, y INTEGER, z INTEGER, data BLOB NOT NULL, PRIMARY KEY (x, y, z));";

/// Fails unless the file is ours, in a format that this program knows.
pub fn check_version(reader: &Reader) -> Result<()> {
    ensure!(reader.pragma("application_id")? == APPLICATION_ID, "it is not a Marcasite world");
    let version = reader.pragma("user_version")?;
    ensure!(
        version <= FORMAT_VERSION,
        "it is in save format {version}, and this program reads up to format {FORMAT_VERSION}: \
         update Marcasite"
    );
    ensure!(version >= 1, "the file is damaged: there is no save format {version}");
    Ok(())
}

pub fn read_header(reader: &Reader) -> Result<Header> {
    let spec: GeneratorSpec = json(reader, "generator")?;
    spec.check()?;
    let (ids, state) = (json(reader, "blocks")?, json(reader, "state")?);
    Ok(Header { name: json(reader, "name")?, spec, ids, state })
}

pub fn read_last_played(reader: &Reader) -> Result<SystemTime> {
    let seconds = Duration::from_secs(json(reader, "last_played")?);
    SystemTime::UNIX_EPOCH.checked_add(seconds).context("its `last_played` entry is damaged")
}

pub fn read_thumbnail(reader: &Reader) -> Result<Option<Vec<u8>>> {
    value(reader, "thumbnail")
}

/// The fingerprint of the Pyrite save that the world is a copy of.
pub fn read_origin(reader: &Reader) -> Result<u32> {
    json(reader, "origin")
}

fn value<T: FromSql>(reader: &Reader, key: &str) -> Result<Option<T>> {
    let query = "SELECT value FROM meta WHERE key = ?1 AND octet_length(value) <= ?2";
    let row = reader.connection.query_row(query, (key, MAX_VALUE_BYTES as i64), |row| row.get(0));
    row.optional().with_context(|| format!("its `{key}` entry is damaged"))
}

fn json<T: DeserializeOwned>(reader: &Reader, key: &str) -> Result<T> {
    let text: String = value(reader, key)?
        .with_context(|| format!("its `{key}` entry is missing, or over the limit of 32 MiB"))?;
    serde_json::from_str(&text).with_context(|| format!("its `{key}` entry is damaged"))
}

/// A connection for changing a save.
pub struct Editor(pub(super) Connection);

impl Editor {
    pub fn open(path: &Path) -> Result<Self> {
        // SQLite would take a relative path that starts with `file:` for a URI.
        let connection = connect(&fs::canonicalize(path)?, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        // A rollback journal, unlike a write-ahead log, leaves a world whole in one file, which
        // players can copy. Syncing in full makes each commit survive a power cut.
        connection.execute_batch("PRAGMA journal_mode = DELETE; PRAGMA synchronous = FULL")?;
        Ok(Self(connection))
    }

    /// Makes all the changes, or none.
    pub fn change(&mut self, changes: impl FnOnce(&Changes) -> Result<()>) -> Result<()> {
        let open = Changes(self.0.transaction_with_behavior(TransactionBehavior::Immediate)?);
        changes(&open)?;
        Ok(open.0.commit()?)
    }
}

/// One transaction.
pub struct Changes<'a>(Transaction<'a>);

impl Changes<'_> {
    /// Turns an empty database into a world.
    pub fn create(&self, header: &Header) -> Result<()> {
        self.0.pragma_update(None, "application_id", APPLICATION_ID)?;
        self.0.pragma_update(None, "user_version", FORMAT_VERSION)?;
        self.0.execute_batch(SCHEMA)?;
        self.set_json("generator", &header.spec)?;
        self.set_name(&header.name)?;
        self.set_ids(&header.ids)?;
        self.set_state(&header.state)
    }

    pub fn set_name(&self, name: &str) -> Result<()> {
        self.set_json("name", &name)
    }

    pub fn set_origin(&self, fingerprint: u32) -> Result<()> {
        self.set_json("origin", &fingerprint)
    }

    pub fn set_ids(&self, ids: &[(u8, String)]) -> Result<()> {
        self.set_json("blocks", &ids)
    }

    /// Also records that the world was played just now.
    pub fn set_state(&self, state: &SavedState) -> Result<()> {
        // One stray number must neither stop the world from saving nor from opening again.
        let mut state = state.clone();
        state.limit_numbers(|name, value| log::warn!("{name} is {value:e}; saving it in range"));
        state.check()?;
        self.set_json("state", &state)?;
        self.set_json("last_played", &SystemTime::UNIX_EPOCH.elapsed().map_or(0, |t| t.as_secs()))
    }

    pub fn set_thumbnail(&self, png: &[u8]) -> Result<()> {
        self.set("thumbnail", png, png.len())
    }

    pub fn set_chunk(&self, pos: ChunkPos, packed: &[u8]) -> Result<()> {
        check_position(pos)?;
        let mut insert = self.0.prepare_cached("REPLACE INTO chunks VALUES (?1, ?2, ?3, ?4)")?;
        insert.execute((pos.x, pos.y, pos.z, packed))?;
        Ok(())
    }

    fn set_json(&self, key: &str, value: &impl Serialize) -> Result<()> {
        let text = serde_json::to_string(value)?;
        self.set(key, &text, text.len())
    }

    fn set(&self, key: &str, value: impl ToSql, bytes: usize) -> Result<()> {
        ensure!(bytes <= MAX_VALUE_BYTES, "its `{key}` entry would be over the limit of 32 MiB");
        self.0.execute("REPLACE INTO meta VALUES (?1, ?2)", (key, value))?;
        Ok(())
    }
}
