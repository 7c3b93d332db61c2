//! Draws *instances*: the blocks and items that are not part of the terrain, such as dropped items,
//! and the one in the player's hand.

use anyhow::Result;
use nalgebra_glm::{self as glm, Mat4, Vec3};

use crate::renderer::gl::Value;
use crate::renderer::meshes::{TWO_SIDED, normalised_light};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::{Layer, ModelInstance};
use crate::renderer::shader::{Program, Role};
use crate::voxels::math::Aabb;

/// The hand has a field of view of its own, so that it stays put when the player's changes.
const HAND_FOV_DEGREES: f32 = 70.0;

pub struct InstancePass;

impl Pass for InstancePass {
    fn name(&self) -> &'static str {
        "items"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.shows(Layer::Items)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        context.gl.set_state(&TWO_SIDED);
        for role in [Role::Item, Role::Obj] {
            // A program is bound only if it has something to draw.
            let mut bound = None;
            for instance in &context.frame.scene.instances {
                if role_of(context, instance) != role {
                    continue;
                }
                let program = *bound.get_or_insert_with(|| context.begin(role));
                let offset = context.uniforms.viewpoint.relative(instance.position);
                place_with_lights(context, program, instance, &glm::translation(&offset));
                draw_solid_parts(context, program, instance);
            }
        }
        Ok(())
    }
}

pub struct HandPass;

impl Pass for HandPass {
    fn name(&self) -> &'static str {
        "hand"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.frame.scene.held.is_some() && context.shows(Layer::Items)
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let Some(held) = &context.frame.scene.held else { return Ok(()) };
        let state = context.begin_foreground();
        let program = context.begin(role_of(context, held));
        program.set("m_proj", Value::Mat4(&context.uniforms.projection_with(HAND_FOV_DEGREES)));
        let view_to_world = context.uniforms.viewpoint.view.transpose();
        let placement = view_to_world * glm::translation(&held.position.cast());
        let model_matrix = place_with_lights(context, program, held, &placement);
        draw_solid_parts(context, program, held);
        if let Some(loaded) = context.resources.models.model(held.appearance) {
            let eye = eye_in_model_space(&model_matrix);
            loaded.buffer.draw_all_translucent(context.gl, program, state, eye);
        }
        Ok(())
    }
}

fn role_of(context: &PassContext, instance: &ModelInstance) -> Role {
    let has_model = context.resources.models.model(instance.appearance).is_some();
    if has_model { Role::Obj } else { Role::Item }
}

/// Returns the position of the eye in the space of a model that has this matrix.
pub fn eye_in_model_space(model_matrix: &Mat4) -> Vec3 {
    // The eye is at the origin, so the inverse matrix moves it to that matrix's translation.
    model_matrix.try_inverse().map_or(Vec3::zeros(), |inverse| inverse.column(3).xyz())
}

/// Gives the bound program the point lights near an instance, and then calls [`place`].
pub fn place_with_lights(
    context: &PassContext,
    program: &Program,
    instance: &ModelInstance,
    placement: &Mat4,
) -> Mat4 {
    let centre = placement.column(3).xyz();
    context.resources.lights.select_near(program, Aabb { min: centre, max: centre }.grown(1.0));
    place(context, program, instance, placement)
}

/// Gives the bound program an instance's model matrix and light level, and returns that matrix.
/// `placement` moves the instance's centre from the origin to where it is relative to the eye.
pub fn place(
    context: &PassContext,
    program: &Program,
    instance: &ModelInstance,
    placement: &Mat4,
) -> Mat4 {
    let centre = context.resources.models.centre(instance.appearance, program);
    let model_matrix = glm::translate(&(placement * instance.transform), &-centre);
    program.set("m_model", Value::Mat4(&model_matrix));
    program.set("u_light", Value::Vec2(normalised_light(instance.light)));
    model_matrix
}

/// Draws all but the translucent parts of an instance that has been placed.
pub fn draw_solid_parts(context: &PassContext, program: &Program, instance: &ModelInstance) {
    let models = &context.resources.models;
    if let Some(loaded) = models.model(instance.appearance) {
        loaded.buffer.draw_solid(program);
        return;
    }
    // The program that draws shadows has no `voxel_id`.
    if program.has_role(Role::Item) {
        program.set_voxel_id(context.resources.blocks.appearance(instance.appearance));
    }
    models.draw_block(instance.appearance, program);
}
