//! The passing of day and night. Time is counted in seconds from the first noon.

/// The sun's speed in radians per second. A day takes about ten and a half minutes.
pub const SUN_SPEED: f64 = 0.01;
/// The time of the first midnight.
pub const MIDNIGHT: f64 = std::f64::consts::PI / SUN_SPEED;

/// Returns the sine of the sun's elevation: 1 at noon, and −1 at midnight.
pub fn sun_height(time: f64) -> f64 {
    (time * SUN_SPEED).cos()
}
