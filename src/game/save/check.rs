//! Looks through a whole save for damage.

use std::path::Path;

use anyhow::Result;

use super::StoredWorld;
use crate::content::Blocks;

/// The damage that a check found.
#[derive(Debug)]
pub struct DamageReport {
    /// The number of stored chunks.
    pub chunks: usize,
    /// A message for each chunk whose blocks or light cannot be read.
    pub damage: Vec<String>,
    /// A message for each column whose record of entities and block data cannot be read.
    pub damaged_records: Vec<String>,
}

/// Reads all of a native or Pyrite save. Fails only if the save cannot be opened at all.
pub fn check(path: &Path) -> Result<DamageReport> {
    let StoredWorld { chunks, records, .. } = StoredWorld::open(path, &Blocks::built_in())?;
    let light_damage =
        chunks.columns().into_iter().filter_map(|pos| chunks.column_light(pos).err());
    let damage = chunks.damage().chain(light_damage).map(|error| format!("{error:#}")).collect();
    let damaged_records = records.damaged.iter().map(|record| record.error().to_string()).collect();
    Ok(DamageReport { chunks: chunks.packed.len(), damage, damaged_records })
}
