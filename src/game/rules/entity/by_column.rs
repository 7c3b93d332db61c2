//! Every entity of a world, by the column that it is in.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra_glm::DVec3;

use super::{Encounter, Entity, heaps};
use crate::game::record::{SavedColumns, SavedEntity};
use crate::game::rules::clock::Clock;
use crate::game::rules::cue::Cues;
use crate::renderer::input::ModelInstance;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ColumnPos};
use crate::voxels::world::World;

/// In blocks.
const VISIBLE_RANGE: f64 = 64.0;

/// Those in land that is not loaded rest: they are not ticked, and not saved again.
#[derive(Clone, Debug, Default)]
pub struct Entities {
    /// Oldest first. No list is empty.
    columns: BTreeMap<ColumnPos, Vec<Entity>>,
    unsaved: BTreeSet<ColumnPos>,
}

impl Entities {
    /// One whose position is damaged turns up at `fallback`.
    pub fn restore(saved: &SavedColumns, fallback: DVec3) -> Self {
        let mut entities = Self::default();
        for (&pos, column) in saved {
            let restored = column.entities.iter().map(|saved| Entity::restore(saved, fallback));
            let mut column: Vec<_> = restored.collect();
            tidy(&mut column);
            if !column.is_empty() {
                entities.columns.insert(pos, column);
            }
        }
        entities
    }

    pub fn saved(&self, pos: ColumnPos) -> Vec<SavedEntity> {
        self.columns.get(&pos).into_iter().flatten().map(Entity::saved).collect()
    }

    /// The columns that have changed since the last call.
    pub fn take_unsaved(&mut self) -> BTreeSet<ColumnPos> {
        std::mem::take(&mut self.unsaved)
    }

    pub fn add(&mut self, entity: Entity) {
        if !entity.is_gone() {
            let column = self.columns.entry(entity.column()).or_default();
            column.push(entity);
            tidy(column);
            self.unsaved.insert(entity.column());
        }
    }

    pub fn tick(&mut self, world: &World, encounter: &mut Encounter) {
        let mut leavers = Vec::new();
        self.columns.retain(|&pos, column| {
            if world.column(pos).is_none_or(|column| column.light.is_none()) {
                return true;
            }
            let count = column.len();
            let mut has_changed = false;
            for entity in column.iter_mut() {
                let before = entity.saved();
                entity.tick(world, encounter);
                has_changed |= entity.saved() != before;
            }
            has_changed |= heaps::join_neighbours(column, world.blocks());
            leavers
                .extend(column.extract_if(.., |entity| entity.is_gone() || entity.column() != pos));
            if has_changed || column.len() != count {
                self.unsaved.insert(pos);
            }
            !column.is_empty()
        });
        for entity in leavers {
            self.add(entity);
        }
    }

    /// Whether a gaze meets a living creature within `reach`.
    pub fn creature_in_reach(
        &self,
        _world: &World,
        _eye: DVec3,
        _gaze: DVec3,
        _reach: f64,
    ) -> bool {
        false
    }

    /// Strikes the nearest such creature.
    pub fn strike(
        &mut self,
        _world: &World,
        _eye: DVec3,
        _gaze: DVec3,
        _reach: f64,
        _damage: f32,
        _cues: &mut Cues,
    ) {
    }

    /// Whether a hostile creature is within `radius` of `point`. Nobody can sleep then.
    pub fn has_hostile_near(&self, _world: &World, _point: DVec3, _radius: f64) -> bool {
        false
    }

    pub fn draw(
        &self,
        world: &World,
        eye: DVec3,
        clock: &Clock,
        instances: &mut Vec<ModelInstance>,
    ) {
        let reach = (VISIBLE_RANGE / CHUNK_SIZE as f64).ceil() as u32;
        for pos in BlockPos::containing(eye).column().square(reach) {
            for entity in self.columns.get(&pos).into_iter().flatten() {
                if (entity.body.feet - eye).norm() < VISIBLE_RANGE {
                    entity.draw(world, clock, instances);
                }
            }
        }
    }

    #[cfg(test)]
    pub fn iter(&self) -> impl Iterator<Item = &Entity> {
        self.columns.values().flatten()
    }
}

fn tidy(column: &mut Vec<Entity>) {
    heaps::keep_to_cap(column);
    column.retain(|entity| !entity.is_gone());
}
