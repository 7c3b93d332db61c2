//! How high the nearer land reaches in each direction, so that land behind it need not be drawn.

use nalgebra_glm::{Vec2, vec2};

const SECTORS: i32 = 1024;
/// The sectors in a quarter turn.
const QUARTER: f32 = (SECTORS / 4) as f32;

/// For each sector around the eye, the slope below which every ray has been stopped.
pub struct Horizon {
    slopes: Box<[f32; SECTORS as usize]>,
}

/// A level rectangle, as seen from the eye.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    pub nearest: f32,
    pub farthest: f32,
    /// Its first and last bearing, in sectors. `None` if the eye is over it.
    bearings: Option<[f32; 2]>,
}

impl Footprint {
    pub fn new(min: Vec2, max: Vec2) -> Self {
        let nearest = min.sup(&Vec2::zeros()).inf(&max).norm();
        let bearings = (nearest > 0.0).then(|| {
            let mut corners = [min, max, vec2(min.x, max.y), vec2(max.x, min.y)].map(bearing);
            // Bearings start again along +x.
            if min.x > 0.0 && min.y < 0.0 && max.y >= 0.0 {
                corners =
                    corners.map(|at| if at > 2.0 * QUARTER { at - 4.0 * QUARTER } else { at });
            }
            corners
                .iter()
                .fold([f32::MAX, f32::MIN], |[low, high], &at| [low.min(at), high.max(at)])
        });
        Self { nearest, farthest: min.abs().sup(&max.abs()).norm(), bearings }
    }
}

/// It grows with the angle from +x towards +z, though not evenly, and takes no arctangent.
fn bearing(to: Vec2) -> f32 {
    let along = to.x / (to.x.abs() + to.y.abs());
    QUARTER * if to.y >= 0.0 { 1.0 - along } else { 3.0 + along }
}

fn direction(bearing: f32) -> Vec2 {
    let quarters = bearing / QUARTER;
    let (x, side) = if quarters <= 2.0 { (1.0 - quarters, 1.0) } else { (quarters - 3.0, -1.0) };
    vec2(x, side * (1.0 - f32::abs(x))).normalize()
}

impl Horizon {
    /// `slope_between` gives a sector's first slope, from the unit directions of its two edges.
    pub fn new(slope_between: impl Fn([Vec2; 2]) -> f32) -> Self {
        let slope = |sector| slope_between([sector, sector + 1].map(|edge| direction(edge as f32)));
        Self { slopes: Box::new(std::array::from_fn(slope)) }
    }

    /// Adds ground that is solid up to `rise` above the eye. All that is tested later must be farther.
    pub fn raise(&mut self, footprint: &Footprint, rise: f32) {
        let Some([first, last]) = footprint.bearings else { return };
        let slope = (rise / footprint.nearest).min(rise / footprint.farthest);
        for sector in first.ceil() as i32..last.floor() as i32 {
            let known = &mut self.slopes[sector.rem_euclid(SECTORS) as usize];
            *known = known.max(slope);
        }
    }

    /// Nothing over `footprint` can be seen that is less than this above the eye.
    pub fn lowest_seen(&self, footprint: &Footprint) -> f32 {
        let Some([first, last]) = footprint.bearings else { return f32::NEG_INFINITY };
        let sectors = first.floor() as i32..=last.floor() as i32;
        let slopes = sectors.map(|sector| self.slopes[sector.rem_euclid(SECTORS) as usize]);
        let slope = slopes.fold(f32::INFINITY, f32::min);
        (slope * footprint.nearest).min(slope * footprint.farthest)
    }
}
