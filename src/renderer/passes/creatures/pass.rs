//! Draws creatures through `obj`, with one call for each that may be seen.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::Result;
use image::{Rgba, RgbaImage};
use nalgebra_glm::Vec3;
use rustc_hash::FxHashMap;

use super::poses::BakedPoses;
use crate::content::SpeciesId;
use crate::renderer::gl::{Attribute, Gl, Sampling, State, Texture, Value, VertexArray};
use crate::renderer::meshes::unit_light;
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::{CreatureInstance, Cull, Layer};
use crate::renderer::shader::{Program, Role, TextureUnit};
use crate::voxels::math::{Aabb, BlockPos, Containment, Viewpoint};

/// What a creature turns when it is hit. As a texture, it shows under any pack.
const FLASH_COLOR: Rgba<u8> = Rgba([255, 96, 80, 255]);
/// `u_obj_emission`, so that the flash shows at night.
const FLASH_EMISSION: [f32; 4] = [0.6, 0.12, 0.08, 0.0];
/// Pyrite's `obj` dims everything to a quarter at night, so there only a colour beyond white glows.
const UNLIT_GLARE: f32 = 3.0;

struct CreatureModel {
    poses: BakedPoses,
    vertices: VertexArray,
}

/// Each is baked when it is first drawn. The eye and the shadow maps share them.
#[derive(Default)]
pub struct CreatureModels {
    /// By species, and whether the pack's `obj` takes our light.
    baked: FxHashMap<(SpeciesId, bool), CreatureModel>,
}

impl CreatureModels {
    /// Draws each creature for whose box, as seen `from` there, `begin` gives a bound program.
    pub fn draw<'a>(
        &mut self,
        context: &PassContext,
        from: &Viewpoint,
        mut begin: impl FnMut(&CreatureInstance, Aabb) -> Option<&'a Program>,
    ) {
        let is_lit = context.shaders.program(Role::Obj).uses("u_light");
        for creature in &context.frame.scene.creatures {
            let model = self.baked.entry((creature.species, is_lit)).or_insert_with(|| {
                let species = context.resources.blocks.species(creature.species);
                let glare = if is_lit { 1.0 } else { UNLIT_GLARE };
                let (poses, vertices) = BakedPoses::new(species, glare);
                let layout = [3, 2, 3, 3, 4].map(Attribute::Floats);
                CreatureModel { poses, vertices: VertexArray::new(context.gl, &vertices, &layout) }
            });
            let matrix = creature.transform.append_translation(&from.relative(creature.feet));
            let feet = matrix.column(3).xyz();
            let bounds = Aabb { min: feet, max: feet }.grown(model.poses.radius);
            if let Some(program) = begin(creature, bounds) {
                program.set("m_model", Value::Mat4(&matrix));
                model.vertices.draw_runs(model.poses.runs(&creature.pose));
            }
        }
    }
}

pub struct CreaturePass {
    models: Rc<RefCell<CreatureModels>>,
    flash: Texture,
}

impl CreaturePass {
    pub fn new(gl: &Gl, models: Rc<RefCell<CreatureModels>>) -> Result<Self> {
        let texel = RgbaImage::from_pixel(1, 1, FLASH_COLOR);
        Ok(Self { models, flash: Texture::from_image(gl, &texel, Sampling::Nearest)? })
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
        let (program, viewpoint) = (context.begin(Role::Obj), &context.uniforms.viewpoint);
        program.set("u_obj_opacity", Value::Float(1.0));
        self.flash.bind(TextureUnit::Texture0 as u32);
        let (frustum, home) = (viewpoint.frustum(), BlockPos::containing(viewpoint.eye));
        let is_seen = |bounds: Aabb| {
            let cell = |corner: Vec3, past: i32| corner.map(|at| at.floor() as i32 + past).into();
            let beams = &context.terrain.visibility.beams;
            frustum.classify(&bounds) != Containment::Outside
                && beams.may_see(home, cell(bounds.min, 0), cell(bounds.max, 2))
        };
        let mut is_flashing = None;
        self.models.borrow_mut().draw(context, viewpoint, |creature, bounds| {
            if context.frame.options.cull != Cull::None && !is_seen(bounds) {
                return None;
            }
            if is_flashing.replace(creature.is_flashing) != Some(creature.is_flashing) {
                let emission = if creature.is_flashing { FLASH_EMISSION } else { [0.0; 4] };
                program.set("u_use_texture", Value::Int(creature.is_flashing.into()));
                program.set("u_obj_emission", Value::Vec4(emission));
            }
            program.set("u_light", Value::Vec2(unit_light(creature.light)));
            context.resources.lights.select_near(program, Some(bounds));
            Some(program)
        });
        Ok(())
    }
}
