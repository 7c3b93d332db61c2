//! Curves that come out the same on every machine.

pub fn lerp(from: f32, to: f32, amount: f32) -> f32 {
    from + (to - from) * amount
}

/// Eases from 0 where `value` is `start` to 1 where it is `end`. Either may be the larger.
pub fn ramp(value: f32, start: f32, end: f32) -> f32 {
    let t = ((value - start) / (end - start)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

pub fn square(value: f32) -> f32 {
    value * value
}

/// Rounds down, without the library call that `f32::floor` costs on baseline x86-64.
pub fn floor(value: f32) -> i32 {
    let truncated = value as i32;
    truncated - i32::from(value < truncated as f32)
}

/// Straight lines between `points`, which are sorted by input; level beyond the ends.
pub fn polyline(points: &[(f32, f32)], input: f32) -> f32 {
    let after = points.partition_point(|point| point.0 < input).clamp(1, points.len() - 1);
    let from = points[after - 1];
    let to = points[after];
    lerp(from.1, to.1, ((input - from.0) / (to.0 - from.0)).clamp(0.0, 1.0))
}

/// The direction of a level vector; +X if it has none.
pub fn unit([x, z]: [f32; 2]) -> [f32; 2] {
    let length = (x * x + z * z).sqrt();
    if length > 0.0 { [x / length, z / length] } else { [1.0, 0.0] }
}

/// `heading`, turned by the angle whose tangent is `amount`.
pub fn turn([x, z]: [f32; 2], amount: f32) -> [f32; 2] {
    unit([x - z * amount, z + x * amount])
}
