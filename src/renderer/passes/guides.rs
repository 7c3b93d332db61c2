//! Lines in the world, such as the edges of a selected box, drawn with the `quad` pair.

use anyhow::Result;
use nalgebra_glm::Vec3;

use crate::renderer::gl::{Attribute, DepthTest, Gl, Primitive, State, VertexArray};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Guide;
use crate::renderer::shader::Role;

/// In pixels of a picture 720 high. A core profile need not draw lines wider than one.
const WIDTH: f32 = 2.0;
const HIDDEN_BRIGHTNESS: f32 = 0.6;
/// Towards the eye, as a share of the distance, so that a line along a face is in front of it.
const LIFT: f32 = 0.01;

pub struct GuidePass(VertexArray);

impl GuidePass {
    pub fn new(gl: &Gl) -> Self {
        Self(VertexArray::new::<f32>(gl, &[], &[Attribute::Floats(3); 2]))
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
        let (guides, camera) = (&context.frame.scene.guides, &context.frame.camera);
        let ends = |guide: &Guide| {
            guide.ends.map(|end| context.uniforms.viewpoint.relative(end) * (1.0 - LIFT))
        };
        let half_width = WIDTH / 720.0 * (camera.fov / 2.0).tan();
        let line = |guide: &Guide| {
            ends(guide).map(|end| [end.into(), guide.color.map(|it| it * HIDDEN_BRIGHTNESS)])
        };
        let ribbon = |guide: &Guide| {
            let [from, to] = ends(guide);
            // By signed depth, it is as wide all along, even where one end is behind the eye.
            let across = from.cross(&to).try_normalize(0.0).unwrap_or_default() * half_width;
            let [a, b] = [from, to].map(|end| {
                [-1.0, 1.0].map(|side| end + across * side * end.dot(&camera.forward()))
            });
            [a[0], a[1], b[0], b[0], a[1], b[1]].map(|corner| [corner.into(), guide.color])
        };
        let vertices: Vec<[[f32; 3]; 2]> =
            guides.iter().flat_map(line).chain(guides.iter().flat_map(ribbon)).collect();
        self.0.vertices().replace(&vertices);
        context.begin(Role::Quad).place_at(Vec3::zeros());
        let state = State { cull_back_faces: false, write_depth: false, ..State::SOLID };
        context.gl.set_state(&State { depth_test: DepthTest::Off, ..state });
        self.0.draw(Primitive::Lines, 0..2 * guides.len());
        context.gl.set_state(&state);
        self.0.draw(Primitive::Triangles, 2 * guides.len()..vertices.len());
        Ok(())
    }
}
