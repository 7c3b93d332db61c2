//! Items that lie in the world.

use nalgebra_glm::{self as glm, DVec3, Mat4, Vec3};

use super::encounter::TickContext;
use crate::content::{Blocks, ItemId};
use crate::game::rules::body::Body;
use crate::game::rules::cells::{is_liquid, light_at};
use crate::game::rules::clock::{Clock, TICK};
use crate::game::rules::inventory::{Inventory, Stack};
use crate::game::rules::sound_event::Sound;
use crate::game::world::World;
use crate::renderer::scene::ModelInstance;
use crate::voxels::block::RenderType;
use crate::voxels::math::{BlockPos, Face};

const SIZE: f64 = 0.25;
/// Distances from the middle of the player.
const MAGNET_RANGE: f64 = 2.4;
const PICK_UP_RANGE: f64 = 0.8;
const MAGNET_SPEED: f64 = 9.0;
/// Where the second and third of a larger stack are drawn, from the first.
const COPY_OFFSETS: [[f32; 3]; 3] = [[0.0; 3], [0.07, 0.05, 0.06], [-0.06, 0.09, -0.07]];

#[derive(Clone, Copy, Debug)]
pub struct DroppedItem {
    pub id: ItemId,
    /// It may be more than a slot holds. At 0 it is gone.
    pub count: u32,
    pub wear: u16,
    /// Seconds until it can be picked up.
    pub wait: f64,
}

impl DroppedItem {
    pub fn body(centre: DVec3, velocity: DVec3) -> Body {
        Body { velocity, ..Body::new(centre - DVec3::y() * SIZE / 2.0, SIZE, SIZE) }
    }

    pub fn tick(&mut self, body: &mut Body, world: &World, encounter: &mut TickContext) {
        self.wait = (self.wait - TICK).max(0.0);
        let mut pull = None;
        let TickContext { player, sounds, .. } = encounter;
        if self.wait == 0.0 && !player.vitals.is_dead() {
            let towards = player.movement.body.centre() - body.centre();
            let (inventory, blocks, count) = (&mut player.inventory, world.blocks(), self.count);
            if towards.norm() < PICK_UP_RANGE {
                self.give_to(inventory, blocks);
                if self.count < count {
                    sounds.at_player(Sound::PickUp);
                }
            } else if towards.norm() < MAGNET_RANGE && inventory.room_for(self.id, blocks) > 0 {
                pull = Some(towards.normalize() * MAGNET_SPEED);
            }
        }
        drift(body, world, pull);
    }

    /// Moves up to 255 items into the inventory, as far as they fit.
    fn give_to(&mut self, inventory: &mut Inventory, blocks: &Blocks) {
        let offered = u8::try_from(self.count).unwrap_or(u8::MAX);
        let mut stack =
            Stack::new(self.id, offered).map(|stack| Stack { wear: self.wear, ..stack });
        inventory.stow(&mut stack, blocks);
        self.count -= u32::from(offered - stack.map_or(0, |left| left.count));
    }

    /// It spins from `yaw`. Larger stacks are drawn as two or three.
    pub fn draw(
        &self,
        body: &Body,
        yaw: f32,
        world: &World,
        clock: &Clock,
        instances: &mut Vec<ModelInstance>,
    ) {
        let (appearance, seconds) =
            (world.blocks().item_appearance(self.id), clock.animation_time());
        let is_cube = !appearance.is_item && appearance.render != RenderType::Model;
        let size = if is_cube { SIZE as f32 } else { 0.45 };
        let hover = size / 2.0 + 0.08 + 0.05 * (seconds * 2.4 + yaw).sin();
        let spin = glm::rotation(seconds * 1.5 + yaw, &Vec3::y());
        let copies = 1 + usize::from(self.count > 1) + usize::from(self.count > 16);
        for offset in &COPY_OFFSETS[..copies] {
            let offset = spin.transform_vector(&Vec3::from(*offset)) + Vec3::y() * hover;
            instances.push(ModelInstance {
                appearance: appearance.id,
                position: body.feet_at(clock.blend()) + offset.cast(),
                transform: spin * Mat4::new_scaling(size),
                light: light_at(world, body.centre()),
            });
        }
    }
}

fn drift(body: &mut Body, world: &World, pull: Option<DVec3>) {
    if body.is_stuck(world) {
        body.squeeze_out(world, places_near(*body));
    }
    if let Some(pull) = pull {
        for axis in 0..3 {
            body.ease(axis, pull[axis], 10.0);
        }
    } else if is_liquid(world, BlockPos::containing(body.centre())) {
        body.steer(DVec3::zeros(), 3.0);
        body.ease(1, 1.2, 5.0);
    } else {
        body.steer(DVec3::zeros(), if body.is_supported(world) { 10.0 } else { 0.6 });
        body.fall();
    }
    body.travel(world);
}

/// The middles of its own cell and of those around it.
fn places_near(body: Body) -> impl Iterator<Item = Body> {
    let cell = BlockPos::containing(body.centre());
    let around = [Face::Top].into_iter().chain(Face::ALL).map(move |face| cell.neighbour(face));
    [cell].into_iter().chain(around).map(move |pos| body.moved(pos.centre() - body.centre()))
}
