//! Stacks that lie in the world.

use nalgebra_glm::{self as glm, DVec3, Mat4, Vec3};
use rustc_hash::FxHashMap;

use super::body::{Body, is_liquid};
use super::inventory::pour;
use super::scenery::light_at;
use super::{Inventory, ModelInstance, Stack, TICK, VOID_DEPTH};
use crate::voxels::block::RenderType;
use crate::voxels::math::{BlockPos, Face};
use crate::voxels::world::World;

pub const SIZE: f64 = 0.25;
/// Distances from the middle of the player.
const MAGNET_RANGE: f64 = 2.4;
const PICK_UP_RANGE: f64 = 0.8;
const VISIBLE_RANGE: f64 = 64.0;
const MAGNET_SPEED: f64 = 9.0;

#[derive(Clone, Debug)]
pub struct Item {
    /// `None` once picked up or merged, until the end of the tick.
    pub stack: Option<Stack>,
    pub body: Body,
    /// Seconds until it can be picked up.
    wait: f64,
    /// Keeps neighbours from turning in step.
    phase: f32,
}

#[derive(Clone, Debug, Default)]
pub struct Items(Vec<Item>);

impl Items {
    pub fn iter(&self) -> impl Iterator<Item = &Item> {
        self.0.iter()
    }

    pub fn add(&mut self, stack: Stack, centre: DVec3, velocity: DVec3, wait: f64) {
        let body = Body { velocity, ..Body::new(centre - DVec3::y() * SIZE / 2.0, SIZE, SIZE) };
        let phase = (centre.sum() * 37.0 + self.0.len() as f64).rem_euclid(7.0) as f32;
        self.0.push(Item { stack: Some(stack), body, wait, phase });
    }

    /// `collector` is the middle of a player who can pick things up, with their inventory.
    pub fn tick(&mut self, world: &World, mut collector: Option<(DVec3, &mut Inventory)>) {
        let blocks = world.blocks();
        for item in &mut self.0 {
            item.body.last_feet = item.body.feet;
            let Some(stack) = item.stack.filter(|_| item.body.has_surroundings(world)) else {
                continue;
            };
            item.wait = (item.wait - TICK).max(0.0);
            let mut pull = None;
            if let Some((player, inventory)) = collector.as_mut().filter(|_| item.wait == 0.0) {
                let towards = *player - item.body.centre();
                if towards.norm() < PICK_UP_RANGE {
                    inventory.stow(&mut item.stack, blocks);
                } else if towards.norm() < MAGNET_RANGE && inventory.room_for(stack.id, blocks) > 0
                {
                    pull = Some(towards.normalize() * MAGNET_SPEED);
                }
            }
            drift(&mut item.body, world, pull);
        }
        self.merge(world);
        self.0.retain(|item| item.stack.is_some() && item.body.feet.y > VOID_DEPTH);
    }

    /// Joins resting stacks of one kind that share a cell.
    fn merge(&mut self, world: &World) {
        let mut heaps = FxHashMap::default();
        for index in 0..self.0.len() {
            let Item { stack, body, .. } = self.0[index];
            let Some(stack) = stack.filter(|_| body.velocity.norm() < 0.5) else { continue };
            let heap =
                heaps.entry((BlockPos::containing(body.centre()), stack.id)).or_insert(index);
            if let Ok([from, to]) = self.0.get_disjoint_mut([index, *heap]) {
                pour(&mut from.stack, &mut to.stack, u8::MAX, world.blocks());
                if from.stack.is_some() {
                    *heap = index;
                }
            }
        }
    }

    /// Larger stacks are drawn as two or three things.
    pub fn draw(
        &self,
        world: &World,
        eye: DVec3,
        blend: f64,
        clock: f32,
        things: &mut Vec<ModelInstance>,
    ) {
        for item in self.0.iter().filter(|item| (item.body.feet - eye).norm() < VISIBLE_RANGE) {
            let Some(Stack { id, count }) = item.stack else { continue };
            let definition = world.blocks().get(id);
            let is_cube = !definition.is_item && definition.render != RenderType::Model;
            let size = if is_cube { SIZE as f32 } else { 0.45 };
            let hover = size / 2.0 + 0.08 + 0.05 * (clock * 2.4 + item.phase).sin();
            let spin = glm::rotation(clock * 1.5 + item.phase, &Vec3::y());
            let light = light_at(world, item.body.centre());
            let copies = 1 + usize::from(count > 1) + usize::from(count > 16);
            for offset in &[[0.0; 3], [0.07, 0.05, 0.06], [-0.06, 0.09, -0.07]][..copies] {
                let offset = spin.transform_vector(&Vec3::from(*offset)) + Vec3::y() * hover;
                let position = item.body.feet_at(blend) + offset.cast();
                things.push(ModelInstance {
                    id,
                    position,
                    transform: spin * Mat4::new_scaling(size),
                    light,
                });
            }
        }
    }
}

fn drift(body: &mut Body, world: &World, pull: Option<DVec3>) {
    if body.is_stuck(world) {
        squeeze_out(body, world);
    }
    if let Some(pull) = pull {
        (0..3).for_each(|axis| body.ease(axis, pull[axis], 10.0));
    } else if is_liquid(world, BlockPos::containing(body.centre())) {
        body.steer(DVec3::zeros(), 3.0);
        body.ease(1, 1.2, 5.0);
    } else {
        body.steer(DVec3::zeros(), if body.is_supported(world) { 10.0 } else { 0.6 });
        body.fall();
    }
    body.travel(world);
}

/// Moves an item that has been built over to a free cell beside it, or else up to the surface.
fn squeeze_out(body: &mut Body, world: &World) {
    let cell = BlockPos::containing(body.centre());
    let around = [Face::Top].into_iter().chain(Face::ALL).map(|face| cell.neighbour(face));
    let mut places =
        [cell].into_iter().chain(around).map(|pos| body.moved(pos.centre() - body.centre()));
    match places.find(|place| !place.is_stuck(world)) {
        Some(place) => *body = place,
        None => body.rise_clear(world),
    }
}
