//! All entities of a world.

use std::collections::BTreeSet;

use nalgebra_glm::DVec3;

use super::creature::Mobs;
use super::item::{DroppedItems, ItemEntity};
use super::tick_context::TickContext;
use crate::game::record::{SavedColumns, SavedEntity};
use crate::game::rules::saved_motion::valid_position;
use crate::game::rules::sound_event::SoundEvents;
use crate::game::world::World;
use crate::voxels::math::ColumnPos;

/// The dropped items and the creatures of a world.
///
/// An entity in a column that is not loaded stays as it is. It is neither ticked nor saved again.
#[derive(Clone, Debug, Default)]
pub struct Entities {
    pub items: DroppedItems,
    pub mobs: Mobs,
}

impl Entities {
    /// Restores the entities of a save. An entity whose position is damaged is put at `fallback`.
    pub fn restore(saved: &SavedColumns, fallback: DVec3) -> Self {
        let mut entities = Self::default();
        for (&column, record) in saved {
            let mut items = Vec::new();
            for entity in &record.entities {
                let position = valid_position(entity.position).unwrap_or(fallback);
                let entity = SavedEntity { position: position.into(), ..entity.clone() };
                match ItemEntity::restore(&entity) {
                    Some(item) => items.push(item),
                    None => entities.mobs.add_sleeper(column, entity),
                }
            }
            entities.items.restore_column(column, items);
        }
        entities
    }

    /// Returns the entities of one column, in the form that a save holds.
    pub fn saved(&self, column: ColumnPos) -> Vec<SavedEntity> {
        let items = self.items.in_column(column).iter().map(ItemEntity::saved);
        items.chain(self.mobs.saved(column)).collect()
    }

    /// Returns the columns that have changed since the last call.
    pub fn take_unsaved(&mut self) -> BTreeSet<ColumnPos> {
        let mut columns = self.items.take_unsaved();
        columns.extend(self.mobs.take_unsaved());
        columns
    }

    pub fn tick(&mut self, world: &World, context: &mut TickContext) {
        self.items.tick(world, context);
        self.mobs.tick(world, context);
        self.add_creature_drops();
    }

    /// Hits a creature with an attack along `direction`. `index` comes from
    /// [`Mobs::aimed_creature`].
    pub fn hit_creature(
        &mut self,
        world: &World,
        index: usize,
        direction: DVec3,
        damage: f32,
        sounds: &mut SoundEvents,
    ) {
        self.mobs.hit(index, direction, damage, world.blocks(), sounds);
        self.add_creature_drops();
    }

    /// Moves the drops of dead creatures into the world. This happens straight after each death, so
    /// that the death and its drops are in the same save.
    fn add_creature_drops(&mut self) {
        while let Some(item) = self.mobs.pending_drops.pop() {
            self.items.add(item);
        }
    }
}
