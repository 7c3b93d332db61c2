//! While culling is frozen at an earlier viewpoint, this pass outlines that viewpoint's frustum,
//! and each chunk and section of far terrain inside it.

use anyhow::Result;
use nalgebra_glm::{self as glm, Vec3, vec3};

use super::lines::LineVertex;
use crate::renderer::gl::{DepthTest, Gl, Primitive, State, VertexArray};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::shader::Role;
use crate::renderer::visibility::{CullResult, CulledBox};
use crate::voxels::math::{FAR_PLANE, Viewpoint};

const FRUSTUM_COLOR: [f32; 3] = [1.0, 0.9, 0.2];
const DRAWN_COLOR: [f32; 3] = [0.2, 1.0, 0.3];
const OCCLUDED_COLOR: [f32; 3] = [1.0, 0.2, 0.2];
/// A chunk's box is shrunk by this many blocks, so that the edges of neighbours do not coincide.
const BOX_INSET: f32 = 0.3;
/// The outline of the frustum starts this many blocks in front of its eye.
const FRUSTUM_START: f32 = 0.5;
/// A far box is scaled until its farthest corner is no more than this many blocks away.
const MAX_BOX_DISTANCE: f32 = 0.9 * FAR_PLANE;

// The corners of a box are numbered with a bit for each axis.
const X_BIT: usize = 1;
const Y_BIT: usize = 2;
const Z_BIT: usize = 4;

pub struct CullingLinePass {
    lines: VertexArray,
}

impl CullingLinePass {
    pub fn new(gl: &Gl) -> Self {
        Self { lines: LineVertex::empty_array(gl) }
    }
}

impl Pass for CullingLinePass {
    fn name(&self) -> &'static str {
        "lines"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.frame.frozen_culling.is_some()
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let Some(frozen) = &context.frame.frozen_culling else { return Ok(()) };
        let mut vertices = Vec::new();
        for &CulledBox { bounds, result } in &context.far_terrain.results {
            // A far box is scaled towards the eye until it is inside the far plane. With no depth
            // test, it looks just the same.
            let farthest = bounds.min.abs().sup(&bounds.max.abs()).norm();
            let scale = (MAX_BOX_DISTANCE / farthest).min(1.0);
            add_edges(
                &mut vertices,
                bounds.corners().map(|corner| corner * scale),
                color_of(result),
            );
        }
        for CulledBox { bounds, result } in context.terrain.visibility.results() {
            add_edges(&mut vertices, bounds.grown(-BOX_INSET).corners(), color_of(result));
        }
        let frozen_eye = context.uniforms.viewpoint.relative(frozen.eye);
        let frustum = frustum_corners(frozen, context.frame.view_radius());
        add_edges(&mut vertices, frustum.map(|corner| corner + frozen_eye), FRUSTUM_COLOR);

        self.lines.vertices().replace(&vertices);
        context.gl.set_state(&State { depth_test: DepthTest::Off, ..State::SOLID });
        context.begin(Role::Quad).place_at(Vec3::zeros());
        self.lines.draw(Primitive::Lines, 0..vertices.len());
        Ok(())
    }
}

fn color_of(result: CullResult) -> [f32; 3] {
    match result {
        CullResult::Drawn => DRAWN_COLOR,
        CullResult::Occluded => OCCLUDED_COLOR,
    }
}

/// Returns the corners of a frustum that ends at `reach`, relative to its own eye.
fn frustum_corners(viewpoint: &Viewpoint, reach: f32) -> [Vec3; 8] {
    let view_to_world = glm::mat4_to_mat3(&viewpoint.view).transpose();
    std::array::from_fn(|corner| {
        let sign = |bit: usize| if corner & bit == 0 { -1.0 } else { 1.0 };
        let ray = viewpoint.corner_ray().component_mul(&vec3(sign(X_BIT), sign(Y_BIT), 1.0));
        let depth = if corner & Z_BIT == 0 { FRUSTUM_START } else { reach };
        view_to_world * ray * depth
    })
}

/// Adds the twelve edges of a box. An edge joins two corners whose numbers differ in one bit.
fn add_edges(vertices: &mut Vec<LineVertex>, corners: [Vec3; 8], color: [f32; 3]) {
    for corner in 0..8 {
        for bit in [X_BIT, Y_BIT, Z_BIT] {
            if corner & bit == 0 {
                vertices.push(LineVertex::new(corners[corner], color));
                vertices.push(LineVertex::new(corners[corner | bit], color));
            }
        }
    }
}
