//! The constants and formulas of motion that the player, creatures and items share.

use nalgebra_glm::DVec3;

use super::clock::TICK_SECONDS;

/// The index of the vertical axis in a vector.
pub const Y_AXIS: usize = 1;
/// The indices of the x and z axes in a vector.
pub const HORIZONTAL_AXES: [usize; 2] = [0, 2];

/// The downward acceleration, in blocks per second squared.
pub const GRAVITY: f64 = 28.0;
/// The highest speed of a fall.
const TERMINAL_SPEED: f64 = 70.0;
/// Anything that falls below this height has left the world.
pub const VOID_HEIGHT: f64 = -48.0;
/// A speed that is being eased snaps to its target once it is this close.
const SNAP_SPEED: f64 = 0.01;

/// Returns `vector` without its vertical component.
pub fn horizontal(vector: DVec3) -> DVec3 {
    DVec3::new(vector.x, 0.0, vector.z)
}

/// Returns the unit vector along `vector`, or zero if `vector` is too short to have a direction.
pub fn direction_or_zero(vector: DVec3) -> DVec3 {
    vector.try_normalize(1e-6).unwrap_or_default()
}

/// Returns the vertical speed after gravity has acted on it for `seconds`.
pub fn speed_after_falling(vertical_speed: f64, seconds: f64) -> f64 {
    (vertical_speed - GRAVITY * seconds).max(-TERMINAL_SPEED)
}

/// Returns the upward speed that carries a body up by `height`.
pub fn jump_speed(height: f64) -> f64 {
    (2.0 * GRAVITY * height).sqrt()
}

/// Returns `speed` after it has approached `target` for `seconds`.
///
/// The difference between the two decays exponentially, at `rate` per second. A higher rate
/// reaches the target sooner. Every *ease rate* in the rules has this meaning, except those of
/// creatures' animations.
pub fn eased_speed(speed: f64, target: f64, rate: f64, seconds: f64) -> f64 {
    let difference = (target - speed) * (-rate * seconds).exp();
    if difference.abs() < SNAP_SPEED { target } else { target - difference }
}

/// Moves `value` towards `target` by one tick of exponential decay, at `rate` per second.
pub fn ease_towards(value: &mut f64, target: f64, rate: f64) {
    let fraction = 1.0 - (-rate * TICK_SECONDS).exp();
    *value += (target - *value) * fraction;
}
