//! The vertices of the `quad` program, which draws plain coloured lines and ribbons.

use bytemuck::{Pod, Zeroable};
use nalgebra_glm::Vec3;

use crate::renderer::gl::{Attribute, Gl, VertexArray};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct LineVertex {
    position: [f32; 3],
    color: [f32; 3],
}

impl LineVertex {
    /// `position` is relative to the eye.
    pub fn new(position: Vec3, color: [f32; 3]) -> Self {
        Self { position: position.into(), color }
    }

    /// Makes an array with no vertices, for a pass that fills it afresh in each frame.
    pub fn empty_array(gl: &Gl) -> VertexArray {
        VertexArray::new::<Self>(gl, &[], &[Attribute::Floats(3); 2])
    }
}
