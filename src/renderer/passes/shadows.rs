//! Draws the cascades that are due, as the light sees them.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use anyhow::Result;
use nalgebra_glm as glm;

use super::block_models::{BlockModels, ModelClass};
use super::creatures::CreatureModels;
use super::instances::draw_instance;
use crate::renderer::gl::{State, Value};
use crate::renderer::meshes::TWO_SIDED;
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Layer;
use crate::renderer::shader::pack_pipeline::SHADOW;
use crate::renderer::shader::{Program, Role};
use crate::renderer::shadows::{Cascade, Casters};
use crate::renderer::visibility::{FarQueue, VisibleTerrain};
use crate::voxels::math::Viewpoint;
use crate::voxels::mesh::RenderQueue;

/// In blocks. Where a texel is wider than this, a plant or an item would cast only a flicker.
const FINE_TEXEL: f32 = 0.08;

pub struct ShadowPass(pub Rc<RefCell<BlockModels>>, pub Rc<RefCell<CreatureModels>>);

impl Pass for ShadowPass {
    fn name(&self) -> &'static str {
        "shadows"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.plan.shadows.is_some()
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let store = context.terrain.store;
        for (index, map) in context.shadows.maps.iter().enumerate().filter(|(_, map)| map.is_due) {
            let from = &map.cascade.viewpoint;
            context.gl.confine_to(map.cascade.spec.tile);
            context.gl.clear(None);
            match &map.casters {
                Casters::Far(casters) => {
                    casters.draw(
                        FarQueue::Solid,
                        begin(context, Role::ShadowFar, from),
                        store.quad_indices(),
                    );
                }
                Casters::Near(visibility) => {
                    VisibleTerrain { visibility, ..context.terrain }.draw_untested(|queue| {
                        let is_cutout = queue == RenderQueue::Cutout;
                        let program = begin(
                            context,
                            if is_cutout { Role::ShadowCutout } else { Role::Shadow },
                            from,
                        );
                        // Leaves seen from both sides would let little light through.
                        context.gl.set_state(&State { cull_back_faces: is_cutout, ..State::SOLID });
                        program
                    });
                    self.draw_models(
                        context,
                        &map.cascade,
                        index == 0 || map.cascade.texel < FINE_TEXEL,
                    );
                }
            }
        }
        Ok(())
    }
}

impl ShadowPass {
    fn draw_models(&self, context: &PassContext, cascade: &Cascade, is_fine: bool) {
        let (from, program) = (&cascade.viewpoint, OnceCell::new());
        let program = || *program.get_or_init(|| begin(context, Role::ShadowObj, from));
        let shift = from.relative(context.uniforms.viewpoint.eye);
        if context.shows(Layer::Terrain) {
            self.0.borrow_mut().for_each_batch(
                context,
                |class, _, bounds| {
                    (is_fine || class == ModelClass::Fitting)
                        && cascade.casters.touches(&bounds.translated(shift))
                },
                |batch, offset, _| {
                    program().place_at(offset + shift);
                    batch.draw(program());
                },
            );
        }
        for instance in context.frame.scene.instances.iter().filter(|_| context.shows(Layer::Items))
        {
            program().set("u_use_texture", Value::Int(0));
            draw_instance(
                context,
                program(),
                instance,
                &glm::translation(&from.relative(instance.position)),
            );
        }
        self.1.borrow_mut().draw(context, from, |_, bounds| {
            let casts = context.shows(Layer::Items) && cascade.casters.touches(&bounds);
            casts.then(program).inspect(|program| program.set("u_use_texture", Value::Int(0)))
        });
    }
}

fn begin<'a>(context: &PassContext<'a>, role: Role, from: &Viewpoint) -> &'a Program {
    context.gl.set_state(&TWO_SIDED);
    let program = context.begin_over(context.shaders.program(role), SHADOW, |target| target);
    context.uniforms.set_viewpoint(program, from);
    program
}
