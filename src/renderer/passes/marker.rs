//! The outline and cracks on the block aimed at.

use anyhow::Result;
use nalgebra_glm as glm;

use crate::assets::{Sprite, sprite};
use crate::renderer::gl::{
    Attribute, DepthTest, Gl, Primitive, Sampling, State, Texture, Value, VertexArray,
};
use crate::renderer::meshes::cube;
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::shader::{Role, TextureUnit};
use crate::voxels::math::Aabb;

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
}

impl Pass for MarkerPass {
    fn name(&self) -> &'static str {
        "marker"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.frame.scene.marker.is_some()
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let Some(marker) = &context.frame.scene.marker else { return Ok(()) };
        context.gl.set_state(&State {
            depth_test: DepthTest::Nudged,
            cull_back_faces: true,
            ..State::BLENDED
        });
        let program = context.begin(Role::VoxelMarker);
        program.set("mode_id", Value::Uint(0));
        program.set("is_bbox", Value::Int(0));
        program.set("mining_progress", Value::Float(marker.progress));
        self.frame.bind(TextureUnit::Texture0 as u32);
        self.cracks.bind(TextureUnit::Cracks as u32);
        let corner = context.uniforms.viewpoint.relative(marker.block.corner());
        for cuboid in marker.outline.iter() {
            let Aabb { min, max } = cuboid.bounds();
            program.place_with(corner, &glm::scale(&glm::translation(&min), &(max - min)));
            self.cube.draw(Primitive::Triangles, 0..cube::VERTEX_COUNT);
        }
        Ok(())
    }
}
