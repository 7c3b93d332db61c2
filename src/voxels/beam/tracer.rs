//! The tracer, which sweeps beams outwards from the eye and cuts away what opaque blocks stop.
//!
//! There is one *sweep* for each of the four horizontal directions, and it takes the rays that are
//! within 45° of that direction. A *beam* is a rectangle of those rays: a range of sideways slopes
//! and a range of upward slopes. At each step a beam marks the place that it has reached, and then
//! loses the slopes that meet the pillar there:
//!
//! ```text
//!          ___----~~~~  goes on
//! eye ==:::___ ▓▓▓▓▓▓   stopped by a roof
//!             ~~--..__  goes on, into the cave
//!        ▓▓▓▓▓▓▓▓▓▓▓▓   stopped by the ground
//! ```
//!
//! A beam that grows wider than two pillars is halved. Pillars and steps grow with distance, so the
//! cost of a sweep is about proportional to the area that its ground takes up on the screen.

use nalgebra_glm::DVec2;

use super::Occluders;
use super::column_grid::{ColumnGrid, TracedRange};
use super::interval::{IndexRange, Interval};
use super::occluders::DETAIL_ENDS;
use super::reached::Reached;
use super::step::{Beam, PillarLine, SLACK, STEEPEST, Step};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, FAR_PLANE, Frustum, Viewpoint, WORLD_HEIGHT};

/// The number of beams, side by side, that a sweep starts with.
const INITIAL_BEAMS: usize = 64;
/// The margin by which the frustum is widened, so that rounding never cuts off a ray in view.
const FRUSTUM_MARGIN: f32 = 1e-5;
/// An eye whose near plane is within this distance of an opaque block counts as inside it.
const NEAR_PLANE_MARGIN: f32 = 0.01;

/// One of the four horizontal directions.
#[derive(Clone, Copy)]
struct Direction {
    axis: usize,
    /// The sign is 1 along the axis, and −1 against it.
    sign: i32,
}

const DIRECTIONS: [Direction; 4] = [
    Direction { axis: 0, sign: 1 },
    Direction { axis: 0, sign: -1 },
    Direction { axis: 1, sign: 1 },
    Direction { axis: 1, sign: -1 },
];

/// The record of what one view can see, and the scratch memory for tracing it.
#[derive(Default)]
pub struct BeamTracer {
    /// The position of the corner of `reached`. While it is `None`, everything counts as seen.
    corner: Option<BlockPos>,
    reached: Reached,
    beams: Vec<Beam>,
    /// Each step collects the beams that get through it here.
    next_beams: Vec<Beam>,
}

impl BeamTracer {
    /// Forgets the latest trace, so that everything counts as seen.
    pub fn clear(&mut self) {
        self.corner = None;
    }

    /// Finds what can be seen from `viewpoint`.
    ///
    /// Nothing is found to be hidden from an orthographic view, or from an eye inside a block,
    /// which sees through the ground.
    pub fn trace(&mut self, occluders: &Occluders, viewpoint: &Viewpoint, range: TracedRange) {
        self.clear();
        let Some(near_plane) = viewpoint.near_plane_bounds() else { return };
        // The grid is only sure to reach one column past the eye's, so the near plane must not be
        // wider than a column.
        let is_too_wide = (near_plane.max - near_plane.min).max() > CHUNK_SIZE as f32;
        let is_too_high_or_low = viewpoint.eye.y.abs() > f64::from(2.0 * FAR_PLANE);
        if is_too_wide || is_too_high_or_low {
            return;
        }
        let grid = ColumnGrid::new(occluders, viewpoint.eye, range.loaded);
        if grid.may_be_blocked(near_plane.grown(NEAR_PLANE_MARGIN)) {
            return;
        }
        self.reached.reset(grid.size);
        self.mark_above_and_below_eye(&grid);
        let frustum = viewpoint.frustum();
        for direction in DIRECTIONS {
            self.start_beams(&frustum, direction);
            self.sweep(&grid, direction, range.reach);
        }
        self.corner = Some(grid.corner);
    }

    /// Returns whether a face within a box may be seen. `min` and `max` are relative to `origin`.
    #[inline]
    pub fn may_see(&self, origin: BlockPos, min: [i32; 3], max: [i32; 3]) -> bool {
        let Some(corner) = self.corner else { return true };
        let origin_on_grid = BlockPos::new(origin.x - corner.x, origin.y, origin.z - corner.z);
        self.reached.touches(origin_on_grid.offset(min).into(), origin_on_grid.offset(max).into())
    }

