//! The translucent triangles of a model, in far-to-near order.

use std::ops::Range;

use nalgebra_glm::Vec3;

use crate::renderer::gl::{Buffer, Gl};

/// The order is exact for up to this many triangles. More are put in this many groups, within
/// which those of one part go together, so that draw calls stay few.
const MAX_GROUPS: usize = 512;
/// They are sorted again when the eye has moved by this share of its distance from the nearest.
const STALE_SHARE: f32 = 0.02;

/// When a translucent triangle is drawn, since water and glass write no depth to test it against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BlendTurn {
    BehindWater,
    BeforeWater,
}

#[derive(Clone, Copy)]
pub struct TranslucentTriangle {
    first_vertex: u32,
    part: u32,
    /// The middle of its longest edge, which the two halves of a rectangle share.
    middle: Vec3,
}

impl TranslucentTriangle {
    pub fn new(first_vertex: usize, part: usize, [a, b, c]: [Vec3; 3]) -> Self {
        let length = |(from, to): (Vec3, Vec3)| (to - from).norm_squared();
        let longer = |one, other| if length(other) > length(one) { other } else { one };
        let (from, to) = longer(longer((a, b), (b, c)), (c, a));
        Self { first_vertex: first_vertex as u32, part: part as u32, middle: (from + to) / 2.0 }
    }
}

pub struct TriangleOrder {
    eye: Vec3,
    /// How far the eye may move.
    slack: f32,
    revision: [u64; 2],
    pub indices: Buffer,
    /// Stretches of `indices`, each with the index of its part.
    pub runs: Vec<(BlendTurn, usize, Range<usize>)>,
}

impl TriangleOrder {
    /// `revision` is as it was given to [`Self::new`], unless the turns may have changed.
    pub fn suits(&self, eye: Vec3, revision: [u64; 2]) -> bool {
        (eye - self.eye).norm() <= self.slack && revision == self.revision
    }

    /// `eye` is in the triangles' own space. One that `turn_at` gives no turn is left out.
    pub fn new(
        gl: &Gl,
        triangles: &[TranslucentTriangle],
        (eye, revision): (Vec3, [u64; 2]),
        turn_at: impl Fn(Vec3) -> Option<BlendTurn>,
    ) -> Self {
        let distance = |triangle: &TranslucentTriangle| (triangle.middle - eye).norm();
        let placed =
            triangles.iter().filter_map(|it| Some((turn_at(it.middle)?, distance(it), it)));
        let mut placed: Vec<_> = placed.collect();
        placed.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        for group in placed.chunks_mut(triangles.len().div_ceil(MAX_GROUPS).max(1)) {
            group.sort_by_key(|&(turn, _, triangle)| (turn, triangle.part));
        }
        let (mut indices, mut runs) = (Vec::with_capacity(3 * placed.len()), Vec::new());
        for run in placed.chunk_by(|a, b| (a.0, a.2.part) == (b.0, b.2.part)) {
            let start = indices.len();
            indices.extend(run.iter().flat_map(|(.., it)| it.first_vertex..it.first_vertex + 3));
            runs.push((run[0].0, run[0].2.part as usize, start..indices.len()));
        }
        let slack = STALE_SHARE * triangles.iter().map(distance).fold(f32::MAX, f32::min);
        Self { eye, slack, revision, indices: Buffer::new(gl, &indices), runs }
    }
}
