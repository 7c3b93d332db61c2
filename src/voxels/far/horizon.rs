//! Horizon culling. The horizon records how high the nearer land reaches in each direction, so
//! that the land behind it need not be drawn.
//!
//! The directions around the eye are divided into *sectors*. A *bearing* is a direction measured in
//! sectors. In the vectors here, `y` stands for the world's z.

use nalgebra_glm::{Vec2, vec2};

const SECTORS: i32 = 1024;
const QUARTER_TURN: f32 = (SECTORS / 4) as f32;
const HALF_TURN: f32 = 2.0 * QUARTER_TURN;
const FULL_TURN: f32 = 4.0 * QUARTER_TURN;

pub struct Horizon {
    /// For each sector, this holds the slope below which every ray has been stopped.
    slopes: Box<[f32; SECTORS as usize]>,
}

impl Horizon {
    /// Creates a horizon. `initial_slope` gives a sector's slope from the unit directions of its
    /// two edges.
    pub fn new(initial_slope: impl Fn([Vec2; 2]) -> f32) -> Self {
        let slopes = std::array::from_fn(|sector| {
            initial_slope([direction_of(sector as f32), direction_of((sector + 1) as f32)])
        });
        Self { slopes: Box::new(slopes) }
    }

    /// Adds ground that is solid up to `rise` blocks above the eye. Everything that is tested
    /// afterwards must be farther away than this ground.
    pub fn raise(&mut self, footprint: &Footprint, rise: f32) {
        let Some(Bearings { first, last }) = footprint.bearings else { return };
        // The smaller slope is the one that is safe for the whole footprint. It comes from the
        // farthest point for ground above the eye, and from the nearest for ground below it.
        let slope = (rise / footprint.nearest).min(rise / footprint.farthest);
        // Only the sectors that the footprint covers completely are raised.
        for sector in first.ceil() as i32..last.floor() as i32 {
            let known_slope = &mut self.slopes[sector.rem_euclid(SECTORS) as usize];
            *known_slope = known_slope.max(slope);
        }
    }

    /// Returns the height, relative to the eye, below which nothing over `footprint` can be seen.
    pub fn lowest_seen(&self, footprint: &Footprint) -> f32 {
        let Some(Bearings { first, last }) = footprint.bearings else { return f32::NEG_INFINITY };
        let sectors = first.floor() as i32..=last.floor() as i32;
        let slopes = sectors.map(|sector| self.slopes[sector.rem_euclid(SECTORS) as usize]);
        let slope = slopes.fold(f32::INFINITY, f32::min);
        // A rising ray is lowest at the nearest point, and a falling ray at the farthest.
        (slope * footprint.nearest).min(slope * footprint.farthest)
    }
}

/// A horizontal rectangle, as it is seen from the eye.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    /// The horizontal distance from the eye to the rectangle's nearest point.
    pub nearest: f32,
    /// The horizontal distance from the eye to the rectangle's farthest point.
    pub farthest: f32,
    /// The bearings are `None` if the eye is directly above or below the rectangle.
    bearings: Option<Bearings>,
}

impl Footprint {
    /// Builds the footprint of the rectangle from `min` to `max`, which are relative to the eye.
    pub fn new(min: Vec2, max: Vec2) -> Self {
        // `inf` and `sup` take the minimum and the maximum of each coordinate. So the first line
        // clamps the eye, which is at the origin, into the rectangle.
        let nearest = min.sup(&Vec2::zeros()).inf(&max).norm();
        let farthest = min.abs().sup(&max.abs()).norm();
        let bearings = (nearest > 0.0).then(|| Bearings::of_rectangle(min, max));
        Self { nearest, farthest, bearings }
    }
}

/// A range of bearings. The first is negative if the range includes the direction +x.
#[derive(Clone, Copy, Debug)]
struct Bearings {
    first: f32,
    last: f32,
}

impl Bearings {
    #[inline]
    fn of_rectangle(min: Vec2, max: Vec2) -> Self {
        let straddles_bearing_zero = min.x > 0.0 && min.y < 0.0 && max.y >= 0.0;
        let mut first = f32::MAX;
        let mut last = f32::MIN;
        for corner in [min, max, vec2(min.x, max.y), vec2(max.x, min.y)] {
            let mut bearing = bearing_of(corner);
            if straddles_bearing_zero && bearing > HALF_TURN {
                bearing -= FULL_TURN;
            }
            first = first.min(bearing);
            last = last.max(bearing);
        }
        Self { first, last }
    }
}

/// Returns the bearing of a direction. It is a "diamond angle": it grows with the true angle from
/// +x towards +z, though not evenly, and it needs no arctangent.
fn bearing_of(direction: Vec2) -> f32 {
    // The diamond is the square |x| + |y| = 1. Going round it, x falls from 1 to −1 during the
    // first half turn, and rises back to 1 during the second.
    let x_on_diamond = direction.x / (direction.x.abs() + direction.y.abs());
    let quarter_turns = if direction.y >= 0.0 { 1.0 - x_on_diamond } else { 3.0 + x_on_diamond };
    QUARTER_TURN * quarter_turns
}

/// Returns the unit direction of a bearing. This is the inverse of [`bearing_of`].
fn direction_of(bearing: f32) -> Vec2 {
    let quarter_turns = bearing / QUARTER_TURN;
    let is_first_half = quarter_turns <= 2.0;
    let x = if is_first_half { 1.0 - quarter_turns } else { quarter_turns - 3.0 };
    let y_sign = if is_first_half { 1.0 } else { -1.0 };
    vec2(x, y_sign * (1.0 - x.abs())).normalize()
}
