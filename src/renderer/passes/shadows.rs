//! Draws the shadow cascades that are due to be redrawn, as the light sees them.

use std::cell::{LazyCell, RefCell};
use std::rc::Rc;

use anyhow::Result;
use nalgebra_glm as glm;

use super::creatures::CreatureModels;
use super::instances::{draw_solid_parts, place};
use super::model_batches::{BatchPlace, ModelBatches, ModelClass};
use crate::renderer::gl::{State, Value};
use crate::renderer::meshes::TWO_SIDED;
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Layer;
use crate::renderer::shader::pack_pipeline::SHADOW;
use crate::renderer::shader::{Program, Role};
use crate::renderer::shadows::{Cascade, Casters};
use crate::renderer::visibility::{FarQueue, Visibility, VisibleTerrain};
use crate::voxels::math::Viewpoint;
use crate::voxels::mesh::RenderQueue;

/// Where a texel is at least this many blocks wide, a plant's shadow would be only a flicker. So
/// plants are left out of such a cascade, unless it is the nearest.
const MAX_TEXEL_FOR_PLANTS: f32 = 0.08;

pub struct ShadowPass {
    pub batches: Rc<RefCell<ModelBatches>>,
    pub creatures: Rc<RefCell<CreatureModels>>,
}

impl Pass for ShadowPass {
    fn name(&self) -> &'static str {
        "shadows"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.plan.shadows.is_some()
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        for (index, map) in context.shadows.maps.iter().enumerate() {
            if !map.is_due {
                continue;
            }
            let cascade = &map.cascade;
            context.gl.confine_to(cascade.spec.tile);
            // A shadow map has no colour, so only its depth is cleared.
            context.gl.clear(None);
            match &map.casters {
                Casters::Far(visibility) => {
                    let program = begin_caster(context, Role::ShadowFar, &cascade.viewpoint);
                    visibility.draw(FarQueue::Solid, program, context.terrain.store.quad_indices());
                }
                Casters::Near(visibility) => {
                    draw_terrain(context, visibility, &cascade.viewpoint);
                    let has_plants = index == 0 || cascade.texel_size < MAX_TEXEL_FOR_PLANTS;
                    self.draw_models(context, cascade, has_plants);
                }
            }
        }
        Ok(())
    }
}

impl ShadowPass {
    /// Draws the model blocks, instances and creatures of one cascade.
    fn draw_models(&self, context: &PassContext, cascade: &Cascade, has_plants: bool) {
        let light = &cascade.viewpoint;
        // The program is bound only once there is something to draw.
        let program = LazyCell::new(|| begin_caster(context, Role::ShadowObj, light));

        if context.shows(Layer::Terrain) {
            // Batches are placed relative to the camera. This offset makes them relative to the
            // light.
            let camera_offset = light.relative(context.uniforms.viewpoint.eye);
            let casts_shadow = |batch: &BatchPlace| {
                (has_plants || batch.class != ModelClass::Plant)
                    && cascade.casters.touches(&batch.bounds.translated(camera_offset))
            };
            self.batches.borrow_mut().for_each_where(context, casts_shadow, |batch| {
                program.place_at(batch.offset + camera_offset);
                batch.buffer.draw_solid(&program);
            });
        }

        if context.shows(Layer::Items) {
            for instance in &context.frame.scene.instances {
                // An earlier model may have left its texture switched on.
                program.set("u_use_texture", Value::Int(0));
                let placement = glm::translation(&light.relative(instance.position));
                place(context, &program, instance, &placement);
                draw_solid_parts(context, &program, instance);
            }
            self.creatures.borrow_mut().draw(context, light, |_, bounds| {
                if !cascade.casters.touches(&bounds) {
                    return None;
                }
                program.set("u_use_texture", Value::Int(0));
                Some(*program)
            });
        }
    }
}

fn draw_terrain(context: &PassContext, visibility: &Visibility, light: &Viewpoint) {
    let terrain = VisibleTerrain { visibility, ..context.terrain };
    terrain.draw_untested(|queue| {
        let is_cutout = queue == RenderQueue::Cutout;
        let role = if is_cutout { Role::ShadowCutout } else { Role::Shadow };
        let program = begin_caster(context, role, light);
        // The back faces of leaves are culled, since leaves would let too little light through if
        // both their sides cast shadows.
        context.gl.set_state(&State { cull_back_faces: is_cutout, ..State::SOLID });
        program
    });
}

/// Binds the program for `role`, ready to draw into the shadow map from `light`.
fn begin_caster<'a>(context: &PassContext<'a>, role: Role, light: &Viewpoint) -> &'a Program {
    context.gl.set_state(&TWO_SIDED);
    let program = context.begin_into(context.shaders.program(role), SHADOW, |target| target);
    context.uniforms.set_viewpoint(program, light);
    program
}
