//! Draws the outline and the cracks on the block that the player aims at.

use anyhow::Result;
use nalgebra_glm as glm;

use crate::assets::{Sprite, sprite};
use crate::renderer::geometry::cube::{CORNER_UVS, QUAD_TRIANGLES, face_corners};
use crate::renderer::gl::{
    Attribute, DepthTest, Gl, Primitive, Sampling, State, Texture, Value, VertexArray,
};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::shader::{Role, TextureUnit};
use crate::voxels::math::{Aabb, Face};

const CUBE_VERTEX_COUNT: usize = Face::ALL.len() * QUAD_TRIANGLES.len();

pub struct MarkerPass {
    cube: VertexArray,
    outline: Texture,
    cracks: Texture,
}

impl MarkerPass {
    pub fn new(gl: &Gl) -> Result<Self> {
        let mut vertices = Vec::with_capacity(CUBE_VERTEX_COUNT);
        for face in Face::ALL {
            for corner in QUAD_TRIANGLES {
                let [u, v] = CORNER_UVS[corner];
                let [x, y, z] = face_corners(face)[corner].map(f32::from);
                vertices.push([u, v, x, y, z]);
            }
        }
        Ok(Self {
            cube: VertexArray::new(gl, &vertices, &[Attribute::Floats(2), Attribute::Floats(3)]),
            outline: Texture::from_image(gl, &sprite(Sprite::MarkerFrame), Sampling::Nearest)?,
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
        let state =
            State { depth_test: DepthTest::Nudged, cull_back_faces: true, ..State::BLENDED };
        context.gl.set_state(&state);
        let program = context.begin(Role::VoxelMarker);
        // Shader packs may declare these two uniforms for kinds of marker that this engine does not
        // draw.
        program.set("mode_id", Value::Uint(0));
        program.set("is_bbox", Value::Int(0));
        program.set("mining_progress", Value::Float(marker.progress));
        self.outline.bind(TextureUnit::Texture0 as u32);
        self.cracks.bind(TextureUnit::Cracks as u32);

        let block_corner = context.uniforms.viewpoint.relative(marker.block.corner());
        for cuboid in marker.outline.iter() {
            let Aabb { min, max } = cuboid.bounds();
            let cube_to_cuboid = glm::scale(&glm::translation(&min), &(max - min));
            program.place_transformed(block_corner, &cube_to_cuboid);
            self.cube.draw(Primitive::Triangles, 0..CUBE_VERTEX_COUNT);
        }
        Ok(())
    }
}
