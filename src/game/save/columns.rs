//! The table `columns`: entities, block data and running water, as JSON for each column that has any.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow, ensure};

use super::chunks::check_position;
use super::database::{MAX_VALUE_BYTES, Reader};
use super::known_ids::KnownIds;
use crate::game::record::{Bounded, SavedColumn, SavedColumns};
use crate::voxels::math::{BlockPos, ColumnPos};

#[derive(Default)]
pub struct ColumnRecords {
    pub sound: SavedColumns,
    pub damaged: Vec<DamagedRecord>,
}

/// It stays in the file, and its column is left out of play.
pub struct DamagedRecord {
    pub row: i64,
    pos: ColumnPos,
    cause: String,
}

impl ColumnRecords {
    pub fn read(reader: &Reader, items: &KnownIds) -> Result<Self> {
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
            let column = text.and_then(|text| parse(&text, pos, items)).and_then(|column| {
                ensure!(!records.sound.contains_key(&pos), "the column has more than one record");
                Ok(column)
            });
            match column {
                Ok(column) => {
                    records.sound.insert(pos, column);
                }
                Err(error) => {
                    records.damaged.push(DamagedRecord {
                        row: row.get(0)?,
                        pos,
                        cause: format!("{error:#}"),
                    });
                }
            }
        }
        Ok(records)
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
    let inside = |[x, y, z]: [i32; 3]| {
        let block = BlockPos::new(x, y, z);
        let is_inside = block.column() == pos && block.is_within_height();
        is_inside.then_some(block).with_context(|| format!("block {x},{y},{z} is not in it"))
    };
    let mut seen = BTreeSet::new();
    for position @ [x, y, z] in column.block_data.iter().map(|block| block.position) {
        ensure!(seen.insert(inside(position)?), "block {x},{y},{z} is in it twice");
    }
    for trickle in &column.trickles {
        inside(trickle.into)?;
    }
    Ok(column)
}
