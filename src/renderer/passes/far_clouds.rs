//! Draws two layers of cloud that reach the horizon.
//!
//! Each layer is cut in two at the edge of near terrain. The outer ring is drawn with far terrain,
//! and the inner disc with near terrain. So each part is depth-tested against the terrain that lies
//! at the same distance.

use std::f32::consts::TAU;

use anyhow::Result;
use nalgebra_glm::DVec2;

use crate::renderer::gl::{Attribute, Blend, Gl, Primitive, State, Value, VertexArray};
use crate::renderer::pipeline::{Pass, PassContext};
use crate::renderer::scene::Layer;
use crate::renderer::shader::Role;

/// The height of the lower layer, which is also that of the `clouds` program's only layer.
pub const CLOUD_HEIGHT: f64 = 200.0;
const UPPER_CLOUD_HEIGHT: f64 = 520.0;
const LAYER_HEIGHTS: [f64; 2] = [CLOUD_HEIGHT, UPPER_CLOUD_HEIGHT];
/// The clouds drift by this many blocks a second along x and z, as those of Pyrite's manual do.
const DRIFT: DVec2 = DVec2::new(2.5, 1.25);
/// `u_cloud_origin` wraps after this many blocks.
const ORIGIN_PERIOD: f64 = 25_600.0;
/// A layer within this many blocks of the eye's height would be seen edge on, so it is not drawn.
const EDGE_ON_DISTANCE: f64 = 12.0;
const RING_SIDES: usize = 16;
const RING_VERTICES: usize = 6 * RING_SIDES;

/// The part of the layers that one pass draws.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CloudRegion {
    /// The outer rings of both layers.
    Outer,
    /// The inner discs of the layers that are above the eye.
    Overhead,
    /// The inner discs of the layers that are below the eye, and so in front of any water.
    Underfoot,
}

pub struct FarCloudPass {
    region: CloudRegion,
    ring: VertexArray,
}

impl FarCloudPass {
    pub fn new(gl: &Gl, region: CloudRegion) -> Self {
        Self { region, ring: VertexArray::new(gl, &ring_vertices(), &[Attribute::Floats(3)]) }
    }

    /// Returns whether these clouds take the place of the `clouds` program's in this frame.
    pub fn replaces_clouds(context: &PassContext) -> bool {
        context.uniforms.far.is_some() && context.shaders.own_program(Role::FarClouds).is_some()
    }

    /// Returns the indices of the layers that this pass draws, from the farthest to the nearest.
    fn layers(&self, eye_height: f64) -> impl Iterator<Item = usize> {
        let far_to_near = if eye_height > UPPER_CLOUD_HEIGHT { [0, 1] } else { [1, 0] };
        far_to_near.into_iter().filter(move |&layer| {
            let rise = LAYER_HEIGHTS[layer] - eye_height;
            match self.region {
                CloudRegion::Outer => rise.abs() > EDGE_ON_DISTANCE,
                CloudRegion::Overhead => rise > EDGE_ON_DISTANCE,
                CloudRegion::Underfoot => rise < -EDGE_ON_DISTANCE,
            }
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
        let Some(far) = context.uniforms.far else { return Ok(()) };
        let Some(near_end) = context.uniforms.fade_end else { return Ok(()) };
        let program = context.begin_far(context.shaders.program(Role::FarClouds));
        context.gl.set_state(&State { blend: Blend::Premultiplied, ..State::BLENDED });
        // `u_cloud_ring` holds the inner and the outer radius. An inner disc is drawn with near
        // terrain, so it needs near terrain's projection.
        if self.region == CloudRegion::Outer {
            program.set("u_cloud_ring", Value::Vec2([near_end, far.fade_out.end]));
        } else {
            program.set("u_cloud_ring", Value::Vec2([0.0, near_end]));
            program.set("m_proj", Value::Mat4(&context.uniforms.viewpoint.projection));
        }
        let eye = context.frame.camera.eye;
        let eye_in_clouds = eye.xz() - DRIFT * context.frame.time;
        let origin = eye_in_clouds.map(|coordinate| coordinate.rem_euclid(ORIGIN_PERIOD) as f32);
        program.set("u_cloud_origin", Value::Vec2(origin.into()));
        for layer in self.layers(eye.y) {
            program.set("u_cloud_layer", Value::Int(layer as i32));
            program.set("u_cloud_height", Value::Float((LAYER_HEIGHTS[layer] - eye.y) as f32));
            self.ring.draw(Primitive::Triangles, 0..RING_VERTICES);
        }
        Ok(())
    }
}

/// Returns the triangles of a ring. Each vertex has a direction in x and z, followed by 0 for the
/// inner edge or 1 for the outer edge. The shader gives each edge its radius.
fn ring_vertices() -> Vec<[f32; 3]> {
    let vertex = |spoke: usize, edge: f32| {
        let (sine, cosine) = ((spoke % RING_SIDES) as f32 * TAU / RING_SIDES as f32).sin_cos();
        [cosine, sine, edge]
    };
    let mut vertices = Vec::with_capacity(RING_VERTICES);
    for spoke in 0..RING_SIDES {
        let inner = vertex(spoke, 0.0);
        let outer = vertex(spoke, 1.0);
        let next_inner = vertex(spoke + 1, 0.0);
        let next_outer = vertex(spoke + 1, 1.0);
        vertices.extend([inner, outer, next_outer, inner, next_outer, next_inner]);
    }
    vertices
}
