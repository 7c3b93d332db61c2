//! The tables of a native save, and how they are read and written.

use std::fs;
use std::path::Path;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use rusqlite::types::FromSql;
use rusqlite::{Connection, OpenFlags, OptionalExtension, ToSql, Transaction, TransactionBehavior};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::chunks::{Chunks, check_position};
use super::columns::ColumnRecords;
use super::contents::{Contents, Header, SaveFormat};
use super::database::{MAX_VALUE_BYTES, Reader, connect};
use super::format_1::{self, StateWithItems};
use super::known_ids::KnownIds;
use crate::content::IdTables;
use crate::game::generator::GeneratorSpec;
use crate::game::record::{Bounded, SavedColumn, SavedState};
use crate::voxels::math::{ChunkPos, ColumnPos};

pub const FORMAT_VERSION: i32 = 2;
/// This number in SQLite's header marks a database as a Marcasite world.
const APPLICATION_ID: i32 = i32::from_be_bytes(*b"MRCS");

const FORMAT_1_TABLES: &str = "\
    CREATE TABLE meta (key TEXT PRIMARY KEY, value NOT NULL);
    CREATE TABLE chunks (x INTEGER, y INTEGER, z INTEGER, data BLOB NOT NULL, PRIMARY KEY (x, y, z));";
/// The `columns` table has no primary key, so that a damaged row can stay beside its replacement.
const FORMAT_2_TABLES: &str = "\
    CREATE TABLE columns (x INTEGER, z INTEGER, data TEXT NOT NULL);
    CREATE INDEX columns_by_position ON columns (x, z);";

/// Returns the file's format version. Fails unless the file is a native save, in a format that this
/// program knows.
pub fn check_version(reader: &Reader) -> Result<i32> {
    ensure!(reader.pragma("application_id")? == APPLICATION_ID, "it is not a Marcasite world");
    let version = reader.pragma("user_version")?;
    ensure!(
        version <= FORMAT_VERSION,
        "it is in save format {version}, and this program reads up to format {FORMAT_VERSION}: \
         update Marcasite"
    );
    ensure!(version >= 1, "the file is damaged: there is no save format {version}");
    Ok(version)
}

/// Reads a whole native save, of any format version.
pub fn read(reader: &Reader) -> Result<Contents> {
    let version = check_version(reader)?;
    reader.verify()?;
    let header = read_header(reader, version)?;
    let chunks = Chunks::read(reader, KnownIds::of(&header.ids.blocks))?;
    let records = read_columns(reader, version, &KnownIds::of(&header.ids.items))?;
    Ok(Contents { format: SaveFormat::Native { version }, header, chunks, records })
}

/// Reads the header of any format version. Format 1's dropped items are left to [`read_columns`].
pub fn read_header(reader: &Reader, version: i32) -> Result<Header> {
    let spec: GeneratorSpec = json(reader, "generator")?;
    spec.check()?;
    let blocks = json(reader, "blocks")?;
    let ids = match version {
        1 => format_1::id_tables(blocks),
        _ => IdTables { blocks, items: json(reader, "items")? },
    };
    Ok(Header { name: json(reader, "name")?, spec, ids, state: json(reader, "state")? })
}

fn read_columns(reader: &Reader, version: i32, items: &KnownIds) -> Result<ColumnRecords> {
    if version == 1 {
        let state: StateWithItems = json(reader, "state")?;
        return Ok(ColumnRecords { intact: state.item_columns()?, damaged: Vec::new() });
    }
    ColumnRecords::read(reader, items)
}

pub fn read_last_played(reader: &Reader) -> Result<SystemTime> {
    let seconds = Duration::from_secs(json(reader, "last_played")?);
    SystemTime::UNIX_EPOCH.checked_add(seconds).context("its `last_played` entry is damaged")
}

pub fn read_thumbnail(reader: &Reader) -> Result<Option<Vec<u8>>> {
    value(reader, "thumbnail")
}

/// Reads the fingerprint of the foreign file that the world was imported from.
pub fn read_origin(reader: &Reader) -> Result<u32> {
    json(reader, "origin")
}

/// Reads an entry of the `meta` table, or returns `None` if it is missing or too large.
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
pub struct Editor {
    pub(super) connection: Connection,
    /// The rows of `columns` that could not be read, and so are never replaced.
    pub damaged_rows: Vec<i64>,
}

