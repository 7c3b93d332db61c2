//! One pile of items that lies in the world.

use nalgebra_glm::DVec3;

use crate::content::{Blocks, ItemId};
use crate::game::record::{SavedEntity, SavedEntityKind};
use crate::game::rules::body::Body;
use crate::game::rules::cells::is_liquid;
use crate::game::rules::clock::TICK_SECONDS;
use crate::game::rules::entity::tick_context::TickContext;
use crate::game::rules::inventory::{Inventory, Stack};
use crate::game::rules::physics::{VOID_HEIGHT, Y_AXIS};
use crate::game::rules::saved_motion::valid_velocity;
use crate::game::rules::sound_event::Sound;
use crate::game::world::World;
use crate::voxels::math::{BlockPos, ColumnPos, Face};

/// The seconds before a restored item can be picked up, so that a world opens as it was left.
const RESTORED_PICKUP_DELAY: f64 = 0.5;
/// An item is picked up within this distance of the player's centre.
const PICKUP_RANGE: f64 = 0.8;
/// An item is pulled towards the player within this distance of the player's centre.
const MAGNET_RANGE: f64 = 2.4;
const MAGNET_SPEED: f64 = 9.0;
/// The speed at which an item rises in liquid.
const FLOAT_SPEED: f64 = 1.2;

// These ease rates set how quickly an item's velocity changes.
const MAGNET_EASE_RATE: f64 = 10.0;
const FLOAT_EASE_RATE: f64 = 5.0;
const LIQUID_DRAG: f64 = 3.0;
const GROUND_DRAG: f64 = 10.0;
const AIR_DRAG: f64 = 0.6;

#[derive(Clone, Copy, Debug)]
pub struct ItemEntity {
    pub body: Body,
    /// The angle in radians at which the item's spin starts.
    pub yaw: f32,
    pub id: ItemId,
    /// The count may be more than a slot holds. The entity is gone when the count is 0.
    pub count: u32,
    pub wear: u16,
    /// The seconds until the item can be picked up.
    pickup_delay: f64,
}

impl ItemEntity {
    /// The length of each edge of an item's collision box.
    pub const SIZE: f64 = 0.25;

    /// Creates an entity that can be picked up after `pickup_delay` seconds.
    pub fn new(stack: Stack, centre: DVec3, velocity: DVec3, yaw: f32, pickup_delay: f64) -> Self {
        Self {
            body: item_body(centre, velocity),
            yaw,
            id: stack.id,
            count: stack.count.into(),
            wear: stack.wear,
            pickup_delay,
        }
    }

    /// Returns `None` if the saved entity is not an item.
    pub fn restore(saved: &SavedEntity) -> Option<Self> {
        let SavedEntityKind::DroppedItem { id, count, wear } = saved.kind else { return None };
        let body = item_body(saved.position.into(), valid_velocity(saved.velocity));
        Some(Self { body, yaw: saved.yaw, id, count, wear, pickup_delay: RESTORED_PICKUP_DELAY })
    }

    pub fn saved(&self) -> SavedEntity {
        SavedEntity {
            position: self.body.centre().into(),
            velocity: self.body.velocity.into(),
            yaw: self.yaw,
            kind: SavedEntityKind::DroppedItem { id: self.id, count: self.count, wear: self.wear },
        }
    }

    /// Returns the cell that contains the item's centre.
    pub fn cell(&self) -> BlockPos {
        BlockPos::containing(self.body.centre())
    }

    pub fn column(&self) -> ColumnPos {
        self.cell().column()
    }

    /// Returns whether the entity should be removed, because it holds nothing or has fallen out of
    /// the world. A damaged save may name item 0, which stands for no item.
    pub fn is_gone(&self) -> bool {
        self.count == 0 || self.id == ItemId(0) || self.body.feet.y <= VOID_HEIGHT
    }

    /// Runs one tick. The item stays as it is until every cell that it touches is loaded.
    pub fn tick(&mut self, world: &World, context: &mut TickContext) {
        self.body.last_feet = self.body.feet;
        if !self.body.is_in_loaded_cells(world) {
            return;
        }
        self.pickup_delay = (self.pickup_delay - TICK_SECONDS).max(0.0);

        let mut magnet_velocity = None;
        if self.pickup_delay == 0.0 && !context.player.vitals.is_dead() {
            let to_player = context.player_body().centre() - self.body.centre();
            let distance = to_player.norm();
            let inventory = &mut context.player.inventory;
            if distance < PICKUP_RANGE {
                let picked_up = self.give_to(inventory, world.blocks());
                if picked_up > 0 {
                    context.sounds.play_at_player(Sound::PickUp);
                }
            } else if distance < MAGNET_RANGE && inventory.space_for(self.id, world.blocks()) > 0 {
                magnet_velocity = Some(to_player.normalize() * MAGNET_SPEED);
            }
        }
        self.move_body(world, magnet_velocity);
    }

    /// Moves up to 255 items into `inventory`, as far as they fit. Returns how many were moved.
    fn give_to(&mut self, inventory: &mut Inventory, blocks: &Blocks) -> u8 {
        let offered = u8::try_from(self.count).unwrap_or(u8::MAX);
        let mut stack =
            Stack::new(self.id, offered).map(|stack| Stack { wear: self.wear, ..stack });
        inventory.insert(&mut stack, blocks);
        let refused = stack.map_or(0, |stack| stack.count);
        let accepted = offered - refused;
        self.count -= u32::from(accepted);
        accepted
    }

    /// Moves the item for one tick. It flies to the player, floats or falls.
    fn move_body(&mut self, world: &World, magnet_velocity: Option<DVec3>) {
        self.body.escape_if_stuck(world, escape_places);
        if let Some(velocity) = magnet_velocity {
            self.body.ease_velocity(velocity, MAGNET_EASE_RATE);
        } else if is_liquid(world, self.cell()) {
            self.body.steer(DVec3::zeros(), LIQUID_DRAG);
            self.body.ease_speed(Y_AXIS, FLOAT_SPEED, FLOAT_EASE_RATE);
        } else {
            let drag = if self.body.is_supported(world) { GROUND_DRAG } else { AIR_DRAG };
            self.body.steer(DVec3::zeros(), drag);
            self.body.apply_gravity();
        }
        self.body.move_and_collide(world);
    }
}

fn item_body(centre: DVec3, velocity: DVec3) -> Body {
    let feet = centre - DVec3::y() * ItemEntity::SIZE / 2.0;
    Body { velocity, ..Body::new(feet, ItemEntity::SIZE, ItemEntity::SIZE) }
}

/// Returns the places to which a stuck item may move. They are the centres of its own cell, of the
/// cell above, and then of the other neighbouring cells.
fn escape_places(body: Body) -> Vec<Body> {
    let own_cell = BlockPos::containing(body.centre());
    let mut cells = vec![own_cell, own_cell.neighbour(Face::Top)];
    cells.extend(Face::ALL.map(|face| own_cell.neighbour(face)));
    cells.into_iter().map(|cell| body.moved(cell.centre() - body.centre())).collect()
}
