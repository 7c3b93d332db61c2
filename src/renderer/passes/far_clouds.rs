//! Two layers of cloud that reach the horizon.
//!
//! Each is cut at the edge of near land. The outer part is drawn with far terrain, and the inner one
//! with near terrain, so that both meet the depth of whatever stands in them.

use std::f32::consts::TAU;

use anyhow::Result;
use nalgebra_glm::DVec2;

use crate::renderer::gl::{Attribute, Blend, Gl, Primitive, State, Value, VertexArray};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Layer;
use crate::renderer::shader::Role;

/// Of the lower layer, and of the `clouds` pair's only one.
pub const HEIGHT: f64 = 200.0;
const HEIGHTS: [f64; 2] = [HEIGHT, 520.0];
/// The manual's drift, in blocks a second.
const DRIFT: [f64; 2] = [2.5, 1.25];
/// `u_cloud_origin` repeats after this many blocks.
const PERIOD: f64 = 25_600.0;
/// A layer within this many blocks of the eye's height is edge on, and is not drawn.
const EDGE_ON: f64 = 12.0;
const SIDES: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CloudRing {
    Outer,
    /// The inner parts of the layers above the eye.
    Overhead,
    /// And of those below it, which are in front of any water.
    Underfoot,
}

pub struct FarCloudPass {
    ring: CloudRing,
    /// A ring of quads: each vertex has a direction, then 0 on the inner edge and 1 on the outer.
    sheet: VertexArray,
}

impl FarCloudPass {
    pub fn new(gl: &Gl, ring: CloudRing) -> Self {
        let vertex = |index: usize| {
            let (turn, edge) =
                [(0, 0.0), (0, 1.0), (1, 1.0), (0, 0.0), (1, 1.0), (1, 0.0)][index % 6];
            let (sin, cos) = (((index / 6 + turn) % SIDES) as f32 * TAU / SIDES as f32).sin_cos();
            [cos, sin, edge]
        };
        let vertices = Vec::from_iter((0..6 * SIDES).map(vertex));
        Self { ring, sheet: VertexArray::new(gl, &vertices, &[Attribute::Floats(3)]) }
    }

    /// Whether these clouds take the place of the `clouds` pair's.
    pub fn replaces_clouds(context: &PassContext) -> bool {
        context.uniforms.far.is_some() && context.shaders.own_program(Role::FarClouds).is_some()
    }

    /// From the farthest to the nearest.
    fn layers(&self, eye_height: f64) -> impl Iterator<Item = usize> {
        let order = if eye_height > HEIGHTS[1] { [0, 1] } else { [1, 0] };
        let open =
            order.into_iter().filter(move |&layer| (HEIGHTS[layer] - eye_height).abs() > EDGE_ON);
        open.filter(move |&layer| {
            self.ring == CloudRing::Outer
                || (HEIGHTS[layer] > eye_height) == (self.ring == CloudRing::Overhead)
        })
    }
}

impl Pass for FarCloudPass {
    fn name(&self) -> &'static str {
        "clouds"
    }

    fn is_wanted(&self, context: &PassContext) -> bool {
        context.shows(Layer::Clouds)
            && Self::replaces_clouds(context)
            && self.layers(context.frame.camera.eye.y).next().is_some()
    }

    fn draw(&mut self, context: &PassContext) -> Result<()> {
        let (uniforms, eye) = (&context.uniforms, context.frame.camera.eye);
        let (Some(far), Some(near_end)) = (uniforms.far, uniforms.fade_end) else { return Ok(()) };
        let program = context.begin_far(context.shaders.program(Role::FarClouds));
        context.gl.set_state(&State { blend: Blend::Premultiplied, ..State::BLENDED });
        if self.ring == CloudRing::Outer {
            program.set("u_cloud_ring", Value::Vec2([near_end, far.end[1]]));
        } else {
            program.set("u_cloud_ring", Value::Vec2([0.0, near_end]));
            program.set("m_proj", Value::Mat4(&uniforms.viewpoint.projection));
        }
        let drifted = eye.xz() - DVec2::from(DRIFT) * context.frame.time;
        program.set(
            "u_cloud_origin",
            Value::Vec2(drifted.map(|at| at.rem_euclid(PERIOD) as f32).into()),
        );
        for layer in self.layers(eye.y) {
            program.set("u_cloud_layer", Value::Int(layer as i32));
            program.set("u_cloud_height", Value::Float((HEIGHTS[layer] - eye.y) as f32));
            self.sheet.draw(Primitive::Triangles, 0..6 * SIDES);
        }
        Ok(())
    }
}
