//! Turns the animation of each creature into a pose for its limbs and a transform for its body.

use std::f32::consts::{FRAC_PI_2, TAU};

use nalgebra_glm::{self as glm, DVec3, Mat4, Vec3, smoothstep};

use crate::game::rules::{Animation, Body, Creature, Game, Mobs};
use crate::game::world::World;
use crate::renderer::scene::{CreatureInstance, CreaturePose};

/// A creature shrinks away over this last part of the visible range, instead of popping out of
/// view.
const SHRINK_DISTANCE: f64 = 6.0;
/// A creature flashes for this many seconds after it is hurt.
const FLASH_SECONDS: f64 = 0.14;
/// The angle in radians by which a small creature pitches at its fullest lean.
const LEAN_ANGLE: f32 = 0.26;
/// The angle in radians by which a small creature rolls from side to side as it walks.
const WADDLE_ANGLE: f32 = 0.05;
/// The height by which a walking creature bounces with each footfall.
const BOUNCE_HEIGHT: f32 = 0.03;
/// The distance by which a creature moves forwards at its fullest lunge.
const LUNGE_DISTANCE: f32 = 0.45;
/// A creature is never scaled below this factor, because shaders must be able to invert its matrix.
const MIN_SCALE: f32 = 0.01;

pub(super) fn creature_instances(game: &Game, world: &World) -> Vec<CreatureInstance> {
    let mobs = &game.entities().mobs;
    let eye = game.eye();
    let blend = game.clock().blend();
    let sleepers = mobs.sleepers_in_sight(world, eye);
    let creatures = mobs.awake().iter().chain(&sleepers);
    creatures.filter_map(|creature| instance_of(creature, eye, blend)).collect()
}

/// Returns `None` if the creature is too far from `eye` to be drawn.
fn instance_of(creature: &Creature, eye: DVec3, tick_blend: f64) -> Option<CreatureInstance> {
    let distance_to_range_limit = Mobs::VISIBLE_RANGE - (creature.feet() - eye).norm();
    let max_size = distance_to_range_limit / SHRINK_DISTANCE;
    if max_size <= 0.0 {
        return None;
    }
    let blend = creature.step_blend(tick_blend);
    let mut animation = creature.previous_animation.blended(&creature.animation, blend as f32);
    animation.size = animation.size.min(max_size as f32);
    Some(CreatureInstance {
        species: creature.species.id,
        feet: creature.body().feet_at(blend),
        transform: body_transform(&animation, creature.body()),
        pose: CreaturePose {
            stride: animation.stride_phase,
            pace: animation.pace,
            turn: animation.head_turn,
            dip: animation.head_dip,
            raise: animation.arm_raise,
        },
        light: creature.light,
        is_flashing: creature.seconds_since_hurt < FLASH_SECONDS,
    })
}

/// Returns the transform of the whole body, about the point between its feet.
fn body_transform(animation: &Animation, body: &Body) -> Mat4 {
    let scale = smoothstep(0.0, 1.0, animation.size).max(MIN_SCALE);
    let sway = (animation.stride_phase * TAU).sin() * animation.pace;
    // Squaring makes a dying creature topple slowly at first.
    let toppled = animation.fall * animation.fall;

    // A creature that is more than one block tall pitches and rolls less.
    let tallness = (body.height as f32).max(1.0);
    let pitch = -LEAN_ANGLE * animation.lean / tallness.sqrt();
    let roll = WADDLE_ANGLE * sway / tallness + FRAC_PI_2 * toppled;

    // The body is highest when its legs pass each other, which is when the sway is 0.
    let bounce = BOUNCE_HEIGHT * (animation.pace - sway.abs());
    // A body that pitches or topples is lifted, so that it does not sink into the ground.
    let clearance = 0.3 * body.width as f32 * (pitch.abs() + toppled);
    // Cubing the lean leaves almost nothing of a slight one, so that only an attack lunges.
    let lunge = LUNGE_DISTANCE * animation.lean.max(0.0).powi(3);
    let shift = Vec3::new(lunge, (bounce + clearance) * scale, 0.0);

    // The model faces +x, so it rolls about x and pitches about z.
    let heading = Mat4::from_axis_angle(&Vec3::y_axis(), -animation.yaw);
    let tilt = Mat4::from_euler_angles(roll, 0.0, pitch);
    glm::translate(&heading, &shift) * tilt * Mat4::new_scaling(scale)
}
