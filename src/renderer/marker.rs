//! The outline and cracks on the block aimed at.

use anyhow::Result;

use super::cube;
use super::scene::{Scene, place_at};
use crate::game::rules::Marker;
use crate::renderer::assets::{Sprite, sprite};
use crate::renderer::gl::{
    Attribute, DepthTest, Gl, Primitive, Sampling, State, Texture, Value, VertexArray,
};
use crate::renderer::shader::{Role, TextureUnit};

pub struct MarkerPass {
    cube: VertexArray,
    frame: Texture,
    cracks: Texture,
}

impl MarkerPass {
    pub fn new(gl: &Gl) -> Result<Self> {
        let vertices: Vec<_> =
            cube::vertices().map(|(_, [x, y, z], [u, v])| [u, v, x, y, z]).collect();
        Ok(Self {
            cube: VertexArray::new(gl, &vertices, &[Attribute::Floats(2), Attribute::Floats(3)]),
            frame: Texture::from_image(gl, &sprite(Sprite::MarkerFrame), Sampling::Nearest)?,
            cracks: Texture::from_image(gl, &sprite(Sprite::Cracks), Sampling::Nearest)?,
        })
    }

    pub fn draw(&self, scene: &Scene, marker: &Marker) {
        scene.gl.set_state(&State {
            depth_test: DepthTest::Nudged,
            cull_back_faces: true,
            ..State::BLENDED
        });
        let program = scene.begin(Role::VoxelMarker);
        place_at(program, scene.camera().relative(marker.block.corner()));
        program.set("mode_id", Value::Uint(0));
        program.set("is_bbox", Value::Int(0));
        program.set("mining_progress", Value::Float(marker.progress));
        self.frame.bind(TextureUnit::Texture0 as u32);
        self.cracks.bind(TextureUnit::Cracks as u32);
        self.cube.draw(Primitive::Triangles, 0..cube::VERTEX_COUNT);
    }
}
