//! The uniforms that tell a view's programs about its previous frame.

use crate::renderer::gl::Value;
use crate::renderer::scene::Frame;
use crate::renderer::shader::Program;
use crate::voxels::math::Viewpoint;

/// `u_frame` wraps at this number. Every number up to 16 divides it, and an f32 holds it exactly.
const FRAME_PERIOD: i32 = 720_720;
/// `u_frame_seconds` has this value in a frame that follows no other. So any effect that eases in
/// over time is complete at once.
const LONG_AGO_SECONDS: f64 = 1000.0;

#[derive(Clone, Copy, Default)]
pub struct ViewHistory {
    /// The viewpoints are `None` until the first frame.
    viewpoints: Option<Viewpoints>,
    frame_number: i32,
    frame_seconds: f64,
}

#[derive(Clone, Copy)]
struct Viewpoints {
    previous: Viewpoint,
    current: Viewpoint,
}

impl ViewHistory {
    /// Starts a new frame. The first frame counts as its own previous one.
    pub fn advance(&mut self, frame: &Frame, current: Viewpoint) {
        *self = match self.viewpoints {
            Some(last) => Self {
                viewpoints: Some(Viewpoints { previous: last.current, current }),
                frame_number: (self.frame_number + 1) % FRAME_PERIOD,
                frame_seconds: frame.elapsed.unwrap_or(LONG_AGO_SECONDS),
            },
            None => Self {
                viewpoints: Some(Viewpoints { previous: current, current }),
                frame_number: 0,
                frame_seconds: LONG_AGO_SECONDS,
            },
        };
    }

    pub fn set_uniforms(&self, program: &Program) {
        let Some(Viewpoints { previous, current }) = &self.viewpoints else { return };
        program.set("u_frame", Value::Int(self.frame_number));
        program.set("u_frame_seconds", Value::Float(self.frame_seconds as f32));
        program.set("m_previous_proj", Value::Mat4(&previous.projection));
        program.set("m_previous_view", Value::Mat4(&previous.view));
        program.set("u_previous_eye", Value::Vec3(current.relative(previous.eye)));
    }
}
