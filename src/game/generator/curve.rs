//! Interpolation and 2D vector functions whose results are the same on every machine.

pub fn lerp(from: f32, to: f32, amount: f32) -> f32 {
    from + (to - from) * amount
}

/// Eases from 0 where `value` is `start` to 1 where it is `end`, as GLSL's `smoothstep` does.
/// `start` may be larger than `end`.
pub fn ramp(value: f32, start: f32, end: f32) -> f32 {
    let fraction = ((value - start) / (end - start)).clamp(0.0, 1.0);
    fraction * fraction * (3.0 - 2.0 * fraction)
}

pub fn square(value: f32) -> f32 {
    value * value
}

/// Rounds down, without the library call that `f32::floor` costs on baseline x86-64.
pub fn floor(value: f32) -> i32 {
    let truncated = value as i32;
    truncated - i32::from(value < truncated as f32)
}

/// A point that a piecewise linear function passes through.
#[derive(Clone, Copy)]
pub struct Knot {
    pub input: f32,
    pub output: f32,
}

/// Interpolates linearly between `knots`, which are sorted by input. Beyond the first and the last
/// knot, the result is constant.
pub fn piecewise_linear(knots: &[Knot], input: f32) -> f32 {
    let after = knots.partition_point(|knot| knot.input < input).clamp(1, knots.len() - 1);
    let from = knots[after - 1];
    let to = knots[after];
    let fraction = (input - from.input) / (to.input - from.input);
    lerp(from.output, to.output, fraction.clamp(0.0, 1.0))
}

/// Scales a horizontal vector to a length of 1. The zero vector becomes +X.
pub fn unit([x, z]: [f32; 2]) -> [f32; 2] {
    let length = (x * x + z * z).sqrt();
    if length > 0.0 { [x / length, z / length] } else { [1.0, 0.0] }
}

/// Rotates a horizontal unit vector by the angle whose tangent is `amount`.
pub fn turn([x, z]: [f32; 2], amount: f32) -> [f32; 2] {
    unit([x - z * amount, z + x * amount])
}
