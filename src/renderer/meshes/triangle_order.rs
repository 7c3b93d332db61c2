//! Sorts the translucent triangles of a model from far to near.

use std::ops::Range;

use nalgebra_glm::Vec3;

use crate::renderer::gl::{Buffer, Gl};

/// The order is exact for up to this many triangles. Any more are split into this many groups by
/// distance. Within a group, the triangles of one part go together, so that draw calls stay few.
const MAX_GROUPS: usize = 512;
/// Triangles are sorted again once the eye has moved by this fraction of its distance from the
/// nearest of them.
const RESORT_FRACTION: f32 = 0.02;

/// The time at which a translucent triangle is drawn. Water and glass write no depth to test the
/// triangle against, so it must be drawn before them if it is behind them, and otherwise after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BlendPhase {
    BehindWater,
    InFrontOfWater,
}

/// The things other than the eye that the phases of triangles depend on. A change to either makes
/// an order stale.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct PhaseInputs {
    /// The revision of the chunk store, which holds the water and glass.
    pub store_revision: u64,
    /// The distance beyond which triangles are left out.
    pub cutoff: f32,
}

#[derive(Clone, Copy)]
pub struct TranslucentTriangle {
    first_vertex: u32,
    part: u32,
    /// The point that the triangle is sorted by. It is the middle of the longest edge, which the
    /// two halves of a rectangle share.
    sort_point: Vec3,
}

impl TranslucentTriangle {
    pub fn new(first_vertex: usize, part: usize, corners: [Vec3; 3]) -> Self {
        // Each edge is known by the index of the corner that it starts at.
        let end_of = |edge: usize| corners[(edge + 1) % 3];
        let squared_length = |edge: usize| (end_of(edge) - corners[edge]).norm_squared();
        let mut longest = 0;
        for edge in 1..3 {
            if squared_length(edge) > squared_length(longest) {
                longest = edge;
            }
        }
        let sort_point = (corners[longest] + end_of(longest)) / 2.0;
        Self { first_vertex: first_vertex as u32, part: part as u32, sort_point }
    }
}

pub struct TriangleOrder {
    /// The eye that the triangles were sorted for.
    eye: Vec3,
    /// The distance that the eye may move before the order is stale.
    tolerance: f32,
    inputs: PhaseInputs,
    pub indices: Buffer,
    pub runs: Vec<TriangleRun>,
}

/// Consecutive triangles of an order that can share a draw call.
pub struct TriangleRun {
    pub phase: BlendPhase,
    /// The index of the model's part that the triangles belong to.
    pub part: usize,
    /// A range of [`TriangleOrder::indices`].
    pub indices: Range<usize>,
}

struct SortEntry<'a> {
    phase: BlendPhase,
    distance: f32,
    triangle: &'a TranslucentTriangle,
}

impl TriangleOrder {
    /// Sorts `triangles` for `eye`, which is in their own space. `phase_at` gives the phase of a
    /// point, and a triangle for which it returns `None` is left out.
    pub fn new(
        gl: &Gl,
        triangles: &[TranslucentTriangle],
        eye: Vec3,
        inputs: PhaseInputs,
        phase_at: impl Fn(Vec3) -> Option<BlendPhase>,
    ) -> Self {
        let mut entries = Vec::new();
        let mut nearest = f32::MAX;
        for triangle in triangles {
            let distance = (triangle.sort_point - eye).norm();
            nearest = nearest.min(distance);
            if let Some(phase) = phase_at(triangle.sort_point) {
                entries.push(SortEntry { phase, distance, triangle });
            }
        }
        entries.sort_by(|a, b| a.phase.cmp(&b.phase).then(b.distance.total_cmp(&a.distance)));
        let group_size = triangles.len().div_ceil(MAX_GROUPS).max(1);
        for group in entries.chunks_mut(group_size) {
            group.sort_by_key(|entry| (entry.phase, entry.triangle.part));
        }

        let mut indices = Vec::with_capacity(3 * entries.len());
        let mut runs = Vec::new();
        for run in entries.chunk_by(|a, b| a.phase == b.phase && a.triangle.part == b.triangle.part)
        {
            let start = indices.len();
            for SortEntry { triangle, .. } in run {
                indices.extend(triangle.first_vertex..triangle.first_vertex + 3);
            }
            runs.push(TriangleRun {
                phase: run[0].phase,
                part: run[0].triangle.part as usize,
                indices: start..indices.len(),
            });
        }
        let tolerance = RESORT_FRACTION * nearest;
        Self { eye, tolerance, inputs, indices: Buffer::new(gl, &indices), runs }
    }

    pub fn is_valid_for(&self, eye: Vec3, inputs: PhaseInputs) -> bool {
        (eye - self.eye).norm() <= self.tolerance && inputs == self.inputs
    }
}
