//! Every entity of a world, by the column that it is in.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra_glm::DVec3;

use super::creature::Mobs;
use super::{ItemEntity, TickContext, heaps};
use crate::game::record::{SavedColumns, SavedEntity};
use crate::game::rules::body::{Body, sound_position};
use crate::game::rules::cells::is_column_lit;
use crate::game::rules::clock::Clock;
use crate::game::rules::sound_event::SoundEvents;
use crate::game::world::World;
use crate::renderer::scene::RenderScene;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ColumnPos};

/// In blocks.
const VISIBLE_RANGE: f64 = 64.0;

/// Those in land that is not loaded rest: they are not ticked, and not saved again.
#[derive(Clone, Debug, Default)]
pub struct Entities {
    /// Dropped items, oldest first. No list is empty.
    columns: BTreeMap<ColumnPos, Vec<ItemEntity>>,
    unsaved: BTreeSet<ColumnPos>,
    mobs: Mobs,
}

impl Entities {
    /// One whose position is damaged turns up at `fallback`.
    pub fn restore(saved: &SavedColumns, fallback: DVec3) -> Self {
        let mut entities = Self::default();
        for (&pos, column) in saved {
            let mut items = Vec::new();
            for saved in &column.entities {
                let position = sound_position(saved.position).unwrap_or(fallback).into();
                let saved = SavedEntity { position, ..saved.clone() };
                match ItemEntity::restore(&saved) {
                    Some(item) => items.push(item),
                    None => entities.mobs.sleepers.add(pos, saved),
                }
            }
            tidy(&mut items);
            if !items.is_empty() {
                entities.columns.insert(pos, items);
            }
        }
        entities
    }

    pub fn saved(&self, pos: ColumnPos) -> Vec<SavedEntity> {
        let items = self.columns.get(&pos).into_iter().flatten().map(ItemEntity::saved);
        items.chain(self.mobs.saved(pos)).collect()
    }

    /// The columns that have changed since the last call.
    pub fn take_unsaved(&mut self) -> BTreeSet<ColumnPos> {
        self.unsaved.append(&mut self.mobs.unsaved);
        std::mem::take(&mut self.unsaved)
    }

    /// Where creatures have walked to is saved only now and then. This puts it in the next save.
    pub fn mark_creatures_unsaved(&mut self) {
        self.mobs.mark_all_unsaved();
    }

    pub fn add(&mut self, entity: ItemEntity) {
        if !entity.is_gone() {
            let column = self.columns.entry(entity.column()).or_default();
            column.push(entity);
            tidy(column);
            self.unsaved.insert(entity.column());
        }
    }

    pub fn tick(&mut self, world: &World, encounter: &mut TickContext) {
        let mut leavers = Vec::new();
        self.columns.retain(|&pos, column| {
            if !is_column_lit(world, pos) {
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
        self.mobs.tick(world, encounter);
        self.drop_spoils();
    }

    /// The nearest living creature that a gaze meets within `reach`, for [`Self::strike`].
    pub fn creature_in_reach(&self, eye: DVec3, gaze: DVec3, reach: f64) -> Option<usize> {
        self.mobs.aimed_at(eye, gaze, reach)
    }

    /// Those of the living creatures that are awake.
    pub fn creature_bodies(&self) -> impl Iterator<Item = &Body> {
        self.mobs.bodies()
    }

    pub fn strike(
        &mut self,
        world: &World,
        creature: usize,
        gaze: DVec3,
        damage: f32,
        sounds: &mut SoundEvents,
    ) {
        self.mobs.strike(creature, gaze, damage, world.blocks(), sounds);
        self.drop_spoils();
    }

    /// At once, so that a death and what it leaves are in the same save.
    fn drop_spoils(&mut self) {
        while let Some(entity) = self.mobs.spoils.pop() {
            self.add(entity);
        }
    }

    /// Whether a hostile creature is within `radius` of `point`. Nobody can sleep then.
    pub fn has_hostile_near(&self, point: DVec3, radius: f64) -> bool {
        self.mobs.has_hostile_near(point, radius)
    }

    pub fn draw(&self, world: &World, eye: DVec3, clock: &Clock, scene: &mut RenderScene) {
        self.mobs.draw(world, eye, clock.blend(), &mut scene.creatures);
        let reach = (VISIBLE_RANGE / CHUNK_SIZE as f64).ceil() as u32;
        for pos in BlockPos::containing(eye).column().square(reach) {
            for entity in self.columns.get(&pos).into_iter().flatten() {
                if (entity.body.feet - eye).norm() < VISIBLE_RANGE {
                    entity.draw(world, clock, &mut scene.instances);
                }
            }
        }
    }

    /// The dropped items.
    #[cfg(test)]
    pub fn iter(&self) -> impl Iterator<Item = &ItemEntity> {
        self.columns.values().flatten()
    }
}

fn tidy(column: &mut Vec<ItemEntity>) {
    heaps::keep_to_cap(column);
    column.retain(|entity| !entity.is_gone());
}
