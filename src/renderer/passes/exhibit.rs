//! Draws a model on display. It is in front of everything, and is turned to show three of its
//! sides.

use std::sync::Arc;

use anyhow::Result;
use nalgebra_glm::{self as glm, Vec3};

use super::instances::eye_in_model_space;
use crate::assets::Model;
use crate::renderer::gl::{Gl, Value};
use crate::renderer::meshes::ModelBuffer;
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::shader::Role;
use crate::renderer::uniforms::LightUniforms;
use crate::voxels::math::Camera;

// The model is turned by these angles, which are in radians.
const PITCH: f32 = 0.4;
const YAW: f32 = -0.6;
/// The picture has room for a sphere of this radius, which leaves a margin round the model.
const FRAMED_RADIUS: f32 = 1.05;
/// The value of `u_light` for full sunlight and no block light.
const SUNLIT: [f32; 2] = [1.0, 0.0];

#[derive(Default)]
pub struct ExhibitPass {
    uploaded: Option<UploadedExhibit>,
}

struct UploadedExhibit {
    original: Arc<Model>,
    buffer: ModelBuffer,
}

impl ExhibitPass {
    /// Returns the buffer of `model`, and uploads it if it is not the model that was last shown.
    fn buffer_of(&mut self, gl: &Gl, model: &Arc<Model>) -> Result<&ModelBuffer> {
        let uploaded = match self.uploaded.take() {
            Some(uploaded) if Arc::ptr_eq(&uploaded.original, model) => uploaded,
            _ => UploadedExhibit {
                original: model.clone(),
                buffer: ModelBuffer::of_model(
                    gl,
                    &fit_in_unit_sphere(model),
                    ModelBuffer::NO_GLOW,
                )?,
            },
        };
        Ok(&self.uploaded.insert(uploaded).buffer)
    }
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
        let buffer = self.buffer_of(context.gl, model)?;
        let state = context.begin_foreground();
        let program = context.begin(Role::Obj);
        LightUniforms::select(program, &[]);

        // The model stands just far enough ahead to fit the narrower side of the picture.
        let projection = context.uniforms.projection_with(Camera::REFERENCE_FOV_DEGREES);
        // `m11` and `m22` are 1 / tan(half the field of view), across the picture and up it.
        let half_angle = (1.0 / projection.m11.max(projection.m22)).atan();
        let ahead = glm::translation(&(-Vec3::z() * FRAMED_RADIUS / half_angle.sin()));
        let model_to_view = glm::rotate_y(&glm::rotate_x(&ahead, PITCH), YAW);
        let view_to_world = context.uniforms.viewpoint.view.transpose();
        program.set("m_proj", Value::Mat4(&projection));
        program.set("m_model", Value::Mat4(&(view_to_world * model_to_view)));
        program.set("u_light", Value::Vec2(SUNLIT));
        buffer.draw_solid(program);
        buffer.draw_all_translucent(context.gl, program, state, eye_in_model_space(&model_to_view));
        Ok(())
    }
}

/// Centres and scales a model. It works in f64, since a model may be of any size and anywhere.
fn fit_in_unit_sphere(model: &Model) -> Model {
    let min = model.bounds.min.cast::<f64>();
    let max = model.bounds.max.cast::<f64>();
    let centre = (min + max) / 2.0;
    let radius = (max - min).norm() / 2.0;
    let mut fitted = model.clone();
    for vertex in &mut fitted.vertices {
        let position = Vec3::from(vertex.position).cast::<f64>();
        vertex.position = ((position - centre) / radius).cast::<f32>().into();
    }
    fitted
}
