//! Sweeps beams outwards from the eye, cutting away what opaque blocks stop.
//!
//! Each of the four level directions has a sweep, which takes the rays within 45° of it. A beam is a
//! rectangle of them: a range of slopes sideways, and a range of slopes upwards. At each step a beam
//! marks the place that it has reached, and then loses the slopes that meet the pillar there:
//!
//! ```text
//!          ___----~~~~  goes on
//! eye ==:::___ ▓▓▓▓▓▓   stopped by a roof
//!             ~~--..__  goes on, into the cave
//!        ▓▓▓▓▓▓▓▓▓▓▓▓   stopped by the ground
//! ```
//!
//! A beam that grows wider than two pillars is halved. Pillars and steps grow with distance, so a sweep
//! costs about as much as the ground that it sees takes up on the screen.

use nalgebra_glm::{DVec2, Vec3};

use super::Occluders;
use super::column_grid::{ColumnGrid, TracedRange};
use super::occluders::DETAIL_ENDS;
use super::reached::Reached;
use super::step::{Beam, SLACK, STEEPEST, Step};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, FAR_PLANE, Frustum, Viewpoint, WORLD_HEIGHT};

/// The beams that a sweep starts with, side by side.
const FIRST_BEAMS: usize = 64;

/// What one view can see, and the scratch memory to find that out.
#[derive(Default)]
pub struct BeamTracer {
    /// The corner of `reached`; `None` if everything must count as seen.
    corner: Option<BlockPos>,
    reached: Reached,
    beams: Vec<Beam>,
    survivors: Vec<Beam>,
}

impl BeamTracer {
    /// From now on everything may be seen.
    pub fn clear(&mut self) {
        self.corner = None;
    }

    /// Nothing is found hidden from an eye inside a block, which sees through the ground, nor from
    /// a viewpoint whose rays are parallel.
    pub fn trace(&mut self, occluders: &Occluders, viewpoint: &Viewpoint, range: TracedRange) {
        self.clear();
        let Some(near_plane) = viewpoint.near_plane_bounds() else { return };
        let is_too_wide = (near_plane.max - near_plane.min).max() > CHUNK_SIZE as f32;
        if is_too_wide || viewpoint.eye.y.abs() > f64::from(2.0 * FAR_PLANE) {
            return;
        }
        let grid = ColumnGrid::new(occluders, viewpoint.eye, range.loaded);
        if grid.may_be_blocked(near_plane.grown(0.01)) {
            return;
        }
        self.reached.reset(grid.size);
        // Steep rays pass within `SLACK` of faces that are behind the start of their sweep.
        let [xs, zs] = [0, 2].map(|axis| [-SLACK, SLACK].map(|by| (grid.eye[axis] + by) as i32));
        for x in xs {
            self.reached.mark(0, x, zs, [0.0, WORLD_HEIGHT as f32]);
        }
        let frustum = viewpoint.frustum();
        for (axis, sign) in [(0, 1), (0, -1), (1, 1), (1, -1)] {
            self.start_beams(&frustum, axis, sign);
            self.sweep(&grid, axis, sign, range.reach);
        }
        self.corner = Some(grid.corner);
    }

    /// Whether a face within the box between `min` and `max`, counted from `origin`, may be seen.
    #[inline]
    pub fn may_see(&self, origin: BlockPos, min: [i32; 3], max: [i32; 3]) -> bool {
        let Some(corner) = self.corner else { return true };
        let origin = [origin.x - corner.x, origin.y, origin.z - corner.z];
        let [min, max] = [min, max].map(|at| std::array::from_fn(|axis| origin[axis] + at[axis]));
        self.reached.touches(min, max)
    }

    /// No ray in view passes lower than this over the level box between two points.
    pub fn lowest_ray(&self, points: [DVec2; 2]) -> f32 {
        let Some(corner) = self.corner else { return f32::NEG_INFINITY };
        let on_grid =
            |point: DVec2| (point - corner.corner().xz()).map(|at| at.floor() as i32).into();
        self.reached.lowest(on_grid(points[0].inf(&points[1])), on_grid(points[0].sup(&points[1])))
    }

    fn start_beams(&mut self, frustum: &Frustum, axis: usize, sign: i32) {
        let beam = |index: usize| {
            let across =
                [index, index + 1].map(|edge| 2.0 * edge as f32 / FIRST_BEAMS as f32 - 1.0);
            let [mut low, mut high] = [-STEEPEST, STEEPEST];
            for normal in frustum.side_normals() {
                let (along, sideways) = (normal[2 * axis] * sign as f32, normal[2 - 2 * axis]);
                // Some ray of the beam is inside this plane where `level + normal.y * slope >= 0`.
                let level = along + (sideways * across[0]).max(sideways * across[1]) + 1e-5;
                if normal.y > 0.0 {
                    low = low.max(-level / normal.y);
                } else if normal.y < 0.0 {
                    high = high.min(-level / normal.y);
                } else if level < 0.0 {
                    return None;
                }
            }
            (low < high).then_some(Beam { across, up: [low, high], is_unstoppable: false })
        };
        self.beams.clear();
        self.beams.extend((0..FIRST_BEAMS).filter_map(beam));
    }

    fn sweep(&mut self, grid: &ColumnGrid, axis: usize, sign: i32, reach: f32) {
        let eye = Vec3::new(grid.eye[2 * axis], grid.eye.y, grid.eye[2 - 2 * axis]);
        let (mut edge, mut detail) = (eye.x as i32 + i32::from(sign < 0), 0);
        let mut line = Vec::new();
        while !self.beams.is_empty() {
            let near = (edge as f32 - eye.x) * sign as f32;
            if near >= DETAIL_ENDS[detail] && edge % (2 << detail) == 0 {
                detail += 1;
            }
            let size = 1 << detail;
            let at = if sign > 0 { edge } else { edge - size };
            if !(0..grid.size[axis]).contains(&at) || near > reach + SLACK {
                break;
            }
            let step = Step::new(axis, at, detail, near, eye, grid.size[1 - axis]);
            let across = step.pillars_under(&self.beams);
            grid.line(detail, axis, at >> detail, across, &mut line);
            step.advance(&self.beams, (across[0], &line), &mut self.reached, &mut self.survivors);
            std::mem::swap(&mut self.beams, &mut self.survivors);
            edge += sign * size;
        }
    }
}
