//! Draws creatures through `obj`, with one draw call for each creature that may be seen.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::Result;
use image::{Rgba, RgbaImage};
use nalgebra_glm::Vec3;
use rustc_hash::FxHashMap;

use super::poses::BakedPoses;
use crate::content::SpeciesId;
use crate::renderer::gl::{Gl, Sampling, State, Texture, Value, VertexArray};
use crate::renderer::meshes::{ObjVertex, normalised_light};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::{CreatureInstance, Cull, Layer};
use crate::renderer::shader::{Program, Role, TextureUnit};
use crate::voxels::math::{Aabb, BlockPos, Containment, Frustum, Viewpoint};

/// A creature flashes this colour when it is hit. It is applied as a texture, so that it shows
/// under any pack.
const FLASH_COLOR: Rgba<u8> = Rgba([255, 96, 80, 255]);
/// The value of `u_obj_emission` during a flash, which makes the flash show at night.
const FLASH_EMISSION: [f32; 4] = [0.6, 0.12, 0.08, 0.0];
/// For an `obj` that does not read `u_light`, glowing colours are multiplied by this. Pyrite's
/// `obj` dims everything to a quarter at night, so only a colour beyond white appears to glow.
const GLOW_BOOST: f32 = 3.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ModelKey {
    species: SpeciesId,
    has_glow_boost: bool,
}

struct CreatureModel {
    poses: BakedPoses,
    vertices: VertexArray,
}

/// The model of each species, which is baked when it is first drawn. The eye and the shadow maps
/// share them.
#[derive(Default)]
pub struct CreatureModels(FxHashMap<ModelKey, CreatureModel>);

impl CreatureModel {
    fn bake(context: &PassContext, key: ModelKey) -> Self {
        let species = context.resources.blocks.species(key.species);
        let glow_scale = if key.has_glow_boost { GLOW_BOOST } else { 1.0 };
        let mut vertices = Vec::new();
        let poses = BakedPoses::bake(species, glow_scale, &mut vertices);
        Self { poses, vertices: VertexArray::new(context.gl, &vertices, &ObjVertex::LAYOUT) }
    }
}

impl CreatureModels {
    /// Draws the frame's creatures from `viewpoint`. `begin` is given each creature and its box,
    /// relative to that viewpoint. It returns the bound program, or `None` to skip the creature.
    pub fn draw<'a>(
        &mut self,
        context: &PassContext,
        viewpoint: &Viewpoint,
        mut begin: impl FnMut(&CreatureInstance, Aabb) -> Option<&'a Program>,
    ) {
        let has_glow_boost = !context.shaders.program(Role::Obj).uses("u_light");
        for creature in &context.frame.scene.creatures {
            let key = ModelKey { species: creature.species, has_glow_boost };
            let model = self.0.entry(key).or_insert_with(|| CreatureModel::bake(context, key));
            let matrix = creature.transform.append_translation(&viewpoint.relative(creature.feet));
            let feet = matrix.column(3).xyz();
            let bounds = Aabb { min: feet, max: feet }.grown(model.poses.radius);
            if let Some(program) = begin(creature, bounds) {
                program.set("m_model", Value::Mat4(&matrix));
                model.vertices.draw_runs(model.poses.vertex_ranges(&creature.pose));
            }
        }
    }
}

pub struct CreaturePass {
    models: Rc<RefCell<CreatureModels>>,
    flash_texture: Texture,
}

impl CreaturePass {
    pub fn new(gl: &Gl, models: Rc<RefCell<CreatureModels>>) -> Result<Self> {
        let image = RgbaImage::from_pixel(1, 1, FLASH_COLOR);
        Ok(Self { models, flash_texture: Texture::from_image(gl, &image, Sampling::Nearest)? })
    }
}

impl Pass for CreaturePass {
    fn name(&self) -> &'static str {
        "creatures"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        !context.frame.scene.creatures.is_empty() && context.shows(Layer::Items)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        context.gl.set_state(&State::SOLID);
        let program = context.begin(Role::Obj);
        program.set("u_obj_opacity", Value::Float(1.0));
        self.flash_texture.bind(TextureUnit::Texture0 as u32);

        let viewpoint = &context.uniforms.viewpoint;
        let frustum = viewpoint.frustum();
        let mut previous_was_flashing = None;
        self.models.borrow_mut().draw(context, viewpoint, |creature, bounds| {
            if context.frame.options.cull != Cull::None && !may_be_seen(context, &frustum, bounds) {
                return None;
            }
            if previous_was_flashing != Some(creature.is_flashing) {
                previous_was_flashing = Some(creature.is_flashing);
                let emission = if creature.is_flashing { FLASH_EMISSION } else { [0.0; 4] };
                program.set("u_use_texture", Value::Int(creature.is_flashing.into()));
                program.set("u_obj_emission", Value::Vec4(emission));
            }
            program.set("u_light", Value::Vec2(normalised_light(creature.light)));
            context.resources.lights.select_near(program, bounds);
            Some(program)
        });
        Ok(())
    }
}

/// Tests a box, which is relative to the eye, against the frustum and against the beams that
/// occlusion culling has traced from the eye.
fn may_be_seen(context: &PassContext, frustum: &Frustum, bounds: Aabb) -> bool {
    if frustum.classify(&bounds) == Containment::Outside {
        return false;
    }
    // Beams count in cells from the eye's cell. The far corner gains one cell for rounding up, and
    // one more because the eye may be anywhere within its own cell.
    let eye_cell = BlockPos::containing(context.uniforms.viewpoint.eye);
    let round_down = |corner: Vec3| corner.map(|coordinate| coordinate.floor() as i32);
    let min = round_down(bounds.min);
    let max = round_down(bounds.max).add_scalar(2);
    context.terrain.visibility.beams.may_see(eye_cell, min.into(), max.into())
}
