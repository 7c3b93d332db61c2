//! Looks through a whole save for damage.

use std::path::Path;

use anyhow::Result;

use super::StoredWorld;
use crate::content::Blocks;

/// What a check found.
#[derive(Debug)]
pub struct DamageReport {
    /// How many chunks are stored.
    pub chunks: usize,
    /// A line for each chunk that cannot be read.
    pub damage: Vec<String>,
    /// The same for the records of columns, which hold entities and block data.
    pub damaged_records: Vec<String>,
}

/// Reads all of a save, ours or Pyrite's. Fails if it cannot be opened at all.
pub fn check(path: &Path) -> Result<DamageReport> {
    let StoredWorld { chunks, records, .. } = StoredWorld::open(path, &Blocks::built_in())?;
    let light = chunks.columns().into_iter().filter_map(|pos| chunks.column_light(pos).err());
    let damage = chunks.damage().chain(light).map(|error| format!("{error:#}")).collect();
    let damaged_records = records.damaged.iter().map(|record| record.error().to_string()).collect();
    Ok(DamageReport { chunks: chunks.packed.len(), damage, damaged_records })
}
