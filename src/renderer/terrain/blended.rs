//! A chunk's water and glass, kept in far-to-near order.

use std::ops::Range;

use nalgebra_glm::Vec3;

use super::store::quad_indices;
use crate::renderer::gl::{Buffer, Gl};
use crate::voxels::math::CHUNK_SIZE;
use crate::voxels::mesh::{BlendedQuad, TerrainPass, sort_far_to_near};

pub struct Blended {
    quads: Vec<BlendedQuad>,
    pub order: Option<Order>,
}

pub struct Order {
    /// The eye's block that the order is right for.
    eye: [i32; 3],
    pub indices: Buffer,
    /// Stretches of `indices` that one program draws.
    pub runs: Vec<(TerrainPass, Range<usize>)>,
}

impl Blended {
    pub fn new(quads: Vec<BlendedQuad>) -> Self {
        Self { quads, order: None }
    }

    /// `eye` is relative to the chunk. Sorts only if it has moved enough to matter.
    pub fn sort_for(&mut self, gl: &Gl, eye: Vec3) {
        let eye: [i32; 3] = eye.map(|at| (at.floor() as i32).clamp(-1, CHUNK_SIZE as i32)).into();
        if self.order.as_ref().is_some_and(|order| order.eye == eye) {
            return;
        }
        sort_far_to_near(&mut self.quads, eye);
        let (mut indices, mut runs) = (Vec::new(), Vec::<(TerrainPass, Range<usize>)>::new());
        // Water is seen from inside too; glass is not.
        for quad in
            self.quads.iter().filter(|quad| quad.pass == TerrainPass::Liquid || quad.faces(eye))
        {
            let start = indices.len();
            indices.extend(quad_indices(quad.index));
            match runs.last_mut() {
                Some((pass, run)) if *pass == quad.pass => run.end = indices.len(),
                _ => runs.push((quad.pass, start..indices.len())),
            }
        }
        self.order = Some(Order { eye, indices: Buffer::new(gl, &indices), runs });
    }

    pub fn triangles(&self) -> usize {
        self.order.as_ref().and_then(|order| order.runs.last()).map_or(0, |(_, run)| run.end / 3)
    }
}
