//! One entity, and what each kind of them does. A creature would be another variant here.

use nalgebra_glm::DVec3;

use super::dropped_item::DroppedItem;
use super::encounter::Encounter;
use crate::game::record::{SavedEntity, SavedEntityKind};
use crate::game::rules::body::{Body, VOID_DEPTH, sound_position, sound_velocity};
use crate::game::rules::clock::Clock;
use crate::game::rules::inventory::Stack;
use crate::renderer::input::ModelInstance;
use crate::voxels::math::{BlockPos, ColumnPos};
use crate::voxels::world::World;

/// Seconds after loading before a saved item can be picked up, so that a world opens as it was left.
const SETTLING_SECONDS: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub struct Entity {
    pub body: Body,
    pub yaw: f32,
    pub kind: EntityKind,
}

#[derive(Clone, Copy, Debug)]
pub enum EntityKind {
    DroppedItem(DroppedItem),
}

impl Entity {
    /// It can be picked up after `wait` seconds.
    pub fn dropped_item(stack: Stack, centre: DVec3, velocity: DVec3, yaw: f32, wait: f64) -> Self {
        let item = DroppedItem { id: stack.id, count: stack.count.into(), wear: stack.wear, wait };
        Self { body: DroppedItem::body(centre, velocity), yaw, kind: EntityKind::DroppedItem(item) }
    }

    /// One whose position is damaged turns up at `fallback`.
    pub fn restore(saved: &SavedEntity, fallback: DVec3) -> Self {
        let centre = sound_position(saved.position).unwrap_or(fallback);
        let velocity = sound_velocity(saved.velocity);
        let (body, kind) = match saved.kind {
            SavedEntityKind::DroppedItem { id, count, wear } => (
                DroppedItem::body(centre, velocity),
                EntityKind::DroppedItem(DroppedItem { id, count, wear, wait: SETTLING_SECONDS }),
            ),
        };
        Self { body, yaw: saved.yaw, kind }
    }

    pub fn saved(&self) -> SavedEntity {
        let kind = match self.kind {
            EntityKind::DroppedItem(DroppedItem { id, count, wear, .. }) => {
                SavedEntityKind::DroppedItem { id, count, wear }
            }
        };
        let (position, velocity) = (self.body.centre().into(), self.body.velocity.into());
        SavedEntity { position, velocity, yaw: self.yaw, kind }
    }

    pub fn column(&self) -> ColumnPos {
        BlockPos::containing(self.body.centre()).column()
    }

    pub fn is_gone(&self) -> bool {
        let is_used_up = match self.kind {
            EntityKind::DroppedItem(item) => item.count == 0 || item.id.0 == 0,
        };
        is_used_up || self.body.feet.y <= VOID_DEPTH
    }

    pub fn as_dropped_item(&mut self) -> Option<&mut DroppedItem> {
        match &mut self.kind {
            EntityKind::DroppedItem(item) => Some(item),
        }
    }

    /// It rests until all that it touches is loaded.
    pub fn tick(&mut self, world: &World, encounter: &mut Encounter) {
        self.body.last_feet = self.body.feet;
        if self.body.has_surroundings(world) {
            match &mut self.kind {
                EntityKind::DroppedItem(item) => item.tick(&mut self.body, world, encounter),
            }
        }
    }

    pub fn draw(&self, world: &World, clock: &Clock, instances: &mut Vec<ModelInstance>) {
        match &self.kind {
            EntityKind::DroppedItem(item) => {
                item.draw(&self.body, self.yaw, world, clock, instances)
            }
        }
    }
}
