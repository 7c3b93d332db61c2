//! What a view's programs are told of the frame before.

use crate::renderer::gl::Value;
use crate::renderer::scene::Frame;
use crate::renderer::shader::Program;
use crate::voxels::math::Viewpoint;

/// `u_frame` repeats after this many, which every number up to 16 divides, and which f32 holds exactly.
const FRAME_PERIOD: i32 = 720_720;
/// `u_frame_seconds` where there is nothing to follow, so that whatever eases in is there at once.
const LONG_AGO: f64 = 1000.0;

#[derive(Clone, Copy, Default)]
pub struct ViewHistory {
    /// Of the last frame, and of this one.
    viewpoints: Option<[Viewpoint; 2]>,
    index: i32,
    seconds: f64,
}

impl ViewHistory {
    pub fn advance(&mut self, frame: &Frame, viewpoint: Viewpoint) {
        let last = self.viewpoints.map(|[_, last]| last);
        self.index = if last.is_some() { (self.index + 1) % FRAME_PERIOD } else { 0 };
        self.seconds = last.and(frame.elapsed).unwrap_or(LONG_AGO);
        self.viewpoints = Some([last.unwrap_or(viewpoint), viewpoint]);
    }

    pub fn set_in(&self, program: &Program) {
        let Some([last, now]) = &self.viewpoints else { return };
        program.set("u_frame", Value::Int(self.index));
        program.set("u_frame_seconds", Value::Float(self.seconds as f32));
        program.set("m_previous_proj", Value::Mat4(&last.projection));
        program.set("m_previous_view", Value::Mat4(&last.view));
        program.set("u_previous_eye", Value::Vec3(now.relative(last.eye)));
    }
}
