//! Creatures that are far from the player, or whose species is not defined. They are only records.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra_glm::DVec3;

use super::state::Creature;
use crate::content::Blocks;
use crate::game::record::{SavedEntity, SavedEntityKind};
use crate::game::world::World;
use crate::voxels::math::ColumnPos;

/// Of species that are defined, in the whole world.
pub const MAX_SLEEPERS: usize = 256;
/// Play never gathers this many. A save that has more keeps the rest asleep.
const MAX_AWAKE: usize = 512;

#[derive(Clone, Debug, Default)]
pub struct Sleepers {
    /// No list is empty.
    columns: BTreeMap<ColumnPos, Vec<SavedEntity>>,
}

impl Sleepers {
    pub fn add(&mut self, pos: ColumnPos, saved: SavedEntity) {
        self.columns.entry(pos).or_default().push(saved);
    }

    pub fn of_column(&self, pos: ColumnPos) -> &[SavedEntity] {
        self.columns.get(&pos).map_or(&[], Vec::as_slice)
    }

    /// Moves to `awake` each of a column whose species is defined, while there is room.
    pub fn wake(&mut self, pos: ColumnPos, world: &World, awake: &mut Vec<Creature>) {
        let Some(column) = self.columns.get_mut(&pos) else { return };
        column.retain(|saved| {
            awake.len() >= MAX_AWAKE
                || Creature::restore(saved, pos, world).map(|it| awake.push(it)).is_none()
        });
        if column.is_empty() {
            self.columns.remove(&pos);
        }
    }

    /// Forgets any past the limit: first those that the player never met, and the farthest first.
    pub fn keep_to_limit(
        &mut self,
        player: DVec3,
        blocks: &Blocks,
        unsaved: &mut BTreeSet<ColumnPos>,
    ) {
        let mut ranked = Vec::new();
        for (&pos, column) in &self.columns {
            for (index, saved) in column.iter().enumerate() {
                if let SavedEntityKind::Creature { name, met, .. } = &saved.kind
                    && blocks.species_called(name).is_some()
                {
                    ranked.push((!met, pos.distance_to(player) as u64, pos, index));
                }
            }
        }
        ranked.sort_unstable();
        let forgotten = ranked.iter().skip(MAX_SLEEPERS).map(|&(.., pos, index)| (pos, index));
        for (pos, index) in BTreeSet::from_iter(forgotten).into_iter().rev() {
            self.columns.entry(pos).or_default().remove(index);
            unsaved.insert(pos);
        }
        self.columns.retain(|_, column| !column.is_empty());
    }
}
