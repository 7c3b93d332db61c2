//! Places the player's bare arm, or the held item, in front of the camera.
//!
//! All positions here are in view space, where x is right, y is up, and −z is ahead.

use std::f64::consts::PI;

use nalgebra_glm::{self as glm, DVec3, Mat4, Vec3};

use crate::content::{Blocks, Item, ItemId};
use crate::game::rules::{Game, PoseSample, light_at};
use crate::game::world::World;
use crate::renderer::scene::ModelInstance;
use crate::voxels::block::{AppearanceId, RenderType};

/// The resting position of the bare arm, which reaches in from below the picture.
const ARM_POSITION: DVec3 = DVec3::new(0.6, -0.66, -0.72);
/// The position of food that is being eaten.
const MOUTH_POSITION: DVec3 = DVec3::new(0.06, -0.3, -0.58);
/// The hand moves by this offset at the farthest point of a swing.
const SWING_OFFSET: DVec3 = DVec3::new(-0.22, 0.04, -0.16);
/// The bare arm also rises by this distance at the farthest point of a swing.
const ARM_SWING_LIFT: f64 = 0.06;
const CHEW_AMPLITUDE: f64 = 0.02;
const CHEW_RADIANS_PER_SECOND: f32 = 22.0;

/// The position of a model's centre, with its rotation and scale.
struct Placement {
    position: DVec3,
    transform: Mat4,
}

pub(super) fn hand_instance(game: &Game, world: &World) -> ModelInstance {
    let pose = game.player().pose.at(game.clock().blend());
    let light = light_at(world, game.eye());
    match game.shown_item() {
        Some(item) => {
            let resting = resting_placement(item.id, game.blocks());
            let Placement { position, transform } =
                animate_item(resting, &pose, game.clock().animation_time());
            let appearance = game.blocks().item_appearance(item.id).id;
            ModelInstance { appearance, position, transform, light }
        }
        None => {
            let Placement { position, transform } = arm_placement(&pose);
            ModelInstance { appearance: AppearanceId::ARM, position, transform, light }
        }
    }
}

fn arm_placement(pose: &PoseSample) -> Placement {
    // The model's fist is at +y, and the back of its hand faces +z.
    let twist = about_y(24.0);
    let tip_forwards = about_x(-52.0);
    let turn_inwards = about_y(20.0);
    let resting = turn_inwards * tip_forwards * twist;
    // The arm only jabs, because a swing as wide as a tool's would lift the shoulder into view.
    let extension = swing_extension(pose);
    Placement {
        position: ARM_POSITION + hand_offset(pose) + DVec3::y() * ARM_SWING_LIFT * extension,
        transform: about_y(22.0 * extension) * about_x(-8.0 * extension) * resting,
    }
}

/// Returns the placement of an item in a still hand. The hand itself is not drawn, so each item
/// rests across the bottom edge of the picture.
fn resting_placement(id: ItemId, blocks: &Blocks) -> Placement {
    let appearance = blocks.item_appearance(id);
    if appearance.is_item && is_held_by_handle(blocks.item(id)) {
        Placement {
            position: DVec3::new(0.6, -0.43, -0.9),
            transform: about_y(-62.0) * about_z(18.0) * Mat4::new_scaling(0.6),
        }
    } else if appearance.is_item || appearance.render == RenderType::Model {
        // The item is a flat picture, or a block that is drawn as a model, such as a plant.
        let scale = if appearance.is_item { 0.4 } else { 0.55 };
        Placement {
            position: DVec3::new(0.58, -0.48, -0.9),
            transform: about_y(-20.0) * Mat4::new_scaling(scale),
        }
    } else {
        // The item is an ordinary block.
        Placement {
            position: DVec3::new(0.66, -0.52, -0.95),
            transform: about_y(12.0) * Mat4::new_scaling(0.3),
        }
    }
}

/// Returns whether an item is a tool or a weapon, which is held by one end instead of in the palm.
fn is_held_by_handle(item: &Item) -> bool {
    // A weapon is any item that does more than a bare hand's one point of damage.
    item.tool.is_some() || item.damage > 1.0
}

/// Adds the motions of walking, swinging and eating to an item's resting placement.
fn animate_item(resting: Placement, pose: &PoseSample, seconds: f32) -> Placement {
    let chew = f64::from((seconds * CHEW_RADIANS_PER_SECOND).sin()) * CHEW_AMPLITUDE;
    let to_mouth = MOUTH_POSITION + DVec3::y() * chew - resting.position;
    let extension = swing_extension(pose);
    Placement {
        position: resting.position + hand_offset(pose) + to_mouth * pose.hand_at_mouth,
        transform: about_y(18.0 * extension) * about_x(-58.0 * extension) * resting.transform,
    }
}

/// Returns how far out the hand has swung, from 0 to 1. It goes out quickly and comes back slowly.
fn swing_extension(pose: &PoseSample) -> f64 {
    let progress = 1.0 - pose.swing_left;
    // An exponent below 1 moves the peak of the sine into the first half of the swing.
    (progress.powf(0.6) * PI).sin()
}

/// Returns how far bobbing, lowering and swinging move the hand from its resting position.
fn hand_offset(pose: &PoseSample) -> DVec3 {
    let bob = pose.head_bob();
    // The hand follows only part of the head's bob. Half a block lower, it is out of view.
    let drift = DVec3::new(bob.right * 0.9, bob.up * 0.5 - pose.hand_lowered * 0.5, 0.0);
    drift + SWING_OFFSET * swing_extension(pose)
}

fn about_x(degrees: f64) -> Mat4 {
    rotation(degrees, Vec3::x())
}

fn about_y(degrees: f64) -> Mat4 {
    rotation(degrees, Vec3::y())
}

fn about_z(degrees: f64) -> Mat4 {
    rotation(degrees, Vec3::z())
}

fn rotation(degrees: f64, axis: Vec3) -> Mat4 {
    glm::rotation(degrees.to_radians() as f32, &axis)
}
