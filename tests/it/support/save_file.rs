//! Reads a saved world with SQLite alone, as `docs/save-format.md` describes it.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use flate2::read::ZlibDecoder;
use rusqlite::Connection;
use serde_json::Value;

use super::TIMEOUT;

/// An open world file. The game may have the same file open; reads wait for its writes to end.
pub struct SaveFile {
    pub connection: Connection,
}

impl SaveFile {
    pub fn open(path: &Path) -> Self {
        let connection = Connection::open(path).unwrap();
        connection.busy_timeout(TIMEOUT).unwrap();
        Self { connection }
    }

    /// Returns the version of the save format.
    pub fn format(&self) -> i32 {
        self.connection.pragma_query_value(None, "user_version", |row| row.get(0)).unwrap()
    }

    /// Returns an entry of the `meta` table, or `None` if the game has not written it yet.
    pub fn meta_bytes(&self, key: &str) -> Option<Vec<u8>> {
        let query = "SELECT CAST(value AS BLOB) FROM meta WHERE key = ?1";
        self.connection.query_row(query, [key], |row| row.get(0)).ok()
    }

    /// Returns an entry of the `meta` table, parsed as JSON.
    pub fn meta(&self, key: &str) -> Option<Value> {
        serde_json::from_slice(&self.meta_bytes(key)?).ok()
    }

    /// Returns the player, or `None` if the game has not saved one yet.
    pub fn player(&self) -> Option<Value> {
        let player = self.meta("state")?["player"].take();
        if player.is_null() { None } else { Some(player) }
    }

    pub fn chunk_count(&self) -> u32 {
        self.connection.query_row("SELECT count(*) FROM chunks", [], |row| row.get(0)).unwrap()
    }

    /// Returns the decompressed bytes of each stored chunk, by the chunk's position.
    pub fn chunks(&self) -> BTreeMap<[i32; 3], Vec<u8>> {
        let mut statement = self.connection.prepare("SELECT x, y, z, data FROM chunks").unwrap();
        let mut rows = statement.query([]).unwrap();
        let mut chunks = BTreeMap::new();
        while let Some(row) = rows.next().unwrap() {
            let position = [row.get_unwrap("x"), row.get_unwrap("y"), row.get_unwrap("z")];
            let compressed: Vec<u8> = row.get_unwrap("data");
            let mut bytes = Vec::new();
            ZlibDecoder::new(compressed.as_slice()).read_to_end(&mut bytes).unwrap();
            chunks.insert(position, bytes);
        }
        chunks
    }

    /// Returns the creatures and dropped items of every column. Format 1 has no columns.
    pub fn entities(&self) -> Vec<Value> {
        self.join_column_lists("entities")
    }

    /// Returns the chests, furnaces, crops and wards of every column. A ward is a block that keeps
    /// hostile creatures away.
    pub fn block_data(&self) -> Vec<Value> {
        self.join_column_lists("block_data")
    }

    /// Joins the lists that the rows of the `columns` table hold under `key`.
    fn join_column_lists(&self, key: &str) -> Vec<Value> {
        let query = "SELECT CAST(data AS BLOB) FROM columns";
        let mut statement = self.connection.prepare(query).unwrap();
        let mut rows = statement.query([]).unwrap();
        let mut joined = Vec::new();
        while let Some(row) = rows.next().unwrap() {
            let json: Vec<u8> = row.get_unwrap(0);
            let column: Value = serde_json::from_slice(&json).unwrap();
            if let Some(list) = column[key].as_array() {
                joined.extend_from_slice(list);
            }
        }
        joined
    }
}
