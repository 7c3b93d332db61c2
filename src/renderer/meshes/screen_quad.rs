//! A quad that covers the whole of a target.

use crate::renderer::gl::{Attribute, Gl, Primitive, VertexArray};

/// The quad is two triangles, and not one large one. The sky in Pyrite's manual normalises its rays
/// at the vertices, so it would look different if those lay outside the screen.
const VERTICES: [[f32; 2]; 6] =
    [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];

pub struct ScreenQuad(VertexArray);

impl ScreenQuad {
    pub fn new(gl: &Gl) -> Self {
        Self(VertexArray::new(gl, &VERTICES, &[Attribute::Floats(2)]))
    }

    pub fn draw(&self) {
        self.0.draw(Primitive::Triangles, 0..VERTICES.len());
    }
}
