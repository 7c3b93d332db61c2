//! The frozen frustum and a box for each chunk in it, drawn with the `quad` pair.

use nalgebra_glm::{self as glm, Vec3, vec3};

use super::scene::{Scene, place_at};
use super::terrain::{CullResult, Terrain, Viewpoint};
use crate::renderer::gl::{Attribute, DepthTest, Gl, Primitive, State, VertexArray};
use crate::renderer::shader::Role;
use crate::voxels::math::CHUNK_SIZE;

const FRUSTUM_COLOR: [f32; 3] = [1.0, 0.9, 0.2];

pub struct CullingLines {
    lines: VertexArray,
}

impl CullingLines {
    pub fn new(gl: &Gl) -> Self {
        Self { lines: VertexArray::new::<f32>(gl, &[], &[Attribute::Floats(3); 2]) }
    }

    pub fn draw(&self, scene: &Scene, terrain: &Terrain, frozen: &Viewpoint) {
        let mut vertices = Vec::new();
        let mut outline = |corners: [Vec3; 8], color: [f32; 3]| {
            // An edge joins two corners whose indices differ in one bit.
            for (corner, bit) in (0..8).flat_map(|corner| [1, 2, 4].map(|bit| (corner, bit))) {
                if corner & bit == 0 {
                    vertices.extend([corner, corner | bit].map(|end| [corners[end].into(), color]));
                }
            }
        };
        for (bounds, fate) in terrain.fates() {
            // Shrunk, so that neighbours' edges do not hide each other.
            outline(
                bounds.grown(-0.3).corners(),
                if fate == CullResult::Drawn { [0.2, 1.0, 0.3] } else { [1.0, 0.2, 0.2] },
            );
        }
        let (camera, projection) = (&frozen.camera, frozen.projection());
        let reach = (scene.frame.render_distance as usize * CHUNK_SIZE) as f32;
        let corner = |i: usize| {
            let side = |bit: usize| if i & bit == 0 { -1.0 } else { 1.0 };
            let ray = vec3(side(1) / projection.m11, side(2) / projection.m22, -1.0);
            let depth = if i & 4 == 0 { 0.5 } else { reach };
            glm::mat4_to_mat3(&camera.view()).transpose() * ray * depth
                + scene.camera().relative(camera.eye)
        };
        outline(std::array::from_fn(corner), FRUSTUM_COLOR);

        self.lines.vertices().replace(&vertices);
        scene.gl.set_state(&State { depth_test: DepthTest::Off, ..State::SOLID });
        place_at(scene.begin(Role::Quad), Vec3::zeros());
        self.lines.draw(Primitive::Lines, 0..vertices.len());
    }
}
