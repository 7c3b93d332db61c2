//! The look of dropped items, which hover and spin.

use nalgebra_glm::{self as glm, Mat4, Vec3};

use crate::game::rules::{Clock, Game, ItemEntity, light_at};
use crate::game::world::World;
use crate::renderer::scene::ModelInstance;
use crate::voxels::block::RenderType;
use crate::voxels::math::{BlockPos, CHUNK_SIZE};

/// Items are drawn within this distance of the eye.
const VISIBLE_RANGE: f64 = 64.0;
/// The size at which a flat item or a model is drawn. A cube is drawn at its collision size.
const FLAT_ITEM_SIZE: f32 = 0.45;
/// The mean gap between an item and the ground.
const HOVER_HEIGHT: f32 = 0.08;
const BOB_AMPLITUDE: f32 = 0.05;
const BOB_RADIANS_PER_SECOND: f32 = 2.4;
const SPIN_RADIANS_PER_SECOND: f32 = 1.5;
/// A pile is drawn as up to three copies of its item, at these offsets.
const COPY_OFFSETS: [Vec3; 3] =
    [Vec3::new(0.0, 0.0, 0.0), Vec3::new(0.07, 0.05, 0.06), Vec3::new(-0.06, 0.09, -0.07)];

pub(super) fn add_dropped_items(game: &Game, world: &World, instances: &mut Vec<ModelInstance>) {
    let eye = game.eye();
    let radius_in_columns = (VISIBLE_RANGE / CHUNK_SIZE as f64).ceil() as u32;
    for column in BlockPos::containing(eye).column().square(radius_in_columns) {
        for item in game.entities().items.in_column(column) {
            if (item.body.feet - eye).norm() < VISIBLE_RANGE {
                add_item(item, world, game.clock(), instances);
            }
        }
    }
}

fn add_item(item: &ItemEntity, world: &World, clock: &Clock, instances: &mut Vec<ModelInstance>) {
    let appearance = world.blocks().item_appearance(item.id);
    let is_cube = !appearance.is_item && appearance.render != RenderType::Model;
    let size = if is_cube { ItemEntity::SIZE as f32 } else { FLAT_ITEM_SIZE };

    // The item's yaw offsets both phases, so that items do not move in unison.
    let seconds = clock.animation_time();
    let bob = BOB_AMPLITUDE * (seconds * BOB_RADIANS_PER_SECOND + item.yaw).sin();
    let centre_height = size / 2.0 + HOVER_HEIGHT + bob;
    let spin = glm::rotation(seconds * SPIN_RADIANS_PER_SECOND + item.yaw, &Vec3::y());

    let copies = match item.count {
        0..=1 => 1,
        2..=16 => 2,
        _ => 3,
    };
    for copy_offset in &COPY_OFFSETS[..copies] {
        let offset = spin.transform_vector(copy_offset) + Vec3::y() * centre_height;
        instances.push(ModelInstance {
            appearance: appearance.id,
            position: item.body.feet_at(clock.blend()) + offset.cast(),
            transform: spin * Mat4::new_scaling(size),
            light: light_at(world, item.body.centre()),
        });
    }
}