impl Editor {
    pub fn open(path: &Path) -> Result<Self> {
        if cfg!(windows) {
            // If another program is blocking writes, SQLite would report the file as read-only.
            // Opening it here gives the true error.
            fs::File::options().write(true).open(path)?;
        }
        // The path is made absolute, since SQLite treats one that starts with `file:` as a URI.
        let connection = connect(&fs::canonicalize(path)?, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        // A rollback journal, unlike a write-ahead log, leaves a world whole in one file, which
        // players can copy. SQLite commits by removing the journal, so the folder must be synced
        // too if the commit is to survive a power cut. Only EXTRA does that. On macOS, `fullfsync`
        // is needed to get past the disk's own cache.
        connection.execute_batch(
            "PRAGMA journal_mode = DELETE; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON",
        )?;
        // A read rolls back any transaction that a crash interrupted. After that the file holds the
        // whole world, and can be backed up.
        connection.query_row("SELECT count(*) FROM sqlite_master", [], |_| Ok(()))?;
        Ok(Self { connection, damaged_rows: Vec::new() })
    }

    /// Makes all the changes, or none.
    pub fn change(&mut self, changes: impl FnOnce(&Changes) -> Result<()>) -> Result<()> {
        let transaction =
            self.connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let pending = Changes { transaction, damaged_rows: &self.damaged_rows };
        changes(&pending)?;
        Ok(pending.transaction.commit()?)
    }
}

/// An open transaction, with a method for each kind of change to a save.
pub struct Changes<'a> {
    transaction: Transaction<'a>,
    damaged_rows: &'a [i64],
}

impl Changes<'_> {
    /// Turns an empty database into a world.
    pub fn create(&self, header: &Header) -> Result<()> {
        self.transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
        self.transaction.execute_batch(FORMAT_1_TABLES)?;
        self.add_format_2_tables()?;
        self.set_json("generator", &header.spec)?;
        self.set_name(&header.name)?;
        self.set_ids(&header.ids)?;
        self.set_state(&header.state)
    }

    /// Upgrades the schema to format 2. The caller must set the ids, the state and the columns in
    /// the same transaction.
    pub fn add_format_2_tables(&self) -> Result<()> {
        self.transaction.pragma_update(None, "user_version", 2)?;
        Ok(self.transaction.execute_batch(FORMAT_2_TABLES)?)
    }

    pub fn set_name(&self, name: &str) -> Result<()> {
        self.set_json("name", &name)
    }

    pub fn set_origin(&self, fingerprint: u32) -> Result<()> {
        self.set_json("origin", &fingerprint)
    }

    pub fn set_ids(&self, ids: &IdTables) -> Result<()> {
        self.set_json("blocks", &ids.blocks)?;
        self.set_json("items", &ids.items)
    }

    /// Sets the state, and records that the world was played just now.
    pub fn set_state(&self, state: &SavedState) -> Result<()> {
        self.set_json("state", &state.within_limits())?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        self.set_json("last_played", &now.as_secs())
    }

    pub fn set_thumbnail(&self, png: &[u8]) -> Result<()> {
        self.set("thumbnail", png, png.len())
    }

    pub fn set_chunk(&self, pos: ChunkPos, packed: &[u8]) -> Result<()> {
        check_position(pos)?;
        let mut insert =
            self.transaction.prepare_cached("REPLACE INTO chunks VALUES (?1, ?2, ?3, ?4)")?;
        insert.execute((pos.x, pos.y, pos.z, packed))?;
        Ok(())
    }

    /// Replaces a column's record, or removes it if `column` is empty. Damaged rows are kept.
    pub fn set_column(&self, pos: ColumnPos, column: &SavedColumn) -> Result<()> {
        check_position(pos.chunk(0))?;
        let delete = "DELETE FROM columns WHERE x = ?1 AND z = ?2 \
                      AND rowid NOT IN (SELECT value FROM json_each(?3))";
        let kept = serde_json::to_string(self.damaged_rows)?;
        self.transaction.prepare_cached(delete)?.execute((pos.x, pos.z, kept))?;
        if !column.is_empty() {
            let text = serde_json::to_string(&column.within_limits())?;
            ensure!(
                text.len() <= MAX_VALUE_BYTES,
                "column {},{} would be over the limit of 32 MiB",
                pos.x,
                pos.z
            );
            let mut insert =
                self.transaction.prepare_cached("INSERT INTO columns VALUES (?1, ?2, ?3)")?;
            insert.execute((pos.x, pos.z, text))?;
        }
        Ok(())
    }

    fn set_json(&self, key: &str, value: &impl Serialize) -> Result<()> {
        let text = serde_json::to_string(value)?;
        self.set(key, &text, text.len())
    }

    fn set(&self, key: &str, value: impl ToSql, bytes: usize) -> Result<()> {
        ensure!(bytes <= MAX_VALUE_BYTES, "its `{key}` entry would be over the limit of 32 MiB");
        self.transaction.execute("REPLACE INTO meta VALUES (?1, ?2)", (key, value))?;
        Ok(())
    }
}
