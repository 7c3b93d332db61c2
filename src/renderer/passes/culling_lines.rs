//! The frozen frustum and a box for each chunk and far section in it, drawn with the `quad` pair.

use anyhow::Result;
use nalgebra_glm::{self as glm, Vec3, vec3};

use crate::renderer::gl::{Attribute, DepthTest, Gl, Primitive, State, VertexArray};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::shader::Role;
use crate::renderer::visibility::CullResult;
use crate::voxels::math::{FAR_PLANE, Viewpoint};

const FRUSTUM_COLOR: [f32; 3] = [1.0, 0.9, 0.2];
const DRAWN_COLOR: [f32; 3] = [0.2, 1.0, 0.3];
const OCCLUDED_COLOR: [f32; 3] = [1.0, 0.2, 0.2];

pub struct CullingLinePass {
    lines: VertexArray,
}

impl CullingLinePass {
    pub fn new(gl: &Gl) -> Self {
        Self { lines: VertexArray::new::<f32>(gl, &[], &[Attribute::Floats(3); 2]) }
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
        let color_of =
            |result| if result == CullResult::Drawn { DRAWN_COLOR } else { OCCLUDED_COLOR };
        for &(bounds, result) in &context.far_terrain.results {
            // Brought inside the far plane. With no depth test it looks the same.
            let scale = (0.9 * FAR_PLANE / bounds.min.abs().sup(&bounds.max.abs()).norm()).min(1.0);
            outline(&mut vertices, bounds.corners().map(|corner| corner * scale), color_of(result));
        }
        for (bounds, result) in context.terrain.visibility.results() {
            // Shrunk, so that neighbours' edges do not hide each other.
            outline(&mut vertices, bounds.grown(-0.3).corners(), color_of(result));
        }
        let offset = context.uniforms.viewpoint.relative(frozen.eye);
        let frustum = frustum_corners(frozen, context.frame.view_radius());
        outline(&mut vertices, frustum.map(|corner| corner + offset), FRUSTUM_COLOR);

        self.lines.vertices().replace(&vertices);
        context.gl.set_state(&State { depth_test: DepthTest::Off, ..State::SOLID });
        context.begin(Role::Quad).place_at(Vec3::zeros());
        self.lines.draw(Primitive::Lines, 0..vertices.len());
        Ok(())
    }
}

/// As seen from its own eye, in the order of a box's corners.
fn frustum_corners(viewpoint: &Viewpoint, reach: f32) -> [Vec3; 8] {
    std::array::from_fn(|corner| {
        let side = |bit: usize| if corner & bit == 0 { -1.0 } else { 1.0 };
        let ray = viewpoint.corner_ray().component_mul(&vec3(side(1), side(2), 1.0));
        let depth = if corner & 4 == 0 { 0.5 } else { reach };
        glm::mat4_to_mat3(&viewpoint.view).transpose() * ray * depth
    })
}

/// Adds the position and colour of each end of a box's twelve edges.
fn outline(vertices: &mut Vec<[[f32; 3]; 2]>, corners: [Vec3; 8], color: [f32; 3]) {
    // An edge joins two corners whose indices differ in one bit.
    for corner in 0..8 {
        for bit in [1, 2, 4].into_iter().filter(|bit| corner & bit == 0) {
            vertices.extend([corner, corner | bit].map(|end| [corners[end].into(), color]));
        }
    }
}
