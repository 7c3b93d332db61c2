//! Whatever is not part of the terrain, such as dropped items; and what is in the player's hand.

use anyhow::Result;
use nalgebra_glm::{self as glm, Mat4, Vec3};

use crate::renderer::gl::Value;
use crate::renderer::meshes::{TWO_SIDED, unit_light};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::{Layer, ModelInstance};
use crate::renderer::shader::{Program, Role};
use crate::voxels::math::Aabb;

/// The hand has a field of view of its own, so it stays put when the player's changes.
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
            let mut program = None;
            for instance in &context.frame.scene.instances {
                if role_of(context, instance) == role {
                    let program = program.get_or_insert_with(|| context.begin(role));
                    let offset = context.uniforms.viewpoint.relative(instance.position);
                    draw(context, program, instance, &glm::translation(&offset));
                }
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
        let to_world = context.uniforms.viewpoint.view.transpose();
        let matrix =
            draw(context, program, held, &(to_world * glm::translation(&held.position.cast())));
        if let Some((_, buffer)) = context.resources.models.model(held.appearance) {
            buffer.draw_all_translucent(context.gl, program, state, eye_in(&matrix));
        }
        Ok(())
    }
}

fn role_of(context: &PassContext, instance: &ModelInstance) -> Role {
    if context.resources.models.model(instance.appearance).is_some() {
        Role::Obj
    } else {
        Role::Item
    }
}

/// Where the eye is in the space of a model with this matrix.
pub fn eye_in(model: &Mat4) -> Vec3 {
    model.try_inverse().map_or(Vec3::zeros(), |inverse| inverse.column(3).xyz())
}

/// Draws all that is solid of it, and returns its model matrix. `program` is the bound one for its role.
fn draw(
    context: &PassContext,
    program: &Program,
    instance: &ModelInstance,
    placement: &Mat4,
) -> Mat4 {
    let matrix = begin_instance(context, program, instance, placement);
    draw_solid(context, program, instance);
    matrix
}

/// Sets its place, its light and the lamps near it, and returns its model matrix.
pub fn begin_instance(
    context: &PassContext,
    program: &Program,
    instance: &ModelInstance,
    placement: &Mat4,
) -> Mat4 {
    let centre = placement.column(3).xyz();
    context
        .resources
        .lights
        .select_near(program, Some(Aabb { min: centre, max: centre }.grown(1.0)));
    place(context, program, instance, placement)
}

/// For a program that has no lamps.
pub fn draw_instance(
    context: &PassContext,
    program: &Program,
    instance: &ModelInstance,
    placement: &Mat4,
) {
    place(context, program, instance, placement);
    draw_solid(context, program, instance);
}

fn place(
    context: &PassContext,
    program: &Program,
    instance: &ModelInstance,
    placement: &Mat4,
) -> Mat4 {
    let centre = match context.resources.models.model(instance.appearance) {
        Some((model, _)) => (model.bounds.min + model.bounds.max) / 2.0,
        None => Vec3::repeat(if program.dialect().item_is_centred { 0.0 } else { 0.5 }),
    };
    let matrix = glm::translate(&(placement * instance.transform), &-centre);
    program.set("m_model", Value::Mat4(&matrix));
    program.set("u_light", Value::Vec2(unit_light(instance.light)));
    matrix
}

fn draw_solid(context: &PassContext, program: &Program, instance: &ModelInstance) {
    let models = &context.resources.models;
    if let Some((_, buffer)) = models.model(instance.appearance) {
        buffer.draw(program);
    } else {
        if program.has_role(Role::Item) {
            program.set_voxel_id(context.resources.blocks.appearance(instance.appearance));
        }
        models.draw_block(instance.appearance, program.dialect().face_order);
    }
}
