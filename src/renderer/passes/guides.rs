//! Draws lines in the world, such as the edges of a selected box.
//!
//! Each guide is drawn twice. A thin dim line ignores depth, so it shows through whatever is in
//! front. A wider ribbon shows where the guide is not hidden. It is made of triangles, since a core
//! profile need not draw lines that are wider than one pixel.

use anyhow::Result;
use nalgebra_glm::Vec3;

use super::lines::LineVertex;
use crate::renderer::gl::{DepthTest, Gl, Primitive, State, VertexArray};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Guide;
use crate::renderer::shader::Role;
use crate::voxels::math::Camera;

/// The width of a ribbon as a fraction of the picture's height, which is two pixels in 720.
const RIBBON_WIDTH: f32 = 2.0 / 720.0;
const HIDDEN_BRIGHTNESS: f32 = 0.6;
/// A guide is moved towards the eye by this fraction of its distance, so that one which runs along
/// a face is in front of that face.
const DEPTH_BIAS: f32 = 0.01;

pub struct GuidePass {
    vertices: VertexArray,
}

impl GuidePass {
    pub fn new(gl: &Gl) -> Self {
        Self { vertices: LineVertex::empty_array(gl) }
    }
}

impl Pass for GuidePass {
    fn name(&self) -> &'static str {
        "guides"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        !context.frame.scene.guides.is_empty()
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let guides = &context.frame.scene.guides;
        let ends_of = |guide: &Guide| {
            guide.ends.map(|end| context.uniforms.viewpoint.relative(end) * (1.0 - DEPTH_BIAS))
        };
        let mut vertices = Vec::new();
        for guide in guides {
            let dim_color = guide.color.map(|channel| channel * HIDDEN_BRIGHTNESS);
            vertices.extend(ends_of(guide).map(|end| LineVertex::new(end, dim_color)));
        }
        let first_ribbon = vertices.len();
        for guide in guides {
            let [from, to] = ends_of(guide);
            let corners = ribbon(from, to, &context.frame.camera);
            vertices.extend(corners.map(|corner| LineVertex::new(corner, guide.color)));
        }
        self.vertices.vertices().replace(&vertices);

        context.begin(Role::Quad).place_at(Vec3::zeros());
        let state = State { cull_back_faces: false, write_depth: false, ..State::SOLID };
        context.gl.set_state(&State { depth_test: DepthTest::Off, ..state });
        self.vertices.draw(Primitive::Lines, 0..first_ribbon);
        context.gl.set_state(&state);
        self.vertices.draw(Primitive::Triangles, first_ribbon..vertices.len());
        Ok(())
    }
}

/// Returns two triangles that face the eye, and run between two points that are relative to it.
fn ribbon(from: Vec3, to: Vec3, camera: &Camera) -> [Vec3; 6] {
    let half_width_per_block = RIBBON_WIDTH * (camera.fov / 2.0).tan();
    // The cross product is square to both the line and the direction in which the eye sees it.
    let sideways = from.cross(&to).try_normalize(0.0).unwrap_or_default() * half_width_per_block;
    // The width grows with signed depth. So it is constant on the screen, even if one end is behind
    // the eye.
    let from_spread = sideways * from.dot(&camera.forward());
    let to_spread = sideways * to.dot(&camera.forward());
    let from_left = from - from_spread;
    let from_right = from + from_spread;
    let to_left = to - to_spread;
    let to_right = to + to_spread;
    [from_left, from_right, to_left, to_left, from_right, to_right]
}
