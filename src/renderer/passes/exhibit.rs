//! A model on display, in front of everything and turned to show three sides.

use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::{self as glm, Vec3};

use super::instances::eye_in;
use crate::assets::Model;
use crate::renderer::gl::Value;
use crate::renderer::meshes::ModelBuffer;
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::shader::Role;
use crate::voxels::math::Camera;

#[derive(Default)]
pub struct ExhibitPass {
    uploaded: Option<(Arc<Model>, ModelBuffer)>,
}

impl Pass for ExhibitPass {
    fn name(&self) -> &'static str {
        "exhibit"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.frame.scene.exhibit.is_some()
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let Some(model) = &context.frame.scene.exhibit else { return Ok(()) };
        let (_, buffer) = match &mut self.uploaded {
            Some(uploaded) if Arc::ptr_eq(&uploaded.0, model) => uploaded,
            other => other
                .insert((model.clone(), ModelBuffer::of_model(context.gl, &fitted(model), false)?)),
        };
        let state = context.begin_foreground();
        let program = context.begin(Role::Obj);
        context.resources.lights.select_near(program, None);
        let projection = context.uniforms.projection_with(Camera::REFERENCE_FOV_DEGREES);
        program.set("m_proj", Value::Mat4(&projection));
        let narrowest = (1.0 / projection.m11.max(projection.m22)).atan();
        let ahead = glm::translation(&(-Vec3::z() * 1.05 / narrowest.sin()));
        let turned = glm::rotate_y(&glm::rotate_x(&ahead, 0.4), -0.6);
        program
            .set("m_model", Value::Mat4(&(context.uniforms.viewpoint.view.transpose() * turned)));
        program.set("u_light", Value::Vec2([1.0, 0.0]));
        buffer.draw(program);
        buffer.draw_all_translucent(context.gl, program, state, eye_in(&turned));
        Ok(())
    }
}

/// Within a sphere of radius 1. It uses double precision, since a model may be of any size and anywhere.
fn fitted(model: &Model) -> Model {
    let (min, max) = (model.bounds.min.cast::<f64>(), model.bounds.max.cast::<f64>());
    let (centre, radius) = ((min + max) / 2.0, (max - min).norm() / 2.0);
    let mut fitted = model.clone();
    for vertex in &mut fitted.vertices {
        vertex.position =
            ((Vec3::from(vertex.position).cast() - centre) / radius).cast::<f32>().into();
    }
    fitted
}