    /// Returns a height below which no ray in view passes over a horizontal rectangle. The
    /// rectangle is given by the x and z of any two opposite corners.
    pub fn lowest_ray(&self, corners: [DVec2; 2]) -> f32 {
        let Some(grid_corner) = self.corner else { return f32::NEG_INFINITY };
        let block_on_grid = |point: DVec2| {
            let offset = point - grid_corner.corner().xz();
            [offset.x.floor() as i32, offset.y.floor() as i32]
        };
        // `inf` and `sup` take the minimum and the maximum of each coordinate.
        let min = corners[0].inf(&corners[1]);
        let max = corners[0].sup(&corners[1]);
        self.reached.lowest(block_on_grid(min), block_on_grid(max))
    }

    /// Marks every height around the eye. A steep ray can pass within [`SLACK`] of a face that is
    /// behind the start of its sweep, and the sweep would not mark that.
    fn mark_above_and_below_eye(&mut self, grid: &ColumnGrid) {
        let eye = grid.eye;
        let across = IndexRange { first: (eye.z - SLACK) as i32, last: (eye.z + SLACK) as i32 };
        let all_heights = Interval { low: 0.0, high: WORLD_HEIGHT as f32 };
        let x_axis = 0;
        for x in [eye.x - SLACK, eye.x + SLACK] {
            self.reached.mark(x_axis, x as i32, across, all_heights);
        }
    }

    /// Divides the sideways slopes from −1 to 1 into beams, and keeps the parts that are in view.
    fn start_beams(&mut self, frustum: &Frustum, direction: Direction) {
        let slope_at = |edge: usize| 2.0 * edge as f32 / INITIAL_BEAMS as f32 - 1.0;
        self.beams.clear();
        for index in 0..INITIAL_BEAMS {
            let sideways_slopes = Interval { low: slope_at(index), high: slope_at(index + 1) };
            if let Some(upward_slopes) = upward_slopes_in_view(frustum, direction, sideways_slopes)
            {
                self.beams.push(Beam { sideways_slopes, upward_slopes, is_unstoppable: false });
            }
        }
    }

    /// Takes the beams outwards, one line of pillars at a time, until none is left or they have
    /// gone as far as `reach`.
    fn sweep(&mut self, grid: &ColumnGrid, direction: Direction, reach: f32) {
        let Direction { axis, sign } = direction;
        let eye = grid.eye_along(axis);
        // The first line is the one that holds the eye, so its near side is behind the eye.
        let mut near_side = if sign > 0 { eye as i32 } else { eye as i32 + 1 };
        let mut detail = 0;
        let mut pillars = Vec::new();
        while !self.beams.is_empty() {
            let distance = (near_side as f32 - eye) * sign as f32;
            let next_pillar_width = 2 << detail;
            let is_aligned_with_wider_pillars = near_side % next_pillar_width == 0;
            if distance >= DETAIL_ENDS[detail] && is_aligned_with_wider_pillars {
                detail += 1;
            }
            let thickness = 1 << detail;
            let along = if sign > 0 { near_side } else { near_side - thickness };
            if !(0..grid.size[axis]).contains(&along) || distance > reach + SLACK {
                break;
            }

            let step = Step::new(grid, axis, along, detail, distance);
            let across = step.pillars_under(&self.beams);
            grid.line(detail, axis, along >> detail, across, &mut pillars);
            let line = PillarLine { first: across.first, pillars: &pillars };
            step.advance(&self.beams, line, &mut self.reached, &mut self.next_beams);
            std::mem::swap(&mut self.beams, &mut self.next_beams);
            near_side += sign * thickness;
        }
    }
}

/// Returns the upward slopes at which a beam may be inside the frustum, if there are any.
#[inline]
fn upward_slopes_in_view(
    frustum: &Frustum,
    direction: Direction,
    sideways_slopes: Interval,
) -> Option<Interval> {
    let mut slopes = Interval { low: -STEEPEST, high: STEEPEST };
    for normal in frustum.side_normals() {
        let horizontal_normal = [normal.x, normal.z];
        let along = horizontal_normal[direction.axis] * direction.sign as f32;
        let across = horizontal_normal[1 - direction.axis];
        let most_from_sideways = (across * sideways_slopes.low).max(across * sideways_slopes.high);
        // Some ray of the beam is inside this plane wherever `horizontal + normal.y * slope >= 0`.
        let horizontal = along + most_from_sideways + FRUSTUM_MARGIN;
        if normal.y > 0.0 {
            slopes.low = slopes.low.max(-horizontal / normal.y);
        } else if normal.y < 0.0 {
            slopes.high = slopes.high.min(-horizontal / normal.y);
        } else if horizontal < 0.0 {
            return None;
        }
    }
    if slopes.is_empty() { None } else { Some(slopes) }
}
