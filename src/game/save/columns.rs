//! Reads the `columns` table, which holds JSON for each column that has entities, block data or
//! flowing water.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow, ensure};

use super::chunks::check_position;
use super::database::{MAX_VALUE_BYTES, Reader};
use super::known_ids::KnownIds;
use crate::game::record::{Bounded, SavedColumn, SavedColumns};
use crate::voxels::math::{BlockPos, ColumnPos};

#[derive(Default)]
pub struct ColumnRecords {
    pub intact: SavedColumns,
    pub damaged: Vec<DamagedRecord>,
}

/// A record that cannot be read. It stays in the file, and its column is left out of play.
pub struct DamagedRecord {
    /// The record's `rowid` in the `columns` table.
    pub row: i64,
    pos: ColumnPos,
    cause: String,
}

impl ColumnRecords {
    pub fn read(reader: &Reader, items: &KnownIds) -> Result<Self> {
        // The query gives NULL in place of a record that is too large.
        let query =
            "SELECT rowid, x, z, CASE WHEN octet_length(data) <= ?1 THEN data END FROM columns";
        let mut statement = reader.connection.prepare(query)?;
        let mut rows = statement.query([MAX_VALUE_BYTES as i64])?;
        let mut records = Self::default();
        while let Some(row) = rows.next()? {
            let axis = |index| row.get(index).context("a column's position is damaged");
            let pos = ColumnPos::new(axis(1)?, axis(2)?);
            check_position(pos.chunk(0))?;
            let text =
                row.get::<_, String>(3).context("it is not text, or is over the limit of 32 MiB");
            let column = text.and_then(|text| parse(&text, pos, items));
            if let Err(error) = column.and_then(|column| records.add(pos, column)) {
                let cause = format!("{error:#}");
                records.damaged.push(DamagedRecord { row: row.get(0)?, pos, cause });
            }
        }
        Ok(records)
    }

    fn add(&mut self, pos: ColumnPos, column: SavedColumn) -> Result<()> {
        ensure!(!self.intact.contains_key(&pos), "the column has more than one record");
        self.intact.insert(pos, column);
        Ok(())
    }

    /// Fails if the column has a damaged record. Playing there would hide the loss.
    pub fn check(&self, pos: ColumnPos) -> Result<()> {
        match self.damaged.iter().find(|record| record.pos == pos) {
            Some(record) => Err(record.error()),
            None => Ok(()),
        }
    }
}

impl DamagedRecord {
    pub fn error(&self) -> anyhow::Error {
        anyhow!("the record of column {},{} is damaged: {}", self.pos.x, self.pos.z, self.cause)
    }
}

pub fn parse(text: &str, pos: ColumnPos, items: &KnownIds) -> Result<SavedColumn> {
    let column: SavedColumn = serde_json::from_str(text)?;
    column.check()?;
    items.check_items(column.item_ids())?;
    let check_is_inside = |[x, y, z]: [i32; 3]| -> Result<()> {
        let block = BlockPos::new(x, y, z);
        ensure!(
            block.column() == pos && block.is_within_height(),
            "block {x},{y},{z} is not in it"
        );
        Ok(())
    };
    let mut seen = BTreeSet::new();
    for block in &column.block_data {
        check_is_inside(block.position)?;
        let [x, y, z] = block.position;
        ensure!(seen.insert(block.position), "block {x},{y},{z} is in it twice");
    }
    for trickle in &column.trickles {
        check_is_inside(trickle.into)?;
    }
    Ok(column)
}
