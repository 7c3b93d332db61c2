//! A dropped item with its body, as it is ticked, drawn and saved.

use nalgebra_glm::DVec3;

use super::dropped_item::DroppedItem;
use super::encounter::TickContext;
use crate::game::record::{SavedEntity, SavedEntityKind};
use crate::game::rules::body::{Body, VOID_DEPTH, sound_velocity};
use crate::game::rules::clock::Clock;
use crate::game::rules::inventory::Stack;
use crate::game::world::World;
use crate::renderer::scene::ModelInstance;
use crate::voxels::math::{BlockPos, ColumnPos};

/// Seconds after loading before a saved item can be picked up, so that a world opens as it was left.
const SETTLING_SECONDS: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub struct ItemEntity {
    pub body: Body,
    pub yaw: f32,
    pub item: DroppedItem,
}

impl ItemEntity {
    /// It can be picked up after `wait` seconds.
    pub fn dropped_item(stack: Stack, centre: DVec3, velocity: DVec3, yaw: f32, wait: f64) -> Self {
        let item = DroppedItem { id: stack.id, count: stack.count.into(), wear: stack.wear, wait };
        Self { body: DroppedItem::body(centre, velocity), yaw, item }
    }

    /// `None` for a creature.
    pub fn restore(saved: &SavedEntity) -> Option<Self> {
        let SavedEntityKind::DroppedItem { id, count, wear } = saved.kind else { return None };
        let body = DroppedItem::body(saved.position.into(), sound_velocity(saved.velocity));
        Some(Self {
            body,
            yaw: saved.yaw,
            item: DroppedItem { id, count, wear, wait: SETTLING_SECONDS },
        })
    }

    pub fn saved(&self) -> SavedEntity {
        let DroppedItem { id, count, wear, .. } = self.item;
        let kind = SavedEntityKind::DroppedItem { id, count, wear };
        let (position, velocity) = (self.body.centre().into(), self.body.velocity.into());
        SavedEntity { position, velocity, yaw: self.yaw, kind }
    }

    pub fn column(&self) -> ColumnPos {
        BlockPos::containing(self.body.centre()).column()
    }

    pub fn is_gone(&self) -> bool {
        self.item.count == 0 || self.item.id.0 == 0 || self.body.feet.y <= VOID_DEPTH
    }

    /// It rests until all that it touches is loaded.
    pub fn tick(&mut self, world: &World, encounter: &mut TickContext) {
        self.body.last_feet = self.body.feet;
        if self.body.has_surroundings(world) {
            self.item.tick(&mut self.body, world, encounter);
        }
    }

    pub fn draw(&self, world: &World, clock: &Clock, instances: &mut Vec<ModelInstance>) {
        self.item.draw(&self.body, self.yaw, world, clock, instances);
    }
}
