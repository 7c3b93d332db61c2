//! A quad over the whole of a target.

use crate::renderer::gl::{Attribute, Gl, Primitive, VertexArray};

pub struct ScreenQuad(VertexArray);

impl ScreenQuad {
    pub fn new(gl: &Gl) -> Self {
        // Two triangles, not one big one: the manual's sky normalises its rays at the corners.
        let corners: [[f32; 2]; 6] =
            [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        Self(VertexArray::new(gl, &corners, &[Attribute::Floats(2)]))
    }

    pub fn draw(&self) {
        self.0.draw(Primitive::Triangles, 0..6);
    }
}
