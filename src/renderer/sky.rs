//! The sky, drawn after the terrain so that hidden sky is never shaded.

use super::scene::Scene;
use crate::renderer::gl::{Attribute, Blend, DepthTest, Gl, Primitive, State, VertexArray};
use crate::renderer::shader::Role;

pub struct Sky {
    screen: VertexArray,
}

impl Sky {
    pub fn new(gl: &Gl) -> Self {
        // Two triangles, not one big one: the manual's shader normalises its rays at the corners.
        let corners: [[f32; 2]; 6] =
            [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        Self { screen: VertexArray::new(gl, &corners, &[Attribute::Floats(2)]) }
    }

    pub fn draw(&self, scene: &Scene) {
        let blend = if scene.fade_end.is_some() { Blend::Under } else { Blend::Off };
        scene.gl.set_state(&State {
            depth_test: DepthTest::At(scene.backdrop_depth()),
            blend,
            ..State::BLENDED
        });
        scene.begin(Role::Sky);
        self.screen.draw(Primitive::Triangles, 0..6);
    }
}
