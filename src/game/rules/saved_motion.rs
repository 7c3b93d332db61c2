//! Checks the positions and velocities in a save, which may be damaged.

use nalgebra_glm::DVec3;

use crate::voxels::math::MAX_COORDINATE;

/// No fall or flight reaches this speed.
const MAX_SPEED: f64 = 400.0;

/// Returns a saved position, or `None` if it is out of range or not a number.
pub fn valid_position(saved: [f64; 3]) -> Option<DVec3> {
    let is_valid = saved.iter().all(|coordinate| coordinate.abs() <= MAX_COORDINATE);
    is_valid.then(|| saved.into())
}

/// Returns a saved velocity, or zero if it is out of range or not a number.
pub fn valid_velocity(saved: [f64; 3]) -> DVec3 {
    let is_valid = saved.iter().all(|speed| speed.abs() <= MAX_SPEED);
    if is_valid { saved.into() } else { DVec3::zeros() }
}
