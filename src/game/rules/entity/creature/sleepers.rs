//! The sleepers, which are the creatures that exist only as saved records.
//!
//! A creature sleeps while it is far from the player, or while its species is not defined.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use nalgebra_glm::DVec3;

use super::state::Creature;
use crate::content::Blocks;
use crate::game::record::{SavedEntity, SavedEntityKind};
use crate::game::world::World;
use crate::voxels::math::ColumnPos;

/// The most sleepers that a world keeps. Sleepers of undefined species do not count.
pub const MAX_SLEEPERS: usize = 256;
/// Play never gathers this many awake creatures. If a save has more in sight, the rest stay asleep.
const MAX_AWAKE: usize = 512;

#[derive(Clone, Debug, Default)]
pub struct Sleepers {
    /// The sleepers of each column. No list is empty.
    columns: BTreeMap<ColumnPos, Vec<SavedEntity>>,
}

/// A sleeper's place in the order of removal. Ranks are compared field by field, and the sleepers
/// with the highest ranks are removed first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    has_never_met_player: bool,
    distance_to_player: u64,
    column: ColumnPos,
    index_in_column: usize,
}

impl Sleepers {
    pub fn add(&mut self, column: ColumnPos, saved: SavedEntity) {
        self.columns.entry(column).or_default().push(saved);
    }

    pub fn in_column(&self, column: ColumnPos) -> &[SavedEntity] {
        self.columns.get(&column).map_or(&[], Vec::as_slice)
    }

    /// Moves the sleepers of a column to `awake`, if their species is defined and there is room.
    pub fn wake(&mut self, column: ColumnPos, world: &World, awake: &mut Vec<Creature>) {
        let Some(sleepers) = self.columns.remove(&column) else { return };
        for saved in sleepers {
            if awake.len() < MAX_AWAKE
                && let Some(creature) = Creature::restore(&saved, column, world)
            {
                awake.push(creature);
            } else {
                self.add(column, saved);
            }
        }
    }

    /// Removes the sleepers beyond [`MAX_SLEEPERS`], and adds their columns to `unsaved`.
    ///
    /// The sleepers that the player has never met go first. Within each group, the farthest go
    /// first.
    pub fn remove_excess(
        &mut self,
        player_feet: DVec3,
        blocks: &Blocks,
        unsaved: &mut BTreeSet<ColumnPos>,
    ) {
        let mut ranks = self.ranks(player_feet, blocks);
        if ranks.len() <= MAX_SLEEPERS {
            return;
        }
        ranks.sort_unstable();
        let mut excess = ranks.split_off(MAX_SLEEPERS);
        // Removing the highest index first keeps the other indices valid.
        excess.sort_unstable_by_key(|rank| Reverse(rank.index_in_column));
        for Rank { column, index_in_column, .. } in excess {
            self.columns.entry(column).or_default().remove(index_in_column);
            unsaved.insert(column);
        }
        self.columns.retain(|_, sleepers| !sleepers.is_empty());
    }

    /// Returns the rank of each sleeper whose species is defined.
    fn ranks(&self, player_feet: DVec3, blocks: &Blocks) -> Vec<Rank> {
        let mut ranks = Vec::new();
        for (&column, sleepers) in &self.columns {
            for (index_in_column, saved) in sleepers.iter().enumerate() {
                if let SavedEntityKind::Creature { name, met, .. } = &saved.kind
                    && blocks.species_named(name).is_some()
                {
                    ranks.push(Rank {
                        has_never_met_player: !met,
                        distance_to_player: column.distance_to(player_feet) as u64,
                        column,
                        index_in_column,
                    });
                }
            }
        }
        ranks
    }
}
