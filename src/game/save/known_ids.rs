//! The set of ids that a save may hold.

use anyhow::{Result, ensure};

use crate::content::ItemId;
use crate::voxels::block::BlockId;

/// The ids in one of a save's tables, plus every id below [`BlockId::LIMIT`]. The low ids are
/// always allowed because Pyrite's saves have no table, and an undefined id there is shown as a
/// placeholder.
#[derive(Clone, Debug)]
pub struct KnownIds(Vec<bool>);

impl KnownIds {
    pub fn of(table: &[(u16, String)]) -> Self {
        // There is one flag for every possible `u16`.
        let mut is_known = vec![false; 1 << u16::BITS];
        is_known[..BlockId::LIMIT].fill(true);
        for &(id, _) in table {
            is_known[usize::from(id)] = true;
        }
        Self(is_known)
    }

    pub fn check(&self, id: u16) -> Result<()> {
        ensure!(self.0[usize::from(id)], "it holds id {id}, which the world's table of ids lacks");
        Ok(())
    }

    pub fn check_items(&self, mut items: impl Iterator<Item = ItemId>) -> Result<()> {
        items.try_for_each(|item| self.check(item.0))
    }
}
